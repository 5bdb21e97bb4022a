//! The writers of wordwright, and the fit stage that prepares a document for each.
//!
//! This crate is not a public interface, and may change in any release. Depend on `wordwright`.

mod alphabet;
mod docx;
mod fit;
mod graphics;
mod labels;
mod measure;
mod strings;
mod symbols;
mod text;
mod winword;
mod write_dos;

pub use fit::fit;
pub use graphics::charts::draw_charts;
pub use labels::spell;
use model::{Document, Error, Format, Report, Result};
pub use winword::{save::save, scrub::scrub, sweep::sweep};
use wire::encryption::binary::{Lock, Scheme};
use wire::winword::stored::Stored;

/// Encodes a document that has been through [`fit`] for this format, and encrypts it if there is a password.
pub fn encode(document: Document, format: Format, password: Option<&str>, report: &mut Report) -> Result<Vec<u8>> {
    // The document is dropped first, so that its memory serves for the file.
    let raise = |document: Document| winword::raise(&document, format);
    match (format, password) {
        (Format::Markdown, _) => Err(Error::UnsupportedFeature { feature: "writing Markdown" }),
        (Format::Word97, _) => {
            let lock = password.map(|password| Lock::new(Scheme::BEST, password)).transpose()?;
            save(raise(document)?, lock.as_ref())
        }
        (Format::Docx, Some(password)) => wire::encryption::package::encrypt(&docx::encode(document)?, password),
        (Format::Docx, None) => docx::encode(document),
        (_, Some(_)) => Err(Error::UnsupportedFeature { feature: "a password on this format" }),
        (_, None) if wire::winword::older::Version::of(format).is_some() => save(raise(document)?, None),
        (_, None) => match wire::write_dos::Dialect::of(format) {
            Some(dialect) => write_dos::encode(&document, dialect),
            None => Ok(text::encode(&document, report).into_bytes()),
        },
    }
}

/// Writes a stored document as a full save, encrypted anew in the way that it was before.
pub fn resave(stored: Stored, scheme: Option<Scheme>, password: Option<&str>) -> Result<Vec<u8>> {
    save(stored, scheme.zip(password).map(|(scheme, password)| Lock::new(scheme, password)).transpose()?.as_ref())
}
