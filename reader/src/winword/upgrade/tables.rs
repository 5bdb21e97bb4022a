//! Gives the tables Word 97's layout. Their positions stay those of the old text.

use model::Report;
use wire::code_page::CodePage;
use wire::record::{Cursor, Put, Wire, saturated};
use wire::winword::fib::Table;
use wire::winword::grpprl::find;
use wire::winword::older::{Version, strings};
use wire::winword::plc::{Atrd, Fbkf, Plc};
use wire::winword::stored::Stored;
use wire::winword::{Cp, dop, sprm};

use crate::winword::unread::tables::{damaged, or_report};

/// Where the reference to a comment has the index of its author and the tag of its range in Word 6.
const ATRD_AUTHOR: usize = 10;
const ATRD_TAG: usize = 16;
const NO_RANGE: i32 = -1;

/// Returns the modifiers that the settings give to every section.
pub fn upgrade(stored: &mut Stored, version: &Version, page: CodePage, report: &mut Report) -> Vec<u8> {
    for (table, extra) in strings::TABLES {
        let mut decoded = or_report(strings::decode(table.name(), stored.table(table), extra, page), table, report);
        keep_countable(&mut decoded.0, table, report);
        stored.set_table(table, decoded.encode());
    }
    if !version.bookmarks_have_columns {
        let Plc { positions, items } = stored.plc::<u16>(Table::PlcfBkf);
        replace(stored, Table::PlcfBkf, positions, items.into_iter().map(|ibkl| Fbkf { ibkl, bkc: 0 }).collect());
    }
    headers(stored);
    comments(stored, version, page);
    let (dop, page_setup) = version.dop.modernize(stored.table(Table::Dop));
    stored.set_table(Table::Dop, dop.0);
    page_setup
}

/// Keeps as many entries as a table of Word 97 can count. No Word wrote more.
pub fn keep_countable<T>(entries: &mut Vec<T>, table: Table, report: &mut Report) {
    if entries.len() > u16::MAX.into() {
        entries.truncate(u16::MAX.into());
        report.lose(damaged(table), None);
    }
}

fn replace<T: Wire>(stored: &mut Stored, table: Table, mut positions: Vec<Cp>, items: Vec<T>) {
    let end = positions.pop().unwrap_or_default();
    stored.set_table(table, Plc { positions, items }.encode(end));
}

/// Word 97 has six places for separators and six for each section. Before, a bit for each says if it has a story.
fn headers(stored: &mut Stored) {
    let old = stored.plc::<()>(Table::PlcfHdd).positions;
    let Some(last) = old.len().checked_sub(2) else { return };
    let of_sections = stored
        .sections
        .iter()
        .map(|span| find(stored.pool.get(span.set), sprm::SGprfIhdt).map_or(0, |prl| prl.unsigned()));
    let masks = [dop::GRPF_IHDT.read(stored.table(Table::Dop)).unwrap_or(0).into()].into_iter().chain(of_sections);
    let mut positions = vec![old[0]];
    let mut index = 0;
    for has_story in masks.flat_map(|mask| (0..6).map(move |bit| mask >> bit & 1 == 1)) {
        index = last.min(index + usize::from(has_story));
        positions.push(old[index]);
    }
    positions.push(old[last + 1]);
    replace::<()>(stored, Table::PlcfHdd, positions, Vec::new());
}

/// Word 1 and 2 know the author of a comment only by the initials.
fn comments(stored: &mut Stored, version: &Version, page: CodePage) {
    let mut cursor = Cursor::new("GrpStAtnOwners", stored.table(Table::GrpXstAtnOwners));
    let mut owners: Vec<String> =
        std::iter::from_fn(|| cursor.counted::<u8>().ok().map(|name| page.decode(name).into())).collect();
    let bytes = stored.table(Table::PlcfandRef);
    let count = (stored.table(Table::PlcfandTxt).len() / Cp::SIZE).saturating_sub(2);
    let (positions, records) = bytes.split_at(bytes.len().min((count + 1) * Cp::SIZE));
    let mut known = rustc_hash::FxHashMap::default();
    let items = records.chunks((records.len() / count.max(1)).max(1)).take(count).map(|record| {
        let initials = page.decode(record[1..].get(..usize::from(record[0]).min(9)).unwrap_or_default()).into_owned();
        let mut units = Vec::new();
        units.put_xst(&initials);
        units.resize(size_of::<[u16; 10]>(), 0);
        let stated =
            u16::at(record, ATRD_AUTHOR).zip(i32::at(record, ATRD_TAG)).filter(|_| version.has_comment_authors());
        let (ibst, tag) = stated.unwrap_or_else(|| {
            let ibst = known.entry(initials).or_insert_with_key(|initials| {
                owners.push(initials.clone());
                saturated(owners.len() - 1)
            });
            (*ibst, NO_RANGE)
        });
        Atrd { initials: Wire::decode(&units), ibst, unused: 0, tag }
    });
    let positions: Vec<Cp> = Cp::all(positions).collect();
    let items: Vec<Atrd> = items.collect();
    replace(stored, Table::PlcfandRef, positions, items);
    let mut table = Vec::new();
    for owner in owners.iter() {
        table.put_xst(owner);
    }
    stored.set_table(Table::GrpXstAtnOwners, table);
}
