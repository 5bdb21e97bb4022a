//! Writes the lists.

use model::{Document, LabelPart, LabelSuffix, ListLevel, Lists, Picture, StyleKind};
use rustc_hash::FxHashMap;
use wire::codes::Coded;
use wire::docx::xml::Xml;

use super::package::word_root;
use super::story::Stories;
use super::styles::{self, StyleIds};

/// The `nsid` of the first definition. Any numbers serve that differ from each other.
const FIRST_NSID: usize = 0x0100_0000;

/// Appends each distinct picture that serves as a bullet, and returns them in the order of their ids.
fn picture_bullets<'l>(lists: &'l Lists, stories: &mut Stories<'_>, xml: &mut Xml) -> Vec<&'l Picture> {
    let levels = lists.definitions.iter().flat_map(|definition| &definition.levels);
    let overrides =
        lists.lists.iter().flat_map(|list| list.overrides.values()).filter_map(|change| change.level.as_ref());
    let mut bullets = Vec::new();
    for picture in levels.chain(overrides).filter_map(|level| level.picture.as_ref()) {
        if !bullets.contains(&picture) {
            xml.open("numPicBullet").attribute("numPicBulletId", bullets.len());
            stories.vml(&picture.clone().into(), None, xml);
            xml.close("numPicBullet");
            bullets.push(picture);
        }
    }
    bullets
}

pub fn encode(document: &Document, stories: &mut Stories<'_>) -> Xml {
    let lists = &document.lists;
    let ids = stories.ids;
    stories.part = "numbering".into();
    let mut xml = word_root("numbering");
    let bullets = picture_bullets(lists, stories, &mut xml);

    // The first list style that uses each definition.
    let mut list_styles = FxHashMap::default();
    for style in document.styles.styles.iter().filter(|style| style.kind == StyleKind::List) {
        if let Some(list) = style.paragraph.list.and_then(|id| lists.get(id)) {
            list_styles.entry(list.definition).or_insert(&style.name);
        }
    }
    for (index, definition) in lists.definitions.iter().enumerate() {
        xml.open("abstractNum")
            .attribute("abstractNumId", index)
            .value("nsid", format_args!("{:08X}", FIRST_NSID + index));
        let kind = match (definition.levels.len(), definition.independent_levels) {
            (1, _) => "singleLevel",
            (_, true) => "hybridMultilevel",
            (_, false) => "multilevel",
        };
        xml.value("multiLevelType", kind);
        xml.optional_value("name", definition.name.as_ref());
        ids.refer("styleLink", list_styles.get(&index).copied(), &mut xml);
        for (index, level) in (0..).zip(&definition.levels) {
            encode_level(level, index, &bullets, ids, &mut xml);
        }
        xml.close("abstractNum");
    }
    for (id, list) in (1..).zip(&lists.lists) {
        xml.open("num").attribute("numId", id).value("abstractNumId", list.definition);
        for (&index, change) in &list.overrides {
            xml.open("lvlOverride").attribute("ilvl", index);
            xml.optional_value("startOverride", change.start);
            if let Some(level) = &change.level {
                encode_level(level, index, &bullets, ids, &mut xml);
            }
            xml.close("lvlOverride");
        }
        xml.close("num");
    }
    xml.close("numbering");
    xml
}

fn encode_level(level: &ListLevel, index: u8, bullets: &[&Picture], ids: &StyleIds, xml: &mut Xml) {
    xml.open("lvl").attribute("ilvl", index).value("start", level.start);
    match &level.custom_format {
        Some(custom) => xml.raw(custom.markup()),
        None => xml.value("numFmt", level.format.name()),
    };
    xml.optional_value("lvlRestart", level.restart_after);
    ids.refer("pStyle", level.style.as_ref(), xml);
    xml.flag("isLgl", level.legal);
    if level.suffix != LabelSuffix::Tab {
        xml.value("suff", level.suffix.name());
    }
    let label = level.label.iter().map(|part| match part {
        LabelPart::Text(text) => text.clone(),
        LabelPart::Number(index) => format!("%{}", index + 1),
    });
    xml.value("lvlText", label.collect::<String>());
    let bullet = bullets.iter().position(|&bullet| Some(bullet) == level.picture.as_ref());
    xml.optional_value("lvlPicBulletId", bullet);
    if let Some(spacing) = &level.old_spacing {
        xml.raw(spacing.markup());
    }
    xml.value("lvlJc", level.alignment.name());
    styles::paragraph(&level.paragraph, xml);
    ids.character(&level.character, xml);
    xml.close("lvl");
}
