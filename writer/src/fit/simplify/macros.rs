//! Keeps macros where the format can store them. They are opaque, so none is ever translated.

use model::{Cause, Document, LossKind, Macros};
use wire::winword::older::macros::Project;

use crate::fit::{Fit, capabilities};
use crate::strings::plain_name;

const DROPPED: Cause = Cause::appearance(LossKind::Macros, "the macros were dropped");

const MOST_NAMES: usize = 0x7FFF;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let Some(macros) = &mut document.macros else { return };
    if macros.word_basic.is_some() || fit.can.macros == capabilities::Macros::WordBasic {
        macros.names.clear();
        if !is_own_word_basic(macros, fit) {
            document.macros = None;
            fit.lose(DROPPED.because("only the version of Word that made them runs them"));
        }
        return;
    }
    macros.names.truncate(MOST_NAMES);
    for name in &mut macros.names {
        *name = plain_name(name, 255);
    }
    let stored = wire::ole::whole_storage(&macros.project).and_then(|storage| storage.encode().ok());
    match stored.filter(|_| fit.can.macros == capabilities::Macros::Vba) {
        Some(stored) if fit.can.inner_storages => macros.project = stored.into(),
        Some(_) => {}
        None => {
            document.macros = None;
            let has_macros = fit.can.macros == capabilities::Macros::Vba;
            fit.lose(DROPPED.because(if has_macros { "their project is damaged" } else { "{format} has none" }));
        }
    }
}

/// Whether the target's own version of Word made these macros, and their bytes are in its form.
fn is_own_word_basic(macros: &Macros, fit: &Fit<'_>) -> bool {
    let Some(version) = fit.can.older_version() else { return false };
    macros.word_basic == Some(fit.can.format)
        && Project::decode(&macros.project).is_some_and(|project| project.text.is_empty() != version.macros_in_text)
}
