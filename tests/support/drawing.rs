//! A stored document with a floating picture, an embedded object and a comment, put together record by record.

use wire::art::blip::{self, Fbse};
use wire::art::options::{Options, Value, id};
use wire::art::{self, Record, kind};
use wire::compound::Storage;
use wire::record::{Put, Wire, narrow};
use wire::winword::fib::{Part, Table};
use wire::winword::fields::Fld;
use wire::winword::grpprl::Grpprl;
use wire::winword::plc::{Atrd, Plc, Spa, Sttb};
use wire::winword::stored::{OBJECT_POOL, Span, Stored, extend_to};
use wire::winword::{Cp, sprm};
use wordwright::{Document, Format};

use super::{fast_save, files};

pub fn record(kind: u16, instance: u16, body: &[u8]) -> Vec<u8> {
    let version = if kind <= kind::SP_CONTAINER { art::CONTAINER } else { 2 };
    let mut out = Vec::new();
    Record { kind, version, instance, body }.encode(&mut out);
    out
}

/// A drawing whose shapes have these ids and show these pictures, of a store with two.
pub fn dgg_info(stored: &mut Stored, shapes: &[(u32, u32)]) -> Vec<u8> {
    stored.attachments.clear();
    let entries = [files::jpeg(), files::bitmap(image::ImageFormat::Png)].map(|image| {
        let mut whole = Vec::new();
        blip::encode(&image, narrow(stored.attachments.len()), &mut whole);
        stored.attachments.push(whole[8 + Fbse::SIZE..].to_vec());
        record(kind::FBSE, whole[8].into(), &whole[8..8 + Fbse::SIZE])
    });
    let shapes = shapes.iter().flat_map(|&(number, picture)| {
        let mut shape = record(kind::FSP, 75, &[number, 0xA00].to_bytes());
        Options([(id::PIB, Value::Blip(picture))].into()).encode(&mut shape);
        record(kind::SP_CONTAINER, 0, &shape)
    });
    let drawing = record(kind::DG_CONTAINER, 0, &record(kind::SPGR_CONTAINER, 0, &shapes.collect::<Vec<_>>()));
    [record(kind::DGG_CONTAINER, 0, &record(kind::BSTORE_CONTAINER, 2, &entries.concat())), vec![0], drawing].concat()
}

/// The shape shows the second picture of the store, and the object is the first of two in the pool.
pub fn stored() -> Stored {
    let mut stored = fast_save::load(&super::write(&Document::new(), Format::Word97));
    let mut special = Vec::new();
    let mut object = Vec::new();
    special.number(sprm::CFSpec, 1);
    for (sprm, value) in [(sprm::CPicLocation, 7), (sprm::CFOle2, 1), (sprm::CFSpec, 1), (sprm::CFObj, 1)] {
        object.number(sprm, value);
    }
    let runs: [(&str, &[u8]); 7] = [
        ("\u{8}\u{13}", &special),
        ("EMBED A", &[]),
        ("\u{14}", &object),
        ("\u{15}\u{5}", &special),
        ("\r", &[]),
        ("\u{5}", &special),
        ("Why\r\r\r", &[]),
    ];
    stored.text = Vec::new();
    stored.characters = Vec::new();
    for (text, chpx) in runs {
        stored.text.extend(text.encode_utf16());
        extend_to(&mut stored.characters, Cp(stored.text.len()), stored.pool.add(chpx));
    }
    stored.paragraphs = [13, 18, 19, 20].map(|end| Span { end: Cp(end), ..stored.paragraphs[0] }).into();
    stored.sections[0].end = Cp(13);
    stored.fib.longs[Part::Main.length_index()] = 13;
    stored.fib.longs[Part::Comments.length_index()] = 6;

    fn plc<T: Wire>(entries: impl IntoIterator<Item = (usize, T)>, end: usize) -> Vec<u8> {
        let (positions, items) = entries.into_iter().map(|(cp, item)| (Cp(cp), item)).unzip();
        Plc { positions, items }.encode(Cp(end))
    }
    let mut owners = Vec::new();
    owners.put_xst("Commenting Person");
    let tables = [
        (Table::DggInfo, dgg_info(&mut stored, &[(1025, 2)])),
        (Table::PlcSpaMom, plc([(0, Spa { lid: 1025, rca: [0, 0, 500, 500], ..Spa::default() })], 13)),
        (
            Table::PlcfFldMom,
            plc(
                [(1, [0x13, 58]), (9, [0x14, 0xFF]), (10, [0x15, 0x80])]
                    .map(|(cp, [ch, grffld])| (cp, Fld { ch, grffld })),
                13,
            ),
        ),
        (
            Table::PlcfandRef,
            plc([(11, Atrd { initials: [2, 67, 80, 0, 0, 0, 0, 0, 0, 0], tag: -1, ..Atrd::default() })], 13),
        ),
        (Table::PlcfandTxt, plc([(0, ()), (5, ())], 8)),
        (Table::GrpXstAtnOwners, owners),
        (Table::SttbfRMark, Sttb::of(["Unknown", "Revising Person"]).encode()),
    ];
    stored.tables.extend(tables);
    let object = |text: &str| Storage { streams: [("Contents".into(), text.into())].into(), ..Storage::default() };
    let pool = Storage {
        storages: [("_7".into(), object("live object")), ("_8".into(), object("dead object"))].into(),
        ..Storage::default()
    };
    stored.storage.storages.insert(OBJECT_POOL.into(), pool);
    stored
}
