//! The link of a shape. [MS-ODRAW] IHlink, which holds a [MS-OSHARED] Hyperlink.

use crate::record::{Cursor, Put, Wire, narrow, saturated, utf16};

const STANDARD_LINK: [u8; 16] = 0x0BA9_4B00_AA00_828C_11CE_BAF9_79EA_C9D0_u128.to_le_bytes();
const URL_MONIKER: [u8; 16] = 0x0BA9_4B00_AA00_828C_11CE_BAF9_79EA_C9E0_u128.to_le_bytes();
const HAS_MONIKER: u32 = 0x01;
const IS_ABSOLUTE: u32 = 0x02;
const HAS_LOCATION: u32 = 0x08;
const HAS_DISPLAY_NAME: u32 = 0x10;
const HAS_FRAME_NAME: u32 = 0x80;
const MONIKER_IS_STRING: u32 = 0x100;

/// The bytes for an address.
pub fn encode(address: &str) -> Vec<u8> {
    let (target, location) = address.split_once('#').map_or((address, None), |parts| (parts.0, Some(parts.1)));
    let flags =
        [(!target.is_empty(), HAS_MONIKER), (target.contains(':'), IS_ABSOLUTE), (location.is_some(), HAS_LOCATION)];
    let mut out = STANDARD_LINK.to_bytes();
    out.put([2, flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1).sum::<u32>()]);
    let string = |text: &str, unit: usize, out: &mut Vec<u8>| {
        out.put(narrow::<u32>(unit * (text.encode_utf16().count() + 1)));
        out.put_utf16(&format!("{text}\0"));
    };
    if !target.is_empty() {
        out.put(URL_MONIKER);
        string(target, 2, &mut out);
    }
    if let Some(location) = location {
        string(location, 1, &mut out);
    }
    out
}

/// Whether some bytes start as a link does.
pub fn is_link(bytes: &[u8]) -> bool {
    bytes.starts_with(&STANDARD_LINK)
}

/// The address in some bytes.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let first = |bytes: &[u8]| utf16(bytes).split('\0').next().map(String::from);
    let string = |cursor: &mut Cursor<'_>| {
        cursor.read::<u32>().and_then(|count| cursor.take(saturated(2 * u64::from(count)))).ok().and_then(first)
    };
    let mut cursor = Cursor::at("Hyperlink", bytes, STANDARD_LINK.len());
    let [_, flags] = cursor.read::<[u32; 2]>().ok()?;
    for _ in [HAS_DISPLAY_NAME, HAS_FRAME_NAME].into_iter().filter(|flag| flags & flag != 0) {
        string(&mut cursor)?;
    }
    let target = if flags & HAS_MONIKER == 0 {
        String::new()
    } else if flags & MONIKER_IS_STRING != 0 {
        string(&mut cursor)?
    } else if cursor.take(16).ok()? == URL_MONIKER {
        first(cursor.counted::<u32>().ok()?)?
    } else {
        // The moniker of a file: how many folders up it starts, and its path in a code page and perhaps in Unicode.
        let up = cursor.read::<u16>().ok()?.min(64);
        let path = cursor.counted::<u32>().ok()?;
        cursor.take(24).ok()?;
        let narrow = || encoding_rs::WINDOWS_1252.decode(path).0.trim_end_matches('\0').into();
        "../".repeat(up.into()) + &cursor.counted::<u32>().ok()?.get(6..).map_or_else(narrow, utf16)
    };
    Some(if flags & HAS_LOCATION == 0 { target } else { format!("{target}#{}", string(&mut cursor)?) })
}
