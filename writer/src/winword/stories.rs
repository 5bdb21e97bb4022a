//! Puts the stories into the parts of the text, with the tables that locate them.

use model::{Block, Document, Note, NoteKind};
use rustc_hash::FxHashMap;
use wire::record::fitted;
use wire::winword::Cp;
use wire::winword::fib::{Part, Table};
use wire::winword::plc::{Fbkf, Plc, Sttb};
use wire::winword::properties::section;
use wire::winword::stored::Span;

use super::text::{End, Text};

pub fn raise<'a>(document: &'a Document, mut text: Text<'a>) {
    for (index, section) in document.sections.iter().enumerate() {
        text.blocks(
            &section.blocks,
            0,
            if index + 1 == document.sections.len() { End::Paragraph } else { End::Section },
        );
        let span = Span { end: text.cp(), set: text.stored.pool.add(&section::encode(&section.format)) };
        text.stored.sections.push(span);
    }
    end_part(Part::Main, Cp(0), &mut text);
    let main_end = text.cp();
    let notes = std::mem::take(&mut text.notes);
    raise_notes(&notes, NoteKind::Footnote, main_end, &mut text);
    raise_headers(document, &mut text);
    raise_notes(&notes, NoteKind::Endnote, main_end, &mut text);
    if text.cp() > main_end {
        text.guard();
    }
    raise_bookmarks(&mut text);
}

/// Records the length of a part that is complete, and its fields.
fn end_part(part: Part, start: Cp, text: &mut Text<'_>) {
    let length = text.cp() - start;
    text.stored.fib.longs[part.length_index()] = fitted(length);
    let mut fields = Plc::default();
    for (cp, fld) in text.fields.drain(..) {
        fld.into_iter().for_each(|fld| fields.push(Cp(cp - start), fld));
    }
    text.stored.set_table(part.fields(), fields.encode(Cp(length)));
}

/// Closes a part of stories that start at these positions, and stores the table that lists them.
fn end_stories(part: Part, start: Cp, mut stories: Plc<()>, table: Table, text: &mut Text<'_>) {
    stories.push(Cp(text.cp() - start), ());
    text.guard();
    text.stored.set_table(table, stories.encode(Cp(text.cp() - start + 2)));
    end_part(part, start, text);
}

fn raise_notes<'a>(notes: &[(Cp, &'a Note)], kind: NoteKind, main_end: Cp, text: &mut Text<'a>) {
    let (part, reference_table, text_table) = match kind {
        NoteKind::Footnote => (Part::Footnotes, Table::PlcffndRef, Table::PlcffndTxt),
        _ => (Part::Endnotes, Table::PlcfendRef, Table::PlcfendTxt),
    };
    let (start, mut references, mut stories) = (text.cp(), Plc::default(), Plc::default());
    let mut number = 0_usize;
    for &(cp, note) in notes.iter().filter(|note| note.1.kind == kind) {
        number += usize::from(!note.custom_mark);
        references.push(cp, if note.custom_mark { 0 } else { fitted::<i16>(number) });
        stories.push(Cp(text.cp() - start), ());
        text.blocks(&note.blocks, 0, End::Paragraph);
    }
    if !references.items.is_empty() {
        text.stored.set_table(reference_table, references.encode(main_end));
        end_stories(part, start, stories, text_table, text);
    }
}

fn raise_headers<'a>(document: &'a Document, text: &mut Text<'a>) {
    let separators = [&document.footnote_separators, &document.endnote_separators];
    let separators =
        separators.into_iter().flat_map(|set| [&set.separator, &set.continuation, &set.continuation_notice]);
    let of_sections = document.sections.iter().flat_map(|section| {
        let (headers, footers) = (&section.headers, &section.footers);
        [&headers.even, &headers.odd, &footers.even, &footers.odd, &headers.first, &footers.first]
    });
    let all: Vec<&Option<Vec<Block>>> = separators.chain(of_sections).collect();
    if all.iter().all(|story| story.is_none()) {
        return;
    }
    let (start, mut stories) = (text.cp(), Plc::default());
    for story in all {
        stories.push(Cp(text.cp() - start), ());
        if let Some(blocks) = story {
            text.blocks(blocks, 0, End::Paragraph);
            text.guard();
        }
    }
    end_stories(Part::Headers, start, stories, Table::PlcfHdd, text);
}

fn raise_bookmarks(text: &mut Text<'_>) {
    let [starts, ends] = std::mem::take(&mut text.bookmarks);
    let end_indexes: FxHashMap<_, usize> = ends.iter().map(|end| end.1).zip(0..).collect();
    let (mut firsts, mut limits) = (Plc::default(), Plc::default());
    for &(cp, name) in &starts {
        firsts.push(cp, Fbkf { ibkl: fitted(end_indexes.get(name).copied().unwrap_or(0)), bkc: 0 });
    }
    ends.iter().for_each(|end| limits.push(end.0, ()));
    let beyond = text.cp() + 1;
    text.stored.set_table(Table::SttbfBkmk, Sttb::of(starts.iter().map(|start| start.1.as_str())).encode());
    text.stored.set_table(Table::PlcfBkf, firsts.encode(beyond));
    text.stored.set_table(Table::PlcfBkl, limits.encode(beyond));
}
