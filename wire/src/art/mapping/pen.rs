//! Traces the paths of OfficeArt, VML and DrawingML, and works out the formulas that their points may name.

use std::f64::consts::{FRAC_PI_2, TAU};

use model::{Outline, Point, Stroke, nearest};

/// The operations of a formula in OfficeArt's order, by their names in VML. [MS-ODRAW] SG.
#[rustfmt::skip]
pub const OPERATIONS: [&str; 17] = [
    "sum", "prod", "mid", "abs", "min", "max", "if", "mod", "atan2", "sin", "cos", "cosatan2", "sinatan2", "sqrt",
    "sumangle", "ellipse", "tan",
];
/// The units in a degree, in OfficeArt and VML.
pub const FIXED: f64 = 65_536.0;

/// The value of a formula whose angles have so many units to the degree.
pub fn calculate(operation: &str, [a, b, c]: [f64; 3], degree: f64) -> f64 {
    let radians = |angle: f64| (angle / degree).to_radians();
    let value = match operation {
        "sum" | "+-" => a + b - c,
        "prod" | "*/" => a * b / c,
        "+/" => (a + b) / c,
        "mid" => (a + b) / 2.0,
        "abs" => a.abs(),
        "min" => a.min(b),
        "max" => a.max(b),
        "pin" => b.max(a).min(c),
        "if" | "?:" => {
            if a > 0.0 {
                b
            } else {
                c
            }
        }
        "mod" => (a * a + b * b + c * c).sqrt(),
        "atan2" | "at2" => b.atan2(a).to_degrees() * degree,
        "sin" => a * radians(b).sin(),
        "cos" => a * radians(b).cos(),
        "tan" => a * radians(b).tan(),
        "cosatan2" | "cat2" => a * c.atan2(b).cos(),
        "sinatan2" | "sat2" => a * c.atan2(b).sin(),
        "sqrt" => a.sqrt(),
        "sumangle" => a + (b - c) * degree,
        "ellipse" => c * (1.0 - (a / b).powi(2)).sqrt(),
        _ => a,
    };
    if value.is_finite() { value } else { 0.0 }
}

type Spot = [f64; 2];

/// Draws in a system of coordinates of its own, and gives outlines in that of the model.
#[derive(Default)]
pub struct Pen {
    /// Where the shape's top left corner is.
    pub origin: Spot,
    /// The shape's width and height.
    pub size: Spot,
    /// The outline that is being drawn.
    pub outline: Outline,
    done: Vec<Outline>,
    at: Spot,
}

impl Pen {
    /// A pen for a shape that has this corner and size in its coordinates.
    pub fn new(origin: Spot, size: Spot) -> Self {
        Self { origin, size, ..Self::default() }
    }

    fn point(&self, spot: Spot) -> Point {
        let share =
            |axis: usize| if self.size[axis] == 0.0 { 0.0 } else { (spot[axis] - self.origin[axis]) / self.size[axis] };
        [0, 1].map(|axis| nearest(share(axis) * f64::from(Outline::SIZE)).clamp(-(1 << 28), 1 << 28))
    }

    fn draw(&mut self, stroke: Stroke, end: Spot) {
        if self.outline.strokes.is_empty() && !matches!(stroke, Stroke::Move(_)) {
            self.outline.strokes.push(Stroke::Move(self.point(self.at)));
        }
        self.outline.strokes.push(stroke);
        self.at = end;
    }

    /// Goes to a spot: with a line, or without.
    pub fn go(&mut self, to: Spot, draws: bool) {
        self.draw(if draws { Stroke::Line(self.point(to)) } else { Stroke::Move(self.point(to)) }, to);
    }

    /// Draws a curve with two control points.
    pub fn curve(&mut self, spots: [Spot; 3]) {
        self.draw(Stroke::Curve(spots.map(|spot| self.point(spot))), spots[2]);
    }

    /// Draws a curve with one control point.
    pub fn simple_curve(&mut self, control: Spot, to: Spot) {
        let towards = |end: Spot| [0, 1].map(|axis| end[axis] + (control[axis] - end[axis]) * 2.0 / 3.0);
        self.curve([towards(self.at), towards(to), to]);
    }

