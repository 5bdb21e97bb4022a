//! Resolves the modifiers that only a piece may have, so that a page of a full save can hold the result.
//!
//! A fast save records an edit as it was made: "two sizes larger" (sprmCHpsInc), "indent by half an inch more"
//! (sprmPNest), "delete the second cell" (sprmTDelete). A page can only state results, such as "16 points". So each of
//! these is worked out from the style and from the modifiers before it.

mod characters;
mod paragraphs;
mod row;

pub use characters::resize;
use rustc_hash::FxHashMap;

use crate::record::Wire;
use crate::winword::Cp;
use crate::winword::grpprl::{Grpprl, Prl, Prls};
use crate::winword::older::Version;
use crate::winword::sprm::{CHps, Sprm};
use crate::winword::stored::{SetId, Span, Stored, extend_to, span_at, split_papx};
use crate::winword::stsh::Stsh;

/// The size of characters where nothing states one, in half points.
const USUAL_SIZE: i32 = 20;
/// From this value on, a toggle is relative to the style. Its lowest bit then says "the opposite".
const RELATIVE: u32 = 0x80;

/// The value of a property after some modifiers.
pub fn value(grpprl: &[u8], sprm: Sprm) -> i32 {
    let mut value = if sprm == CHps { USUAL_SIZE } else { 0 };
    for prl in Prls(grpprl).filter(|prl| prl.sprm == sprm) {
        if sprm.is_toggle() && prl.unsigned() >= RELATIVE {
            value ^= i32::from(prl.unsigned() & 1 == 1);
        } else {
            value = prl.signed();
        }
    }
    value
}

/// A list of modifiers without some.
fn without(grpprl: &[u8], goes: impl Fn(Prl<'_>) -> bool) -> Vec<u8> {
    let mut out = Vec::new();
    for prl in Prls(grpprl).filter(|&prl| !goes(prl)) {
        out.prl(prl.sprm, prl.operand);
    }
    out
}

impl Version {
    /// Resolves the formatting of all text. A run of characters is split where the paragraph's style changes its result.
    pub fn resolve(&self, stored: &mut Stored, sheet: &Stsh) {
        let mut styles = FxHashMap::default();
        Stored::change_sets(&mut stored.pool, &mut stored.paragraphs, |papx| {
            let (istd, grpprl) = split_papx(papx);
            let style = styles.entry(istd).or_insert_with(|| sheet.inherited(istd));
            [istd.to_bytes(), self.resolve_papx(grpprl, &style.papx)].concat()
        });
        let mut known = FxHashMap::<(SetId, u16), SetId>::default();
        let mut start = Cp(0);
        for span in std::mem::take(&mut stored.characters) {
            let mut is_first = true;
            while start < span.end {
                let paragraph = stored.paragraphs.get(span_at(&stored.paragraphs, start));
                let istd = paragraph.map_or(0, |paragraph| split_papx(stored.pool.get(paragraph.set)).0);
                let set = *known.entry((span.set, istd)).or_insert_with(|| {
                    let style = styles.entry(istd).or_insert_with(|| sheet.inherited(istd));
                    stored.pool.add(&self.resolve_chpx(stored.pool.get(span.set), &style.chpx))
                });
                start = paragraph.map_or(span.end, |paragraph| paragraph.end.min(span.end));
                if is_first {
                    stored.characters.push(Span { end: start, set });
                } else {
                    extend_to(&mut stored.characters, start, set);
                }
                is_first = false;
            }
        }
    }
}
