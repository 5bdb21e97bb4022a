//! Images as OfficeArt stores them: without their file headers, and metafiles compressed. [MS-ODRAW] OfficeArtBlip.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use md4::{Digest, Md4};
use model::{Image, ImageFormat, Limit, Limits, Result};

use super::{Header, Record, kind, records};
use crate::image_headers::{self, MetafileFrame};
use crate::record::{Cursor, Put, Wire, narrow, saturated};

/// How one format of image is stored.
struct Form {
    format: ImageFormat,
    /// MSOBLIPTYPE.
    blip_type: u8,
    /// The type of its record.
    kind: u16,
    instance: u16,
}

const BITMAP: Form = Form { format: ImageFormat::Bmp, blip_type: 7, kind: 0xF01F, instance: 0x7A8 };
const FORMS: [Form; 8] = [
    Form { format: ImageFormat::Emf, blip_type: 2, kind: 0xF01A, instance: 0x3D4 },
    Form { format: ImageFormat::Wmf, blip_type: 3, kind: 0xF01B, instance: 0x216 },
    Form { format: ImageFormat::Pict, blip_type: 4, kind: 0xF01C, instance: 0x542 },
    Form { format: ImageFormat::Jpeg, blip_type: 5, kind: 0xF01D, instance: 0x46A },
    Form { format: ImageFormat::Png, blip_type: 6, kind: 0xF01E, instance: 0x6E0 },
    BITMAP,
    Form { format: ImageFormat::Tiff, blip_type: 17, kind: 0xF029, instance: 0x6E4 },
    Form { format: ImageFormat::Jpeg, blip_type: 18, kind: 0xF02A, instance: 0x6E2 },
];

const DEFLATE: u8 = 0;
const NONE: u8 = 0xFE;

record! {
    /// An entry of the picture store. [MS-ODRAW] OfficeArtFBSE.
    pub struct Fbse {
        bt_win32: u8,
        bt_mac_os: u8,
        uid: [u8; 16],
        tag: u16,
        size: u32,
        references: u32,
        /// Where the picture is in the main stream, unless it follows here.
        fo_delay: u32,
        unused1: u8,
        name_size: u8,
        unused2: u16,
    }

    /// [MS-ODRAW] OfficeArtMetafileHeader.
    pub struct MetafileHeader {
        size: u32,
        bounds: [i32; 4],
        /// The size in English Metric Units.
        extent: [i32; 2],
        saved_size: u32,
        compression: u8,
        filter: u8,
    }
}

/// Reads the image of a picture record, or of a store entry that holds one. `inflated` counts the bytes made.
pub fn decode(record: Record<'_>, limits: &Limits, inflated: &mut usize) -> Result<Image> {
    let mut cursor = Cursor::new("OfficeArtBlip", record.body);
    let blip = if record.kind == kind::FBSE {
        let entry: Fbse = cursor.read()?;
        cursor.take(entry.name_size.into())?;
        records(cursor.rest()).next().ok_or_else(|| cursor.damaged("it holds no picture"))?
    } else {
        record
    };
    let known = FORMS.iter().find(|form| form.kind == blip.kind);
    let format = known.ok_or_else(|| cursor.damaged("its type is unknown"))?.format;
    let mut cursor = Cursor::at("OfficeArtBlip", blip.body, if blip.instance & 1 == 1 { 32 } else { 16 });
    if !is_metafile(format) {
        cursor.read::<u8>()?;
        *inflated += cursor.rest().len();
        limits.check(Limit::InflatedSize, *inflated)?;
        return Image::new(image_headers::restore(format, cursor.rest(), MetafileFrame::default()));
    }
    let header: MetafileHeader = cursor.read()?;
    let saved = &cursor.rest()[..cursor.rest().len().min(saturated(header.saved_size))];
    let saved = if header.compression == DEFLATE { cursor.rest() } else { saved };
    let bytes = inflate(saved, header.compression == DEFLATE, saturated(header.size), limits, inflated)?;
    Image::new(image_headers::restore(format, &bytes, MetafileFrame { bounds: header.bounds, extent: header.extent }))
}

