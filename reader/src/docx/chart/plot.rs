//! Reads `c:chartSpace` into a plot: its title, its legend and its axes. A chart in three dimensions is read as flat.

use model::plot::{Axis, AxisKind, Legend, Plot, SeriesGroup, Side, TextStyle, Title};
use model::{Color, Line, Twips, pt};

use super::style::ChartStyle;
use super::{cache, series};
use crate::docx::theme::Theme;
use crate::docx::tree::Node;

/// What a plot can't hold, and what a drawing would mislead without.
const UNSUPPORTED: [&str; 5] = ["logBase", "dispUnits", "trendline", "errBars", "upDownBars"];
const FRAME_COLOR: u32 = 0xD9D9D9;
const AXIS_COLOR: u32 = 0x878787;

/// Reads a chart, unless a plot can't hold what it means.
pub fn read(space: &Node<'_>, theme: &Theme, [width, height]: [Twips; 2]) -> Option<Plot> {
    let chart = space.at("chart")?;
    let plot_area = chart.at("plotArea")?;
    if UNSUPPORTED.iter().any(|name| !plot_area.find(name).is_empty()) {
        return None;
    }
    let style = ChartStyle::new(theme, space);
    let mut groups = Vec::new();
    for node in plot_area.children.iter().filter(|child| child.name().ends_with("Chart")) {
        groups.push(series::read_group(node, &style)?);
    }
    let first_group = groups.first()?;
    Some(Plot {
        width,
        height,
        fill: style.fill_of(space).unwrap_or(Some(Color::WHITE)),
        frame: style.line_of(space, Some(Line::new(Color::hex(FRAME_COLOR), pt(0.75)))),
        title: chart.at("title").map(|node| chart_title(node, space, first_group, &style)),
        legend: chart.at("legend").map(|node| legend(node, &style)),
        axes: plot_area.children.iter().filter_map(|node| axis(node, &style)).collect(),
        groups,
    })
}

fn chart_title(node: &Node<'_>, space: &Node<'_>, group: &SeriesGroup, style: &ChartStyle<'_>) -> Title {
    let mut text = cache::title(node);
    if text.is_empty() {
        // These are what Word shows for a title that states no text.
        text = if let [only] = group.series.as_slice() { only.name.clone() } else { "Chart Title".into() };
    }
    let chart_states_size = space.at("txPr/p/pPr/defRPr").is_some_and(|stated| stated.get("sz").is_some());
    let size = if chart_states_size { style.text.size * 1.2 } else { 18.0 };
    Title { text, style: style.text_over(TextStyle { size, bold: true, ..style.text.clone() }, node) }
}

fn axis_title(node: &Node<'_>, style: &ChartStyle<'_>) -> Title {
    let mut text = cache::title(node);
    if text.trim().is_empty() {
        text = "Axis Title".into();
    }
    Title { text, style: style.text_over(TextStyle { bold: true, ..style.text.clone() }, node) }
}

fn legend(node: &Node<'_>, style: &ChartStyle<'_>) -> Legend {
    let side = match node.value("legendPos").as_deref() {
        Some("t") => Side::Top,
        Some("b") => Side::Bottom,
        Some("l") => Side::Left,
        _ => Side::Right,
    };
    Legend { side, style: style.text_of(node) }
}

/// The axis that a child of `c:plotArea` is, if it is one.
fn axis(node: &Node<'_>, style: &ChartStyle<'_>) -> Option<Axis> {
    let kind = match node.name() {
        "catAx" => AxisKind::Categories,
        "dateAx" => AxisKind::Dates,
        "valAx" => AxisKind::Values,
        _ => return None,
    };
    let is_shown = !node.is_on("delete");
    let usual_line = Some(Line::new(Color::hex(AXIS_COLOR), pt(0.75)));
    let number = |path: &str| cache::finite_number(&node.value(path)?);
    Some(Axis {
        id: node.value("axId").map(String::from),
        kind,
        is_shown,
        has_labels: is_shown && node.value("tickLblPos").is_none_or(|place| place != "none"),
        style: style.text_of(node),
        number_format: node.at("numFmt").map(|format| format.string("formatCode")),
        title: node.at("title").map(|title| axis_title(title, style)),
        line: style.line_of(node, usual_line),
        grid: node.at("majorGridlines").and_then(|grid| style.line_of(grid, usual_line)),
        min: number("scaling/min"),
        max: number("scaling/max"),
        step: number("majorUnit"),
        is_reversed: node.value("scaling/orientation").is_some_and(|orientation| orientation == "maxMin"),
        crosses_between: node.value("crossBetween").is_none_or(|crossing| crossing == "between"),
    })
}
