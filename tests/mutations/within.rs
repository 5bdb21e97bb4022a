//! Changes one part or stream of a file and leaves its container sound, so that the change reaches what lies behind.

use std::io::{Cursor, Read, Write};

use wire::compound::Storage;
use wordwright::{Limits, Report};
use zip::write::SimpleFileOptions;

/// More than any part that is worth changing.
const LARGEST_PART: u64 = 16 << 20;

/// The file after a change to the part that `choice` picks, unless it is no container that can be read.
pub fn change_part(file: &[u8], choice: usize, change: impl FnOnce(&mut Vec<u8>)) -> Option<Vec<u8>> {
    if file.starts_with(b"PK") {
        return change_entry(file, choice, change);
    }
    let mut storage = Storage::decode(file, &Limits::default(), &mut Report::default()).ok()?;
    let streams = storage.streams.iter_mut().map(|(name, bytes)| (name.as_str(), bytes)).collect();
    change(pick(streams, choice)?);
    storage.encode().ok()
}

fn change_entry(file: &[u8], choice: usize, change: impl FnOnce(&mut Vec<u8>)) -> Option<Vec<u8>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(file)).ok()?;
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index(index).ok()?;
        let mut bytes = Vec::new();
        let name = entry.name().ok()?.into_owned();
        entry.take(LARGEST_PART).read_to_end(&mut bytes).ok()?;
        entries.push((name, bytes));
    }
    change(pick(entries.iter_mut().map(|(name, bytes)| (name.as_str(), bytes)).collect(), choice)?);
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        archive
            .start_file(name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))
            .ok()?;
        archive.write_all(&bytes).ok()?;
    }
    Some(archive.finish().ok()?.into_inner())
}

/// One of some parts. Half of all choices go to the main part, which has the most code behind it.
fn pick<'a>(mut parts: Vec<(&str, &'a mut Vec<u8>)>, choice: usize) -> Option<&'a mut Vec<u8>> {
    let main = parts.iter().position(|(name, _)| matches!(*name, "word/document.xml" | "WordDocument"));
    let index = main.filter(|_| choice.is_multiple_of(2)).or((choice / 2).checked_rem(parts.len()))?;
    Some(parts.swap_remove(index).1)
}
