//! Writes the parts that hold text: the body, headers, footers and notes.

use model::sparse::Sparse;
use model::*;
use rustc_hash::FxHashMap;
use wire::codes::Coded;
use wire::docx::properties::Elements;
use wire::docx::values::{Codec, Preferred};
use wire::docx::xml::Xml;

use super::package::{MAIN_PART, Package, word_root};
use super::styles::StyleIds;
use super::{picture, section};

/// The id of the first note. Those before it belong to the separators.
const FIRST_NOTE: usize = 2;

/// The separators that are there, each with its id and type.
pub fn separators(set: &NoteSeparators) -> impl Iterator<Item = (i32, &'static str, &Vec<Block>)> {
    let all = [
        ("separator", &set.separator),
        ("continuationSeparator", &set.continuation),
        ("continuationNotice", &set.continuation_notice),
    ];
    (-1..).zip(all).filter_map(|(id, (kind, blocks))| Some((id, kind, blocks.as_ref()?)))
}

fn note_element(kind: NoteKind) -> &'static str {
    if kind == NoteKind::Footnote { "footnote" } else { "endnote" }
}

pub struct Stories<'a> {
    package: &'a mut Package,
    ids: &'a StyleIds,
    /// The name of the part that is being written.
    part: String,
    /// The footnotes and the endnotes that have been referred to.
    notes: [Vec<&'a Note>; 2],
    /// The kind of the note that is being written.
    note_kind: NoteKind,
    /// For each open field, whether its instruction is still going on.
    fields: Vec<bool>,
    bookmarks: FxHashMap<&'a Name, usize>,
    /// The markup of formatting, by its identity.
    run_properties: FxHashMap<usize, String>,
    paragraph_properties: FxHashMap<usize, String>,
    drawings: usize,
    page_texts: usize,
}

impl<'a> Stories<'a> {
    pub fn new(package: &'a mut Package, ids: &'a StyleIds) -> Self {
        let (notes, note_kind, fields, bookmarks, run_properties, paragraph_properties, drawings, page_texts) =
            Default::default();
        let part = MAIN_PART.into();
        Self {
            package,
            ids,
            part,
            notes,
            note_kind,
            fields,
            bookmarks,
            run_properties,
            paragraph_properties,
            drawings,
            page_texts,
        }
    }

    pub fn body(&mut self, document: &'a Document) {
        let mut xml = word_root("document");
        xml.open("body");
        for (index, section) in document.sections.iter().enumerate() {
            let properties = self.section(section);
            match section.blocks.split_last() {
                Some((Block::Paragraph(last), others)) if index + 1 < document.sections.len() => {
                    self.blocks(others, &mut xml);
                    self.paragraph(last, &properties, &mut xml);
                }
                _ => {
                    self.blocks(&section.blocks, &mut xml);
                    xml.raw(&properties);
                }
            }
        }
        xml.close("body").close("document");
        self.package.main_part(xml);
    }

    /// Writes a section's headers and footers, and returns its `sectPr`.
    fn section(&mut self, section: &'a Section) -> String {
        let mut properties = Xml::default();
        properties.open("sectPr");
        let open_fields = std::mem::take(&mut self.fields);
        for (kind, root, texts) in [("header", "hdr", &section.headers), ("footer", "ftr", &section.footers)] {
            for (pages, blocks) in [("even", &texts.even), ("default", &texts.odd), ("first", &texts.first)] {
                let Some(blocks) = blocks else { continue };
                self.page_texts += 1;
                self.part = format!("{kind}{}", self.page_texts);
                let mut xml = word_root(root);
                self.blocks(blocks, &mut xml);
                xml.close(root);
                let id = self.package.word_part(&self.part, kind, xml);
                properties.open(&format!("{kind}Reference")).attribute("type", pages).attribute("r:id", id).end();
            }
        }
        (self.part, self.fields) = (MAIN_PART.into(), open_fields);
        section::encode(&section.format, &mut properties);
        properties.close("sectPr");
        properties.finish()
    }

