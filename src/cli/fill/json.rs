//! Reads records from JSON: an object, an array of objects, or an object on each line.
//!
//! Values go through [`RawValue`] so that a number stays as it was typed: 1.50 is not 1.5.

use std::fmt;
use std::io::Read;

use serde_core::de::{Deserializer as _, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;
use wordwright::{Record, Value};

use super::data::{Origin, Stop, Visit};

const DEEPEST: usize = 64;

impl From<serde_json::Error> for Stop {
    fn from(error: serde_json::Error) -> Self {
        Self::Data(format!("it is no valid JSON: {error}"))
    }
}

pub fn read(text: impl Read, is_array: bool, visit: Visit<'_>) -> Result<(), Stop> {
    let mut json = Deserializer::from_reader(text);
    let mut records = Records { visit, count: 0, stop: None };
    if !is_array {
        return json.into_iter::<Box<RawValue>>().try_for_each(|raw| records.take(&raw?));
    }
    let read = json.deserialize_seq(&mut records).and_then(|()| json.end());
    match records.stop {
        Some(stop) => Err(stop),
        None => Ok(read?),
    }
}

struct Records<'a> {
    visit: Visit<'a>,
    count: u32,
    /// What has stopped the parser from within.
    stop: Option<Stop>,
}

impl Records<'_> {
    fn take(&mut self, raw: &RawValue) -> Result<(), Stop> {
        self.count = self.count.saturating_add(1);
        let origin = Origin::Record(self.count);
        match value(raw, 0)? {
            Value::Record(record) => (self.visit)(record, origin).map_err(Stop::Visit),
            _ => Err(Stop::Data(format!("{origin} is no object of names and values"))),
        }
    }
}

impl<'de> Visitor<'de> for &mut Records<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while let Some(raw) = items.next_element::<Box<RawValue>>()? {
            self.stop = self.take(&raw).err();
            if self.stop.is_some() {
                return Err(A::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}

/// An object's entries. A name that is there twice stays so, and is an error where it is used.
struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect()
    }
}

fn value(raw: &RawValue, depth: usize) -> Result<Value, Stop> {
    if depth > DEEPEST {
        return Err(Stop::Data(format!("its values lie more than {DEEPEST} deep")));
    }
    let text = raw.get();
    Ok(match text.as_bytes().first() {
        Some(b'{') => {
            let entries = Deserializer::from_str(text).deserialize_map(Entries)?.into_iter();
            entries.map(|(name, raw)| Ok((name, value(raw, depth + 1)?))).collect::<Result<Record, Stop>>()?.into()
        }
        Some(b'[') => {
            let items: Vec<&RawValue> = serde_json::from_str(text)?;
            items.into_iter().map(|raw| value(raw, depth + 1)).collect::<Result<Value, Stop>>()?
        }
        Some(b'"') => Value::Text(serde_json::from_str(text)?),
        Some(b'n') => "".into(),
        Some(b't' | b'f') => text.into(),
        _ => Value::Number(text.into()),
    })
}
