//! The CHPX of Word 1 and 2: the start of a CHP, whose flags say what differs from the style.

use crate::record::fitted;
use crate::winword::grpprl::{Grpprl, Sprm, find};
use crate::winword::sprm::*;

/// The value of a toggle that is the opposite of its style's.
pub const OPPOSITE: u32 = 0x81;

/// A property that is no toggle: its sprm, the bit that says that it differs, and its first bit and width.
type Value = (Sprm, u32, u32, u32);

/// Where the properties are.
pub struct Layout {
    /// The toggles, from the first bit on.
    pub toggles: &'static [Sprm],
    values: &'static [Value],
    /// The offset of the location of a picture, which ends the record.
    location: usize,
}

/// The toggles that no style has.
pub const OF_TEXT: [Sprm; 6] = [CFRMarkDel, CFFldVanish, CFRMarkIns, CFSpec, CFObj, CFBiDi];

pub(super) static WORD_1: Layout = Layout {
    toggles: &[CFBold, CFItalic, CFStrike, CFOutline, CFFldVanish, CFSmallCaps, CFCaps, CFVanish, CFRMarkIns, CFSpec],
    values: &[
        (CIco10, 10, 56, 4),
        (CFtc, 11, 16, 16),
        (CHps, 12, 32, 8),
        (CKul, 13, 60, 3),
        (CHpsPos, 14, 40, 8),
        (CQpsSpace, 15, 48, 6),
    ],
    location: 8,
};

#[rustfmt::skip]
pub(super) static BIDI: Layout = Layout {
    toggles: &[
        CFBold, CFItalic, CFRMarkDel, CFOutline, CFFldVanish, CFSmallCaps, CFCaps, CFVanish, CFRMarkIns, CFSpec,
        CFStrike, CFObj, CFBoldBi, CFItalicBi, CFBiDi, CFDiacColor,
    ],
    values: &[
        (CIco, 16, 72, 5), (CFtc, 17, 32, 16), (CHps, 18, 48, 16), (CKul, 19, 77, 3), (CHpsPos, 20, 80, 8),
        (CQpsSpace, 21, 64, 6), (CLid, 22, 96, 16), (CIcoBi, 23, 88, 8), (CFtcBi, 24, 112, 16), (CHpsBi, 25, 128, 16),
        (CLidBi, 26, 144, 16),
    ],
    location: 20,
};

pub(super) static WORD_2: Layout =
    Layout { toggles: BIDI.toggles.split_at(12).0, values: BIDI.values.split_at(7).0, location: 14 };

/// The field of at most 24 bits that starts at a bit.
fn field(bytes: &[u8], first: u32, width: u32) -> u32 {
    let rest = bytes.get(fitted::<usize>(first / 8)..).unwrap_or_default();
    rest.iter().take(4).rev().fold(0, |number, &byte| number << 8 | u32::from(byte)) >> (first % 8) & ((1 << width) - 1)
}

impl Layout {
    pub(super) fn widen(&self, chpx: &[u8], out: &mut Vec<u8>) {
        for (_, &toggle) in (0..).zip(self.toggles).filter(|toggle| field(chpx, toggle.0, 1) == 1) {
            out.number(toggle, if OF_TEXT.contains(&toggle) { 1 } else { OPPOSITE });
        }
        for &(sprm, _, first, width) in self.values.iter().filter(|value| field(chpx, value.1, 1) == 1) {
            let value = field(chpx, first, width);
            out.number(sprm, if sprm == CHpsPos && value >= 0x80 { value | 0xFF00 } else { value });
        }
        // Word leaves junk in the top byte.
        let location = field(chpx, fitted(8 * self.location), 24);
        if location != 0 {
            out.number(CPicLocation, location);
        }
    }

    pub(super) fn narrow(&self, grpprl: &[u8]) -> Vec<u8> {
        let mut out = vec![0; self.location + 4];
        let mut set = |first: u32, width: u32, value: u32| {
            let bytes = ((value & ((1 << width) - 1)) << (first % 8)).to_le_bytes();
            out[fitted::<usize>(first / 8)..].iter_mut().zip(bytes).for_each(|(byte, bits)| *byte |= bits);
        };
        (0..)
            .zip(self.toggles)
            .for_each(|(bit, &toggle)| set(bit, 1, find(grpprl, toggle).map_or(0, |prl| prl.unsigned())));
        for &(sprm, flag, first, width) in self.values {
            find(grpprl, sprm).into_iter().for_each(|prl| {
                [(flag, 1, 1), (first, width, prl.unsigned())].into_iter().for_each(|(a, b, c)| set(a, b, c))
            });
        }
        set(fitted(8 * self.location), 24, find(grpprl, CPicLocation).map_or(0, |prl| prl.unsigned()));
        out.truncate(out.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
        out
    }

    /// Whether it has a property.
    pub fn has(&self, sprm: Sprm) -> bool {
        sprm == CPicLocation || self.toggles.contains(&sprm) || self.values.iter().any(|value| value.0 == sprm)
    }
}
