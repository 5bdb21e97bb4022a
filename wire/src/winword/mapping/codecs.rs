//! How each kind of value is stored in an operand.

use model::*;

use super::Indexes;
use super::decoration;
use crate::codes::{Coded, HORIZONTAL, NamedPositions, VERTICAL};
use crate::color;
use crate::languages;
use crate::record::{Bounded, Wire, bits, narrow, saturated};
use crate::winword::grpprl::{Grpprl, Prl};
use crate::winword::operands::{Brc, Brc80, Shd};
use crate::winword::operands::{FTS_DXA, FarEastLayout, FtsWidth};
use crate::winword::sprm::Sprm;

/// One way to store a `T`.
pub trait Codec<T> {
    /// The value, unless the operand is not a valid one.
    fn decode(prl: Prl<'_>, indexes: &Indexes) -> Option<T>;
    /// Appends a modifier with the value.
    fn encode(value: &T, sprm: Sprm, indexes: &Indexes, out: &mut Vec<u8>);
}

/// A field of the model that may state a `T`.
pub trait Slot<T> {
    fn stated(&self) -> Option<&T>;
    fn fill(&mut self, value: T);
}

impl<T> Slot<T> for Option<T> {
    fn stated(&self) -> Option<&T> {
        self.as_ref()
    }

