//! Rewrites a document into the nearest one that a format can hold, and reports each loss.
//!
//! What comes out is what reading the saved file gives back, and fitting it again changes nothing.

mod bookmarks;
mod capabilities;
mod defaults;
mod fields;
mod fonts;
mod formatting;
mod lists;
mod page_breaks;
mod pictures;
mod ranges;
mod rewriter;
mod runs;
mod sections;
mod settings;
mod styles;
mod table_styles;
mod tables;
mod text_boxes;

use capabilities::Capabilities;
use model::{Document, Format, LossKind, Place, Report, Result};
pub use ranges::shortened;

/// What every pass needs.
struct Fit<'a> {
    can: &'static Capabilities,
    report: &'a mut Report,
    /// Where the pass is, unless it works on the document as a whole.
    place: Option<Place>,
}

impl Fit<'_> {
    fn lose(&mut self, kind: LossKind, detail: &str) {
        self.report.add(kind, detail, self.place);
    }
}

/// Fits a document to a format, in place.
pub fn fit(document: &mut Document, format: Format, report: &mut Report) -> Result<()> {
    let fit = &mut Fit { can: capabilities::of(format), report, place: None };
    text_boxes::flatten(document, fit);
    sections::fit(document, fit);
    formatting::fit(document, fit)?;
    tables::fit(document, fit);
    if !fit.can.document_defaults {
        defaults::fold(&mut document.styles);
    }
    if fit.can.compatibility_mode == 11 {
        page_breaks::fit(document);
    }
    fields::fit(document, fit);
    bookmarks::fit(document, fit);
    runs::fit(document, fit);
    fit.place = None;
    settings::fit(document, fit);
    Ok(())
}
