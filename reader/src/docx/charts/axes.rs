//! Draws the charts that have two axes: bars, lines, areas and scattered points.

use model::nearest;
use wire::record::fitted;

use super::data::{self, Kind, Plot, Series, shown};
use super::scale::{Scale, is_reversed, real};
use super::sheet::{Area, Lettering, Sheet, Spot};
use super::{GAP, SMALLEST};
use crate::docx::tree::Node;

/// The plane that the points lie in.
struct Plane {
    area: Area,
    is_sideways: bool,
    values: Scale,
    /// The scale of the other axis, if that has numbers too.
    positions: Option<Scale>,
    categories: usize,
    /// The categories lie between the marks of their axis, and not on them.
    is_between: bool,
    is_reversed: bool,
}

impl Plane {
    /// The spot at these shares of the axis of categories and of that of values.
    fn spot(&self, along: f64, up: f64) -> Spot {
        let [across, up] = if self.is_sideways { [up, along] } else { [along, up] };
        [self.area.x + across * self.area.width, self.area.y + (1.0 - up) * self.area.height]
    }

    /// The share of its axis that a category takes.
    fn band(&self) -> f64 {
        1.0 / real(self.categories - usize::from(!self.is_between)).max(1.0)
    }

    /// The share of its axis at which a category lies, or a place so many bands from its middle.
    fn along(&self, index: usize, offset: f64) -> f64 {
        let share = (real(index) + offset + if self.is_between { 0.5 } else { 0.0 }) * self.band();
        if self.is_reversed { 1.0 - share } else { share }
    }
}

pub fn is_shown(axis: &Node<'_>) -> bool {
    !axis.at("delete").is_some_and(|deleted| deleted.element.is_on())
}

pub fn has_labels(axis: &Node<'_>) -> bool {
    is_shown(axis) && axis.value("tickLblPos").is_none_or(|place| place != "none")
}

/// The text of each step of an axis of values.
pub fn labels(axis: &Node<'_>, scale: &Scale, usual: &str) -> Vec<(f64, String)> {
    let code = axis.at("numFmt").map_or(usual.into(), |format| format.string("formatCode"));
    scale.ticks().filter(|_| has_labels(axis)).map(|tick| (scale.share(tick), shown(tick, &code))).collect()
}

/// Where the points of a scatter chart lie along its first axis.
fn positions(series: &Series<'_, '_>) -> Vec<Option<f64>> {
    let stated = data::numbers(series.node.at("xVal"), series.values.len());
    if stated.iter().any(Option::is_some) {
        stated
    } else {
        (1..=stated.len()).map(|index| Some(real(index))).collect()
    }
}

