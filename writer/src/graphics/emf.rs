//! Redraws an enhanced metafile as a Windows metafile: its lines, areas, text and bitmaps. Clipping, gradients and
//! what only GDI+ draws are left out. [MS-EMF], [MS-WMF].

use model::{Crop, nearest};
use rustc_hash::FxHashMap;
use wire::bitmap::{Metafile, curve};
use wire::code_page::CodePage;
use wire::font_pages::{EDITIONS, SYMBOL_SET};
use wire::record::{Wire, fitted};

use super::bitmaps;
use crate::fit::spelled;

/// The longer side of the new window.
const WINDOW: f64 = 8000.0;
const COPY: u32 = 0x00CC_0020;
const NO_OPERATION: u32 = 0x00AA_0029;
const MOST_SAVED: usize = 256;

type Point = [f64; 2];
/// Scales and shears in four numbers, and then moves.
type Matrix = [f64; 6];
const IDENTITY: Matrix = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

#[derive(Clone)]
enum Tool {
    Pen {
        style: i16,
        width: f64,
        color: u32,
    },
    Brush {
        style: i16,
        color: u32,
        hatch: i16,
    },
    /// The bytes of a LogFont.
    Font(Vec<u8>),
}

#[derive(Clone)]
struct State {
    world: Matrix,
    /// The extent and the origin of the window, and of the viewport.
    frames: [Point; 4],
    map_mode: u32,
    position: Point,
    /// The pen, the brush and the font.
    tools: [Option<Tool>; 3],
    /// The value of each of the `MODES`.
    modes: [u32; 6],
}

/// The records that set the background's mode, the fill mode, the mix, the alignment of text, its colour and the
/// background's colour: each in both kinds of metafile, with its first value.
const MODES: [(u32, u16, u32); 6] =
    [(18, 0x0102, 2), (19, 0x0106, 1), (20, 0x0104, 13), (22, 0x012E, 0), (24, 0x0209, 0), (25, 0x0201, 0xFF_FFFF)];

struct Drawing<'a> {
    decoder: &'a bitmaps::Decoder,
    out: Metafile,
    state: State,
    saved: Vec<State>,
    tools: FxHashMap<u32, Tool>,
    /// From the device to the new window.
    page: Matrix,
    /// The device's pixels to a millimetre.
    density: Point,
    /// The most pixels across and down that a bitmap of the whole window gets.
    most: [u32; 2],
    /// The figures of the path, and whether it is still being drawn.
    path: (Vec<Vec<Point>>, bool),
    /// The slot and the record of the selected pen, brush and font.
    selected: [Option<(i16, Vec<u8>)>; 3],
    modes: [Option<u32>; 6],
    is_blank: bool,
}

fn number(record: &[u8], offset: usize) -> f64 {
    i32::at(record, offset).unwrap_or(0).into()
}

fn point(record: &[u8], offset: usize) -> Point {
    [number(record, offset), number(record, offset + 4)]
}

fn word(record: &[u8], offset: usize) -> u32 {
    u32::at(record, offset).unwrap_or(0)
}

fn apply(matrix: Matrix, [x, y]: Point) -> Point {
    [x * matrix[0] + y * matrix[2] + matrix[4], x * matrix[1] + y * matrix[3] + matrix[5]]
}

fn then(first: Matrix, next: Matrix) -> Matrix {
    let turned = |index: usize| apply([next[0], next[1], next[2], next[3], 0.0, 0.0], [first[index], first[index + 1]]);
    let [[a, b], [c, d], [x, y]] = [turned(0), turned(2), apply(next, [first[4], first[5]])];
    [a, b, c, d, x, y]
}

fn short(value: f64) -> i16 {
    fitted(nearest(value))
}

