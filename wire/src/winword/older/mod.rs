//! The versions before Word 97, as tables of what differs from it.
//!
//! Their stored form has Word 97's two-byte sprms in place of the opcodes and of the stored CHPs, so that one engine
//! folds, sweeps and compares them all. Its operands, text and tables are still the version's own.

#![allow(non_upper_case_globals)]

pub mod borders;
pub mod chp;
pub mod dop;
pub mod fonts;
pub mod languages;
pub mod macros;
pub mod modifiers;
pub mod numbering;
pub mod opcodes;
pub mod pages;
pub mod picture;
pub mod positions;
pub mod primitives;
pub mod settle;
pub mod strings;
pub mod styles;

use std::fmt;
use std::ops::Range;

use model::{Format, Result};

use super::fib::{Fib, FibBase, Part, Table, flag, long};
use super::fkp::{self, Geometry};
use super::grpprl::Sprm;
use crate::record::{Cursor, Put, Wire, fitted};

/// The entries that every glossary of Word 1 and 2 has, without any text.
pub const CLOCK_ENTRIES: [&str; 2] = ["date", "time"];

/// A version of the format.
pub struct Version {
    /// Its name in the model.
    pub format: Format,
    /// What a new file has in its FIB: `wIdent`, `nFib`, `nFibBack`, `nProduct` and `fcMin`.
    stamp: [u16; 5],
    /// Where the FIB locates tables, and which.
    pairs: &'static [(usize, Range<usize>)],
    /// Where the FIB has the first pages of formatting, and their counts.
    bins: usize,
    /// The bytes of the size of a table, of the piece table, of the start of a bookmark and of a section's properties.
    /// Word 6 doubled them all.
    pub scale: usize,
    /// The bytes of a character.
    pub width: usize,
    /// The characters of a paragraph mark or cell mark.
    pub mark: usize,
    /// Its sprms.
    opcodes: &'static [&'static [opcodes::Opcode]],
    /// The layout of a CHPX, where that is no list of sprms. These versions also know styles by one-byte codes.
    pub chp: Option<&'static chp::Layout>,
    /// The pages of paragraph formatting.
    pub papx: Geometry,
    /// The bytes of a cell's definition.
    pub cell: usize,
    /// The bytes before the data of a picture.
    pub picture_header: usize,
    /// The layout of the settings.
    pub dop: &'static dop::Layout,
    /// The layout of a font.
    pub font: fonts::Layout,
    /// The strings that describe a document.
    pub associated: usize,
    /// The greatest type of a field.
    pub last_field: u8,
}

/// Word 6.0.
pub static WORD_6: Version = Version {
    format: Format::Word6,
    stamp: [0xA5DC, 101, 101, 0xC035, 768],
    pairs: &[(88, 0..38), (402, 38..62), (602, 63..73)],
    bins: 394,
    scale: 2,
    width: 1,
    mark: 1,
    opcodes: &[opcodes::PARAGRAPH, opcodes::WORD_6],
    chp: None,
    papx: fkp::PAPX_6,
    cell: 10,
    picture_header: 58,
    dop: &dop::WORD_6,
    font: fonts::Layout::WithWeight,
    associated: 18,
    last_field: 84,
};

/// Word 95.
pub static WORD_95: Version = Version {
    format: Format::Word95,
    stamp: [0xA5DC, 104, 101, 0xE063, 768],
    opcodes: &[opcodes::PARAGRAPH, opcodes::WORD_6, opcodes::WORD_95],
    dop: &dop::WORD_95,
    last_field: 85,
    ..WORD_6
};

/// The East Asian editions of Word 6 and 95, in a file whose characters take one byte.
static EAST_ASIAN: Version = Version {
    opcodes: &[opcodes::PARAGRAPH, opcodes::WORD_6, opcodes::WORD_95, opcodes::EAST_ASIAN],
    cell: 14,
    ..WORD_95
};
static EAST_ASIAN_WIDE: Version = Version { width: 2, ..EAST_ASIAN };

/// Word for Windows 1.
pub static WORD_1: Version = Version {
    format: Format::WinWord1,
    stamp: [0xA59B, 33, 25, 0x20B0, 384],
    pairs: &[(88, 0..28), (256, 30..35)],
    bins: 306,
    scale: 1,
    width: 1,
    mark: 2,
    opcodes: &[opcodes::PARAGRAPH, opcodes::WORD_1, opcodes::ONLY_WORD_1],
    chp: Some(&chp::WORD_1),
    papx: fkp::PAPX_2,
    cell: 10,
    picture_header: 46,
    dop: &dop::WORD_1,
    font: fonts::Layout::SetAfterName,
    associated: 8,
    last_field: 55,
};

/// Word for Windows 2.
pub static WORD_2: Version = Version {
    format: Format::WinWord2,
    stamp: [0xA5DB, 45, 45, 0x402F, 384],
    pairs: &[(88, 0..36)],
    bins: 318,
    opcodes: &[opcodes::PARAGRAPH, opcodes::WORD_1, opcodes::WORD_2],
    chp: Some(&chp::WORD_2),
    picture_header: 58,
    dop: &dop::WORD_2,
    font: fonts::Layout::SetBeforeName,
    associated: 17,
    last_field: 62,
    ..WORD_1
};

/// The edition of Word 2 for Hebrew and Arabic.
static BIDI: Version = Version {
    opcodes: &[opcodes::PARAGRAPH, opcodes::WORD_1, opcodes::WORD_2, opcodes::BIDI],
    chp: Some(&chp::BIDI),
    ..WORD_2
};

