//! Lists a file's records: its layout, its text with the formatting, its tables, and what the Data stream holds.
//!
//! Positions are in characters. The modifiers of the versions before Word 97 have the names that the stored form gives
//! them, with the version's own operands.

mod drawings;
mod operands;
mod settings;
mod tables;
mod values;

use std::collections::BTreeSet;

use model::{Report, Result};
use wire::compound::Storage;
use wire::encryption::binary::Scheme;
use wire::property_set;
use wire::record::{Wire, saturated};
use wire::winword::fib::{Fib, FibBase, Part, Table, flag, long};
use wire::winword::fkp::decode_bins;
use wire::winword::grpprl::{Prls, find};
use wire::winword::picture::Picf;
use wire::winword::piece::Clx;
use wire::winword::stored::{MAIN_STREAM, Span, Stored, split_papx};
use wire::winword::{links, sprm};

use super::load::load;
use super::upgrade::page;
use crate::Input;
use crate::listing::{Listing, flags, spaced};
use operands::modifiers;
use tables::Older;
use values::Value;

/// The flags of the FIB. Those without a name count the fast saves.
#[rustfmt::skip]
const FIB_FLAGS: [&str; 16] = [
    "fDot", "fGlsy", "fComplex", "fHasPic", "", "", "", "", "fEncrypted", "fWhichTblStm", "fReadOnlyRecommended",
    "fWriteReservation", "fExtChar", "fLoadOverride", "fFarEast", "fObfuscated",
];

pub fn dump(storage: Storage, scheme: Option<Scheme>, input: &Input<'_>) -> Result<String> {
    let mut out = Listing::default();
    if let Some(scheme) = scheme {
        out.heading(format_args!("Encryption {scheme:?}"));
    }
    out.heading("Streams");
    streams(&storage, "", &mut out);
    layout(&storage, &mut out)?;
    let mut report = Report::default();
    let (stored, _) = load(storage, scheme, input, &mut report)?;
    text(&stored, &mut out);
    let older = stored.fib.older.map(|version| Older { version, page: page(&stored, input) });
    for (&table, bytes) in &stored.tables {
        out.heading(table.name());
        if let Err(error) = tables::show(table, bytes, older, &mut out) {
            out.entry(error);
        }
    }
    linked_modifiers(&stored, &mut out);
    pictures(&stored, &mut out);
    out.heading("Properties");
    out.entry(format_args!("{:?}", property_set::decode(&stored.storage, input.code_page, &mut report)));
    for loss in report.losses() {
        out.heading(loss);
    }
    Ok(out.finish())
}

fn streams(storage: &Storage, path: &str, out: &mut Listing) {
    for (name, bytes) in &storage.streams {
        out.entry(format_args!("{path}{} {}", name.escape_debug(), bytes.len()));
    }
    for (name, inner) in &storage.storages {
        streams(inner, &format!("{path}{}/", name.escape_debug()), out);
    }
}

fn fib_base(base: &FibBase, out: &mut Listing) {
    let FibBase { ident, n_fib, unused, lid, pn_next, n_fib_back, key, envr, more_flags, .. } = base;
    out.entry(format_args!("wIdent={ident:#x} nFib={n_fib:#x} nProduct={unused:#x} lid={lid:#x} pnNext={pn_next}"));
    let quick_saves = (base.flags & flag::QUICK_SAVES) >> flag::QUICK_SAVES.trailing_zeros();
    out.entry(format_args!("flags={} cQuickSaves={quick_saves}", flags(base.flags & !flag::QUICK_SAVES, &FIB_FLAGS)));
    out.entry(format_args!("nFibBack={n_fib_back:#x} lKey={key:#x} envr={envr} moreFlags={more_flags:#x}"));
    out.entry(format_args!(
        "chs={} chsTables={} fcMin={} fcMac={}",
        base.chs, base.chs_tables, base.fc_min, base.fc_mac
    ));
}

