//! Writes DOCX, in the transitional form of ECMA-376.

mod lists;
mod package;
mod picture;
mod properties;
mod section;
mod settings;
mod story;
mod styles;

use model::{Document, NoteKind, Result};
use package::Package;
use story::Stories;
use styles::StyleIds;

/// The bytes of a fitted document.
pub fn encode(document: &Document) -> Result<Vec<u8>> {
    let (mut package, ids) = (Package::default(), StyleIds::new(&document.styles));
    let mut stories = Stories::new(&mut package, &ids);
    stories.body(document);
    stories.notes(NoteKind::Footnote, &document.footnote_separators);
    stories.notes(NoteKind::Endnote, &document.endnote_separators);
    package.word_part("styles", "styles", styles::encode(&document.styles, &ids));
    if !document.lists.definitions.is_empty() {
        package.word_part("numbering", "numbering", lists::encode(document, &ids));
    }
    package.word_part("settings", "settings", settings::encode(document));
    package.word_part("fontTable", "fontTable", settings::encode_fonts(&document.fonts));
    properties::encode(&document.properties, &mut package);
    package.finish()
}
