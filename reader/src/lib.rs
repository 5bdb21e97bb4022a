//! The readers of wordwright.
//!
//! This crate is not a public interface, and may change in any release. Depend on `wordwright`.

pub mod check;
mod detect;
mod docx;
mod foreign;
mod listing;
mod neighbours;
pub mod plain;
mod salvage;
mod winword;
mod write_dos;

use detect::Container;
use model::{Document, Format, Limits, LossKind, Report, Result};
pub use winword::compare::{other_difference, text_difference};
use wire::compound::SIGNATURE;
use wire::compound::sectors::Layout;
use wire::winword::stored::Stored;

/// What a reader needs beside the bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Input<'a> {
    /// The password of an encrypted file.
    pub password: Option<&'a str>,
    /// The code page of text that doesn't state its own, or states a wrong one.
    pub code_page: Option<u16>,
    /// The style sheet of a Word for DOS document.
    pub style_sheet: Option<&'a [u8]>,
    /// The folder that the file lies in.
    pub folder: Option<&'a std::path::Path>,
    /// What the file may demand.
    pub limits: Limits,
}

/// A document with what is known about the file that it came from.
#[derive(Debug)]
pub struct Read {
    /// The document.
    pub document: Document,
    /// What was skipped or repaired.
    pub report: Report,
    /// The file's format.
    pub format: Format,
    /// Whether the last save was a fast one.
    pub fast_saved: bool,
    /// Whether a password protects it.
    pub encrypted: bool,
}

/// Reads a file of any format.
pub fn read(bytes: &[u8], input: &Input<'_>) -> Result<Read> {
    read_structure(bytes, input).or_else(|error| salvage::text(bytes, input, error))
}

fn read_structure(bytes: &[u8], input: &Input<'_>) -> Result<Read> {
    let mut report = Report::default();
    let container = detect::open(bytes, input, &mut report)?;
    let encrypted = match &container {
        Container::Winword(_, scheme) => scheme.is_some(),
        _ => bytes.starts_with(&SIGNATURE),
    };
    let (document, format, fast_saved) = match container {
        Container::Winword(storage, scheme) => {
            let (stored, _) = winword::load::load(storage, scheme, input, &mut report)?;
            let (format, fast_saved) = (stored.fib.format(), stored.fib.is_fast_saved());
            (winword::read(stored, input, &mut report)?, format, fast_saved)
        }
        Container::WriteDos(file) => (write_dos::read(&file, input, &mut report)?, file.dialect.format(), false),
        Container::Docx(package) => (docx::read(*package, &mut report)?, Format::Docx, false),
    };
    Ok(Read { document, report, format, fast_saved, encrypted })
}

/// Lists a file's records in the terms of its specification.
pub fn dump(bytes: &[u8], input: &Input<'_>) -> Result<String> {
    match detect::open(bytes, input, &mut Report::default())? {
        Container::Winword(storage, scheme) => winword::dump::dump(storage, scheme, input),
        Container::WriteDos(file) => write_dos::dump::dump(&file),
        Container::Docx(package) => docx::dump::dump(*package),
    }
}

/// Whether text in this code page can be read.
pub fn knows_code_page(code_page: u16) -> bool {
    wire::code_page::CodePage::new(code_page).is_some()
}

/// A file in its stored form, with what its layout was like.
pub struct Loaded {
    /// Its content.
    pub stored: Stored,
    /// What was repaired or skipped, and whether it is signed.
    pub report: Report,
    /// How it was encrypted.
    pub scheme: Option<wire::encryption::binary::Scheme>,
    /// How many pieces its text was in.
    pub pieces: usize,
    /// The bytes outside its stored form that nothing refers to and that aren't zero.
    pub dead_bytes: usize,
}

/// Brings a file of Word for Windows into its stored form.
pub fn load(bytes: &[u8], input: &Input<'_>) -> Result<Loaded> {
    let mut report = Report::default();
    let wrong = |found: Format| Err(model::Error::WrongFormat { found, wanted: "one that has fast saves".into() });
    let (storage, scheme) = match detect::open(bytes, input, &mut report) {
        Ok(Container::Winword(storage, scheme)) => (storage, scheme),
        Ok(Container::WriteDos(file)) => return wrong(file.dialect.format()),
        Ok(Container::Docx(package)) => return docx::confirm(*package).and(wrong(Format::Docx)),
        Err(model::Error::NeedsPassword | model::Error::WrongPassword) if detect::is_encrypted_docx(bytes, input) => {
            return wrong(Format::Docx);
        }
        Err(error) => return Err(error),
    };
    let (stored, usage) = winword::load::load(storage, scheme, input, &mut report)?;
    report.add_many(LossKind::Signature, "", None, winword::is_signed(&stored).into());
    Ok(Loaded {
        stored,
        report,
        scheme,
        pieces: usage.pieces.len(),
        dead_bytes: usage.dead + if bytes.starts_with(&SIGNATURE) { Layout::decode(bytes)?.slack() } else { 0 },
    })
}

/// The stretches of deleted text that a file still holds.
pub fn deleted_text(bytes: &[u8], input: &Input<'_>) -> Result<Vec<String>> {
    let mut report = Report::default();
    let Container::Winword(storage, scheme) = detect::open(bytes, input, &mut report)? else { return Ok(Vec::new()) };
    let (stored, usage) = winword::load::load(storage, scheme, input, &mut report)?;
    Ok(winword::leftovers::deleted_text(&usage, &stored, input))
}
