//! Between a table's grid and the form of the binary formats, where each row states its own edges and formatting.

use crate::sparse::Sparse;
use crate::{Block, Frame, Row, Shared, Table, TableFormat, Twips};

/// Where the cells of a row lie.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RowGeometry {
    /// The left edge of the first cell, and then the right edge of every cell.
    pub edges: Vec<Twips>,
}

/// The edges of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellSides {
    /// Where it starts.
    pub left: Twips,
    /// Where it ends.
    pub right: Twips,
}

impl CellSides {
    /// The distance between the edges.
    pub fn width(self) -> Twips {
        self.right - self.left
    }
}

impl RowGeometry {
    /// The rows of a table, measured from the first line of its grid.
    pub fn on_grid(table: &Table) -> Vec<Self> {
        let mut lines = vec![Twips::ZERO];
        for (index, &width) in table.columns.iter().enumerate() {
            lines.push(lines[index] + width);
        }
        let line = |column: usize| lines[column.min(lines.len() - 1)];
        let of_row = |row: &Row| {
            let mut column = row.columns_before;
            let mut edges = Vec::with_capacity(row.cells.len() + 1);
            edges.push(line(column));
            for cell in &row.cells {
                column = column.saturating_add(cell.column_span);
                edges.push(line(column));
            }
            Self { edges }
        };
        table.rows.iter().map(of_row).collect()
    }

    /// The rows of a table, measured from the margin, as the binary formats store them.
    pub fn from_margin(table: &Table, nested: bool) -> Vec<Self> {
        let mut rows = Self::on_grid(table);
        for row in &mut rows {
            row.indent(table.format.indent, overhang(&table.format, nested));
        }
        rows
    }

    /// Moves a row that is measured from its grid to its table's indent, beyond which it stands out by `overhang`.
    pub fn indent(&mut self, indent: Option<Twips>, overhang: Twips) {
        let left = indent.unwrap_or_default() - overhang;
        for edge in &mut self.edges {
            *edge += left;
        }
    }

    /// The edges of each cell.
    pub fn cells(&self) -> impl Iterator<Item = CellSides> {
        self.edges.windows(2).map(|pair| CellSides { left: pair[0], right: pair[1] })
    }

    /// Lays the coarsest grid under the rows of a table, and returns the position of its first line.
    ///
    /// A cell that has no width gets one twip, since it must cover a column.
    pub fn set_grid(table: &mut Table, mut rows: Vec<Self>) -> Twips {
        for Self { edges } in &mut rows {
            for index in 1..edges.len() {
                edges[index] = edges[index].max(edges[index - 1] + Twips(1));
            }
        }
        let mut lines: Vec<Twips> = rows.iter().flat_map(|row| &row.edges).copied().collect();
        lines.sort_unstable();
        lines.dedup();
        let column = |edge: Twips| lines.partition_point(|&line| line < edge);
        for (row, geometry) in table.rows.iter_mut().zip(&rows) {
            row.columns_before = geometry.edges.first().map_or(0, |&edge| column(edge));
            for (cell, sides) in row.cells.iter_mut().zip(geometry.cells()) {
                cell.column_span = (column(sides.right) - column(sides.left)).max(1);
            }
        }
        table.columns = lines.windows(2).map(|pair| pair[1] - pair[0]).collect();
        lines.first().copied().unwrap_or_default()
    }

    /// Gives a table the grid, formatting and indent of rows that are measured from the margin, and that each have
    /// their whole formatting. This reverses [`Self::from_margin`].
    pub fn assemble(table: &mut Table, rows: Vec<Self>, formats: &[Shared<TableFormat>], nested: bool) {
        set_row_formats(table, formats);
        table.format.indent = Some(Self::set_grid(table, rows) + overhang(&table.format, nested));
    }
}

/// Takes the whole formatting of each row. The table gets what all rows state, as the first row states it, and each
/// row keeps the rest as exceptions.
fn set_row_formats(table: &mut Table, formats: &[Shared<TableFormat>]) {
    let Some(first) = formats.first() else { return };
    table.format = first.clone();
    for format in formats.iter().filter(|&format| format != first) {
        table.format.keep_where_set(format);
    }
    for (row, format) in table.rows.iter_mut().zip(formats) {
        row.exceptions = Shared::default();
        if *format != table.format {
            row.exceptions = format.clone();
            row.exceptions.clear_where_equal(&table.format);
        }
    }
}

/// How far a table's left edge stands out beyond its indent, where the indent is that of the text. A table within a
/// cell doesn't stand out.
pub fn overhang(format: &TableFormat, nested: bool) -> Twips {
    format.cell_margins.left.filter(|_| !nested).unwrap_or_default()
}

/// Whether two rows that follow each other belong to one table.
pub fn same_table(one: &TableFormat, next: &TableFormat) -> bool {
    (&one.style, &one.position, one.right_to_left == Some(true))
        == (&next.style, &next.position, next.right_to_left == Some(true))
}

/// Takes the paragraphs of a cell out of their frames. In a floating table those only repeat its position for Word 97.
pub fn forget_frames(blocks: &mut [Block]) {
    for block in blocks {
        if let Block::Paragraph(paragraph) = block
            && !paragraph.format.frame.is_unset()
        {
            paragraph.format.frame = Frame::EMPTY;
        }
    }
}
