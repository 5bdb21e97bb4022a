//! Makes all tracked changes of a row, of its cells and of its table one change, as the binary formats have it.

use model::sparse::{Shareable, Sparse};
use model::*;

use super::forget_defaults;

/// Joins the changes of a row whose exceptions are the whole formatting of its table.
pub fn join(row: &mut Row) {
    let of_row = row.format.changed.as_ref().map(|change| &change.revision);
    let of_table = row.exceptions.changed.as_ref().map(|change| &change.revision);
    let of_cells = || row.cells.iter().find_map(|cell| Some(&cell.format.changed.as_ref()?.revision));
    let Some(revision) = of_row.or(of_table).or_else(of_cells).cloned() else { return };
    join_row(&mut row.format, &revision);
    join_table(&mut row.exceptions, &revision);
    for cell in &mut row.cells {
        if cell.format.changed.is_some() {
            join_cell(&mut cell.format, &revision);
        }
    }
}

fn record<T: Shareable>(before: T, revision: &Revision) -> Option<FormatChange<T>> {
    Some(FormatChange { revision: revision.clone(), before: before.into() })
}

fn join_row(row: &mut RowFormat, revision: &Revision) {
    let old = row.changed.take().map_or_else(|| row.clone(), |change| (*change.before).clone());
    // A height outlasts the modifier that starts the formatting anew, so the new formatting has to state one.
    if old.height.is_some() {
        row.height.get_or_insert(Height::Auto);
    }
    row.changed =
        record(make!(RowFormat { height: old.height, header: old.header, keep_together: old.keep_together }), revision);
}

fn join_table(table: &mut TableFormat, revision: &Revision) {
    let Some(change) = table.changed.take() else { return };
    let mut old = (*change.before).clone();
    old.cell_margins = Margins::new(Twips::ZERO, Twips::ZERO).overlaid(&table.cell_margins).overlaid(&old.cell_margins);
    old.fixed_layout.take_if(|fixed| !*fixed);
    // Word doesn't track these.
    old.style = table.style.clone();
    old.look = table.look;
    old.position = table.position.clone();
    old.right_to_left = table.right_to_left;
    old.indent = None;
    old.rows_per_band = None;
    old.columns_per_band = None;
    // A width outlasts that modifier too.
    if old.width.is_some() {
        table.width.get_or_insert(Width::Auto);
    }
    if old != *table {
        table.changed = record(old, revision);
    }
}

fn join_cell(cell: &mut CellFormat, revision: &Revision) {
    let Some(change) = cell.changed.take() else { return };
    let mut old = (*change.before).clone();
    forget_defaults(&mut old);
    if old != *cell {
        cell.changed = record(old, revision);
    }
}
