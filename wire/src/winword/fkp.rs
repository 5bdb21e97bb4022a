//! The pages that give the formatting of stretches of the main stream. [MS-DOC] ChpxFkp and PapxFkp.
//!
//! A page fills from both ends, and is full when they meet:
//!
//! ```text
//! | offsets of n + 1 bounds | n entries | free ... | second set | first set | n |
//! ```
//!
//! An entry starts with the place of its run's property set in words, or with 0 for none. Runs may share a set.

use std::ops::Range;

use model::{Error, Result};

use super::Fc;
use super::fib::{Fib, Table, long};
use super::older::Version;
use super::plc::Plc;
use crate::record::{Put, Wire, narrow, saturated};

/// The size of a page.
pub const PAGE: usize = 512;

/// The bits of an entry of a bin table that are the number of a page.
const PAGE_NUMBER: u32 = 0x003F_FFFF;

/// How a property set states its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Size {
    /// In bytes.
    Bytes,
    /// In words: the byte itself counts, or else it is zero and the next one says.
    PaddedWords,
    /// In words, which follow the byte.
    Words,
}

/// The layout of one kind of page.
#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    /// What the specification calls it.
    pub name: &'static str,
    /// The bytes that each run has in the index, beside its offset.
    pub entry: usize,
    /// The most runs that Word takes on one page.
    pub most: usize,
    size: Size,
    /// The longest property set that a page can hold.
    pub largest: usize,
}

/// The pages of character formatting.
pub const CHPX: Geometry = Geometry { name: "ChpxFkp", entry: 1, most: 0x65, size: Size::Bytes, largest: 255 };
/// The pages of paragraph formatting.
pub const PAPX: Geometry = Geometry { name: "PapxFkp", entry: 13, most: 0x1D, size: Size::PaddedWords, largest: 486 };

/// Those of Word 6.
pub const PAPX_6: Geometry = Geometry { entry: 7, most: 0x2E, size: Size::Words, largest: 492, ..PAPX };
/// Those of Word 1 and 2.
pub const PAPX_2: Geometry = Geometry { entry: 1, most: 0x65, largest: 498, ..PAPX_6 };

impl Geometry {
    /// The runs of the page at an offset, each with its properties.
    pub fn decode(self, main: &[u8], offset: usize) -> Result<Vec<(Range<Fc>, &[u8])>> {
        let damaged = |reason: &str| Error::damaged(self.name, offset, reason);
        let page = main.get(offset..).and_then(|rest| rest.get(..PAGE)).ok_or_else(|| damaged("it is cut off"))?;
        let count = usize::from(page[PAGE - 1]);
        let index = Fc::SIZE * (count + 1);
        if index + count * self.entry >= PAGE {
            return Err(damaged("it claims more runs than fit"));
        }
        let runs = (0..count).map(|run| {
            let [start, end] = Wire::decode(&page[Fc::SIZE * run..]);
            let at = 2 * usize::from(page[index + run * self.entry]);
            let (skip, size) = match (self.size, usize::from(page[at])) {
                _ if at == 0 => (0, 0),
                (Size::Bytes, size) => (1, size),
                (Size::Words, words) => (1, 2 * words),
                (Size::PaddedWords, 0) => (2, 2 * usize::from(page[at + 1])),
                (Size::PaddedWords, words) => (1, 2 * words - 1),
            };
            (start..end, &page[at + skip..(at + skip + size).min(PAGE)])
        });
        Ok(runs.collect())
    }
}

/// Fills one page with runs.
pub struct PageBuilder<'a> {
    geometry: Geometry,
    bounds: Vec<Fc>,
    offsets: Vec<u8>,
    /// The property sets on the page so far, with their offsets in words.
    stored: Vec<(&'a [u8], u8)>,
    page: [u8; PAGE],
    /// Where the lowest property set starts.
    top: usize,
}

impl<'a> PageBuilder<'a> {
    /// An empty page whose first run starts here.
    pub fn new(geometry: Geometry, start: Fc) -> Self {
        Self { geometry, bounds: vec![start], offsets: Vec::new(), stored: Vec::new(), page: [0; PAGE], top: PAGE - 1 }
    }

    /// Where the next run starts.
    pub fn end(&self) -> Fc {
        self.bounds[self.bounds.len() - 1]
    }

