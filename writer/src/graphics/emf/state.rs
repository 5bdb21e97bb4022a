//! What the records of an enhanced metafile select and set, and may save and restore: the device context.

use wire::record::{Wire, narrow};

use super::matrix::{Matrix, Point};
use super::records::{FIRST, Record, TRANSFORM_MODE, brush, extended_pen, font, kind, pen};
use super::wmf::function;

const GREY: u32 = 0x01_0101;
const WHITE: u32 = 0xFF_FFFF;
const SOLID: i16 = 0;

#[derive(Clone, Copy)]
pub struct Pen {
    pub style: i16,
    pub width: f64,
    pub color: u32,
}

impl Pen {
    const NULL_STYLE: i16 = 5;
    /// A style of the author's own dashes, which a Windows metafile lacks.
    const USER_STYLE: i16 = 7;
    /// The bits of a style that give the dashes.
    const DASHES: i16 = 7;
    const BLACK: Self = Self { style: SOLID, width: 0.0, color: 0 };
    /// It draws nothing.
    pub const NULL: Self = Self { style: Self::NULL_STYLE, ..Self::BLACK };
}

#[derive(Clone, Copy)]
pub struct Brush {
    pub style: i16,
    pub color: u32,
    pub hatch: i16,
}

impl Brush {
    const NULL: Self = Self { style: 1, color: 0, hatch: 0 };

    const fn grey(level: u32) -> Self {
        Self { style: SOLID, color: level * GREY, hatch: 0 }
    }
}

#[derive(Clone, Default)]
pub struct Font {
    pub height: f64,
    pub width: f64,
    /// The direction of its lines, in tenths of a degree.
    pub escapement: f64,
    pub weight: f64,
    pub effects: [u8; 3],
    pub character_set: u8,
    pub matching: [u8; 4],
    pub name: String,
}

impl Font {
    fn read(record: Record<'_>) -> Self {
        let Some(bytes) = record.0.get(..font::END) else { return Self::default() };
        let name = <[u16; 32]>::decode(&bytes[font::NAME..]);
        Self {
            height: record.number(font::HEIGHT),
            width: record.number(font::WIDTH),
            escapement: record.number(font::ESCAPEMENT),
            weight: record.number(font::WEIGHT),
            effects: Wire::decode(&bytes[font::EFFECTS..]),
            character_set: bytes[font::CHARACTER_SET],
            matching: Wire::decode(&bytes[font::MATCHING..]),
            name: String::from_utf16_lossy(name.split(|&unit| unit == 0).next().unwrap_or_default()),
        }
    }
}

/// What a record creates for a later one to select.
#[derive(Clone)]
pub enum Object {
    Pen(Pen),
    Brush(Brush),
    Font(Font),
}

impl Object {
    /// The object that a record creates, if it is such a record.
    pub fn read(record: Record<'_>) -> Option<Self> {
        let short = |offset: usize| narrow::<i16>(record.unsigned(offset) & 0x7FFF);
        Some(match record.kind() {
            kind::CREATEPEN => Self::Pen(Pen {
                style: short(pen::STYLE) & Pen::DASHES,
                width: record.number(pen::WIDTH),
                color: record.unsigned(pen::COLOR),
            }),
            kind::EXTCREATEPEN => {
                let style = short(extended_pen::STYLE) & Pen::DASHES;
                Self::Pen(Pen {
                    style: if style == Pen::USER_STYLE { SOLID } else { style },
                    width: record.number(extended_pen::WIDTH),
                    color: record.unsigned(extended_pen::COLOR),
                })
            }
            kind::CREATEBRUSHINDIRECT => Self::Brush(Brush {
                style: short(brush::STYLE),
                color: record.unsigned(brush::COLOR),
                hatch: short(brush::HATCH),
            }),
            // A pattern becomes light grey.
            kind::CREATEMONOBRUSH | kind::CREATEDIBPATTERNBRUSHPT => Self::Brush(Brush::grey(0xC0)),
            kind::EXTCREATEFONTINDIRECTW => Self::Font(Font::read(record)),
            _ => return None,
        })
    }

    /// The brush or pen that every device has under this handle.
    pub fn stock(handle: u32) -> Option<Self> {
        const FIRST_STOCK: u32 = 0x8000_0000;
        Some(match handle.checked_sub(FIRST_STOCK)? {
            0 => Self::Brush(Brush::grey(0xFF)),
            1 => Self::Brush(Brush::grey(0xC0)),
            2 => Self::Brush(Brush::grey(0x80)),
            3 => Self::Brush(Brush::grey(0x40)),
            4 => Self::Brush(Brush::grey(0)),
            5 => Self::Brush(Brush::NULL),
            6 => Self::Pen(Pen { color: WHITE, ..Pen::BLACK }),
            7 => Self::Pen(Pen::BLACK),
            8 => Self::Pen(Pen::NULL),
            _ => return None,
        })
    }
}

/// A setting that both kinds of metafile have, with the record of each that changes it.
#[derive(Clone, Copy)]
pub struct Mode {
    pub emf: u32,
    pub wmf: u16,
    pub value: u32,
}

