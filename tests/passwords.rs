//! Files that are protected by a password.

mod support;

use support::fast_save::load;
use support::features::{ALL, build};
use support::{drawing, fitted, write};
use wire::encryption::binary::{Lock, Scheme};
use wordwright::*;

const PASSWORD: &str = "pässwörd 1";
const SCHEMES: [Scheme; 4] =
    [Scheme::Xor, Scheme::Rc4, Scheme::BEST, Scheme::CryptoApi { key_bits: 40, hides_properties: true }];

fn knowing() -> Options {
    Options::new().password(PASSWORD)
}

fn assert_locked(bytes: &[u8]) {
    assert!(matches!(Options::new().from_bytes(bytes), Err(Error::NeedsPassword)));
    assert!(matches!(Options::new().password("other").from_bytes(bytes), Err(Error::WrongPassword)));
    assert!(!bytes.windows(9).any(|window| window == b"Described"));
    assert_eq!(knowing().check_bytes(bytes).unwrap(), []);
}

#[test]
fn what_is_written_with_a_password_opens_only_with_it() {
    let document = build(ALL[13].1);
    for format in support::RICH {
        let [bytes, again] =
            [(); 2].map(|()| Options::new().output_password(PASSWORD).to_bytes(&document, format).unwrap().bytes);
        assert_locked(&bytes);
        assert!(bytes != again, "the salt is the same");
        let opened = knowing().from_bytes(&bytes).unwrap();
        assert!(opened.encrypted && opened.document == fitted(&document, format).0);
        assert_eq!(knowing().convert_bytes(&bytes, format).unwrap().report.count(LossKind::Encryption), 1);
    }
    assert!(Options::new().output_password(PASSWORD).to_bytes(&document, Format::Text).is_err());
}

#[test]
fn normalising_keeps_each_kind_of_encryption() {
    let plain = write(&build(ALL[13].1), Format::Word97);
    for scheme in SCHEMES {
        let mut stored = load(&plain);
        stored.data = b"dead".into();
        let bytes = writer::save(stored, Some(&Lock::new(scheme, PASSWORD).unwrap())).unwrap();
        let normalized = knowing().normalize_bytes(&bytes).unwrap();
        assert_locked(&normalized.bytes);
        let input = reader::Input { password: Some(PASSWORD), ..Default::default() };
        assert_eq!((normalized.dead_bytes, reader::load(&normalized.bytes, &input).unwrap().scheme), (4, Some(scheme)));
        assert_eq!(knowing().from_bytes(&normalized.bytes).unwrap().document, support::read(&plain));
        assert!(knowing().normalize_bytes(&normalized.bytes).unwrap().bytes == normalized.bytes, "{scheme:?}");
    }
}

#[test]
fn embedded_objects_are_encrypted_too() {
    let bytes = writer::save(drawing::stored(), Some(&Lock::new(Scheme::BEST, PASSWORD).unwrap())).unwrap();
    let normalized = knowing().normalize_bytes(&bytes).unwrap().bytes;
    assert_locked(&normalized);
    assert!(!normalized.windows(11).any(|window| window == b"live object"));
    assert!(knowing().dump(&normalized).unwrap().contains("sprmCFOle2"));
}

#[test]
fn a_changed_package_and_endless_rounds_are_refused() {
    let mut bytes = Options::new().output_password(PASSWORD).to_bytes(&Document::new(), Format::Docx).unwrap().bytes;
    let mut limits = Limits::default();
    limits.password_rounds = 1000;
    assert!(matches!(
        knowing().limits(limits).from_bytes(&bytes),
        Err(Error::OverLimit { limit: Limit::PasswordRounds, .. })
    ));
    let mut storage = wire::compound::Storage::decode(&bytes, &Limits::default(), &mut Report::default()).unwrap();
    storage.streams.get_mut("EncryptedPackage").unwrap()[100] ^= 1;
    bytes = storage.encode().unwrap();
    assert!(knowing().from_bytes(&bytes).unwrap_err().to_string().contains("changed after it was encrypted"));
}
