//! Reads Write and Word for DOS.

#![no_main]

use wordwright_fuzz::*;

target!(|file| if is_write_or_dos(file) => exercise::read(file));