const OPAQUE: u32 = 2;
const ALTERNATE: u32 = 1;
const COPY_PEN: u32 = 13;
pub const INITIAL_MODES: [Mode; 6] = [
    Mode { emf: kind::SETBKMODE, wmf: function::SETBKMODE, value: OPAQUE },
    Mode { emf: kind::SETPOLYFILLMODE, wmf: function::SETPOLYFILLMODE, value: ALTERNATE },
    Mode { emf: kind::SETROP2, wmf: function::SETROP2, value: COPY_PEN },
    Mode { emf: kind::SETTEXTALIGN, wmf: function::SETTEXTALIGN, value: 0 },
    Mode { emf: kind::SETTEXTCOLOR, wmf: function::SETTEXTCOLOR, value: 0 },
    Mode { emf: kind::SETBKCOLOR, wmf: function::SETBKCOLOR, value: WHITE },
];

/// The mapping mode in which a unit is a pixel.
const MM_TEXT: u32 = 1;
/// The millimetres in a unit of each of the modes after it, from `MM_LOMETRIC` to `MM_TWIPS`.
const FIXED_UNITS: [f64; 5] = [0.1, 0.01, 0.254, 0.0254, 25.4 / 1440.0];

#[derive(Clone)]
pub struct State {
    world: Matrix,
    window_extent: Point,
    window_origin: Point,
    viewport_extent: Point,
    viewport_origin: Point,
    map_mode: u32,
    /// The current position, in the new window.
    pub position: Point,
    pub pen: Pen,
    pub brush: Brush,
    pub font: Option<Font>,
    pub modes: [Mode; INITIAL_MODES.len()],
}

impl State {
    pub fn new() -> Self {
        Self {
            world: Matrix::IDENTITY,
            window_extent: [1.0; 2],
            window_origin: [0.0; 2],
            viewport_extent: [1.0; 2],
            viewport_origin: [0.0; 2],
            map_mode: MM_TEXT,
            position: [0.0; 2],
            pen: Pen::BLACK,
            brush: Brush::grey(0xFF),
            font: None,
            modes: INITIAL_MODES,
        }
    }

    /// Selects an object. One that isn't known is taken for a stock font, whose text can't be drawn.
    pub fn select(&mut self, object: Option<Object>) {
        match object {
            Some(Object::Pen(pen)) => self.pen = pen,
            Some(Object::Brush(brush)) => self.brush = brush,
            Some(Object::Font(font)) => self.font = Some(font),
            None => self.font = None,
        }
    }

    /// Takes in a record that sets the coordinates or a mode. Any other changes nothing.
    pub fn set(&mut self, record: Record<'_>) {
        match record.kind() {
            kind::SETWINDOWEXTEX => self.window_extent = record.point(FIRST),
            kind::SETWINDOWORGEX => self.window_origin = record.point(FIRST),
            kind::SETVIEWPORTEXTEX => self.viewport_extent = record.point(FIRST),
            kind::SETVIEWPORTORGEX => self.viewport_origin = record.point(FIRST),
            kind::SETMAPMODE => self.map_mode = record.unsigned(FIRST),
            kind::SETWORLDTRANSFORM => self.world = transform(record),
            kind::MODIFYWORLDTRANSFORM => {
                const IDENTITY: u32 = 1;
                const LEFT_MULTIPLY: u32 = 2;
                const RIGHT_MULTIPLY: u32 = 3;
                self.world = match record.unsigned(TRANSFORM_MODE) {
                    IDENTITY => Matrix::IDENTITY,
                    LEFT_MULTIPLY => transform(record).followed_by(self.world),
                    RIGHT_MULTIPLY => self.world.followed_by(transform(record)),
                    _ => transform(record),
                };
            }
            other => {
                if let Some(mode) = self.modes.iter_mut().find(|mode| mode.emf == other) {
                    mode.value = record.unsigned(FIRST);
                }
            }
        }
    }

    /// Whether text starts at the current position, and not where its record says.
    pub fn text_follows_position(&self) -> bool {
        const UPDATE_POSITION: u32 = 1;
        self.modes.iter().any(|mode| mode.emf == kind::SETTEXTALIGN && mode.value & UPDATE_POSITION != 0)
    }

    /// From the coordinates of a record to the pixels of a device that has so many to a millimetre.
    pub fn to_device(&self, density: Point) -> Matrix {
        let fixed_unit = (MM_TEXT + 1..).zip(FIXED_UNITS).find(|&(mode, _)| mode == self.map_mode);
        let scale = match fixed_unit {
            // In these modes `y` grows upwards.
            Some((_, unit)) => [unit * density[0], -unit * density[1]],
            None if self.map_mode == MM_TEXT => [1.0; 2],
            None => [0, 1].map(|axis| self.viewport_extent[axis] / self.window_extent[axis]),
        };
        let origin = [0, 1].map(|axis| self.viewport_origin[axis] - self.window_origin[axis] * scale[axis]);
        self.world.followed_by(Matrix::scaling(scale, origin))
    }
}

/// The matrix that a record starts with, as three pairs of floats.
fn transform(record: Record<'_>) -> Matrix {
    let float = |index: usize| f64::from(f32::from_bits(record.unsigned(FIRST + 4 * index)));
    Matrix { x_axis: [float(0), float(1)], y_axis: [float(2), float(3)], origin: [float(4), float(5)] }
}
