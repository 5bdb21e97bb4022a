//! Finds the footnotes and endnotes, reads each where it is referred to, and reports those that nothing refers to.

use model::*;
use wire::docx::values::is_on;

use super::package::Part;
use super::story::{Cursor, Stories};
use super::unexpected::holds_words;
use super::xml::Element;

const MISSING: Cause = Cause::content(LossKind::Note, "the {mark|marks} of {n} {note|notes} {was|were} skipped")
    .because("{its|their} text is missing or belongs to another mark");
pub const UNUSED: Cause = Cause::content(LossKind::Note, "{n} {note was|notes were} not read")
    .because("nothing in the text refers to {it|them}");

/// A note whose text has not been read yet.
pub struct UnreadNote<'a> {
    text: Cursor<'a>,
    pub markup: &'a str,
}

impl<'s> Stories<'s, '_> {
    /// Reads the separators, and finds where each note is.
    pub fn list_notes(&mut self, part: &'s Part, kind: NoteKind, separators: &mut NoteSeparators) -> Result<()> {
        let mut at = Cursor::new(part);
        let root = at.xml.root()?;
        while let Some(note) = at.xml.child(&root)? {
            let slot = match note.get("type").as_deref() {
                Some("separator") => Some(&mut separators.separator),
                Some("continuationSeparator") => Some(&mut separators.continuation),
                Some("continuationNotice") => Some(&mut separators.continuation_notice),
                _ => None,
            };
            let is_separator = slot.is_some();
            if let Some(slot @ None) = slot {
                *slot = Some(self.story(&mut at, &note, Place::new(Story::NoteSeparator, 0, 0))?);
                continue;
            }
            let markup = at.xml.skip(&note)?;
            let text = Cursor { xml: at.xml.fragment(markup), relationships: at.relationships };
            let unused = match note.number("id").filter(|_| !is_separator) {
                Some(id) => self.notes.insert((kind, id), UnreadNote { text, markup }).map(|earlier| earlier.markup),
                None => Some(markup),
            };
            if unused.is_some_and(holds_words) {
                self.formatting.report.lose(UNUSED, None);
            }
        }
        Ok(())
    }

    /// The note that a reference names.
    pub fn note(&mut self, reference: &Element<'_>, kind: NoteKind) -> Result<Option<Inline>> {
        let Some(mut unread) = reference.number("id").and_then(|id| self.notes.remove(&(kind, id))) else {
            self.report(MISSING);
            return Ok(None);
        };
        let story = if kind == NoteKind::Endnote { Story::Endnote } else { Story::Footnote };
        let blocks = self.inner_story(&mut unread.text, story)?;
        let custom_mark = reference.get("customMarkFollows").is_some_and(|follows| is_on(&follows));
        Ok(Some(Inline::Note(Box::new(make!(Note { kind, custom_mark, blocks })))))
    }
}
