//! Fits the page set-up of sections.

use model::*;

use super::ranges::{InnerBorders, LONGEST_LENGTH};
use crate::fit::Fit;

const BORDER_ART: Cause = Cause::appearance(LossKind::Formatting, "a page border of pictures became lines")
    .because("{format} doesn't have those pictures");

const MOST_COLUMNS: u8 = 44;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    // This adds a section to a document that has none.
    document.section();
    for (index, section) in document.sections.iter_mut().enumerate() {
        fit.place = Some(Place::new(Story::Body, index, 0));
        fit_format(&mut section.format, fit);
    }
}

fn fit_format(format: &mut SectionFormat, fit: &mut Fit<'_>) {
    fit.length([&mut format.page_width, &mut format.page_height], 144, "page size");
    fit.clamp(
        [&mut format.margin_top, &mut format.margin_bottom],
        Twips(15 - LONGEST_LENGTH),
        Twips(LONGEST_LENGTH - 15),
        "page margin",
    );
    let SectionFormat { margin_left, margin_right, gutter, header_distance, footer_distance, .. } = format;
    fit.length([margin_left, margin_right, gutter, header_distance, footer_distance], 0, "page margin");
    if matches!(&format.columns, Columns::Uneven(columns) if columns.len() < 2) {
        format.columns = SectionFormat::default().columns;
    }
    match &mut format.columns {
        Columns::Even { count, gap } => {
            fit.clamp([count], 1, MOST_COLUMNS, "number of columns");
            fit.length([gap], 0, "column");
        }
        Columns::Uneven(columns) => {
            let mut count = columns.len();
            fit.clamp([&mut count], 2, MOST_COLUMNS.into(), "number of columns");
            columns.truncate(count);
            columns[count - 1].gap = Twips::ZERO;
            fit.length(columns.iter_mut().map(|column| &mut column.width), 1, "column");
            fit.length(columns.iter_mut().map(|column| &mut column.gap), 0, "column");
        }
    }
    fit.clamp(&mut format.page_numbers.start, 0, 0x7FFF_FFFE, "first page number");
    fit.clamp([&mut format.page_numbers.chapter_level], 0, 9, "chapter level");
    format.line_numbers.take_if(|lines| lines.every == 0);
    if let Some(lines) = &mut format.line_numbers {
        fit.clamp([&mut lines.every], 1, 100, "line numbers");
        fit.clamp([&mut lines.offset], 0, 32_766, "line numbers");
        fit.length([&mut lines.distance], 0, "line numbers");
    }
    fit_borders(&mut format.page_borders, fit);
    let grid = &mut format.grid;
    if grid.kind != GridKind::None && grid.line_pitch == Twips::ZERO {
        grid.line_pitch = pt(18);
    }
    fit.length([&mut grid.line_pitch], i32::from(grid.kind != GridKind::None), "page grid");
    fit.clamp([&mut grid.character_spacing], -670_925, 6_488_064, "page grid");
    fit.clamp([&mut format.footnotes.start, &mut format.endnotes.start], 1, 16_383, "first number of notes");
    fit.clamp([&mut format.endnotes.restart], Restart::Never, Restart::EachSection, "numbering of endnotes");
}

fn fit_borders(PageBorders { lines, art, .. }: &mut PageBorders, fit: &mut Fit<'_>) {
    fit.borders(lines, InnerBorders::None);
    if art.take_if(|art| wire::border_art::code(art).is_none() || !fit.can.drawings).is_some() {
        fit.lose(BORDER_ART);
    }
    let sides = [&mut lines.top, &mut lines.left, &mut lines.bottom, &mut lines.right];
    let drawn: Vec<&mut Border> = sides.into_iter().flatten().filter(|line| line.style != BorderStyle::None).collect();
    if drawn.is_empty() {
        *art = None;
    } else if art.is_some() {
        // The pictures are stored in place of the style.
        for line in drawn {
            line.style = BorderStyle::Single;
        }
    }
}
