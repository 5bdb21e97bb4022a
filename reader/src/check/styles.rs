//! The fonts and the style sheet.

use rustc_hash::FxHashSet;
use wire::built_in_styles::{self, FIXED};
use wire::record::{Cursor, Wire};
use wire::winword::fib::Table;
use wire::winword::fonts::Ffn;
use wire::winword::sprm::Group;
use wire::winword::stsh::{FIXED_SLOTS, ISTD_NIL, Std, Stsh, Stshi};

use super::modifiers::Counts;
use super::{File, Findings, Rule};

/// Returns how many fonts there are.
pub fn check_fonts(file: &File<'_>, findings: &mut Findings) -> usize {
    let table = file.stored.table(Table::SttbfFfn);
    let at = file.at(Table::SttbfFfn);
    let count = u16::at(table, 0).unwrap_or(0);
    let mut cursor = Cursor::at("SttbfFfn", table, 4);
    for index in 0..count {
        let Some(entry) = findings.read(cursor.counted::<u8>(), Rule::FontTable, at) else { break };
        let is_named = entry.get(Ffn::SIZE..).is_some_and(|names| u16::all(names).any(|unit| unit == 0));
        findings.expect(is_named, Rule::FontTable, at, format_args!("Font {index} has no terminated name."));
    }
    count.into()
}

pub fn check(file: &File<'_>, counts: &Counts<'_>, findings: &mut Findings) {
    let table = file.stored.table(Table::Stshf);
    let at = file.at(Table::Stshf);
    let Some(sheet) = findings.read(Stsh::decode(table), Rule::StyleSheet, at) else { return };
    let stated = Stshi::at(table, 2).map_or(0, |header| usize::from(header.cstd));
    let found = sheet.styles.len();
    let is_whole = stated == found && found >= FIXED_SLOTS;
    findings.expect(
        is_whole,
        Rule::StyleSheet,
        at,
        format_args!("It states {stated} slots and has {found}; 15 are reserved."),
    );
    findings.expect(
        sheet.damaged == 0,
        Rule::StyleSheet,
        at,
        format_args!("{} of its styles can't be read.", sheet.damaged),
    );
    let style = |istd: u16| sheet.styles.get(usize::from(istd))?.as_ref();
    findings.expect(style(0).is_some(), Rule::StyleSlot, at, "There is no Normal style.");
    let mut names = FxHashSet::default();
    // In Word 1 and 2 no slots are kept for other kinds of style, and any may be based on any.
    let is_coded = file.stored.fib.older.is_some_and(|version| version.styles_by_code);
    for (istd, std) in sheet.styles.iter().enumerate().filter_map(|(istd, std)| Some((istd, std.as_ref()?))) {
        let name = &std.name;
        if let Some(&sti) = FIXED.get(istd).filter(|_| !is_coded) {
            let is_reserved = std.sti == sti && std.kind == built_in_styles::kind(sti);
            findings.expect(
                is_reserved,
                Rule::StyleSlot,
                at,
                format_args!("Slot {istd} holds {name:?}, which it isn't reserved for."),
            );
        }
        let has_base = std.base == ISTD_NIL || style(std.base).is_some_and(|base| base.kind == std.kind || is_coded);
        findings.expect(
            has_base,
            Rule::StyleBase,
            at,
            format_args!("The base of {name:?} is missing, or of another kind."),
        );
        let bases = std::iter::successors(Some(std), |std: &&Std| style(std.base));
        findings.expect(
            bases.take(found + 1).count() <= found,
            Rule::StyleBase,
            at,
            format_args!("The bases of {name:?} go round in a loop."),
        );
        findings.expect(
            !name.is_empty() && names.insert(name),
            Rule::StyleName,
            at,
            format_args!("The name {name:?} is empty or taken."),
        );
        findings.expect(
            style(std.next).is_some() || is_coded,
            Rule::StyleName,
            at,
            format_args!("The style that follows {name:?} is missing."),
        );
        let (_, offset) = at;
        let structure = format!("style {name:?}");
        for (grpprl, group) in [(&std.tapx, Group::Table), (&std.papx, Group::Paragraph), (&std.chpx, Group::Character)]
        {
            counts.check(grpprl, &[group], (&structure, offset), findings);
        }
    }
}
