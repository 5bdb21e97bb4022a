//! Lays a stored document out as a full save: pieces, pages, bin tables and the offsets of everything.
//!
//! The main stream gets, in this order: room for the FIB, the text, the pages of character and of paragraph formatting,
//! the properties of the sections, and the attachments. Then the tables go into their stream, and the FIB is filled in.

use std::borrow::Cow;

use model::{Error, Result};
use rustc_hash::FxHashMap;
use wire::encryption::binary::{Lock, Scheme};
use wire::record::{Put, Wire, narrow, saturated};
use wire::winword::fib::{Fib, Table, WORD_2000, flag, long};
use wire::winword::fkp::{CHPX, Geometry, PAGE, PAPX, PageBuilder, geometry};
use wire::winword::grpprl::Grpprl;
use wire::winword::links::LARGEST_GRPPRL;
use wire::winword::lists::PlfLst;

use wire::winword::piece::{CLXT_PCDT, Pcd, compress};
use wire::winword::plc::{Plc, Sed};
use wire::winword::stored::{DATA_STREAM, MAIN_STREAM, SetId, Span, Stored, split_papx};
use wire::winword::{Cp, Fc, macros, objects, sprm};

use super::too_large;

mod older;

/// The shortest stretch of 8-bit text that is worth a piece among UTF-16 text.
const SHORTEST_PIECE: usize = 2048;
/// A piece's offset has 30 bits, and that of an 8-bit piece is doubled.
const LARGEST_STREAM: usize = 1 << 29;
/// Word pads its streams so that none goes into the mini stream, and some readers rely on that.
const SHORTEST_STREAM: usize = 4096;

/// Before Word 97, the number of a page has 16 bits.
const LARGEST_OLDER_STREAM: usize = PAGE << 16;

/// A bin table.
struct Bins {
    /// The number of each page, after the offset of the first text that it formats.
    pages: Plc<u32, Fc>,
    /// Where the text of the last page ends.
    end: Fc,
}

/// Where a document of the file is in the main stream.
struct Placed {
    /// The offset of its FIB.
    fib: usize,
    pieces: Plc<Pcd>,
}

