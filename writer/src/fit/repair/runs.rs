//! Fits what paragraphs hold: characters, notes and pictures. Neighbouring text with the same formatting is joined.

use model::walk::{NodeMut, walk_mut};
use model::*;

use crate::fit::Fit;
use crate::strings::is_printable;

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
        let all = std::mem::replace(runs, Vec::with_capacity(runs.len()));
        for mut run in all {
            let in_note = matches!(place.story, Story::Footnote | Story::Endnote);
            match &mut run.content {
                Inline::Text(text) if is_suspect(text) => split_text(text, &run.format, runs, fit),
                Inline::Picture(picture) => {
                    if fit.inline_picture(picture) {
                        runs.push(run);
                    }
                }
                Inline::Note(_) if place.story != Story::Body => {
                    fit.lose(LossKind::Note, "only the body can have notes")
                }
                Inline::NoteNumber if !in_note => fit.lose(LossKind::Note, "a note's number outside a note"),
                Inline::NoteSeparator | Inline::NoteContinuation if place.story != Story::NoteSeparator => {
                    fit.lose(LossKind::Note, "a separator line outside the separators");
                }
                _ => append_run(runs, run),
            }
        }
        order_bookmarks(runs);
        fit_custom_marks(runs, fit);
    });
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
            _ => fit.lose(LossKind::Character, ""),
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
            Some(Run { content: Inline::Text(_) | Inline::Symbol(_), format }) => run.format = format.clone(),
            _ => {
                note.custom_mark = false;
                fit.lose(LossKind::Note, "it has no mark, so it is numbered");
            }
        }
    }
}