    /// Draws a part of an ellipse that starts where the pen is. The angles are its parameter's, clockwise in radians.
    pub fn arc(&mut self, radii: Spot, start: f64, sweep: f64) {
        let on = |angle: f64| [radii[0] * angle.cos(), radii[1] * angle.sin()];
        let sweep = sweep.clamp(-TAU, TAU);
        let centre = [0, 1].map(|axis| self.at[axis] - on(start)[axis]);
        let count = nearest((sweep.abs() / FRAC_PI_2 - 1e-6).ceil()).max(1);
        let step = sweep / f64::from(count);
        let reach = 4.0 / 3.0 * (step / 4.0).tan();
        let beside = |angle: f64, reach: f64| {
            [0, 1].map(|axis| centre[axis] + on(angle)[axis] + reach * on(angle + FRAC_PI_2)[axis])
        };
        for from in (0..count).map(|index| start + step * f64::from(index)) {
            self.curve([beside(from, reach), beside(from + step, -reach), beside(from + step, 0.0)]);
        }
    }

    /// Draws a line back to the last move.
    pub fn close(&mut self) {
        self.draw(Stroke::Close, self.at);
    }

    /// Ends the outline.
    pub fn end(&mut self) {
        self.done.extend(Some(std::mem::take(&mut self.outline)).filter(|outline| !outline.strokes.is_empty()));
    }

    /// What has been drawn.
    pub fn finish(mut self) -> Vec<Outline> {
        self.end();
        self.done
    }

    /// Carries out a command of a VML path, once for each set of its numbers.
    pub fn command(&mut self, name: &str, numbers: &[f64]) {
        let spots: Vec<Spot> = numbers.chunks(2).map(|pair| [pair[0], pair.get(1).copied().unwrap_or(0.0)]).collect();
        let from = |at: Spot, spot: Spot| {
            if matches!(name, "t" | "r" | "v") { [at[0] + spot[0], at[1] + spot[1]] } else { spot }
        };
        match name {
            "m" | "t" | "l" | "r" => {
                let spots = if spots.is_empty() { vec![[0.0; 2]] } else { spots };
                for spot in spots {
                    self.go(from(self.at, spot), matches!(name, "l" | "r"));
                }
            }
            "c" | "v" => {
                for spots in spots.as_chunks().0.iter() {
                    self.curve(spots.map(|spot| from(self.at, spot)));
                }
            }
            "qb" => {
                for &[control, to] in spots.as_chunks().0.iter() {
                    self.simple_curve(control, to);
                }
            }
            "qx" | "qy" => {
                // Quarters of an ellipse, which start along each axis in turn.
                for (axis, to) in (usize::from(name == "qy")..).zip(spots) {
                    let mut first = self.at;
                    let mut second = to;
                    let axis = axis % 2;
                    first[axis] += (to[axis] - self.at[axis]) * 0.5523;
                    second[1 - axis] -= (to[1 - axis] - self.at[1 - axis]) * 0.5523;
                    self.curve([first, second, to]);
                }
            }
            "ae" | "al" => {
                for &[centre, radii, angles] in spots.as_chunks().0 {
                    let [start, sweep] = angles.map(|angle| -(angle / FIXED).to_radians());
                    self.ellipse(centre, radii, start, sweep, name == "ae");
                }
            }
            "at" | "ar" | "wa" | "wr" => {
                for &[corner, opposite, first, last] in spots.as_chunks().0 {
                    let centre = [0, 1].map(|axis| (corner[axis] + opposite[axis]) / 2.0);
                    let radii = [0, 1].map(|axis| (opposite[axis] - corner[axis]).abs() / 2.0);
                    let [start, end] = [first, last]
                        .map(|spot| ((spot[1] - centre[1]) * radii[0]).atan2((spot[0] - centre[0]) * radii[1]));
                    let sweep = if name.starts_with('w') {
                        TAU - (start - end).rem_euclid(TAU)
                    } else {
                        (end - start).rem_euclid(TAU) - TAU
                    };
                    self.ellipse(centre, radii, start, sweep, matches!(name, "at" | "wa"));
                }
            }
            "x" => self.close(),
            "e" => self.end(),
            "nf" => self.outline.no_fill = true,
            "ns" => self.outline.no_line = true,
            _ => {}
        }
    }

    fn ellipse(&mut self, centre: Spot, radii: Spot, start: f64, sweep: f64, is_joined: bool) {
        let draws = is_joined && !self.outline.strokes.is_empty();
        self.go([centre[0] + radii[0] * start.cos(), centre[1] + radii[1] * start.sin()], draws);
        self.arc(radii, start, sweep);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clockwise_arc_from_the_left_to_the_right_passes_the_top() {
        let mut pen = Pen::new([0.0; 2], [100.0; 2]);
        pen.command("wr", &[0.0, 0.0, 100.0, 100.0, 0.0, 50.0, 100.0, 50.0]);
        let ends: Vec<Point> = pen.finish()[0].strokes.iter().map(|stroke| *stroke.points().last().unwrap()).collect();
        assert_eq!(ends, [[0, 10_800], [10_800, 0], [21_600, 10_800]]);
    }
}
