//! RC4 as Word 97 has it, and as Word 2002 has it through CryptoAPI.

use model::{Error, Result};
use rc4::{KeyInit, StreamCipher};

use super::{Hash, password_bytes, random};
use crate::record::{Cursor, Put, Wire, narrow, saturated};

/// A stream gets a new key after so many bytes.
const BLOCK: usize = 512;
const CRYPTO_API: u32 = 0x04;
/// The summary streams are left as they are.
const PLAIN_PROPERTIES: u32 = 0x08;
const ALGORITHM_RC4: u32 = 0x6801;
const ALGORITHM_SHA1: u32 = 0x8004;

record! {
    /// [MS-OFFCRYPTO] EncryptionHeader, up to the name of its provider.
    pub struct Header { flags: u32, size_extra: u32, algorithm: u32, hash: u32, key_bits: u32, provider: u32, reserved: [u32; 2], }
}

/// What follows the version of a CryptoAPI or standard header: the header, the salt, and the encrypted verifier with
/// its hash.
pub fn read_header<'a>(cursor: &mut Cursor<'a>) -> Result<(Header, &'a [u8], Vec<u8>)> {
    cursor.read::<u32>()?;
    let header = Cursor::new("EncryptionHeader", cursor.counted::<u32>()?).read()?;
    let salt = cursor.counted::<u32>()?;
    let verifier = cursor.take(16)?;
    cursor.read::<u32>()?;
    Ok((header, salt, [verifier, &cursor.rest()[..cursor.rest().len().min(32)]].concat()))
}

pub struct Rc4 {
    /// The bits of a CryptoAPI key. Word 97's has none.
    pub key_bits: Option<u32>,
    secret: Vec<u8>,
}

impl Rc4 {
    fn derive(key_bits: Option<u32>, salt: &[u8], password: &str) -> Self {
        let secret = match key_bits {
            Some(_) => Hash::Sha1.of(salt, &password_bytes(password)),
            None => {
                let hash = Hash::Md5.of(&password_bytes(password), &[]);
                Hash::Md5.of(&[&hash[..5], salt].concat().repeat(16), &[])[..5].to_vec()
            }
        };
        Self { key_bits, secret }
    }

    fn hash(&self) -> Hash {
        if self.key_bits.is_some() { Hash::Sha1 } else { Hash::Md5 }
    }

    /// The cipher that a header describes, if this is its password.
    pub fn open(header: &[u8], password: &str) -> Result<Self> {
        let mut cursor = Cursor::new("EncryptionHeader", header);
        let (key_bits, salt, mut verifier) = match cursor.read::<[u16; 2]>()? {
            [1, 1] => (None, cursor.take(16)?, cursor.take(32)?.to_vec()),
            [2..=4, 2] => {
                let (header, salt, verifier) = read_header(&mut cursor)?;
                (Some(header.key_bits.clamp(40, 128)), salt, verifier)
            }
            _ => return Err(Error::UnsupportedFeature { feature: "this kind of encryption" }),
        };
        let cipher = Self::derive(key_bits, salt, password);
        cipher.apply_block(0, &mut verifier);
        if verifier[16..].starts_with(&cipher.hash().of(&verifier[..16], &[])) {
            Ok(cipher)
        } else {
            Err(Error::WrongPassword)
        }
    }

    /// A cipher with a new salt, and its header.
    pub fn create(key_bits: Option<u32>, hides_properties: bool, password: &str) -> Result<(Self, Vec<u8>)> {
        let salt = random::<16>()?;
        let verifier = random::<16>()?;
        let cipher = Self::derive(key_bits, &salt, password);
        let mut verifier = [&verifier[..], &cipher.hash().of(&verifier, &[])].concat();
        cipher.apply_block(0, &mut verifier);
        let Some(key_bits) = key_bits else { return Ok((cipher, [&[1, 0, 1, 0][..], &salt, &verifier].concat())) };
        let flags = CRYPTO_API | if hides_properties { 0 } else { PLAIN_PROPERTIES };
        let mut header = Header {
            flags,
            algorithm: ALGORITHM_RC4,
            hash: ALGORITHM_SHA1,
            key_bits,
            provider: 1,
            ..Header::default()
        }
        .to_bytes();
        header.put_utf16("Microsoft Enhanced Cryptographic Provider v1.0\0");
        // Version 4.2 is what Word writes since 2007, and LibreOffice opens no earlier one.
        let start = [0x0002_0004, flags, narrow(header.len())].to_bytes();
        Ok((
            cipher,
            [
                &start[..],
                &header,
                &16_u32.to_le_bytes(),
                &salt,
                &verifier[..16],
                &20_u32.to_le_bytes(),
                &verifier[16..],
            ]
            .concat(),
        ))
    }

    /// Encrypts or decrypts bytes with the key of one block.
    pub fn apply_block(&self, number: u32, bytes: &mut [u8]) {
        let mut key = self.hash().of(&self.secret, &number.to_le_bytes());
        key.truncate(self.key_bits.map_or(16, |bits| saturated(bits / 8)));
        if key.len() == 5 {
            key.resize(16, 0);
        }
        if let Ok(mut cipher) = rc4::Rc4::new_from_slice(&key) {
            cipher.apply_keystream(bytes);
        }
    }

    /// Encrypts or decrypts a stream.
    pub fn apply(&self, stream: &mut [u8]) {
        for (number, block) in (0..).zip(stream.chunks_mut(BLOCK)) {
            self.apply_block(number, block);
        }
    }
}
