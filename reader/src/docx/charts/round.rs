//! Draws the charts that go round a centre: pies, rings and radar charts.

use std::f64::consts::TAU;

use model::nearest;
use wire::record::fitted;

use super::axes::{curve, has_labels, labels};
use super::data::Plot;
use super::scale::{Scale, real};
use super::sheet::{Area, Sheet, Spot};
use crate::docx::tree::Node;

/// How many straight lines make a circle.
const SIDES: f64 = 120.0;

/// The spot at a distance from a centre, a share of a turn clockwise from the top.
fn around([x, y]: Spot, radius: f64, turn: f64) -> Spot {
    let (across, up) = (turn * TAU).sin_cos();
    [x + across * radius, y - up * radius]
}

/// Draws a pie, or a ring for each series.
pub fn pie(plot: &Plot<'_, '_>, area: Area, sheet: &mut Sheet<'_>) -> Option<()> {
    let stated = |name: &str| plot.node.at(name)?.number("val").map(|number| f64::from(fitted::<u16>(number)));
    let (centre, radius) = (area.centre(), area.width.min(area.height) / 2.0);
    let is_ring = plot.node.name() == "doughnutChart";
    let hole = if is_ring { radius * stated("holeSize").unwrap_or(50.0).min(90.0) / 100.0 } else { 0.0 };
    let rings = &plot.series[..if is_ring { plot.series.len() } else { 1 }];
    let (thickness, mut middles) = ((radius - hole) / real(rings.len()), Vec::new());
    for (number, series) in rings.iter().enumerate() {
        let total =
            Some(series.values.iter().flatten().map(|value| value.abs()).sum::<f64>()).filter(|&total| total > 0.0)?;
        let (inner, mut start) = (hole + thickness * real(number), stated("firstSliceAng").unwrap_or(0.0) / 360.0);
        for (index, value) in series.values.iter().enumerate() {
            let Some(sweep) = value.map(|value| value.abs() / total).filter(|&sweep| sweep > 0.0) else { continue };
            let sides = nearest(sweep * SIDES).max(1);
            let arc = |radius: f64| {
                (0..=sides).map(move |side| around(centre, radius, start + sweep * f64::from(side) / f64::from(sides)))
            };
            let inside = arc(inner).rev().take(if is_ring { usize::MAX } else { 1 });
            sheet.path(&arc(inner + thickness).chain(inside).collect::<Vec<_>>(), series.point_colors[index], None);
            middles.push((
                (series, index),
                around(centre, inner + thickness * if is_ring { 0.5 } else { 0.7 }, start + sweep / 2.0),
            ));
            start += sweep;
        }
    }
    middles.into_iter().for_each(|(point, middle)| sheet.label(plot, point, middle, [0.0; 2]));
    Some(())
}

pub fn radar(plot: &Plot<'_, '_>, plot_area: &Node<'_>, area: Area, sheet: &mut Sheet<'_>) -> Option<()> {
    let (rim, spokes) = (plot_area.at("catAx").or(plot_area.at("dateAx"))?, plot_area.at("valAx")?);
    let ([names, numbers], count) = ([rim, spokes].map(|axis| sheet.lettering_of(axis)), plot.categories.len());
    let widest = plot.categories.iter().map(|name| names.width(name)).fold(0.0, f64::max).min(area.width / 3.0);
    let (centre, radius) = (area.centre(), (area.width / 2.0 - widest).min(area.height / 2.0 - names.height()));
    let values = plot.series.iter().flat_map(|series| series.values.iter().flatten().copied());
    let scale = Scale::new(spokes, values, radius / numbers.height() / 1.5, false).filter(|_| radius > 5.0)?;
    let spot = |index: usize, share: f64| around(centre, radius * share, real(index) / real(count));
    if let Some(grid) = spokes.at("majorGridlines") {
        for share in scale.ticks().map(|tick| scale.share(tick)).filter(|&share| share > 0.0) {
            sheet.path(&(0..=count).map(|index| spot(index, share)).collect::<Vec<_>>(), None, sheet.rule_of(grid));
        }
    }
    (0..count).for_each(|index| sheet.path(&[centre, spot(index, 1.0)], None, sheet.rule_of(spokes)));
    for series in &plot.series {
        let point = |index: usize| Some(spot(index, scale.share(series.values[index % count]?)));
        let spots: Vec<Option<Spot>> = (0..=count).map(point).collect();
        if plot.node.value("radarStyle").is_some_and(|style| style == "filled") {
            sheet.path(&spots.iter().map(|spot| spot.unwrap_or(centre)).collect::<Vec<_>>(), series.color, None);
        } else {
            curve(series, &spots, sheet);
        }
        for (index, spot) in spots.into_iter().take(count).enumerate() {
            spot.into_iter().for_each(|spot| sheet.label(plot, (series, index), spot, [0.0, -1.0]));
        }
    }
    for (index, name) in plot.categories.iter().enumerate().filter(|_| has_labels(rim)) {
        sheet.beside(name, &names, spot(index, 1.0), around([0.0; 2], 1.0, real(index) / real(count)));
    }
    for (share, text) in labels(spokes, &scale, &plot.series[0].number_format) {
        sheet.beside(&text, &numbers, spot(0, share), [-1.0, 0.0]);
    }
    Some(())
}
