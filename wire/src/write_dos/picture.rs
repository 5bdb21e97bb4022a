//! The pictures and objects of Write. Each is a paragraph of the text.

use model::{Error, ImageFormat, Picture, Result, Twips};

use crate::bitmap::{Bitmap, Metafile};
use crate::image_headers::{metafile, strip};
use crate::ole1::{self, himetric};
use crate::record::{Cursor, Wire, fitted};

/// The mode of a bitmap.
pub const BITMAP: u16 = 0xE3;
/// The mode of an object.
pub const OBJECT: u16 = 0xE4;
/// The mode of a metafile that can be stretched freely.
const METAFILE: u16 = 0x88;
/// The size of a bitmap's pixel before it is scaled.
const PIXEL: i32 = 15;

record! {
    /// What comes before the data of a picture or object.
    pub struct Pic {
        mm: u16,
        ext: [u16; 2],
        /// Of an object: 1 is static, 2 embedded and 3 linked.
        object_type: u16,
        dxa_offset: i16,
        size: [u16; 2],
        old_size: u16,
        /// The header of a bitmap. An object has the size of its data here, and at 8 the number that names it.
        bitmap: [u8; 14],
        header_size: u16,
        data_size: u32,
        /// In thousandths.
        scale: [u16; 2],
    }
}

impl Pic {
    /// Reads the header at the start of a paragraph, and the data that follows it.
    pub fn split(bytes: &[u8]) -> Result<(Self, &[u8])> {
        let pic: Self = Cursor::new("picture", bytes).read()?;
        // Before Write 3 the header ended earlier, and had a size of 16 bits.
        let (header, size) = match pic.mm {
            OBJECT => (Self::SIZE, u32::decode(&pic.bitmap)),
            _ if pic.old_size != 0 && usize::from(pic.header_size) != Self::SIZE => (30, pic.old_size.into()),
            _ => (Self::SIZE, pic.data_size),
        };
        let pic = if header < Self::SIZE { Self { scale: [1000; 2], ..pic } } else { pic };
        Ok((pic, Cursor::at("picture", bytes, header).take(fitted(size))?))
    }

    fn shown_size(&self) -> [Twips; 2] {
        let pixels = Some(Bitmap::decode(&self.bitmap))
            .filter(|_| self.mm == BITMAP)
            .map(|bitmap| [bitmap.width, bitmap.height]);
        [0, 1].map(|axis| {
            let own = pixels
                .map_or(i64::from(self.ext[axis]) * 1440 / 2540, |pixels| i64::from(pixels[axis]) * i64::from(PIXEL));
            let size = if self.size[axis] == 0 { own } else { self.size[axis].into() };
            // Early files count the scale in whole times.
            Twips(fitted((size * if self.scale[axis] <= 10 { 1000 } else { i64::from(self.scale[axis]) } + 500) / 1000))
        })
    }
}

/// Reads a picture, and its distance from the left margin.
pub fn decode(bytes: &[u8]) -> Result<(Picture, Twips)> {
    let (pic, data) = Pic::split(bytes)?;
    let size = pic.shown_size();
    let (object, image) = match pic.mm {
        OBJECT => ole1::decode(data, size)?,
        BITMAP => (None, Bitmap::decode(&pic.bitmap).image(data)),
        _ => (None, metafile(data, size).ok()),
    };
    let blank = || metafile(&Metafile::new([1, 1]).finish(0), size).ok().filter(|_| object.is_some());
    let image = image.or_else(blank).ok_or_else(|| Error::damaged("picture", 0, "its image is of no known kind"))?;
    let mut picture = Picture::new(image).size(size[0], size[1]);
    picture.object = object;
    Ok((picture, Twips(pic.dxa_offset.into())))
}

/// Writes a picture at a distance from the left margin, if it is a metafile, or a bitmap that Write can show at its
/// size. An object gets this number for its name.
pub fn encode(picture: &Picture, offset: Twips, number: u32) -> Option<Vec<u8>> {
    let size = [picture.width, picture.height];
    let mut pic = Pic {
        dxa_offset: fitted(offset.0),
        size: size.map(|side| fitted(side.0)),
        header_size: fitted(Pic::SIZE),
        scale: [1000; 2],
        ..Pic::default()
    };
    let data = match (picture.image.format(), &picture.object) {
        (ImageFormat::Wmf, Some(object)) => {
            let data = ole1::encode(object, &strip(&picture.image).0, size)?;
            (pic.mm, pic.object_type) = (OBJECT, if object.link.is_some() { 3 } else { 2 });
            pic.bitmap[..12].copy_from_slice(&[fitted(data.len()), 0, number].to_bytes());
            return Some([pic.to_bytes(), data].concat());
        }
        (ImageFormat::Wmf, None) => {
            (pic.mm, pic.ext) = (METAFILE, size.map(|side| fitted(himetric(side))));
            strip(&picture.image).0.into_owned()
        }
        (_, Some(_)) => return None,
        _ => {
            let (bitmap, bits) = Bitmap::monochrome(&picture.image)?;
            let own = [bitmap.width, bitmap.height].map(|pixels| i32::from(pixels) * PIXEL);
            (pic.mm, pic.bitmap, pic.size) = (BITMAP, Wire::decode(&bitmap.to_bytes()), own.map(fitted));
            pic.scale = [0, 1].map(|axis| fitted((size[axis].0 * 1000 + own[axis] / 2) / own[axis]));
            Some(bits).filter(|_| pic.shown_size() == size)?
        }
    };
    Some([Pic { data_size: fitted(data.len()), ..pic }.to_bytes(), data].concat())
}