/// Copies or inflates some bytes, and counts them. Some programs leave the end of the stream out, so it passes once it
/// has given the size that is expected, if there is one.
pub fn inflate(
    saved: &[u8],
    is_compressed: bool,
    expected: usize,
    limits: &Limits,
    inflated: &mut usize,
) -> Result<Vec<u8>> {
    let mut bytes = if is_compressed { Vec::new() } else { saved.to_vec() };
    if is_compressed {
        let room = limits.inflated_size.saturating_sub(*inflated).saturating_add(1);
        let outcome = ZlibDecoder::new(saved).take(saturated(room)).read_to_end(&mut bytes);
        if let Some(error) = outcome.err().filter(|_| expected == 0 || bytes.len() < expected) {
            return Err(model::Error::damaged("compressed data", 0, error));
        }
    }
    *inflated += bytes.len();
    limits.check(Limit::InflatedSize, *inflated).map(|()| bytes)
}

fn is_metafile(format: ImageFormat) -> bool {
    matches!(format, ImageFormat::Emf | ImageFormat::Wmf | ImageFormat::Pict)
}

/// Appends a store entry with the image within it. Fit has converted the formats that OfficeArt lacks.
pub fn encode(image: &Image, fo_delay: u32, out: &mut Vec<u8>) {
    let Some(&Form { format, blip_type, kind: record_kind, instance }) =
        FORMS.iter().find(|form| form.format == image.format())
    else {
        return debug_assert!(false, "OfficeArt has no form for {:?}", image.format());
    };
    let (bytes, frame) = image_headers::strip(image);
    let uid: [u8; 16] = Md4::digest(&bytes).into();
    let mut body = uid.to_vec();
    if is_metafile(format) {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        let compressed = encoder.write_all(&bytes).and_then(|()| encoder.finish()).ok();
        let saved = compressed.as_deref().unwrap_or(&bytes);
        body.put(MetafileHeader {
            size: narrow(bytes.len()),
            bounds: frame.bounds,
            extent: frame.extent,
            saved_size: narrow(saved.len()),
            compression: if compressed.is_some() { DEFLATE } else { NONE },
            filter: NONE,
        });
        body.extend_from_slice(saved);
    } else {
        body.push(0xFF);
        body.extend_from_slice(&bytes);
    }
    let size = Header::SIZE + body.len();
    let (bt_win32, bt_mac_os) = match format {
        ImageFormat::Emf | ImageFormat::Wmf => (blip_type, 4),
        ImageFormat::Pict => (3, blip_type),
        _ => (blip_type, blip_type),
    };
    let version_and_instance = u16::from(blip_type) << 4 | 2;
    out.put(Header { version_and_instance, kind: kind::FBSE, length: narrow(Fbse::SIZE + size) });
    out.put(Fbse {
        bt_win32,
        bt_mac_os,
        uid,
        tag: 0xFF,
        size: narrow(size),
        references: 1,
        fo_delay,
        ..Fbse::default()
    });
    Record { kind: record_kind, version: 0, instance, body: &body }.encode(out);
}

/// Turns a picture record into a blank bitmap of the same size, and returns how many bytes of it weren't zero.
pub fn erase(record: &mut [u8]) -> usize {
    /// The start of a device-independent bitmap: one pixel of 32 bits.
    const PIXEL: [u32; 4] = [40, 1, 1, 0x0020_0001];
    let length = narrow(record.len().saturating_sub(Header::SIZE));
    let mut blank = Header { version_and_instance: BITMAP.instance << 4, kind: BITMAP.kind, length }.to_bytes();
    blank.extend([0; 17].into_iter().chain(PIXEL.to_bytes()));
    blank.resize(record.len(), 0);
    let dead = if *record == *blank { 0 } else { crate::record::count_filled(record) };
    record.copy_from_slice(&blank);
    dead
}

/// The entry of the store and the picture that it leads to, for an image that so many shapes use.
pub fn encode_delayed(image: &Image, references: u32, fo_delay: u32) -> Option<(Vec<u8>, Vec<u8>)> {
    let mut entry = Vec::new();
    encode(image, fo_delay, &mut entry);
    let header = Header::at(&entry, 0)?;
    let fbse = Fbse::at(&entry, Header::SIZE)?;
    let picture = entry.split_off(Header::SIZE + Fbse::SIZE);
    entry.set(0, Header { length: narrow(Fbse::SIZE), ..header });
    entry.set(Header::SIZE, Fbse { references, ..fbse });
    Some((entry, picture))
}
