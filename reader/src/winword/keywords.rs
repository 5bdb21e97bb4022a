//! Gives English keywords to the fields of a Word in another language, which wrote `TM` or `VERZEICHNIS` for `TOC`.
//!
//! Word goes by the type in the table of fields. The model and DOCX have only the instruction.

use rustc_hash::FxHashMap;
use wire::record::bits;
use wire::winword::Cp;
use wire::winword::characters::FIELD_START;
use wire::winword::fib::Part;
use wire::winword::fields::{Fld, NEWER, TYPES, keyword, words};
use wire::winword::stored::Stored;

/// How far an instruction is looked at.
const LONGEST_START: usize = 100;

/// By the position of a field's start: its English keyword, and how many characters that stands for.
pub fn translations(stored: &Stored) -> FxHashMap<Cp, (&'static str, usize)> {
    let mut found = FxHashMap::default();
    for part in Part::ALL {
        let start = stored.part(part).start;
        let fields = stored.plc::<Fld>(part.fields());
        for (cp, fld) in fields.entries().filter(|entry| bits(entry.1.ch, 0, 5) == FIELD_START) {
            let rest = stored.text.get(start.0 + cp.0 + 1..).unwrap_or_default();
            let length = rest.iter().take(LONGEST_START).take_while(|&&unit| unit >= 0x20).count();
            let english = translation(&String::from_utf16_lossy(&rest[..length]), fld.grffld);
            found.extend(english.map(|english| (start + cp.0, english)));
        }
    }
    found
}

fn translation(instruction: &str, kind: u8) -> Option<(&'static str, usize)> {
    let own = keyword(instruction.chars());
    if own.is_empty() || NEWER.contains(&own.as_str()) || TYPES.iter().any(|row| row.0 == own) {
        return None;
    }
    let english = TYPES.iter().find(|row| row.1 == kind && row.0 != "=")?.0;
    // The name of a bookmark may stand alone for a reference to it.
    if english == "REF" && words(instruction).get(1).is_none_or(|second| second.starts_with('\\')) {
        return None;
    }
    let spaces = instruction.chars().take_while(|character| character.is_whitespace()).count();
    Some((english, spaces + own.encode_utf16().count()))
}
