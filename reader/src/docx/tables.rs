//! Reads tables.

use model::sparse::Sparse;
use model::*;
use wire::docx::values::length;

use super::budget;
use super::formatting::CellProperties;
use super::story::{Cursor, Stories};
use super::xml::Element;

/// No span counts for more columns against the limits.
const MOST_COUNTED_COLUMNS: usize = 4096;

impl Stories<'_, '_> {
    /// A table, unless none of its rows is left.
    pub fn table<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>) -> Result<Option<Table>> {
        self.descend()?;
        at.xml.budget.spend(budget::FORMATTING)?;
        let mut table = Table::new();
        while let Some(element) = at.xml.child(parent)? {
            match element.word() {
                "tblPr" => table.format = self.formatting.table(&mut at.xml, &element)?.into(),
                "tblGrid" => at.xml.enter(&element),
                "gridCol" => {
                    table.columns.push(element.get("w").and_then(|width| length(&width, 1.0)).unwrap_or_default())
                }
                "tr" => table.rows.extend(self.row(at, &element, &table.format)?),
                _ => self.between_blocks(at, &element)?,
            }
        }
        if let Some(default) = self.formatting.default_styles.get(&StyleKind::Table) {
            table.format.style.get_or_insert_with(|| default.clone());
        }
        self.nesting -= 1;
        Ok(Some(table).filter(|table| !table.rows.is_empty()))
    }

    fn row<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>, table: &TableFormat) -> Result<Option<Row>> {
        at.xml.budget.spend(2 * size_of::<Row>())?;
        let mut row = Row::default();
        while let Some(element) = at.xml.child(parent)? {
            match element.word() {
                "tblPrEx" => row.exceptions.overlay(&self.formatting.table(&mut at.xml, &element)?),
                "trPr" => self.formatting.row(&mut at.xml, &element, &mut row)?,
                "tc" => self.cell(at, &element, &mut row.cells)?,
                _ => self.between_blocks(at, &element)?,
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

    fn cell<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>, cells: &mut Vec<Cell>) -> Result<()> {
        let mut properties = CellProperties::default();
        let mut blocks = Vec::new();
        while let Some(element) = at.xml.child(parent)? {
            match element.word() {
                "tcPr" => {
                    properties =
                        at.read_once(&element, &mut self.cells, |xml| self.formatting.cell(xml, &Element::TOP))?
                }
                _ => self.block(at, &element, &mut blocks)?,
            }
        }
        self.end_with_paragraph(&mut blocks);
        let CellProperties { mut cell, continues } = properties;
        match cells.last_mut().filter(|_| continues) {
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
