//! `read(write(d)) == fit(d)`, for random documents and at the boundaries of the formats.

mod support;

use proptest::prelude::*;
use support::{assert_law, dump, random, write};
use wordwright::*;

proptest! {
    #![proptest_config(random::seeded(300))]

    #[test]
    fn random_documents_obey_the_law(document in random::document()) {
        for format in support::FORMATS {
            support::law(&document, format).map_err(TestCaseError::fail)?;
        }
    }
}

fn of(blocks: impl IntoIterator<Item: Into<Block>>) -> Document {
    let mut document = Document::new();
    for block in blocks {
        document.push(block);
    }
    document
}

/// How many lines a section of a Word 97 file's dump has.
fn entries(document: &Document, heading: &str) -> usize {
    let dump = dump(&write(document, Format::Word97));
    dump.lines().skip_while(|line| *line != heading).skip(1).take_while(|line| line.starts_with(' ')).count()
}

#[test]
fn runs_go_to_a_second_page_exactly_when_the_first_is_full() {
    // An index of 4 + 5n bytes, one shared set of 7 and the count leave room for 100 runs.
    let runs = |count: usize| {
        let run = |index: usize| if index % 2 == count % 2 { Run::new("a") } else { Run::new("b").bold() };
        of([(0..count - 1).map(|index| run(index + 1)).fold(Paragraph::new(), Paragraph::run)])
    };
    assert_eq!([100, 101].map(|count| entries(&runs(count), "PlcfBteChpx")), [1, 2]);
    for count in 97..103 {
        assert_law(&runs(count));
    }
}

#[test]
fn paragraphs_go_to_a_second_page_exactly_when_the_first_is_full() {
    assert_eq!([29, 30].map(|count| entries(&of(vec!["a"; count]), "PlcfBtePapx")), [1, 2]);
    for count in 1..40 {
        assert_law(&of((0..count).map(|index| Paragraph::from("a").indent(pt(index), pt(1)))));
    }
}

#[test]
fn row_wider_than_a_page_of_properties_moves_to_the_data_stream() {
    for cells in 1..=63 {
        let document = of([Table::from_rows([vec!["x"; cells]])]);
        assert_law(&document);
        assert_eq!(dump(&write(&document, Format::Word97)).contains("\n  Data "), cells > 16, "{cells} cells");
    }
}

#[test]
fn cells_past_the_63rd_join_the_last() {
    let document = of([Table::from_rows([(1..=65).map(|number| number.to_string())])]);
    assert_law(&document);
    let (fitted, report) = support::fitted(&document, Format::Word97);
    assert_eq!(report.count(LossKind::Table), 1);
    assert!(support::text(&fitted).contains("62\t63\n64\n65\n"));
}

#[test]
fn empty_parts_and_a_closing_table_get_a_paragraph() {
    let mut document = of([Table::from_rows([[Cell::new()]])]);
    document.section().headers.odd = Some(Vec::new());
    document.start_section(SectionFormat::a4());
    assert_law(&document);
    assert_eq!(Statistics::of(&support::read(&write(&document, Format::Word97))).paragraphs, 4);
}

#[test]
fn long_western_stretches_are_8_bit_and_the_rest_utf_16() {
    for length in [2047, 2048, 2049] {
        let document = of([format!("Ж{}Ж{}", "é".repeat(length), "“".repeat(3000))]);
        assert_law(&document);
        assert_eq!(entries(&document, "Clx"), if length < 2048 { 2 } else { 4 });
    }
}

#[test]
fn the_background_has_the_shape_id_that_word_gives_it() {
    let mut document = of([Paragraph::from(Shape::preset("rect", cm(2), cm(1)).float(Placement::default()))]);
    document.background = Some(Color::hex(0xFFFFCC));
    assert!(
        dump(&write(&document, Format::Word97))
            .contains("FSP, instance 1, 8 bytes: spid=1025 fHaveAnchor|fBackground|fHaveSpt")
    );
}

#[test]
fn the_same_document_gives_the_same_bytes() {
    for (name, feature) in support::features::ALL {
        for format in support::FORMATS {
            let [one, other] = [(); 2].map(|()| write(&support::features::build(feature), format));
            assert!(one == other, "{name} as {format}");
        }
    }
}
