//! Writes the page set-up of a section.

use model::*;
use wire::codes::Coded;
use wire::docx::mapping::formatting::Elements;
use wire::docx::mapping::slots::PAGE_MARGINS;
use wire::docx::xml::Xml;

/// Appends the numbering of notes, where it differs from what is inherited.
pub fn note_numbers(numbers: NoteNumbers, inherited: NoteNumbers, xml: &mut Xml) {
    if numbers.format != inherited.format {
        xml.value("numFmt", numbers.format.name());
    }
    if numbers.start != inherited.start {
        xml.value("numStart", numbers.start);
    }
    if numbers.restart != inherited.restart {
        xml.value("numRestart", numbers.restart.name());
    }
}

/// Appends what `sectPr` holds after its headers and footers.
pub fn encode(format: &SectionFormat, xml: &mut Xml) {
    let usual = SectionFormat::default();
    let unless_zero = |number: u16| Some(number).filter(|&number| number != 0);
    xml.group("footnotePr", |xml| {
        if format.footnotes_below_text {
            xml.value("pos", "beneathText");
        }
        note_numbers(format.footnotes, usual.footnotes, xml);
    });
    xml.group("endnotePr", |xml| note_numbers(format.endnotes, usual.endnotes, xml));
    if format.start != SectionStart::NewPage {
        xml.value("type", format.start.name());
    }
    xml.open("pgSz").attribute("w", format.page_width.0).attribute("h", format.page_height.0);
    xml.optional("orient", format.landscape.then_some("landscape"))
        .optional("code", unless_zero(format.paper_code))
        .end();
    xml.open("pgMar");
    let mut margins = format.clone();
    for (name, slot) in PAGE_MARGINS {
        xml.attribute(name, slot(&mut margins).0);
    }
    xml.end().group("paperSrc", |xml| {
        xml.optional("first", unless_zero(format.first_page_tray))
            .optional("other", unless_zero(format.other_pages_tray));
    });
    let borders = &format.page_borders;
    xml.group("pgBorders", |xml| {
        xml.optional("zOrder", borders.behind_text.then_some("back"));
        xml.optional("display", (borders.pages != BorderedPages::All).then(|| borders.pages.name()));
        xml.optional("offsetFrom", borders.from_page_edge.then_some("page"));
        let Some(art) = &borders.art else { return borders.lines.write(xml) };
        let mut lines = Xml::default();
        borders.lines.write(&mut lines);
        xml.raw(&lines.finish().replace(r#"w:val="single""#, &format!(r#"w:val="{art}""#)));
    });
    if let Some(lines) = format.line_numbers {
        let restart = match lines.restart {
            Restart::EachPage => "newPage",
            Restart::EachSection => "newSection",
            _ => "continuous",
        };
        xml.open("lnNumType").attribute("countBy", lines.every).optional("start", unless_zero(lines.offset));
        xml.optional("distance", Some(lines.distance.0).filter(|&distance| distance != 0))
            .attribute("restart", restart)
            .end();
    }
    let numbers = format.page_numbers;
    xml.group("pgNumType", |xml| {
        xml.optional("fmt", (numbers.format != NumberFormat::Decimal).then(|| numbers.format.name()));
        xml.optional("start", numbers.start).optional("chapStyle", unless_zero(numbers.chapter_level.into()));
        let separator = numbers.chapter_separator;
        xml.optional("chapSep", (separator != ChapterSeparator::Hyphen).then(|| separator.name()));
    });
    columns(format, xml);
    if format.unprotected {
        xml.value("formProt", 0);
    }
    if format.vertical_alignment != VerticalAlignment::Top {
        xml.value("vAlign", format.vertical_alignment.name());
    }
    xml.flag("noEndnote", format.defer_endnotes).flag("titlePg", format.title_page);
    if format.text_flow != TextFlow::Horizontal {
        xml.value("textDirection", format.text_flow.name());
    }
    xml.flag("bidi", format.right_to_left).flag("rtlGutter", format.gutter_on_right);
    let grid = format.grid;
    if grid != PageGrid::default() {
        xml.open("docGrid").optional("type", (grid.kind != GridKind::None).then(|| grid.kind.name()));
        xml.attribute("linePitch", grid.line_pitch.0);
        xml.optional("charSpace", Some(grid.character_spacing).filter(|&spacing| spacing != 0)).end();
    }
}

fn columns(format: &SectionFormat, xml: &mut Xml) {
    xml.open("cols").optional("sep", format.column_line.then_some(1));
    match &format.columns {
        Columns::Even { count, gap } => {
            xml.optional("num", (*count > 1).then_some(count)).attribute("space", gap.0);
        }
        Columns::Uneven(columns) => {
            xml.attribute("num", columns.len()).attribute("equalWidth", 0);
            for column in columns {
                xml.open("col").attribute("w", column.width.0).attribute("space", column.gap.0).end();
            }
        }
    }
    xml.close("cols");
}
