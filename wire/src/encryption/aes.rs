//! AES with a key of any of its sizes. Bytes after the last whole block are left as they are.

use aes::cipher::{Array, BlockCipherDecrypt, BlockModeDecrypt, BlockModeEncrypt, KeyInit, KeyIvInit};
use aes::{Aes128, Aes192, Aes256};
use model::{Error, Result};

pub const BLOCK: usize = 16;

macro_rules! with_aes {
    ($key:expr, $type:ident => $work:expr) => {
        match $key.len() {
            16 => with_aes!(@as Aes128, $type => $work),
            24 => with_aes!(@as Aes192, $type => $work),
            _ => with_aes!(@as Aes256, $type => $work),
        }
        .map_err(|_| Error::damaged("EncryptionInfo", 0, "its key has a size that AES doesn't take"))
    };
    (@as $concrete:ty, $type:ident => $work:expr) => {{
        type $type = $concrete;
        $work
    }};
}

pub fn decrypt_ecb(key: &[u8], bytes: &mut [u8]) -> Result<()> {
    with_aes!(key, A => A::new_from_slice(key).map(|cipher| cipher.decrypt_blocks(Array::slice_as_chunks_mut(bytes).0)))
}

pub fn decrypt_cbc(key: &[u8], iv: &[u8], bytes: &mut [u8]) -> Result<()> {
    with_aes!(key, A => cbc::Decryptor::<A>::new_from_slices(key, iv).map(|mut cipher| cipher.decrypt_blocks(Array::slice_as_chunks_mut(bytes).0)))
}

pub fn encrypt_cbc(key: &[u8], iv: &[u8], bytes: &mut [u8]) -> Result<()> {
    with_aes!(key, A => cbc::Encryptor::<A>::new_from_slices(key, iv).map(|mut cipher| cipher.encrypt_blocks(Array::slice_as_chunks_mut(bytes).0)))
}
