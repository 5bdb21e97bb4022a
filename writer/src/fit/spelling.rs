//! Brings text into code pages: one for the document, or one for each font.

use std::collections::BTreeMap;

use model::rewriter::Rewriter;
use model::walk::{Node, NodeMut, walk, walk_mut};
use model::*;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use wire::code_page::CodePage;
use wire::font_pages::{EDITIONS, marked, page_of_set, set_of_page, unmarked};

use super::Fit;
use super::alphabet::{Alphabet, is_blank, nearest};
use super::capabilities::Encoding;
use super::direct::Resolver;
use crate::symbols;

/// The code pages of DOS, in the order in which they are tried. The first two are on every machine.
const DOS_PAGES: [u16; 21] =
    [437, 850, 852, 866, 857, 737, 775, 860, 863, 865, 861, 855, 869, 862, 720, 864, 874, 932, 936, 950, 949];

/// From here on, code pages are those of Windows and the Macintosh.
const FIRST_WINDOWS_PAGE: u16 = 1000;
/// Where the East Asian scripts start.
const EAST_ASIAN: char = '\u{2E80}';

struct Spelling<'a, 'r> {
    fit: &'a mut Fit<'r>,
    alphabet: Alphabet,
    /// The page of the document.
    page: CodePage,
    /// The pages that text may have, best first.
    pages: Vec<CodePage>,
    fonts: Vec<Font>,
    /// The page of each font that has been met.
    font_pages: FxHashMap<Name, CodePage>,
    with_font: Rewriter<CharFormat, Name>,
}

/// Returns the page of the document.
pub fn fit(document: &mut Document, fit: &mut Fit<'_>) -> CodePage {
    let mut alphabet = Alphabet::new(fit.can.format);
    let page = fit
        .code_page
        .or(fit.older.map(|older| older.page))
        .unwrap_or_else(|| best_page(document, &mut alphabet, fit.can.encoding));
    let others = EDITIONS
        .iter()
        .map(|edition| edition.page)
        .filter(|_| fit.code_page.is_none() && fit.can.encoding != Encoding::OnePage);
    let (pages, fonts) = ([page].into_iter().chain(others).collect(), std::mem::take(&mut document.fonts));
    let mut resolver = Resolver::new(&document.styles);
    // Only Word for Windows stores the character sets of its fonts.
    let with_sets = fonts.iter().filter(|_| fit.older.is_some());
    let font_pages = with_sets.filter_map(|font| Some((font.name.clone(), page_of_set(font.character_set)?))).collect();
    let mut spelling = Spelling { fit, alphabet, page, pages, fonts, font_pages, with_font: Rewriter::default() };
    // For each story and each of its open fields, whether the instruction is going on.
    let mut stories: Vec<Vec<bool>> = Vec::new();
    walk_mut(document, &mut |node, place| match (node, stories.last_mut()) {
        (NodeMut::StoryStart, _) => stories.push(Vec::new()),
        (NodeMut::StoryEnd, _) => _ = stories.pop(),
        (NodeMut::Paragraph(Paragraph { runs, format, .. }), Some(fields)) => {
            spelling.fit.place = Some(place);
            for run in std::mem::replace(runs, Vec::with_capacity(runs.len())) {
                match run.content {
                    Inline::FieldStart(_) => fields.push(true),
                    Inline::FieldSeparator => fields.last_mut().into_iter().for_each(|field| *field = false),
                    Inline::FieldEnd => _ = fields.pop(),
                    _ => {}
                }
                let whole = resolver.character(format, &run.format);
                spelling.run(run, &whole, fields.contains(&true), runs);
            }
        }
        _ => {}
    });
    document.fonts = spelling.fonts;
    page
}

