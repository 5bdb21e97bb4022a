//! Resolves the modifiers that edit the cells of a table row into one definition of the row.

use super::value;
use crate::record::{Put, Wire, saturated};
use crate::winword::grpprl::{Grpprl, Prl, Prls};
use crate::winword::older::{MOST_CELLS, Version};
use crate::winword::sprm::*;

const EDITS: [Sprm; 9] = [TDxaLeft, TInsert, TDelete, TDxaCol, TMerge, TSplit, TSetBrc10, TSetBrc60, TSetShd80];
/// The flags in the first byte of a cell's record.
const FIRST_MERGED: u8 = 1;
const MERGED: u8 = 2;
/// Where the four borders start in a cell's record.
const BORDERS: usize = 2;

#[derive(Clone)]
struct Cell {
    width: i32,
    /// TC.
    record: Vec<u8>,
    shading: u16,
}

struct Row {
    /// The left edge of the first cell.
    left: i32,
    /// Half of the gap between the texts of two cells.
    half_gap: i32,
    cells: Vec<Cell>,
    /// The sprm that defines the cells.
    definition: Sprm,
}

/// Whether some modifiers change the cells after defining them.
pub(super) fn is_edited(grpprl: &[u8]) -> bool {
    let mut after_cells = Prls(grpprl).skip_while(|prl| !matches!(prl.sprm, TDefTable10 | TDefTable60)).skip(1);
    after_cells.any(|prl| prl.sprm == TDxaGapHalf) || Prls(grpprl).any(|prl| EDITS.contains(&prl.sprm))
}

impl Version {
    pub(super) fn resolve_row(&self, grpprl: &[u8]) -> Vec<u8> {
        let definition = if self.has(TDefTable60) { TDefTable60 } else { TDefTable10 };
        let mut row = Row { left: 0, half_gap: 0, cells: Vec::new(), definition };
        let mut out = Vec::new();
        for prl in Prls(grpprl) {
            if !row.apply(prl, self) {
                out.prl(prl.sprm, prl.operand);
            }
        }
        // A piece gives its modifiers to the paragraphs of the cells too.
        if value(grpprl, PFTtp) != 0 && !row.cells.is_empty() {
            row.encode(&mut out);
        }
        out
    }
}

impl Row {
    /// Applies a modifier, and says whether it is one about the cells.
    fn apply(&mut self, prl: Prl<'_>, version: &Version) -> bool {
        let cells = &mut self.cells;
        let [first, second] = prl.at::<[u8; 2]>(0).unwrap_or_default().map(usize::from);
        let range = first.min(cells.len())..second.max(first).min(cells.len());
        let number = prl.at::<i16>(2).unwrap_or(0);
        match prl.sprm {
            TDefTable10 | TDefTable60 => {
                let (edges, records) = version.cells(prl.operand);
                let widths = edges.windows(2).map(|sides| i32::from(sides[1]) - i32::from(sides[0]));
                *cells = widths.zip(records).map(|(width, record)| Cell { width, record, shading: 0 }).collect();
                self.left = edges[0].into();
                self.definition = prl.sprm;
            }
            TDefTableShd80 => {
                for (cell, shading) in cells.iter_mut().zip(u16::all(prl.operand)) {
                    cell.shading = shading;
                }
            }
            TDxaGapHalf => {
                self.left += self.half_gap - prl.signed();
                self.half_gap = prl.signed();
            }
            TDxaLeft => self.left = prl.signed() - self.half_gap,
            TInsert => {
                let count = (second + first - range.start).min(MOST_CELLS.saturating_sub(cells.len()));
                let cell = Cell { width: number.into(), record: vec![0; version.cell_size], shading: 0 };
                cells.splice(range.start..range.start, vec![cell; count]);
            }
            TDelete => _ = cells.drain(range),
            TDxaCol | TMerge | TSplit | TSetShd80 | TSetBrc10 | TSetBrc60 => {
                for (index, cell) in cells[range].iter_mut().enumerate() {
                    match prl.sprm {
                        TDxaCol => cell.width = number.into(),
                        TMerge => cell.record[0] = if index == 0 { FIRST_MERGED } else { MERGED },
                        TSplit => cell.record[0] = 0,
                        TSetShd80 => cell.shading = number.cast_unsigned(),
                        _ => cell.set_borders(prl.at(2).unwrap_or(0), prl.at(3).unwrap_or(0)),
                    }
                }
            }
            _ => return false,
        }
        true
    }

    fn encode(&self, out: &mut Vec<u8>) {
        let mut operand = vec![saturated(self.cells.len())];
        let mut edge = self.left;
        operand.put(saturated::<i16>(edge));
        for cell in &self.cells {
            edge += cell.width;
            operand.put(saturated::<i16>(edge));
        }
        operand.extend(self.cells.iter().flat_map(|cell| &cell.record));
        out.number(TDxaGapHalf, self.half_gap);
        out.prl(self.definition, &operand);
        if self.cells.iter().any(|cell| cell.shading != 0) {
            let shadings: Vec<u8> = self.cells.iter().flat_map(|cell| cell.shading.to_le_bytes()).collect();
            out.prl(TDefTableShd80, &shadings);
        }
    }
}

impl Cell {
    /// Sets the borders that have a bit in `sides`.
    fn set_borders(&mut self, sides: u8, brc: u16) {
        for side in (0..4).filter(|side| sides >> side & 1 == 1) {
            self.record.set(BORDERS + u16::SIZE * side, brc);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::winword::grpprl::find;
    use crate::winword::older::WORD_6;

    #[test]
    fn deleting_a_cell_moves_the_edges_after_it() {
        let mut papx = Vec::new();
        papx.number(PFTtp, 1);
        papx.prl(TDefTable60, &[&[3][..], &[0_i16, 1000, 3000, 6000].to_bytes()].concat());
        papx.record(TDelete, [1_u8, 2]);
        let resolved = WORD_6.resolve_papx(&papx, &[]);
        assert_eq!(find(&resolved, TDelete), None);
        assert_eq!(WORD_6.cells(find(&resolved, TDefTable60).unwrap().operand).0, [0, 1000, 4000]);
    }
}
