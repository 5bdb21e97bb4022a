//! The ZIP archive of a package: its entries by name, and their bytes.

use std::borrow::Cow;
use std::io::{Cursor, Read};
use std::rc::Rc;

use model::{Error, Limit, Limits, Result};
use rustc_hash::FxHashMap;
use wire::docx::local_headers::{self, Entry};
use wire::record::fitted;
use zip::ZipArchive;

use super::budget::Budget;

/// Deflate can't do better than about this, so a greater claim is false.
const BEST_RATIO: u64 = 1032;
/// What an entry of the directory starts with, and the least that it takes.
const DIRECTORY_ENTRY: (&[u8], usize) = (b"PK\x01\x02", 46);

/// The bytes of the file, which stay ours when the `zip` crate refuses them.
#[derive(Clone)]
struct File<'a>(Rc<Cow<'a, [u8]>>);

impl AsRef<[u8]> for File<'_> {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

enum Entries<'a> {
    Listed(ZipArchive<Cursor<File<'a>>>),
    /// The directory can't be read, for this reason.
    Found(File<'a>, Vec<Entry>, String),
}

pub struct Archive<'a> {
    entries: Entries<'a>,
    /// The index of each entry by the key of its name.
    indexes: FxHashMap<String, usize>,
}

/// The form of a part's name in which equal names are equal strings.
pub fn key(name: &str) -> String {
    let mut bytes = Vec::with_capacity(name.len());
    let mut rest = name.trim_start_matches(['/', '\\']).as_bytes();
    while let [byte, after @ ..] = rest {
        let escaped = after.get(..2).filter(|_| *byte == b'%');
        let escaped = escaped.and_then(|digits| u8::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok());
        bytes.push(escaped.unwrap_or(if *byte == b'\\' { b'/' } else { *byte }).to_ascii_lowercase());
        rest = &after[if escaped.is_some() { 2 } else { 0 }..];
    }
    String::from_utf8(bytes).unwrap_or_else(|other| String::from_utf8_lossy(other.as_bytes()).into())
}

impl<'a> Archive<'a> {
    pub fn open(bytes: Cow<'a, [u8]>, limits: &Limits) -> Result<Self> {
        // The crate reads the whole directory at once, so one that may be huge is counted first.
        if bytes.len() / DIRECTORY_ENTRY.1 > limits.parts.max(u16::MAX.into()) {
            limits.check(Limit::Parts, memchr::memmem::find_iter(&bytes, DIRECTORY_ENTRY.0).count())?;
        }
        let file = File(bytes.into());
        let entries = match ZipArchive::new(Cursor::new(file.clone())) {
            Ok(zip) => Entries::Listed(zip),
            Err(error) => {
                let found = local_headers::entries(file.as_ref()).take(limits.parts.saturating_add(1)).collect();
                Entries::Found(file, found, error.to_string())
            }
        };
        let mut archive = Self { entries, indexes: FxHashMap::default() };
        let names = archive.names();
        limits.check(Limit::Parts, names.len())?;
        archive.indexes = names.iter().zip(0..).map(|(name, index)| (key(name), index)).collect();
        Ok(archive)
    }

    /// Passes if the directory could be read.
    pub fn check_directory(&self) -> Result<()> {
        match &self.entries {
            Entries::Listed(_) => Ok(()),
            Entries::Found(file, _, reason) => Err(Error::damaged("ZIP directory", file.0.len(), reason)),
        }
    }

    /// The names of all entries, in the order of the file.
    pub fn names(&self) -> Vec<Cow<'_, str>> {
        match &self.entries {
            Entries::Listed(zip) => zip.file_names().map(Result::unwrap_or_default).collect(),
            Entries::Found(_, entries, _) => entries.iter().map(|entry| entry.name.as_str().into()).collect(),
        }
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.indexes.get(&key(name)).copied()
    }

    /// The bytes of an entry as far as they can be read, with what is wrong with them.
    pub fn inflate(&mut self, index: usize, budget: &Budget) -> Result<(Vec<u8>, Option<String>)> {
        let (mut bytes, most) = (Vec::new(), fitted(budget.room().saturating_add(1)));
        let outcome = match &mut self.entries {
            Entries::Found(file, entries, _) => entries[index].content(&file.0).take(most).read_to_end(&mut bytes),
            Entries::Listed(zip) => zip.by_index(index).map_err(Into::into).and_then(|entry| {
                let stated = Some(entry.size()).filter(|&size| size / BEST_RATIO <= entry.compressed_size());
                match stated.unwrap_or(0) {
                    size if size >= most => return Ok(fitted(size)),
                    size => bytes.reserve_exact(fitted::<usize>(size).min(256 << 20) + 1),
                }
                entry.take(most).read_to_end(&mut bytes)
            }),
        };
        budget.spend(*outcome.as_ref().unwrap_or(&bytes.len()))?;
        Ok((bytes, outcome.err().map(|error| error.to_string())))
    }
}
