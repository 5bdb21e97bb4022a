//! The entries of a ZIP archive: their data, and how to find them without the directory, which is the first thing lost
//! when a file is cut off.

use std::ops::Range;

use flate2::{Crc, Decompress, FlushDecompress, Status};

use crate::record::{Wire, saturated};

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
/// Deflate can't do better than about this, so a greater claim is false.
const BEST_RATIO: usize = 1032;
/// The most memory that is set aside on the directory's word alone.
const MOST_RESERVED: usize = 256 << 20;
/// The fast loop of the decoder needs room for its longest match.
const SPARE: usize = 300;

/// Where an entry is, and what is known of it.
pub struct Entry {
    /// Its data in the archive.
    pub data: Range<usize>,
    /// Whether that is deflated, or else stored.
    pub is_deflated: bool,
    /// What the directory says of it, if that could be read.
    pub stated: Option<Stated>,
}

/// What the directory says of the content of an entry.
#[derive(Clone, Copy)]
pub struct Stated {
    /// Its size once it is inflated.
    pub size: usize,
    /// Its CRC-32.
    pub checksum: u32,
}

impl Entry {
    /// The size that is stated, if it is possible.
    pub fn size(&self) -> Option<usize> {
        self.stated.map(|stated| stated.size).filter(|size| size / BEST_RATIO <= self.data.len())
    }
}

/// Reads one entry after another. Setting one up costs as much as inflating a small part.
pub struct Inflater(Decompress);

impl Default for Inflater {
    fn default() -> Self {
        Self(Decompress::new(false))
    }
}

impl Inflater {
    /// The content of an entry as far as it can be read, with what is wrong with it. It stops after `most` bytes.
    pub fn read(&mut self, entry: &Entry, archive: &[u8], most: usize) -> (Vec<u8>, Option<&'static str>) {
        let data = archive.get(entry.data.start..entry.data.end.min(archive.len())).unwrap_or_default();
        let (bytes, is_whole) = if entry.is_deflated {
            self.inflate(data, entry.size(), most)
        } else {
            (data[..data.len().min(most)].into(), true)
        };
        let mut checksum = Crc::new();
        checksum.update(&bytes);
        let fault = match entry.stated {
            _ if !is_whole => Some("its compressed data is broken or cut off"),
            Some(stated) if stated.checksum != checksum.sum() => Some("it fails its checksum"),
            _ => None,
        };
        (bytes, fault)
    }

    fn inflate(&mut self, data: &[u8], size: Option<usize>, most: usize) -> (Vec<u8>, bool) {
        let mut bytes = Vec::with_capacity(size.unwrap_or(data.len()).min(most).min(MOST_RESERVED) + SPARE);
        self.0.reset(false);
        loop {
            let rest = data.get(saturated(self.0.total_in())..).unwrap_or_default();
            match self.0.decompress_vec(rest, &mut bytes, FlushDecompress::None) {
                Ok(Status::StreamEnd) => return (bytes, true),
                Ok(_) if bytes.len() == bytes.capacity() && bytes.len() < most => {
                    bytes.reserve_exact(bytes.len().min(most - bytes.len()));
                }
                _ => return (bytes, false),
            }
        }
    }
}

/// The entries that can be found by their local headers, with their names.
pub fn scan(archive: &[u8]) -> impl Iterator<Item = (String, Entry)> {
    let next_header = |from: usize| Some(from + archive.get(from..)?.windows(4).position(|bytes| bytes == SIGNATURE)?);
    let mut offset = 0;
    std::iter::from_fn(move || {
        loop {
            let start = next_header(offset)?;
            let header = LocalHeader::at(archive, start)?;
            let name_start = start + LocalHeader::SIZE;
            let name = name_start..name_start + usize::from(header.name_size);
            let first = name.end + usize::from(header.extra_size);
            offset = start + SIGNATURE.len();
            if first > archive.len() || header.flags & ENCRYPTED != 0 || ![STORED, DEFLATED].contains(&header.method) {
                continue;
            }
            let stated = first.saturating_add(saturated(header.compressed_size));
            let is_stated = header.compressed_size > 0 && stated <= archive.len();
            offset = if is_stated { stated } else { next_header(first).unwrap_or(archive.len()) };
            let name = String::from_utf8_lossy(&archive[name]).into();
            return Some((name, Entry { data: first..offset, is_deflated: header.method == DEFLATED, stated: None }));
        }
    })
}
