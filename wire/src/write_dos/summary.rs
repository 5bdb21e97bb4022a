//! The summary sheet of Word for DOS 4 and later.

use model::{Properties, Result, Timestamp};

use crate::code_page::{CodePage, until_zero};
use crate::record::{Cursor, Put, fitted};

/// Reaches a property that is text.
pub type Slot = fn(&mut Properties) -> &mut String;

/// The texts of the sheet in their order, each with the most bytes that it has.
pub const TEXTS: [(Slot, usize); 6] = [
    (|all| &mut all.title, 40),
    (|all| &mut all.author, 40),
    (|all| &mut all.last_saved_by, 40),
    (|all| &mut all.keywords, 80),
    (|all| &mut all.description, 220),
    (|all| &mut all.revision, 10),
];
/// The first year that two digits stand for.
const FIRST_YEAR: u16 = 1970;

/// The summary sheet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    /// The [`TEXTS`].
    pub texts: [Vec<u8>; 6],
    /// The dates of the last revision and of the creation, as `MM/DD/YY`.
    pub dates: [[u8; 8]; 2],
}

impl Summary {
    /// Reads it. A page that doesn't start with the offset of its first text is a leftover, and gives `None`.
    pub fn decode(bytes: &[u8]) -> Result<Option<Self>> {
        let offsets = Cursor::new("summary", bytes)
            .read::<[u16; 9]>()
            .map(|offsets| offsets.map(usize::from))
            .unwrap_or_default();
        if offsets.iter().any(|offset| !(18..bytes.len()).contains(offset)) {
            return Ok(None);
        }
        let date = |index: usize| Cursor::at("summary", bytes, offsets[index]).read();
        Ok(Some(Self {
            texts: std::array::from_fn(|index| until_zero(&bytes[offsets[index]..]).into()),
            dates: [date(6)?, date(7)?],
        }))
    }

    /// Appends it, for a text of this length.
    pub fn encode(&self, length: usize, out: &mut Vec<u8>) {
        let texts = self.texts.iter().map(|text| [text.as_slice(), &[0]].concat());
        let parts: Vec<Vec<u8>> =
            texts.chain(self.dates.map(Vec::from)).chain([fitted::<u32>(length).to_le_bytes().into()]).collect();
        parts.iter().fold(18, |offset, part| {
            out.put(fitted::<u16>(offset));
            offset + part.len()
        });
        out.extend(parts.concat());
    }

    /// The properties.
    pub fn lower(&self, page: CodePage) -> Properties {
        let mut properties = Properties::default();
        TEXTS.iter().zip(&self.texts).for_each(|(slot, text)| *slot.0(&mut properties) = page.decode(text).into());
        [properties.last_saved, properties.created] = self.dates.map(|date| {
            let parts = str::from_utf8(&date)
                .ok()?
                .split(|next: char| !next.is_ascii_digit())
                .filter_map(|part| part.parse().ok());
            let [first, second, year] = <[u8; 3]>::try_from(parts.collect::<Vec<_>>()).ok()?;
            // Editions that put the day first also have full stops.
            let [month, day] = if date.contains(&b'.') || first > 12 { [second, first] } else { [first, second] };
            Timestamp::new(FIRST_YEAR + (u16::from(year) + 100 - FIRST_YEAR % 100) % 100, month, day, 0, 0, 0)
        });
        properties
    }

    /// The sheet of properties whose texts fit it.
    pub fn raise(mut properties: Properties, page: CodePage) -> Self {
        let date = |time: Option<Timestamp>| {
            let (year, month, day) =
                time.map(Timestamp::date).filter(|date| (FIRST_YEAR..FIRST_YEAR + 100).contains(&date.0))?;
            format!("{month:02}/{day:02}/{:02}", year % 100).into_bytes().try_into().ok()
        };
        let dates = [properties.last_saved, properties.created].map(|time| date(time).unwrap_or([b' '; 8]));
        Self { texts: TEXTS.map(|slot| page.bytes(slot.0(&mut properties))), dates }
    }
}
