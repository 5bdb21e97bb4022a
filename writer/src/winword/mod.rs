//! Writes the Word for Windows family: raises a document to its stored form, which `save` then lays out.

mod changes;
mod comments;
mod drawings;
mod lists;
mod runs;
pub mod save;
pub mod scrub;
mod stories;
mod styles;
pub mod sweep;
mod text;

use model::{Document, Error, Format, Glossary, Macros, Name, Result};
use wire::record::Wire;
use wire::winword::dop::Dop;
use wire::winword::fib::{Fib, Table, flag};
use wire::winword::plc::Sttb;
use wire::winword::stored::Stored;
use wire::winword::{fonts, macros};
use wire::{ole, property_set};

/// Word.Document.8.
const CLSID: u128 = 0x0002_0906_0000_0000_C000_0000_0000_0046;
/// The strings of [MS-DOC] SttbfAssoc.
const ASSOCIATED_STRINGS: usize = 18;

fn too_large(what: &'static str) -> Error {
    Error::TooLarge { format: Format::Word97, what }
}

/// The stored form of a fitted document.
pub fn raise(document: &Document) -> Result<Stored> {
    let mut stored = Stored { fib: Fib::word2003(), ..Stored::default() };
    raise_text(document, &mut stored)?;
    if let Some(Glossary { names, document, .. }) = document.glossary.as_deref() {
        let (data, storage) = (std::mem::take(&mut stored.data), std::mem::take(&mut stored.storage));
        let mut glossary = Stored { fib: Fib::word2003(), data, storage, ..Stored::default() };
        glossary.fib.base.flags |= flag::GLOSSARY | flag::TEMPLATE;
        raise_text(document, &mut glossary)?;
        let entries = names.iter().map(|name| (name.to_string(), vec![0, 0, 0xFF, 0xFF]));
        glossary.set_table(Table::SttbfGlsy, Sttb(entries.collect()).encode());
        (stored.data, stored.storage) = (std::mem::take(&mut glossary.data), std::mem::take(&mut glossary.storage));
        stored.glossary = Some(Box::new(glossary));
    }
    if let Some(Macros { project, names, .. }) = &document.macros {
        stored.storage.storages.extend(ole::whole_storage(project).map(|project| (macros::STORAGE.into(), project)));
        stored.set_table(Table::Cmds, macros::encode_names(names));
    }
    stored.fib.base.flags |= if document.template { flag::TEMPLATE } else { 0 };
    stored.set_table(Table::StwUser, macros::encode_variables(&document.variables));
    ole::describe(&mut stored.storage, CLSID, ["Microsoft Word 97-2003 Document", "MSWordDoc", "Word.Document.8"]);
    property_set::encode(&document.properties, &mut stored.storage);
    Ok(stored)
}

/// Raises what a glossary has too.
fn raise_text(document: &Document, stored: &mut Stored) -> Result<()> {
    let slots = styles::slots(&document.styles);
    let indexes = styles::indexes(document, &slots).with_authors(vec!["Unknown".into()]);
    let cascade = model::cascade::Cascade::new(&document.styles);

    stored.set_table(Table::Stshf, styles::encode(&slots, &cascade, &indexes));
    stored.set_table(Table::SttbfFfn, fonts::encode(&document.fonts));
    let bullets = lists::raise(&document.lists, &indexes, stored);
    stories::raise(document, bullets, text::Text::new(stored, &indexes, &cascade));

    let properties = &document.properties;
    let first_section = document.sections.first().map(|section| section.format.clone()).unwrap_or_default();
    stored.set_table(Table::Dop, Dop::new(&document.settings, &first_section, properties).0);
    let mut associated = vec![""; ASSOCIATED_STRINGS];
    let texts = [&properties.title, &properties.subject, &properties.keywords, &String::new(), &properties.author];
    for (slot, text) in associated[2..].iter_mut().zip(texts.into_iter().chain([&properties.last_saved_by])) {
        *slot = crate::fit::shortened(text, 255);
    }
    stored.set_table(Table::SttbfAssoc, Sttb::of(associated).encode());
    let authors = indexes.authors();
    if authors.len() > 0x7FFF {
        return Err(too_large("the number of authors"));
    }
    stored.set_table(Table::SttbfRMark, Sttb::of(authors.iter().map(Name::as_str)).encode());
    stored.set_table(Table::RmdThreading, threading(authors.len()));
    Ok(())
}

/// Says that no author's text came by e-mail. [MS-DOC] RmdThreading, which Word 2000 and later always write.
fn threading(authors: usize) -> Vec<u8> {
    let for_each_author = |extra: usize| Sttb(vec![(String::new(), vec![0; extra]); authors]).encode();
    let no_attributes: [u16; 6] = [0xFFFF, 0, 2, 0xFFFF, 0, 0];
    [for_each_author(8), for_each_author(0), [no_attributes; 2].to_bytes()].concat()
}