    /// Adds a run that ends here, if it fits.
    #[must_use]
    pub fn add(&mut self, end: Fc, properties: &'a [u8]) -> bool {
        let size = properties.len();
        let prefix: &[u8] = match self.geometry.size {
            Size::Bytes => &[narrow(size)],
            Size::Words => &[narrow(size.div_ceil(2))],
            Size::PaddedWords if size % 2 == 1 => &[narrow(size.div_ceil(2))],
            Size::PaddedWords => &[0, narrow(size / 2)],
        };
        let padding = usize::from(self.geometry.size == Size::Words) * (size % 2);
        let known = self.stored.iter().find(|(set, _)| std::ptr::eq(*set, properties)).map(|&(_, offset)| offset);
        let known = known.or((size == 0).then_some(0));
        let top = if known.is_some() { self.top } else { self.top.saturating_sub(prefix.len() + size + padding) & !1 };
        let count = self.offsets.len() + 1;
        if count > self.geometry.most || Fc::SIZE * (count + 1) + count * self.geometry.entry > top {
            return false;
        }
        if known.is_none() {
            self.page[top..][..prefix.len()].copy_from_slice(prefix);
            self.page[top + prefix.len()..][..size].copy_from_slice(properties);
            self.stored.push((properties, narrow(top / 2)));
        }
        self.top = top;
        self.bounds.push(end);
        self.offsets.push(known.unwrap_or(narrow(top / 2)));
        true
    }

    /// Appends the page to a stream, and starts the next one where this one ends.
    pub fn flush(&mut self, out: &mut Vec<u8>) {
        let start = out.len();
        for &bound in &self.bounds {
            out.put(bound);
        }
        for &offset in &self.offsets {
            out.push(offset);
            out.resize(out.len() + self.geometry.entry - 1, 0);
        }
        self.page[PAGE - 1] = narrow(self.offsets.len());
        out.extend_from_slice(&self.page[out.len() - start..]);
        self.bounds.drain(..self.offsets.len());
        self.offsets.clear();
        self.stored.clear();
        self.page = [0; PAGE];
        self.top = PAGE - 1;
    }
}

/// The pages of one kind of formatting in a version.
pub fn geometry(table: Table, older: Option<&Version>) -> Geometry {
    if table == Table::PlcfBteChpx { CHPX } else { older.map_or(PAPX, |version| version.papx) }
}

/// Reads a bin table. Before Word 97, the pages that a full save leaves out of it follow the last that it lists.
pub fn decode_bins(table: Table, bytes: &[u8], fib: &Fib) -> Plc<usize, Fc> {
    if fib.older.is_none() {
        let Plc { positions, items } = Plc::<u32, Fc>::decode(bytes);
        return Plc { positions, items: items.into_iter().map(|page| saturated(page & PAGE_NUMBER)).collect() };
    }
    let Plc { positions, items } = Plc::<u16, Fc>::decode(bytes);
    let mut items: Vec<usize> = items.into_iter().map(usize::from).collect();
    let [first, count] = [0, 2]
        .map(|field| saturated::<usize>(fib.longs[long::PAGES[field + usize::from(table != Table::PlcfBteChpx)]]));
    let missing = if fib.is_fast_saved() { 0 } else { count.saturating_sub(items.len()) };
    items.extend((items.last().map_or(first, |last| last + 1)..).take(missing));
    Plc { positions, items }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_of_odd_and_even_sizes_come_back_from_a_page() {
        let sets: [&[u8]; 3] = [&[1, 2, 3], &[], &[4, 5, 6, 7]];
        for geometry in [CHPX, PAPX] {
            let mut page = PageBuilder::new(geometry, Fc(0));
            for (index, set) in sets.into_iter().enumerate() {
                assert!(page.add(Fc(index + 1), set));
            }
            let mut out = Vec::new();
            page.flush(&mut out);
            assert_eq!(out.len(), PAGE);
            let runs = geometry.decode(&out, 0).unwrap();
            assert_eq!(runs, [(Fc(0)..Fc(1), sets[0]), (Fc(1)..Fc(2), sets[1]), (Fc(2)..Fc(3), sets[2])]);
        }
    }

    #[test]
    fn a_page_refuses_a_set_that_it_has_no_room_for_unless_it_holds_it_already() {
        let largest = vec![1; PAPX.largest];
        let mut page = PageBuilder::new(PAPX, Fc(0));
        assert!(page.add(Fc(1), &largest));
        assert!(!page.add(Fc(2), &[2, 2]));

        let half = vec![1; 255];
        let other = vec![2; 255];
        let mut page = PageBuilder::new(CHPX, Fc(0));
        assert!(page.add(Fc(1), &half) && page.add(Fc(2), &half));
        assert!(!page.add(Fc(3), &other));
    }
}
