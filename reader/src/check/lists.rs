//! The lists.

use rustc_hash::FxHashSet;
use wire::record::saturated;
use wire::winword::fib::Table;
use wire::winword::lists::{Lvl, PlfLfo, PlfLst, flag};
use wire::winword::sprm::Group;

use super::modifiers::Counts;
use super::{At, File, Findings, Rule};

const BULLET: u8 = 0x17;
const NO_NUMBER: u8 = 0xFF;
const LAST_NUMBER_FORMAT: u8 = 59;
/// The formats that a list's level may not have.
const NOT_FOR_LISTS: [u8; 4] = [0x08, 0x09, 0x0F, 0x13];
/// A tab, a space or nothing follows the label.
const LAST_SUFFIX: u8 = 2;
const LAST_START: i32 = 0x7FFF;
/// In a label, a character below this stands for the number of that level.
const LEVELS: u16 = 9;

pub fn check(file: &File<'_>, counts: &Counts<'_>, findings: &mut Findings) {
    let table = file.stored.table(Table::PlfLst);
    let at = file.at(Table::PlfLst);
    let stated = file.stored.fib.pairs.get(Table::PlfLst.0).map_or(0, |&[_, size]| saturated(size));
    let message = "Its levels are cut off, or its size in the FIB doesn't leave them out.";
    findings.expect(stated == PlfLst::stated_size(table), Rule::ListTable, at, message);
    let mut ids = FxHashSet::default();
    let (PlfLst(definitions), _) = PlfLst::decode(table).unwrap_or_default();
    for (lstf, levels) in definitions {
        let is_own = lstf.lsid != u32::MAX && ids.insert(lstf.lsid);
        findings.expect(is_own, Rule::ListTable, at, format_args!("The id {:#x} is nil or taken.", lstf.lsid));
        for (index, level) in (0..).zip(&levels) {
            check_level(level, index, counts, at, findings);
        }
    }
    let at = file.at(Table::PlfLfo);
    let PlfLfo(lists) =
        findings.read(PlfLfo::decode(file.stored.table(Table::PlfLfo)), Rule::ListTable, at).unwrap_or_default();
    for (number, (lfo, overrides)) in (1..).zip(lists) {
        findings.expect(
            ids.contains(&lfo.lsid),
            Rule::ListTable,
            at,
            format_args!("List {number} names a definition that is missing."),
        );
        for (change, level) in overrides {
            let index = saturated(change.flags & flag::OVERRIDE_LEVEL);
            findings.expect(
                index < LEVELS,
                Rule::ListLevel,
                at,
                format_args!("List {number} overrides level {index}."),
            );
            if let Some(level) = &level {
                check_level(level, index, counts, at, findings);
            }
        }
    }
}

fn check_level(level: &Lvl, index: u16, counts: &Counts<'_>, at: At<'_>, findings: &mut Findings) {
    let Lvl { lvlf, label, .. } = level;
    let is_valid = matches!(lvlf.nfc, 0..=LAST_NUMBER_FORMAT | NO_NUMBER)
        && !NOT_FOR_LISTS.contains(&lvlf.nfc)
        && lvlf.follow <= LAST_SUFFIX;
    let starts = matches!(lvlf.nfc, BULLET | NO_NUMBER) || (0..=LAST_START).contains(&lvlf.start_at);
    let message =
        format_args!("Level {index} has format {}, start {} and suffix {}.", lvlf.nfc, lvlf.start_at, lvlf.follow);
    findings.expect(is_valid && starts, Rule::ListLevel, at, message);
    let stated = lvlf.placeholders.iter().take_while(|&&place| place > 0).map(|&place| usize::from(place));
    let numbers = (1..).zip(label).filter(|&(_, &unit)| unit < LEVELS);
    let fits = stated.eq(numbers.clone().map(|(place, _)| place)) && numbers.clone().all(|(_, &level)| level <= index);
    let is_bullet_whole = lvlf.nfc != BULLET || label.len() == 1;
    findings.expect(
        fits && is_bullet_whole,
        Rule::ListLevel,
        at,
        format_args!("The label of level {index} doesn't go with its numbers or format."),
    );
    counts.check(&level.papx, &[Group::Paragraph], at, findings);
    counts.check(&level.chpx, &[Group::Character], at, findings);
}
