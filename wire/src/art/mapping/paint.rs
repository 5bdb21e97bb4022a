//! The fill, outline and shadow of a shape, and how a picture is cropped and toned, as properties.

use model::*;

use crate::art::options::{Options, id, switch};
use crate::codes::Coded;
use crate::color::blend;
use crate::color::colorref;
use crate::record::{Wire, saturated};
use crate::units::ONE;
use crate::units::{from_fixed, to_fixed};

/// [MS-ODRAW] MSOFILLTYPE.
const PATTERN: u32 = 1;
const TEXTURE: u32 = 2;
const PICTURE: u32 = 3;
const SHADE: u32 = 4;
const SHADE_CENTER: u32 = 5;
const SHADE_SHAPE: u32 = 6;
const SHADE_SCALE: u32 = 7;
/// The properties that crop the left, top, right and bottom.
const CROP_IDS: [u16; 4] = [id::CROP_FROM_LEFT, id::CROP_FROM_TOP, id::CROP_FROM_RIGHT, id::CROP_FROM_BOTTOM];

/// [MS-ODRAW] OfficeArtCOLORREF. It may name another of the shape's colours, and darken or lighten that.
fn resolve(value: u32, options: &Options, usual: Color) -> Color {
    let plain = |value: u32, usual: Color| match value.to_le_bytes() {
        [red, green, blue, ..8] => Color::Rgb(red, green, blue),
        _ => usual,
    };
    let [index, change, share, kind] = value.to_le_bytes();
    let other = |id: u16, usual: Color| options.number(id).map_or(usual, |value| plain(value, usual));
    let base = match index {
        _ if kind & 0x10 == 0 => return plain(value, usual),
        0xF0 | 0xF7 => other(id::FILL_COLOR, Color::WHITE),
        0xF1 | 0xF2 => other(id::LINE_COLOR, Color::BLACK),
        _ => usual,
    };
    match change & 0xF {
        1 => blend(Color::BLACK, base, share),
        2 => blend(Color::WHITE, base, share),
        _ => base,
    }
}

impl Options {
    /// The value of a property that is a colour.
    pub fn color(&self, id: u16, usual: Color) -> Color {
        self.number(id).map_or(usual, |value| resolve(value, self, usual))
    }

    fn set_color(&mut self, id: u16, color: Color) {
        self.set(id, colorref(color) & 0x00FF_FFFF);
    }

    fn transparency(&self, id: u16) -> u8 {
        self.signed(id).map_or(0, |opacity| saturated(100 - from_fixed(opacity, 100).clamp(0, 100)))
    }

    fn set_transparency(&mut self, id: u16, percent: u8) {
        if percent > 0 {
            self.set_signed(id, to_fixed(100 - percent.min(100), 100));
        }
    }