/// The page that lacks the fewest letters of the text.
pub fn best_page(document: &Document, alphabet: &mut Alphabet, encoding: Encoding) -> CodePage {
    let mut counts = BTreeMap::<char, usize>::new();
    walk(document, &mut |node, _| {
        let Node::Paragraph(paragraph) = node else { return };
        let texts = paragraph.runs.iter().filter_map(Run::text).filter(|text| !text.is_ascii());
        texts
            .flat_map(str::chars)
            .filter(|next| !next.is_ascii())
            .for_each(|next| *counts.entry(next).or_default() += 1);
    });
    let is_east_asian = counts.range(EAST_ASIAN..'\u{E000}').next().is_some();
    // Other scripts can have fonts of their own.
    counts.retain(|&character, _| character >= EAST_ASIAN || !is_east_asian || encoding == Encoding::OnePage);
    let (usual, all): (usize, Vec<CodePage>) = match encoding {
        Encoding::OnePage => {
            let stated = document.settings.code_page.and_then(CodePage::new).filter(|page| page.0 < FIRST_WINDOWS_PAGE);
            (2 + stated.iter().count(), stated.into_iter().chain(DOS_PAGES.map(CodePage)).collect())
        }
        _ => (1, EDITIONS.iter().map(|edition| edition.page).collect()),
    };
    // Only letters are worth a page that the recipient may not have.
    let missing = |&(index, page): &(usize, CodePage)| {
        let lacking = counts.iter().filter(|count| !alphabet.shows(page, *count.0));
        let [letters, others] = lacking.fold([0, 0], |mut sums, (character, count)| {
            sums[usize::from(!character.is_alphabetic())] += count;
            sums
        });
        (letters, if index < usual { others } else { usize::MAX })
    };
    let all =
        all.into_iter().enumerate().filter(|&(index, page)| index == 0 || is_east_asian || !page.is_double_byte());
    all.min_by_key(missing).map_or(CodePage::WESTERN, |best| best.1)
}

impl Spelling<'_, '_> {
    fn page_of(&mut self, font: &Name) -> CodePage {
        *self.font_pages.entry(font.clone()).or_insert_with(|| unmarked(font).1.unwrap_or(CodePage::WESTERN))
    }

    /// The font that is most like another and has a page.
    fn font_for(&mut self, font: &Name, page: CodePage) -> Name {
        if self.fit.can.encoding == Encoding::OnePage || self.page_of(font) == page {
            return font.clone();
        }
        let mut name = Name::from(marked(font, page, self.fit.can.font_name));
        // A name may be too long for its mark in bytes, or be that of a font with another character set.
        if self.font_pages.get(&name).is_some_and(|&own| own != page)
            || self.fit.older.is_some() && self.fit.name(&name, self.fit.can.font_name) != *name
        {
            name = marked("Times New Roman", page, self.fit.can.font_name).into();
        }
        if !self.font_pages.contains_key(&name) && self.fonts.iter().all(|known| known.name != name) {
            let like =
                self.fonts.iter().find(|known| known.name == *font).cloned().unwrap_or_else(|| Font::new(font.clone()));
            self.fonts.push(make!(Font {
                name: name.clone(),
                family: like.family,
                pitch: like.pitch,
                character_set: set_of_page(page)
            }));
        }
        self.page_of(&name);
        name
    }

    fn run(&mut self, run: Run, whole: &CharFormat, is_instruction: bool, out: &mut Vec<Run>) {
        let own = whole.font.clone().unwrap_or_else(|| "Times New Roman".into());
        let (mut font, text) = match run.content {
            Inline::Text(ref text) if !text.is_ascii() || self.page_of(&own) == CodePage::SYMBOL => {
                (own.clone(), text.clone())
            }
            Inline::Symbol(symbol) => (
                symbol.font,
                char::from_u32(symbol.code.into()).filter(|code| !code.is_control()).into_iter().collect(),
            ),
            _ => return append_run(out, run),
        };
        if is_instruction && self.page_of(&font) == CodePage::SYMBOL {
            font = "Times New Roman".into();
        }
        let mut pieces: Vec<(Name, String)> = Vec::new();
        if self.page_of(&font) == CodePage::SYMBOL {
            self.symbols(&text, &font, &mut pieces);
        } else {
            self.text(&text, &font, whole.font_east_asian.as_ref(), &mut pieces);
        }
        for (font, text) in pieces {
            let mut format = run.format.clone();
            if font != own {
                self.with_font.rewrite(&mut format, font.clone(), |format| format.set_font(font));
            }
            append_text(out, &text, &format);
        }
    }

