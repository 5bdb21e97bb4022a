//! Resolves the modifiers of characters.

use super::{RELATIVE, value, without};
use crate::record::{Wire, saturated};
use crate::winword::grpprl::{Grpprl, Prl, Prls, find};
use crate::winword::older::Version;
use crate::winword::older::chp::{OF_TEXT, OPPOSITE};
use crate::winword::sprm::*;

const TOGGLES: [Sprm; 8] = [CFBold, CFItalic, CFStrike, CFOutline, CFShadow, CFSmallCaps, CFCaps, CFVanish];
/// What characters keep when they get a style's formatting.
#[rustfmt::skip]
const KEPT: [Sprm; 14] = [
    CFSpec, CPicLocation, CFData, CFOle2, CFObj, CSymbol60, CFRMarkDel, CFRMarkIns, CIbstRMark, CDttmRMark, CIdslRMark,
    CFFldVanish, CChs, CHighlight,
];
/// The sizes that Word steps through, in half points.
const SIZES: [i32; 14] = [12, 14, 16, 18, 20, 24, 28, 32, 36, 40, 48, 72, 96, 144];
const SMALLEST_SIZE: i32 = 2;
const LARGEST_SIZE: i32 = 3276;
/// In sprmCSizePos, leaves the characters as high as they are.
const SAME_RAISE: u8 = 0x80;

/// The size that lies so many of Word's steps above another.
fn stepped(size: i32, steps: i32) -> i32 {
    if steps == 0 {
        return size;
    }
    // A size between two steps goes up from the one below it, and down from the one above it.
    let start = if steps > 0 {
        saturated::<i32>(SIZES.partition_point(|&known| known <= size)) - 1
    } else {
        saturated(SIZES.partition_point(|&known| known < size))
    };
    SIZES[saturated::<usize>(start + steps).min(SIZES.len() - 1)]
}

/// The formatting of characters, as far as it has been resolved.
struct Chp<'a> {
    own: Vec<u8>,
    style: &'a [u8],
}

impl Chp<'_> {
    fn get(&self, sprm: Sprm) -> i32 {
        match find(&self.own, sprm) {
            Some(own) if !sprm.is_toggle() || own.unsigned() < RELATIVE => own.signed(),
            Some(own) => value(self.style, sprm) ^ i32::from(own.unsigned() == OPPOSITE),
            None => value(self.style, sprm),
        }
    }

    fn set(&mut self, sprm: Sprm, value: i32) {
        self.own = without(&self.own, |old| old.sprm == sprm);
        self.own.number(sprm, value);
    }

    fn set_size(&mut self, size: i32) {
        self.set(CHps, size.clamp(SMALLEST_SIZE, LARGEST_SIZE));
    }

    /// Characters get a step smaller when they leave the baseline, and a step larger when they return to it.
    fn size_when_raised(&self, size: i32, raise: i32) -> i32 {
        stepped(size, i32::from(self.get(CHpsPos) != 0) - i32::from(raise != 0))
    }

    /// Applies sprmCSizePos: a size, steps from it with a switch for adjusting, and a raise.
    fn set_size_and_raise(&mut self, [size, steps, raise]: [u8; 3]) {
        let size = stepped(if size == 0 { self.get(CHps) } else { size.into() }, (steps.cast_signed() >> 1).into());
        let raise = if raise == SAME_RAISE { self.get(CHpsPos) } else { raise.cast_signed().into() };
        self.set_size(if steps & 1 == 1 { self.size_when_raised(size, raise) } else { size });
        self.set(CHpsPos, raise);
    }

    /// Applies a modifier that works out the size, and perhaps the raise.
    fn resize(&mut self, prl: Prl<'_>) {
        let number = i32::from(saturated::<i16>(prl.signed()));
        let size = self.get(CHps);
        match prl.sprm {
            CHpsInc => self.set_size(stepped(size, number)),
            CHpsInc1 => self.set_size(size + number),
            CHpsMul => self.set_size(size + size * number / 100),
            CHpsPosAdj => {
                self.set_size(self.size_when_raised(size, number));
                self.set(CHpsPos, number);
            }
            CSizePos => self.set_size_and_raise(prl.at(0).unwrap_or_default()),
            _ => self.set_size(number),
        }
    }

    /// Replaces the character style by the one that a table has for it. The style stays the first modifier.
    fn permute_style(&mut self, prl: Prl<'_>) {
        let [first, last] = prl.at::<[u16; 2]>(2).unwrap_or_default().map(i32::from);
        let old = self.get(CIstd);
        if old > 0
            && (first..=last).contains(&old)
            && let Some(new) = prl.at::<u16>(saturated(6 + 2 * (old - first)))
        {
            self.own = [CIstd.0.to_bytes(), new.to_bytes(), without(&self.own, |old| old.sprm == CIstd)].concat();
        }
    }
}

