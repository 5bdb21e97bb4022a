//! The FIB, the places of the tables, and the settings.

use model::{Error, Result};
use wire::compound::Storage;
use wire::record::{Wire, saturated};
use wire::winword::dop::DXA_TAB;
use wire::winword::fib::{Fib, IDENT, Table, WORD_2000, flag, long};
use wire::winword::operands::LONGEST_LENGTH;
use wire::winword::stored::MAIN_STREAM;

use super::{At, Findings, Rule};

/// What a version from Word 97 on has at least.
#[derive(Clone, Copy, Default)]
struct Edition {
    n_fib: u16,
    tables: usize,
    dop_size: usize,
}

/// Word for Macintosh writes 0xC2 and 0xC3.
const EDITIONS: [Edition; 8] = [
    Edition { n_fib: 0xC0, tables: 0x5D, dop_size: 500 },
    Edition { n_fib: 0xC1, tables: 0x5D, dop_size: 500 },
    Edition { n_fib: 0xC2, tables: 0x5D, dop_size: 500 },
    Edition { n_fib: 0xC3, tables: 0x6C, dop_size: 544 },
    Edition { n_fib: 0xD9, tables: 0x6C, dop_size: 544 },
    Edition { n_fib: 0x101, tables: 0x88, dop_size: 594 },
    Edition { n_fib: 0x10C, tables: 0xA4, dop_size: 616 },
    Edition { n_fib: 0x112, tables: 0xB7, dop_size: 674 },
];
/// The offset of the count of the FIB's words, and that count. csw.
const WORD_COUNT_AT: usize = 32;
const WORD_COUNT: u16 = 14;
/// The same for its longs. cslw.
const LONG_COUNT_AT: usize = 62;
const LONG_COUNT: u16 = 22;

/// Where a table lies in its stream.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Extent {
    offset: usize,
    size: usize,
    table: Table,
}

const REQUIRED: [Table; 7] =
    [Table::Stshf, Table::PlcfSed, Table::PlcfBteChpx, Table::PlcfBtePapx, Table::SttbfFfn, Table::Dop, Table::Clx];

/// A file's FIB with the streams that it describes.
pub struct Streams<'a> {
    pub fib: Fib,
    pub main: &'a [u8],
    tables: &'a [u8],
}

impl<'a> Streams<'a> {
    /// A table's bytes, of which there are none if it is out of range, and its place.
    pub fn table(&self, table: Table) -> (&'a [u8], At<'static>) {
        let [offset, size] = self.fib.pairs.get(table.0).map_or([0, 0], |pair| pair.map(saturated));
        (self.tables.get(offset..).and_then(|rest| rest.get(..size)).unwrap_or_default(), (table.name(), offset))
    }
}

pub fn check<'a>(storage: &'a Storage, findings: &mut Findings) -> Result<Streams<'a>> {
    let main = storage.stream(MAIN_STREAM).unwrap_or_default();
    let fib = Fib::decode(main)?;
    let dop_size = match fib.older {
        Some(version) => super::older::check_fib(&fib, version, main.len(), findings),
        None => check_version(&fib, main, findings),
    };
    let at = ("Fib", 0);
    let used = saturated::<usize>(fib.longs[long::CB_MAC]);
    findings.expect(
        used <= main.len(),
        Rule::FibFlags,
        at,
        format_args!("It claims {used} bytes of a stream of {}.", main.len()),
    );
    findings.expect(
        !fib.is_fast_saved(),
        Rule::FastSaved,
        at,
        "The last save was a fast one; normalising makes it a full one.",
    );
    let missing = || Error::damaged("compound file", 0, format!("the stream {} is missing", fib.table_stream()));
    let streams = Streams { tables: storage.stream(fib.table_stream()).ok_or_else(missing)?, main, fib };
    check_sizes(&streams.fib, findings);
    check_tables(&streams, findings);
    check_settings(&streams, dop_size, findings);
    Ok(streams)
}

