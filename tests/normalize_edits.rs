//! The edits that a fast save of Word 97 records in a piece become results in the pages.

mod support;

use support::fast_save::load;
use support::{checked, write};
use wire::compound::Storage;
use wire::record::{Put, Wire, narrow, saturated};
use wire::winword::Cp;
use wire::winword::fib::{Fib, Table, flag};
use wire::winword::grpprl::{Grpprl, Prls, find};
use wire::winword::links::data_location;
use wire::winword::picture::Picf;
use wire::winword::sprm::{self, Sprm};
use wire::winword::stored::{MAIN_STREAM, Stored};
use wire::winword::stsh::Stsh;
use wordwright::{Document, Format, Options, Paragraph, Picture};

fn numbers(all: &[(Sprm, i32)]) -> Vec<u8> {
    let mut out = Vec::new();
    for &(sprm, value) in all {
        out.number(sprm, value);
    }
    out
}

fn modifier(sprm: Sprm, operand: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    out.prl(sprm, operand);
    out
}

fn stored(block: impl Into<wordwright::Block>) -> Stored {
    let mut document = Document::new();
    document.push(block);
    load(&write(&document, Format::Word97))
}

/// A word whose paragraph style has these modifiers of paragraphs and of characters.
fn word_in_style(papx: &[u8], chpx: &[u8]) -> Stored {
    let mut stored = stored("Word");
    let mut sheet = Stsh::decode(stored.table(Table::Stshf)).unwrap();
    let normal = sheet.styles[0].as_mut().unwrap();
    normal.papx.extend(papx);
    normal.chpx.extend(chpx);
    stored.set_table(Table::Stshf, sheet.encode());
    stored
}

/// A fast save whose only piece has these modifiers.
fn fast_saved(stored: Stored, modifiers: &[u8]) -> Vec<u8> {
    let bytes = writer::save(stored, None).unwrap();
    let mut storage = Storage::decode(&bytes, &Default::default(), &mut Default::default()).unwrap();
    let mut main = storage.take(MAIN_STREAM).unwrap();
    let mut fib = Fib::decode(&main).unwrap();
    let tables = storage.streams.get_mut("1Table").unwrap();
    let [offset, size] = fib.pairs[Table::Clx.0].map(saturated::<usize>);
    let mut clx =
        [&[1], &narrow::<u16>(modifiers.len()).to_bytes()[..], modifiers, &tables[offset..offset + size]].concat();
    clx.set(clx.len() - 2, 1_u16);
    fib.pairs[Table::Clx.0] = [tables.len(), clx.len()].map(narrow);
    fib.base.flags |= flag::COMPLEX;
    tables.extend(clx);
    main[..fib.encode().len()].copy_from_slice(&fib.encode());
    storage.streams.insert(MAIN_STREAM.into(), main);
    storage.encode().unwrap()
}

fn normalized(stored: Stored, modifiers: &[u8]) -> Stored {
    load(&checked(Options::new().normalize_bytes(&fast_saved(stored, modifiers)).unwrap().bytes))
}

fn papx(stored: &Stored, index: usize) -> &[u8] {
    &stored.pool.get(stored.paragraphs[index].set)[2..]
}

fn chpx_after(style: &[(Sprm, i32)], modifiers: &[Vec<u8>]) -> Vec<u8> {
    normalized(word_in_style(&[], &numbers(style)), &modifiers.concat()).chpx(Cp(0)).into()
}

fn majority(most: &[(Sprm, i32)]) -> Vec<u8> {
    modifier(sprm::CMajority, &numbers(most))
}

#[test]
fn text_that_goes_back_to_a_hidden_style_is_hidden() {
    let hidden = numbers(&[(sprm::CFVanish, 0x81)]);
    let text = |modifiers: &[u8]| {
        let bytes = fast_saved(word_in_style(&[], &hidden), modifiers);
        String::from_utf8(Options::new().convert_bytes(&bytes, Format::Text).unwrap().bytes).unwrap()
    };
    assert!(text(&hidden).contains("Word"));
    assert!(!text(&[hidden.clone(), majority(&[])].concat()).contains("Word"));
    assert!(chpx_after(&[(sprm::CFVanish, 0x81)], &[hidden, majority(&[])]).is_empty());
}

#[test]
fn only_what_is_as_the_majority_goes_back_to_the_style() {
    let own = numbers(&[(sprm::CFBold, 0x81), (sprm::CFItalic, 0x81), (sprm::CHps, 30), (sprm::CHighlight, 3)]);
    let most = majority(&[(sprm::CFBold, 1), (sprm::CHps, 28), (sprm::CHighlight, 3)]);
    let kept = numbers(&[(sprm::CFItalic, 0x81), (sprm::CHps, 30), (sprm::CHighlight, 3)]);
    assert_eq!(chpx_after(&[], &[own, most]), kept);
}

