//! The side-by-side paragraphs of Word for DOS, which the model has as a table without lines or margins.
//!
//! Each such paragraph has its place by its indents. One that lies right of those before it starts at their height.

use model::sparse::Sparse;
use model::*;

/// A paragraph, and whether it stands side by side with its neighbours.
pub type Line = (Paragraph, bool);

fn table_format(indent: Option<Twips>) -> TableFormat {
    make!(TableFormat { indent, fixed_layout: Some(true), cell_margins: Margins::new(Twips::ZERO, Twips::ZERO) })
}

/// Whether a table is no more than side-by-side paragraphs.
pub fn is_plain(table: &Table) -> bool {
    let is_plain = |cell: &Cell| {
        cell.blocks.iter().all(|block| matches!(block, Block::Paragraph(_))) && cell.format.borders.is_unset()
    };
    *table.format == table_format(table.format.indent) && table.rows.iter().flat_map(|row| &row.cells).all(is_plain)
}

/// Moves a paragraph's indents and tab stops to the right, and its right indent to the left.
pub fn shift(paragraph: &mut Paragraph, left: Twips, right: Twips) {
    let moved = |indent: Option<Twips>, by: Twips| {
        Some(indent.unwrap_or_default() + by).filter(|&indent| indent != Twips::ZERO)
    };
    let mut format = (*paragraph.format).clone();
    (format.indent_left, format.indent_right) = (moved(format.indent_left, left), moved(format.indent_right, right));
    format.tabs =
        format.tabs.as_slice().iter().map(|&stop| TabStop { position: stop.position + left, ..stop }).collect();
    paragraph.format = format.into();
}

/// The paragraphs of blocks, whose tables are all plain, in a column of this width.
pub fn raise(blocks: Vec<Block>, width: Twips) -> Vec<Line> {
    let mut lines = Vec::with_capacity(blocks.len());
    for block in blocks {
        match block {
            Block::Paragraph(paragraph) => lines.push((paragraph, false)),
            Block::Table(table) => {
                let (edges, indent) = (grid::row_edges(&table), table.format.indent.unwrap_or_default());
                for (row, edges) in table.rows.into_iter().zip(edges) {
                    for (cell, sides) in row.cells.into_iter().zip(edges.windows(2)) {
                        for (mut paragraph, _) in raise(cell.blocks, width) {
                            shift(&mut paragraph, indent + sides[0], width - indent - sides[1]);
                            lines.push((paragraph, true));
                        }
                    }
                }
            }
            _ => {}
        }
    }
    lines
}

/// The blocks of paragraphs in a column of this width. They end with a paragraph.
///
/// `format` gives all that holds for a paragraph, whose style may state the indents.
pub fn lower(lines: Vec<Line>, width: Twips, format: impl Fn(&Paragraph) -> ParagraphFormat) -> Vec<Block> {
    let (mut blocks, mut lines) = (Vec::with_capacity(lines.len()), lines.into_iter().peekable());
    while let Some((paragraph, is_beside)) = lines.next() {
        blocks.push(if is_beside {
            let others = std::iter::from_fn(|| lines.next_if(|line| line.1)).map(|line| line.0);
            table(std::iter::once(paragraph).chain(others), width, &format).into()
        } else {
            paragraph.into()
        });
    }
    if !matches!(blocks.last(), Some(Block::Paragraph(_))) {
        blocks.push(Paragraph::new().into());
    }
    blocks
}

fn table(
    paragraphs: impl Iterator<Item = Paragraph>,
    width: Twips,
    format: impl Fn(&Paragraph) -> ParagraphFormat,
) -> Table {
    // Each cell with the start and end of the lines of its first paragraph.
    let mut rows: Vec<Vec<([Twips; 2], Vec<Paragraph>)>> = Vec::new();
    for mut paragraph in paragraphs {
        let ParagraphFormat { indent_left, indent_right, indent_first_line, tabs, .. } = format(&paragraph);
        let start = indent_left.unwrap_or_default() + indent_first_line.unwrap_or_default().min(Twips::ZERO);
        let end = (width - indent_right.unwrap_or_default()).max(start + Twips(1));
        if paragraph.format.style.is_some() {
            (paragraph.format.indent_left, paragraph.format.indent_right, paragraph.format.tabs) =
                (indent_left, indent_right, tabs);
        }
        match rows.last_mut().and_then(|row| Some((row.last()?.0, row))) {
            Some((last, row)) if start >= last[1] => row.push(([start, end], vec![paragraph])),
            Some((last, row)) if end > last[0] => {
                row.last_mut().into_iter().for_each(|cell| cell.1.push(std::mem::take(&mut paragraph)))
            }
            _ => rows.push(vec![([start, end], vec![paragraph])]),
        }
    }
    let (mut table, mut edges) = (Table::new(), Vec::new());
    for row in rows {
        let own: Vec<Twips> = row.iter().map(|cell| cell.0[0]).chain(row.last().map(|cell| cell.0[1])).collect();
        let cells = row.into_iter().zip(own.windows(2)).map(|((_, paragraphs), sides)| {
            paragraphs.into_iter().fold(Cell::new(), |cell, mut paragraph| {
                shift(&mut paragraph, -sides[0], sides[1] - width);
                if paragraph.format.style.is_some() {
                    let ParagraphFormat { indent_left, indent_right, .. } = &mut *paragraph.format;
                    [indent_left, indent_right].into_iter().for_each(|indent| _ = indent.get_or_insert_default());
                }
                cell.block(paragraph)
            })
        });
        table.rows.push(Row::new(cells));
        edges.push(own);
    }
    table.format = table_format(Some(grid::set_row_edges(&mut table, edges))).into();
    table
}
