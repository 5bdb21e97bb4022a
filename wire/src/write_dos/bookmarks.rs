//! The bookmarks and sequences of Word for DOS 5.

use model::Result;

use crate::record::{Cursor, Put, Wire, fitted};

const HAS_BOOKMARKS: u16 = 1;
const HAS_SEQUENCES: u16 = 2;
const HAS_REFERENCES: u16 = 4;
const HAS_NAMES: u16 = 8;

/// A bookmark.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Bookmark {
    pub name: Vec<u8>,
    pub start: usize,
    pub end: usize,
}

/// What a mark does with its sequence. SQD.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Counts on, and prints the number.
    Print,
    /// Only counts on.
    Count,
    /// Sets the count.
    Set(u16),
}

/// The places in the text that have names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    /// The bookmarks, in the order of their starts.
    pub bookmarks: Vec<Bookmark>,
    /// The position of each mark of a sequence, with the sequence's name.
    pub sequences: Vec<(usize, Vec<u8>, Step)>,
    /// The position of each reference, with the names of a sequence and a bookmark. SQR.
    pub references: Vec<(usize, [Vec<u8>; 2])>,
}

/// Reads a table of positions and their items, if it is there. PLCF.
fn plcf<T: Wire + Clone + Default>(cursor: &mut Cursor<'_>, is_there: bool) -> Result<Vec<(usize, T)>> {
    if !is_there {
        return Ok(Vec::new());
    }
    let [count, size] = cursor.read::<[u16; 2]>()?.map(usize::from);
    if size != T::SIZE {
        return Err(cursor.damaged("its items have the wrong size"));
    }
    let positions = cursor.many::<u32>(count + 1)?;
    let items = if size == 0 { vec![T::default(); count] } else { cursor.many(count)? };
    Ok(positions.into_iter().map(fitted).zip(items).collect())
}

impl Marks {
    /// Reads them.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let mut cursor = Cursor::new("bookmarks", bytes);
        let flags = u16::at(bytes, 0).unwrap_or(0);
        cursor.take(bytes.len().min(2))?;
        let (starts, ends) = (
            plcf::<[u16; 2]>(&mut cursor, flags & HAS_BOOKMARKS != 0)?,
            plcf::<()>(&mut cursor, flags & HAS_BOOKMARKS != 0)?,
        );
        let sequences = plcf::<[u16; 2]>(&mut cursor, flags & HAS_SEQUENCES != 0)?;
        let references = plcf::<[u16; 2]>(&mut cursor, flags & HAS_REFERENCES != 0)?;
        let count = if flags & HAS_NAMES != 0 { cursor.read::<u16>()? } else { 0 };
        let names = (1..count).map(|_| cursor.counted::<u8>()).collect::<Result<Vec<_>>>()?;
        // The sequences of pages and footnotes are built in, and their names need not be listed.
        let name = |index: u16| {
            usize::from(index)
                .checked_sub(1)
                .and_then(|index| names.get(index))
                .map_or(Vec::new(), |name| name.to_vec())
        };
        let bookmark = |(start, [index, end]): (usize, [u16; 2])| {
            let end =
                ends.get(usize::from(end)).map(|end| end.0).filter(|&end| end >= start && !name(index).is_empty());
            Ok(Bookmark {
                name: name(index),
                start,
                end: end.ok_or_else(|| cursor.damaged("a bookmark lacks its name or its end"))?,
            })
        };
        let step = |word: u16| {
            [Step::Print, Step::Count].get(usize::from(word >> 13)).copied().unwrap_or(Step::Set(word & 0x1FFF))
        };
        Ok(Self {
            bookmarks: starts.into_iter().map(bookmark).collect::<Result<_>>()?,
            sequences: sequences.into_iter().map(|(cp, [index, word])| (cp, name(index), step(word))).collect(),
            references: references.into_iter().map(|(cp, names)| (cp, names.map(name))).collect(),
        })
    }

    /// Appends the bookmarks of a text of this length, if there are any.
    pub fn encode(&self, length: usize, out: &mut Vec<u8>) {
        let (all, count) = (&self.bookmarks, fitted::<u16>(self.bookmarks.len()));
        if all.is_empty() {
            return;
        }
        let mut ends: Vec<(usize, usize)> = all.iter().map(|bookmark| bookmark.end).zip(0..).collect();
        ends.sort_unstable();
        out.put([HAS_BOOKMARKS | HAS_NAMES, count, 4]);
        all.iter().map(|bookmark| bookmark.start).chain([length]).for_each(|cp| out.put(fitted::<u32>(cp)));
        for (index, bookmark) in all.iter().enumerate() {
            out.put([index + 1, ends.partition_point(|&end| end < (bookmark.end, index))].map(fitted::<u16>));
        }
        out.put([count, 0]);
        ends.iter().map(|end| end.0).chain([length]).for_each(|cp| out.put(fitted::<u32>(cp)));
        out.put(count + 1);
        all.iter().for_each(|bookmark| out.extend([fitted(bookmark.name.len())].iter().chain(&bookmark.name)));
    }
}