    fn symbols(&mut self, text: &str, font: &Name, pieces: &mut Vec<(Name, String)>) {
        for character in text.chars() {
            let code = symbols::private_code(character).or(u8::try_from(character).ok());
            match code {
                Some(code) if self.fit.can.encoding != Encoding::OnePage || code <= b' ' => {
                    push(pieces, font, &CodePage::SYMBOL.decode(&[code]))
                }
                Some(code) => self.text(&symbols::character(font, code).to_string(), font, None, pieces),
                None => {
                    let font = self.font_for(font, CodePage::WESTERN);
                    self.text(&character.to_string(), &font, None, pieces);
                }
            }
        }
    }

    fn text(&mut self, text: &str, font: &Name, east_asian: Option<&Name>, pieces: &mut Vec<(Name, String)>) {
        // A font that isn't known as one of symbols has their codes as Western characters.
        let western = |next: char| {
            symbols::private_code(next)
                .and_then(|code| CodePage::WESTERN.decode(&[code]).chars().next())
                .unwrap_or(next)
        };
        let mut text: String = text.chars().map(western).collect();
        let first = if self.pages.len() > 1 { self.page_of(font) } else { self.page };
        if !text.chars().all(|next| self.alphabet.holds(first, next)) {
            text = text.nfc().collect();
        }
        // One font for all of the text is better than a change at each accent.
        let mut candidates =
            [first].into_iter().chain(self.pages.clone().into_iter().filter(|page| !page.is_double_byte()));
        let whole = candidates.find(|&page| text.chars().all(|next| is_blank(next) || self.alphabet.shows(page, next)));
        let usual = whole.unwrap_or(first);
        let mut current = (usual, self.font_for(font, usual));
        for character in text.chars() {
            if !self.alphabet.shows(current.0, character) && !is_blank(character)
                || current.0.is_double_byte() && character.is_alphabetic() && character < EAST_ASIAN
            {
                match self.other_font(character, usual) {
                    Some(Ok(page)) => {
                        let like = east_asian.filter(|&name| page.is_double_byte() && unmarked(name).1 == Some(page));
                        current = (page, self.font_for(like.unwrap_or(font), page));
                    }
                    Some(Err((name, code))) => {
                        push(pieces, &name.into(), &CodePage::SYMBOL.decode(&[code]));
                        continue;
                    }
                    None => {}
                }
            }
            if self.alphabet.holds(current.0, character) {
                push(pieces, &current.1, character.encode_utf8(&mut [0; 4]));
            } else {
                let is_lost = !self.alphabet.shows(current.0, character);
                self.fit.report.add_many(LossKind::Spelling, "", self.fit.place, is_lost.into());
                push(pieces, &current.1, &nearest(character, |next| self.alphabet.holds(current.0, next)));
            }
        }
    }

    /// The page that has a character, or else a symbol font with its code there.
    fn other_font(&mut self, character: char, usual: CodePage) -> Option<Result<CodePage, (&'static str, u8)>> {
        let has_choice = self.pages.len() > 1;
        // Few recipients have East Asian fonts, so they are for East Asian text alone.
        let may_be_wide = character >= EAST_ASIAN || self.page.is_double_byte() && !character.is_alphabetic();
        let others = self.pages.iter().copied().filter(|page| may_be_wide || !has_choice || !page.is_double_byte());
        let page = [usual].into_iter().chain(others).find(|&page| self.alphabet.shows(page, character));
        page.map(Ok).or_else(|| symbols::find(character).filter(|_| has_choice).map(Err))
    }
}

fn push(pieces: &mut Vec<(Name, String)>, font: &Name, text: &str) {
    match pieces.last_mut() {
        Some(last) if last.0 == *font => last.1.push_str(text),
        _ => pieces.push((font.clone(), text.into())),
    }
}
