//! Where in a document something is.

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
