//! Gathers the numbered paragraphs of Word 6 into lists.
//!
//! A paragraph counts on from the one before it, so an unbroken stretch of equal items is one list:
//!
//! | Paragraph | Item | List |
//! |---|---|---|
//! | 1. Apples | numbered | the first |
//! | 2. Pears | numbered | the first |
//! | Some text | none | |
//! | 1. Plums | numbered | the second |
//!
//! A pause has no number and doesn't break the stretch. Headings count through the whole document, equal bullets share
//! one list, and the numbers in a table count down its columns.

use model::cascade::Cascade;
use model::walk::{NodeMut, walk_mut};
use model::{Block, Document, ListDefinition, ListId, Lists, ParagraphFormat, Shared, StyleKind, StyleSheet};
use rustc_hash::FxHashMap;

use super::numbering::{Item, outline};
use crate::built_in_styles;
use crate::winword::older::anld::kind;

/// Numbers count down so many columns of a table.
const MOST_COLUMNS: usize = 64;

/// The list that the next paragraph may continue.
#[derive(Clone, Copy)]
struct OpenList {
    id: ListId,
    /// The index of the item of its last paragraph.
    item: usize,
}

struct Gathering<'a> {
    items: &'a [Item],
    lists: Lists,
    /// The list of each item that is a bullet.
    bullets: FxHashMap<usize, ListId>,
    /// The items of the outline that is open.
    levels: Vec<usize>,
}

/// The styles before they got lists, when they still named items, and after.
struct Styles {
    with_items: Cascade,
    with_lists: Cascade,
}

/// Gives a document its lists. Its paragraphs and styles name items in their place, counting from 1, and equal items
/// are one. A style that isn't a heading gives its item to its paragraphs.
pub fn gather(document: &mut Document, items: &[Item]) {
    let mut all = Gathering { items, lists: Lists::default(), bullets: FxHashMap::default(), levels: Vec::new() };
    let with_items = Cascade::new(&document.styles);
    all.headings(&mut document.styles);
    let styles = Styles { with_items, with_lists: Cascade::new(&document.styles) };

    // The column of each cell that is to come, from the last, and the list that is open in each column.
    let mut columns = Vec::new();
    let mut open_in_column: Vec<Option<OpenList>> = Vec::new();
    let mut is_cell = false;
    walk_mut(document, &mut |node, _| match node {
        NodeMut::Table(table) => {
            columns = table.rows.iter().flat_map(|row| 0..row.cells.len()).rev().collect();
            open_in_column = vec![None; MOST_COLUMNS];
        }
        NodeMut::CellStart => is_cell = true,
        NodeMut::Blocks(blocks) => {
            let column = if std::mem::take(&mut is_cell) { columns.pop() } else { None };
            let mut outside_table = None;
            let open = column.and_then(|column| open_in_column.get_mut(column)).unwrap_or(&mut outside_table);
            for block in blocks {
                match block {
                    Block::Paragraph(paragraph) => all.paragraph(&mut paragraph.format, &styles, open),
                    // Any other block ends a list.
                    _ => *open = None,
                }
            }
        }
        _ => {}
    });
    document.lists = all.lists;
}

