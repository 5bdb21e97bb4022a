//! Draws a pie, or a doughnut with a ring for each series.

use model::nearest;
use model::plot::SeriesGroup;

use super::area::{Area, Point};
use super::canvas::Canvas;
use super::{float, marks};

/// How many straight lines make a circle.
const SIDES: f64 = 120.0;

/// Draws a group, unless one of its rings has no values.
pub fn draw(group: &SeriesGroup, area: Area, canvas: &mut Canvas) -> Option<()> {
    let centre = area.centre();
    let radius = area.width.min(area.height) / 2.0;
    let is_doughnut = group.hole.is_some();
    let hole = group.hole.map_or(0.0, |percent| radius * percent / 100.0);
    let rings = if is_doughnut { &group.series } else { &group.series[..1] };
    let thickness = (radius - hole) / float(rings.len());
    let label_depth = if is_doughnut { 0.5 } else { 0.7 };

    // No slice may cover a label.
    let mut labels = Canvas::default();
    for (number, series) in rings.iter().enumerate() {
        let total = marks::total(series);
        if total <= 0.0 {
            return None;
        }
        let inner = hole + thickness * float(number);
        let mut start = group.first_slice_angle / 360.0;
        for (index, value) in series.values.iter().enumerate() {
            let sweep = value.unwrap_or(0.0).abs() / total;
            if sweep <= 0.0 {
                continue;
            }
            let mut outline: Vec<Point> = arc(centre, inner + thickness, start, sweep).collect();
            if is_doughnut {
                outline.extend(arc(centre, inner, start, sweep).rev());
            } else {
                outline.push(centre);
            }
            canvas.polygon(&outline, series.point_colors[index]);
            let middle = centre.on_circle(inner + thickness * label_depth, start + sweep / 2.0);
            marks::draw_label(group, series, index, middle, Point::ZERO, &mut labels);
            start += sweep;
        }
    }
    canvas.shapes.append(&mut labels.shapes);
    Some(())
}

/// The corners along an arc. Its start and its sweep are shares of a turn.
fn arc(centre: Point, radius: f64, start: f64, sweep: f64) -> impl DoubleEndedIterator<Item = Point> {
    let sides = nearest(sweep * SIDES).max(1);
    (0..=sides).map(move |side| centre.on_circle(radius, start + sweep * f64::from(side) / f64::from(sides)))
}
