//! What a DOCX puts around and beside its text: content controls, tags, imports and properties that we don't read.
//!
//! A [`Wrapper`] is no container. Each run, paragraph, table, row or cell names in its formatting the wrappers that it
//! stands in, and neighbours that name the same one are within it together:
//!
//! ```text
//! "Dear " []    "Ann " [control 1]    "Lee" [control 1, tag 2]    "," []
//! ```
//!
//! So text is where it would be without them, and no edit can leave half of one.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::kept::KeptXml;
use crate::sparse::{Shareable, Sparse};
use crate::walk::{NodeMut, walk_blocks_mut};
use crate::*;

/// A content control, a tag or a stretch of text with a direction of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wrapper {
    /// What tells it from others that are like it.
    pub number: usize,
    /// What it is.
    pub kind: Arc<WrapperKind>,
}

impl Wrapper {
    /// The content control that it is.
    pub fn control(&self) -> Option<&Control> {
        if let WrapperKind::Control(control) = &*self.kind { Some(control) } else { None }
    }
}

impl Hash for Wrapper {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}

/// What a wrapper is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WrapperKind {
    /// A content control.
    Control(Box<Control>),
    /// A smart tag or an element of the author's own XML.
    Tag(Tag),
    /// Text that runs in a direction of its own.
    Direction {
        /// It runs from right to left.
        right_to_left: bool,
        /// Even letters that have another direction follow it.
        overrides: bool,
    },
}

/// A smart tag or an element of the author's own XML.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tag {
    /// It is a smart tag, which can only hold runs.
    pub is_smart: bool,
    /// Its namespace.
    pub uri: Option<Name>,
    /// Its name.
    pub name: Name,
    /// Its attributes and placeholder.
    pub properties: Option<KeptXml>,
}

/// A content control.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Control {
    /// The number by which macros know it.
    pub id: Option<i32>,
    /// Its tag, or else its title.
    pub name: String,
    /// What it takes.
    pub input: ControlInput,
    /// A user can't change what it holds.
    pub is_locked: bool,
    /// The data that it shows.
    pub binding: Option<Binding>,
    /// The formatting of what a user types into it.
    pub format: Shared<CharFormat>,
    /// The formatting of its end.
    pub end_format: Shared<CharFormat>,
    /// Its properties in the order of the schema, apart from the id, the formatting and a check box.
    pub properties: Vec<KeptXml>,
    /// The text that its properties and its data go with. If it holds other text, that was filled in since.
    pub text: String,
    /// It was made for one block, row or cell, so several are copies of it.
    pub holds_one: bool,
}

impl Control {
    /// The property of this name.
    pub fn property(&self, name: &str) -> Option<&KeptXml> {
        self.properties.iter().find(|property| property.name() == name)
    }

    /// Parts it from its data, so that it goes on showing its own text.
    pub fn unbind(&mut self) {
        self.binding = None;
        self.properties.retain(|property| property.name() != "dataBinding");
    }

    /// Whether it holds a prompt in place of a value.
    pub fn shows_placeholder(&self) -> bool {
        self.property("showingPlcHdr")
            .is_some_and(|switch| !matches!(switch.attribute("val"), Some("0" | "false" | "off")))
    }
}

/// What a content control takes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum ControlInput {
    /// Anything.
    #[default]
    RichText,
    /// Text of one formatting.
    Text,
    /// A tick.
    CheckBox {
        /// It is ticked.
        checked: bool,
        /// What it shows when it is ticked.
        on: CheckMark,
        /// What it shows when it isn't.
        off: CheckMark,
    },
    /// One of a list.
    List(Vec<ListEntry>),
    /// A date.
    Date {
        /// How it is shown, such as `d MMMM yyyy`.
        pattern: String,
        /// The language of its names.
        language: String,
    },
    /// A picture.
    Picture,
    /// Any number of items.
    Repeating,
    /// One of those items.
    RepeatedItem,
    /// Nothing: it only groups what Word has made, such as a table of contents or a citation.
    Generated,
}

