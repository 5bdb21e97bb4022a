//! Works on images and drawings for the passes of fit. Nothing here knows a format or reports a loss.

pub mod bitmaps;
pub mod charts;
pub mod emf;
