//! The font table. [MS-DOC] SttbfFfn.

use model::{Font, FontFamily, FontPitch, Result, make};

use crate::codes::Coded;
use crate::record::{Cursor, Put, Wire, bits, narrow, utf16};

use crate::winword::fonts::Ffn;

const TRUE_TYPE: u16 = 4;
const NORMAL_WEIGHT: u16 = 400;

/// Reads the fonts, in the order of their indexes.
pub fn decode(table: &[u8]) -> Result<Vec<Font>> {
    let mut cursor = Cursor::new("SttbfFfn", table);
    let [count, _] = cursor.read::<[u16; 2]>()?;
    let mut fonts = Vec::new();
    while fonts.len() < count.into() && !cursor.rest().is_empty() {
        let entry = cursor.counted::<u8>()?;
        let ffn = Ffn::at(entry, 0).unwrap_or_default();
        let names = utf16(entry.get(Ffn::SIZE..).unwrap_or_default());
        let mut names = names.split('\0');
        fonts.push(make!(Font {
            name: names.next().unwrap_or_default().into(),
            alternative: names.next().filter(|name| ffn.ixch_sz_alt != 0 && !name.is_empty()).map(Into::into),
            family: FontFamily::from_code(bits(ffn.ffid, 4, 3)).unwrap_or_default(),
            pitch: FontPitch::from_code(bits(ffn.ffid, 0, 2)).unwrap_or_default(),
            character_set: ffn.chs,
            panose: ffn.panose,
            signature: ffn.signature,
        }));
    }
    Ok(fonts)
}

/// The bytes of the table.
pub fn encode(fonts: &[Font]) -> Vec<u8> {
    let mut out = [narrow::<u16>(fonts.len()), 0].to_bytes();
    for font in fonts {
        let mut names = Vec::new();
        for name in [&font.name].into_iter().chain(&font.alternative) {
            names.put_utf16(name);
            names.put(0_u16);
        }
        out.push(narrow(Ffn::SIZE + names.len()));
        out.put(Ffn {
            ffid: narrow(font.pitch.code() | TRUE_TYPE | font.family.code() << 4),
            weight: NORMAL_WEIGHT,
            chs: font.character_set,
            ixch_sz_alt: font.alternative.as_ref().map_or(0, |_| narrow(font.name.encode_utf16().count() + 1)),
            panose: font.panose,
            signature: font.signature,
        });
        out.extend(names);
    }
    out
}
