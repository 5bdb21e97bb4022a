//! Leaves content controls and tags as DOCX can hold them, and as its reader gives them back.
//!
//! Each item names the wrappers that it stands in, so they always nest. What edits can do is tear one apart, copy it
//! with its id, or empty it.

use std::sync::Arc;

use model::markup::{Wrapper, WrapperKind, Wrappers, only_wrappers};
use model::*;
use rustc_hash::FxHashSet;
use wire::docx::mapping::controls;

use crate::fit::Fit;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    if !fit.has_markup {
        return;
    }
    document.for_each_paragraph_mut(|paragraph, _| {
        if !paragraph.mark.wrappers.is_empty() || paragraph.mark.alignment_tab.is_some() {
            paragraph.mark.wrappers = Wrappers::default();
            paragraph.mark.alignment_tab = None;
        }
        if paragraph.runs.iter().any(|run| run.text() == Some("")) {
            drop_empty_runs(&mut paragraph.runs);
        }
        if paragraph.runs.iter().any(is_import) {
            paragraph.runs.sort_by_key(|run| !is_import(run));
        }
    });
    controls::renumber(document);
    make_ids_unique(document);
    controls::note_texts(document);
    controls::make_form_fields(document);
}

fn is_import(run: &Run) -> bool {
    matches!(run.content, Inline::Import(_))
}

/// Leaves an empty run only where it is all that a wrapper holds.
fn drop_empty_runs(runs: &mut Vec<Run>) {
    let filled = runs.iter().filter(|run| run.text() != Some(""));
    let mut has_run: FxHashSet<usize> =
        filled.flat_map(|run| run.format.wrappers.iter()).map(|own| own.number).collect();
    let empty = runs.iter().filter(|run| run.text() == Some(""));
    has_run.extend(empty.flat_map(|run| run.format.wrappers.iter().rev().skip(1)).map(|outer| outer.number));
    for mut run in std::mem::take(runs) {
        if run.text() == Some("") {
            if run.format.wrappers.last().is_none_or(|innermost| !has_run.insert(innermost.number)) {
                continue;
            }
            run.format = only_wrappers(&run.format.wrappers);
        }
        append_run(runs, run);
    }
    order_bookmarks(runs);
}

/// Gives each copy of a control an id that no other has.
fn make_ids_unique(document: &mut Document) {
    let id_of = |wrapper: &Wrapper| wrapper.control()?.id;
    let mut taken = FxHashSet::default();
    let mut copies = FxHashSet::default();
    controls::change_wrappers(document, |wrapper| {
        if id_of(wrapper).is_some_and(|id| !taken.insert(id)) {
            copies.insert(wrapper.number);
        }
        Some(wrapper.kind.clone())
    });
    if copies.is_empty() {
        return;
    }
    let mut free = (1..i32::MAX).filter(|id| !taken.contains(id));
    controls::change_wrappers(document, |wrapper| {
        let mut kind = wrapper.kind.clone();
        if copies.contains(&wrapper.number)
            && let WrapperKind::Control(control) = Arc::make_mut(&mut kind)
        {
            control.id = free.next();
        }
        Some(kind)
    });
}
