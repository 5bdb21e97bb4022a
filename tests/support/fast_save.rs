//! Saves a file as Word's fast save might have left it: shuffled pieces, deleted text, and formatting in the pieces.

use wire::record::{Put, Wire, narrow, saturated};
use wire::winword::fib::{Table, flag};
use wire::winword::fkp::{PAGE, PAPX, PageBuilder, geometry};
use wire::winword::grpprl::{Grpprl, Prl, Prls};
use wire::winword::lists::PlfLst;
use wire::winword::older::Version;
use wire::winword::piece::{PRM0, Pcd, compress};
use wire::winword::plc::{Plc, Sed};
use wire::winword::stored::{MAIN_STREAM, Span, Stored, span_at};
use wire::winword::{Cp, Fc, sprm};

/// What lies between the pieces.
pub const DELETED: &str = "The secret offer was nine million";

pub fn load(bytes: &[u8]) -> Stored {
    reader::load(bytes, &reader::Input::default()).unwrap().stored
}

/// A sequence of numbers that a seed decides.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        saturated::<usize>(self.0 >> 33) % limit
    }
}

/// Moves the last modifier of a set to a piece's. A switch stays behind with its old value, as after an edit.
fn move_last(set: &mut Vec<u8>, skip: usize, older: Option<&Version>, modifiers: &mut Vec<u8>) {
    let last = Prls(&set[skip..]).last().filter(|last| older.is_none_or(|version| version.has(last.sprm)));
    let Some(Prl { sprm, operand }) = last else { return };
    let size = modifiers.len();
    let mut stale = Vec::new();
    modifiers.prl(sprm, operand);
    if [sprm::CFBold, sprm::CFItalicBi, sprm::CFBoldBi, sprm::PFKeepFollow, sprm::PFWidowControl].contains(&sprm) {
        stale.number(sprm, operand[0] ^ 1);
    }
    set.truncate(set.len() - (modifiers.len() - size));
    set.extend(stale);
}

/// Modifiers as the version stores them.
fn as_stored(grpprl: Vec<u8>, older: Option<&Version>) -> Vec<u8> {
    let Some(version) = older else { return grpprl };
    let mut out = Vec::new();
    version.narrow(&grpprl, &mut out);
    out
}

/// Bytes after their number, which takes so many.
fn counted(bytes: &[u8], size: usize) -> Vec<u8> {
    [&bytes.len().to_le_bytes()[..size], bytes].concat()
}

/// A table of positions whose entries keep only their first bytes.
fn shortened<T: Wire, P: Wire>(table: &Plc<T, P>, end: P, size: usize) -> Vec<u8> {
    let entries = table.items.iter().flat_map(|item| item.to_bytes().into_iter().take(size));
    table.positions.iter().chain([&end]).flat_map(Wire::to_bytes).chain(entries).collect()
}

fn pages(
    table: Table,
    older: Option<&Version>,
    runs: &[(usize, Vec<u8>)],
    start: usize,
    main: &mut Vec<u8>,
) -> Vec<u8> {
    let geometry = geometry(table, older);
    let mut bins = Plc::<u32, Fc>::default();
    let mut page = PageBuilder::new(geometry, Fc(start));
    main.pad_to(PAGE);
    for (end, set) in runs {
        bins.push(page.end(), narrow(main.len() / PAGE));
        assert!(page.add(Fc(*end), set));
        page.flush(main);
    }
    shortened(&bins, page.end(), older.map_or(4, |_| 2))
}

