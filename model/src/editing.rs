//! Visits, searches and changes the text of a document.

use std::ops::Range;

use crate::walk::{Node, NodeMut, walk, walk_mut};
use crate::{Document, Inline, Paragraph, Place, Run, Table};

impl Document {
    /// Visits every paragraph: those of the body, tables, notes, comments, text boxes, headers and footers.
    ///
    /// ```
    /// # use wordwright_model::*;
    /// let mut doc = Document::new();
    /// doc.push(Table::from_rows([["Rope", "3"]]));
    /// let mut texts = Vec::new();
    /// doc.for_each_paragraph(|paragraph, _| texts.push(paragraph.plain_text()));
    /// assert_eq!(texts, ["Rope", "3"]);
    /// ```
    pub fn for_each_paragraph(&self, mut visit: impl FnMut(&Paragraph, Place)) {
        walk(self, &mut |node, place| {
            if let Node::Paragraph(paragraph) = node {
                visit(paragraph, place);
            }
        });
    }

    /// Like [`for_each_paragraph`](Self::for_each_paragraph), to change them.
    pub fn for_each_paragraph_mut(&mut self, mut visit: impl FnMut(&mut Paragraph, Place)) {
        walk_mut(self, &mut |node, place| {
            if let NodeMut::Paragraph(paragraph) = node {
                visit(paragraph, place);
            }
        });
    }

    /// Visits every table, and then those within it.
    pub fn for_each_table(&self, mut visit: impl FnMut(&Table, Place)) {
        walk(self, &mut |node, place| {
            if let Node::Table(table) = node {
                visit(table, place);
            }
        });
    }

    /// Like [`for_each_table`](Self::for_each_table), to change them.
    pub fn for_each_table_mut(&mut self, mut visit: impl FnMut(&mut Table, Place)) {
        walk_mut(self, &mut |node, place| {
            if let NodeMut::Table(table) = node {
                visit(table, place);
            }
        });
    }

    /// The place of each match that [`replace`](Self::replace) would change.
    pub fn find(&self, text: &str) -> Vec<Place> {
        let (mut places, mut stories) = (Vec::new(), Vec::new());
        walk(self, &mut |node, place| match (node, stories.last_mut()) {
            (Node::StoryStart, _) => stories.push(OpenFields::default()),
            (Node::StoryEnd, _) => _ = stories.pop(),
            (Node::Paragraph(paragraph), Some(fields)) => {
                let count = fields.stretches(&paragraph.runs).iter().map(|stretch| stretch.matches(text).len()).sum();
                places.extend(std::iter::repeat_n(place, count));
            }
            _ => {}
        });
        places
    }

    /// Replaces text in every paragraph, and returns how often.
    ///
    /// A match is exact, and may cross runs and bookmarks. It doesn't cross a paragraph's end, a break, a picture or
    /// the edge of a field. The new text has the formatting of the match's first character. The instructions of fields
    /// and tracked deletions are not searched.
    ///
    /// ```
    /// # use wordwright_model::*;
    /// let mut doc = Document::new();
    /// doc.push(Paragraph::from("Ask ").run(Run::new("Ac").bold()).text("me Ltd."));
    /// assert_eq!(doc.replace("Acme", "Apex"), 1);
    /// assert_eq!(doc.sections[0].blocks, [Paragraph::from("Ask ").run(Run::new("Apex").bold()).text(" Ltd.").into()]);
    /// ```
    pub fn replace(&mut self, text: &str, with: &str) -> usize {
        let (mut count, mut stories) = (0, Vec::new());
        walk_mut(self, &mut |node, _| match (node, stories.last_mut()) {
            (NodeMut::StoryStart, _) => stories.push(OpenFields::default()),
            (NodeMut::StoryEnd, _) => _ = stories.pop(),
            (NodeMut::Paragraph(paragraph), Some(fields)) => count += replace(&mut paragraph.runs, fields, text, with),
            _ => {}
        });
        count
    }
}

impl Paragraph {
    /// What it says, without the instructions of fields, tracked deletions and notes. A break is a line feed.
    pub fn plain_text(&self) -> String {
        let mut fields = OpenFields::default();
        let shown = self.runs.iter().filter(|run| fields.shows(run) && run.format.deleted.is_none());
        let texts = shown.filter_map(|run| match &run.content {
            Inline::Break(_) => Some("\n"),
            Inline::Ruby(ruby) => Some(ruby.base.as_str()),
            _ => run.text(),
        });
        texts.collect()
    }

