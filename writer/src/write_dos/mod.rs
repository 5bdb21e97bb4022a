//! Writes Windows Write and Word for DOS.

mod save;

use model::sparse::Sparse;
use model::*;
use rustc_hash::FxHashMap;
use wire::code_page::CodePage;
use wire::font_pages::unmarked;
use wire::record::fitted;
use wire::write_dos::bookmarks::Bookmark;
use wire::write_dos::character::{self, Chp};
use wire::write_dos::fonts::{self, Ffn};
use wire::write_dos::paragraph::{self, PICTURE, Pap};
use wire::write_dos::section::Sep;
use wire::write_dos::summary::Summary;
use wire::write_dos::text::{self, BREAKS, FIELDS, PAGE_MARK, PARAGRAPH_MARK, special};
use wire::write_dos::*;

/// What a program other than Word 5 writes as its version, so that Word trusts no stored layout.
const OTHER_PROGRAM: u8 = 3;
const FOOTNOTE_REFERENCE: u8 = 13;
const FOOTNOTE_TEXT: u8 = 39;

struct Raising<'a> {
    stored: Stored,
    usual: &'a CharFormat,
    /// The index and the code page of each font.
    fonts: FxHashMap<Name, (usize, CodePage)>,
    page: CodePage,
    known: FxHashMap<Shared<CharFormat>, (Chp, CodePage)>,
    /// The position of each reference to a note, with its text.
    notes: Vec<(usize, Vec<Block>)>,
    /// The index of each bookmark that has started.
    open: FxHashMap<Name, usize>,
}

pub fn encode(document: &Document, dialect: Dialect) -> Result<Vec<u8>> {
    let settings = &document.settings;
    let page = settings.code_page.map_or(CodePage::WESTERN, CodePage);
    let mut stored = Stored::new(dialect, Fib { ident: IDENT, tool: TOOL, ..Fib::default() });
    let all = dialect.pick(document.fonts.clone(), fonts::general());
    if dialect == Dialect::Write {
        stored.fonts = all.iter().map(Ffn::raise).collect();
    } else {
        let dop = dop::WIDOW_CONTROL | (u16::from(settings.track_changes) * dop::MARK_REVISIONS);
        stored.fib = Fib {
            dop,
            dxa_tab: fitted(settings.default_tab.0),
            version: OTHER_PROGRAM,
            code_page: page.0,
            ..stored.fib
        };
        stored.summary =
            (document.properties != Properties::default()).then(|| Summary::raise(document.properties.clone(), page));
    }
    let fonts = all
        .into_iter()
        .enumerate()
        .map(|(index, font)| (font.name.clone(), (index, unmarked(&font.name).1.unwrap_or(page))))
        .collect();
    let (known, notes, open) = Default::default();
    let mut raising = Raising { stored, usual: &document.styles.default_character, fonts, page, known, notes, open };
    for (section, heads) in document.sections.iter().zip(heads::raise(document)) {
        raising.section(section, &heads, settings);
    }
    for (reference, blocks) in std::mem::take(&mut raising.notes) {
        raising.stored.notes.push(Fnd { cp_ref: fitted(reference), cp_ftn: fitted(raising.stored.text.len()) });
        raising.blocks(blocks, Twips::ZERO, |pap| (pap.style, pap.stc_norm_chp) = (2 * FOOTNOTE_TEXT, FOOTNOTE_TEXT));
    }
    save::save(&raising.stored)
}