/// Checks what the FIB of Word 97 and later says about its version. Returns the least size of the settings.
fn check_version(fib: &Fib, main: &[u8], findings: &mut Findings) -> usize {
    let n_fib = fib.n_fib();
    let base = &fib.base;
    let at = ("Fib", 0);
    let edition = EDITIONS.into_iter().find(|edition| edition.n_fib == n_fib);
    findings.expect(base.ident == IDENT, Rule::FibVersion, at, format_args!("Its signature is {:#06X}.", base.ident));
    findings.expect(edition.is_some(), Rule::FibVersion, at, format_args!("No Word writes version {n_fib:#X}."));
    let Edition { tables, dop_size, .. } = edition.unwrap_or_default();
    let counts = [WORD_COUNT_AT, LONG_COUNT_AT].map(|offset| u16::at(main, offset));
    let has_counts = counts == [Some(WORD_COUNT), Some(LONG_COUNT)] && fib.pairs.len() >= tables;
    findings.expect(
        has_counts,
        Rule::FibCounts,
        at,
        format_args!("Version {n_fib:#X} has other counts of fields and tables."),
    );
    findings.expect(fib.has(flag::EXTENDED_CHARACTERS), Rule::FibFlags, at, "The flag fExtChar is not set.");
    let counts_saves = n_fib >= WORD_2000 && base.flags & flag::QUICK_SAVES != flag::QUICK_SAVES;
    findings.expect(!counts_saves, Rule::FibFlags, at, "From Word 2000 on, cQuickSaves must be 15.");
    dop_size
}

/// Checks that each PLC has a whole number of entries.
pub fn check_sizes(fib: &Fib, findings: &mut Findings) {
    for (table, pair) in (0..).map(Table).zip(&fib.pairs) {
        let [offset, size] = pair.map(saturated::<usize>);
        findings.expect(
            table.has_whole_entries(size, fib.older),
            Rule::TableForm,
            (table.name(), offset),
            format_args!("Its {size} bytes are no whole number of entries."),
        );
    }
}

fn check_tables(streams: &Streams<'_>, findings: &mut Findings) {
    let mut extents = Vec::new();
    for (table, &[offset, size]) in (0..).map(Table).zip(&streams.fib.pairs) {
        if size > 0 && table != Table::SaveTime && !table.is_cache() && table.name() != "unused table" {
            extents.push(Extent { offset: saturated(offset), size: saturated(size), table });
        }
    }
    for table in REQUIRED {
        let is_implied = table == Table::Clx && streams.fib.older.is_some() && !streams.fib.is_fast_saved();
        let is_there = is_implied || extents.iter().any(|extent| extent.table == table);
        findings.expect(is_there, Rule::TableMissing, ("Fib", 0), format_args!("There is no {}.", table.name()));
    }
    extents.sort();
    // The furthest end so far, and the table that has it.
    let mut before: Option<(usize, Table)> = None;
    for Extent { offset, size, table } in extents {
        let at = (table.name(), offset);
        let end = offset.saturating_add(size);
        let message = format_args!("It ends at {end}, and the table stream at {}.", streams.tables.len());
        if findings.expect(end <= streams.tables.len(), Rule::TableRange, at, message) {
            if let Some((_, other)) = before.filter(|&(reach, _)| reach > offset) {
                findings.add(Rule::TableOverlap, at, format_args!("It starts within {}.", other.name()));
            }
            before = before.max(Some((end, table)));
        }
    }
}

fn check_settings(streams: &Streams<'_>, least: usize, findings: &mut Findings) {
    let (dop, at) = streams.table(Table::Dop);
    findings.expect(
        dop.len() >= least,
        Rule::Settings,
        at,
        format_args!("It has {} bytes, and this version's has {least}.", dop.len()),
    );
    let tab = match streams.fib.older {
        Some(version) => {
            let (modern, _) = version.dop.modernize(dop);
            modern.get(DXA_TAB)
        }
        None => DXA_TAB.read(dop),
    };
    let Some(tab) = tab else { return };
    findings.expect(
        (1..=LONGEST_LENGTH).contains(&i32::from(tab)),
        Rule::Settings,
        at,
        format_args!("The default tab stop is {tab} twips."),
    );
}
