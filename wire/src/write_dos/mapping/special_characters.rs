//! The characters that the model has as breaks and as fields.

use model::{Break, Field, Inline};

use crate::write_dos::text::{COLUMN_MARK, LINE_MARK, PAGE_MARK, special};

const BREAKS: [(u8, Break); 3] = [(LINE_MARK, Break::Line), (PAGE_MARK, Break::Page), (COLUMN_MARK, Break::Column)];

/// The break that a character stands for.
pub fn lower_break(code: u8) -> Option<Break> {
    BREAKS.into_iter().find_map(|(known, kind)| (known == code).then_some(kind))
}

/// The character of a break.
pub fn raise_break(kind: Break) -> Option<u8> {
    BREAKS.into_iter().find_map(|(code, known)| (known == kind).then_some(code))
}

/// A special character that the model has as a field.
#[derive(Clone, Copy, Debug)]
pub struct FieldCharacter {
    /// The character.
    pub code: u8,
    /// The field's whole instruction.
    pub keyword: &'static str,
    /// The result that is shown until it is printed.
    pub result: &'static str,
}

/// All such characters.
pub const FIELDS: [FieldCharacter; 3] = [
    FieldCharacter { code: special::PAGE_NUMBER, keyword: "PAGE", result: "1" },
    FieldCharacter { code: special::DATE, keyword: "DATE", result: "" },
    FieldCharacter { code: special::TIME, keyword: "TIME", result: "" },
];

/// The parts of a field.
pub fn field(instruction: &str, result: &str) -> impl Iterator<Item = Inline> + use<> {
    let opening =
        [Inline::FieldStart(Field::default()), Inline::Text(format!(" {instruction} ")), Inline::FieldSeparator];
    opening.into_iter().chain((!result.is_empty()).then(|| Inline::Text(result.into()))).chain([Inline::FieldEnd])
}
