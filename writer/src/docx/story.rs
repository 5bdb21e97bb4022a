//! Writes the parts that hold text: the body, headers, footers and notes.

use model::sparse::Sparse;
use model::*;
use rustc_hash::FxHashMap;
use rustc_hash::FxHashSet;
use wire::codes::Coded;
use wire::docx::properties::Elements;
use wire::docx::values::{Codec, Hex, Preferred};
use wire::docx::xml::Xml;

use super::changes::Moves;
use super::package::{MAIN_PART, Package, word_root};
use super::section;
use super::styles::StyleIds;

/// The id of the first note. Those before it belong to the separators.
pub const FIRST_NOTE: usize = 2;

/// The separators that are there, each with its id and type.
pub fn separators(set: &NoteSeparators) -> impl Iterator<Item = (i32, &'static str, &Vec<Block>)> {
    let all = [
        ("separator", &set.separator),
        ("continuationSeparator", &set.continuation),
        ("continuationNotice", &set.continuation_notice),
    ];
    (-1..).zip(all).filter_map(|(id, (kind, blocks))| Some((id, kind, blocks.as_ref()?)))
}

pub fn note_element(kind: NoteKind) -> &'static str {
    if kind == NoteKind::Footnote { "footnote" } else { "endnote" }
}

pub struct Stories<'a> {
    pub package: &'a mut Package,
    pub ids: &'a StyleIds,
    /// The name of the part that is being written.
    pub part: String,
    /// The footnotes and the endnotes that have been referred to.
    pub notes: [Vec<&'a Note>; 2],
    /// The kind of the note that is being written.
    pub note_kind: NoteKind,
    pub comments: Vec<&'a Comment>,
    /// The ids of the comments whose ranges have started.
    pub ranges: FxHashSet<u32>,
    /// For each open field, whether its instruction is still going on.
    pub fields: Vec<bool>,
    pub bookmarks: FxHashMap<&'a Name, usize>,
    pub moves: Moves,
    /// The names of the last moves that have started: to a place, and away from one.
    pub last_moves: [Option<Name>; 2],
    /// The markup of formatting, by its identity.
    pub known_runs: FxHashMap<usize, String>,
    known_paragraphs: FxHashMap<usize, String>,
    /// The markup of the texts of shapes, by their addresses.
    texts: FxHashMap<usize, String>,
    /// The next paragraph is the first of a comment.
    starts_comment: bool,
    /// The id by which other comments know that of the next paragraph.
    paragraph_id: Option<String>,
    /// How many ids have been given out.
    pub annotations: usize,
    pub drawings: usize,
    /// The types of shape that each part has declared.
    pub shape_types: FxHashSet<(String, u16)>,
    page_texts: usize,
}

impl<'a> Stories<'a> {
    pub fn new(document: &Document, package: &'a mut Package, ids: &'a StyleIds) -> Self {
        let (notes, note_kind, comments, ranges, fields, bookmarks, last_moves, known_runs) = Default::default();
        let (known_paragraphs, texts, starts_comment, paragraph_id, annotations, drawings, page_texts) =
            Default::default();
        let (part, moves) = (MAIN_PART.into(), Moves::new(document));
        Self {
            shape_types: FxHashSet::default(),
            package,
            ids,
            part,
            notes,
            note_kind,
            comments,
            ranges,
            fields,
            bookmarks,
            moves,
            last_moves,
            known_runs,
            known_paragraphs,
            texts,
            starts_comment,
            paragraph_id,
            annotations,
            drawings,
            page_texts,
        }
    }

    /// Writes the sections of a glossary as its entries.
    pub fn entries(&mut self, glossary: &'a Glossary) -> Xml {
        let mut xml = word_root("glossaryDocument");
        xml.open("docParts");
        for (name, blocks) in glossary.entries() {
            xml.open("docPart")
                .open("docPartPr")
                .value("name", name)
                .open("category")
                .value("name", "General")
                .value("gallery", "autoTxt")
                .close("category");
            xml.open("behaviors").value("behavior", "content").close("behaviors").close("docPartPr");
            self.story(blocks, xml.open("docPartBody"));
            xml.close("docPartBody").close("docPart");
        }
        xml.close("docParts").close("glossaryDocument");
        xml
    }

