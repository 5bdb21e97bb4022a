//! Sections: page set-up, columns, headers and footers.

use crate::markup::SectionMarkup;
use crate::{Block, Borders, Name, NumberFormat, TextFlow, Twips, VerticalAlignment};

/// A part of the document with a page set-up of its own.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// Its paragraphs and tables.
    pub blocks: Vec<Block>,
    /// Its page set-up.
    pub format: SectionFormat,
    /// The text at the top of its pages.
    pub headers: PageText,
    /// The text at the bottom of its pages.
    pub footers: PageText,
    /// What only DOCX can say of it.
    #[doc(hidden)]
    pub markup: Option<Box<SectionMarkup>>,
}

impl Section {
    /// An empty section with this page set-up.
    pub fn new(format: SectionFormat) -> Self {
        Self { format, ..Self::default() }
    }

    /// Sets the header of all pages.
    pub fn set_header(&mut self, block: impl Into<Block>) {
        self.headers.odd = Some(vec![block.into()]);
    }

    /// Sets the footer of all pages.
    pub fn set_footer(&mut self, block: impl Into<Block>) {
        self.footers.odd = Some(vec![block.into()]);
    }
}

/// The headers or footers of a section. One that is `None` is that of the section before.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PageText {
    /// On odd pages, and on all others that have none of their own.
    pub odd: Option<Vec<Block>>,
    /// On even pages, under [`Settings::even_and_odd_headers`](crate::Settings::even_and_odd_headers).
    pub even: Option<Vec<Block>>,
    /// On the first page, under [`SectionFormat::title_page`].
    pub first: Option<Vec<Block>>,
}

/// The page set-up of a section. The default is US Letter with margins of an inch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SectionFormat {
    /// Where the section starts.
    pub start: SectionStart,
    /// The width of the page as it is read.
    pub page_width: Twips,
    /// The height of the page as it is read.
    pub page_height: Twips,
    /// The paper is turned for printing.
    pub landscape: bool,
    /// The top margin. A negative one counts as positive, and doesn't grow for a tall header.
    pub margin_top: Twips,
    /// The bottom margin. A negative one counts as positive, and doesn't grow for a tall footer.
    pub margin_bottom: Twips,
    /// The left margin.
    pub margin_left: Twips,
    /// The right margin.
    pub margin_right: Twips,
    /// Extra margin for the binding.
    pub gutter: Twips,
    /// The binding is on the right.
    pub gutter_on_right: bool,
    /// From the top of the page to the header.
    pub header_distance: Twips,
    /// From the bottom of the page to the footer.
    pub footer_distance: Twips,
    /// The first page has a header and footer of its own.
    pub title_page: bool,
    /// The columns of text.
    pub columns: Columns,
    /// A line is drawn between the columns.
    pub column_line: bool,
    /// Where the text stands on a page that it doesn't fill.
    pub vertical_alignment: VerticalAlignment,
    /// The direction of the text.
    pub text_flow: TextFlow,
    /// The columns run from right to left.
    pub right_to_left: bool,
    /// How pages are numbered.
    pub page_numbers: PageNumbers,
    /// How lines are numbered, if they are.
    pub line_numbers: Option<LineNumbers>,
    /// The lines around the page.
    pub page_borders: PageBorders,
    /// The grid that East Asian text follows.
    pub grid: PageGrid,
    /// How footnotes are numbered.
    pub footnotes: NoteNumbers,
    /// How endnotes are numbered.
    pub endnotes: NoteNumbers,
    /// Footnotes follow the text directly, and don't stand at the foot of the page.
    pub footnotes_below_text: bool,
    /// Its endnotes are left to the next section.
    pub defer_endnotes: bool,
    /// A user may edit it although the document is protected as a form.
    pub unprotected: bool,
    /// The printer's number for the paper size, or 0.
    pub paper_code: u16,
    /// The printer's number for the tray of the first page, or 0.
    pub first_page_tray: u16,
    /// The printer's number for the tray of the other pages, or 0.
    pub other_pages_tray: u16,
}

impl Default for SectionFormat {
    fn default() -> Self {
        Self {
            start: SectionStart::NewPage,
            page_width: Twips(12240),
            page_height: Twips(15840),
            landscape: false,
            margin_top: Twips(1440),
            margin_bottom: Twips(1440),
            margin_left: Twips(1440),
            margin_right: Twips(1440),
            gutter: Twips::ZERO,
            gutter_on_right: false,
            header_distance: Twips(720),
            footer_distance: Twips(720),
            title_page: false,
            columns: Columns::Even { count: 1, gap: Twips(720) },
            column_line: false,
            vertical_alignment: VerticalAlignment::Top,
            text_flow: TextFlow::Horizontal,
            right_to_left: false,
            page_numbers: PageNumbers::default(),
            line_numbers: None,
            page_borders: PageBorders::default(),
            grid: PageGrid::default(),
            footnotes: NoteNumbers::default(),
            endnotes: NoteNumbers { format: NumberFormat::LowerRoman, ..NoteNumbers::default() },
            footnotes_below_text: false,
            defer_endnotes: false,
            unprotected: false,
            paper_code: 0,
            first_page_tray: 0,
            other_pages_tray: 0,
        }
    }
}

