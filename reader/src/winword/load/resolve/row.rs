//! Folds the modifiers that edit the cells of a row into its definition, sprmTDefTable.
//!
//! Word 2002 and later also have rows without one, which only such edits build, and rows with tracked changes. Those
//! stay as they are, as does an edit that a modifier before it would overrule if it moved. [MS-DOC] allows all of them
//! in a page.

use std::ops::Range;

use wire::record::{Put, Wire, saturated};
use wire::winword::grpprl::{Grpprl, Prl, Prls, find};
use wire::winword::mapping::row::MOST_CELLS;
use wire::winword::operands::{Brc80, Tc80};
use wire::winword::sprm::{self, Sprm};

pub const EDITS: [Sprm; 11] = [
    sprm::TDxaLeft,
    sprm::TInsert,
    sprm::TDelete,
    sprm::TDxaCol,
    sprm::TMerge,
    sprm::TSplit,
    sprm::TVertMerge,
    sprm::TVertAlign,
    sprm::TTextFlow,
    sprm::TSetBrc80,
    sprm::TSetShd80,
];

/// The modifiers that have a value for each cell from the first on, with the bytes of one.
#[rustfmt::skip]
const FOR_EACH_CELL: [(Sprm, usize); 8] = [
    (sprm::TDefTableShd80, 2), (sprm::TDefTableShd, 10), (sprm::TDefTableShdRaw, 10), (sprm::TBrcTopCv, 4),
    (sprm::TBrcLeftCv, 4), (sprm::TBrcBottomCv, 4), (sprm::TBrcRightCv, 4), (sprm::TCellBrcType, 4),
];
/// The modifiers that start with a range of cells, beside the edits that are always folded.
const FOR_A_RANGE: [Sprm; 9] = [
    sprm::TSetBrc80,
    sprm::TSetBrc,
    sprm::TSetShd80,
    sprm::TSetShd,
    sprm::TCellPadding,
    sprm::TCellWidth,
    sprm::TFitText,
    sprm::TFCellNoWrap,
    sprm::TCellFHideMark,
];
/// The modifiers that can't follow the cells when those move.
const FIXED: [Sprm; 5] = [
    sprm::TSetShdOdd,
    sprm::TDefTableShd2nd,
    sprm::TDefTableShd3rd,
    sprm::TDefTableShdRaw2nd,
    sprm::TDefTableShdRaw3rd,
];
/// The cells that one modifier can shade.
const MOST_SHADED: usize = 22;
/// A shading that is automatic in both colours. [MS-DOC] ShdAuto.
const NO_SHADING: [u8; 10] = [0, 0, 0, 0xFF, 0, 0, 0, 0xFF, 0, 0];

/// The fields of [`Tc80::tcgrf`], as masks.
const MERGE: u16 = 0x0003;
const TEXT_FLOW: u16 = 0x001C;
const VERTICAL_MERGE: u16 = 0x0060;
const VERTICAL_ALIGNMENT: u16 = 0x0180;

#[derive(Clone, Default)]
struct Cell {
    width: i32,
    record: Tc80,
}

struct Row {
    /// The left edge of the first cell.
    left: i32,
    /// Half of the gap between the texts of two cells.
    half_gap: i32,
    cells: Vec<Cell>,
    /// The modifiers that stay after the definition, each with its operand.
    later: Vec<(Sprm, Vec<u8>)>,
}

pub fn resolve(grpprl: &[u8]) -> Vec<u8> {
    let ends_row = [sprm::PFTtp, sprm::PFInnerTtp]
        .into_iter()
        .any(|sprm| find(grpprl, sprm).is_some_and(|prl| prl.unsigned() != 0));
    if ends_row {
        return fold(grpprl).unwrap_or_else(|| grpprl.into());
    }
    // A piece gives its modifiers to the paragraphs of the cells too.
    let mut out = Vec::new();
    for prl in Prls(grpprl).filter(|prl| !EDITS.contains(&prl.sprm)) {
        out.prl(prl.sprm, prl.operand);
    }
    out
}

