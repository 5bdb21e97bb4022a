//! How a pass reports a loss. `model::Cause` tells how to word one.
//!
//! What is unused is no loss. So what a pass reports about a style or a list is set aside, and counts only if some
//! text turns out to use that.

use model::cascade::Cascade;
use model::walk::{Node, walk};
use model::*;
use rustc_hash::FxHashSet;

use super::Fit;

/// What a loss is only worth reporting for if it is used.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Owner {
    Style(Name),
    /// The definition of lists with this index.
    Definition(usize),
    List(ListId),
}

/// Losses that wait until it is known whether their owner is used.
pub struct Pending {
    owner: Owner,
    report: Report,
}

/// The report that [`Fit::set_aside`] has put away.
#[must_use]
pub struct Aside(Report);

impl Fit<'_> {
    /// Reports a loss at the place where the pass is.
    pub(super) fn lose(&mut self, cause: Cause<'_>) {
        self.lose_many(cause, 1);
    }

    pub(super) fn lose_if(&mut self, is_lost: bool, cause: Cause<'_>) {
        self.lose_many(cause, is_lost.into());
    }

    /// Reports a loss that happened so many times, which may be none.
    pub(super) fn lose_many(&mut self, cause: Cause<'_>, count: usize) {
        self.report.lose_many(cause.in_format(self.can.format), self.place, count);
    }

    /// Begins to collect losses that count only if something is used. [`Self::resume`] says what.
    pub(super) fn set_aside(&mut self) -> Aside {
        Aside(std::mem::take(self.report))
    }

    pub(super) fn resume(&mut self, Aside(outer): Aside, owner: impl FnOnce() -> Owner) {
        let report = std::mem::replace(self.report, outer);
        if !report.is_empty() {
            self.pending.push(Pending { owner: owner(), report });
        }
    }

    /// Completes the losses of the pass that has just run: keeps those about what is used, and finds words near each.
    pub(super) fn complete_losses(&mut self, document: &Document) {
        if !self.pending.is_empty() {
            let used = used_owners(document);
            for Pending { owner, report } in self.pending.drain(..) {
                // The styles and lists of a template are what it is for.
                if self.is_template || used.contains(&owner) {
                    self.report.merge(report);
                }
            }
        }
        self.report.locate(document);
        self.place = None;
    }
}

/// The styles and lists that any text has, directly or by inheritance.
fn used_owners(document: &Document) -> FxHashSet<Owner> {
    let cascade = Cascade::new(&document.styles);
    let mut styles: FxHashSet<Name> =
        [StyleKind::Paragraph, StyleKind::Character].map(|kind| kind.default_style().into()).into_iter().collect();
    let mut lists = FxHashSet::default();
    walk(document, &mut |node, _| {
        if let Node::Paragraph(Paragraph { runs, format, mark, .. }) = node {
            let of_runs = runs.iter().map(|run| &run.format).chain([mark]).filter_map(|own| own.style.clone());
            styles.extend(of_runs.chain(format.style.clone()));
            let inherited = || cascade.style(format.style.as_ref(), StyleKind::Paragraph)?.paragraph.list;
            lists.extend(format.list.or_else(inherited));
        } else if let Node::Table(table) = node {
            styles.insert(table.format.style.clone().unwrap_or_else(|| StyleKind::Table.default_style().into()));
        }
    });
    let mut used = FxHashSet::default();
    let bases: rustc_hash::FxHashMap<&Name, &Name> =
        document.styles.styles.iter().filter_map(|style| Some((&style.name, style.based_on.as_ref()?))).collect();
    for name in &styles {
        let mut next = Some(name);
        while let Some(name) = next.filter(|&name| used.insert(Owner::Style(name.clone()))) {
            next = bases.get(name).copied();
        }
    }
    for id in lists {
        used.insert(Owner::List(id));
        used.extend(document.lists.get(id).map(|list| Owner::Definition(list.definition)));
    }
    used
}

/// Whether blocks hold anything that a reader would miss: words, pictures or drawings.
pub fn has_content(blocks: &Vec<Block>) -> bool {
    let mut found = false;
    walk::walk_blocks(blocks, Place::default(), false, &mut |node, _| {
        if let Node::Paragraph(paragraph) = node {
            found |= paragraph.runs.iter().any(|run| is_content(&run.content));
        }
    });
    found
}

/// Whether a reader would miss an inline. What a note or comment holds is in its own story.
pub fn is_content(inline: &Inline) -> bool {
    match inline {
        Inline::Text(text) => !text.trim().is_empty(),
        Inline::Break(_) | Inline::NoteNumber | Inline::NoteSeparator | Inline::NoteContinuation => false,
        Inline::FieldStart(_) | Inline::FieldSeparator | Inline::FieldEnd => false,
        other => !other.is_marker(),
    }
}
