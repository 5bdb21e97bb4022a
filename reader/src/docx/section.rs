//! Reads the page set-up of a section.

use model::kept::KeptXml;
use model::markup::{SectionChange, SectionMarkup};
use model::*;
use wire::codes::Coded;
use wire::docx::mapping::codecs::{Choice, Codec, Length, Number, Source, Switch};
use wire::docx::mapping::formatting::Elements;
use wire::docx::mapping::slots::PAGE_MARGINS;

use super::formatting::Formatting;
use super::package::{Package, Relationships};
use super::xml::{Element, Xml};

/// What `sectPr` says.
#[derive(Clone, Default)]
pub struct SectionProperties {
    pub format: SectionFormat,
    pub page_texts: Vec<PageTextReference>,
    markup: SectionMarkup,
    /// The id of the relationship to the settings of a printer.
    printer_settings: Option<String>,
}

impl SectionProperties {
    /// What only DOCX can say of the section, if there is any.
    pub fn markup(&self, package: &mut Package<'_>, links: &Relationships) -> Result<Option<Box<SectionMarkup>>> {
        let mut markup = self.markup.clone();
        if let Some(link) = self.printer_settings.as_ref().and_then(|id| links.get(id))
            && let Some(link) = package.keep_link(link)?
        {
            markup.kept.set(KeptXml::new(format!(r#"<w:printerSettings r:id="{}"/>"#, KeptXml::LINK), vec![link]));
        }
        Ok((markup != SectionMarkup::default()).then(|| markup.into()))
    }
}

/// The pages that a header or footer is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Pages {
    Odd,
    Even,
    First,
}

/// What `headerReference` or `footerReference` says.
#[derive(Clone)]
pub struct PageTextReference {
    /// Which of the two it is.
    pub story: Story,
    pub pages: Pages,
    /// The id of its relationship.
    pub id: String,
}

/// Sets a field if an attribute states it.
fn set<C: Codec<T>, T>(field: &mut T, source: &dyn Source, attribute: &str) {
    if let Some(value) = C::read(source, attribute) {
        *field = value;
    }
}

pub fn read<'a>(xml: &mut Xml<'a>, parent: &Element<'a>, formatting: &mut Formatting<'_>) -> Result<SectionProperties> {
    read_within(xml, parent, formatting, false)
}

/// `is_before` says that this is the page set-up from before a tracked change.
fn read_within<'a>(
    xml: &mut Xml<'a>,
    parent: &Element<'a>,
    formatting: &mut Formatting<'_>,
    is_before: bool,
) -> Result<SectionProperties> {
    let SectionProperties { mut format, mut page_texts, mut markup, mut printer_settings } =
        SectionProperties::default();
    while let Some(element) = xml.child(parent)? {
        match element.word() {
            name @ ("headerReference" | "footerReference") => {
                let story = if name == "headerReference" { Story::Header } else { Story::Footer };
                let id = xml.relationship(&element, "id").unwrap_or_default();
                let pages = match element.get("type").as_deref() {
                    Some("even") => Pages::Even,
                    Some("first") => Pages::First,
                    _ => Pages::Odd,
                };
                page_texts.push(PageTextReference { story, pages, id: id.into() });
            }
            name @ ("footnotePr" | "endnotePr") => {
                let numbers = if name == "footnotePr" { &mut format.footnotes } else { &mut format.endnotes };
                while let Some(inner) = xml.child(&element)? {
                    let source = &formatting.source(&inner);
                    match inner.word() {
                        "pos" => format.footnotes_below_text |= source.get("val") == Some("beneathText"),
                        "numFmt" => set::<Choice, _>(&mut numbers.format, source, "val"),
                        "numStart" => set::<Number, _>(&mut numbers.start, source, "val"),
                        "numRestart" => set::<Choice, _>(&mut numbers.restart, source, "val"),
                        _ => formatting.unknown(&inner),
                    }
                }
            }
            "pgBorders" => read_borders(&mut format.page_borders, xml, &element, formatting)?,
            "cols" => read_columns(&mut format, xml, &element, formatting)?,
            "sectPrChange" if !is_before => {
                let old = xml.child(&element)?.map(|old| read_within(xml, &old, formatting, true)).transpose()?;
                let before = old.unwrap_or_default().format;
                markup.changed = Some(SectionChange { revision: formatting.revision(&element), before });
            }
            "printerSettings" => printer_settings = xml.relationship(&element, "id").map(String::from),
            _ => {
                if !read_plain(&mut format, &element, &formatting.source(&element)) {
                    formatting.keep(&mut markup.kept, &[], xml, &element)?;
                }
            }
        }
    }
    Ok(SectionProperties { format, page_texts, markup, printer_settings })
}

