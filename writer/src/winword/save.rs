//! Lays a stored document out as a full save: pieces, pages, bin tables and the offsets of everything.

use std::borrow::Cow;

use model::Result;
use rustc_hash::FxHashMap;
use wire::record::{Put, Wire, fitted};
use wire::winword::fib::{Table, flag, long};
use wire::winword::fkp::{CHPX, Geometry, PAGE, PAPX, PageBuilder};
use wire::winword::grpprl::Grpprl;
use wire::winword::lists::PlfLst;
use wire::winword::piece::{CLXT_PCDT, Pcd, compress};
use wire::winword::plc::{Plc, Sed};
use wire::winword::stored::{DATA_STREAM, MAIN_STREAM, SetId, Span, Stored, split_papx};
use wire::winword::{Cp, Fc, sprm};

use super::too_large;

/// The shortest stretch of 8-bit text that is worth a piece among UTF-16 text.
const SHORTEST_PIECE: usize = 2048;
/// The longest list of modifiers that the Data stream can hold.
const LARGEST_GRPPRL: usize = 0x3FA2;
/// A piece's offset has 30 bits, and that of an 8-bit piece is doubled.
const LARGEST_STREAM: usize = 1 << 29;
/// Word pads its streams so that none goes into the mini stream, and some readers rely on that.
const SHORTEST_STREAM: usize = 4096;

/// Writes a stored document as a compound file.
pub fn save(mut stored: Stored) -> Result<Vec<u8>> {
    let text_start = stored.fib.encode().len().next_multiple_of(PAGE).max(2 * PAGE);
    let mut main = Vec::with_capacity(text_start + 2 * stored.text.len());
    main.resize(text_start, 0);
    let pieces = write_text(&stored.text, &mut main);
    let text_end = main.len();
    main.pad_to(PAGE);

    let links = spill_large_paragraphs(&mut stored)?;
    let (pool, layout) = (&stored.pool, Layout { pieces: &pieces, end: Cp(stored.text.len()) });
    let chpx_bins = write_pages(CHPX, &stored.characters, |set| pool.get(set), layout, &mut main)?;
    let papx = |set: SetId| links.get(&set).map_or(pool.get(set), Vec::as_slice);
    let papx_bins = write_pages(PAPX, &stored.paragraphs, papx, layout, &mut main)?;
    let sections = write_sections(&stored, &mut main);
    if main.len() > LARGEST_STREAM || stored.data.len() > fitted(i32::MAX) {
        return Err(too_large("the text with its formatting, or the pictures"));
    }
    let piece_table = pieces.encode(layout.end);
    let clx = [&[CLXT_PCDT][..], &fitted::<u32>(piece_table.len()).to_bytes(), &piece_table].concat();
    stored.set_table(Table::Clx, clx);
    stored.set_table(Table::PlcfBteChpx, chpx_bins);
    stored.set_table(Table::PlcfBtePapx, papx_bins);
    stored.set_table(Table::PlcfSed, sections);

    let tables = write_tables(&mut stored);
    let Stored { mut fib, mut storage, data, .. } = stored;
    fib.base.flags &= !flag::COMPLEX;
    (fib.base.fc_min, fib.base.fc_mac) = (fitted(text_start), fitted(text_end));
    fib.longs[long::CB_MAC] = fitted(main.len());
    for index in long::PN_FBP {
        fib.longs[index..index + 3].copy_from_slice(&[long::NO_PAGE, 0, 0]);
    }
    let header = fib.encode();
    main[..header.len()].copy_from_slice(&header);
    for (name, mut stream) in [(MAIN_STREAM, main), (fib.table_stream(), tables), (DATA_STREAM, data)] {
        if !stream.is_empty() {
            stream.resize(stream.len().max(SHORTEST_STREAM), 0);
            storage.streams.insert(name.into(), stream);
        }
    }
    storage.encode()
}

