//! Finds what the tables tie to positions in the text: bookmarks, notes, text boxes and locked fields.

use std::ops::Range;

use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use wire::record::bits;
use wire::winword::Cp;
use wire::winword::characters::{FIELD_END, FIELD_START};
use wire::winword::fib::{Part, Table};
use wire::winword::fields::{Fld, flag};
use wire::winword::plc::{Fbkf, Ftxbxs, Spa, Sttb};
use wire::winword::stored::Stored;

use super::or_report;

/// A story that is anchored in another.
pub struct Anchored {
    pub part: Part,
    /// Where it is within its part.
    pub range: Range<Cp>,
}

/// What stands before the character at some position.
pub enum Anchor {
    Bookmark(Inline),
    /// A note without its text.
    Note(Note, Anchored),
}

#[derive(Default)]
pub struct Anchors {
    /// In order of position.
    pub before: Vec<(Cp, Anchor)>,
    /// The text boxes by the position of their anchor character.
    pub text_boxes: FxHashMap<Cp, (Frame, Anchored)>,
    /// How many text boxes there are, with those in groups.
    pub text_box_count: usize,
    /// Where the locked fields start.
    pub locked_fields: FxHashSet<Cp>,
}

impl Anchors {
    pub fn new(stored: &Stored, report: &mut Report) -> Self {
        let mut anchors = Self::default();
        anchors.bookmarks(stored, report);
        anchors.notes(stored, NoteKind::Footnote, Part::Footnotes, [Table::PlcffndRef, Table::PlcffndTxt]);
        anchors.notes(stored, NoteKind::Endnote, Part::Endnotes, [Table::PlcfendRef, Table::PlcfendTxt]);
        anchors.before.sort_by_key(|anchor| anchor.0);
        anchors.text_boxes(stored, [Part::Main, Part::TextBoxes], [Table::PlcSpaMom, Table::PlcftxbxTxt]);
        anchors.text_boxes(stored, [Part::Headers, Part::HeaderTextBoxes], [Table::PlcSpaHdr, Table::PlcfHdrtxbxTxt]);
        for part in Part::ALL {
            let (start, mut open) = (stored.part(part).start, Vec::new());
            for (cp, fld) in stored.plc::<Fld>(part.fields()).entries() {
                match bits(fld.ch, 0, 5) {
                    FIELD_START => open.push(start + cp.0),
                    FIELD_END => anchors.locked_fields.extend(open.pop().filter(|_| fld.grffld & flag::LOCKED != 0)),
                    _ => {}
                }
            }
        }
        anchors
    }

    fn bookmarks(&mut self, stored: &Stored, report: &mut Report) {
        let names = or_report(Sttb::decode("SttbfBkmk", stored.table(Table::SttbfBkmk)), Table::SttbfBkmk, report);
        let (starts, ends) = (stored.plc::<Fbkf>(Table::PlcfBkf), stored.plc::<()>(Table::PlcfBkl));
        let last = Cp(stored.part(Part::Main).end.0.saturating_sub(1));
        for ((name, _), (start, fbkf)) in names.0.iter().zip(starts.entries()) {
            let Some(&end) = ends.positions.get(usize::from(fbkf.ibkl)).filter(|&&end| end >= start) else {
                report.add(LossKind::Bookmark, name, None);
                continue;
            };
            // One that takes in the last paragraph mark ends before it here.
            let end = if start <= last { end.min(last) } else { end };
            let name = Name::from(name.as_str());
            self.before.push((start, Anchor::Bookmark(Inline::BookmarkStart(name.clone()))));
            self.before.push((end, Anchor::Bookmark(Inline::BookmarkEnd(name))));
        }
    }

    fn notes(&mut self, stored: &Stored, kind: NoteKind, part: Part, [references, texts]: [Table; 2]) {
        let (texts, main) = (stored.plc::<()>(texts), stored.part(Part::Main));
        for (index, (cp, &number)) in stored.plc::<i16>(references).entries().enumerate() {
            if let Some(range) = texts.range(index).filter(|_| main.contains(&cp)) {
                self.before
                    .push((cp, Anchor::Note(make!(Note { kind, custom_mark: number == 0 }), Anchored { part, range })));
            }
        }
    }

    fn text_boxes(&mut self, stored: &Stored, [anchored_in, part]: [Part; 2], [shapes, texts]: [Table; 2]) {
        let texts = stored.plc::<Ftxbxs>(texts);
        let live = texts.items.iter().enumerate().rev().skip(1).filter(|text| text.1.reusable == 0);
        let mut by_shape: FxHashMap<u32, Range<Cp>> =
            live.filter_map(|(index, text)| Some((text.lid, texts.range(index)?))).collect();
        self.text_box_count += by_shape.len();
        let start = stored.part(anchored_in).start;
        for (cp, spa) in stored.plc::<Spa>(shapes).entries() {
            if let Some(range) = by_shape.remove(&spa.lid) {
                let range = range.start..Cp(range.end.0.saturating_sub(1));
                self.text_boxes.insert(start + cp.0, (frame(spa), Anchored { part, range }));
            }
        }
    }
}

fn frame(spa: &Spa) -> Frame {
    let [left, top, right, bottom] = spa.rca.map(Twips);
    let anchor = |shift: u32| {
        [model::Anchor::Margin, model::Anchor::Page, model::Anchor::Text]
            .get(usize::from(bits(spa.flags, shift, 2)))
            .copied()
    };
    make!(Frame {
        x: Some(Position::At(left)),
        y: Some(Position::At(top)),
        x_anchor: anchor(1),
        y_anchor: anchor(3),
        width: Some(right - left),
        height: Some(Height::AtLeast(bottom - top)),
        wrap: Some(if bits(spa.flags, 5, 4) == 1 { Wrap::NotBeside } else { Wrap::Around }),
    })
}
