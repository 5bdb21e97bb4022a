//! Says with characters and paragraphs what the formats have no property for: breaks, capitals, space and tabs.

use model::*;
use wire::write_dos::Dialect;
use wire::write_dos::beside::Line;

use crate::fit::Fit;
use crate::measure::{text_width, width};

/// Less space than this between paragraphs gets no blank line, since the smallest would be more than twice as high.
const LEAST_SPACE: Twips = Twips(50);
/// The least room that indents leave for text.
const LEAST_ROOM: Twips = Twips(144);

pub fn fit(lines: &mut Vec<Line>, dialect: Dialect, page: &SectionFormat, fit: &mut Fit<'_>) {
    let story = fit.place.unwrap_or_default().story;
    let mut space = Twips::ZERO;
    for (index, (mut paragraph, is_beside)) in std::mem::take(lines).into_iter().enumerate() {
        indents(&mut paragraph, page, dialect == Dialect::Write || matches!(story, Story::Header | Story::Footer), fit);
        let has_break =
            paragraph.format.page_break_before.is_some() && paragraph.format.page_break_before.take() == Some(true);
        if has_break && index > 0 && story == Story::Body {
            paragraph.runs.insert(0, Run { content: Inline::Break(Break::Page), format: paragraph.mark.clone() });
            space = Twips::ZERO;
        }
        for run in &mut paragraph.runs {
            match &mut run.content {
                Inline::Break(Break::Page) if story == Story::Body => {}
                Inline::Break(Break::Column) if story == Story::Body && dialect == Dialect::Dos => {}
                Inline::Break(kind) => fit.change(kind, Break::Line, "kind of a break"),
                _ => {}
            }
        }
        line_spacing(&mut paragraph, dialect, fit);
        if dialect == Dialect::Dos {
            lines.push((paragraph, is_beside));
            continue;
        }
        let [before, after] =
            [paragraph.format.space_before, paragraph.format.space_after].map(Option::unwrap_or_default);
        if before != Twips::ZERO || after != Twips::ZERO {
            (paragraph.format.space_before, paragraph.format.space_after) = (None, None);
            fit.lose(LossKind::Formatting, "space around a paragraph became a blank line");
        }
        let starts_page =
            index == 0 || paragraph.runs.first().is_some_and(|run| run.content == Inline::Break(Break::Page));
        let gap = std::mem::replace(&mut space, after).max(before);
        if gap >= LEAST_SPACE && !starts_page {
            // A line is about a sixth higher than its font.
            let mark = make!(CharFormat {
                font: paragraph.mark.font.clone(),
                size: Some(Twips((gap.0 * 6 / 70 * 10).clamp(80, 2540)))
            });
            lines.push((make!(Paragraph { mark: mark.into() }), false));
        }
        capitals(&mut paragraph.runs, fit);
        if paragraph.mark.caps.or(paragraph.mark.small_caps).is_some() {
            (paragraph.mark.caps, paragraph.mark.small_caps) = (None, None);
        }
        for mut part in split(paragraph, fit) {
            tabs(&mut part, fit);
            lines.push((part, false));
        }
    }
}

/// Keeps the text on the paper, and out of the margins unless it may use them.
fn indents(paragraph: &mut Paragraph, page: &SectionFormat, uses_margins: bool, fit: &mut Fit<'_>) {
    let format = &paragraph.format;
    let before = [format.indent_left, format.indent_first_line, format.indent_right].map(Option::unwrap_or_default);
    let [least_left, least_right] =
        [page.margin_left, page.margin_right].map(|margin| if uses_margins { -margin } else { Twips::ZERO });
    let most = (page.page_width - page.margin_left - page.margin_right - LEAST_ROOM).max(Twips::ZERO);
    let [left, first] = [before[0], before[0] + before[1]].map(|start| start.clamp(least_left, most));
    let after = [left, first - left, before[2].clamp(least_right, most.min(most - left))];
    if after != before {
        fit.lose(LossKind::Value, "indent");
        [paragraph.format.indent_left, paragraph.format.indent_first_line, paragraph.format.indent_right] =
            after.map(Some);
    }
}

