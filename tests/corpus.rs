//! Real files: every one in the folder that `WORDWRIGHT_CORPUS` names, and in the folders within it.

mod support;

use std::path::{Path, PathBuf};

use wordwright::Error;

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
#[ignore = "needs WORDWRIGHT_CORPUS"]
fn real_files_open_and_obey_the_round_trip_law() {
    let folder = std::env::var_os("WORDWRIGHT_CORPUS").expect("WORDWRIGHT_CORPUS names a folder of documents");
    let (mut opened, mut faults) = (0, Vec::new());
    for path in files(Path::new(&folder)) {
        match wordwright::open(&path) {
            Ok(file) => {
                opened += 1;
                let broken =
                    support::FORMATS.into_iter().filter_map(|format| support::law(&file.document, format).err());
                faults.extend(broken.map(|fault| format!("{}: {fault}", path.display())));
            }
            Err(Error::UnsupportedFormat { .. } | Error::UnsupportedFeature { .. }) => {}
            Err(error) => faults.push(format!("{}: {error}", path.display())),
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(opened > 0, "the folder holds no document");
}
