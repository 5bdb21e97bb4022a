//! What a paragraph is made of.

#[doc(hidden)]
pub mod markup;

use crate::*;

/// A stretch of text, or one other thing within a paragraph, with its formatting.
///
/// ```
/// # use wordwright_model::*;
/// let warning = Run::new("Overdue").bold().color(Color::hex(0xC00000));
/// assert_eq!(warning.format.bold, Some(true));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// What the run holds.
    pub content: Inline,
    /// What differs from the paragraph's style.
    pub format: Shared<CharFormat>,
}

/// What a run holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Inline {
    /// Text. It may hold tabs, optional hyphens (U+00AD) and non-breaking hyphens (U+2011). A line feed is saved as
    /// a line break. Any other control character is dropped and reported.
    Text(String),
    /// The end of a line, column or page.
    Break(Break),
    /// A character of a symbol font, which keeps that font whatever the formatting says.
    Symbol(Box<Symbol>),
    /// A picture that stands in the line.
    Picture(Box<Picture>),
    /// A footnote or endnote, at the place of its reference mark.
    Note(Box<Note>),
    /// Within a note: its own number.
    NoteNumber,
    /// The short line above a page's notes.
    NoteSeparator,
    /// The long line above a note that continues from the page before.
    NoteContinuation,
    /// A shape, text box or floating picture.
    Drawing(Box<Drawing>),
    /// Opens the text that the comment with this id is about.
    CommentStart(u32),
    /// A comment, at the end of the text that it is about.
    Comment(Box<Comment>),
    /// An equation.
    Equation(Box<Equation>),
    /// Text with its reading above it.
    Ruby(Box<Ruby>),
    /// Opens a field. The runs up to its separator or end are its instruction, such as `PAGE`. Fields nest, and may
    /// cross paragraphs.
    FieldStart(Field),
    /// Ends a field's instruction. The runs up to its end are its last result.
    FieldSeparator,
    /// Closes the innermost open field.
    FieldEnd,
    /// Opens the bookmark of this name. Bookmarks may overlap, and cross paragraphs.
    BookmarkStart(Name),
    /// Closes the bookmark of this name.
    BookmarkEnd(Name),
    /// What a DOCX imports before this paragraph.
    #[doc(hidden)]
    Import(Box<markup::Import>),
}

choice! {
    /// What a break ends.
    pub enum Break {
        /// The line.
        Line,
        /// The line; text resumes below whatever floats on the left.
        ClearLeft,
        /// The line; text resumes below whatever floats on the right.
        ClearRight,
        /// The line; text resumes below whatever floats on either side.
        ClearBoth,
        /// The column.
        Column,
        /// The page.
        Page,
    }
}

/// A character of a font such as Symbol or Wingdings.
#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    /// The font.
    pub font: Name,
    /// The character's code in the font, usually from 0xF020 to 0xF0FF.
    pub code: u16,
}

/// What a field says about itself.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// What a user fills in, if its instruction is that of a form field.
    pub form: Option<Box<FormField>>,
    /// Its result is never calculated again.
    pub locked: bool,
    /// It stands for the content control that it is in. This is what a check box or list showed as that.
    #[doc(hidden)]
    pub control: Option<Box<Inline>>,
}

choice! {
    /// Where a note is printed.
    #[derive(Default)]
    pub enum NoteKind {
        /// On the page of its reference.
        #[default]
        Footnote,
        /// At the end of the section or document.
        Endnote,
    }
}

/// A footnote or endnote.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Note {
    /// Where it is printed.
    pub kind: NoteKind,
    /// It has no number: the text that follows it in the paragraph is its mark.
    pub custom_mark: bool,
    /// Its text, which usually starts with [`Inline::NoteNumber`].
    pub blocks: Vec<Block>,
}

/// Text with its reading above it, as in Japanese.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Ruby {
    /// The text in the line.
    pub base: String,
    /// The text above it.
    pub reading: String,
    /// The font of the reading, unless that is the run's.
    pub font: Option<Name>,
    /// The font size of the reading.
    pub size: Twips,
    /// How far the reading is raised.
    pub raise: Twips,
    /// How the shorter text lines up with the longer.
    pub alignment: RubyAlignment,
}

impl Ruby {
    /// A reading above text of this font size.
    pub fn new(base: impl Into<String>, reading: impl Into<String>, size: Twips) -> Self {
        Self { base: base.into(), reading: reading.into(), size: size / 2, raise: size - Twips(20), ..Self::default() }
    }
}

choice! {
    /// How a reading lines up with its text.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum RubyAlignment { #[default] Center, SpreadLetters, SpreadWithSpace, Left, Right, RightVertical, }
}

impl Inline {
    /// Whether it only marks a place, and so has no formatting.
    #[inline]
    pub fn is_marker(&self) -> bool {
        self.kind() == InlineKind::Marker
    }

    /// Whether it is the start, separator or end of a field.
    #[doc(hidden)]
    pub fn is_field_character(&self) -> bool {
        self.kind() == InlineKind::FieldCharacter
    }

    /// Whether it can hold paragraphs of its own: a note, a comment, or a drawing, whose shapes may have text.
    #[doc(hidden)]
    pub fn has_story(&self) -> bool {
        self.kind() == InlineKind::Anchor
    }