/// Writes a stored document as a file, which is encrypted if there is a lock.
pub fn save(mut stored: Stored, lock: Option<&Lock>) -> Result<Vec<u8>> {
    if lock.is_some_and(|lock| matches!(lock.scheme, Scheme::CryptoApi { .. })) {
        objects::to_data(&mut stored)?;
    }
    let mut storage = std::mem::take(&mut stored.storage);
    let mut data = std::mem::take(&mut stored.data);
    let table_stream = stored.fib.table_stream();
    let older = stored.fib.older;
    let format = stored.fib.format();
    // A template's AutoText is a second document, which shares the streams and the bin tables.
    let glossary = stored.glossary.take().map(|glossary| *glossary);
    let mut documents: Vec<Stored> = [stored].into_iter().chain(glossary).collect();

    let mut main = Vec::with_capacity(SHORTEST_STREAM + 2 * documents[0].text.len());
    let placed = match older {
        Some(version) => older::write_texts(&mut documents, version, &mut main, std::mem::take(&mut data))?,
        None => write_texts(&mut documents, &mut main),
    };
    main.pad_to(PAGE);
    let bins = write_formatting(&documents, &placed, &mut main, &mut data)?;
    // Before Word 97, the tables are in the main stream.
    let mut own_stream = lock.map_or(Vec::new(), |lock| lock.header.clone());
    write_fixed_commands(&documents, &mut own_stream)?;
    for document in &mut documents {
        let sections = write_sections(document, &mut main)?;
        document.set_table(Table::PlcfSed, sections);
        write_attachments(document, &mut main, &mut own_stream);
    }
    if main.len() > older.map_or(LARGEST_STREAM, |_| LARGEST_OLDER_STREAM) || data.len() > narrow(i32::MAX) {
        return Err(too_large(format, "the text with its formatting, or the pictures"));
    }

    let tables = if older.is_some() { &mut main } else { &mut own_stream };
    for document in documents.iter_mut() {
        write_tables(document, tables);
    }
    for (table, Bins { pages: bins, end }) in [Table::PlcfBteChpx, Table::PlcfBtePapx].into_iter().zip(&bins) {
        let short = || Plc {
            positions: bins.positions.clone(),
            items: bins.items.iter().map(|&page| narrow::<u16>(page)).collect(),
        };
        let bytes = if older.is_some() { short().encode(*end) } else { bins.encode(*end) };
        for document in documents.iter_mut() {
            document.fib.pairs[table.0] = [tables.len(), bytes.len()].map(narrow);
        }
        tables.extend(bytes);
    }
    for (index, Stored { fib, .. }) in documents.iter_mut().enumerate() {
        fib.base.pn_next = placed.get(index + 1).map_or(0, |next| narrow(next.fib / PAGE));
        mark_as_full_save(fib, main.len());
        if let Some(version) = older {
            older::finish_fib(fib, version, bins.each_ref().map(|bins| bins.pages.items.as_slice()))?;
        }
        let header = fib.encode();
        main[placed[index].fib..][..header.len()].copy_from_slice(&header);
    }

    // Their memory serves for the compound file.
    drop(documents);
    let is_compound = older.is_none_or(|version| version.is_compound);
    for (name, mut stream) in [(MAIN_STREAM, main), (table_stream, own_stream), (DATA_STREAM, data)] {
        if !stream.is_empty() {
            stream.resize(stream.len().max(if is_compound { SHORTEST_STREAM } else { 0 }), 0);
            storage.streams.insert(name.into(), stream);
        }
    }
    if let Some(lock) = lock {
        lock.encrypt(&mut storage);
    }
    if is_compound { storage.encode() } else { Ok(storage.take(MAIN_STREAM).unwrap_or_default()) }
}

/// Appends room for the FIBs, and the texts.
fn write_texts(documents: &mut [Stored], main: &mut Vec<u8>) -> Vec<Placed> {
    let mut starts = Vec::new();
    for document in documents.iter() {
        starts.push(main.len());
        main.resize(main.len() + document.fib.encode().len().next_multiple_of(PAGE).max(2 * PAGE), 0);
    }
    documents
        .iter_mut()
        .zip(starts)
        .map(|(document, fib)| Placed { fib, pieces: write_pieces(document, main) })
        .collect()
}

fn mark_as_full_save(fib: &mut Fib, main_size: usize) {
    // From Word 2000 on, the count of fast saves is at the end of the FIB, and its old place is filled with ones.
    let count = if fib.n_fib() >= WORD_2000 { flag::QUICK_SAVES } else { 0 };
    fib.base.flags = fib.base.flags & !(flag::COMPLEX | flag::QUICK_SAVES) | count;
    if let Some(count) = fib.new_words.get_mut(1) {
        *count = 0;
    }
    fib.longs[long::CB_MAC] = narrow(main_size);
    for index in long::PN_FBP {
        fib.longs[index..index + 3].copy_from_slice(&[long::NO_PAGE, 0, 0]);
    }
}

/// Appends a document's text, and gives the document its piece table.
fn write_pieces(stored: &mut Stored, main: &mut Vec<u8>) -> Plc<Pcd> {
    main.pad_to(2);
    stored.fib.base.fc_min = narrow(main.len());
    let pieces = write_text(&stored.text, main);
    stored.fib.base.fc_mac = narrow(main.len());
    let table = pieces.encode(Cp(stored.text.len()));
    stored.set_table(Table::Clx, [&[CLXT_PCDT][..], &narrow::<u32>(table.len()).to_bytes(), &table].concat());
    pieces
}

