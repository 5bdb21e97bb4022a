//! Who may read an output, and what a file that is replaced keeps.

#![cfg(unix)]

mod support;

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use wordwright::{Document, Error, Format, Options};

/// A folder with a fast-saved file of this mode.
fn input(mode: u32) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("in.doc");
    let full = support::write(&Document::new(), Format::Word97);
    fs::write(&path, support::fast_save::fast_save(&full, 1)).unwrap();
    fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
    (folder, path)
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().permissions().mode() & 0o777
}

#[test]
fn a_new_output_is_no_more_readable_than_its_input() {
    for (of_input, most) in [(0o600, 0o600), (0o400, 0o600), (0o640, 0o640), (0o604, 0o600), (0o644, 0o666)] {
        let (folder, path) = input(of_input);
        let [usual, normalized, converted] = ["usual", "out.doc", "out.docx"].map(|name| folder.path().join(name));
        fs::write(&usual, "").unwrap();
        wordwright::normalize(&path, &normalized).unwrap();
        let saved = Options::new().convert_bytes(&fs::read(&path).unwrap(), Format::Docx).unwrap();
        saved.write_like(&converted, &path).unwrap();
        assert_eq!([mode(&normalized), mode(&converted)], [mode(&usual) & most; 2], "{of_input:o}");
    }
}

#[test]
fn an_output_that_is_replaced_keeps_its_mode_as_far_as_the_input_allows() {
    for (of_input, old, new) in [(0o644, 0o660, 0o660), (0o600, 0o644, 0o600), (0o640, 0o664, 0o660)] {
        let (folder, path) = input(of_input);
        let output = folder.path().join("out.doc");
        fs::write(&output, "").unwrap();
        fs::set_permissions(&output, Permissions::from_mode(old)).unwrap();
        wordwright::normalize(&path, &output).unwrap();
        assert_eq!(mode(&output), new, "{of_input:o} {old:o}");
    }
}

#[test]
fn other_hard_links_are_counted() {
    let (folder, path) = input(0o604);
    fs::hard_link(&path, folder.path().join("link.doc")).unwrap();
    assert_eq!(Options::new().normalize_in_place(&path).unwrap().other_links, 1);
    assert_eq!(mode(&path), 0o604);
    assert_eq!(Options::new().normalize_in_place(&path).unwrap().other_links, 0);
}

#[test]
fn a_way_through_a_missing_folder_leads_to_the_same_file() {
    let (folder, path) = input(0o644);
    std::os::unix::fs::symlink(folder.path(), folder.path().join("link")).unwrap();
    for way in ["new/../in.doc", "a/b/../../link/in.doc"] {
        assert!(matches!(wordwright::normalize(&path, folder.path().join(way)), Err(Error::SameFile { .. })), "{way}");
    }
}

#[cfg(target_os = "linux")]
mod acl {
    use wire::record::Put;

    use super::*;

    const ACL: &str = "system.posix_acl_access";

    /// An ACL that lets the owner and one more user read and write, and keeps the group and all others out.
    fn one_more_user() -> Vec<u8> {
        let mut acl = vec![2, 0, 0, 0];
        for (tag, rights, id) in
            [(1_u16, 6, u32::MAX), (2, 6, 12345), (4, 0, u32::MAX), (16, 6, u32::MAX), (32, 0, u32::MAX)]
        {
            acl.put([tag, rights]);
            acl.put(id);
        }
        acl
    }

    #[test]
    #[ignore = "needs a temporary folder with ACLs and extended attributes"]
    fn a_file_keeps_its_acl_and_attributes_and_a_copy_is_private() {
        let (folder, path) = input(0o600);
        xattr::set(&path, ACL, &one_more_user()).unwrap();
        xattr::set(&path, "user.case", b"1042").unwrap();
        let copy = folder.path().join("copy.doc");
        wordwright::normalize(&path, &copy).unwrap();
        assert_eq!(mode(&copy), 0o600);
        assert!(Options::new().normalize_in_place(&path).unwrap().fast_saved);
        assert_eq!(xattr::get(&path, ACL).unwrap(), Some(one_more_user()));
        assert_eq!(xattr::get(&path, "user.case").unwrap().unwrap(), b"1042");
    }

    #[test]
    #[ignore = "needs a temporary folder with ACLs"]
    fn the_acl_that_a_folder_hands_down_opens_nothing() {
        let (folder, path) = input(0o640);
        xattr::set(folder.path(), "system.posix_acl_default", &one_more_user()).unwrap();
        let copy = folder.path().join("copy.doc");
        wordwright::normalize(&path, &copy).unwrap();
        Options::new().normalize_in_place(&path).unwrap();
        assert_eq!([&copy, &path].map(|path| xattr::get(path, ACL).unwrap()), [None, None]);
    }
}
