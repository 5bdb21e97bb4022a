//! Puts the stories into the parts of the text, with the tables that locate them.

use model::*;
use rustc_hash::FxHashMap;
use wire::record::fitted;
use wire::winword::Cp;
use wire::winword::characters::CELL_MARK;
use wire::winword::fib::{Part, Table, flag};
use wire::winword::mapping::older::primitives;
use wire::winword::mapping::section;
use wire::winword::older::primitives::Fdoa;
use wire::winword::plc::{Fbkf, Ftxbxs, Plc, Sttb, Tbkd};
use wire::winword::stored::Span;

use super::comments;
use super::drawings::{self, BoxContent};
use super::text::{End, Text};

pub fn raise<'a>(document: &'a Document, bullets: Vec<&'a Picture>, mut text: Text<'a>) {
    text.bullets = bullets;
    if text.stored.fib.has(flag::GLOSSARY) {
        raise_entries(document, &mut text)
    } else {
        raise_sections(document, &mut text)
    }
    end_part(Part::Main, Cp(0), &mut text);
    let (main_end, notes, main_drawings) =
        (text.cp(), std::mem::take(&mut text.notes), std::mem::take(&mut text.drawings));
    // Word 1 and 2 have one kind of note, which they may print at the end.
    let (older, kinds) = (text.stored.fib.older, [NoteKind::Footnote, NoteKind::Endnote]);
    let has_one_kind = older.is_some_and(|version| !version.has_endnotes());
    let [first, second] =
        if has_one_kind && notes.first().is_some_and(|note| note.1.kind == kinds[1]) { [1, 0] } else { [0, 1] };
    raise_notes(&notes, kinds[first], Part::Footnotes, main_end, &mut text);
    let header_start = text.cp();
    raise_headers(document, [first, second], &mut text);
    let header_drawings = text.drawings.drain(..).map(|(cp, drawing)| (Cp(cp - header_start), drawing)).collect();
    if older.is_some_and(|version| version.macros_in_text) && document.macros.is_some() {
        // The text of the macros takes the place of this mark.
        let start = text.cp();
        text.guard();
        end_part(Part::Macros, start, &mut text);
    }
    raise_comments(main_end, &mut text);
    raise_notes(&notes, kinds[second], Part::Endnotes, main_end, &mut text);
    let anchors: [Vec<(Cp, &Drawing)>; 2] = [main_drawings, header_drawings];
    if older.is_some() {
        raise_primitives(&anchors[0], Part::TextBoxes, [Table::PlcfDoaMom, Table::PlcftxbxTxt], &mut text);
        raise_primitives(&anchors[1], Part::HeaderTextBoxes, [Table::PlcfDoaHdr, Table::PlcfHdrtxbxTxt], &mut text);
    } else {
        let [main_boxes, header_boxes] = drawings::raise(&anchors, document.background, text.stored).boxes;
        raise_boxes(main_boxes, Part::TextBoxes, [Table::PlcftxbxTxt, Table::PlcfTxbxBkd], &mut text);
        raise_boxes(header_boxes, Part::HeaderTextBoxes, [Table::PlcfHdrtxbxTxt, Table::PlcfTxbxHdrBkd], &mut text);
    }
    if text.cp() > main_end {
        text.guard();
    }
    raise_bookmarks(&mut text);
}

fn raise_sections<'a>(document: &'a Document, text: &mut Text<'a>) {
    for (index, section) in document.sections.iter().enumerate() {
        text.blocks(&section.blocks, 0, if index + 1 == document.sections.len() { End::Body } else { End::Section });
        let span = Span { end: text.cp(), set: text.stored.pool.add(&section::encode(&section.format)) };
        text.stored.sections.push(span);
    }
}

/// Raises the sections of a glossary as its entries.
fn raise_entries<'a>(document: &'a Document, text: &mut Text<'a>) {
    let mut entries = Plc::default();
    for section in &document.sections {
        entries.push(text.cp(), ());
        text.blocks(&section.blocks, 0, End::Paragraph);
    }
    entries.push(text.cp(), ());
    text.hide_bullets();
    text.guard();
    text.stored.set_table(Table::PlcfGlsy, entries.encode(text.cp() + 2));
    let span = Span { end: text.cp(), set: text.stored.pool.add(&section::encode(&SectionFormat::default())) };
    text.stored.sections.push(span);
}

fn raise_comments(main_end: Cp, text: &mut Text<'_>) {
    let (all, start, mut stories) = (std::mem::take(&mut text.comments), text.cp(), Plc::default());
    for (_, comment) in &all {
        stories.push(Cp(text.cp() - start), ());
        text.starts_comment = true;
        text.blocks(&comment.blocks, 0, End::Paragraph);
    }
    if !all.is_empty() {
        comments::raise(&all, &text.comment_starts, main_end, text.stored);
        end_stories(Part::Comments, start, stories, Table::PlcfandTxt, text);
    }
}

