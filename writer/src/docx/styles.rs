//! Writes the styles, and the references to them.

use model::{CharFormat, Document, Name, ParagraphFormat, Style, StyleKind, StyleSheet};
use rustc_hash::{FxHashMap, FxHashSet};
use wire::built_in_styles::{docx_name, sti};
use wire::codes::Coded;
use wire::docx::mapping::formatting::Elements;
use wire::docx::mapping::slots::STYLE_SWITCHES;
use wire::docx::xml::Xml;

use super::package::word_root;

/// The ids by which the parts refer to styles.
pub struct StyleIds(FxHashMap<Name, String>);

impl StyleIds {
    pub fn new(sheet: &StyleSheet) -> Self {
        let mut taken = FxHashSet::default();
        let ids = sheet.styles.iter().enumerate().map(|(index, style)| {
            let mut id: String = style.name.chars().filter(char::is_ascii_alphanumeric).collect();
            if id.is_empty() || !taken.insert(id.to_ascii_lowercase()) {
                id = format!("{id}-{index}");
            }
            (style.name.clone(), id)
        });
        Self(ids.collect())
    }

    /// Appends an element that refers to a style, if there is one.
    pub fn refer(&self, element: &str, name: Option<&Name>, xml: &mut Xml) {
        xml.optional_value(element, name.and_then(|name| self.0.get(name)));
    }

    /// Appends `rPr`, unless nothing is stated.
    pub fn character(&self, format: &CharFormat, xml: &mut Xml) {
        xml.group("rPr", |xml| {
            self.refer("rStyle", format.style.as_ref(), xml);
            format.write(xml);
        });
    }
}

/// Appends `pPr` for formatting that names no style, unless nothing is stated.
pub fn paragraph(format: &ParagraphFormat, xml: &mut Xml) {
    xml.group("pPr", |xml| format.write(xml));
}

pub fn encode(document: &Document, ids: &StyleIds) -> Xml {
    let sheet = &document.styles;
    let mut xml = word_root("styles");
    // Without these two elements, Word falls back on the defaults of its newest template.
    xml.open("docDefaults").open("rPrDefault");
    ids.character(&sheet.default_character, &mut xml);
    xml.close("rPrDefault").open("pPrDefault");
    paragraph(&sheet.default_paragraph, &mut xml);
    xml.close("pPrDefault").close("docDefaults");
    if let Some(latent) = &document.kept.latent_styles {
        xml.raw(latent.markup());
    }
    for style in &sheet.styles {
        encode_style(style, ids, &mut xml);
    }
    xml.close("styles");
    xml
}

fn encode_style(style: &Style, ids: &StyleIds, xml: &mut Xml) {
    xml.open("style").attribute("type", style.kind.name());
    xml.optional("default", (style.name == style.kind.default_style()).then_some(1));
    xml.optional("customStyle", sti(&style.name).is_none().then_some(1));
    xml.attribute("styleId", &ids.0[&style.name]).value("name", docx_name(&style.name));
    if !style.aliases.is_empty() {
        xml.value("aliases", style.aliases.iter().map(Name::as_str).collect::<Vec<_>>().join(","));
    }
    ids.refer("basedOn", style.based_on.as_ref(), xml);
    ids.refer("next", style.next.as_ref(), xml);
    ids.refer("link", style.linked.as_ref(), xml);
    let mut switches = style.clone();
    for (element, switch) in STYLE_SWITCHES {
        if element == "semiHidden" && style.priority > 0 {
            xml.value("uiPriority", style.priority);
        }
        xml.flag(element, *switch(&mut switches));
    }
    paragraph(&style.paragraph, xml);
    ids.character(&style.character, xml);
    if style.kind == StyleKind::Table {
        xml.group("tblPr", |xml| style.table.write(xml));
        xml.group("trPr", |xml| style.row.write(xml));
        xml.group("tcPr", |xml| style.cell.write(xml));
    }
    for (region, format) in &style.regions {
        xml.open("tblStylePr").attribute("type", region.name());
        paragraph(&format.paragraph, xml);
        ids.character(&format.character, xml);
        xml.group("tcPr", |xml| format.cell.write(xml)).close("tblStylePr");
    }
    xml.close("style");
}
