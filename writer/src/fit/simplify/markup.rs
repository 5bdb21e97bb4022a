//! Drops the markup within the text that only DOCX can hold.

use model::Document;

use crate::fit::Fit;

pub fn fit(_: &mut Document, _: &mut Fit<'_>) {}
