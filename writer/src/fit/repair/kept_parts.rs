//! Drops what was kept from a DOCX and has been overtaken by an edit, so that the edit wins and leaves no trace.

use model::kept::{Kept, authors};
use model::*;
use rustc_hash::FxHashSet;

use crate::fit::Fit;

const MACRO_SIGNATURE: Cause = Cause::metadata(LossKind::Signature, "the signature of the macros was dropped")
    .because("it is only valid for the macros as they were signed");
const PROMPTS: Cause = Cause::appearance(
    LossKind::ContentControl,
    "content controls won't show their prompts again when they are emptied",
)
.because("the document's building blocks were replaced");

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    if document.kept == Kept::default() {
        return;
    }
    drop_departed_people(document);
    let Document { kept, settings, fonts, macros, glossary, .. } = document;
    if kept.protection != settings.protection {
        kept.settings.retain(|setting| setting.name() != "documentProtection");
        kept.protection = None;
    }
    let font_names: FxHashSet<&Name> = fonts.iter().map(|font| &font.name).collect();
    kept.fonts.retain(|font| font_names.contains(&font.name));

    let old_macros = kept.macros.take_if(|old| {
        macros.as_ref().is_none_or(|macros| macros.project != old.project.bytes || macros.names != old.names)
    });
    fit.lose_if(macros.is_some() && old_macros.is_some_and(|old| old.is_signed()), MACRO_SIGNATURE);

    let entry_names: FxHashSet<&Name> = glossary.iter().flat_map(|glossary| &glossary.names).collect();
    kept.entries.retain(|entry| entry_names.contains(&entry.name));
    if !entry_names.is_empty() {
        let count = kept.links.len();
        kept.links.retain(|link| link.kind() != "glossaryDocument");
        fit.lose_if(kept.links.len() < count, PROMPTS);
    }
}

/// The list of people has the accounts of the authors. It goes when the comments and changes of one of them have.
fn drop_departed_people(document: &mut Document) {
    if document.kept.authors.is_empty() {
        return;
    }
    let present = authors(document);
    let kept = &mut document.kept;
    if kept.authors.is_subset(&present) {
        kept.authors = present;
    } else {
        kept.authors.clear();
        kept.links.retain(|link| link.kind() != "people");
    }
}
