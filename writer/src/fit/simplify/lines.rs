//! Leaves only paragraphs, and says with characters and paragraphs what Write or Word for DOS has no property for:
//! tables, breaks, capitals, space and tabs.

use model::walk::{NodeMut, walk_mut};
use model::*;
use wire::record::saturated;
use wire::write_dos::Dialect;
use wire::write_dos::mapping::side_by_side::{self, Line};

use super::tab_stops;
use super::tabbed_tables::{self, Means, alone};
use crate::fit::Fit;
use crate::fit::round::ranges::LONGEST_LENGTH;

/// Single line spacing, as a multiple.
const SINGLE: u16 = 240;
/// Less space than this between paragraphs gets no blank line, since the smallest would be more than twice as high.
const LEAST_SPACE: Twips = Twips(50);
/// The least room that indents leave for text.
const LEAST_ROOM: Twips = Twips(144);

pub fn fit(document: &mut Document, dialect: Dialect, fit: &mut Fit<'_>) {
    let pages: Vec<SectionFormat> = document.sections.iter().map(|section| section.format.clone()).collect();
    walk_mut(document, &mut |node, place| {
        let NodeMut::Blocks(blocks) = node else { return };
        fit.place = Some(place);
        let page = &pages[place.section];
        let is_body = place.story == Story::Body;
        let means = Means { tabs: dialect.facts().most_tab_stops, side_by_side: is_body && fit.can.side_by_side };
        let lines = without_tables(std::mem::take(blocks), page.text_width(), means, place, fit);
        let lines = fit_lines(lines, page, place.story, fit);
        if is_body {
            fit.side_by_side.push(lines.iter().map(|line| line.is_side_by_side).collect());
        }
        *blocks = lines.into_iter().map(|line| line.paragraph.into()).collect();
    });
}

fn without_tables(blocks: Vec<Block>, width: Twips, means: Means, mut place: Place, fit: &mut Fit<'_>) -> Vec<Line> {
    let mut lines = Vec::with_capacity(blocks.len());
    for (index, block) in blocks.into_iter().enumerate() {
        match block {
            Block::Paragraph(paragraph) => lines.push(alone(paragraph)),
            Block::Table(ref table) if means.side_by_side && side_by_side::is_plain(table) => {
                lines.extend(side_by_side::raise(vec![block], width));
            }
            table => {
                if place.story == Story::Body {
                    place.block = index;
                }
                fit.report.add(LossKind::Table, "it became tabbed lines", place);
                lines.extend(tabbed_tables::lines(vec![table], width, means));
            }
        }
    }
    lines
}

fn fit_lines(lines: Vec<Line>, page: &SectionFormat, story: Story, fit: &mut Fit<'_>) -> Vec<Line> {
    let uses_margins = fit.can.negative_indents || matches!(story, Story::Header | Story::Footer);
    let mut out = Vec::with_capacity(lines.len());
    // What the paragraph before leaves after itself.
    let mut space = Twips::ZERO;
    for (index, Line { mut paragraph, is_side_by_side }) in lines.into_iter().enumerate() {
        indents(&mut paragraph, page, uses_margins, fit);
        breaks(&mut paragraph, index == 0, story, fit);
        line_spacing(&mut paragraph, fit);
        if !fit.can.paragraph_spacing {
            let gap = take_spacing(&mut paragraph, &mut space, fit);
            let starts_page =
                index == 0 || paragraph.runs.first().is_some_and(|run| run.content == Inline::Break(Break::Page));
            if gap >= LEAST_SPACE && !starts_page {
                out.push(alone(blank_line(gap, &paragraph.mark)));
            }
        }
        if !fit.can.capitals {
            capitals(&mut paragraph.runs, fit);
            if paragraph.mark.caps.or(paragraph.mark.small_caps).is_some() {
                paragraph.mark.caps = None;
                paragraph.mark.small_caps = None;
            }
        }
        for mut paragraph in split_at_pictures(paragraph, fit) {
            if !fit.can.aligned_tabs {
                tab_stops::fit(&mut paragraph, fit);
            }
            out.push(Line { paragraph, is_side_by_side });
        }
    }
    out
}

/// Makes a page break before a paragraph a character, and each break that its story can't have a line break.
fn breaks(paragraph: &mut Paragraph, is_first: bool, story: Story, fit: &mut Fit<'_>) {
    let is_body = story == Story::Body;
    if let Some(has_break) = paragraph.format.page_break_before {
        paragraph.format.page_break_before = None;
        if has_break && !is_first && is_body {
            paragraph.runs.insert(0, Run { content: Inline::Break(Break::Page), format: paragraph.mark.clone() });
        }
    }
    for run in &mut paragraph.runs {
        if let Inline::Break(kind) = &mut run.content {
            let stays = is_body && (*kind == Break::Page || *kind == Break::Column && fit.can.sections);
            if !stays {
                fit.change(kind, Break::Line, "kind of a break");
            }
        }
    }
}

/// Takes the space around a paragraph, and returns the gap before it. `pending` is the space after the last one.
fn take_spacing(paragraph: &mut Paragraph, pending: &mut Twips, fit: &mut Fit<'_>) -> Twips {
    let before = paragraph.format.space_before.unwrap_or_default();
    let after = paragraph.format.space_after.unwrap_or_default();
    if before != Twips::ZERO || after != Twips::ZERO {
        paragraph.format.space_before = None;
        paragraph.format.space_after = None;
        fit.lose(LossKind::Formatting, "space around a paragraph became a blank line");
    }
    std::mem::replace(pending, after).max(before)
}

