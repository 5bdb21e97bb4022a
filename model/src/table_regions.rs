//! What a table's style gives a cell.
//!
//! A style formats regions: the first row, the odd columns, a corner cell. A cell lies in several, and gets the
//! formatting of each over that of the one before. [MS-DOC] 2.4.6.6 gives the order.

use crate::sparse::Sparse;
use crate::*;

/// Which sides of a cell are also sides of a region.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Outer {
    top: bool,
    left: bool,
    bottom: bool,
    right: bool,
}

impl Outer {
    const ALL: Self = Self { top: true, left: true, bottom: true, right: true };
}

/// A region that a cell lies in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Region {
    /// Which it is.
    pub kind: TableRegion,
    outer: Outer,
}

/// Where a row is among the rows, or a cell among those of its row.
#[derive(Clone, Copy)]
pub struct Slot {
    /// From 0.
    pub index: usize,
    /// How many there are.
    pub count: usize,
    /// How many at the start count as the first.
    pub firsts: usize,
}

impl Slot {
    /// The slot of a row. All the header rows that a table starts with count as its first row.
    pub fn of_row(table: &Table, index: usize) -> Self {
        let headers = table.rows.iter().take_while(|row| row.format.header == Some(true)).count();
        Self { index, count: table.rows.len(), firsts: headers.max(1) }
    }

    /// The slot of a cell.
    pub fn of_cell(row: &Row, index: usize) -> Self {
        Self { index, count: row.cells.len(), firsts: 1 }
    }
}

/// What a row uses of its table's style.
pub fn look_of(table: &TableFormat, row: &Row) -> TableLook {
    // This is what Word takes where nothing says.
    let usual = make!(TableLook { first_row: true, first_column: true, banded_rows: true });
    row.exceptions.look.or(table.look).unwrap_or(usual)
}

/// All that a style gives the cell of a table that has these indexes.
pub fn given(style: &Style, table: &Table, row: usize, column: usize) -> RegionFormat {
    let own = &table.rows[row];
    let row = Slot::of_row(table, row);
    let column = Slot::of_cell(own, column);
    let mut all = Vec::new();
    regions(&style.table.overlaid(&table.format), look_of(&table.format, own), row, column, &mut all);
    all.retain(|region| style.regions.contains_key(&region.kind));
    combine(style, &all)
}

/// Where a row or column is in the bands that alternate.
struct Band {
    is_odd: bool,
    /// It is the first row or column of its band.
    starts: bool,
    ends: bool,
}

impl Band {
    fn at(index: usize, size: Option<u8>) -> Self {
        let size = usize::from(size.unwrap_or(1).max(1));
        Self {
            is_odd: (index / size).is_multiple_of(2),
            starts: index.is_multiple_of(size),
            ends: index % size + 1 == size,
        }
    }
}

/// Appends the regions that a cell lies in.
pub fn regions(table: &TableFormat, look: TableLook, row: Slot, column: Slot, out: &mut Vec<Region>) {
    let of_table = Outer {
        top: row.index == 0,
        left: column.index == 0,
        bottom: row.index + 1 == row.count,
        right: column.index + 1 == column.count,
    };
    let first_row = row.index < row.firsts && look.first_row;
    let last_row = of_table.bottom && look.last_row && !first_row;
    let first_column = of_table.left && look.first_column;
    let last_column = of_table.right && look.last_column && !first_column;
    if look.banded_rows && !first_row && !last_row {
        let band = Band::at(row.index - if look.first_row { row.firsts } else { 0 }, table.rows_per_band);
        let kind = if band.is_odd { TableRegion::OddRows } else { TableRegion::EvenRows };
        out.push(Region { kind, outer: Outer { top: band.starts, bottom: band.ends || of_table.bottom, ..of_table } });
    }
    if look.banded_columns && !first_column && !last_column {
        let band = Band::at(column.index - usize::from(look.first_column), table.columns_per_band);
        let kind = if band.is_odd { TableRegion::OddColumns } else { TableRegion::EvenColumns };
        out.push(Region { kind, outer: Outer { left: band.starts, right: band.ends || of_table.right, ..of_table } });
    }
    let of_column = Outer { left: true, right: true, ..of_table };
    let of_row = Outer { top: true, bottom: true, ..of_table };
    for (is_within, kind, outer) in [
        (first_column, TableRegion::FirstColumn, of_column),
        (last_column, TableRegion::LastColumn, of_column),
        (first_row, TableRegion::FirstRow, of_row),
        (last_row, TableRegion::LastRow, of_row),
        (first_row && first_column, TableRegion::TopLeftCell, Outer::ALL),
        (first_row && last_column, TableRegion::TopRightCell, Outer::ALL),
        (last_row && first_column, TableRegion::BottomLeftCell, Outer::ALL),
        (last_row && last_column, TableRegion::BottomRightCell, Outer::ALL),
    ] {
        if is_within {
            out.push(Region { kind, outer });
        }
    }
}

/// What a style gives a cell that lies in these regions.
pub fn combine(style: &Style, regions: &[Region]) -> RegionFormat {
    let mut all = make!(RegionFormat {
        character: style.character.clone(),
        paragraph: style.paragraph.clone(),
        cell: style.cell.clone()
    });
    for Region { kind, outer } in regions {
        let mut format = style.regions[kind].clone();
        let lines = &mut format.cell.borders;
        let across = lines.inside_horizontal.take();
        let down = lines.inside_vertical.take();
        for (side, is_outer, inner) in [
            (&mut lines.top, outer.top, across),
            (&mut lines.left, outer.left, down),
            (&mut lines.bottom, outer.bottom, across),
            (&mut lines.right, outer.right, down),
        ] {
            if !is_outer {
                *side = inner;
            }
        }
        all.overlay(&format);
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kinds(row: usize, column: usize, firsts: usize) -> Vec<TableRegion> {
        let look = make!(TableLook { first_row: true, first_column: true, banded_rows: true });
        let table = make!(TableFormat { rows_per_band: Some(2) });
        let mut all = Vec::new();
        regions(
            &table,
            look,
            Slot { index: row, count: 6, firsts },
            Slot { index: column, count: 3, firsts: 1 },
            &mut all,
        );
        all.iter().map(|region| region.kind).collect()
    }

    #[test]
    fn a_corner_lies_above_its_row_and_that_above_its_column() {
        assert_eq!(kinds(0, 0, 1), [TableRegion::FirstColumn, TableRegion::FirstRow, TableRegion::TopLeftCell]);
    }

    #[test]
    fn every_header_row_is_a_first_row_and_in_no_band() {
        let (first, odd, even) = (TableRegion::FirstRow, TableRegion::OddRows, TableRegion::EvenRows);
        assert_eq!([0, 1, 2, 3, 4].map(|row| kinds(row, 1, 2)), [[first], [first], [odd], [odd], [even]]);
    }

    #[test]
    fn bands_are_counted_from_the_row_after_the_first() {
        let (odd, even) = (TableRegion::OddRows, TableRegion::EvenRows);
        assert_eq!([1, 2, 3, 4, 5].map(|row| kinds(row, 1, 1)), [[odd], [odd], [even], [even], [odd]]);
    }
}
