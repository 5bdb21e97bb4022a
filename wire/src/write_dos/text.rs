//! The characters that have a meaning of their own.

use model::{Break, Field, Inline};

use super::Dialect;
use crate::code_page::CodePage;

/// The end of a paragraph.
pub const PARAGRAPH_MARK: &[u8] = b"\r\n";
/// The end of a page, or of a section.
pub const PAGE_MARK: u8 = 12;
/// The breaks.
pub const BREAKS: [(u8, Break); 3] = [(11, Break::Line), (PAGE_MARK, Break::Page), (14, Break::Column)];

/// The characters that stand for something else where they are marked as special.
#[allow(missing_docs)]
pub mod special {
    pub const ANNOTATION: u8 = 4;
    pub const FOOTNOTE: u8 = 5;
    pub const SEQUENCE: u8 = 7;
    pub const REFERENCE: u8 = 8;
    pub const NEXT_PAGE: u8 = 9;
}

/// The special characters that are fields: each with its keyword, and the result that is shown until it is printed.
pub const FIELDS: [(u8, &str, &str); 3] = [(1, "PAGE", "1"), (2, "DATE", ""), (3, "TIME", "")];

const EM_DASH: (u8, char) = (15, '—');
const OPTIONAL_HYPHEN: (u8, char) = (31, '\u{AD}');
/// The horizontal line, which is a non-breaking hyphen where it stands alone.
const LINE: (u8, char) = (196, '─');
const NON_BREAKING_HYPHEN: char = '\u{2011}';
/// What the screen of a PC shows for the codes below 32.
const PICTURES: &str = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

/// The parts of a field.
pub fn field(instruction: &str, result: &str) -> impl Iterator<Item = Inline> + use<> {
    let opening =
        [Inline::FieldStart(Field::default()), Inline::Text(format!(" {instruction} ")), Inline::FieldSeparator];
    opening.into_iter().chain((!result.is_empty()).then(|| Inline::Text(result.into()))).chain([Inline::FieldEnd])
}

/// The code of a character that a format has whatever the code page.
pub fn own_code(character: char, dialect: Dialect, page: CodePage) -> Option<u8> {
    match character {
        _ if character == OPTIONAL_HYPHEN.1 => Some(OPTIONAL_HYPHEN.0),
        _ if dialect == Dialect::Write => None,
        _ if character == EM_DASH.1 => Some(EM_DASH.0),
        NON_BREAKING_HYPHEN if page.decode(&[LINE.0]).starts_with(LINE.1) => Some(LINE.0),
        // The codes below these have other meanings, or ring the bell.
        _ => (16..)
            .zip(PICTURES.chars().skip(16))
            .find(|&(code, own)| own == character && code != 26 && code != OPTIONAL_HYPHEN.0 && !page.holds(own))
            .map(|own| own.0),
    }
}

/// Tells the horizontal lines of a text from its non-breaking hyphens, as Word for DOS does: a line has a third one
/// or another piece of a drawing next to it.
pub fn settle_lines(text: &mut String) {
    let is_line = |character: &char| [LINE.1, NON_BREAKING_HYPHEN].contains(character);
    if !text.contains([LINE.1, NON_BREAKING_HYPHEN]) {
        return;
    }
    let all: Vec<char> = std::mem::take(text).chars().collect();
    let mut start = 0;
    for stretch in all.chunk_by(|one, next| is_line(one) == is_line(next)) {
        let neighbours = [start, start + stretch.len() + 1].map(|after: usize| all.get(after.wrapping_sub(1)));
        let is_drawn =
            stretch.len() > 2 || neighbours.into_iter().flatten().any(|next| ('\u{2500}'..='\u{257F}').contains(next));
        text.extend(stretch.iter().map(|next| {
            if !is_line(next) {
                *next
            } else if is_drawn {
                LINE.1
            } else {
                NON_BREAKING_HYPHEN
            }
        }));
        start += stretch.len();
    }
}

/// Decodes text without breaks, and counts the control characters that mean nothing.
pub fn decode(bytes: &[u8], dialect: Dialect, page: CodePage) -> (String, usize) {
    let (mut text, mut dropped) = (String::with_capacity(bytes.len()), 0);
    let is_control = |byte: &u8| *byte < b' ' && *byte != b'\t';
    for stretch in bytes.split_inclusive(is_control) {
        let control = stretch.last().copied().filter(is_control);
        text.push_str(&page.decode(&stretch[..stretch.len() - usize::from(control.is_some())]));
        match (control, dialect) {
            (None | Some(b'\r'), _) => {}
            (Some(code), _) if code == OPTIONAL_HYPHEN.0 => text.push(OPTIONAL_HYPHEN.1),
            (Some(code), Dialect::Dos) if code == EM_DASH.0 => text.push(EM_DASH.1),
            // 26 ends a text file that was taken in.
            (Some(code @ (1..=25 | 27..)), Dialect::Dos) => text.extend(PICTURES.chars().nth(code.into())),
            _ => dropped += 1,
        }
    }
    if own_code(NON_BREAKING_HYPHEN, dialect, page).is_some() {
        settle_lines(&mut text);
    }
    (text, dropped)
}

/// Appends text that fits the code page.
pub fn encode(text: &str, dialect: Dialect, page: CodePage, out: &mut Vec<u8>) {
    let mut start = 0;
    for (index, character) in text.char_indices().filter(|next| !next.1.is_ascii()) {
        if let Some(code) = own_code(character, dialect, page) {
            page.encode(&text[start..index], out);
            out.push(code);
            start = index + character.len_utf8();
        }
    }
    page.encode(&text[start..], out);
}
