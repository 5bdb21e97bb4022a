//! Numbered and bulleted lists.

use std::collections::BTreeMap;

use crate::kept::KeptXml;
use crate::{Alignment, CharFormat, Name, NumberFormat, ParagraphFormat, Picture, inch};

/// Names a list of a document: `ListId(1)` is the first of [`Lists::lists`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ListId(pub usize);

impl ListId {
    /// No list, also where a style names one.
    pub const NONE: Self = Self(0);
}

/// A document's lists.
///
/// ```
/// # use wordwright_model::*;
/// let mut doc = Document::new();
/// let steps = doc.lists.add(ListDefinition::numbered());
/// doc.push(Paragraph::from("Unpack").list(steps, 0));
/// doc.push(Paragraph::from("Keep the box").list(steps, 1));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Lists {
    /// How lists look. All lists of one definition share one count.
    pub definitions: Vec<ListDefinition>,
    /// The lists that paragraphs belong to.
    pub lists: Vec<List>,
}

impl Lists {
    /// Adds a list with a count of its own.
    pub fn add(&mut self, definition: ListDefinition) -> ListId {
        self.definitions.push(definition);
        self.lists.push(List { definition: self.definitions.len() - 1, overrides: BTreeMap::new() });
        ListId(self.lists.len())
    }

    /// Adds a list that looks like another, and whose first item has this number. `None` if there is no other.
    pub fn restart(&mut self, like: ListId, start: u32) -> Option<ListId> {
        let mut list = self.get(like)?.clone();
        list.overrides.entry(0).or_default().start = Some(start);
        self.lists.push(list);
        Some(ListId(self.lists.len()))
    }

    /// The list of this id.
    pub fn get(&self, id: ListId) -> Option<&List> {
        self.lists.get(id.0.checked_sub(1)?)
    }

    /// How a level of a list looks.
    pub fn level(&self, id: ListId, level: u8) -> Option<&ListLevel> {
        let list = self.get(id)?;
        let own = list.overrides.get(&level).and_then(|changes| changes.level.as_ref());
        own.or_else(|| self.definitions.get(list.definition)?.levels.get(usize::from(level)))
    }
}

/// A use of a definition, perhaps with changes.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct List {
    /// The index in [`Lists::definitions`].
    pub definition: usize,
    /// The changes, by level from 0 to 8.
    pub overrides: BTreeMap<u8, LevelOverride>,
}

/// What a list changes in one level of its definition.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LevelOverride {
    /// The count starts again with this number, at the list's first item of the level.
    pub start: Option<u32>,
    /// How the level looks instead.
    pub level: Option<ListLevel>,
}

/// How the levels of a list look.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ListDefinition {
    /// One level, or up to nine.
    pub levels: Vec<ListLevel>,
    /// The name by which a `LISTNUM` field finds it.
    pub name: Option<Name>,
    /// A program treats the levels as independent lists.
    pub independent_levels: bool,
}

impl ListDefinition {
    /// A definition with these levels.
    pub fn new(levels: impl IntoIterator<Item = ListLevel>) -> Self {
        Self { levels: levels.into_iter().collect(), ..Self::default() }
    }

    /// Nine levels: 1., a., i., and again.
    pub fn numbered() -> Self {
        let formats = [NumberFormat::Decimal, NumberFormat::LowerLetter, NumberFormat::LowerRoman];
        Self::new((0..9).zip(formats.into_iter().cycle()).map(|(level, format)| ListLevel::numbered(level, format)))
    }

    /// Nine levels of bullets and dashes.
    pub fn bullets() -> Self {
        Self::new((0..9).zip(['•', '–'].into_iter().cycle()).map(|(level, bullet)| ListLevel::bullet(level, bullet)))
    }
}

/// How one level of a list looks.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ListLevel {
    /// What stands before each item.
    pub label: Vec<LabelPart>,
    /// How this level's number is written.
    pub format: NumberFormat,
    /// The first number.
    pub start: u32,
    /// Only items of the first so many levels restart the count; 0 never does. With `None`, all higher levels do.
    pub restart_after: Option<u8>,
    /// All numbers in the label are written in digits.
    pub legal: bool,
    /// How the label is aligned at the first line's indent.
    pub alignment: Alignment,
    /// What follows the label.
    pub suffix: LabelSuffix,
    /// The paragraph style whose paragraphs are items of this level.
    pub style: Option<Name>,
    /// The indents and tab stops of the items.
    pub paragraph: ParagraphFormat,
    /// The formatting of the label.
    pub character: CharFormat,
    /// A picture that is shown in place of the label.
    pub picture: Option<Picture>,
    /// The markup of a number format that only DOCX has. It applies while [`Self::format`] is decimal.
    #[doc(hidden)]
    pub custom_format: Option<KeptXml>,
    /// The markup that makes Word space the label as Word 6 did.
    #[doc(hidden)]
    pub old_spacing: Option<KeptXml>,
}

impl ListLevel {
    /// A level, from 0 to 8, labelled with its number and a full stop.
    pub fn numbered(level: u8, format: NumberFormat) -> Self {
        let label = vec![LabelPart::Number(level), LabelPart::Text(".".into())];
        let paragraph = ParagraphFormat {
            indent_left: Some(inch(0.5) * (i32::from(level) + 1)),
            indent_first_line: Some(inch(-0.25)),
            ..ParagraphFormat::default()
        };
        Self { label, format, start: 1, paragraph, ..Self::default() }
    }

    /// A level, from 0 to 8, labelled with a bullet.
    pub fn bullet(level: u8, bullet: char) -> Self {
        Self { label: vec![LabelPart::Text(bullet.into())], ..Self::numbered(level, NumberFormat::Bullet) }
    }
}

/// A part of a list item's label.
#[derive(Clone, Debug, PartialEq)]
pub enum LabelPart {
    /// Fixed text.
    Text(String),
    /// The current number of this level, from 0 to 8.
    Number(u8),
}

choice! {
    /// What follows a list item's label.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum LabelSuffix { #[default] Tab, Space, Nothing, }
}
