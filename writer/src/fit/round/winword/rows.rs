//! Gives the rows of a table the formatting that their marks give back.

use model::grid::RowGeometry;
use model::sparse::Sparse;
use model::*;
use wire::winword::grpprl::Prls;
use wire::winword::mapping::Indexes;
use wire::winword::mapping::row::{Tap, Tc};
use wire::winword::older::Version;
use wire::winword::sprm;

use super::formatting::report;
use super::through;
use crate::fit::Fit;
use crate::fit::round::colors::nearest_shading;

/// The properties of a row, before and after rounding.
struct Rounded {
    wanted: Tap,
    stored: Tap,
}

/// Rounds a table whose cells have their own borders and shading. Its rows are measured from the margin.
pub fn round(table: &mut Table, geometry: Vec<RowGeometry>, version: &Version, fit: &mut Fit<'_>) {
    let mut formats = Vec::new();
    // Most rows are like the one before.
    let mut last: Option<Rounded> = None;
    for (row, own) in table.rows.iter_mut().zip(&geometry) {
        let mut whole = table.format.overlaid(&row.exceptions);
        // These have gone into the cells, the frames and the edges.
        whole.style = None;
        whole.look = None;
        whole.borders = Borders::default();
        whole.shading = None;
        whole.position = None;
        whole.indent = None;
        let cells = row.cells.iter().map(|cell| Tc { format: cell.format.clone(), ..Tc::default() }).collect();
        let wanted = Tap { table: whole, row: row.format.clone(), edges: own.edges.clone(), cells, ..Tap::default() };
        last.take_if(|last| last.wanted != wanted);
        let Rounded { stored, .. } =
            last.get_or_insert_with(|| Rounded { stored: stored(&wanted, version, fit), wanted });
        row.format = stored.row.clone();
        for (cell, own) in row.cells.iter_mut().zip(&stored.cells) {
            cell.format = own.format.clone();
        }
        formats.push(stored.table.clone().into());
    }
    RowGeometry::assemble(table, geometry, &formats, false);
}

fn stored(wanted: &Tap, version: &Version, fit: &mut Fit<'_>) -> Tap {
    let mut nearest = wanted.clone();
    for cell in &mut nearest.cells {
        if let Some(shading) = cell.format.shading {
            cell.format.shading = Some(nearest_shading(shading));
        }
    }
    let indexes = Indexes::default();
    let mut tapx = Vec::new();
    nearest.encode(&indexes, &mut tapx);
    let stored = Tap::decode(Prls(&through(version, &tapx)), &indexes, drop);
    report_row(wanted, &stored, version, fit);
    stored
}

/// Reports what a row has lost. The widths are in its edges.
fn report_row(wanted: &Tap, stored: &Tap, version: &Version, fit: &mut Fit<'_>) {
    let mut table = wanted.table.clone();
    table.width = None;
    table.fixed_layout = None;
    let usual =
        make!(TableFormat { cell_margins: Margins::new(Twips::ZERO, Twips::ZERO), cell_spacing: Some(Twips::ZERO) });
    report(table, &stored.table, &usual, fit);

    // A version that can't say whether a row may be split splits none.
    let keep_together = Some(!version.has(sprm::TFCantSplit90));
    let usual = make!(RowFormat { header: Some(false), keep_together, height: Some(Height::Auto) });
    report(wanted.row.clone(), &stored.row, &usual, fit);

    let usual = make!(CellFormat {
        borders: Borders::around(Border::NONE),
        shading: Some(Shading::default()),
        hide_mark: Some(true)
    });
    for (wanted, stored) in wanted.cells.iter().zip(&stored.cells) {
        let mut cell = (*wanted.format).clone();
        cell.width = None;
        report(cell, &stored.format, &usual, fit);
    }
}
