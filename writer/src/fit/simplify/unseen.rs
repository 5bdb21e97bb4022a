//! Makes text that doesn't show say so itself, where later passes may take it out of what hides it.
//!
//! A text box in a hidden paragraph shows nothing, though its own text isn't hidden. If the format has no text boxes,
//! that text joins the body. So it is marked as hidden first, and so is the box's anchor. After this pass,
//! [`is_marked`] tells of any anchor that may have to be given up whether it shows.
//!
//! What stays where it is in a format that has all these ways to hide is left alone, so that it shows again when the
//! user unhides the paragraph or rejects the deletion.

use model::visibility::{Seen, Sight, Visibility};
use model::*;

use super::drawings::is_on_page;
use crate::fit::Fit;

/// Whether formatting says directly that its run doesn't show.
pub fn is_marked(format: &CharFormat) -> bool {
    format.hidden == Some(true) || format.deleted.is_some()
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let can = fit.can;
    // What the styles say stays with the text, unless all hidden text has to be found and dropped.
    let mut by_styles = Visibility::new(&document.styles);
    Visibility::new(&document.styles).walk_mut(document, &mut |Seen { paragraph, runs, mark, story, anchored_in }| {
        // Such a note's runs are taken out of their paragraphs, and so lose their styles.
        let is_in_stray_note = matches!(story, Story::Footnote | Story::Endnote) && anchored_in != Some(Story::Body);
        let format = &paragraph.format;
        let mut mark_text = |own: &mut Shared<CharFormat>, sight: &Sight| {
            let is_hidden = sight.is_hidden && (!can.hidden_text || !by_styles.is_hidden(format, own));
            mark_as(own, is_hidden, sight);
        };
        // The run before is a marked note with a mark of its own, whose formatting it will get.
        let mut awaits_mark = false;
        for (run, sight) in paragraph.runs.iter_mut().zip(runs) {
            if sight.shows() || run.content.is_marker() || run.text() == Some("") {
                continue;
            }
            let may_be_given_up = match run.content {
                Inline::Note(_) => !can.keeps_stories_apart || story != Story::Body,
                Inline::Drawing(_) => !can.keeps_stories_apart || !is_on_page(story),
                _ => false,
            };
            let is_mark = std::mem::replace(&mut awaits_mark, may_be_given_up && has_own_mark(run));
            if is_in_stray_note && !sight.in_instruction || may_be_given_up || is_mark {
                mark_as(&mut run.format, sight.is_hidden || sight.in_instruction, sight);
            } else if !can.keeps_stories_apart {
                mark_text(&mut run.format, sight);
            }
        }
        if !can.keeps_stories_apart && !mark.shows() {
            mark_text(&mut paragraph.mark, mark);
        }
    });
}

fn has_own_mark(run: &Run) -> bool {
    matches!(&run.content, Inline::Note(note) if note.custom_mark)
}

fn mark_as(format: &mut Shared<CharFormat>, is_hidden: bool, sight: &Sight) {
    if is_hidden && format.hidden != Some(true) {
        format.hidden = Some(true);
    }
    if sight.deleted.is_some() && format.deleted.is_none() {
        format.deleted.clone_from(&sight.deleted);
    }
}
