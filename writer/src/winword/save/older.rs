//! What a full save has elsewhere before Word 97: its text is one piece, and its pictures are in the main stream.

use model::Result;
use wire::record::{Put, Wire, narrow};
use wire::winword::fib::{Fib, long};
use wire::winword::fkp::PAGE;
use wire::winword::older::Version;
use wire::winword::piece::Pcd;
use wire::winword::plc::{Plc, Sed};
use wire::winword::stored::Stored;
use wire::winword::{Cp, Fc};

use super::Placed;
use crate::winword::too_large;

/// Appends room for each FIB with its text, and then the pictures. The property sets become what the version stores.
pub fn write_texts(
    documents: &mut [Stored],
    version: &Version,
    main: &mut Vec<u8>,
    data: Vec<u8>,
) -> Result<Vec<Placed>> {
    let mut placed = Vec::new();
    for Stored { fib, text, .. } in documents.iter_mut() {
        main.pad_to(PAGE);
        let start = main.len();
        main.resize(main.len() + version.fib_room(), 0);
        let pieces = Plc { positions: vec![Cp(0)], items: vec![Pcd::new(Fc(main.len()), version.width)] };
        placed.push(Placed { fib: start, pieces });
        fib.base.fc_min = narrow(main.len());
        main.extend(text.iter().flat_map(|unit| unit.to_le_bytes().into_iter().take(version.width)));
        fib.base.fc_mac = narrow(main.len());
    }
    if !data.is_empty() {
        main.pad_to(PAGE);
    }
    for stored in documents {
        stored.relocate(|location, _| match main.len() + location {
            _ if location >= data.len() => Ok(0),
            moved if moved.checked_shr(version.picture_location_bits).is_some_and(|rest| rest > 0) => {
                Err(too_large(version.format, "the text with its pictures"))
            }
            moved => Ok(narrow(moved)),
        })?;
        Stored::change_sets(&mut stored.pool, &mut stored.characters, |chpx| version.narrow_chpx(chpx));
        Stored::change_sets(&mut stored.pool, &mut stored.paragraphs, |papx| version.narrow_papx(papx));
    }
    main.extend(data);
    Ok(placed)
}

/// Appends the properties of the sections, each within one page, and returns their table.
pub fn write_sections(stored: &Stored, version: &Version, main: &mut Vec<u8>) -> Result<Vec<u8>> {
    let mut table = Cp(0).to_bytes();
    let mut records = Vec::new();
    for (index, span) in stored.sections.iter().enumerate() {
        let mut sepx = Vec::new();
        version.narrow(stored.pool.get(span.set), &mut sepx);
        if sepx.len() >> (8 * version.sepx_size_bytes) > 0 {
            return Err(too_large(version.format, "the formatting of one section"));
        }
        let mut fc_mpr = u32::MAX;
        if let Some(record) = stored.print_records.get(&index) {
            fc_mpr = narrow(main.len());
            main.extend(record);
        }
        if main.len() % PAGE + version.sepx_size_bytes + sepx.len() > PAGE {
            main.pad_to(PAGE);
        }
        records.extend(&Sed { fc_sepx: narrow(main.len()), fc_mpr, ..Sed::default() }.to_bytes()[..version.sed_size]);
        main.extend(&sepx.len().to_le_bytes()[..version.sepx_size_bytes]);
        main.extend(sepx);
        table.put(if index + 1 == stored.sections.len() { Cp(stored.text.len()) } else { span.end });
    }
    Ok([table, records].concat())
}

/// Tells the FIB the pages of formatting, and checks that it can state the size of each table.
pub fn finish_fib(fib: &mut Fib, version: &Version, pages: [&[u32]; 2]) -> Result<()> {
    let numbers = pages.map(|pages| pages[0]).into_iter().chain(pages.map(|pages| narrow(pages.len())));
    for (index, number) in long::PAGES.into_iter().zip(numbers) {
        fib.longs[index] = number;
    }
    if fib.pairs.iter().any(|&[_, size]| size > version.largest_table()) {
        return Err(too_large(version.format, "a table of fields, notes, bookmarks or sections"));
    }
    Ok(())
}
