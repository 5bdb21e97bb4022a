//! Colours as the binary formats store them: by their place in a palette of 16, or as three bytes.

use model::Color;

use crate::record::saturated;

/// The colours of Word 97, from index 1. [MS-DOC] Ico, which misprints dark red as a second dark magenta.
#[rustfmt::skip]
const PALETTE: [u32; 16] = [
    0x000000, 0x0000FF, 0x00FFFF, 0x00FF00, 0xFF00FF, 0xFF0000, 0xFFFF00, 0xFFFFFF,
    0x000080, 0x008080, 0x008000, 0x800080, 0x800000, 0x808000, 0x808080, 0xC0C0C0,
];

const AUTO: u32 = 0xFF00_0000;

/// The colour at an index of the palette.
pub fn color_from_ico(ico: impl Into<usize>) -> Color {
    ico.into().checked_sub(1).and_then(|index| PALETTE.get(index)).map_or(Color::Auto, |&rgb| Color::hex(rgb))
}

/// The index of the nearest colour in the palette.
pub fn ico(color: Color) -> u8 {
    let Color::Rgb(red, green, blue) = color else { return 0 };
    let distance = |rgb: u32| -> u32 {
        let channels = [0, red, green, blue].into_iter().zip(rgb.to_be_bytes());
        channels.map(|(one, other)| u32::from(one.abs_diff(other)).pow(2)).sum()
    };
    (1..).zip(PALETTE).min_by_key(|entry| distance(entry.1)).map_or(0, |entry| entry.0)
}

/// The colour of a [MS-DOC] COLORREF.
pub fn color_from_colorref(colorref: u32) -> Color {
    match colorref.to_le_bytes() {
        [.., 0xFF] => Color::Auto,
        [red, green, blue, _] => Color::Rgb(red, green, blue),
    }
}

/// The [MS-DOC] COLORREF of a colour.
pub fn colorref(color: Color) -> u32 {
    match color {
        Color::Auto => AUTO,
        Color::Rgb(red, green, blue) => u32::from_le_bytes([red, green, blue, 0]),
    }
}

/// A colour so many 255ths of the way to another.
pub fn blend(from: Color, to: Color, share: u8) -> Color {
    let channels = |color: Color| colorref(color).to_le_bytes().map(i32::from);
    let mixed = |index: usize| {
        saturated(channels(from)[index] + (channels(to)[index] - channels(from)[index]) * i32::from(share) / 255)
    };
    Color::Rgb(mixed(0), mixed(1), mixed(2))
}
