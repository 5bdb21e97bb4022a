//! Gives pictures an image that the format stores, and a size, crop and border that it can state.

use std::io::Cursor;

use model::*;
use rustc_hash::FxHashMap;
use wire::image_headers::{restore, strip};
use wire::winword::picture::{crop_from_fixed, crop_to_fixed};

use super::ranges::MOST;
use super::{Fit, settings};

/// What each image became, by the address of its bytes. The original is kept so that the address stays its own.
#[derive(Default)]
pub struct Pictures(FxHashMap<usize, (Image, Option<Image>)>);

impl Pictures {
    /// Fits a picture, and says whether it stays.
    pub fn fit(&mut self, picture: &mut Picture, fit: &mut Fit<'_>) -> bool {
        let (original, stored) = self
            .0
            .entry(picture.image.bytes().as_ptr().addr())
            .or_insert_with(|| (picture.image.clone(), storable(&picture.image, fit)));
        let Some(image) = stored else {
            fit.lose(LossKind::Picture, &format!("its {:?} image can't be decoded", original.format()));
            return false;
        };
        if image.format() != original.format() {
            fit.lose(LossKind::PictureConverted, &format!("{:?} to {:?}", original.format(), image.format()));
        }
        picture.image = image.clone();

        let longest = picture.width.max(picture.height);
        if longest.0 > MOST {
            let scale = |side: Twips| pt(side.points() * f64::from(MOST) / f64::from(longest.0));
            fit.lose(LossKind::Value, "size of a picture");
            (picture.width, picture.height) = (scale(picture.width), scale(picture.height));
        }
        fit.length([&mut picture.width, &mut picture.height], 15, "size of a picture");
        let Crop { top, left, bottom, right } = &mut picture.crop;
        for side in [top, left, bottom, right] {
            fit.clamp([&mut *side], -10_000_000, 100_000, "crop");
            if fit.can.headerless_images {
                *side = crop_from_fixed(crop_to_fixed(*side));
            }
        }
        picture.border.take_if(|border| border.style == BorderStyle::None);
        if let Some(border) = &mut picture.border {
            let color = if border.color == Color::Auto { Color::BLACK } else { border.color };
            border.color = color;
            fit.change(
                border,
                make!(Border { style: BorderStyle::Single, width: border.width, color }),
                "picture border",
            );
        }
        if settings::clean(&mut picture.alt_text) {
            fit.lose(LossKind::Character, "in the description of a picture");
        }
        true
    }
}

fn storable(image: &Image, fit: &Fit<'_>) -> Option<Image> {
    if !fit.can.images.contains(&image.format()) {
        // Word 2002 and later read TIFF, so one of a kind that we can't decode stays as it is.
        return to_png(image).or_else(|| (image.format() == ImageFormat::Tiff).then(|| image.clone()));
    }
    if fit.can.headerless_images && matches!(image.format(), ImageFormat::Bmp | ImageFormat::Wmf | ImageFormat::Pict) {
        let (bytes, frame) = strip(image);
        return Image::new(restore(image.format(), &bytes, frame)).ok();
    }
    Some(image.clone())
}

fn to_png(image: &Image) -> Option<Image> {
    let mut png = Cursor::new(Vec::new());
    image::load_from_memory(image.bytes()).ok()?.write_to(&mut png, image::ImageFormat::Png).ok()?;
    Image::new(png.into_inner()).ok()
}
