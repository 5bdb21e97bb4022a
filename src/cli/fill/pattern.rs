//! Makes the name of each record's file from a pattern such as `letters/{id}.doc`.

use std::path::{Path, PathBuf};

use wordwright::{Error, Record, Value};

use crate::failure::{Failure, Outcome};

/// Stands for the record's number, from 1.
const NUMBER: &str = "@number";
/// The bytes that common file systems allow a name.
const LONGEST: usize = 255;

pub struct Pattern {
    parts: Vec<Part>,
    /// The text after the last name.
    end: String,
}

/// A name in braces, with the text before it.
struct Part {
    before: String,
    name: String,
}

impl Pattern {
    /// `None` if the path names one file.
    pub fn parse(path: &Path) -> Outcome<Option<Self>> {
        let Some(mut rest) = path.to_str().filter(|path| path.contains('{')) else { return Ok(None) };
        let mut parts = Vec::new();
        while let Some((before, after)) = rest.split_once('{') {
            let tag = after.strip_prefix('{').map_or_else(|| after.split_once('}'), |inner| inner.split_once("}}"));
            let unclosed = || Failure::usage(format!("{} has a brace without a name and an end", path.display()));
            let (name, after) = tag.filter(|(name, _)| !name.trim().is_empty()).ok_or_else(unclosed)?;
            parts.push(Part { before: before.into(), name: name.trim().into() });
            rest = after;
        }
        Ok(Some(Self { parts, end: rest.into() }))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().map(|part| part.name.as_str())
    }

    pub fn path(&self, record: &Record, number: usize) -> Result<PathBuf, Error> {
        let mut path = String::new();
        let number = Value::from(number);
        for Part { before, name } in &self.parts {
            let refuse =
                |reason: &str| Error::BadValue { name: name.clone(), reason: format!("it names a file, and {reason}") };
            let value = if name == NUMBER { &number } else { find(record, name)? };
            let text = value.as_text().ok_or_else(|| refuse("is a list or record"))?.trim();
            if text.is_empty() {
                return Err(refuse("is empty"));
            }
            path.extend([before.as_str(), &harmless(text)]);
            let own = path.rsplit(std::path::is_separator).next().unwrap_or_default();
            if own.len() + self.end.split(std::path::is_separator).next().map_or(0, str::len) > LONGEST {
                return Err(refuse("is too long for that"));
            }
        }
        Ok((path + &self.end).into())
    }
}

fn find<'a>(record: &'a Record, name: &str) -> Result<&'a Value, Error> {
    match (record.get(name)?, name.split_once('.')) {
        (Some(value), _) => return Ok(value),
        (None, Some((first, rest))) => {
            if let Some(Value::Record(inner)) = record.get(first)? {
                return find(inner, rest);
            }
        }
        _ => {}
    }
    let available: Vec<&str> = record.iter().map(|(name, _)| name).collect();
    Err(Error::BadValue {
        name: name.into(),
        reason: format!("OUT needs it, and the data has only {}", available.join(", ")),
    })
}

/// A value as a part of one name on any system: it leads to no other folder or device, and hides no file.
fn harmless(value: &str) -> String {
    let is_forbidden = |next: char| next.is_control() || "/\\:*?\"<>|".contains(next);
    let last = value.len() - 1;
    let each = value.char_indices().map(|(at, next)| match next {
        '.' if at == 0 || at == last => '_',
        _ if is_forbidden(next) => '_',
        _ => next,
    });
    let name: String = each.collect();
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_device = matches!(
        stem.as_bytes(),
        b"CON" | b"PRN" | b"AUX" | b"NUL" | [b'C', b'O', b'M', b'0'..=b'9'] | [b'L', b'P', b'T', b'0'..=b'9']
    );
    if is_device { format!("_{name}") } else { name }
}
