//! The fill, outline and shadow of a shape.

use crate::{Angle, Color, Image, Twips};

/// What fills a shape.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fill {
    /// What it is filled with.
    pub paint: Paint,
    /// How much shows through, in percent.
    pub transparency: u8,
}

impl Fill {
    /// Sets how much shows through, in percent.
    pub fn transparency(self, transparency: u8) -> Self {
        Self { transparency, ..self }
    }
}

/// What a shape is filled with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Paint {
    /// One colour.
    Solid(Color),
    /// Colours that blend.
    Gradient {
        /// At least two colours, each with its place in percent.
        stops: Vec<(u8, Color)>,
        /// The direction, clockwise from left-to-right. Without one they run from the centre outwards.
        direction: Option<Angle>,
    },
    /// An image that is stretched.
    Image(Image),
    /// An image that is repeated.
    Tiles(Image),
}

impl From<Paint> for Fill {
    fn from(paint: Paint) -> Self {
        Self { paint, transparency: 0 }
    }
}

impl From<Color> for Fill {
    fn from(color: Color) -> Self {
        Paint::Solid(color).into()
    }
}

/// The outline of a shape.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Its colour.
    pub color: Color,
    /// Its width.
    pub width: Twips,
    /// How much shows through, in percent.
    pub transparency: u8,
    /// Its gaps.
    pub dash: Dash,
    /// The lines that it is made of.
    pub compound: Compound,
    /// What it starts with.
    pub start: Option<Arrow>,
    /// What it ends with.
    pub end: Option<Arrow>,
}

impl Line {
    /// A plain line.
    pub fn new(color: Color, width: Twips) -> Self {
        Self { color, width, ..Self::default() }
    }
}

choice! {
    /// The gaps of a line.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum Dash {
        #[default] Solid, ShortDash, ShortDot, ShortDashDot, ShortDashDotDot, Dot, Dash, LongDash, DashDot, LongDashDot, LongDashDotDot,
    }
}

choice! {
    /// The lines that an outline is made of.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum Compound { #[default] Single, Double, ThickThin, ThinThick, Triple, }
}

/// The end of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Arrow {
    /// Its form.
    pub head: ArrowHead,
    /// Its size across the line.
    pub width: ArrowSize,
    /// Its size along the line.
    pub length: ArrowSize,
}

choice! {
    /// The form of the end of a line.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum ArrowHead { #[default] Triangle, Stealth, Diamond, Oval, Open, }
}

choice! {
    /// The size of the end of a line.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum ArrowSize { Small, #[default] Medium, Large, }
}

/// The shadow of a shape.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Shadow {
    /// Its colour.
    pub color: Color,
    /// How far to the right it falls.
    pub x: Twips,
    /// How far down it falls.
    pub y: Twips,
    /// How much shows through, in percent.
    pub transparency: u8,
}
