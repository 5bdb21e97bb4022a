//! Writes the Word for Windows family: raises a document to its stored form, which `save` then lays out.

mod lists;
pub mod save;
pub mod scrub;
mod stories;
mod styles;
pub mod sweep;
mod text;

use model::{Document, Error, Format, Result, Style};
use wire::record::{Put, Wire};
use wire::winword::dop::Dop;
use wire::winword::fib::{Fib, Table};
use wire::winword::fonts;
use wire::winword::plc::Sttb;
use wire::winword::stored::Stored;
use wire::{languages, property_set};

/// Word.Document.8.
const CLSID: [u8; 16] = [0x06, 0x09, 0x02, 0, 0, 0, 0, 0, 0xC0, 0, 0, 0, 0, 0, 0, 0x46];
const AMERICAN_ENGLISH: u16 = 0x0409;
/// The strings of [MS-DOC] SttbfAssoc.
const ASSOCIATED_STRINGS: usize = 18;

fn too_large(what: &'static str) -> Error {
    Error::TooLarge { format: Format::Word97, what }
}

/// The stored form of a fitted document.
pub fn raise(document: &Document) -> Result<Stored> {
    let language = document.styles.get(Style::NORMAL).and_then(|normal| normal.character.language.as_deref());
    let lid = language.and_then(languages::id).filter(|&lid| lid > 0x0400).unwrap_or(AMERICAN_ENGLISH);
    let mut stored = Stored { fib: Fib::word2003(lid), ..Stored::default() };
    let slots = styles::slots(&document.styles);
    let indexes = styles::indexes(document, &slots);
    let cascade = model::cascade::Cascade::new(&document.styles);

    stored.set_table(Table::Stshf, styles::encode(&slots, &cascade, &indexes));
    stored.set_table(Table::SttbfFfn, fonts::encode(&document.fonts));
    lists::raise(&document.lists, &indexes, &mut stored);
    stories::raise(document, text::Text::new(&mut stored, &indexes, &cascade));

    let properties = &document.properties;
    let first_section = document.sections.first().map(|section| section.format.clone()).unwrap_or_default();
    stored.set_table(Table::Dop, Dop::new(&document.settings, &first_section, properties).0);
    let mut associated = vec![""; ASSOCIATED_STRINGS];
    let texts = [&properties.title, &properties.subject, &properties.keywords, &String::new(), &properties.author];
    for (slot, text) in associated[2..].iter_mut().zip(texts.into_iter().chain([&properties.last_saved_by])) {
        *slot = crate::fit::shortened(text, 255);
    }
    stored.set_table(Table::SttbfAssoc, Sttb::of(associated).encode());
    stored.set_table(Table::SttbfRMark, Sttb::of(["Unknown"]).encode());
    stored.set_table(Table::RmdThreading, threading(1));

    stored.storage.clsid = CLSID;
    stored.storage.streams.insert("\u{1}CompObj".into(), comp_obj());
    property_set::encode(properties, &mut stored.storage);
    Ok(stored)
}

/// Says that no author's text came by e-mail. [MS-DOC] RmdThreading, which Word 2000 and later always write.
fn threading(authors: usize) -> Vec<u8> {
    let for_each_author = |extra: usize| Sttb(vec![(String::new(), vec![0; extra]); authors]).encode();
    let no_attributes: [u16; 6] = [0xFFFF, 0, 2, 0xFFFF, 0, 0];
    [for_each_author(8), for_each_author(0), [no_attributes; 2].to_bytes()].concat()
}

/// Tells other programs what the file is. [MS-OLEDS] CompObjStream.
fn comp_obj() -> Vec<u8> {
    const HEADER: [u32; 3] = [0xFFFE_0001, 0x0000_0A03, 0xFFFF_FFFF];
    const UNICODE_MARKER: u32 = 0x71B2_39F4;
    let mut out = HEADER.to_bytes();
    out.put(CLSID);
    for name in ["Microsoft Word 97-2003 Document\0", "MSWordDoc\0", "Word.Document.8\0"] {
        out.put(wire::record::fitted::<u32>(name.len()));
        out.extend(name.bytes());
    }
    out.put([UNICODE_MARKER, 0, 0, 0]);
    out
}
