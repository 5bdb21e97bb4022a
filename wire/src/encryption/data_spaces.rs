//! The storage that says that a compound file holds an encrypted package. [MS-OFFCRYPTO] Data Spaces.

use crate::compound::Storage;
use crate::record::{Put, Wire, narrow};

pub const NAME: &str = "\u{6}DataSpaces";
const SPACE: &str = "StrongEncryptionDataSpace";
const TRANSFORM: &str = "StrongEncryptionTransform";

/// [MS-OFFCRYPTO] UNICODE-LP-P4.
fn string(text: &str) -> Vec<u8> {
    let mut bytes = narrow::<u32>(2 * text.len()).to_bytes();
    bytes.put_utf16(text);
    bytes.pad_to(4);
    bytes
}

/// Some bytes after their size, which counts itself.
fn sized(parts: &[Vec<u8>]) -> Vec<u8> {
    [narrow::<u32>(4 + parts.concat().len()).to_bytes(), parts.concat()].concat()
}

pub fn storage(package: &str) -> Storage {
    let versions = [1_u32; 3].to_bytes();
    let one_entry = [8_u32, 1].to_bytes();
    let streams = |streams: Vec<(&str, Vec<u8>)>| Storage {
        streams: streams.into_iter().map(|(name, bytes)| (name.into(), bytes)).collect(),
        ..Storage::default()
    };
    let id = sized(&[1_u32.to_bytes(), string("{FF9A3F03-56EF-4613-BDD5-5A41C1D07246}")]);
    let primary =
        [id, string("Microsoft.Container.EncryptionTransform"), versions.clone(), [0_u32, 0, 0, 4].to_bytes()].concat();
    let transforms = Storage {
        storages: [(TRANSFORM.into(), streams(vec![("\u{6}Primary", primary)]))].into(),
        ..Storage::default()
    };
    let map = [one_entry.clone(), sized(&[[1_u32, 0].to_bytes(), string(package), string(SPACE)])].concat();
    let mut spaces = streams(vec![
        ("Version", [string("Microsoft.Container.DataSpaces"), versions].concat()),
        ("DataSpaceMap", map),
    ]);
    spaces.storages.insert("DataSpaceInfo".into(), streams(vec![(SPACE, [one_entry, string(TRANSFORM)].concat())]));
    spaces.storages.insert("TransformInfo".into(), transforms);
    spaces
}
