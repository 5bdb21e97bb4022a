//! What was lost on the way.

use std::fmt;

choice! {
    /// A flow of text.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum Story { #[default] Body, Header, Footer, Footnote, Endnote, NoteSeparator, TextBox, Comment, }
}

/// A place in a document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The flow of text.
    pub story: Story,
    /// The index of the section, from 0.
    pub section: usize,
    /// The index, from 0, of the outermost paragraph or table in the section, header or footer. For a note or text
    /// box, that of the block which refers to it.
    pub block: usize,
}

impl Place {
    /// The place of this block.
    pub fn new(story: Story, section: usize, block: usize) -> Self {
        Self { story, section, block }
    }
}

impl fmt::Display for Place {
    /// Counts from 1, as people do.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let section = self.section + 1;
        let block = self.block + 1;
        match self.story {
            Story::Body => write!(f, "section {section}, block {block}"),
            Story::Header => write!(f, "header of section {section}, block {block}"),
            Story::Footer => write!(f, "footer of section {section}, block {block}"),
            Story::Footnote => write!(f, "footnote in section {section}, block {block}"),
            Story::Endnote => write!(f, "endnote in section {section}, block {block}"),
            Story::TextBox => write!(f, "text box in section {section}, block {block}"),
            Story::Comment => write!(f, "comment in section {section}, block {block}"),
            Story::NoteSeparator => f.write_str("note separator"),
        }
    }
}

macro_rules! loss_kinds {
    ($($variant:ident $code:literal $one:literal $many:literal,)*) => {
        /// A kind of loss.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum LossKind {
            $(#[doc = concat!("`", $code, "`: ", $many, ".")] $variant,)*
        }

        impl LossKind {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// A name that stays the same in every release.
            pub fn code(self) -> &'static str {
                match self { $(Self::$variant => $code,)* }
            }

            fn phrase(self, count: usize) -> &'static str {
                match self { $(Self::$variant => if count == 1 { $one } else { $many },)* }
            }
        }
    };
}

loss_kinds! {
    Comment "comment" "comment was changed or dropped" "comments were changed or dropped",
    Revision "revision" "tracked change was accepted or simplified" "tracked changes were accepted or simplified",
    Drawing "drawing" "drawing was changed or dropped" "drawings were changed or dropped",
    TextBox "text-box" "text box became ordinary or framed text" "text boxes became ordinary or framed text",
    Object "object" "embedded object kept only its picture" "embedded objects kept only their pictures",
    FormField "form-field" "form field was changed or became text" "form fields were changed or became text",
    ContentControl "content-control" "content control or tag kept only its content" "content controls or tags kept only their content",
    Equation "equation" "equation became a line of text" "equations became lines of text",
    Chart "chart" "chart became its picture or a table" "charts became their pictures or tables",
    Macros "macros" "macro project was dropped" "macro projects were dropped",
    Picture "picture" "picture was dropped" "pictures were dropped",
    PictureConverted "picture-converted" "picture was converted" "pictures were converted",
    Character "character" "character that the format forbids was dropped" "characters that the format forbids were dropped",
    Spelling "spelling" "character outside the code page was replaced" "characters outside the code page were replaced",
    CodePage "code-page" "code page was guessed" "code pages were guessed",
    HiddenText "hidden-text" "piece of hidden text was dropped" "pieces of hidden text were dropped",
    Field "field" "field kept only its result" "fields kept only their results",
    Bookmark "bookmark" "bookmark was changed or dropped" "bookmarks were changed or dropped",
    Note "note" "note was changed or dropped" "notes were changed or dropped",
    Style "style" "style was changed or is missing" "styles were changed or are missing",
    StyleSheet "style-sheet" "style sheet is missing" "style sheets are missing",
    List "list" "list was changed or is missing" "lists were changed or are missing",
    Table "table" "table was changed" "tables were changed",
    Section "section" "section was changed" "sections were changed",
    Header "header" "header or footer was changed or dropped" "headers or footers were changed or dropped",
    Formatting "formatting" "piece of formatting was dropped" "pieces of formatting were dropped",
    Value "value" "value was changed to the nearest possible one" "values were changed to the nearest possible ones",
    Setting "setting" "document setting was dropped" "document settings were dropped",
    Property "property" "document property was changed or dropped" "document properties were changed or dropped",
    Content "content" "piece of unsupported content was dropped" "pieces of unsupported content were dropped",
    Encryption "encryption" "password no longer protects the document" "passwords no longer protect the document",
    Signature "signature" "digital signature is no longer valid" "digital signatures are no longer valid",
    Damage "damage" "damaged structure was repaired or skipped" "damaged structures were repaired or skipped",
}

/// One kind of thing that was skipped, repaired or changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// What happened.
    pub kind: LossKind,
    /// More about it, for people. It may be empty, and its wording may change.
    pub detail: String,
    /// How often.
    pub count: usize,
    /// Where it first happened, unless it concerns the whole document.
    pub first: Option<Place>,
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.count, self.kind.phrase(self.count))?;
        if !self.detail.is_empty() {
            write!(f, ": {}", self.detail)?;
        }
        self.first.map_or(Ok(()), |place| write!(f, " (first: {place})"))
    }
}

/// Everything that a reader skipped or repaired, or that was changed to fit a format.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    losses: Vec<Loss>,
}

/// Past this many entries, further details are merged into one entry for each kind.
const MOST_DETAILS: usize = 200;

impl Report {
    /// The losses, in the order in which they were first met.
    pub fn losses(&self) -> &[Loss] {
        &self.losses
    }

    /// Whether nothing was lost.
    pub fn is_empty(&self) -> bool {
        self.losses.is_empty()
    }

    /// How often this kind of loss happened.
    pub fn count(&self, kind: LossKind) -> usize {
        self.losses.iter().filter(|loss| loss.kind == kind).map(|loss| loss.count).sum()
    }

    /// Adds the losses of another report.
    pub fn merge(&mut self, other: Self) {
        for loss in other.losses {
            self.add_many(loss.kind, &loss.detail, loss.first, loss.count);
        }
    }

    /// Records one loss.
    #[doc(hidden)]
    pub fn add(&mut self, kind: LossKind, detail: &str, place: impl Into<Option<Place>>) {
        self.add_many(kind, detail, place.into(), 1);
    }

    /// Records a loss that happened so many times, which may be none.
    #[doc(hidden)]
    pub fn add_many(&mut self, kind: LossKind, detail: &str, first: Option<Place>, count: usize) {
        let find = |detail: &str| self.losses.iter().position(|loss| loss.kind == kind && loss.detail == detail);
        let detail = if self.losses.len() >= MOST_DETAILS && find(detail).is_none() { "" } else { detail };
        match find(detail) {
            Some(index) => self.losses[index].count += count,
            None if count > 0 => self.losses.push(Loss { kind, detail: detail.into(), count, first }),
            None => {}
        }
    }
}

impl fmt::Display for Report {
    /// Writes the losses on one line.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, others)) = self.losses.split_first() else { return f.write_str("no losses") };
        first.fmt(f)?;
        others.iter().try_for_each(|loss| write!(f, "; {loss}"))
    }
}
