//! The summary sheet of Word for DOS 4 and later.
//!
//! It starts with the offsets of its nine parts: six texts that end with a zero, two dates, and the length of the text.

use model::Result;

use crate::code_page::until_zero;
use crate::record::{Cursor, Put, narrow};

const TEXT_COUNT: usize = 6;
const PART_COUNT: usize = TEXT_COUNT + 3;
const FIRST_OFFSET: usize = PART_COUNT * size_of::<u16>();

/// A date, as `MM/DD/YY`.
pub type Date = [u8; 8];

/// The summary sheet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    /// The title, author, operator, keywords, comments and version.
    pub texts: [Vec<u8>; TEXT_COUNT],
    /// The date of the last revision.
    pub revised: Date,
    /// The date of the creation.
    pub created: Date,
}

impl Summary {
    /// Reads it. A page that doesn't start with the offset of its first text is a leftover, and gives `None`.
    pub fn decode(bytes: &[u8]) -> Result<Option<Self>> {
        let offsets = Cursor::new("summary", bytes).read::<[u16; PART_COUNT]>().unwrap_or_default().map(usize::from);
        if offsets.iter().any(|offset| !(FIRST_OFFSET..bytes.len()).contains(offset)) {
            return Ok(None);
        }
        let [texts @ .., revised, created, _] = offsets;
        Ok(Some(Self {
            texts: texts.map(|offset| until_zero(&bytes[offset..]).into()),
            revised: Cursor::at("summary", bytes, revised).read()?,
            created: Cursor::at("summary", bytes, created).read()?,
        }))
    }

    /// Appends it, for a text of this length.
    pub fn encode(&self, length: usize, out: &mut Vec<u8>) {
        let mut parts: Vec<Vec<u8>> = self.texts.iter().map(|text| [text.as_slice(), &[0]].concat()).collect();
        parts.extend([self.revised.into(), self.created.into(), narrow::<u32>(length).to_le_bytes().into()]);
        let mut offset = FIRST_OFFSET;
        for part in &parts {
            out.put(narrow::<u16>(offset));
            offset += part.len();
        }
        out.extend(parts.concat());
    }
}
