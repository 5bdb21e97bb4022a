//! Reads and writes whole files.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use model::{Error, Limit, Limits, Result};

fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    move |source| Error::Io { path: path.into(), source }
}

/// A file that is over the limit isn't brought into memory.
pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    limits.check(Limit::InputSize, fs::metadata(path).map_err(at(path))?.len().try_into().unwrap_or(usize::MAX))?;
    fs::read(path).map_err(at(path))
}

/// Fails if two paths lead to one file.
pub fn check_distinct(input: &Path, output: &Path) -> Result<()> {
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(one), Ok(other)) if one == other => Err(Error::SameFile { path: output.into() }),
        _ => Ok(()),
    }
}

/// Only the superuser may give a file away, and others may give it only to their own groups.
#[cfg(unix)]
fn keep_owner(file: &fs::File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    _ = fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &fs::File, _: &fs::Metadata) {}

/// Writes beside a file and then renames, so that it appears whole or not at all.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let replace = || -> io::Result<()> {
        let old = fs::metadata(path).ok();
        // A pipe or device must not be replaced by a file.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return fs::write(path, bytes);
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        // A link stays, and the file that it leads to is replaced.
        let path = if old.is_some() { path.canonicalize()? } else { std::path::absolute(path)? };
        let create = |name: &Path| fs::OpenOptions::new().write(true).create_new(true).open(name);
        let mut file =
            tempfile::Builder::new().prefix(".wordwright-").make_in(path.parent().unwrap_or(&path), create)?;
        if let Some(old) = &old {
            keep_owner(file.as_file(), old);
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file_mut().write_all(bytes)?;
        if old.is_some() {
            file.as_file().sync_all()?;
        }
        file.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    replace().map_err(at(path))
}
