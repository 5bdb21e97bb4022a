//! Puts comments where the format can have them, and drops those that have no place.

use model::walk::{NodeMut, walk_blocks_mut, walk_mut};
use model::*;

use crate::fit::Fit;
use crate::fit::capabilities::Comments;

const DROPPED: Cause = Cause::content(LossKind::Comment, "{n} {comment was|comments were} dropped");
const IN_BODY: Cause =
    Cause::appearance(LossKind::Comment, "{n} {comment|comments} moved from a note or text box to its anchor")
        .because("{format} has comments only in the body");

fn is_comment(run: &Run) -> bool {
    matches!(run.content, Inline::Comment(_))
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let mut count = 0;
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(Paragraph { runs, .. }) = node else { return };
        fit.place = Some(place);
        let has_place = match fit.can.comments {
            Comments::None => false,
            Comments::InBody => place.story == Story::Body,
            Comments::Anywhere => place.story != Story::Comment,
        };
        if !has_place {
            let dropped = runs.extract_if(.., |run| is_comment(run)).count();
            let has_any = fit.can.comments != Comments::None;
            fit.lose_many(
                DROPPED.because(if has_any { "{format} can't have {one|any} there" } else { "{format} has none" }),
                dropped,
            );
        } else if fit.can.comments == Comments::InBody {
            let moved = move_to_anchors(runs);
            fit.lose_many(IN_BODY, moved);
        }
        let excess = runs.extract_if(.., |run| {
            count += usize::from(is_comment(run));
            is_comment(run) && count > fit.can.comments_kept
        });
        let excess = excess.count();
        fit.lose_many(DROPPED.because("{format} has room for no more"), excess);
    });
}

/// Moves the comments of each note and text box to just before its anchor. Returns how many moved.
fn move_to_anchors(runs: &mut Vec<Run>) -> usize {
    if !runs.iter().any(|run| matches!(run.content, Inline::Note(_) | Inline::Drawing(_))) {
        return 0;
    }
    let count = runs.len();
    for mut run in std::mem::take(runs) {
        if let Inline::Note(note) = &mut run.content {
            take_comments(&mut note.blocks, runs);
        } else if let Inline::Drawing(drawing) = &mut run.content {
            drawing.shape.visit_mut(&mut |shape| {
                if let Some(text) = &mut shape.text {
                    take_comments(&mut text.blocks, runs);
                }
            });
        }
        runs.push(run);
    }
    runs.len() - count
}

fn take_comments(blocks: &mut Vec<Block>, out: &mut Vec<Run>) {
    walk_blocks_mut(blocks, Place::default(), false, &mut |node, _| {
        if let NodeMut::Paragraph(paragraph) = node {
            out.extend(paragraph.runs.extract_if(.., |run| is_comment(run)));
        }
    });
}
