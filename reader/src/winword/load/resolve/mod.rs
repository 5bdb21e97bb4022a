//! Works out the modifiers that only a fast save uses, from Word 97 on.
//!
//! A fast save records an edit as it was made: "one table less deep", "back to the style where it is as most of the
//! paragraph". A page should state the result. Many readers apply such an edit only from a piece, or not at all, so a
//! copy of it in a page would leave them disagreeing about the document.

pub mod characters;
pub mod paragraphs;
mod row;

use wire::winword::grpprl::{Grpprl, Prl, Prls};
use wire::winword::sprm::Sprm;

/// A list of modifiers that is being rewritten.
#[derive(Default)]
struct Set {
    /// What was there before a tracked change, with the modifier that ends it. It stays, and later ones add to it.
    before_change: Vec<u8>,
    own: Vec<u8>,
}

impl Set {
    fn all(&self) -> Vec<u8> {
        [self.before_change.as_slice(), &self.own].concat()
    }

    fn push(&mut self, prl: Prl<'_>, wall: Sprm) {
        self.own.prl(prl.sprm, prl.operand);
        if prl.sprm == wall && prl.unsigned() != 0 {
            self.before_change.append(&mut self.own);
        }
    }

    fn remove(&mut self, goes: impl Fn(Sprm) -> bool) {
        let old = std::mem::take(&mut self.own);
        for prl in Prls(&old).filter(|prl| !goes(prl.sprm)) {
            self.own.prl(prl.sprm, prl.operand);
        }
    }

    fn set(&mut self, sprm: Sprm, value: i32) {
        self.remove(|old| old == sprm);
        self.own.number(sprm, value);
    }
}

/// The last modifier with one of these sprms, which state one property in an old and a new way.
fn last_of<'a>(grpprl: &'a [u8], sprms: &[Sprm]) -> Option<Prl<'a>> {
    Prls(grpprl).filter(|prl| sprms.contains(&prl.sprm)).last()
}

/// The style that takes the place of another, if the operand covers it. [MS-DOC] SPPOperand.
pub fn permute(prl: Prl<'_>, istd: u16) -> Option<u16> {
    let [first, last] = prl.at::<[u16; 2]>(1)?;
    if (first..=last).contains(&istd) { prl.at(5 + 2 * usize::from(istd - first)) } else { None }
}
