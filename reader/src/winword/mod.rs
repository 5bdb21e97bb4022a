//! Reads the Word for Windows family: `load` brings a file into its stored form, `upgrade` puts that of an older
//! version into Word 97's terms, and `read` makes a document of it.

mod anchors;
pub mod compare;
mod drawings;
pub mod dump;

mod formats;
mod keywords;
pub mod leftovers;
mod lists;
pub mod load;
mod primitives;
mod sections;
mod special_characters;
mod styles;
mod tables;
mod text;
pub mod upgrade;

use model::cascade::Cascade;
use model::*;
use rustc_hash::FxHashSet;
use wire::art::options::id;
use wire::property_set;
use wire::winword::dop::Dop;
use wire::winword::fib::{Table, WORD_2000, flag};
use wire::winword::grpprl::Prl;
use wire::winword::lists::PlfLfo;
use wire::winword::mapping::fonts;
use wire::winword::mapping::older::lists::gather;
use wire::winword::mapping::older::numbering::Item;
use wire::winword::mapping::{Indexes, section};
use wire::winword::plc::Sttb;
use wire::winword::stored::{SetId, Span, Stored};
use wire::winword::stsh::Stsh;
use wire::winword::{macros, sprm};

use self::upgrade::Items;
use crate::Input;

/// The tables that the model has no place for, with what they hold.
const UNSUPPORTED: [(Table, LossKind, &str); 7] = [
    (Table::PlcfWkb, LossKind::Content, "links to subdocuments"),
    (Table::Pms, LossKind::Setting, "mail merge"),
    (Table::RouteSlip, LossKind::Setting, "routing slip"),
    (Table::SttbTtmbd, LossKind::Content, "embedded fonts"),
    (Table::SttbfBkmkProt, LossKind::Setting, "ranges that may be edited"),
    (Table::SttbfBkmkSdt, LossKind::ContentControl, ""),
    (Table::SttbfCaption, LossKind::Setting, "caption labels"),
];

/// Reports a modifier that the model has no place for.
fn skip(prl: Prl<'_>, report: &mut Report, place: Option<Place>) {
    match prl.sprm {
        sprm::SPropRMark if prl.at::<u8>(0) != Some(0) => report.add(LossKind::Revision, "of a section", place),
        sprm::SPropRMark | sprm::CPbiIBullet | sprm::CPbiGrf | sprm::CCnf | sprm::PCnf => {}
        // A value of zero says that the property is off.
        other if sprm::NOISE.contains(&other) || prl.operand.iter().all(|&byte| byte == 0) => {}
        other => report.add(LossKind::Formatting, &other.to_string(), place),
    }
}

/// What a table holds, or nothing if it is damaged, which is reported.
fn or_report<T: Default>(decoded: Result<T>, table: Table, report: &mut Report) -> T {
    decoded.unwrap_or_else(|_| {
        report.add(LossKind::Damage, table.name(), None);
        T::default()
    })
}

pub fn read(mut stored: Stored, input: &Input<'_>, report: &mut Report) -> Result<Document> {
    let Some(version) = stored.fib.older else { return read_modern(&stored, &Items::default(), input, report) };
    let older = upgrade::upgrade(&mut stored, version, input, report)?;
    let mut document = read_modern(&stored, &older.items, input, report)?;
    older.finish(&stored, &mut document);
    Ok(document)
}

/// Reads a stored form that is in Word 97's terms.
fn read_modern(stored: &Stored, items: &Items, input: &Input<'_>, report: &mut Report) -> Result<Document> {
    let source = Source { stored, whole: stored, sections: &stored.sections, items: &items.of_document };
    let mut document = read_text(&source, input, report)?;
    document.properties = property_set::decode(&stored.storage, input.code_page, report);
    document.variables = or_report(macros::decode_variables(stored.table(Table::StwUser)), Table::StwUser, report);
    document.template = stored.fib.has(flag::TEMPLATE);
    let (names, is_customised) = macros::decode_names(stored.table(Table::Cmds)).unwrap_or_default();
    if is_customised {
        report.add(LossKind::Setting, "keys, menus and toolbars", None);
    }
    if let Some(project) = stored.storage.storages.get(macros::STORAGE) {
        document.macros = Some(make!(Macros { project: project.encode()?.into(), names }));
    }
    document.glossary = read_glossary(stored, &items.of_glossary, input, report)?.map(Box::new);
    report_unsupported(stored, report);
    Ok(document)
}

