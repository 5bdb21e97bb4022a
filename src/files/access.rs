//! Who may read an output, on Unix.
//!
//! A file that is replaced keeps its owner, group, permissions, access control list (ACL) and extended attributes. A
//! new one gets what the umask and its folder give it. Either is then narrowed to those who may read the input.
//!
//! Whoever has opened a file can go on reading it, so the temporary file is never open to more people than the final
//! one, not even while it is empty.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

use tempfile::NamedTempFile;
use xattr::FileExt;

use super::temporary;

/// The attribute in which Linux keeps an ACL. In a file that has one, the group's bits of the mode are only the most
/// that any entry may give, so they say nothing without it.
const ACL: &str = "system.posix_acl_access";
/// The attributes that vouch for a file's old bytes.
const OF_THE_BYTES: [&str; 3] = ["security.capability", "security.ima", "security.evm"];

const OWNER_ONLY: u32 = 0o600;
const GROUP: u32 = 0o070;
const OTHERS: u32 = 0o007;
const GROUP_READS: u32 = 0o040;
const ALL_READ: u32 = 0o044;
/// What a new file asks for, before the umask.
const USUAL: u32 = 0o666;

/// Who may use a file, beside its owner.
#[derive(PartialEq)]
struct Access {
    mode: u32,
    group: u32,
    acl: Option<Vec<u8>>,
}

impl Access {
    fn of(path: &Path, file: &fs::Metadata) -> Self {
        // A file system without ACLs answers with an error.
        Self { mode: file.mode() & 0o7777, group: file.gid(), acl: xattr::get_deref(path, ACL).ok().flatten() }
    }

    fn is_public(&self) -> bool {
        self.mode & ALL_READ == ALL_READ && self.acl.is_none()
    }

    fn keep_to_owner(&mut self) {
        self.mode &= !(GROUP | OTHERS);
        self.acl = None;
    }

    /// Keeps out all whom an input that isn't public keeps out.
    fn narrow_to(&mut self, input: &Self) {
        if self == input {
            return;
        }
        let has_same_group = self.group == input.group && self.acl.is_none() && input.acl.is_none();
        if has_same_group && input.mode & GROUP_READS != 0 {
            self.mode &= !OTHERS;
        } else {
            self.keep_to_owner();
        }
    }

    /// Gives it to a file that only its owner can open so far.
    fn give_to(mut self, file: &File) -> io::Result<()> {
        // Users may give a file only to their own groups. The group that it has instead must gain nothing.
        let has_group = file.metadata()?.gid() == self.group || fchown(file, None, Some(self.group)).is_ok();
        if !has_group && self.is_public() {
            self.mode = self.mode & !GROUP | (self.mode & OTHERS) << 3;
        } else if !has_group {
            self.keep_to_owner();
        }
        match &self.acl {
            Some(acl) => file.set_xattr(ACL, acl)?,
            // The folder may have handed one down.
            None if matches!(file.get_xattr(ACL), Ok(Some(_))) => file.remove_xattr(ACL)?,
            None => {}
        }
        file.set_permissions(Permissions::from_mode(self.mode))
    }
}

/// An empty temporary file in a folder, with the access that the output is to have.
pub fn create(folder: &Path, replaced: Option<&Path>, input: Option<&Path>) -> io::Result<NamedTempFile> {
    let with_mode = |mode: u32| temporary(folder, OpenOptions::new().mode(mode));
    let mut private_input = None;
    if let Some(path) = input {
        let file = fs::metadata(path)?;
        private_input = Some(Access::of(path, &file)).filter(|access| file.is_file() && !access.is_public());
    }
    let Some(replaced) = replaced else {
        let Some(input) = private_input else { return with_mode(USUAL) };
        let file = with_mode(OWNER_ONLY)?;
        if input.mode & GROUP_READS != 0 && input.acl.is_none() {
            // Only making a file tells the umask without changing it.
            let usual = with_mode(USUAL)?.as_file().metadata()?.mode();
            let access = Access { mode: usual & (OWNER_ONLY | input.mode & GROUP), ..input };
            // Where the file system has no permissions, it stays as it is.
            _ = access.give_to(file.as_file());
        }
        return Ok(file);
    };
    let old = fs::metadata(replaced)?;
    let mut access = Access::of(replaced, &old);
    if let Some(input) = &private_input {
        access.narrow_to(input);
    }
    let file = with_mode(OWNER_ONLY)?;
    copy_attributes(replaced, file.as_file())?;
    // Only the superuser may give a file away.
    _ = fchown(file.as_file(), Some(old.uid()), None);
    access.give_to(file.as_file())?;
    Ok(file)
}

fn copy_attributes(from: &Path, to: &File) -> io::Result<()> {
    for name in xattr::list(from).into_iter().flatten() {
        if name == ACL || OF_THE_BYTES.iter().any(|own| name == *own) {
            continue;
        }
        let Ok(Some(value)) = xattr::get(from, &name) else { continue };
        let outcome = to.set_xattr(&name, &value);
        // The system gives a new file its own labels, and may not let a user set them.
        let is_label =
            [b"security.".as_slice(), b"com.apple."].iter().any(|own| name.as_encoded_bytes().starts_with(own));
        if !is_label {
            outcome?;
        }
    }
    Ok(())
}
