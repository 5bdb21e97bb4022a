//! Fields and bookmarks.

use rustc_hash::FxHashSet;
use wire::record::bits;
use wire::winword::Cp;
use wire::winword::characters::{FIELD_END, FIELD_SEPARATOR, FIELD_START};
use wire::winword::fib::{Part, Table};
use wire::winword::fields::{Fld, field_type, flag, keyword};
use wire::winword::plc::{Fbkf, Sttb};

use super::{File, Findings, Rule};

pub fn check(file: &File<'_>, findings: &mut Findings) {
    Part::ALL.into_iter().filter(|&part| part != Part::Macros).for_each(|part| fields(file, part, findings));
}

fn fields(file: &File<'_>, part: Part, findings: &mut Findings) {
    let (range, table) = (file.stored.part(part), file.plc::<Fld>(part.fields(), findings));
    let has_flag = file.stored.fib.older.is_none_or(|version| version.is_compound());
    // Each open field with its start, and whether it has had its separator.
    let (mut open, mut listed) = (Vec::new(), FxHashSet::default());
    for (cp, fld) in table.entries().map(|(cp, fld)| (range.start + cp.0, fld)) {
        let (character, at) = (bits(fld.ch, 0, 5), ("text", cp.0));
        let is_there = range.contains(&cp)
            && file.character(cp) == Some(character)
            && (FIELD_START..=FIELD_END).contains(&character);
        if !findings.expect(
            is_there,
            Rule::FieldTable,
            at,
            format_args!("{} lists a field character that isn't here.", part.fields().name()),
        ) {
            continue;
        }
        listed.insert(cp);
        match (character, open.last_mut()) {
            (FIELD_START, _) => open.push((cp, false)),
            (FIELD_SEPARATOR, Some((_, separated @ false))) => *separated = true,
            (FIELD_END, Some(&mut (_, separated))) => {
                findings.expect(
                    separated == (fld.grffld & flag::HAS_SEPARATOR != 0) || !has_flag,
                    Rule::FieldNesting,
                    at,
                    "The flag fHasSep is wrong.",
                );
                open.pop();
            }
            _ => findings.add(Rule::FieldNesting, at, "This field character belongs to no field."),
        }
    }
    open.into_iter().for_each(|(cp, _)| findings.add(Rule::FieldNesting, ("text", cp.0), "This field never ends."));

    // Fields that mark entries are left out of the table.
    let mut unlisted_depth = 0_usize;
    for (cp, &unit) in (range.start.0..).zip(&file.stored.text[range.start.0..range.end.0]) {
        if (FIELD_START..=FIELD_END).contains(&unit) && !listed.contains(&Cp(cp)) {
            let instruction =
                char::decode_utf16(file.stored.text[cp + 1..].iter().copied().take(256)).map_while(Result::ok);
            let may_be_unlisted =
                unlisted_depth > 0 || unit == FIELD_START && field_type(&keyword(instruction)).is_none();
            if findings.expect(may_be_unlisted, Rule::FieldTable, ("text", cp), "No table lists this field character.")
            {
                unlisted_depth = unlisted_depth + usize::from(unit == FIELD_START) - usize::from(unit == FIELD_END);
            }
        }
    }
}

pub fn check_bookmarks(file: &File<'_>, findings: &mut Findings) {
    let at = file.at(Table::SttbfBkmk);
    let names = findings
        .read(Sttb::decode("SttbfBkmk", file.stored.table(Table::SttbfBkmk)), Rule::BookmarkTable, at)
        .unwrap_or_default();
    let (starts, ends) =
        (file.plc::<Fbkf>(Table::PlcfBkf, findings), file.plc::<()>(Table::PlcfBkl, findings).positions);
    let counts = [names.0.len(), starts.items.len(), ends.len().saturating_sub(1)];
    let message = format_args!("There are {} names, {} starts and {} ends.", counts[0], counts[1], counts[2]);
    findings.expect(counts == [counts[0]; 3], Rule::BookmarkTable, at, message);
    let (mut taken_names, mut taken_ends) = (FxHashSet::default(), FxHashSet::default());
    for ((name, _), (start, fbkf)) in names.0.iter().zip(starts.entries()) {
        let end = ends.get(usize::from(fbkf.ibkl)).filter(|_| taken_ends.insert(fbkf.ibkl));
        let is_range = end.is_some_and(|end| (start.0..=file.stored.text.len()).contains(&end.0));
        findings.expect(
            is_range,
            Rule::BookmarkTable,
            ("text", start.0),
            format_args!("{name:?} has no end of its own after its start."),
        );
        let is_valid = (1..=40).contains(&name.encode_utf16().count()) && taken_names.insert(name.to_lowercase());
        findings.expect(
            is_valid,
            Rule::BookmarkName,
            at,
            format_args!("The name {name:?} is empty, too long or taken."),
        );
    }
}