    pub fn notes(&mut self, kind: NoteKind, set: &'a NoteSeparators) {
        let (element, notes) =
            (note_element(kind), std::mem::take(&mut self.notes[usize::from(kind == NoteKind::Endnote)]));
        if notes.is_empty() && separators(set).next().is_none() {
            return;
        }
        (self.part, self.note_kind) = (format!("{element}s"), kind);
        let mut xml = word_root(&self.part);
        for (id, kind, blocks) in separators(set) {
            self.blocks(blocks, xml.open(element).attribute("type", kind).attribute("id", id));
            xml.close(element);
        }
        for (id, note) in (FIRST_NOTE..).zip(notes) {
            self.blocks(&note.blocks, xml.open(element).attribute("id", id));
            xml.close(element);
        }
        xml.close(&self.part);
        self.package.word_part(&self.part, &self.part, xml);
    }

    fn blocks(&mut self, blocks: &'a [Block], xml: &mut Xml) {
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => self.paragraph(paragraph, "", xml),
                Block::Table(table) => self.table(table, xml),
                _ => {}
            }
        }
    }

    fn table(&mut self, table: &'a Table, xml: &mut Xml) {
        xml.open("tbl").open("tblPr");
        self.ids.refer("tblStyle", table.format.style.as_ref(), xml);
        table.format.write(xml);
        xml.close("tblPr").open("tblGrid");
        table.columns.iter().for_each(|width| _ = xml.open("gridCol").attribute("w", width.0).end());
        xml.close("tblGrid");
        for row in &table.rows {
            xml.open("tr").group("tblPrEx", |xml| row.exceptions.write(xml)).group("trPr", |xml| {
                let end = row.columns_before + row.cells.iter().map(|cell| cell.column_span).sum::<usize>();
                let empty = [("Before", table.columns.get(..row.columns_before)), ("After", table.columns.get(end..))];
                for (side, columns) in
                    empty.into_iter().filter_map(|(side, columns)| Some((side, columns.filter(|all| !all.is_empty())?)))
                {
                    xml.value(&format!("grid{side}"), columns.len());
                    Preferred::write(&Width::Fixed(columns.iter().copied().sum()), "w", xml.open(&format!("w{side}")));
                    xml.end();
                }
                row.format.write(xml);
            });
            for cell in &row.cells {
                xml.open("tc").group("tcPr", |xml| cell_properties(cell, xml));
                self.blocks(&cell.blocks, xml);
                xml.close("tc");
            }
            xml.close("tr");
        }
        xml.close("tbl");
    }

    fn run_properties(&mut self, format: &Shared<CharFormat>) -> &str {
        self.run_properties.entry(format.identity()).or_insert_with(|| {
            let mut xml = Xml::default();
            self.ids.character(format, &mut xml);
            xml.finish()
        })
    }

    fn paragraph(&mut self, paragraph: &'a Paragraph, section: &str, xml: &mut Xml) {
        xml.open("p");
        if !(paragraph.format.is_unset() && paragraph.mark.is_unset() && section.is_empty()) {
            xml.open("pPr").raw(self.paragraph_properties.entry(paragraph.format.identity()).or_insert_with(|| {
                let mut xml = Xml::default();
                self.ids.refer("pStyle", paragraph.format.style.as_ref(), &mut xml);
                paragraph.format.write(&mut xml);
                xml.finish()
            }));
            xml.raw(self.run_properties(&paragraph.mark)).raw(section).close("pPr");
        }
        let mut runs = paragraph.runs.iter();
        while let Some(run) = runs.next() {
            let next_id = self.bookmarks.len();
            match &run.content {
                Inline::BookmarkStart(name) => {
                    xml.open("bookmarkStart").attribute("id", *self.bookmarks.entry(name).or_insert(next_id));
                    xml.attribute("name", name).end();
                }
                Inline::BookmarkEnd(name) => _ = xml.open("bookmarkEnd").optional("id", self.bookmarks.get(name)).end(),
                content => {
                    xml.raw("<w:r>").raw(self.run_properties(&run.format));
                    self.inline(content, xml);
                    // A note's own mark shares its run.
                    if matches!(content, Inline::Note(note) if note.custom_mark) {
                        runs.next().into_iter().for_each(|mark| self.inline(&mark.content, xml));
                    }
                    xml.raw("</w:r>");
                }
            }
        }
        xml.close("p");
    }

    fn inline(&mut self, content: &'a Inline, xml: &mut Xml) {
        match content {
            Inline::Text(text) => encode_text(text, if self.fields.contains(&true) { "instrText" } else { "t" }, xml),
            Inline::Break(Break::Page) => _ = xml.open("br").attribute("type", "page").end(),
            Inline::Break(Break::Column) => _ = xml.open("br").attribute("type", "column").end(),
            Inline::Break(kind) => {
                _ = xml.open("br").optional("clear", (*kind != Break::Line).then(|| kind.name())).end()
            }
            Inline::Symbol(symbol) => {
                xml.open("sym")
                    .attribute("font", &symbol.font)
                    .attribute("char", format_args!("{:04X}", symbol.code))
                    .end();
            }
            Inline::Picture(picture) => {
                self.drawings += 1;
                picture::encode(picture, self.drawings, &self.package.image(&self.part, &picture.image), xml);
            }
            Inline::Note(note) => {
                let notes = &mut self.notes[usize::from(note.kind == NoteKind::Endnote)];
                xml.open(&format!("{}Reference", note_element(note.kind)));
                xml.optional("customMarkFollows", note.custom_mark.then_some(1))
                    .attribute("id", FIRST_NOTE + notes.len())
                    .end();
                notes.push(note);
            }
            Inline::NoteNumber => _ = xml.flag(&format!("{}Ref", note_element(self.note_kind)), true),
            Inline::NoteSeparator => _ = xml.flag("separator", true),
            Inline::NoteContinuation => _ = xml.flag("continuationSeparator", true),
            Inline::FieldStart(field) => {
                self.fields.push(true);
                xml.open("fldChar")
                    .attribute("fldCharType", "begin")
                    .optional("fldLock", field.locked.then_some(1))
                    .end();
            }
            Inline::FieldSeparator => {
                self.fields.last_mut().into_iter().for_each(|instruction| *instruction = false);
                xml.open("fldChar").attribute("fldCharType", "separate").end();
            }
            Inline::FieldEnd => {
                self.fields.pop();
                xml.open("fldChar").attribute("fldCharType", "end").end();
            }
            _ => {}
        }
    }
}

fn cell_properties(cell: &Cell, xml: &mut Xml) {
    if let Some(width) = &cell.format.width {
        Preferred::write(width, "w", xml.open("tcW"));
        xml.end();
    }
    if cell.column_span > 1 {
        xml.value("gridSpan", cell.column_span);
    }
    if cell.vertical_merge != VerticalMerge::None {
        xml.value("vMerge", cell.vertical_merge.name());
    }
    cell.format.write(xml);
}

fn encode_text(text: &str, element: &str, xml: &mut Xml) {
    const SPECIAL: [char; 3] = ['\t', '\u{AD}', '\u{2011}'];
    for stretch in text.split_inclusive(SPECIAL) {
        let plain = stretch.trim_end_matches(SPECIAL);
        if !plain.is_empty() {
            let has_outer_space = plain.starts_with(' ') || plain.ends_with(' ');
            xml.open(element).optional("xml:space", has_outer_space.then_some("preserve")).text(plain).close(element);
        }
        match &stretch[plain.len()..] {
            "" => {}
            "\t" => _ = xml.flag("tab", true),
            "\u{AD}" => _ = xml.flag("softHyphen", true),
            _ => _ = xml.flag("noBreakHyphen", true),
        }
    }
}
