//! Paragraphs, and the ways to build one.

use std::collections::HashSet;

use crate::{
    Alignment, Borders, CharFormat, Field, Inline, LineSpacing, ListId, Name, ParagraphFormat, Run, Shading, Shared,
    TabStop, Twips,
};

/// A paragraph.
///
/// ```
/// # use wordwright_model::*;
/// let total = Paragraph::new().text("Total: ").run(Run::new("€90").bold()).align(Alignment::Right);
/// assert_eq!(total.runs.len(), 2);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Paragraph {
    /// What it holds.
    pub runs: Vec<Run>,
    /// Its style, and what differs from that.
    pub format: Shared<ParagraphFormat>,
    /// The formatting of its end mark, which a list label and the height of an empty paragraph follow.
    pub mark: Shared<CharFormat>,
}

impl Paragraph {
    /// An empty paragraph in the `Normal` style.
    pub fn new() -> Self {
        Self::default()
    }

    /// A heading. The level runs from 1 to 9; any other counts as the nearest.
    pub fn heading(level: u8, text: impl Into<Run>) -> Self {
        Self::new().style(format!("Heading {}", level.clamp(1, 9))).run(text)
    }

    /// Appends plain text.
    pub fn text(self, text: impl Into<String>) -> Self {
        self.run(Run::new(text))
    }

    /// Appends a run, picture, break or symbol.
    pub fn run(mut self, run: impl Into<Run>) -> Self {
        self.runs.push(run.into());
        self
    }

    /// Appends a field, with the result to show until a program calculates it again.
    ///
    /// The instruction is taken as written. Pass text that you don't trust through [`Field::quote`].
    pub fn field(mut self, instruction: &str, result: impl Into<Run>) -> Self {
        let result = result.into();
        let part = |content: Inline| {
            let mut format = result.format.clone();
            if format.style.is_some() {
                format.style = None;
            }
            Run { content, format }
        };
        self.runs.extend(crate::field::opening(instruction).map(part));
        let end = part(Inline::FieldEnd);
        self.run(result).run(end)
    }

    /// Appends the number of the page.
    pub fn page_number(self) -> Self {
        self.field("PAGE", "1")
    }

    /// Appends the number of pages.
    pub fn page_count(self) -> Self {
        self.field("NUMPAGES", "1")
    }

    /// Appends a link. An address of the form `#name` leads to that bookmark.
    pub fn link(self, address: &str, text: impl Into<Run>) -> Self {
        let text = text.into().with(|format| _ = format.style.get_or_insert_with(|| "Hyperlink".into()));
        let (target, anchor) = address.split_once('#').unwrap_or((address, ""));
        self.field(&Field::link_instruction(target, anchor), text)
    }

    /// Appends a run within a bookmark.
    pub fn bookmark(self, name: impl Into<Name>, run: impl Into<Run>) -> Self {
        let name = name.into();
        self.run(Inline::BookmarkStart(name.clone())).run(run).run(Inline::BookmarkEnd(name))
    }

    /// Changes the formatting in any way.
    pub fn with(mut self, change: impl FnOnce(&mut ParagraphFormat)) -> Self {
        change(&mut self.format);
        self
    }

    /// Applies a paragraph style.
    pub fn style(self, name: impl Into<Name>) -> Self {
        self.with(|format| format.style = Some(name.into()))
    }

    /// Aligns the lines.
    pub fn align(self, alignment: Alignment) -> Self {
        self.with(|format| format.alignment = Some(alignment))
    }

    /// Sets the left indent, and that of the first line beyond it.
    pub fn indent(self, left: Twips, first_line: Twips) -> Self {
        self.with(|format| {
            format.indent_left = Some(left);
            format.indent_first_line = Some(first_line);
        })
    }

    /// Sets the space above and below.
    pub fn spacing(self, before: Twips, after: Twips) -> Self {
        self.with(|format| {
            format.space_before = Some(before);
            format.space_after = Some(after);
        })
    }

    /// Sets the distance between lines.
    pub fn line_spacing(self, spacing: LineSpacing) -> Self {
        self.with(|format| format.line_spacing = Some(spacing))
    }

    /// Keeps the paragraph on the page of the next one.
    pub fn keep_with_next(self) -> Self {
        self.with(|format| format.keep_with_next = Some(true))
    }