fn fold(grpprl: &[u8]) -> Option<Vec<u8>> {
    let prls: Vec<Prl<'_>> = Prls(grpprl).collect();
    let definition =
        prls.iter().rposition(|prl| prl.sprm == sprm::TDefTable).filter(|_| find(grpprl, sprm::TWall).is_none())?;
    let mut out = Vec::new();
    for prl in &prls[..definition] {
        out.prl(prl.sprm, prl.operand);
    }
    let old_gap = find(&out, sprm::TDxaGapHalf).map_or(0, Prl::signed);
    let mut row = Row::new(prls[definition], old_gap)?;
    for &prl in &prls[definition + 1..] {
        row.apply(prl)?;
    }
    if row.half_gap != old_gap {
        out.number(sprm::TDxaGapHalf, row.half_gap);
    }
    row.encode(&mut out);
    Some(out)
}

fn set_flag(cell: &mut Cell, mask: u16, value: u16) {
    cell.record.tcgrf = cell.record.tcgrf & !mask | value << mask.trailing_zeros() & mask;
}

impl Row {
    fn new(definition: Prl<'_>, half_gap: i32) -> Option<Self> {
        let count = usize::from(definition.at::<u8>(0)?);
        let (edges, records) = definition.operand[1..].split_at_checked(i16::SIZE * (count + 1))?;
        let edges: Vec<i32> = i16::all(edges).map(i32::from).collect();
        let records = Tc80::all(records).chain(std::iter::repeat(Tc80::default()));
        let cells = edges.windows(2).zip(records).map(|(sides, record)| Cell { width: sides[1] - sides[0], record });
        Some(Self { left: edges[0], half_gap, cells: cells.collect(), later: Vec::new() })
    }

    fn has_later(&self, sprms: &[Sprm]) -> bool {
        self.later.iter().any(|(sprm, _)| sprms.contains(sprm))
    }

    /// Fails if the row can't be folded.
    fn apply(&mut self, prl: Prl<'_>) -> Option<()> {
        let [first, second] = prl.at::<[u8; 2]>(0).unwrap_or_default().map(usize::from);
        let range = first.min(self.cells.len())..second.max(first).min(self.cells.len());
        match prl.sprm {
            sprm::TDxaGapHalf => {
                // Only the first edge moves, so that the text of the first cell stays.
                let shift = self.half_gap - prl.signed();
                self.left += shift;
                if let Some(cell) = self.cells.first_mut() {
                    cell.width -= shift;
                }
                self.half_gap = prl.signed();
            }
            sprm::TDxaLeft => self.left = prl.signed() - self.half_gap,
            sprm::TInsert => {
                let count = (second + first - range.start).min(MOST_CELLS.saturating_sub(self.cells.len()));
                self.splice(range.start..range.start, count, prl.at::<i16>(2)?.into())?;
            }
            sprm::TDelete => self.splice(range, 0, 0)?,
            sprm::TVertMerge => set_flag(self.cells.get_mut(first)?, VERTICAL_MERGE, saturated(second)),
            sprm::TMerge => {
                // Word 97 flags the first cell with 1 and the others with 2. [MS-DOC] has it the other way round.
                let flags = self.cells.iter().map(|cell| cell.record.tcgrf & MERGE);
                let of_first = flags.into_iter().find(|&flag| flag != 0).unwrap_or(1);
                let of_others = if of_first == 1 { 2 } else { 1 };
                for (index, cell) in self.cells[range].iter_mut().enumerate() {
                    set_flag(cell, MERGE, if index == 0 { of_first } else { of_others });
                }
            }
            sprm::TSetShd80
                if !self.has_later(&[sprm::TDefTableShd, sprm::TDefTableShdRaw, sprm::TSetShd, sprm::TSetShdOdd]) =>
            {
                self.shade(range, prl.at(2)?);
            }
            sprm::TSetBrc80
                if self.has_later(&[
                    sprm::TSetBrc,
                    sprm::TBrcTopCv,
                    sprm::TBrcLeftCv,
                    sprm::TBrcBottomCv,
                    sprm::TBrcRightCv,
                    sprm::TCellBrcType,
                ]) =>
            {
                self.later.push((prl.sprm, prl.operand.into()));
            }
            sprm::TDxaCol | sprm::TSplit | sprm::TVertAlign | sprm::TTextFlow | sprm::TSetBrc80 => {
                for cell in &mut self.cells[range] {
                    edit(cell, prl)?;
                }
            }
            _ => self.later.push((prl.sprm, prl.operand.into())),
        }
        Some(())
    }

