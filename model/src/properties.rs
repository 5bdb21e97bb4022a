//! What a document says about itself: title, author and the like.

use std::fmt;

use time::{Date, Month, Time, UtcDateTime};

/// What a document says about itself. An empty string says nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Properties {
    /// What it is called.
    pub title: String,
    /// What it is about.
    pub subject: String,
    /// Who wrote it.
    pub author: String,
    /// Words to find it by.
    pub keywords: String,
    /// What Word calls its comments.
    pub description: String,
    /// What kind of document it is.
    pub category: String,
    /// How far it has come, such as `Draft`.
    pub status: String,
    /// The author's company.
    pub company: String,
    /// The author's manager.
    pub manager: String,
    /// Who saved it last.
    pub last_saved_by: String,
    /// How often it was saved.
    pub revision: String,
    /// When it was made.
    pub created: Option<Timestamp>,
    /// When it was saved last. Saving here leaves it as it is.
    pub last_saved: Option<Timestamp>,
    /// When it was printed last.
    pub last_printed: Option<Timestamp>,
    /// Further properties, by name.
    pub custom: Vec<(String, PropertyValue)>,
}

/// The value of a custom property.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PropertyValue {
    /// Text.
    Text(String),
    /// A whole number.
    Integer(i32),
    /// Any number.
    Number(f64),
    /// Yes or no.
    Boolean(bool),
    /// A moment.
    Time(Timestamp),
}

/// A moment in UTC, to the second, in the years 1601 to 9999.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Timestamp(UtcDateTime);

impl Timestamp {
    /// The moment of this date and time, if there is one in range.
    pub fn new(year: u16, month: u8, day: u8, hour: u8, minute: u8, second: u8) -> Option<Self> {
        let date = Date::from_calendar_date(year.into(), Month::try_from(month).ok()?, day).ok()?;
        Self::from_unix(UtcDateTime::new(date, Time::from_hms(hour, minute, second).ok()?).unix_timestamp())
    }

    /// The moment so many seconds after the start of 1970, if it is in range.
    pub fn from_unix(seconds: i64) -> Option<Self> {
        UtcDateTime::from_unix_timestamp(seconds).ok().filter(|time| (1601..=9999).contains(&time.year())).map(Self)
    }

    /// The seconds since the start of 1970.
    pub fn unix(self) -> i64 {
        self.0.unix_timestamp()
    }

    /// The year, month and day.
    pub fn date(self) -> (u16, u8, u8) {
        (u16::try_from(self.0.year()).unwrap_or_default(), self.0.month().into(), self.0.day())
    }

    /// The hour, minute and second.
    pub fn time(self) -> (u8, u8, u8) {
        self.0.as_hms()
    }
}

impl fmt::Display for Timestamp {
    /// Writes the form `2001-02-03T04:05:06Z`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day) = self.date();
        let (hour, minute, second) = self.time();
        write!(f, "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z")
    }
}

impl fmt::Debug for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
