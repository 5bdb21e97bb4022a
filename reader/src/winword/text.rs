//! Lowers characters and their spans to paragraphs.

use std::ops::Range;

use model::cascade::Cascade;
use model::*;
use rustc_hash::FxHashMap;
use wire::winword::characters::*;
use wire::winword::fields::keyword;
use wire::winword::properties::Indexes;
use wire::winword::stored::{SetId, Stored, span_at};
use wire::winword::{Cp, picture};

use super::anchors::{Anchor, Anchored, Anchors};
use super::formats::{Chp, Formats, Pap};
use super::tables::Tree;

pub struct Text<'a> {
    pub report: &'a mut Report,
    stored: &'a Stored,
    limits: &'a Limits,
    formats: Formats<'a>,
    anchors: Anchors,
    /// By their place in the Data stream.
    pictures: FxHashMap<usize, Option<Picture>>,
    /// The bytes of text and pictures made so far. Stories may overlap, so a small file can claim any number.
    made: usize,
    text_boxes_read: usize,
    place: Place,
    buffer: String,
}

impl<'a> Text<'a> {
    pub fn new(
        stored: &'a Stored,
        indexes: &'a Indexes,
        cascade: &'a Cascade,
        limits: &'a Limits,
        report: &'a mut Report,
    ) -> Self {
        let (formats, anchors) = (Formats::new(stored, indexes, cascade), Anchors::new(stored, report));
        let (pictures, made, text_boxes_read, place, buffer) = Default::default();
        Self { report, stored, limits, formats, anchors, pictures, made, text_boxes_read, place, buffer }
    }

    /// Reports the stories that nothing led to.
    pub fn finish(self) {
        let unread = self.anchors.text_box_count.saturating_sub(self.text_boxes_read);
        self.report.add_many(LossKind::Content, "the text of a shape in a group", None, unread);
    }

