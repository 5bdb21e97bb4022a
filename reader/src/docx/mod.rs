//! Reads DOCX, transitional or strict.

pub mod check;
mod comments;
mod drawing;
pub mod dump;
mod formatting;
mod forms;
mod graphs;
mod inline;
mod lists;
pub mod package;
mod paint;
mod phrases;
mod properties;
mod section;
mod settings;
mod shapes;
mod story;
mod styles;
mod tables;
mod theme;
mod tree;
mod vml;
mod xml;

use formatting::Formatting;
use model::*;
use package::{Package, Part};
use story::{Cursor, Stories};
use theme::Theme;
use tree::Node;

use crate::detect::unsupported;

/// The parts that the model has no place for, by the kind of their relationship.
const UNSUPPORTED: [(&str, LossKind, &str); 2] =
    [("customXml", LossKind::Content, "custom XML data"), ("origin", LossKind::Signature, "")];

pub fn read(mut package: Package<'_>, report: &mut Report) -> Result<Document> {
    let roots = package.relationships("")?;
    let Some(main) = package.part(roots.find("officeDocument").or(Some("word/document.xml")))? else {
        return Err(match (roots.find("officeDocument"), package.bytes("mimetype")?) {
            (Some(name), _) => Error::damaged(name, 0, "the main part is missing"),
            (_, Some(kind)) if kind.starts_with(b"application/vnd.oasis") => unsupported("it is an OpenDocument file"),
            _ => unsupported("it is a ZIP archive without a Word document"),
        });
    };
    let root = main.xml().root()?;
    match root.name {
        _ if root.word() == "document" => {}
        "workbook" => return Err(unsupported("it is an Excel workbook")),
        "presentation" => return Err(unsupported("it is a PowerPoint presentation")),
        _ => return Err(unsupported("it is a package whose main part is not a Word document")),
    }
    for (kind, loss, detail) in UNSUPPORTED {
        if main.relationships.find(kind).or(roots.find(kind)).is_some() {
            report.add(loss, detail, None);
        }
    }
    let mut document = Document::new();
    let choices = settings::read(related(&mut package, &main, "settings", report)?.as_ref(), &mut document, report)?;
    let mut theme = related(&mut package, &main, "theme", report)?
        .map_or_else(|| Ok(Theme::usual()), |theme| Theme::read(&theme, choices))?;
    theme.link = main.relationships.0.values().find(|link| link.kind == "theme").cloned();
    document.properties = properties::read(&mut package, &roots, report)?;
    document.template = package.content_type(&main.name)?.contains(".template");
    document.macros = macros(&mut package, &main)?;
    if let Some(part) = related(&mut package, &main, "glossaryDocument", report)? {
        let (entries, mut glossary) = (entries(&part)?, Glossary::default());
        if !entries.is_empty() {
            settings::read(related(&mut package, &part, "settings", report)?.as_ref(), &mut glossary.document, report)?;
            glossary.names = entries.iter().map(|entry| entry.0.clone()).collect();
            read_text(&mut package, &part, Some(entries), theme.clone(), &mut glossary.document, report)?;
            document.glossary = Some(Box::new(glossary));
        }
    }
    read_text(&mut package, &main, None, theme, &mut document, report)?;
    Ok(document)
}

/// The part of this kind that another refers to. One that is missing is reported.
fn related(package: &mut Package<'_>, owner: &Part, kind: &str, report: &mut Report) -> Result<Option<Part>> {
    let name = owner.relationships.find(kind);
    let part = package.part(name)?;
    if let (Some(name), None) = (name, &part) {
        report.add(LossKind::Damage, &format!("{name} is missing"), None);
    }
    Ok(part)
}

/// Reads the body of a part, or these entries of it, with the styles, lists, notes and comments.
fn read_text(
    package: &mut Package<'_>,
    main: &Part,
    entries: Option<Vec<(Name, Cursor<'_>)>>,
    theme: Theme,
    document: &mut Document,
    report: &mut Report,
) -> Result<()> {
    let mut part = |kind: &str| related(package, main, kind, report);
    let (fonts, styles, numbering) = (part("fontTable")?, part("styles")?, part("numbering")?);
    let (notes, comments, replies) =
        ([part("footnotes")?, part("endnotes")?], part("comments")?, part("commentsExtended")?);
    document.fonts = fonts.map_or(Ok(Vec::new()), |fonts| settings::read_fonts(&fonts, report))?;
    let mut stories = Stories::new(package, Formatting::new(theme, report));
    styles.iter().try_for_each(|styles| styles::read_names(styles, &mut stories.formatting))?;
    document.lists = numbering.map(|numbering| lists::read(&numbering, &mut stories)).transpose()?.unwrap_or_default();
    document.styles = styles::read(styles.as_ref(), &mut stories.formatting)?;
    stories.comments =
        comments.as_ref().map(|part| comments::list(part, replies.as_ref())).transpose()?.unwrap_or_default();
    stories.list_all_notes(&notes, document)?;
    match entries {
        Some(entries) => {
            let each = entries
                .into_iter()
                .map(|(_, mut at)| Ok(make!(Section { blocks: stories.inner_story(&mut at, Story::Body)? })));
            document.sections = each.collect::<Result<_>>()?;
        }
        None => stories.body(main, document)?,
    }
    if stories.has_drawings {
        number_drawings(document);
    }
    Ok(())
}

/// The entries of a glossary with where their text is. What an empty content control shows is none.
fn entries(part: &Part) -> Result<Vec<(Name, Cursor<'_>)>> {
    let (mut xml, mut entries, mut name) = (part.xml(), Vec::new(), None);
    let root = xml.root()?;
    while let Some(element) = xml.child(&root)? {
        match element.word() {
            "docPartPr" => {
                let node = Node::read(&mut xml, &element)?;
                name = node
                    .value("name")
                    .filter(|_| node.value("category/gallery").is_none_or(|gallery| gallery != "placeholder"));
            }
            "docPartBody" => {
                let markup = xml.skip(&element)?;
                entries.extend(name.take().map(|name| {
                    (name.as_ref().into(), Cursor { xml: xml.fragment(markup), relationships: &part.relationships })
                }));
            }
            _ => xml.enter(&element),
        }
    }
    Ok(entries)
}

fn macros(package: &mut Package<'_>, main: &Part) -> Result<Option<Macros>> {
    let Some(name) = main.relationships.find("vbaProject") else { return Ok(None) };
    let mut names = Vec::new();
    let links = package.relationships(name)?;
    if let Some(mut xml) = package.part(links.find("wordVbaData"))?.as_ref().map(Part::xml) {
        let root = xml.root()?;
        names.extend(Node::read(&mut xml, &root)?.find("mcd").iter().map(|command| command.string("name")));
    }
    Ok(package.bytes(name)?.map(|project| make!(Macros { project: project.into(), names })))
}
