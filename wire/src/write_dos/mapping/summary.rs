//! The summary sheet as a document's properties, and back.

use model::{Properties, Timestamp};

use crate::code_page::CodePage;
use crate::write_dos::summary::{Date, Summary};

/// Reaches a property that is text.
pub type Slot = fn(&mut Properties) -> &mut String;

/// A text of the sheet.
#[derive(Clone, Copy)]
pub struct SummaryText {
    /// Its property.
    pub slot: Slot,
    /// The most bytes that it has.
    pub most_bytes: usize,
}

/// The texts of the sheet, in their order.
pub const TEXTS: [SummaryText; 6] = [
    SummaryText { slot: |all| &mut all.title, most_bytes: 40 },
    SummaryText { slot: |all| &mut all.author, most_bytes: 40 },
    SummaryText { slot: |all| &mut all.last_saved_by, most_bytes: 40 },
    SummaryText { slot: |all| &mut all.keywords, most_bytes: 80 },
    SummaryText { slot: |all| &mut all.description, most_bytes: 220 },
    SummaryText { slot: |all| &mut all.revision, most_bytes: 10 },
];
/// The first year that two digits stand for.
const FIRST_YEAR: u16 = 1970;
const NO_DATE: Date = [b' '; 8];

fn lower_date(date: Date) -> Option<Timestamp> {
    let parts = str::from_utf8(&date).ok()?.split(|next: char| !next.is_ascii_digit());
    let numbers: Vec<u8> = parts.filter_map(|part| part.parse().ok()).collect();
    let [first, second, year] = numbers[..] else { return None };
    // Editions that put the day first also have full stops.
    let [month, day] = if date.contains(&b'.') || first > 12 { [second, first] } else { [first, second] };
    Timestamp::new(FIRST_YEAR + (u16::from(year) + 100 - FIRST_YEAR % 100) % 100, month, day, 0, 0, 0)
}

fn raise_date(time: Option<Timestamp>) -> Option<Date> {
    let (year, month, day) = time?.date();
    if !(FIRST_YEAR..FIRST_YEAR + 100).contains(&year) {
        return None;
    }
    format!("{month:02}/{day:02}/{:02}", year % 100).into_bytes().try_into().ok()
}

impl Summary {
    /// The properties.
    pub fn lower(&self, page: CodePage) -> Properties {
        let mut properties = Properties::default();
        for (text, bytes) in TEXTS.iter().zip(&self.texts) {
            *(text.slot)(&mut properties) = page.decode(bytes).into();
        }
        properties.last_saved = lower_date(self.revised);
        properties.created = lower_date(self.created);
        properties
    }

    /// How many of its dates are filled in, but in no form that is known.
    pub fn unknown_dates(&self) -> usize {
        let is_filled = |date: &Date| date.iter().any(|byte| matches!(byte, b'1'..=b'9'));
        [self.revised, self.created].into_iter().filter(|&date| is_filled(&date) && lower_date(date).is_none()).count()
    }

    /// The sheet of properties whose texts fit it.
    pub fn raise(mut properties: Properties, page: CodePage) -> Self {
        Self {
            texts: TEXTS.map(|text| page.bytes((text.slot)(&mut properties))),
            revised: raise_date(properties.last_saved).unwrap_or(NO_DATE),
            created: raise_date(properties.created).unwrap_or(NO_DATE),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn full_stops_put_the_day_first_and_low_years_follow_2000() {
        assert_eq!(lower_date(*b"03/04/91").map(Timestamp::date), Some((1991, 3, 4)));
        assert_eq!(lower_date(*b"03.04.05").map(Timestamp::date), Some((2005, 4, 3)));
        assert_eq!(lower_date(NO_DATE), None);
    }
}
