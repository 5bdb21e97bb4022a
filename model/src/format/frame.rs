//! Paragraphs and tables that stand outside the flow of text.

use crate::{Margins, Twips};

sparse! {
    /// Where a paragraph stands when it is out of the flow. Neighbours with the same frame share it.
    pub struct Frame {
        /// The horizontal position.
        x: Option<Position>,
        /// The vertical position.
        y: Option<Position>,
        /// What `x` is measured from. The column, if nothing states it.
        x_anchor: Option<Anchor>,
        /// What `y` is measured from. The margin, if nothing states it.
        y_anchor: Option<Anchor>,
        /// The width. Zero follows the text.
        width: Option<Twips>,
        /// The height.
        height: Option<Height>,
        /// How other text flows around it.
        wrap: Option<Wrap>,
        /// The distance from the text beside it.
        horizontal_gap: Option<Twips>,
        /// The distance from the text above and below.
        vertical_gap: Option<Twips>,
        /// It stays with the paragraph that follows it.
        locked: Option<bool>,
        /// It moves aside for other frames.
        no_overlap: Option<bool>,
        /// The direction of its text.
        text_flow: Option<TextFlow>,
        /// It holds the large initial of the next paragraph.
        drop_cap: Option<DropCap>,
    }
}

/// A place along one axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Position {
    /// Where the text would put it.
    #[default]
    InLine,
    /// This far from the anchor.
    At(Twips),
    /// At the anchor's left or top.
    Start,
    /// At the anchor's centre.
    Center,
    /// At the anchor's right or bottom.
    End,
    /// Towards the binding.
    Inside,
    /// Away from the binding.
    Outside,
}

choice! {
    /// What a position is measured from.
    #[derive(Default)]
    pub enum Anchor {
        /// The column, or the paragraph.
        #[default]
        Text,
        /// The page's margins.
        Margin,
        /// The page's edges.
        Page,
    }
}

/// The height of a frame or table row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Height {
    /// What the content needs.
    Auto,
    /// This much, or more where the content needs it.
    AtLeast(Twips),
    /// This much, even if content is cut off.
    Exact(Twips),
}

choice! {
    /// How text flows around a frame.
    pub enum Wrap {
        /// As the program sees fit.
        Auto,
        /// Above and below only.
        NotBeside,
        /// On all sides.
        Around,
        /// Not at all.
        None,
        /// Closely, on all sides.
        Tight,
        /// Closely, and into its open parts.
        Through,
    }
}

choice! {
    /// The direction of text in a cell, frame or section.
    #[derive(Default)]
    pub enum TextFlow {
        /// Horizontal lines.
        #[default]
        Horizontal,
        /// Lines run downwards, and follow each other to the left.
        Down,
        /// Lines run upwards, and follow each other to the right.
        Up,
        /// Horizontal lines, with East Asian characters turned.
        HorizontalTurned,
        /// Lines run downwards, with East Asian characters upright.
        DownUpright,
    }
}

/// A large initial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DropCap {
    /// Within the paragraph, this many lines high.
    Dropped(u8),
    /// In the margin, this many lines high.
    InMargin(u8),
}

/// Where a table stands when text flows around it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TablePosition {
    /// The horizontal position.
    pub x: Position,
    /// The vertical position.
    pub y: Position,
    /// What `x` is measured from.
    pub x_anchor: Anchor,
    /// What `y` is measured from.
    pub y_anchor: Anchor,
    /// The distances from the surrounding text.
    pub gaps: Margins,
    /// It moves aside for other such tables.
    pub no_overlap: bool,
}
