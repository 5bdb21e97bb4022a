//! Reads characters and their spans to paragraphs.

use std::ops::Range;

use model::*;
use rustc_hash::FxHashMap;
use wire::compound::Storage;
use wire::winword::Cp;
use wire::winword::characters::*;
use wire::winword::fib::Part;
use wire::winword::stored::{SetId, Stored, span_at};

use super::anchors::{Anchor, Anchored, Anchors};
use super::drawings::Drawings;
use super::formats::{Chp, Formats, Pap};
use super::keywords::Translation;
use super::special_characters::{Holder, OpenField};
use super::tables::Tree;
use super::unread;

/// The special characters that start and end an XML tag. [MS-DOC] sprmCFSpec.
const TAG_START: u16 = 0x3C;
const TAG_END: u16 = 0x3E;

const BROKEN_ROWS: Cause = Cause::appearance(LossKind::Damage, "{n} table {row was|rows were} repaired")
    .because("the file doesn't say where {its|their} cells end");
const UNANCHORED: Cause = Cause::content(LossKind::Drawing, "{n} {drawing was|drawings were} not read")
    .because("the text has no anchor for {it|them}");

/// The text of a document while it is read. `special_characters`, `drawings` and `primitives` add their methods to it.
pub struct Text<'a> {
    pub report: &'a mut Report,
    pub stored: &'a Stored,
    /// The Data stream and the storage, which a glossary shares with its template.
    pub data: &'a [u8],
    pub storage: &'a Storage,
    pub limits: &'a Limits,
    formats: Formats<'a>,
    pub anchors: Anchors,
    pub drawings: Drawings<'a>,
    pub holder: Holder,
    /// The fields that have not ended yet, from the outermost.
    pub fields: Vec<OpenField>,
    /// The ranges of the text that have been read.
    pub reached: Vec<Range<usize>>,
    /// By their place in the Data stream.
    pub pictures: FxHashMap<usize, Option<Inline>>,
    /// The bytes of text and pictures made so far. Stories may overlap, so a small file can claim any number.
    pub made: usize,
    pub place: Place,
    /// Characters that went with one before them.
    skipped: Range<Cp>,
    buffer: String,
}

impl<'a> Text<'a> {
    /// `whole` is the document with the Data stream: `stored` itself, or the template if that is its glossary.
    pub fn new(
        stored: &'a Stored,
        whole: &'a Stored,
        formats: Formats<'a>,
        limits: &'a Limits,
        report: &'a mut Report,
    ) -> Self {
        Self {
            stored,
            data: &whole.data,
            storage: &whole.storage,
            limits,
            formats,
            anchors: Anchors::new(stored, report),
            drawings: Drawings::new(stored),
            holder: Holder::default(),
            fields: Vec::new(),
            reached: Vec::new(),
            pictures: FxHashMap::default(),
            made: 0,
            place: Place::default(),
            skipped: Range::default(),
            buffer: String::new(),
            report,
        }
    }

    /// The blocks of a range that is given from the start of a part.
    pub fn story(&mut self, part: &Range<Cp>, range: Range<Cp>, place: Place) -> Result<Vec<Block>> {
        let mut cp = (part.start + range.start.0).min(part.end);
        let end = (part.start + range.end.0).min(part.end);
        self.made += 2 * (end - cp);
        self.limits.check(Limit::InflatedSize, self.made)?;
        self.reached.push(cp.0..end.0.max(cp.0));
        let outer = std::mem::replace(&mut self.place, place);
        let counted = matches!(place.story, Story::Body | Story::Header | Story::Footer);
        let mut tree = Tree::default();
        let mut runs = Vec::new();
        let mut spans = self.stored.paragraphs[span_at(&self.stored.paragraphs, cp)..].iter();
        while cp < end {
            if counted {
                self.place.block = tree.len();
            }
            let span = spans.next();
            let pap = self.formats.pap(span.map_or(SetId::default(), |span| span.set), self.report, self.place);
            self.limits.check(Limit::NestingDepth, pap.depth)?;
            // A story that lacks its last mark ends as if it had one.
            let mark = span.filter(|span| span.end <= end).map_or(end, |span| Cp(span.end.0 - 1));
            self.runs(cp..mark, &pap, &mut runs)?;
            let chp = self.chp_at(mark, &pap);
            if mark < end {
                self.anchored_at(mark, &chp, &mut runs)?;
            }
            if mark + 1 < end && self.stored.text[mark.0] == PAGE_BREAK {
                runs.push(Run { content: Inline::Break(Break::Page), format: chp.format.clone() });
            }
            cp = mark + 1;
            let ends_cell = self.stored.text.get(mark.0) == Some(&CELL_MARK) || pap.ends_inner_cell;
            if let Some((tap, format)) = &pap.row {
                // Bookmarks at the mark of a row go on to the next paragraph.
                tree.end_row(pap.depth, tap, format, &chp.format);
            } else {
                order_bookmarks(&mut runs);
                let paragraph =
                    make!(Paragraph { runs: runs.split_off(0), format: pap.format.clone(), mark: chp.format.clone() });
                tree.paragraph(paragraph, pap.depth, ends_cell);
            }
        }
        if !runs.is_empty() {
            tree.paragraph(make!(Paragraph { runs }), 0, false);
        }
        let blocks = tree.finish();
        self.report.lose_many(BROKEN_ROWS, place, tree.repairs);
        self.place = outer;
        Ok(blocks)
    }

