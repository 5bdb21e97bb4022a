//! The parts of the text, and the tables that divide them: sections, headers, notes, comments and text boxes.

use wire::record::{Cursor, Wire};
use wire::winword::Cp;
use wire::winword::characters::{COMMENT, NOTE_NUMBER, PAGE_BREAK};
use wire::winword::fib::{Part, Table};
use wire::winword::plc::{Atrd, Ftxbxs};

use super::{File, Findings, Rule};

/// The stories that come before those of the sections in the part of the headers.
const NOTE_SEPARATORS: usize = 6;
/// A header and a footer for even, odd and first pages.
const STORIES_OF_A_SECTION: usize = 6;

pub fn check(file: &File<'_>, findings: &mut Findings) {
    for part in Part::ALL.into_iter().filter(|&part| part == Part::Main || !file.stored.part(part).is_empty()) {
        file.expect_mark_before(file.stored.part(part).end, format_args!("The part {part:?}"), findings);
    }
    for span in file.stored.sections.iter().rev().skip(1) {
        let cp = Cp(span.end.0 - 1);
        findings.expect(
            file.character(cp) == Some(PAGE_BREAK),
            Rule::SectionTable,
            ("text", cp.0),
            "A section ends here without a section mark.",
        );
    }
    headers(file, findings);
    for (part, tables) in [
        (Part::Footnotes, [Table::PlcffndRef, Table::PlcffndTxt]),
        (Part::Endnotes, [Table::PlcfendRef, Table::PlcfendTxt]),
    ] {
        notes(file, part, tables, |number: &i16| (*number != 0).then_some(NOTE_NUMBER), findings);
    }
    notes(file, Part::Comments, [Table::PlcfandRef, Table::PlcfandTxt], |_: &Atrd| Some(COMMENT), findings);
    let mut names = Cursor::new("GrpXstAtnOwners", file.stored.table(Table::GrpXstAtnOwners));
    let names: Vec<String> = std::iter::from_fn(|| names.xst().ok()).collect();
    let authors = names.len();
    let is_unique = names.iter().collect::<rustc_hash::FxHashSet<_>>().len() == authors;
    findings.expect(is_unique, Rule::CommentAuthor, file.at(Table::GrpXstAtnOwners), "It repeats a name.");
    for (cp, comment) in file.stored.plc::<Atrd>(Table::PlcfandRef).entries() {
        let message = format_args!("The comment names author {} of {authors}.", comment.ibst);
        findings.expect(usize::from(comment.ibst) < authors, Rule::CommentAuthor, ("text", cp.0), message);
    }
    text_boxes(file, Part::TextBoxes, Table::PlcftxbxTxt, findings);
    text_boxes(file, Part::HeaderTextBoxes, Table::PlcfHdrtxbxTxt, findings);
}

/// Checks that the stories between these positions lie within their part and end with a mark.
fn expect_stories(file: &File<'_>, part: Part, bounds: &[Cp], rule: Rule, table: Table, findings: &mut Findings) {
    let range = file.stored.part(part);
    for (index, story) in bounds.windows(2).enumerate().filter(|(_, story)| story[0] < story[1]) {
        if findings.expect(
            story[1].0 <= range.end - range.start,
            rule,
            file.at(table),
            format_args!("Story {index} leaves its part."),
        ) {
            file.expect_mark_before(
                range.start + story[1].0,
                format_args!("Story {index} of {}", table.name()),
                findings,
            );
        }
    }
}

fn headers(file: &File<'_>, findings: &mut Findings) {
    let bounds = file.plc::<()>(Table::PlcfHdd, findings).positions;
    let has_text = !file.stored.part(Part::Headers).is_empty();
    let stories = bounds.len().saturating_sub(2);
    let sections = file.stored.sections.len();
    let expected = NOTE_SEPARATORS + STORIES_OF_A_SECTION * sections;
    let message = format_args!("It lists {stories} stories, and {sections} sections call for {expected}.");
    findings.expect(stories == expected || !has_text, Rule::HeaderTable, file.at(Table::PlcfHdd), message);
    expect_stories(
        file,
        Part::Headers,
        &bounds[..bounds.len().saturating_sub(1)],
        Rule::HeaderTable,
        Table::PlcfHdd,
        findings,
    );
}

/// `character` tells what a reference has to be, if it has to be anything.
fn notes<T: Wire>(
    file: &File<'_>,
    part: Part,
    [reference_table, text_table]: [Table; 2],
    character: impl Fn(&T) -> Option<u16>,
    findings: &mut Findings,
) {
    let references = file.plc::<T>(reference_table, findings);
    let bounds = file.plc::<()>(text_table, findings).positions;
    let count = references.items.len();
    let texts = bounds.len().saturating_sub(2);
    findings.expect(
        count == texts,
        Rule::NoteTable,
        file.at(reference_table),
        format_args!("It lists {count} references for {texts} texts."),
    );
    for (cp, reference) in references.entries() {
        let is_there = file.stored.part(Part::Main).contains(&cp)
            && character(reference).is_none_or(|unit| file.character(cp) == Some(unit));
        findings.expect(
            is_there,
            Rule::NoteTable,
            ("text", cp.0),
            format_args!("{} lists a reference that isn't here.", reference_table.name()),
        );
    }
    expect_stories(file, part, &bounds[..bounds.len().saturating_sub(1)], Rule::NoteTable, text_table, findings);
}

fn text_boxes(file: &File<'_>, part: Part, table: Table, findings: &mut Findings) {
    let bounds = match file.stored.fib.older {
        Some(_) => file.plc::<()>(table, findings).positions,
        None => file.plc::<Ftxbxs>(table, findings).positions,
    };
    let is_listed = file.stored.part(part).is_empty() || bounds.len() > 1;
    findings.expect(
        is_listed,
        Rule::TextBoxTable,
        file.at(table),
        "The part of the text boxes has text, but no table divides it.",
    );
    // The last entry is a spare one.
    expect_stories(file, part, &bounds[..bounds.len().saturating_sub(1)], Rule::TextBoxTable, table, findings);
}
