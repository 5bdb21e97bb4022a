//! Finds what the tables tie to positions in the text: bookmarks, notes, comments and locked fields.

use std::ops::Range;

use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use wire::record::{Cursor, Wire, bits, saturated};
use wire::winword::characters::{FIELD_END, FIELD_START};
use wire::winword::dop::from_dttm;
use wire::winword::fib::{Part, Table};
use wire::winword::fields::{Fld, flag};
use wire::winword::grpprl::find;
use wire::winword::lists::BULLETS;
use wire::winword::older::primitives::Fdoa;
use wire::winword::plc::{Atnbe, Atrd, AtrdExtra, Fbkf, Sttb};
use wire::winword::stored::{Stored, span_at, split_papx};
use wire::winword::{Cp, sprm};

use super::keywords::{Translation, translations};
use super::or_report;

const ENDLESS: Cause = Cause::appearance(LossKind::Bookmark, "{n} {bookmark was|bookmarks were} skipped")
    .because("the file gives {it|them} no end, or one before the start");
const COLUMNS: Cause = Cause::metadata(
    LossKind::Bookmark,
    "{n} {bookmark|bookmarks} of some columns of a table {was|were} read as marking whole rows",
);
/// The bit that says that a bookmark marks only some columns. [MS-DOC] BKC.
const OF_COLUMNS: u16 = 0x8000;

/// A story that is anchored in another.
pub struct Anchored {
    pub part: Part,
    /// Where it is within its part.
    pub range: Range<Cp>,
}

/// What stands before the character at some position.
pub enum Anchor {
    Marker(Inline),
    /// A note without its text.
    Note(Note, Anchored),
}

/// A drawing object of Word 6.
#[derive(Clone, Copy)]
pub struct Primitive {
    pub fdoa: Fdoa,
    /// The index of the text of its first box.
    pub first_text: usize,
    pub in_header: bool,
}

#[derive(Default)]
pub struct Anchors {
    /// In order of position.
    pub before: Vec<(Cp, Anchor)>,
    /// The comments by the position of their reference, each with where its text is.
    pub comments: FxHashMap<Cp, (Comment, Range<Cp>)>,
    /// The hidden pictures that lists have for bullets.
    pub bullets: Range<Cp>,
    pub primitives: FxHashMap<Cp, Primitive>,
    /// Where the locked fields start.
    pub locked_fields: FxHashSet<Cp>,
    /// Where the fields start whose keywords aren't English.
    pub keywords: FxHashMap<Cp, Translation>,
}

