//! Tracked changes, and how to accept or reject them.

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
    /// How many runs, paragraphs, rows and cells had one.
    count: usize,
}

impl Document {
    /// Accepts or rejects all tracked changes, and returns how many runs, paragraphs, rows and cells had one.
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
            self.verdict.apply(format, |format| &mut format.changed);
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
                    paragraph.runs.retain_mut(|run| self.characters(&mut run.format) || run.content.is_marker());
                    if let Some(mut runs) = waiting.take() {
                        runs.append(&mut paragraph.runs);
                        paragraph.runs = runs;
                    }
                    if paragraph.format.changed.is_some() {
                        self.count +=
                            usize::from(self.verdict.apply(&mut *paragraph.format, |format| &mut format.changed));
                    }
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

    fn table(&mut self, table: &mut Table) {
        let verdict = self.verdict;
        let apply = |format: &mut Shared<TableFormat>| {
            format.changed.is_some() && verdict.apply(&mut **format, |format| &mut format.changed)
        };
        self.count += usize::from(apply(&mut table.format));
        table.rows.retain_mut(|Row { format, exceptions, cells, .. }| {
            let inserted = format.inserted.take();
            let deleted = format.deleted.take();
            let is_changed = verdict.apply(format, |format| &mut format.changed) | apply(exceptions);
            self.count += usize::from(is_changed || inserted.is_some() || deleted.is_some());
            for cell in cells.iter_mut().filter(|cell| cell.format.changed.is_some()) {
                self.count += usize::from(verdict.apply(&mut *cell.format, |format| &mut format.changed));
            }
            !verdict.removes(&inserted, &deleted)
        });
    }
}