    #[inline]
    fn kind(&self) -> InlineKind {
        match self {
            Self::BookmarkStart(_) | Self::BookmarkEnd(_) | Self::CommentStart(_) | Self::Import(_) => {
                InlineKind::Marker
            }
            Self::FieldStart(_) | Self::FieldSeparator | Self::FieldEnd => InlineKind::FieldCharacter,
            Self::Note(_) | Self::Comment(_) | Self::Drawing(_) => InlineKind::Anchor,
            Self::Text(_)
            | Self::Break(_)
            | Self::Symbol(_)
            | Self::Picture(_)
            | Self::NoteNumber
            | Self::NoteSeparator
            | Self::NoteContinuation
            | Self::Equation(_)
            | Self::Ruby(_) => InlineKind::Content,
        }
    }
}

/// What an inline is to the passes that needn't know each one.
#[derive(PartialEq)]
enum InlineKind {
    Marker,
    FieldCharacter,
    /// The place of a story within another.
    Anchor,
    Content,
}

impl Run {
    /// A run of text.
    pub fn new(text: impl Into<String>) -> Self {
        Inline::Text(text.into()).into()
    }

    /// A numbered footnote of one paragraph, in the usual styles.
    pub fn footnote(text: impl Into<Paragraph>) -> Self {
        Self::note(NoteKind::Footnote, text.into(), "Footnote Text", "Footnote Reference")
    }

    /// A numbered endnote of one paragraph, in the usual styles.
    pub fn endnote(text: impl Into<Paragraph>) -> Self {
        Self::note(NoteKind::Endnote, text.into(), "Endnote Text", "Endnote Reference")
    }

    fn note(kind: NoteKind, mut text: Paragraph, text_style: &str, mark_style: &str) -> Self {
        text.format.style.get_or_insert_with(|| text_style.into());
        text.runs.splice(..0, [Self::from(Inline::NoteNumber).style(mark_style), Self::new(" ")]);
        let note = Note { kind, custom_mark: false, blocks: vec![text.into()] };
        Self::from(Inline::Note(Box::new(note))).style(mark_style)
    }

    /// The text, if that is what the run holds.
    pub fn text(&self) -> Option<&str> {
        if let Inline::Text(text) = &self.content { Some(text) } else { None }
    }

    /// Changes the formatting in any way.
    pub fn with(mut self, change: impl FnOnce(&mut CharFormat)) -> Self {
        change(&mut self.format);
        self
    }

    /// Applies a character style.
    pub fn style(self, name: impl Into<Name>) -> Self {
        self.with(|format| format.style = Some(name.into()))
    }

    /// Sets the font, for all but East Asian text.
    pub fn font(self, name: impl Into<Name>) -> Self {
        let name = Some(name.into());
        self.with(|format| {
            format.font = name.clone();
            format.font_non_ascii = name.clone();
            format.font_complex = name;
        })
    }

    /// Sets the font size.
    pub fn size(self, size: Twips) -> Self {
        self.with(|format| format.set_size(size))
    }

    /// Makes the run bold.
    pub fn bold(self) -> Self {
        self.with(|format| format.set_bold(true))
    }

    /// Makes the run italic.
    pub fn italic(self) -> Self {
        self.with(|format| format.set_italic(true))
    }

    /// Underlines the run with a single line.
    pub fn underline(self) -> Self {
        self.with(|format| format.underline = Some(Underline::Single))
    }

    /// Strikes the run through.
    pub fn strike(self) -> Self {
        self.with(|format| format.strike = Some(true))
    }

    /// Makes the run a superscript.
    pub fn superscript(self) -> Self {
        self.with(|format| format.baseline = Some(Baseline::Superscript))
    }

    /// Makes the run a subscript.
    pub fn subscript(self) -> Self {
        self.with(|format| format.baseline = Some(Baseline::Subscript))
    }

    /// Sets the colour of the characters.
    pub fn color(self, color: Color) -> Self {
        self.with(|format| format.color = Some(color))
    }

    /// Marks the run as with a pen.
    pub fn highlight(self, highlight: Highlight) -> Self {
        self.with(|format| format.highlight = Some(highlight))
    }

    /// Sets the background.
    pub fn shading(self, shading: impl Into<Shading>) -> Self {
        self.with(|format| format.shading = Some(shading.into()))
    }

    /// Makes the run a tracked insertion.
    pub fn inserted(self, revision: Revision) -> Self {
        self.with(|format| format.inserted = Some(revision))
    }

    /// Makes the run a tracked deletion.
    pub fn deleted(self, revision: Revision) -> Self {
        self.with(|format| format.deleted = Some(revision))
    }

    /// Sets the language, by a tag such as `de-CH`.
    pub fn language(self, tag: impl Into<Name>) -> Self {
        self.with(|format| format.language = Some(tag.into()))
    }
}

impl From<Inline> for Run {
    fn from(content: Inline) -> Self {
        Self { content, format: Shared::default() }
    }
}

impl From<&str> for Run {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl From<String> for Run {
    fn from(text: String) -> Self {
        Self::new(text)
    }
}

impl From<Break> for Run {
    fn from(kind: Break) -> Self {
        Inline::Break(kind).into()
    }
}

impl From<Symbol> for Run {
    fn from(symbol: Symbol) -> Self {
        Inline::Symbol(Box::new(symbol)).into()
    }
}

impl From<Picture> for Run {
    fn from(picture: Picture) -> Self {
        Inline::Picture(Box::new(picture)).into()
    }
}

impl From<Ruby> for Run {
    fn from(ruby: Ruby) -> Self {
        Inline::Ruby(Box::new(ruby)).into()
    }
}