#[test]
fn resets_and_steps_in_size_become_results() {
    let own = numbers(&[(sprm::CFBold, 1), (sprm::CHighlight, 3), (sprm::CPlain, 0), (sprm::CHpsInc, 2)]);
    assert_eq!(chpx_after(&[(sprm::CHps, 24)], &[own]), numbers(&[(sprm::CHighlight, 3), (sprm::CHps, 32)]));
}

#[test]
fn a_picture_gets_its_new_scale() {
    let picture = Picture::new(support::files::jpeg());
    let scale = modifier(sprm::PicScale, &[500_i16, 250, 0, 0, 0, 0].to_bytes());
    let after = normalized(stored(Paragraph::from(picture)), &scale);
    let location = data_location(&after.text[..1], after.chpx(Cp(0))).unwrap();
    assert_eq!(Picf::at(&after.data, location).unwrap().scale, [500, 250]);
    assert_eq!(find(after.chpx(Cp(0)), sprm::PicScale), None);
}

#[test]
fn a_paragraph_that_leaves_its_table_does_so_for_every_reader() {
    for stated in [&[(sprm::PFInTable, 1), (sprm::PItap, 1)][..], &[(sprm::PFInTable, 1)]] {
        for edit in [(sprm::PDtap, -1), (sprm::PItap, 0)] {
            let mut stored = stored("Word");
            stored.paragraphs[0].set = stored.pool.add(&[vec![0, 0], numbers(stated)].concat());
            assert_eq!(papx(&normalized(stored, &numbers(&[edit])), 0), [0; 0], "{stated:?} {edit:?}");
        }
    }
}

#[test]
fn indents_levels_and_tab_stops_are_worked_out_from_the_style() {
    let stop = modifier(sprm::PChgTabsPapx, &[&[0, 1], &1010_i16.to_bytes()[..], &[0]].concat());
    let style = [numbers(&[(sprm::PDxaLeft, 200), (sprm::POutLvl, 2)]), stop].concat();
    let deletion = modifier(sprm::PChgTabs, &[&[1], &[1000_i16, 25].to_bytes()[..], &[0]].concat());
    let edits = [numbers(&[(sprm::PNest80, 300), (sprm::PIncLvl, 1)]), deletion].concat();
    let expected = [
        numbers(&[(sprm::PDxaLeft80, 500), (sprm::PDxaLeft, 500), (sprm::POutLvl, 3)]),
        modifier(sprm::PChgTabsPapx, &[&[2], &[1000_i16, 1010].to_bytes()[..], &[0]].concat()),
    ];
    assert_eq!(papx(&normalized(word_in_style(&style, &[]), &edits), 0), expected.concat());
}

#[test]
fn edits_of_cells_go_into_the_definition_of_their_row() {
    let mut table = stored(wordwright::Table::from_rows([["a", "b"]]));
    let row = [
        numbers(&[(sprm::PFInTable, 1), (sprm::PFTtp, 1)]),
        modifier(sprm::TDefTable, &[&[2], &[0_i16, 1000, 3000].to_bytes()[..]].concat()),
        modifier(sprm::TDefTableShd80, &[0x11_u16, 0x22].to_bytes()),
        modifier(sprm::TFCellNoWrap, &[1, 2, 1]),
    ];
    table.paragraphs[2].set = table.pool.add(&[vec![0, 0], row.concat()].concat());
    let edits = [
        modifier(sprm::TDelete, &[0, 1]),
        modifier(sprm::TInsert, &[&[1, 1], &500_i16.to_bytes()[..]].concat()),
        numbers(&[(sprm::TDxaLeft, 100)]),
    ];
    let after = normalized(table, &edits.concat());
    let operand = |sprm: Sprm| find(papx(&after, 2), sprm).unwrap().operand;
    assert_eq!(<[i16; 3]>::at(operand(sprm::TDefTable), 1), Some([100, 2100, 2600]));
    assert_eq!(operand(sprm::TDefTableShd80), [0x22, 0]);
    assert_eq!(operand(sprm::TFCellNoWrap), [0, 1, 1]);
    for index in 0..after.paragraphs.len() {
        assert!(
            Prls(papx(&after, index)).all(|prl| ![sprm::TDelete, sprm::TInsert, sprm::TDxaLeft].contains(&prl.sprm))
        );
    }
}