/// Takes in an element without children, and says whether it is one of a section.
fn read_plain(format: &mut SectionFormat, element: &Element<'_>, source: &dyn Source) -> bool {
    match element.word() {
        "type" => set::<Choice, _>(&mut format.start, source, "val"),
        "pgSz" => {
            set::<Length, _>(&mut format.page_width, source, "w");
            set::<Length, _>(&mut format.page_height, source, "h");
            set::<Number, _>(&mut format.paper_code, source, "code");
            format.landscape = source.get("orient") == Some("landscape");
        }
        "pgMar" => {
            for (name, margin) in PAGE_MARGINS {
                set::<Length, _>(margin(format), source, name);
            }
        }
        "paperSrc" => {
            set::<Number, _>(&mut format.first_page_tray, source, "first");
            set::<Number, _>(&mut format.other_pages_tray, source, "other");
        }
        "lnNumType" => {
            let mut lines = make!(LineNumbers { every: 0 });
            set::<Number, _>(&mut lines.every, source, "countBy");
            set::<Number, _>(&mut lines.offset, source, "start");
            set::<Length, _>(&mut lines.distance, source, "distance");
            set::<Choice, _>(&mut lines.restart, source, "restart");
            format.line_numbers = Some(lines).filter(|lines| lines.every > 0);
        }
        "pgNumType" => {
            let numbers = &mut format.page_numbers;
            numbers.start = Number::read(source, "start");
            set::<Choice, _>(&mut numbers.format, source, "fmt");
            set::<Number, _>(&mut numbers.chapter_level, source, "chapStyle");
            set::<Choice, _>(&mut numbers.chapter_separator, source, "chapSep");
        }
        "vAlign" => set::<Choice, _>(&mut format.vertical_alignment, source, "val"),
        "textDirection" => set::<Choice, _>(&mut format.text_flow, source, "val"),
        "noEndnote" => format.defer_endnotes = element.is_on(),
        "formProt" => format.unprotected = !element.is_on(),
        "titlePg" => format.title_page = element.is_on(),
        "bidi" => format.right_to_left = element.is_on(),
        "rtlGutter" => format.gutter_on_right = element.is_on(),
        "docGrid" => {
            set::<Choice, _>(&mut format.grid.kind, source, "type");
            set::<Length, _>(&mut format.grid.line_pitch, source, "linePitch");
            // Some versions of Word write a negative spacing as an unsigned number.
            let spacing: i64 = Number::read(source, "charSpace").unwrap_or(0);
            format.grid.character_spacing =
                u32::try_from(spacing).map_or(wire::record::saturated(spacing), u32::cast_signed);
        }
        _ => return false,
    }
    true
}

fn read_borders<'a>(
    borders: &mut PageBorders,
    xml: &mut Xml<'a>,
    parent: &Element<'a>,
    formatting: &mut Formatting<'_>,
) -> Result<()> {
    let attributes = parent.attributes();
    borders.behind_text = attributes.get("zOrder") == Some("back");
    borders.from_page_edge = attributes.get("offsetFrom") == Some("page");
    borders.pages = attributes.get("display").and_then(BorderedPages::from_name).unwrap_or_default();
    while let Some(side) = xml.child(parent)? {
        borders.lines.read(side.word(), &formatting.source(&side));
        if let Some(art) = side.value()
            && BorderStyle::from_name(&art).is_none()
        {
            borders.art = Some(art.as_ref().into());
        }
    }
    Ok(())
}

fn read_columns<'a>(
    format: &mut SectionFormat,
    xml: &mut Xml<'a>,
    parent: &Element<'a>,
    formatting: &Formatting<'_>,
) -> Result<()> {
    let source = &formatting.source(parent);
    let mut columns = Vec::new();
    while let Some(column) = xml.child(parent)? {
        let [width, gap] =
            ["w", "space"].map(|name| Length::read(&formatting.source(&column), name).unwrap_or_default());
        columns.push(Column { width, gap });
    }
    format.column_line = Switch::read(source, "sep") == Some(true);
    let count: Option<u8> = Number::read(source, "num");
    columns.truncate(count.map_or(usize::MAX, usize::from));
    format.columns = if Switch::read(source, "equalWidth") == Some(false) && columns.len() > 1 {
        Columns::Uneven(columns)
    } else {
        Columns::Even { count: count.unwrap_or(1).max(1), gap: Length::read(source, "space").unwrap_or(Twips(720)) }
    };
    Ok(())
}
