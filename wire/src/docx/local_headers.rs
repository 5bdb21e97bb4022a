//! Finds the entries of a ZIP archive without its directory, which is the first thing lost when a file is cut off.

use std::io::Read;
use std::ops::Range;

use flate2::read::DeflateDecoder;

use crate::record::{Wire, fitted};

record! {
    /// What precedes the name and the data of an entry. The local file header of PKWARE's APPNOTE.
    pub struct LocalHeader {
        signature: [u8; 4],
        version: u16,
        flags: u16,
        method: u16,
        time: u32,
        crc: u32,
        /// It is zero if the sizes follow the data.
        compressed_size: u32,
        size: u32,
        name_size: u16,
        extra_size: u16,
    }
}

/// What a local header starts with.
pub const SIGNATURE: [u8; 4] = *b"PK\x03\x04";
const ENCRYPTED: u16 = 1;
const STORED: u16 = 0;
const DEFLATED: u16 = 8;

/// An entry that was found by its local header.
pub struct Entry {
    /// Its name.
    pub name: String,
    data: Range<usize>,
    is_deflated: bool,
}

impl Entry {
    /// Its content, given the archive that it was found in.
    pub fn content<'a>(&self, archive: &'a [u8]) -> Box<dyn Read + 'a> {
        let data = &archive[self.data.clone()];
        if self.is_deflated { Box::new(DeflateDecoder::new(data)) } else { Box::new(data) }
    }
}

/// The entries that can be read, in the order of the file.
pub fn entries(archive: &[u8]) -> impl Iterator<Item = Entry> {
    let next_header = |from: usize| Some(from + archive.get(from..)?.windows(4).position(|bytes| bytes == SIGNATURE)?);
    let mut offset = 0;
    std::iter::from_fn(move || {
        loop {
            let start = next_header(offset)?;
            let (header, name) = (LocalHeader::at(archive, start)?, start + LocalHeader::SIZE);
            let name = name..name + usize::from(header.name_size);
            let first = name.end + usize::from(header.extra_size);
            offset = start + SIGNATURE.len();
            if first > archive.len() || header.flags & ENCRYPTED != 0 || ![STORED, DEFLATED].contains(&header.method) {
                continue;
            }
            let stated = first.saturating_add(fitted(header.compressed_size));
            let is_stated = header.compressed_size > 0 && stated <= archive.len();
            offset = if is_stated { stated } else { next_header(first).unwrap_or(archive.len()) };
            let name = String::from_utf8_lossy(&archive[name]).into();
            return Some(Entry { name, data: first..offset, is_deflated: header.method == DEFLATED });
        }
    })
}
