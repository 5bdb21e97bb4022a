//! Normalising keeps what a table refers to, and refuses a file with a table that it doesn't understand.

mod support;

use support::fast_save::load;
use support::{checked, drawing, write};
use wire::compound::Storage;
use wire::record::{Put, Wire, narrow, saturated};
use wire::winword::fib::{Fib, Table};
use wire::winword::stored::{MAIN_STREAM, Stored};
use wordwright::{Document, Error, Format, LossKind, Options, Rule};

const MARK: &[u8] = b"bytes that are in use";

/// A file taken apart.
struct File {
    fib: Fib,
    main: Vec<u8>,
    storage: Storage,
}

impl File {
    fn of(bytes: &[u8]) -> Self {
        let mut storage = Storage::decode(bytes, &Default::default(), &mut Default::default()).unwrap_or_default();
        let main = storage.take(MAIN_STREAM).unwrap_or(bytes.into());
        Self { fib: Fib::decode(&main).unwrap(), main, storage }
    }

    fn new(format: Format) -> Self {
        Self::of(&write(&hello(), format))
    }

    fn tables(&mut self) -> &mut Vec<u8> {
        self.storage.streams.get_mut("1Table").unwrap_or(&mut self.main)
    }

    /// Appends the mark to the main stream, after its size, and returns its offset.
    fn mark(&mut self) -> u32 {
        let offset = narrow(self.main.len());
        self.main.put(narrow::<u32>(4 + MARK.len()));
        self.main.extend(MARK);
        offset
    }

    fn add(&mut self, table: Table, bytes: &[u8]) {
        self.fib.pairs[table.0] = [self.tables().len(), bytes.len()].map(narrow);
        self.tables().extend(bytes);
    }

    fn encode(mut self) -> Vec<u8> {
        let fib = self.fib.encode();
        self.main[..fib.len()].copy_from_slice(&fib);
        if self.fib.older.is_some_and(|version| !version.is_compound) {
            return self.main;
        }
        self.storage.streams.insert(MAIN_STREAM.into(), self.main);
        self.storage.encode().unwrap()
    }
}

fn hello() -> Document {
    let mut document = Document::new();
    document.push("Hello");
    document
}

fn normalized(bytes: &[u8]) -> Vec<u8> {
    let once = Options::new().normalize_bytes(bytes).unwrap().bytes;
    assert!(Options::new().normalize_bytes(&once).unwrap().bytes == once, "normalising twice gives other bytes");
    checked(once)
}

fn is_refused(bytes: &[u8]) -> bool {
    matches!(Options::new().normalize_bytes(bytes), Err(Error::NotNormalized { .. }))
}

/// A file with one embedded font, whose table has this count and this offset of its entries.
fn with_font(format: Format, count: u16, first: u16) -> File {
    let mut file = File::new(format);
    let font = file.mark();
    file.add(Table::SttbTtmbd, &[[0, count, 64, 0, first].to_bytes(), [font, 0, u32::MAX].to_bytes()].concat());
    file
}

#[test]
fn an_embedded_font_stays_wherever_word_says_that_its_entries_start() {
    for first in [10, 26] {
        let after = load(&normalized(&with_font(Format::Word97, 1, first).encode()));
        assert!(after.attachments[0].ends_with(MARK), "{first}");
    }
}

#[test]
fn a_table_of_fonts_that_is_not_understood_is_a_doubt() {
    for (format, count, first) in
        [(Format::Word97, 2, 10), (Format::Word97, 0, 10), (Format::Word97, 1, 14), (Format::Word6, 1, 10)]
    {
        assert!(is_refused(&with_font(format, count, first).encode()), "{format} {count} {first}");
    }
    let mut file = with_font(Format::Word97, 1, 10);
    let size_at = file.main.len() - MARK.len() - 4;
    file.main.set(size_at, 1_000_000_u32);
    assert!(is_refused(&file.encode()));
}

#[test]
fn an_entry_of_a_later_version_is_a_doubt() {
    let mut stored = load(&write(&hello(), Format::Word97));
    stored.fib.pairs.resize(0xB8, [0, 0]);
    assert!(!is_refused(&writer::save(stored.clone(), None).unwrap()));
    stored.set_table(Table(0xB7), b"anything".into());
    assert!(is_refused(&writer::save(stored, None).unwrap()));
}

#[test]
fn an_undocumented_table_is_a_doubt_if_it_may_refer_to_what_would_go() {
    for (format, table) in [(Format::Word97, Table(145)), (Format::Word6, Table::Cmds), (Format::WinWord2, Table::Cmds)]
    {
        for refers in [false, true] {
            let mut file = File::new(format);
            let offset = file.mark();
            file.add(table, &[0xFFFF_FFFF, if refers { offset } else { 0xFFFF_FFFF }].to_bytes());
            assert_eq!(is_refused(&file.encode()), refers, "{format}");
        }
    }
}

#[test]
fn a_spare_entry_of_word_2_that_is_in_use_is_a_doubt() {
    let mut file = File::new(Format::WinWord2);
    let offset = file.mark();
    let mut bytes = file.encode();
    assert!(!is_refused(&bytes));
    bytes.set(304, offset);
    bytes.set(308, narrow::<u16>(MARK.len()));
    assert!(is_refused(&bytes));
}

