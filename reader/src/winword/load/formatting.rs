//! Gives the text its spans of formatting.
//!
//! The pages of formatting describe ranges of the main stream, live or not. Each piece is laid over those ranges, and
//! its own modifiers are merged in. A paragraph has the formatting of the range and the piece that hold its mark.

use std::ops::Range;

use model::Result;
use rustc_hash::FxHashMap;
use wire::record::{Cursor, saturated};
use wire::winword::characters::{CELL_MARK, LINE_FEED, PAGE_BREAK, PARAGRAPH_MARK};
use wire::winword::fib::{Part, Table};
use wire::winword::fkp::{PAGE, decode_bins, geometry};
use wire::winword::older::Version;
use wire::winword::plc::Plc;
use wire::winword::sprm::Group;
use wire::winword::stored::{Pool, SetId, Span, extend_to};
use wire::winword::{Cp, Fc};

use super::{Loader, Piece, losses, piece_modifiers, resolve};

/// What a paragraph counts towards the limit: several copies of its span are held at once, and it becomes a paragraph
/// of the model.
const PARAGRAPH_COST: usize = 8 * size_of::<Span>();

/// A range of the main stream with its properties.
struct Run {
    bytes: Range<Fc>,
    set: SetId,
}

/// The set that a page's set and a piece's modifiers make together.
type Merged = FxHashMap<(SetId, SetId), SetId>;