    /// Writes the comments, and for Word 2013 and later what they answer.
    pub fn all_comments(&mut self) {
        let (comments, mut xml, mut extended) =
            (std::mem::take(&mut self.comments), word_root("comments"), Xml::part());
        let paragraph_id = |id: u32| format!("{:08X}", 0x1000_0000 + id);
        let is_extended = comments.iter().any(|comment| comment.reply_to.is_some() || comment.resolved);
        extended.open("w15:commentsEx").attribute("xmlns:w15", "http://schemas.microsoft.com/office/word/2012/wordml");
        self.part = "comments".into();
        for comment in &comments {
            xml.open("comment")
                .attribute("id", comment.id)
                .attribute("author", &comment.author)
                .optional("date", comment.time)
                .attribute("initials", &comment.initials);
            let (others, last) = comment.blocks.split_at(comment.blocks.len().saturating_sub(1));
            self.starts_comment = true;
            self.last_moves = [None, None];
            self.blocks(others, &mut xml);
            self.paragraph_id = is_extended.then(|| paragraph_id(comment.id));
            self.blocks(last, &mut xml);
            xml.close("comment");
            extended
                .open("w15:commentEx")
                .attribute("w15:paraId", paragraph_id(comment.id))
                .optional("w15:paraIdParent", comment.reply_to.map(paragraph_id));
            extended.attribute("w15:done", u8::from(comment.resolved)).end();
        }
        xml.close("comments");
        extended.close("w15:commentsEx");
        if !comments.is_empty() {
            self.package.word_part("comments", "comments", xml);
        }
        if is_extended {
            self.package.word_part("commentsExtended", "commentsExtended", extended);
        }
    }

    pub fn body(&mut self, document: &'a Document) -> Xml {
        let mut xml = word_root("document");
        xml.group("background", |xml| _ = xml.optional("color", document.background.map(Hex))).open("body");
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
        xml
    }

