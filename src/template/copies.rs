//! Gives the copies of bookmarks, comments and chains of text boxes identities of their own.
//!
//! A bookmark `total` in a part that is repeated three times becomes `total`, `total_2` and `total_3`.

use std::collections::{HashMap, HashSet};

use model::field::Instruction;
use model::{Document, Inline, Name};

/// Word's names have at most 40 characters, and the number needs room.
const LONGEST_STEM: usize = 32;

/// What has been seen so far, in one document or in several that are joined.
#[derive(Default)]
pub struct Copies {
    bookmarks: HashSet<String>,
    /// How many copies there are of each name.
    counts: HashMap<Name, usize>,
    comments: u32,
    chains: u16,
}

impl Copies {
    /// A reference leads to the first copy in its own document.
    pub fn distinguish(&mut self, document: &mut Document) {
        // The first and the latest new name of each bookmark. Fields name a bookmark in any case.
        let mut first = HashMap::<String, Name>::new();
        let mut latest = HashMap::<Name, Name>::new();
        // The new id of each comment that has started, of each that has ended, and of each chain.
        let mut started = HashMap::new();
        let mut comments = HashMap::new();
        let mut chains = HashMap::new();
        document.for_each_paragraph_mut(|paragraph, _| {
            for run in &mut paragraph.runs {
                match &mut run.content {
                    Inline::BookmarkStart(name) => {
                        let own = self.free_name(name);
                        first.entry(name.to_lowercase()).or_insert_with(|| own.clone());
                        latest.insert(std::mem::replace(name, own.clone()), own);
                    }
                    Inline::BookmarkEnd(name) => *name = latest.get(name).unwrap_or(name).clone(),
                    Inline::FieldStart(field) => {
                        if let Some(form) = &mut field.form
                            && let Some(own) = latest.get(form.name.as_str())
                        {
                            form.name = own.to_string();
                        }
                    }
                    Inline::CommentStart(id) => *id = *started.entry(*id).or_insert_with(|| self.next_comment()),
                    Inline::Comment(comment) => {
                        let own = started.remove(&comment.id).unwrap_or_else(|| self.next_comment());
                        comments.insert(std::mem::replace(&mut comment.id, own), own);
                        comment.reply_to = comment.reply_to.and_then(|id| comments.get(&id).copied());
                    }
                    Inline::Drawing(drawing) => drawing.shape.visit_mut(&mut |shape| {
                        let Some(link) = shape.text.as_mut().and_then(|text| text.chain.as_mut()) else { return };
                        link.chain = *chains.entry(link.chain).or_insert_with(|| {
                            self.chains = self.chains.wrapping_add(1);
                            self.chains
                        });
                    }),
                    _ => {}
                }
            }
        });
        first.retain(|old, new| *old != new.to_lowercase());
        if !first.is_empty() {
            for_each_instruction(document, |instruction| redirect(instruction, &first));
        }
    }

    fn next_comment(&mut self) -> u32 {
        self.comments = self.comments.wrapping_add(1);
        self.comments
    }

    fn free_name(&mut self, name: &Name) -> Name {
        let count = self.counts.entry(name.clone()).or_insert(1);
        let mut own = name.clone();
        while !self.bookmarks.insert(own.to_lowercase()) {
            *count += 1;
            own = format!("{}_{count}", name.chars().take(LONGEST_STEM).collect::<String>()).into();
        }
        own
    }
}

/// Visits the text that each field's instruction starts with.
pub fn for_each_instruction(document: &mut Document, mut visit: impl FnMut(&mut String)) {
    document.for_each_paragraph_mut(|paragraph, _| {
        let mut is_first = false;
        for run in paragraph.runs.iter_mut().filter(|run| !run.content.is_marker()) {
            if let (Inline::Text(instruction), true) = (&mut run.content, is_first) {
                visit(instruction);
            }
            is_first = matches!(run.content, Inline::FieldStart(_));
        }
    });
}

/// Makes a reference lead to the new name of its bookmark.
fn redirect(instruction: &mut String, names: &HashMap<String, Name>) {
    let parsed = Instruction::parse(instruction);
    let target = match (parsed.keyword(), parsed.arguments()) {
        ("REF" | "PAGEREF" | "NOTEREF", [bookmark, ..]) => Some(bookmark),
        ("HYPERLINK", [switch, bookmark, ..]) if switch == "\\l" => Some(bookmark),
        _ => None,
    };
    let Some((old, new)) = target.and_then(|old| Some((old, names.get(&old.to_lowercase())?))) else { return };
    let follows_gap = |&at: &usize| instruction[..at].ends_with([' ', '"']) && !instruction[..at].trim().is_empty();
    if let Some(at) = instruction.match_indices(old.as_str()).map(|(at, _)| at).find(follows_gap) {
        instruction.replace_range(at..at + old.len(), new);
    }
}