/// An empty paragraph of about this height.
fn blank_line(height: Twips, like: &CharFormat) -> Paragraph {
    // A line is about a sixth higher than its font, whose size is in half points from 4 to 127 points.
    let size = Twips(height.0 * 6 / 70 * 10).clamp(pt(4), pt(127));
    make!(Paragraph { mark: make!(CharFormat { font: like.font.clone(), size: Some(size) }).into() })
}

/// Keeps the text on the paper, and out of the margins unless it may use them.
fn indents(paragraph: &mut Paragraph, page: &SectionFormat, uses_margins: bool, fit: &mut Fit<'_>) {
    let old_left = paragraph.format.indent_left.unwrap_or_default();
    let old_first = paragraph.format.indent_first_line.unwrap_or_default();
    let old_right = paragraph.format.indent_right.unwrap_or_default();
    let least = |margin: Twips| if uses_margins { -margin } else { Twips::ZERO };
    let most = (page.page_width - page.margin_left - page.margin_right - LEAST_ROOM).max(Twips::ZERO);
    let left = old_left.clamp(least(page.margin_left), most);
    let first = (old_left + old_first).clamp(least(page.margin_left), most) - left;
    let right = old_right.clamp(least(page.margin_right), most.min(most - left));
    if left != old_left || first != old_first || right != old_right {
        fit.lose(LossKind::Value, "indent");
        paragraph.format.indent_left = Some(left);
        paragraph.format.indent_first_line = Some(first);
        paragraph.format.indent_right = Some(right);
    }
}

/// Write has multiples of a line, and Word for DOS a least height.
fn line_spacing(paragraph: &mut Paragraph, fit: &mut Fit<'_>) {
    let line_height = || {
        let formats = paragraph.runs.iter().map(|run| &run.format).chain([&paragraph.mark]);
        i64::from(formats.filter_map(|format| format.size).max().unwrap_or(pt(12)).0) * 7 / 6
    };
    let single = i64::from(SINGLE);
    let nearest = match paragraph.format.line_spacing {
        Some(LineSpacing::AtLeast(height) | LineSpacing::Exact(height)) if !fit.can.line_heights => {
            LineSpacing::Multiple(saturated((i64::from(height.0) * single / line_height()).clamp(single, 10 * single)))
        }
        Some(LineSpacing::Exact(height)) => LineSpacing::AtLeast(height),
        Some(LineSpacing::Multiple(lines)) if lines > SINGLE && !fit.can.line_multiples => LineSpacing::AtLeast(Twips(
            saturated((line_height() * i64::from(lines) / single).min(LONGEST_LENGTH.into())),
        )),
        _ => return,
    };
    fit.lose(LossKind::Value, "line spacing");
    paragraph.format.line_spacing = Some(nearest);
}

/// Types capitals as such, and small ones in a smaller size.
fn capitals(runs: &mut Vec<Run>, fit: &mut Fit<'_>) {
    let has_capitals = |run: &Run| [run.format.caps, run.format.small_caps].contains(&Some(true));
    if !runs.iter().any(has_capitals) {
        return;
    }
    for mut run in std::mem::take(runs) {
        let is_typed = has_capitals(&run);
        let is_small = run.format.caps != Some(true);
        if is_typed {
            run.format.caps = None;
            run.format.small_caps = None;
        }
        let Some(text) = run.text().filter(|_| is_typed) else {
            runs.push(run);
            continue;
        };
        fit.lose(LossKind::Formatting, "capitals became capital letters");
        let mut small = run.format.clone();
        small.size = small.size.map(|size| Twips(size.0 * 4 / 50 * 10));
        for character in text.chars() {
            let format = if is_small && character.is_lowercase() { &small } else { &run.format };
            append_text(runs, &character.to_uppercase().to_string(), format);
        }
    }
}

/// Gives each picture a paragraph of its own, where it can't stand in text.
fn split_at_pictures(mut paragraph: Paragraph, fit: &mut Fit<'_>) -> Vec<Paragraph> {
    let is_picture = |run: &Run| matches!(run.content, Inline::Picture(_));
    if fit.can.pictures_in_text || !paragraph.runs.iter().any(is_picture) || paragraph.runs.len() == 1 {
        return vec![paragraph];
    }
    fit.lose(LossKind::Formatting, "a picture got a line of its own");
    let is_blank =
        |run: &Run| run.content == Inline::Break(Break::Line) || run.text().is_some_and(|text| text.trim().is_empty());
    let runs = std::mem::take(&mut paragraph.runs);
    let parts = runs
        .chunk_by(|one, next| !is_picture(one) && !is_picture(next))
        .filter(|part| !part.iter().all(is_blank))
        .map(Vec::from);
    let each = parts.enumerate().map(|(index, runs)| {
        let mut part = make!(Paragraph { runs, format: paragraph.format.clone(), mark: paragraph.mark.clone() });
        if index > 0 && part.format.indent_first_line.is_some() {
            part.format.indent_first_line = None;
        }
        part
    });
    each.collect()
}
