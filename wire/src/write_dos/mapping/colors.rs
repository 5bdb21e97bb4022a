//! The eight colours of Word for DOS, and its shading, which is a percentage of one of them.

use model::{Color, Pattern, Shading};

use super::code_of;
use crate::record::saturated;

/// The colours of text, borders and shading, by their codes.
pub const COLORS: [Color; 8] = [
    Color::Auto,
    Color::hex(0xFF0000),
    Color::hex(0x00FF00),
    Color::hex(0x0000FF),
    Color::hex(0x7F00FF),
    Color::hex(0xFF00FF),
    Color::hex(0xFFFF00),
    Color::WHITE,
];
const YELLOW: u8 = 6;
/// A colour whose channels differ by less than this counts as grey.
const LEAST_VIVID: i32 = 80;
/// The thousandths that a hatched pattern is taken to cover.
const HATCHED_SHARE: i32 = 250;

/// Red, green and blue, where the automatic colour is black.
fn channels(color: Color) -> [i32; 3] {
    match color {
        Color::Rgb(red, green, blue) => [red, green, blue].map(i32::from),
        Color::Auto => [0; 3],
    }
}

/// The square of the distance between two colours.
pub fn distance(one: Color, other: Color) -> i32 {
    channels(one).into_iter().zip(channels(other)).map(|(one, other)| (one - other).pow(2)).sum()
}

/// The code of a colour, or else of the nearest that is as easy to read on white. Greys become black.
pub fn color_code(color: Color) -> u8 {
    if let Some(code) = code_of(&COLORS, color) {
        return code;
    }
    let [red, green, blue] = channels(color);
    if red.max(green).max(blue) - red.min(green).min(blue) < LEAST_VIVID {
        return 0;
    }
    (1..YELLOW).min_by_key(|&code| distance(COLORS[usize::from(code)], color)).unwrap_or(0)
}

/// So many percent of a colour on white.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tint {
    pub color_code: u8,
    pub percent: u8,
}

impl Tint {
    pub fn nearest(fill: Color) -> Self {
        if fill == Color::WHITE {
            return Self::default();
        }
        let all = (0..=100).flat_map(|percent| (0..=YELLOW).map(move |color_code| Self { color_code, percent }));
        all.min_by_key(|tint| distance(tint.color(), fill)).unwrap_or_default()
    }

    pub fn color(self) -> Color {
        let [red, green, blue] = channels(COLORS[usize::from(self.color_code)])
            .map(|channel| saturated(255 - ((255 - channel) * i32::from(self.percent) + 50) / 100));
        Color::Rgb(red, green, blue)
    }
}

/// The colour that a shading has from afar.
pub fn blended(shading: Shading) -> Color {
    let fill = channels(if shading.fill == Color::Auto { Color::WHITE } else { shading.fill });
    let pattern = channels(shading.pattern_color);
    let share = match shading.pattern {
        Pattern::Clear => 0,
        Pattern::Solid => 1000,
        Pattern::Tint(share) => i32::from(share),
        _ => HATCHED_SHARE,
    };
    let [red, green, blue] =
        [0, 1, 2].map(|index| saturated((fill[index] * (1000 - share) + pattern[index] * share) / 1000));
    Color::Rgb(red, green, blue)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pale_text_becomes_neither_white_nor_yellow() {
        assert_eq!(color_code(Color::hex(0xEEEEEE)), 0);
        assert_ne!(color_code(Color::hex(0xFFF000)), YELLOW);
        assert_eq!(color_code(Color::hex(0xFFFF00)), YELLOW);
    }

    #[test]
    fn pink_shading_is_a_tint_of_red() {
        assert_eq!(Tint::nearest(Color::hex(0xFFCCCC)), Tint { color_code: 1, percent: 20 });
    }
}