    fn fill(&mut self, value: T) {
        *self = Some(value);
    }
}

macro_rules! always_stated {
    ($($type:ty)*) => {$(
        impl Slot<$type> for $type {
            fn stated(&self) -> Option<&$type> {
                Some(self)
            }

            fn fill(&mut self, value: $type) {
                *self = value;
            }
        }
    )*};
}

always_stated!(bool u8 u16 i32 Twips NumberFormat Restart SectionStart ChapterSeparator GridKind VerticalAlignment TextFlow);

/// Declares codecs whose operand is one number. Each line has the name, the model's type, how to read and how to write.
macro_rules! numbers {
    ($($name:ident $type:ty: |$prl:ident, $indexes:pat_param| $decode:expr, |$value:pat_param| $encode:expr;)*) => {$(
        pub struct $name;

        impl Codec<$type> for $name {
            fn decode($prl: Prl<'_>, $indexes: &Indexes) -> Option<$type> {
                $decode
            }

            fn encode($value: &$type, sprm: Sprm, $indexes: &Indexes, out: &mut Vec<u8>) {
                out.fitted(sprm, $encode);
            }
        }
    )*};
}

fn word(prl: Prl<'_>) -> u16 {
    bits(prl.unsigned(), 0, 16)
}

/// The position that a stored value stands for.
pub fn position(named: &NamedPositions, value: i32) -> Position {
    named.iter().find(|row| row.1 == value).map_or(Position::At(Twips(value)), |row| row.0)
}

/// The stored value of a position.
pub fn position_value(named: &NamedPositions, position: Position) -> i32 {
    match position {
        Position::At(offset) => offset.0,
        _ => named.iter().find(|row| row.0 == position).map_or(0, |row| row.1),
    }
}

/// The anchors in the order of their numbers. A fourth number leaves the anchor as it is.
const X_ANCHORS: [Anchor; 3] = [Anchor::Text, Anchor::Margin, Anchor::Page];
const Y_ANCHORS: [Anchor; 3] = [Anchor::Margin, Anchor::Page, Anchor::Text];

/// The horizontal and vertical anchor of a [MS-DOC] PositionCodeOperand.
pub fn anchors(code: u32) -> (Option<Anchor>, Option<Anchor>) {
    (X_ANCHORS.get(usize::from(bits(code, 6, 2))).copied(), Y_ANCHORS.get(usize::from(bits(code, 4, 2))).copied())
}

/// The inverse of [`anchors`].
pub fn position_code(x: Option<Anchor>, y: Option<Anchor>) -> usize {
    let index = |all: [Anchor; 3], anchor| all.iter().position(|&known| Some(known) == anchor).unwrap_or(3);
    index(X_ANCHORS, x) << 6 | index(Y_ANCHORS, y) << 4
}

/// The values of [MS-DOC] Vjc and [MS-ODRAW] MSOTXFL, in order.
const PAGE_ALIGNMENTS: [VerticalAlignment; 4] =
    [VerticalAlignment::Top, VerticalAlignment::Center, VerticalAlignment::Justify, VerticalAlignment::Bottom];
const PAGE_FLOWS: [TextFlow; 6] = [
    TextFlow::Horizontal,
    TextFlow::Down,
    TextFlow::Up,
    TextFlow::DownUpright,
    TextFlow::HorizontalTurned,
    TextFlow::Down,
];

fn index_in<T: PartialEq>(all: &[T], value: &T) -> usize {
    all.iter().position(|known| known == value).unwrap_or(0)
}

const MINIMUM_HEIGHT: u16 = 0x8000;

numbers! {
    Flag bool: |prl, _| Some(prl.unsigned() != 0), |on| u8::from(*on);
    NotFlag bool: |prl, _| Some(prl.unsigned() == 0), |on| u8::from(!*on);
    // No style turns these on, so "the opposite of the style" is on.
    Toggle bool: |prl, _| Some(prl.unsigned() & 1 == 1), |on| u8::from(*on);
    Landscape bool: |prl, _| Some(prl.unsigned() == 2), |on| 1 + u8::from(*on);
    Length Twips: |prl, _| Some(Twips(prl.signed())), |length| length.0;
    Distance Twips: |prl, _| Some(Twips(word(prl).into())), |length| length.0;
    HalfPoints Twips: |prl, _| Some(Twips(prl.signed() * 10)), |length| length.0 / 10;
    Ico Color: |prl, _| Some(color::color_from_ico(word(prl))), |color| color::ico(*color);
    Colorref Color: |prl, _| Some(color::color_from_colorref(prl.unsigned())), |color| color::colorref(*color);
    OldShading Shading: |prl, _| Some(decoration::shading_from_shd80(word(prl))), |shading| decoration::shd80(*shading);
    Ftc Name: |prl, indexes| indexes.font(word(prl)), |name| indexes.ftc(name);
    Lid Name: |prl, _| Some(languages::tag(word(prl)).into()), |tag| languages::id(tag).unwrap_or(0x400);
    X Position: |prl, _| Some(position(HORIZONTAL, prl.signed())), |x| position_value(HORIZONTAL, *x);
    Y Position: |prl, _| Some(position(VERTICAL, prl.signed())), |y| position_value(VERTICAL, *y);
    Vjc VerticalAlignment: |prl, _| PAGE_ALIGNMENTS.get(usize::from(word(prl))).copied(), |to| index_in(&PAGE_ALIGNMENTS, to);
    Txfl TextFlow: |prl, _| PAGE_FLOWS.get(usize::from(word(prl))).copied(), |flow| index_in(&PAGE_FLOWS, flow);
    Ilvl u8: |prl, _| Some(if prl.unsigned() > 8 { 0 } else { saturated(prl.unsigned()) }), |level| *level;
    FrameHeight Height: |prl, _| Some(match Twips((word(prl) & !MINIMUM_HEIGHT).into()) {
        Twips::ZERO => Height::Auto,
        height if word(prl) & MINIMUM_HEIGHT != 0 => Height::AtLeast(height),
        height => Height::Exact(height),
    }), |height| match *height {
        Height::Auto => 0,
        Height::AtLeast(height) => height.0 | i32::from(MINIMUM_HEIGHT),
        Height::Exact(height) => height.0,
    };
    RowHeight Height: |prl, _| Some(match prl.signed() {
        0 => Height::Auto,
        height @ 1.. => Height::AtLeast(Twips(height)),
        height => Height::Exact(Twips(-height)),
    }), |height| match *height {
        Height::Auto => 0,
        Height::AtLeast(height) => height.0,
        Height::Exact(height) => -height.0,
    };
    Lspd LineSpacing: |prl, _| prl.at::<[i16; 2]>(0).map(|[line, multiple]| match line {
        ..0 => LineSpacing::Exact(Twips(-i32::from(line))),
        _ if multiple == 0 => LineSpacing::AtLeast(Twips(line.into())),
        _ => LineSpacing::Multiple(line.unsigned_abs()),
    }), |spacing| match *spacing {
        LineSpacing::Multiple(line) => i32::from(line) | 1 << 16,
        LineSpacing::AtLeast(line) => line.0,
        LineSpacing::Exact(line) => -line.0 & 0xFFFF,
    };
}

/// A choice, by its number.
pub struct Code;

impl<T: Coded> Codec<T> for Code {
    fn decode(prl: Prl<'_>, _: &Indexes) -> Option<T> {
        T::from_code(prl.unsigned())
    }