/// Appends the pages of character and of paragraph formatting, and returns their bin tables.
fn write_formatting(
    documents: &[Stored],
    placed: &[Placed],
    main: &mut Vec<u8>,
    data: &mut Vec<u8>,
) -> Result<[Bins; 2]> {
    let links: Vec<_> =
        documents.iter().map(|document| spill_large_paragraphs(document, data)).collect::<Result<_>>()?;
    let all = || documents.iter().zip(placed.iter().map(|placed| &placed.pieces)).zip(&links);
    let characters = all().flat_map(|((stored, pieces), _)| {
        stored.characters.iter().map(|span| (fc(pieces, span.end), stored.pool.get(span.set)))
    });
    let paragraphs = all().flat_map(|((stored, pieces), links)| {
        // The pages must also cover text that no paragraph mark follows.
        let end = Cp(stored.text.len());
        let rest =
            stored.paragraphs.last().is_none_or(|last| last.end < end).then_some(Span { end, set: SetId::default() });
        let set = |id: SetId| links.get(&id).map_or(stored.pool.get(id), Vec::as_slice);
        stored.paragraphs.iter().copied().chain(rest).map(move |span| (fc(pieces, span.end), set(span.set)))
    });
    let start = fc(&placed[0].pieces, Cp(0));
    let fib = &documents[0].fib;
    let too_long = || too_large(documents[0].fib.format(), "the formatting of one run or table row");
    let of_characters = write_pages(CHPX, start, characters, main).ok_or_else(too_long)?;
    Ok([
        of_characters,
        write_pages(geometry(Table::PlcfBtePapx, fib.older), start, paragraphs, main).ok_or_else(too_long)?,
    ])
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
    let mut wide_start = 0;
    let mut start = 0;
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
fn spill_large_paragraphs(stored: &Stored, data: &mut Vec<u8>) -> Result<FxHashMap<SetId, Vec<u8>>> {
    let mut links = FxHashMap::default();
    for span in &stored.paragraphs {
        let set = stored.pool.get(span.set);
        if set.len() <= PAPX.largest || stored.fib.older.is_some() || links.contains_key(&span.set) {
            continue;
        }
        let grpprl = match split_papx(set) {
            (0, grpprl) => Cow::Borrowed(grpprl),
            (_, _) => Cow::Owned([&sprm::PIstd.0.to_le_bytes()[..], set].concat()),
        };
        if grpprl.len() > LARGEST_GRPPRL {
            return Err(too_large(stored.fib.format(), "the formatting of one table row"));
        }
        let mut link = 0_u16.to_bytes();
        link.number(sprm::PHugePapx, data.len());
        data.put(narrow::<u16>(grpprl.len()));
        data.extend_from_slice(&grpprl);
        links.insert(span.set, link);
    }
    Ok(links)
}

/// The offset of a position. The pieces follow each other without gaps.
fn fc(pieces: &Plc<Pcd>, cp: Cp) -> Fc {
    let index = pieces.positions.partition_point(|&start| start <= cp).saturating_sub(1);
    pieces.items.get(index).map_or(Fc(0), |piece| piece.start() + (cp - pieces.positions[index]) * piece.width())
}

/// Appends the pages for runs that are given by their ends, and returns their bin table, unless a run's
/// properties are too long for a page.
fn write_pages<'a>(
    geometry: Geometry,
    start: Fc,
    runs: impl Iterator<Item = (Fc, &'a [u8])>,
    main: &mut Vec<u8>,
) -> Option<Bins> {
    let mut bins: Plc<u32, Fc> = Plc::default();
    let mut page = PageBuilder::new(geometry, start);
    bins.push(start, narrow(main.len() / PAGE));
    for (end, properties) in runs {
        if properties.len() > geometry.largest {
            return None;
        }
        while !page.add(end, properties) {
            page.flush(main);
            bins.push(page.end(), narrow(main.len() / PAGE));
        }
    }
    page.flush(main);
    Some(Bins { pages: bins, end: page.end() })
}

/// Appends the properties of the sections, and returns their table.
fn write_sections(stored: &Stored, main: &mut Vec<u8>) -> Result<Vec<u8>> {
    if let Some(version) = stored.fib.older {
        return older::write_sections(stored, version, main);
    }
    let mut table = Plc::default();
    let mut start = Cp(0);
    for span in &stored.sections {
        table.push(start, Sed { fc_sepx: narrow(main.len()), fc_mpr: u32::MAX, ..Sed::default() });
        let sepx = stored.pool.get(span.set);
        main.put(narrow::<u16>(sepx.len()));
        main.extend_from_slice(sepx);
        start = span.end;
    }
    Ok(table.encode(start))
}

fn write_attachments(stored: &mut Stored, main: &mut Vec<u8>, tables: &mut Vec<u8>) {
    let attachments = std::mem::take(&mut stored.attachments);
    stored.visit_attachments(|attachment, index| {
        let stream = if attachment.is_among_tables() { &mut *tables } else { &mut *main };
        let offset = stream.len();
        stream.extend_from_slice(attachments.get(index)?);
        Some(offset)
    });
}

/// The offset in the table stream at which a document's commands have to stay, if they do.
fn fixed_commands(stored: &Stored) -> Option<usize> {
    let is_fixed = stored.fib.older.is_none() && macros::has_toolbars(stored.table(Table::Cmds));
    is_fixed.then(|| saturated(stored.fib.pairs[Table::Cmds.0][0]))
}

/// Puts such commands into the table stream, before the other tables are appended.
fn write_fixed_commands(documents: &[Stored], stream: &mut Vec<u8>) -> Result<()> {
    let taken = stream.len();
    for stored in documents {
        let Some(offset) = fixed_commands(stored) else { continue };
        if offset < taken {
            return Err(Error::NotNormalized { reason: "its changes to Word's toolbars can't be moved".into() });
        }
        let commands = stored.table(Table::Cmds);
        stream.resize(stream.len().max(offset + commands.len()), 0);
        stream[offset..][..commands.len()].copy_from_slice(commands);
    }
    Ok(())
}

/// Appends the tables. The FIB gets the offset and size of each, and for a missing one the offset it would have.
fn write_tables(stored: &mut Stored, stream: &mut Vec<u8>) {
    let are_commands_written = fixed_commands(stored).is_some();
    for (index, pair) in stored.fib.pairs.iter_mut().enumerate() {
        let table = Table(index);
        if table == Table::Cmds && are_commands_written {
            continue;
        }
        let bytes = stored.tables.get(&table).map_or(&[][..], Vec::as_slice);
        let size = if table == Table::PlfLst { PlfLst::stated_size(bytes) } else { bytes.len() };
        if table != Table::SaveTime {
            *pair = [narrow(stream.len()), narrow(size)];
        }
        stream.extend_from_slice(bytes);
    }
    stored.fib.pairs[Table::StshfOrig.0] = stored.fib.pairs[Table::Stshf.0];
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Where each piece of a text starts, and the bytes of its characters.
    fn pieces_of(text: &str) -> Vec<(usize, usize)> {
        let units: Vec<u16> = text.encode_utf16().collect();
        write_text(&units, &mut Vec::new()).entries().map(|(cp, piece)| (cp.0, piece.width())).collect()
    }

    #[test]
    fn a_short_text_is_one_piece() {
        assert_eq!(pieces_of("Café – “open”"), [(0, 1)]);
        assert_eq!(pieces_of("Café Ω"), [(0, 2)]);
    }

    #[test]
    fn a_long_stretch_of_8_bit_text_ends_where_the_next_piece_gets_an_even_offset() {
        let text = format!("Ω{}Ω", "a".repeat(SHORTEST_PIECE + 1));
        assert_eq!(pieces_of(&text), [(0, 2), (1, 1), (1 + SHORTEST_PIECE, 2)]);
    }
}
