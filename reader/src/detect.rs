//! Tells a file's format from its bytes.

use model::{Error, Report, Result};
use wire::compound::{SIGNATURE, Storage};
use wire::encryption::binary::{self, Scheme};
use wire::encryption::package;
use wire::record::Wire;
use wire::winword::fib::FibBase;
use wire::winword::stored::MAIN_STREAM;

use crate::Input;
use crate::blocks::load::File;
use crate::docx::package::Package;

/// A file whose format is known, opened as far as its container.
pub enum Container<'a> {
    /// Its streams, decrypted, with how they were encrypted.
    Word97(Storage, Option<Scheme>),
    Blocks(File<'a>),
    Docx(Box<Package<'a>>),
}

/// The first version of the format that Word 97 wrote.
const WORD_97: u16 = 0xC0;

/// What files start with that are often taken for Word documents.
const OTHERS: [(&[u8], &str); 9] = [
    (b"{\\rtf", "it is Rich Text Format"),
    (b"%PDF", "it is a PDF file"),
    (b"\xFFWPC", "it is a WordPerfect document"),
    (b"\x9B\xA5", "it is a Word for Windows 1 document"),
    (b"\xDB\xA5", "it is a Word for Windows 2 document"),
    (b"\xDC\xA5", "it is a Word 6 document"),
    (b"\xFE\x37", "it is a Word for Macintosh 4 or 5 document"),
    (b"MIME-Version", "it is a web archive or an e-mail"),
    (b"<", "it is HTML or XML"),
];

/// The streams by which other programs' compound files are known.
const OTHER_STREAMS: [(&str, &str); 5] = [
    ("Workbook", "it is an Excel workbook"),
    ("Book", "it is an Excel workbook"),
    ("PowerPoint Document", "it is a PowerPoint presentation"),
    ("CONTENTS", "it is a Works or Publisher document"),
    ("__properties_version1.0", "it is an Outlook message"),
];

pub fn unsupported(found: &str) -> Error {
    Error::UnsupportedFormat { found: found.into() }
}

pub fn open<'a>(bytes: &'a [u8], input: &Input<'_>, report: &mut Report) -> Result<Container<'a>> {
    if bytes.starts_with(&SIGNATURE) {
        return open_compound(Storage::decode(bytes, &input.limits, report)?, input);
    }
    if bytes.starts_with(b"PK") {
        return Ok(Container::Docx(Box::new(Package::open(bytes.into(), input.limits)?)));
    }
    if let Some(file) = File::open(bytes) {
        return Ok(Container::Blocks(file));
    }
    if matches!(bytes, [0x31 | 0x32, 0xBE, _, 0, 0, 0xAB, ..]) {
        return Err(Error::damaged("FIB", bytes.len(), "the file ends within it"));
    }
    let start = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
    Err(unsupported(match OTHERS.iter().find(|other| start.starts_with(other.0)) {
        Some(other) => other.1,
        None if bytes.is_empty() => "the file is empty",
        None if bytes.iter().take(1024).all(|byte| *byte >= b' ' || byte.is_ascii_whitespace()) => "it is plain text",
        None => "it is of no format that wordwright knows",
    }))
}

fn open_compound<'a>(mut storage: Storage, input: &Input<'_>) -> Result<Container<'a>> {
    if storage.stream(package::PACKAGE).is_some() {
        let bytes = package::decrypt(storage, input.password, &input.limits)?;
        return Ok(Container::Docx(Box::new(Package::open(bytes.into(), input.limits)?)));
    }
    let Some(main) = storage.stream(MAIN_STREAM) else {
        let other = OTHER_STREAMS.iter().find(|other| storage.stream(other.0).is_some());
        return Err(unsupported(other.map_or("it is a compound file without a Word document", |other| other.1)));
    };
    match FibBase::at(main, 0) {
        Some(base) if base.n_fib >= WORD_97 && base.ident >> 12 >= 8 => {
            let scheme = binary::decrypt(&mut storage, input.password)?;
            Ok(Container::Word97(storage, scheme))
        }
        Some(base) if (101..WORD_97).contains(&base.n_fib) => Err(unsupported("it is a Word 6 or 95 document")),
        _ => Err(Error::damaged("Fib", 0, "the main stream doesn't start as a Word document does")),
    }
}