/// What the stored form no longer has: the FIB's offsets, the pieces and the bin tables.
fn layout(storage: &Storage, out: &mut Listing) -> Result<()> {
    let fib = Fib::decode(storage.stream(MAIN_STREAM).unwrap_or_default())?;
    out.heading("Fib");
    fib_base(&fib.base, out);
    out.entry(format_args!(
        "nFib {:#x}, cbRgFcLcb {:#x}, cbMac {}",
        fib.n_fib(),
        fib.pairs.len(),
        fib.longs[long::CB_MAC]
    ));
    for (index, &[offset, size]) in fib.pairs.iter().enumerate() {
        if size != 0 {
            out.entry(format_args!("{} at {offset}, {size} bytes", Table(index).name()));
        }
    }
    let table = |table: Table| {
        let [offset, size] = fib.pairs.get(table.0)?.map(saturated::<usize>);
        storage.stream(fib.table_stream())?.get(offset..)?.get(..size)
    };
    if let Ok(clx) = Clx::decode(table(Table::Clx).unwrap_or_default(), &fib) {
        pieces(&clx, &fib, out);
    }
    for name in [Table::PlcfBteChpx, Table::PlcfBtePapx] {
        out.heading(name.name());
        let bins = decode_bins(name, table(name).unwrap_or_default(), &fib);
        for (index, page) in bins.items.iter().enumerate() {
            match bins.positions.get(index).filter(|_| index + 1 < bins.positions.len()) {
                Some(fc) => out.entry(format_args!("from offset {}: page {page}", fc.0)),
                None => out.entry(format_args!("not listed: page {page}")),
            }
        }
    }
    Ok(())
}

fn pieces(clx: &Clx<'_>, fib: &Fib, out: &mut Listing) {
    out.heading("Clx");
    for (index, grpprl) in clx.grpprls.iter().enumerate() {
        let mut stored = Vec::new();
        match fib.older {
            Some(version) => _ = version.widen(grpprl, &mut stored),
            None => stored.extend_from_slice(grpprl),
        }
        out.entry(format_args!("Prc {index}: {}", modifiers(&stored, fib.older)));
    }
    for (cp, pcd) in clx.pieces.entries() {
        let (start, width) = pcd.place(fib.older);
        out.entry(format_args!("{}: {}-bit at {}, prm {:#x}", cp.0, 8 * width, start.0, pcd.prm));
    }
}

fn text(stored: &Stored, out: &mut Listing) {
    out.heading("Parts");
    for part in Part::ALL {
        let range = stored.part(part);
        if !range.is_empty() {
            out.entry(format_args!("{part:?} {}..{}", range.start.0, range.end.0));
        }
    }
    let version = stored.fib.older;
    spans("Chpx", stored, &stored.characters, out, |text, chpx| {
        format!("{:?} {}", String::from_utf16_lossy(text), modifiers(chpx, version))
    });
    spans("Papx", stored, &stored.paragraphs, out, |_, papx| {
        let (istd, grpprl) = split_papx(papx);
        format!("istd {istd} {}", modifiers(grpprl, version))
    });
    spans("Sepx", stored, &stored.sections, out, |_, sepx| modifiers(sepx, version));
}

/// Lists spans, each of which is shown by its text and its properties.
fn spans(heading: &str, stored: &Stored, spans: &[Span], out: &mut Listing, show: impl Fn(&[u16], &[u8]) -> String) {
    out.heading(heading);
    let mut start = 0;
    for span in spans {
        let end = span.end.0;
        out.entry(format_args!("{start}..{end} {}", show(&stored.text[start..end], stored.pool.get(span.set))));
        start = end;
    }
}

/// The modifiers of paragraphs and rows that are too long for a page, and lie in the Data stream.
fn linked_modifiers(stored: &Stored, out: &mut Listing) {
    let mut seen = BTreeSet::new();
    for span in &stored.paragraphs {
        let (_, grpprl) = split_papx(stored.pool.get(span.set));
        if let Some(link) = Prls(grpprl).find(links::is_link)
            && seen.insert(link.unsigned())
            && let Some(behind) = links::linked(link, &stored.data)
        {
            out.heading(format_args!("PrcData at {}", link.unsigned()));
            out.entry(modifiers(behind, stored.fib.older).trim_start());
        }
    }
}

fn pictures(stored: &Stored, out: &mut Listing) {
    let sets = stored.characters.iter().map(|span| stored.pool.get(span.set));
    let pictures = sets.filter(|set| find(set, sprm::CFData).is_none() && find(set, sprm::CFOle2).is_none());
    let locations = pictures.filter_map(|set| Some(saturated::<usize>(find(set, sprm::CPicLocation)?.unsigned())));
    for location in locations.collect::<BTreeSet<_>>() {
        let Some(picf) = Picf::at(&stored.data, location) else { continue };
        out.heading(format_args!("Picf at {location}"));
        out.entry(format_args!(
            "mm {:#x}, goal {:?}, scale {:?}, crop {:?}",
            picf.mm, picf.goal, picf.scale, picf.crop
        ));
        if stored.fib.older.is_none() {
            out.entry(format_args!("borders {}", spaced(picf.borders.map(|brc| Value::Brc80.show(&brc.to_bytes())))));
            drawings::records(stored.data[location..].get(Picf::SIZE..saturated(picf.lcb)).unwrap_or_default(), 1, out);
        }
    }
}
