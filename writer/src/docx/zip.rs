//! Writes the ZIP archive of a package, with no clock in it.

use std::io::{Cursor, Write};

use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

/// Setting up deflate takes longer than a smaller part is worth.
const SMALLEST_DEFLATED: usize = 1024;
const DEFLATE_LEVEL: i64 = 2;

pub struct Archive(ZipWriter<Cursor<Vec<u8>>>);

impl Archive {
    pub fn new() -> Self {
        Self(ZipWriter::new(Cursor::new(Vec::new())))
    }

    /// Adds an entry, deflated if that is worth it. A package within is compressed already.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> ZipResult<()> {
        if bytes.len() < SMALLEST_DEFLATED || bytes.starts_with(b"PK") {
            return self.store(name, bytes);
        }
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
        self.write(name, bytes, options.compression_level(Some(DEFLATE_LEVEL)))
    }

    /// Adds an entry as it is.
    pub fn store(&mut self, name: &str, bytes: &[u8]) -> ZipResult<()> {
        self.write(name, bytes, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))
    }

    fn write(&mut self, name: &str, bytes: &[u8], options: SimpleFileOptions) -> ZipResult<()> {
        self.0.start_file(name, options.last_modified_time(DateTime::default()))?;
        Ok(self.0.write_all(bytes)?)
    }

    pub fn finish(self) -> ZipResult<Vec<u8>> {
        Ok(self.0.finish()?.into_inner())
    }
}
