//! Writes the lists.

use model::{Document, LabelPart, LabelSuffix, ListLevel, Picture, StyleKind};
use wire::codes::Coded;
use wire::docx::xml::Xml;

use super::package::word_root;
use super::story::Stories;
use super::styles::{self, StyleIds};

pub fn encode(document: &Document, stories: &mut Stories<'_>) -> Xml {
    let (mut xml, lists, ids) = (word_root("numbering"), &document.lists, stories.ids);
    let overrides =
        lists.lists.iter().flat_map(|list| list.overrides.values()).filter_map(|change| change.level.as_ref());
    let mut bullets: Vec<&Picture> = Vec::new();
    stories.part = "numbering".into();
    for picture in lists
        .definitions
        .iter()
        .flat_map(|definition| &definition.levels)
        .chain(overrides)
        .filter_map(|level| level.picture.as_ref())
    {
        if !bullets.contains(&picture) {
            stories.vml(
                &picture.clone().into(),
                None,
                xml.open("numPicBullet").attribute("numPicBulletId", bullets.len()),
            );
            xml.close("numPicBullet");
            bullets.push(picture);
        }
    }
    let list_styles = document.styles.styles.iter().filter(|style| style.kind == StyleKind::List);
    let linked: Vec<_> =
        list_styles.filter_map(|style| Some((lists.get(style.paragraph.list?)?.definition, &style.name))).collect();
    for (index, definition) in lists.definitions.iter().enumerate() {
        xml.open("abstractNum")
            .attribute("abstractNumId", index)
            .value("nsid", format_args!("{:08X}", 0x0100_0000 + index));
        let kind = match (definition.levels.len(), definition.independent_levels) {
            (1, _) => "singleLevel",
            (_, true) => "hybridMultilevel",
            (_, false) => "multilevel",
        };
        xml.value("multiLevelType", kind);
        definition.name.iter().for_each(|name| _ = xml.value("name", name));
        ids.refer("styleLink", linked.iter().find(|link| link.0 == index).map(|link| link.1), &mut xml);
        (0..).zip(&definition.levels).for_each(|(index, level)| encode_level(level, index, &bullets, ids, &mut xml));
        xml.close("abstractNum");
    }
    for (id, list) in (1..).zip(&lists.lists) {
        xml.open("num").attribute("numId", id).value("abstractNumId", list.definition);
        for (&index, change) in &list.overrides {
            xml.open("lvlOverride").attribute("ilvl", index);
            change.start.into_iter().for_each(|start| _ = xml.value("startOverride", start));
            change.level.iter().for_each(|level| encode_level(level, index, &bullets, ids, &mut xml));
            xml.close("lvlOverride");
        }
        xml.close("num");
    }
    xml.close("numbering");
    xml
}

fn encode_level(level: &ListLevel, index: u8, bullets: &[&Picture], ids: &StyleIds, xml: &mut Xml) {
    xml.open("lvl").attribute("ilvl", index).value("start", level.start).value("numFmt", level.format.name());
    level.restart_after.into_iter().for_each(|after| _ = xml.value("lvlRestart", after));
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
    xml.group("lvlPicBulletId", |xml| {
        _ = xml.optional("val", bullets.iter().position(|&bullet| Some(bullet) == level.picture.as_ref()))
    })
    .value("lvlJc", level.alignment.name());
    styles::paragraph(&level.paragraph, xml);
    ids.character(&level.character, xml);
    xml.close("lvl");
}
