//! Lays out the charts that have two axes, and draws the axes with their grid, labels and titles.
//!
//! The axis of categories is at the bottom and that of values at the left, unless the chart lies sideways. In a
//! scatter chart the axis of categories has numbers too.

use model::plot::{Axis, ChartKind, Series, SeriesGroup, TextStyle};
use model::{Alignment, nearest};

use super::area::{Area, Point};
use super::canvas::{Canvas, line_height, text_width, widest};
use super::scale::{Label, Scale};
use super::{GAP, SMALLEST, float, marks};

/// The rectangle between the axes, which turns categories and values into points.
pub struct Plane {
    area: Area,
    pub is_sideways: bool,
    pub values: Scale,
    /// The scale of the other axis in a scatter chart.
    positions: Option<Scale>,
    categories: usize,
    /// The categories lie between the marks of their axis, and not on them.
    is_between: bool,
    is_reversed: bool,
}

impl Plane {
    /// The point at these shares of the axis of categories and of that of values.
    pub fn point(&self, category_share: f64, value_share: f64) -> Point {
        let across = if self.is_sideways { value_share } else { category_share };
        let up = if self.is_sideways { category_share } else { value_share };
        Point { x: self.area.x + across * self.area.width, y: self.area.y + (1.0 - up) * self.area.height }
    }

    /// The share of its axis at which a category lies, or a place so many widths of a category from its middle.
    pub fn category_share(&self, index: usize, offset: f64) -> f64 {
        let bands = if self.is_between { self.categories } else { self.categories - 1 };
        let band = 1.0 / float(bands).max(1.0);
        let share = (float(index) + offset + if self.is_between { 0.5 } else { 0.0 }) * band;
        if self.is_reversed { 1.0 - share } else { share }
    }

    /// The share of the axis of categories at which a point of a series lies.
    pub fn position(&self, series: &Series, index: usize) -> Option<f64> {
        match &self.positions {
            Some(scale) => Some(scale.share(series.positions[index]?)),
            None => Some(self.category_share(index, 0.0)),
        }
    }
}

/// The two axes, by what they measure and by where they stand.
struct Axes<'a> {
    category: &'a Axis,
    value: &'a Axis,
    bottom: &'a Axis,
    left: &'a Axis,
}

impl<'a> Axes<'a> {
    /// The axes of groups that can share one pair.
    fn of(groups: &[SeriesGroup], axes: &'a [Axis]) -> Option<Self> {
        let first = groups.first()?;
        let suits_first = |group: &SeriesGroup| {
            !matches!(group.kind, ChartKind::Pie | ChartKind::Radar)
                && (group.kind == ChartKind::Scatter) == (first.kind == ChartKind::Scatter)
                && group.is_sideways == first.is_sideways
        };
        let [one, other] = axes else { return None };
        if !groups.iter().all(suits_first) {
            return None;
        }
        let (category, value) = if one.id == first.category_axis { (one, other) } else { (other, one) };
        let (bottom, left) = if first.is_sideways { (value, category) } else { (category, value) };
        Some(Self { category, value, bottom, left })
    }
}

/// Draws groups that share one pair of axes, unless they have other axes or too little room.
pub fn draw(groups: &[SeriesGroup], axes: &[Axis], mut area: Area, canvas: &mut Canvas) -> Option<()> {
    let axes = Axes::of(groups, axes)?;
    let first = &groups[0];
    let mut titles = draw_titles(&axes, &mut area);
    // The highest label of the left axis stands out by half.
    area.take_top(line_height(&axes.left.style) / 2.0);
    let mut plane = plane(groups, &axes, area)?;

    let value_format = if first.is_relative { "0%" } else { &first.series[0].number_format };
    let value_labels = plane.values.labels(axes.value, value_format);
    let category_labels = category_labels(first, axes.category, &plane);
    let (bottom_labels, left_labels) =
        if first.is_sideways { (value_labels, category_labels) } else { (category_labels, value_labels) };

    let left_width = widest_label(&left_labels, &axes.left.style).min(area.width / 3.0);
    area.take_left(left_width + GAP / 2.0);
    let bottom_width = widest_label(&bottom_labels, &axes.bottom.style);
    let has_label_at_right_end = !plane.is_between || plane.positions.is_some() || first.is_sideways;
    if has_label_at_right_end {
        area.take_right((bottom_width / 2.0).min(area.width / 8.0));
    }
    // Labels of several words may take two lines, and those that still collide are thinned out.
    let pitch = area.width / float(bottom_labels.len()).max(1.0);
    let can_wrap = bottom_labels.iter().any(|label| label.text.contains(' '));
    let lines = if bottom_width > pitch && can_wrap { 2.0 } else { 1.0 };
    let below = area.take_bottom(line_height(&axes.bottom.style) * lines + GAP / 2.0);
    if !area.is_at_least(SMALLEST) {
        return None;
    }
    plane.area = area;

    draw_grid(&plane, &axes, canvas);
    for group in groups {
        marks::draw(group, &plane, canvas);
    }
    let every = (bottom_width / lines / pitch).ceil().max(1.0);
    for label in thinned(&bottom_labels, every) {
        let centre = Point { x: area.x + label.share * area.width, y: below.centre().y };
        let width = (pitch * every).min(text_width(&label.text, &axes.bottom.style));
        canvas.text(&label.text, &axes.bottom.style, Area::centred(centre, width, below.height), Alignment::Center);
    }
    draw_left_labels(&left_labels, &axes.left.style, left_width, area, canvas);
    canvas.shapes.append(&mut titles.shapes);
    Some(())
}