fn raise_boxes<'a>(boxes: Vec<(u32, BoxContent<'a>)>, part: Part, tables: [Table; 2], text: &mut Text<'a>) {
    if boxes.is_empty() {
        return;
    }
    let (start, mut stories, mut breaks) = (text.cp(), Plc::default(), Plc::default());
    for (index, (lid, content)) in boxes.into_iter().enumerate() {
        let first = Cp(text.cp() - start);
        let count = match content {
            BoxContent::Text(blocks, count) => {
                text.blocks(blocks, 0, End::Paragraph);
                count
            }
            BoxContent::Object(picture) => {
                text.picture(picture, &Shared::default());
                text.guard();
                1
            }
        };
        text.guard();
        stories.push(first, Ftxbxs { c_txbx: fitted(count), itxbxs_dest: u32::MAX, lid, ..Ftxbxs::default() });
        breaks.push(first, Tbkd { itxbxs: fitted(index), unused: 0 });
    }
    // The last entry is a spare one.
    stories.push(Cp(text.cp() - start), Ftxbxs { c_txbx: u32::MAX, itxbxs_dest: u32::MAX, ..Ftxbxs::default() });
    breaks.push(Cp(text.cp() - start), Tbkd { itxbxs: -1, unused: 0 });
    text.guard();
    let end = Cp(text.cp() - start + 2);
    text.stored.set_table(tables[0], stories.encode(end));
    text.stored.set_table(tables[1], breaks.encode(end));
    end_part(part, start, text);
}

/// Raises the drawing objects of Word 6, and the texts of their boxes.
fn raise_primitives<'a>(anchors: &[(Cp, &'a Drawing)], part: Part, tables: [Table; 2], text: &mut Text<'a>) {
    let (start, mut objects, mut stories) = (text.cp(), Plc::default(), Plc::default());
    for &(cp, drawing) in anchors {
        let count = stories.positions.len();
        primitives::visit(&drawing.shape, &mut |shape| {
            if let Some(ShapeText { blocks, .. }) = &shape.text {
                stories.push(Cp(text.cp() - start), ());
                text.blocks(blocks, 0, End::Paragraph);
                text.guard();
            }
        });
        objects.push(
            cp,
            Fdoa { fc: fitted(text.stored.attachments.len()), text_boxes: fitted(stories.positions.len() - count) },
        );
        text.stored.attachments.push(primitives::encode(drawing).unwrap_or_default());
    }
    text.stored.set_table(tables[0], objects.encode(start + 1));
    if !stories.positions.is_empty() {
        end_stories(part, start, stories, tables[1], text);
    }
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

fn raise_notes<'a>(notes: &[(Cp, &'a Note)], kind: NoteKind, part: Part, main_end: Cp, text: &mut Text<'a>) {
    let (reference_table, text_table) = match part {
        Part::Footnotes => (Table::PlcffndRef, Table::PlcffndTxt),
        _ => (Table::PlcfendRef, Table::PlcfendTxt),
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

/// `order` is that of the kinds of note.
fn raise_headers<'a>(document: &'a Document, order: [usize; 2], text: &mut Text<'a>) {
    let separators = order.map(|kind| [&document.footnote_separators, &document.endnote_separators][kind]);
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
    let end_indexes: FxHashMap<_, usize> = ends.iter().map(|end| &end.1).zip(0..).collect();
    let (mut firsts, mut limits) = (Plc::default(), Plc::default());
    for (cp, name) in &starts {
        let index = end_indexes.get(name).copied().unwrap_or(0);
        let end = ends.get(index).map_or(*cp, |end| end.0);
        // One that holds cells and nothing outside their table names its columns. Fit has made those all.
        let table = text.tables.get(text.tables.partition_point(|table| table.0.end <= *cp));
        let table = table.filter(|table| {
            table.0.start <= *cp && end <= table.0.end && text.stored.text[cp.0..end.0].contains(&CELL_MARK)
        });
        firsts.push(
            *cp,
            Fbkf { ibkl: fitted(index), bkc: table.map_or(0, |table| 0x8000 | fitted::<u16>(table.1) << 8) },
        );
    }
    ends.iter().for_each(|end| limits.push(end.0, ()));
    let beyond = text.cp() + 1;
    text.stored.set_table(Table::SttbfBkmk, Sttb::of(starts.iter().map(|start| start.1.as_str())).encode());
    text.stored.set_table(Table::PlcfBkf, firsts.encode(beyond));
    text.stored.set_table(Table::PlcfBkl, limits.encode(beyond));
}