/// Reads a template's AutoText entries, each as a section.
fn read_glossary(whole: &Stored, items: &[Item], input: &Input<'_>, report: &mut Report) -> Result<Option<Glossary>> {
    let Some(stored) = &whole.glossary else { return Ok(None) };
    let names = or_report(Sttb::decode("SttbfGlsy", stored.table(Table::SttbfGlsy)), Table::SttbfGlsy, report);
    let ends = stored.plc::<()>(Table::PlcfGlsy).positions.into_iter().skip(1).take(names.0.len());
    let entries: Vec<Span> = ends.map(|end| Span { end, set: SetId::default() }).collect();
    let names: Vec<Name> = names.0.into_iter().take(entries.len()).map(|(name, _)| name.into()).collect();
    if names.is_empty() {
        return Ok(None);
    }
    let mut document = read_text(&Source { stored, whole, sections: &entries, items }, input, report)?;
    for section in &mut document.sections {
        *section = make!(Section { blocks: std::mem::take(&mut section.blocks) });
    }
    Ok(Some(make!(Glossary { names, document })))
}

/// A document or a glossary that is to be read.
struct Source<'a> {
    stored: &'a Stored,
    /// The document with the Data stream: `stored` itself, or the template if that is its glossary.
    whole: &'a Stored,
    sections: &'a [Span],
    /// What the paragraphs of Word 6 name in place of lists.
    items: &'a [Item],
}

/// Reads what a document and a glossary both have.
fn read_text(source: &Source<'_>, input: &Input<'_>, report: &mut Report) -> Result<Document> {
    let &Source { stored, whole, sections, items } = source;
    let mut document = Document::new();
    document.fonts = or_report(fonts::decode(stored.table(Table::SttbfFfn)), Table::SttbfFfn, report);
    let sheet = Stsh::decode(stored.table(Table::Stshf))?;
    let uses = or_report(PlfLfo::decode(stored.table(Table::PlfLfo)), Table::PlfLfo, report);
    let font_names = document.fonts.iter().map(|font| font.name.clone()).collect();
    let indexes = Indexes::new(font_names, styles::names(&sheet), uses.0.len().max(items.len()));
    let authors = Sttb::decode("SttbfRMark", stored.table(Table::SttbfRMark)).unwrap_or_default();
    let indexes = indexes.with_authors(authors.0.into_iter().map(|(author, _)| author.into()).collect());
    let mut described = FxHashSet::default();
    document.fonts.retain(|font| !font.name.is_empty() && described.insert(font.name.clone()));
    document.styles = styles::read(&sheet, &indexes, report);

    let dop = Dop(stored.table(Table::Dop).into());
    document.settings = dop.settings();
    let mut initial = section::initial();
    // Up to Word 2000, the notes of all sections are numbered alike.
    if stored.fib.n_fib() <= WORD_2000 {
        dop.number_notes(&mut initial);
    }

    let cascade = Cascade::new(&document.styles);
    let mut text = text::Text::new(stored, whole, &indexes, &cascade, &input.limits, report);
    document.lists = lists::read(stored, &uses, &text.bullets()?, &indexes, text.report);
    if let Some(options) = text.drawings.background.take().filter(|options| options.fill(None, false).is_some()) {
        document.background = Some(options.color(id::FILL_COLOR, Color::WHITE));
        if options.number(id::FILL_TYPE).is_some_and(|kind| kind != 0) {
            text.report.add(LossKind::Formatting, "the pattern or picture of the background", None);
        }
    }
    sections::read(sections, &initial, &mut text, &mut document)?;
    if !items.is_empty() {
        gather(&mut document, items);
    }
    if [Table::DggInfo, Table::PlcfDoaMom, Table::PlcfDoaHdr].iter().any(|table| stored.tables.contains_key(table)) {
        number_drawings(&mut document);
    }
    Ok(document)
}

/// Whether a table has more than the header that an empty one has too.
fn has_entries(stored: &Stored, table: Table) -> bool {
    const LONGEST_HEADER: usize = 10;
    stored.table(table).len() > LONGEST_HEADER
}

fn report_unsupported(stored: &Stored, report: &mut Report) {
    for (table, kind, detail) in UNSUPPORTED {
        if has_entries(stored, table) {
            report.add(kind, detail, None);
        }
    }
    if is_signed(stored) {
        report.add(LossKind::Signature, "", None);
    }
    if stored.storage.storages.contains_key("MsoDataStore") {
        report.add(LossKind::Content, "custom XML data", None);
    }
}

/// Whether the file has a digital signature, which no other file's bytes will match.
pub fn is_signed(stored: &Stored) -> bool {
    let mut names = stored.storage.storages.keys().chain(stored.storage.streams.keys());
    names.any(|name| matches!(name.as_str(), "_signatures" | "_xmlsignatures" | "\u{5}DigitalSignature"))
}
