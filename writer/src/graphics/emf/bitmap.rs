//! Redraws the bitmaps of an enhanced metafile, each with no more pixels than its share of the picture needs.

use model::nearest;
use wire::record::{Wire, saturated};

use super::records::{BitmapFields, Record, kind};
use super::wmf::{function, short};
use super::{Player, WINDOW};
use crate::graphics::bitmaps;

/// Raster operations.
const SOURCE_COPY: u32 = 0x00CC_0020;
const NO_OPERATION: u32 = 0x00AA_0029;
/// No side of a bitmap is reduced to fewer pixels.
const FEWEST_PIXELS: u32 = 64;

impl Player<'_> {
    /// Draws a record that copies a bitmap. One that has none fills its target with the brush.
    pub fn bitmap(&mut self, record: Record<'_>) {
        let fields = BitmapFields::of(record.kind());
        let operation = fields.operation.map_or(SOURCE_COPY, |offset| record.unsigned(offset));
        let Some(header) = record.part(fields.header) else { return };
        let Some(bits) = record.part(fields.bits) else { return };
        if operation == NO_OPERATION {
            return;
        }
        let target = self.target(record, &fields);
        let [left, top, width, height] = target;
        if header.is_empty() {
            self.out.select_brush(self.state.brush);
            let [low, high] = <[i16; 2]>::decode(&operation.to_bytes());
            return self.out.draw(&self.state.modes, function::PATBLT, &[low, high, height, width, top, left], &[]);
        }

        let has_opacity = record.kind() == kind::ALPHABLEND && record.0.get(BitmapFields::ALPHA_FORMAT) == Some(&1);
        let Some(pixels) = bitmaps::of_dib(header, bits, has_opacity, self.decoder) else { return };
        let unsigned = |offset: usize| record.point(offset).map(|value| saturated::<u32>(nearest(value.abs())));
        let [x, mut y] = unsigned(fields.source_corner);
        let [columns, rows] = unsigned(fields.source_size);
        // This record alone counts the rows of its source from the bottom.
        if record.kind() == kind::STRETCHDIBITS {
            y = pixels.height().saturating_sub(y.saturating_add(rows));
        }
        let share = |whole: u32, side: i16| {
            saturated::<u32>(nearest(f64::from(whole) * f64::from(side).abs() / WINDOW)).max(FEWEST_PIXELS)
        };
        let most = [share(self.most_pixels[0], width), share(self.most_pixels[1], height)];
        if let Some((dib, size)) = bitmaps::to_dib(pixels.crop_imm(x, y, columns, rows), most) {
            self.out.draw_bitmap(&dib, size, operation, target);
        }
    }

    /// The left, top, width and height that a record draws at, in the new window.
    fn target(&self, record: Record<'_>, fields: &BitmapFields) -> [i16; 4] {
        let matrix = self.matrix();
        let [x, y] = record.point(BitmapFields::TARGET_CORNER);
        let [width, height] = record.point(fields.target_size);
        let [left, top] = matrix.apply([x, y]);
        let [right, bottom] = matrix.apply([x + width, y + height]);
        [left, top, right - left, bottom - top].map(short)
    }
}
