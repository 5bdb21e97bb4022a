//! Normalises, and looks for deleted text.

#![no_main]

use wordwright_fuzz::*;

target!(|file| if !is_package(file) && !is_write_or_dos(file) => exercise::normalize(file));
