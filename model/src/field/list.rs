//! Lists the fields of a document or story.

use std::ops::Range;

use super::{Role, StoryFields};
use crate::walk::{Node, walk, walk_blocks};
use crate::{Block, Document, Paragraph, Place};

/// Where a run is, for as long as no run or paragraph is added or removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// How many paragraphs the [walk](crate::walk) meets before its own, in all stories.
    pub paragraph: usize,
    /// Its index in that paragraph.
    pub run: usize,
}

/// A field, from its start to its end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldSpan {
    /// The text of its instruction, without that of the fields within it.
    pub instruction: String,
    /// Where its start is.
    pub start: Position,
    /// Where its separator is, if it has a result.
    pub separator: Option<Position>,
    /// Where its end is, unless its story ends first.
    pub end: Option<Position>,
    /// The index in the list of the field that it stands in.
    pub parent: Option<usize>,
    /// The place of its start.
    pub place: Place,
}

impl FieldSpan {
    /// The runs between its separator and its end. The paragraphs of a note within the result lie in this range too.
    pub fn result(&self) -> Option<Range<Position>> {
        let separator = self.separator?;
        Some(Position { run: separator.run + 1, ..separator }..self.end?)
    }
}

/// The fields of all stories, in the order in which [`walk`] meets their starts.
pub fn in_document(document: &Document) -> Vec<FieldSpan> {
    let mut list = List::default();
    walk(document, &mut |node, place| list.visit(&node, place));
    list.fields
}

/// The fields of the story at this place and of the stories within it, in the order of [`walk_blocks`].
pub fn in_blocks(blocks: &Vec<Block>, place: Place) -> Vec<FieldSpan> {
    let mut list = List::default();
    walk_blocks(blocks, place, false, &mut |node, place| list.visit(&node, place));
    list.fields
}

#[derive(Default)]
struct List {
    fields: Vec<FieldSpan>,
    /// For each open field, its index in `fields`.
    stories: StoryFields<usize>,
    paragraphs: usize,
}

impl List {
    fn visit(&mut self, node: &Node<'_>, place: Place) {
        match node {
            Node::StoryStart => self.stories.enter(),
            Node::StoryEnd => _ = self.stories.leave(),
            Node::Paragraph(paragraph) => self.paragraph(paragraph, place),
            Node::Blocks(_) | Node::Table(_) | Node::CellStart | Node::CellEnd => {}
        }
    }

    fn paragraph(&mut self, paragraph: &Paragraph, place: Place) {
        let open = self.stories.current();
        for (index, run) in paragraph.runs.iter().enumerate() {
            let position = Position { paragraph: self.paragraphs, run: index };
            let innermost = open.innermost().map(|field| field.value);
            match open.step_with(&run.content, |_| self.fields.len()) {
                Role::Start => self.fields.push(FieldSpan {
                    instruction: String::new(),
                    start: position,
                    separator: None,
                    end: None,
                    parent: innermost,
                    place,
                }),
                Role::Separator => {
                    if let Some(field) = innermost {
                        self.fields[field].separator = Some(position);
                    }
                }
                Role::End(field) => self.fields[field.value].end = Some(position),
                Role::Content => {
                    if let Some(&mut field) = open.instruction_mut() {
                        self.fields[field].instruction.extend(run.text());
                    }
                }
                Role::Stray => {}
            }
        }
        self.paragraphs += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::nesting::tests::inlines;
    use crate::{Run, Story};

    fn paragraph(sketch: &str) -> Paragraph {
        inlines(sketch).into_iter().fold(Paragraph::new(), Paragraph::run)
    }

    #[test]
    fn an_instruction_leaves_out_the_fields_within_it() {
        let fields = in_blocks(&vec![paragraph("{a{b|c}d|e}").into()], Place::default());
        let found: Vec<_> = fields.iter().map(|field| (field.instruction.as_str(), field.parent)).collect();
        assert_eq!(found, [("ad", None), ("b", Some(0))]);
    }

    #[test]
    fn a_result_crosses_paragraphs_and_passes_over_a_note() {
        let mut document = Document::new();
        document.push(paragraph("{a|b").run(Run::footnote(paragraph("}{c"))));
        document.push(paragraph("d}"));
        let [outer, in_note] = in_document(&document).try_into().unwrap();
        assert_eq!(outer.result(), Some(Position { paragraph: 0, run: 3 }..Position { paragraph: 2, run: 1 }));
        assert_eq!(in_note.place.story, Story::Footnote);
        assert_eq!(in_note.parent, None);
        assert_eq!(in_note.end, None);
    }
}
