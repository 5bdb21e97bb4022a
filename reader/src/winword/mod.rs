//! Reads the Word for Windows family: `load` brings a file into its stored form, `upgrade` puts that of an older
//! version into Word 97's terms, and `lower` makes a document of it.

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
use wire::winword::fib::{Part, Table, WORD_2000, flag};
use wire::winword::grpprl::Prl;
use wire::winword::lists::PlfLfo;
use wire::winword::mapping::fonts;
use wire::winword::mapping::older::lists::gather;
use wire::winword::mapping::older::numbering::Item;
use wire::winword::mapping::{Indexes, section};
use wire::winword::plc::Sttb;
use wire::winword::stored::{SetId, Span, Stored};
use wire::winword::stsh::Stsh;
use wire::winword::{Cp, macros, sprm};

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
    let Some(version) = stored.fib.older else { return lower(&stored, Default::default(), input, report) };
    let older = upgrade::upgrade(&mut stored, version, input, report)?;
    let mut document = lower(&stored, older.items.each_ref().map(Vec::as_slice), input, report)?;
    older.finish(&stored, &mut document);
    Ok(document)
}

/// `items` are what the paragraphs of Word 6 name in place of lists, in the document and in its glossary.
fn lower(stored: &Stored, items: [&[Item]; 2], input: &Input<'_>, report: &mut Report) -> Result<Document> {
    let mut document = lower_text([stored; 2], &stored.sections, items[0], input, report)?;
    document.properties = property_set::decode(&stored.storage, input.code_page, report);
    document.variables = or_report(macros::decode_variables(stored.table(Table::StwUser)), Table::StwUser, report);
    document.template = stored.fib.has(flag::TEMPLATE);
    let (names, is_customised) = macros::decode_names(stored.table(Table::Cmds)).unwrap_or_default();
    report.add_many(LossKind::Setting, "keys, menus and toolbars", None, is_customised.into());
    if let Some(project) = stored.storage.storages.get(macros::STORAGE) {
        document.macros = Some(make!(Macros { project: project.encode()?.into(), names }));
    }
    if let Some(glossary) = &stored.glossary {
        let names = or_report(Sttb::decode("SttbfGlsy", glossary.table(Table::SttbfGlsy)), Table::SttbfGlsy, report);
        let ends = glossary.plc::<()>(Table::PlcfGlsy).positions.into_iter().skip(1).take(names.0.len());
        let entries: Vec<Span> = ends.map(|end| Span { end, set: SetId::default() }).collect();
        let names: Vec<Name> = names.0.into_iter().take(entries.len()).map(|name| name.0.into()).collect();
        if !names.is_empty() {
            let mut inner = lower_text([glossary, stored], &entries, items[1], input, report)?;
            for section in &mut inner.sections {
                *section = make!(Section { blocks: std::mem::take(&mut section.blocks) });
            }
            document.glossary = Some(Box::new(make!(Glossary { names, document: inner })));
        }
    }
    report_unsupported(stored, report);
    Ok(document)
}

