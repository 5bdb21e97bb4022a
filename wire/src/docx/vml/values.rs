//! How VML spells colours, fractions, lengths and styles.

use model::{Color, Twips};

use crate::art::mapping::pen::FIXED;
use crate::color::colorref;
use crate::docx::values::{self, scaled};

#[rustfmt::skip]
const COLORS: [(&str, u32); 21] = [
    ("black", 0), ("silver", 0xC0C0C0), ("gray", 0x808080), ("white", 0xFFFFFF), ("maroon", 0x800000), ("red", 0xFF0000),
    ("purple", 0x800080), ("fuchsia", 0xFF00FF), ("green", 0x008000), ("lime", 0x00FF00), ("olive", 0x808000),
    ("yellow", 0xFFFF00), ("navy", 0x000080), ("blue", 0x0000FF), ("teal", 0x008080), ("aqua", 0x00FFFF),
    ("cyan", 0x00FFFF), ("magenta", 0xFF00FF), ("orange", 0xFFA500), ("window", 0xFFFFFF), ("windowText", 0),
];

/// The bytes of an OfficeArt colour that is derived from another of the same shape: which one, how, and the flag for that.
const FILL_COLOR: u8 = 0xF0;
const LINE_COLOR: u8 = 0xF2;
const DARKEN: u8 = 1;
const LIGHTEN: u8 = 2;
const SYSTEM_INDEX: u8 = 0x10;

/// The colour of one of the basic names.
pub fn named_color(name: &str) -> Option<Color> {
    COLORS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, rgb)| Color::hex(rgb))
}

/// The OfficeArt colour of `red`, `#f00`, `#ff0000 [3204]` or `fill darken(118)`.
pub fn color(text: &str) -> Option<u32> {
    let (first, rest) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
    match first {
        "fill" => return Some(derived_color(FILL_COLOR, rest)),
        "line" => return Some(derived_color(LINE_COLOR, rest)),
        _ => {}
    }
    let color = match first.strip_prefix('#') {
        Some(digits) if digits.len() == 3 => {
            let doubled: String = digits.chars().flat_map(|digit| [digit; 2]).collect();
            values::color(&doubled)
        }
        _ => named_color(first).or_else(|| values::color(first)),
    };
    color.map(colorref)
}

fn derived_color(base: u8, change: &str) -> u32 {
    let (function, amount) = change.trim_end_matches(')').split_once('(').unwrap_or_default();
    let function = match function {
        "darken" => DARKEN,
        "lighten" => LIGHTEN,
        _ => 0,
    };
    u32::from_le_bytes([base, function, amount.parse().unwrap_or(0), SYSTEM_INDEX])
}

/// A number with 16 binary places. `.5`, `50%` and `32768f` are the same.
pub fn fixed(text: &str) -> Option<i64> {
    let by_suffix = [("fd", 1.0), ("f", 1.0), ("%", FIXED / 100.0), ("", FIXED)];
    by_suffix.into_iter().find_map(|(suffix, factor)| scaled(text.trim().strip_suffix(suffix)?, factor))
}

/// The value of a rule in a style. Of two with one name, the later one counts.
pub fn rule<'a>(style: &'a str, name: &str) -> Option<&'a str> {
    let mut rules = style.split(';').filter_map(|rule| rule.split_once(':'));
    rules.rfind(|(known, _)| known.trim() == name).map(|(_, value)| value.trim())
}

/// The numbers in a list. One that is missing is 0.
pub fn numbers(text: &str) -> Vec<i64> {
    text.split([',', ' ']).map(|number| values::integer(number).unwrap_or(0)).collect()
}

/// A length as VML has it.
pub fn points(length: Twips) -> String {
    format!("{}pt", length.points())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_has_several_spellings() {
        assert_eq!(["red", "#f00", "#ff0000 [3204]"].map(color), [Some(0x0000FF); 3]);
        assert_eq!(color("fill darken(118)"), Some(0x1076_01F0));
    }

    #[test]
    fn a_fraction_has_several_spellings() {
        assert_eq!([".5", "50%", "32768f"].map(fixed), [Some(0x8000); 3]);
    }
}
