//! Finds what a value replaces in each bookmark.

use std::collections::HashMap;

use model::{Inline, Name};

use super::plan::{Piece, Slot};

/// Whether a bookmark is one that a person made. Word's own start with an underscore.
pub fn is_named(name: &str) -> bool {
    !name.is_empty() && !name.starts_with('_')
}

/// Puts a [`Piece::Bookmark`] after the start of each bookmark, unless that holds something else to fill.
pub fn mark(pieces: Vec<Piece>) -> Vec<Piece> {
    // How many pieces that take data, and how many open fields, there are before each piece.
    let mut before = vec![(0_usize, 0_isize)];
    let (mut open, mut spans) = (HashMap::<&Name, usize>::new(), Vec::<(usize, &Name, Option<usize>)>::new());
    for (index, piece) in pieces.iter().enumerate() {
        let (data, mut fields) = before[index];
        match piece.run().map(|run| &run.content) {
            Some(Inline::FieldStart(_)) => fields += 2,
            Some(Inline::FieldSeparator) => fields -= 1,
            Some(Inline::FieldEnd) => fields = (fields - 1) & !1,
            Some(Inline::BookmarkStart(name)) if is_named(name) => {
                open.insert(name, spans.len());
                spans.push((index, name, None));
            }
            Some(Inline::BookmarkEnd(name)) => {
                open.remove(name).into_iter().for_each(|span| spans[span].2 = Some(index))
            }
            _ => {}
        }
        before.push((data + usize::from(piece.takes_data()), fields));
    }
    spans.retain(|&(start, _, end)| end.is_none_or(|end| before[start].0 == before[end].0));

    let starts: Vec<usize> = spans.iter().map(|span| span.0).collect();
    let marks = spans.iter().map(|&(start, name, end)| {
        let end = end.filter(|&end| before[start].1 == before[end].1).map(|end| without_last_end(&pieces, start, end));
        // The marks of the bookmarks within this one are passed over too.
        let inner = |end: usize| starts.partition_point(|&at| at < end) - starts.partition_point(|&at| at <= start);
        let format = format(&pieces, start, end.unwrap_or(start + 1)).cloned().unwrap_or_default();
        (start, Piece::Bookmark(Slot::new(name, &format, None), end.map(|end| end - start - 1 + inner(end))))
    });
    let mut marks = marks.collect::<Vec<_>>().into_iter().peekable();
    let mut marked = Vec::with_capacity(pieces.len() + marks.len());
    for (index, piece) in pieces.into_iter().enumerate() {
        marked.push(piece);
        marked.extend(marks.next_if(|mark| mark.0 == index).map(|mark| mark.1));
    }
    marked
}

/// A bookmark on a whole paragraph takes in its end, which the value doesn't replace.
fn without_last_end(pieces: &[Piece], start: usize, end: usize) -> usize {
    let last = (start + 1..end).rev().find(|&index| !pieces[index].is_marker());
    last.filter(|&last| matches!(pieces[last], Piece::End { .. })).unwrap_or(end)
}

/// That of the bookmark's text, or else of the nearest in its paragraph.
fn format(pieces: &[Piece], start: usize, end: usize) -> Option<&model::Shared<model::CharFormat>> {
    let earlier = || pieces[..start].iter().rfind(|piece| !piece.is_marker())?.format();
    let later = || match pieces[end..].iter().find(|piece| !piece.is_marker())? {
        Piece::End { paragraph, .. } => Some(&paragraph.mark),
        other => other.format(),
    };
    pieces[start..end].iter().find_map(Piece::format).or_else(earlier).or_else(later)
}
