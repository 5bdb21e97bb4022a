//! Makes each run of an equation say itself whether it is hidden, inserted or deleted.

use model::sparse::Sparse;
use model::visibility::Visibility;
use model::*;

use super::properties::forget_in_character;
use crate::fit::Fit;

pub fn fit(document: &mut Document, fit: &Fit<'_>) {
    let mut visibility = Visibility::new(&document.styles);
    document.for_each_paragraph_mut(|Paragraph { runs, format, .. }, _| {
        for run in runs {
            let Inline::Equation(equation) = &mut run.content else { continue };
            if !fit.can.originals {
                mark(equation, &CharFormat::EMPTY, &mut |own| visibility.is_hidden(format, own));
            } else if visibility.is_hidden(&ParagraphFormat::EMPTY, &run.format) {
                // In DOCX only the parts of an equation have formatting.
                hide(equation);
            }
        }
    });
}

fn hide(part: &mut Equation) {
    if part.name == "r" || part.name == "ctrlPr" {
        part.format.hidden = Some(true);
    }
    for child in &mut part.children {
        hide(child);
    }
}

/// Prepares a part to become text. `around` has the tracked changes of the structures that it is in.
fn mark(part: &mut Equation, around: &CharFormat, is_hidden: &mut impl FnMut(&CharFormat) -> bool) {
    let own = &mut part.format;
    let changes = make!(CharFormat {
        inserted: own.inserted.clone().or_else(|| around.inserted.clone()),
        deleted: own.deleted.clone().or_else(|| around.deleted.clone()),
    });
    if part.name == "r" {
        if is_hidden(own) {
            own.hidden = Some(true);
        }
        own.overlay(&changes);
        forget_in_character(own);
    }
    for child in &mut part.children {
        mark(child, &changes, is_hidden);
    }
}
