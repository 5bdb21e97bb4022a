//! The text of a dump: headings, and under each its entries, wrapped so that no line is too long to review.
//!
//! ```text
//! Papx
//!   0..5 istd 0 sprmPDxaLeft=2880 … as much as fits in a line
//!       and the rest of that entry
//!     a part of the entry, such as a cell
//! ```

use std::fmt::Display;

/// The most characters of a line.
const WIDTH: usize = 159;
/// How much further than its entry the rest of a wrapped line is indented.
const HANGING: usize = 4;
/// Deeper entries are indented no further, so that there is room for them.
const DEEPEST: usize = 32;

#[derive(Default)]
pub struct Listing {
    text: String,
}

impl Listing {
    pub fn heading(&mut self, heading: impl Display) {
        self.nested(0, heading);
    }

    pub fn entry(&mut self, entry: impl Display) {
        self.nested(1, entry);
    }

    /// Adds an entry at a depth. Each line after its first is a part of it, and is indented once more.
    pub fn nested(&mut self, depth: usize, entry: impl Display) {
        let indent = 2 * depth.min(DEEPEST);
        for (index, line) in entry.to_string().lines().enumerate() {
            self.wrap(if index == 0 { indent } else { indent + 2 }, line.trim_end());
        }
    }

    fn wrap(&mut self, indent: usize, line: &str) {
        let mut rest = line;
        let mut own_indent = indent;
        while !rest.is_empty() {
            let (shown, after) = rest.split_at(break_at(rest, WIDTH - own_indent));
            self.text.extend(std::iter::repeat_n(' ', own_indent));
            self.text.push_str(shown.strip_suffix(' ').unwrap_or(shown));
            self.text.push('\n');
            rest = after;
            own_indent = indent + HANGING;
        }
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// Where a line ends that has room for so many characters: between two tags, or else after a space that is within as
/// few brackets as can be, or else within a word.
fn break_at(text: &str, room: usize) -> usize {
    let Some((limit, _)) = text.char_indices().nth(room) else { return text.len() };
    let fitting = &text[..limit];
    // A better place isn't worth a line that is much too short.
    let earliest = limit / 3;
    if let Some(index) = fitting.rfind("><").filter(|&index| index > earliest) {
        return index + 1;
    }
    let mut depth = 0;
    let mut least_depth = i32::MAX;
    let mut end = limit;
    for (index, byte) in fitting.bytes().enumerate() {
        match byte {
            b'(' => depth += 1,
            b')' => depth -= 1,
            b' ' if index <= earliest => end = index + 1,
            b' ' if depth <= least_depth => {
                least_depth = depth;
                end = index + 1;
            }
            _ => {}
        }
    }
    end
}

/// Bytes in hexadecimal, in groups of 16 between which a line can be wrapped.
pub fn hex(bytes: &[u8]) -> String {
    spaced(bytes.chunks(16).map(|group| group.iter().map(|byte| format!("{byte:02x}")).collect::<String>()))
}

/// Items with spaces between them.
pub fn spaced(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

/// The names of the bits that are set. The names start at the lowest bit, and a bit without one is shown as a number.
pub fn flags(value: impl Into<u32>, names: &[&str]) -> String {
    let value = value.into();
    let set = (0..32).filter(|bit| value >> bit & 1 != 0);
    let name = |bit: usize| match names.get(bit) {
        Some(name) if !name.is_empty() => name.to_string(),
        _ => format!("{:#x}", 1_u32 << bit),
    };
    if value == 0 { "0".into() } else { set.map(name).collect::<Vec<_>>().join("|") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_loses_nothing_and_keeps_words_whole_where_it_can() {
        let long = format!("{}{}", "wörd ".repeat(70), "é".repeat(400));
        let mut listing = Listing::default();
        listing.nested(1000, &long);
        let text = listing.finish();
        assert!(text.lines().all(|line| line.chars().count() <= WIDTH));
        assert_eq!(text.matches("wörd").count(), 70);
        assert_eq!(text.replace([' ', '\n'], ""), long.replace(' ', ""));
    }

    #[test]
    fn a_bit_without_a_name_is_shown_as_a_number() {
        assert_eq!(flags(0b1011_u8, &["first", ""]), "first|0x2|0x8");
    }
}