/// Appends the text: as 8-bit pieces where a long stretch or all of it allows, and as UTF-16 elsewhere.
fn write_text(text: &[u16], main: &mut Vec<u8>) -> Plc<Pcd> {
    let mut pieces = Plc::default();
    let mut write = |range: std::ops::Range<usize>, width: usize| {
        if range.is_empty() {
            return;
        }
        pieces.push(Cp(range.start), Pcd::new(Fc(main.len()), width));
        if width == 1 {
            main.extend(text[range].iter().map(|&unit| compress(unit).unwrap_or(0)));
        } else {
            main.extend(text[range].iter().flat_map(|unit| unit.to_le_bytes()));
        }
    };
    let (mut wide_start, mut start) = (0, 0);
    while start < text.len() {
        let length = text[start..].iter().position(|&unit| compress(unit).is_none()).unwrap_or(text.len() - start);
        if length >= SHORTEST_PIECE.min(text.len()) {
            // A UTF-16 piece must start at an even offset.
            let end = if start + length == text.len() { text.len() } else { start + length / 2 * 2 };
            write(wide_start..start, 2);
            write(start..end, 1);
            wide_start = end;
        }
        start += length + 1;
    }
    write(wide_start..text.len(), 2);
    pieces
}

/// Moves each paragraph's properties that no page can hold to the Data stream, and returns what stands for them.
fn spill_large_paragraphs(stored: &mut Stored) -> Result<FxHashMap<SetId, Vec<u8>>> {
    let mut links = FxHashMap::default();
    for span in &stored.paragraphs {
        let set = stored.pool.get(span.set);
        if set.len() <= PAPX.largest || links.contains_key(&span.set) {
            continue;
        }
        let grpprl = match split_papx(set) {
            (0, grpprl) => Cow::Borrowed(grpprl),
            (_, _) => Cow::Owned([&sprm::PIstd.0.to_le_bytes()[..], set].concat()),
        };
        if grpprl.len() > LARGEST_GRPPRL {
            return Err(too_large("the formatting of one table row"));
        }
        let mut link = 0_u16.to_bytes();
        link.number(sprm::PHugePapx, stored.data.len());
        stored.data.put(fitted::<u16>(grpprl.len()));
        stored.data.extend_from_slice(&grpprl);
        links.insert(span.set, link);
    }
    Ok(links)
}

/// Where the text is in the main stream.
#[derive(Clone, Copy)]
struct Layout<'a> {
    pieces: &'a Plc<Pcd>,
    end: Cp,
}

impl Layout<'_> {
    /// The offset of a position. The pieces follow each other without gaps.
    fn fc(self, cp: Cp) -> Fc {
        let index = self.pieces.positions.partition_point(|&start| start <= cp).saturating_sub(1);
        let piece = self.pieces.items.get(index);
        piece.map_or(Fc(0), |piece| piece.start() + (cp - self.pieces.positions[index]) * piece.width())
    }
}

/// Appends the pages for some spans, and returns their bin table.
fn write_pages<'a>(
    geometry: Geometry,
    spans: &[Span],
    set: impl Fn(SetId) -> &'a [u8],
    layout: Layout<'_>,
    main: &mut Vec<u8>,
) -> Result<Vec<u8>> {
    let mut bins: Plc<u32, Fc> = Plc::default();
    let mut page = PageBuilder::new(geometry, layout.fc(Cp(0)));
    bins.push(page.end(), fitted(main.len() / PAGE));
    for span in spans {
        let (end, properties) = (layout.fc(span.end), set(span.set));
        if properties.len() > geometry.largest {
            return Err(too_large("the formatting of one run"));
        }
        while !page.add(end, properties) {
            page.flush(main);
            bins.push(page.end(), fitted(main.len() / PAGE));
        }
    }
    page.flush(main);
    Ok(bins.encode(page.end()))
}

/// Appends the properties of the sections, and returns their table.
fn write_sections(stored: &Stored, main: &mut Vec<u8>) -> Vec<u8> {
    let (mut table, mut start) = (Plc::default(), Cp(0));
    for span in &stored.sections {
        table.push(start, Sed { fc_sepx: fitted(main.len()), fc_mpr: u32::MAX, ..Sed::default() });
        let sepx = stored.pool.get(span.set);
        main.put(fitted::<u16>(sepx.len()));
        main.extend_from_slice(sepx);
        start = span.end;
    }
    table.encode(start)
}

/// The table stream. The FIB gets the offset and size of each table, and for a missing one the offset it would have.
fn write_tables(stored: &mut Stored) -> Vec<u8> {
    let mut stream = Vec::new();
    for (index, pair) in stored.fib.pairs.iter_mut().enumerate() {
        let table = Table(index);
        let bytes = stored.tables.get(&table).map_or(&[][..], Vec::as_slice);
        let size = if table == Table::PlfLst { PlfLst::stated_size(bytes) } else { bytes.len() };
        if table != Table::SaveTime {
            *pair = [fitted(stream.len()), fitted(size)];
        }
        stream.extend_from_slice(bytes);
    }
    stream
}
