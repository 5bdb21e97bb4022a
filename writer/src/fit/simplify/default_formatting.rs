//! Moves the formatting beneath all styles into the styles, for formats that have none.

use model::sparse::Sparse;
use model::{CharFormat, Document, Name, StyleKind};

use crate::fit::Fit;
use crate::fit::round::ranges::underlaid;

const USUAL_FONT: &str = "Times New Roman";

fn fonts(format: &mut CharFormat) -> [&mut Option<Name>; 4] {
    [&mut format.font, &mut format.font_east_asian, &mut format.font_non_ascii, &mut format.font_complex]
}

/// Gives the defaults to each paragraph style that has no base. Only the four default fonts stay where they are.
pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let sheet = &mut document.styles;
    let mut character = std::mem::take(&mut sheet.default_character);
    let paragraph = std::mem::take(&mut sheet.default_paragraph);
    for (stays, moves) in fonts(&mut sheet.default_character).into_iter().zip(fonts(&mut character)) {
        *stays = Some(moves.clone().unwrap_or_else(|| USUAL_FONT.into()));
        // Some readers ignore the default fonts, so Word repeats any but the usual one in the styles.
        moves.take_if(|font| *font == USUAL_FONT);
    }
    for style in &mut sheet.styles {
        if style.kind == StyleKind::Paragraph && style.based_on.is_none() {
            style.character = character.overlaid(&style.character);
            style.paragraph = underlaid(paragraph.clone(), &style.paragraph);
        }
        fit.exclusive_effects(&mut style.character);
    }
}
