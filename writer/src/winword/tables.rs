//! Writes tables. The text has the cells in order, each ending in a mark, and after each row one more mark whose
//! paragraph properties define the row.

use model::grid::RowGeometry;
use model::sparse::Sparse;
use model::*;
use wire::record::Wire;
use wire::winword::characters::{CELL_MARK, PARAGRAPH_MARK};
use wire::winword::grpprl::Grpprl;
use wire::winword::mapping::row::{Tap, Tc};
use wire::winword::mapping::{Indexes, paragraph};
use wire::winword::sprm;
use wire::winword::stored::{SetId, Span};

use super::changes;
use super::text::{End, OuterTable, Text};

/// Before Word 97, the properties of a row with so many cells leave no room in their page for a frame.
const CELLS_WITHOUT_FRAME: usize = 30;

impl<'a> Text<'a> {
    /// Appends a table. `depth` is 1 if it is in no other.
    pub fn table(&mut self, table: &'a Table, depth: usize) -> Result<()> {
        let frame = table.format.position.as_ref().map(|position| frame_of(position, self.indexes));
        let outer_frame = std::mem::replace(&mut self.table_frame, frame.unwrap_or_default());
        let start = self.cp();

        let width: Twips = table.columns.iter().copied().sum();
        let mut last: Option<(&Row, SetId)> = None;
        self.starts_run = true;
        for (row, mut geometry) in table.rows.iter().zip(RowGeometry::on_grid(table)) {
            for cell in &row.cells {
                self.blocks(&cell.blocks, depth, End::Cell)?;
            }
            let set = match last {
                Some((last_row, set)) if is_formatted_alike(last_row, row) => set,
                _ => {
                    let gaps = [geometry.edges[0], width - geometry.edges[geometry.edges.len() - 1]];
                    geometry.indent(table.format.indent, grid::overhang(&table.format, depth > 1));
                    self.row_properties(&Tap { gaps, edges: geometry.edges, ..formatting_of(table, row) }, depth)
                }
            };
            last = Some((row, set));
            self.row_mark(row, set, depth);
        }
        self.table_frame = outer_frame;
        if depth == 1 {
            let most_cells = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(1);
            self.anchors.outer_tables.push(OuterTable { range: start..self.cp(), most_cells });
        }
        Ok(())
    }

    fn row_properties(&mut self, tap: &Tap, depth: usize) -> SetId {
        let mut papx = 0_u16.to_bytes();
        place_in_table(depth, depth > 1, &mut papx);
        papx.number(if depth > 1 { sprm::PFInnerTtp } else { sprm::PFTtp }, 1);
        changes::tapx(tap, self.indexes, &mut papx);
        self.stored.pool.add(&papx)
    }

    /// Appends the mark that ends a row. Its character properties say whether the row was inserted or deleted.
    fn row_mark(&mut self, row: &Row, properties: SetId, depth: usize) {
        let set = self.extended(properties, &self.frame_of_row(row));
        let mark = make!(CharFormat { inserted: row.format.inserted.clone(), deleted: row.format.deleted.clone() });
        let chpx = if mark.is_revised() {
            self.stored.pool.add(&changes::chpx(&mark, None, self.cascade, self.indexes))
        } else {
            SetId::default()
        };
        self.character(if depth > 1 { PARAGRAPH_MARK } else { CELL_MARK }, chpx);
        self.starts_run = true;
        let end = self.cp();
        self.stored.paragraphs.push(Span { end, set });
    }

    /// Before Word 97 a table floats in the frame of its paragraphs, which the mark of a row has too if there is room.
    fn frame_of_row(&self, row: &Row) -> Vec<u8> {
        let mut modifiers = Vec::new();
        if self.stored.fib.older.is_some()
            && row.cells.len() < CELLS_WITHOUT_FRAME
            && let Some(Block::Paragraph(first)) = row.cells.first().and_then(|cell| cell.blocks.first())
        {
            let framed = make!(ParagraphFormat { frame: first.format.frame.clone() });
            paragraph::encode(&framed, &ParagraphFormat::EMPTY, self.indexes, &mut modifiers);
        }
        modifiers
    }
}

/// What the mark of a row states, apart from where its cells are.
fn formatting_of(table: &Table, row: &Row) -> Tap {
    let cell =
        |cell: &Cell| Tc { format: cell.format.clone(), vertical_merge: cell.vertical_merge, horizontal_merge: 0 };
    Tap {
        table: table.format.overlaid(&row.exceptions),
        row: row.format.clone(),
        cells: row.cells.iter().map(cell).collect(),
        ..Tap::default()
    }
}

/// Word 97 knows no floating tables, so later versions also put each paragraph of one into a frame.
fn frame_of(position: &TablePosition, indexes: &Indexes) -> Vec<u8> {
    let frame = make!(Frame {
        x: Some(position.x),
        y: Some(position.y),
        x_anchor: Some(position.x_anchor),
        y_anchor: Some(position.y_anchor),
        wrap: Some(Wrap::Around),
        horizontal_gap: position.gaps.left,
        vertical_gap: position.gaps.top,
    });
    let mut modifiers = Vec::new();
    paragraph::encode(&make!(ParagraphFormat { frame }), &ParagraphFormat::EMPTY, indexes, &mut modifiers);
    modifiers
}

/// Appends the modifiers that put a paragraph into so many tables.
pub fn place_in_table(depth: usize, ends_inner_cell: bool, papx: &mut Vec<u8>) {
    if depth > 0 {
        papx.number(sprm::PFInTable, 1);
        papx.fitted(sprm::PItap, depth);
    }
    if ends_inner_cell {
        papx.number(sprm::PFInnerTableCell, 1);
    }
}

fn is_formatted_alike(one: &Row, next: &Row) -> bool {
    fn shape(cell: &Cell) -> (usize, VerticalMerge, &Shared<CellFormat>) {
        (cell.column_span, cell.vertical_merge, &cell.format)
    }
    (one.columns_before, &one.format, &one.exceptions) == (next.columns_before, &next.format, &next.exceptions)
        && one.cells.iter().map(shape).eq(next.cells.iter().map(shape))
}
