//! Reads the properties from where they were before there were summary streams. Later versions keep copies there.

use model::{Properties, Report};
use wire::property_set::SUMMARY;
use wire::record::Wire;
use wire::winword::dop::{self, from_dttm};
use wire::winword::fib::Table;
use wire::winword::plc::{Sttb, associated};
use wire::winword::stored::Stored;

use super::or_report;

/// The properties that hold as far as no summary stream states them.
pub fn read(stored: &Stored, report: &mut Report) -> Properties {
    let strings = or_report(Sttb::decode("SttbfAssoc", stored.table(Table::SttbfAssoc)), Table::SttbfAssoc, report);
    let string = |index: usize| String::from(strings.get(index).unwrap_or_default());
    let mut properties = Properties::default();
    properties.title = string(associated::TITLE);
    properties.subject = string(associated::SUBJECT);
    properties.keywords = string(associated::KEYWORDS);
    properties.author = string(associated::AUTHOR);
    properties.last_saved_by = string(associated::LAST_SAVED_BY);
    if stored.fib.older.is_some() {
        properties.description = string(associated::DESCRIPTION);
    }
    if stored.storage.stream(SUMMARY).is_none() {
        let dop = stored.table(Table::Dop);
        [properties.created, properties.last_saved, properties.last_printed] =
            <[u32; 3]>::at(dop, dop::DTTM_CREATED).unwrap_or_default().map(from_dttm);
        properties.revision =
            dop::N_REVISION.read(dop).filter(|&count| count > 0).map(|count| count.to_string()).unwrap_or_default();
    }
    properties
}
