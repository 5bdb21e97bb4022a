//! Word 97 files as other programs and other editions of Word write them.

mod support;

use wordwright::*;

/// The instruction that is read for a field of the type of one instruction and the text of another.
fn instruction_read(english: &str, stored: &str) -> String {
    let (mut document, mut paragraph) = (Document::new(), Paragraph::new());
    let parts = [Inline::FieldStart(Field::default()), Inline::Text(english.into()), Inline::FieldEnd];
    paragraph.runs.extend(parts.map(Run::from));
    document.push(paragraph);
    let mut bytes = support::write(&document, Format::Word97);
    let at = bytes.windows(english.len()).position(|window| window == english.as_bytes()).unwrap();
    bytes[at..at + english.len()].copy_from_slice(stored.as_bytes());
    let Block::Paragraph(read) = &support::read(&bytes).sections[0].blocks[0] else { panic!("not a paragraph") };
    read.runs.iter().filter_map(Run::text).collect()
}

#[test]
fn a_keyword_in_another_language_gives_way_to_that_of_the_fields_type() {
    assert_eq!(instruction_read(r#"TOC \o "1-3""#, r#" TM \o "1-3""#), r#" TOC \o "1-3""#);
    assert_eq!(instruction_read("REF  total", "RENV total"), " REF total");
}

#[test]
fn a_bookmark_that_stands_for_a_reference_and_an_english_keyword_stay() {
    assert_eq!(instruction_read(r"REF x \h", r"total \h"), r"total \h");
    assert_eq!(instruction_read(" DATE ", " TIME "), " TIME ");
}
