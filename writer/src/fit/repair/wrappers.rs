//! Makes content controls and tags nest properly.

use model::Document;

use crate::fit::Fit;

pub fn fit(_: &mut Document, _: &mut Fit<'_>) {}