/// Draws the titles of the axes, and takes their room from the area.
fn draw_titles(axes: &Axes<'_>, area: &mut Area) -> Canvas {
    let mut canvas = Canvas::default();
    if let Some(title) = &axes.bottom.title
        && axes.bottom.is_shown
    {
        let room = area.take_bottom(line_height(&title.style) + GAP / 2.0);
        canvas.text(&title.text, &title.style, room, Alignment::Center);
    }
    // LibreOffice misplaces turned text in a group, so the title of the left axis stands above it.
    if let Some(title) = &axes.left.title
        && axes.left.is_shown
    {
        let room = area.take_top(line_height(&title.style) + GAP / 2.0);
        canvas.text(&title.text, &title.style, room, Alignment::Left);
    }
    canvas
}

/// Chooses the scales for an area that still includes the room for the labels.
fn plane(groups: &[SeriesGroup], axes: &Axes<'_>, area: Area) -> Option<Plane> {
    let first = &groups[0];
    let steps_across = area.width / (axes.bottom.style.size * 4.0);
    let steps_up = area.height / line_height(&axes.left.style) - 1.0;

    let ends = groups.iter().flat_map(marks::spans).flatten().flatten().map(|span| span.end);
    let foot_of_stacks = groups.iter().any(|group| group.is_stacked).then_some(0.0);
    let steps = if first.is_sideways { steps_across } else { steps_up };
    let values = Scale::new(axes.value, ends.chain(foot_of_stacks), steps, first.is_relative)?;

    let mut positions = None;
    if first.kind == ChartKind::Scatter {
        let all_series = groups.iter().flat_map(|group| &group.series);
        let all_positions = all_series.flat_map(|series| series.positions.iter().flatten().copied());
        positions = Some(Scale::new(axes.category, all_positions, steps_across, false)?);
    }
    Some(Plane {
        area,
        is_sideways: first.is_sideways,
        values,
        positions,
        categories: groups.iter().map(|group| group.categories.len()).max()?,
        is_between: axes.value.crosses_between || groups.iter().any(|group| group.kind == ChartKind::Bars),
        is_reversed: axes.category.is_reversed,
    })
}

fn category_labels(group: &SeriesGroup, axis: &Axis, plane: &Plane) -> Vec<Label> {
    if let Some(scale) = &plane.positions {
        return scale.labels(axis, "");
    }
    if !axis.has_labels {
        return Vec::new();
    }
    let label = |(index, name): (usize, &String)| Label { share: plane.category_share(index, 0.0), text: name.clone() };
    group.categories.iter().enumerate().map(label).collect()
}

fn widest_label(labels: &[Label], style: &TextStyle) -> f64 {
    widest(labels.iter().map(|label| label.text.as_str()), style)
}

/// Every first, second, third or further label.
fn thinned(labels: &[Label], every: f64) -> impl Iterator<Item = &Label> {
    labels.iter().step_by(usize::try_from(nearest(every)).unwrap_or(0).max(1))
}

/// Draws labels of this width to the left of an area.
fn draw_left_labels(labels: &[Label], style: &TextStyle, width: f64, area: Area, canvas: &mut Canvas) {
    let every = (style.size * float(labels.len()) / area.height).ceil();
    for label in thinned(labels, every) {
        let centre = Point { x: area.x - (GAP + width) / 2.0, y: area.y + (1.0 - label.share) * area.height };
        let lines = (text_width(&label.text, style) / width).ceil().clamp(1.0, 3.0);
        canvas.text(&label.text, style, Area::centred(centre, width, line_height(style) * lines), Alignment::Right);
    }
}

/// Draws the grid and the lines of the axes.
fn draw_grid(plane: &Plane, axes: &Axes<'_>, canvas: &mut Canvas) {
    let at_value = |share: f64| [plane.point(0.0, share), plane.point(1.0, share)];
    let at_category = |share: f64| [plane.point(share, 0.0), plane.point(share, 1.0)];
    for tick in plane.values.ticks() {
        canvas.polyline(&at_value(plane.values.share(tick)), axes.value.grid);
    }
    if let Some(scale) = &plane.positions {
        for tick in scale.ticks() {
            canvas.polyline(&at_category(scale.share(tick)), axes.category.grid);
        }
    }
    if axes.category.is_shown {
        canvas.polyline(&at_value(plane.values.share(0.0)), axes.category.line);
    }
    if axes.value.is_shown {
        canvas.polyline(&at_category(0.0), axes.value.line);
    }
}
