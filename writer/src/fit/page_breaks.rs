//! Keeps a page that follows a break from starting with an empty line.
//!
//! Word 2007 and later leave a paragraph's mark on the old page when a page break directly precedes it. Earlier
//! versions put it on the new page, where it takes a line.

use model::{Block, Break, Document, Inline};
use wire::compatibility::SPLIT_PAGE_BREAK;

/// Turns a page break at the end of a paragraph into one before the next, for a format that lays out as Word 2003.
pub fn fit(document: &mut Document) {
    let settings = &document.settings;
    if settings.compatibility_mode < 12 || settings.compatibility.contains(SPLIT_PAGE_BREAK) {
        return;
    }
    let count = document.sections.len();
    for (number, blocks) in document.sections.iter_mut().map(|section| &mut section.blocks).enumerate() {
        // An empty paragraph that only ends a section takes no room, and some readers drop it with its break.
        let ends_empty = matches!(blocks.last(), Some(Block::Paragraph(last)) if last.runs.is_empty());
        for index in 1..blocks.len() - usize::from(ends_empty && number + 1 < count) {
            let [Block::Paragraph(one), Block::Paragraph(next)] = &mut blocks[index - 1..=index] else { continue };
            let is_bookmark = |content: &Inline| matches!(content, Inline::BookmarkStart(_) | Inline::BookmarkEnd(_));
            let last = one.runs.iter().rposition(|run| !is_bookmark(&run.content));
            let last = last.filter(|&last| one.runs[last].content == Inline::Break(Break::Page));
            if let Some(last) =
                last.filter(|_| next.format.page_break_before != Some(true) && next.format.frame.wrap.is_none())
            {
                one.runs.remove(last);
                next.format.page_break_before = Some(true);
            }
        }
    }
}
