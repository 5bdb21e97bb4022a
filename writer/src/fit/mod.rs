//! Rewrites a document into the nearest one that a format can hold, and reports each loss.
//!
//! What comes out is what reading the saved file gives back, and fitting it again changes nothing.

mod alphabet;
mod bookmarks;
mod capabilities;
mod comments;
mod defaults;
mod direct;
mod drawings;
mod extras;
mod fields;
mod flat;
mod fonts;
mod formatting;
mod forms;
mod hidden;
mod lists;
mod metafiles;
mod older;
mod page_breaks;
mod phrases;
mod pictures;
mod ranges;
mod results;
mod revisions;
mod runs;
mod sections;
mod settings;
mod shapes;
mod spelling;
mod styles;
mod tabbed;
mod table_styles;
mod tables;
mod typed_lists;
mod typed_notes;

pub use alphabet::spelled;
use capabilities::{Capabilities, Encoding};
use model::{Document, Error, Format, LossKind, Place, Report, Result};
pub use ranges::shortened;
pub use typed_notes::has_endnotes;
use wire::code_page::CodePage;

use crate::graphics::bitmaps;
use wire::write_dos::Dialect;

/// What every pass needs.
struct Fit<'a> {
    can: &'static Capabilities,
    /// The code page that the user has named.
    code_page: Option<CodePage>,
    decoder: bitmaps::Decoder,
    /// The version, if it is one of Word for Windows before Word 97.
    older: Option<older::Target>,
    report: &'a mut Report,
    /// Where the pass is, unless it works on the document as a whole.
    place: Option<Place>,
}

impl Fit<'_> {
    fn lose(&mut self, kind: LossKind, detail: &str) {
        self.report.add(kind, detail, self.place);
    }

    /// A name as the format's tables can hold it, in at most so many units.
    fn name(&self, name: &str, most: usize) -> String {
        let plain = ranges::plain_name(name, most);
        self.older.map(|older| spelled(&plain, older.page, most)).unwrap_or(plain)
    }
}

/// Fits a document to a format, in place.
pub fn fit(
    document: &mut Document,
    format: Format,
    code_page: Option<u16>,
    limits: model::Limits,
    report: &mut Report,
) -> Result<()> {
    let can = capabilities::of(format);
    let code_page =
        code_page.map(|code_page| CodePage::new(code_page).ok_or(Error::UnknownCodePage { code_page })).transpose()?;
    if code_page.is_some() && can.encoding == Encoding::Unicode {
        return Err(Error::UnsupportedFeature { feature: "a code page for output in this format" });
    }
    let older = older::Target::new(document, format, code_page);
    let fit = &mut Fit { can, code_page, older, decoder: bitmaps::Decoder::new(limits), report, place: None };
    fit_with(document, fit).and_then(|()| fit.decoder.check())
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
    if fit.can.format == Format::Text {
        results::fit(document, fit);
    }
    if let Some(dialect) = Dialect::of(fit.can.format) {
        results::fit(document, fit);
        hidden::fit(document, fit);
        typed_lists::fit(document, fit);
        typed_notes::fit(document, fit);
        metafiles::fit(document, fit);
        flat::fit(document, dialect, pictures, fit)?;
    }
    if let Some(target) = fit.older {
        older::fit(document, target, pictures, fit)?;
    }
    Ok(())
}
