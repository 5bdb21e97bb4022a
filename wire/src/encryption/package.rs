//! An encrypted DOCX, which is a compound file that holds the package.

use model::{Error, Limits, Result};

use super::aes::decrypt_ecb;
use super::rc4::read_header;
use super::{Hash, agile, data_spaces};
use crate::compound::Storage;
use crate::record::{Cursor, Wire, narrow, saturated};

/// The stream with the package.
pub const PACKAGE: &str = "EncryptedPackage";
const INFO: &str = "EncryptionInfo";
const AGILE: [u16; 4] = [4, 4, 0x40, 0];
const STANDARD_ROUNDS: u32 = 50_000;

/// The package that a storage holds.
pub fn decrypt(mut storage: Storage, password: Option<&str>, limits: &Limits) -> Result<Vec<u8>> {
    let info = storage.take(INFO).ok_or(Error::UnsupportedFeature { feature: "a document under rights management" })?;
    let password = password.ok_or(Error::NeedsPassword)?;
    let mut package = storage.take(PACKAGE).unwrap_or_default();
    let size: usize = saturated(Cursor::new(PACKAGE, &package).read::<u64>()?);
    let mut cursor = Cursor::new(INFO, &info);
    match cursor.read::<[u16; 2]>()? {
        [4, 4] => agile::decrypt(cursor.rest().get(4..).unwrap_or_default(), &mut package, password, limits)?,
        [2..=4, 2] => decrypt_ecb(&standard_key(&mut cursor, password)?, &mut package[8..])?,
        _ => return Err(Error::UnsupportedFeature { feature: "this kind of encryption" }),
    }
    Ok(Cursor::at(PACKAGE, &package, 8).take(size)?.to_vec())
}

/// The key of Word 2007's encryption, if this is its password. [MS-OFFCRYPTO] Standard Encryption.
fn standard_key(cursor: &mut Cursor<'_>, password: &str) -> Result<Vec<u8>> {
    let (header, salt, mut verifier) = read_header(cursor)?;
    let hash = Hash::Sha1.of(&Hash::Sha1.stretched(salt, password, STANDARD_ROUNDS), &[0; 4]);
    let half = |pad: u8| Hash::Sha1.of(&hash.iter().chain(&[0; 44]).map(|byte| byte ^ pad).collect::<Vec<_>>(), &[]);
    let mut key = [half(0x36), half(0x5C)].concat();
    key.truncate(saturated(header.key_bits / 8));
    decrypt_ecb(&key, &mut verifier)?;
    if verifier[16..].starts_with(&Hash::Sha1.of(&verifier[..16], &[])) { Ok(key) } else { Err(Error::WrongPassword) }
}

/// The file that holds a package, encrypted as Word 2013 does.
pub fn encrypt(package: &[u8], password: &str) -> Result<Vec<u8>> {
    let mut package = [&narrow::<u64>(package.len()).to_bytes(), package].concat();
    let info = [AGILE.to_bytes(), agile::encrypt(&mut package, password)?.into_bytes()].concat();
    let storages = [(data_spaces::NAME.into(), data_spaces::storage(PACKAGE))].into();
    Storage { streams: [(INFO.into(), info), (PACKAGE.into(), package)].into(), storages, ..Storage::default() }
        .encode()
}
