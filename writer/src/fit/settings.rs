//! Fits the settings and the properties.

use model::{Document, LossKind, Properties, PropertyValue, Twips};
use rustc_hash::FxHashSet;
use wire::compatibility::{OPTIONS, WORD_2003, options};

use super::Fit;
use super::capabilities::Encoding;
use super::ranges::{is_printable, plain_name};

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let settings = &mut document.settings;
    settings.code_page.take_if(|_| fit.can.encoding != Encoding::OnePage);
    // Word takes a distance of zero for its usual one.
    if settings.default_tab == Twips::ZERO {
        settings.default_tab = Twips(720);
    }
    fit.length([&mut settings.default_tab], 1, "default tab stop");
    fit.length([&mut settings.hyphenation_zone], 0, "hyphenation zone");
    settings.compatibility_mode = settings.compatibility_mode.clamp(11, fit.can.compatibility_mode);
    settings.compatibility.retain(|name| match OPTIONS.iter().find(|option| *name == option.0) {
        // The one option without a bit is implied by the binary formats.
        Some(option) => option.1.is_some() || fit.can.compatibility_mode > 11,
        None => {
            fit.lose(LossKind::Setting, name);
            false
        }
    });
    if fit.can.compatibility_mode == 11 {
        settings.compatibility.extend(options(WORD_2003));
    }
    fit_properties(&mut document.properties, fit);
}

/// Drops the characters that no format holds in a string, and says whether there were any.
pub fn clean(text: &mut String) -> bool {
    let length = text.len();
    text.retain(|character| is_printable(character) || matches!(character, '\t' | '\n' | '\r'));
    text.len() < length
}

fn fit_properties(properties: &mut Properties, fit: &mut Fit<'_>) {
    use wire::docx::package::{APP_TEXTS, CORE_TEXTS, CORE_TIMES};
    for (_, slot) in CORE_TEXTS.into_iter().chain(APP_TEXTS) {
        if clean(slot(properties)) {
            fit.lose(LossKind::Character, "in a document property");
        }
    }
    for (_, slot) in CORE_TIMES {
        // The first moment of 1601 is how the binary formats say "never".
        slot(properties).take_if(|time| time.date() == (1601, 1, 1) && time.time() == (0, 0, 0));
    }
    let mut names = FxHashSet::default();
    properties.custom.retain_mut(|(name, value)| {
        let plain = plain_name(name, 255);
        let is_valid = !matches!(value, PropertyValue::Number(number) if !number.is_finite());
        let stays = is_valid && !plain.is_empty() && names.insert(plain.to_lowercase());
        let is_cleaned = if let PropertyValue::Text(text) = value { clean(text) } else { false };
        if !stays || is_cleaned || plain != *name {
            fit.lose(LossKind::Property, &plain);
        }
        *name = plain;
        stays
    });
}
