//! The records of the font tables.

/// What a font's record has between its family and its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Word 1, which doesn't store the [`FIRST`] fonts.
    SetAfterName,
    /// Word 2.
    SetBeforeName,
    /// Word 6, which may also have an alternative name.
    WithWeight,
}

/// The fonts that every document of Word 1 starts with.
pub const FIRST: [&str; 3] = ["Tms Rmn", "Symbol", "Helv"];

impl Layout {
    /// Where the name starts in a record.
    pub fn name_offset(self) -> usize {
        match self {
            Self::SetAfterName => 1,
            Self::SetBeforeName => 2,
            Self::WithWeight => 5,
        }
    }
}
