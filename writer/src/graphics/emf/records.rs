//! The records of an enhanced metafile that are redrawn, and where their fields are. [MS-EMF].
//!
//! Every offset counts from the start of its record, which begins with its type and its size.

use wire::record::{Wire, saturated};

use super::matrix::Point;

/// The types of record, each without its `EMR_`.
pub mod kind {
    pub const POLYBEZIER: u32 = 2;
    pub const POLYGON: u32 = 3;
    pub const POLYBEZIERTO: u32 = 5;
    pub const POLYLINETO: u32 = 6;
    pub const POLYPOLYLINE: u32 = 7;
    pub const POLYPOLYGON: u32 = 8;
    pub const SETWINDOWEXTEX: u32 = 9;
    pub const SETWINDOWORGEX: u32 = 10;
    pub const SETVIEWPORTEXTEX: u32 = 11;
    pub const SETVIEWPORTORGEX: u32 = 12;
    pub const SETMAPMODE: u32 = 17;
    pub const SETBKMODE: u32 = 18;
    pub const SETPOLYFILLMODE: u32 = 19;
    pub const SETROP2: u32 = 20;
    pub const SETTEXTALIGN: u32 = 22;
    pub const SETTEXTCOLOR: u32 = 24;
    pub const SETBKCOLOR: u32 = 25;
    pub const MOVETOEX: u32 = 27;
    pub const SAVEDC: u32 = 33;
    pub const RESTOREDC: u32 = 34;
    pub const SETWORLDTRANSFORM: u32 = 35;
    pub const MODIFYWORLDTRANSFORM: u32 = 36;
    pub const SELECTOBJECT: u32 = 37;
    pub const CREATEPEN: u32 = 38;
    pub const CREATEBRUSHINDIRECT: u32 = 39;
    pub const ELLIPSE: u32 = 42;
    pub const RECTANGLE: u32 = 43;
    pub const ROUNDRECT: u32 = 44;
    pub const LINETO: u32 = 54;
    pub const BEGINPATH: u32 = 59;
    pub const ENDPATH: u32 = 60;
    pub const CLOSEFIGURE: u32 = 61;
    pub const FILLPATH: u32 = 62;
    pub const STROKEANDFILLPATH: u32 = 63;
    pub const STROKEPATH: u32 = 64;
    pub const BITBLT: u32 = 76;
    pub const STRETCHBLT: u32 = 77;
    pub const STRETCHDIBITS: u32 = 81;
    pub const EXTCREATEFONTINDIRECTW: u32 = 82;
    pub const EXTTEXTOUTW: u32 = 84;
    /// From this to [`POLYPOLYGON16`] the records are those from [`POLYBEZIER`] on, with coordinates of 16 bits.
    pub const POLYBEZIER16: u32 = 85;
    pub const POLYPOLYGON16: u32 = 91;
    pub const CREATEMONOBRUSH: u32 = 93;
    pub const CREATEDIBPATTERNBRUSHPT: u32 = 94;
    pub const EXTCREATEPEN: u32 = 95;
    pub const ALPHABLEND: u32 = 114;
    pub const TRANSPARENTBLT: u32 = 116;
}

/// The first field of any record. Most that change the state have no other.
pub const FIRST: usize = 8;
/// The second corner of an ellipse or rectangle.
pub const SECOND_CORNER: usize = 16;
/// How `MODIFYWORLDTRANSFORM` combines its matrix with the present one.
pub const TRANSFORM_MODE: usize = 32;

/// `EMR_HEADER`.
pub mod header {
    /// The corners of the picture, in hundredths of a millimetre.
    pub const FRAME_START: usize = 24;
    pub const FRAME_END: usize = 32;
    /// The size of the device that it was recorded on.
    pub const DEVICE_PIXELS: usize = 72;
    pub const DEVICE_MILLIMETRES: usize = 80;
}

/// The records from `POLYBEZIER` to `POLYPOLYGON`.
pub mod poly {
    /// The count of the points, or in a record of several figures the count of those.
    pub const COUNT: usize = 24;
    /// In a record of several figures: the count of the points of each.
    pub const FIGURE_COUNTS: usize = 32;
}

