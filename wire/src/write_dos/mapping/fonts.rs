//! The fonts of the model: those of Write's table, and the fixed ones of Word for DOS.

use model::{Font, FontFamily, FontPitch, make};

use super::code_of;
use crate::code_page::CodePage;
use crate::font_pages::{decode_name, set_of_page, unmarked};
use crate::write_dos::fonts::Ffn;

const FAMILIES: [FontFamily; 6] = [
    FontFamily::Unknown,
    FontFamily::Serif,
    FontFamily::SansSerif,
    FontFamily::Monospace,
    FontFamily::Script,
    FontFamily::Decorative,
];

impl Ffn {
    /// The record of a font.
    pub fn raise(font: &Font) -> Self {
        let family = code_of(&FAMILIES, font.family).unwrap_or(0);
        Self { ffid: family << 4, name: CodePage::WESTERN.bytes(&font.name) }
    }

    /// The font, whose name is in this code page.
    pub fn lower(&self, page: CodePage) -> Font {
        let name = decode_name(&self.name, page);
        let family = FAMILIES.get(usize::from(self.ffid >> 4)).copied().unwrap_or_default();
        let pitch = if family == FontFamily::Monospace { FontPitch::Fixed } else { FontPitch::Unknown };
        let (_, own_page) = unmarked(&name);
        make!(Font { character_set: own_page.map_or(0, set_of_page), name: name.into(), family, pitch })
    }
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