/// Draws plots that share one pair of axes.
pub fn draw(plots: &[Plot<'_, '_>], plot_area: &Node<'_>, mut area: Area, sheet: &mut Sheet<'_>) -> Option<()> {
    let (first, is_scatter) = (plots.first()?, plots.first()?.kind == Kind::Scatter);
    let axes: Vec<_> =
        plot_area.children.iter().filter(|axis| matches!(axis.name(), "catAx" | "dateAx" | "valAx")).collect();
    let is_alike = |plot: &Plot<'_, '_>| {
        !matches!(plot.kind, Kind::Pie | Kind::Radar)
            && (plot.kind == Kind::Scatter, plot.is_sideways) == (is_scatter, first.is_sideways)
    };
    let [along, up] = match (axes.as_slice(), plots.iter().all(is_alike)) {
        (&[one, other], true) if one.value("axId") == first.node.value("axId") => [one, other],
        (&[one, other], true) => [other, one],
        _ => return None,
    };
    let [bottom, left] = if first.is_sideways { [up, along] } else { [along, up] };
    let [bottom_letters, left_letters] = [bottom, left].map(|axis| sheet.lettering_of(axis));
    // LibreOffice misplaces turned text in a group, so the title of the left axis stands above it.
    let mut titles = Vec::new();
    for (axis, is_left) in [(bottom, false), (left, true)] {
        titles.extend(axis.at("title").filter(|_| is_shown(axis)).map(|title| {
            let lettering = sheet.styled(Lettering { bold: true, ..sheet.lettering.clone() }, title);
            let room = lettering.height() + GAP / 2.0;
            (title, lettering, if is_left { area.take_top(room) } else { area.take_bottom(room) }, is_left)
        }));
    }
    area.take_top(left_letters.height() / 2.0);
    let room = [area.width / (bottom_letters.size * 4.0), area.height / left_letters.height() - 1.0];
    let ends = plots.iter().flat_map(Plot::spans).flatten().flatten().map(|span| span[1]);
    let starts = plots.iter().any(|plot| plot.is_stacked).then_some(0.0);
    let values = Scale::new(up, ends.chain(starts), room[usize::from(!first.is_sideways)], first.is_relative)?;
    let all_positions = plots.iter().flat_map(|plot| &plot.series).flat_map(positions).flatten();
    let positions = if is_scatter { Some(Scale::new(along, all_positions, room[0], false)?) } else { None };
    let has_bars = plots.iter().any(|plot| plot.kind == Kind::Bars);
    let mut plane = Plane {
        area,
        is_sideways: first.is_sideways,
        values,
        positions,
        categories: plots.iter().map(|plot| plot.categories.len()).max()?,
        is_between: has_bars || up.value("crossBetween").is_none_or(|crossing| crossing == "between"),
        is_reversed: is_reversed(along),
    };
    let up_labels = labels(up, &plane.values, if first.is_relative { "0%" } else { &first.series[0].number_format });
    let along_labels = plane.positions.as_ref().map(|scale| labels(along, scale, "")).unwrap_or_else(|| {
        let names = first.categories.iter().enumerate().filter(|_| has_labels(along));
        names.map(|(index, name)| (plane.along(index, 0.0), name.clone())).collect()
    });
    let [bottom_labels, left_labels] =
        if first.is_sideways { [up_labels, along_labels] } else { [along_labels, up_labels] };
    let widest = |labels: &[(f64, String)], lettering: &Lettering| {
        labels.iter().map(|label| lettering.width(&label.1)).fold(0.0, f64::max)
    };
    let left_width = widest(&left_labels, &left_letters).min(area.width / 3.0);
    area.take_left(left_width + GAP / 2.0);
    let bottom_width = widest(&bottom_labels, &bottom_letters);
    area.take_right(if plane.is_between && !is_scatter && !first.is_sideways {
        0.0
    } else {
        (bottom_width / 2.0).min(area.width / 8.0)
    });
    // Labels of several words may take two lines, and those that still collide are thinned out.
    let pitch = area.width / real(bottom_labels.len()).max(1.0);
    let lines = if bottom_width > pitch && bottom_labels.iter().any(|label| label.1.contains(' ')) { 2.0 } else { 1.0 };
    let under = area.take_bottom(bottom_letters.height() * lines + GAP / 2.0);
    plane.area = Some(area).filter(|area| area.width.min(area.height) >= SMALLEST)?;

    rules(&plane, [along, up], sheet);
    plots.iter().for_each(|plot| marks(plot, &plane, sheet));
    let every = (bottom_width / lines / pitch).ceil().max(1.0);
    for (share, text) in bottom_labels.iter().step_by(fitted::<usize>(nearest(every)).max(1)) {
        let centre = [area.x + share * area.width, under.centre()[1]];
        let width = (pitch * every).min(bottom_letters.width(text));
        sheet.text(text, &bottom_letters, Area::centred(centre, width, under.height), 0.5);
    }
    let every = (left_letters.size * real(left_labels.len()) / area.height).ceil();
    for (share, text) in left_labels.iter().step_by(fitted::<usize>(nearest(every)).max(1)) {
        let centre = [area.x - (GAP + left_width) / 2.0, area.y + (1.0 - share) * area.height];
        let height = left_letters.height() * (left_letters.width(text) / left_width).ceil().clamp(1.0, 3.0);
        sheet.text(text, &left_letters, Area::centred(centre, left_width, height), 1.0);
    }
    for (title, lettering, room, is_left) in titles {
        let text = Some(data::title(title)).filter(|text| !text.trim().is_empty());
        sheet.text(text.as_deref().unwrap_or("Axis Title"), &lettering, room, if is_left { 0.0 } else { 0.5 });
    }
    Some(())
}

