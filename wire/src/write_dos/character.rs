//! The properties of characters. CHP.

use super::{Dialect, style};

record! {
    /// The properties of characters.
    #[derive(Hash)]
    pub struct Chp {
        /// See [`style`].
        style: u8,
        /// See [`face`].
        face: u8,
        /// The size, in half points.
        hps: u8,
        /// See [`flag`].
        flags: u8,
        /// The high bits of the font in Write.
        ftc_extra: u8,
        /// How far the text is raised, in half points.
        hps_pos: i8,
        clr: u8,
    }
}

/// The parts of [`Chp::face`].
pub mod face {
    /// fBold.
    pub const BOLD: u8 = 0x01;
    /// fItalic.
    pub const ITALIC: u8 = 0x02;
    /// The font is in the bits from this one on.
    pub const FONT_SHIFT: u8 = 2;
    /// How many fonts those bits tell apart.
    pub const FONTS: usize = 64;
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

impl Chp {
    /// What holds where a file stores nothing.
    pub const USUAL: Self = Self { style: style::STYLED, face: 0, hps: 24, flags: 0, ftc_extra: 0, hps_pos: 0, clr: 0 };

    /// The index of the font.
    pub fn font(self, dialect: Dialect) -> usize {
        let high = if dialect.facts().has_font_table { self.ftc_extra & 7 } else { 0 };
        usize::from(high) * face::FONTS + usize::from(self.face >> face::FONT_SHIFT)
    }

    /// The code of the colour.
    pub fn color(self) -> u8 {
        self.clr & 7
    }

    /// Whether it has a flag.
    pub fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }
}