impl Raising<'_> {
    fn section(&mut self, section: &Section, heads: &heads::Heads<&[Block]>, settings: &Settings) {
        let (dialect, format) = (self.stored.dialect, &section.format);
        for &(code, blocks) in heads {
            self.blocks(blocks.into(), Twips::ZERO, |pap| {
                pap.rhc |= code;
                if dialect == Dialect::Dos && pap.dxa_left + pap.dxa_left1.min(0) >= 0 && pap.dxa_right >= 0 {
                    pap.flags |= paragraph::flag::FROM_MARGINS;
                } else {
                    pap.dxa_left = fitted(i32::from(pap.dxa_left) + format.margin_left.0);
                    pap.dxa_right = fitted(i32::from(pap.dxa_right) + format.margin_right.0);
                }
            });
        }
        self.blocks(section.blocks.clone(), format.text_width(), |_| {});
        if dialect == Dialect::Dos {
            self.put(&[PAGE_MARK], Chp::USUAL);
            self.stored.paragraphs.push((self.stored.text.len(), Pap::usual()));
        }
        self.stored.sections.push((self.stored.text.len(), Some(Sep::raise(format, settings, dialect))));
    }

    fn blocks(&mut self, blocks: Vec<Block>, width: Twips, change: impl Fn(&mut Pap)) {
        let mut last: Option<(Shared<ParagraphFormat>, Pap)> = None;
        for (Paragraph { runs, format, mark, .. }, is_beside) in beside::raise(blocks, width) {
            let mut pap = last
                .filter(|last| last.0 == format)
                .map_or_else(|| Pap::raise(&format, self.stored.dialect), |last| last.1);
            last = Some((format, pap));
            pap.flags |= u8::from(is_beside) * paragraph::flag::SIDE_BY_SIDE;
            change(&mut pap);
            if let [Run { content: Inline::Picture(picture), .. }] = &runs[..] {
                // No two objects start at one position.
                let bytes = picture::encode(picture, Twips(pap.dxa_left.into()), fitted(self.stored.text.len() + 1));
                self.put(&bytes.unwrap_or_default(), Chp::USUAL);
                pap.rhc |= PICTURE;
                self.stored.fib.ident = if picture.object.is_some() { IDENT_OBJECTS } else { self.stored.fib.ident };
            } else {
                self.runs(runs);
                let chp = self.character(&mark).0;
                self.put(PARAGRAPH_MARK, chp);
            }
            let is_usual = Pap { style: pap.style | 1, ..pap } == Pap::usual();
            self.stored.paragraphs.push((self.stored.text.len(), if is_usual { Pap::usual() } else { pap }));
        }
    }

    fn character(&mut self, format: &Shared<CharFormat>) -> (Chp, CodePage) {
        *self.known.entry(format.clone()).or_insert_with(|| {
            let whole = self.usual.overlaid(format);
            let (font, page) =
                whole.font.as_ref().and_then(|name| self.fonts.get(name)).copied().unwrap_or((0, self.page));
            (Chp::raise(&whole, self.stored.dialect, font), page)
        })
    }

    /// Appends bytes, and gives these properties to all that has none yet.
    fn put(&mut self, bytes: &[u8], chp: Chp) {
        self.stored.text.extend_from_slice(bytes);
        self.stored.characters.pop_if(|last| last.1 == chp);
        self.stored.characters.push((self.stored.text.len(), chp));
    }

    fn runs(&mut self, runs: Vec<Run>) {
        let mut runs = runs.into_iter();
        while let Some(Run { content, format }) = runs.next() {
            let ((chp, page), position) = (self.character(&format), self.stored.text.len());
            let special = Chp { style: 0, flags: chp.flags | character::flag::SPECIAL, ..chp };
            let number = Chp { style: 2 * FOOTNOTE_REFERENCE, ..special };
            match content {
                Inline::Text(text) => {
                    text::encode(&text, self.stored.dialect, page, &mut self.stored.text);
                    self.put(&[], chp);
                }
                Inline::Break(kind) => {
                    BREAKS.iter().filter(|known| known.1 == kind).for_each(|known| self.put(&[known.0], chp))
                }
                Inline::FieldStart(_) => {
                    let parts: Vec<Run> = runs.by_ref().take_while(|run| run.content != Inline::FieldEnd).collect();
                    let keyword = parts.first().and_then(Run::text).map(str::trim);
                    FIELDS
                        .iter()
                        .filter(|known| Some(known.1) == keyword)
                        .for_each(|known| self.put(&[known.0], special));
                }
                Inline::Note(note) => {
                    (!note.custom_mark).then(|| self.put(&[special::FOOTNOTE], number));
                    self.notes.push((position, note.blocks));
                }
                Inline::NoteNumber => self.put(&[special::FOOTNOTE], number),
                Inline::BookmarkStart(name) => {
                    self.open.insert(name.clone(), self.stored.marks.bookmarks.len());
                    self.stored.marks.bookmarks.push(Bookmark {
                        name: self.page.bytes(&name),
                        start: position,
                        end: position,
                    });
                }
                Inline::BookmarkEnd(name) => self
                    .open
                    .remove(&name)
                    .into_iter()
                    .for_each(|index| self.stored.marks.bookmarks[index].end = position),
                _ => {}
            }
        }
    }
}
