//! Draws the series themselves: bars, areas, lines with their markers, and the labels of points.

use model::plot::{ChartKind, Series, SeriesGroup, format_number};

use super::area::{Area, Point};
use super::axes::Plane;
use super::canvas::Canvas;
use super::float;

/// Where a point starts and ends on the axis of values. It starts at zero unless it is stacked on another.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: f64,
    pub end: f64,
}

/// The spans of each series in each category.
pub fn spans(group: &SeriesGroup) -> Vec<Vec<Option<Span>>> {
    let is_bars = group.kind == ChartKind::Bars;
    let mut spans = vec![Vec::new(); group.series.len()];
    for index in 0..group.categories.len() {
        let values = group.series.iter().map(|series| series.values[index]);
        let whole =
            if group.is_relative { values.clone().flatten().map(f64::abs).sum::<f64>().max(1e-100) } else { 1.0 };
        let mut stack = 0.0;
        // Bars below zero have a stack of their own.
        let mut negative_stack = 0.0;
        for (value, spans) in values.zip(&mut spans) {
            // A gap in a stacked line or area would bring down all above it.
            let value = if group.is_stacked && !is_bars { value.or(Some(0.0)) } else { value };
            spans.push(value.map(|value| {
                let value = value / whole;
                let top = if is_bars && value < 0.0 { &mut negative_stack } else { &mut stack };
                let span = Span { start: *top, end: *top + value };
                if group.is_stacked {
                    *top = span.end;
                }
                span
            }));
        }
    }
    spans
}

/// The sum of the sizes of a series' values, which is the whole of a pie.
pub fn total(series: &Series) -> f64 {
    series.values.iter().flatten().map(|value| value.abs()).sum()
}

/// Draws the series of a group that has two axes.
pub fn draw(group: &SeriesGroup, plane: &Plane, canvas: &mut Canvas) {
    let is_stacked_bars = group.kind == ChartKind::Bars && group.is_stacked;
    let label_direction = match plane.is_sideways {
        _ if is_stacked_bars => Point::ZERO,
        true => Point::RIGHT,
        false => Point::UP,
    };
    for (number, (series, spans)) in group.series.iter().zip(spans(group)).enumerate() {
        let point =
            |index: usize, value: f64| Some(plane.point(plane.position(series, index)?, plane.values.share(value)));
        let mut tops: Vec<Option<Point>> = (0..spans.len()).map(|index| point(index, spans[index]?.end)).collect();
        match group.kind {
            ChartKind::Bars => tops = draw_bars(group, number, &spans, plane, canvas),
            ChartKind::Areas => {
                let floor = (0..spans.len()).rev().filter_map(|index| point(index, spans[index]?.start));
                let outline: Vec<Point> = tops.iter().flatten().copied().chain(floor).collect();
                canvas.polygon(&outline, series.color);
            }
            ChartKind::Lines | ChartKind::Scatter | ChartKind::Pie | ChartKind::Radar => {
                draw_line(series, &tops, canvas)
            }
        }
        draw_labels(group, series, &tops, label_direction, canvas);
    }
}

/// Draws the bars of the series with this number, and returns where their labels belong.
fn draw_bars(
    group: &SeriesGroup,
    number: usize,
    spans: &[Option<Span>],
    plane: &Plane,
    canvas: &mut Canvas,
) -> Vec<Option<Point>> {
    // These two are in widths of a bar: from one series to the next, and all series of a category together.
    let step = if group.is_stacked { 0.0 } else { 1.0 - group.overlap };
    let cluster = 1.0 + step * float(group.series.len() - 1);
    // These two are in widths of a category, and the edge is measured from its middle.
    let thickness = 1.0 / (cluster + group.gap);
    let edge = (step * float(number) - cluster / 2.0) * thickness;

    let series = &group.series[number];
    let mut label_points = vec![None; spans.len()];
    for (index, span) in spans.iter().enumerate() {
        let Some(span) = span else { continue };
        let point =
            |offset: f64, value: f64| plane.point(plane.category_share(index, offset), plane.values.share(value));
        let bar = Area::around(&[point(edge, span.start), point(edge + thickness, span.end)]);
        canvas.rectangle(bar, series.point_colors[index], series.outline);
        label_points[index] =
            Some(if group.is_stacked { bar.centre() } else { point(edge + thickness / 2.0, span.end) });
    }
    label_points
}

/// Draws the line of a series, which has gaps where values are missing, and its markers.
pub fn draw_line(series: &Series, points: &[Option<Point>], canvas: &mut Canvas) {
    for stretch in points.split(Option::is_none) {
        let stretch: Vec<Point> = stretch.iter().flatten().copied().collect();
        canvas.polyline(&stretch, series.line);
    }
    if series.has_markers {
        for &point in points.iter().flatten() {
            canvas.marker(point, series.color);
        }
    }
}

/// Draws the label of each point of a series, in some direction from it.
pub fn draw_labels(
    group: &SeriesGroup,
    series: &Series,
    points: &[Option<Point>],
    direction: Point,
    canvas: &mut Canvas,
) {
    for (index, point) in points.iter().enumerate() {
        if let Some(point) = *point {
            draw_label(group, series, index, point, direction, canvas);
        }
    }
}

/// Draws the label of one point, if it has one.
pub fn draw_label(
    group: &SeriesGroup,
    series: &Series,
    index: usize,
    point: Point,
    direction: Point,
    canvas: &mut Canvas,
) {
    let Some(labels) = &series.labels else { return };
    let Some(value) = series.values[index] else { return };
    let mut parts = Vec::new();
    if labels.show_series {
        parts.push(series.name.clone());
    }
    if labels.show_category {
        parts.push(group.categories[index].clone());
    }
    if labels.show_value {
        parts.push(format_number(value, labels.number_format.as_deref().unwrap_or(&series.number_format)));
    }
    if labels.show_percent && group.kind == ChartKind::Pie {
        parts.push(format_number(value.abs() / total(series), "0%"));
    }
    canvas.text_near(&parts.join(", "), &labels.style, point, direction);
}
