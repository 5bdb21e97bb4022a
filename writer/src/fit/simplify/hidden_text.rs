//! Drops hidden text where the format would show it. The pass `unseen` has marked all of it directly.

use model::visibility::Visibility;
use model::walk::{NodeMut, walk_mut};
use model::*;

use crate::fit::Fit;
use crate::fit::losses::is_content;

const DROPPED: Cause =
    Cause::content(LossKind::HiddenText, "{n} {piece of hidden text was|pieces of hidden text were} dropped")
        .because("{format} would show {it|them}");

/// A field character stays whatever it is like, since without it an instruction that isn't hidden would show.
fn is_hidden(run: &Run) -> bool {
    let is_field_character = matches!(run.content, Inline::FieldStart(_) | Inline::FieldSeparator | Inline::FieldEnd);
    run.format.hidden == Some(true) && !run.content.is_marker() && !is_field_character
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let mut visibility = Visibility::new(&document.styles);

    let mut open_cells = 0_usize;
    walk_mut(document, &mut |node, mut place| match node {
        NodeMut::CellStart => open_cells += 1,
        NodeMut::CellEnd => open_cells -= 1,
        NodeMut::Blocks(blocks) => {
            let is_counted = open_cells == 0 && matches!(place.story, Story::Body | Story::Header | Story::Footer);
            for index in 0..blocks.len() {
                let Block::Paragraph(Paragraph { runs, .. }) = &mut blocks[index] else { continue };
                let count = runs.extract_if(.., |run| is_hidden(run)).filter(|run| is_content(&run.content)).count();
                if count > 0 {
                    place.block = if is_counted { index } else { place.block };
                    fit.place = Some(place);
                    fit.lose_many(DROPPED, count);
                    fit.report.locate_at(blocks, index, &mut visibility);
                }
            }
            join_at_hidden_marks(blocks);
        }
        _ => {}
    });
}

/// What is left of a paragraph whose mark is hidden joins the next one.
fn join_at_hidden_marks(blocks: &mut Vec<Block>) {
    let has_hidden_mark = |block: &Block| matches!(block, Block::Paragraph(own) if own.mark.hidden == Some(true));
    if !blocks.iter().any(has_hidden_mark) {
        return;
    }
    let mut waiting = Vec::new();
    let mut rest = std::mem::take(blocks).into_iter().peekable();
    while let Some(mut block) = rest.next() {
        if let Block::Paragraph(Paragraph { runs, format, mark, .. }) = &mut block {
            runs.splice(..0, waiting.drain(..));
            if mark.hidden == Some(true) {
                if let Some(Block::Paragraph(next)) = rest.peek()
                    && (runs.is_empty() || next.format.style == format.style)
                {
                    waiting.append(runs);
                    continue;
                }
                // The mark has to stay, but the label of a hidden paragraph mustn't show.
                mark.hidden = Some(false);
                if runs.is_empty() {
                    format.list = Some(ListId::NONE);
                }
            }
        }
        blocks.push(block);
    }
}
