//! Bad input gets a typed error, and never a panic.

mod support;

use proptest::prelude::*;
use support::features::{ALL, build};
use support::{files, random, write};
use wordwright::*;

fn error(bytes: &[u8]) -> Error {
    Options::new().from_bytes(bytes).unwrap_err()
}

#[test]
fn other_formats_are_named() {
    let links = files::relationships(&[("officeDocument", "book.xml")]);
    let workbook = files::zip(&[("_rels/.rels", links.as_bytes()), ("book.xml", b"<workbook/>")]);
    let cases: [(&[u8], &str); 5] =
        [(b"", "empty"), (b"{\\rtf1 a}", "Rich Text"), (b"%PDF-1.4", "PDF"), (b"<html>", "HTML"), (&workbook, "Excel")];
    for (bytes, name) in cases {
        assert!(matches!(error(bytes), Error::UnsupportedFormat { found } if found.contains(name)), "{name}");
    }
}

#[test]
fn broken_xml_names_its_part() {
    let error = error(&files::docx("<w:p><w:r></w:p>", &[]));
    assert!(matches!(&error, Error::Damaged { structure, offset: 1.., .. } if structure == "text/main.xml"), "{error}");
}

#[test]
fn deep_nesting_and_great_inflation_are_over_a_limit() {
    let deep = format!("{}<w:p/>{}", "<w:tbl><w:tr><w:tc>".repeat(5000), "</w:tc></w:tr></w:tbl>".repeat(5000));
    assert!(matches!(error(&files::docx(&deep, &[])), Error::OverLimit { limit: Limit::NestingDepth, .. }));
    let mut limits = Limits::default();
    limits.inflated_size = 10_000;
    let outcome = Options::new().limits(limits).from_bytes(&files::docx(&"<w:p/>".repeat(5000), &[]));
    assert!(matches!(outcome, Err(Error::OverLimit { limit: Limit::InflatedSize, .. })));
}

#[test]
fn a_file_that_is_cut_off_never_passes_as_whole() {
    let document = build(ALL[6].1);
    for format in support::FORMATS {
        let bytes = write(&document, format);
        for length in (0..bytes.len()).step_by(97) {
            if let Ok(opened) = Options::new().from_bytes(&bytes[..length]) {
                assert!(
                    !opened.report.is_empty() || opened.document == support::read(&bytes),
                    "{format} cut at {length}"
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(random::seeded(3000))]

    #[test]
    fn what_opens_after_changed_bytes_can_be_written(feature in 0..ALL.len(), changes in proptest::collection::vec(any::<(usize, u8)>(), 1..8)) {
        let mut bytes = write(&build(ALL[feature].1), Format::Word97);
        let filled: Vec<usize> = (0..bytes.len()).filter(|&index| !matches!(bytes[index], 0 | 0xFF)).collect();
        changes.iter().for_each(|&(place, byte)| bytes[filled[place % filled.len()]] = byte);
        _ = (Options::new().dump(&bytes), Options::new().check_bytes(&bytes), Options::new().normalize_bytes(&bytes), Options::new().deleted_text(&bytes));
        if let Ok(opened) = Options::new().from_bytes(&bytes) {
            for &format in Format::ALL.iter().filter(|&&format| format != Format::Markdown) {
                prop_assert!(Options::new().to_bytes(&opened.document, format).is_ok());
            }
        }
    }
}
