//! The settings of each version, as parts of Word 97's.

use crate::record::{Put, Wire, fitted};
use crate::winword::dop::Dop;
use crate::winword::grpprl::{Grpprl, Sprm, find};
use crate::winword::sprm::*;

/// Where a version has its settings.
pub struct Layout {
    /// Its bytes.
    pub size: usize,
    /// The words that Word 97 has too: the offset here, that there, how many, and the bits that they share.
    shared: &'static [(usize, usize, usize, u16)],
    /// Whether the second word has one bit for restarting the footnotes, and not two.
    has_short_restart: bool,
    /// The page set-up of all sections, from offset 10 on.
    page: &'static [Sprm],
}

pub(super) static WORD_6: Layout =
    Layout { size: 84, shared: &[(0, 0, 41, 0xFFFF), (82, 82, 1, 0x3FFF)], has_short_restart: false, page: &[] };
pub(super) static WORD_95: Layout =
    Layout { size: 88, shared: &[(0, 0, 41, 0xFFFF), (82, 82, 1, 0x3FFF), (84, 84, 1, 0x0FFF)], ..WORD_6 };
pub(super) static WORD_2: Layout = Layout {
    size: 52,
    shared: &[
        (0, 0, 1, 0xFF63),
        (4, 4, 1, 0x8000),
        (6, 6, 1, 0x0030),
        (10, 10, 1, 0xFFFF),
        (14, 14, 1, 0xFFFF),
        (20, 20, 7, 0xFFFF),
    ],
    has_short_restart: true,
    page: &[],
};
pub(super) static WORD_1: Layout = Layout {
    size: 66,
    shared: &[
        (0, 0, 1, 0xFF63),
        (4, 4, 1, 0x8000),
        (6, 6, 1, 0x0030),
        (24, 10, 1, 0xFFFF),
        (28, 14, 1, 0xFFFF),
        (34, 20, 7, 0xFFFF),
    ],
    page: &[SYaPage, SXaPage, SDyaTop, SDxaLeft, SDyaBottom, SDxaRight, SDzaGutter],
    ..WORD_2
};

/// The bit of the first byte by which Word 1 and 2 control widows in all paragraphs.
pub const WIDOW_CONTROL: u8 = 0x02;
/// The offset of the number of times that the document was saved.
pub const REVISION: usize = 32;
/// The offset of the times at which it was made, saved and printed.
pub const TIMES: usize = 20;
/// Word 97's settings for endnotes where a version has none: from 1, at the end, in small Roman numerals.
const NO_ENDNOTES: [u16; 2] = [1 << 2, 3 | 2 << 6];
/// The last format of the numbers of notes that Word 6 has: asterisks and daggers.
const LAST_NOTE_FORMAT: u16 = 9;
/// The bars and underlines that Word 1 and 2 show revisions with.
const REVISION_LOOK: u16 = 0x0303;

impl Layout {
    fn words(&self) -> impl Iterator<Item = (usize, usize, u16)> {
        self.shared
            .iter()
            .flat_map(|&(own, new, count, mask)| (0..count).map(move |index| (own + 2 * index, new + 2 * index, mask)))
    }

    /// The settings in Word 97's layout, and the modifiers that they give to each section.
    pub fn modernize(&self, bytes: &[u8]) -> (Dop, Vec<u8>) {
        let (mut out, word) =
            (vec![0; WORD_6.size.max(self.size)], |offset: usize| u16::at(bytes, offset).unwrap_or(0));
        out.set(52, NO_ENDNOTES);
        self.words().for_each(|(own, new, mask)| out.set(new, word(own) & mask));
        if self.has_short_restart {
            out.set(2, word(2) & 1 | word(2) >> 1 << 2);
        }
        let mut sepx = Vec::new();
        self.page
            .iter()
            .zip((10..).step_by(2))
            .filter(|_| word(10) > 0)
            .for_each(|(&sprm, offset)| sepx.number(sprm, word(offset)));
        (Dop(out), sepx)
    }

    /// The version's settings, for those of Word 97 and the modifiers of the first section.
    pub fn antiquate(&self, Dop(dop): &Dop, sepx: &[u8]) -> Vec<u8> {
        let (mut out, word) = (vec![0; self.size], |offset: usize| u16::at(dop, offset).unwrap_or(0));
        self.words().for_each(|(own, new, mask)| out.set(own, word(new) & mask));
        if !self.has_short_restart {
            let formats =
                [492, 494].map(|offset| Some(word(offset)).filter(|&nfc| nfc <= LAST_NOTE_FORMAT).unwrap_or(0));
            out.set(54, word(54) & !0x03FC | formats[0] << 2 | formats[1] << 6);
        } else {
            out.set(2, [u16::from(word(2) & 3 != 0) | word(2) >> 2 << 1, u16::decode(&out[4..]) | REVISION_LOOK]);
        }
        self.page.iter().zip((10..).step_by(2)).for_each(|(&sprm, offset)| {
            out.set(offset, find(sepx, sprm).map_or(0, |prl| fitted::<u16>(prl.unsigned())))
        });
        out
    }

    /// Whether all sections have one page set-up.
    pub fn has_page(&self) -> bool {
        !self.page.is_empty()
    }
}
