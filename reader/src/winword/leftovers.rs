//! Finds the deleted text in the parts of the main stream that nothing refers to.
//!
//! Nothing records where such text starts or how it is encoded, so it is told from its bytes and from the live text
//! next to it. A stretch that touches live text counts however short it is; any other needs a few letters.

use std::ops::Range;

use wire::record::{Wire, saturated};
use wire::winword::fkp::{CHPX, PAGE};
use wire::winword::piece::expand;

use wire::code_page::CodePage;
use wire::winword::stored::Stored;

use super::load::Usage;
use crate::Input;

const FEWEST_LETTERS: usize = 4;
/// No version has text before this offset.
const FIRST_TEXT: usize = 0x180;
/// From here on, nearly any two bytes are some East Asian character.
const FIRST_IDEOGRAPH: u16 = 0x2E80;

fn is_control_of_text(unit: u16) -> bool {
    matches!(unit, 0x01 | 0x02 | 0x05 | 0x07..=0x09 | 0x0B..=0x0E | 0x13..=0x15 | 0x1E | 0x1F)
}

/// Whether a page has the index of a page of formatting.
fn is_formatting(page: &[u8], stream_size: usize) -> bool {
    let count = usize::from(page[PAGE - 1]);
    let bounds: Vec<usize> = u32::all(page).take(count + 1).map(saturated).collect();
    (1..=CHPX.most).contains(&count)
        && bounds.is_sorted_by(|one, next| one < next)
        && bounds[0] >= FIRST_TEXT
        && bounds[count] <= stream_size
}

/// The stretches of deleted text, with line feeds for their marks.
pub fn deleted_text(usage: &Usage, stored: &Stored, input: &Input<'_>) -> Vec<String> {
    let main = &usage.main;
    let live_text = &stored.text;
    let page = stored.fib.older.map(|_| super::upgrade::page(stored, input));
    let pages = main.chunks_exact(PAGE).enumerate().filter(|(_, page)| is_formatting(page, main.len()));
    let mut used = usage.used_in_main.clone();
    used.extend(pages.map(|(number, _)| number * PAGE..(number + 1) * PAGE));
    used.push(usage.text_end..usize::MAX);
    let has_ideographs = live_text.iter().any(|unit| (FIRST_IDEOGRAPH..0xE000).contains(unit));
    let edges: rustc_hash::FxHashMap<usize, usize> = usage
        .pieces
        .iter()
        .flat_map(|piece| [(piece.bytes.start, piece.width), (piece.bytes.end, piece.width)])
        .collect();
    let mut found = Vec::new();
    for gap in wire::record::gaps(used, main.len()) {
        let mut start = gap.start;
        while start < gap.end {
            let is_wide_here = edges.get(&start).or(edges.get(&gap.end)) == Some(&2);
            let (units, end) = match page {
                Some(page) => stretch_in(page, main, start..gap.end),
                None => stretch(main, start..gap.end, has_ideographs, is_wide_here),
            };
            let text = readable(&units);
            let touches = edges.contains_key(&start) || edges.contains_key(&end);
            let letters = text.chars().filter(|character| character.is_alphanumeric()).count();
            let is_wordy = letters >= FEWEST_LETTERS
                && 2 * letters >= text.chars().filter(|character| !character.is_whitespace()).count();
            let is_text = is_wordy || touches && !text.trim().is_empty();
            if is_text {
                found.push(text);
            }
            start = if is_text || units.len() > FEWEST_LETTERS { end } else { start + 1 };
        }
    }
    found
}

/// The longest text in a code page at the start of a range, and where it ends.
fn stretch_in(page: CodePage, main: &[u8], range: Range<usize>) -> (Vec<u16>, usize) {
    let is_text = |byte: &&u8| matches!(byte, b'\n' | 0x20..=0xFE) || is_control_of_text((**byte).into());
    let end = range.start + main[range.clone()].iter().take_while(is_text).count();
    (page.decode(&main[range.start..end]).encode_utf16().collect(), end)
}

/// The longest text at the start of a range, in either width, and where it ends.
fn stretch(main: &[u8], range: Range<usize>, has_ideographs: bool, is_wide_here: bool) -> (Vec<u16>, usize) {
    let bytes = &main[range.clone()];
    let is_text =
        |unit: &u16| is_control_of_text(*unit) || matches!(unit, 0x20..0x7F | 0xA0..FIRST_IDEOGRAPH | 0xF020..0xF100);
    let narrow = bytes.iter().map(|&byte| expand(byte)).take_while(is_text);
    let is_wide_text =
        |unit: &u16| is_text(unit) || has_ideographs && matches!(unit, FIRST_IDEOGRAPH..0xE000 | 0xFF01..0xFFF0);
    let wide =
        u16::all(bytes).take_while(is_wide_text).take(if range.start.is_multiple_of(2) { usize::MAX } else { 0 });
    let narrow: Vec<u16> = narrow.collect();
    let wide: Vec<u16> = wide.collect();
    let is_plain = 10 * narrow.iter().filter(|unit| matches!(unit, 0x20 | 0x61..=0x7A)).count() >= 7 * narrow.len()
        && narrow.len() >= 8;
    if !wide.is_empty()
        && !is_plain
        && (2 * wide.len() > narrow.len() || is_wide_here && 2 * wide.len() == narrow.len())
    {
        let end = range.start + 2 * wide.len();
        return (wide, end);
    }
    let end = range.start + narrow.len();
    (narrow, end)
}

fn readable(units: &[u16]) -> String {
    let characters = char::decode_utf16(units.iter().copied()).flatten().filter_map(|character| match character {
        '\r' | '\u{B}' | '\u{C}' | '\u{E}' => Some('\n'),
        '\u{7}' | '\t' => Some('\t'),
        '\u{1E}' => Some('-'),
        ..' ' => None,
        _ => Some(character),
    });
    characters.collect()
}
