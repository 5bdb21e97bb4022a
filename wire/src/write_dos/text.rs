//! The characters that have a meaning of their own.

use super::Dialect;
use crate::code_page::CodePage;

/// The end of a paragraph.
pub const PARAGRAPH_MARK: &[u8] = b"\r\n";
/// The end of a page, or of a section.
pub const PAGE_MARK: u8 = 12;
/// The end of a line.
pub const LINE_MARK: u8 = 11;
/// The end of a column.
pub const COLUMN_MARK: u8 = 14;

/// The characters that stand for something else where they are marked as special.
#[allow(missing_docs)]
pub mod special {
    pub const PAGE_NUMBER: u8 = 1;
    pub const DATE: u8 = 2;
    pub const TIME: u8 = 3;
    pub const ANNOTATION: u8 = 4;
    pub const FOOTNOTE: u8 = 5;
    pub const SEQUENCE: u8 = 7;
    pub const REFERENCE: u8 = 8;
    pub const NEXT_PAGE: u8 = 9;
}

const EM_DASH_CODE: u8 = 15;
const EM_DASH: char = '—';
const OPTIONAL_HYPHEN_CODE: u8 = 31;
const OPTIONAL_HYPHEN: char = '\u{AD}';
/// The horizontal line, which is a non-breaking hyphen where it stands alone.
const LINE_CODE: u8 = 196;
const LINE: char = '─';
const NON_BREAKING_HYPHEN: char = '\u{2011}';
const BOX_DRAWING: std::ops::RangeInclusive<char> = '\u{2500}'..='\u{257F}';
/// It ends a text file that was taken in.
const END_OF_FILE: u8 = 26;
/// What the screen of a PC shows for the codes below 32.
const PC_SYMBOLS: &str = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
/// The symbols below this code have other meanings, or ring the bell.
const FIRST_FREE_SYMBOL: u8 = 16;

/// The code of a character that a format has whatever the code page.
pub fn own_code(character: char, dialect: Dialect, page: CodePage) -> Option<u8> {
    match character {
        OPTIONAL_HYPHEN => Some(OPTIONAL_HYPHEN_CODE),
        _ if !dialect.facts().has_pc_characters => None,
        EM_DASH => Some(EM_DASH_CODE),
        NON_BREAKING_HYPHEN if page.decode(&[LINE_CODE]).starts_with(LINE) => Some(LINE_CODE),
        _ => {
            let (code, _) = (0..).zip(PC_SYMBOLS.chars()).find(|&(_, symbol)| symbol == character)?;
            let is_free = code >= FIRST_FREE_SYMBOL && code != END_OF_FILE && code != OPTIONAL_HYPHEN_CODE;
            (is_free && !page.holds(character)).then_some(code)
        }
    }
}

/// Tells the horizontal lines of a text from its non-breaking hyphens, as Word for DOS does: a line has a third one
/// or another piece of a drawing next to it.
pub fn tell_lines_from_hyphens(text: &mut String) {
    let is_line = |character: &char| [LINE, NON_BREAKING_HYPHEN].contains(character);
    if !text.contains([LINE, NON_BREAKING_HYPHEN]) {
        return;
    }
    let all: Vec<char> = std::mem::take(text).chars().collect();
    let mut start = 0;
    for stretch in all.chunk_by(|one, next| is_line(one) == is_line(next)) {
        let end = start + stretch.len();
        if is_line(&stretch[0]) {
            let neighbours = [all[..start].last(), all.get(end)];
            let is_drawn = stretch.len() > 2 || neighbours.into_iter().flatten().any(|next| BOX_DRAWING.contains(next));
            text.extend(std::iter::repeat_n(if is_drawn { LINE } else { NON_BREAKING_HYPHEN }, stretch.len()));
        } else {
            text.extend(stretch);
        }
        start = end;
    }
}

/// Decodes text without breaks, and counts the control characters that mean nothing.
pub fn decode(bytes: &[u8], dialect: Dialect, page: CodePage) -> (String, usize) {
    let mut text = String::with_capacity(bytes.len());
    let mut dropped = 0;
    let is_control = |byte: &u8| *byte < b' ' && *byte != b'\t';
    for stretch in bytes.split_inclusive(is_control) {
        let control = stretch.last().copied().filter(is_control);
        text.push_str(&page.decode(&stretch[..stretch.len() - usize::from(control.is_some())]));
        match control {
            None | Some(b'\r') => {}
            Some(OPTIONAL_HYPHEN_CODE) => text.push(OPTIONAL_HYPHEN),
            Some(0 | END_OF_FILE) => dropped += 1,
            Some(_) if !dialect.facts().has_pc_characters => dropped += 1,
            Some(EM_DASH_CODE) => text.push(EM_DASH),
            Some(code) => text.extend(PC_SYMBOLS.chars().nth(code.into())),
        }
    }
    if own_code(NON_BREAKING_HYPHEN, dialect, page).is_some() {
        tell_lines_from_hyphens(&mut text);
    }
    (text, dropped)
}

/// Appends text that fits the code page.
pub fn encode(text: &str, dialect: Dialect, page: CodePage, out: &mut Vec<u8>) {
    let mut start = 0;
    for (index, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
        if let Some(code) = own_code(character, dialect, page) {
            page.encode(&text[start..index], out);
            out.push(code);
            start = index + character.len_utf8();
        }
    }
    page.encode(&text[start..], out);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_a_hyphen_unless_it_is_long_or_touches_a_drawing() {
        let (text, _) = decode(b"a\xC4b \xC4\xC4\xC4 \xDA\xC4", Dialect::Dos, CodePage::DOS);
        assert_eq!(text, "a\u{2011}b ─── ┌─");
    }

    #[test]
    fn a_control_code_is_a_symbol_in_word_for_dos_and_nothing_in_write() {
        assert_eq!(decode(b"\x10\x1A", Dialect::Dos, CodePage::DOS), ("►".into(), 1));
        assert_eq!(decode(b"\x10\x1A", Dialect::Write, CodePage::WESTERN), (String::new(), 2));
    }
}
