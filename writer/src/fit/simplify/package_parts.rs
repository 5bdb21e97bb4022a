//! Drops the parts of a package that only DOCX can hold.

use model::Document;

use crate::fit::Fit;

pub fn fit(document: &mut Document, _: &mut Fit<'_>) {
    document.kept = model::kept::Kept::default();
}
