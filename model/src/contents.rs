//! Builds a table of contents from the headings.

use std::collections::HashSet;

use crate::cascade::Cascade;
use crate::paragraph::started_bookmark;
use crate::*;

impl Paragraph {
    /// Stands for a table of the headings down to this level, until [`Document::fill_table_of_contents`] makes it.
    pub fn table_of_contents(levels: u8) -> Self {
        let instruction = format!(" TOC \\o \"1-{}\" \\h \\z \\u ", levels.clamp(1, 9));
        let parts = [Inline::FieldStart(Field::default()), Inline::Text(instruction), Inline::FieldEnd];
        parts.into_iter().fold(Self::new(), Self::run)
    }
}

/// The levels that a paragraph asks for, if it stands for a table of contents.
fn levels(block: &Block) -> Option<u8> {
    let Block::Paragraph(paragraph) = block else { return None };
    let [_, instruction, _] = paragraph.runs.as_slice() else { return None };
    instruction.text().filter(|text| text.starts_with(" TOC "))?;
    (1..=9).find(|&levels| Paragraph::table_of_contents(levels).runs == paragraph.runs)
}

struct Heading {
    /// From 1.
    level: u8,
    text: String,
    bookmark: Name,
    page: u32,
}

impl Document {
    /// Gives each [`Paragraph::table_of_contents`] a linked entry for each heading of the body.
    ///
    /// Pages aren't laid out here. An entry's number counts only the pages that a section or page break starts, so
    /// after text that runs over a page it is too low, until a word processor updates the field.
    ///
    /// ```
    /// # use wordwright_model::*;
    /// let mut doc = Document::new();
    /// doc.push(Paragraph::table_of_contents(2));
    /// doc.push(Paragraph::heading(1, "Results").page_break_before());
    /// doc.fill_table_of_contents();
    /// let Block::Paragraph(entry) = &doc.sections[0].blocks[0] else { panic!() };
    /// assert_eq!(entry.plain_text(), "Results\t2");
    /// ```
    pub fn fill_table_of_contents(&mut self) {
        let Some(deepest) = self.sections.iter().flat_map(|section| &section.blocks).filter_map(levels).max() else {
            return;
        };
        let headings = self.mark_headings(deepest);
        for section in &mut self.sections {
            let edge = TabStop::new(section.format.text_width(), TabKind::Right).leader(TabLeader::Dot);
            for block in std::mem::take(&mut section.blocks) {
                match (levels(&block), block) {
                    (Some(levels), Block::Paragraph(field)) => {
                        let listed = headings.iter().filter(|heading| heading.level <= levels);
                        section.blocks.extend(table(field, listed, edge).into_iter().map(Block::from));
                    }
                    (_, other) => section.blocks.push(other),
                }
            }
        }
    }

    /// Puts a bookmark on each heading down to this level.
    fn mark_headings(&mut self, deepest: u8) -> Vec<Heading> {
        let mut taken = HashSet::new();
        self.for_each_paragraph(|paragraph, _| {
            taken.extend(paragraph.runs.iter().filter_map(started_bookmark).cloned());
        });
        let mut names =
            (1_u64..).map(|number| Name::from(format!("_Toc{number}"))).filter(|name| !taken.contains(name));
        let cascade = Cascade::new(&self.styles);
        let mut headings = Vec::new();
        let mut page = 0_u32;
        for section in &mut self.sections {
            let turns = match section.format.start {
                SectionStart::Continuous | SectionStart::NewColumn => u32::from(page == 0),
                SectionStart::EvenPage if page > 0 => 2 - page % 2,
                SectionStart::OddPage => 1 + page % 2,
                _ => 1,
            };
            page = section.format.page_numbers.start.unwrap_or(page.saturating_add(turns));
            for (index, block) in section.blocks.iter_mut().enumerate() {
                let Block::Paragraph(paragraph) = block else { continue };
                let format = cascade.paragraph(&paragraph.format);
                page = page.saturating_add((index > 0 && format.page_break_before == Some(true)).into());
                let stock = || stock_style(paragraph.format.style.as_ref()?)?.paragraph.outline_level;
                let level = format.outline_level.or_else(stock).filter(|&level| level < deepest);
                let text = level.map(|_| paragraph.plain_text().replace(['\n', '\t'], " ").trim().to_owned());
                if let (Some(level), Some(text)) = (level, text.filter(|text| !text.is_empty())) {
                    let bookmark = names.next().unwrap_or_default();
                    paragraph.runs.insert(0, Inline::BookmarkStart(bookmark.clone()).into());
                    paragraph.runs.push(Inline::BookmarkEnd(bookmark.clone()).into());
                    headings.push(Heading { level: level + 1, text, bookmark, page });
                }
                let breaks = paragraph.runs.iter().filter(|run| run.content == Inline::Break(Break::Page));
                page = breaks.fold(page, |page, _| page.saturating_add(1));
            }
        }
        headings
    }
}

/// The paragraphs of a field whose result is an entry for each heading.
fn table<'a>(mut field: Paragraph, headings: impl Iterator<Item = &'a Heading>, edge: TabStop) -> Vec<Paragraph> {
    let entry = |Heading { level, text, bookmark, page }: &Heading| {
        let link = Paragraph::new().field(&Field::link_instruction("", bookmark), format!("{text}\t"));
        let mut entry = link.style(format!("TOC {level}")).tab_stop(edge);
        // The page number goes within the link.
        entry.runs.pop();
        entry.field(&format!("PAGEREF {bookmark} \\h"), page.to_string()).run(Inline::FieldEnd)
    };
    let mut entries: Vec<Paragraph> = headings.map(entry).collect();
    let Some(first) = entries.first_mut() else { return vec![field] };
    field.runs[2] = Inline::FieldSeparator.into();
    first.runs.splice(..0, field.runs);
    if let Some(last) = entries.last_mut() {
        last.runs.push(Inline::FieldEnd.into());
    }
    entries
}
