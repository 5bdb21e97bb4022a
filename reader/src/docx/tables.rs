//! Reads tables.

use model::markup::Import;
use model::sparse::Sparse;
use model::*;
use wire::docx::values::length;

use super::budget;
use super::formatting::CellProperties;
use super::story::{Cursor, Stories};
use super::wrappers::Enclosing;
use super::xml::Element;

/// No span counts for more columns against the limits.
const MOST_COUNTED_COLUMNS: usize = 4096;

impl Stories<'_, '_> {
    /// A table, unless none of its rows is left.
    pub fn table<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>) -> Result<Option<Table>> {
        self.descend()?;
        at.xml.budget.spend(budget::FORMATTING)?;
        let mut table = Table::new();
        let mut enclosing = Enclosing::default();
        while let Some(element) = self.next_item(at, parent, &mut enclosing)? {
            let first_row = table.rows.len();
            match element.word() {
                "tblPr" => table.format = self.table_properties(at, &element)?.into(),
                // The grid before a tracked change. It follows from the widths that the cells had.
                "tblGridChange" => self.properties_between_blocks(at, &element, |_, _| Ok(()))?,
                "tblGrid" => at.xml.enter(&element),
                "gridCol" => {
                    table.columns.push(element.get("w").and_then(|width| length(&width, 1.0)).unwrap_or_default());
                    at.xml.enter(&element);
                }
                "tr" => table.rows.extend(self.row(at, &element, &table.format)?),
                _ => {
                    self.between_blocks(at, &element)?;
                    table.rows.append(&mut self.take_loose_rows());
                }
            }
            self.enclose(&mut enclosing, &mut table.rows[first_row..])?;
        }
        if let Some(default) = self.formatting.default_styles.get(&StyleKind::Table) {
            table.format.style.get_or_insert_with(|| default.clone());
        }
        self.nesting -= 1;
        Ok(Some(table).filter(|table| !table.rows.is_empty()))
    }

    fn table_properties<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>) -> Result<TableFormat> {
        self.properties_between_blocks(at, element, |this, xml| this.formatting.table(xml, &Element::TOP))
    }

    /// The rows that were last found among runs, as they are if a program has put a tracked change around them.
    fn take_loose_rows(&mut self) -> Vec<Row> {
        let mut rows = Vec::new();
        while let Some(Run { content: Inline::Import(import), .. }) = self.waiting.last_mut()
            && let Import::Blocks(blocks) = &mut **import
            && let [Block::Table(table)] = &mut blocks[..]
            && table.rows.len() == 1
            && table.columns.is_empty()
        {
            rows.append(&mut table.rows);
            self.waiting.pop();
        }
        rows.reverse();
        rows
    }

    pub fn row<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>, table: &TableFormat) -> Result<Option<Row>> {
        at.xml.budget.spend(2 * size_of::<Row>())?;
        let mut row = Row::default();
        let mut enclosing = Enclosing::default();
        while let Some(element) = self.next_item(at, parent, &mut enclosing)? {
            let first_cell = row.cells.len();
            match element.word() {
                "tblPrEx" => row.exceptions.overlay(&self.table_properties(at, &element)?),
                "trPr" => self.properties_between_blocks(at, &element, |this, xml| {
                    this.formatting.row(xml, &Element::TOP, &mut row)
                })?,
                "tc" => self.cell(at, &element, &mut row.cells)?,
                _ => self.between_blocks(at, &element)?,
            }
            self.enclose(&mut enclosing, &mut row.cells[first_cell..])?;
        }
        // Text after the last cell belongs to this row, which may be deleted.
        if self.has_waiting_content() {
            if row.cells.is_empty() {
                row.cells.push(Cell::new());
            }
            if let Some(last) = row.cells.last_mut() {
                self.end_with_paragraph(&mut last.blocks);
            }
        }
        // Each column that is named needs a width, whether or not the grid has it.
        let columns = row.cells.iter().map(|cell| cell.column_span).chain([row.columns_before]);
        at.xml.budget.spend(columns.map(|count| budget::ELEMENT * count.min(MOST_COUNTED_COLUMNS)).sum())?;
        if !row.exceptions.is_unset() {
            at.xml.budget.spend(budget::FORMATTING)?;
            let mut exceptions = (*row.exceptions).clone();
            exceptions.clear_where_equal(table);
            row.exceptions = exceptions.into();
        }
        Ok(Some(row).filter(|row| !row.cells.is_empty()))
    }

    pub fn cell<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>, cells: &mut Vec<Cell>) -> Result<()> {
        let mut properties = CellProperties::default();
        let mut blocks = Vec::new();
        let mut enclosing = Enclosing::default();
        while let Some(element) = self.next_item(at, parent, &mut enclosing)? {
            match element.word() {
                "tcPr" => {
                    let misplaced;
                    (properties, misplaced) =
                        at.read_once(&element, &mut self.cells, |xml| self.formatting.cell(xml, &Element::TOP))?;
                    self.rescue_between_blocks(at, misplaced)?;
                }
                _ => self.enclosed_block(at, &element, &mut enclosing, &mut blocks)?,
            }
        }
        self.end_with_paragraph(&mut blocks);
        let CellProperties { mut cell, continues } = properties;
        match cells
            .last_mut()
            .filter(|first| continues && first.format.deleted.is_some() == cell.format.deleted.is_some())
        {
            Some(first) => {
                first.column_span = first.column_span.saturating_add(cell.column_span);
                first.format.width = None;
                blocks.retain(|block| !matches!(block, Block::Paragraph(paragraph) if paragraph.runs.is_empty()));
                first.blocks.append(&mut blocks);
            }
            None => {
                cell.blocks = blocks;
                cells.push(cell);
            }
        }
        Ok(())
    }
}
