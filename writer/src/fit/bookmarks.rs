//! Makes every bookmark a pair within one story, under a name of its own.

use model::walk::{Node, NodeMut, walk, walk_mut};
use model::{Document, Inline, LossKind, Name, Place, Shared};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Fit;
use super::ranges::plain_name;

const LONGEST_NAME: usize = 40;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    // The name that each start and end gets, in the order of the walk. One without a name goes.
    let mut names: Vec<Option<Name>> = Vec::new();
    let mut stories: Vec<FxHashMap<Name, (usize, Place)>> = Vec::new();
    let mut taken = FxHashSet::default();
    let mut unpaired = Vec::new();
    walk(document, &mut |node, place| match node {
        Node::StoryStart => stories.push(FxHashMap::default()),
        Node::StoryEnd => unpaired.extend(stories.pop().unwrap_or_default().into_values()),
        Node::Paragraph(paragraph) => {
            let Some(open) = stories.last_mut() else { return };
            for run in &paragraph.runs {
                match &run.content {
                    Inline::BookmarkStart(name) => {
                        unpaired.extend(open.insert(name.clone(), (names.len(), place)));
                        names.push(None);
                    }
                    Inline::BookmarkEnd(name) => {
                        let plain = plain_name(name, LONGEST_NAME);
                        let is_free = |_: &usize| {
                            !plain.is_empty() && taken.len() < fit.can.bookmarks && taken.insert(plain.to_lowercase())
                        };
                        let start = open.remove(name).map(|start| start.0).filter(is_free);
                        if start.is_none() || *name != *plain {
                            fit.report.add(LossKind::Bookmark, &plain, place);
                        }
                        let name = start.map(|_| if *name == *plain { name.clone() } else { plain.into() });
                        start.into_iter().for_each(|start| names[start].clone_from(&name));
                        names.push(name);
                    }
                    _ => {}
                }
            }
        }
        _ => {}
    });
    unpaired.sort_by_key(|start| start.0);
    unpaired.into_iter().for_each(|(_, place)| fit.report.add(LossKind::Bookmark, "it has no end in its story", place));
    if names.is_empty() {
        return;
    }
    let mut names = names.into_iter();
    walk_mut(document, &mut |node, _| {
        let NodeMut::Paragraph(paragraph) = node else { return };
        paragraph.runs.retain_mut(|run| match &mut run.content {
            Inline::BookmarkStart(name) | Inline::BookmarkEnd(name) => {
                run.format = Shared::default();
                names.next().flatten().map(|fitted| *name = fitted).is_some()
            }
            _ => true,
        });
    });
}
