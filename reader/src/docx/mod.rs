//! Reads DOCX, transitional or strict.

pub mod check;
mod drawing;
pub mod dump;
mod formatting;
mod inline;
mod lists;
pub mod package;
mod properties;
mod section;
mod settings;
mod story;
mod styles;
mod tables;
mod theme;
mod xml;

use formatting::Formatting;
use model::{Document, Error, LossKind, Report, Result};
use package::{Package, Part};
use story::Stories;
use theme::Theme;

use crate::detect::unsupported;

/// The parts that the model has no place for, by the kind of their relationship.
const UNSUPPORTED: [(&str, LossKind, &str); 4] = [
    ("vbaProject", LossKind::Macros, ""),
    ("glossaryDocument", LossKind::Content, "building blocks"),
    ("customXml", LossKind::Content, "custom XML data"),
    ("origin", LossKind::Signature, ""),
];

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
    let mut part = |kind: &str| -> Result<Option<Part>> {
        let name = main.relationships.find(kind);
        let part = package.part(name)?;
        if let (Some(name), None) = (name, &part) {
            report.add(LossKind::Damage, &format!("{name} is missing"), None);
        }
        Ok(part)
    };
    let (settings, theme, fonts) = (part("settings")?, part("theme")?, part("fontTable")?);
    let (styles, numbering, notes) = (part("styles")?, part("numbering")?, [part("footnotes")?, part("endnotes")?]);

    let mut document = Document::new();
    let choices = settings::read(settings.as_ref(), &mut document.settings, report)?;
    document.fonts = fonts.map_or(Ok(Vec::new()), |fonts| settings::read_fonts(&fonts, report))?;
    document.properties = properties::read(&mut package, &roots, report)?;
    let theme = theme.map_or_else(|| Ok(Theme::usual()), |theme| Theme::read(&theme, choices))?;
    let mut formatting = Formatting::new(theme, report);
    styles.iter().try_for_each(|styles| styles::read_names(styles, &mut formatting))?;
    document.lists =
        numbering.map(|numbering| lists::read(&numbering, &mut formatting)).transpose()?.unwrap_or_default();
    document.styles = styles::read(styles.as_ref(), &mut formatting)?;
    Stories::new(&mut package, formatting).read(&main, &notes, &mut document)?;
    Ok(document)
}
