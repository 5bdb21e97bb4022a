//! Writes tracked changes: of formatting, and the elements around inserted, deleted and moved text.
//!
//! The model marks each moved run with the name of its move. DOCX names a move once, on a range around all its runs:
//!
//! ```xml
//! <w:moveToRangeStart w:id="1" w:name="move1"/><w:moveTo w:id="2"><w:r>…</w:r></w:moveTo><w:moveToRangeEnd w:id="1"/>
//! ```
//!
//! So [`Moves`] counts the runs of each move beforehand, and the range ends when none is left.

use model::sparse::Shareable;
use model::walk::{Node, walk};
use model::*;
use rustc_hash::FxHashMap;
use wire::docx::mapping::formatting::Elements;
use wire::docx::xml::Xml;

use super::story::Stories;

/// Whether text came or went. A move has both sides.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Inserted,
    Deleted,
}

/// The insertion or deletion of some text.
#[derive(Clone, Copy)]
struct Edit<'a> {
    side: Side,
    revision: &'a Revision,
}

impl Edit<'_> {
    fn element(self) -> &'static str {
        match (self.side, self.revision.moved.is_some()) {
            (Side::Inserted, false) => "ins",
            (Side::Inserted, true) => "moveTo",
            (Side::Deleted, false) => "del",
            (Side::Deleted, true) => "moveFrom",
        }
    }

    /// The side of a move that it is a part of.
    fn moved(self) -> Option<MoveSide> {
        Some(MoveSide { side: self.side, name: self.revision.moved.clone()? })
    }
}

fn edits(format: &CharFormat) -> impl DoubleEndedIterator<Item = Edit<'_>> {
    let inserted = format.inserted.as_ref().map(|revision| Edit { side: Side::Inserted, revision });
    let deleted = format.deleted.as_ref().map(|revision| Edit { side: Side::Deleted, revision });
    inserted.into_iter().chain(deleted)
}

/// The order that the schema demands in the properties of a paragraph mark.
const ORDER_IN_MARK: [&str; 4] = ["ins", "del", "moveFrom", "moveTo"];

#[derive(Clone, PartialEq, Eq, Hash)]
struct MoveSide {
    side: Side,
    name: Name,
}

#[derive(Default)]
struct MoveRange {
    /// How many runs and paragraph marks are still to come.
    remaining: usize,
    /// Its id, while it is open.
    id: Option<usize>,
}

/// The range of each side of each move.
#[derive(Default)]
pub struct Moves(FxHashMap<MoveSide, MoveRange>);

impl Moves {
    pub fn new(document: &Document) -> Self {
        let mut moves = Self::default();
        walk(document, &mut |node, _| {
            let Node::Paragraph(paragraph) = node else { return };
            for format in paragraph.runs.iter().map(|run| &run.format).chain([&paragraph.mark]) {
                for moved in edits(format).filter_map(Edit::moved) {
                    moves.0.entry(moved).or_default().remaining += 1;
                }
            }
        });
        moves
    }
}

/// The names of the ranges that started last in a story. A reader takes moved text to belong to these.
#[derive(Default)]
pub struct LastMoves {
    to: Option<Name>,
    from: Option<Name>,
}

impl LastMoves {
    fn of(&mut self, side: Side) -> &mut Option<Name> {
        match side {
            Side::Inserted => &mut self.to,
            Side::Deleted => &mut self.from,
        }
    }
}

impl Stories<'_> {
    /// An id that no other bookmark or change has.
    pub fn next_id(&mut self) -> usize {
        self.annotations += 1;
        self.annotations - 1
    }

    /// Opens an element that records a change.
    pub fn open_change<'x>(&mut self, element: &str, revision: &Revision, xml: &'x mut Xml) -> &'x mut Xml {
        xml.open(element)
            .attribute("id", self.next_id())
            .attribute("author", &revision.author)
            .optional("date", revision.time)
    }

    /// Appends the change of the formatting in this element, whose old content `write` appends.
    pub fn change<T: Shareable>(
        &mut self,
        element: &str,
        change: Option<&FormatChange<T>>,
        xml: &mut Xml,
        write: impl FnOnce(&Self, &T, &mut Xml),
    ) {
        if let Some(FormatChange { revision, before }) = change {
            self.open_change(&format!("{element}Change"), revision, xml).open(element);
            write(self, before, xml);
            xml.close(element).close(&format!("{element}Change"));
        }
    }

    /// Appends `rPr`. That of a mark also says whether it is inserted or deleted.
    pub fn run_properties(&mut self, format: &Shared<CharFormat>, is_mark: bool, xml: &mut Xml) {
        if format.changed.is_none() && !(is_mark && format.is_revised()) {
            xml.raw(self.known_runs.entry(format.identity()).or_insert_with(|| {
                let mut xml = Xml::default();
                self.ids.character(format, &mut xml);
                xml.finish()
            }));
            return;
        }
        let write = |stories: &Self, format: &CharFormat, xml: &mut Xml| {
            stories.ids.refer("rStyle", format.style.as_ref(), xml);
            format.write(xml);
        };
        xml.open("rPr");
        if is_mark {
            for element in ORDER_IN_MARK {
                if let Some(edit) = edits(format).find(|edit| edit.element() == element) {
                    self.open_change(element, edit.revision, xml).end();
                }
            }
        }
        write(self, format, xml);
        self.change("rPr", format.changed.as_ref(), xml, write);
        xml.close("rPr");
    }

    /// Opens the range of each move that starts with text of this formatting.
    pub fn start_moves(&mut self, format: &CharFormat, xml: &mut Xml) {
        for edit in edits(format) {
            let Some(moved) = edit.moved() else { continue };
            let is_closed = self.moves.0.get(&moved).is_some_and(|range| range.id.is_none());
            let is_last = self.last_moves.of(edit.side).as_ref() == Some(&moved.name);
            if is_last && !is_closed {
                continue;
            }
            let id = self.next_id();
            let element = edit.element();
            // A range that another move has interrupted starts again.
            if let Some(open) = self.moves.0.entry(moved.clone()).or_default().id.replace(id) {
                xml.open(&format!("{element}RangeEnd")).attribute("id", open).end();
            }
            // The schema demands a time here.
            let time = edit.revision.time.or(Timestamp::new(1900, 1, 1, 0, 0, 0));
            xml.open(&format!("{element}RangeStart")).attribute("id", id).attribute("author", &edit.revision.author);
            xml.optional("date", time).attribute("name", &moved.name).end();
            *self.last_moves.of(edit.side) = Some(moved.name);
        }
    }

    /// Closes the range of each move that ends with text of this formatting.
    pub fn end_moves(&mut self, format: &CharFormat, xml: &mut Xml) {
        for edit in edits(format) {
            let Some(moved) = edit.moved() else { continue };
            let range = self.moves.0.entry(moved).or_default();
            range.remaining = range.remaining.saturating_sub(1);
            if range.remaining == 0
                && let Some(id) = range.id.take()
            {
                xml.open(&format!("{}RangeEnd", edit.element())).attribute("id", id).end();
            }
        }
    }

    /// Appends content within the elements that make it inserted, deleted or moved.
    pub fn revised(&mut self, format: &CharFormat, xml: &mut Xml, content: impl FnOnce(&mut Self, &mut Xml)) {
        if !format.is_revised() {
            return content(self, xml);
        }
        self.start_moves(format, xml);
        for edit in edits(format) {
            self.open_change(edit.element(), edit.revision, xml);
        }
        content(self, xml);
        for edit in edits(format).rev() {
            xml.close(edit.element());
        }
        self.end_moves(format, xml);
    }
}
