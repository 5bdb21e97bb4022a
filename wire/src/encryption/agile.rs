//! The encryption of Word 2010 and later. [MS-OFFCRYPTO] Agile Encryption.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use model::{Error, Limit, Limits, Result};
use quick_xml::events::Event;

use super::aes::{BLOCK, decrypt_cbc, encrypt_cbc};
use super::{Hash, random};
use crate::docx::xml::Xml;
use crate::record::{Put, saturated};

const SEGMENT: usize = 4096;
const ROUNDS: u32 = 100_000;
const PASSWORD_ENCRYPTOR: &str = "http://schemas.microsoft.com/office/2006/keyEncryptor/password";

/// The values that a password encrypts, each with the number that its key is derived from.
const BY_PASSWORD: [(&str, u64); 3] = [
    ("encryptedVerifierHashInput", 0xFEA7_D276_3B4B_9E79),
    ("encryptedVerifierHashValue", 0xD7AA_0F6D_3061_344E),
    ("encryptedKeyValue", 0x146E_0BE7_ABAC_D0D6),
];
/// The values that guard the package against changes, each with the number that its vector is derived from.
const INTEGRITY: [(&str, u64); 2] =
    [("encryptedHmacKey", 0x5FB2_AD01_0CB9_E1F6), ("encryptedHmacValue", 0xA067_7F02_B22C_8433)];

type Crypt = fn(&[u8], &[u8], &mut [u8]) -> Result<()>;

/// What `keyData` and `encryptedKey` both state.
struct Parameters {
    hash: Hash,
    key_size: usize,
    salt: Vec<u8>,
}

fn sized(mut bytes: Vec<u8>, size: usize) -> Vec<u8> {
    bytes.resize(size, 0x36);
    bytes
}

impl Parameters {
    fn with_password(&self, crypt: Crypt, stretched: &[u8], number: u64, mut bytes: Vec<u8>) -> Result<Vec<u8>> {
        let key = sized(self.hash.of(stretched, &number.to_be_bytes()), self.key_size);
        crypt(&key, &sized(self.salt.clone(), BLOCK), &mut bytes).map(|()| bytes)
    }

    fn with_key(&self, crypt: Crypt, key: &[u8], block: &[u8], bytes: &mut [u8]) -> Result<()> {
        crypt(key, &sized(self.hash.of(&self.salt, block), BLOCK), bytes)
    }

    fn segments(&self, crypt: Crypt, key: &[u8], bytes: &mut [u8]) -> Result<()> {
        for (number, segment) in (0_u32..).zip(bytes.chunks_mut(SEGMENT)) {
            self.with_key(crypt, key, &number.to_le_bytes(), segment)?;
        }
        Ok(())
    }
}

fn damaged(reason: impl ToString) -> Error {
    Error::damaged("EncryptionInfo", 8, reason)
}

/// An element's attributes.
#[derive(Default)]
struct Element(BTreeMap<String, String>);

