//! Draws a chart as shapes, for the formats that have no charts. A package stores only its data and its settings.
//!
//! Everything is drawn flat. A chart that can't be drawn without misleading gets no shapes, and becomes a table.

mod axes;
pub mod data;
mod round;
mod scale;
mod sheet;

use data::{Kind, Plot};
use model::{Color, Line, Shape, Twips, pt};
use sheet::{Area, Lettering, Sheet};

use super::theme::Theme;
use super::tree::Node;

/// The space around the chart and between its parts, in points.
const GAP: f64 = 7.0;
/// The least width and height that are worth drawing in.
const SMALLEST: f64 = 20.0;
/// What a drawing may have without making the document slow.
const MOST_SHAPES: usize = 1500;
/// Features that change what the marks mean.
const NOT_DRAWN: [&str; 5] = ["logBase", "dispUnits", "trendline", "errBars", "upDownBars"];

/// The shapes of `chartSpace` at this size, from back to front.
pub fn draw(space: &Node<'_>, theme: &Theme, size: [Twips; 2]) -> Option<Vec<Shape>> {
    let (chart, plot_area) = (space.at("chart")?, space.at("chart/plotArea")?);
    if NOT_DRAWN.iter().any(|name| !plot_area.find(name).is_empty()) {
        return None;
    }
    let groups = plot_area.children.iter().filter(|child| child.name().ends_with("Chart"));
    let plots: Vec<Plot<'_, '_>> = groups.map(|group| Plot::read(group, theme)).collect::<Option<_>>()?;
    let whole = Area { x: 0.0, y: 0.0, width: size[0].points(), height: size[1].points() };
    let (mut sheet, mut front) = (Sheet::new(theme, space), Sheet::new(theme, space));
    let frame = sheet.line_of(space, Some(Line::new(Color::hex(0xD9D9D9), pt(0.75))));
    sheet.rectangle(whole, data::fill_of(space, theme).unwrap_or(Some(Color::WHITE)), frame);
    let mut area = whole.inset(GAP);
    title(chart, plots.first()?, &mut area, &mut front);
    chart.at("legend").into_iter().for_each(|node| legend(node, &plots, &mut area, &mut front));
    let area = Some(area).filter(|area| area.width.min(area.height) >= SMALLEST)?;
    match plots.as_slice() {
        [plot] if plot.kind == Kind::Pie => round::pie(plot, area, &mut sheet)?,
        [plot] if plot.kind == Kind::Radar => round::radar(plot, plot_area, area, &mut sheet)?,
        _ => axes::draw(&plots, plot_area, area, &mut sheet)?,
    }
    sheet.shapes.append(&mut front.shapes);
    Some(sheet.shapes).filter(|shapes| shapes.len() <= MOST_SHAPES)
}

/// Draws the title at the top of an area, and takes its room from that.
fn title(chart: &Node<'_>, plot: &Plot<'_, '_>, area: &mut Area, sheet: &mut Sheet<'_>) {
    let Some(node) = chart.at("title") else { return };
    // These are what Word shows for a title that states no text.
    let usual = if let [only] = plot.series.as_slice() { only.name.as_str() } else { "Chart Title" };
    let text = Some(data::title(node)).filter(|text| !text.is_empty()).unwrap_or_else(|| usual.into());
    let size = if sheet.states_size { sheet.lettering.size * 1.2 } else { 18.0 };
    let lettering = sheet.styled(Lettering { size, bold: true, ..sheet.lettering.clone() }, node);
    let height = lettering.height() * (lettering.width(&text) / area.width).ceil().clamp(1.0, 3.0);
    sheet.text(&text, &lettering, area.take_top(height + GAP), 0.5);
}

/// Draws the legend at its side of an area, and takes its room from that.
fn legend(node: &Node<'_>, plots: &[Plot<'_, '_>], area: &mut Area, sheet: &mut Sheet<'_>) {
    let lettering = sheet.lettering_of(node);
    let mut entries: Vec<(&str, Option<Color>)> = plots.iter().flat_map(Plot::legend).collect();
    let (key, line) = (lettering.size * 0.6, lettering.height() + 2.0);
    let widest = entries.iter().map(|entry| lettering.width(entry.0)).fold(0.0, f64::max);
    let (count, side) = (scale::real(entries.len()), node.value("legendPos").unwrap_or_default());
    let (width, columns, room) = if matches!(side.as_ref(), "t" | "b") {
        let width = (widest + key + GAP).min(area.width);
        let rows = (count / (area.width / width).floor().max(1.0)).ceil().max(1.0);
        let (columns, height) = ((count / rows).ceil().max(1.0), rows * line + GAP);
        (width, columns, if side == "t" { area.take_top(height) } else { area.take_bottom(height) })
    } else {
        // The entries stand in the order of what they name.
        if plots.iter().all(|plot| plot.is_stacked != plot.is_sideways) {
            entries.reverse();
        }
        let width = (widest + key + GAP).min(area.width / 3.0);
        (width, 1.0, if side == "l" { area.take_left(width + GAP) } else { area.take_right(width + GAP) })
    };
    let rows = (count / columns).ceil();
    let line = line.min(room.height / rows);
    let [left, top] = [room.x + (room.width - width * columns) / 2.0, room.y + (room.height - line * rows) / 2.0];
    for (index, (name, color)) in entries.into_iter().enumerate() {
        let index = scale::real(index);
        let (x, y) = (left + width * (index % columns), top + line * (index / columns).floor());
        sheet.rectangle(Area { x, y: y + (line - key) / 2.0, width: key, height: key }, color, None);
        sheet.text(name, &lettering, Area { x: x + key + 3.0, y, width: width - key - 3.0, height: line }, 0.0);
    }
}