#[test]
fn drawings_that_are_cut_off_are_a_doubt() {
    let mut file = File::of(&writer::save(drawing::stored(), None).unwrap());
    file.fib.pairs[Table::DggInfo.0][1] -= 5;
    assert!(is_refused(&file.encode()));
}

#[test]
fn the_data_of_handwriting_moves_with_the_table_stream() {
    let mut file = File::new(Format::Word97);
    let offset = narrow::<u32>(file.tables().len());
    file.tables().extend(MARK);
    file.add(Table::Plcfuim, &[0, 5, 0, offset, 5, narrow(MARK.len()), 0].to_bytes());
    let mut after = File::of(&normalized(&file.encode()));
    let table = saturated::<usize>(after.fib.pairs[Table::Plcfuim.0][0]);
    let moved = saturated::<usize>(u32::at(after.tables(), table + 12).unwrap());
    assert!(after.tables()[moved..].starts_with(MARK));
}

#[test]
fn the_print_record_of_a_macintosh_stays_unless_it_is_scrubbed() {
    let mut file = File::new(Format::Word6);
    let mut record = [&[124, 0, 0, 8], MARK].concat();
    record.resize(124, 0);
    let sections = saturated::<usize>(file.fib.pairs[Table::PlcfSed.0][0]);
    let offset = narrow::<u32>(file.main.len());
    file.main.set(sections + 16, offset);
    file.main.extend(&record);
    let bytes = file.encode();
    assert_eq!(load(&normalized(&bytes)).print_records[&0], record);
    assert!(load(&Options::new().scrub(true).normalize_bytes(&bytes).unwrap().bytes).print_records.is_empty());
}

#[test]
fn changes_to_toolbars_stay_at_their_offset() {
    let mut file = File::new(Format::Word97);
    let commands = [&[0xFF, 0x12, 0, 0, 7, 6, 0, 12, 0], MARK, &[0x40]].concat();
    file.add(Table::Cmds, &commands);
    let before = file.fib.pairs[Table::Cmds.0];
    let after = load(&normalized(&file.encode()));
    assert_eq!((after.fib.pairs[Table::Cmds.0], after.table(Table::Cmds)), (before, commands.as_slice()));
}

#[test]
fn formatting_that_misses_the_text_is_damage_and_is_not_written_in_place() {
    let mut file = File::new(Format::Word97);
    let bins = saturated::<usize>(file.fib.pairs[Table::PlcfBtePapx.0][0]);
    let page = 512 * saturated::<usize>(u32::at(file.tables(), bins + 8).unwrap());
    let bounds = <[u32; 2]>::at(&file.main, page).unwrap();
    file.main.set(page, bounds.map(|offset| 2 * offset));
    let bytes = file.encode();
    assert_eq!(Options::new().normalize_bytes(&bytes).unwrap().report.count(LossKind::Damage), 1);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file.doc");
    std::fs::write(&path, &bytes).unwrap();
    assert!(matches!(Options::new().normalize_in_place(&path), Err(Error::NotNormalized { .. })));
    assert!(std::fs::read(&path).unwrap() == bytes);
}

#[test]
fn an_error_is_new_if_only_others_of_its_rule_were_there() {
    let with_cell_marks = |positions: &[usize]| {
        let mut document = Document::new();
        for _ in 0..40 {
            document.push("");
        }
        let mut stored: Stored = load(&write(&document, Format::Word97));
        for &position in positions {
            stored.text[position] = 7;
        }
        writer::save(stored, None).unwrap()
    };
    let new_error = |old: &[usize], new: &[usize]| {
        let error = reader::check::new_error(&with_cell_marks(old), &with_cell_marks(new), &Default::default());
        error.unwrap().map(|error| (error.rule, error.offset))
    };
    let many: Vec<usize> = (0..30).collect();
    assert_eq!(new_error(&[1, 2], &[2]), None);
    assert_eq!(new_error(&[1], &[2]), Some((Rule::RowDepth, 2)));
    assert_eq!(new_error(&many[..29], &many), Some((Rule::RowDepth, 29)));
}

#[test]
fn check_finds_stray_bytes_in_every_plc() {
    for format in [Format::Word97].into_iter().chain(support::OLDER) {
        let older = File::new(format).fib.older;
        let is_plc = |table: &Table| table.entry_size(older).is_some() && older.is_none_or(|own| own.has_table(*table));
        let mut tables: Vec<Table> = (0..0xA4).map(Table).filter(is_plc).collect();
        tables.push(older.map_or(Table::PlcfLvcPre10, |_| Table::PlcPad));
        assert!(tables.contains(&Table::PlcfBtePapx) && tables.contains(&Table::PlcfSed));
        for table in tables {
            let mut file = File::new(format);
            file.tables().extend([0; 8]);
            file.fib.pairs[table.0][1] += 3;
            let findings = Options::new().check_bytes(&file.encode()).unwrap();
            let is_found =
                findings.iter().any(|found| found.rule == Rule::TableForm && found.structure == table.name());
            assert!(is_found, "{format}: {}", table.name());
        }
    }
}
