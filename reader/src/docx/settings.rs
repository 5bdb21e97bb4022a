//! Reads the settings and the table of fonts.

use model::*;
use wire::codes::Coded;
use wire::compatibility::OPTIONS;
use wire::docx::mapping::slots::SETTING_SWITCHES;
use wire::docx::package::{FONT_SIGNATURE, HASH_ATTRIBUTES};
use wire::docx::values::{is_on, length, unescaped};
use wire::record::saturated;

use super::package::Part;
use super::theme::ThemeSettings;

/// The layout rules of a file that doesn't name any: those of Word 2007.
const FIRST_MODE: u8 = 12;

const SKIPPED: Cause = Cause::appearance(LossKind::Setting, "a setting was not read: {it}");

pub fn read(part: Option<&Part>, document: &mut Document, report: &mut Report) -> Result<ThemeSettings> {
    let mut theme = ThemeSettings::default();
    let settings = &mut document.settings;
    settings.compatibility_mode = FIRST_MODE;
    let Some(mut xml) = part.map(Part::xml) else { return Ok(theme) };
    let root = xml.root()?;
    while let Some(element) = xml.child(&root)? {
        let twips = || element.value().and_then(|value| length(&value, 1.0));
        match element.word() {
            "compat" | "endnotePr" | "docVars" => xml.enter(&element),
            "pos" => settings.endnotes_after_section = element.value().is_some_and(|place| place == "sectEnd"),
            "defaultTabStop" => settings.default_tab = twips().unwrap_or(settings.default_tab),
            "hyphenationZone" => settings.hyphenation_zone = twips().unwrap_or(settings.hyphenation_zone),
            "consecutiveHyphenLimit" => settings.hyphenation_limit = element.number("val").map_or(0, saturated),
            "characterSpacingControl" => {
                settings.compression =
                    element.value().and_then(|name| Compression::from_name(&name)).unwrap_or(Compression::None);
            }
            "compatSetting" if element.get("name").is_some_and(|name| name == "compatibilityMode") => {
                settings.compatibility_mode = element.number("val").map_or(FIRST_MODE, saturated);
            }
            "themeFontLang" => {
                theme.east_asian_language = element.get("eastAsia").unwrap_or_default().into();
                theme.complex_language = element.get("bidi").unwrap_or_default().into();
            }
            "clrSchemeMapping" => {
                theme.colors.extend(
                    ["t1", "t2", "bg1", "bg2"].into_iter().filter_map(|role| Some((role, element.get(role)?.into()))),
                );
            }
            "documentProtection" if element.get("enforcement").is_some_and(|on| is_on(&on)) => {
                settings.protection =
                    element.get("edit").and_then(|name| Editing::from_name(&name)).map(Protection::new);
                let hash = HASH_ATTRIBUTES
                    .into_iter()
                    .filter_map(|name| Some((name.into(), element.get(name)?.replace(char::is_control, "").into())));
                if let Some(protection) = &mut settings.protection {
                    protection.long_hash = hash.collect();
                }
            }
            "writeProtection" => report.lose(SKIPPED.about("the advice or password to open it only for reading"), None),
            "mailMerge" => report.lose(SKIPPED.about("mail merge"), None),
            "printTwoOnOne" | "bookFoldPrinting" | "bookFoldRevPrinting" if element.is_on() => {
                report.lose(SKIPPED.about("several pages on a sheet"), None);
            }
            "docVar" => document
                .variables
                .push(["name", "val"].map(|name| unescaped(&element.get(name).unwrap_or_default())).into()),
            name if OPTIONS.iter().any(|&(option, _)| option == name) && element.is_on() => {
                settings.compatibility.insert(name.into());
            }
            name => {
                if let Some((_, switch)) = SETTING_SWITCHES.iter().find(|&&(known, _)| known == name) {
                    *switch(settings) = *switch(&mut Settings::default()) != element.is_on();
                }
            }
        }
    }
    Ok(theme)
}

pub fn read_fonts(part: &Part, report: &mut Report) -> Result<Vec<Font>> {
    let mut xml = part.xml();
    let mut fonts = Vec::new();
    let root = xml.root()?;
    while let Some(parent) = xml.child(&root)? {
        let Some(name) = parent.get("name") else { continue };
        xml.budget.spend(2 * size_of::<Font>())?;
        let mut font = make!(Font { name: name.as_ref().into() });
        while let Some(element) = xml.child(&parent)? {
            let value = element.value().unwrap_or_default();
            let hex =
                |digits: Option<&str>| digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()).unwrap_or(0);
            match element.word() {
                "altName" => font.alternative = Some(value.as_ref().into()),
                "panose1" => {
                    font.panose = std::array::from_fn(|index| saturated(hex(value.get(2 * index..2 * index + 2))))
                }
                "charset" => font.character_set = saturated(hex(Some(&value))),
                "family" => font.family = FontFamily::from_name(&value).unwrap_or_default(),
                "pitch" => font.pitch = FontPitch::from_name(&value).unwrap_or_default(),
                "sig" => font.signature = FONT_SIGNATURE.map(|name| hex(element.get(name).as_deref())),
                name if name.starts_with("embed") => {
                    report.lose(Cause::appearance(LossKind::Content, "embedded fonts were not read"), None)
                }
                _ => {}
            }
        }
        fonts.push(font);
    }
    Ok(fonts)
}
