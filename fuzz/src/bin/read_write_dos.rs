//! Reads Write and Word for DOS.

#![no_main]

use wordwright_fuzz::*;

target!(|file| if is_blocks(file) => exercise::read(file));
