//! Joins the filled copies of one template into one document, in which each looks as it would alone.

use std::collections::{HashMap, HashSet};

use model::cascade::Cascade;
use model::field::keyword;
use model::*;

use super::copies::{Copies, for_each_instruction};

pub struct Joined {
    document: Document,
    copies: Copies,
    cascade: Cascade,
}

impl Joined {
    pub fn new(shell: &Document) -> Self {
        let mut document = shell.clone();
        document.sections.clear();
        Self { cascade: Cascade::new(&document.styles), document, copies: Copies::default() }
    }

    pub fn push(&mut self, mut copy: Document) {
        self.copies.distinguish(&mut copy);
        let is_one_section = copy.sections.len() == 1;
        if is_one_section {
            for_each_instruction(&mut copy, |instruction| {
                if keyword(instruction.chars()) == "NUMPAGES" {
                    *instruction = format!(" SECTIONPAGES{}", &instruction.trim_start()["NUMPAGES".len()..]);
                }
            });
        }
        if self.document.sections.is_empty() {
            self.document.properties = std::mem::take(&mut copy.properties);
            self.document.settings.endnotes_after_section |= is_one_section;
        } else {
            self.restart_lists(&mut copy);
            end_headers(&mut copy.sections);
        }
        if let Some(Section { format, .. }) = copy.sections.first_mut() {
            format.page_numbers.start.get_or_insert(1);
            if matches!(format.start, SectionStart::Continuous | SectionStart::NewColumn) {
                format.start = SectionStart::NewPage;
            }
            for notes in [&mut format.footnotes, &mut format.endnotes] {
                if notes.restart == Restart::Never && is_one_section {
                    notes.restart = Restart::EachSection;
                }
            }
        }
        self.document.sections.append(&mut copy.sections);
    }

    /// Moves each numbered paragraph to a new list, whose count starts again.
    fn restart_lists(&mut self, copy: &mut Document) {
        let lists = &mut self.document.lists;
        let mut own = HashMap::new();
        let mut restarted = HashSet::new();
        copy.for_each_paragraph_mut(|paragraph, _| {
            let style =
                self.cascade.style(paragraph.format.style.as_ref(), StyleKind::Paragraph).map(|style| &style.paragraph);
            let Some(id) = paragraph.format.list.or(style.and_then(|style| style.list)) else { return };
            let level = paragraph.format.list_level.or(style.and_then(|style| style.list_level)).unwrap_or(0);
            let counted = lists.level(id, level).filter(|level| level.format != NumberFormat::Bullet);
            let (Some(start), Some(list)) = (counted.map(|level| level.start), lists.get(id).cloned()) else { return };
            let id = *own.entry(id).or_insert_with(|| {
                let mut list = list;
                if restarted.insert(list.definition) {
                    list.overrides.entry(level).or_default().start.get_or_insert(start);
                }
                lists.lists.push(list);
                ListId(lists.lists.len())
            });
            // A style's own indents prevail over its list's, but not over those of a list that the paragraph names.
            if let Some(style) = style.filter(|_| paragraph.format.list.is_none()) {
                let format = &mut *paragraph.format;
                format.indent_left = format.indent_left.or(style.indent_left);
                format.indent_first_line = format.indent_first_line.or(style.indent_first_line);
            }
            paragraph.format.list = Some(id);
            paragraph.format.list_level = Some(level);
        });
    }

    pub fn finish(mut self) -> Document {
        self.document.section();
        self.document
    }
}

/// Keeps a first section that has no header from taking that of the copy before.
fn end_headers(sections: &mut [Section]) {
    fn all(section: &mut Section) -> impl Iterator<Item = &mut Option<Vec<Block>>> {
        let texts = [&mut section.headers, &mut section.footers].into_iter();
        texts.flat_map(|PageText { odd, even, first }| [odd, even, first])
    }
    let Some((first, others)) = sections.split_first_mut() else { return };
    for other in others {
        for (own, _) in all(first).zip(all(other)).filter(|(_, other)| other.is_some()) {
            own.get_or_insert_with(|| vec![Paragraph::new().into()]);
        }
    }
}
