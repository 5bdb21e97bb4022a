//! Writes the Windows metafile, and selects an object or sets a mode only when it changes. [MS-WMF].

use model::nearest;
use wire::bitmap::Metafile;
use wire::code_page::CodePage;
use wire::record::{Wire, saturated};

use super::matrix::Matrix;
use super::state::{Brush, Font, INITIAL_MODES, Mode, Pen};
use crate::alphabet::spelled;

/// The types of record, each without its `META_`.
pub mod function {
    pub const SETBKMODE: u16 = 0x0102;
    pub const SETROP2: u16 = 0x0104;
    pub const SETPOLYFILLMODE: u16 = 0x0106;
    pub const SELECTOBJECT: u16 = 0x012D;
    pub const SETTEXTALIGN: u16 = 0x012E;
    pub const DELETEOBJECT: u16 = 0x01F0;
    pub const SETBKCOLOR: u16 = 0x0201;
    pub const SETTEXTCOLOR: u16 = 0x0209;
    pub const CREATEPENINDIRECT: u16 = 0x02FA;
    pub const CREATEFONTINDIRECT: u16 = 0x02FB;
    pub const CREATEBRUSHINDIRECT: u16 = 0x02FC;
    pub const POLYLINE: u16 = 0x0325;
    pub const POLYPOLYGON: u16 = 0x0538;
    pub const PATBLT: u16 = 0x061D;
    pub const EXTTEXTOUT: u16 = 0x0A32;
}

/// The table of objects holds a pen, a brush, a font, and the one that is about to replace one of them.
const SLOTS: u8 = 4;
const LONGEST_FONT_NAME: usize = 31;
const FONT_SIZE: usize = 50;
/// The bits of the alignment of text that say left, centre or right, and top, baseline or bottom.
const ALIGNMENT_BITS: u32 = 0x1E;
const COLOR_BITS: u32 = 0xFF_FFFF;

/// A coordinate or length as a Windows metafile has it.
pub fn short(value: f64) -> i16 {
    saturated(nearest(value))
}

/// An object that is selected.
struct Selected {
    /// The record that created it, which tells its kind.
    function: u16,
    bytes: Vec<u8>,
    slot: i16,
}

pub struct Wmf {
    metafile: Metafile,
    selected: Vec<Selected>,
    /// The value of each mode that has been set.
    modes: [Option<u32>; INITIAL_MODES.len()],
    is_blank: bool,
}

impl Wmf {
    pub fn new(window: [i16; 2]) -> Self {
        Self {
            metafile: Metafile::new(window),
            selected: Vec::new(),
            modes: [None; INITIAL_MODES.len()],
            is_blank: true,
        }
    }

    /// Its bytes, unless nothing was drawn.
    pub fn finish(self) -> Option<Vec<u8>> {
        (!self.is_blank).then(|| self.metafile.finish(SLOTS.into()))
    }

    /// Appends a record that draws, with these modes in force.
    pub fn draw(&mut self, modes: &[Mode], function: u16, parameters: &[i16], data: &[u8]) {
        for (mode, known) in modes.iter().zip(&mut self.modes) {
            // Text is always placed by its record, never at the current position.
            let value = mode.value & if mode.wmf == function::SETTEXTALIGN { ALIGNMENT_BITS } else { COLOR_BITS };
            if known.replace(value) != Some(value) {
                self.metafile.record(mode.wmf, &[], &value.to_bytes());
            }
        }
        self.metafile.record(function, parameters, data);
        self.is_blank = false;
    }

    /// Draws a whole bitmap of this size at a left, top, width and height.
    pub fn draw_bitmap(&mut self, dib: &[u8], [width, height]: [i16; 2], operation: u32, target: [i16; 4]) {
        self.metafile.stretch(dib, operation, [0, 0, width, height], target);
        self.is_blank = false;
    }

    pub fn select_pen(&mut self, pen: Pen, matrix: Matrix) {
        let [across, _] = matrix.scale();
        let bytes = [[pen.style, short(pen.width * across), 0].to_bytes(), pen.color.to_bytes()].concat();
        self.select(function::CREATEPENINDIRECT, bytes);
    }

    pub fn select_brush(&mut self, brush: Brush) {
        let bytes = [brush.style.to_bytes(), brush.color.to_bytes(), brush.hatch.to_bytes()].concat();
        self.select(function::CREATEBRUSHINDIRECT, bytes);
    }

    pub fn select_font(&mut self, font: &Font, character_set: u8, matrix: Matrix) {
        let [across, down] = matrix.scale();
        let angle = short((font.escapement - matrix.degrees() * 10.0).rem_euclid(3600.0));
        let mut bytes =
            [short(font.height * down), short(font.width * across), angle, angle, short(font.weight)].to_bytes();
        bytes.extend(font.effects);
        bytes.push(character_set);
        bytes.extend(font.matching);
        bytes.extend(CodePage::WESTERN.bytes(&spelled(&font.name, CodePage::WESTERN, LONGEST_FONT_NAME)));
        bytes.resize(FONT_SIZE, 0);
        self.select(function::CREATEFONTINDIRECT, bytes);
    }

    /// Creates an object, selects it and deletes the one that it replaces, unless the two are alike.
    fn select(&mut self, function: u16, bytes: Vec<u8>) {
        let old = self.selected.iter().position(|object| object.function == function);
        if old.is_some_and(|old| self.selected[old].bytes == bytes) {
            return;
        }
        // A new object gets the lowest slot that is free.
        let is_free = |slot: &i16| self.selected.iter().all(|object| object.slot != *slot);
        let slot = (0..SLOTS.into()).find(is_free).unwrap_or(0);
        self.metafile.record(function, &[], &bytes);
        self.metafile.record(function::SELECTOBJECT, &[slot], &[]);
        if let Some(old) = old {
            let old = self.selected.swap_remove(old);
            self.metafile.record(function::DELETEOBJECT, &[old.slot], &[]);
        }
        self.selected.push(Selected { function, bytes, slot });
    }
}
