//! What a reader or a pass says about a loss: its kind, its impact, what happened and why.
//!
//! ```
//! # use wordwright_model::*;
//! const TABBED: Cause = Cause::appearance(LossKind::Table, "{n} {table|tables} became lines with tabs")
//!     .because("{format} has no tables");
//!
//! let mut report = Report::default();
//! report.lose_many(TABBED.in_format(Format::Write), Place::default(), 2);
//! assert_eq!(
//!     report.to_string(),
//!     "2 tables became lines with tabs, because Windows Write has no tables (first: section 1, block 1)"
//! );
//! ```
//!
//! Write for someone who knows Word and not its file formats. Say the one thing that happened, never "changed or
//! dropped", and use no name from a specification. The words may hold:
//!
//! | Placeholder | Stands for |
//! |---|---|
//! | `{n}` | How often it happened |
//! | `{one\|many}` | The first part if that was once, and otherwise the second |
//! | `{it}` | What [`Cause::about`] names |
//! | `{format}` | The target, which fit fills in |

use std::fmt::{self, Write};

use super::{Impact, LossKind};
use crate::Format;

/// What is said about a loss. Making one costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Cause<'a> {
    pub(super) words: Words,
    pub(super) subject: &'a str,
    pub(super) example: &'a str,
}

/// The part of a cause that comes from our code, and not from a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Words {
    pub kind: LossKind,
    pub impact: Impact,
    pub what: &'static str,
    pub why: &'static str,
    pub format: Option<Format>,
}

impl<'a> Cause<'a> {
    /// A loss of this grade. `what` says what happened.
    pub const fn new(impact: Impact, kind: LossKind, what: &'static str) -> Self {
        Self { words: Words { kind, impact, what, why: "", format: None }, subject: "", example: "" }
    }

    /// Someone who reads the result misses or misreads words, pictures or data. Words that are gone are always this,
    /// hidden ones too.
    pub const fn content(kind: LossKind, what: &'static str) -> Self {
        Self::new(Impact::Content, kind, what)
    }

    /// All is there, but looks or behaves otherwise.
    pub const fn appearance(kind: LossKind, what: &'static str) -> Self {
        Self::new(Impact::Appearance, kind, what)
    }

    /// No reader would notice.
    pub const fn metadata(kind: LossKind, what: &'static str) -> Self {
        Self::new(Impact::Metadata, kind, what)
    }

    /// Says why, in words that follow "because".
    pub const fn because(mut self, why: &'static str) -> Self {
        self.words.why = why;
        self
    }

    /// Names what `{it}` stands for, such as a property. Each subject gets a loss of its own.
    pub const fn about(mut self, subject: &'a str) -> Self {
        self.subject = subject;
        self
    }

    /// Gives the name of the style, bookmark or the like that it happened to. The report quotes only the first.
    pub const fn named(mut self, name: &'a str) -> Self {
        self.example = name;
        self
    }

    /// Names what `{format}` stands for.
    pub const fn in_format(mut self, format: Format) -> Self {
        self.words.format = Some(format);
        self
    }
}

impl Words {
    /// Writes `what` or `why` with its placeholders filled in.
    pub fn fill(&self, template: &str, count: usize, subject: &str, out: &mut impl Write) -> fmt::Result {
        let mut rest = template;
        while let Some((before, after)) = rest.split_once('{')
            && let Some((placeholder, after)) = after.split_once('}')
        {
            out.write_str(before)?;
            match (placeholder, placeholder.split_once('|')) {
                (_, Some((one, many))) => out.write_str(if count == 1 { one } else { many })?,
                ("n", _) => write!(out, "{count}")?,
                ("it", _) => out.write_str(subject)?,
                ("format", _) => match self.format {
                    Some(format) => write!(out, "{format}")?,
                    None => out.write_str("the format")?,
                },
                _ => debug_assert!(false, "{template:?} has an unknown placeholder"),
            }
            rest = after;
        }
        out.write_str(rest)
    }
}
