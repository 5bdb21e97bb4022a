//! The characters that have a meaning of their own in the text.

#![allow(missing_docs)]

pub const PICTURE: u16 = 0x01;
pub const NOTE_NUMBER: u16 = 0x02;
pub const NOTE_SEPARATOR: u16 = 0x03;
pub const NOTE_CONTINUATION: u16 = 0x04;
pub const COMMENT: u16 = 0x05;
/// Ends a cell or a row of an outermost table.
pub const CELL_MARK: u16 = 0x07;
pub const SHAPE: u16 = 0x08;
pub const TAB: u16 = 0x09;
/// Follows the paragraph mark in Word 1 and 2.
pub const LINE_FEED: u16 = 0x0A;
pub const LINE_BREAK: u16 = 0x0B;
/// Ends a page, or the last paragraph of a section.
pub const PAGE_BREAK: u16 = 0x0C;
pub const PARAGRAPH_MARK: u16 = 0x0D;
pub const COLUMN_BREAK: u16 = 0x0E;
pub const FIELD_START: u16 = 0x13;
pub const FIELD_SEPARATOR: u16 = 0x14;
pub const FIELD_END: u16 = 0x15;
pub const NON_BREAKING_HYPHEN: u16 = 0x1E;
pub const OPTIONAL_HYPHEN: u16 = 0x1F;
/// Stands for the character that sprmCSymbol names.
pub const SYMBOL: u16 = 0x28;