pub fn fast_save(bytes: &[u8], seed: u64) -> Vec<u8> {
    let mut stored = load(bytes);
    let mut dice = Dice(seed);
    assert!(stored.glossary.is_none(), "this saver leaves a template's entries out");
    let older = stored.fib.older;
    let mut main = vec![0; 3 * PAGE];
    let size_bytes = older.map_or(4, |version| version.piece_table_size_bytes);
    if older.is_some() {
        stored.relocate(|location, _| Ok(narrow(main.len() + location))).unwrap();
        main.append(&mut stored.data);
    }
    let set_at = |spans: &[Span], cp: usize| stored.pool.get(spans[span_at(spans, Cp(cp))].set).to_vec();
    // No piece has more than one run or one paragraph mark.
    let mut cuts: Vec<usize> =
        stored.characters.iter().chain(&stored.paragraphs).map(|span| span.end.0).chain([0]).collect();
    cuts.extend((0..4).map(|_| dice.below(stored.text.len())));
    cuts.sort_unstable();
    cuts.dedup();
    let mut order: Vec<usize> = (0..cuts.len() - 1).collect();
    for index in 1..order.len() {
        order.swap(index, dice.below(index + 1));
    }

    let text_start = main.len();
    let mut clx = Vec::new();
    let mut lists = 0;
    let mut pcds = vec![Pcd::default(); order.len()];
    let mut chpxs = Vec::new();
    let mut papxs = Vec::new();
    let mut sepxs: Vec<Vec<u8>> = stored.sections.iter().map(|span| stored.pool.get(span.set).to_vec()).collect();
    for (turn, index) in order.into_iter().enumerate() {
        let text = &stored.text[cuts[index]..cuts[index + 1]];
        let end = Cp(cuts[index + 1]);
        let width = if text.iter().all(|&unit| compress(unit).is_some()) { 1 + dice.below(2) } else { 2 };
        let width = older.map_or(width, |version| version.width);
        let byte = |unit: u16| if older.is_some() { narrow(unit) } else { compress(unit).unwrap() };
        let put = |text: &mut dyn Iterator<Item = u16>, main: &mut Vec<u8>| {
            for unit in text {
                if width == 1 {
                    main.push(byte(unit))
                } else {
                    main.put(unit)
                };
            }
        };
        main.pad_to(2);
        if turn == 0 || dice.below(3) == 0 {
            put(&mut DELETED.encode_utf16(), &mut main);
        }
        pcds[index] =
            older.map_or(Pcd::new(Fc(main.len()), width), |_| Pcd { fc: narrow(main.len()), ..Pcd::default() });
        put(&mut text.iter().copied(), &mut main);

        let mut chpx = set_at(&stored.characters, cuts[index]);
        let mut modifiers = Vec::new();
        if dice.below(2) == 0 {
            move_last(&mut chpx, 0, older, &mut modifiers);
        }
        chpxs.push((main.len(), older.map(|version| version.narrow_chpx(&chpx)).unwrap_or(chpx)));
        if stored.paragraphs.iter().any(|span| span.end == end) {
            let mut papx = set_at(&stored.paragraphs, cuts[index]);
            if dice.below(2) == 0 {
                move_last(&mut papx, 2, older, &mut modifiers);
            }
            if let Some(version) = older {
                papx = version.narrow_papx(&papx);
            } else if papx.len() > PAPX.largest {
                let large = papx.split_off(2);
                papx.number(sprm::PHugePapx, stored.data.len());
                stored.data.extend([narrow::<u16>(large.len()).to_bytes(), large].concat());
            }
            papxs.push((main.len(), papx));
        }
        if let Some(section) = stored.sections.iter().position(|span| span.end == end) {
            move_last(&mut sepxs[section], 0, older, &mut modifiers);
        }
        let modifiers = as_stored(modifiers, older);
        let short = match (older, &modifiers[..]) {
            (Some(_), &[opcode @ ..0x80, value]) => Some((opcode.into(), value)),
            (None, &[_, _, value]) => {
                PRM0.iter().find(|(_, sprm)| sprm.0 == u16::decode(&modifiers)).map(|&(isprm, _)| (isprm, value))
            }
            _ => None,
        };
        if let Some((number, value)) = short {
            pcds[index].prm = u16::from(value) << 8 | number << 1;
        } else if !modifiers.is_empty() {
            clx.extend([vec![1], counted(&modifiers, 2)].concat());
            pcds[index].prm = lists << 1 | 1;
            lists += 1;
        }
    }
    stored.fib.base.fc_min = narrow(text_start);
    stored.fib.base.fc_mac = narrow(main.len());
    let chpx_bins = pages(Table::PlcfBteChpx, older, &chpxs, text_start, &mut main);
    let papx_bins = pages(Table::PlcfBtePapx, older, &papxs, text_start, &mut main);
    let mut sections = Plc::default();
    let mut start = Cp(0);
    for (span, sepx) in stored.sections.iter().zip(sepxs) {
        sections.push(std::mem::replace(&mut start, span.end), Sed { fc_sepx: narrow(main.len()), ..Sed::default() });
        main.extend(counted(&as_stored(sepx, older), older.map_or(2, |version| version.sepx_size_bytes)));
    }
    let attachments = std::mem::take(&mut stored.attachments);
    stored.visit_attachments(|_, index| {
        main.extend(&attachments[index]);
        Some(main.len() - attachments[index].len())
    });
    let end = Cp(cuts.pop().unwrap());
    let pieces = Plc { positions: cuts.into_iter().map(Cp).collect(), items: pcds }.encode(end);
    clx.extend([vec![2], counted(&pieces, size_bytes)].concat());
    let layout = [
        (Table::Clx, clx),
        (Table::PlcfBteChpx, chpx_bins),
        (Table::PlcfBtePapx, papx_bins),
        (Table::PlcfSed, shortened(&sections, start, older.map_or(12, |version| version.sed_size))),
    ];
    stored.tables.extend(layout);

    let mut tables = [if older.is_some() { main.as_slice() } else { &[] }, DELETED.as_bytes()].concat();
    stored.fib.pairs.fill([0, 0]);
    for (&table, bytes) in &stored.tables {
        let size = if table == Table::PlfLst { PlfLst::stated_size(bytes) } else { bytes.len() };
        stored.fib.pairs[table.0] = [tables.len(), size].map(narrow);
        tables.extend(bytes);
    }
    stored.fib.base.flags |= flag::COMPLEX;
    if older.is_some() {
        main = std::mem::take(&mut tables);
    }
    stored.fib.longs[0] = narrow(main.len());
    for saves in stored.fib.new_words.iter_mut().skip(1) {
        *saves = 3;
    }
    let fib = stored.fib.encode();
    main[..fib.len()].copy_from_slice(&fib);
    if let Some(version) = older {
        stored.storage.streams.insert(MAIN_STREAM.into(), main.clone());
        return if version.is_compound { stored.storage.encode().unwrap() } else { main };
    }
    stored.data.extend(DELETED.bytes());
    let streams = [(MAIN_STREAM, main), ("1Table", tables), ("0Table", DELETED.into()), ("Data", stored.data)];
    stored.storage.streams.extend(streams.map(|(name, bytes)| (name.to_owned(), bytes)));
    stored.storage.encode().unwrap()
}
