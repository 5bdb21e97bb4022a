//! Fits the settings and the properties.

use model::{Color, Document, LossKind, Properties, PropertyValue, Twips};
use rustc_hash::FxHashSet;
use wire::compatibility::{OPTIONS, WORD_2003, options};

use crate::fit::Fit;
use crate::fit::capabilities::{Encoding, Protection, WORD_2003_MODE};
use crate::strings::{drop_unprintable, plain_name};

pub fn fit_background_and_protection(document: &mut Document, fit: &mut Fit<'_>) {
    document.template &= fit.can.templates;
    document.background.take_if(|color| *color == Color::Auto);
    if !fit.can.background {
        fit.forget(&mut document.background, Color::WHITE, "page background");
    }
    let Some(protection) = &mut document.settings.protection else { return };
    let loses_password = match fit.can.protection {
        Protection::None => {
            document.settings.protection = None;
            return fit.lose(LossKind::Setting, "protection against editing");
        }
        Protection::ShortHash => !std::mem::take(&mut protection.long_hash).is_empty(),
        Protection::LongHash => std::mem::take(&mut protection.short_hash) != 0,
    };
    fit.lose_if(loses_password, LossKind::Setting, "the password of the protection against editing");
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    fit.place = None;
    let settings = &mut document.settings;
    settings.code_page.take_if(|_| fit.can.encoding != Encoding::OnePage);
    // Word takes a distance of zero for its usual one.
    if settings.default_tab == Twips::ZERO {
        settings.default_tab = Twips(720);
    }
    fit.length([&mut settings.default_tab], 1, "default tab stop");
    fit.length([&mut settings.hyphenation_zone], 0, "hyphenation zone");
    settings.compatibility_mode = settings.compatibility_mode.clamp(WORD_2003_MODE, fit.can.compatibility_mode);
    settings.compatibility.retain(|name| match OPTIONS.iter().find(|option| *name == option.0) {
        // The one option without a bit is implied by the binary formats.
        Some(option) => option.1.is_some() || !fit.can.lays_out_as_word_2003(),
        None => {
            fit.lose(LossKind::Setting, name);
            false
        }
    });
    if fit.can.lays_out_as_word_2003() {
        settings.compatibility.extend(options(WORD_2003));
    }
    fit_properties(&mut document.properties, fit);
}

fn fit_properties(properties: &mut Properties, fit: &mut Fit<'_>) {
    use wire::docx::mapping::slots::{APP_TEXTS, CORE_TEXTS, CORE_TIMES};
    for (_, slot) in CORE_TEXTS.into_iter().chain(APP_TEXTS) {
        if drop_unprintable(slot(properties)) {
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
        let is_cleaned = if let PropertyValue::Text(text) = value { drop_unprintable(text) } else { false };
        if !stays || is_cleaned || plain != *name {
            fit.lose(LossKind::Property, &plain);
        }
        *name = plain;
        stays
    });
}
