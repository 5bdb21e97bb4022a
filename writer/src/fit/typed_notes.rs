//! Turns the notes that a format lacks into numbered paragraphs at the end of the document.

use model::walk::{Node, NodeMut, walk, walk_blocks_mut};
use model::*;

use super::Fit;
use super::capabilities::Notes;
use super::direct::Resolver;
use crate::labels::spell;

/// Where there is one kind of note, its table has less than 64 KiB.
const MOST_NOTES: usize = 10_000;
const RULE: &str = "____________________";

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    if fit.can.notes == Notes::BothKinds {
        return;
    }
    let counts = count(document);
    let (found, has_notes) = (
        counts.map(|count| count > 0),
        fit.can.notes == Notes::OneKind && counts.iter().all(|&count| count <= MOST_NOTES),
    );
    // The one kind stands at the foot of the page, or else after each section. Word 1 and 2 can also put it last.
    let is_after_section = document.settings.endnotes_after_section || document.sections.len() == 1;
    let keeps_endnotes = has_notes && found == [false, true] && (is_after_section || fit.older.is_some());
    document.settings.endnotes_after_section =
        keeps_endnotes && (document.settings.endnotes_after_section || fit.older.is_none());
    let is_typed = [!has_notes, !keeps_endnotes];
    if found[0] && is_typed[0] || found[1] && is_typed[1] {
        type_notes(document, is_typed, found[0], fit);
    }
}

/// How many footnotes and endnotes there are.
fn count(document: &Document) -> [usize; 2] {
    let mut counts = [0; 2];
    walk(document, &mut |node, place| {
        if let (Node::StoryStart, Story::Footnote | Story::Endnote) = (node, place.story) {
            counts[usize::from(place.story == Story::Endnote)] += 1;
        }
    });
    counts
}

pub fn has_endnotes(document: &Document) -> bool {
    count(document)[1] > 0
}

fn type_notes(document: &mut Document, is_typed: [bool; 2], has_footnotes: bool, fit: &mut Fit<'_>) {
    let mut numbers = document
        .sections
        .first()
        .map_or_else(Default::default, |first| [first.format.footnotes, first.format.endnotes]);
    // All notes stand together, so no two may have the same mark.
    let footnotes = if is_typed[0] { numbers[0].format } else { NumberFormat::Decimal };
    if has_footnotes && numbers[1].format == footnotes {
        numbers[1].format =
            if footnotes == NumberFormat::LowerRoman { NumberFormat::LowerLetter } else { NumberFormat::LowerRoman };
    }
    let (mut next, mut texts) = (numbers.map(|numbers| u32::from(numbers.start)), [Vec::new(), Vec::new()]);
    let mut resolver = Resolver::new(&document.styles);
    for (index, section) in document.sections.iter_mut().enumerate() {
        walk_blocks_mut(&mut section.blocks, Place::new(Story::Body, index, 0), true, &mut |node, place| {
            let NodeMut::Paragraph(Paragraph { runs, format, .. }) = node else { return };
            for run in runs {
                let Inline::Note(note) = &mut run.content else { continue };
                let (kind, mut mark) = (usize::from(note.kind == NoteKind::Endnote), String::new());
                let whole = resolver.character(format, &run.format);
                if !is_typed[kind] {
                    continue;
                } else if whole.hidden == Some(true) || whole.deleted.is_some() {
                    fit.report.add(LossKind::Note, "its mark is hidden or deleted", place);
                } else {
                    fit.report.add(LossKind::Note, "it became text at the end", place);
                    if !note.custom_mark {
                        mark = spell(next[kind], numbers[kind].format);
                        next[kind] += 1;
                        run.format.baseline = Some(Baseline::Superscript);
                    }
                    number(&mut note.blocks, &mark);
                    texts[kind].append(&mut note.blocks);
                }
                run.content = Inline::Text(mark);
            }
        });
    }
    for blocks in texts.into_iter().filter(|blocks| !blocks.is_empty()) {
        document.push(Paragraph::from(RULE).keep_with_next());
        document.section().blocks.extend(blocks);
    }
}

/// Writes a note's mark where its text shows it, or else before that.
fn number(blocks: &mut Vec<Block>, mark: &str) {
    let mut is_shown = mark.is_empty();
    walk_blocks_mut(blocks, Place::default(), false, &mut |node, _| {
        let NodeMut::Paragraph(paragraph) = node else { return };
        while let Some(index) = paragraph.runs.iter().position(|run| run.content == Inline::NoteNumber) {
            let next = paragraph.runs[index..].iter().find_map(Run::text).filter(|_| !mark.is_empty());
            let space = if next.is_some_and(|text| text.starts_with(char::is_alphanumeric)) { " " } else { "" };
            (paragraph.runs[index].content, is_shown) = (Inline::Text(format!("{mark}{space}")), true);
        }
    });
    let own = [Run::new(mark).superscript(), Run::new(" ")];
    match blocks.first_mut() {
        _ if is_shown => {}
        Some(Block::Paragraph(first)) => _ = first.runs.splice(..0, own),
        _ => blocks.insert(0, make!(Paragraph { runs: own.into() }).into()),
    }
}
