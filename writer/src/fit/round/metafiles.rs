//! Makes each picture a Windows metafile, for the formats that show no other kind, or drops it where there are none.

use model::walk::{Node, NodeMut, walk, walk_mut};
use model::*;
use rustc_hash::FxHashMap;
use wire::bitmap::{Metafile, is_whole_metafile};
use wire::image_headers::{metafile, strip};
use wire::record::saturated;
use wire::winword::mapping::older::picture::held_picture;
use wire::write_dos::mapping::picture;

use super::pictures::{FittedImage, UNDECODABLE, image_name};
use super::ranges::NEAREST;
use crate::fit::Fit;
use crate::fit::capabilities::Images;
use crate::graphics::{bitmaps, emf};

const DROPPED: Cause =
    Cause::content(LossKind::Picture, "{n} {picture was|pictures were} dropped").because("{format} has none");
const CONVERTED: Cause = Cause::appearance(
    LossKind::PictureConverted,
    "{n} {it} {picture was|pictures were} redrawn as {a Windows metafile|Windows metafiles}, perhaps less finely",
)
.because("{format} has no other kind");

/// A metafile states its size in hundredths of a millimetre, and in 16 bits.
const LONGEST_SIDE: Twips = Twips(18_000);
/// Bitmaps aren't compressed, so they get no more pixels to the inch than a printer of the time could show.
const FINEST: f64 = 150.0;

/// All that decides what the image of a picture becomes.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// That of the image's bytes.
    address: usize,
    size: [Twips; 2],
    crop: [i32; 4],
}

impl Key {
    fn of(picture: &Picture) -> Self {
        let Crop { top, left, bottom, right } = picture.crop;
        Self {
            address: picture.image.bytes().as_ptr().addr(),
            size: [picture.width, picture.height],
            crop: [top, left, bottom, right],
        }
    }
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let room = match fit.can.pictures {
        Images::Any => return,
        Images::Metafiles { room } => Some(room),
        Images::None => None,
    };
    // In square inches.
    let mut area = 0.0;
    walk(document, &mut |node, _| {
        let Node::Paragraph(paragraph) = node else { return };
        for run in &paragraph.runs {
            if let Inline::Picture(picture) = &run.content {
                area += picture.width.points() * picture.height.points() / (72.0 * 72.0);
            }
        }
    });
    // The pixels to the inch at which all pictures, with three bytes to the pixel, fill the room.
    let density = room.map(|room| (f64::from(room) / 3.0 / area).sqrt().min(FINEST));
    // A logo may stand on every page.
    let mut known: FxHashMap<Key, FittedImage> = FxHashMap::default();
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(paragraph) = node else { return };
        fit.place = Some(place);
        paragraph.runs.retain_mut(|run| {
            let Inline::Picture(picture) = &mut run.content else { return true };
            let Some(density) = density else {
                fit.lose(DROPPED);
                return false;
            };
            if fit.can.older_version().is_some_and(|version| version.objects_in_storages)
                && held_picture(picture).is_some()
            {
                return true;
            }
            shrink(picture, fit);
            let format = picture.image.format();
            let convert = || FittedImage { original: picture.image.clone(), stored: convert(picture, density, fit) };
            let Some(image) = &known.entry(Key::of(picture)).or_insert_with(convert).stored else {
                fit.lose(UNDECODABLE.about(image_name(format)));
                return false;
            };
            if image.format() != format {
                fit.lose(CONVERTED.about(image_name(format)));
                picture.crop = Crop::default();
            }
            picture.image = image.clone();
            true
        });
    });
}

fn shrink(picture: &mut Picture, fit: &mut Fit<'_>) {
    let longest = picture.width.max(picture.height);
    if longest > LONGEST_SIDE {
        fit.lose(NEAREST.about("size of a picture"));
        for side in [&mut picture.width, &mut picture.height] {
            *side =
                Twips(saturated(i64::from(side.0) * i64::from(LONGEST_SIDE.0) / i64::from(longest.0))).max(Twips(15));
        }
    }
}

/// The image to store. One that changes its format shows only what the crop leaves.
fn convert(picture: &Picture, density: f64, fit: &Fit<'_>) -> Option<Image> {
    let image = &picture.image;
    let size = [picture.width, picture.height];
    let is_plain_bitmap = || picture.crop == Crop::default() && picture::encode(picture, Twips::ZERO, 0).is_some();
    let most = size.map(|side| saturated::<u32>(nearest(side.points() / 72.0 * density).max(1)));
    match image.format() {
        ImageFormat::Wmf => is_whole_metafile(&strip(image).0).then(|| image.clone()),
        ImageFormat::Bmp if fit.can.bare_bitmaps && is_plain_bitmap() => Some(image.clone()),
        ImageFormat::Emf => {
            metafile(&emf::to_wmf(image.bytes(), picture.crop, size.map(Twips::points), most, &fit.decoder)?, size).ok()
        }
        _ => {
            let (dib, pixels) = bitmaps::to_dib(bitmaps::cropped(fit.decoder.decode(image)?, picture.crop), most)?;
            metafile(&Metafile::of_dib(&dib, pixels), size).ok()
        }
    }
}
