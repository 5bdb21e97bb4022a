//! Fits what paragraphs hold: characters, notes and pictures. Neighbouring text with the same formatting is joined.

use model::walk::{Node, NodeMut, walk_blocks, walk_mut};
use model::*;

use crate::fit::Fit;
use crate::fit::simplify::{typed_notes, unseen};
use crate::strings::is_printable;

const CONTROL_CHARACTER: Cause =
    Cause::appearance(LossKind::Character, "{n} control {character was|characters were} dropped")
        .because("a document's text can't hold {it|them}");
const NOTE_IN_BRACKETS: Cause = Cause::appearance(LossKind::Note, "{n} {note|notes} became text in brackets")
    .because("Word has notes only in the body");
const NO_LABELS: Cause =
    Cause::content(LossKind::List, "the numbers or bullets of lists were dropped from {n} {note|notes}")
        .because("{it|they} became text in brackets");
const NUMBERED: Cause = Cause::appearance(LossKind::Note, "{n} {note|notes} got a number")
    .because("{it has|they have} no mark of {its|their} own");

/// Whether text may hold a character that needs a look. The lead byte 0xEF is that of U+FFFE and U+FFFF.
fn is_suspect(text: &str) -> bool {
    // No early exit, so that the loop works on many bytes at once.
    text.bytes().fold(false, |found, byte| found | (byte < b' ' && byte != b'\t') | (byte == 0xEF))
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(Paragraph { runs, .. }) = node else { return };
        fit.place = Some(place);
        let is_plain = |run: &Run| run.text().is_some_and(|text| !text.is_empty() && !is_suspect(text));
        if runs.iter().all(is_plain) && runs.windows(2).all(|pair| pair[0].format != pair[1].format) {
            return;
        }
        for run in std::mem::replace(runs, Vec::with_capacity(runs.len())) {
            append_fitted(run, place.story, runs, fit);
        }
        order_bookmarks(runs);
        fit_custom_marks(runs, fit);
    });
}

fn append_fitted(mut run: Run, story: Story, out: &mut Vec<Run>, fit: &mut Fit<'_>) {
    match &mut run.content {
        Inline::Text(text) if is_suspect(text) => split_text(text, &run.format, out, fit),
        Inline::Picture(picture) => {
            if fit.inline_picture(picture) {
                out.push(run);
            }
        }
        Inline::Note(_) if story != Story::Body && unseen::is_marked(&run.format) => fit.lose(typed_notes::UNSEEN),
        Inline::Note(note) if story != Story::Body => {
            fit.lose(NOTE_IN_BRACKETS);
            fit.lose_if(has_list_items(&note.blocks), NO_LABELS);
            for inner in in_brackets(note, &run.format) {
                append_fitted(inner, story, out, fit);
            }
        }
        // Word shows nothing for these out of their places.
        Inline::NoteNumber if !matches!(story, Story::Footnote | Story::Endnote) => {}
        Inline::NoteSeparator | Inline::NoteContinuation if story != Story::NoteSeparator => {}
        _ => append_run(out, run),
    }
}

fn has_list_items(blocks: &Vec<Block>) -> bool {
    let mut found = false;
    walk_blocks(blocks, Place::default(), false, &mut |node, _| {
        found |= matches!(node, Node::Paragraph(paragraph) if paragraph.format.list.is_some_and(|list| list != ListId::NONE));
    });
    found
}

/// The runs of a note's own paragraphs, in one line between brackets.
fn in_brackets(note: &mut Note, mark: &Shared<CharFormat>) -> Vec<Run> {
    fn take_runs(blocks: &mut [Block], space: &Run, out: &mut Vec<Run>) {
        for block in blocks {
            if let Block::Paragraph(paragraph) = block {
                out.extend(paragraph.runs.drain(..).filter(|run| run.content != Inline::NoteNumber));
                out.push(space.clone());
            } else if let Block::Table(table) = block {
                for cell in table.rows.iter_mut().flat_map(|row| &mut row.cells) {
                    take_runs(&mut cell.blocks, space, out);
                }
            }
        }
    }
    // The brackets don't rise as the mark does.
    let format: Shared<CharFormat> = make!(CharFormat { inserted: mark.inserted.clone() }).into();
    let sign = |text: &str| Run { content: Inline::Text(text.into()), format: format.clone() };
    let mut runs = vec![sign(" [")];
    take_runs(&mut note.blocks, &sign(" "), &mut runs);
    runs.push(sign("]"));
    runs
}

/// Appends text with its line feeds as breaks, and without any other control character.
fn split_text(text: &str, format: &Shared<CharFormat>, runs: &mut Vec<Run>, fit: &mut Fit<'_>) {
    let text = text.replace("\r\n", "\n");
    let is_control = |character: char| !is_printable(character) && character != '\t';
    for stretch in text.split_inclusive(is_control) {
        let kept = stretch.trim_end_matches(is_control);
        append_text(runs, kept, format);
        match &stretch[kept.len()..] {
            "" => {}
            "\n" => runs.push(Run { content: Inline::Break(Break::Line), format: format.clone() }),
            _ => fit.lose(CONTROL_CHARACTER),
        }
    }
}

/// A note without a number is anchored at the character that follows it, so it needs one and has its formatting.
fn fit_custom_marks(runs: &mut [Run], fit: &mut Fit<'_>) {
    for index in 0..runs.len() {
        let [run, following @ ..] = &mut runs[index..] else { continue };
        let Inline::Note(note) = &mut run.content else { continue };
        match following.first() {
            _ if !note.custom_mark => {}
            // A note mustn't come to show, or vanish, for the sake of its mark.
            Some(Run { content: Inline::Text(_) | Inline::Symbol(_), format })
                if unseen::is_marked(format) == unseen::is_marked(&run.format) =>
            {
                run.format = format.clone();
            }
            _ => {
                note.custom_mark = false;
                fit.lose(NUMBERED);
            }
        }
    }
}
