//! How a paragraph is numbered in Word 6.

use crate::record::Wire;

/// The most bytes of the text around a number.
pub const LONGEST_TEXT: usize = 32;

record! {
    /// How a number looks.
    pub struct Anlv {
        nfc: u8,
        /// How many characters come before it, and after it.
        text: [u8; 2],
        /// The alignment in two bits, and above them flags.
        flags: u16,
        /// The underline in three bits, and above them the colour.
        look: u8,
        ftc: u16,
        hps: u16,
        start_at: u16,
        dxa_indent: i16,
        dxa_space: u16,
    }

    /// How the number of a paragraph looks, with its text.
    pub struct Anld {
        anlv: Anlv,
        flags: [u8; 4],
        text: [u8; LONGEST_TEXT],
    }
}

/// The kinds of paragraph beside the levels 1 to 9. `nLvlAnm`.
#[allow(missing_docs)]
pub mod kind {
    pub const NUMBERED: u8 = 10;
    pub const BULLETED: u8 = 11;
    /// It has no number, and the count goes on after it.
    pub const PAUSE: u8 = 12;
}

impl Anld {
    /// The record of one of the nine levels that a section states. OLST.
    pub fn of_outline(olst: &[u8], kind: u8, width: usize) -> Option<Self> {
        let levels = <[Anlv; 9]>::at(olst, 0)?;
        let index = usize::from(kind).checked_sub(1)?;
        let before: usize = levels.get(..index)?.iter().flat_map(|level| level.text).map(usize::from).sum();
        let text = [olst.get(9 * Anlv::SIZE + 4 + width * before..)?, &[0; LONGEST_TEXT]].concat();
        Some(Self { anlv: *levels.get(index)?, flags: [0; 4], text: Wire::decode(&text) })
    }
}