    /// Reports what none of the stories that have been read leads to.
    pub fn finish(self) {
        unread::stories::report(self.stored, self.reached, self.report);
        self.report.lose_many(UNANCHORED, None, self.drawings.unmet() + self.anchors.primitives.len());
    }

    pub fn lose(&mut self, cause: Cause<'_>) {
        self.report.lose(cause, self.place);
    }

    fn chp_at(&mut self, cp: Cp, pap: &Pap) -> std::rc::Rc<Chp> {
        let span = self.stored.characters.get(span_at(&self.stored.characters, cp));
        self.formats.chp(span.map_or(SetId::default(), |span| span.set), pap, self.report, self.place)
    }

    pub fn inner_story(&mut self, part: Part, range: Range<Cp>, story: Story) -> Result<Vec<Block>> {
        let mut place = self.place;
        place.story = story;
        self.story(&self.stored.part(part), range, place)
    }

    /// Appends what stands before the character at a position. Returns where the next anchor is, and whether the
    /// character is the number of a note.
    fn anchored_at(&mut self, cp: Cp, chp: &Chp, runs: &mut Vec<Run>) -> Result<(Cp, bool)> {
        let mut index = self.anchors.before.partition_point(|&(at, _)| at < cp);
        let mut is_number = false;
        while let Some((_, anchor)) = self.anchors.before.get(index).filter(|&&(at, _)| at == cp) {
            index += 1;
            match anchor {
                Anchor::Marker(content) => runs.push(content.clone().into()),

                Anchor::Note(note, Anchored { part, range }) => {
                    let mut note = note.clone();
                    let part = *part;
                    let range = range.clone();
                    is_number = !note.custom_mark;
                    let story = if note.kind == NoteKind::Footnote { Story::Footnote } else { Story::Endnote };
                    note.blocks = self.inner_story(part, range, story)?;
                    runs.push(Run { content: Inline::Note(Box::new(note)), format: chp.format.clone() });
                }
            }
        }
        Ok((self.anchors.before.get(index).map_or(Cp(usize::MAX), |&(at, _)| at), is_number))
    }

    fn runs(&mut self, range: Range<Cp>, pap: &Pap, runs: &mut Vec<Run>) -> Result<()> {
        let mut cp = range.start;
        let mut next_anchor = range.start;
        for span in &self.stored.characters[span_at(&self.stored.characters, cp)..] {
            if cp >= range.end {
                break;
            }
            let chp = self.formats.chp(span.set, pap, self.report, self.place);
            while cp < span.end.min(range.end) {
                if cp == next_anchor {
                    let is_number;
                    (next_anchor, is_number) = self.anchored_at(cp, &chp, runs)?;
                    cp = cp + usize::from(is_number);
                }
                let end = span.end.min(range.end).min(next_anchor);
                self.characters(cp..end, &chp, runs)?;
                cp = end;
            }
        }
        Ok(())
    }

    fn characters(&mut self, range: Range<Cp>, chp: &Chp, runs: &mut Vec<Run>) -> Result<()> {
        // Some programs leave the flag of special characters out.
        let is_symbol = |unit: u16| chp.symbol.is_some() && (chp.special || unit == SYMBOL);
        let is_tag = |unit: u16| chp.is_tag && matches!(unit, TAG_START | TAG_END);
        let is_text = |unit: u16| {
            unit >= 0x20 && !is_symbol(unit) && !is_tag(unit)
                || matches!(unit, TAB | NON_BREAKING_HYPHEN | OPTIONAL_HYPHEN)
        };
        let mut cp = range.start;
        while cp < range.end {
            if self.skipped.contains(&cp) {
                cp = self.skipped.end;
                continue;
            }
            let rest = &self.stored.text[cp.0..range.end.0];
            let length = rest.iter().position(|&unit| !is_text(unit)).unwrap_or(rest.len());
            self.buffer.clear();
            self.buffer.extend(char::decode_utf16(rest[..length].iter().copied()).map(|character| match character {
                Ok('\u{1E}') => '\u{2011}',
                Ok('\u{1F}') => '\u{AD}',
                other => other.unwrap_or(char::REPLACEMENT_CHARACTER),
            }));
            let hidden = chp.outside_instruction.as_ref().filter(|_| !self.is_in_instruction());
            append_text(runs, &self.buffer, hidden.unwrap_or(&chp.format));
            cp = cp + length;
            if let Some(&unit) = rest.get(length) {
                let (content, mut more) = self.special(unit, cp, chp)?;
                if let Some(content) = content {
                    runs.push(Run { content, format: chp.format.clone() });
                }
                if let Some(&Translation { english, replaces }) = self.anchors.keywords.get(&cp).filter(|_| more == 0) {
                    append_text(runs, &format!(" {english}"), &chp.format);
                    more = replaces;
                }
                cp = cp + 1;
                self.skipped = cp..cp + more;
            }
        }
        Ok(())
    }
}
