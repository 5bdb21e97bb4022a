//! Tracked changes of cells, sections and numbers, and within equations and ruby.

use super::support::files::open_docx;
use super::support::text;
use super::*;

fn first_table(document: &Document) -> &Table {
    let Block::Table(table) = &document.sections[0].blocks[0] else { panic!("not a table") };
    table
}

#[test]
fn a_deleted_cell_goes_with_its_column_and_is_deleted_text_in_word_97() {
    let grid = r#"<w:tblGrid><w:gridCol w:w="1000"/><w:gridCol w:w="3000"/></w:tblGrid>"#;
    let deleted = format!("<w:tc><w:tcPr><w:cellDel {BY}/></w:tcPr>{}</w:tc>", paragraph(&run("old")));
    let document = open_docx(&format!("<w:tbl>{grid}<w:tr>{deleted}{}</w:tr></w:tbl>", cell("b")), &[]).document;
    assert!(saved(&document).contains("<w:cellDel "));
    let accepted = settled(&document, Verdict::Accept);
    assert_eq!((text(&accepted).as_str(), &first_table(&accepted).columns[..]), ("b\n\n", &[Twips(3000)][..]));
    assert_eq!(text(&settled(&document, Verdict::Reject)), "old\tb\n\n");
    let binary = support::read(&support::write(&document, Format::Word97));
    assert!(!text(&binary).contains("old") && text(&settled(&binary, Verdict::Reject)).contains("old"));
}

#[test]
fn a_tracked_merge_is_kept_and_settled() {
    let body =
        format!(r#"<w:tbl><w:tr><w:tc><w:tcPr><w:cellMerge {BY} w:vMerge="rest"/></w:tcPr></w:tc></w:tr></w:tbl>"#);
    let document = open_docx(&body, &[]).document;
    assert!(saved(&document).contains(r#"w:vMerge="rest""#));
    for (verdict, expected) in [(Verdict::Accept, VerticalMerge::Start), (Verdict::Reject, VerticalMerge::None)] {
        assert_eq!(first_table(&settled(&document, verdict)).rows[0].cells[0].vertical_merge, expected);
    }
}

#[test]
fn changes_of_a_section_and_of_a_number_are_kept_and_settled() {
    let body = format!(
        r#"<w:p><w:pPr><w:numPr><w:ilvl w:val="1"/><w:ins {BY}/></w:numPr></w:pPr></w:p>
        <w:sectPr><w:pgSz w:w="9000"/><w:sectPrChange {BY}><w:sectPr><w:pgSz w:w="8000"/></w:sectPr></w:sectPrChange></w:sectPr>"#
    );
    let document = open_docx(&body, &[]).document;
    let all = saved(&document);
    assert!(all.contains("<w:sectPrChange ") && all.contains(r#"<w:ilvl w:val="1"/><w:ins "#));
    assert_eq!(support::fitted(&document, Format::Word97).1.count(LossKind::Revision), 2);
    for (verdict, width, is_numbered) in [(Verdict::Accept, 9000, true), (Verdict::Reject, 8000, false)] {
        let document = settled(&document, verdict);
        assert_eq!(document.sections[0].format.page_width, Twips(width));
        let all = saved(&document);
        assert!(!all.contains("w:author") && all.contains("<w:numPr>") == is_numbered);
    }
}

#[test]
fn what_is_hidden_or_deleted_in_an_equation_or_ruby_never_shows() {
    let hiding = r#"<w:style w:type="character" w:styleId="H"><w:rPr><w:vanish/></w:rPr></w:style>"#;
    let formatted = |format: &str| format!("<w:r><w:rPr>{format}</w:rPr><w:t>secret</w:t></w:r>");
    let unseen = [
        formatted("<w:vanish/>"),
        formatted(r#"<w:rStyle w:val="H"/>"#),
        format!("<w:del {BY}>{}</w:del>", run("secret")),
    ];
    let shown = run("shown");
    for content in unseen {
        for holder in [
            format!("<m:oMath><m:rad><m:e>{shown}{content}</m:e></m:rad></m:oMath>"),
            format!("<w:r><w:ruby><w:rt>{content}</w:rt><w:rubyBase>{shown}</w:rubyBase></w:ruby></w:r>"),
            format!("<w:r><w:ruby><w:rt/><w:rubyBase>{content}{shown}</w:rubyBase></w:ruby></w:r>"),
        ] {
            let document = open_docx(&paragraph(&holder), &[("styles", hiding)]).document;
            assert!(saved(&document).contains("secret"), "{holder}");
            assert!(text(&document).contains("shown"), "{holder}");
            for format in support::FORMATS {
                assert!(
                    !text(&support::read(&support::write(&document, format))).contains("secret"),
                    "{format}: {holder}"
                );
            }
        }
    }
}

#[test]
fn changes_within_an_equation_or_ruby_are_settled_either_way() {
    let changes = format!("<w:del {BY}>{}</w:del><w:ins {BY}>{}</w:ins>", run("old"), run("new"));
    let signs = format!("<m:fPr><m:ctrlPr><w:ins {BY}/></m:ctrlPr></m:fPr>");
    for (holder, accepted, rejected) in [
        (format!("<m:oMath>{changes}</m:oMath>"), "new\n", "old\n"),
        (format!("<m:oMath><m:f>{signs}<m:num>{}</m:num></m:f></m:oMath>", run("1")), "1/\n", "1\n"),
        (
            format!("<w:r><w:ruby><w:rt>{changes}</w:rt><w:rubyBase>{}</w:rubyBase></w:ruby></w:r>", run("a")),
            "a(new)\n",
            "a(old)\n",
        ),
    ] {
        let document = open_docx(&paragraph(&holder), &[]).document;
        support::assert_law(&document);
        assert_eq!(
            [Verdict::Accept, Verdict::Reject].map(|verdict| text(&settled(&document, verdict))),
            [accepted, rejected]
        );
    }
}
