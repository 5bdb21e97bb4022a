//! Formatting. A property that is `None` is inherited.

pub mod character;
pub mod decoration;
pub mod frame;
pub mod number;
pub mod paragraph;
pub mod table;