/// `CREATEPEN`.
pub mod pen {
    pub const STYLE: usize = 12;
    pub const WIDTH: usize = 16;
    pub const COLOR: usize = 24;
}

/// `EXTCREATEPEN`.
pub mod extended_pen {
    pub const STYLE: usize = 28;
    pub const WIDTH: usize = 32;
    pub const COLOR: usize = 40;
}

/// `CREATEBRUSHINDIRECT`.
pub mod brush {
    pub const STYLE: usize = 12;
    pub const COLOR: usize = 16;
    pub const HATCH: usize = 20;
}

/// `EXTCREATEFONTINDIRECTW`.
pub mod font {
    pub const HEIGHT: usize = 12;
    pub const WIDTH: usize = 16;
    pub const ESCAPEMENT: usize = 20;
    pub const WEIGHT: usize = 28;
    /// A byte each for italic, underline and strikeout.
    pub const EFFECTS: usize = 32;
    pub const CHARACTER_SET: usize = 35;
    /// A byte each for two precisions, the quality and the family.
    pub const MATCHING: usize = 36;
    pub const NAME: usize = 40;
    pub const END: usize = 104;
}

/// `EXTTEXTOUTW`.
pub mod text {
    pub const REFERENCE: usize = 36;
    pub const COUNT: usize = 44;
    pub const STRING_OFFSET: usize = 48;
    pub const OPTIONS: usize = 52;
    pub const ADVANCES_OFFSET: usize = 72;
}

/// Where a record that draws a bitmap has its fields.
pub struct BitmapFields {
    pub target_size: usize,
    /// The raster operation, unless the record has something else in its place.
    pub operation: Option<usize>,
    pub source_corner: usize,
    pub source_size: usize,
    /// The offset and the size of the bitmap's header.
    pub header: usize,
    /// The offset and the size of its pixels.
    pub bits: usize,
}

impl BitmapFields {
    pub const TARGET_CORNER: usize = 24;
    /// In `ALPHABLEND`: the byte that is 1 if each pixel has an opacity.
    pub const ALPHA_FORMAT: usize = 43;

    pub fn of(kind: u32) -> Self {
        let stretch =
            Self { target_size: 32, operation: Some(40), source_corner: 44, source_size: 100, header: 84, bits: 92 };
        match kind {
            kind::STRETCHBLT => stretch,
            kind::BITBLT => Self { source_size: stretch.target_size, ..stretch },
            kind::STRETCHDIBITS => {
                Self { target_size: 72, operation: Some(68), source_corner: 32, source_size: 40, header: 48, bits: 56 }
            }
            _ => Self { operation: None, ..stretch },
        }
    }
}

/// The bytes of one record. A field beyond its end is zero.
#[derive(Clone, Copy)]
pub struct Record<'a>(pub &'a [u8]);

impl<'a> Record<'a> {
    /// The records of a metafile, up to the first whose size is impossible.
    pub fn all(mut emf: &'a [u8]) -> impl Iterator<Item = Self> {
        const SIZE: usize = 4;
        std::iter::from_fn(move || {
            let size = Self(emf).count(SIZE);
            let (record, rest) = emf.split_at_checked(size).filter(|_| size >= FIRST)?;
            emf = rest;
            Some(Self(record))
        })
    }

    pub fn kind(self) -> u32 {
        self.unsigned(0)
    }

    pub fn unsigned(self, offset: usize) -> u32 {
        u32::at(self.0, offset).unwrap_or(0)
    }

    /// A count, a size or an offset.
    pub fn count(self, offset: usize) -> usize {
        saturated(self.unsigned(offset))
    }

    /// A signed whole number.
    pub fn number(self, offset: usize) -> f64 {
        i32::at(self.0, offset).unwrap_or(0).into()
    }

    pub fn point(self, offset: usize) -> Point {
        [self.number(offset), self.number(offset + 4)]
    }

    /// The bytes whose offset and size stand here.
    pub fn part(self, offset: usize) -> Option<&'a [u8]> {
        self.0.get(self.count(offset)..)?.get(..self.count(offset + 4))
    }
}
