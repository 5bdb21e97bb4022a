// MOVED: the old interface of `mapping::older::{numbering, lists}`, in which an item is a pair.

use model::{Document, ListDefinition, ListId, ListLevel, Lists, Name, Twips};

pub use super::anld::{Anld, kind};
use crate::code_page::CodePage;
use crate::winword::mapping::Indexes;
use crate::winword::mapping::older::{lists, numbering};

pub type Item = (u8, ListLevel);

fn named<'a>(items: impl Iterator<Item = &'a Item>) -> Vec<numbering::Item> {
    items.cloned().map(|(kind, level)| numbering::Item { kind, level }).collect()
}

pub fn outline<'a>(items: impl Iterator<Item = &'a Item>) -> ListDefinition {
    numbering::outline(named(items).iter())
}

pub fn item(lists: &Lists, id: ListId, index: u8) -> Option<Item> {
    numbering::item(lists, id, index).map(|item| (item.kind, item.level))
}

pub fn gather(document: &mut Document, items: &[Item]) {
    lists::gather(document, &named(items.iter()));
}

impl Anld {
    #[doc(hidden)]
    pub fn lower(&self, kind: u8, width: usize, indexes: &Indexes, page: impl Fn(Option<&Name>) -> CodePage) -> Item {
        (kind, self.to_item(kind, width, indexes, page).level)
    }

    #[doc(hidden)]
    pub fn raise(level: &ListLevel, hanging: Twips, indexes: &Indexes, page: CodePage) -> Option<Self> {
        Self::from_level(level, hanging, indexes, page)
    }
}