/// Draws the grid and the axes.
fn rules(plane: &Plane, [along, up]: [&Node<'_>; 2], sheet: &mut Sheet<'_>) {
    let across = |share: f64| [plane.spot(0.0, share), plane.spot(1.0, share)];
    let upright = |share: f64| [plane.spot(share, 0.0), plane.spot(share, 1.0)];
    if let Some(grid) = up.at("majorGridlines") {
        plane.values.ticks().for_each(|tick| sheet.path(&across(plane.values.share(tick)), None, sheet.rule_of(grid)));
    }
    if let (Some(grid), Some(scale)) = (along.at("majorGridlines"), &plane.positions) {
        scale.ticks().for_each(|tick| sheet.path(&upright(scale.share(tick)), None, sheet.rule_of(grid)));
    }
    for (axis, ends) in [(along, across(plane.values.share(0.0))), (up, upright(0.0))] {
        sheet.path(&ends, None, sheet.rule_of(axis).filter(|_| is_shown(axis)));
    }
}

/// Draws the series of a plot.
fn marks(plot: &Plot<'_, '_>, plane: &Plane, sheet: &mut Sheet<'_>) {
    let percent = |name: &str| Some(f64::from(fitted::<i16>(plot.node.at(name)?.number("val")?)) / 100.0);
    let step = if plot.is_stacked { 0.0 } else { 1.0 - percent("overlap").unwrap_or(0.0).clamp(-1.0, 1.0) };
    let cluster = 1.0 + step * real(plot.series.len() - 1);
    let thickness = 1.0 / (cluster + percent("gapWidth").unwrap_or(1.5).max(0.0));
    for (number, (series, spans)) in plot.series.iter().zip(plot.spans()).enumerate() {
        let scattered = plane.positions.as_ref().map(|scale| (scale, positions(series)));
        let spot = |index: usize, offset: f64, end: usize| {
            let along = scattered
                .as_ref()
                .map_or(Some(plane.along(index, offset)), |(scale, all)| Some(scale.share(all[index]?)));
            Some(plane.spot(along?, plane.values.share(spans[index]?[end])))
        };
        let mut tops: Vec<Option<Spot>> = (0..spans.len()).map(|index| spot(index, 0.0, 1)).collect();
        let mut direction = if plane.is_sideways { [1.0, 0.0] } else { [0.0, -1.0] };
        match plot.kind {
            Kind::Bars => {
                let edge = (step * real(number) - cluster / 2.0) * thickness;
                for (index, top) in tops.iter_mut().enumerate() {
                    let Some((start, end)) = spot(index, edge, 0).zip(spot(index, edge + thickness, 1)) else {
                        continue;
                    };
                    let bar = Area::around(&[start, end]);
                    sheet.rectangle(bar, series.point_colors[index], sheet.line_of(series.node, None));
                    *top = if plot.is_stacked { Some(bar.centre()) } else { spot(index, edge + thickness / 2.0, 1) };
                }
                direction = if plot.is_stacked { [0.0; 2] } else { direction };
            }
            Kind::Areas => {
                let floor = (0..spans.len()).rev().filter_map(|index| spot(index, 0.0, 0));
                sheet.path(&tops.iter().flatten().copied().chain(floor).collect::<Vec<_>>(), series.color, None);
            }
            _ => curve(series, &tops, sheet),
        }
        for (index, top) in tops.into_iter().enumerate() {
            top.into_iter().for_each(|top| sheet.label(plot, (series, index), top, direction));
        }
    }
}

/// Draws the line of a series, which has gaps where values are missing, and its markers.
pub fn curve(series: &Series<'_, '_>, spots: &[Option<Spot>], sheet: &mut Sheet<'_>) {
    for stretch in spots.split(Option::is_none) {
        sheet.path(&stretch.iter().flatten().copied().collect::<Vec<_>>(), None, sheet.curve_of(series));
    }
    if series.node.value("marker/symbol").is_none_or(|symbol| symbol != "none") {
        spots.iter().flatten().for_each(|&spot| sheet.dot(spot, series.color));
    }
}