    /// Starts a page with the paragraph.
    pub fn page_break_before(self) -> Self {
        self.with(|format| format.page_break_before = Some(true))
    }

    /// Makes the paragraph an item of a list, at a level from 0 to 8.
    pub fn list(self, list: ListId, level: u8) -> Self {
        self.with(|format| {
            format.list = Some(list);
            format.list_level = Some(level);
        })
    }

    /// Adds a tab stop.
    pub fn tab_stop(self, stop: TabStop) -> Self {
        self.with(|format| format.tabs.set(stop))
    }

    /// Sets the lines around the paragraph.
    pub fn borders(self, borders: Borders) -> Self {
        self.with(|format| format.borders = borders)
    }

    /// Sets the background.
    pub fn shading(self, shading: impl Into<Shading>) -> Self {
        self.with(|format| format.shading = Some(shading.into()))
    }
}

/// Appends a run, or only its text if the last run is text with the same formatting.
#[inline]
pub fn append_run(runs: &mut Vec<Run>, run: Run) {
    if !run.text().is_some_and(|text| join_text(runs, text, &run.format)) {
        runs.push(run);
    }
}

/// Appends text: to the last run if that is text with the same formatting.
#[inline]
pub fn append_text(runs: &mut Vec<Run>, text: &str, format: &Shared<CharFormat>) {
    if !join_text(runs, text, format) {
        runs.push(Run { content: Inline::Text(text.into()), format: format.clone() });
    }
}

/// Says whether that has dealt with the text. Empty text needs no run, unless it is all that a control holds.
fn join_text(runs: &mut [Run], text: &str, format: &Shared<CharFormat>) -> bool {
    match runs.last_mut() {
        Some(Run { content: Inline::Text(last), format: same }) if same == format => last.push_str(text),
        _ => return text.is_empty() && format.wrappers.is_empty(),
    }
    true
}

/// Orders the starts and ends of bookmarks that stand at one place, whose order no format keeps: first those that
/// end here, then those that start, then the ends of the empty ones; each by name. The starts of
/// comments come last.
pub fn order_bookmarks(runs: &mut [Run]) {
    let are_markers = |one: &Run, next: &Run| one.content.is_marker() && next.content.is_marker();
    for group in runs.chunk_by_mut(are_markers).filter(|group| group.len() > 1) {
        let starts: HashSet<Name> = group.iter().filter_map(started_bookmark).cloned().collect();
        group.sort_by_cached_key(|run| MarkerOrder::of(&run.content, &starts));
    }
}

/// The name of the bookmark that a run starts.
pub(crate) fn started_bookmark(run: &Run) -> Option<&Name> {
    if let Inline::BookmarkStart(name) = &run.content { Some(name) } else { None }
}

/// The place of a marker among its neighbours.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum MarkerOrder {
    End(Name),
    Start(Name),
    EndOfEmpty(Name),
    Comment(u32),
}

impl MarkerOrder {
    /// `starts` are the bookmarks that start at the same place.
    fn of(inline: &Inline, starts: &HashSet<Name>) -> Option<Self> {
        match inline {
            Inline::BookmarkEnd(name) if starts.contains(name) => Some(Self::EndOfEmpty(name.clone())),
            Inline::BookmarkEnd(name) => Some(Self::End(name.clone())),
            Inline::BookmarkStart(name) => Some(Self::Start(name.clone())),
            Inline::CommentStart(id) => Some(Self::Comment(*id)),
            Inline::Text(_)
            | Inline::Break(_)
            | Inline::Symbol(_)
            | Inline::Picture(_)
            | Inline::Note(_)
            | Inline::NoteNumber
            | Inline::NoteSeparator
            | Inline::NoteContinuation
            | Inline::Drawing(_)
            | Inline::Comment(_)
            | Inline::Equation(_)
            | Inline::Ruby(_)
            | Inline::FieldStart(_)
            | Inline::FieldSeparator
            | Inline::FieldEnd
            | Inline::Import(_) => None,
        }
    }
}

impl<T: Into<Run>> From<T> for Paragraph {
    fn from(run: T) -> Self {
        Self::new().run(run)
    }
}
