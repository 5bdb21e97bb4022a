//! Lists a file's records. Positions are in characters, and operands in hexadecimal.

use std::fmt::{Debug, Display, Write};

use model::{Report, Result};
use wire::compound::Storage;
use wire::encryption::binary::Scheme;
use wire::record::{Wire, fitted};
use wire::winword::fib::{Fib, Part, Table};
use wire::winword::fields::Fld;
use wire::winword::grpprl::{Prls, find};
use wire::winword::lists::{Lvl, PlfLfo, PlfLst};
use wire::winword::picture::Picf;
use wire::winword::piece::Clx;
use wire::winword::plc::{Atrd, Fbkf, Ftxbxs, Plc, Spa, Sttb};
use wire::winword::stored::{MAIN_STREAM, Span, Stored, split_papx};
use wire::winword::stsh::Stsh;
use wire::winword::{Cp, fonts, links, sprm};
use wire::{art, property_set};

use wire::code_page::CodePage;
use wire::winword::fkp::decode_bins;
use wire::winword::older::{Version, primitives::Fdoa, strings};

use super::load::load;
use super::upgrade::page;
use crate::Input;

struct Dump(String);

impl Dump {
    fn heading(&mut self, heading: impl Display) {
        _ = writeln!(self.0, "{heading}");
    }

