//! Reads DOCX.

#![no_main]

use wordwright_fuzz::*;

target!(|file| if is_package(file) => exercise::read(file));