/// Reads what a glossary has too. The second stored document is the one with the Data stream.
fn lower_text(
    [stored, whole]: [&Stored; 2],
    sections: &[Span],
    items: &[Item],
    input: &Input<'_>,
    report: &mut Report,
) -> Result<Document> {
    let mut document = Document::new();
    document.fonts = or_report(fonts::decode(stored.table(Table::SttbfFfn)), Table::SttbfFfn, report);
    let sheet = Stsh::decode(stored.table(Table::Stshf))?;
    let uses = or_report(PlfLfo::decode(stored.table(Table::PlfLfo)), Table::PlfLfo, report);
    let font_names = document.fonts.iter().map(|font| font.name.clone()).collect();
    let indexes = Indexes::new(font_names, styles::names(&sheet), uses.0.len().max(items.len()));
    let authors = Sttb::decode("SttbfRMark", stored.table(Table::SttbfRMark)).unwrap_or_default();
    let indexes = indexes.with_authors(authors.0.into_iter().map(|author| author.0.into()).collect());
    let mut described = FxHashSet::default();
    document.fonts.retain(|font| !font.name.is_empty() && described.insert(font.name.clone()));
    document.styles = styles::lower(&sheet, &indexes, report);

    let dop = Dop(stored.table(Table::Dop).into());
    document.settings = dop.settings();

    let mut initial = section::initial();
    // Up to Word 2000, the notes of all sections are numbered alike.
    if stored.fib.n_fib() <= WORD_2000 {
        dop.number_notes(&mut initial);
    }
    let cascade = Cascade::new(&document.styles);
    let mut text = text::Text::new([stored, whole], &indexes, &cascade, &input.limits, report);
    document.lists = lists::lower(stored, &uses, &text.bullets()?, &indexes, text.report);
    if let Some(options) = text.drawings.background.take().filter(|options| options.fill(None, false).is_some()) {
        document.background = Some(options.color(id::FILL_COLOR, Color::WHITE));
        let is_plain = options.number(id::FILL_TYPE).is_none_or(|kind| kind == 0);
        text.report.add_many(
            LossKind::Formatting,
            "the pattern or picture of the background",
            None,
            (!is_plain).into(),
        );
    }
    let headers = stored.plc::<()>(Table::PlcfHdd);
    let header_part = stored.part(Part::Headers);
    let header = |index: usize, place: Place, text: &mut text::Text<'_>| {
        let range = headers.range(index).filter(|range| range.start < range.end && index + 2 < headers.positions.len());
        // Each story ends with a mark that is no part of it.
        range.map(|range| text.story(&header_part, range.start..Cp(range.end.0 - 1), place)).transpose()
    };
    document.sections.clear();
    let mut start = Cp(0);
    for (index, span) in sections.iter().enumerate() {
        if index > 0 && start >= stored.part(Part::Main).end {
            break;
        }
        let place = |story: Story| Place::new(story, index, 0);
        let skip = |prl| skip(prl, text.report, Some(place(Story::Body)));
        let mut section = Section::new(section::decode(stored.pool.get(span.set), initial.clone(), skip));
        section.blocks = text.story(&stored.part(Part::Main), start..span.end, place(Story::Body))?;
        start = span.end;
        let Section { headers, footers, .. } = &mut section;
        let top = Story::Header;
        let bottom = Story::Footer;
        #[rustfmt::skip]
        let slots = [
            (&mut headers.even, top), (&mut headers.odd, top), (&mut footers.even, bottom), (&mut footers.odd, bottom),
            (&mut headers.first, top), (&mut footers.first, bottom),
        ];
        for (number, (slot, story)) in (6 + 6 * index..).zip(slots) {
            *slot = header(number, place(story), &mut text)?;
        }
        document.sections.push(section);
    }
    let sets = [&mut document.footnote_separators, &mut document.endnote_separators];
    let separators =
        sets.into_iter().flat_map(|set| [&mut set.separator, &mut set.continuation, &mut set.continuation_notice]);
    for (number, slot) in separators.enumerate() {
        *slot = header(number, Place::new(Story::NoteSeparator, 0, 0), &mut text)?;
    }
    if !items.is_empty() {
        gather(&mut document, items);
    }
    if [Table::DggInfo, Table::PlcfDoaMom, Table::PlcfDoaHdr].iter().any(|table| stored.tables.contains_key(table)) {
        number_drawings(&mut document);
    }

    Ok(document)
}

fn report_unsupported(stored: &Stored, report: &mut Report) {
    for (table, kind, detail) in UNSUPPORTED {
        // An empty table is only its header.
        if stored.table(table).len() > 10 {
            report.add(kind, detail, None);
        }
    }
    report.add_many(LossKind::Signature, "", None, is_signed(stored).into());
    report.add_many(
        LossKind::Content,
        "custom XML data",
        None,
        stored.storage.storages.contains_key("MsoDataStore").into(),
    );
}

/// Whether the file has a digital signature, which no other file's bytes will match.
pub fn is_signed(stored: &Stored) -> bool {
    let mut names = stored.storage.storages.keys().chain(stored.storage.streams.keys());
    names.any(|name| matches!(name.as_str(), "_signatures" | "_xmlsignatures" | "\u{5}DigitalSignature"))
}
