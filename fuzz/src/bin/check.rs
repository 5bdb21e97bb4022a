//! Checks and dumps a file of any format.

#![no_main]

use wordwright_fuzz::*;

target!(|file| if !file.is_empty() => exercise::check(file));