/// The character of a check box.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CheckMark {
    /// The character.
    pub character: char,
    /// Its font.
    pub font: Option<Name>,
}

/// An entry of a list to choose from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListEntry {
    /// What a user sees.
    pub text: String,
    /// What the data holds for it.
    pub value: String,
}

/// The place of a control's value in the document's data.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Binding {
    /// The id of the part.
    pub store: String,
    /// The XPath of the value.
    pub path: String,
    /// The prefixes of the path, as XML declares them.
    pub prefixes: String,
}

/// The wrappers that something stands in, from the outermost.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Wrappers(Option<Arc<[Wrapper]>>);

impl Wrappers {
    /// How many of the outermost are also those of another.
    pub fn shared_with(&self, other: &[Wrapper]) -> usize {
        self.iter().zip(other).take_while(|(own, other)| own == other).count()
    }

    /// Puts it within these too.
    pub fn enclose(&mut self, outer: &[Wrapper]) {
        *self = [outer, &**self].concat().into();
    }
}

impl From<Vec<Wrapper>> for Wrappers {
    fn from(wrappers: Vec<Wrapper>) -> Self {
        Self((!wrappers.is_empty()).then(|| wrappers.into()))
    }
}

impl std::ops::Deref for Wrappers {
    type Target = [Wrapper];

    #[inline]
    fn deref(&self) -> &[Wrapper] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl Sparse for Wrappers {
    const EMPTY: Self = Self(None);

    fn is_unset(&self) -> bool {
        self.0.is_none()
    }

    fn overlay(&mut self, above: &Self) {
        self.0.overlay(&above.0);
    }

    fn clear_where_set(&mut self, other: &Self) {
        self.0.clear_where_set(&other.0);
    }

    fn keep_where_set(&mut self, other: &Self) {
        self.0.keep_where_set(&other.0);
    }

    fn clear_where_equal(&mut self, other: &Self) {
        self.0.clear_where_equal(&other.0);
    }
}

/// What can stand in a wrapper.
pub trait Wrapped {
    /// The wrappers that it stands in.
    fn wrappers(&self) -> &Wrappers;
    /// The same, to change them. This copies formatting that is shared.
    fn wrappers_mut(&mut self) -> &mut Wrappers;
}

macro_rules! wrapped {
    ($($type:ty),*) => {$(
        impl Wrapped for $type {
            #[inline]
            fn wrappers(&self) -> &Wrappers {
                &self.format.wrappers
            }

            fn wrappers_mut(&mut self) -> &mut Wrappers {
                &mut self.format.wrappers
            }
        }
    )*};
}

wrapped!(Run, Row, Cell);

impl Wrapped for Block {
    #[inline]
    fn wrappers(&self) -> &Wrappers {
        match self {
            Self::Paragraph(paragraph) => &paragraph.format.wrappers,
            Self::Table(table) => &table.format.wrappers,
        }
    }

    fn wrappers_mut(&mut self) -> &mut Wrappers {
        match self {
            Self::Paragraph(paragraph) => &mut paragraph.format.wrappers,
            Self::Table(table) => &mut table.format.wrappers,
        }
    }
}

/// The properties of ECMA-376 that are carried unread. They follow all that the model describes.
const KEPT_ORDER: [&str; 5] = ["hidden", "tblCaption", "tblDescription", "headers", "printerSettings"];

/// Properties that are carried unread, at most one of each name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct KeptProperties(Vec<KeptXml>);

impl KeptProperties {
    /// Adds a property, in place of any of its name. Those of ECMA-376 come first, in its order.
    pub fn set(&mut self, property: KeptXml) {
        match self.0.iter_mut().find(|own| own.name() == property.name()) {
            Some(own) => *own = property,
            None => self.0.push(property),
        }
        self.0.sort_by_key(|own| KEPT_ORDER.iter().position(|name| *name == own.name()).unwrap_or(KEPT_ORDER.len()));
    }

    /// The properties, in the order in which they are written.
    pub fn as_slice(&self) -> &[KeptXml] {
        &self.0
    }

