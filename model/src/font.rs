//! What a document says about its fonts.

use crate::Name;

/// Describes a font, so that a program that lacks it can choose a similar one.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Font {
    /// Its name.
    pub name: Name,
    /// The font to try next.
    pub alternative: Option<Name>,
    /// Its general look.
    pub family: FontFamily,
    /// Whether its characters are of one width.
    pub pitch: FontPitch,
    /// Its Windows character set: 0 is Western, 2 is a symbol font.
    pub character_set: u8,
    /// Its PANOSE classification.
    pub panose: [u8; 10],
    /// Its Windows font signature: four words of Unicode ranges and two of code pages.
    pub signature: [u32; 6],
}

impl Font {
    /// Describes a font by what its name tells.
    pub fn new(name: impl Into<Name>) -> Self {
        let name = name.into();
        let (family, pitch, character_set) = match name.as_str() {
            "Times New Roman" | "Times" | "Tms Rmn" | "Cambria" | "Georgia" => {
                (FontFamily::Serif, FontPitch::Variable, 0)
            }
            "Arial" | "Helvetica" | "Helv" | "Calibri" | "Tahoma" | "Verdana" => {
                (FontFamily::SansSerif, FontPitch::Variable, 0)
            }
            "Courier New" | "Courier" | "Consolas" => (FontFamily::Monospace, FontPitch::Fixed, 0),
            "Symbol" | "Webdings" => (FontFamily::Serif, FontPitch::Variable, 2),
            "Wingdings" | "Wingdings 2" | "Wingdings 3" | "Marlett" | "MT Extra" | "Monotype Sorts"
            | "ZapfDingbats" => (FontFamily::Unknown, FontPitch::Variable, 2),
            _ => (FontFamily::Unknown, FontPitch::Unknown, 0),
        };
        Self { name, family, pitch, character_set, ..Self::default() }
    }
}

choice! {
    /// The general look of a font.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum FontFamily { #[default] Unknown, Serif, SansSerif, Monospace, Script, Decorative, }
}

choice! {
    /// Whether a font's characters are of one width.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum FontPitch { #[default] Unknown, Fixed, Variable, }
}
