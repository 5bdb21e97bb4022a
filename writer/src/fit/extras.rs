//! Fits what a document has beside its text: macros, variables, its glossary, its background and its protection.

use model::*;
use rustc_hash::FxHashSet;

use super::Fit;
use super::ranges::{plain_name, shortened};

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) -> Result<()> {
    macros(document, fit);
    let mut names = FxHashSet::default();
    document.variables.retain_mut(|(name, value)| {
        let (plain, kept) = (plain_name(name, 255), shortened(value, 65_280).to_owned());
        let stays = fit.can.extras && !plain.is_empty() && names.len() < 0x7FFF && names.insert(plain.to_lowercase());
        if !stays || plain != *name || kept != *value {
            fit.lose(LossKind::Content, "document variable");
        }
        (*name, *value) = (plain, kept);
        stays
    });
    document.background.take_if(|color| *color == Color::Auto);
    if !fit.can.extras {
        fit.forget(&mut document.background, Color::WHITE, "page background");
        document
            .settings
            .protection
            .take()
            .into_iter()
            .for_each(|_| fit.lose(LossKind::Setting, "protection against editing"));
        document.template = false;
    }
    if let Some(Protection { short_hash, long_hash, .. }) = &mut document.settings.protection {
        let is_lost =
            if fit.can.is_binary() { !std::mem::take(long_hash).is_empty() } else { std::mem::take(short_hash) != 0 };
        fit.report.add_many(LossKind::Setting, "the password of the protection against editing", None, is_lost.into());
    }
    glossary(document, fit)
}

fn macros(document: &mut Document, fit: &mut Fit<'_>) {
    let Some(Macros { project, names, .. }) = &mut document.macros else { return };
    names.truncate(0x7FFF);
    names.iter_mut().for_each(|name| *name = plain_name(name, 255));
    match wire::ole::whole_storage(project).and_then(|storage| storage.encode().ok()).filter(|_| fit.can.extras) {
        Some(stored) if fit.can.is_binary() => *project = stored.into(),
        Some(_) => {}
        None => document.macros.take().into_iter().for_each(|_| fit.lose(LossKind::Macros, "")),
    }
}

fn glossary(document: &mut Document, fit: &mut Fit<'_>) -> Result<()> {
    let Some(Glossary { mut names, document: old, .. }) = document.glossary.take().map(|glossary| *glossary) else {
        return Ok(());
    };
    names.truncate(old.sections.len());
    // Only a template of the binary formats has entries.
    let room = if !fit.can.extras || fit.can.is_binary() && !document.template { 0 } else { 0x7FFF };
    let (mut glossary, mut taken) = (Glossary::default(), FxHashSet::default());
    for (name, section) in names.iter().zip(old.sections) {
        let plain = plain_name(name, if fit.can.is_binary() { 32 } else { 255 });
        let stays = !plain.is_empty() && taken.len() < room && taken.insert(plain.to_lowercase());
        if !stays || *name != *plain {
            fit.lose(LossKind::Content, if stays { "part of the name of a glossary entry" } else { "glossary entry" });
        }
        stays.then(|| glossary.push(plain, section.blocks));
    }
    if !glossary.names.is_empty() {
        let inner = &mut glossary.document;
        (inner.styles, inner.lists, inner.fonts, inner.settings.compatibility_mode) =
            (old.styles, old.lists, old.fonts, old.settings.compatibility_mode);
        super::fit_with(inner, fit)?;
        fit.place = None;
        document.glossary = Some(Box::new(glossary));
    }
    Ok(())
}
