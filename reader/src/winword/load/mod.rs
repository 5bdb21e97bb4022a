//! Brings a file into its stored form: the text in reading order, with the pieces' own formatting folded in.

mod older;
mod piece_modifiers;

use std::ops::Range;

use model::{Error, Limit, LossKind, Report, Result};
use rustc_hash::FxHashMap;

use wire::compound::Storage;
use wire::encryption::binary::Scheme;
use wire::record::{Cursor, Wire, count_filled, gaps, saturated};
use wire::winword::characters::{CELL_MARK, LINE_FEED, PAGE_BREAK, PARAGRAPH_MARK};
use wire::winword::fib::{Fib, Part, Table};
use wire::winword::fkp::{PAGE, decode_bins, geometry};
use wire::winword::grpprl::Grpprl;
use wire::winword::sprm::Group;

use wire::winword::lists::PlfLst;
use wire::winword::older::Version;
use wire::winword::piece::{Clx, PRM0, expand};
use wire::winword::plc::Plc;
use wire::winword::stored::{DATA_STREAM, MAIN_STREAM, Pool, SetId, Span, Stored, extend_to};
use wire::winword::{Cp, Fc};

use crate::Input;

/// The tables without which there is no document.
const ESSENTIAL: [Table; 5] = [Table::Clx, Table::PlcfBteChpx, Table::PlcfBtePapx, Table::Stshf, Table::PlcfSed];

const UNKNOWN: &str = "the formatting after a modifier that is unknown or cut off";

/// A stretch of the text, and where it is in the main stream.
struct Piece {
    text: Range<Cp>,
    start: Fc,
    width: usize,
    /// What a fast save applied to it.
    modifiers: SetId,
}

impl Piece {
    fn fc(&self, cp: Cp) -> Fc {
        self.start + (cp - self.text.start) * self.width
    }
}

/// Ranges of the main stream in order, each with its properties.
type Runs = Vec<(Range<Fc>, SetId)>;

/// Which bytes of a file its document was read from.
#[derive(Default)]
pub struct Usage {
    /// The main stream.
    pub main: Vec<u8>,
    pub used_in_main: Vec<Range<usize>>,
    /// The bytes of each piece in the main stream, with the width of its characters.
    pub pieces: Vec<(Range<usize>, usize)>,
    /// How far text has ever been written in the main stream.
    pub text_end: usize,
    used_in_tables: Vec<Range<usize>>,
    /// The bytes of the main and table streams that nothing refers to and that aren't zero.
    pub dead: usize,
    /// The bytes of tables, text and property sets made so far.
    made: usize,
}

struct Loader<'a> {
    stored: Stored,
    main: &'a [u8],
    data: &'a mut Vec<u8>,
    input: &'a Input<'a>,
    report: &'a mut Report,
    usage: &'a mut Usage,
    pieces: Vec<Piece>,
}

pub fn load(
    mut storage: Storage,
    scheme: Option<Scheme>,
    input: &Input<'_>,
    report: &mut Report,
) -> Result<(Stored, Usage)> {
    let main = storage.take(MAIN_STREAM).unwrap_or_default();
    let fib = Fib::decode(&main)?;
    let missing = || Error::damaged("compound file", 0, format!("the stream {} is missing", fib.table_stream()));
    let own_stream = fib.older.is_none().then(|| storage.take(fib.table_stream()).ok_or_else(missing)).transpose()?;
    let tables = own_stream.as_ref().unwrap_or(&main);
    let mut data = storage.take(DATA_STREAM).unwrap_or_default();
    let mut usage = Usage::default();
    let mut document = |fib: Fib, offset: usize, report: &mut Report| {
        usage.used_in_main.push(offset..offset + fib.encode().len());
        let stored = Stored { fib, ..Stored::default() };
        Loader { stored, main: &main, data: &mut data, input, report, usage: &mut usage, pieces: Vec::new() }
            .load(tables)
    };
    let glossary = usize::from(fib.base.pn_next) * PAGE;
    let mut stored = document(fib, 0, report)?;
    if glossary > 0 {
        let fib = Fib::decode(main.get(glossary..).unwrap_or_default());
        match fib.and_then(|fib| document(fib, glossary, report)) {
            Ok(glossary) if glossary.fib.base.ident == stored.fib.base.ident => {
                stored.glossary = Some(Box::new(glossary))
            }
            Ok(_) | Err(Error::Damaged { .. }) => report.add(LossKind::Damage, "AutoText entries", None),
            Err(error) => return Err(error),
        }
    }
    // A fast save leaves the table stream of the save before.
    let stale = ["0Table", "1Table"].map(|name| storage.take(name).unwrap_or_default());
    let unused = |stream: &[u8], used: &[Range<usize>]| {
        gaps(used.to_vec(), stream.len()).map(|gap| count_filled(&stream[gap])).sum::<usize>()
    };
    if own_stream.is_none() {
        usage.used_in_main.append(&mut usage.used_in_tables);
    }
    usage.dead = unused(&main, &usage.used_in_main)
        + unused(own_stream.as_deref().unwrap_or_default(), &usage.used_in_tables)
        + count_filled(&stale.concat());
    stored.data = data;
    stored.storage = storage;
    usage.main = main;
    if matches!(scheme, Some(Scheme::CryptoApi { .. })) {
        wire::winword::objects::to_pool(&mut stored, &input.limits, report)?;
    }
    Ok((stored, usage))
}

