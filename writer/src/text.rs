//! Writes plain text: what a reader of the printed document would see, in UTF-8 with a line for each paragraph.
//!
//! The body comes first, with list labels, and tabs between cells. Then come the notes, headers and footers.

use model::cascade::Cascade;
use model::*;
use rustc_hash::FxHashMap;

use crate::labels::{Counter, spell};
use crate::symbols;

struct Text<'a> {
    out: String,
    document: &'a Document,
    cascade: Cascade,
    counter: Counter,
    report: &'a mut Report,
    /// For each open field, whether its instruction is still going on.
    fields: Vec<bool>,
    /// The notes that have been referred to, with their marks.
    notes: Vec<(String, &'a Note)>,
    /// How many footnotes and endnotes have been numbered.
    note_counts: [u32; 2],
    /// The mark of the note that is being written.
    own_mark: String,
    /// By the identities of a paragraph's and a run's formatting.
    hidden: FxHashMap<(usize, usize), bool>,
    section: &'a SectionFormat,
}

pub fn encode(document: &Document, report: &mut Report) -> String {
    let Some(first) = document.sections.first() else { return String::new() };
    report.add(LossKind::Formatting, "plain text has none at all", None);
    let (out, counter, fields, notes, note_counts, own_mark, hidden) = Default::default();
    let (cascade, section) = (Cascade::new(&document.styles), &first.format);
    let mut text =
        Text { out, document, cascade, counter, report, fields, notes, note_counts, own_mark, hidden, section };
    for section in &document.sections {
        text.section = &section.format;
        text.blocks(&section.blocks, '\n');
    }
    for (mark, note) in std::mem::take(&mut text.notes) {
        text.own_mark = mark;
        text.blocks(&note.blocks, '\n');
    }
    for page in document.sections.iter().flat_map(|section| [&section.headers, &section.footers]) {
        for blocks in [&page.first, &page.odd, &page.even].into_iter().flatten() {
            let start = text.out.len();
            text.blocks(blocks, '\n');
            if text.out[start..].trim().is_empty() {
                text.out.truncate(start);
            }
        }
    }
    text.out
}

impl<'a> Text<'a> {
    /// Writes blocks, each on a line of its own, and ends the last with this character.
    fn blocks(&mut self, blocks: &'a [Block], end: char) {
        for (index, block) in blocks.iter().enumerate() {
            match block {
                Block::Paragraph(paragraph) => {
                    self.paragraph(paragraph);
                    self.out.push(if index + 1 == blocks.len() { end } else { '\n' });
                }
                Block::Table(table) => {
                    for row in &table.rows {
                        for (index, cell) in row.cells.iter().enumerate() {
                            self.blocks(&cell.blocks, if index + 1 == row.cells.len() { '\n' } else { '\t' });
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn paragraph(&mut self, paragraph: &'a Paragraph) {
        let style =
            self.cascade.style(paragraph.format.style.as_ref(), StyleKind::Paragraph).map(|style| &style.paragraph);
        if let Some(list) = paragraph.format.list.or(style.and_then(|style| style.list)) {
            let level = paragraph.format.list_level.or(style.and_then(|style| style.list_level)).unwrap_or(0);
            let label = self.counter.next(&self.document.lists, list, level).unwrap_or_default();
            // The bullets of symbol fonts are private characters, which no other font shows.
            self.out.extend(label.chars().map(|character| if is_private(character) { '•' } else { character }));
            match self.document.lists.level(list, level).filter(|_| !label.is_empty()).map(|level| level.suffix) {
                Some(LabelSuffix::Tab) => self.out.push('\t'),
                Some(LabelSuffix::Space) => self.out.push(' '),
                _ => {}
            }
        }
        for run in &paragraph.runs {
            let hidden =
                *self.hidden.entry((paragraph.format.identity(), run.format.identity())).or_insert_with(|| {
                    self.cascade.character(paragraph.format.style.as_ref(), &run.format).hidden == Some(true)
                });
            match &run.content {
                Inline::FieldStart(_) => self.fields.push(true),
                Inline::FieldSeparator => {
                    self.fields.last_mut().into_iter().for_each(|instruction| *instruction = false)
                }
                Inline::FieldEnd => _ = self.fields.pop(),
                _ if self.fields.contains(&true) => {}
                Inline::Text(_) if hidden => self.report.add(LossKind::Content, "hidden text", None),
                Inline::Text(text) if !text.is_ascii() && text.contains(is_private) => {
                    let font =
                        self.cascade.character(paragraph.format.style.as_ref(), &run.format).font.unwrap_or_default();
                    self.out.extend(text.chars().filter(|&next| next != '\u{AD}').map(|next| shown(&font, next)));
                }
                Inline::Text(text) => self.out.extend(text.split('\u{AD}')),
                Inline::Break(_) => self.out.push('\n'),
                Inline::Symbol(symbol) => {
                    let code = char::from_u32(symbol.code.into()).filter(|code| !code.is_control());
                    self.out.extend(code.map(|code| shown(&symbol.font, code)));
                }
                Inline::Picture(_) => self.report.add(LossKind::Picture, "", None),
                Inline::Note(note) => self.note(note),
                Inline::NoteNumber => self.out.push_str(&self.own_mark),
                _ => {}
            }
        }
    }

    fn note(&mut self, note: &'a Note) {
        let is_endnote = note.kind == NoteKind::Endnote;
        let numbers = if is_endnote { self.section.endnotes } else { self.section.footnotes };
        let count = &mut self.note_counts[usize::from(is_endnote)];
        let mut mark = String::new();
        if !note.custom_mark {
            mark = format!("[{}]", spell(u32::from(numbers.start) + *count, numbers.format));
            *count += 1;
        }
        self.out.push_str(&mark);
        self.notes.push((mark, note));
    }
}

/// The Unicode of a symbol font's private character, where it is known.
fn shown(font: &str, character: char) -> char {
    symbols::private_code(character).and_then(|code| symbols::known(font, code)).unwrap_or(character)
}

fn is_private(character: char) -> bool {
    ('\u{E000}'..='\u{F8FF}').contains(&character)
}
