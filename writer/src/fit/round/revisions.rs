//! Fits what a tracked change says about itself: its author, its time and its kind.

use model::sparse::Shareable;
use model::*;
use wire::winword::dop::{dttm, from_dttm};

use crate::fit::Fit;
use crate::fit::capabilities::Tracking;
use crate::strings::plain_name;

const NO_TIME: Cause =
    Cause::metadata(LossKind::Value, "{n} {change or comment lost its date|changes or comments lost their dates}")
        .because("{format} can't store that year");
const MOVE: Cause = Cause::appearance(LossKind::Revision, "tracked moves became deletions and insertions")
    .because("{format} doesn't track moves");
const FORMATTING_ACCEPTED: Cause = Cause::appearance(LossKind::Revision, "tracked changes of formatting were accepted")
    .because("{format} doesn't track those");

impl Fit<'_> {
    /// Fits the time of a change or comment. The binary formats keep it to the minute.
    pub(in crate::fit) fn time(&mut self, time: &mut Option<Timestamp>) {
        if self.can.times_in_minutes && time.is_some() {
            *time = from_dttm(dttm(*time));
            self.lose_if(time.is_none(), NO_TIME);
        }
    }

    pub(in crate::fit) fn revision(&mut self, revision: &mut Revision) {
        self.fit_revision(revision, self.can.tracking >= Tracking::Moves);
    }

    /// Fits a change of a row or of formatting, which no format tracks as a move.
    pub(in crate::fit) fn revision_without_move(&mut self, revision: &mut Revision) {
        self.fit_revision(revision, false);
    }

    fn fit_revision(&mut self, revision: &mut Revision, can_move: bool) {
        let author = plain_name(&revision.author, 255).into();
        self.rename_author(&mut revision.author, author);
        self.time(&mut revision.time);
        revision.moved =
            revision.moved.take().map(|name| plain_name(&name, 255).into()).filter(|name: &Name| !name.is_empty());
        if revision.moved.take_if(|_| !can_move).is_some() {
            self.lose(MOVE);
        }
    }

    /// Fits a change of formatting, and gives the old formatting to be fitted.
    pub(in crate::fit) fn format_change<'c, T: Shareable>(
        &mut self,
        change: &'c mut Option<FormatChange<T>>,
    ) -> Option<&'c mut T> {
        if change.take_if(|_| self.can.tracking < Tracking::Formatting).is_some() {
            self.lose(FORMATTING_ACCEPTED);
        }
        let FormatChange { revision, before } = change.as_mut()?;
        self.revision_without_move(revision);
        Some(&mut **before)
    }
}

/// Gives the old formatting of characters what Word doesn't track.
pub fn keep_untracked(format: &mut CharFormat) {
    let CharFormat { highlight, web_hidden, script_hint, right_to_left, complex_script, .. } = *format;
    if let Some(FormatChange { before, .. }) = &mut format.changed {
        before.highlight = highlight;
        before.web_hidden = web_hidden;
        before.script_hint = script_hint;
        before.right_to_left = right_to_left;
        before.complex_script = complex_script;
    }
}
