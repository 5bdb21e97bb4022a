//! Rewrites the text of a stored document, and moves all that has a position in it.
//!
//! Decoding changes lengths. In Word 2, `a CR LF b` becomes `a CR b`, so a bookmark before `b` moves from 3 to 2. While
//! the new text is made, a step is noted wherever the two stop going side by side, and positions are looked up in those.

use crate::record::{Put, Wire, saturated};
use crate::winword::Cp;
use crate::winword::fib::{Part, Table};
use crate::winword::fields::Fld;
use crate::winword::plc::{Atrd, Fbkf};
use crate::winword::stored::{Span, Stored};

/// The tables of positions beside those of the fields: the part that they count from, and the size of an entry. Those
/// of the comments and bookmarks are as in Word 97.
const TABLES: [(Table, Part, usize); 16] = [
    (Table::PlcffndRef, Part::Main, 2),
    (Table::PlcffndTxt, Part::Footnotes, 0),
    (Table::PlcfandRef, Part::Main, Atrd::SIZE),
    (Table::PlcfandTxt, Part::Comments, 0),
    (Table::PlcfendRef, Part::Main, 2),
    (Table::PlcfendTxt, Part::Endnotes, 0),
    (Table::PlcfGlsy, Part::Main, 0),
    (Table::PlcfHdd, Part::Headers, 0),
    (Table::PlcfBkf, Part::Main, Fbkf::SIZE),
    (Table::PlcfBkl, Part::Main, 0),
    (Table::PlcfAtnBkf, Part::Main, Fbkf::SIZE),
    (Table::PlcfAtnBkl, Part::Main, 0),
    (Table::PlcfDoaMom, Part::Main, 6),
    (Table::PlcfDoaHdr, Part::Headers, 6),
    (Table::PlcftxbxTxt, Part::TextBoxes, 0),
    (Table::PlcfHdrtxbxTxt, Part::HeaderTextBoxes, 0),
];

/// A new text, as it is made from an old one.
#[derive(Default)]
pub struct Rewritten {
    /// The new text.
    pub text: Vec<u16>,
    steps: Vec<Step>,
}

/// A position in the old text and in the new one, from which on both go side by side.
#[derive(Clone, Copy, Default)]
struct Step {
    old: usize,
    new: usize,
}

impl Rewritten {
    /// Says that the text so far stands for the old one up to a position.
    #[inline]
    pub fn reach(&mut self, old: usize) {
        let last = self.steps.last().copied().unwrap_or_default();
        if last.new + (old - last.old) != self.text.len() {
            self.steps.push(Step { old, new: self.text.len() });
        }
    }

    /// Gives a document the new text. A position beyond the old one is so many times as far beyond it.
    pub fn apply(self, stored: &mut Stored, beyond: usize) {
        let end = stored.text.len();
        let moved = |Cp(cp): Cp| {
            let next = self.steps.partition_point(|step| step.old <= cp.min(end));
            let Step { old, new } = next.checked_sub(1).map_or(Step::default(), |index| self.steps[index]);
            // A position within what has shrunk goes to its end.
            let limit = self.steps.get(next).map_or(self.text.len(), |step| step.new);
            Cp((new + (cp.min(end) - old)).min(limit) + cp.saturating_sub(end).saturating_mul(beyond))
        };
        let parts = Part::ALL.map(|part| stored.part(part));
        for (table, part, size) in TABLES.into_iter().chain(Part::ALL.map(|part| (part.fields(), part, Fld::SIZE))) {
            let Some(bytes) = stored.tables.get_mut(&table) else { continue };
            let start = parts[part as usize].start;
            for offset in (0..=bytes.len().saturating_sub(Cp::SIZE) / (Cp::SIZE + size)).map(|index| index * Cp::SIZE) {
                let Some(cp) = Cp::at(bytes, offset) else { continue };
                bytes.set(offset, Cp(moved(start + cp.0) - moved(start)));
            }
        }
        for (part, range) in Part::ALL.into_iter().zip(parts) {
            stored.fib.longs[part.length_index()] = saturated(moved(range.end) - moved(range.start));
        }
        for spans in [&mut stored.characters, &mut stored.paragraphs, &mut stored.sections] {
            let mut start = Cp(0);
            spans.retain_mut(|Span { end, .. }| {
                *end = moved(*end);
                std::mem::replace(&mut start, *end) < *end
            });
        }
        stored.text = self.text;
    }
}
