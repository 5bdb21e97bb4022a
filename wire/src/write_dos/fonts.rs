//! The font table of Write, and the fixed fonts of Word for DOS.

use model::{Font, FontFamily, FontPitch, Result, make};

use super::PAGE;
use crate::code_page::{CodePage, until_zero};
use crate::font_pages::{decode_name, set_of_page, unmarked};
use crate::record::{Cursor, Put, fitted};

/// Stands for a font's length where the table goes on on the next page.
const NEXT_PAGE: u16 = 0xFFFF;
const FAMILIES: [FontFamily; 6] = [
    FontFamily::Unknown,
    FontFamily::Serif,
    FontFamily::SansSerif,
    FontFamily::Monospace,
    FontFamily::Script,
    FontFamily::Decorative,
];

/// A font of Write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ffn {
    /// Its family, in the high four bits.
    pub ffid: u8,
    /// Its name.
    pub name: Vec<u8>,
}

impl Ffn {
    /// The record of a font.
    pub fn raise(font: &Font) -> Self {
        let family = FAMILIES.iter().position(|&family| family == font.family).unwrap_or(0);
        Self { ffid: fitted(family << 4), name: CodePage::WESTERN.bytes(&font.name) }
    }

    /// The font, whose name is in this code page.
    pub fn lower(&self, page: CodePage) -> Font {
        let name = decode_name(&self.name, page);
        let family = FAMILIES.get(usize::from(self.ffid >> 4)).copied().unwrap_or_default();
        let pitch = if family == FontFamily::Monospace { FontPitch::Fixed } else { FontPitch::Unknown };
        make!(Font { character_set: unmarked(&name).1.map_or(0, set_of_page), name: name.into(), family, pitch })
    }
}

/// Reads the fonts into a list, as far as they are whole. Some files have more than their count says.
pub fn decode(table: &[u8], fonts: &mut Vec<Ffn>) -> Result<()> {
    let mut cursor = Cursor::at("FFNTB", table, 2);
    while !table.is_empty() {
        match cursor.read::<u16>()? {
            0 => break,
            NEXT_PAGE => cursor.align(PAGE),
            size => {
                let record = cursor.take(size.into())?;
                fonts.push(Ffn { ffid: record[0], name: until_zero(&record[1..]).into() });
            }
        }
    }
    Ok(())
}

/// Appends the table at the start of a page.
pub fn encode(fonts: &[Ffn], out: &mut Vec<u8>) {
    out.put(fitted::<u16>(fonts.len()));
    for font in fonts {
        // The length of the next font has to be on the same page too.
        if out.len() % PAGE + font.name.len() + 6 > PAGE {
            out.put(NEXT_PAGE);
            out.pad_to(PAGE);
        }
        out.put(fitted::<u16>(font.name.len() + 2));
        out.extend([font.ffid].iter().chain(&font.name).chain(&[0]));
    }
    out.put(0_u16);
}

/// The 64 fonts of Word for DOS. The printer's driver decides what each is, so they keep their general names, and
/// have the font that most drivers chose as their alternative.
pub fn general() -> Vec<Font> {
    let groups = [("modern", 16), ("roman", 16), ("script", 8), ("foreign", 8), ("decor", 8), ("symbol", 8)];
    let font = |group: &str, letter: char| {
        let (family, alternative) = match (group, letter) {
            ("modern", ..='h') | ("foreign" | "symbol", _) => (FontFamily::Monospace, Some("Courier New")),
            ("modern", _) => (FontFamily::SansSerif, Some("Arial")),
            ("roman", _) => (FontFamily::Serif, Some("Times New Roman")),
            ("script", _) => (FontFamily::Script, None),
            _ => (FontFamily::Decorative, None),
        };
        let pitch = if family == FontFamily::Monospace { FontPitch::Fixed } else { FontPitch::Variable };
        make!(Font {
            name: format!("{group} {letter}").into(),
            alternative: alternative.map(Into::into),
            family,
            pitch
        })
    };
    groups.into_iter().flat_map(|(group, count)| ('a'..).take(count).map(move |letter| font(group, letter))).collect()
}
