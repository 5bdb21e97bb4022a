//! The properties of characters. CHP.

use model::*;

use super::Dialect;
use crate::record::fitted;

record! {
    /// The properties of characters.
    #[derive(Hash)]
    pub struct Chp {
        /// Whether the style gives the properties, and above that bit the style's code.
        style: u8,
        /// Bold, italic, and above them the font.
        face: u8,
        hps: u8,
        flags: u8,
        /// The high bits of the font in Write.
        ftc_extra: u8,
        hps_pos: i8,
        clr: u8,
    }
}

/// The bits of [`Chp::flags`].
#[allow(missing_docs)]
pub mod flag {
    pub const UNDERLINE: u8 = 0x01;
    pub const STRIKE: u8 = 0x02;
    pub const DOUBLE_UNDERLINE: u8 = 0x04;
    pub const NEW: u8 = 0x08;
    pub const CAPS: u8 = 0x10;
    /// Word sets the bit of capitals with it.
    pub const SMALL_CAPS: u8 = 0x20;
    pub const SPECIAL: u8 = 0x40;
    pub const HIDDEN: u8 = 0x80;
}

/// The colours of text, borders and shading.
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

/// Red, green and blue, where the automatic colour is black.
pub fn channels(color: Color) -> [i32; 3] {
    match color {
        Color::Rgb(red, green, blue) => [red, green, blue].map(i32::from),
        Color::Auto => [0; 3],
    }
}

/// The square of the distance between two colours.
pub fn distance(one: Color, other: Color) -> i32 {
    channels(one).into_iter().zip(channels(other)).map(|(one, other)| (one - other).pow(2)).sum()
}

/// The code of a colour, or else of the nearest that is as easy to read on white.
pub fn color_code(color: Color) -> u8 {
    let [most, least] = [i32::max, i32::min].map(|pick| channels(color).into_iter().reduce(pick).unwrap_or(0));
    let vivid = || (1..6).filter(|_| most - least >= 80).min_by_key(|&code| distance(COLORS[code], color));
    fitted(COLORS.iter().position(|&known| known == color).or_else(vivid).unwrap_or(0))
}

impl Chp {
    /// What holds where a file stores nothing.
    pub const USUAL: Self = Self { style: 1, face: 0, hps: 24, flags: 0, ftc_extra: 0, hps_pos: 0, clr: 0 };

    /// The index of the font.
    pub fn font(self, dialect: Dialect) -> usize {
        usize::from(self.face >> 2) | dialect.pick(usize::from(self.ftc_extra & 7) << 6, 0)
    }

    /// Whether it has a flag.
    pub fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    /// The formatting, with every property stated.
    ///
    /// Word for DOS strikes deleted text through. We hide it as well, so that no reader takes it for live text.
    pub fn lower(self, dialect: Dialect, fonts: &[Font]) -> CharFormat {
        let has = |flag: u8| self.has(flag & dialect.pick(flag::UNDERLINE, u8::MAX));
        let (bold, italic, size) = (
            Some(self.face & 1 != 0),
            Some(self.face & 2 != 0),
            Some(Twips(10) * if self.hps == 0 { 24 } else { self.hps.into() }),
        );
        let is_deleted = has(flag::STRIKE) && has(flag::HIDDEN);
        let underline = if has(flag::UNDERLINE) { Underline::Single } else { Underline::None };
        let mut format = make!(CharFormat {
            size,
            size_complex: size,
            bold,
            bold_complex: bold,
            italic,
            italic_complex: italic,
            caps: Some(has(flag::CAPS) && !has(flag::SMALL_CAPS)),
            small_caps: Some(has(flag::SMALL_CAPS)),
            strike: Some(has(flag::STRIKE) && !is_deleted),
            hidden: Some(has(flag::HIDDEN) && !is_deleted),
            color: Some(COLORS[dialect.pick(0, usize::from(self.clr & 7))]),
            underline: Some(if has(flag::DOUBLE_UNDERLINE) { Underline::Double } else { underline }),
            baseline: Some(match self.hps_pos {
                ..0 => Baseline::Subscript,
                0 => Baseline::Normal,
                1.. => Baseline::Superscript,
            }),
            inserted: has(flag::NEW).then(Revision::default),
            deleted: is_deleted.then(Revision::default),
        });
        fonts.get(self.font(dialect)).or(fonts.first()).into_iter().for_each(|font| format.set_font(font.name.clone()));
        format
    }

    /// The nearest properties, with the font of this index.
    pub fn raise(format: &CharFormat, dialect: Dialect, font: usize) -> Self {
        let on = |switch: Option<bool>| switch == Some(true);
        let is_double =
            matches!(format.underline, Some(Underline::Double | Underline::WaveDouble)) && dialect == Dialect::Dos;
        let flags = [
            (flag::UNDERLINE, format.underline.is_some_and(|line| line != Underline::None) && !is_double),
            (flag::DOUBLE_UNDERLINE, is_double),
            (flag::STRIKE, (on(format.strike) || on(format.double_strike)) && !on(format.hidden)),
            (flag::HIDDEN, on(format.hidden)),
            (flag::STRIKE | flag::HIDDEN, format.deleted.is_some()),
            (flag::NEW, format.inserted.is_some()),
            (flag::CAPS, on(format.caps)),
            (flag::CAPS | flag::SMALL_CAPS, on(format.small_caps) && !on(format.caps)),
        ];
        let lift = match format.baseline {
            Some(Baseline::Superscript) => 1,
            Some(Baseline::Subscript) => -1,
            // Text that is raised by a point or two only lines up with something.
            _ => (format.raise.unwrap_or_default().0 / 60).signum(),
        };
        let direct = Self {
            style: 0,
            face: fitted::<u8>(font % 64) << 2 | u8::from(on(format.italic)) << 1 | u8::from(on(format.bold)),
            hps: fitted(format.size.map_or(24, |size| (size.0 / 10).clamp(8, 254))),
            flags: flags.into_iter().filter(|flag| flag.1).fold(0, |all, flag| all | flag.0)
                & dialect.pick(flag::UNDERLINE, u8::MAX),
            ftc_extra: fitted(font / 64),
            hps_pos: fitted(lift * 12),
            clr: dialect.pick(0, color_code(format.color.unwrap_or_default())),
        };
        if (Self { style: 1, ..direct }) == Self::USUAL { Self::USUAL } else { direct }
    }
}
