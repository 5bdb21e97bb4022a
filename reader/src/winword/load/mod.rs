//! Brings a file into its stored form: the text in reading order, with the pieces' own formatting merged in.
//!
//! The piece table says where each stretch of the text is in the main stream. If "Hello world" is at offset 1024, and
//! a fast save has added "big " at 4096, its pieces are 6 characters at 1024, 4 at 4096 and 5 at 1030. `text` copies
//! them into one string, and `formatting` gives that the spans which the file states by offset.

pub mod doubts;
mod formatting;
mod losses;
mod older;
mod piece_modifiers;
mod relative;
mod resolve;

use std::ops::Range;

use model::{Error, Limit, Report, Result};

use wire::compound::Storage;
use wire::encryption::binary::Scheme;
use wire::record::{Cursor, Wire, count_filled, gaps, saturated};

use wire::winword::fib::{Fib, Part, Table};
use wire::winword::fkp::PAGE;

use wire::winword::lists::PlfLst;
use wire::winword::older::Version;
use wire::winword::piece::{Clx, Prm, expand, single_modifier};

use wire::winword::stored::{DATA_STREAM, MAIN_STREAM, SetId, Stored};
use wire::winword::{Cp, Fc};

use crate::Input;

/// The tables without which there is no document.
const ESSENTIAL: [Table; 5] = [Table::Clx, Table::PlcfBteChpx, Table::PlcfBtePapx, Table::Stshf, Table::PlcfSed];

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

/// Where a piece was in the main stream.
pub struct PieceBytes {
    pub bytes: Range<usize>,
    /// The bytes of each of its characters.
    pub width: usize,
}

/// Which bytes of a file its document was read from.
#[derive(Default)]
pub struct Usage {
    /// The main stream.
    pub main: Vec<u8>,
    pub used_in_main: Vec<Range<usize>>,
    pub pieces: Vec<PieceBytes>,
    /// How far text has ever been written in the main stream.
    pub text_end: usize,
    /// The table stream, from Word 97 on.
    tables: Vec<u8>,
    used_in_tables: Vec<Range<usize>>,
    /// The offsets in the main stream at which something should be, but couldn't be read.
    unfollowed: Vec<usize>,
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
    styles: relative::Styles,
    /// The sets of characters that have a modifier to resolve, from Word 97 on.
    relative_sets: rustc_hash::FxHashSet<SetId>,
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
        Loader {
            stored,
            main: &main,
            data: &mut data,
            input,
            report,
            usage: &mut usage,
            pieces: Vec::new(),
            styles: Default::default(),
            relative_sets: Default::default(),
        }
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
            Ok(_) | Err(Error::Damaged { .. }) => report.lose(losses::AUTOTEXT, None),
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
    usage.tables = own_stream.unwrap_or_default();
    if matches!(scheme, Some(Scheme::CryptoApi { .. })) {
        wire::winword::objects::to_pool(&mut stored, &input.limits, report)?;
    }
    Ok((stored, usage))
}

impl Loader<'_> {
    fn load(mut self, tables: &[u8]) -> Result<Stored> {
        self.tables(tables)?;
        self.attachments(tables)?;
        self.text()?;
        self.characters()?;
        self.sections()?;
        self.paragraphs()?;
        if let Some(version) = self.stored.fib.older {
            self.resolve(version)?;
            self.pictures()?;
        } else if !self.relative_sets.is_empty() {
            self.resolve_characters()?;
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
        if !is_whole {
            self.report.lose(losses::UNKNOWN_FORMATTING, None);
        }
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
                size =
                    PlfLst::decode(rest).map_or(usize::MAX, |(_, with_levels)| with_levels.max(size.min(rest.len())));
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
                None => self.report.lose(losses::of_table(table), None),
            }
        }
        Ok(())
    }

    fn attachments(&mut self, tables: &[u8]) -> Result<()> {
        let mut found = Vec::new();
        let store = self.stored.table(Table::DggInfo).to_vec();
        self.stored.visit_attachments(|attachment, offset| {
            let (stream, used) = if attachment.is_among_tables() {
                (tables, &mut self.usage.used_in_tables)
            } else {
                (self.main, &mut self.usage.used_in_main)
            };
            let Some(bytes) = attachment.bytes(stream, offset) else {
                // Word leaves the offset in the entry of a picture that is gone.
                if attachment.is_used(&store) {
                    self.report.lose(losses::of_attachment(attachment), None);
                    self.usage.unfollowed.push(offset);
                }
                return None;
            };
            used.push(offset..offset + bytes.len());
            found.push(bytes);
            Some(found.len() - 1)
        });
        self.count(found.iter().map(|bytes| bytes.len()).sum())?;
        self.stored.attachments = found.into_iter().map(Vec::from).collect();
        Ok(())
    }

    fn text(&mut self) -> Result<()> {
        let clx = self.stored.tables.remove(&Table::Clx).unwrap_or_default();
        let Clx { grpprls, pieces, .. } = Clx::decode(&clx, &self.stored.fib)?;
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
            self.usage.pieces.push(PieceBytes { bytes: range, width });
            match (width, older) {
                (1, None) => self.stored.text.extend(bytes.iter().map(|&byte| expand(byte))),
                (1, _) => self.stored.text.extend(bytes.iter().map(|&byte| u16::from(byte))),
                _ => self.stored.text.extend(u16::all(bytes)),
            }
            let modifiers = match (pcd.prm(), older) {
                (Prm::List(index), _) => modifiers.get(index).copied().unwrap_or_default(),
                (Prm::Single { code, value }, Some(version)) => self.stored.pool.add(&version.widen_prm(code, value)),
                (Prm::Single { code, value }, None) => self.stored.pool.add(&single_modifier(code, value)),
            };
            self.pieces.push(Piece { text, start, width, modifiers });
        }
        if self.stored.text.len() < saturated(self.stored.fib.longs[Part::Main.length_index()]) {
            return Err(Error::damaged("PlcPcd", 0, "it holds less text than the FIB states"));
        }
        Ok(())
    }
}
