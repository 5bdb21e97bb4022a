//! Compound files, held in memory as a tree. [MS-CFB].

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read, Write};
use std::path::Path;
use std::time::{Duration, SystemTime};

use cfb::{CompoundFile, Version};
use model::{Error, Limit, Limits, Result};
use uuid::Uuid;

/// What a compound file starts with.
pub const SIGNATURE: [u8; 8] = [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1];

/// A folder within a compound file, or its root.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Storage {
    /// The class of the program that owns it, as stored.
    pub clsid: [u8; 16],
    /// Its streams by name.
    pub streams: BTreeMap<String, Vec<u8>>,
    /// Its storages by name.
    pub storages: BTreeMap<String, Storage>,
}

type Reading<'a> = CompoundFile<Cursor<&'a [u8]>>;

fn damaged(error: io::Error) -> Error {
    Error::damaged("compound file", 0, error)
}

impl Storage {
    /// Reads a whole compound file.
    pub fn decode(bytes: &[u8], limits: &Limits) -> Result<Self> {
        let mut file = CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
        Self::read(&mut file, Path::new("/"), limits, &mut 0)
    }

    fn read(file: &mut Reading<'_>, path: &Path, limits: &Limits, total: &mut usize) -> Result<Self> {
        limits.check(Limit::NestingDepth, path.components().count() - 1)?;
        let mut storage = Self { clsid: file.entry(path).map_err(damaged)?.clsid().to_bytes_le(), ..Self::default() };
        for entry in file.read_storage(path).map_err(damaged)?.collect::<Vec<_>>() {
            if entry.is_stream() {
                let mut bytes = Vec::new();
                file.open_stream(entry.path())
                    .and_then(|mut stream| stream.read_to_end(&mut bytes))
                    .map_err(damaged)?;
                // Streams may share sectors, so a small file can claim any size.
                *total += bytes.len();
                limits.check(Limit::InflatedSize, *total)?;
                storage.streams.insert(entry.name().into(), bytes);
            } else if entry.path().parent() == Some(path) && !matches!(entry.name(), "." | "..") {
                storage.storages.insert(entry.name().into(), Self::read(file, entry.path(), limits, total)?);
            }
        }
        Ok(storage)
    }

    /// The stream of this name, whatever its case.
    pub fn stream(&self, name: &str) -> Option<&[u8]> {
        self.streams.iter().find(|stream| stream.0.eq_ignore_ascii_case(name)).map(|stream| stream.1.as_slice())
    }

    /// Removes and returns the stream of this name, whatever its case.
    pub fn take(&mut self, name: &str) -> Option<Vec<u8>> {
        let name = self.streams.keys().find(|key| key.eq_ignore_ascii_case(name))?.clone();
        self.streams.remove(&name)
    }

    /// Writes a compound file of version 3, which is what Word writes, with this as its root.
    pub fn encode(&self) -> Result<Vec<u8>> {
        let size: usize = self.streams.values().map(Vec::len).sum();
        let buffer = Cursor::new(Vec::with_capacity(size + size / 64 + 8192));
        let mut file = CompoundFile::create_with_version(Version::V3, buffer).map_err(damaged)?;
        self.write(&mut file, Path::new("/")).and_then(|()| file.flush()).map_err(damaged)?;
        Ok(file.into_inner().into_inner())
    }

    fn write(&self, file: &mut CompoundFile<Cursor<Vec<u8>>>, path: &Path) -> io::Result<()> {
        file.set_storage_clsid(path, Uuid::from_bytes_le(self.clsid))?;
        // The start of 1601 is stored as zero, which means no time.
        let never = SystemTime::UNIX_EPOCH.checked_sub(Duration::from_secs(11_644_473_600));
        file.set_created_time(path, never.unwrap_or(SystemTime::UNIX_EPOCH))?;
        file.set_modified_time(path, never.unwrap_or(SystemTime::UNIX_EPOCH))?;
        for (name, bytes) in &self.streams {
            let mut stream = file.create_new_stream(path.join(name))?;
            stream.write_all(bytes)?;
            stream.flush()?;
        }
        for (name, storage) in &self.storages {
            file.create_storage(path.join(name))?;
            storage.write(file, &path.join(name))?;
        }
        Ok(())
    }
}
