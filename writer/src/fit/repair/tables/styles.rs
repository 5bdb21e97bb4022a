//! States directly what a table's style gives it, for readers that know no table styles. The table keeps its style.
//!
//! A style formats regions: the first row, the odd columns, a corner cell. A cell lies in several, and gets the
//! formatting of each over that of the one before. [MS-DOC] 2.4.6.6 gives the order.

use model::cascade::Cascade;
use model::rewriter::Rewriter;
use model::sparse::{Shareable, Sparse};
use model::*;
use rustc_hash::FxHashMap;

use crate::fit::round::ranges::underlaid;

/// What a table uses of its style when it doesn't say.
const USUAL_LOOK: u16 = 0x04A0;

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
struct Region {
    kind: TableRegion,
    outer: Outer,
}

/// All that decides what a cell gets.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Situation {
    style: Option<Name>,
    /// In rising order of precedence.
    regions: Vec<Region>,
}

/// Where a row is among the rows, or a cell among those of its row.
#[derive(Clone, Copy)]
struct Slot {
    index: usize,
    count: usize,
}

pub struct TableStyles {
    cascade: Cascade,
    /// In Word 2007, a size of 11 or 12 points in `Normal` gives way to that of a table style.
    normal_gives_way: bool,
    /// The index in `formats` of what a cell gets.
    known: FxHashMap<Situation, usize>,
    formats: Vec<RegionFormat>,
    cells: Rewriter<CellFormat, usize>,
    paragraphs: Rewriter<ParagraphFormat, usize>,
    characters: Rewriter<CharFormat, (usize, Option<Name>)>,
}

impl TableStyles {
    pub fn new(sheet: &StyleSheet, normal_gives_way: bool) -> Self {
        Self {
            cascade: Cascade::new(sheet),
            normal_gives_way,
            known: FxHashMap::default(),
            formats: Vec::new(),
            cells: Rewriter::default(),
            paragraphs: Rewriter::default(),
            characters: Rewriter::default(),
        }
    }

