//! How numbers, lengths, switches, colours and strings are spelled. The simple types of ECMA-376.

use std::fmt;

use model::{Color, Twips};

use crate::record::saturated;

/// A whole number. Some programs write fractions, and they are rounded.
pub fn integer(text: &str) -> Option<i64> {
    text.parse().ok().or_else(|| scaled(text, 1.0))
}

/// A number times a factor, rounded.
#[expect(clippy::cast_possible_truncation, reason = "a float-to-integer cast saturates")]
pub fn scaled(text: &str, factor: f64) -> Option<i64> {
    text.trim().parse::<f64>().ok().map(|number| (number * factor).round() as i64)
}

/// A length that either names its unit or counts units of so many twips.
pub fn length(text: &str, twips_per_unit: f64) -> Option<Twips> {
    const UNITS: [(&str, f64); 7] =
        [("pt", 20.0), ("in", 1440.0), ("cm", 566.929), ("mm", 56.6929), ("pc", 240.0), ("pi", 240.0), ("px", 15.0)];
    let named = UNITS.into_iter().find_map(|(unit, factor)| Some((text.strip_suffix(unit)?, factor)));
    let (number, factor) = named.unwrap_or((text, twips_per_unit));
    scaled(number, factor).map(|twips| Twips(saturated(twips)))
}

/// Whether a value says "on".
pub fn is_on(text: &str) -> bool {
    !matches!(text, "0" | "false" | "off" | "none" | "f" | "False")
}

/// A colour in hexadecimal, or `auto`.
pub fn color(text: &str) -> Option<Color> {
    let digits = text.trim_start_matches('#');
    let rgb = u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 6);
    rgb.map(Color::hex).or((text == "auto").then_some(Color::Auto))
}

/// Shows a colour as DOCX has it.
pub struct Hex(pub Color);

impl fmt::Display for Hex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Color::Auto => f.write_str("auto"),
            Color::Rgb(red, green, blue) => write!(f, "{red:02X}{green:02X}{blue:02X}"),
        }
    }
}

/// A string in which `_x000D_` and the like stand for the characters that XML forbids. ECMA-376, `ST_Xstring`.
pub fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for (index, character) in text.char_indices() {
        if matches!(character, ..' ' | '\u{FFFE}' | '\u{FFFF}') || text[index..].starts_with("_x") {
            escaped += &format!("_x{:04X}_", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// The inverse of [`escaped`].
pub fn unescaped(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, after)) = text.split_once("_x") {
        plain += before;
        let digits = after.get(.."000D_".len()).and_then(|code| code.strip_suffix('_'));
        if let Some(character) = digits.and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            plain.push(character);
            text = &after["000D_".len()..];
        } else {
            plain += "_x";
            text = after;
        }
    }
    plain + text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_looks_like_an_escape_is_escaped_itself() {
        let text = "a_b\r_x0041_";
        assert_eq!(escaped(text), "a_b_x000D__x005F_x0041_");
        assert_eq!(unescaped(&escaped(text)), text);
        assert_eq!(unescaped("_xyz"), "_xyz");
    }

    #[test]
    fn a_length_that_names_its_unit_ignores_the_usual_one() {
        assert_eq!(length("24", 10.0), Some(Twips(240)));
        assert_eq!(length("0.5in", 10.0), Some(Twips(720)));
        assert_eq!(length("wide", 10.0), None);
    }
}
