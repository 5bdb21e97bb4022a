//! Reads the lists.

use model::*;
use rustc_hash::FxHashMap;
use wire::codes::Coded;
use wire::docx::values::is_on;
use wire::record::saturated;

use super::formatting::Formatting;
use super::kept_xml;
use super::package::Part;
use super::story::{Cursor, Stories};
use super::xml::{Element, Xml};

/// How many levels a list has, unless it has only one.
const LEVELS: usize = 9;

const UNKNOWN: Cause = Cause::appearance(LossKind::List, "{n} unknown {detail|details} of lists {was|were} not read");
const NUMBER_FORMAT: Cause =
    Cause::appearance(LossKind::Value, "{n} list {level was|levels were} read with plain numbers")
        .because("{its format is|their formats are} unknown");

/// A list whose definition may come later in the part.
struct UnresolvedList {
    id: Option<i64>,
    /// The id of its definition.
    definition: Option<i64>,
    list: List,
}

/// How definitions are known.
#[derive(Default)]
struct Definitions {
    by_id: FxHashMap<i64, usize>,
    /// By the id of the list style that they define.
    by_style: FxHashMap<String, usize>,
    /// The id of the list style whose definition serves in place of one.
    borrowed: FxHashMap<usize, String>,
}

pub fn read(part: &Part, stories: &mut Stories<'_, '_>) -> Result<Lists> {
    let mut xml = part.xml();
    let mut lists = Lists::default();
    let mut known = Definitions::default();
    let mut unresolved = Vec::new();
    let root = xml.root()?;
    while let Some(element) = xml.child(&root)? {
        if element.word() == "numPicBullet" {
            let mut at = Cursor { xml: xml.clone(), relationships: &part.relationships };
            let shown = at.xml.child(&element)?.map(|holder| stories.drawing(&mut at, &holder)).transpose()?;
            if let (Some(id), Some(Inline::Picture(picture))) =
                (element.number("numPicBulletId"), shown.and_then(|mut shown| shown.pop()))
            {
                stories.formatting.bullets.insert(id, *picture);
            }
        }
        let formatting = &mut stories.formatting;
        match element.word() {
            "abstractNum" => {
                let index = lists.definitions.len();
                known.by_id.extend(element.number("abstractNumId").map(|id| (id, index)));
                lists.definitions.push(read_definition(&mut xml, &element, index, &mut known, formatting)?);
            }
            "num" => unresolved.push(read_list(&mut xml, &element, formatting)?),
            "numPicBullet" => {}
            // Noise: how far Word has tidied the lists.
            "numIdMacAtCleanup" => {}
            _ => formatting.report.lose(UNKNOWN.named(element.name), None),
        }
    }
    for UnresolvedList { id, definition, mut list } in unresolved {
        let Some(id @ 1..) = id else { continue };
        let Some(index) = definition.and_then(|id| known.by_id.get(&id)) else { continue };
        list.definition = *known.borrowed.get(index).and_then(|style| known.by_style.get(style)).unwrap_or(index);
        lists.lists.push(list);
        stories.formatting.lists.insert(id, ListId(lists.lists.len()));
    }
    Ok(lists)
}

fn read_definition<'a>(
    xml: &mut Xml<'a>,
    parent: &Element<'a>,
    index: usize,
    known: &mut Definitions,
    formatting: &mut Formatting<'_>,
) -> Result<ListDefinition> {
    xml.budget.spend(LEVELS * size_of::<ListLevel>())?;
    let blank = make!(ListLevel { start: 1, format: NumberFormat::None, suffix: LabelSuffix::Nothing });
    let mut definition = ListDefinition::new(vec![blank; LEVELS]);
    let mut count = LEVELS;
    while let Some(element) = xml.child(parent)? {
        let value = || element.value().unwrap_or_default().into_owned();
        match element.word() {
            "multiLevelType" if value() == "singleLevel" => count = 1,
            "multiLevelType" => definition.independent_levels = value() == "hybridMultilevel",
            "name" => definition.name = Some(value().into()),
            "styleLink" => _ = known.by_style.insert(value(), index),
            "numStyleLink" => _ = known.borrowed.insert(index, value()),
            "lvl" => {
                let level: usize = element.number("ilvl").map_or(0, saturated);
                if let Some(slot) = definition.levels.get_mut(level) {
                    *slot = read_level(xml, &element, formatting)?;
                    if level > 0 {
                        count = LEVELS;
                    }
                }
            }
            // Noise: random numbers by which Word tells lists apart.
            "nsid" | "tmpl" => {}
            _ => formatting.report.lose(UNKNOWN.named(element.name), None),
        }
    }
    definition.levels.truncate(count);
    Ok(definition)
}