    pub fn apply(&mut self, table: &mut Table) {
        let Self { cascade, normal_gives_way, known, formats, cells, paragraphs, characters } = self;
        let Some(style) = cascade.style(table.format.style.as_ref(), StyleKind::Table) else { return };
        let default = cascade.style(None, StyleKind::Table).map_or(TableFormat::empty(), |style| &style.table);
        table.format = default.overlaid(&style.table).overlaid(&table.format).into();
        let row_count = table.rows.len();
        let mut situation = Situation { style: table.format.style.clone(), regions: Vec::new() };
        for (row_index, row) in table.rows.iter_mut().enumerate() {
            row.format = style.row.overlaid(&row.format);
            let look = row.exceptions.look.or(table.format.look).unwrap_or(wire::codes::table_look(USUAL_LOOK));
            let table_shading = row.exceptions.shading.or(table.format.shading);
            let cell_count = row.cells.len();
            for (cell_index, cell) in row.cells.iter_mut().enumerate() {
                situation.regions.clear();
                if !style.regions.is_empty() {
                    let row = Slot { index: row_index, count: row_count };
                    let column = Slot { index: cell_index, count: cell_count };
                    regions(&table.format, look, row, column, &mut situation.regions);
                    situation.regions.retain(|region| style.regions.contains_key(&region.kind));
                }
                let index = known.get(&situation).copied().unwrap_or_else(|| {
                    formats.push(combine(style, &situation.regions));
                    known.insert(situation.clone(), formats.len() - 1);
                    formats.len() - 1
                });
                let given = &formats[index];
                if !given.cell.is_unset() {
                    cells.rewrite(&mut cell.format, index, |format| *format = given.cell.overlaid(format));
                }
                if table_shading.is_some() && cell.format.shading.is_none() {
                    cell.format.shading = table_shading;
                }
                for block in &mut cell.blocks {
                    let Block::Paragraph(Paragraph { runs, format, mark, .. }) = block else { continue };
                    if !given.paragraph.is_unset() {
                        paragraphs.rewrite(format, index, |format| give_paragraph(format, &given.paragraph, cascade));
                    }
                    if !given.character.is_unset() {
                        for run in runs.iter_mut().map(|run| &mut run.format).chain([mark]) {
                            characters.rewrite(run, (index, format.style.clone()), |run| {
                                give_run(run, format.style.as_ref(), &given.character, cascade, *normal_gives_way);
                            });
                        }
                    }
                }
            }
        }
    }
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
fn regions(table: &TableFormat, look: TableLook, row: Slot, column: Slot, out: &mut Vec<Region>) {
    let of_table = Outer {
        top: row.index == 0,
        left: column.index == 0,
        bottom: row.index + 1 == row.count,
        right: column.index + 1 == column.count,
    };
    let first_row = of_table.top && look.first_row;
    let last_row = of_table.bottom && look.last_row;
    let first_column = of_table.left && look.first_column;
    let last_column = of_table.right && look.last_column;
    if look.banded_rows && !first_row && !last_row {
        let band = Band::at(row.index - usize::from(look.first_row), table.rows_per_band);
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
fn combine(style: &Style, regions: &[Region]) -> RegionFormat {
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

/// A table style lies above the defaults and beneath the other styles. Word lets it also overrule a paragraph style
/// that only repeats a default size or paragraph property.
fn give_paragraph(direct: &mut ParagraphFormat, given: &ParagraphFormat, cascade: &Cascade) {
    let mut given = given.clone();
    let mut list = direct.list;
    if let Some(style) = cascade.style(direct.style.as_ref(), StyleKind::Paragraph) {
        let mut stated = style.paragraph.clone();
        stated.clear_where_equal(&cascade.default_paragraph);
        given.clear_where_set(&stated);
        list = list.or(stated.list);
    }
    if list.is_some_and(|list| list != ListId::NONE) {
        given.indent_left = None;
        given.indent_first_line = None;
    }
    *direct = underlaid(given, direct);
}

fn give_run(
    direct: &mut CharFormat,
    paragraph_style: Option<&Name>,
    given: &CharFormat,
    cascade: &Cascade,
    normal_gives_way: bool,
) {
    let mut given = given.clone();
    if let Some(style) = cascade.style(paragraph_style, StyleKind::Paragraph) {
        let mut stated = style.character.clone();
        let CharFormat { size, size_complex, .. } = cascade.default_character;
        stated.clear_where_equal(&make!(CharFormat { size, size_complex }));
        stated.size.take_if(|size| normal_gives_way && paragraph_style.is_none() && [pt(11), pt(12)].contains(size));
        given.clear_where_set(&stated);
    }
    if let Some(style) = cascade.style(direct.style.as_ref(), StyleKind::Character) {
        given.clear_where_set(&style.character);
    }
    *direct = given.overlaid(direct);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kinds(row: usize, column: usize) -> Vec<TableRegion> {
        let look = make!(TableLook { first_row: true, first_column: true, banded_rows: true });
        let table = make!(TableFormat { rows_per_band: Some(2) });
        let mut all = Vec::new();
        regions(&table, look, Slot { index: row, count: 6 }, Slot { index: column, count: 3 }, &mut all);
        all.iter().map(|region| region.kind).collect()
    }

    #[test]
    fn a_corner_lies_above_its_row_and_that_above_its_column() {
        assert_eq!(kinds(0, 0), [TableRegion::FirstColumn, TableRegion::FirstRow, TableRegion::TopLeftCell]);
    }

    #[test]
    fn bands_are_counted_from_the_row_after_the_first() {
        let (odd, even) = (TableRegion::OddRows, TableRegion::EvenRows);
        assert_eq!([1, 2, 3, 4, 5].map(|row| kinds(row, 1)), [[odd], [odd], [even], [even], [odd]]);
    }
}
