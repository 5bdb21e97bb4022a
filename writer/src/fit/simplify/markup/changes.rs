//! Fits the tracked changes of sections, cells and the numbers of paragraphs, which only DOCX has.

use model::walk::{NodeMut, walk_blocks_mut, walk_mut};
use model::*;

use crate::fit::Fit;

const SECTION: Cause =
    Cause::appearance(LossKind::Revision, "{n} tracked {change|changes} of the page set-up {was|were} accepted")
        .because("{format} doesn't track those");
const NUMBER: Cause =
    Cause::appearance(LossKind::Revision, "{n} tracked {change|changes} of a paragraph's number {was|were} accepted")
        .because("{format} doesn't track those");
const MERGE: Cause = Cause::appearance(LossKind::Revision, "{n} tracked {merge|merges} of cells {was|were} accepted")
    .because("{format} can't track that for {this cell|these cells}");
const CELL: Cause = Cause::appearance(
    LossKind::Revision,
    "{n} inserted or deleted {cell is|cells are} tracked only by {its|their} text",
)
.because("{format} can't track that for {this cell|these cells}");

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    for (index, section) in document.sections.iter_mut().enumerate() {
        fit.place = Some(Place::new(Story::Body, index, 0));
        if let Some(markup) = &mut section.markup {
            let is_accepted = markup.changed.take_if(|_| !fit.can.kept_markup).is_some();
            fit.lose_if(is_accepted, SECTION);
            if let Some(change) = &mut markup.changed {
                fit.revision_without_move(&mut change.revision);
            }
        }
    }
    walk_mut(document, &mut |node, place| {
        fit.place = Some(place);
        match node {
            NodeMut::Paragraph(paragraph) if paragraph.format.number_changes.is_some() => {
                fit_number(&mut paragraph.format, fit)
            }
            NodeMut::Table(table) => {
                for cell in table.rows.iter_mut().flat_map(|row| &mut row.cells) {
                    if cell.format.inserted.is_some() || cell.format.deleted.is_some() || cell.format.merged.is_some() {
                        fit_cell(cell, fit);
                    }
                }
            }
            _ => {}
        }
    });
}

fn fit_number(format: &mut ParagraphFormat, fit: &mut Fit<'_>) {
    // DOCX stores them with the paragraph's own list.
    let has_place = fit.can.kept_markup && (format.list.is_some() || format.list_level.is_some());
    let is_accepted = format.number_changes.take_if(|_| !has_place).is_some();
    fit.lose_if(is_accepted, NUMBER);
    if let Some(changes) = &mut format.number_changes {
        for revision in [&mut changes.inserted, &mut changes.renumbered].into_iter().flatten() {
            fit.revision_without_move(revision);
        }
    }
}

/// DOCX has room for one change of a cell, and other formats for none.
fn fit_cell(cell: &mut Cell, fit: &mut Fit<'_>) {
    let format = &mut *cell.format;
    let has_none = !fit.can.kept_markup;
    if let Some(merge) = format.merged.take_if(|_| has_none || format.inserted.is_some() || format.deleted.is_some()) {
        cell.vertical_merge = merge.after;
        fit.lose(MERGE);
    }
    let merged = format.merged.as_mut().map(|merge| &mut merge.revision);
    for revision in [format.inserted.as_mut(), format.deleted.as_mut(), merged].into_iter().flatten() {
        fit.revision_without_move(revision);
    }
    let inserted = format.inserted.take_if(|_| has_none || format.deleted.is_some());
    let deleted = format.deleted.take_if(|_| has_none);
    if inserted.is_some() || deleted.is_some() {
        fit.lose(CELL);
        mark_text(&mut cell.blocks, &make!(CharFormat { inserted, deleted }));
    }
}

/// Gives text, with its notes and text boxes, the insertion or deletion that it doesn't have yet.
fn mark_text(blocks: &mut Vec<Block>, change: &CharFormat) {
    let mut marked = rewriter::Rewriter::default();
    walk_blocks_mut(blocks, Place::default(), false, &mut |node, place| {
        // A comment stays what it is, whatever becomes of the text that it is about.
        let NodeMut::Paragraph(Paragraph { runs, mark, .. }) = node else { return };
        if place.story == Story::Comment {
            return;
        }
        for format in runs.iter_mut().filter(|run| !run.content.is_marker()).map(|run| &mut run.format).chain([mark]) {
            marked.rewrite(format, (), |format: &mut CharFormat| {
                format.inserted = format.inserted.take().or_else(|| change.inserted.clone());
                format.deleted = format.deleted.take().or_else(|| change.deleted.clone());
            });
        }
    });
}
