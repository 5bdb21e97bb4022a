//! Redraws lines, curves and areas. All become straight lines between points, so that any transform applies to them.

use std::f64::consts::TAU;

use wire::bitmap::curve;
use wire::record::{Wire, narrow};

use super::Player;
use super::matrix::Point;
use super::records::{FIRST, Record, SECOND_CORNER, kind, poly};
use super::state::Pen;
use super::wmf::{function, short};

/// One more than the points that a figure may have, and the most figures in a record.
const MOST_POINTS: usize = 0x4000;
const ELLIPSE_SIDES: u8 = 48;

/// What figures are drawn with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paint {
    Stroke,
    Fill,
    StrokeAndFill,
}

/// Figures that are gathered to be drawn together.
#[derive(Default)]
pub struct Path {
    pub figures: Vec<Vec<Point>>,
    /// What is drawn goes into it.
    pub is_open: bool,
}

impl Path {
    pub fn close_figure(&mut self) {
        if let Some(figure) = self.figures.last_mut()
            && let Some(&first) = figure.first()
        {
            figure.push(first);
        }
    }
}

impl Player<'_> {
    /// Draws a record from `POLYBEZIER` to `POLYPOLYGON`, or one of their forms with 16 bits.
    pub fn poly(&mut self, record: Record<'_>) {
        let is_short = record.kind() >= kind::POLYBEZIER16;
        let kind = if is_short { record.kind() - kind::POLYBEZIER16 + kind::POLYBEZIER } else { record.kind() };
        let has_several = matches!(kind, kind::POLYPOLYLINE | kind::POLYPOLYGON);
        let count = if has_several { record.count(poly::COUNT).min(record.0.len() / 4) } else { 1 };
        let counts = if has_several { poly::FIGURE_COUNTS } else { poly::COUNT };

        // The points follow the last count.
        let matrix = self.matrix();
        let bytes = record.0.get(counts + 4 * count..).unwrap_or_default();
        let mut points = bytes.chunks_exact(if is_short { 4 } else { 8 }).map(|bytes| {
            matrix.apply(if is_short { <[i16; 2]>::decode(bytes).map(f64::from) } else { Record(bytes).point(0) })
        });
        let mut figures: Vec<Vec<Point>> =
            (0..count).map(|index| points.by_ref().take(record.count(counts + 4 * index)).collect()).collect();

        match (kind, figures.as_mut_slice()) {
            (kind::POLYBEZIERTO, [points]) => self.line_to(curve(self.state.position, points)),
            (kind::POLYLINETO, [points]) => self.line_to(std::mem::take(points)),
            (kind::POLYBEZIER, [points]) if !points.is_empty() => {
                let figure = [vec![points[0]], curve(points[0], &points[1..])].concat();
                self.draw_figures(vec![figure], Paint::Stroke);
            }
            (kind::POLYGON | kind::POLYPOLYGON, _) => self.draw_figures(figures, Paint::StrokeAndFill),
            _ => self.draw_figures(figures, Paint::Stroke),
        }
    }

    pub fn move_to(&mut self, point: Point) {
        self.state.position = point;
        self.path.figures.push(vec![point]);
    }

    pub fn line_to(&mut self, points: Vec<Point>) {
        let start = self.state.position;
        self.state.position = points.last().copied().unwrap_or(start);
        match self.path.figures.last_mut() {
            Some(figure) if self.path.is_open => figure.extend(points),
            _ => self.draw_figures(vec![[vec![start], points].concat()], Paint::Stroke),
        }
    }

    /// Draws an ellipse or a rectangle, whose corners are never round.
    pub fn shape(&mut self, record: Record<'_>) {
        let [left, top] = record.point(FIRST);
        let [right, bottom] = record.point(SECOND_CORNER);
        let on_ellipse = |step: u8| {
            let (sine, cosine) = (f64::from(step) * TAU / f64::from(ELLIPSE_SIDES)).sin_cos();
            [(left + right + (right - left) * cosine) / 2.0, (top + bottom + (bottom - top) * sine) / 2.0]
        };
        let corners = if record.kind() == kind::ELLIPSE {
            (0..ELLIPSE_SIDES).map(on_ellipse).collect()
        } else {
            vec![[left, top], [right, top], [right, bottom], [left, bottom]]
        };
        let matrix = self.matrix();
        self.draw_figures(vec![corners.into_iter().map(|corner| matrix.apply(corner)).collect()], Paint::StrokeAndFill);
    }

    pub fn draw_path(&mut self, paint: Paint) {
        let path = std::mem::take(&mut self.path);
        self.draw_figures(path.figures, paint);
    }

    /// Draws figures, or adds them to the path if that is open.
    fn draw_figures(&mut self, mut figures: Vec<Vec<Point>>, paint: Paint) {
        if self.path.is_open {
            return self.path.figures.append(&mut figures);
        }
        figures.retain(|figure| (2..MOST_POINTS).contains(&figure.len()));
        figures.truncate(MOST_POINTS);
        self.out.select_pen(if paint == Paint::Fill { Pen::NULL } else { self.state.pen }, self.matrix());
        self.out.select_brush(self.state.brush);
        if paint == Paint::Stroke {
            for figure in &figures {
                let mut parameters = vec![narrow(figure.len())];
                parameters.extend(figure.as_flattened().iter().copied().map(short));
                self.out.draw(&self.state.modes, function::POLYLINE, &parameters, &[]);
            }
        } else if !figures.is_empty() {
            let mut parameters: Vec<i16> = vec![narrow(figures.len())];
            parameters.extend(figures.iter().map(|figure| narrow::<i16>(figure.len())));
            parameters.extend(figures.iter().flatten().flatten().copied().map(short));
            self.out.draw(&self.state.modes, function::POLYPOLYGON, &parameters, &[]);
        }
    }
}
