//! Tracked changes, and how to accept or reject them.

mod equations;
mod tables;

use crate::rewriter::Rewriter;
use crate::sparse::Shareable;
use crate::walk::{NodeMut, walk_mut};
use crate::*;

/// Who made a tracked change, and when.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Revision {
    /// The author.
    pub author: Name,
    /// The author's local time.
    pub time: Option<Timestamp>,
    /// A deletion and an insertion with the same name here are a move.
    pub moved: Option<Name>,
}

impl Revision {
    /// A change by this author.
    pub fn new(author: impl Into<Name>, time: impl Into<Option<Timestamp>>) -> Self {
        Self { author: author.into(), time: time.into(), moved: None }
    }
}

/// A tracked change of formatting.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FormatChange<T: Shareable> {
    /// Who made it, and when.
    pub revision: Revision,
    /// All that the formatting stated before.
    pub before: Shared<T>,
}

choice! {
    /// What becomes of tracked changes.
    pub enum Verdict {
        /// They are made.
        Accept,
        /// They are undone.
        Reject,
    }
}

impl Verdict {
    fn removes(self, inserted: &Option<Revision>, deleted: &Option<Revision>) -> bool {
        if self == Self::Accept { deleted.is_some() } else { inserted.is_some() }
    }

    /// Accepts or rejects a change of formatting, and says whether there was one.
    fn apply<T: Shareable>(self, format: &mut T, changed: fn(&mut T) -> &mut Option<FormatChange<T>>) -> bool {
        let Some(change) = changed(format).take() else { return false };
        if self == Self::Reject {
            *format = (*change.before).clone();
            *changed(format) = None;
        }
        true
    }
}

impl CharFormat {
    /// Whether it records a tracked change of any kind.
    pub fn is_revised(&self) -> bool {
        self.inserted.is_some() || self.deleted.is_some() || self.changed.is_some()
    }
}

/// A pass that accepts or rejects every tracked change.
struct Review {
    verdict: Verdict,
    characters: Rewriter<CharFormat>,
    /// How many runs, paragraphs, rows, cells and sections had one.
    count: usize,
}

impl Document {
    /// Accepts or rejects all tracked changes, and returns how many runs, paragraphs, rows, cells and sections had one.
    ///
    /// ```
    /// # use wordwright_model::*;
    /// let mut doc = Document::new();
    /// let by = Revision::new("Editor", None);
    /// doc.push(Paragraph::new().run(Run::new("old").deleted(by.clone())).run(Run::new("new").inserted(by)));
    /// assert_eq!(doc.settle_revisions(Verdict::Reject), 2);
    /// assert_eq!(doc.sections[0].blocks, ["old".into()]);
    /// ```
    pub fn settle_revisions(&mut self, verdict: Verdict) -> usize {
        let mut review = Review { verdict, characters: Rewriter::default(), count: 0 };
        walk_mut(self, &mut |node, _| {
            if let NodeMut::Blocks(blocks) = node {
                review.blocks(blocks);
            }
        });
        for section in &mut self.sections {
            review.section(section);
        }
        review.count + self.glossary.as_mut().map_or(0, |glossary| glossary.document.settle_revisions(verdict))
    }
}

impl Review {
    /// Takes the tracked changes out of formatting, and says whether what has it stays.
    fn characters(&mut self, format: &mut Shared<CharFormat>) -> bool {
        if !format.is_revised() {
            return true;
        }
        self.count += 1;
        let stays = !self.verdict.removes(&format.inserted, &format.deleted);
        self.characters.rewrite(format, (), |format| {
            let wrappers = format.wrappers.clone();
            let alignment_tab = format.alignment_tab.take();
            self.verdict.apply(format, |format| &mut format.changed);
            format.wrappers = wrappers;
            format.alignment_tab = alignment_tab;
            format.inserted = None;
            format.deleted = None;
        });
        stays
    }

    /// A paragraph whose mark goes is joined with the next, and takes that one's formatting, as in Word.
    fn blocks(&mut self, blocks: &mut Vec<Block>) {
        // The runs of the paragraphs whose marks went.
        let mut waiting: Option<Vec<Run>> = None;
        let mut stays = vec![true; blocks.len()];
        for index in 0..blocks.len() {
            let is_joinable = matches!(blocks.get(index + 1), Some(Block::Paragraph(_)));
            let is_last = index + 1 == blocks.len();
            match &mut blocks[index] {
                Block::Paragraph(paragraph) => {
                    paragraph.runs.retain_mut(|run| self.run(run));
                    if let Some(mut runs) = waiting.take() {
                        runs.append(&mut paragraph.runs);
                        paragraph.runs = runs;
                    }
                    self.paragraph_format(&mut paragraph.format);
                    if !self.characters(&mut paragraph.mark) && (is_joinable || paragraph.runs.is_empty() && !is_last) {
                        waiting = Some(std::mem::take(&mut paragraph.runs));
                        stays[index] = false;
                    }
                }
                Block::Table(table) => {
                    let had_rows = !table.rows.is_empty();
                    self.table(table);
                    stays[index] = !had_rows || !table.rows.is_empty();
                }
            }
        }
        let mut stays = stays.into_iter();
        blocks.retain(|_| stays.next() == Some(true));
    }

    fn paragraph_format(&mut self, format: &mut Shared<ParagraphFormat>) {
        if format.changed.is_none() && format.number_changes.is_none() {
            return;
        }
        self.count += 1;
        let format = &mut **format;
        let was_numbered = format.number_changes.take().is_some_and(|changes| changes.inserted.is_some());
        if was_numbered && self.verdict == Verdict::Reject {
            format.list = None;
            format.list_level = None;
        }
        let wrappers = format.wrappers.clone();
        self.verdict.apply(format, |format| &mut format.changed);
        format.wrappers = wrappers;
    }

    fn section(&mut self, section: &mut Section) {
        let Some(change) = section.markup.as_mut().and_then(|markup| markup.changed.take()) else { return };
        self.count += 1;
        if self.verdict == Verdict::Reject {
            section.format = change.before;
        }
        section.markup.take_if(|markup| markup.kept.as_slice().is_empty());
    }

    /// Says whether the run stays.
    fn run(&mut self, run: &mut Run) -> bool {
        if let Inline::Equation(equation) = &mut run.content {
            self.equation(equation);
        }
        self.characters(&mut run.format) || run.content.is_marker()
    }
}
