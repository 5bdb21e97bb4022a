//! Puts comments where the format can have them, and numbers them in reading order.

use model::walk::{Node, NodeMut, walk, walk_blocks_mut, walk_mut};
use model::*;
use rustc_hash::FxHashMap;

use super::Fit;

const MOST_COMMENTS: usize = 0x3FFC;
/// Before Word 97, their tables have less than 64 KiB.
const MOST_OLDER_COMMENTS: usize = 5000;

fn is_comment(run: &Run) -> bool {
    matches!(run.content, Inline::Comment(_))
}

/// Moves the comments of notes and text boxes to their anchors where only the body has any, and drops those that
/// have no place.
pub fn place(document: &mut Document, fit: &mut Fit<'_>) {
    let mut room = if fit.older.is_some() { MOST_OLDER_COMMENTS } else { usize::MAX };
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(Paragraph { runs, .. }) = node else { return };
        let is_outside = place.story != Story::Body;
        if !fit.can.comments || place.story == Story::Comment || is_outside && fit.can.is_binary() {
            fit.report.add_many(LossKind::Comment, "", Some(place), runs.extract_if(.., |run| is_comment(run)).count());
        } else if fit.can.is_binary()
            && runs.iter().any(|run| matches!(run.content, Inline::Note(_) | Inline::Drawing(_)))
        {
            for mut run in std::mem::take(runs) {
                let count = runs.len();
                let mut lift = |blocks: &mut Vec<Block>| {
                    walk_blocks_mut(blocks, Place::default(), false, &mut |node, _| {
                        if let NodeMut::Paragraph(inner) = node {
                            runs.extend(inner.runs.extract_if(.., |run| is_comment(run)));
                        }
                    })
                };
                match &mut run.content {
                    Inline::Note(note) => lift(&mut note.blocks),
                    Inline::Drawing(drawing) => drawing
                        .shape
                        .visit_mut(&mut |shape| shape.text.iter_mut().for_each(|text| lift(&mut text.blocks))),
                    _ => {}
                }
                fit.report.add_many(
                    LossKind::Comment,
                    "it moved from a note or text box to the body",
                    Some(place),
                    runs.len() - count,
                );
                runs.push(run);
            }
        }
        let excess =
            runs.extract_if(.., |run| is_comment(run) && room.checked_sub(1).map(|left| room = left).is_none()).count();
        fit.report.add_many(LossKind::Comment, "there are too many", Some(place), excess);
    });
}

/// Numbers the comments, and keeps only the starts that some text and then their comment follow in one story.
pub fn number(document: &mut Document, fit: &mut Fit<'_>) -> Result<()> {
    // The new id of each start, in the order of the walk; and for each story the open ones, each with how far it was.
    let (mut starts, mut ids, mut count) = (Vec::<Option<u32>>::new(), FxHashMap::default(), 0_u32);
    let mut stories: Vec<(usize, FxHashMap<u32, [usize; 2]>)> = Vec::new();
    walk(document, &mut |node, _| match node {
        Node::StoryStart => stories.push(Default::default()),
        Node::StoryEnd => _ = stories.pop(),
        Node::Paragraph(paragraph) => {
            let Some((length, open)) = stories.last_mut() else { return };
            for run in &paragraph.runs {
                if let Inline::CommentStart(id) = run.content {
                    open.insert(id, [starts.len(), *length]);
                    starts.push(None);
                } else if let Inline::Comment(comment) = &run.content {
                    open.remove(&comment.id)
                        .filter(|start| start[1] < *length)
                        .into_iter()
                        .for_each(|start| starts[start[0]] = Some(count));
                    ids.entry(comment.id).or_insert(count);
                    count += 1;
                }
                *length += usize::from(
                    !run.content.is_marker() && !matches!(&run.content, Inline::Note(note) if note.custom_mark),
                );
            }
            *length += 1;
        }
        _ => {}
    });
    if fit.can.is_binary() && wire::record::fitted::<usize>(count) > MOST_COMMENTS {
        return Err(Error::TooLarge { format: fit.can.format, what: "the number of comments" });
    }
    if count == 0 && starts.is_empty() {
        return Ok(());
    }
    let (mut starts, mut numbers) = (starts.into_iter(), 0..);
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(Paragraph { runs, .. }) = node else { return };
        fit.place = Some(place);
        if runs.iter().any(|run| matches!(run.content, Inline::Comment(_) | Inline::CommentStart(_))) {
            for mut run in std::mem::take(runs) {
                match &mut run.content {
                    Inline::CommentStart(_) => {
                        runs.extend(starts.next().flatten().map(|id| Inline::CommentStart(id).into()));
                        continue;
                    }
                    Inline::Comment(comment) => fit_comment(comment, numbers.next().unwrap_or(0), &ids, fit),
                    _ => {}
                }
                append_run(runs, run);
            }
            order_bookmarks(runs);
        }
    });
    Ok(())
}

fn fit_comment(comment: &mut Comment, id: u32, ids: &FxHashMap<u32, u32>, fit: &mut Fit<'_>) {
    let is_reply = comment.reply_to.is_some();
    (comment.id, comment.reply_to) =
        (id, comment.reply_to.and_then(|parent| ids.get(&parent)).copied().filter(|&parent| parent < id));
    if is_reply && comment.reply_to.is_none() {
        fit.lose(LossKind::Comment, "what it answers doesn't come before it");
    }
    let longest =
        if fit.can.is_binary() { [55, fit.older.map_or(9, |older| older.version.initials())] } else { [255; 2] };
    for (name, longest) in [&mut comment.author, &mut comment.initials].into_iter().zip(longest) {
        fit.change(name, fit.name(name, longest).into(), "name of an author");
    }
    fit.time(&mut comment.time);
    if fit.can.is_binary() && std::mem::take(&mut comment.resolved) {
        fit.lose(LossKind::Comment, "it is no longer marked as done");
    }
}
