//! The formatting of paragraphs.

use crate::markup::{KeptProperties, NumberChanges, Wrappers};
use crate::sparse::Sparse;
use crate::units::nearest;
use crate::{Borders, FormatChange, Frame, ListId, Name, Shading, Twips};

sparse! {
    /// The formatting of a paragraph. A property that is `None` comes from the styles.
    ///
    /// Left and right mean where lines begin and end: in a right-to-left paragraph they swap.
    pub struct ParagraphFormat {
        /// The paragraph style. `None` is `Normal`.
        style: Option<Name>,
        /// How the lines are aligned.
        alignment: Option<Alignment>,
        /// The indent on the left.
        indent_left: Option<Twips>,
        /// The indent on the right.
        indent_right: Option<Twips>,
        /// The first line's indent beyond the left one. Negative makes a hanging indent.
        indent_first_line: Option<Twips>,
        /// The left indent in hundredths of a character. Unless zero, it prevails over `indent_left`.
        indent_left_chars: Option<i16>,
        /// The right indent in hundredths of a character.
        indent_right_chars: Option<i16>,
        /// The first line's indent in hundredths of a character.
        indent_first_line_chars: Option<i16>,
        /// The indents swap on even pages.
        mirror_indents: Option<bool>,
        /// The space above.
        space_before: Option<Twips>,
        /// The space below.
        space_after: Option<Twips>,
        /// The space above in hundredths of a line. Unless zero, it prevails over `space_before`.
        space_before_lines: Option<i16>,
        /// The space below in hundredths of a line.
        space_after_lines: Option<i16>,
        /// The space above is chosen as a web browser would.
        auto_space_before: Option<bool>,
        /// The space below is chosen as a web browser would.
        auto_space_after: Option<bool>,
        /// No space is put between paragraphs of the same style.
        contextual_spacing: Option<bool>,
        /// The distance between lines.
        line_spacing: Option<LineSpacing>,
        /// Stays on the page of the next paragraph.
        keep_with_next: Option<bool>,
        /// Is not split over pages.
        keep_together: Option<bool>,
        /// Starts a page.
        page_break_before: Option<bool>,
        /// No single line is left alone on a page. On unless turned off.
        widow_control: Option<bool>,
        /// The list that the paragraph is an item of.
        list: Option<ListId>,
        /// Its level in the list, from 0 to 8.
        list_level: Option<u8>,
        /// Its level in the document's outline, from 0 to 8. Body text is 9.
        outline_level: Option<u8>,
        /// Tab stops added to the inherited ones, or cleared from them.
        tabs: TabStops,
        /// The lines around it.
        borders: Borders,
        /// The background.
        shading: Option<Shading>,
        /// Takes the paragraph out of the flow of text.
        frame: Frame,
        /// Runs from right to left.
        right_to_left: Option<bool>,
        /// Its lines are not numbered.
        no_line_numbers: Option<bool>,
        /// Its words are not hyphenated.
        no_hyphenation: Option<bool>,
        /// Follows the section's line grid.
        snap_to_grid: Option<bool>,
        /// The right indent adapts to the section's character grid.
        adjust_right_indent: Option<bool>,
        /// East Asian rules decide which characters may begin and end a line.
        east_asian_line_breaks: Option<bool>,
        /// Latin words in East Asian text are broken only between words.
        word_wrap: Option<bool>,
        /// Punctuation may hang past the end of a line.
        hanging_punctuation: Option<bool>,
        /// Punctuation at the start of a line is narrowed.
        compress_initial_punctuation: Option<bool>,
        /// Space is added between East Asian and Latin text.
        space_around_latin: Option<bool>,
        /// Space is added between East Asian text and digits.
        space_around_digits: Option<bool>,
        /// How characters of different sizes line up.
        character_alignment: Option<CharacterAlignment>,
        /// A tracked change of this formatting.
        changed: Option<FormatChange<ParagraphFormat>>,
        /// The content controls and tags that it stands in.
        #[doc(hidden)]
        wrappers: Wrappers,
        /// The properties of DOCX that the model doesn't describe.
        #[doc(hidden)]
        kept: KeptProperties,
        /// The lines of a text box that other text may wrap into.
        #[doc(hidden)]
        tight_wrap: Option<Name>,
        /// The tracked changes of its number.
        #[doc(hidden)]
        number_changes: Option<Box<NumberChanges>>,
    }
}

