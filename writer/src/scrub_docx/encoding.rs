//! Turns an XML part into text and back, so that what isn't edited keeps its bytes.

#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16 {
        is_big_endian: bool,
    },
    /// Some code page. Markup is ASCII in all of them, so each byte can stand for the character of its number.
    Bytes,
}

impl Encoding {
    /// The text of a part, if it starts as XML does.
    pub fn decode_xml(bytes: Vec<u8>) -> Result<Option<(String, Self)>, &'static str> {
        let is_big_endian = matches!(bytes[..], [0xFE, 0xFF, ..] | [0, b'<', ..]);
        if is_big_endian || matches!(bytes[..], [0xFF, 0xFE, ..] | [b'<', 0, ..]) {
            let (pairs, odd) = bytes.as_chunks();
            let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
            let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
            let text = String::from_utf16_lossy(&units);
            if !starts_as_xml(text.as_bytes()) {
                return Ok(None);
            }
            let is_whole = odd.is_empty() && text.encode_utf16().eq(units);
            return if is_whole { Ok(Some((text, Self::Utf16 { is_big_endian }))) } else { Err("it is not UTF-16") };
        }
        if !starts_as_xml(&bytes) {
            return Ok(None);
        }
        Ok(Some(match String::from_utf8(bytes) {
            Ok(text) => (text, Self::Utf8),
            Err(other) => (other.as_bytes().iter().copied().map(char::from).collect(), Self::Bytes),
        }))
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16 { is_big_endian: true } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf16 { is_big_endian: false } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Bytes => text.chars().filter_map(|character| u8::try_from(character).ok()).collect(),
        }
    }
}

fn starts_as_xml(bytes: &[u8]) -> bool {
    bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).trim_ascii_start().starts_with(b"<")
}
