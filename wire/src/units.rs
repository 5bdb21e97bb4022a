//! The units of drawings: English Metric Units, and fractions with 16 binary places.

use model::Twips;

use crate::record::saturated;

/// The English Metric Units in a twip.
pub const EMU_PER_TWIP: i64 = 635;
/// One, as a fraction with 16 binary places.
pub const ONE: i64 = 1 << 16;

/// So many parts of a whole, as a fraction with 16 binary places.
pub fn to_fixed(parts: impl Into<i64>, whole: i64) -> i32 {
    saturated((parts.into() * ONE + whole / 2).div_euclid(whole))
}

/// The inverse of [`to_fixed`].
pub fn from_fixed(fixed: i32, whole: i64) -> i32 {
    saturated((i64::from(fixed) * whole + ONE / 2).div_euclid(ONE))
}

/// The nearest length to so many English Metric Units.
pub fn twips(emu: impl Into<i64>) -> Twips {
    Twips(saturated(emu.into().saturating_add(EMU_PER_TWIP / 2).div_euclid(EMU_PER_TWIP)))
}

/// A length in English Metric Units.
pub fn emu(length: Twips) -> i64 {
    i64::from(length.0) * EMU_PER_TWIP
}