fn read_list<'a>(xml: &mut Xml<'a>, parent: &Element<'a>, formatting: &mut Formatting<'_>) -> Result<UnresolvedList> {
    let mut definition = None;
    let mut list = List::default();
    while let Some(element) = xml.child(parent)? {
        match element.word() {
            "abstractNumId" => definition = element.number("val"),
            "lvlOverride" => {
                // A map sets aside room for eleven at once.
                xml.budget.spend(11 * size_of::<ListLevel>())?;
                let change = list.overrides.entry(element.number("ilvl").map_or(0, saturated)).or_default();
                while let Some(inner) = xml.child(&element)? {
                    match inner.word() {
                        "startOverride" => change.start = inner.number("val").map(saturated),
                        "lvl" => change.level = Some(read_level(xml, &inner, formatting)?),
                        _ => formatting.report.lose(UNKNOWN.named(inner.name), None),
                    }
                }
            }
            _ => formatting.report.lose(UNKNOWN.named(element.name), None),
        }
    }
    Ok(UnresolvedList { id: parent.number("numId"), definition, list })
}

fn read_level<'a>(xml: &mut Xml<'a>, parent: &Element<'a>, formatting: &mut Formatting<'_>) -> Result<ListLevel> {
    let mut level = ListLevel::default();
    while let Some(element) = xml.child(parent)? {
        let value = element.value().unwrap_or_default();
        match element.word() {
            "start" => level.start = element.number("val").map_or(0, saturated),
            "numFmt" => match NumberFormat::from_name(&value).filter(|_| !xml.is_in_fallback()) {
                Some(format) => level.format = format,
                None => {
                    level.format = NumberFormat::Decimal;
                    if value == "custom" || xml.is_in_fallback() {
                        level.custom_format = Some(kept_xml::keep_with_alternatives(xml, &element)?);
                    } else {
                        formatting.report.lose(NUMBER_FORMAT.named(&value), None);
                    }
                }
            },
            "legacy" if element.get("legacy").is_some_and(|on| !is_on(&on)) => {}
            "legacy" => level.old_spacing = Some(kept_xml::keep(xml, &element)?),
            "lvlRestart" => level.restart_after = element.number("val").map(saturated),
            "pStyle" => level.style = formatting.style(&element, StyleKind::Paragraph),
            "isLgl" => level.legal = element.is_on(),
            "suff" => level.suffix = LabelSuffix::from_name(&value).unwrap_or_default(),
            "lvlText" => level.label = label(&value),
            "lvlJc" => level.alignment = Alignment::from_name(&value).unwrap_or_default(),
            "lvlPicBulletId" => {
                level.picture = element.number("val").and_then(|id| formatting.bullets.get(&id)).cloned()
            }
            "pPr" => level.paragraph = (*formatting.paragraph(xml, &element)?.format).clone(),
            "rPr" => level.character = formatting.character(xml, &element)?,
            _ => formatting.report.lose(UNKNOWN.named(element.name), None),
        }
    }
    Ok(level)
}

/// The parts of a label such as `%1.%2)`, in which `%1` is the number of the first level.
fn label(text: &str) -> Vec<LabelPart> {
    let mut parts = Vec::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let level = characters
            .next_if(|next| character == '%' && ('1'..='9').contains(next))
            .and_then(|digit| digit.to_digit(10));
        match (level, parts.last_mut()) {
            (Some(level), _) => parts.push(LabelPart::Number(saturated(level - 1))),
            (None, Some(LabelPart::Text(last))) => last.push(character),
            (None, _) => parts.push(LabelPart::Text(character.into())),
        }
    }
    parts
}
