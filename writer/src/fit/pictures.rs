//! Gives pictures an image that the format stores, and a size, crop and border that it can state.

use std::io::Cursor;

use model::*;
use rustc_hash::FxHashMap;
use wire::art::paint::{from_fixed, to_fixed};
use wire::image_headers::{restore, strip};
use wire::ole;

use super::capabilities::Capabilities;

use super::ranges::MOST;
use super::{Fit, settings};

/// What each image became, by the address of its bytes. The original is kept so that the address stays its own.
#[derive(Default)]
pub struct Pictures(FxHashMap<usize, (Image, Option<Image>)>);

impl Pictures {
    /// Fits an image, and says whether it stays.
    pub fn fit_image(&mut self, image: &mut Image, fit: &mut Fit<'_>) -> bool {
        let (original, stored) =
            self.0.entry(image.bytes().as_ptr().addr()).or_insert_with(|| (image.clone(), storable(image, fit)));
        let Some(stored) = stored else {
            fit.lose(LossKind::Picture, &format!("its {:?} image can't be decoded", original.format()));
            return false;
        };
        if stored.format() != original.format() {
            fit.lose(LossKind::PictureConverted, &format!("{:?} to {:?}", original.format(), stored.format()));
        }
        *image = stored.clone();
        true
    }

    /// Fits what a picture shows and stands for, and says whether it stays.
    pub fn fit_content(&mut self, picture: &mut Picture, fit: &mut Fit<'_>) -> bool {
        let Crop { top, left, bottom, right } = &mut picture.crop;
        for side in [top, left, bottom, right] {
            fit.clamp([&mut *side], -10_000_000, 100_000, "crop");
            if fit.can.headerless_images || picture.object.is_some() {
                *side = from_fixed(to_fixed(*side, 100_000), 100_000);
            }
        }
        fit.clamp([&mut picture.tone.brightness, &mut picture.tone.contrast], -100, 100, "tone of a picture");
        if let Some(object) = picture.object.take() {
            picture.object = fit_object(object, fit.can);
            fit.report.add_many(LossKind::Object, "", fit.place, picture.object.is_none().into());
        }
        self.fit_image(&mut picture.image, fit)
    }

    /// Fits the picture of a bullet, which has only an image and a size.
    pub fn fit_bullet(&mut self, bullet: &mut Option<Picture>, fit: &mut Fit<'_>) {
        *bullet = bullet.take().and_then(|old| {
            let mut plain = Picture::new(old.image).size(old.width, old.height);
            self.fit(&mut plain, fit).then_some(plain)
        });
        if bullet.take_if(|_| !fit.can.drawings).is_some() {
            fit.lose(LossKind::Formatting, "picture bullet");
        }
    }

    /// Fits a picture that stands in the line, and says whether it stays.
    pub fn fit(&mut self, picture: &mut Picture, fit: &mut Fit<'_>) -> bool {
        if !self.fit_content(picture, fit) {
            return false;
        }
        let longest = picture.width.max(picture.height);
        if longest.0 > MOST {
            let scale = |side: Twips| pt(side.points() * f64::from(MOST) / f64::from(longest.0));
            fit.lose(LossKind::Value, "size of a picture");
            (picture.width, picture.height) = (scale(picture.width), scale(picture.height));
        }
        fit.length([&mut picture.width, &mut picture.height], 15, "size of a picture");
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

fn fit_object(mut object: Object, can: &Capabilities) -> Option<Object> {
    if can.format != Format::Write {
        object.link = None;
    }
    if can.is_binary() {
        object = ole::from_storage(&ole::to_storage(&object)?, &object.program).ok()?;
    }
    // It is one word of a field's instruction.
    let program: String =
        object.program.chars().filter(|next| next.is_ascii_alphanumeric() || ".-_".contains(*next)).take(255).collect();
    object.program = if program.is_empty() { "Package".into() } else { program.into() };
    Some(object).filter(|object| can.objects && (object.link.is_some() || !object.data.is_empty()))
}

fn storable(image: &Image, fit: &Fit<'_>) -> Option<Image> {
    if !fit.can.images.contains(&image.format()) {
        // Word 2002 and later read TIFF, so one of a kind that we can't decode stays as it is.
        return to_png(image, fit).or_else(|| (image.format() == ImageFormat::Tiff).then(|| image.clone()));
    }
    if fit.can.headerless_images && matches!(image.format(), ImageFormat::Bmp | ImageFormat::Wmf | ImageFormat::Pict) {
        let (bytes, frame) = strip(image);
        return Image::new(restore(image.format(), &bytes, frame)).ok();
    }
    Some(image.clone())
}

fn to_png(image: &Image, fit: &Fit<'_>) -> Option<Image> {
    let mut png = Cursor::new(Vec::new());
    fit.decoder.decode(image)?.write_to(&mut png, image::ImageFormat::Png).ok()?;
    Image::new(png.into_inner()).ok()
}