    /// Like [`Document::replace`], in this paragraph's own runs.
    pub fn replace(&mut self, text: &str, with: &str) -> usize {
        replace(&mut self.runs, &mut OpenFields::default(), text, with)
    }
}

fn replace(runs: &mut Vec<Run>, fields: &mut OpenFields, text: &str, with: &str) -> usize {
    let mut count = 0;
    for stretch in fields.stretches(runs) {
        let matches = stretch.matches(text);
        count += matches.len();
        if matches.is_empty() {
            continue;
        }
        for (index, segments) in stretch.cut(&matches) {
            let texts = segments.into_iter().map(|segment| match segment {
                Segment::Kept(kept) => kept,
                Segment::Match(_) => with,
            });
            runs[index].content = Inline::Text(texts.collect());
        }
    }
    if count > 0 {
        runs.retain(|run| run.text() != Some(""));
    }
    count
}

/// The fields that are open at a place in a story.
#[derive(Default)]
pub struct OpenFields {
    /// For each, whether its instruction is still going on.
    open: Vec<bool>,
    instructions: usize,
}

impl OpenFields {
    /// Moves past a run, and says whether what follows is outside all instructions.
    pub fn shows(&mut self, run: &Run) -> bool {
        match run.content {
            Inline::FieldStart(_) => {
                self.open.push(true);
                self.instructions += 1;
            }
            Inline::FieldSeparator => {
                self.instructions -= usize::from(self.open.last_mut().is_some_and(std::mem::take))
            }
            Inline::FieldEnd => self.instructions -= usize::from(self.open.pop() == Some(true)),
            _ => {}
        }
        self.instructions == 0
    }

    fn stretches(&mut self, runs: &[Run]) -> Vec<Stretch> {
        Stretch::all(runs, |run| self.shows(run))
    }
}

/// Text that reads as one, however it is split into runs.
#[derive(Default)]
pub struct Stretch {
    /// The text.
    pub text: String,
    /// The index of each run, and where in the text it ends.
    ends: Vec<(usize, usize)>,
}

/// A part of a run's text.
pub enum Segment<'a> {
    /// Text outside all matches.
    Kept(&'a str),
    /// The match with this index starts here.
    Match(usize),
}

impl Stretch {
    /// The stretches of these runs. `counts` sees every run in order, and says whether its text takes part.
    pub fn all(runs: &[Run], mut counts: impl FnMut(&Run) -> bool) -> Vec<Self> {
        let (mut all, mut last) = (Vec::new(), Self::default());
        for (index, run) in runs.iter().enumerate() {
            match (counts(run), run.text()) {
                (_, Some(_)) if run.format.deleted.is_some() => {}
                (true, Some(text)) => {
                    last.text.push_str(text);
                    last.ends.push((index, last.text.len()));
                }
                _ if run.content.is_marker() || last.ends.is_empty() => {}
                _ => all.push(std::mem::take(&mut last)),
            }
        }
        all.extend((!last.ends.is_empty()).then_some(last));
        all
    }

    /// The index of its first run.
    pub fn first_run(&self) -> usize {
        self.ends.first().map_or(0, |end| end.0)
    }

    fn matches(&self, text: &str) -> Vec<Range<usize>> {
        let found = self.text.match_indices(text).take_while(|_| !text.is_empty());
        found.map(|(start, _)| start..start + text.len()).collect()
    }

    /// Each run's index, with what is left of it when these ranges, which are in order and apart, are cut out.
    pub fn cut(&self, matches: &[Range<usize>]) -> Vec<(usize, Vec<Segment<'_>>)> {
        let (mut at, mut matches) = (0, matches.iter().enumerate().peekable());
        let each = self.ends.iter().map(|&(index, end)| {
            let mut segments = Vec::new();
            while let Some((number, range)) = matches.next_if(|next| next.1.start < end) {
                segments.extend((at < range.start).then(|| Segment::Kept(&self.text[at..range.start])));
                segments.push(Segment::Match(number));
                at = range.end;
            }
            segments.extend((at < end).then(|| Segment::Kept(&self.text[at..end])));
            at = at.max(end);
            (index, segments)
        });
        each.collect()
    }
}
