//! A file's content in the format's own terms, with the physical layout gone.

use std::collections::BTreeMap;
use std::mem::take;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Cp;
use super::fib::{Fib, Part, Table};
use super::grpprl::with_operand;
use super::links::{Attachment, NOWHERE, WITH_ATTACHMENTS, attachments, data_location};
use super::plc::Plc;
use super::sprm::CPicLocation;
use crate::compound::Storage;
use crate::record::{Put, Wire, narrow, saturated};

/// Names a property set in a [`Pool`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SetId(u32);

/// Property sets, each held once.
#[derive(Clone, Debug)]
pub struct Pool {
    sets: Vec<Rc<[u8]>>,
    ids: FxHashMap<Rc<[u8]>, SetId>,
}

impl Default for Pool {
    fn default() -> Self {
        let mut pool = Self { sets: Vec::new(), ids: FxHashMap::default() };
        pool.add(&[]);
        pool
    }
}

impl Pool {
    /// The id of these bytes.
    pub fn add(&mut self, set: &[u8]) -> SetId {
        if let Some(&id) = self.ids.get(set) {
            return id;
        }
        let id = SetId(narrow(self.sets.len()));
        let set = Rc::<[u8]>::from(set);
        self.sets.push(set.clone());
        self.ids.insert(set, id);
        id
    }

    /// The bytes of an id.
    pub fn get(&self, id: SetId) -> &[u8] {
        &self.sets[saturated::<usize>(id.0)]
    }
}

/// A stretch of text with one property set. It starts where the one before ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The position after its last character.
    pub end: Cp,
    /// Its properties.
    pub set: SetId,
}

/// Extends a list of spans to `end`, joining the last one if its properties are the same.
#[inline]
pub fn extend_to(spans: &mut Vec<Span>, end: Cp, set: SetId) {
    match spans.last_mut() {
        Some(last) if last.set == set => last.end = end,
        _ => spans.push(Span { end, set }),
    }
}

/// The index of the span that holds a position.
pub fn span_at(spans: &[Span], cp: Cp) -> usize {
    spans.partition_point(|span| span.end <= cp)
}

/// Splits a paragraph's property set into the index of its style and its modifiers.
pub fn split_papx(set: &[u8]) -> (u16, &[u8]) {
    (u16::at(set, 0).unwrap_or(0), set.get(2..).unwrap_or_default())
}

/// The name of the stream with the FIB and the text.
pub const MAIN_STREAM: &str = "WordDocument";
/// The name of the stream with pictures and large property sets.
pub const DATA_STREAM: &str = "Data";

/// The name of the storage with the embedded objects.
pub const OBJECT_POOL: &str = "ObjectPool";

/// A document as the file states it, without pieces, pages, bin tables or the offsets of tables.
#[derive(Clone, Debug, Default)]
pub struct Stored {
    /// The version, the flags and the lengths of the parts. Its offsets mean nothing, but for that of
    /// commands which [have to stay where they are](super::macros::has_toolbars).
    pub fib: Fib,
    /// All parts of the text, in reading order.
    pub text: Vec<u16>,
    /// The property sets of the spans.
    pub pool: Pool,
    /// The formatting of the characters.
    pub characters: Vec<Span>,
    /// One span for each paragraph. Its set starts with the index of its style, and is as long as it needs to be.
    pub paragraphs: Vec<Span>,
    /// One span for each section.
    pub sections: Vec<Span>,
    /// The print records of Word 6 for the Macintosh, by the index of their sections.
    pub print_records: BTreeMap<usize, Vec<u8>>,
    /// The tables, without those that lay out the text and those that only cache something. PlfLst includes the
    /// levels that follow it.
    pub tables: BTreeMap<Table, Vec<u8>>,
    /// What tables refer to by an offset in a stream. In place of its offset they have its index here.
    pub attachments: Vec<Vec<u8>>,
    /// A template's AutoText entries: a second document, which shares the Data stream and the storage of this one.
    pub glossary: Option<Box<Stored>>,
    /// The Data stream.
    pub data: Vec<u8>,
    /// All else in the compound file.
    pub storage: Storage,
}

