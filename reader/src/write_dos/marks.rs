//! Turns bookmarks into their starts and ends, and sequences into fields.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use model::{Inline, Name};
use wire::code_page::CodePage;
use wire::write_dos::bookmarks::{Marks, Step};

pub struct Named {
    /// In the order of their starts.
    bookmarks: Vec<(Name, Range<usize>)>,
    /// The instruction and result of the field at each position.
    pub fields: BTreeMap<usize, (String, String)>,
}

impl Named {
    pub fn new(marks: &Marks, page: CodePage) -> Self {
        let mut bookmarks: Vec<_> =
            marks.bookmarks.iter().map(|own| (Name::from(&*page.decode(&own.name)), own.start..own.end)).collect();
        bookmarks.sort_by_key(|bookmark| bookmark.1.start);
        // A name is one word of an instruction.
        let word =
            |name: &[u8]| page.decode(name).replace(|next: char| !next.is_alphanumeric() && !".-".contains(next), "_");
        let (mut fields, mut counts) = (BTreeMap::new(), BTreeMap::<String, BTreeMap<usize, u16>>::new());
        for (position, name, step) in &marks.sequences {
            let counts = counts.entry(word(name).to_lowercase()).or_default();
            let next = counts.last_key_value().map_or(1, |last| last.1.saturating_add(1));
            let (count, switches, result) = match step {
                Step::Print => (next, String::new(), next.to_string()),
                Step::Count => (next, " \\h".into(), String::new()),
                Step::Set(count) => (*count, format!(" \\h \\r {count}"), String::new()),
            };
            counts.insert(*position, count);
            fields.insert(*position, (format!("SEQ {}{switches}", word(name)), result));
        }
        let ends: BTreeMap<String, usize> =
            marks.bookmarks.iter().map(|own| (word(&own.name).to_lowercase(), own.end)).collect();
        for (position, names) in &marks.references {
            let [sequence, bookmark] = [0, 1].map(|index| word(&names[index]));
            let count =
                || counts.get(&sequence.to_lowercase())?.range(..ends.get(&bookmark.to_lowercase())?).next_back();
            let instruction = match sequence.to_lowercase().as_str() {
                "page" | "" => format!("PAGEREF {bookmark}"),
                "footnote" => format!("NOTEREF {bookmark}"),
                _ => format!("SEQ {sequence} {bookmark}"),
            };
            fields.insert(*position, (instruction, count().map_or("?".into(), |count| count.1.to_string())));
        }
        Self { bookmarks, fields }
    }

    /// The starts and ends, in order, of the bookmarks that start in a story.
    pub fn markers(&self, story: Range<usize>) -> VecDeque<(usize, Inline)> {
        let [first, end] =
            [story.start, story.end].map(|position| self.bookmarks.partition_point(|own| own.1.start < position));
        let both = |(name, range): &(Name, Range<usize>)| {
            [(range.start, Inline::BookmarkStart(name.clone())), (range.end, Inline::BookmarkEnd(name.clone()))]
        };
        let mut markers: Vec<_> = self.bookmarks[first..end].iter().flat_map(both).collect();
        markers.sort_by_key(|marker| marker.0);
        markers.into()
    }
}
