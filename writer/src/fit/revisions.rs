//! Fits tracked changes.

use model::sparse::{Shareable, Sparse};
use model::*;
use wire::winword::dop::{dttm, from_dttm};

use super::Fit;
use super::capabilities::Tracking;
use super::ranges::plain_name;
use super::tables::forget_defaults;

/// Accepts the changes where the format can't track any.
pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    if fit.can.tracking == Tracking::None {
        fit.report.add_many(LossKind::Revision, "", None, document.settle_revisions(Verdict::Accept));
    }
}

impl Fit<'_> {
    /// Fits the time of a change or comment. The binary formats keep it to the minute.
    pub(super) fn time(&mut self, time: &mut Option<Timestamp>) {
        if self.can.is_binary() && time.is_some() {
            *time = from_dttm(dttm(*time));
            self.report.add_many(LossKind::Value, "time of a change or comment", self.place, time.is_none().into());
        }
    }

    pub(super) fn revision(&mut self, revision: &mut Revision, can_move: bool) {
        let author = plain_name(&revision.author, 255).into();
        self.change(&mut revision.author, author, "name of an author");
        self.time(&mut revision.time);
        revision.moved =
            revision.moved.take().map(|name| plain_name(&name, 255).into()).filter(|name: &Name| !name.is_empty());
        if revision.moved.take_if(|_| !can_move || self.can.tracking < Tracking::Moves).is_some() {
            self.lose(LossKind::Revision, "a move became a deletion and an insertion");
        }
    }

    /// Fits a change of formatting, and gives the old formatting to be fitted.
    pub(super) fn format_change<'c, T: Shareable>(
        &mut self,
        change: &'c mut Option<FormatChange<T>>,
    ) -> Option<&'c mut T> {
        if change.take_if(|_| self.can.tracking < Tracking::Formatting).is_some() {
            self.lose(LossKind::Revision, "of formatting");
        }
        let FormatChange { revision, before } = change.as_mut()?;
        self.revision(revision, false);
        Some(&mut **before)
    }
}

/// Gives the old formatting of characters what Word doesn't track.
pub fn keep_untracked(format: &mut CharFormat) {
    let CharFormat { highlight, web_hidden, script_hint, right_to_left, complex_script, .. } = *format;
    if let Some(FormatChange { before, .. }) = &mut format.changed {
        (before.highlight, before.web_hidden, before.script_hint) = (highlight, web_hidden, script_hint);
        (before.right_to_left, before.complex_script) = (right_to_left, complex_script);
    }
}

/// Makes all changes of a row, of its cells and of its table one change, as the binary formats have it. The row's
/// exceptions are the whole formatting of its table.
pub fn join_row_changes(row: &mut Row) {
    let of_cells = || row.cells.iter().find_map(|cell| Some(cell.format.changed.as_ref()?.revision.clone()));
    let own = row.format.changed.as_ref().map(|change| change.revision.clone());
    let Some(revision) =
        own.or(row.exceptions.changed.as_ref().map(|change| change.revision.clone())).or_else(of_cells)
    else {
        return;
    };
    fn record<T: Shareable>(before: T, revision: &Revision) -> Option<FormatChange<T>> {
        Some(FormatChange { revision: revision.clone(), before: before.into() })
    }
    // A width and a height outlast the modifier that starts the formatting anew, so the new one has to state them.
    let old = row.format.changed.take().map_or_else(|| row.format.clone(), |change| (*change.before).clone());
    row.format.height = row.format.height.or(old.height.map(|_| Height::Auto));
    row.format.changed = record(
        make!(RowFormat { height: old.height, header: old.header, keep_together: old.keep_together }),
        &revision,
    );
    let table = &mut *row.exceptions;
    if let Some(mut old) = table.changed.take().map(|change| (*change.before).clone()) {
        old.cell_margins =
            Margins::new(Twips::ZERO, Twips::ZERO).overlaid(&table.cell_margins).overlaid(&old.cell_margins);
        old.fixed_layout.take_if(|fixed| !*fixed);
        (old.style, old.look, old.position, old.right_to_left) =
            (table.style.clone(), table.look, table.position.clone(), table.right_to_left);
        (old.indent, old.rows_per_band, old.columns_per_band) = (table.indent, None, None);
        table.width = table.width.or(old.width.map(|_| Width::Auto));
        if old != *table {
            old.indent = None;
            table.changed = record(old, &revision);
        }
    }
    for cell in row.cells.iter_mut().filter(|cell| cell.format.changed.is_some()) {
        let mut old = cell.format.changed.take().map_or(CellFormat::EMPTY, |change| (*change.before).clone());
        forget_defaults(&mut old);
        if old != *cell.format {
            cell.format.changed = record(old, &revision);
        }
    }
}
