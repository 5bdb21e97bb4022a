//! The FIB, the places of the tables, and the settings.

use model::{Error, Result};
use wire::compound::Storage;
use wire::record::{Wire, fitted};
use wire::winword::fib::{Fib, IDENT, Table, WORD_2000, flag, long};
use wire::winword::stored::MAIN_STREAM;

use super::{At, Findings, Rule};

/// Each version with its number of tables and the least size of its settings. Word for Macintosh writes 0xC2 and 0xC3.
const VERSIONS: [(u16, usize, usize); 8] = [
    (0xC0, 0x5D, 500),
    (0xC1, 0x5D, 500),
    (0xC2, 0x5D, 500),
    (0xC3, 0x6C, 544),
    (0xD9, 0x6C, 544),
    (0x101, 0x88, 594),
    (0x10C, 0xA4, 616),
    (0x112, 0xB7, 674),
];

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
        let [offset, size] = self.fib.pairs.get(table.0).map_or([0, 0], |pair| pair.map(fitted));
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
    let (at, used) = (("Fib", 0), fitted::<usize>(fib.longs[long::CB_MAC]));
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
    check_tables(&streams, findings);
    check_settings(&streams, dop_size, findings);
    Ok(streams)
}

/// Checks what the FIB of Word 97 and later says about its version. Returns the least size of the settings.
fn check_version(fib: &Fib, main: &[u8], findings: &mut Findings) -> usize {
    let (n_fib, base, at) = (fib.n_fib(), &fib.base, ("Fib", 0));
    let version = VERSIONS.into_iter().find(|version| version.0 == n_fib);
    findings.expect(base.ident == IDENT, Rule::FibVersion, at, format_args!("Its signature is {:#06X}.", base.ident));
    findings.expect(version.is_some(), Rule::FibVersion, at, format_args!("No Word writes version {n_fib:#X}."));
    let (_, tables, dop_size) = version.unwrap_or_default();
    let counts = [32, 62].map(|offset| u16::at(main, offset));
    let has_counts = counts == [Some(14), Some(22)] && fib.pairs.len() >= tables;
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

fn check_tables(streams: &Streams<'_>, findings: &mut Findings) {
    let pairs =
        (0..).map(Table).zip(&streams.fib.pairs).filter(|(table, pair)| pair[1] > 0 && *table != Table::SaveTime);
    let pairs = pairs.filter(|(table, _)| !table.is_cache() && table.name() != "unused table");
    let mut places: Vec<(usize, usize, Table)> =
        pairs.map(|(table, pair)| (fitted(pair[0]), fitted(pair[1]), table)).collect();
    for table in REQUIRED {
        let is_implied = table == Table::Clx && streams.fib.older.is_some() && !streams.fib.is_fast_saved();
        let is_there = is_implied || places.iter().any(|place| place.2 == table);
        findings.expect(is_there, Rule::TableMissing, ("Fib", 0), format_args!("There is no {}.", table.name()));
    }
    places.sort();
    let mut before: Option<(usize, Table)> = None;
    for (offset, size, table) in places {
        let (at, end) = ((table.name(), offset), offset.saturating_add(size));
        let message = format_args!("It ends at {end}, and the table stream at {}.", streams.tables.len());
        if findings.expect(end <= streams.tables.len(), Rule::TableRange, at, message) {
            if let Some((_, other)) = before.filter(|before| before.0 > offset) {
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
    let tab = u16::at(&streams.fib.older.map_or(dop.into(), |version| version.dop.modernize(dop).0.0), 10).unwrap_or(1);
    findings.expect(
        (1..=31_680).contains(&tab),
        Rule::Settings,
        at,
        format_args!("The default tab stop is {tab} twips."),
    );
}