    /// Writes a section's headers and footers, and returns its `sectPr`.
    fn section(&mut self, section: &'a Section) -> String {
        let mut properties = Xml::default();
        properties.open("sectPr");

        for (kind, root, texts) in [("header", "hdr", &section.headers), ("footer", "ftr", &section.footers)] {
            for (pages, blocks) in [("even", &texts.even), ("default", &texts.odd), ("first", &texts.first)] {
                let Some(blocks) = blocks else { continue };
                self.page_texts += 1;
                self.part = format!("{kind}{}", self.page_texts);
                let mut xml = word_root(root);
                self.story(blocks, &mut xml);
                xml.close(root);
                let id = self.package.word_part(&self.part, kind, xml);
                properties.open(&format!("{kind}Reference")).attribute("type", pages).attribute("r:id", id).end();
            }
        }
        self.part = MAIN_PART.into();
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
            self.story(blocks, xml.open(element).attribute("type", kind).attribute("id", id));
            xml.close(element);
        }
        for (id, note) in (FIRST_NOTE..).zip(notes) {
            self.story(&note.blocks, xml.open(element).attribute("id", id));
            xml.close(element);
        }
        xml.close(&self.part);
        self.package.word_part(&self.part, &self.part, xml);
    }

    /// Writes a story other than the body. No field or move goes on into it.
    fn story(&mut self, blocks: &'a [Block], xml: &mut Xml) {
        let outer = (std::mem::take(&mut self.fields), std::mem::take(&mut self.last_moves));
        self.blocks(blocks, xml);
        (self.fields, self.last_moves) = outer;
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
        table_properties(self, &table.format, xml);
        self.change("tblPr", table.format.changed.as_ref(), xml, table_properties);
        xml.close("tblPr").open("tblGrid");
        table.columns.iter().for_each(|width| _ = xml.open("gridCol").attribute("w", width.0).end());
        xml.close("tblGrid");
        for row in &table.rows {
            xml.open("tr").group("tblPrEx", |xml| {
                row.exceptions.write(xml);
                self.change("tblPrEx", row.exceptions.changed.as_ref(), xml, table_properties);
            });
            xml.group("trPr", |xml| {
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
                for (element, revision) in [("ins", &row.format.inserted), ("del", &row.format.deleted)] {
                    revision.iter().for_each(|revision| _ = self.open_change(element, revision, xml).end());
                }
                self.change("trPr", row.format.changed.as_ref(), xml, |_, before, xml| before.write(xml));
            });
            for cell in &row.cells {
                xml.open("tc").group("tcPr", |xml| {
                    cell_properties(cell, &cell.format, xml);
                    self.change("tcPr", cell.format.changed.as_ref(), xml, |_, before, xml| {
                        cell_properties(cell, before, xml)
                    });
                });
                self.blocks(&cell.blocks, xml);
                xml.close("tc");
            }
            xml.close("tr");
        }
        xml.close("tbl");
    }

    /// Writes a story within the present one, unless another box of its chain holds it. Both forms of its shape need it.
    pub fn prepare_text(&mut self, text: &'a ShapeText) {
        let mut xml = Xml::default();
        self.story(&text.blocks, xml.open("txbxContent"));
        xml.flag("p", text.blocks.is_empty()).close("txbxContent");

        self.texts.insert(std::ptr::from_ref(text).addr(), xml.finish());
    }

    pub fn prepared(&self, text: &ShapeText) -> &str {
        self.texts.get(&std::ptr::from_ref(text).addr()).map_or("", String::as_str)
    }

    fn paragraph(&mut self, paragraph: &'a Paragraph, section: &str, xml: &mut Xml) {
        xml.open("p").optional("w14:paraId", self.paragraph_id.take());
        if !(paragraph.format.is_unset() && paragraph.mark.is_unset() && section.is_empty()) {
            xml.open("pPr").raw(self.known_paragraphs.entry(paragraph.format.identity()).or_insert_with(|| {
                let mut xml = Xml::default();
                paragraph_properties(self.ids, &paragraph.format, &mut xml);
                xml.finish()
            }));
            self.run_properties(&paragraph.mark, true, xml);
            self.change("pPr", paragraph.format.changed.as_ref(), xml.raw(section), |all, before, xml| {
                paragraph_properties(all.ids, before, xml)
            });
            xml.close("pPr");
        }
        if std::mem::take(&mut self.starts_comment) {
            xml.open("r")
                .group("rPr", |xml| self.ids.refer("rStyle", Some(&"Comment Reference".into()), xml))
                .flag("annotationRef", true)
                .close("r");
        }
        self.runs(&paragraph.runs, xml);
        if paragraph.mark.is_revised() {
            self.within_moves(&paragraph.mark, xml, |_, _| {});
        }
        xml.close("p");
    }
}

fn paragraph_properties(ids: &StyleIds, format: &ParagraphFormat, xml: &mut Xml) {
    ids.refer("pStyle", format.style.as_ref(), xml);
    format.write(xml);
}

fn table_properties(stories: &Stories<'_>, format: &TableFormat, xml: &mut Xml) {
    stories.ids.refer("tblStyle", format.style.as_ref(), xml);
    format.write(xml);
}

fn cell_properties(cell: &Cell, format: &CellFormat, xml: &mut Xml) {
    if let Some(width) = &format.width {
        Preferred::write(width, "w", xml.open("tcW"));
        xml.end();
    }
    if cell.column_span > 1 {
        xml.value("gridSpan", cell.column_span);
    }
    if cell.vertical_merge != VerticalMerge::None {
        xml.value("vMerge", cell.vertical_merge.name());
    }
    format.write(xml);
}
