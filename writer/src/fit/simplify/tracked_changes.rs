//! Accepts the tracked changes, for a format that can't track any.

use model::visibility::Visibility;
use model::{Cause, Document, LossKind, Place, Verdict};

use crate::fit::Fit;
use crate::fit::losses::is_content;

const WITH_DELETIONS: Cause =
    Cause::content(LossKind::Revision, "{n} tracked {change was|changes were} accepted, and deleted text is gone")
        .because("{format} can't track changes");
const ACCEPTED: Cause = Cause::appearance(LossKind::Revision, "{n} tracked {change was|changes were} accepted")
    .because("{format} can't track changes");

pub fn accept_all(document: &mut Document, fit: &mut Fit<'_>) {
    let mut deletes_content = false;
    Visibility::new(&document.styles).walk_mut(document, &mut |seen| {
        let mut runs = seen.paragraph.runs.iter().zip(seen.runs);
        deletes_content |= runs.any(|(run, sight)| sight.deleted.is_some() && is_content(&run.content));
    });
    fit.place = first_revised(document);
    let count = document.settle_revisions(Verdict::Accept);
    fit.lose_many(if deletes_content { WITH_DELETIONS } else { ACCEPTED }, count);
}

/// The place of the first paragraph that has a tracked change of its text.
fn first_revised(document: &Document) -> Option<Place> {
    let mut first = None;
    document.for_each_paragraph(|paragraph, place| {
        if first.is_none() && paragraph.runs.iter().any(|run| run.format.is_revised()) {
            first = Some(place);
        }
    });
    first
}
