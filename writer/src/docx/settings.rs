//! Writes the settings and the table of fonts.

use model::{Document, Font, Settings};
use wire::codes::Coded;
use wire::compatibility::OPTIONS;
use wire::docx::package::SETTING_SWITCHES;
use wire::docx::values::escaped;
use wire::docx::xml::Xml;

use super::package::word_root;
use super::section::note_numbers;
use super::story::separators;

pub fn encode(document: &Document) -> Xml {
    let (mut xml, settings) = (word_root("settings"), &document.settings);

    for (element, switch) in SETTING_SWITCHES {
        match element {
            "autoHyphenation" => {
                if let Some(protection) = &settings.protection {
                    xml.open("documentProtection")
                        .attribute("edit", protection.allows.name())
                        .attribute("enforcement", 1);
                    protection.long_hash.iter().for_each(|(name, value)| _ = xml.attribute(name, value));
                    xml.end();
                }
                xml.value("defaultTabStop", settings.default_tab.0);
            }
            "doNotHyphenateCaps" => {
                xml.value("consecutiveHyphenLimit", settings.hyphenation_limit);
                xml.value("hyphenationZone", settings.hyphenation_zone.0);
            }
            _ => {}
        }
        xml.flag(element, switch(&mut settings.clone()) != switch(&mut Settings::default()));
    }
    xml.value("characterSpacingControl", settings.compression.name());
    // Word goes by each section's numbering of notes, and LibreOffice by this.
    let first = document.sections.first().map(|section| section.format.clone()).unwrap_or_default();
    let usual = model::SectionFormat::default();
    let notes = [
        ("footnote", &document.footnote_separators, first.footnotes, usual.footnotes, None),
        (
            "endnote",
            &document.endnote_separators,
            first.endnotes,
            usual.endnotes,
            settings.endnotes_after_section.then_some("sectEnd"),
        ),
    ];
    for (note, set, numbers, usual, position) in notes {
        xml.group(&format!("{note}Pr"), |xml| {
            position.into_iter().for_each(|position| _ = xml.value("pos", position));
            note_numbers(numbers, usual, xml);
            separators(set).for_each(|(id, ..)| _ = xml.open(note).attribute("id", id).end());
        });
    }
    xml.open("compat");
    OPTIONS.iter().for_each(|(option, _)| _ = xml.flag(option, settings.compatibility.contains(*option)));
    // Only Word 2007 lets a table style overrule the size of `Normal`.
    let mode = settings.compatibility_mode;
    for (name, value) in
        [("compatibilityMode", mode), ("overrideTableStyleFontSizeAndJustification", (mode != 12).into())]
    {
        xml.open("compatSetting").attribute("name", name);
        xml.attribute("uri", "http://schemas.microsoft.com/office/word").attribute("val", value).end();
    }
    xml.close("compat").group("docVars", |xml| {
        document.variables.iter().for_each(|(name, value)| {
            _ = xml.open("docVar").attribute("name", escaped(name)).attribute("val", escaped(value)).end()
        });
    });
    xml.close("settings");
    xml
}

pub fn encode_fonts(fonts: &[Font]) -> Xml {
    let mut xml = word_root("fonts");
    for font in fonts {
        xml.open("font").attribute("name", &font.name);
        font.alternative.iter().for_each(|name| _ = xml.value("altName", name));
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
