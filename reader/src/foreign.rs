//! Says what a file is that is of none of our formats.

use model::Error;
use wire::compound::Storage;

use crate::detect::unsupported;

/// What files start with that are often taken for Word documents.
const OTHERS: [(&[u8], &str); 6] = [
    (b"{\\rtf", "it is Rich Text Format"),
    (b"%PDF", "it is a PDF file"),
    (b"\xFFWPC", "it is a WordPerfect document"),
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

pub fn refuse(bytes: &[u8]) -> Error {
    let start = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
    unsupported(match OTHERS.iter().find(|other| start.starts_with(other.0)) {
        Some(other) => other.1,
        None if bytes.is_empty() => "the file is empty",
        None if bytes.iter().take(1024).all(|byte| *byte >= b' ' || byte.is_ascii_whitespace()) => "it is plain text",
        None => "it is of no format that wordwright knows",
    })
}

pub fn refuse_compound(storage: &Storage) -> Error {
    let other = OTHER_STREAMS.iter().find(|other| storage.stream(other.0).is_some());
    unsupported(other.map_or("it is a compound file without a Word document", |other| other.1))
}