    fn shade(&mut self, range: Range<usize>, shd80: u16) {
        let old = self.later.iter().rposition(|(sprm, _)| *sprm == sprm::TDefTableShd80);
        let mut shadings = old.map(|index| self.later.remove(index).1).unwrap_or_default();
        shadings.resize(u16::SIZE * self.cells.len().min(MOST_CELLS), 0);
        for index in range.take_while(|&index| index < MOST_CELLS) {
            shadings.set(u16::SIZE * index, shd80);
        }
        self.later.push((sprm::TDefTableShd80, shadings));
    }

    /// Replaces some cells by new ones, and makes the modifiers of the others follow them.
    fn splice(&mut self, old: Range<usize>, count: usize, width: i32) -> Option<()> {
        let is_too_wide =
            self.cells.len() + count > MOST_SHADED && self.has_later(&[sprm::TDefTableShd, sprm::TDefTableShdRaw]);
        if self.has_later(&FIXED) || is_too_wide {
            return None;
        }
        self.cells.splice(old.clone(), vec![Cell { width, ..Cell::default() }; count]);
        for (sprm, mut operand) in std::mem::take(&mut self.later) {
            if let Some(&(_, size)) = FOR_EACH_CELL.iter().find(|known| known.0 == sprm) {
                let blank = if size == NO_SHADING.len() { &NO_SHADING[..] } else { &[0; 4][..size] };
                if size * old.start < operand.len() {
                    operand.splice(size * old.start..operand.len().min(size * old.end), blank.repeat(count));
                }
                u8::try_from(operand.len()).ok()?;
                self.later.push((sprm, operand));
            } else if FOR_A_RANGE.contains(&sprm) {
                let [first, end] = <[u8; 2]>::at(&operand, 0)?.map(usize::from);
                let moved = |index: usize| index.max(old.end) - old.len() + count;
                for part in [first..end.min(old.start), moved(first)..moved(end)] {
                    if !part.is_empty() {
                        operand.set(0, [part.start, part.end].map(saturated::<u8>));
                        self.later.push((sprm, operand.clone()));
                    }
                }
            } else {
                self.later.push((sprm, operand));
            }
        }
        Some(())
    }

    fn encode(&self, out: &mut Vec<u8>) {
        let mut operand = vec![saturated(self.cells.len())];
        let mut edge = self.left;
        operand.put(saturated::<i16>(edge));
        for cell in &self.cells {
            edge = edge.saturating_add(cell.width);
            operand.put(saturated::<i16>(edge));
        }
        for cell in &self.cells {
            operand.put(cell.record);
        }
        out.prl(sprm::TDefTable, &operand);
        for (sprm, operand) in &self.later {
            out.prl(*sprm, operand);
        }
    }
}

/// Applies an edit to one cell of its range.
fn edit(cell: &mut Cell, prl: Prl<'_>) -> Option<()> {
    match prl.sprm {
        sprm::TDxaCol => cell.width = prl.at::<i16>(2)?.into(),
        sprm::TSplit => set_flag(cell, MERGE, 0),
        sprm::TVertAlign => set_flag(cell, VERTICAL_ALIGNMENT, prl.at::<u8>(2)?.into()),
        sprm::TTextFlow => set_flag(cell, TEXT_FLOW, prl.at::<u8>(2)?.into()),
        _ => {
            // The bits after those of the four sides are for diagonals, which a definition can't hold.
            let sides = prl.at::<u8>(2).filter(|sides| sides >> cell.record.borders.len() == 0)?;
            for (side, border) in cell.record.borders.iter_mut().enumerate() {
                if sides >> side & 1 == 1 {
                    *border = prl.at::<Brc80>(3)?;
                }
            }
        }
    }
    Some(())
}
