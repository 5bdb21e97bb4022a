//! Affine transforms of the plane.

pub type Point = [f64; 2];

/// Says where a step along each axis leads, and where the origin does.
#[derive(Clone, Copy)]
pub struct Matrix {
    pub x_axis: Point,
    pub y_axis: Point,
    pub origin: Point,
}

impl Matrix {
    pub const IDENTITY: Self = Self::scaling([1.0; 2], [0.0; 2]);

    /// Scales each axis, and then moves.
    pub const fn scaling([x, y]: Point, origin: Point) -> Self {
        Self { x_axis: [x, 0.0], y_axis: [0.0, y], origin }
    }

    pub fn apply(self, [x, y]: Point) -> Point {
        [0, 1].map(|axis| x * self.x_axis[axis] + y * self.y_axis[axis] + self.origin[axis])
    }

    /// This transform, followed by another.
    pub fn followed_by(self, next: Self) -> Self {
        let unmoved = Self { origin: [0.0; 2], ..next };
        Self { x_axis: unmoved.apply(self.x_axis), y_axis: unmoved.apply(self.y_axis), origin: next.apply(self.origin) }
    }

    /// How much longer a length across and one down become.
    pub fn scale(self) -> Point {
        [self.x_axis, self.y_axis].map(|[x, y]| x.hypot(y))
    }

    /// How far a horizontal line is turned.
    pub fn degrees(self) -> f64 {
        self.x_axis[1].atan2(self.x_axis[0]).to_degrees()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transforms_apply_in_their_order() {
        let double = Matrix::scaling([2.0; 2], [0.0; 2]);
        let shift = Matrix::scaling([1.0; 2], [10.0, 0.0]);
        assert_eq!(double.followed_by(shift).apply([1.0, 1.0]), [12.0, 2.0]);
        assert_eq!(shift.followed_by(double).apply([1.0, 1.0]), [22.0, 2.0]);
    }
}
