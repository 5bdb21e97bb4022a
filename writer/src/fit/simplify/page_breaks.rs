//! Keeps a page that follows a break from starting with an empty line.
//!
//! Word 2007 and later leave a paragraph's mark on the old page when a page break directly precedes it. Earlier
//! versions put it on the new page, where it takes a line.

use model::{Block, Break, Document, Inline, Paragraph};
use wire::compatibility::SPLIT_PAGE_BREAK;

use crate::fit::Fit;
use crate::fit::capabilities::WORD_2007_MODE;
use crate::fit::repair::tables::is_empty_paragraph;

/// Turns a page break at the end of a paragraph into one before the next, for a format that lays out as Word 2003.
pub fn fit(document: &mut Document, _: &mut Fit<'_>) {
    let settings = &document.settings;
    if settings.compatibility_mode < WORD_2007_MODE || settings.compatibility.contains(SPLIT_PAGE_BREAK) {
        return;
    }
    let count = document.sections.len();
    for (number, section) in document.sections.iter_mut().enumerate() {
        let blocks = &mut section.blocks;
        // An empty paragraph that only ends a section takes no room, and some readers drop it with its break.
        let has_filler = number + 1 < count && blocks.last().is_some_and(is_empty_paragraph);
        for index in 1..blocks.len() - usize::from(has_filler) {
            if let [Block::Paragraph(one), Block::Paragraph(next)] = &mut blocks[index - 1..=index]
                && let Some(last) = closing_page_break(one)
                && next.format.page_break_before != Some(true)
                && next.format.frame.wrap.is_none()
            {
                one.runs.remove(last);
                next.format.page_break_before = Some(true);
            }
        }
    }
}

/// The index of the page break that a paragraph ends with, bookmarks aside.
fn closing_page_break(paragraph: &Paragraph) -> Option<usize> {
    let is_bookmark = |content: &Inline| matches!(content, Inline::BookmarkStart(_) | Inline::BookmarkEnd(_));
    let last = paragraph.runs.iter().rposition(|run| !is_bookmark(&run.content))?;
    (paragraph.runs[last].content == Inline::Break(Break::Page)).then_some(last)
}
