//! What a chart shows, as plain data: its series, its axes, and their colours and fonts.
//!
//! A reader fills a [`Plot`] and resolves everything that it names, such as the colours of a theme. The writer's
//! `draw_charts` turns it into shapes for those who need them. Lengths that aren't [`Twips`] are in points.

mod number_format;

pub use number_format::format_number;

use crate::{Color, Line, Name, Twips};

/// A chart that needs more shapes than this isn't drawn, because it would make the document slow.
pub const MOST_SHAPES: usize = 1500;
/// The most steps on an axis that states its own step.
pub const MOST_STEPS: u8 = 100;
/// The most steps on an axis that leaves them to us: ten, and one at each end to reach a round number.
const MOST_AUTOMATIC_STEPS: u8 = 12;

/// A whole chart.
#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    /// The width that it is drawn at.
    pub width: Twips,
    /// The height that it is drawn at.
    pub height: Twips,
    /// The colour of its ground.
    pub fill: Option<Color>,
    /// The line around it.
    pub frame: Option<Line>,
    /// The title above it.
    pub title: Option<Title>,
    /// The legend.
    pub legend: Option<Legend>,
    /// At least one. A chart that combines bars and lines has two.
    pub groups: Vec<SeriesGroup>,
    /// The axes of all groups.
    pub axes: Vec<Axis>,
}

impl Plot {
    /// No drawing of it has more shapes, so a reader can count them against the limits without drawing it.
    pub fn most_shapes(&self) -> usize {
        // The ground and the title.
        let mut count = 2;
        for axis in &self.axes {
            let steps = if axis.step.is_some() { MOST_STEPS } else { MOST_AUTOMATIC_STEPS };
            // Its line and title, and a label and a grid line at each mark.
            count += 2 + 2 * (usize::from(steps) + 1);
        }
        for group in &self.groups {
            // A radar chart comes back to its first point.
            let points = group.categories.len() + 1;
            // A category has a label, and a spoke or a key and a name in the legend.
            count += 3 * points;
            // A series has a key and a name in the legend. A point has a mark, a label and a stretch of line.
            count += group.series.len() * (2 + 3 * points);
        }
        count.min(MOST_SHAPES)
    }
}

/// The look of a piece of text.
#[derive(Clone, Debug, PartialEq)]
pub struct TextStyle {
    /// The font, unless it is that of the document.
    pub font: Option<Name>,
    /// The font size.
    pub size: f64,
    /// Bold.
    pub bold: bool,
    /// The colour.
    pub color: Color,
}

/// The title of a chart or an axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Title {
    /// Its words.
    pub text: String,
    /// Their look.
    pub style: TextStyle,
}

/// The list that says what each colour stands for.
#[derive(Clone, Debug, PartialEq)]
pub struct Legend {
    /// Where it stands.
    pub side: Side,
    /// The look of its names.
    pub style: TextStyle,
}

/// A side of a chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Above the marks.
    Top,
    /// Below them.
    Bottom,
    /// To their left.
    Left,
    /// To their right.
    Right,
}

/// How series are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChartKind {
    /// Bars or columns.
    Bars,
    /// A line through the values.
    Lines,
    /// The area under such a line.
    Areas,
    /// Points with a number on both axes.
    Scatter,
    /// A pie or a doughnut.
    Pie,
    /// A spoke for each category.
    Radar,
}

/// Series that are drawn in the same way.
#[derive(Clone, Debug, PartialEq)]
pub struct SeriesGroup {
    /// How they are drawn.
    pub kind: ChartKind,
    /// The id of the axis that its categories lie along.
    pub category_axis: Option<String>,
    /// The values run from left to right.
    pub is_sideways: bool,
    /// Each series starts where the one before ends.
    pub is_stacked: bool,
    /// Each stack is a hundred percent.
    pub is_relative: bool,
    /// Each point has a colour of its own, so the legend lists the categories.
    pub has_varied_colors: bool,
    /// Bars: how much of each covers its neighbour, from -1 to 1.
    pub overlap: f64,
    /// Bars: the space between categories, in widths of a bar.
    pub gap: f64,
    /// Pies: where the first slice starts, in degrees clockwise from the top.
    pub first_slice_angle: f64,
    /// Doughnuts: the size of the hole, in percent.
    pub hole: Option<f64>,
    /// Radar charts: the series are areas.
    pub is_filled: bool,
    /// At least one.
    pub categories: Vec<String>,
    /// At least one.
    pub series: Vec<Series>,
}

/// One row of numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// One for each category.
    pub values: Vec<Option<f64>>,
    /// Scatter charts: where each value lies along the first axis.
    pub positions: Vec<Option<f64>>,
    /// The code by which [`format_number`] shows its values.
    pub number_format: String,
    /// Its colour.
    pub color: Option<Color>,
    /// One for each category.
    pub point_colors: Vec<Option<Color>>,
    /// The line around its bars.
    pub outline: Option<Line>,
    /// The line through its points.
    pub line: Option<Line>,
    /// The points on that line are marked.
    pub has_markers: bool,
    /// What stands beside each point.
    pub labels: Option<DataLabels>,
}

/// What stands beside each point of a series.
#[derive(Clone, Debug, PartialEq)]
pub struct DataLabels {
    /// The name of the series.
    pub show_series: bool,
    /// The name of the category.
    pub show_category: bool,
    /// The value.
    pub show_value: bool,
    /// Pies: the share of the whole.
    pub show_percent: bool,
    /// The code for the value, unless it is that of the series.
    pub number_format: Option<Name>,
    /// Their look.
    pub style: TextStyle,
}

/// What an axis measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AxisKind {
    /// Names.
    Categories,
    /// Days, which are spaced evenly like names.
    Dates,
    /// Numbers.
    Values,
}

/// An axis, with its labels and its grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    /// What the groups know it by.
    pub id: Option<String>,
    /// What it measures.
    pub kind: AxisKind,
    /// Without this it has no line, labels or title, but still a grid.
    pub is_shown: bool,
    /// Its marks have labels.
    pub has_labels: bool,
    /// The look of the labels.
    pub style: TextStyle,
    /// The code for the labels, unless it is that of the first series.
    pub number_format: Option<String>,
    /// Its title.
    pub title: Option<Title>,
    /// Its own line.
    pub line: Option<Line>,
    /// The lines that cross the chart from its marks.
    pub grid: Option<Line>,
    /// Where it starts, unless the values decide.
    pub min: Option<f64>,
    /// Where it ends, unless the values decide.
    pub max: Option<f64>,
    /// The distance between its marks, unless the values decide.
    pub step: Option<f64>,
    /// It runs from its end to its start.
    pub is_reversed: bool,
    /// It crosses the other axis between two categories, and not on one.
    pub crosses_between: bool,
}
