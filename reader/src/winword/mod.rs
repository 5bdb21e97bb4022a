//! Reads the Word for Windows family: `load` brings a file into its stored form, and `lower` makes a document of it.

mod anchors;
pub mod compare;
pub mod dump;
mod fold;
mod formats;
pub mod leftovers;
mod lists;
pub mod load;
mod styles;
mod tables;
mod text;

use model::cascade::Cascade;
use model::*;
use rustc_hash::FxHashSet;
use wire::property_set;
use wire::winword::dop::{Dop, PROTECTION};
use wire::winword::fib::{Part, Table, WORD_2000};
use wire::winword::grpprl::Prl;
use wire::winword::lists::PlfLfo;
use wire::winword::properties::{Indexes, section};
use wire::winword::stored::Stored;
use wire::winword::stsh::Stsh;
use wire::winword::{Cp, fonts, sprm};

use crate::Input;

/// The tables that the model has no place for, with what they hold.
const UNSUPPORTED: [(Table, LossKind, &str); 9] = [
    (Table::StwUser, LossKind::Content, "document variables"),
    (Table::SttbfGlsy, LossKind::Content, "AutoText entries"),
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
        sprm::CPropRMark90 | sprm::CPropRMark | sprm::PPropRMark | sprm::TPropRMark | sprm::SPropRMark => {
            if prl.at::<u8>(0) != Some(0) {
                report.add(LossKind::Revision, "", place);
            }
        }
        sprm::SBrcTop80 => report.add(LossKind::Formatting, "the pictures of a page border", place),
        sprm::CPbiIBullet => report.add(LossKind::Formatting, "picture bullet", place),
        sprm::CPbiGrf | sprm::CCnf | sprm::PCnf => {}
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

pub fn lower(stored: &Stored, input: &Input<'_>, report: &mut Report) -> Result<Document> {
    let mut document = Document::new();
    document.fonts = or_report(fonts::decode(stored.table(Table::SttbfFfn)), Table::SttbfFfn, report);
    let sheet = Stsh::decode(stored.table(Table::Stshf))?;
    let uses = or_report(PlfLfo::decode(stored.table(Table::PlfLfo)), Table::PlfLfo, report);
    let font_names = document.fonts.iter().map(|font| font.name.clone()).collect();
    let indexes = Indexes::new(font_names, styles::names(&sheet), uses.0.len());
    let mut described = FxHashSet::default();
    document.fonts.retain(|font| !font.name.is_empty() && described.insert(font.name.clone()));
    document.styles = styles::lower(&sheet, &indexes, report);
    document.lists = lists::lower(stored, &uses, &indexes, report);
    document.properties = property_set::decode(&stored.storage, input.code_page, report);
    let dop = Dop(stored.table(Table::Dop).into());
    document.settings = dop.settings();
    report_unsupported(stored, &dop, report);

    let mut initial = section::initial();
    // Up to Word 2000, the notes of all sections are numbered alike.
    if stored.fib.n_fib() <= WORD_2000 {
        dop.number_notes(&mut initial);
    }
    let cascade = Cascade::new(&document.styles);
    let mut text = text::Text::new(stored, &indexes, &cascade, &input.limits, report);
    let (headers, header_part) = (stored.plc::<()>(Table::PlcfHdd), stored.part(Part::Headers));
    let header = |index: usize, place: Place, text: &mut text::Text<'_>| {
        let range = headers.range(index).filter(|range| range.start < range.end && index + 2 < headers.positions.len());
        // Each story ends with a mark that is no part of it.
        range.map(|range| text.story(&header_part, range.start..Cp(range.end.0 - 1), place)).transpose()
    };
    document.sections.clear();
    let mut start = Cp(0);
    for (index, span) in stored.sections.iter().enumerate() {
        if index > 0 && start >= stored.part(Part::Main).end {
            break;
        }
        let place = |story: Story| Place::new(story, index, 0);
        let skip = |prl| skip(prl, text.report, Some(place(Story::Body)));
        let mut section = Section::new(section::decode(stored.pool.get(span.set), initial.clone(), skip));
        section.blocks = text.story(&stored.part(Part::Main), start..span.end, place(Story::Body))?;
        start = span.end;
        let Section { headers, footers, .. } = &mut section;
        let (top, bottom) = (Story::Header, Story::Footer);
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
    text.finish();
    Ok(document)
}

fn report_unsupported(stored: &Stored, dop: &Dop, report: &mut Report) {
    for (table, kind, detail) in UNSUPPORTED {
        // An empty table is only its header.
        if stored.table(table).len() > 10 {
            report.add(kind, detail, None);
        }
    }
    if PROTECTION.into_iter().any(|field| dop.get(field) == Some(1)) {
        report.add(LossKind::Setting, "protection against editing", None);
    }
    if stored.glossary.is_some() {
        report.add(LossKind::Content, "AutoText entries", None);
    }
    report.add_many(LossKind::Signature, "", None, is_signed(stored).into());
    for name in stored.storage.storages.keys().chain(stored.storage.streams.keys()) {
        match name.as_str() {
            "Macros" => report.add(LossKind::Macros, "", None),
            "MsoDataStore" => report.add(LossKind::Content, "custom XML data", None),
            _ => {}
        }
    }
}

/// Whether the file has a digital signature, which no other file's bytes will match.
pub fn is_signed(stored: &Stored) -> bool {
    let mut names = stored.storage.storages.keys().chain(stored.storage.streams.keys());
    names.any(|name| matches!(name.as_str(), "_signatures" | "_xmlsignatures" | "\u{5}DigitalSignature"))
}
