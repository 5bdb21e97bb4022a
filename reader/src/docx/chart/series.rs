//! Reads a group of series, such as `c:barChart`.

use model::plot::{ChartKind, DataLabels, Series, SeriesGroup};
use model::{Color, Line, Name, pt};
use wire::record::saturated;

use super::cache::{self, MOST_POINTS, MOST_SERIES};
use super::style::ChartStyle;
use crate::docx::tree::Node;

/// Reads a group, unless a plot can't hold its kind, or it has no values or too many.
pub fn read_group(node: &Node<'_>, style: &ChartStyle<'_>) -> Option<SeriesGroup> {
    let kind = match node.name().replace("3D", "").as_str() {
        "barChart" => ChartKind::Bars,
        "lineChart" => ChartKind::Lines,
        "areaChart" => ChartKind::Areas,
        "scatterChart" => ChartKind::Scatter,
        "pieChart" | "doughnutChart" => ChartKind::Pie,
        "radarChart" => ChartKind::Radar,
        _ => return None,
    };
    let all_series: Vec<&Node<'_>> = node.all("ser").collect();
    let last_index = |series: &&Node<'_>| cache::values(cache::value_holder(series)).into_keys().next_back();
    let count = all_series.iter().filter_map(last_index).max()? + 1;
    if count >= MOST_POINTS || all_series.len() > MOST_SERIES {
        return None;
    }

    let percent = |name: &str| Some(f64::from(saturated::<i16>(node.at(name)?.number("val")?)) / 100.0);
    let unsigned = |name: &str| Some(f64::from(saturated::<u16>(node.at(name)?.number("val")?)));
    let grouping = node.value("grouping").unwrap_or_default();
    let is_one_plain_series = all_series.len() == 1 && all_series[0].at("spPr").is_none();
    let mut group = SeriesGroup {
        kind,
        category_axis: node.value("axId").map(String::from),
        is_sideways: node.value("barDir").is_some_and(|direction| direction == "bar"),
        is_stacked: grouping.ends_with("tacked"),
        is_relative: grouping == "percentStacked",
        has_varied_colors: kind == ChartKind::Pie
            || kind == ChartKind::Bars && node.is_on("varyColors") && is_one_plain_series,
        overlap: percent("overlap").unwrap_or(0.0).clamp(-1.0, 1.0),
        gap: percent("gapWidth").unwrap_or(1.5).max(0.0),
        first_slice_angle: unsigned("firstSliceAng").unwrap_or(0.0),
        hole: (node.name() == "doughnutChart").then(|| unsigned("holeSize").unwrap_or(50.0).min(90.0)),
        is_filled: node.value("radarStyle").is_some_and(|style| style == "filled"),
        categories: categories(all_series[0], count),
        series: Vec::new(),
    };
    let shared_labels = labels(node, style);
    for node in all_series {
        let mut series = read_series(node, &group, style);
        series.labels = series.labels.or_else(|| shared_labels.clone());
        group.series.push(series);
    }
    Some(group)
}

/// The names of the categories. Without any, they are numbered.
fn categories(series: &Node<'_>, count: usize) -> Vec<String> {
    let mut names = cache::texts(series.at("cat"));
    if names.is_empty() {
        return (1..=count).map(|number| number.to_string()).collect();
    }
    (0..count).map(|index| names.remove(&index).unwrap_or_default()).collect()
}

/// Reads the next series of a group.
fn read_series(node: &Node<'_>, group: &SeriesGroup, style: &ChartStyle<'_>) -> Series {
    let count = group.categories.len();
    let stated_color = stated_color(node, group.kind, style);
    let index = node.at("idx").and_then(|index| index.number("val")).map_or(0, saturated);
    let color = stated_color.unwrap_or_else(|| style.automatic_color(index));

    let mut point_colors = vec![color; count];
    if group.has_varied_colors && stated_color.is_none() {
        point_colors = (0..count).map(|index| style.automatic_color(index)).collect();
    }
    for point in node.all("dPt") {
        if let Some(index) = point.at("idx").and_then(|index| index.number("val"))
            && let Some(slot) = point_colors.get_mut(saturated::<usize>(index))
            && let Some(own) = style.fill_of(point)
        {
            *slot = own;
        }
    }

    let mut name = cache::series_name(node);
    if name.is_empty() {
        name = format!("Series{}", group.series.len() + 1);
    }
    Series {
        name,
        values: cache::numbers(cache::value_holder(node), count),
        positions: if group.kind == ChartKind::Scatter { positions(node, count) } else { Vec::new() },
        number_format: cache::number_format(cache::value_holder(node)),
        color,
        point_colors,
        outline: style.line_of(node, None),
        line: style.line_of(node, color.map(|color| Line::new(color, pt(2.25)))),
        has_markers: node.value("marker/symbol").is_none_or(|symbol| symbol != "none"),
        labels: labels(node, style),
    }
}

/// The colour that a series states: that of its line if it is drawn as one, and else that of its fill.
fn stated_color(series: &Node<'_>, kind: ChartKind, style: &ChartStyle<'_>) -> Option<Option<Color>> {
    if matches!(kind, ChartKind::Lines | ChartKind::Scatter | ChartKind::Radar)
        && let Some(line) = series.at("spPr/ln")
        && let Some(Some(color)) = style.color_in(line)
    {
        return Some(Some(color));
    }
    style.fill_of(series)
}

/// Where the points of a scatter chart lie along its first axis. Without numbers they lie at 1, 2, 3 and so on.
fn positions(series: &Node<'_>, count: usize) -> Vec<Option<f64>> {
    let stated = cache::numbers(series.at("xVal"), count);
    if stated.iter().any(Option::is_some) {
        return stated;
    }
    (1..).take(count).map(|number: u32| Some(number.into())).collect()
}

/// The labels that a series or a group asks for.
fn labels(owner: &Node<'_>, style: &ChartStyle<'_>) -> Option<DataLabels> {
    let node = owner.at("dLbls")?;
    let own_format = node.at("numFmt").filter(|format| !format.has("sourceLinked"));
    Some(DataLabels {
        show_series: node.is_on("showSerName"),
        show_category: node.is_on("showCatName"),
        show_value: node.is_on("showVal"),
        show_percent: node.is_on("showPercent"),
        number_format: own_format.map(|format| Name::from(format.string("formatCode"))),
        style: style.text_of(node),
    })
}