    fn has(&self, name: &str) -> bool {
        self.0.iter().any(|own| own.name() == name)
    }
}

impl Sparse for KeptProperties {
    const EMPTY: Self = Self(Vec::new());

    fn is_unset(&self) -> bool {
        self.0.is_empty()
    }

    fn overlay(&mut self, above: &Self) {
        for property in &above.0 {
            self.set(property.clone());
        }
    }

    fn clear_where_set(&mut self, other: &Self) {
        self.0.retain(|own| !other.has(own.name()));
    }

    fn keep_where_set(&mut self, other: &Self) {
        self.0.retain(|own| other.has(own.name()));
    }

    fn clear_where_equal(&mut self, other: &Self) {
        self.0.retain(|own| !other.0.contains(own));
    }
}

/// What stands between two paragraphs, and is carried among the runs of the second.
#[derive(Clone, Debug, PartialEq)]
pub enum Import {
    /// A file that Word reads in at this place, in a format that we don't read.
    File(KeptXml),
    /// Blocks that were found among runs. The reader takes them out before it ends the paragraph.
    Blocks(Vec<Block>),
}

/// A tracked change of how a cell is merged with those above and below.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MergeChange {
    /// Who made it, and when.
    pub revision: Revision,
    /// Its part in a merge before the change.
    pub before: VerticalMerge,
    /// Its part after the change.
    pub after: VerticalMerge,
}

/// The tracked changes of a paragraph's number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct NumberChanges {
    /// The change that made it an item of its list.
    pub inserted: Option<Revision>,
    /// The change by which it got another number.
    pub renumbered: Option<Revision>,
    /// The number before that, as Word has noted it.
    pub original: Option<Name>,
}

/// What only DOCX can say of a section.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SectionMarkup {
    /// The properties that the model doesn't describe.
    pub kept: KeptProperties,
    /// A tracked change of its page set-up.
    pub changed: Option<SectionChange>,
}

/// A tracked change of a section's page set-up.
#[derive(Clone, Debug, PartialEq)]
pub struct SectionChange {
    /// Who made it, and when.
    pub revision: Revision,
    /// The page set-up before.
    pub before: SectionFormat,
}

/// Formatting of a run that says nothing but which wrappers it is in.
pub fn only_wrappers(wrappers: &Wrappers) -> Shared<CharFormat> {
    CharFormat { wrappers: wrappers.clone(), ..CharFormat::empty().clone() }.into()
}

/// Unbinds the controls of blocks that move to another document, whose data isn't theirs. Returns how many were bound.
pub fn unbind_controls(blocks: &mut Vec<Block>) -> usize {
    let is_bound = |wrapper: &Wrapper| wrapper.control().is_some_and(|control| control.binding.is_some());
    let mut unbound = rustc_hash::FxHashMap::default();
    let mut unbind = |item: &mut dyn Wrapped| {
        if !item.wrappers().iter().any(is_bound) {
            return;
        }
        let mut wrappers = item.wrappers().to_vec();
        for wrapper in wrappers.iter_mut().filter(|wrapper| is_bound(wrapper)) {
            let kind = unbound.entry(wrapper.number).or_insert_with(|| {
                let mut kind = WrapperKind::clone(&wrapper.kind);
                if let WrapperKind::Control(control) = &mut kind {
                    control.unbind();
                }
                Arc::new(kind)
            });
            wrapper.kind = kind.clone();
        }
        *item.wrappers_mut() = wrappers.into();
    };
    walk_blocks_mut(blocks, Place::default(), false, &mut |node, _| match node {
        NodeMut::Blocks(blocks) => blocks.iter_mut().for_each(|block| unbind(block)),
        NodeMut::Paragraph(paragraph) => paragraph.runs.iter_mut().for_each(|run| unbind(run)),
        NodeMut::Table(table) => {
            for row in &mut table.rows {
                unbind(row);
                row.cells.iter_mut().for_each(|cell| unbind(cell));
            }
        }
        NodeMut::StoryStart | NodeMut::StoryEnd | NodeMut::CellStart | NodeMut::CellEnd => {}
    });
    unbound.len()
}
