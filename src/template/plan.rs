//! A story as a sequence of steps, in which the end of a paragraph is one more step.

use std::collections::HashSet;

use model::{CharFormat, Error, Paragraph, Place, Row, Run, Shared, Table};

use super::conditions::Condition;
use super::scope::{ITEM, NUMBER};
use super::switches::Switches;

/// How deep fields, or repeated parts, may lie within each other.
pub const DEEPEST: usize = 32;

#[derive(Clone)]
pub enum Piece {
    /// Stays as it is.
    Run(Run),
    /// A note, comment or drawing without its text, and the plans of that.
    Owner(Run, Vec<Vec<Piece>>),
    /// Ends a paragraph, whose runs are the pieces before. One that had tags goes if it is blank.
    End {
        paragraph: Paragraph,
        had_tags: bool,
    },
    /// A table without its rows, and the plan of those.
    Table(Box<Table>, Vec<Piece>),
    /// A row of empty cells, and the plan of each.
    Row(Box<Row>, Vec<Vec<Piece>>),
    /// A value that must be there.
    Slot(Box<Slot>),
    /// A value, or else these pieces: the result of a form field, or of a reference to a bookmark.
    Optional(Box<Slot>, Vec<Piece>),
    /// A value, if there is one, in place of so many of the following pieces. `None` if they can't be replaced.
    Bookmark(Box<Slot>, Option<usize>),
    /// The start of a check box or drop-down list.
    Choice(Run),
    Condition(Box<Condition>),
    /// Only until [`nest`](super::nesting::nest) has paired it.
    Tag(Tag),
    Repeat(Tag, Vec<Piece>),
}

#[derive(Clone)]
pub struct Slot {
    pub name: String,
    pub format: Shared<CharFormat>,
    /// Those of its field, if it was one.
    pub switches: Option<Switches>,
    pub setting: Setting,
}

/// What surrounds a value.
#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    Text,
    /// A field's instruction, in which the value begins a word.
    Argument,
    /// A word of an instruction that has begun without quotes.
    Word,
    /// Quotes in an instruction.
    Quotes,
}

#[derive(Clone)]
pub struct Tag {
    pub kind: TagKind,
    pub name: String,
    pub place: Place,
    /// No text of its paragraph stands before it, or none after it.
    pub at_edge: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TagKind {
    Open,
    OpenUnless,
    Close,
}

pub fn fault(place: Place, reason: impl Into<String>) -> Error {
    Error::BadTemplate { reason: reason.into(), place }
}

impl Slot {
    pub fn new(name: &str, format: &Shared<CharFormat>, switches: Option<Switches>) -> Box<Self> {
        Box::new(Self { name: name.into(), format: format.clone(), switches, setting: Setting::Text })
    }
}

/// Whether a run shows nothing.
pub fn is_blank(run: &Run) -> bool {
    run.content.is_marker() || run.text().is_some_and(|text| text.trim().is_empty())
}

impl Piece {
    pub fn run(&self) -> Option<&Run> {
        if let Self::Run(run) | Self::Choice(run) = self { Some(run) } else { None }
    }

    pub fn is_marker(&self) -> bool {
        self.run().is_some_and(|run| run.content.is_marker())
    }

    /// The formatting of its text.
    pub fn format(&self) -> Option<&Shared<CharFormat>> {
        match self {
            Self::Run(run) => run.text().map(|_| &run.format),
            Self::Slot(slot) => Some(&slot.format),
            _ => None,
        }
    }

    fn inner(&self) -> &[Vec<Self>] {
        match self {
            Self::Owner(_, plans) | Self::Row(_, plans) => plans,
            Self::Table(_, plan) | Self::Optional(_, plan) | Self::Repeat(_, plan) => std::slice::from_ref(plan),
            Self::Condition(condition) => &condition.arguments,
            _ => &[],
        }
    }

    /// Whether data can change it, other than through a bookmark.
    pub fn takes_data(&self) -> bool {
        matches!(self, Self::Slot(_) | Self::Optional(..) | Self::Choice(_) | Self::Repeat(..) | Self::Tag(_))
            || self.inner().iter().flatten().any(Self::takes_data)
    }

    fn collect_names<'a>(&'a self, names: &mut Vec<&'a str>) {
        names.extend(match self {
            Self::Slot(slot) | Self::Optional(slot, _) | Self::Bookmark(slot, _) => Some(slot.name.as_str()),
            Self::Repeat(tag, _) => Some(tag.name.as_str()),
            Self::Choice(run) => super::forms::form(run).map(|form| form.name.as_str()),
            _ => None,
        });
        self.inner().iter().flatten().for_each(|piece| piece.collect_names(names));
    }
}

pub fn names<'a>(pieces: impl Iterator<Item = &'a Piece>) -> Vec<String> {
    let (mut all, mut seen) = (Vec::new(), HashSet::from([ITEM, NUMBER]));
    pieces.for_each(|piece| piece.collect_names(&mut all));
    all.into_iter().filter(|name| seen.insert(name)).map(String::from).collect()
}
