//! Makes every bookmark a pair within one story, under a name of its own.

use model::walk::{Node, NodeMut, walk, walk_blocks, walk_blocks_mut, walk_mut};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use wire::winword::lists::BULLETS;

use super::Fit;
use super::alphabet::spelled;

use wire::code_page::CodePage;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    // The name that each start and end gets, in the order of the walk. One without a name goes.
    let mut names: Vec<Option<Name>> = Vec::new();
    let mut stories: Vec<FxHashMap<Name, (usize, Place)>> = Vec::new();
    let (mut taken, mut renamed) = (FxHashSet::<String>::default(), FxHashMap::default());
    let (mut unpaired, mut room) = (Vec::new(), fit.can.bookmark_bytes);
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
                        let mut plain = fit.name(name, fit.can.bookmark_name);
                        // Names that differ only in what is cut off get numbers.
                        if *name != *plain && taken.contains(&plain.to_lowercase()) {
                            let number = format!("_{}", taken.len());
                            plain = fit.name(name, fit.can.bookmark_name.saturating_sub(number.len())) + &number;
                        }
                        let size = 1 + plain.len();
                        let is_free = |_: &usize| {
                            !plain.is_empty()
                                && plain != BULLETS
                                && taken.len() < fit.can.bookmarks
                                && size <= room
                                && taken.insert(plain.to_lowercase())
                        };
                        let start = open.remove(name).map(|start| start.0).filter(is_free);
                        room -= start.map_or(0, |_| size);
                        if start.is_none() || *name != *plain {
                            fit.report.add(LossKind::Bookmark, if fit.can.bookmarks == 0 { "" } else { &plain }, place);
                        }
                        let (old, name) =
                            (name, start.map(|_| if *name == *plain { name.clone() } else { Name::from(plain) }));
                        renamed.extend(name.clone().filter(|new| new != old).map(|new| (old.to_lowercase(), new)));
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
    if !renamed.is_empty() {
        follow(document, &renamed);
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
    if fit.can.is_binary() {
        walk_mut(document, &mut |node, place| {
            if let NodeMut::Table(table) = node {
                fit.report.add_many(LossKind::Bookmark, "it was widened to whole rows", Some(place), widen(table));
            }
        });
    }
}

/// Gives the instructions of fields the new names of bookmarks, which are listed by their old ones in lower case.
fn follow(document: &mut Document, renamed: &FxHashMap<String, Name>) {
    let is_outside = |next: char| next.is_whitespace() || next == '"';
    walk_mut(document, &mut |node, _| {
        let NodeMut::Paragraph(Paragraph { runs, .. }) = node else { return };
        for start in
            (0..runs.len()).filter(|&index| matches!(runs[index].content, Inline::FieldStart(_))).collect::<Vec<_>>()
        {
            let instruction: String = runs[start + 1..].iter().map_while(Run::text).collect();
            let words = instruction.split_inclusive(is_outside).map(|word| {
                let name = word.trim_end_matches(is_outside);
                renamed.get(&name.to_lowercase()).map_or(word.into(), |new| format!("{new}{}", &word[name.len()..]))
            });
            let mut new: String = words.collect();
            if new != instruction {
                let texts = runs[start + 1..].iter_mut().take_while(|run| run.text().is_some());
                texts.for_each(|run| run.content = Inline::Text(std::mem::take(&mut new)));
            }
        }
    });
}

/// Brings the names into a code page, and pairs the bookmarks anew.
pub fn respell(document: &mut Document, page: CodePage, fit: &mut Fit<'_>) {
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(paragraph) = node else { return };
        for run in &mut paragraph.runs {
            let is_end = matches!(run.content, Inline::BookmarkEnd(_));
            if let Inline::BookmarkStart(name) | Inline::BookmarkEnd(name) = &mut run.content
                && !name.is_ascii()
            {
                let old = std::mem::replace(name, spelled(name, page, fit.can.bookmark_name).into());
                fit.report.add_many(LossKind::Bookmark, &old, Some(place), (is_end && old != *name).into());
            }
        }
    });
    self::fit(document, fit);
}

/// The runs of the first or the last paragraph in a row.
fn edge(row: &mut Row, is_end: bool) -> Option<&mut Vec<Run>> {
    let cell = if is_end { row.cells.last_mut() } else { row.cells.first_mut() }?;
    match if is_end { cell.blocks.last_mut() } else { cell.blocks.first_mut() }? {
        Block::Paragraph(paragraph) => Some(&mut paragraph.runs),
        Block::Table(table) => edge(table.rows.first_mut()?, false),
        _ => None,
    }
}

fn bookmark(run: &Run) -> Option<(&Name, bool)> {
    match &run.content {
        Inline::BookmarkStart(name) => Some((name, false)),
        Inline::BookmarkEnd(name) => Some((name, true)),
        _ => None,
    }
}

/// Moves the starts and ends of bookmarks that leave their cell to the edges of their row, as Word demands. Returns
/// how many had to move.
fn widen(table: &mut Table) -> usize {
    let mut count = 0;
    for row in &mut table.rows {
        let mut leaving = FxHashSet::default();
        for cell in &row.cells {
            let mut open: FxHashMap<Name, bool> = FxHashMap::default();
            walk_blocks(&cell.blocks, Place::default(), false, &mut |node, _| {
                if let Node::Paragraph(paragraph) = node {
                    for (name, is_end) in paragraph.runs.iter().filter_map(bookmark) {
                        if open.remove(name).is_none() {
                            open.insert(name.clone(), is_end);
                        }
                    }
                }
            });
            leaving.extend(open);
        }
        // An end before all text of the row leaves the row out.
        for is_end in [false, true].into_iter().filter(|_| !leaving.is_empty()).collect::<Vec<_>>() {
            let Some(runs) = edge(row, is_end) else { continue };
            let is_blank = |run: &&Run| run.content.is_marker() || run.text() == Some("");
            let outer: Vec<&Run> = if is_end {
                runs.iter().rev().take_while(is_blank).collect()
            } else {
                runs.iter().take_while(is_blank).collect()
            };
            outer
                .into_iter()
                .filter_map(bookmark)
                .filter(|own| own.1 || !is_end)
                .for_each(|(name, is_end)| _ = leaving.remove(&(name.clone(), is_end)));
        }
        let mut moved = Vec::new();
        for cell in row.cells.iter_mut().filter(|_| !leaving.is_empty()) {
            walk_blocks_mut(&mut cell.blocks, Place::default(), false, &mut |node, _| {
                if let NodeMut::Paragraph(paragraph) = node {
                    moved.extend(paragraph.runs.extract_if(.., |run| {
                        bookmark(run).is_some_and(|(name, is_end)| leaving.contains(&(name.clone(), is_end)))
                    }));
                }
            });
        }
        count += moved.len();
        for run in moved {
            let is_end = matches!(run.content, Inline::BookmarkEnd(_));
            if let Some(runs) = edge(row, is_end) {
                runs.insert(if is_end { runs.len() } else { 0 }, run);
            }
        }
    }
    count
}
