//! Puts the text of text boxes into the flow, in frames where their place is known.

use model::sparse::Sparse;
use model::walk::{NodeMut, walk_mut};
use model::*;

use super::Fit;

fn has_text_box(block: &Block) -> bool {
    matches!(block, Block::Paragraph(paragraph) if paragraph.runs.iter().any(|run| matches!(run.content, Inline::TextBox(_))))
}

pub fn flatten(document: &mut Document, fit: &mut Fit<'_>) {
    let mut open_cells = 0_usize;
    walk_mut(document, &mut |node, place| match node {
        NodeMut::CellStart => open_cells += 1,
        NodeMut::CellEnd => open_cells -= 1,
        NodeMut::Blocks(blocks) if blocks.iter().any(has_text_box) => {
            // Frames have no place in cells and notes.
            let can_frame = open_cells == 0 && matches!(place.story, Story::Body | Story::Header | Story::Footer);
            for (index, block) in std::mem::take(blocks).into_iter().enumerate() {
                fit.place = Some(if can_frame { Place::new(place.story, place.section, index) } else { place });
                hoist(block, can_frame, blocks, fit);
            }
        }
        _ => {}
    });
}

/// Appends a block, after the text of its text boxes.
fn hoist(mut block: Block, can_frame: bool, out: &mut Vec<Block>, fit: &mut Fit<'_>) {
    if let Block::Paragraph(paragraph) = &mut block {
        for run in paragraph.runs.extract_if(.., |run| matches!(run.content, Inline::TextBox(_))) {
            let Inline::TextBox(text_box) = run.content else { continue };
            fit.lose(LossKind::TextBox, "");
            for mut inner in text_box.blocks {
                if can_frame && !text_box.frame.is_unset() {
                    put_in_frame(&mut inner, &text_box.frame);
                }
                hoist(inner, can_frame, out, fit);
            }
        }
    }
    out.push(block);
}

fn put_in_frame(block: &mut Block, frame: &Frame) {
    match block {
        Block::Paragraph(paragraph) => paragraph.format.frame = frame.clone(),
        Block::Table(table) => {
            table.format.position = Some(make!(TablePosition {
                x: frame.x.unwrap_or_default(),
                y: frame.y.unwrap_or_default(),
                x_anchor: frame.x_anchor.unwrap_or_default(),
                y_anchor: frame.y_anchor.unwrap_or_default(),
            }));
        }
        _ => {}
    }
}
