//! Keeps a page that follows a break from starting with an empty line.
//!
//! Word 2007 and later leave a paragraph's mark on the old page when a page break directly precedes it. Earlier
//! versions put it on the new page, where it takes a line.

use model::visibility::Visibility;
use model::{Block, Break, Document, Inline, Paragraph};
use wire::compatibility::SPLIT_PAGE_BREAK;

use crate::fit::Fit;
use crate::fit::capabilities::{Tables, WORD_2007_MODE};
use crate::fit::repair::tables::is_empty_paragraph;

/// Turns a page break at the end of a paragraph into one before the next, for a format that lays out as Word 2003.
pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let settings = &document.settings;
    if settings.compatibility_mode < WORD_2007_MODE || settings.compatibility.contains(SPLIT_PAGE_BREAK) {
        return;
    }
    let mut visibility = Visibility::new(&document.styles);
    let count = document.sections.len();
    for (number, section) in document.sections.iter_mut().enumerate() {
        let blocks = &mut section.blocks;
        // An empty paragraph that only ends a section takes no room, and some readers drop it with its break.
        let has_filler = number + 1 < count && blocks.last().is_some_and(is_empty_paragraph);
        for index in 1..blocks.len() - usize::from(has_filler) {
            if let [Block::Paragraph(one), next] = &mut blocks[index - 1..=index]
                && let Some(last) = closing_page_break(one, &mut visibility)
                && let Some(next) = first_in_flow(next, fit.can.tables != Tables::Tabbed)
                && can_take_break(next, &mut visibility)
            {
                one.runs.remove(last);
                next.format.page_break_before = Some(true);
            }
        }
    }
}

/// The index of the page break that a paragraph ends with, bookmarks aside. One that is hidden or a tracked change has
/// to stay a character, which can say so.
fn closing_page_break(paragraph: &Paragraph, visibility: &mut Visibility) -> Option<usize> {
    let is_bookmark = |content: &Inline| matches!(content, Inline::BookmarkStart(_) | Inline::BookmarkEnd(_));
    let last = paragraph.runs.iter().rposition(|run| !is_bookmark(&run.content))?;
    let run = &paragraph.runs[last];
    let is_plain_break = run.content == Inline::Break(Break::Page)
        && run.format.inserted.is_none()
        && run.format.deleted.is_none()
        && !visibility.is_hidden(&paragraph.format, &run.format);
    is_plain_break.then_some(last)
}

/// The paragraph that a block starts with, unless it floats or is in a table that won't stay one.
fn first_in_flow(block: &mut Block, keeps_tables: bool) -> Option<&mut Paragraph> {
    let paragraph = match block {
        Block::Paragraph(paragraph) => paragraph,
        Block::Table(table) if keeps_tables && table.format.position.is_none() => {
            let row = table.rows.first_mut().filter(|row| row.format.deleted.is_none())?;
            let Block::Paragraph(first) = row.cells.first_mut()?.blocks.first_mut()? else { return None };
            first
        }
        _ => return None,
    };
    paragraph.format.frame.wrap.is_none().then_some(paragraph)
}

/// A paragraph whose mark is hidden or deleted joins the next, and its formatting goes.
fn can_take_break(paragraph: &Paragraph, visibility: &mut Visibility) -> bool {
    paragraph.mark.deleted.is_none() && !visibility.is_hidden(&paragraph.format, &paragraph.mark)
}

#[cfg(test)]
mod tests {
    use model::{Revision, Run, Table};

    use super::*;
    use crate::fit::capabilities::WORD_97;
    use crate::fit::sketch;

    fn fitted(page_break: Run, next: impl Into<Block>) -> Document {
        let mut document = Document::new();
        document.settings.compatibility_mode = 15;
        document.push(Paragraph::from("a").run(page_break));
        document.push(next);
        sketch::run(fit, &mut document, &WORD_97);
        document
    }

    #[test]
    fn a_break_before_a_table_goes_to_its_first_paragraph() {
        let document = fitted(Break::Page.into(), Table::from_rows([["b"]]));
        assert_eq!(sketch::of(&document), "a\nb");
        let Block::Table(table) = &document.sections[0].blocks[1] else { panic!("the table is gone") };
        assert_eq!(table.rows[0].cells[0].blocks, [Paragraph::from("b").page_break_before().into()]);
    }

    #[test]
    fn a_break_that_is_hidden_or_tracked_stays_a_character() {
        let page_break = || Run::from(Break::Page);
        let by = || Revision::new("Editor", None);
        for run in
            [page_break().deleted(by()), page_break().inserted(by()), page_break().with(|own| own.hidden = Some(true))]
        {
            assert_eq!(sketch::of(&fitted(run, "b")), "a¶\nb");
        }
    }
}
