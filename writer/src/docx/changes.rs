//! Writes formatting that may have a tracked change, and the elements around inserted, deleted and moved text.

use model::sparse::Shareable;
use model::walk::{Node, walk};
use model::*;
use rustc_hash::FxHashMap;
use wire::docx::properties::Elements;
use wire::docx::xml::Xml;

use super::story::Stories;

/// For an insertion and for a deletion: the element, and that of a move.
const ELEMENTS: [[&str; 2]; 2] = [["ins", "moveTo"], ["del", "moveFrom"]];

/// The revisions of some text, each with whether it is its deletion.
fn revisions(format: &CharFormat) -> impl DoubleEndedIterator<Item = (usize, &Revision)> {
    [&format.inserted, &format.deleted]
        .into_iter()
        .enumerate()
        .filter_map(|(side, revision)| Some((side, revision.as_ref()?)))
}

/// For each side of each move: how many runs and marks of it are still to come, and the id of its range once it is open.
#[derive(Default)]
pub struct Moves(FxHashMap<(usize, Name), (usize, Option<usize>)>);

impl Moves {
    pub fn new(document: &Document) -> Self {
        let mut moves = Self::default();
        walk(document, &mut |node, _| {
            let Node::Paragraph(paragraph) = node else { return };
            let formats = paragraph.runs.iter().map(|run| &run.format).chain([&paragraph.mark]);
            for (side, revision) in formats.flat_map(|format| revisions(format)) {
                revision.moved.iter().for_each(|name| moves.0.entry((side, name.clone())).or_default().0 += 1);
            }
        });
        moves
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
        let mut marks: Vec<_> = revisions(format).filter(|_| is_mark).collect();
        marks.sort_by_key(|(side, revision)| revision.moved.as_ref().map_or(*side, |_| 3 - side));
        marks.into_iter().for_each(|(side, revision)| {
            _ = self.open_change(ELEMENTS[side][usize::from(revision.moved.is_some())], revision, xml).end()
        });
        write(self, format, xml);
        self.change("rPr", format.changed.as_ref(), xml, write);
        xml.close("rPr");
    }

    /// Opens the range of each move that starts with text of this formatting, and closes that of each that ends with it
    /// after `content`.
    pub fn within_moves(&mut self, format: &CharFormat, xml: &mut Xml, content: impl FnOnce(&mut Self, &mut Xml)) {
        let moved =
            || revisions(format).filter_map(|(side, revision)| Some(((side, revision.moved.clone()?), revision)));
        for (key, revision) in moved() {
            if self.moves.0.get(&key).is_some_and(|state| state.1.is_none())
                || self.last_moves[key.0].as_ref() != Some(&key.1)
            {
                let (id, element) = (self.next_id(), ELEMENTS[key.0][1]);
                if let Some(open) = self.moves.0.entry(key.clone()).or_default().1.replace(id) {
                    xml.open(&format!("{element}RangeEnd")).attribute("id", open).end();
                }
                // The schema demands a time here.
                let time = revision.time.or(Timestamp::new(1900, 1, 1, 0, 0, 0));
                xml.open(&format!("{element}RangeStart")).attribute("id", id).attribute("author", &revision.author);
                xml.optional("date", time).attribute("name", &key.1).end();
                self.last_moves[key.0] = Some(key.1);
            }
        }
        content(self, xml);
        for (key, _) in moved() {
            let (element, state) = (ELEMENTS[key.0][1], self.moves.0.entry(key).or_default());
            state.0 = state.0.saturating_sub(1);
            xml.group(&format!("{element}RangeEnd"), |xml| _ = xml.optional("id", state.1.take_if(|_| state.0 == 0)));
        }
    }

    /// Appends content within the elements that make it inserted, deleted or moved.
    pub fn revised(&mut self, format: &CharFormat, xml: &mut Xml, content: impl FnOnce(&mut Self, &mut Xml)) {
        if !format.is_revised() {
            return content(self, xml);
        }
        let element = |(side, revision): (usize, &Revision)| ELEMENTS[side][usize::from(revision.moved.is_some())];
        self.within_moves(format, xml, |stories, xml| {
            revisions(format).for_each(|revision| _ = stories.open_change(element(revision), revision.1, xml));
            content(stories, xml);
            revisions(format).rev().for_each(|revision| _ = xml.close(element(revision)));
        });
    }
}