impl fmt::Debug for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.format.fmt(f)
    }
}

impl PartialEq for Version {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Version {}

impl Version {
    /// The version that a format is written in, if it is one of these.
    pub fn of(format: Format) -> Option<&'static Self> {
        [&WORD_95, &WORD_6, &WORD_2, &WORD_1].into_iter().find(|version| version.format == format)
    }

    /// The version of a file that starts in this way, if it is one of these.
    pub fn detect(base: &FibBase) -> Option<&'static Self> {
        Some(match (base.ident, base.n_fib) {
            (0xA59B | 0xA59C, ..=45) => &WORD_1,
            (0xA5DB, ..=45) => &WORD_2,
            // No source gives the numbers of this edition, only that they are others.
            (0xA500..0xA700, 46..101) => &BIDI,
            (0xA697..=0xA699, 101..0xC0) if base.flags & flag::EXTENDED_CHARACTERS != 0 => &EAST_ASIAN_WIDE,
            (0xA697..=0xA699, 101..0xC0) => &EAST_ASIAN,
            (0x8000.., 101..103) => &WORD_6,
            (0x8000.., 103..0xC0) => &WORD_95,
            _ => return None,
        })
    }

    /// Whether its files are compound files.
    pub fn is_compound(&self) -> bool {
        self.scale == 2
    }

    /// Gives the root of a compound file the class of Word 6 and 95.
    pub fn describe(&self, storage: &mut crate::compound::Storage) {
        const CLSID: u128 = 0x0002_0900_0000_0000_C000_0000_0000_0046;
        if self.is_compound() {
            crate::ole::describe(storage, CLSID, ["Microsoft Word 6.0 Document", "MSWordDoc", "Word.Document.6"]);
        }
    }

    /// The size of a FIB, and the room that Word leaves for it.
    pub fn fib_size(&self) -> [usize; 2] {
        [self.places().map(|place| place.1 + 4 + 2 * self.scale).fold(self.bins + 8, usize::max), self.stamp[4].into()]
    }

    /// The most bytes of the initials of a comment's author.
    pub fn initials(&self) -> usize {
        1 + 4 * self.scale
    }

    /// Whether it has the field with a keyword, or parses that as the name of a bookmark as later versions do.
    pub fn knows_field(&self, keyword: &str) -> bool {
        super::fields::field_type(keyword).is_none_or(|kind| kind <= self.last_field)
    }

    /// Whether it has a sprm.
    pub fn has(&self, sprm: Sprm) -> bool {
        self.opcode_of(sprm).is_some()
    }

    /// Whether its FIB locates a table.
    pub fn has_table(&self, table: Table) -> bool {
        self.pairs.iter().any(|pairs| pairs.1.contains(&table.0))
    }

    /// Whether it has a part of the text.
    pub fn has_part(&self, part: Part) -> bool {
        self.has_table(part.fields())
    }

    /// The index of each table, and its offset in the FIB.
    fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        self.pairs.iter().flat_map(|(first, tables)| tables.clone().zip((*first..).step_by(4 + 2 * self.scale)))
    }

    /// The FIB of an empty document in a language.
    pub fn fib(&'static self, lid: u16) -> Fib {
        /// What Word 1 has in place of a language.
        const LOCALE: u16 = 2;
        let [ident, n_fib, n_fib_back, unused, _] = self.stamp;
        let lid = if self.has(super::sprm::CLid) { lid } else { LOCALE };
        let base = FibBase { ident, n_fib, n_fib_back, unused, lid, ..FibBase::default() };
        Fib { base, pairs: vec![[0, 0]; Fib::word2003().pairs.len()], older: Some(self), ..Fib::default() }
    }

    pub(super) fn decode_fib(&'static self, main: &[u8]) -> Result<Fib> {
        let bytes = Cursor::new("Fib", main).take(self.fib_size()[0])?;
        let mut fib = Fib { base: Wire::decode(bytes), ..self.fib(0) };
        fib.longs[long::CB_MAC] = u32::decode(&bytes[FibBase::SIZE..]);
        for (index, part) in Part::ALL.into_iter().enumerate().filter(|part| self.has_part(part.1)) {
            fib.longs[part.length_index()] = u32::decode(&bytes[52 + 4 * index..]);
        }
        for (index, offset) in self.places() {
            let size = if self.scale == 2 {
                u32::decode(&bytes[offset + 4..])
            } else {
                u16::decode(&bytes[offset + 4..]).into()
            };
            fib.pairs[index] = [u32::decode(&bytes[offset..]), size];
        }
        long::PAGES
            .into_iter()
            .zip(u16::all(&bytes[self.bins..]))
            .for_each(|(index, value)| fib.longs[index] = value.into());
        Ok(fib)
    }

    pub(super) fn encode_fib(&self, fib: &Fib) -> Vec<u8> {
        let mut out = vec![0; self.fib_size()[0]];
        out.set(0, fib.base);
        out.set(FibBase::SIZE, fib.longs[long::CB_MAC]);
        out.set(52, Part::ALL.map(|part| fib.longs[part.length_index()]));
        for (index, offset) in self.places() {
            out[offset..][..4 + 2 * self.scale].copy_from_slice(&fib.pairs[index].to_bytes()[..4 + 2 * self.scale]);
        }
        out.set(self.bins, long::PAGES.map(|index| fitted::<u16>(fib.longs[index])));
        out
    }
}