impl Element {
    /// The first element of this name that has this attribute.
    fn find(xml: &str, name: &str, attribute: &str) -> Result<Option<Self>> {
        let mut reader = quick_xml::Reader::from_str(xml);
        loop {
            match reader.read_event().map_err(damaged)? {
                Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == name => {
                    let element = Self(
                        tag.attributes()
                            .flatten()
                            .map(|found| (found.key.as_ref().into(), found.value.into()))
                            .collect(),
                    );
                    if element.0.contains_key(attribute) {
                        return Ok(Some(element));
                    }
                }
                Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }

    fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    fn number(&self, name: &str) -> Result<usize> {
        self.text(name).parse().map_err(|_| damaged(format!("{name} is no number")))
    }

    fn bytes(&self, name: &str) -> Result<Vec<u8>> {
        STANDARD.decode(self.text(name)).map_err(damaged)
    }

    fn parameters(&self) -> Result<Parameters> {
        let hashes = [
            ("MD5", Hash::Md5),
            ("SHA1", Hash::Sha1),
            ("SHA256", Hash::Sha256),
            ("SHA384", Hash::Sha384),
            ("SHA512", Hash::Sha512),
        ];
        let hash = hashes.into_iter().find(|hash| hash.0 == self.text("hashAlgorithm").replace('-', ""));
        let Some((_, hash)) =
            hash.filter(|_| (self.text("cipherAlgorithm"), self.text("cipherChaining")) == ("AES", "ChainingModeCBC"))
        else {
            return Err(Error::UnsupportedFeature { feature: "this kind of encryption" });
        };
        Ok(Parameters { hash, key_size: self.number("keyBits")?.min(512) / 8, salt: self.bytes("saltValue")? })
    }
}

/// Decrypts a package, which starts with its size.
pub fn decrypt(info: &[u8], package: &mut [u8], password: &str, limits: &Limits) -> Result<()> {
    let xml = String::from_utf8_lossy(info);
    let data =
        Element::find(&xml, "keyData", "saltValue")?.ok_or_else(|| damaged("it has no keyData"))?.parameters()?;
    let by_certificate = Error::UnsupportedFeature { feature: "encryption by a certificate" };
    let encryptor = Element::find(&xml, "encryptedKey", "spinCount")?.ok_or(by_certificate)?;
    let parameters = encryptor.parameters()?;
    let rounds = encryptor.number("spinCount")?;
    limits.check(Limit::PasswordRounds, rounds)?;
    let stretched = parameters.hash.stretched(&parameters.salt, password, saturated(rounds));
    let [input, value, key] = BY_PASSWORD
        .map(|(name, number)| parameters.with_password(decrypt_cbc, &stretched, number, encryptor.bytes(name)?));
    if !value?.starts_with(&parameters.hash.of(&sized(input?, parameters.salt.len()), &[])) {
        return Err(Error::WrongPassword);
    }
    let key = sized(key?, data.key_size);
    if let Some(integrity) = Element::find(&xml, "dataIntegrity", INTEGRITY[0].0)? {
        let [secret, stated] = INTEGRITY.map(|(name, number)| {
            let mut bytes = integrity.bytes(name)?;
            data.with_key(decrypt_cbc, &key, &number.to_be_bytes(), &mut bytes).map(|()| bytes)
        });
        let secret = secret?;
        if !stated?.starts_with(&data.hash.hmac(&secret[..secret.len().min(data.hash.of(&[], &[]).len())], package)) {
            return Err(Error::damaged("EncryptedPackage", 0, "it was changed after it was encrypted"));
        }
    }
    data.segments(decrypt_cbc, &key, package.get_mut(8..).unwrap_or_default())
}

/// Encrypts a package, which starts with its size, with AES-256 and SHA-512. Returns the XML that describes that.
pub fn encrypt(package: &mut Vec<u8>, password: &str) -> Result<String> {
    let new = || random::<16>().map(|salt| Parameters { hash: Hash::Sha512, key_size: 32, salt: salt.into() });
    let data = new()?;
    let encryptor = new()?;
    let key = random::<32>()?;
    let verifier = random::<16>()?;
    let secret = random::<64>()?;
    let mut body = package.split_off(8);
    body.pad_to(BLOCK);
    data.segments(encrypt_cbc, &key, &mut body)?;
    package.append(&mut body);

    let describe = |parameters: &Parameters, xml: &mut Xml| {
        xml.attribute(":saltSize", 16)
            .attribute(":blockSize", BLOCK)
            .attribute(":keyBits", 256)
            .attribute(":hashSize", 64);
        xml.attribute(":cipherAlgorithm", "AES").attribute(":cipherChaining", "ChainingModeCBC");
        xml.attribute(":hashAlgorithm", "SHA512").attribute(":saltValue", STANDARD.encode(&parameters.salt));
    };
    let mut xml = Xml::part();
    xml.open(":encryption").attribute(":xmlns", "http://schemas.microsoft.com/office/2006/encryption");
    describe(&data, xml.attribute("xmlns:p", PASSWORD_ENCRYPTOR).open(":keyData"));
    xml.end().open(":dataIntegrity");
    for ((name, number), mut bytes) in INTEGRITY.into_iter().zip([secret.to_vec(), data.hash.hmac(&secret, package)]) {
        data.with_key(encrypt_cbc, &key, &number.to_be_bytes(), &mut bytes)?;
        xml.attribute(&format!(":{name}"), STANDARD.encode(bytes));
    }
    xml.end().open(":keyEncryptors").open(":keyEncryptor").attribute(":uri", PASSWORD_ENCRYPTOR);
    describe(&encryptor, xml.open("p:encryptedKey").attribute(":spinCount", ROUNDS));
    let stretched = encryptor.hash.stretched(&encryptor.salt, password, ROUNDS);
    for ((name, number), bytes) in
        BY_PASSWORD.into_iter().zip([verifier.to_vec(), encryptor.hash.of(&verifier, &[]), key.to_vec()])
    {
        xml.attribute(
            &format!(":{name}"),
            STANDARD.encode(encryptor.with_password(encrypt_cbc, &stretched, number, bytes)?),
        );
    }
    xml.end().close(":keyEncryptor").close(":keyEncryptors").close(":encryption");
    Ok(xml.finish())
}