    /// States a fill, and returns its image.
    pub fn set_fill<'a>(&mut self, fill: Option<&'a Fill>) -> Option<&'a Image> {
        self.set_switch(switch::FILLED, fill.is_some());
        self.set_transparency(id::FILL_OPACITY, fill?.transparency);
        match &fill?.paint {
            Paint::Image(image) => {
                self.set(id::FILL_TYPE, PICTURE);
                return Some(image);
            }
            Paint::Tiles(image) => {
                self.set(id::FILL_TYPE, TEXTURE);
                return Some(image);
            }
            Paint::Gradient { stops, direction } => {
                self.set_color(id::FILL_COLOR, stops.first()?.1);
                self.set_color(id::FILL_BACK_COLOR, stops.last()?.1);
                self.set(id::FILL_TYPE, if direction.is_some() { SHADE_SCALE } else { SHADE_SHAPE });
                self.set(id::FILL_FOCUS, 100);
                match direction {
                    Some(direction) => {
                        self.set_signed(id::FILL_ANGLE, to_fixed((450 - (direction.0 + 30_000) / 60_000) % 360, 1))
                    }
                    None => {
                        for id in id::FILL_TO_LEFT..id::FILL_TO_LEFT + 4 {
                            self.set(id, 1 << 15);
                        }
                    }
                }
                if !matches!(stops[..], [(0, _), (100, _)]) {
                    let stored = stops
                        .iter()
                        .map(|stop| [colorref(stop.1) & 0x00FF_FFFF, to_fixed(stop.0, 100).cast_unsigned()]);
                    self.set_array(id::FILL_SHADE_COLORS, &stored.collect::<Vec<_>>());
                }
            }
            Paint::Solid(color) => self.set_color(id::FILL_COLOR, *color),
            other => debug_assert!(false, "OfficeArt has no form for {other:?}"),
        }
        None
    }

    /// Whether the fill is a pattern, which the model has only the mean colour of.
    pub fn has_pattern(&self) -> bool {
        self.number(id::FILL_TYPE) == Some(PATTERN) && self.switch(switch::FILLED) != Some(false)
    }

    /// The fill of a shape that has this image for it, and that is filled or not unless it says so.
    pub fn fill(&self, image: Option<Image>, usually: bool) -> Option<Fill> {
        let [front, back] = [id::FILL_COLOR, id::FILL_BACK_COLOR].map(|id| self.color(id, Color::WHITE));
        let paint = match (self.number(id::FILL_TYPE).unwrap_or(0), image) {
            _ if !self.switch(switch::FILLED).unwrap_or(usually) => return None,
            (PATTERN, _) => Paint::Solid(blend(front, back, 128)),
            (TEXTURE, Some(image)) => Paint::Tiles(image),
            (PICTURE, Some(image)) => Paint::Image(image),
            (kind @ SHADE..=SHADE_SCALE, _) => {
                self.gradient([front, back], !matches!(kind, SHADE_CENTER | SHADE_SHAPE))
            }
            _ => Paint::Solid(front),
        };
        Some(Fill::from(paint).transparency(self.transparency(id::FILL_OPACITY)))
    }

    fn gradient(&self, [front, back]: [Color; 2], is_linear: bool) -> Paint {
        let stored = self.array(id::FILL_SHADE_COLORS).filter_map(|stop| <[u32; 2]>::at(stop, 0));
        let stop = |[color, place]: [u32; 2]| {
            (saturated(from_fixed(place.cast_signed(), 100).clamp(0, 100)), resolve(color, self, front))
        };
        let mut stops: Vec<(u8, Color)> = stored.map(stop).collect();
        if stops.len() < 2 {
            stops = vec![(0, front), (100, back)];
        }
        let focus = self.signed(id::FILL_FOCUS).unwrap_or(0);
        let angle = from_fixed(self.signed(id::FILL_ANGLE).unwrap_or(0), 1);
        let mirrored =
            |stops: &[(u8, Color)]| stops.iter().rev().map(|stop| (100 - stop.0, stop.1)).collect::<Vec<_>>();
        // A focus of a half puts one colour in the middle. A negative focus or angle swaps the two.
        let is_axial = (25..=75).contains(&focus.saturating_abs());
        if (if is_axial { focus < 0 } else { focus.saturating_abs() < 25 }) != (angle < 0 && is_linear) {
            stops = mirrored(&stops);
        }
        if is_axial {
            for stop in stops.iter_mut() {
                stop.0 /= 2;
            }
            stops.extend(mirrored(&stops).into_iter().skip(1));
        }
        Paint::Gradient { stops, direction: is_linear.then(|| Angle::degrees(90 - angle)) }
    }

    /// States an outline.
    pub fn set_line(&mut self, line: Option<Line>) {
        self.set_switch(switch::LINE, line.is_some());
        let Some(line) = line else { return };
        self.set_color(id::LINE_COLOR, line.color);
        self.set_transparency(id::LINE_OPACITY, line.transparency);
        self.set_length(id::LINE_WIDTH, line.width);
        self.set_unless(id::LINE_STYLE, line.compound.code(), 0);
        self.set_unless(id::LINE_DASHING, line.dash.code(), 0);
        for (end, arrow) in (0..).zip([line.start, line.end]).filter_map(|(end, arrow)| Some((end, arrow?))) {
            self.set_switch(switch::ARROWHEADS_OK, true);
            self.set_unless(id::LINE_START_ARROWHEAD + end, arrow.head.code(), 0);
            self.set_unless(id::LINE_START_ARROW_WIDTH + 2 * end, arrow.width.code(), 1);
            self.set_unless(id::LINE_START_ARROW_WIDTH + 2 * end + 1, arrow.length.code(), 1);
        }
    }

    /// The outline of a shape that has one or not unless it says so.
    pub fn line(&self, usually: bool) -> Option<Line> {
        let [start, end] = [0, 1].map(|end| {
            let [width, length] =
                [0, 1].map(|side| self.choice(id::LINE_START_ARROW_WIDTH + 2 * end + side).unwrap_or_default());
            Some(Arrow { head: self.choice(id::LINE_START_ARROWHEAD + end)?, width, length })
        });
        self.switch(switch::LINE).unwrap_or(usually).then(|| {
            make!(Line {
                color: self.color(id::LINE_COLOR, Color::BLACK),
                width: self.length(id::LINE_WIDTH).unwrap_or(Twips(15)),
                transparency: self.transparency(id::LINE_OPACITY),
                dash: self.choice(id::LINE_DASHING).unwrap_or_default(),
                compound: self.choice(id::LINE_STYLE).unwrap_or_default(),
                start,
                end,
            })
        })
    }

    /// States a shadow.
    pub fn set_shadow(&mut self, shadow: Shadow) {
        self.set_switch(switch::SHADOW, true);
        self.set_color(id::SHADOW_COLOR, shadow.color);
        self.set_transparency(id::SHADOW_OPACITY, shadow.transparency);
        self.set_length(id::SHADOW_OFFSET_X, shadow.x);
        self.set_length(id::SHADOW_OFFSET_X + 1, shadow.y);
    }

    /// The shadow of a shape.
    pub fn shadow(&self) -> Option<Shadow> {
        let [x, y] = [0, 1].map(|axis| self.length(id::SHADOW_OFFSET_X + axis).unwrap_or(Twips(40)));
        let color = self.color(id::SHADOW_COLOR, Color::hex(0x808080));
        let transparency = self.transparency(id::SHADOW_OPACITY);
        (self.switch(switch::SHADOW) == Some(true)).then(|| make!(Shadow { color, x, y, transparency }))
    }

    /// States how a picture is cropped and toned.
    pub fn set_picture(&mut self, &Picture { crop: Crop { top, left, bottom, right }, tone, .. }: &Picture) {
        for (id, crop) in CROP_IDS.into_iter().zip([left, top, right, bottom]).filter(|side| side.1 != 0) {
            self.set_signed(id, to_fixed(crop, 100_000));
        }
        match i64::from(tone.contrast) {
            0 => {}
            100.. => self.set_signed(id::PICTURE_CONTRAST, i32::MAX),
            more @ 1.. => self.set_signed(id::PICTURE_CONTRAST, to_fixed(100, 100 - more)),
            less => self.set_signed(id::PICTURE_CONTRAST, to_fixed(100 + less, 100)),
        }
        if tone.brightness != 0 {
            self.set_signed(id::PICTURE_BRIGHTNESS, to_fixed(tone.brightness, 200));
        }
        if tone.grayscale {
            self.set_switch(switch::PICTURE_GRAY, true);
        }
    }

    /// An image, cropped and toned.
    pub fn picture(&self, image: Image) -> Picture {
        let [left, top, right, bottom] = CROP_IDS.map(|id| from_fixed(self.signed(id).unwrap_or(0), 100_000));
        let mut picture = Picture::new(image).crop(Crop { top, left, bottom, right });
        picture.tone = make!(Tone {
            brightness: saturated(from_fixed(self.signed(id::PICTURE_BRIGHTNESS).unwrap_or(0), 200).clamp(-100, 100)),
            contrast: saturated(match self.signed(id::PICTURE_CONTRAST).map_or(ONE, i64::from).max(0) {
                gain @ ..=ONE => (gain * 100 + ONE / 2) / ONE - 100,
                gain => 100 - (ONE * 100 + gain / 2) / gain,
            }),
            grayscale: self.switch(switch::PICTURE_GRAY) == Some(true),
        });
        picture
    }
}
