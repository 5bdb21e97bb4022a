//! The header of a picture that stands in the line.

use super::operands::Brc80;

record! {
    /// [MS-DOC] PICF.
    pub struct Picf {
        /// The size with all that follows.
        lcb: u32,
        cb_header: u16,
        /// A metafile's mapping mode, or how else the picture is stored.
        mm: u16,
        /// A metafile's size in hundredths of a millimetre.
        extent: [i16; 2],
        handle: u16,
        bitmap: [u8; 14],
        /// The size before cropping and scaling.
        goal: [i16; 2],
        /// The scale in thousandths.
        scale: [u16; 2],
        /// What is cut off at the left, top, right and bottom, in the versions before OfficeArt.
        crop: [i16; 4],
        flags: u8,
        bpp: u8,
        /// Top, left, bottom and right.
        borders: [Brc80; 4],
        origin: [i16; 2],
        c_props: u16,
    }
}

/// The picture is an OfficeArt shape.
pub const MM_SHAPE: u16 = 0x64;
/// The picture is an OfficeArt shape after the name of a linked file.
pub const MM_SHAPE_FILE: u16 = 0x66;