impl Gathering<'_> {
    /// The index of the item that a paragraph or style names in place of a list.
    fn index_of(&self, list: Option<ListId>) -> Option<usize> {
        list?.0.checked_sub(1).filter(|&index| index < self.items.len())
    }

    /// Makes one list of the numbered headings, and takes the items off all other styles.
    fn headings(&mut self, sheet: &mut StyleSheet) {
        let is_heading = |name: &str| built_in_styles::sti(name).is_some_and(|sti| (1..=9).contains(&sti));
        let mut items: Vec<Option<&Item>> = Vec::new();
        for style in &sheet.styles {
            let item = self.index_of(style.paragraph.list).map(|index| &self.items[index]);
            items.push(item.filter(|item| item.is_in_outline() && is_heading(&style.name)));
        }
        let has_headings = items.iter().any(Option::is_some);
        let list = has_headings.then(|| self.lists.add(outline(items.iter().copied().flatten())));
        for (style, item) in sheet.styles.iter_mut().zip(items) {
            let level = item.map(|item| item.kind - 1);
            style.paragraph.list_level = level;
            if let Some(level) = level {
                style.paragraph.list = list;
                self.lists.definitions[0].levels[usize::from(level)].style = Some(style.name.clone());
            } else if style.paragraph.list.is_some() {
                // It may be based on a heading, whose list it must not inherit.
                style.paragraph.list = has_headings.then_some(ListId::NONE);
            }
        }
    }

    /// Gives a paragraph its list and level in place of its item.
    fn paragraph(&mut self, format: &mut Shared<ParagraphFormat>, styles: &Styles, open: &mut Option<OpenList>) {
        let inherited = |cascade: &Cascade| cascade.style(format.style.as_ref(), StyleKind::Paragraph)?.paragraph.list;
        let index = self.index_of(format.list.or(inherited(&styles.with_items)));
        let is_heading = inherited(&styles.with_lists).is_some_and(|list| list != ListId::NONE);
        let (list, level) = match index {
            Some(index) if is_heading && self.items[index].is_in_outline() => {
                *open = None;
                (None, None)
            }
            Some(index) if self.items[index].kind < kind::PAUSE => {
                let item = &self.items[index];
                let level = if item.is_in_outline() { item.kind - 1 } else { 0 };
                (Some(self.list_for(index, open)), Some(level))
            }
            pause_or_none => {
                if pause_or_none.is_none() {
                    *open = None;
                }
                (is_heading.then_some(ListId::NONE), None)
            }
        };
        // Changing shared formatting copies it.
        if format.list != list || format.list_level != level {
            format.list = list;
            format.list_level = level;
        }
    }

    /// The list of a paragraph with an item: the open one if it continues that, or else a new one.
    fn list_for(&mut self, index: usize, open: &mut Option<OpenList>) -> ListId {
        let item = &self.items[index];
        let continues =
            |open: &OpenList| open.item == index || item.is_in_outline() && self.items[open.item].is_in_outline();
        let continued = open.filter(continues).map(|open| open.id);
        let new_list = || self.lists.add(ListDefinition::new([item.level.clone()]));
        let id = match item.kind {
            kind::BULLETED => *self.bullets.entry(index).or_insert_with(new_list),
            _ => continued.unwrap_or_else(new_list),
        };
        if !matches!(item.kind, kind::BULLETED | kind::NUMBERED) {
            if continued.is_none() {
                self.levels.clear();
            }
            if self.levels.iter().all(|&known| self.items[known].kind != item.kind) {
                self.levels.push(index);
                self.lists.definitions[id.0 - 1] = outline(self.levels.iter().map(|&index| &self.items[index]));
            }
        }
        *open = Some(OpenList { id, item: index });
        id
    }
}

#[cfg(test)]
mod tests {
    use model::{ListLevel, Paragraph};

    use super::*;

    /// The list of each paragraph, where the first item is numbered and the second is a pause.
    fn lists_of(named: [Option<usize>; 4]) -> Vec<Option<usize>> {
        let mut document = Document::new();
        document.sections[0].blocks.clear();
        for item in named {
            let mut paragraph = Paragraph::new();
            paragraph.format.list = item.map(ListId);
            document.sections[0].blocks.push(paragraph.into());
        }
        gather(&mut document, &[kind::NUMBERED, kind::PAUSE].map(|kind| Item { kind, level: ListLevel::default() }));
        let list = |block: &Block| match block {
            Block::Paragraph(paragraph) => paragraph.format.list.map(|id| id.0),
            other => panic!("{other:?}"),
        };
        document.sections[0].blocks.iter().map(list).collect()
    }

    #[test]
    fn a_plain_paragraph_ends_a_list() {
        assert_eq!(lists_of([Some(1), Some(1), None, Some(1)]), [Some(1), Some(1), None, Some(2)]);
    }

    #[test]
    fn the_count_goes_on_after_a_pause() {
        assert_eq!(lists_of([Some(1), Some(1), Some(2), Some(1)]), [Some(1), Some(1), None, Some(1)]);
    }
}
