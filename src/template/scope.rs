//! Finds the value of a name, in the innermost item first.

use std::borrow::Cow;

use model::{Error, Result};

use super::{Record, Value};

/// The name of the current item.
pub const ITEM: &str = ".";
/// The name of its number.
pub const NUMBER: &str = "@number";

pub struct Scope<'a> {
    record: Option<&'a Record>,
    item: Option<&'a Value>,
    number: Option<usize>,
    outer: Option<&'a Scope<'a>>,
}

impl<'a> Scope<'a> {
    pub fn new(record: &'a Record) -> Self {
        Self { record: Some(record), item: None, number: None, outer: None }
    }

    /// The scope of a list's item with this number, or of a condition's value.
    pub fn enter(&'a self, item: &'a Value, number: Option<usize>) -> Self {
        let record = if let Value::Record(record) = item { Some(record) } else { None };
        Self { record, item: Some(item), number: number.or(self.number), outer: Some(self) }
    }

    fn records(&self) -> impl Iterator<Item = &'a Record> {
        std::iter::successors(Some(self), |scope| scope.outer).filter_map(|scope| scope.record)
    }

    pub fn get(&self, name: &str) -> Result<Option<Cow<'a, Value>>> {
        match (name, self.number) {
            (ITEM, _) => Ok(self.item.map(Cow::Borrowed)),
            (NUMBER, Some(number)) => Ok(Some(Cow::Owned(number.into()))),
            _ => Ok(self.records().find_map(|record| follow(record, name).transpose()).transpose()?.map(Cow::Borrowed)),
        }
    }

    pub fn missing(&self, name: &str) -> Error {
        let parent = name.rsplit_once('.').and_then(|(path, _)| Some((path, self.get(path).ok()??)));
        let available = match &parent {
            Some((path, Cow::Borrowed(Value::Record(record)))) => {
                record.iter().map(|(name, _)| format!("{path}.{name}")).collect()
            }
            _ => self.records().flat_map(Record::iter).map(|(name, _)| name.into()).collect(),
        };
        Error::MissingValue { name: name.into(), available }
    }
}

/// A point may be part of a name, or lead into a record.
fn follow<'a>(mut record: &'a Record, mut name: &str) -> Result<Option<&'a Value>> {
    loop {
        let whole = record.get(name)?;
        let Some((first, rest)) = name.split_once('.').filter(|_| whole.is_none()) else { return Ok(whole) };
        let Some(Value::Record(inner)) = record.get(first)? else { return Ok(None) };
        record = inner;
        name = rest;
    }
}