impl Loader<'_> {
    fn load(mut self, tables: &[u8]) -> Result<Stored> {
        self.tables(tables)?;
        self.attachments()?;
        self.text()?;
        self.characters()?;
        self.sections()?;
        self.paragraphs()?;
        if let Some(version) = self.stored.fib.older {
            self.resolve(version)?;
            self.pictures()?;
        }
        Ok(self.stored)
    }

    /// Adds modifiers in the stored form to the pool. `widen` makes that of an older version's, and tells if all are known.
    fn add(&mut self, set: &[u8], widen: impl FnOnce(&Version, &[u8]) -> (Vec<u8>, bool)) -> (SetId, bool) {
        match self.stored.fib.older.map(|version| widen(version, set)) {
            Some((wide, is_whole)) => (self.stored.pool.add(&wide), is_whole),
            None => (self.stored.pool.add(set), true),
        }
    }

    /// Adds a list of modifiers that is in use.
    fn add_list(&mut self, grpprl: &[u8]) -> SetId {
        let (set, is_whole) = self.add(grpprl, |version, grpprl| {
            let mut wide = Vec::new();
            let is_whole = version.widen(grpprl, &mut wide);
            (wide, is_whole)
        });
        self.report.add_many(LossKind::Damage, UNKNOWN, None, (!is_whole).into());
        set
    }

    fn count(&mut self, bytes: usize) -> Result<()> {
        self.usage.made = self.usage.made.saturating_add(bytes);
        self.input.limits.check(Limit::InflatedSize, self.usage.made)
    }

    fn tables(&mut self, stream: &[u8]) -> Result<()> {
        for (index, pair) in self.stored.fib.pairs.clone().into_iter().enumerate() {
            let table = Table(index);
            let [offset, mut size] = pair.map(saturated::<usize>);
            if size == 0
                || table == Table::SaveTime
                || table.is_cache()
                || table.is_unused(self.stored.fib.older.is_some())
            {
                continue;
            }
            let rest = stream.get(offset..).unwrap_or_default();
            if table == Table::PlfLst {
                size = PlfLst::decode(rest).map_or(usize::MAX, |decoded| decoded.1);
            }
            match rest.get(..size) {
                Some(bytes) => {
                    self.count(size)?;
                    self.usage.used_in_tables.push(offset..offset + size);
                    self.stored.set_table(table, bytes.into());
                }
                None if ESSENTIAL.contains(&table) => {
                    return Err(Error::damaged(table.name(), offset, "it lies outside the table stream"));
                }
                None => self.report.add(LossKind::Damage, table.name(), None),
            }
        }
        Ok(())
    }

    fn attachments(&mut self) -> Result<()> {
        let mut found = Vec::new();
        let store = self.stored.table(Table::DggInfo).to_vec();
        self.stored.visit_attachments(|attachment, offset| {
            let Some(bytes) = attachment.bytes(self.main, offset) else {
                // Word leaves the offset in the entry of a picture that is gone.
                self.report.add_many(
                    LossKind::Damage,
                    "a picture or font in the main stream",
                    None,
                    attachment.is_used(&store).into(),
                );
                return None;
            };
            self.usage.used_in_main.push(offset..offset + bytes.len());
            found.push(bytes);
            Some(found.len() - 1)
        });
        self.count(found.iter().map(|bytes| bytes.len()).sum())?;
        self.stored.attachments = found.into_iter().map(Vec::from).collect();
        Ok(())
    }

    fn text(&mut self) -> Result<()> {
        let clx = self.stored.tables.remove(&Table::Clx).unwrap_or_default();
        let Clx { grpprls, pieces } = Clx::decode(&clx, &self.stored.fib)?;
        let modifiers: Vec<SetId> = grpprls.iter().map(|grpprl| self.add_list(grpprl)).collect();
        let older = self.stored.fib.older;
        for (index, pcd) in pieces.items.iter().enumerate() {
            let text =
                pieces.range(index).filter(|text| text.start.0 == self.stored.text.len() && text.start <= text.end);
            let text = text.ok_or_else(|| Error::damaged("PlcPcd", index * Cp::SIZE, "its positions don't ascend"))?;
            let length = text.end - text.start;
            let (start, width) = pcd.place(older);
            let bytes = Cursor::at("text", self.main, start.0).take(length.saturating_mul(width))?;
            self.count(2 * length)?;
            let range = start.0..start.0 + bytes.len();
            self.usage.text_end = self.usage.text_end.max(range.end);
            self.usage.used_in_main.push(range.clone());
            self.usage.pieces.push((range, width));
            match (width, older) {
                (1, None) => self.stored.text.extend(bytes.iter().map(|&byte| expand(byte))),
                (1, _) => self.stored.text.extend(bytes.iter().map(|&byte| u16::from(byte))),
                _ => self.stored.text.extend(u16::all(bytes)),
            }
            let [low, value] = pcd.prm.to_le_bytes();
            let modifiers = match (older, PRM0.iter().find(|entry| entry.0 == u16::from(low >> 1))) {
                _ if low & 1 == 1 => modifiers.get(usize::from(pcd.prm >> 1)).copied().unwrap_or_default(),
                (Some(version), _) => self.stored.pool.add(&version.widen_prm(low >> 1, value)),
                (_, Some(&(_, sprm))) if pcd.prm != 0 => {
                    let mut grpprl = Vec::new();
                    grpprl.number(sprm, value);
                    self.stored.pool.add(&grpprl)
                }
                _ => SetId::default(),
            };
            self.pieces.push(Piece { text, start, width, modifiers });
        }
        if self.stored.text.len() < saturated(self.stored.fib.longs[Part::Main.length_index()]) {
            return Err(Error::damaged("PlcPcd", 0, "it holds less text than the FIB states"));
        }
        Ok(())
    }

    fn runs(&mut self, table: Table) -> Result<Runs> {
        let bins = decode_bins(table, &self.stored.tables.remove(&table).unwrap_or_default(), &self.stored.fib);
        let geometry = geometry(table, self.stored.fib.older);
        let mut runs = Runs::new();
        let mut unknown = Vec::new();
        let widen = if table == Table::PlcfBteChpx { Version::widen_chpx } else { Version::widen_papx };
        for page in bins.items {
            let offset = page * PAGE;
            self.usage.used_in_main.push(offset..offset + PAGE);
            for (range, set) in geometry.decode(self.main, offset)? {
                self.usage.text_end = self.usage.text_end.max(range.end.0);
                let start = runs.last().map_or(range.start, |last| last.0.end.max(range.start));
                if start < range.end {
                    let (set, is_whole) = self.add(set, widen);
                    unknown.extend((!is_whole).then_some(start..range.end));
                    runs.push((start..range.end, set));
                }
            }
        }
        // What a run says about anything but live text means nothing.
        let has_unknown = |piece: &&Piece| {
            let next = unknown.get(unknown.partition_point(|run| run.end <= piece.start));
            next.is_some_and(|run| run.start < piece.fc(piece.text.end))
        };
        self.report.add_many(LossKind::Damage, UNKNOWN, None, self.pieces.iter().filter(has_unknown).count());
        Ok(runs)
    }

    fn characters(&mut self) -> Result<()> {
        let runs = self.runs(Table::PlcfBteChpx)?;
        let mut folded = FxHashMap::default();
        for piece in std::mem::take(&mut self.pieces) {
            let mut cp = piece.text.start;
            let mut index = runs.partition_point(|run| run.0.end <= piece.start);
            while cp < piece.text.end {
                let (limit, set) = match runs.get(index) {
                    Some((range, _)) if range.start > piece.fc(cp) => (range.start, SetId::default()),
                    Some((range, set)) => {
                        index += 1;
                        (range.end, *set)
                    }
                    None => (Fc(usize::MAX), SetId::default()),
                };
                let end = (piece.text.start + (limit - piece.start).div_ceil(piece.width)).min(piece.text.end);
                if end > cp {
                    let set = match folded.get(&(set, piece.modifiers)) {
                        Some(&known) => known,
                        None => {
                            let made = with(&mut self.stored.pool, set, piece.modifiers, Group::Character);
                            self.count(self.stored.pool.get(made).len())?;
                            *folded.entry((set, piece.modifiers)).or_insert(made)
                        }
                    };
                    // Within a piece, runs that are alike stay apart: readers differ in what they carry over their ends.
                    self.count(size_of::<Span>())?;
                    if cp == piece.text.start {
                        extend_to(&mut self.stored.characters, end, set)
                    } else {
                        self.stored.characters.push(Span { end, set })
                    }
                    cp = end;
                }
            }
            self.pieces.push(piece);
        }
        Ok(())
    }

    fn sections(&mut self) -> Result<()> {
        let table =
            Plc::of_sections(&self.stored.tables.remove(&Table::PlcfSed).unwrap_or_default(), self.stored.fib.older);
        let size_bytes = self.stored.fib.older.map_or(2, |version| version.sepx_size_bytes);
        let main_end = self.stored.part(Part::Main).end;
        let mut start = Cp(0);
        for (index, sed) in table.items.iter().enumerate() {
            // Some programs write a last section that lies beyond the body.
            let is_last = index + 1 == table.items.len() && start < main_end;
            let end = if is_last { main_end } else { table.positions[index + 1].min(Cp(self.stored.text.len())) };
            if end <= start {
                // The headers are matched with the sections by their order.
                self.report.add_many(LossKind::Damage, "a section without text", None, usize::from(start < main_end));
                continue;
            }
            let mut cursor = Cursor::at("Sepx", self.main, saturated(sed.fc_sepx));
            let sepx = if size_bytes == 1 { cursor.counted::<u8>() } else { cursor.counted::<u16>() };
            if sepx.is_err() && sed.fc_sepx != u32::MAX {
                self.report.add(LossKind::Damage, "Sepx", None);
            }
            let offset = saturated::<usize>(sed.fc_sepx);
            self.usage.used_in_main.extend(sepx.as_ref().map(|sepx| offset..offset + size_bytes + sepx.len()));
            let set = self.add_list(sepx.unwrap_or_default());
            let piece = self.pieces.get(self.pieces.partition_point(|piece| piece.text.end < end));
            let set = with(
                &mut self.stored.pool,
                set,
                piece.map_or(SetId::default(), |piece| piece.modifiers),
                Group::Section,
            );
            self.count(self.stored.pool.get(set).len())?;
            self.stored.sections.push(Span { end, set });
            start = end;
        }
        if self.stored.sections.is_empty() {
            self.stored.sections.push(Span { end: main_end, set: SetId::default() });
        }
        Ok(())
    }

    fn paragraphs(&mut self) -> Result<()> {
        let runs = self.runs(Table::PlcfBtePapx)?;
        // Word 1 and 2 end a mark with a second character, and their macros are no text.
        let is_paired = self.stored.fib.older.is_some_and(Version::has_paired_marks);
        let (last_of_mark, macros) =
            if is_paired { (LINE_FEED, self.stored.part(Part::Macros)) } else { (PARAGRAPH_MARK, Cp(0)..Cp(0)) };
        let mut folded = FxHashMap::default();
        for piece in std::mem::take(&mut self.pieces) {
            let mut index = runs.partition_point(|run| run.0.end <= piece.start);
            for cp in (piece.text.start.0..piece.text.end.0).map(Cp) {
                let character = self.stored.text[cp.0];
                if character != last_of_mark && !matches!(character, CELL_MARK | PAGE_BREAK) && !macros.contains(&cp) {
                    continue;
                }
                while runs.get(index).is_some_and(|run| run.0.end <= piece.fc(cp)) {
                    index += 1;
                }
                let run = runs.get(index).filter(|run| run.0.start <= piece.fc(cp));
                // Word sometimes ends a paragraph with a page break that ends no section.
                let ends_section = || self.stored.sections.binary_search_by_key(&(cp + 1), |span| span.end).is_ok();
                let is_half = is_paired && (cp == Cp(0) || self.stored.text[cp.0 - 1] != PARAGRAPH_MARK);
                let is_doubtful = (character == PAGE_BREAK || is_half || macros.contains(&cp)) && cp + 1 != macros.end;
                if is_doubtful && run.is_none_or(|run| run.0.end != piece.fc(cp + 1)) && !ends_section() {
                    continue;
                }
                let stated = run.map_or(SetId::default(), |run| run.1);
                // Several copies of the spans are held at once, and each becomes a paragraph of the model.
                self.count(8 * size_of::<Span>())?;
                let set = match folded.get(&(stated, piece.modifiers)) {
                    Some(&known) => known,
                    None => {
                        let pool = &self.stored.pool;
                        let size = self.data.len();
                        let papx =
                            piece_modifiers::papx(pool.get(stated), pool.get(piece.modifiers), self.data, self.report);
                        self.count(pool.get(piece.modifiers).len() + papx.len() + self.data.len() - size)?;
                        *folded.entry((stated, piece.modifiers)).or_insert(self.stored.pool.add(&papx))
                    }
                };
                self.stored.paragraphs.push(Span { end: cp + 1, set });
            }
        }
        Ok(())
    }
}

/// A property set with a piece's modifiers.
fn with(pool: &mut Pool, set: SetId, modifiers: SetId, group: Group) -> SetId {
    if modifiers == SetId::default() {
        set
    } else {
        pool.add(&piece_modifiers::grpprl(pool.get(set), pool.get(modifiers), group))
    }
}
