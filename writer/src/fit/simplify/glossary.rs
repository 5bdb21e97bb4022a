//! Keeps the entries of the glossary that the format has room for. They are a document, which is fitted like any.

use model::*;
use rustc_hash::FxHashSet;

use crate::fit::capabilities::Notes;
use crate::fit::{Fit, pipeline};

struct Entry<'a> {
    wanted_name: &'a Name,
    name: String,
    section: Section,
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) -> Result<()> {
    let Some(old) = document.glossary.take() else { return Ok(()) };
    let Glossary { names, document: old, .. } = *old;
    let can = fit.can.glossary;
    let entry = |(wanted_name, section)| Entry { wanted_name, name: fit.name(wanted_name, can.name), section };
    let mut entries: Vec<Entry<'_>> = names.iter().zip(old.sections).map(entry).collect();
    if can.sorted {
        entries.sort_by_cached_key(|entry| entry.name.to_lowercase());
    }
    let room = if can.only_in_templates && !document.template { 0 } else { can.most_entries };
    let mut glossary = Glossary::default();
    let mut taken = FxHashSet::default();
    for Entry { wanted_name, name, section } in entries {
        let key = name.to_lowercase();
        if name.is_empty() || can.reserved.contains(&key.as_str()) || taken.len() >= room || !taken.insert(key) {
            fit.lose(LossKind::Content, "glossary entry");
            continue;
        }
        if *wanted_name != *name {
            fit.lose(LossKind::Content, "part of the name of a glossary entry");
        }
        glossary.push(name, section.blocks);
        // Word 1 and 2 number their endnotes as the file's footnotes.
        if fit.can.notes == Notes::OneKind {
            glossary.document.section().format.endnotes.format = section.format.endnotes.format;
        }
    }
    if glossary.names.is_empty() {
        return Ok(());
    }
    let inner = &mut glossary.document;
    inner.styles = old.styles;
    inner.lists = old.lists;
    inner.fonts = old.fonts;
    inner.settings.compatibility_mode = old.settings.compatibility_mode;
    pipeline::run(inner, fit)?;
    fit.place = None;
    document.glossary = Some(Box::new(glossary));
    Ok(())
}