    fn encode(value: &T, sprm: Sprm, _: &Indexes, out: &mut Vec<u8>) {
        out.fitted(sprm, value.code());
    }
}

/// A plain number.
pub struct Number;

impl<T: Bounded + Copy + Into<i64>> Codec<T> for Number {
    fn decode(prl: Prl<'_>, _: &Indexes) -> Option<T> {
        Some(if T::BOUNDS.0.into() < 0 { saturated(prl.signed()) } else { saturated(prl.unsigned()) })
    }

    fn encode(value: &T, sprm: Sprm, _: &Indexes, out: &mut Vec<u8>) {
        out.fitted(sprm, Into::<i64>::into(*value));
    }
}

/// Declares codecs whose operand is a record.
macro_rules! records {
    ($($name:ident $type:ty, $record:ty: $decode:expr, $encode:expr;)*) => {$(
        pub struct $name;

        impl Codec<$type> for $name {
            fn decode(prl: Prl<'_>, _: &Indexes) -> Option<$type> {
                prl.at::<$record>(0).map($decode)
            }

            fn encode(value: &$type, sprm: Sprm, _: &Indexes, out: &mut Vec<u8>) {
                let encode: fn($type) -> $record = $encode;
                out.prl(sprm, &encode(*value).to_bytes());
            }
        }
    )*};
}

impl FtsWidth {
    /// The record of a width.
    pub fn new(width: Option<Width>) -> Self {
        match width {
            None => Self { fts: 0, width: 0 },
            Some(Width::Auto) => Self { fts: 1, width: 0 },
            Some(Width::Share(share)) => Self { fts: 2, width: narrow(share) },
            Some(Width::Fixed(width)) => Self { fts: FTS_DXA, width: narrow(width.0) },
        }
    }

    /// The width, if it states one.
    pub fn width(self) -> Option<Width> {
        match self.fts {
            1 => Some(Width::Auto),
            2 => Some(Width::Share(saturated(self.width))),
            FTS_DXA => Some(Width::Fixed(Twips(self.width.into()))),
            _ => None,
        }
    }
}

records! {
    OldBorder Border, Brc80: |brc| brc.border().unwrap_or_default(), Brc80::new;
    NewBorder Border, Brc: |brc| brc.border().unwrap_or_default(), Brc::new;
    NewShading Shading, Shd: |shd| shd.shading().unwrap_or_default(), Shd::new;
    Fit FitText, [i32; 2]: |[width, group]| make!(FitText { width: Twips(width), group }), |fit| [fit.width.0, fit.group];
    Layout EastAsianLayout, FarEastLayout: |FarEastLayout { ufel, id }| make!(EastAsianLayout {
        rotated: bits(ufel, 0, 1) == 1,
        two_lines: bits(ufel, 1, 1) == 1,
        brackets: Brackets::from_code(bits(ufel, 8, 3)).unwrap_or_default(),
        squeezed: bits(ufel, 12, 1) == 1,
        group: id,
    }), |layout| {
        let flags = u16::from(layout.rotated) | u16::from(layout.two_lines) << 1 | u16::from(layout.squeezed) << 12;
        FarEastLayout { ufel: flags | layout.brackets.code() << 8, id: layout.group }
    };
}
