//! The headers that an image has as a file, and lacks within a binary document.

use std::borrow::Cow;

use model::{Image, ImageFormat};

use crate::record::{Put, Wire, saturated};

const EMU_PER_INCH: i64 = 914_400;
const PLACEABLE_KEY: u32 = 0x9AC6_CDD7;
const PICT_HEADER: usize = 512;
const META_SETWINDOWORG: u16 = 0x020B;
const META_SETWINDOWEXT: u16 = 0x020C;

record! {
    /// [MS-WMF] META_PLACEABLE.
    pub struct Placeable { key: u32, handle: u16, bounds: [i16; 4], inch: u16, reserved: u32, checksum: u16, }

    /// What a BMP file has before its device-independent bitmap.
    pub struct BitmapFileHeader { magic: [u8; 2], size: u32, reserved: u32, pixels: u32, }
}

/// The area that a metafile draws in.
#[derive(Clone, Copy, Debug, Default)]
pub struct MetafileFrame {
    /// Left, top, right and bottom, in the metafile's units.
    pub bounds: [i32; 4],
    /// Width and height in English Metric Units.
    pub extent: [i32; 2],
}

/// An image without its file header, and for a metafile what that header said.
pub fn strip(image: &Image) -> (Cow<'_, [u8]>, MetafileFrame) {
    let bytes = image.bytes();
    let frame = |bounds: [i32; 4], area: [i32; 4], per_inch: i64| {
        let side = |axis: usize| (i64::from(area[axis + 2]) - i64::from(area[axis])).abs() * EMU_PER_INCH / per_inch;
        MetafileFrame { bounds, extent: [saturated(side(0)), saturated(side(1))] }
    };
    match image.format() {
        ImageFormat::Bmp => {
            let dib = &bytes[BitmapFileHeader::SIZE..];
            let pixels = bytes.get(saturated(BitmapFileHeader::decode(bytes).pixels)..).unwrap_or_default();
            match dib.get(..dib_header_size(dib)) {
                Some(head) if head.len() + pixels.len() < dib.len() && !pixels.is_empty() => {
                    ([head, pixels].concat().into(), MetafileFrame::default())
                }
                _ => (dib.into(), MetafileFrame::default()),
            }
        }
        ImageFormat::Wmf => match Placeable::at(bytes, 0).filter(|header| header.key == PLACEABLE_KEY) {
            Some(header) => {
                let bounds = header.bounds.map(i32::from);
                let inch = if header.inch == 0 { 1440 } else { header.inch };
                (bytes[Placeable::SIZE..].into(), frame(bounds, bounds, inch.into()))
            }
            None => (bytes.into(), frame(window(bytes), window(bytes), 1440)),
        },
        ImageFormat::Emf => {
            let [bounds, area] = Wire::at(bytes, 8).unwrap_or_default();
            (bytes.into(), frame(bounds, area, 2540))
        }
        ImageFormat::Pict => {
            let sides = <[u16; 4]>::at(bytes, PICT_HEADER + 2).unwrap_or_default();
            let [top, left, bottom, right] = sides.map(|side| i32::from(side.swap_bytes().cast_signed()));
            (bytes[PICT_HEADER..].into(), frame([left, top, right, bottom], [left, top, right, bottom], 72))
        }
        _ => (bytes.into(), MetafileFrame::default()),
    }
}

/// The inverse of [`strip`].
pub fn restore(format: ImageFormat, bytes: &[u8], frame: MetafileFrame) -> Vec<u8> {
    let mut file = Vec::with_capacity(bytes.len() + Placeable::SIZE);
    match format {
        ImageFormat::Bmp => {
            let after_header = |size: usize| saturated(size.saturating_add(BitmapFileHeader::SIZE));
            let size = after_header(bytes.len());
            let pixels = after_header(dib_header_size(bytes));
            file.put(BitmapFileHeader { magic: *b"BM", size, reserved: 0, pixels });
        }
        ImageFormat::Wmf if u32::at(bytes, 0) != Some(PLACEABLE_KEY) => {
            let width = i64::from(frame.bounds[2]) - i64::from(frame.bounds[0]);
            let extent = i64::from(frame.extent[0]);
            let inch = if extent > 0 { (width.abs() * EMU_PER_INCH + extent / 2) / extent } else { 1440 };
            let bounds = frame.bounds.map(saturated);
            let header = Placeable { key: PLACEABLE_KEY, bounds, inch: saturated(inch.max(1)), ..Placeable::default() };
            let checksum = u16::all(&header.to_bytes()).fold(0, |sum, word| sum ^ word);
            file.put(Placeable { checksum, ..header });
        }
        ImageFormat::Pict => file.resize(PICT_HEADER, 0),
        _ => {}
    }
    file.extend_from_slice(bytes);
    file
}

/// The window that a Windows metafile sets, or a square of 1440 units.
pub fn window(metafile: &[u8]) -> [i32; 4] {
    let mut origin = [0, 0];
    let mut offset = 18_usize;
    while let (Some(words @ 3..), Some([function, y, x])) =
        (u32::at(metafile, offset), <[u16; 3]>::at(metafile, offset + 4))
    {
        let point = [x, y].map(|value| i32::from(value.cast_signed()));
        match function {
            META_SETWINDOWORG => origin = point,
            META_SETWINDOWEXT => return [origin[0], origin[1], origin[0] + point[0], origin[1] + point[1]],
            _ => {}
        }
        offset = offset.saturating_add(saturated::<usize>(words).saturating_mul(2)).min(metafile.len());
    }
    [0, 0, 1440, 1440]
}

/// How many bytes of a device-independent bitmap come before its pixels.
fn dib_header_size(dib: &[u8]) -> usize {
    let long = |offset: usize| u64::from(u32::at(dib, offset).unwrap_or(0));
    let header = long(0);
    let is_core = long(0) == 12;
    let depth = u16::at(dib, if is_core { 10 } else { 14 }).unwrap_or(0);
    let all_colors = if (1..=8).contains(&depth) { 1 << depth } else { 0 };
    if is_core {
        return saturated(header + 3 * all_colors);
    }
    let masks = if header == 40 && long(16) == 3 { 12 } else { 0 };
    saturated(header + masks + 4 * if long(32) == 0 { all_colors } else { long(32) })
}

/// The image of a Windows metafile that lacks its header, and whose own size is this.
pub fn metafile(bytes: &[u8], size: [model::Twips; 2]) -> model::Result<Image> {
    let frame = MetafileFrame { bounds: window(bytes), extent: size.map(|side| saturated(crate::units::emu(side))) };
    Image::new(restore(ImageFormat::Wmf, bytes, frame))
}
