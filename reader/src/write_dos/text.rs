//! Cuts the text into paragraphs and runs.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use model::*;
use wire::code_page::CodePage;
use wire::record::fitted;
use wire::write_dos::character::{Chp, flag};
use wire::write_dos::paragraph::{self, PICTURE, Pap};
use wire::write_dos::text::{self, BREAKS, FIELDS, PAGE_MARK, special};
use wire::write_dos::{Dialect, Stored, heads, picture};

use super::formats::Formats;
use super::load::{repaired, span_at};
use super::marks::Named;

pub struct Text<'a> {
    pub stored: &'a Stored,
    pub formats: Formats,
    /// The code page of each font, and of all else.
    pub pages: (Vec<CodePage>, CodePage),
    pub named: Named,
    /// The text of each note that has not been referred to yet, by the position of its reference.
    pub notes: BTreeMap<usize, Vec<Block>>,
    pub note_kind: NoteKind,
    pub comments: u32,
    /// The starts and ends of bookmarks that are still to come in this story.
    pub markers: VecDeque<(usize, Inline)>,
    pub report: &'a mut Report,
    pub place: Place,
}

impl Text<'_> {
    /// The paragraphs of a stretch of text, each with its properties. The margins are those of its section.
    pub fn paragraphs(&mut self, range: Range<usize>, margins: [Twips; 2]) -> Vec<(Pap, Paragraph)> {
        let (stored, mut all) = (self.stored, Vec::new());
        let is_picture = |index: usize| {
            stored.dialect == Dialect::Write
                && stored.paragraphs.get(index).is_some_and(|span| span.1.rhc & PICTURE != 0)
        };
        let (mut start, mut position) = (range.start, range.start);
        while position < range.end {
            let index = span_at(&stored.paragraphs, position);
            let (span_end, pap) = (stored.paragraphs[index].0.min(range.end), &stored.paragraphs[index].1);
            let rest = &stored.text[position..span_end];
            self.place.block += usize::from(self.place.story == Story::Body && start == position && !all.is_empty());
            if is_picture(index) {
                all.extend(self.picture(pap, rest));
                (start, position) = (span_end, span_end);
                continue;
            }
            let feed = memchr::memchr(b'\n', rest).map(|offset| position + offset);
            position = feed.map_or(span_end, |feed| feed + 1);
            // Write leaves some runs that end within a paragraph. One that ends with a page does end its paragraph,
            // and the next one starts the page.
            let (end, next) = match feed {
                Some(feed) => (feed - usize::from(feed > start && stored.text[feed - 1] == b'\r'), position),
                None if position == range.end || is_picture(index + 1) => (position, position),
                None if rest.ends_with(&[PAGE_MARK])
                    && stored.text[start..position].iter().rev().any(|&byte| byte != PAGE_MARK) =>
                {
                    (position - 1, position - 1)
                }
                None => continue,
            };
            // The run that a paragraph starts in lays out its first line.
            let first = (start + usize::from(start < end && stored.text[start] == PAGE_MARK)).min(position - 1);
            let first = &stored.paragraphs[span_at(&stored.paragraphs, first)].1;
            all.push(self.paragraph(stored.dialect.pick(first, pap), start..end, position - 1, margins));
            start = next;
        }
        all
    }

    fn picture(&mut self, pap: &Pap, bytes: &[u8]) -> Option<(Pap, Paragraph)> {
        let (picture, offset) = repaired(picture::decode(bytes), self.report)?;
        let pap = Pap { dxa_left: fitted(offset.0.max(pap.dxa_left.into())), dxa_left1: 0, rhc: 0, ..*pap };
        Some((pap, make!(Paragraph { runs: vec![picture.into()], format: self.formats.paragraph(&pap) })))
    }

    fn paragraph(
        &mut self,
        pap: &Pap,
        range: Range<usize>,
        mark: usize,
        [left, right]: [Twips; 2],
    ) -> (Pap, Paragraph) {
        let (stored, code, mut pap) = (self.stored, self.formats.code(pap), self.formats.resolve(pap));
        if heads::code(pap.rhc, stored.dialect).is_some()
            && stored.dialect.pick(true, pap.flags & paragraph::flag::FROM_MARGINS == 0)
        {
            (pap.dxa_left, pap.dxa_right) =
                (fitted(i32::from(pap.dxa_left) - left.0), fitted(i32::from(pap.dxa_right) - right.0));
        }
        let (mut runs, mut position) = (Vec::new(), range.start);
        while position < range.end {
            self.place_markers(position, &mut runs);
            let (span_end, chp) = stored.characters[span_at(&stored.characters, position)];
            let next = [
                self.markers.front().map(|marker| marker.0),
                self.notes.range(position + 1..).next().map(|note| *note.0),
            ];
            let end = next.into_iter().flatten().fold(span_end.min(range.end), usize::min);
            self.stretch(position..end, code, chp, &mut runs);
            position = end;
        }
        self.place_markers(mark, &mut runs);
        order_bookmarks(&mut runs);
        let mark = self.formats.character(code, stored.characters[span_at(&stored.characters, mark)].1).0;
        (pap, make!(Paragraph { runs, format: self.formats.paragraph(&pap), mark }))
    }

    /// Appends the starts and ends of bookmarks up to a position.
    pub fn place_markers(&mut self, position: usize, runs: &mut Vec<Run>) {
        let count = self.markers.partition_point(|marker| marker.0 <= position);
        runs.extend(self.markers.drain(..count).map(|marker| Run::from(marker.1)));
    }

    /// Appends characters of one format, of which only the first may refer to a note.
    fn stretch(&mut self, mut range: Range<usize>, code: u8, chp: Chp, runs: &mut Vec<Run>) {
        let (stored, (format, font)) = (self.stored, self.formats.character(code, chp));
        let run = |content: Inline| Run { content, format: format.clone() };
        let first = Some(stored.text[range.start]).filter(|_| chp.has(flag::SPECIAL));
        if let Some(blocks) = self.notes.remove(&range.start) {
            let custom_mark = !matches!(first, Some(special::FOOTNOTE | special::ANNOTATION));
            runs.push(run(if first == Some(special::ANNOTATION) {
                self.comments += 1;
                Inline::Comment(Box::new(make!(Comment { id: self.comments - 1, blocks })))
            } else {
                Inline::Note(Box::new(make!(Note { kind: self.note_kind, custom_mark, blocks })))
            }));
            range.start += usize::from(!custom_mark);
        }
        let page = self.pages.0.get(font).copied().unwrap_or(self.pages.1);
        let is_own = |byte: &u8| {
            BREAKS.iter().any(|known| known.0 == *byte)
                || chp.has(flag::SPECIAL) && (1..=special::NEXT_PAGE).contains(byte)
        };
        for piece in stored.text[range.clone()].split_inclusive(is_own) {
            let own = piece.last().copied().filter(is_own);
            let (text, dropped) =
                text::decode(&piece[..piece.len() - usize::from(own.is_some())], stored.dialect, page);
            self.report.add_many(LossKind::Character, "", Some(self.place), dropped);
            if !text.is_ascii() && text.contains(char::REPLACEMENT_CHARACTER) {
                self.report.add(LossKind::Damage, &format!("text that is not of code page {}", page.0), self.place);
            }
            append_text(runs, &text, &format);
            range.start += piece.len();
            runs.extend(own.into_iter().flat_map(|own| self.special(own, range.start - 1)).map(run));
        }
    }

    fn special(&mut self, code: u8, position: usize) -> Vec<Inline> {
        if let Some(known) = BREAKS.iter().find(|known| known.0 == code) {
            return vec![Inline::Break(known.1)];
        }
        let field = FIELDS.iter().find(|known| known.0 == code).map(|known| (known.1, known.2));
        match (code, field.or(self.named.fields.get(&position).map(|own| (own.0.as_str(), own.1.as_str())))) {
            (_, Some((instruction, result))) => text::field(instruction, result).collect(),
            (special::FOOTNOTE, _) if self.place.story == Story::Footnote => vec![Inline::NoteNumber],
            (special::ANNOTATION, _) if self.place.story == Story::Footnote => Vec::new(),
            (special::NEXT_PAGE, _) => {
                let mut sum: Vec<Inline> = text::field("=", "2").collect();
                sum.splice(2..2, text::field("PAGE", "1").chain([Inline::Text(" + 1 ".into())]));
                sum
            }
            _ => {
                self.report.add(LossKind::Damage, "a special character that stands for nothing", self.place);
                Vec::new()
            }
        }
    }
}