/// The size and the raise that a modifier such as sprmCHpsInc gives characters that have the modifiers `before`.
pub fn resize(prl: Prl<'_>, before: &[u8]) -> Vec<u8> {
    let mut chp = Chp { own: Vec::new(), style: before };
    chp.resize(prl);
    chp.own
}

impl Version {
    /// A CHPX that a page can hold, for characters whose style has these modifiers.
    pub fn resolve_chpx(&self, chpx: &[u8], style: &[u8]) -> Vec<u8> {
        let mut chp = Chp { own: Vec::new(), style };
        for prl in Prls(chpx) {
            self.apply_to_characters(prl, &mut chp);
        }
        let mut out = chp.own;
        let Some(layout) = self.chp else { return out };
        // The record has only a bit that says whether a toggle differs from the style.
        for &toggle in layout.toggles.iter().filter(|toggle| !OF_TEXT.contains(toggle)) {
            if let Some(stated @ (0 | 1)) = find(&out, toggle).map(Prl::signed) {
                out.number(toggle, stated ^ value(style, toggle));
            }
        }
        self.widen_chpx(&layout.narrow(&out)).0
    }

    fn apply_to_characters(&self, prl: Prl<'_>, chp: &mut Chp<'_>) {
        match prl.sprm {
            CDefault => {
                for sprm in TOGGLES.into_iter().chain([CKul, CIco, CIco10]) {
                    if self.has(sprm) && chp.get(sprm) != 0 {
                        chp.set(sprm, 0);
                    }
                }
            }
            CHpsInc | CHpsInc1 | CHpsMul | CHpsNew50 | CHpsPosAdj | CSizePos => chp.resize(prl),
            CIstdPermute => chp.permute_style(prl),
            // What equals the formatting that most of a paragraph had goes back to that of its style.
            CMajority20 | CMajority50 | CMajority60 => {
                let most = self.majority(prl);
                chp.own = without(&chp.own, |old| {
                    !KEPT.contains(&old.sprm) && old.sprm != CIstd && chp.get(old.sprm) == value(&most, old.sprm)
                });
            }
            CPlain | CIstd => {
                chp.own = without(&chp.own, |old| !KEPT.contains(&old.sprm));
                if prl.sprm == CIstd {
                    chp.own.prl(CIstd, prl.operand);
                }
            }
            other if other.group() == Group::Character => chp.own.prl(other, prl.operand),
            // The modifiers of a picture, which loading reports.
            _ => {}
        }
    }

    /// The formatting that most of a paragraph had.
    fn majority(&self, prl: Prl<'_>) -> Vec<u8> {
        let mut out = Vec::new();
        match self.chp {
            Some(layout) => layout.widen_majority(prl.operand, &mut out),
            None => _ = self.widen(prl.operand, &mut out),
        }
        out
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::winword::older::{WORD_2, WORD_6};

    fn modifier(sprm: Sprm, value: i32) -> Vec<u8> {
        let mut out = Vec::new();
        out.number(sprm, value);
        out
    }

    #[test]
    fn a_size_between_two_steps_goes_to_the_next_in_either_direction() {
        assert_eq!([stepped(22, 1), stepped(22, -1), stepped(24, 1), stepped(24, -1)], [24, 20, 28, 20]);
        assert_eq!([stepped(144, 3), stepped(12, -3)], [144, 12]);
    }

    #[test]
    fn a_step_in_size_starts_from_the_size_of_the_style() {
        assert_eq!(WORD_6.resolve_chpx(&modifier(CHpsInc, 2), &modifier(CHps, 24)), modifier(CHps, 32));
    }

    #[test]
    fn word_2_stores_bold_only_where_the_style_is_not_bold() {
        let bold = modifier(CFBold, 1);
        assert_eq!(WORD_2.resolve_chpx(&bold, &[]), modifier(CFBold, 0x81));
        assert_eq!(WORD_2.resolve_chpx(&bold, &bold), [0; 0]);
    }
}
