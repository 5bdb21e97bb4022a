//! Writes footnotes and endnotes: the references in the text, and then the part for each kind.

use model::{Block, Note, NoteKind, NoteSeparators};
use wire::docx::xml::Xml;

use super::package::word_root;
use super::story::Stories;

/// The id of the first note. Those before it belong to the separators.
const FIRST_NOTE: usize = 2;

/// What stands between the text and its notes. DOCX stores it as a note with a type.
pub struct Separator<'a> {
    pub id: i32,
    kind: &'static str,
    blocks: &'a [Block],
}

/// The separators that are there.
pub fn separators(set: &NoteSeparators) -> impl Iterator<Item = Separator<'_>> {
    let all = [
        (-1, "separator", &set.separator),
        (0, "continuationSeparator", &set.continuation),
        (1, "continuationNotice", &set.continuation_notice),
    ];
    all.into_iter().filter_map(|(id, kind, blocks)| Some(Separator { id, kind, blocks: blocks.as_ref()? }))
}

pub fn note_element(kind: NoteKind) -> &'static str {
    if kind == NoteKind::Footnote { "footnote" } else { "endnote" }
}

impl<'a> Stories<'a> {
    fn notes_of(&mut self, kind: NoteKind) -> &mut Vec<&'a Note> {
        if kind == NoteKind::Endnote { &mut self.endnotes } else { &mut self.footnotes }
    }

    /// Appends the reference to a note, and keeps the note for its part.
    pub fn note_reference(&mut self, note: &'a Note, xml: &mut Xml) {
        let notes = self.notes_of(note.kind);
        xml.open(&format!("{}Reference", note_element(note.kind)));
        xml.optional("customMarkFollows", note.custom_mark.then_some(1))
            .attribute("id", FIRST_NOTE + notes.len())
            .end();
        notes.push(note);
    }

    /// Adds the part with the notes of one kind that have been referred to.
    pub fn notes(&mut self, kind: NoteKind, set: &'a NoteSeparators) {
        let element = note_element(kind);
        let notes = std::mem::take(self.notes_of(kind));
        if notes.is_empty() && separators(set).next().is_none() {
            return;
        }
        self.part = format!("{element}s");
        self.note_kind = kind;
        let mut xml = word_root(&self.part);
        for separator in separators(set) {
            xml.open(element).attribute("type", separator.kind).attribute("id", separator.id);
            self.story(separator.blocks, &mut xml);
            xml.close(element);
        }
        for (id, note) in (FIRST_NOTE..).zip(notes) {
            xml.open(element).attribute("id", id);
            self.story(&note.blocks, &mut xml);
            xml.close(element);
        }
        xml.close(&self.part);
        self.package.word_part(&self.part, &self.part, xml);
    }
}