choice! {
    /// How the lines of a paragraph, or the rows of a table, are aligned.
    #[derive(Default)]
    pub enum Alignment {
        /// At the side where lines begin.
        #[default]
        Left,
        /// Centred.
        Center,
        /// At the side where lines end.
        Right,
        /// At both sides.
        Justify,
        /// At both sides, by spreading the characters.
        Distribute,
        /// At both sides, by spreading Thai characters.
        ThaiDistribute,
        /// At both sides, with short Arabic joins.
        LowKashida,
        /// At both sides, with medium Arabic joins.
        MediumKashida,
        /// At both sides, with long Arabic joins.
        HighKashida,
    }
}

choice! {
    /// How characters of different sizes line up.
    #[allow(missing_docs)]
    pub enum CharacterAlignment { Auto, Top, Center, Baseline, Bottom, }
}

/// The distance between the lines of a paragraph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LineSpacing {
    /// In 240ths of a line: 240 is single spacing.
    Multiple(u16),
    /// This much, or more where the text needs it.
    AtLeast(Twips),
    /// This much, even if text is cut off.
    Exact(Twips),
}

impl LineSpacing {
    /// So many times single spacing.
    pub fn times(lines: f64) -> Self {
        Self::Multiple(u16::try_from(nearest(lines * 240.0).max(0)).unwrap_or(u16::MAX))
    }
}

choice! {
    /// What a tab stop does.
    #[derive(Default)]
    pub enum TabKind {
        /// Text starts at it.
        #[default]
        Left,
        /// Text is centred on it.
        Center,
        /// Text ends at it.
        Right,
        /// The decimal separator stands at it.
        Decimal,
        /// Draws a vertical line, and stops no tab.
        Bar,
        /// The text of a list item starts at it.
        List,
        /// Removes the inherited stop at this position.
        Clear,
    }
}

choice! {
    /// What fills the space before a tab stop.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum TabLeader { #[default] None, Dot, Hyphen, Underscore, Heavy, MiddleDot, }
}

/// A tab stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TabStop {
    /// The distance from the left margin.
    pub position: Twips,
    /// What it does.
    pub kind: TabKind,
    /// What fills the space before it.
    pub leader: TabLeader,
}

impl TabStop {
    /// A stop with no leader.
    pub fn new(position: Twips, kind: TabKind) -> Self {
        Self { position, kind, leader: TabLeader::None }
    }

    /// Sets the leader.
    pub fn leader(self, leader: TabLeader) -> Self {
        Self { leader, ..self }
    }
}

/// Tab stops in order of position, at most one at each.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TabStops(Vec<TabStop>);

impl TabStops {
    /// Adds a stop, in place of any at its position.
    pub fn set(&mut self, stop: TabStop) {
        match self.find(stop.position) {
            Ok(index) => self.0[index] = stop,
            Err(index) => self.0.insert(index, stop),
        }
    }

    /// The stops, from left to right.
    pub fn as_slice(&self) -> &[TabStop] {
        &self.0
    }

    fn find(&self, position: Twips) -> Result<usize, usize> {
        self.0.binary_search_by_key(&position, |stop| stop.position)
    }
}

impl FromIterator<TabStop> for TabStops {
    fn from_iter<I: IntoIterator<Item = TabStop>>(stops: I) -> Self {
        let mut all = Self::default();
        for stop in stops {
            all.set(stop);
        }
        all
    }
}

impl Sparse for TabStops {
    const EMPTY: Self = Self(Vec::new());

    fn is_unset(&self) -> bool {
        self.0.is_empty()
    }

    fn overlay(&mut self, above: &Self) {
        for &stop in &above.0 {
            self.set(stop);
        }
    }

    fn clear_where_set(&mut self, other: &Self) {
        self.0.retain(|stop| other.find(stop.position).is_err());
    }

    fn keep_where_set(&mut self, other: &Self) {
        self.0.retain(|stop| other.find(stop.position).is_ok());
    }

    fn clear_where_equal(&mut self, other: &Self) {
        self.0.retain(|stop| !other.0.contains(stop));
    }
}
