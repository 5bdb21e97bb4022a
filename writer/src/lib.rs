//! The writers of wordwright, and the fit stage that prepares a document for each.
//!
//! This crate is not a public interface, and may change in any release. Depend on `wordwright`.

mod docx;
mod fit;
mod labels;
mod text;
mod winword;

pub use fit::fit;
use model::{Document, Format, Report, Result};
pub use winword::{save::save, scrub::scrub, sweep::sweep};

/// Encodes a document that has been through [`fit`] for this format.
pub fn encode(document: &Document, format: Format, report: &mut Report) -> Result<Vec<u8>> {
    match format {
        Format::Word97 => save(winword::raise(document)?),
        Format::Docx => docx::encode(document),
        _ => Ok(text::encode(document, report).into_bytes()),
    }
}
