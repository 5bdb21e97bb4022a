//! Colours, borders and shading.

use std::fmt;

use crate::Twips;

/// A colour.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Color {
    /// Left to the program: black text and lines, no background.
    #[default]
    Auto,
    /// Red, green and blue.
    Rgb(u8, u8, u8),
}

impl Color {
    /// Black.
    pub const BLACK: Self = Self::hex(0x000000);
    /// White.
    pub const WHITE: Self = Self::hex(0xFFFFFF);

    /// The colour `0xRRGGBB`.
    pub const fn hex(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self::Rgb(red, green, blue)
    }
}

impl fmt::Debug for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("Auto"),
            Self::Rgb(red, green, blue) => write!(f, "#{red:02X}{green:02X}{blue:02X}"),
        }
    }
}

choice! {
    /// How a border's line is drawn. Compound lines are named from the outside in.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum BorderStyle {
        /// No line. It hides a border that would be inherited.
        #[default]
        None,
        Single, Thick, Double, Triple, Dotted, Dashed, DashSmallGap, DotDash, DotDotDash, DashDotStroked,
        ThinThickSmallGap, ThickThinSmallGap, ThinThickThinSmallGap,
        ThinThickMediumGap, ThickThinMediumGap, ThinThickThinMediumGap,
        ThinThickLargeGap, ThickThinLargeGap, ThinThickThinLargeGap,
        Wave, DoubleWave, Emboss, Engrave, Outset, Inset,
    }
}

/// The width of a line, in eighths of a point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Eighths(pub u8);

impl From<Twips> for Eighths {
    /// The nearest width, up to 31⅞ points.
    fn from(width: Twips) -> Self {
        Self(u8::try_from((width.0.clamp(0, 1000) * 4 + 5) / 10).unwrap_or(u8::MAX))
    }
}

/// One line of a border.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Border {
    /// How the line is drawn.
    pub style: BorderStyle,
    /// The width of the line.
    pub width: Eighths,
    /// The colour of the line.
    pub color: Color,
    /// The distance from the text.
    pub space: Twips,
    /// Whether the border casts a shadow.
    pub shadow: bool,
    /// Whether the right and bottom lines are mirrored, as in a picture frame.
    pub frame: bool,
}

impl Border {
    /// No line, also where one would be inherited.
    pub const NONE: Self = Self {
        style: BorderStyle::None,
        width: Eighths(0),
        color: Color::Auto,
        space: Twips::ZERO,
        shadow: false,
        frame: false,
    };

    /// A line of this style and width.
    pub fn new(style: BorderStyle, width: Twips) -> Self {
        Self { style, width: width.into(), ..Self::NONE }
    }

    /// A plain line of this width.
    pub fn single(width: Twips) -> Self {
        Self::new(BorderStyle::Single, width)
    }

    /// Sets the colour.
    pub fn color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// Sets the distance from the text.
    pub fn space(self, space: Twips) -> Self {
        Self { space, ..self }
    }
}

sparse! {
    /// The lines around and within a paragraph, cell, table or page. In right-to-left text, left and right swap.
    pub struct Borders {
        /// Above.
        top: Option<Border>,
        /// On the side where lines begin.
        left: Option<Border>,
        /// Below.
        bottom: Option<Border>,
        /// On the side where lines end.
        right: Option<Border>,
        /// Between the rows of a table, or between paragraphs with the same borders.
        inside_horizontal: Option<Border>,
        /// Between the columns of a table.
        inside_vertical: Option<Border>,
        /// From the top left of a cell to its bottom right.
        diagonal_down: Option<Border>,
        /// From the bottom left of a cell to its top right.
        diagonal_up: Option<Border>,
    }
}

impl Borders {
    /// The same line on all four sides.
    pub fn around(border: Border) -> Self {
        let line = Some(border);
        Self { top: line, left: line, bottom: line, right: line, ..Self::default() }
    }

    /// The same line on all four sides of a table, and between its cells.
    pub fn grid(border: Border) -> Self {
        Self { inside_horizontal: Some(border), inside_vertical: Some(border), ..Self::around(border) }
    }

    /// A line below a paragraph, or below each row of a table.
    pub fn below(border: Border) -> Self {
        Self { bottom: Some(border), inside_horizontal: Some(border), ..Self::default() }
    }
}

/// How a shading's pattern colour covers its fill.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Pattern {
    /// Not at all: only the fill shows.
    #[default]
    Clear,
    /// Wholly.
    Solid,
    /// Evenly, by this many thousandths.
    Tint(u16),
    HorizontalStripe,
    VerticalStripe,
    DiagonalStripe,
    ReverseDiagonalStripe,
    Cross,
    DiagonalCross,
    ThinHorizontalStripe,
    ThinVerticalStripe,
    ThinDiagonalStripe,
    ThinReverseDiagonalStripe,
    ThinCross,
    ThinDiagonalCross,
}

/// A background. The default is none, also where one would be inherited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Shading {
    /// The colour behind the pattern.
    pub fill: Color,
    /// The pattern.
    pub pattern: Pattern,
    /// The colour of the pattern.
    pub pattern_color: Color,
}

impl From<Color> for Shading {
    /// A plain background of this colour.
    fn from(fill: Color) -> Self {
        Self { fill, ..Self::default() }
    }
}

sparse! {
    /// Distances on the four sides of something.
    pub struct Margins {
        /// Above.
        top: Option<Twips>,
        /// On the side where lines begin.
        left: Option<Twips>,
        /// Below.
        bottom: Option<Twips>,
        /// On the side where lines end.
        right: Option<Twips>,
    }
}

impl Margins {
    /// One distance above and below, another left and right.
    pub fn new(vertical: Twips, horizontal: Twips) -> Self {
        Self { top: Some(vertical), left: Some(horizontal), bottom: Some(vertical), right: Some(horizontal) }
    }
}
