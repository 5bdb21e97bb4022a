//! Makes the table of fonts tell the code page of each.

use model::walk::{Node, walk};
use model::*;
use rustc_hash::FxHashSet;
use wire::font_pages::{SYMBOL_SET, set_of_page, unmarked};

use super::Target;
use crate::fit::Fit;

/// Gives each font the character set that its text is to be spelled in, and makes the first font the default one.
pub fn choose_character_sets(document: &mut Document, target: Target, fit: &mut Fit<'_>) {
    for (index, font) in document.fonts.iter_mut().enumerate() {
        // The usual fonts are there for Western text.
        let is_kept =
            index > 2 && font.name != "Times New Roman" && (fit.has_character_sets || font.character_set == SYMBOL_SET);
        font.character_set = unmarked(&font.name).1.map_or(if is_kept { font.character_set } else { 0 }, set_of_page);
    }
    round(&mut document.fonts, target);
    let sheet = &mut document.styles;
    let first = document.fonts[0].name.clone();
    let default = sheet.default_character.font.clone().filter(|font| *font != first);
    for style in sheet.styles.iter_mut().filter(|style| style.kind == StyleKind::Paragraph && style.based_on.is_none())
    {
        style.character.font = style.character.font.take().or(default.clone());
    }
    sheet.default_character.set_font(first);
}

/// Describes the fonts that fitting has brought in.
pub fn describe_new(document: &mut Document, target: Target, _: &mut Fit<'_>) {
    let mut fonts = std::mem::take(&mut document.fonts);
    let mut known: FxHashSet<Name> = fonts.iter().map(|font| font.name.clone()).collect();
    let mut describe = |format: &CharFormat| {
        for name in [&format.font, &format.font_complex].into_iter().flatten() {
            if !known.contains(name) && known.insert(name.clone()) {
                fonts.push(Font::new(name.clone()));
            }
        }
    };
    walk(document, &mut |node, _| {
        if let Node::Paragraph(paragraph) = node {
            for run in &paragraph.runs {
                describe(&run.format);
            }
        }
    });
    for font in &mut fonts {
        font.character_set = unmarked(&font.name).1.map_or(font.character_set, set_of_page);
    }
    round(&mut fonts, target);
    document.fonts = fonts;
}

/// Leaves what the version's records say about the fonts.
fn round(fonts: &mut [Font], Target { version, page, .. }: Target) {
    let implied = version.font.decode(&[], page).unwrap_or_default();
    for (index, font) in fonts.iter_mut().enumerate() {
        let table = version.font.encode(&[implied.as_slice(), std::slice::from_ref(font)].concat(), page);
        let is_implied = version.implied_fonts.is_some() && index < implied.len();
        let stored = if is_implied {
            implied.get(index).cloned()
        } else {
            version.font.decode(&table, page).unwrap_or_default().pop()
        };
        if let Some(stored) = stored {
            *font = stored;
        }
    }
}
