//! Tells a file's format from its bytes.

use model::{Error, Report, Result};
use wire::compound::{SIGNATURE, Storage};
use wire::encryption::binary::{self, Scheme};
use wire::encryption::package;
use wire::record::Wire;
use wire::winword::fib::FibBase;
use wire::winword::older::Version;
use wire::winword::stored::MAIN_STREAM;

use crate::docx::package::Package;
use crate::write_dos::load::File;
use crate::{Input, foreign};

/// A file whose format is known, opened as far as its container.
pub enum Container<'a> {
    /// Its streams, decrypted, with how they were encrypted. A file that is no compound file is its main stream.
    Winword(Storage, Option<Scheme>),
    WriteDos(File<'a>),
    Docx(Box<Package<'a>>),
}

/// The first version of the format that Word 97 wrote.
const WORD_97: u16 = 0xC0;

pub fn unsupported(found: &str) -> Error {
    Error::UnsupportedFormat { found: found.into() }
}

pub fn open<'a>(bytes: &'a [u8], input: &Input<'_>, report: &mut Report) -> Result<Container<'a>> {
    input.limits.check(model::Limit::InputSize, bytes.len())?;
    if bytes.starts_with(&SIGNATURE) {
        return open_compound(Storage::decode(bytes, &input.limits, report)?, input);
    }
    if bytes.starts_with(b"PK") {
        return Ok(Container::Docx(Box::new(Package::open(bytes.into(), input.limits)?)));
    }
    let signed = FibBase::at(bytes, 0).filter(|base| matches!(base.ident >> 8, 0xA5 | 0xA6));
    if let Some(version) = signed.as_ref().and_then(Version::detect) {
        let mut storage = Storage::default();
        version.describe(&mut storage);
        storage.streams.insert(MAIN_STREAM.into(), bytes.into());
        return open_compound(storage, input);
    }
    if let Some(file) = File::open(bytes) {
        return Ok(Container::WriteDos(file));
    }
    if matches!(bytes, [0x31 | 0x32, 0xBE, _, 0, 0, 0xAB, ..] | [0x9B | 0x9C | 0xDB | 0xDC, 0xA5, ..]) {
        return Err(Error::damaged("FIB", bytes.len(), "it is cut off, or of no known version"));
    }
    Err(foreign::refuse(bytes))
}

pub fn is_encrypted_docx(bytes: &[u8], input: &Input<'_>) -> bool {
    let storage = || Storage::decode(bytes, &input.limits, &mut Report::default());
    bytes.starts_with(&SIGNATURE) && storage().is_ok_and(|storage| storage.stream(package::PACKAGE).is_some())
}

fn open_compound<'a>(mut storage: Storage, input: &Input<'_>) -> Result<Container<'a>> {
    if storage.stream(package::PACKAGE).is_some() {
        let bytes = package::decrypt(storage, input.password, &input.limits)?;
        return Ok(Container::Docx(Box::new(Package::open(bytes.into(), input.limits)?)));
    }
    let Some(main) = storage.stream(MAIN_STREAM) else {
        return Err(foreign::refuse_compound(&storage));
    };
    match FibBase::at(main, 0) {
        Some(base) if base.n_fib >= WORD_97 && base.ident >> 12 >= 8 || Version::detect(&base).is_some() => {
            let scheme = binary::decrypt(&mut storage, input.password)?;
            Ok(Container::Winword(storage, scheme))
        }

        _ => Err(Error::damaged("Fib", 0, "the main stream doesn't start as a Word document does")),
    }
}