impl Stored {
    /// The whole document. Only a copy of its text, with the formatting and the pictures in it, stays here.
    pub fn take_all_but_text(&mut self) -> Self {
        let tables = take(&mut self.tables);
        let attachments = take(&mut self.attachments);
        let storage = take(&mut self.storage);
        Self { tables, attachments, storage, ..self.clone() }
    }

    /// A copy of all but the text, its formatting and the pictures in it.
    pub fn without_text(&self) -> Self {
        Self {
            fib: self.fib.clone(),
            tables: self.tables.clone(),
            attachments: self.attachments.clone(),
            print_records: self.print_records.clone(),
            glossary: self.glossary.as_ref().map(|glossary| glossary.without_text().into()),
            storage: self.storage.clone(),
            ..Self::default()
        }
    }

    /// Where a part lies in the text.
    pub fn part(&self, part: Part) -> Range<Cp> {
        let length = |part: &Part| saturated::<usize>(self.fib.longs[part.length_index()]);
        let start = Part::ALL.iter().take_while(|&&other| other < part).fold(Cp(0), |cp, other| cp + length(other));
        let end_of_text = Cp(self.text.len());
        start.min(end_of_text)..(start + length(&part)).min(end_of_text)
    }

    /// The bytes of a table. There are none if the file lacks it.
    pub fn table(&self, table: Table) -> &[u8] {
        self.tables.get(&table).map_or(&[], Vec::as_slice)
    }

    /// A table that is indexed by position.
    pub fn plc<T: Wire>(&self, table: Table) -> Plc<T> {
        Plc::decode(self.table(table))
    }

    /// Stores a table, unless it has no bytes.
    pub fn set_table(&mut self, table: Table, bytes: Vec<u8>) {
        if bytes.is_empty() {
            self.tables.remove(&table);
        } else {
            self.tables.insert(table, bytes);
        }
    }

    /// Replaces the number by which the tables refer to each attachment. One that gets none leads nowhere.
    pub fn visit_attachments(&mut self, mut replace: impl FnMut(Attachment, usize) -> Option<usize>) {
        // Later versions keep their macros in a storage.
        let has_macros = self.fib.older.is_some_and(|version| !version.macros_in_text);
        for table in WITH_ATTACHMENTS.into_iter().filter(|&table| has_macros || table != Table::Cmds) {
            let Some(bytes) = self.tables.get_mut(&table) else { continue };
            for attachment in attachments(table, bytes) {
                let number = u32::at(bytes, attachment.field()).filter(|&number| number != NOWHERE);
                bytes.set(
                    attachment.field(),
                    number.and_then(|number| replace(attachment, saturated(number))).map_or(NOWHERE, saturated),
                );
            }
        }
    }

    /// Changes each property set of characters that locates something in the Data stream, to another location.
    pub fn relocate(&mut self, mut moved: impl FnMut(usize, &[u8]) -> model::Result<u32>) -> model::Result<()> {
        let mut start = Cp(0);
        for span in &mut self.characters {
            let chpx = self.pool.get(span.set);
            if let Some(location) = data_location(&self.text[start.0..span.end.0], chpx) {
                let location = moved(location, chpx)?.to_le_bytes();
                span.set = self.pool.add(&with_operand(chpx, CPicLocation, &location));
            }
            start = span.end;
        }
        Ok(())
    }

    /// Changes each property set of one kind of span, once.
    pub fn change_sets(pool: &mut Pool, spans: &mut [Span], mut change: impl FnMut(&[u8]) -> Vec<u8>) {
        let mut known = FxHashMap::default();
        for span in spans {
            span.set = *known.entry(span.set).or_insert_with(|| pool.add(&change(pool.get(span.set))));
        }
    }

    /// The modifiers of the character at a position.
    pub fn chpx(&self, cp: Cp) -> &[u8] {
        self.characters.get(span_at(&self.characters, cp)).map_or(&[], |span| self.pool.get(span.set))
    }
}