/// Write has multiples of a line, and Word for DOS a least height.
fn line_spacing(paragraph: &mut Paragraph, dialect: Dialect, fit: &mut Fit<'_>) {
    let size = || {
        paragraph
            .runs
            .iter()
            .map(|run| &run.format)
            .chain([&paragraph.mark])
            .filter_map(|format| format.size)
            .max()
            .unwrap_or(pt(12))
    };
    let single = || i64::from(size().0) * 7 / 6;
    let nearest = match (paragraph.format.line_spacing, dialect) {
        (Some(LineSpacing::AtLeast(height) | LineSpacing::Exact(height)), Dialect::Write) => {
            LineSpacing::Multiple(wire::record::fitted((i64::from(height.0) * 240 / single()).clamp(240, 2400)))
        }
        (Some(LineSpacing::Exact(height)), Dialect::Dos) => LineSpacing::AtLeast(height),
        (Some(LineSpacing::Multiple(lines @ 241..)), Dialect::Dos) => {
            LineSpacing::AtLeast(Twips(wire::record::fitted((single() * i64::from(lines) / 240).min(31_680))))
        }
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
        let (is_typed, is_small) = (has_capitals(&run), run.format.caps != Some(true));
        if is_typed {
            (run.format.caps, run.format.small_caps) = (None, None);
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

/// Gives each picture a paragraph of its own.
fn split(mut paragraph: Paragraph, fit: &mut Fit<'_>) -> Vec<Paragraph> {
    let is_picture = |run: &Run| matches!(run.content, Inline::Picture(_));
    if !paragraph.runs.iter().any(is_picture) || paragraph.runs.len() == 1 {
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

/// Write has only left and decimal tabs. Text without a decimal point ends at a decimal tab, and other text gets a
/// left one where it would start.
fn tabs(paragraph: &mut Paragraph, fit: &mut Fit<'_>) {
    let stops = paragraph.format.tabs.as_slice();
    if stops.iter().all(|stop| matches!(stop.kind, TabKind::Left | TabKind::Decimal)) {
        return;
    }
    fit.lose(LossKind::Value, "kind of a tab stop");
    // The width of the text before the first tab and after each, and whether it has a point.
    let mut pieces = vec![(Twips::ZERO, false)];
    for (index, run) in paragraph.runs.iter().enumerate() {
        let is_instruction = index > 0 && matches!(paragraph.runs[index - 1].content, Inline::FieldStart(_));
        for (index, text) in run.text().unwrap_or_default().split('\t').enumerate().filter(|_| !is_instruction) {
            pieces.extend((index > 0).then_some((Twips::ZERO, false)));
            let own = if run.text().is_some() { text_width(text, &run.format) } else { width([run]) };
            pieces.last_mut().into_iter().for_each(|last| *last = (last.0 + own, last.1 || text.contains(['.', ','])));
        }
    }
    let mut stops: Vec<TabStop> = stops.iter().filter(|stop| stop.kind != TabKind::Bar).copied().collect();
    let mut end = paragraph.format.indent_left.unwrap_or_default()
        + paragraph.format.indent_first_line.unwrap_or_default()
        + pieces[0].0;
    let mut next = 0;
    for (index, &(own, has_point)) in pieces.iter().enumerate().skip(1) {
        // The estimate is generous, so a stop is passed over only if there is one to spare.
        while stops.len() - next > pieces.len() - index && stops[next].position <= end {
            next += 1;
        }
        let Some(stop) = stops.get_mut(next) else { break };
        let start = match stop.kind {
            TabKind::Center => stop.position - own / 2,
            TabKind::Right | TabKind::Decimal => stop.position - own,
            _ => stop.position,
        };
        match stop.kind {
            TabKind::Right if !has_point => stop.kind = TabKind::Decimal,
            TabKind::Center | TabKind::Right => {
                (stop.kind, stop.position) = (TabKind::Left, start.max(end + Twips(40)).min(stop.position))
            }
            _ => {}
        }
        (end, next) = (start.max(end) + own, next + 1);
    }
    paragraph.format.tabs = stops.into_iter().collect();
}
