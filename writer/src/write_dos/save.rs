//! Lays a stored file out in pages.

use model::{Error, Result};
use wire::record::{Put, Wire, fitted};
use wire::write_dos::character::Chp;
use wire::write_dos::paragraph::Pap;
use wire::write_dos::section::Sep;
use wire::write_dos::*;

/// Pages are counted in 16 bits.
const MOST_PAGES: usize = 0xFFFF;
/// So are the entries of a table, with a sign.
const MOST_ENTRIES: usize = 0x7FFE;

/// Fills the last page, and returns the number of the next.
fn next_page(out: &mut Vec<u8>) -> u16 {
    out.pad_to(PAGE);
    fitted(out.len() / PAGE)
}

pub fn save(stored: &Stored) -> Result<Vec<u8>> {
    let (dialect, mut fib, length) = (stored.dialect, stored.fib, stored.text.len());
    let too_large = |what: &'static str| Err(Error::TooLarge { format: dialect.format(), what });
    if stored.notes.len().max(stored.sections.len()) > MOST_ENTRIES {
        return too_large("more than 32,766 footnotes or sections");
    }
    let mut out = [&[0; PAGE], stored.text.as_slice()].concat();
    fib.fc_mac = fitted(out.len());
    next_page(&mut out);
    fkp::encode(stored.characters.iter().map(|(end, chp)| (PAGE + end, prefix(chp, &Chp::USUAL))), &mut out);
    fib.pn_para = next_page(&mut out);
    // Both programs give a run to the mark at the end of the document, which isn't stored.
    let (usual, end_mark) = (Pap::usual(), (PAGE + length + dialect.pick(2, 1), Vec::new()));
    fkp::encode(
        stored.paragraphs.iter().map(|(end, pap)| (PAGE + end, prefix(pap, &usual))).chain([end_mark]),
        &mut out,
    );
    fib.pn_fntb = next_page(&mut out);
    if !stored.notes.is_empty() {
        put_table(&mut out, &[&stored.notes[..], &[Fnd { cp_ref: fitted(length), cp_ftn: fitted(length) }]].concat());
    }
    fib.pn_bkmk = next_page(&mut out);
    stored.marks.encode(length, &mut out);
    fib.pn_mac_bkmk = dialect.pick(0, next_page(&mut out));
    let mut sections: Vec<Sed> = stored
        .sections
        .iter()
        .map(|(end, sep)| Sed {
            cp: fitted(*end),
            file: 0,
            fc_sep: sep.map_or(NO_SEP, |sep| put_sep(&sep, dialect, &mut out)),
        })
        .collect();
    fib.pn_setb = next_page(&mut out);
    if !sections.is_empty() {
        sections.push(Sed { cp: fitted(length + 1), file: 0, fc_sep: NO_SEP });
        put_table(&mut out, &sections);
    }
    fib.pn_bftb = next_page(&mut out);
    fib.pn_sumd = fib.pn_bftb;
    match dialect {
        Dialect::Write => fonts::encode(&stored.fonts, &mut out),
        Dialect::Dos => stored.summary.iter().for_each(|summary| summary.encode(length, &mut out)),
    }
    *dialect.pick(&mut fib.pn_mac_write, &mut fib.pn_mac) = next_page(&mut out);
    if out.len() > MOST_PAGES * PAGE {
        return too_large("a file of more than 8 MiB (65,535 pages of 128 bytes)");
    }
    out.set(0, fib);
    Ok(out)
}

/// Appends a section's properties within one page, and returns their offset.
fn put_sep(sep: &Sep, dialect: Dialect, out: &mut Vec<u8>) -> u32 {
    let size = dialect.pick(30, Sep::SIZE);
    if out.len() % PAGE + 1 + size >= PAGE {
        out.pad_to(PAGE);
    }
    let offset = fitted(out.len());
    out.push(fitted(size));
    out.extend(&sep.to_bytes()[..size]);
    offset
}
