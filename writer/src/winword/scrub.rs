//! Removes what tells who wrote a document and on which machine.

use model::Result;
use wire::code_page::CodePage;
use wire::property_set;
use wire::record::Wire;
use wire::record::{Put, narrow};
use wire::winword::Cp;
use wire::winword::fib::Table;
use wire::winword::older::strings;
use wire::winword::plc::{Atrd, Plc, Sttb, associated};
use wire::winword::stored::Stored;

/// What stands for every author.
const AUTHOR: &str = "Author";
const REMOVED: [Table; 6] =
    [Table::SttbSavedBy, Table::RouteSlip, Table::MsoEnvelope, Table::PrDrvr, Table::PrEnvPort, Table::PrEnvLand];
const ASSOCIATED: [usize; 3] = [associated::TEMPLATE, associated::AUTHOR, associated::LAST_SAVED_BY];

/// Scrubs a document.
pub fn scrub(stored: &mut Stored) -> Result<()> {
    stored.tables.retain(|table, _| !REMOVED.contains(table));
    replace(stored, Table::SttbfAssoc, |index, _| ASSOCIATED.contains(&index).then_some(""))?;
    let revisers = replace(stored, Table::SttbfRMark, |_, name| (name != "Unknown").then_some(AUTHOR))?;
    if stored.tables.contains_key(&Table::RmdThreading) {
        stored.set_table(Table::RmdThreading, super::threading(revisers.max(1)));
    }
    if stored.fib.older.is_some() {
        scrub_older_comments(stored)
    } else {
        scrub_comments(stored)
    }
    property_set::scrub(&mut stored.storage)?;
    stored.glossary.as_deref_mut().map_or(Ok(()), scrub)
}

/// Replaces some strings of a table, and returns how many it has.
fn replace(stored: &mut Stored, table: Table, new: impl Fn(usize, &str) -> Option<&'static str>) -> Result<usize> {
    // Any page that has a character for each byte leaves the other strings as they are.
    let extra =
        strings::TABLES.iter().find(|known| known.0 == table && stored.fib.older.is_some()).map(|known| known.1);
    let name = table.name();
    let bytes = stored.table(table);
    let page = CodePage::WESTERN;
    let mut all = extra.map_or_else(|| Sttb::decode(name, bytes), |extra| strings::decode(name, bytes, extra, page))?;
    for (index, (string, _)) in all.0.iter_mut().enumerate() {
        if let Some(new) = new(index, string) {
            *string = new.into();
        }
    }
    stored.set_table(table, if extra.is_some() { strings::encode(&all, page) } else { all.encode() });
    Ok(all.0.len())
}

/// Before Word 97, a reference has its initials as bytes, and after them at most the index of its author.
fn scrub_older_comments(stored: &mut Stored) {
    if let Some(owners) = stored.tables.get_mut(&Table::GrpXstAtnOwners) {
        *owners = [&[narrow(AUTHOR.len())], AUTHOR.as_bytes()].concat();
    }
    let count = (stored.table(Table::PlcfandTxt).len() / Cp::SIZE).saturating_sub(2);
    let records = stored
        .tables
        .get_mut(&Table::PlcfandRef)
        .and_then(|table| table.get_mut((count + 1) * Cp::SIZE..))
        .unwrap_or_default();
    for record in records.chunks_mut((records.len() / count.max(1)).max(1)) {
        for (byte, new) in record.iter_mut().zip(*b"\x01A\0\0\0\0\0\0\0\0\0\0") {
            *byte = new;
        }
    }
}

fn scrub_comments(stored: &mut Stored) {
    // No two owners may have the same name.
    if let Some(owners) = stored.tables.get_mut(&Table::GrpXstAtnOwners) {
        owners.clear();
        owners.put_xst(AUTHOR);
    }
    let mut references: Plc<Atrd> = stored.plc(Table::PlcfandRef);
    if let Some(end) = references.positions.pop() {
        for reference in &mut references.items {
            reference.initials = [0; 10];
            reference.ibst = 0;
            reference.initials[..2].copy_from_slice(&[1, b'A'.into()]);
        }
        stored.set_table(Table::PlcfandRef, references.encode(end));
    }
}
