//! Finds a reason why bytes that seem dead may be in use.
//!
//! Normalising copies what loading has reached, and drops the rest. That is safe only if loading has understood every
//! table that can hold an offset. So each entry of the FIB has to be cleared here, and one that isn't is a doubt.

use std::ops::Range;

use wire::art::{self, Header};
use wire::record::{Wire, gaps, saturated};
use wire::winword::fib::Table;
use wire::winword::fkp::PAGE;
use wire::winword::links::{self, Attachment};
use wire::winword::stored::Stored;
use wire::winword::tables::Offsets;

use super::Usage;

/// How many bytes at an offset have to be zero for nothing to be there.
const BLANK: usize = 16;

/// A stream with the stretches of it that nothing known refers to.
struct Dead<'a> {
    stream: &'a [u8],
    gaps: Vec<Range<usize>>,
}

impl<'a> Dead<'a> {
    fn new(stream: &'a [u8], used: &[Range<usize>]) -> Self {
        Self { stream, gaps: gaps(used.to_vec(), stream.len()).collect() }
    }

    /// Whether something that would be dropped is at an offset.
    fn holds(&self, offset: usize) -> bool {
        let gap = self.gaps.get(self.gaps.partition_point(|gap| gap.end <= offset)).filter(|gap| gap.start <= offset);
        gap.is_some_and(|gap| self.stream[offset..gap.end].iter().take(BLANK).any(|&byte| byte != 0))
    }
}

struct File<'a> {
    main: Dead<'a>,
    tables: Dead<'a>,
    data_size: usize,
}

/// The first doubt, in words that can follow "because".
pub fn first(stored: &Stored, usage: &Usage) -> Option<&'static str> {
    let is_older = stored.fib.older.is_some();
    let main = || Dead::new(&usage.main, &usage.used_in_main);
    let file = File {
        main: main(),
        tables: if is_older { main() } else { Dead::new(&usage.tables, &usage.used_in_tables) },
        data_size: if is_older { 0 } else { stored.data.len() },
    };
    if usage.unfollowed.iter().any(|&offset| file.main.holds(offset)) {
        return Some("it has a picture, font, macro or page set-up that can't be read");
    }
    let glossary = usize::from(stored.fib.base.pn_next) * PAGE;
    if glossary > 0 && stored.glossary.is_none() && usage.main.get(glossary).is_some_and(|&byte| byte != 0) {
        return Some("its AutoText entries can't be read");
    }
    if stored.fib.older.is_some_and(|version| version.uses_spare_entries(&usage.main)) {
        return Some(UNKNOWN);
    }
    for document in [stored].into_iter().chain(stored.glossary.as_deref()) {
        for (table, pair) in (0..).map(Table).zip(&document.fib.pairs) {
            let [offset, size] = pair.map(saturated::<usize>);
            if size > 0
                && let Some(doubt) = file.doubt(document, table, offset, size)
            {
                return Some(doubt);
            }
        }
    }
    None
}

const UNKNOWN: &str = "it has a part of an unknown kind";

impl File<'_> {
    fn doubt(&self, document: &Stored, table: Table, offset: usize, size: usize) -> Option<&'static str> {
        let older = document.fib.older;
        let rest = self.tables.stream.get(offset..).unwrap_or_default();
        let bytes = &rest[..size.min(rest.len())];
        let is_loaded = document.tables.contains_key(&table);
        let (is_clear, doubt) = match table.offsets(older) {
            Offsets::Discarded => return None,
            Offsets::Unknown => (false, UNKNOWN),
            Offsets::Undocumented => (!self.may_refer_to_dead(bytes), UNKNOWN),
            Offsets::Layout => {
                (table.has_whole_entries(size, older), "its record of the formatting or the sections is damaged")
            }
            Offsets::None | Offsets::Commands => {
                (is_loaded || !self.tables.holds(offset), "a part of it is cut off or can't be read")
            }
            Offsets::Attachments => (
                is_loaded && self.lists_all(document, table, bytes),
                "its list of drawings, embedded fonts or macros can't be read in full",
            ),
        };
        (!is_clear).then_some(doubt)
    }

    /// Whether any four of these bytes, as an offset, lead to something that may be dropped.
    fn may_refer_to_dead(&self, bytes: &[u8]) -> bool {
        let mut offsets = bytes.windows(u32::SIZE).map(|number| saturated::<usize>(u32::decode(number)));
        offsets.any(|offset| {
            offset > 0 && (self.main.holds(offset) || self.tables.holds(offset) || offset < self.data_size)
        })
    }

    /// Whether the attachments that were found in a table are all that it has.
    fn lists_all(&self, document: &Stored, table: Table, bytes: &[u8]) -> bool {
        let older = document.fib.older;
        let found = links::attachments(table, bytes);
        match table {
            Table::DggInfo => is_whole_dgg_info(bytes),
            // Word 6 has a table of the same name, but no source gives the form of its entries.
            Table::SttbTtmbd if older.is_some() => links::font_count(bytes) == Some(0),
            Table::SttbTtmbd => {
                let after = found.last().map_or(links::FIRST_FONT, |last| last.field() + links::FONT_SIZE);
                links::font_count(bytes) == Some(found.len()) && !self.may_refer_to_dead(&bytes[after..])
            }
            // Only the list of macros is understood, which comes first.
            Table::Cmds => {
                let has_macros = older.is_some_and(|version| !version.macros_in_text);
                let after = found.last().copied().filter(|_| has_macros).map(Attachment::field);
                let is_whole = !has_macros || links::macro_count(bytes) == found.len();
                is_whole && !self.may_refer_to_dead(&bytes[after.map_or(0, |field| field + u32::SIZE)..])
            }
            _ => table.entry_size(older).is_some() && table.has_whole_entries(bytes.len(), older),
        }
    }
}

/// The first record of some bytes, and what follows it, unless it is cut off.
fn split_record(bytes: &[u8]) -> Option<(art::Record<'_>, &[u8])> {
    let length = saturated::<usize>(Header::at(bytes, 0)?.length);
    Some((art::records(bytes).next()?, bytes[Header::SIZE..].get(length..)?))
}

/// Whether records fill a DggInfo and each container within it, so that no picture or shape can have been missed.
fn is_whole_dgg_info(bytes: &[u8]) -> bool {
    let Some((group, mut rest)) = split_record(bytes) else { return false };
    let mut containers = vec![group.body];
    // A byte says which part each drawing belongs to.
    while rest.iter().any(|&byte| byte != 0) {
        let Some((drawing, after)) = split_record(&rest[1..]) else { return false };
        containers.push(drawing.body);
        rest = after;
    }
    while let Some(mut rest) = containers.pop() {
        while !rest.is_empty() {
            let Some((record, after)) = split_record(rest) else { return false };
            if record.version == art::CONTAINER {
                containers.push(record.body);
            }
            rest = after;
        }
    }
    let is_entry = |record: art::Record<'_>| {
        record.kind == art::kind::FBSE && record.body.len() >= art::blip::Fbse::SIZE || BLIPS.contains(&record.kind)
    };
    group.kind == art::kind::DGG_CONTAINER && links::picture_store(bytes).all(is_entry)
}

/// The kinds of record that are pictures, which a store may hold in place of entries.
const BLIPS: Range<u16> = 0xF018..0xF118;
