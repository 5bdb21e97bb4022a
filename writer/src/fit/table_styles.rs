//! States directly what a table's style gives it, for readers that know no table styles. The table keeps its style.

use model::cascade::Cascade;
use model::rewriter::Rewriter;
use model::sparse::{Shareable, Sparse};
use model::*;
use rustc_hash::FxHashMap;

use super::ranges::underlaid;

/// What a table uses of its style when it doesn't say.
const USUAL_LOOK: u16 = 0x04A0;

/// The regions that a cell lies in, in rising order of precedence, each with the sides of the cell that are sides of
/// the region: top, left, bottom and right.
type Regions = Vec<(TableRegion, [bool; 4])>;

pub struct TableStyles {
    cascade: Cascade,
    /// In Word 2007, a size of 11 or 12 points in `Normal` gives way to that of a table style.
    normal_gives_way: bool,
    /// The index in `formats` of what a style gives a cell in certain regions.
    known: FxHashMap<(Option<Name>, Regions), usize>,
    formats: Vec<RegionFormat>,
    cells: Rewriter<CellFormat, usize>,
    paragraphs: Rewriter<ParagraphFormat, usize>,
    characters: Rewriter<CharFormat, (usize, Option<Name>)>,
}

impl TableStyles {
    pub fn new(sheet: &StyleSheet, normal_gives_way: bool) -> Self {
        let cascade = Cascade::new(sheet);
        let (known, formats, cells, paragraphs, characters) = Default::default();
        Self { cascade, normal_gives_way, known, formats, cells, paragraphs, characters }
    }

    pub fn apply(&mut self, table: &mut Table) {
        let Self { cascade, normal_gives_way, known, formats, cells, paragraphs, characters } = self;
        let Some(style) = cascade.style(table.format.style.as_ref(), StyleKind::Table) else { return };
        let default = cascade.style(None, StyleKind::Table).map_or(TableFormat::empty(), |style| &style.table);
        table.format = default.overlaid(&style.table).overlaid(&table.format).into();
        let row_count = table.rows.len();
        let mut key = (table.format.style.clone(), Regions::new());
        for (row_index, row) in table.rows.iter_mut().enumerate() {
            row.format = style.row.overlaid(&row.format);
            let look = row.exceptions.look.or(table.format.look).unwrap_or(wire::codes::table_look(USUAL_LOOK));
            let table_shading = row.exceptions.shading.or(table.format.shading);
            let cell_count = row.cells.len();
            for (cell_index, cell) in row.cells.iter_mut().enumerate() {
                key.1.clear();
                if !style.regions.is_empty() {
                    regions(&table.format, look, [row_index, cell_index], [row_count, cell_count], &mut key.1);
                    key.1.retain(|region| style.regions.contains_key(&region.0));
                }
                let index = known.get(&key).copied().unwrap_or_else(|| {
                    formats.push(combine(style, &key.1));
                    known.insert(key.clone(), formats.len() - 1);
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

fn regions(
    table: &TableFormat,
    look: TableLook,
    [row, column]: [usize; 2],
    [rows, columns]: [usize; 2],
    out: &mut Regions,
) {
    let [top, left, bottom, right] = [row == 0, column == 0, row + 1 == rows, column + 1 == columns];
    let (first_row, last_row) = (top && look.first_row, bottom && look.last_row);
    let (first_column, last_column) = (left && look.first_column, right && look.last_column);
    // Which band an index is in, and whether it is that band's first and last.
    let band = |index: usize, size: Option<u8>| {
        let size = usize::from(size.unwrap_or(1).max(1));
        ((index / size) % 2, index.is_multiple_of(size), index % size + 1 == size)
    };
    if look.banded_rows && !first_row && !last_row {
        let (parity, first, last) = band(row - usize::from(look.first_row), table.rows_per_band);
        out.push(([TableRegion::OddRows, TableRegion::EvenRows][parity], [first, left, last || bottom, right]));
    }
    if look.banded_columns && !first_column && !last_column {
        let (parity, first, last) = band(column - usize::from(look.first_column), table.columns_per_band);
        out.push(([TableRegion::OddColumns, TableRegion::EvenColumns][parity], [top, first, bottom, last || right]));
    }
    let (as_column, as_row) = ([top, true, bottom, true], [true, left, true, right]);
    let others = [
        (first_column, TableRegion::FirstColumn, as_column),
        (last_column, TableRegion::LastColumn, as_column),
        (first_row, TableRegion::FirstRow, as_row),
        (last_row, TableRegion::LastRow, as_row),
        (first_row && first_column, TableRegion::TopLeftCell, [true; 4]),
        (first_row && last_column, TableRegion::TopRightCell, [true; 4]),
        (last_row && first_column, TableRegion::BottomLeftCell, [true; 4]),
        (last_row && last_column, TableRegion::BottomRightCell, [true; 4]),
    ];
    out.extend(others.into_iter().filter(|other| other.0).map(|(_, region, sides)| (region, sides)));
}

/// What a style gives a cell that lies in these regions.
fn combine(style: &Style, regions: &Regions) -> RegionFormat {
    let (character, paragraph, cell) = (style.character.clone(), style.paragraph.clone(), style.cell.clone());
    let mut all = make!(RegionFormat { character, paragraph, cell });
    for (region, [top, left, bottom, right]) in regions {
        let mut format = style.regions[region].clone();
        let lines = &mut format.cell.borders;
        let (across, down) = (lines.inside_horizontal.take(), lines.inside_vertical.take());
        let sides = [&mut lines.top, &mut lines.left, &mut lines.bottom, &mut lines.right];
        for ((side, is_outer), inner) in
            sides.into_iter().zip([top, left, bottom, right]).zip([across, down, across, down])
        {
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
        (given.indent_left, given.indent_first_line) = (None, None);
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
