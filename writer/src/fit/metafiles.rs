//! Makes each picture a Windows metafile, for the formats that show no other kind, or drops it where there are none.

use model::walk::{Node, NodeMut, walk, walk_mut};
use model::*;
use rustc_hash::FxHashMap;
use wire::bitmap::{Metafile, is_whole_metafile};
use wire::image_headers::{metafile, strip};
use wire::record::fitted;
use wire::winword::older::picture::held_picture;
use wire::write_dos::picture;

use super::Fit;
use super::capabilities::Images;
use crate::graphics::{bitmaps, emf};

/// A metafile states its size in hundredths of a millimetre, and in 16 bits.
const LONGEST_SIDE: Twips = Twips(18_000);
/// Bitmaps aren't compressed, so they get no more pixels to the inch than a printer of the time could show.
const FINEST: f64 = 150.0;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let room = match fit.can.pictures {
        Images::Any => return,
        Images::Metafiles { room } => Some(room),
        Images::None => None,
    };
    let mut area = 0.0;
    walk(document, &mut |node, _| {
        let Node::Paragraph(paragraph) = node else { return };
        for run in &paragraph.runs {
            if let Inline::Picture(picture) = &run.content {
                area += picture.width.points() * picture.height.points() / (72.0 * 72.0);
            }
        }
    });
    let density = room.map(|room| (f64::from(room) / 3.0 / area).sqrt().min(FINEST));
    // A logo may stand on every page. The original is kept so that the address of its bytes stays its own.
    let mut known: FxHashMap<(usize, [i32; 6]), (Image, Option<Image>)> = FxHashMap::default();
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(paragraph) = node else { return };
        fit.place = Some(place);
        paragraph.runs.retain_mut(|run| {
            let Inline::Picture(picture) = &mut run.content else { return true };
            let Some(density) = density else {
                fit.lose(LossKind::Picture, "");
                return false;
            };
            if fit.older.is_some_and(|older| older.version.is_compound()) && held_picture(picture).is_some() {
                return true;
            }
            shrink(picture, fit);
            let (Crop { top, left, bottom, right }, format) = (picture.crop, picture.image.format());
            let key =
                (picture.image.bytes().as_ptr().addr(), [picture.width.0, picture.height.0, top, left, bottom, right]);
            let Some(image) =
                &known.entry(key).or_insert_with(|| (picture.image.clone(), convert(picture, density, fit))).1
            else {
                fit.lose(LossKind::Picture, &format!("its {format:?} image can't be decoded"));
                return false;
            };
            if image.format() != format {
                fit.lose(LossKind::PictureConverted, &format!("{format:?} to Wmf"));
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
        fit.lose(LossKind::Value, "size of a picture");
        for side in [&mut picture.width, &mut picture.height] {
            *side = Twips(fitted(i64::from(side.0) * i64::from(LONGEST_SIDE.0) / i64::from(longest.0))).max(Twips(15));
        }
    }
}

/// The image to store. One that changes its format shows only what the crop leaves.
fn convert(picture: &Picture, density: f64, fit: &Fit<'_>) -> Option<Image> {
    let (image, size) = (&picture.image, [picture.width, picture.height]);
    let is_plain_bitmap = || picture.crop == Crop::default() && picture::encode(picture, Twips::ZERO, 0).is_some();
    let most = size.map(|side| fitted::<u32>(nearest(side.points() / 72.0 * density).max(1)));
    match image.format() {
        ImageFormat::Wmf => is_whole_metafile(&strip(image).0).then(|| image.clone()),
        ImageFormat::Bmp if fit.can.format == Format::Write && is_plain_bitmap() => Some(image.clone()),
        ImageFormat::Emf => {
            metafile(&emf::to_wmf(image.bytes(), picture.crop, size.map(Twips::points), most, &fit.decoder)?, size).ok()
        }
        _ => {
            let (dib, pixels) = bitmaps::to_dib(bitmaps::cropped(fit.decoder.decode(image)?, picture.crop), most)?;
            metafile(&Metafile::of_dib(&dib, pixels), size).ok()
        }
    }
}
