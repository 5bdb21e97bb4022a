//! Removes what tells who wrote a document and on which machine.

use model::Result;
use wire::property_set;
use wire::record::Put;
use wire::winword::fib::Table;
use wire::winword::plc::{Atrd, Plc, Sttb};
use wire::winword::stored::Stored;

/// What stands for every author.
const AUTHOR: &str = "Author";
const REMOVED: [Table; 6] =
    [Table::SttbSavedBy, Table::RouteSlip, Table::MsoEnvelope, Table::PrDrvr, Table::PrEnvPort, Table::PrEnvLand];
/// The strings of [MS-DOC] SttbfAssoc that hold the template's path, the author and the last to save.
const ASSOCIATED: [usize; 3] = [1, 6, 7];

/// Scrubs a document.
pub fn scrub(stored: &mut Stored) -> Result<()> {
    stored.tables.retain(|table, _| !REMOVED.contains(table));
    let mut associated = Sttb::decode("SttbfAssoc", stored.table(Table::SttbfAssoc))?;
    associated
        .0
        .iter_mut()
        .enumerate()
        .filter(|entry| ASSOCIATED.contains(&entry.0))
        .for_each(|(_, entry)| entry.0.clear());
    stored.set_table(Table::SttbfAssoc, associated.encode());

    let mut revisers = Sttb::decode("SttbfRMark", stored.table(Table::SttbfRMark))?;
    revisers.0.iter_mut().filter(|entry| entry.0 != "Unknown").for_each(|entry| entry.0 = AUTHOR.into());
    stored.set_table(Table::SttbfRMark, revisers.encode());
    if stored.tables.contains_key(&Table::RmdThreading) {
        stored.set_table(Table::RmdThreading, super::threading(revisers.0.len().max(1)));
    }
    scrub_comments(stored);
    property_set::scrub(&mut stored.storage)?;
    stored.glossary.as_deref_mut().map_or(Ok(()), scrub)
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
            (reference.initials, reference.ibst) = ([0; 10], 0);
            reference.initials[..2].copy_from_slice(&[1, b'A'.into()]);
        }
        stored.set_table(Table::PlcfandRef, references.encode(end));
    }
}
