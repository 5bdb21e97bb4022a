//! Normalising keeps all that is live and drops all that is dead.

mod support;

use proptest::prelude::*;
use support::fast_save::{DELETED, fast_save, load};
use support::features::{ALL, build};
use support::{checked, drawing, files, random, read, write};
use wire::record::{Wire, narrow};
use wire::winword::fib::{Table, flag};
use wire::winword::grpprl::{Grpprl, find};
use wire::winword::links::linked;
use wire::winword::plc::Sttb;
use wire::winword::sprm;
use wordwright::*;

fn normalize(bytes: &[u8]) -> Normalized {
    let normalized = Options::new().normalize_bytes(bytes).unwrap();
    let again = Options::new().normalize_bytes(&normalized.bytes).unwrap();
    assert!(again.bytes == normalized.bytes && again.dead_bytes == 0, "normalising twice gives other bytes");
    normalized
}

fn holds(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

fn mentions(bytes: &[u8], text: &str) -> bool {
    holds(bytes, text.as_bytes()) || holds(bytes, &text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
}

/// A file with its runs joined where they are alike. A fast save cuts them elsewhere than a full one.
fn joined(bytes: &[u8]) -> Vec<u8> {
    fn join(stored: &mut wire::winword::stored::Stored) {
        stored.characters.dedup_by(|next, one| {
            if one.set == next.set {
                one.end = next.end;
            }
            one.set == next.set
        });
        if let Some(glossary) = &mut stored.glossary {
            join(glossary);
        }
    }
    let mut stored = support::fast_save::load(bytes);
    join(&mut stored);
    writer::save(stored, None).unwrap()
}

fn assert_comes_back(document: &Document, seed: u64) {
    let mut document = document.clone();
    document.glossary = None;
    for format in [Format::Word97].into_iter().chain(support::OLDER) {
        let full = write(&document, format);
        let fast = fast_save(&full, seed);
        assert!(read(&fast) == read(&full), "{format}: {}", support::difference(&read(&full), &read(&fast)));
        assert!(Options::new().deleted_text(&fast).unwrap().iter().any(|text| text.contains(DELETED)), "{format}");
        let normalized = normalize(&fast);
        let copies = if format == Format::Word97 { 4 } else { 2 };
        assert!(normalized.fast_saved && normalized.dead_bytes >= copies * DELETED.len(), "{format}");
        assert!(!mentions(&normalized.bytes, DELETED), "{format}");
        let [expected, found] = [full, checked(normalized.bytes)].map(|bytes| joined(&bytes));
        if found != expected {
            let [expected, found] = [expected, found].map(|bytes| support::dump(&bytes));
            let first = expected.lines().zip(found.lines()).find(|(one, other)| one != other);
            panic!("the bytes are not those of the full save in {format}: {first:?}");
        }
    }
}

proptest! {
    #![proptest_config(random::seeded(150))]

    #[test]
    fn normalising_a_fast_save_gives_the_full_save_back(document in random::document(), seed in any::<u64>()) {
        assert_comes_back(&document, seed);
    }
}

#[test]
fn every_feature_comes_back_from_a_fast_save() {
    let wide = |document: &mut Document| document.push(Table::from_rows([["x"; 40]]));
    use wordwright::Table;
    for feature in ALL.map(|feature| feature.1).into_iter().chain([wide as fn(&mut Document)]) {
        for seed in 0..5 {
            assert_comes_back(&build(feature), seed);
        }
    }
}

#[test]
fn a_full_save_holds_no_deleted_text() {
    for (_, feature) in ALL {
        for format in [Format::Word97].into_iter().chain(support::OLDER) {
            assert_eq!(Options::new().deleted_text(&write(&build(feature), format)).unwrap(), [""; 0], "{format}");
        }
    }
}

#[test]
fn what_is_not_understood_survives() {
    let mut stored = load(&write(&Document::new(), Format::Word97));
    stored.characters[0].set = stored.pool.add(&[0xF0, 0x48, 1, 2]);
    stored.set_table(Table(145), b"unknown table".into());
    stored.storage.streams.insert("Unknown".into(), b"unknown stream".into());
    stored.storage.storages.entry("Macros".into()).or_default().streams.insert("dir".into(), vec![7; 5000]);
    let after = load(&normalize(&fast_save(&writer::save(stored.clone(), None).unwrap(), 1)).bytes);
    assert_eq!(after.chpx(wire::winword::Cp(0)), [0xF0, 0x48, 1, 2]);
    assert_eq!((after.tables, after.storage), (stored.tables, stored.storage));
}

#[test]
fn pictures_and_objects_that_nothing_refers_to_go() {
    let normalized = normalize(&writer::save(drawing::stored(), None).unwrap());
    let bytes = checked(normalized.bytes);
    assert!(holds(&bytes, files::bitmap(image::ImageFormat::Png).bytes()) && mentions(&bytes, "live object"));
    assert!(!holds(&bytes, files::jpeg().bytes()) && !mentions(&bytes, "dead object"));
}

#[test]
fn a_picture_moves_when_the_one_before_it_goes() {
    let mut document = Document::new();
    let kept = Picture::new(files::bitmap(image::ImageFormat::Png));
    document.push(Paragraph::from(Picture::new(files::jpeg())).run(kept.clone()));
    let mut stored = load(&write(&document, Format::Word97));
    (stored.text[0], stored.characters[0].set) = (b'a'.into(), Default::default());
    let bytes = checked(normalize(&writer::save(stored, None).unwrap()).bytes);
    assert!(!holds(&bytes, files::jpeg().bytes()));
    assert_eq!(read(&bytes).sections[0].blocks, [Block::from(Paragraph::from("a").run(kept))]);
}

#[test]
fn properties_behind_a_link_move_and_get_the_modifiers_of_their_piece() {
    let mut stored = load(&write(&Document::new(), Format::Word97));
    let (mut behind, mut papx) = (Vec::new(), vec![0, 0]);
    behind.number(sprm::PDyaBefore, 100);
    behind.number(sprm::PDyaAfter, 100);
    behind.number(sprm::PFKeep, 1);
    stored.data = [vec![9; 50], narrow::<u16>(behind.len()).to_bytes(), behind].concat();
    papx.number(sprm::PTableProps, 50);
    papx.number(sprm::PFKeepFollow, 1);
    stored.paragraphs[0].set = stored.pool.add(&papx);
    let full = writer::save(stored, None).unwrap();
    let behind = (0..8).map(|seed| {
        let after = load(&checked(normalize(&fast_save(&full, seed)).bytes));
        let link = find(&after.pool.get(after.paragraphs[0].set)[2..], sprm::PTableProps).unwrap();
        assert_eq!(link.unsigned(), 0);
        find(linked(link, &after.data).unwrap(), sprm::PFKeepFollow).is_some()
    });
    assert!(behind.filter(|&got_it| got_it).count() > 0);
}

#[test]
fn autotext_and_embedded_fonts_survive() {
    let [mut stored, mut glossary] = ["Body", "Entry Ж"].map(|text| {
        let mut document = Document::new();
        document.push(Run::new(text).bold());
        load(&write(&document, Format::Word97))
    });
    stored.fib.base.flags |= flag::TEMPLATE;
    glossary.fib.base.flags |= flag::GLOSSARY;
    stored.glossary = Some(Box::new(glossary));
    stored.attachments = vec![[&12_u32.to_bytes()[..], b"the font"].concat()];
    stored.set_table(Table::SttbTtmbd, [0_u16, 1, 64, 0, 10, 0, 0, 0, 0, 0xFFFF, 0xFFFF].to_bytes());
    let after = load(&checked(normalize(&writer::save(stored.clone(), None).unwrap()).bytes));
    assert_eq!(String::from_utf16(&after.glossary.unwrap().text).unwrap(), "Entry Ж\r");
    assert_eq!(after.attachments, stored.attachments);
}

#[test]
fn scrubbing_removes_people_paths_and_printers() {
    let mut document = Document::new();
    (document.properties.author, document.properties.last_saved_by) = ("Writing Person".into(), "Saving Person".into());
    document.properties.title = "Kept title".into();
    let (mut stored, described) = (drawing::stored(), load(&write(&document, Format::Word97)));
    stored.storage.streams = described.storage.streams.clone();
    let mut associated = Sttb::decode("", described.table(Table::SttbfAssoc)).unwrap();
    associated.0[1].0 = "C:\\Private\\memo.dot".into();
    stored.set_table(Table::SttbfAssoc, associated.encode());
    stored.set_table(Table::SttbSavedBy, Sttb::of(["Earlier Person", "C:\\Private\\draft.doc"]).encode());
    stored.set_table(Table::PrDrvr, b"Private printer\0\0\0\0".into());
    stored.set_table(Table::RouteSlip, b"Routed Person".into());
    let bytes = writer::save(stored, None).unwrap();
    let scrubbed = checked(Options::new().scrub(true).normalize_bytes(&bytes).unwrap().bytes);
    let kept = normalize(&bytes).bytes;
    for secret in [
        "Writing P",
        "Saving P",
        "Earlier P",
        "Routed P",
        "Commenting P",
        "Revising P",
        "memo.dot",
        "draft.doc",
        "printer",
    ] {
        assert!(mentions(&kept, secret) && !mentions(&scrubbed, secret), "{secret}");
    }
    assert_eq!(read(&scrubbed).properties.title, "Kept title");
    assert_eq!(Options::new().scrub(true).normalize_bytes(&scrubbed).unwrap().bytes, scrubbed);
}

#[test]
fn a_signature_is_warned_of_and_strictness_refuses() {
    let mut stored = load(&write(&Document::new(), Format::Word97));
    stored.storage.streams.insert("_signatures".into(), vec![1; 10]);
    let bytes = writer::save(stored, None).unwrap();
    assert_eq!(normalize(&bytes).report.count(LossKind::Signature), 1);
    assert!(matches!(Options::new().strict(true).normalize_bytes(&bytes), Err(Error::WouldLose(_))));
}

#[test]
fn in_doubt_the_original_stays() {
    let mut stored = load(&write(&build(ALL[12].1), Format::Word97));
    stored.data[..4].copy_from_slice(&1_000_000_u32.to_le_bytes());
    let mut damaged = drawing::stored();
    damaged.attachments[1] = b"no picture".into();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file.doc");
    for bytes in [
        writer::save(stored, None).unwrap(),
        writer::save(damaged, None).unwrap(),
        write(&Document::new(), Format::Docx),
    ] {
        std::fs::write(&path, &bytes).unwrap();
        let error = Options::new().normalize_in_place(&path).unwrap_err();
        assert!(
            matches!(error, Error::NotNormalized { .. } | Error::WrongFormat { .. } | Error::Damaged { .. }),
            "{error}"
        );
        assert!(std::fs::read(&path).unwrap() == bytes);
    }
}