impl SectionFormat {
    /// US Letter paper.
    pub fn letter() -> Self {
        Self::default()
    }

    /// A4 paper.
    pub fn a4() -> Self {
        Self { page_width: Twips(11906), page_height: Twips(16838), ..Self::default() }
    }

    /// Turns the page so that it is wider than high.
    pub fn landscape(self) -> Self {
        let short = self.page_width.min(self.page_height);
        let long = self.page_width.max(self.page_height);
        Self { page_width: long, page_height: short, landscape: true, ..self }
    }

    /// Sets the margins: one above and below, another left and right.
    pub fn margins(self, vertical: Twips, horizontal: Twips) -> Self {
        Self {
            margin_top: vertical,
            margin_bottom: vertical,
            margin_left: horizontal,
            margin_right: horizontal,
            ..self
        }
    }

    /// Sets the text in columns of equal width.
    pub fn columns(self, count: u8, gap: Twips) -> Self {
        Self { columns: Columns::Even { count, gap }, ..self }
    }

    /// The width of the first column of text.
    pub fn text_width(&self) -> Twips {
        let page = self.page_width - self.margin_left - self.margin_right - self.gutter;
        match &self.columns {
            Columns::Even { count, gap } => {
                let count = i32::from(*count).max(1);
                (page - *gap * (count - 1)) / count
            }
            Columns::Uneven(columns) => columns.first().map_or(page, |column| column.width),
        }
    }
}

choice! {
    /// Where a section starts.
    pub enum SectionStart {
        /// On the same page.
        Continuous,
        /// In the next column.
        NewColumn,
        /// On the next page.
        NewPage,
        /// On the next even page.
        EvenPage,
        /// On the next odd page.
        OddPage,
    }
}

/// The columns of a section.
#[derive(Clone, Debug, PartialEq)]
pub enum Columns {
    /// All of one width.
    Even {
        /// How many.
        count: u8,
        /// The distance between two.
        gap: Twips,
    },
    /// Each of its own width.
    Uneven(Vec<Column>),
}

/// One of several columns of different widths.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Column {
    /// Its width.
    pub width: Twips,
    /// The distance to the next.
    pub gap: Twips,
}

/// How the pages of a section are numbered.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PageNumbers {
    /// How the number is written.
    pub format: NumberFormat,
    /// The number of the first page, unless it follows on from the section before.
    pub start: Option<u32>,
    /// The level of the heading, from 1 to 9, whose number goes before the page's. 0 for none.
    pub chapter_level: u8,
    /// What stands between the two numbers.
    pub chapter_separator: ChapterSeparator,
}

choice! {
    /// What stands between a chapter's number and a page's.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum ChapterSeparator { #[default] Hyphen, Period, Colon, EmDash, EnDash, }
}

choice! {
    /// When a count starts again.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum Restart { #[default] Never, EachSection, EachPage, }
}

/// How the lines of a section are numbered.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LineNumbers {
    /// Every so many lines show their number.
    pub every: u16,
    /// The lines counted before the first.
    pub offset: u16,
    /// The distance from the text. Zero leaves it to the program.
    pub distance: Twips,
    /// When the count starts again.
    pub restart: Restart,
}

impl Default for LineNumbers {
    fn default() -> Self {
        Self { every: 1, offset: 0, distance: Twips::ZERO, restart: Restart::EachPage }
    }
}

/// How notes are numbered.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NoteNumbers {
    /// How the number is written.
    pub format: NumberFormat,
    /// The first number.
    pub start: u16,
    /// When the count starts again.
    pub restart: Restart,
}

impl Default for NoteNumbers {
    fn default() -> Self {
        Self { format: NumberFormat::Decimal, start: 1, restart: Restart::Never }
    }
}

/// The lines around the pages of a section.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PageBorders {
    /// The lines.
    pub lines: Borders,
    /// The pictures that stand for the lines, by their name in ECMA-376, such as `apples`. A line's width is then in points.
    pub art: Option<Name>,
    /// The pages that have them.
    pub pages: BorderedPages,
    /// Their distance is measured from the edge of the page, not from the text.
    pub from_page_edge: bool,
    /// They are drawn behind the text.
    pub behind_text: bool,
}

choice! {
    /// The pages of a section that have a border.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum BorderedPages { #[default] All, First, AllButFirst, }
}

/// The grid that East Asian text follows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PageGrid {
    /// What follows it.
    pub kind: GridKind,
    /// The distance between its lines.
    pub line_pitch: Twips,
    /// How much wider than the `Normal` font its cells are, in 4096ths of a point.
    pub character_spacing: i32,
}

choice! {
    /// What follows a page's grid.
    #[derive(Default)]
    pub enum GridKind {
        /// Nothing.
        #[default]
        None,
        /// The lines.
        Lines,
        /// The lines, and the spacing of characters.
        LinesAndCharacters,
        /// The lines, and each character in a cell of its own.
        Cells,
    }
}
