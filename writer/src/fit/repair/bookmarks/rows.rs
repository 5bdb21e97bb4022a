//! Widens a bookmark that leaves its cell to whole rows, as [MS-DOC] Plcfbkf demands.

use model::walk::{Node, NodeMut, walk_blocks, walk_blocks_mut};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Start,
    End,
}

/// The start or the end of a bookmark.
#[derive(PartialEq, Eq, Hash)]
struct Marker {
    name: Name,
    side: Side,
}

fn marker(run: &Run) -> Option<Marker> {
    match &run.content {
        Inline::BookmarkStart(name) => Some(Marker { name: name.clone(), side: Side::Start }),
        Inline::BookmarkEnd(name) => Some(Marker { name: name.clone(), side: Side::End }),
        _ => None,
    }
}

/// The runs of the first or the last paragraph in a row.
fn runs_at(row: &mut Row, side: Side) -> Option<&mut Vec<Run>> {
    let block = match side {
        Side::Start => row.cells.first_mut()?.blocks.first_mut()?,
        Side::End => row.cells.last_mut()?.blocks.last_mut()?,
    };
    match block {
        Block::Paragraph(paragraph) => Some(&mut paragraph.runs),
        Block::Table(table) => runs_at(table.rows.first_mut()?, Side::Start),
        _ => None,
    }
}

/// The markers whose partners are in another cell.
fn unpaired_in_cells(row: &Row) -> FxHashSet<Marker> {
    let mut unpaired = FxHashSet::default();
    for cell in &row.cells {
        let mut open: FxHashMap<Name, Marker> = FxHashMap::default();
        walk_blocks(&cell.blocks, Place::default(), false, &mut |node, _| {
            let Node::Paragraph(paragraph) = node else { return };
            for marker in paragraph.runs.iter().filter_map(marker) {
                if open.remove(&marker.name).is_none() {
                    open.insert(marker.name.clone(), marker);
                }
            }
        });
        unpaired.extend(open.into_values());
    }
    unpaired
}

/// Moves the markers of bookmarks that leave their cell to the edges of the row. Returns how many had to move.
pub fn widen(row: &mut Row) -> usize {
    let mut misplaced = unpaired_in_cells(row);
    if misplaced.is_empty() {
        return 0;
    }
    let is_blank = |run: &&Run| run.content.is_marker() || run.text() == Some("");
    // An end before all text of the row leaves the row out, so it may stay too.
    if let Some(runs) = runs_at(row, Side::Start) {
        for marker in runs.iter().take_while(is_blank).filter_map(marker) {
            misplaced.remove(&marker);
        }
    }
    if let Some(runs) = runs_at(row, Side::End) {
        for marker in runs.iter().rev().take_while(is_blank).filter_map(marker) {
            if marker.side == Side::End {
                misplaced.remove(&marker);
            }
        }
    }
    let mut moved = Vec::new();
    for cell in &mut row.cells {
        walk_blocks_mut(&mut cell.blocks, Place::default(), false, &mut |node, _| {
            if let NodeMut::Paragraph(paragraph) = node {
                moved.extend(
                    paragraph.runs.extract_if(.., |run| marker(run).is_some_and(|own| misplaced.contains(&own))),
                );
            }
        });
    }
    let count = moved.len();
    for run in moved {
        let side = marker(&run).map_or(Side::Start, |marker| marker.side);
        if let Some(runs) = runs_at(row, side) {
            runs.insert(if side == Side::End { runs.len() } else { 0 }, run);
        }
    }
    count
}
