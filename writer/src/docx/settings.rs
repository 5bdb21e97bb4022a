//! Writes the settings and the table of fonts.

use model::{Document, Font, Protection, SectionFormat, Settings};
use wire::codes::Coded;
use wire::compatibility::OPTIONS;
use wire::docx::mapping::slots::SETTING_SWITCHES;
use wire::docx::values::escaped;
use wire::docx::xml::Xml;

use super::notes::separators;
use super::package::word_root;
use super::section::note_numbers;

/// The layout rules of Word 2007.
const WORD_2007_MODE: u8 = 12;

pub fn encode(document: &Document) -> Xml {
    let settings = &document.settings;
    let mut xml = word_root("settings");
    switches(settings, &mut xml);
    xml.value("characterSpacingControl", settings.compression.name());
    notes(document, &mut xml);
    compatibility(settings, &mut xml);
    xml.group("docVars", |xml| {
        for (name, value) in &document.variables {
            xml.open("docVar").attribute("name", escaped(name)).attribute("val", escaped(value)).end();
        }
    });
    xml.close("settings");
    xml
}

/// Appends the switches, and the other settings that the schema puts between them.
fn switches(settings: &Settings, xml: &mut Xml) {
    let mut stated = settings.clone();
    let mut usual = Settings::default();
    for (element, switch) in SETTING_SWITCHES {
        if element == "autoHyphenation" {
            if let Some(stated) = &settings.protection {
                protection(stated, xml);
            }
            xml.value("defaultTabStop", settings.default_tab.0);
        } else if element == "doNotHyphenateCaps" {
            xml.value("consecutiveHyphenLimit", settings.hyphenation_limit);
            xml.value("hyphenationZone", settings.hyphenation_zone.0);
        }
        xml.flag(element, switch(&mut stated) != switch(&mut usual));
    }
}

fn protection(protection: &Protection, xml: &mut Xml) {
    xml.open("documentProtection").attribute("edit", protection.allows.name()).attribute("enforcement", 1);
    for (name, value) in &protection.long_hash {
        xml.attribute(name, value);
    }
    xml.end();
}

/// Word goes by each section's numbering of notes, and LibreOffice by this.
fn notes(document: &Document, xml: &mut Xml) {
    let usual = SectionFormat::default();
    let first = document.sections.first().map_or(&usual, |section| &section.format);
    xml.group("footnotePr", |xml| {
        note_numbers(first.footnotes, usual.footnotes, xml);
        for separator in separators(&document.footnote_separators) {
            xml.open("footnote").attribute("id", separator.id).end();
        }
    });
    xml.group("endnotePr", |xml| {
        if document.settings.endnotes_after_section {
            xml.value("pos", "sectEnd");
        }
        note_numbers(first.endnotes, usual.endnotes, xml);
        for separator in separators(&document.endnote_separators) {
            xml.open("endnote").attribute("id", separator.id).end();
        }
    });
}

fn compatibility(settings: &Settings, xml: &mut Xml) {
    xml.open("compat");
    for &(option, _) in OPTIONS.iter() {
        xml.flag(option, settings.compatibility.contains(option));
    }
    let mut setting = |name: &str, value: u8| {
        xml.open("compatSetting").attribute("name", name);
        xml.attribute("uri", "http://schemas.microsoft.com/office/word").attribute("val", value).end();
    };
    setting("compatibilityMode", settings.compatibility_mode);
    // Only Word 2007 lets a table style overrule the size of `Normal`.
    setting("overrideTableStyleFontSizeAndJustification", (settings.compatibility_mode != WORD_2007_MODE).into());
    xml.close("compat");
}

pub fn encode_fonts(fonts: &[Font]) -> Xml {
    let mut xml = word_root("fonts");
    for font in fonts {
        xml.open("font").attribute("name", &font.name);
        xml.optional_value("altName", font.alternative.as_ref());
        if font.panose != [0; 10] {
            xml.value("panose1", font.panose.map(|byte| format!("{byte:02X}")).concat());
        }
        xml.value("charset", format_args!("{:02X}", font.character_set));
        xml.value("family", font.family.name()).value("pitch", font.pitch.name());
        if font.signature != [0; 6] {
            xml.open("sig");
            for (name, word) in wire::docx::package::FONT_SIGNATURE.into_iter().zip(font.signature) {
                xml.attribute(name, format_args!("{word:08X}"));
            }
            xml.end();
        }
        xml.close("font");
    }
    xml.close("fonts");
    xml
}
