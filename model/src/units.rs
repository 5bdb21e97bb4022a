//! Lengths.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// A length in twentieths of a point, 1440 to the inch. Make one with [`pt`], [`mm`], [`cm`] or [`inch`].
///
/// Arithmetic saturates instead of overflowing.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Twips(pub i32);

impl Twips {
    /// No length.
    pub const ZERO: Self = Self(0);

    /// The length in points.
    pub fn points(self) -> f64 {
        f64::from(self.0) / 20.0
    }
}

/// The nearest whole number. Values beyond the type saturate, and NaN is 0.
#[expect(clippy::cast_possible_truncation, reason = "a float-to-integer cast saturates")]
pub fn nearest(value: f64) -> i32 {
    value.round() as i32
}

/// A length in points.
pub fn pt(points: impl Into<f64>) -> Twips {
    Twips(nearest(points.into() * 20.0))
}

/// A length in inches.
pub fn inch(inches: impl Into<f64>) -> Twips {
    pt(inches.into() * 72.0)
}

/// A length in centimetres.
pub fn cm(centimetres: impl Into<f64>) -> Twips {
    inch(centimetres.into() / 2.54)
}

/// A length in millimetres.
pub fn mm(millimetres: impl Into<f64>) -> Twips {
    inch(millimetres.into() / 25.4)
}

impl fmt::Debug for Twips {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}pt", self.points())
    }
}

impl Add for Twips {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Twips {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl AddAssign for Twips {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Twips {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Neg for Twips {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.saturating_neg())
    }
}

impl Mul<i32> for Twips {
    type Output = Self;

    fn mul(self, factor: i32) -> Self {
        Self(self.0.saturating_mul(factor))
    }
}

impl Div<i32> for Twips {
    type Output = Self;

    fn div(self, divisor: i32) -> Self {
        Self(self.0.saturating_div(divisor))
    }
}

impl Sum for Twips {
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        lengths.fold(Self::ZERO, Add::add)
    }
}

/// A clockwise angle in 60,000ths of a degree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Angle(pub i32);

impl Angle {
    /// A full turn.
    pub const TURN: Self = Self(360 * 60_000);

    /// An angle in degrees, brought within one turn.
    pub fn degrees(degrees: impl Into<f64>) -> Self {
        Self(nearest(degrees.into() % 360.0 * 60_000.0).rem_euclid(Self::TURN.0))
    }

    /// The angle in degrees.
    pub fn to_degrees(self) -> f64 {
        f64::from(self.0) / 60_000.0
    }
}
