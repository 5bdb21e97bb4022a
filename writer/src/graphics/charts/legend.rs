//! Draws the legend of a chart: in rows above or below it, or in one column beside it.

use model::plot::{Legend, SeriesGroup, Side};
use model::{Alignment, Color};

use super::area::Area;
use super::canvas::{Canvas, line_height, widest};
use super::{GAP, float};

/// The space between a key and its name.
const KEY_GAP: f64 = 3.0;

struct Entry<'a> {
    name: &'a str,
    color: Option<Color>,
}

fn entries(groups: &[SeriesGroup]) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    for group in groups {
        if group.has_varied_colors {
            let points = group.categories.iter().zip(&group.series[0].point_colors);
            entries.extend(points.map(|(name, &color)| Entry { name, color }));
        } else {
            entries.extend(group.series.iter().map(|series| Entry { name: &series.name, color: series.color }));
        }
    }
    entries
}

/// Draws the legend at its side of an area, and takes its room from that.
pub fn draw(legend: &Legend, groups: &[SeriesGroup], area: &mut Area, canvas: &mut Canvas) {
    let mut entries = entries(groups);
    let count = float(entries.len());
    let key = legend.style.size * 0.6;
    let mut entry_width = widest(entries.iter().map(|entry| entry.name), &legend.style) + key + GAP;
    let mut entry_height = line_height(&legend.style) + 2.0;
    let mut columns = 1.0;
    let room = if matches!(legend.side, Side::Top | Side::Bottom) {
        entry_width = entry_width.min(area.width);
        let rows = (count / (area.width / entry_width).floor().max(1.0)).ceil().max(1.0);
        columns = (count / rows).ceil().max(1.0);
        let height = rows * entry_height + GAP;
        if legend.side == Side::Top { area.take_top(height) } else { area.take_bottom(height) }
    } else {
        // Upright stacks and sideways bars have their first series at the bottom, so the legend has too.
        if groups.iter().all(|group| group.is_stacked != group.is_sideways) {
            entries.reverse();
        }
        entry_width = entry_width.min(area.width / 3.0);
        if legend.side == Side::Left { area.take_left(entry_width + GAP) } else { area.take_right(entry_width + GAP) }
    };

    let rows = (count / columns).ceil();
    entry_height = entry_height.min(room.height / rows);
    let left = room.x + (room.width - entry_width * columns) / 2.0;
    let top = room.y + (room.height - entry_height * rows) / 2.0;
    for (index, entry) in entries.iter().enumerate() {
        let x = left + entry_width * (float(index) % columns);
        let y = top + entry_height * (float(index) / columns).floor();
        canvas.rectangle(Area { x, y: y + (entry_height - key) / 2.0, width: key, height: key }, entry.color, None);
        let name_area = Area { x: x + key + KEY_GAP, y, width: entry_width - key - KEY_GAP, height: entry_height };
        canvas.text(entry.name, &legend.style, name_area, Alignment::Left);
    }
}
