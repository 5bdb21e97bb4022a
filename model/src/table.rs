//! Tables, and the ways to build one.

use crate::{
    Alignment, Block, Border, Borders, CellFormat, Height, Margins, Name, Paragraph, RowFormat, Shading, Shared,
    TableFormat, Twips, VerticalAlignment, pt,
};

/// A table: rows of cells on a grid of columns.
///
/// ```
/// # use wordwright_model::*;
/// let table = Table::from_rows([["Item", "Qty"], ["Rope", "3"]]).header_row().column_widths([cm(8), cm(2)]);
/// assert_eq!(table.rows[0].format.header, Some(true));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The width of each column of the grid. Missing ones share what is left of the page's width.
    pub columns: Vec<Twips>,
    /// The rows.
    pub rows: Vec<Row>,
    /// Its style, and what differs from that.
    pub format: Shared<TableFormat>,
}

/// A row of a table.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The cells.
    pub cells: Vec<Cell>,
    /// The columns of the grid that stay empty before the first cell.
    pub columns_before: usize,
    /// Its formatting.
    pub format: RowFormat,
    /// Where it differs from the table's formatting.
    pub exceptions: Shared<TableFormat>,
}

/// A cell of a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// What it holds.
    pub blocks: Vec<Block>,
    /// The columns of the grid that it covers.
    pub column_span: usize,
    /// Whether it is joined with the cells above or below.
    pub vertical_merge: VerticalMerge,
    /// Its formatting.
    pub format: Shared<CellFormat>,
}

/// A cell's part in a merge across rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum VerticalMerge {
    /// It stands alone.
    #[default]
    None,
    /// It is the top cell, whose content is shown.
    Start,
    /// It extends the cell above.
    Continue,
}

impl Table {
    /// A table with no rows and no lines.
    pub fn new() -> Self {
        Self::default()
    }

    /// A table of these rows, with a thin line around each cell.
    pub fn from_rows<R: IntoIterator<Item: Into<Cell>>>(rows: impl IntoIterator<Item = R>) -> Self {
        Self::new().rows(rows).borders(Borders::grid(Border::single(pt(0.5))))
    }

    /// Appends a row.
    pub fn row(mut self, row: Row) -> Self {
        self.rows.push(row);
        self
    }

    /// Appends rows of these cells.
    pub fn rows<R: IntoIterator<Item: Into<Cell>>>(mut self, rows: impl IntoIterator<Item = R>) -> Self {
        self.rows.extend(rows.into_iter().map(Row::new));
        self
    }

    /// Repeats the first row at the top of each page.
    pub fn header_row(mut self) -> Self {
        if let Some(row) = self.rows.first_mut() {
            row.format.header = Some(true);
        }
        self
    }

    /// Fixes the widths of the columns.
    pub fn column_widths(mut self, widths: impl IntoIterator<Item = Twips>) -> Self {
        self.columns = widths.into_iter().collect();
        self.with(|format| format.fixed_layout = Some(true))
    }

    /// Changes the formatting in any way.
    pub fn with(mut self, change: impl FnOnce(&mut TableFormat)) -> Self {
        change(&mut self.format);
        self
    }

    /// Applies a table style.
    pub fn style(self, name: impl Into<Name>) -> Self {
        self.with(|format| format.style = Some(name.into()))
    }

    /// Places the table left, centre or right.
    pub fn align(self, alignment: Alignment) -> Self {
        self.with(|format| format.alignment = Some(alignment))
    }

    /// Sets the lines around and between the cells.
    pub fn borders(self, borders: Borders) -> Self {
        self.with(|format| format.borders = borders)
    }

    /// Sets the space within each cell: one above and below its text, another left and right.
    pub fn cell_margins(self, vertical: Twips, horizontal: Twips) -> Self {
        self.with(|format| format.cell_margins = Margins::new(vertical, horizontal))
    }

    /// Aligns the text of each cell that ends in this column, counted from 0, in the rows so far.
    pub fn align_column(mut self, column: usize, alignment: Alignment) -> Self {
        for row in &mut self.rows {
            let mut end = row.columns_before;
            for cell in &mut row.cells {
                end = end.saturating_add(cell.column_span);
                if end.checked_sub(1) == Some(column) {
                    for paragraph in cell.paragraphs() {
                        paragraph.format.alignment = Some(alignment);
                    }
                    break;
                }
            }
        }
        self
    }
}

impl Row {
    /// A row of these cells.
    pub fn new(cells: impl IntoIterator<Item: Into<Cell>>) -> Self {
        Self { cells: cells.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Makes the text of its cells bold.
    pub fn bold(mut self) -> Self {
        let runs = self.cells.iter_mut().flat_map(Cell::paragraphs).flat_map(|paragraph| &mut paragraph.runs);
        for run in runs {
            run.format.set_bold(true);
        }
        self
    }

    /// Sets the background of its cells.
    pub fn shading(mut self, shading: impl Into<Shading>) -> Self {
        let shading = Some(shading.into());
        for cell in &mut self.cells {
            cell.format.shading = shading;
        }
        self
    }

    /// Sets the height.
    pub fn height(mut self, height: Height) -> Self {
        self.format.height = Some(height);
        self
    }
}

impl Cell {
    /// An empty cell.
    pub fn new() -> Self {
        Self { blocks: Vec::new(), column_span: 1, vertical_merge: VerticalMerge::None, format: Shared::default() }
    }

    /// Appends a paragraph or table.
    pub fn block(mut self, block: impl Into<Block>) -> Self {
        self.blocks.push(block.into());
        self
    }

    fn paragraphs(&mut self) -> impl Iterator<Item = &mut Paragraph> {
        self.blocks.iter_mut().filter_map(|block| match block {
            Block::Paragraph(paragraph) => Some(paragraph),
            Block::Table(_) => None,
        })
    }

    /// Makes the cell cover several columns.
    pub fn span(self, column_span: usize) -> Self {
        Self { column_span, ..self }
    }

    /// Joins the cell with those above or below.
    pub fn merge(self, vertical_merge: VerticalMerge) -> Self {
        Self { vertical_merge, ..self }
    }

    /// Changes the formatting in any way.
    pub fn with(mut self, change: impl FnOnce(&mut CellFormat)) -> Self {
        change(&mut self.format);
        self
    }

    /// Sets the background.
    pub fn shading(self, shading: impl Into<Shading>) -> Self {
        self.with(|format| format.shading = Some(shading.into()))
    }

    /// Sets the lines around the cell.
    pub fn borders(self, borders: Borders) -> Self {
        self.with(|format| format.borders = borders)
    }

    /// Places the text between top and bottom.
    pub fn align(self, alignment: VerticalAlignment) -> Self {
        self.with(|format| format.vertical_alignment = Some(alignment))
    }
}

impl Default for Cell {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Into<Paragraph>> From<T> for Cell {
    fn from(paragraph: T) -> Self {
        Self::new().block(paragraph.into())
    }
}
