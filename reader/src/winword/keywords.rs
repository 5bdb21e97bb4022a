//! Gives English keywords to the fields of a Word in another language, which wrote `TM` or `VERZEICHNIS` for `TOC`.
//!
//! Word goes by the type in the table of fields. The model and DOCX have only the instruction.

use model::field::{keyword, words};
use rustc_hash::FxHashMap;
use wire::winword::Cp;
use wire::winword::characters::FIELD_START;
use wire::winword::fib::Part;
use wire::winword::fields::{Fld, NEWER, TYPES, keyword_of};
use wire::winword::stored::Stored;

/// How far an instruction is looked at.
const LONGEST_START: usize = 100;

/// What takes the place of the start of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Translation {
    pub english: &'static str,
    /// How many characters it replaces: the keyword, and the spaces before that.
    pub replaces: usize,
}

/// The translations, by the position of their field's start.
pub fn translations(stored: &Stored) -> FxHashMap<Cp, Translation> {
    let mut found = FxHashMap::default();
    for part in Part::ALL {
        let start = stored.part(part).start;
        let fields = stored.plc::<Fld>(part.fields());
        for (cp, fld) in fields.entries().filter(|(_, fld)| fld.character() == FIELD_START) {
            let rest = stored.text.get(start.0 + cp.0 + 1..).unwrap_or_default();
            let length = rest.iter().take(LONGEST_START).take_while(|&&unit| unit >= 0x20).count();
            if let Some(translation) = translation(&String::from_utf16_lossy(&rest[..length]), fld.grffld) {
                found.insert(start + cp.0, translation);
            }
        }
    }
    found
}

fn translation(instruction: &str, kind: u8) -> Option<Translation> {
    let own = keyword(instruction.chars());
    if own.is_empty() || NEWER.contains(&own.as_str()) || TYPES.iter().any(|&(known, _)| known == own) {
        return None;
    }
    let english = keyword_of(kind).filter(|&english| english != "=")?;
    // The name of a bookmark may stand alone for a reference to it.
    if english == "REF" && words(instruction).get(1).is_none_or(|second| second.starts_with('\\')) {
        return None;
    }
    let spaces = instruction.chars().take_while(|character| character.is_whitespace()).count();
    Some(Translation { english, replaces: spaces + own.encode_utf16().count() })
}