/// The part that a crop leaves, unless nothing could be drawn.
pub fn to_wmf(emf: &[u8], crop: Crop, size: [f64; 2], most: [u32; 2], decoder: &bitmaps::Decoder) -> Option<Vec<u8>> {
    let density = [0, 1].map(|axis| point(emf, 72)[axis] / point(emf, 80)[axis]);
    let window = size.map(|side| (WINDOW * side / size[0].max(size[1])).max(1.0));
    let [[scale_x, x], [scale_y, y]] =
        [(0, crop.left, crop.right), (1, crop.top, crop.bottom)].map(|(axis, start, end)| {
            let [from, to] = [24, 32].map(|offset| point(emf, offset)[axis] * density[axis] / 100.0);
            let scale = window[axis] / ((to - from) * (1.0 - (f64::from(start) + f64::from(end)) / 1e5));
            [scale, -(from + (to - from) * f64::from(start) / 1e5) * scale]
        });
    let tools = [stock(7), stock(0), None];
    let frames = [[1.0; 2], [0.0; 2], [1.0; 2], [0.0; 2]];
    let state =
        State { world: IDENTITY, frames, map_mode: 1, position: [0.0; 2], tools, modes: MODES.map(|mode| mode.2) };
    let (out, page) = (Metafile::new(window.map(short)), [scale_x, 0.0, 0.0, scale_y, x, y]);
    let most = [0, 1].map(|axis| fitted(nearest(f64::from(most[axis]) * WINDOW / window[axis])));
    let (saved, tools, path, selected, modes) = Default::default();
    let mut drawing =
        Drawing { decoder, out, state, saved, tools, page, density, most, path, selected, modes, is_blank: true };
    let mut rest = emf;
    while let Some((record, others)) = rest.split_at_checked(fitted(word(rest, 4))).filter(|parts| parts.0.len() >= 8) {
        drawing.record(word(record, 0), record);
        rest = others;
    }
    (!drawing.is_blank).then(|| drawing.out.finish(4))
}

fn stock(index: u32) -> Option<Tool> {
    let grey = [0xFF, 0xC0, 0x80, 0x40, 0, 0, 0xFF, 0, 0].get(fitted::<usize>(index))? * 0x01_0101;
    Some(match index {
        ..=5 => Tool::Brush { style: (index == 5).into(), color: grey, hatch: 0 },
        _ => Tool::Pen { style: if index == 8 { 5 } else { 0 }, width: 0.0, color: grey },
    })
}

