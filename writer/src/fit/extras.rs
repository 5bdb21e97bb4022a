//! Fits what a document has beside its text: macros, variables, its glossary, its background and its protection.

use model::*;
use rustc_hash::FxHashSet;

use super::Fit;
use super::capabilities::Notes;
use super::ranges::{plain_name, shortened};
use wire::winword::older::CLOCK_ENTRIES;

/// Before Word 97, the names of a glossary have less than 64 KiB.
const MOST_OLDER_ENTRIES: usize = 1900;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) -> Result<()> {
    macros(document, fit);
    let mut names = FxHashSet::default();
    document.variables.retain_mut(|(name, value)| {
        let (plain, kept) = (plain_name(name, 255), shortened(value, 65_280).to_owned());
        let stays = fit.can.extras
            && fit.older.is_none()
            && !plain.is_empty()
            && names.len() < 0x7FFF
            && names.insert(plain.to_lowercase());
        if !stays || plain != *name || kept != *value {
            fit.lose(LossKind::Content, "document variable");
        }
        (*name, *value) = (plain, kept);
        stays
    });
    document.background.take_if(|color| *color == Color::Auto);
    if !fit.can.extras || fit.older.is_some() {
        fit.forget(&mut document.background, Color::WHITE, "page background");
    }
    if !fit.can.extras {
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
    let Some(Macros { project, names, word_basic, .. }) = &mut document.macros else { return };
    if word_basic.is_some() || fit.older.is_some() {
        names.clear();
        if *word_basic != Some(fit.can.format) || !fit.older.is_some_and(|older| older.runs(project)) {
            document.macros = None;
            fit.lose(LossKind::Macros, "only their own version of Word runs them");
        }
        return;
    }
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
    let mut entries: Vec<_> = names
        .iter()
        .zip(old.sections)
        .map(|(name, section)| (fit.name(name, if fit.can.is_binary() { 32 } else { 255 }), name, section))
        .collect();
    if fit.older.is_some() {
        entries.sort_by_cached_key(|entry| entry.0.to_lowercase());
        entries.iter().skip(MOST_OLDER_ENTRIES).for_each(|_| fit.lose(LossKind::Content, "glossary entry"));
        entries.truncate(MOST_OLDER_ENTRIES);
    }
    for (plain, name, section) in entries {
        let is_reserved = fit.older.is_some() && CLOCK_ENTRIES.contains(&plain.to_lowercase().as_str());
        let stays = !plain.is_empty() && !is_reserved && taken.len() < room && taken.insert(plain.to_lowercase());
        if !stays || *name != *plain {
            fit.lose(LossKind::Content, if stays { "part of the name of a glossary entry" } else { "glossary entry" });
        }
        if stays {
            glossary.push(plain, section.blocks);
            // Word 1 and 2 number their endnotes as the file's footnotes.
            if fit.can.notes == Notes::OneKind {
                glossary.document.section().format.endnotes.format = section.format.endnotes.format;
            }
        }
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