impl Anchors {
    pub fn new(stored: &Stored, report: &mut Report) -> Self {
        let mut anchors = Self { keywords: translations(stored), ..Self::default() };
        anchors.bookmarks(stored, report);
        anchors.notes(stored, NoteKind::Footnote, Part::Footnotes, [Table::PlcffndRef, Table::PlcffndTxt]);
        anchors.notes(stored, NoteKind::Endnote, Part::Endnotes, [Table::PlcfendRef, Table::PlcfendTxt]);
        anchors.comments(stored, report);
        for (part, table) in [(Part::Main, Table::PlcfDoaMom), (Part::Headers, Table::PlcfDoaHdr)] {
            let start = stored.part(part).start;
            let mut texts = 0;
            for (cp, &fdoa) in stored.plc::<Fdoa>(table).entries() {
                anchors
                    .primitives
                    .insert(start + cp.0, Primitive { fdoa, first_text: texts, in_header: part == Part::Headers });
                texts += usize::from(fdoa.text_boxes);
            }
        }
        anchors.before.sort_by_key(|(cp, anchor)| (*cp, matches!(anchor, Anchor::Note(..))));
        for part in Part::ALL {
            let start = stored.part(part).start;
            let mut open = Vec::new();
            for (cp, fld) in stored.plc::<Fld>(part.fields()).entries() {
                match fld.character() {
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
        let starts = stored.plc::<Fbkf>(Table::PlcfBkf);
        let ends = stored.plc::<()>(Table::PlcfBkl);
        let last = Cp(stored.part(Part::Main).end.0.saturating_sub(1));
        for ((name, _), (start, fbkf)) in names.0.iter().zip(starts.entries()) {
            let Some(&end) = ends.positions.get(usize::from(fbkf.ibkl)).filter(|&&end| end >= start) else {
                report.lose(ENDLESS.named(name), None);
                continue;
            };
            if name == BULLETS {
                self.bullets = start..end;
                continue;
            }
            // Word gives its own mark of the last edit whatever was selected.
            if leaves_out_columns(stored, start, fbkf.bkc) && name != "_GoBack" {
                report.lose(COLUMNS.named(name), None);
            }
            // One that takes in the last paragraph mark ends before it here.
            let end = if start <= last { end.min(last) } else { end };
            let name = Name::from(name.as_str());
            self.before.push((start, Anchor::Marker(Inline::BookmarkStart(name.clone()))));
            self.before.push((end, Anchor::Marker(Inline::BookmarkEnd(name))));
        }
    }

    fn notes(&mut self, stored: &Stored, kind: NoteKind, part: Part, [references, texts]: [Table; 2]) {
        let texts = stored.plc::<()>(texts);
        let main = stored.part(Part::Main);
        for (index, (cp, &number)) in stored.plc::<i16>(references).entries().enumerate() {
            if let Some(range) = texts.range(index).filter(|_| main.contains(&cp)) {
                self.before
                    .push((cp, Anchor::Note(make!(Note { kind, custom_mark: number == 0 }), Anchored { part, range })));
            }
        }
    }

    fn comments(&mut self, stored: &Stored, report: &mut Report) {
        let mut owners = Cursor::new("GrpXstAtnOwners", stored.table(Table::GrpXstAtnOwners));
        let authors: Vec<Name> = std::iter::from_fn(|| owners.xst().ok().map(Name::from)).collect();
        let tags =
            or_report(Sttb::decode("SttbfAtnBkmk", stored.table(Table::SttbfAtnBkmk)), Table::SttbfAtnBkmk, report);
        let tags = tags.0.iter().map(|(_, extra)| Atnbe::at(extra, 0).unwrap_or_default().tag);
        let starts: FxHashMap<i32, Cp> = tags.zip(stored.plc::<Fbkf>(Table::PlcfAtnBkf).positions).collect();
        let texts = stored.plc::<()>(Table::PlcfandTxt);
        let mut extras = AtrdExtra::all(stored.table(Table::AtrdExtra));
        for (id, (cp, atrd)) in (0_u32..).zip(stored.plc::<Atrd>(Table::PlcfandRef).entries()) {
            let extra = extras.next().unwrap_or_default();
            let comment = make!(Comment {
                id,
                author: authors.get(usize::from(atrd.ibst)).cloned().unwrap_or_default(),
                initials: String::from_utf16_lossy(&atrd.initials[1..=usize::from(atrd.initials[0]).min(9)]).into(),
                time: from_dttm(extra.dttm),
                reply_to: id.checked_add_signed(extra.parent).filter(|_| extra.parent != 0),
            });
            if let Some(&start) = starts.get(&atrd.tag).filter(|&&start| start < cp) {
                self.before.push((start, Anchor::Marker(Inline::CommentStart(id))));
            }
            if let Some(range) = texts.range(saturated(id)) {
                self.comments.insert(cp, (comment, range));
            }
        }
    }
}

/// Whether a bookmark with this [MS-DOC] BKC marks fewer columns than the row has in which it starts.
fn leaves_out_columns(stored: &Stored, start: Cp, bkc: u16) -> bool {
    /// How far the end of the row is looked for.
    const MOST_PARAGRAPHS: usize = 256;
    if bkc & OF_COLUMNS == 0 {
        return false;
    }
    let paragraphs = stored.paragraphs[span_at(&stored.paragraphs, start)..].iter().take(MOST_PARAGRAPHS);
    let papxs = paragraphs.map(|span| split_papx(stored.pool.get(span.set)).1);
    let cells = papxs.filter_map(|papx| find(papx, sprm::TDefTable)?.at::<u8>(0)).next().unwrap_or(0);
    bits(bkc, 0, 7) > 0 || bits(bkc, 8, 6) < u16::from(cells)
}
