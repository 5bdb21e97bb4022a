//! The lists.

use rustc_hash::FxHashSet;
use wire::record::fitted;
use wire::winword::fib::Table;
use wire::winword::grpprl::Group;
use wire::winword::lists::{Lvl, PlfLfo, PlfLst, flag};

use super::modifiers::Counts;
use super::{At, File, Findings, Rule};

const BULLET: u8 = 0x17;
const NO_NUMBER: u8 = 0xFF;

pub fn check(file: &File<'_>, counts: &Counts<'_>, findings: &mut Findings) {
    let (table, at) = (file.stored.table(Table::PlfLst), file.at(Table::PlfLst));
    let stated = file.stored.fib.pairs.get(Table::PlfLst.0).map_or(0, |pair| fitted(pair[1]));
    let message = "Its levels are cut off, or its size in the FIB doesn't leave them out.";
    findings.expect(stated == PlfLst::stated_size(table), Rule::ListTable, at, message);
    let mut ids = FxHashSet::default();
    for (lstf, levels) in PlfLst::decode(table).unwrap_or_default().0.0 {
        let is_own = lstf.lsid != u32::MAX && ids.insert(lstf.lsid);
        findings.expect(is_own, Rule::ListTable, at, format_args!("The id {:#x} is nil or taken.", lstf.lsid));
        (0..).zip(&levels).for_each(|(index, level)| check_level(level, index, counts, at, findings));
    }
    let at = file.at(Table::PlfLfo);
    let lists =
        findings.read(PlfLfo::decode(file.stored.table(Table::PlfLfo)), Rule::ListTable, at).unwrap_or_default();
    for (number, (lfo, overrides)) in (1..).zip(lists.0) {
        findings.expect(
            ids.contains(&lfo.lsid),
            Rule::ListTable,
            at,
            format_args!("List {number} names a definition that is missing."),
        );
        for (change, level) in overrides {
            let index = fitted(change.flags & flag::OVERRIDE_LEVEL);
            findings.expect(index < 9, Rule::ListLevel, at, format_args!("List {number} overrides level {index}."));
            level.iter().for_each(|level| check_level(level, index, counts, at, findings));
        }
    }
}

fn check_level(level: &Lvl, index: u16, counts: &Counts<'_>, at: At<'_>, findings: &mut Findings) {
    let Lvl { lvlf, label, .. } = level;
    let is_valid =
        matches!(lvlf.nfc, 0..=59 | NO_NUMBER) && !matches!(lvlf.nfc, 8 | 9 | 0x0F | 0x13) && lvlf.follow <= 2;
    let starts = matches!(lvlf.nfc, BULLET | NO_NUMBER) || (0..=0x7FFF).contains(&lvlf.start_at);
    let message =
        format_args!("Level {index} has format {}, start {} and suffix {}.", lvlf.nfc, lvlf.start_at, lvlf.follow);
    findings.expect(is_valid && starts, Rule::ListLevel, at, message);
    let stated = lvlf.placeholders.iter().take_while(|&&place| place > 0).map(|&place| usize::from(place));
    let numbers = (1..).zip(label).filter(|part| *part.1 < 9);
    let fits = stated.eq(numbers.clone().map(|number| number.0)) && numbers.clone().all(|number| *number.1 <= index);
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
