//! Definitions for the common styles that a document may name without defining them.

use crate::{
    Alignment, Baseline, Border, Borders, CharFormat, Color, Margins, Style, StyleKind, TabKind, TabStop, Twips,
    Underline, inch, pt,
};

fn font(format: &mut CharFormat, name: &str) {
    format.font = Some(name.into());
    format.font_non_ascii = Some(name.into());
}

fn bold(format: &mut CharFormat) {
    format.set_bold(true);
}

fn italic(format: &mut CharFormat) {
    format.set_italic(true);
}

fn heading(name: &str, points: u8) -> Style {
    let mut style = Style::new(StyleKind::Paragraph, name).character(|format| {
        font(format, "Arial");
        format.set_size(pt(points));
        bold(format);
    });
    style.next = Some(Style::NORMAL.into());
    style.in_gallery = true;
    style.paragraph(|format| {
        format.space_before = Some(pt(12));
        format.space_after = Some(pt(3));
        format.keep_with_next = Some(true);
    })
}

/// The stock definition of the style of this name, if there is one.
pub fn stock_style(name: &str) -> Option<Style> {
    let paragraph = || Style::new(StyleKind::Paragraph, name);
    let character = || Style::new(StyleKind::Character, name);
    let level = |prefix: &str| name.strip_prefix(prefix)?.parse::<u8>().ok().filter(|level| (1..=9).contains(level));
    if let Some(level) = level("Heading ") {
        let points = [16, 14, 13, 12].get(usize::from(level - 1)).copied().unwrap_or(11);
        return Some(heading(name, points).paragraph(|format| format.outline_level = Some(level - 1)));
    }
    if let Some(level) = level("TOC ") {
        return Some(paragraph().paragraph(|format| format.indent_left = Some(pt(12) * i32::from(level - 1))));
    }
    Some(match name {
        Style::NORMAL => Style { in_gallery: true, ..paragraph() },
        Style::DEFAULT_CHARACTER => Style { semi_hidden: true, ..character() },
        Style::DEFAULT_LIST => Style { semi_hidden: true, ..Style::new(StyleKind::List, name) },
        Style::DEFAULT_TABLE => {
            let mut style = Style { semi_hidden: true, ..Style::new(StyleKind::Table, name) };
            style.table.indent = Some(Twips::ZERO);
            style.table.cell_margins = Margins::new(Twips::ZERO, Twips(108));
            style
        }
        "Table Grid" => {
            let mut style = Style::new(StyleKind::Table, name);
            style.table.borders = Borders::grid(Border::single(pt(0.5)));
            style
        }
        "Title" => heading(name, 22).paragraph(|format| format.alignment = Some(Alignment::Center)),
        "Subtitle" => paragraph().character(|format| font(format, "Arial")).paragraph(|format| {
            format.alignment = Some(Alignment::Center);
            format.space_after = Some(pt(12));
        }),
        "Body Text" => paragraph().paragraph(|format| format.space_after = Some(pt(6))),
        "Caption" => paragraph().character(|format| format.set_size(pt(10))).character(bold),
        "Quote" => paragraph().character(italic).paragraph(|format| {
            format.indent_left = Some(inch(0.5));
            format.indent_right = Some(inch(0.5));
        }),
        "List Paragraph" => paragraph().paragraph(|format| format.indent_left = Some(inch(0.5))),
        "Header" | "Footer" => paragraph().paragraph(|format| {
            format.tabs.set(TabStop::new(inch(3.25), TabKind::Center));
            format.tabs.set(TabStop::new(inch(6.5), TabKind::Right));
        }),
        "Comment Reference" => character().character(|format| format.set_size(pt(8))),
        "Footnote Text" | "Endnote Text" | "Comment Text" => paragraph().character(|format| format.set_size(pt(10))),
        "Footnote Reference" | "Endnote Reference" => {
            character().character(|format| format.baseline = Some(Baseline::Superscript))
        }
        "Hyperlink" => character().character(|format| {
            format.color = Some(Color::hex(0x0000FF));
            format.underline = Some(Underline::Single);
        }),
        "Strong" => character().character(bold),
        "Emphasis" => character().character(italic),
        _ => return None,
    })
}
