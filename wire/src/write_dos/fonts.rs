//! The font table of Write. FFNTB.

use model::Result;

use super::PAGE;
use crate::code_page::until_zero;
use crate::record::{Cursor, Put, narrow};

/// Stands for a font's length where the table goes on on the next page.
const NEXT_PAGE: u16 = 0xFFFF;

/// A font of Write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ffn {
    /// Its family, in the high four bits.
    pub ffid: u8,
    /// Its name.
    pub name: Vec<u8>,
}

/// Reads the fonts into a list, as far as they are whole. Some files have more than their count says.
pub fn decode(table: &[u8], fonts: &mut Vec<Ffn>) -> Result<()> {
    let mut cursor = Cursor::at("FFNTB", table, 2);
    while !table.is_empty() {
        match cursor.read::<u16>()? {
            0 => break,
            NEXT_PAGE => cursor.align(PAGE),
            size => {
                let record = cursor.take(size.into())?;
                fonts.push(Ffn { ffid: record[0], name: until_zero(&record[1..]).into() });
            }
        }
    }
    Ok(())
}

/// Appends the table at the start of a page.
pub fn encode(fonts: &[Ffn], out: &mut Vec<u8>) {
    out.put(narrow::<u16>(fonts.len()));
    for font in fonts {
        // The family, the name and a zero.
        let size = font.name.len() + 2;
        // The length of the next font has to be on the same page too.
        if out.len() % PAGE + size + 2 * size_of::<u16>() > PAGE {
            out.put(NEXT_PAGE);
            out.pad_to(PAGE);
        }
        out.put(narrow::<u16>(size));
        out.extend([font.ffid].iter().chain(&font.name).chain(&[0]));
    }
    out.put(0_u16);
}
