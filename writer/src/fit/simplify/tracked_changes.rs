//! Accepts the tracked changes, for a format that can't track any.

use model::{Document, LossKind, Verdict};

use crate::fit::Fit;

pub fn accept_all(document: &mut Document, fit: &mut Fit<'_>) {
    let count = document.settle_revisions(Verdict::Accept);
    fit.report.add_many(LossKind::Revision, "", None, count);
}
