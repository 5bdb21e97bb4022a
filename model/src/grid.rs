//! Between a table's grid and the form of the binary formats, where each row states its own edges and formatting.

use crate::sparse::Sparse;
use crate::{Block, Frame, Shared, Table, TableFormat, Twips};

/// The position of each line of the grid, the first being 0.
pub fn lines(table: &Table) -> Vec<Twips> {
    let ends = table.columns.iter().scan(Twips::ZERO, |end, &width| {
        *end += width;
        Some(*end)
    });
    std::iter::once(Twips::ZERO).chain(ends).collect()
}

/// For each row, the left edge of its first cell and the right edge of every cell.
pub fn row_edges(table: &Table) -> Vec<Vec<Twips>> {
    let lines = lines(table);
    let line = |index: usize| lines[index.min(lines.len() - 1)];
    let edges = table.rows.iter().map(|row| {
        let ends = row.cells.iter().scan(row.columns_before, |column, cell| {
            *column = column.saturating_add(cell.column_span);
            Some(line(*column))
        });
        std::iter::once(line(row.columns_before)).chain(ends).collect()
    });
    edges.collect()
}

/// Lays the coarsest grid under rows with these edges, and returns the position of its first line.
///
/// A cell that has no width gets one twip, since it must cover a column.
pub fn set_row_edges(table: &mut Table, mut edges: Vec<Vec<Twips>>) -> Twips {
    for row in &mut edges {
        for index in 1..row.len() {
            row[index] = row[index].max(row[index - 1] + Twips(1));
        }
    }
    let mut lines: Vec<Twips> = edges.iter().flatten().copied().collect();
    lines.sort_unstable();
    lines.dedup();
    let column = |edge: Twips| lines.partition_point(|&line| line < edge);
    for (row, edges) in table.rows.iter_mut().zip(&edges) {
        row.columns_before = edges.first().map_or(0, |&edge| column(edge));
        for (cell, sides) in row.cells.iter_mut().zip(edges.windows(2)) {
            cell.column_span = (column(sides[1]) - column(sides[0])).max(1);
        }
    }
    table.columns = lines.windows(2).map(|sides| sides[1] - sides[0]).collect();
    lines.first().copied().unwrap_or_default()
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

/// Gives a table the grid, formatting and indent of rows whose edges are measured from the margin.
pub fn assemble(table: &mut Table, edges: Vec<Vec<Twips>>, formats: &[Shared<TableFormat>], nested: bool) {
    set_row_formats(table, formats);
    table.format.indent = Some(set_row_edges(table, edges) + overhang(&table.format, nested));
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
