//! The font tables.

use model::{Font, FontFamily, FontPitch, Result, make};

use crate::code_page::{CodePage, until_zero};
use crate::codes::Coded;
use crate::font_pages::decode_name;
use crate::record::{Cursor, bits, saturated};
use crate::winword::older::strings;

use crate::winword::older::fonts::{FIRST, Layout};

const TRUE_TYPE: u16 = 4;

impl Layout {
    /// Reads the fonts, in the order of their indexes.
    pub fn decode(self, table: &[u8], page: CodePage) -> Result<Vec<Font>> {
        let records = strings::read(&mut Cursor::new("SttbfFfn", table), 0)?;
        let implied = FIRST.map(Font::new).into_iter().filter(|_| self == Self::SetAfterName || records.is_empty());
        let stored = records.iter().map(|record| {
            let record = record.0.unwrap_or_default();
            let start = self.name_offset();
            let byte = |offset: usize| record.get(offset).copied().unwrap_or(0);
            let names = record.get(start..).unwrap_or_default();
            let alternative =
                names.get(usize::from(byte(4))..).filter(|_| self == Self::WithWeight && byte(4) > 0).map(until_zero);
            make!(Font {
                name: decode_name(until_zero(names), page).into(),
                alternative: alternative.filter(|name| !name.is_empty()).map(|name| decode_name(name, page).into()),
                family: FontFamily::from_code(bits(byte(0), 4, 3)).unwrap_or_default(),
                pitch: FontPitch::from_code(bits(byte(0), 0, 2)).unwrap_or_default(),
                character_set: match self {
                    // Printers' own fonts have this number, which later came to mean Japanese.
                    Self::SetAfterName =>
                        Some(byte(2 + until_zero(names).len())).filter(|&set| set != 128).unwrap_or(0),
                    Self::SetBeforeName => byte(1),
                    Self::WithWeight => byte(3),
                },
            })
        });
        Ok(implied.chain(stored).collect())
    }

    /// The bytes of the table.
    pub fn encode(self, fonts: &[Font], page: CodePage) -> Vec<u8> {
        let record = |font: &Font| {
            let ffid = font.pitch.code() | font.family.code() << 4;
            let set = font.character_set;
            let terminated = |name: &str| [page.bytes(name), vec![0]].concat();
            let name = terminated(&font.name);
            let alternative = font.alternative.as_deref().map(terminated);
            match self {
                Self::SetAfterName => [vec![saturated(ffid)], name, vec![set]].concat(),
                Self::SetBeforeName => [vec![saturated(ffid), set], name].concat(),
                Self::WithWeight => {
                    let head = vec![
                        saturated(ffid | TRUE_TYPE),
                        0x90,
                        1,
                        set,
                        alternative.as_ref().map_or(0, |_| saturated(name.len())),
                    ];
                    [head, name, alternative.unwrap_or_default()].concat()
                }
            }
        };
        let records: Vec<Vec<u8>> =
            fonts.iter().skip(if self == Self::SetAfterName { FIRST.len() } else { 0 }).map(record).collect();
        strings::write(records.iter().map(|record| (Some(record.as_slice()), &[][..])))
    }
}
