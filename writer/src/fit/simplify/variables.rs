//! Keeps the document's variables where the format has them, each under a name of its own.

use model::{Cause, Document, LossKind};
use rustc_hash::FxHashSet;

use crate::fit::Fit;
use crate::strings::{plain_name, shortened};

const DROPPED: Cause = Cause::metadata(LossKind::Content, "{n} document {variable was|variables were} dropped")
    .because("{format} has none");
const INVALID: Cause = Cause::metadata(LossKind::Content, "{n} document {variable was|variables were} dropped")
    .because("each needs a name of its own");
const CUT: Cause =
    Cause::metadata(LossKind::Content, "{n} document {variable was|variables were} shortened to what {format} allows");

const MOST_VARIABLES: usize = 0x7FFF;
const LONGEST_VALUE: usize = 65_280;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let mut names = FxHashSet::default();
    document.variables.retain_mut(|(name, value)| {
        let plain = plain_name(name, 255);
        let kept = shortened(value, LONGEST_VALUE).len();
        let stays = fit.can.variables
            && !plain.is_empty()
            && names.len() < MOST_VARIABLES
            && names.insert(plain.to_lowercase());
        if !stays || plain != *name || kept < value.len() {
            fit.lose(
                if stays {
                    CUT
                } else if fit.can.variables {
                    INVALID
                } else {
                    DROPPED
                }
                .named(name),
            );
        }
        *name = plain;
        value.truncate(kept);
        stays
    });
}