    fn line(&mut self, line: impl Display) {
        _ = writeln!(self.0, "  {}", line.to_string().trim_end());
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn modifiers(grpprl: &[u8]) -> String {
    Prls(grpprl).map(|prl| format!("{}={} ", prl.sprm, hex(prl.operand))).collect()
}

pub fn dump(storage: Storage, scheme: Option<Scheme>, input: &Input<'_>) -> Result<String> {
    let mut out = Dump(String::new());
    scheme.into_iter().for_each(|scheme| out.heading(format_args!("Encryption {scheme:?}")));
    out.heading("Streams");
    streams(&storage, "", &mut out);
    layout(&storage, &mut out)?;
    let mut report = Report::default();
    let (stored, _) = load(storage, scheme, input, &mut report)?;
    text(&stored, &mut out);
    for (&table, bytes) in &stored.tables {
        out.heading(table.name());
        if let Err(error) =
            table_entries(table, bytes, stored.fib.older.map(|version| (version, page(&stored, input))), &mut out)
        {
            out.line(error);
        }
    }
    pictures(&stored, &mut out);
    out.heading("Properties");
    out.line(format_args!("{:?}", property_set::decode(&stored.storage, input.code_page, &mut report)));
    report.losses().iter().for_each(|loss| out.heading(loss));
    Ok(out.0)
}

fn streams(storage: &Storage, path: &str, out: &mut Dump) {
    for (name, bytes) in &storage.streams {
        out.line(format_args!("{path}{} {}", name.escape_debug(), bytes.len()));
    }
    for (name, inner) in &storage.storages {
        streams(inner, &format!("{path}{}/", name.escape_debug()), out);
    }
}

/// What the stored form no longer has: the FIB's offsets, the pieces and the bin tables.
fn layout(storage: &Storage, out: &mut Dump) -> Result<()> {
    let fib = Fib::decode(storage.stream(MAIN_STREAM).unwrap_or_default())?;
    out.heading("Fib");
    out.line(format_args!("{:x?}", fib.base));
    out.line(format_args!("nFib {:#x}, cbRgFcLcb {:#x}, cbMac {}", fib.n_fib(), fib.pairs.len(), fib.longs[0]));
    for (index, [offset, size]) in fib.pairs.iter().enumerate().filter(|pair| pair.1[1] != 0) {
        out.line(format_args!("{} at {offset}, {size} bytes", Table(index).name()));
    }
    let table = |table: Table| {
        let [offset, size] = fib.pairs.get(table.0)?.map(fitted::<usize>);
        storage.stream(fib.table_stream())?.get(offset..)?.get(..size)
    };
    if let Ok(clx) = Clx::decode(table(Table::Clx).unwrap_or_default(), &fib) {
        out.heading("Clx");
        for (index, grpprl) in clx.grpprls.iter().enumerate() {
            let mut wide = Vec::new();
            let stored = fib.older.map(|version| version.widen(grpprl, &mut wide)).map_or(*grpprl, |_| &wide);
            out.line(format_args!("Prc {index}: {}", modifiers(stored)));
        }
        for (cp, pcd) in clx.pieces.entries() {
            let (start, width) = pcd.place(fib.older);
            out.line(format_args!("{}: {}-bit at {}, prm {:#x}", cp.0, 8 * width, start.0, pcd.prm));
        }
    }
    for name in [Table::PlcfBteChpx, Table::PlcfBtePapx] {
        out.heading(name.name());
        let bins = decode_bins(name, table(name).unwrap_or_default(), &fib);
        for (index, page) in bins.items.iter().enumerate() {
            match bins.positions.get(index).filter(|_| index + 1 < bins.positions.len()) {
                Some(fc) => out.line(format_args!("from offset {}: page {page}", fc.0)),
                None => out.line(format_args!("not listed: page {page}")),
            }
        }
    }
    Ok(())
}

fn text(stored: &Stored, out: &mut Dump) {
    out.heading("Parts");
    for (part, range) in Part::ALL.map(|part| (part, stored.part(part))).into_iter().filter(|part| !part.1.is_empty()) {
        out.line(format_args!("{part:?} {}..{}", range.start.0, range.end.0));
    }
    let mut spans = |heading: &str, spans: &[Span], show: &dyn Fn(&[u16], &[u8]) -> String| {
        out.heading(heading);
        let mut start = Cp(0);
        for span in spans {
            out.line(format_args!(
                "{}..{} {}",
                start.0,
                span.end.0,
                show(&stored.text[start.0..span.end.0], stored.pool.get(span.set))
            ));
            start = span.end;
        }
    };
    spans("Chpx", &stored.characters, &|text, set| format!("{:?} {}", String::from_utf16_lossy(text), modifiers(set)));
    spans("Papx", &stored.paragraphs, &|_, set| format!("istd {} {}", split_papx(set).0, modifiers(split_papx(set).1)));
    spans("Sepx", &stored.sections, &|_, set| modifiers(set));
}

fn plc<T: Wire + Debug>(bytes: &[u8], out: &mut Dump) {
    let plc: Plc<T> = Plc::decode(bytes);
    if T::SIZE == 0 {
        return out.line(format_args!("{:?}", plc.positions.iter().map(|cp| cp.0).collect::<Vec<_>>()));
    }
    plc.entries().for_each(|(cp, item)| out.line(format_args!("{}: {item:?}", cp.0)));
}

fn level(lvl: &Lvl, out: &mut Dump) {
    let (lvlf, label) = (&lvl.lvlf, String::from_utf16_lossy(&lvl.label));
    let fixed = format!("start {}, nfc {}, flags {:#x}, follow {}", lvlf.start_at, lvlf.nfc, lvlf.flags, lvlf.follow);
    out.line(format_args!("  {label:?} {fixed} {}{}", modifiers(&lvl.papx), modifiers(&lvl.chpx)));
}

/// `older` is a version before Word 97, with the code page of its tables.
fn table_entries(table: Table, bytes: &[u8], older: Option<(&Version, CodePage)>, out: &mut Dump) -> Result<()> {
    let extra = strings::TABLES.iter().find(|known| known.0 == table).map(|known| known.1);
    if let Some(((_, page), extra)) = older.zip(extra) {
        let all = strings::decode(table.name(), bytes, extra, page)?.0;
        out.line(format_args!("{:?}", all.iter().map(|entry| &entry.0).collect::<Vec<_>>()));
        return Ok(());
    }
    match table {
        Table::PlcfBkf if older.is_some_and(|older| older.0.scale == 1) => plc::<u16>(bytes, out),
        Table::PlcftxbxTxt | Table::PlcfHdrtxbxTxt if older.is_some() => plc::<()>(bytes, out),
        Table::PlcfandRef if older.is_some() => out.line(hex(bytes)),
        Table::PlcfDoaMom | Table::PlcfDoaHdr => plc::<Fdoa>(bytes, out),
        Table::Stshf => {
            let sheet = older
                .map_or_else(|| Stsh::decode(bytes), |(version, page)| version.decode_styles(bytes, page, |_| false))?;
            out.line(format_args!("default fonts {:?}", sheet.fonts));
            for (istd, std) in sheet.styles.iter().enumerate().filter_map(|(istd, std)| Some((istd, std.as_ref()?))) {
                let links = format!("sti {}, base {}, next {}, link {}", std.sti, std.base, std.next, std.link);
                let sets = [&std.tapx, &std.papx, &std.chpx].map(|set| modifiers(set)).concat();
                out.line(format_args!(
                    "{istd}: {:?} {:?}, {links}, grfstd {:#x} {sets}",
                    std.name, std.kind, std.grfstd
                ));
            }
        }
        Table::SttbfFfn => {
            let all = older.map_or_else(|| fonts::decode(bytes), |(version, page)| version.font.decode(bytes, page))?;
            for (ftc, font) in all.iter().enumerate() {
                out.line(format_args!(
                    "{ftc}: {:?} {:?}, {:?}, chs {}",
                    font.name, font.family, font.pitch, font.character_set
                ));
            }
        }
        Table::PlfLst => {
            for (lstf, levels) in &PlfLst::decode(bytes)?.0.0 {
                out.line(format_args!("lsid {:#x}, flags {:#x}, istds {:x?}", lstf.lsid, lstf.flags, lstf.istds));
                levels.iter().for_each(|lvl| level(lvl, out));
            }
        }
        Table::PlfLfo => {
            for (ilfo, (lfo, overrides)) in (1..).zip(&PlfLfo::decode(bytes)?.0) {
                out.line(format_args!("{ilfo}: lsid {:#x}", lfo.lsid));
                for (change, lvl) in overrides {
                    out.line(format_args!("  start {}, flags {:#x}", change.start_at, change.flags));
                    lvl.iter().for_each(|lvl| level(lvl, out));
                }
            }
        }
        Table::Dop => {
            let words = u16::all(bytes).enumerate().filter(|word| word.1 != 0);
            out.line(words.map(|(index, word)| format!("{}={word:04x} ", 2 * index)).collect::<String>());
        }
        Table::SttbfBkmk | Table::SttbfAssoc | Table::SttbfRMark | Table::SttbListNames | Table::SttbSavedBy => {
            out.line(format_args!(
                "{:?}",
                Sttb::decode(table.name(), bytes)?.0.iter().map(|entry| &entry.0).collect::<Vec<_>>()
            ));
        }
        Table::PlcfGlsy
        | Table::PlcfHdd
        | Table::PlcffndTxt
        | Table::PlcfendTxt
        | Table::PlcfandTxt
        | Table::PlcfBkl => plc::<()>(bytes, out),
        Table::PlcffndRef | Table::PlcfendRef => plc::<i16>(bytes, out),
        Table::PlcfandRef => plc::<Atrd>(bytes, out),
        Table::DggInfo => {
            art_records(
                &bytes[..art::records(bytes).next().map_or(0, |group| group.offset_in(bytes) + group.body.len())],
                0,
                out,
            );
            for (label, drawing) in links::drawings(bytes) {
                out.line(format_args!("drawing {label}"));
                art_records(drawing.body, 1, out);
            }
        }
        Table::PlcfBkf => plc::<Fbkf>(bytes, out),
        Table::PlcSpaMom | Table::PlcSpaHdr => plc::<Spa>(bytes, out),
        Table::PlcftxbxTxt | Table::PlcfHdrtxbxTxt => plc::<Ftxbxs>(bytes, out),
        _ if Part::ALL.iter().any(|part| part.fields() == table) => plc::<Fld>(bytes, out),
        _ => {
            out.line(format_args!("{}{}", hex(&bytes[..bytes.len().min(64)]), if bytes.len() > 64 { "…" } else { "" }))
        }
    }
    Ok(())
}

fn art_records(bytes: &[u8], depth: usize, out: &mut Dump) {
    for record in art::records(bytes) {
        let is_container = record.version == art::CONTAINER && depth < 16;
        let shown = if is_container || record.kind == art::kind::FBSE { 0 } else { record.body.len().min(256) };
        let header = format!("{:#x}, instance {}, {} bytes", record.kind, record.instance, record.body.len());
        out.line(format_args!("{}{header} {}", "  ".repeat(depth), hex(&record.body[..shown])));
        if is_container {
            art_records(record.body, depth + 1, out);
        }
    }
}

fn pictures(stored: &Stored, out: &mut Dump) {
    let sets = stored.characters.iter().map(|span| stored.pool.get(span.set));
    let pictures = sets.filter(|set| find(set, sprm::CFData).is_none() && find(set, sprm::CFOle2).is_none());
    let locations = pictures.filter_map(|set| Some(fitted::<usize>(find(set, sprm::CPicLocation)?.unsigned())));
    for location in locations.collect::<std::collections::BTreeSet<_>>() {
        let Some(picf) = Picf::at(&stored.data, location) else { continue };
        out.heading(format_args!("Picf at {location}"));
        out.line(format_args!(
            "mm {:#x}, goal {:?}, scale {:?}, crop {:?}, {:?}",
            picf.mm, picf.goal, picf.scale, picf.crop, picf.borders[0]
        ));
        if stored.fib.older.is_none() {
            art_records(stored.data[location..].get(Picf::SIZE..fitted(picf.lcb)).unwrap_or_default(), 0, out);
        }
    }
}
