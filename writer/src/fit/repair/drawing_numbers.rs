//! Numbers the drawings and the chains of text boxes as a reader would.

use model::Document;

use crate::fit::Fit;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    if fit.has_drawings {
        model::number_drawings(document);
    }
}
