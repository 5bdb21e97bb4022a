//! Fits sections, headers and footers. Write has one section, with one header and one footer.

use model::walk::{Node, NodeMut, walk_blocks, walk_mut};
use model::*;
use wire::write_dos::Dialect;
use wire::write_dos::heads::{self, BOTTOM, PAGES};
use wire::write_dos::section::Sep;

use crate::fit::Fit;

pub fn fit(document: &mut Document, dialect: Dialect, fit: &mut Fit<'_>) {
    let separators =
        [std::mem::take(&mut document.footnote_separators), std::mem::take(&mut document.endnote_separators)];
    let texts =
        separators.into_iter().flat_map(|own| [own.separator, own.continuation, own.continuation_notice]).flatten();
    fit.report.add_many(LossKind::Note, "the text of a separator", None, texts.filter(shows_text).count());
    if dialect == Dialect::Write {
        join(document, fit);
    } else {
        repeat_heads(document);
    }
    let mut notes = vec![None; document.sections.len()];
    walk_mut(document, &mut |node, place| match (node, place.story) {
        (NodeMut::StoryStart, Story::Footnote | Story::Endnote) => notes[place.section] = Some(place.story),
        (NodeMut::Paragraph(Paragraph { runs, .. }), Story::Header | Story::Footer) => {
            let pictures = runs.extract_if(.., |run| matches!(run.content, Inline::Picture(_))).count();
            fit.report.add_many(LossKind::Picture, "in a header or footer", Some(place), pictures);
            let markers = runs.extract_if(.., |run| run.content.is_marker()).count();
            fit.report.add_many(LossKind::Bookmark, "in a header or footer", Some(place), markers / 2);
        }
        _ => {}
    });
    let count = document.sections.len();
    for (index, (Section { format, .. }, notes)) in document.sections.iter_mut().zip(notes).enumerate() {
        let mut stored = Sep::raise(format, &document.settings, dialect).lower(dialect);
        stored.title_page = format.title_page;
        let numbers = notes.map(|story| if story == Story::Endnote { format.endnotes } else { format.footnotes });
        let columns = |format: &SectionFormat| {
            Some(format.columns.clone()).filter(|own| !matches!(own, Columns::Even { count: 1, .. }))
        };
        let lost = [
            (columns(format) != columns(&stored) || format.column_line, "columns"),
            (format.page_numbers != stored.page_numbers, "page numbers"),
            (format.line_numbers != stored.line_numbers, "line numbers"),
            (format.page_borders.lines != Borders::default(), "page border"),
            (format.vertical_alignment != stored.vertical_alignment, "vertical alignment"),
            (format.text_flow != stored.text_flow || format.right_to_left, "direction of the text"),
            (
                numbers.is_some_and(|own| {
                    (own.format, own.start) != (NumberFormat::Decimal, 1)
                        || count > 1 && own.restart != Restart::EachSection
                }),
                "numbers of notes",
            ),
        ];
        fit.place = Some(Place::new(Story::Body, index, 0));
        lost.into_iter().filter(|part| part.0).for_each(|part| fit.lose(LossKind::Section, part.1));
        *format = stored;
    }
}

/// Gives each section the running heads that it shows as its own, since its page may be another.
fn repeat_heads(document: &mut Document) {
    let text = |heads: &heads::Heads<&[Block]>, bottom: u8| {
        let shown = |page: u8| heads.iter().find(|head| head.0 & BOTTOM == bottom && head.0 & page != 0);
        let [odd, even, first] = PAGES.map(|page| Some(shown(page).map_or(Vec::new(), |head| head.1.into())));
        PageText { odd, even, first }
    };
    let all: Vec<_> = heads::raise(document).iter().map(|heads| (text(heads, 0), text(heads, BOTTOM))).collect();
    document.sections.iter_mut().zip(all).for_each(|(section, own)| (section.headers, section.footers) = own);
}

fn shows_text(blocks: &Vec<Block>) -> bool {
    let mut found = false;
    walk_blocks(blocks, Place::default(), false, &mut |node, _| {
        if let Node::Paragraph(paragraph) = node {
            found |= paragraph.runs.iter().filter_map(Run::text).any(|text| !text.trim().is_empty());
        }
    });
    found
}

/// Makes the sections one, with the page of the longest and the first header and footer that there are.
fn join(document: &mut Document, fit: &mut Fit<'_>) {
    let longest = document.sections.iter().rev().max_by_key(|section| section.blocks.len());
    let mut joined = Section::new(longest.map(|section| section.format.clone()).unwrap_or_default());
    let (all, mut closing) = (heads::raise(document), Vec::new());
    for (bottom, text) in [(0, &mut joined.headers), (BOTTOM, &mut joined.footers)] {
        let own = |heads: &heads::Heads<&[Block]>| {
            heads
                .iter()
                .filter(|head| head.0 & BOTTOM == bottom)
                .map(|head| (head.0, head.1.to_vec()))
                .collect::<Vec<_>>()
        };
        let mut heads: Vec<(u8, Vec<Block>)> = all.iter().flat_map(own).collect();
        let first =
            all.first().map(own).unwrap_or_default().into_iter().find(|head| head.0 & PAGES[2] != 0).map(|head| head.1);
        let on_odd = || heads.iter().filter(|head| head.0 & PAGES[0] != 0);
        let usual = on_odd().find(|head| shows_text(&head.1)).or(on_odd().next()).map(|head| head.1.clone());
        text.first = Some(first.clone().filter(|_| first == usual).unwrap_or_else(|| vec![Paragraph::new().into()]));
        heads.retain(|head| Some(&head.1) != usual.as_ref() && shows_text(&head.1));
        heads.dedup_by(|next, one| next.1 == one.1);
        fit.report.add_many(LossKind::Header, "Write has one of each for all pages", None, heads.len());
        // A letterhead is part of the letter.
        if let Some(mut blocks) =
            first.filter(|first| Some(first) != usual.as_ref() && *first != [Paragraph::new().into()])
        {
            type_page_numbers(&mut blocks);
            if bottom == BOTTOM { &mut closing } else { &mut joined.blocks }.append(&mut blocks);
        }
        text.odd = usual;
    }
    fit.report.add_many(LossKind::Section, "it joined the one before", None, document.sections.len().saturating_sub(1));
    joined.format.page_numbers.start = document.sections.first().and_then(|first| first.format.page_numbers.start);
    for (index, mut section) in std::mem::take(&mut document.sections).into_iter().enumerate() {
        if index > 0 && !matches!(section.format.start, SectionStart::Continuous | SectionStart::NewColumn) {
            match section.blocks.first_mut() {
                Some(Block::Paragraph(first)) => first.format.page_break_before = Some(true),
                _ => joined.blocks.push(Paragraph::new().page_break_before().into()),
            }
        }
        joined.blocks.append(&mut section.blocks);
    }
    joined.blocks.append(&mut closing);
    (joined.format.title_page, document.settings.even_and_odd_headers) = (true, false);
    document.sections = vec![joined];
}

/// Leaves the result of each page number, which only a header or footer can have.
fn type_page_numbers(blocks: &mut Vec<Block>) {
    model::walk::walk_blocks_mut(blocks, Place::default(), false, &mut |node, _| {
        let NodeMut::Paragraph(paragraph) = node else { return };
        let mut is_instruction = false;
        paragraph.runs.retain(|run| {
            let was_instruction = is_instruction;
            is_instruction =
                matches!(run.content, Inline::FieldStart(_)) || is_instruction && run.content != Inline::FieldSeparator;
            !was_instruction && !is_instruction && run.content != Inline::FieldEnd
        });
    });
}