    /// The blocks of a range that is given from the start of a part.
    pub fn story(&mut self, part: &Range<Cp>, range: Range<Cp>, place: Place) -> Result<Vec<Block>> {
        let (mut cp, end) = ((part.start + range.start.0).min(part.end), (part.start + range.end.0).min(part.end));
        self.made += 2 * (end - cp);
        self.limits.check(Limit::InflatedSize, self.made)?;
        let outer = std::mem::replace(&mut self.place, place);
        let counted = matches!(place.story, Story::Body | Story::Header | Story::Footer);
        let (mut tree, mut runs) = (Tree::default(), Vec::new());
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
            cp = mark + 1;
            let ends_cell = self.stored.text.get(mark.0) == Some(&CELL_MARK) || pap.ends_inner_cell;
            if chp.inserted || chp.deleted {
                self.lose(LossKind::Revision, "");
            }
            if let Some((tap, format)) = &pap.row {
                // Bookmarks at the mark of a row go on to the next paragraph.
                tree.end_row(pap.depth, tap, format, chp.deleted);
            } else if !chp.deleted || ends_cell || cp >= end {
                order_bookmarks(&mut runs);
                let paragraph = make!(Paragraph {
                    runs: std::mem::take(&mut runs),
                    format: pap.format.clone(),
                    mark: chp.format.clone()
                });
                tree.paragraph(paragraph, pap.depth, ends_cell);
            }
        }
        if !runs.is_empty() {
            tree.paragraph(make!(Paragraph { runs }), 0, false);
        }
        let blocks = tree.finish();
        self.report.add_many(LossKind::Damage, "table row", Some(place), tree.repairs);
        self.place = outer;
        Ok(blocks)
    }

    fn lose(&mut self, kind: LossKind, detail: &str) {
        self.report.add(kind, detail, self.place);
    }

    fn chp_at(&mut self, cp: Cp, pap: &Pap) -> std::rc::Rc<Chp> {
        let span = self.stored.characters.get(span_at(&self.stored.characters, cp));
        self.formats.chp(span.map_or(SetId::default(), |span| span.set), pap, self.report, self.place)
    }

    fn inner_story(&mut self, anchored: &Anchored, story: Story) -> Result<Vec<Block>> {
        let mut place = self.place;
        place.story = story;
        self.story(&self.stored.part(anchored.part), anchored.range.clone(), place)
    }

    /// Appends what stands before the character at a position. Returns where the next anchor is, and whether the
    /// character is the number of a note.
    fn anchored_at(&mut self, cp: Cp, chp: &Chp, runs: &mut Vec<Run>) -> Result<(Cp, bool)> {
        let mut index = self.anchors.before.partition_point(|anchor| anchor.0 < cp);
        let mut is_number = false;
        while let Some((_, anchor)) = self.anchors.before.get(index).filter(|anchor| anchor.0 == cp) {
            index += 1;
            match anchor {
                Anchor::Bookmark(content) => runs.push(content.clone().into()),
                Anchor::Note(..) if chp.deleted => {}
                Anchor::Note(note, Anchored { part, range }) => {
                    let (mut note, anchored) = (note.clone(), Anchored { part: *part, range: range.clone() });
                    is_number = !note.custom_mark;
                    let story = if note.kind == NoteKind::Footnote { Story::Footnote } else { Story::Endnote };
                    note.blocks = self.inner_story(&anchored, story)?;
                    runs.push(Run { content: Inline::Note(Box::new(note)), format: chp.format.clone() });
                }
            }
        }
        Ok((self.anchors.before.get(index).map_or(Cp(usize::MAX), |anchor| anchor.0), is_number))
    }

    fn runs(&mut self, range: Range<Cp>, pap: &Pap, runs: &mut Vec<Run>) -> Result<()> {
        let (mut cp, mut next_anchor) = (range.start, range.start);
        for span in &self.stored.characters[span_at(&self.stored.characters, cp)..] {
            if cp >= range.end {
                break;
            }
            let chp = self.formats.chp(span.set, pap, self.report, self.place);
            if chp.inserted || chp.deleted {
                self.lose(LossKind::Revision, "");
            }
            while cp < span.end.min(range.end) {
                if cp == next_anchor {
                    let is_number;
                    (next_anchor, is_number) = self.anchored_at(cp, &chp, runs)?;
                    cp = cp + usize::from(is_number);
                }
                let end = span.end.min(range.end).min(next_anchor);
                if !chp.deleted {
                    self.characters(cp..end, &chp, runs)?;
                }
                cp = end;
            }
        }
        Ok(())
    }

    fn characters(&mut self, range: Range<Cp>, chp: &Chp, runs: &mut Vec<Run>) -> Result<()> {
        let is_symbol = chp.special && chp.symbol.is_some();
        let is_text =
            |unit: u16| unit >= 0x20 && !is_symbol || matches!(unit, TAB | NON_BREAKING_HYPHEN | OPTIONAL_HYPHEN);
        let mut cp = range.start;
        while cp < range.end {
            let rest = &self.stored.text[cp.0..range.end.0];
            let length = rest.iter().position(|&unit| !is_text(unit)).unwrap_or(rest.len());
            self.buffer.clear();
            self.buffer.extend(char::decode_utf16(rest[..length].iter().copied()).map(|character| match character {
                Ok('\u{1E}') => '\u{2011}',
                Ok('\u{1F}') => '\u{AD}',
                other => other.unwrap_or(char::REPLACEMENT_CHARACTER),
            }));
            append_text(runs, &self.buffer, &chp.format);
            cp = cp + length;
            if let Some(&unit) = rest.get(length) {
                runs.extend(self.special(unit, cp, chp)?.map(|content| Run { content, format: chp.format.clone() }));
                cp = cp + 1;
            }
        }
        Ok(())
    }

    fn special(&mut self, unit: u16, cp: Cp, chp: &Chp) -> Result<Option<Inline>> {
        let (kind, detail) = match unit {
            LINE_BREAK => return Ok(Some(Inline::Break(chp.line_break.unwrap_or(Break::Line)))),
            PAGE_BREAK => return Ok(Some(Inline::Break(Break::Page))),
            COLUMN_BREAK => return Ok(Some(Inline::Break(Break::Column))),
            NOTE_NUMBER => return Ok(Some(Inline::NoteNumber)),
            NOTE_SEPARATOR => return Ok(Some(Inline::NoteSeparator)),
            NOTE_CONTINUATION => return Ok(Some(Inline::NoteContinuation)),
            FIELD_START => return Ok(Some(self.field(cp))),
            FIELD_SEPARATOR => return Ok(Some(Inline::FieldSeparator)),
            FIELD_END => return Ok(Some(Inline::FieldEnd)),
            // The data of a link repeats its instruction, and that of a form is reported with its field.
            PICTURE if chp.data => return Ok(None),
            PICTURE => return Ok(self.picture(chp)?.map(|picture| Inline::Picture(Box::new(picture)))),
            SHAPE => match self.anchors.text_boxes.remove(&cp) {
                Some((frame, anchored)) => {
                    self.text_boxes_read += 1;
                    let blocks = self.inner_story(&anchored, Story::TextBox)?;
                    return Ok(Some(Inline::TextBox(Box::new(make!(TextBox { frame, blocks })))));
                }
                None => (LossKind::Drawing, ""),
            },
            COMMENT => (LossKind::Comment, ""),
            0x20.. => return Ok(chp.symbol.clone().map(|symbol| Inline::Symbol(Box::new(symbol)))),
            _ => (LossKind::Character, ""),
        };
        self.lose(kind, detail);
        Ok(None)
    }

    fn field(&mut self, cp: Cp) -> Inline {
        let instruction =
            char::decode_utf16(self.stored.text[cp.0 + 1..].iter().copied().take(64)).map_while(Result::ok);
        match keyword(instruction).as_str() {
            "EMBED" | "LINK" | "CONTROL" | "HTMLCONTROL" => self.lose(LossKind::Object, ""),
            "FORMTEXT" | "FORMCHECKBOX" | "FORMDROPDOWN" => self.lose(LossKind::FormField, ""),
            _ => {}
        }
        Inline::FieldStart(make!(Field { locked: self.anchors.locked_fields.contains(&cp) }))
    }

    fn picture(&mut self, chp: &Chp) -> Result<Option<Picture>> {
        let Some(location) = chp.location.filter(|_| !chp.object) else {
            self.lose(LossKind::Picture, "it is stored with an object");
            return Ok(None);
        };
        if !self.pictures.contains_key(&location) {
            let picture = match picture::decode(&self.stored.data, location, self.limits, &mut self.made) {
                Err(error @ Error::OverLimit { .. }) => return Err(error),
                other => other.ok().flatten(),
            };
            self.pictures.insert(location, picture);
        }
        let picture = self.pictures[&location].clone();
        if picture.is_none() {
            self.lose(LossKind::Picture, "it has no image that can be read");
        }
        Ok(picture)
    }
}
