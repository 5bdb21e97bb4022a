//! Reads the document's properties.

use model::kept::KeptProperty;
use model::{Cause, Document, Error, LossKind, PropertyValue, Report, Result, Timestamp};
use wire::docx::mapping::slots::{APP_TEXTS, CORE_TEXTS, CORE_TIMES};
use wire::docx::package::{KEPT_APP_TEXTS, KEPT_CORE_TEXTS};
use wire::docx::values::is_on;

use super::leftovers::SIGNATURE;
use super::package::{Package, Relationships};
use super::xml::Xml;

/// The kinds of relationship that lead to properties, in the transitional and the strict form.
const KINDS: [&str; 5] =
    ["core-properties", "extended-properties", "extendedProperties", "custom-properties", "customProperties"];

/// What the program that saved the file has counted, or has noted for itself.
#[rustfmt::skip]
const NOISE: [&str; 21] = [
    "Application", "AppVersion", "TotalTime", "Pages", "Words", "Characters", "CharactersWithSpaces", "Lines",
    "Paragraphs", "Slides", "HiddenSlides", "Notes", "MMClips", "PresentationFormat", "HeadingPairs", "TitlesOfParts",
    "HLinks", "HyperlinksChanged", "LinksUpToDate", "ScaleCrop", "SharedDoc",
];

const UNKNOWN: Cause = Cause::metadata(LossKind::Property, "{n} unknown {property was|properties were} not read");
const DAMAGED: Cause =
    Cause::metadata(LossKind::Damage, "some properties of the document were not read").because("they are damaged");
const UNKNOWN_TYPE: Cause = Cause::metadata(LossKind::Property, "{n} custom {property was|properties were} not read")
    .because("only text, numbers, dates and yes or no are supported");

/// A damaged part is reported and skipped, since the text doesn't depend on it.
pub fn read(
    package: &mut Package<'_>,
    roots: &Relationships,
    document: &mut Document,
    report: &mut Report,
) -> Result<()> {
    for name in KINDS.into_iter().filter_map(|kind| roots.find(kind)) {
        let budget = package.budget.clone();
        let read = |text: Option<String>| {
            text.map_or(Ok(()), |text| read_part(Xml::new(name, &text, &budget), document, report))
        };
        match package.text(name).and_then(read) {
            Err(Error::Damaged { .. }) => report.lose(DAMAGED.named(name), None),
            other => other?,
        }
    }
    document.kept.properties.sort_by(|one, other| one.name.cmp(&other.name));
    document.kept.properties.dedup_by(|one, other| one.name == other.name);
    Ok(())
}

fn read_part(mut xml: Xml<'_>, document: &mut Document, report: &mut Report) -> Result<()> {
    let properties = &mut document.properties;
    let root = xml.root()?;
    while let Some(element) = xml.child(&root)? {
        let is_it = |name: &str| name.rsplit(':').next() == Some(element.name);
        if let Some((_, slot)) = CORE_TEXTS.iter().chain(&APP_TEXTS).find(|(name, _)| is_it(name)) {
            *slot(properties) = xml.text(&element)?.into();
        } else if let Some((_, slot)) = CORE_TIMES.iter().find(|(name, _)| is_it(name)) {
            *slot(properties) = timestamp(&xml.text(&element)?);
        } else if let Some(name) = element.get("name").filter(|_| element.name == "property") {
            let Some(typed) = xml.child(&element)? else { continue };
            match value(typed.name, &xml.text(&typed)?) {
                Some(value) => properties.custom.push((name.into(), value)),
                None => report.lose(UNKNOWN_TYPE.named(&name), None),
            }
        } else if !NOISE.contains(&element.name) {
            let text =
                xml.text(&element)?.replace(|character| matches!(character, ..' ' | '\u{FFFE}' | '\u{FFFF}'), "");
            if text.trim().is_empty() || element.name == "DocSecurity" && text == "0" {
                continue;
            } else if KEPT_CORE_TEXTS.into_iter().chain(KEPT_APP_TEXTS).any(is_it) {
                document.kept.properties.push(KeptProperty { name: element.name.into(), text });
            } else if element.name == "DigSig" {
                report.lose(SIGNATURE, None);
            } else {
                report.lose(UNKNOWN.named(element.name), None);
            }
        }
    }
    Ok(())
}

fn value(kind: &str, text: &str) -> Option<PropertyValue> {
    let number = || text.trim().parse().ok().map(PropertyValue::Number);
    match kind {
        "lpwstr" | "lpstr" | "bstr" => Some(PropertyValue::Text(text.into())),
        "i1" | "i2" | "i4" | "i8" | "int" | "ui1" | "ui2" | "ui4" | "ui8" | "uint" => {
            text.trim().parse().ok().map(PropertyValue::Integer).or_else(number)
        }
        "r4" | "r8" | "decimal" => number(),
        "bool" => Some(PropertyValue::Boolean(is_on(text.trim()))),
        "filetime" | "date" => timestamp(text).map(PropertyValue::Time),
        _ => None,
    }
}

/// A moment in the form of the W3C, in which everything after the year may be left out.
pub fn timestamp(text: &str) -> Option<Timestamp> {
    let (date, time) = text.trim().split_once('T').unwrap_or((text.trim(), "0"));
    let (time, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
    let field = |text: &str, index: usize, missing: u8| {
        text.split(['-', ':', '.']).nth(index).map_or(Some(missing), |field| field.parse().ok())
    };
    let year = date.split('-').next()?.parse().ok()?;
    let local = Timestamp::new(
        year,
        field(date, 1, 1)?,
        field(date, 2, 1)?,
        field(time, 0, 0)?,
        field(time, 1, 0)?,
        field(time, 2, 0)?,
    )?;
    let offset = |zone: &str| Some(3600 * i64::from(field(zone, 0, 0)?) + 60 * i64::from(field(zone, 1, 0)?));
    match zone.split_at_checked(1) {
        Some(("+", zone)) => Timestamp::from_unix(local.unix() - offset(zone)?),
        Some(("-", zone)) => Timestamp::from_unix(local.unix() + offset(zone)?),
        _ => Some(local),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_moment_may_be_cut_short_or_have_a_zone() {
        assert_eq!(timestamp("2024"), Timestamp::new(2024, 1, 1, 0, 0, 0));
        assert_eq!(timestamp("2024-03-01T01:15:30.5+02:30"), Timestamp::new(2024, 2, 29, 22, 45, 30));
        assert_eq!(timestamp("yesterday"), None);
    }
}