impl Drawing<'_> {
    /// From the coordinates of a record to the new window.
    fn matrix(&self) -> Matrix {
        let [extent, origin, port, corner] = self.state.frames;
        let millimetres =
            [0.1, 0.01, 0.254, 0.0254, 25.4 / 1440.0].get(fitted::<usize>(self.state.map_mode).wrapping_sub(2));
        let [x, y] = match millimetres {
            Some(unit) => [unit * self.density[0], -unit * self.density[1]],
            None if self.state.map_mode == 1 => [1.0; 2],
            None => [port[0] / extent[0], port[1] / extent[1]],
        };
        then(then(self.state.world, [x, 0.0, 0.0, y, corner[0] - origin[0] * x, corner[1] - origin[1] * y]), self.page)
    }

    /// How much longer a length across and one down become.
    fn scale(&self) -> Point {
        let matrix = self.matrix();
        [matrix[0].hypot(matrix[1]), matrix[2].hypot(matrix[3])]
    }

    fn record(&mut self, kind: u32, record: &[u8]) {
        let (first, matrix) = (word(record, 8), self.matrix());
        let value = |offset: usize| fitted::<i16>(word(record, offset) & 0x7FFF);
        match kind {
            9..=12 => self.state.frames[fitted::<usize>(kind) - 9] = point(record, 8),
            17 => self.state.map_mode = first,
            27 => {
                self.state.position = apply(matrix, point(record, 8));
                self.path.0.push(vec![self.state.position]);
            }
            33 if self.saved.len() < MOST_SAVED => self.saved.push(self.state.clone()),
            34 => {
                let depth = self.saved.len().saturating_sub(fitted(first.wrapping_neg()));
                self.saved.drain(depth..).take(1).for_each(|state| self.state = state);
            }
            35 | 36 => {
                let own = std::array::from_fn(|index| f32::from_bits(word(record, 8 + 4 * index)).into());
                self.state.world = match if kind == 35 { 4 } else { word(record, 32) } {
                    1 => IDENTITY,
                    2 => then(own, self.state.world),
                    3 => then(self.state.world, own),
                    _ => own,
                };
            }
            37 => match self.tools.get(&first).cloned().or_else(|| stock(first.checked_sub(1 << 31)?)) {
                tool @ Some(Tool::Pen { .. }) => self.state.tools[0] = tool,
                tool @ Some(Tool::Brush { .. }) => self.state.tools[1] = tool,
                tool => self.state.tools[2] = tool,
            },
            38 => {
                _ = self.tools.insert(
                    first,
                    Tool::Pen { style: value(12) & 7, width: number(record, 16), color: word(record, 24) },
                )
            }
            95 => {
                _ = self.tools.insert(
                    first,
                    Tool::Pen { style: (value(28) & 7) % 7, width: number(record, 32), color: word(record, 40) },
                )
            }
            39 => {
                _ = self
                    .tools
                    .insert(first, Tool::Brush { style: value(12), color: word(record, 16), hatch: value(20) })
            }
            // A pattern.
            93 | 94 => _ = self.tools.insert(first, Tool::Brush { style: 0, color: 0xC0_C0C0, hatch: 0 }),
            82 => _ = self.tools.insert(first, Tool::Font(record.get(12..104).unwrap_or(&[0; 92]).into())),
            2..=8 | 85..=91 => self.polygon(if kind > 8 { kind - 83 } else { kind }, kind > 8, record),
            42..=44 => self.shape(kind == 42, point(record, 8), point(record, 16)),
            54 => self.line_to(vec![apply(matrix, point(record, 8))]),
            59 => self.path = (Vec::new(), true),
            60 => self.path.1 = false,
            61 => self.path.0.last_mut().into_iter().for_each(|figure| figure.extend(figure.first().copied())),
            62..=64 => {
                let figures = std::mem::take(&mut self.path).0;
                self.figures(figures, [kind != 62, kind != 64]);
            }
            76 | 77 | 81 | 114 | 116 => _ = self.bitmap(kind, record),
            84 => _ = self.text(record),
            _ => {
                MODES.iter().zip(&mut self.state.modes).filter(|mode| mode.0.0 == kind).for_each(|mode| *mode.1 = first)
            }
        }
    }

    fn polygon(&mut self, kind: u32, is_short: bool, record: &[u8]) {
        let (count, matrix) =
            (if kind > 6 { fitted::<usize>(word(record, 24)).min(record.len() / 4) } else { 1 }, self.matrix());
        let first_count = if kind > 6 { 32 } else { 24 };
        let mut points =
            record.get(first_count + 4 * count..).unwrap_or_default().chunks_exact(if is_short { 4 } else { 8 }).map(
                |bytes| {
                    apply(matrix, if is_short { <[i16; 2]>::decode(bytes).map(f64::from) } else { point(bytes, 0) })
                },
            );
        let counts = (0..count).map(|index| fitted(word(record, first_count + 4 * index)));
        let mut figures: Vec<Vec<Point>> = counts.map(|count| points.by_ref().take(count).collect()).collect();
        match (kind, &mut figures[..]) {
            (2, [points]) if !points.is_empty() => *points = [vec![points[0]], curve(points[0], &points[1..])].concat(),
            (5, [points]) => return self.line_to(curve(self.state.position, points)),
            (6, [points]) => return self.line_to(std::mem::take(points)),
            _ => {}
        }
        self.figures(figures, [true, matches!(kind, 3 | 8)]);
    }

    fn line_to(&mut self, points: Vec<Point>) {
        let start = self.state.position;
        self.state.position = points.last().copied().unwrap_or(start);
        match self.path.0.last_mut().filter(|_| self.path.1) {
            Some(figure) => figure.extend(points),
            None => self.figures(vec![[vec![start], points].concat()], [true, false]),
        }
    }

    fn shape(&mut self, is_round: bool, [left, top]: Point, [right, bottom]: Point) {
        let around = |step: u8| {
            let (sine, cosine) = (f64::from(step) * std::f64::consts::TAU / 48.0).sin_cos();
            [(left + right + (right - left) * cosine) / 2.0, (top + bottom + (bottom - top) * sine) / 2.0]
        };
        let corners = if is_round {
            (0..48).map(around).collect()
        } else {
            vec![[left, top], [right, top], [right, bottom], [left, bottom]]
        };
        let matrix = self.matrix();
        self.figures(vec![corners.into_iter().map(|corner| apply(matrix, corner)).collect()], [true; 2]);
    }

    /// Draws figures with the pen, the brush or both, or adds them to the path.
    fn figures(&mut self, mut figures: Vec<Vec<Point>>, [has_line, is_filled]: [bool; 2]) {
        if self.path.1 {
            return self.path.0.append(&mut figures);
        }
        figures.retain(|figure| (2..0x4000).contains(&figure.len()));
        figures.truncate(0x4000);
        let pen = if has_line { self.state.tools[0].clone() } else { stock(8) };
        [pen, self.state.tools[1].clone()].iter().flatten().for_each(|tool| self.select(tool, 0));
        let points = |figure: &Vec<Point>| figure.as_flattened().iter().copied().map(short).collect::<Vec<_>>();
        let counts = figures.iter().map(|figure| fitted::<i16>(figure.len()));
        if is_filled && !figures.is_empty() {
            self.draw(
                0x0538,
                &[fitted(figures.len())]
                    .into_iter()
                    .chain(counts)
                    .chain(figures.iter().flat_map(points))
                    .collect::<Vec<_>>(),
                &[],
            );
        } else {
            figures
                .iter()
                .zip(counts)
                .for_each(|(figure, count)| self.draw(0x0325, &[vec![count], points(figure)].concat(), &[]));
        }
    }

    fn draw(&mut self, function: u16, parameters: &[i16], data: &[u8]) {
        for ((mode, wanted), known) in MODES.iter().zip(self.state.modes).zip(&mut self.modes) {
            // Text is always placed by its record, never at the current position.
            let wanted = if mode.0 == 22 { wanted & 0x1E } else { wanted & 0xFF_FFFF };
            if known.replace(wanted) != Some(wanted) {
                self.out.record(mode.1, &[], &wanted.to_bytes());
            }
        }
        self.out.record(function, parameters, data);
        self.is_blank = false;
    }

    fn select(&mut self, tool: &Tool, character_set: u8) {
        let [across, down] = self.scale();
        let (kind, function, bytes) = match tool {
            Tool::Pen { style, width, color } => {
                (0, 0x02FA, [[*style, short(width * across), 0].to_bytes(), color.to_bytes()].concat())
            }
            Tool::Brush { style, color, hatch } => {
                (1, 0x02FC, [style.to_bytes(), color.to_bytes(), hatch.to_bytes()].concat())
            }
            Tool::Font(font) => {
                let (matrix, units) = (self.matrix(), <[u16; 32]>::decode(&font[28..]));
                let name = String::from_utf16_lossy(units.split(|&unit| unit == 0).next().unwrap_or_default());
                let angle =
                    short((number(font, 8) - matrix[1].atan2(matrix[0]).to_degrees() * 10.0).rem_euclid(3600.0));
                let mut bytes = [
                    short(number(font, 0) * down),
                    short(number(font, 4) * across),
                    angle,
                    angle,
                    short(number(font, 16)),
                ]
                .to_bytes();
                bytes.extend(font[20..23].iter().chain(&[character_set]).chain(&font[24..28]));
                bytes.extend(CodePage::WESTERN.bytes(&spelled(&name, CodePage::WESTERN, 31)));
                bytes.resize(50, 0);
                (2, 0x02FB, bytes)
            }
        };
        if self.selected[kind].as_ref().is_none_or(|selected| selected.1 != bytes) {
            let slot =
                (0..4).find(|&slot| self.selected.iter().flatten().all(|selected| selected.0 != slot)).unwrap_or(0);
            self.out.record(function, &[], &bytes);
            self.out.record(0x012D, &[slot], &[]);
            self.selected[kind]
                .replace((slot, bytes))
                .into_iter()
                .for_each(|old| self.out.record(0x01F0, &[old.0], &[]));
        }
    }

    fn text(&mut self, record: &[u8]) -> Option<()> {
        const GLYPHS: u32 = 0x10;
        let (count, start) = (fitted::<usize>(word(record, 44)).min(0x3FFF), fitted::<usize>(word(record, 48)));
        let units = record.get(start..)?.get(..2 * count).filter(|_| count > 0 && word(record, 52) & GLYPHS == 0)?;
        let text = String::from_utf16_lossy(&units.chunks(2).map(u16::decode).collect::<Vec<_>>());
        let font = self.state.tools[2].clone()?;
        let edition =
            EDITIONS.iter().find(|edition| text.chars().all(|next| edition.page.holds(next))).unwrap_or(&EDITIONS[0]);
        let is_symbols = matches!(&font, Tool::Font(font) if font[23] == SYMBOL_SET)
            && text.chars().all(|next| !('\u{100}'..'\u{F000}').contains(&next));
        let bytes = if is_symbols {
            CodePage::SYMBOL.bytes(&text)
        } else {
            edition.page.bytes(&spelled(&text, edition.page, 0x3FFF))
        };
        self.select(&font, if is_symbols { SYMBOL_SET } else { edition.character_set });
        let [x, y] =
            if self.state.modes[3] & 1 != 0 { self.state.position } else { apply(self.matrix(), point(record, 36)) }
                .map(short);
        let (mut data, advances) = (bytes.clone(), fitted::<usize>(word(record, 72)));
        data.resize(bytes.len().next_multiple_of(2), 0);
        if advances > 0 && bytes.len() == count {
            data.extend(
                (0..count)
                    .flat_map(|index| short(number(record, advances + 4 * index) * self.scale()[0]).to_le_bytes()),
            );
        }
        self.draw(0x0A32, &[y, x, fitted(bytes.len()), 0], &data);
        Some(())
    }

    fn bitmap(&mut self, kind: u32, record: &[u8]) -> Option<()> {
        // Where the record has the target's size, the operation, the source's corner and size, and the bitmap's parts.
        let [size, operation, corner, extent, parts] =
            if kind == 81 { [72, 68, 32, 40, 48] } else { [32, 40, 44, if kind == 76 { 32 } else { 100 }, 84] };
        let (start, matrix) = (point(record, 24), self.matrix());
        let [[left, top], [right, bottom]] =
            [start, [0, 1].map(|axis| start[axis] + point(record, size)[axis])].map(|own| apply(matrix, own));
        let (target, operation) = (
            [left, top, right - left, bottom - top].map(short),
            if kind > 81 { COPY } else { word(record, operation) },
        );
        let part = |offset: usize| {
            record.get(fitted::<usize>(word(record, offset))..)?.get(..fitted(word(record, offset + 4)))
        };
        let (header, bits) = (part(parts).filter(|_| operation != NO_OPERATION)?, part(parts + 8)?);
        if header.is_empty() {
            self.select(&self.state.tools[1].clone()?, 0);
            let head = <[i16; 2]>::decode(&operation.to_bytes());
            self.draw(0x061D, &head.into_iter().chain(target.into_iter().rev()).collect::<Vec<_>>(), &[]);
            return Some(());
        }
        let pixels = bitmaps::of_dib(header, bits, kind == 114 && record.get(43) == Some(&1), self.decoder)?;
        let [[x, y], [width, height]] =
            [corner, extent].map(|offset| point(record, offset).map(|value| fitted::<u32>(nearest(value.abs()))));
        // This record alone counts the rows of its source from the bottom.
        let y = if kind == 81 { pixels.height().saturating_sub(y.saturating_add(height)) } else { y };
        let most =
            [0, 1].map(|axis| fitted(nearest(f64::from(self.most[axis]) * f64::from(target[axis + 2]).abs() / WINDOW)));
        let (dib, [width, height]) =
            bitmaps::to_dib(pixels.crop_imm(x, y, width, height), most.map(|most: u32| most.max(64)))?;
        self.out.stretch(&dib, operation, [0, 0, width, height], target);
        self.is_blank = false;
        Some(())
    }
}
