//! The outlines of a freeform as OfficeArt stores them. [MS-ODRAW] pVertices, pSegmentInfo and pGuides.

use model::{Outline, Stroke};

use super::pen::{FIXED, OPERATIONS, Pen, calculate};
use crate::art::options::{Options, id};
use crate::record::{Wire, bits, narrow, saturated};

const LINE: u16 = 0x0001;
const CURVE: u16 = 0x2001;
const MOVE: u16 = 0x4000;
const CLOSE: u16 = 0x6001;
const END: u16 = 0x8000;
const NO_FILL: u16 = 0xAA00;
const NO_LINE: u16 = 0xAB00;
/// The escapes from 1 on, by their commands in VML. [MS-ODRAW] MSOPATHESCAPE.
const ESCAPES: [&str; 11] = ["ae", "al", "at", "ar", "wa", "wr", "qx", "qy", "qb", "nf", "ns"];
const COMPLEX_PATH: u32 = 4;

/// States the outlines of a shape.
pub fn encode(outlines: &[Outline], options: &mut Options) {
    let mut segments = Vec::new();
    for outline in outlines {
        segments.extend(outline.strokes.iter().map(|stroke| match stroke {
            Stroke::Move(_) => MOVE,
            Stroke::Line(_) => LINE,
            Stroke::Curve(_) => CURVE,
            Stroke::Close => CLOSE,
        }));
        segments.extend(
            [outline.no_fill.then_some(NO_FILL), outline.no_line.then_some(NO_LINE), Some(END)].into_iter().flatten(),
        );
    }
    let points = outlines.iter().flat_map(|outline| &outline.strokes).flat_map(Stroke::points);
    options.set_array(id::VERTICES, &points.copied().collect::<Vec<_>>());
    options.set_array(id::SEGMENTS, &segments);
    options.set(id::SHAPE_PATH, COMPLEX_PATH);
    for id in [id::GEO_LEFT + 2, id::GEO_LEFT + 3] {
        options.set(id, narrow(Outline::SIZE));
    }
}

/// The left, top, right and bottom of a shape in the coordinates of its path.
pub fn bounds(options: &Options) -> [f64; 4] {
    [0, 1, 2, 3]
        .map(|side| options.signed(id::GEO_LEFT + side).unwrap_or(if side < 2 { 0 } else { Outline::SIZE }).into())
}

fn guides(options: &Options) -> Vec<f64> {
    let [left, top, right, bottom] = bounds(options);
    let mut values = Vec::<f64>::new();
    for [operation, operands @ ..] in options.array(id::GUIDES).filter_map(|guide| <[u16; 4]>::at(guide, 0)) {
        let operands = [0, 1, 2].map(|index| match operands[index] {
            number if operation >> (13 + index) & 1 == 0 => number.cast_signed().into(),
            0x140 => (left + right) / 2.0,
            0x141 => (top + bottom) / 2.0,
            0x142 => right - left,
            0x143 => bottom - top,
            guide @ 0x400.. => values.get(usize::from(guide - 0x400)).copied().unwrap_or(0.0),
            property => options.signed(property).unwrap_or(0).into(),
        });
        values.push(calculate(OPERATIONS.get(usize::from(bits(operation, 0, 13))).unwrap_or(&""), operands, FIXED));
    }
    values
}

/// The outlines of a shape. There are none unless it has a path of its own.
pub fn decode(options: &Options) -> Vec<Outline> {
    let [left, top, right, bottom] = bounds(options);
    let guides = guides(options);
    let number = |value: i32| match value.cast_unsigned().checked_sub(0x8000_0000) {
        Some(guide @ ..0x80) => guides.get(saturated::<usize>(guide)).copied().unwrap_or(0.0),
        _ => value.into(),
    };
    let numbers: Vec<f64> = options.points(id::VERTICES).into_iter().flatten().map(number).collect();
    let mut pen = Pen::new([left, top], [right - left, bottom - top]);
    let mut rest = numbers.as_slice();
    let mut run = |name: &str, points: usize| {
        let own;
        (own, rest) = rest.split_at(rest.len().min(2 * points));
        if own.is_empty() == (points == 0) {
            pen.command(name, own);
        }
    };
    if options.array(id::SEGMENTS).next().is_none() && !numbers.is_empty() {
        let kind = options.number(id::SHAPE_PATH).unwrap_or(1);
        run("m", 1);
        run(if kind & 2 == 0 { "l" } else { "c" }, numbers.len());
        run(if kind & 1 == 1 { "x" } else { "e" }, 0);
    }
    for segment in options.array(id::SEGMENTS).map(u16::decode) {
        let count = usize::from(bits(segment, 0, 13)).max(1);
        match segment >> 13 {
            0 => run("l", count),
            1 => run("c", 3 * count),
            2 => run("m", 1),
            3 => run("x", 0),
            4 => run("e", 0),
            _ => run(
                ESCAPES.get(usize::from(bits(segment, 8, 5)).wrapping_sub(1)).unwrap_or(&""),
                bits(segment, 0, 8).into(),
            ),
        }
    }
    pen.finish()
}
