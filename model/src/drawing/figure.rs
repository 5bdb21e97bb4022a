//! What a shape can be.

use super::plot;
use crate::{Alignment, Name, OriginalPart, Picture, Shape, Twips};

/// What a shape is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Figure {
    /// A ready-made form, or a straight line.
    Preset(Preset),
    /// Lines and curves.
    Freeform(Vec<Outline>),
    /// A picture, which has the size, outline and description of its shape.
    Picture(Picture),
    /// Words that are stretched to fill the shape.
    WordArt(WordArt),
    /// A horizontal rule, which stands in the line.
    Rule {
        /// Its share of the column's width in thousandths, or 0 for the width of its shape.
        share: u16,
        /// Left, centre or right.
        alignment: Alignment,
    },
    /// Shapes that move together, from back to front.
    Group(Vec<Shape>),
    /// Shapes on a ground of their own, from back to front.
    Canvas(Vec<Shape>),
    /// A chart. DOCX keeps it, and the other formats get its shapes or a table of its data.
    Chart(Chart),
    /// SmartArt. DOCX keeps it, and the other formats get its shapes.
    Diagram(Diagram),
}

/// A ready-made form.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Preset {
    /// Its name in ECMA-376, `ST_ShapeType`, such as `rect`, `roundRect`, `ellipse`, `line` or `rightArrow`.
    pub name: Name,
    /// The values that change its proportions, by their names there, such as `adj`.
    pub adjustments: Vec<(Name, i32)>,
}

impl Preset {
    /// The form of this name, in its usual proportions.
    pub fn new(name: impl Into<Name>) -> Self {
        Self { name: name.into(), adjustments: Vec::new() }
    }
}

/// A point of a shape: from 0 at its left and top to [`Outline::SIZE`] at its right and bottom.
pub type Point = [i32; 2];

/// Strokes that are filled together.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The way of the pen.
    pub strokes: Vec<Stroke>,
    /// The shape's fill is left out.
    pub no_fill: bool,
    /// The shape's line is left out.
    pub no_line: bool,
}

impl Outline {
    /// The width and height of every shape, in the units of a [`Point`].
    pub const SIZE: i32 = 21_600;

    /// An outline with these strokes.
    pub fn new(strokes: impl IntoIterator<Item = Stroke>) -> Self {
        Self { strokes: strokes.into_iter().collect(), ..Self::default() }
    }

    /// Straight lines through these points and back to the first.
    pub fn polygon(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        Self::new(points.next().map(Stroke::Move).into_iter().chain(points.map(Stroke::Line)).chain([Stroke::Close]))
    }
}

/// One step of a pen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    /// Goes to a point without drawing.
    Move(Point),
    /// Draws a straight line to a point.
    Line(Point),
    /// Draws a Bézier curve with two control points to a third.
    Curve([Point; 3]),
    /// Draws a straight line back to the last move.
    Close,
}

impl Stroke {
    /// Its points.
    pub fn points(&self) -> &[Point] {
        match self {
            Self::Move(point) | Self::Line(point) => std::slice::from_ref(point),
            Self::Curve(points) => points,
            Self::Close => &[],
        }
    }
}

/// Words that are stretched to fill a shape.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WordArt {
    /// The words. They may hold line feeds.
    pub text: String,
    /// The font.
    pub font: Name,
    /// The font size that a program shows for them.
    pub size: Twips,
    /// Bold.
    pub bold: bool,
    /// Italic.
    pub italic: bool,
    /// How they are bent: 0 for not at all, and up to 39 in the order of Word's gallery.
    pub warp: u8,
}

impl WordArt {
    /// Straight words.
    pub fn new(text: impl Into<String>, font: impl Into<Name>) -> Self {
        Self { text: text.into(), font: font.into(), size: Twips(720), ..Self::default() }
    }
}

/// A chart, as a DOCX file had it. Changing its data here changes only what the other formats get.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Chart {
    /// Its title.
    pub title: String,
    /// A row with the names of the series, and then a row for each category.
    pub rows: Vec<Vec<String>>,
    /// The chart as it is drawn, if it is of a kind that can be. A format that has drawings gets these, not the table.
    pub shapes: Vec<Shape>,
    /// What it shows, from when it is read until it is drawn.
    #[doc(hidden)]
    pub plot: Option<Box<plot::Plot>>,
    #[doc(hidden)]
    pub original: Vec<OriginalPart>,
}

/// SmartArt, as a DOCX file had it. Changing its shapes here changes only what the other formats get.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Diagram {
    /// How it was last drawn.
    pub shapes: Vec<Shape>,
    #[doc(hidden)]
    pub original: Vec<OriginalPart>,
    /// What its original has and its shapes lack. That is only lost where the shapes stand for the original.
    #[doc(hidden)]
    pub omitted: crate::Report,
}
