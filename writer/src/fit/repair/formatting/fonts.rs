//! Makes the table of fonts hold each font that is used, once.

use model::{Error, Font, Name, Result};
use rustc_hash::FxHashSet;

use crate::fit::Fit;

/// The fonts that every document from Word starts with.
const FIRST: [&str; 3] = ["Times New Roman", "Symbol", "Arial"];
const MOST_FONTS: usize = 0x7FF0;

#[derive(Default)]
pub struct FontTable {
    fonts: Vec<Font>,
    names: FxHashSet<Name>,
}

/// A format with code pages knows an East Asian font by its English name.
fn font_name(name: &str, fit: &Fit<'_>) -> String {
    let english = wire::font_pages::english_name(name).filter(|_| fit.can.font_character_sets);
    fit.name(english.unwrap_or(name), fit.can.font_name)
}

impl FontTable {
    pub fn new(described: Vec<Font>, fit: &Fit<'_>) -> Self {
        let mut table = Self::default();
        let implied = fit.can.older_version().and_then(|version| version.implied_fonts);
        let first = implied
            .unwrap_or(FIRST)
            .map(|name| described.iter().find(|font| font.name == name).cloned().unwrap_or(Font::new(name)));
        for mut font in first.into_iter().chain(described) {
            let plain = |name: &str| Some(Name::from(font_name(name, fit))).filter(|name| !name.is_empty());
            font.alternative = font.alternative.as_deref().and_then(plain);
            if let Some(name) = plain(&font.name).filter(|name| table.names.insert(name.clone())) {
                font.name = name;
                table.fonts.push(font);
            }
        }
        table
    }

    /// Fits the name of a font that is used, and describes the font if nothing does yet.
    pub fn use_font(&mut self, font: &mut Option<Name>, fit: &mut Fit<'_>) {
        let Some(name) = font.as_mut().filter(|name| !self.names.contains(*name)) else { return };
        let nearest = Name::from(font_name(name, fit));
        if wire::font_pages::english_name(name) == Some(&nearest) {
            // That is the same font.
            *name = nearest;
        } else {
            fit.rename_font(name, nearest);
        }
        if name.is_empty() {
            *font = None;
        } else if self.names.insert(name.clone()) {
            self.fonts.push(Font::new(name.clone()));
        }
    }

    pub fn finish(self, fit: &Fit<'_>) -> Result<Vec<Font>> {
        if self.fonts.len() > MOST_FONTS {
            return Err(Error::TooLarge { format: fit.can.format, what: "the number of fonts" });
        }
        Ok(self.fonts)
    }
}
