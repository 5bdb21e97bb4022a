//! Turns bookmarks into their starts and ends, and sequences into fields.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use model::{Inline, Name};
use wire::code_page::CodePage;
use wire::write_dos::bookmarks::{Marks, Reference, Sequence, Step};

/// The start or end of a bookmark.
pub struct Marker {
    pub position: usize,
    pub content: Inline,
}

/// The field that stands for the mark of a sequence, or for a cross-reference.
pub struct SequenceField {
    pub instruction: String,
    pub result: String,
}

struct Bookmark {
    name: Name,
    range: Range<usize>,
}

/// The places in the text that have names, in the model's terms.
pub struct Named {
    /// In the order of their starts.
    bookmarks: Vec<Bookmark>,
    /// By their positions.
    pub fields: BTreeMap<usize, SequenceField>,
}

impl Named {
    pub fn new(marks: &Marks, page: CodePage) -> Self {
        let mut bookmarks = Vec::new();
        for own in &marks.bookmarks {
            bookmarks.push(Bookmark { name: Name::from(&*page.decode(&own.name)), range: own.start..own.end });
        }
        bookmarks.sort_by_key(|bookmark| bookmark.range.start);
        // A name is one word of an instruction.
        let word =
            |name: &[u8]| page.decode(name).replace(|next: char| !next.is_alphanumeric() && !".-".contains(next), "_");
        let mut fields = BTreeMap::new();
        // For each sequence, its count from each of its marks on.
        let mut counts = BTreeMap::<String, BTreeMap<usize, u16>>::new();
        for Sequence { position, name, step } in &marks.sequences {
            let counts = counts.entry(word(name).to_lowercase()).or_default();
            let next = counts.last_key_value().map_or(1, |(_, last)| last.saturating_add(1));
            let (count, switches, result) = match step {
                Step::Print => (next, String::new(), next.to_string()),
                Step::Count => (next, " \\h".into(), String::new()),
                Step::Set(count) => (*count, format!(" \\h \\r {count}"), String::new()),
            };
            counts.insert(*position, count);
            fields.insert(*position, SequenceField { instruction: format!("SEQ {}{switches}", word(name)), result });
        }
        let ends: BTreeMap<String, usize> =
            marks.bookmarks.iter().map(|own| (word(&own.name).to_lowercase(), own.end)).collect();
        for Reference { position, sequence, bookmark } in &marks.references {
            let sequence = word(sequence);
            let bookmark = word(bookmark);
            let count =
                || counts.get(&sequence.to_lowercase())?.range(..ends.get(&bookmark.to_lowercase())?).next_back();
            let instruction = match sequence.to_lowercase().as_str() {
                "page" | "" => format!("PAGEREF {bookmark}"),
                "footnote" => format!("NOTEREF {bookmark}"),
                _ => format!("SEQ {sequence} {bookmark}"),
            };
            let result = count().map_or("?".into(), |(_, count)| count.to_string());
            fields.insert(*position, SequenceField { instruction, result });
        }
        Self { bookmarks, fields }
    }

    /// The starts and ends, in order, of the bookmarks that start in a story.
    pub fn markers(&self, story: Range<usize>) -> VecDeque<Marker> {
        let [first, end] =
            [story.start, story.end].map(|position| self.bookmarks.partition_point(|own| own.range.start < position));
        let mut markers = Vec::new();
        for Bookmark { name, range } in &self.bookmarks[first..end] {
            markers.push(Marker { position: range.start, content: Inline::BookmarkStart(name.clone()) });
            markers.push(Marker { position: range.end, content: Inline::BookmarkEnd(name.clone()) });
        }
        markers.sort_by_key(|marker| marker.position);
        markers.into()
    }
}
