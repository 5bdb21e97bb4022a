//! Pictures that stand in the line. [MS-DOC] PICFAndOfficeArtData.

use model::{Border, BorderStyle, Crop, Image, ImageFormat, Limit, Limits, Picture, Result, Twips};

use super::properties::decoration::{Brc80, color_from_colorref, colorref};
use crate::art::options::{Options, Value, id};
use crate::art::{self, Record, blip, kind};
use crate::image_headers::{self, MetafileFrame};
use crate::record::{Cursor, Put, Wire, fitted};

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
const MM_SHAPE: u16 = 0x64;
/// The picture is an OfficeArt shape after the name of a linked file.
const MM_SHAPE_FILE: u16 = 0x66;
const SHAPE_PICTURE_FRAME: u16 = 75;
const HAS_ANCHOR_AND_TYPE: u32 = 0xA00;
const NO_LINE: u32 = 0x0008_0000;
const INLINE_ANCHOR: u32 = 0x8000_0000;
const CROP_IDS: [u16; 4] = [id::CROP_FROM_LEFT, id::CROP_FROM_TOP, id::CROP_FROM_RIGHT, id::CROP_FROM_BOTTOM];

/// A crop in thousandths of a percent, as a fraction with 16 binary places.
pub fn crop_to_fixed(crop: i32) -> i32 {
    fitted((i64::from(crop) * 65_536 + 50_000).div_euclid(100_000))
}

/// The inverse of [`crop_to_fixed`].
pub fn crop_from_fixed(fixed: i32) -> i32 {
    fitted((i64::from(fixed) * 100_000 + 32_768).div_euclid(65_536))
}

/// Reads the picture at an offset of the Data stream. It is `None` if it has no image of its own, as a link or a rule.
pub fn decode(data: &[u8], offset: usize, limits: &Limits, inflated: &mut usize) -> Result<Option<Picture>> {
    let mut cursor = Cursor::at("PICF", data, offset);
    let picf: Picf = cursor.clone().read()?;
    let body = cursor.take(fitted(picf.lcb))?.get(picf.cb_header.into()..).unwrap_or_default();
    let mut cursor = Cursor::new("PICF", body);
    let (goal, cut) = (picf.goal.map(i64::from), picf.crop.map(i64::from));
    let mut crop = std::array::from_fn(|side| fitted((cut[side] * 100_000).checked_div(goal[side % 2]).unwrap_or(0)));
    let mut options = Options::default();
    let image = if matches!(picf.mm, MM_SHAPE | MM_SHAPE_FILE) {
        if picf.mm == MM_SHAPE_FILE {
            cursor.counted::<u8>()?;
        }
        let mut records = art::records(cursor.rest());
        options = Options::decode(art::records(records.next().map_or(&[], |shape| shape.body)));
        let Some(stored) = records.next().filter(|_| options.number(id::PIB).is_some()) else { return Ok(None) };
        crop = CROP_IDS.map(|id| crop_from_fixed(options.number(id).unwrap_or(0).cast_signed()));
        blip::decode(stored, limits, inflated)?
    } else {
        *inflated += body.len();
        limits.check(Limit::InflatedSize, *inflated)?;
        let extent = goal.map(|side| fitted(side * art::EMU_PER_TWIP));
        let frame = MetafileFrame { bounds: image_headers::window(body), extent };
        Image::new(image_headers::restore(ImageFormat::Wmf, body, frame))?
    };
    // Word repeats a shape's crop in the PICF. Where it is missing there, the goal is the size after cropping.
    let side = |axis: usize| {
        Twips(fitted(((goal[axis] - cut[axis] - cut[axis + 2]) * i64::from(picf.scale[axis]) + 500) / 1000))
    };
    let [left, top, right, bottom] = crop;
    let mut picture = Picture::new(image).size(side(0), side(1)).crop(Crop { top, left, bottom, right });
    picture.alt_text = options.text(id::DESCRIPTION);
    picture.border = picf.borders[0].border().filter(|border| border.style != BorderStyle::None);
    if let (Some(border), Some(color @ ..0x0100_0000)) = (&mut picture.border, options.number(id::BORDER_TOP_COLOR)) {
        border.color = color_from_colorref(color);
    }
    Ok(Some(picture))
}

/// Appends a picture to the Data stream. `number` counts the document's pictures from 0.
pub fn encode(picture: &Picture, number: usize, data: &mut Vec<u8>) {
    let (mut options, mut tertiary) = (Options::default(), Options::default());
    let Crop { top, left, bottom, right } = picture.crop;
    for (id, crop) in CROP_IDS.into_iter().zip([left, top, right, bottom]).filter(|side| side.1 != 0) {
        options.set(id, crop_to_fixed(crop).cast_unsigned());
    }
    options.0.insert(id::PIB, Value::Blip(1));
    options.set(id::LINE_BOOLEANS, NO_LINE);
    options.set_text(id::DESCRIPTION, &picture.alt_text);
    if let Some(color @ ..0x0100_0000) = picture.border.map(|border| colorref(border.color)) {
        (id::BORDER_TOP_COLOR..=id::BORDER_RIGHT_COLOR).for_each(|id| tertiary.set(id, color));
    }
    let mut shape = Vec::new();
    let fsp = [fitted::<u32>(1025 + number), HAS_ANCHOR_AND_TYPE].to_bytes();
    Record { kind: kind::FSP, version: 2, instance: SHAPE_PICTURE_FRAME, body: &fsp }.encode(&mut shape);
    options.encode(kind::FOPT, &mut shape);
    tertiary.encode(kind::TERTIARY_FOPT, &mut shape);
    Record { kind: kind::CLIENT_ANCHOR, version: 0, instance: 0, body: &INLINE_ANCHOR.to_bytes() }.encode(&mut shape);

    let start = data.len();
    data.put(Picf::default());
    Record { kind: kind::SP_CONTAINER, version: art::CONTAINER, instance: 0, body: &shape }.encode(data);
    blip::encode(&picture.image, fitted(start + Picf::SIZE), data);
    let picf = Picf {
        lcb: fitted(data.len() - start),
        cb_header: fitted(Picf::SIZE),
        mm: MM_SHAPE,
        goal: [picture.width, picture.height].map(|side| fitted(side.0)),
        scale: [1000; 2],
        borders: [Brc80::new(picture.border.unwrap_or(Border::NONE)); 4],
        ..Picf::default()
    };
    data.set(start, picf);
}
