//! Writes the document's properties.

use model::{Document, Properties, PropertyValue};
use wire::docx::mapping::slots::{APP_TEXTS, CORE_TEXTS, CORE_TIMES};
use wire::docx::package::*;
use wire::docx::xml::Xml;

use super::package::Package;

const CUSTOM_FORMAT: &str = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}";
/// The ids before it are reserved.
const FIRST_CUSTOM_ID: usize = 2;

pub fn encode(document: &Document, package: &mut Package) {
    let properties = &mut document.properties.clone();
    let mut xml = Xml::part();
    xml.open("cp:coreProperties").attribute("xmlns:cp", CORE_PROPERTIES);
    xml.attribute("xmlns:dc", "http://purl.org/dc/elements/1.1/")
        .attribute("xmlns:dcterms", "http://purl.org/dc/terms/");
    xml.attribute("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance");
    for (element, slot) in CORE_TEXTS {
        text(element, slot(properties), &mut xml);
    }
    for (element, slot) in CORE_TIMES {
        if let Some(time) = slot(properties) {
            xml.open(element).optional("xsi:type", element.starts_with("dcterms").then_some("dcterms:W3CDTF"));
            xml.text(&time.to_string()).close(element);
        }
    }
    kept(&KEPT_CORE_TEXTS, document, &mut xml);
    xml.close("cp:coreProperties");
    let relationship = format!("{RELATIONSHIPS_PART}/metadata/core-properties");
    package.root_part("docProps/core.xml", relationship, "package.core-properties", xml);

    let mut xml = Xml::part();
    xml.open(":Properties").attribute(":xmlns", APP_PROPERTIES);
    for (element, slot) in APP_TEXTS {
        text(&format!(":{element}"), slot(properties), &mut xml);
    }
    kept(&KEPT_APP_TEXTS, document, &mut xml);
    text(":Application", "wordwright", &mut xml);
    xml.close(":Properties");
    let relationship = format!("{RELATIONSHIP}/extended-properties");
    package.root_part("docProps/app.xml", relationship, "officedocument.extended-properties", xml);

    if !properties.custom.is_empty() {
        let relationship = format!("{RELATIONSHIP}/custom-properties");
        let xml = custom(properties, package);
        package.root_part("docProps/custom.xml", relationship, "officedocument.custom-properties", xml);
    }
}

fn kept(elements: &[&str], document: &Document, xml: &mut Xml) {
    for property in &document.kept.properties {
        if let Some(element) = elements.iter().find(|element| element.rsplit(':').next() == Some(&property.name)) {
            text(element, &property.text, xml);
        }
    }
}

fn text(element: &str, text: &str, xml: &mut Xml) {
    if !text.is_empty() {
        xml.open(element).text(text).close(element);
    }
}

fn custom(properties: &Properties, package: &mut Package) -> Xml {
    let mut xml = Xml::part();
    xml.open(":Properties").attribute(":xmlns", CUSTOM_PROPERTIES).attribute("xmlns:vt", VARIANT_TYPES);
    for (id, (name, value)) in (FIRST_CUSTOM_ID..).zip(&properties.custom) {
        let (element, text) = match value {
            PropertyValue::Text(text) => ("vt:lpwstr", text.clone()),
            PropertyValue::Integer(number) => ("vt:i4", number.to_string()),
            PropertyValue::Number(number) => ("vt:r8", number.to_string()),
            PropertyValue::Boolean(on) => ("vt:bool", on.to_string()),
            PropertyValue::Time(time) => ("vt:filetime", time.to_string()),
            _ => {
                package.refuse("this kind of document property in DOCX");
                continue;
            }
        };
        xml.open(":property").attribute(":fmtid", CUSTOM_FORMAT).attribute(":pid", id).attribute(":name", name);
        xml.open(element).text(&text).close(element).close(":property");
    }
    xml.close(":Properties");
    xml
}
