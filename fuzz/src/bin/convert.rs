//! Reads a file of any format, writes it in one that its bytes pick, and reads that.

#![no_main]

use wordwright_fuzz::*;

target!(|file| if !file.is_empty() => exercise::convert(file, file.iter().map(|&byte| usize::from(byte)).sum()));
