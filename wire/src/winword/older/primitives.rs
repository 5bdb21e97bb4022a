//! The drawing objects of Word 6. Each is a [`Do`] and then primitives: lines, boxes, ellipses, arcs and polygons.

record! {
    /// Starts a drawing object. DO.
    pub struct Do {
        kind: u16,
        size: u16,
        /// What it is measured from, across and down.
        origins: [u8; 2],
        /// Its place in the stack, and above that whether it is in front of the text.
        height: u16,
        locked: u16,
    }

    /// Locates a drawing object. FDOA.
    pub struct Fdoa {
        fc: u32,
        text_boxes: u16,
    }

    /// Starts a primitive. DPHEAD.
    pub struct Head {
        kind: u8,
        flags: u8,
        size: u16,
        /// Left, top, width and height.
        area: [i16; 4],
    }

    /// How a line is drawn.
    pub struct Pen {
        color: [u8; 4],
        width: u16,
        style: u16,
    }

    /// How an area is filled.
    pub struct Brush {
        /// Of the pattern, and of the ground.
        colors: [[u8; 4]; 2],
        pattern: u16,
    }
}

/// The kinds of primitive.
pub mod kind {
    /// Holds other primitives.
    pub const GROUP: u8 = 0;
    /// A straight line.
    pub const LINE: u8 = 1;
    /// A rectangle with text.
    pub const TEXT_BOX: u8 = 2;
    /// A rectangle, whose corners may be round.
    pub const RECTANGLE: u8 = 3;
    /// An ellipse. The specification has this and the next the other way round.
    pub const ELLIPSE: u8 = 4;
    /// A quarter of an ellipse.
    pub const ARC: u8 = 5;
    /// A line through points.
    pub const POLYGON: u8 = 6;
    /// A text box with a polygon that points at something.
    pub const CALLOUT: u8 = 7;
}
