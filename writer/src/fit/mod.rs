//! Rewrites a document into the nearest one that a format can hold, and reports each loss.
//!
//! What comes out is what reading the saved file gives back, and fitting it again changes nothing.

mod bookmarks;
mod capabilities;
mod comments;
mod defaults;
mod drawings;
mod extras;
mod fields;
mod fonts;
mod formatting;
mod forms;
mod lists;
mod page_breaks;
mod phrases;
mod pictures;
mod ranges;
mod revisions;
mod runs;
mod sections;
mod settings;
mod shapes;
mod styles;
mod table_styles;
mod tables;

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
    fit_with(document, &mut Fit { can: capabilities::of(format), report, place: None })
}

fn fit_with(document: &mut Document, fit: &mut Fit<'_>) -> Result<()> {
    let pictures = &mut pictures::Pictures::default();
    extras::fit(document, fit)?;
    revisions::fit(document, fit);
    sections::fit(document, fit);
    let has_drawings = drawings::fit(document, pictures, fit);
    if has_drawings {
        model::number_drawings(document);
    }
    phrases::fit(document, fit);
    comments::place(document, fit);
    formatting::fit(document, pictures, fit)?;
    tables::fit(document, fit);
    if !fit.can.document_defaults {
        defaults::fold(&mut document.styles);
        document.styles.styles.iter_mut().for_each(|style| fit.exclusive_effects(&mut style.character));
    }
    lists::widen(document);
    if fit.can.compatibility_mode == 11 {
        page_breaks::fit(document);
    }
    fields::fit(document, fit);
    bookmarks::fit(document, fit);
    runs::fit(document, pictures, fit);
    comments::number(document, fit)?;
    if has_drawings {
        model::number_drawings(document);
    }
    fit.place = None;
    settings::fit(document, fit);
    Ok(())
}
