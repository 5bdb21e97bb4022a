//! Which element or attribute states which field of the model. Each is declared once, for reading and writing.
//!
//! The line `"sz" { "val" HalfPoints size }` in [`formatting`] says that `<w:sz w:val="24"/>` is `CharFormat::size`, and
//! that the codec [`codecs::HalfPoints`] turns the 24 into twips and back.

pub mod codecs;
pub mod controls;
pub mod drawing;
pub mod formatting;
pub mod math;
pub mod slots;
