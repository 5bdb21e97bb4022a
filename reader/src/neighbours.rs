//! Reads a file that a document names, from the document's own folder and nowhere else.

use std::fs;
use std::path::Path;

/// No style sheet is larger.
const LARGEST: u64 = 1 << 20;

/// The ordinary file of this name, in whatever case: DOS has none.
pub fn read(folder: &Path, name: &str) -> Option<Vec<u8>> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let is_ordinary =
        |path: &Path| fs::symlink_metadata(path).is_ok_and(|found| found.is_file() && found.len() <= LARGEST);
    let exact = [name.into(), name.to_lowercase(), name.to_uppercase()].map(|name| folder.join(name));
    let listed = || {
        let entries = fs::read_dir(folder).ok()?.flatten().filter(|entry| entry.file_name().eq_ignore_ascii_case(name));
        entries.map(|entry| entry.path()).filter(|path| is_ordinary(path)).min()
    };
    fs::read(exact.into_iter().find(|path| is_ordinary(path)).or_else(listed)?).ok()
}
