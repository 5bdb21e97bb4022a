//! Leaves what a reader of the printed document would see, as lines without any formatting.
//!
//! The body comes first, with list labels, and tabs between cells. Then come the notes, headers and footers.

use model::cascade::Cascade;
use model::field::{OpenFields, Role};
use model::*;
use rustc_hash::FxHashMap;

use crate::fit::Fit;
use crate::labels::{Counter, spell};
use crate::symbols;

const OPTIONAL_HYPHEN: char = '\u{AD}';

struct Text<'a> {
    out: String,
    lists: &'a Lists,
    cascade: Cascade,
    counter: Counter,
    report: &'a mut Report,
    fields: OpenFields,
    /// The notes that have been referred to.
    notes: Vec<MarkedNote<'a>>,
    /// How many footnotes have been numbered.
    footnotes: u32,
    /// How many endnotes have been numbered.
    endnotes: u32,
    /// The mark of the note that is being written.
    own_mark: String,
    /// By the identities of a paragraph's and a run's formatting.
    hidden: FxHashMap<(usize, usize), bool>,
    section: &'a SectionFormat,
}

struct MarkedNote<'a> {
    mark: String,
    note: &'a Note,
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    fit.report.add(LossKind::Formatting, "plain text has none at all", None);
    let text = text_of(document, fit.report);
    *document = Document::new();
    document.section().blocks = text.split_terminator('\n').map(|line| Paragraph::from(line).into()).collect();
}

fn text_of(document: &Document, report: &mut Report) -> String {
    let Some(first) = document.sections.first() else { return String::new() };
    let mut text = Text {
        out: String::new(),
        lists: &document.lists,
        cascade: Cascade::new(&document.styles),
        counter: Counter::default(),
        report,
        fields: OpenFields::new(),
        notes: Vec::new(),
        footnotes: 0,
        endnotes: 0,
        own_mark: String::new(),
        hidden: FxHashMap::default(),
        section: &first.format,
    };
    for section in &document.sections {
        text.section = &section.format;
        text.blocks(&section.blocks, '\n');
    }
    for MarkedNote { mark, note } in std::mem::take(&mut text.notes) {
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
                    self.label(paragraph);
                    for run in &paragraph.runs {
                        self.run(run, paragraph);
                    }
                    self.out.push(if index + 1 == blocks.len() { end } else { '\n' });
                }
                Block::Table(table) => {
                    for row in &table.rows {
                        for (index, cell) in row.cells.iter().enumerate() {
                            self.blocks(&cell.blocks, if index + 1 == row.cells.len() { '\n' } else { '\t' });
                        }
                    }
                }
                _ => self.report.add(LossKind::Content, "a block of an unknown kind", None),
            }
        }
    }

    fn label(&mut self, paragraph: &Paragraph) {
        let style =
            self.cascade.style(paragraph.format.style.as_ref(), StyleKind::Paragraph).map(|style| &style.paragraph);
        let Some(list) = paragraph.format.list.or(style.and_then(|style| style.list)) else { return };
        let level = paragraph.format.list_level.or(style.and_then(|style| style.list_level)).unwrap_or(0);
        let label = self.counter.next(self.lists, list, level).unwrap_or_default();
        if label.is_empty() {
            return;
        }
        // The bullets of symbol fonts are private characters, which no other font shows.
        self.out.extend(label.chars().map(|character| if is_private(character) { '•' } else { character }));
        match self.lists.level(list, level).map(|level| level.suffix) {
            Some(LabelSuffix::Tab) => self.out.push('\t'),
            Some(LabelSuffix::Space) => self.out.push(' '),
            _ => {}
        }
    }

    fn run(&mut self, run: &'a Run, paragraph: &Paragraph) {
        if self.fields.step(&run.content) != Role::Content || self.fields.in_instruction() {
            return;
        }
        let whole = || self.cascade.character(paragraph.format.style.as_ref(), &run.format);
        let key = (paragraph.format.identity(), run.format.identity());
        let is_hidden = *self.hidden.entry(key).or_insert_with(|| whole().hidden == Some(true));
        match &run.content {
            Inline::Text(_) if is_hidden => self.report.add(LossKind::Content, "hidden text", None),
            Inline::Text(text) if !text.is_ascii() && text.contains(is_private) => {
                let font = whole().font.unwrap_or_default();
                self.out.extend(text.chars().filter(|&next| next != OPTIONAL_HYPHEN).map(|next| shown(&font, next)));
            }
            Inline::Text(text) => self.out.extend(text.split(OPTIONAL_HYPHEN)),
            Inline::Break(_) => self.out.push('\n'),
            Inline::Symbol(symbol) => {
                let code = char::from_u32(symbol.code.into()).filter(|code| !code.is_control());
                self.out.extend(code.map(|code| shown(&symbol.font, code)));
            }
            Inline::Picture(_) => self.report.add(LossKind::Picture, "", None),
            Inline::Note(note) => self.note(note),
            Inline::NoteNumber => self.out.push_str(&self.own_mark),
            // A bookmark shows nothing, and goes with the formatting.
            Inline::BookmarkStart(_) | Inline::BookmarkEnd(_) => {}
            // Earlier passes have taken out all else that the model has.
            _ => self.report.add(LossKind::Content, "an inline of an unknown kind", None),
        }
    }

    fn note(&mut self, note: &'a Note) {
        let (numbers, count) = if note.kind == NoteKind::Endnote {
            (self.section.endnotes, &mut self.endnotes)
        } else {
            (self.section.footnotes, &mut self.footnotes)
        };
        let mut mark = String::new();
        if !note.custom_mark {
            mark = format!("[{}]", spell(u32::from(numbers.start) + *count, numbers.format));
            *count += 1;
        }
        self.out.push_str(&mark);
        self.notes.push(MarkedNote { mark, note });
    }
}

/// The Unicode of a symbol font's private character, where it is known.
fn shown(font: &str, character: char) -> char {
    symbols::private_code(character).and_then(|code| symbols::known(font, code)).unwrap_or(character)
}

fn is_private(character: char) -> bool {
    ('\u{E000}'..='\u{F8FF}').contains(&character)
}