impl Loader<'_> {
    /// The runs of the pages that a bin table lists, in order and without overlaps.
    fn runs(&mut self, table: Table) -> Result<Vec<Run>> {
        let bins = decode_bins(table, &self.stored.tables.remove(&table).unwrap_or_default(), &self.stored.fib);
        let geometry = geometry(table, self.stored.fib.older);
        let widen = if table == Table::PlcfBteChpx { Version::widen_chpx } else { Version::widen_papx };
        let mut runs: Vec<Run> = Vec::new();
        let mut unknown = Vec::new();
        for page in bins.items {
            let offset = page * PAGE;
            self.usage.used_in_main.push(offset..offset + PAGE);
            for (range, set) in geometry.decode(self.main, offset)? {
                self.usage.text_end = self.usage.text_end.max(range.end.0);
                let start = runs.last().map_or(range.start, |last| last.bytes.end.max(range.start));
                if start < range.end {
                    let (set, is_whole) = self.add(set, widen);
                    if !is_whole {
                        unknown.push(start..range.end);
                    }
                    runs.push(Run { bytes: start..range.end, set });
                }
            }
        }
        // What a run says about anything but live text means nothing.
        let has_unknown = |piece: &&Piece| {
            let next = unknown.get(unknown.partition_point(|run| run.end <= piece.start));
            next.is_some_and(|run| run.start < piece.fc(piece.text.end))
        };
        self.report.lose_many(losses::UNKNOWN_FORMATTING, None, self.pieces.iter().filter(has_unknown).count());
        Ok(runs)
    }

    pub(super) fn characters(&mut self) -> Result<()> {
        let runs = self.runs(Table::PlcfBteChpx)?;
        let mut merged = Merged::default();
        let pieces = std::mem::take(&mut self.pieces);
        for piece in &pieces {
            let mut cp = piece.text.start;
            let mut index = runs.partition_point(|run| run.bytes.end <= piece.start);
            while cp < piece.text.end {
                // Text that no run covers has no formatting.
                let (limit, stated) = match runs.get(index) {
                    Some(run) if run.bytes.start > piece.fc(cp) => (run.bytes.start, SetId::default()),
                    Some(run) => {
                        index += 1;
                        (run.bytes.end, run.set)
                    }
                    None => (Fc(usize::MAX), SetId::default()),
                };
                let end = (piece.text.start + (limit - piece.start).div_ceil(piece.width)).min(piece.text.end);
                if end <= cp {
                    continue;
                }
                let set = self.merged_chpx(stated, piece.modifiers, &mut merged)?;
                self.count(size_of::<Span>())?;
                // Within a piece, runs that are alike stay apart: readers differ in what they carry over their ends.
                if cp == piece.text.start {
                    extend_to(&mut self.stored.characters, end, set);
                } else {
                    self.stored.characters.push(Span { end, set });
                }
                cp = end;
            }
        }
        self.pieces = pieces;
        Ok(())
    }

    fn merged_chpx(&mut self, stated: SetId, modifiers: SetId, merged: &mut Merged) -> Result<SetId> {
        if let Some(&known) = merged.get(&(stated, modifiers)) {
            return Ok(known);
        }
        let set = with(&mut self.stored.pool, stated, modifiers, Group::Character);
        self.count(self.stored.pool.get(set).len())?;
        if resolve::characters::is_relative(self.stored.pool.get(set)) {
            self.relative_sets.insert(set);
        }
        merged.insert((stated, modifiers), set);
        Ok(set)
    }

    pub(super) fn sections(&mut self) -> Result<()> {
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
                self.report.lose_many(losses::EMPTY_SECTION, None, usize::from(start < main_end));
                continue;
            }
            if self.stored.fib.older.is_some() {
                self.print_record(saturated(sed.fc_mpr));
            }
            let mut cursor = Cursor::at("Sepx", self.main, saturated(sed.fc_sepx));
            let sepx = if size_bytes == 1 { cursor.counted::<u8>() } else { cursor.counted::<u16>() };
            if sepx.is_err() && sed.fc_sepx != u32::MAX {
                self.report.lose(losses::PAGE_SETUP, None);
                self.usage.unfollowed.push(saturated(sed.fc_sepx));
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

    pub(super) fn paragraphs(&mut self) -> Result<()> {
        let runs = self.runs(Table::PlcfBtePapx)?;
        let older = self.stored.fib.older;
        let is_paired = older.is_some_and(Version::has_paired_marks);
        let last_of_mark = if is_paired { LINE_FEED } else { PARAGRAPH_MARK };
        // Macros may hold any bytes, so only the pages tell where their paragraphs end.
        let has_macro_text = older.is_some_and(|version| version.macros_in_text);
        let macros = if has_macro_text { self.stored.part(Part::Macros) } else { Cp(0)..Cp(0) };
        let mut merged = Merged::default();
        for piece in std::mem::take(&mut self.pieces) {
            let mut index = runs.partition_point(|run| run.bytes.end <= piece.start);
            for cp in (piece.text.start.0..piece.text.end.0).map(Cp) {
                let character = self.stored.text[cp.0];
                if character != last_of_mark && !matches!(character, CELL_MARK | PAGE_BREAK) && !macros.contains(&cp) {
                    continue;
                }
                while runs.get(index).is_some_and(|run| run.bytes.end <= piece.fc(cp)) {
                    index += 1;
                }
                let run = runs.get(index).filter(|run| run.bytes.start <= piece.fc(cp));
                // Word sometimes ends a paragraph with a page break that ends no section.
                let ends_section = || self.stored.sections.binary_search_by_key(&(cp + 1), |span| span.end).is_ok();
                let is_half = is_paired && (cp == Cp(0) || self.stored.text[cp.0 - 1] != PARAGRAPH_MARK);
                let is_doubtful = (character == PAGE_BREAK || is_half || macros.contains(&cp)) && cp + 1 != macros.end;
                if is_doubtful && run.is_none_or(|run| run.bytes.end != piece.fc(cp + 1)) && !ends_section() {
                    continue;
                }
                // Readers differ in what they make of a mark that the pages don't know of.
                if !is_doubtful && run.is_none() && cp < self.stored.part(Part::Main).end {
                    self.report.lose(losses::MISPLACED_FORMATTING, None);
                }
                self.count(PARAGRAPH_COST)?;
                let set =
                    self.merged_papx(run.map_or(SetId::default(), |run| run.set), piece.modifiers, &mut merged)?;
                self.stored.paragraphs.push(Span { end: cp + 1, set });
            }
        }
        Ok(())
    }

    fn merged_papx(&mut self, stated: SetId, modifiers: SetId, merged: &mut Merged) -> Result<SetId> {
        if let Some(&known) = merged.get(&(stated, modifiers)) {
            return Ok(known);
        }
        // Each modifier is worked out from those before it, so a long list counts many times.
        let size = self.stored.pool.get(modifiers).len();
        self.count(size.saturating_mul(size) / 16)?;
        let pool = &self.stored.pool;
        let mut style_size = 0;
        let mut resolve = |istd: u16, merged: Vec<u8>, stated: &[u8], of_piece: &[u8]| {
            // The older versions are resolved once all is merged.
            if of_piece.is_empty() || self.stored.fib.older.is_some() {
                return merged;
            }
            let mut style = Vec::new();
            if resolve::paragraphs::needs_style(of_piece) {
                style = self.styles.inherited(self.stored.table(Table::Stshf), istd).papx;
                style_size = style.len();
            }
            resolve::paragraphs::resolve(merged, stated, of_piece, &style)
        };
        let data_size = self.data.len();
        let papx = piece_modifiers::papx(pool.get(stated), pool.get(modifiers), self.data, &mut resolve, self.report);
        self.count(size + style_size + papx.len() + self.data.len() - data_size)?;
        let set = self.stored.pool.add(&papx);
        merged.insert((stated, modifiers), set);
        Ok(set)
    }
}

/// A property set with a piece's modifiers.
fn with(pool: &mut Pool, set: SetId, modifiers: SetId, group: Group) -> SetId {
    if modifiers == SetId::default() {
        return set;
    }
    pool.add(&piece_modifiers::grpprl(pool.get(set), pool.get(modifiers), group))
}
