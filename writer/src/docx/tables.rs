//! Writes tables.

use model::*;
use wire::codes::Coded;
use wire::docx::mapping::codecs::{Codec, Preferred};
use wire::docx::mapping::formatting::Elements;
use wire::docx::xml::Xml;

use super::story::Stories;
use super::wrappers::{OpenWrappers, leave};

impl<'a> Stories<'a> {
    pub fn table(&mut self, table: &'a Table, xml: &mut Xml) {
        xml.open("tbl").open("tblPr");
        table_properties(self, &table.format, xml);
        self.change("tblPr", table.format.changed.as_ref(), xml, table_properties);
        xml.close("tblPr").open("tblGrid");
        for width in &table.columns {
            xml.open("gridCol").attribute("w", width.0).end();
        }
        xml.close("tblGrid");
        let mut open = OpenWrappers::default();
        for row in &table.rows {
            self.enter(&mut open, &row.format.wrappers, xml);
            self.row(row, &table.columns, xml);
        }
        leave(&mut open, &[], xml);
        xml.close("tbl");
    }

    fn row(&mut self, row: &'a Row, columns: &[Twips], xml: &mut Xml) {
        xml.open("tr").group("tblPrEx", |xml| {
            row.exceptions.write(xml);
            self.change("tblPrEx", row.exceptions.changed.as_ref(), xml, table_properties);
        });
        xml.group("trPr", |xml| {
            let end = row.columns_before + row.cells.iter().map(|cell| cell.column_span).sum::<usize>();
            empty_columns("Before", columns.get(..row.columns_before).unwrap_or_default(), xml);
            empty_columns("After", columns.get(end..).unwrap_or_default(), xml);
            row.format.write(xml);
            if let Some(revision) = &row.format.inserted {
                self.open_change("ins", revision, xml).end();
            }
            if let Some(revision) = &row.format.deleted {
                self.open_change("del", revision, xml).end();
            }
            self.change("trPr", row.format.changed.as_ref(), xml, |_, before, xml| before.write(xml));
        });
        let mut open = OpenWrappers::default();
        for cell in &row.cells {
            self.enter(&mut open, &cell.format.wrappers, xml);
            self.cell(cell, xml);
        }
        leave(&mut open, &[], xml);
        xml.close("tr");
    }

    /// Appends the one tracked change that a cell itself can have.
    fn cell_change(&mut self, format: &CellFormat, xml: &mut Xml) {
        if let Some(revision) = &format.deleted {
            self.open_change("cellDel", revision, xml).end();
        } else if let Some(revision) = &format.inserted {
            self.open_change("cellIns", revision, xml).end();
        } else if let Some(merge) = &format.merged {
            let name = |state: VerticalMerge| match state {
                VerticalMerge::None => None,
                VerticalMerge::Start => Some("rest"),
                VerticalMerge::Continue => Some("cont"),
            };
            self.open_change("cellMerge", &merge.revision, xml);
            xml.optional("vMerge", name(merge.after)).optional("vMergeOrig", name(merge.before)).end();
        }
    }

    fn cell(&mut self, cell: &'a Cell, xml: &mut Xml) {
        xml.open("tc").group("tcPr", |xml| {
            cell_properties(cell, &cell.format, xml);
            self.cell_change(&cell.format, xml);
            self.change("tcPr", cell.format.changed.as_ref(), xml, |_, before, xml| cell_properties(cell, before, xml));
        });
        self.blocks(&cell.blocks, xml);
        xml.close("tc");
    }
}

/// Appends the count and the width of the columns that a row leaves empty on one side.
fn empty_columns(side: &str, columns: &[Twips], xml: &mut Xml) {
    if !columns.is_empty() {
        xml.value(&format!("grid{side}"), columns.len());
        Preferred::write(&Width::Fixed(columns.iter().copied().sum()), "w", xml.open(&format!("w{side}")));
        xml.end();
    }
}

fn table_properties(stories: &Stories<'_>, format: &TableFormat, xml: &mut Xml) {
    stories.ids.refer("tblStyle", format.style.as_ref(), xml);
    format.write(xml);
}

fn cell_properties(cell: &Cell, format: &CellFormat, xml: &mut Xml) {
    if let Some(width) = &format.width {
        Preferred::write(width, "w", xml.open("tcW"));
        xml.end();
    }
    if cell.column_span > 1 {
        xml.value("gridSpan", cell.column_span);
    }
    if cell.vertical_merge != VerticalMerge::None {
        xml.value("vMerge", cell.vertical_merge.name());
    }
    format.write(xml);
}
