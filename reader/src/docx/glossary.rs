//! Reads the glossary: AutoText, building blocks, and the prompts that empty content controls show.
//!
//! One that has only prompts is kept as its parts, since nothing in it is for a user to insert.

use model::kept::{KeptEntry, KeptXml};
use model::*;

use super::package::{Package, Part};
use super::story::Cursor;
use super::theme::Theme;
use super::{kept_xml, read_text, related, settings};

/// The properties of an entry after its name, as we write them for one that has none of its own.
const USUAL_PROPERTIES: &str = r#"<w:category><w:name w:val="General"/><w:gallery w:val="autoTxt"/></w:category><w:behaviors><w:behavior w:val="content"/></w:behaviors></w:docPartPr>"#;

const NAMELESS: Cause = Cause::content(LossKind::Content, "{n} building {block was|blocks were} not read")
    .because("{it has|they have} no name");

pub struct GlossaryEntry<'a> {
    kept: KeptEntry,
    pub text: Cursor<'a>,
}

pub fn read(
    package: &mut Package<'_>,
    main: &Part,
    theme: &Theme,
    document: &mut Document,
    report: &mut Report,
) -> Result<()> {
    let Some(part) = related(package, main, "glossaryDocument", report)? else { return Ok(()) };
    let mut skipped = Report::default();
    let entries = entries(&part, &mut skipped)?;
    if entries.iter().all(|entry| entry.kept.is_prompt()) {
        if let Some(link) = main.relationships.0.values().find(|link| link.target == part.name) {
            document.kept.links.extend(package.keep_link(link)?);
        }
        return Ok(());
    }
    report.merge(skipped);
    let mut glossary = Glossary::default();
    settings::read(related(package, &part, "settings", report)?.as_ref(), package, &mut glossary.document, report)?;
    let mut names = rustc_hash::FxHashSet::default();
    for GlossaryEntry { kept, .. } in &entries {
        glossary.names.push(kept.name.clone());
        if !is_usual(&kept.properties) && names.insert(&kept.name) {
            document.kept.entries.push(kept.clone());
        }
    }
    read_text(package, &part, Some(entries), theme.clone(), &mut glossary.document, report)?;
    // What a glossary has beside its entries is a copy of what the document has.
    glossary.document.kept = kept::Kept::default();
    document.glossary = Some(Box::new(glossary));
    Ok(())
}

fn is_usual(properties: &KeptXml) -> bool {
    properties.markup().split_once("/>").is_some_and(|(_, rest)| rest == USUAL_PROPERTIES)
}

fn entries<'a>(part: &'a Part, report: &mut Report) -> Result<Vec<GlossaryEntry<'a>>> {
    let mut xml = part.xml();
    let mut entries = Vec::new();
    let mut next = None;
    let root = xml.root()?;
    while let Some(element) = xml.child(&root)? {
        match element.word() {
            "docPartPr" => {
                let mut ahead = xml.clone();
                let properties = kept_xml::keep(&mut xml, &element)?;
                next = None;
                while let Some(property) = ahead.child(&element)? {
                    if let Some(name) = property.value().filter(|_| property.word() == "name") {
                        next = Some(KeptEntry { name: name.as_ref().into(), properties: properties.clone() });
                    }
                }
            }
            "docPartBody" => {
                let markup = xml.skip(&element)?;
                let text = Cursor { xml: xml.fragment(markup), relationships: &part.relationships };
                match next.take() {
                    Some(kept) => entries.push(GlossaryEntry { kept, text }),
                    None => report.lose(NAMELESS, None),
                }
            }
            _ => xml.enter(&element),
        }
    }
    Ok(entries)
}
