//! Accepts or rejects the tracked changes of tables, rows and cells.

use super::{Review, Verdict};
use crate::{Cell, Row, Shared, Table, TableFormat};

/// No table of Word has more columns in its grid.
const MOST_COLUMNS: usize = 4096;

impl Review {
    pub(super) fn table(&mut self, table: &mut Table) {
        let is_changed = self.table_format(&mut table.format);
        self.count += usize::from(is_changed);
        table.rows.retain_mut(|row| self.row(row));
        if table.rows.iter().flat_map(|row| &row.cells).any(|cell| self.removes_cell(cell)) {
            self.remove_columns(table);
        }
        table.rows.retain_mut(|row| {
            let had_cells = !row.cells.is_empty();
            row.cells.retain_mut(|cell| self.cell(cell));
            !had_cells || !row.cells.is_empty()
        });
    }

    /// Says whether it had a change.
    fn table_format(&self, format: &mut Shared<TableFormat>) -> bool {
        if format.changed.is_none() {
            return false;
        }
        let wrappers = format.wrappers.clone();
        self.verdict.apply(&mut **format, |format| &mut format.changed);
        format.wrappers = wrappers;
        true
    }

    /// Says whether the row stays.
    fn row(&mut self, Row { format, exceptions, .. }: &mut Row) -> bool {
        let inserted = format.inserted.take();
        let deleted = format.deleted.take();
        let wrappers = format.wrappers.clone();
        let is_changed = self.verdict.apply(format, |format| &mut format.changed) | self.table_format(exceptions);
        format.wrappers = wrappers;
        self.count += usize::from(is_changed || inserted.is_some() || deleted.is_some());
        !self.verdict.removes(&inserted, &deleted)
    }

    fn removes_cell(&self, cell: &Cell) -> bool {
        self.verdict.removes(&cell.format.inserted, &cell.format.deleted)
    }

    /// Says whether the cell stays.
    fn cell(&mut self, cell: &mut Cell) -> bool {
        let own = &cell.format;
        if own.inserted.is_none() && own.deleted.is_none() && own.merged.is_none() && own.changed.is_none() {
            return true;
        }
        self.count += 1;
        let stays = !self.removes_cell(cell);
        let format = &mut *cell.format;
        if let Some(merge) = format.merged.take() {
            cell.vertical_merge = if self.verdict == Verdict::Accept { merge.after } else { merge.before };
        }
        let wrappers = format.wrappers.clone();
        self.verdict.apply(format, |format| &mut format.changed);
        format.wrappers = wrappers;
        format.inserted = None;
        format.deleted = None;
        stays
    }

    /// Takes the columns out of the grid that only cells cover which are going, so that the others keep their widths.
    fn remove_columns(&self, table: &mut Table) {
        let count = table.columns.len().min(MOST_COLUMNS);
        let mut is_left = vec![false; count];
        let mut is_used = vec![false; count];
        for row in &table.rows {
            let mut start = row.columns_before.min(count);
            is_used[..start].fill(true);
            for cell in &row.cells {
                let end = start.saturating_add(cell.column_span).min(count);
                let marks = if self.removes_cell(cell) { &mut is_left } else { &mut is_used };
                marks[start..end].fill(true);
                start = end;
            }
        }
        let mut goes = is_left.into_iter().zip(is_used).map(|(is_left, is_used)| is_left && !is_used);
        table.columns.retain(|_| goes.next() != Some(true));
    }
}
