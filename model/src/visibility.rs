//! The one answer to "does this show?".
//!
//! A run doesn't show if it is
//!
//! - hidden: directly, by its character or paragraph style, by the defaults, or by the style of its table;
//! - deleted: itself, or with its row or its cell;
//! - in the instruction of a field, as the untaken branch of an `IF` is;
//! - in a note or text box whose anchor doesn't show, or in a shape that is hidden.
//!
//! Within an equation, [`shown_parts`] leaves out phantoms and hidden limits. [`shown_page_texts`] tells which headers and footers
//! any page has.

use rustc_hash::FxHashMap;

use crate::cascade::Cascade;
use crate::field::{OpenFields, Role};

use crate::*;

/// Whether something shows, and if not, why.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sight {
    /// It is hidden text, or anchored in what is hidden or in an instruction.
    pub is_hidden: bool,
    /// The tracked change that deletes it, or what it is in.
    pub deleted: Option<Revision>,
    /// It is part of the instruction of a field in its own story.
    pub in_instruction: bool,
}

impl Sight {
    /// Whether a reader of the printed document sees it.
    pub fn shows(&self) -> bool {
        !self.is_hidden && self.deleted.is_none() && !self.in_instruction
    }
}

/// What blocks stand in.
#[derive(Clone, Default)]
struct Surroundings {
    is_hidden: bool,
    deleted: Option<Revision>,
    /// The style of the table hides the text of this cell, unless that says otherwise.
    table_hides: bool,
    anchored_in: Option<Story>,
}

/// Tells what shows under a style sheet.
pub struct Visibility {
    /// There is none if no style says anything about hiding, as is usual.
    cascade: Option<Cascade>,
    /// What the styles come to, by the paragraph's style, the run's style and whether the table's hides.
    hidden_by_styles: FxHashMap<(Option<Name>, Option<Name>, bool), bool>,
}

/// A paragraph that [`Visibility::walk_mut`] meets.
pub struct Seen<'a> {
    /// The paragraph.
    pub paragraph: &'a mut Paragraph,
    /// The sight of each run.
    pub runs: &'a [Sight],
    /// The sight of its mark.
    pub mark: &'a Sight,
    /// Its story.
    pub story: Story,
    /// The story that has the anchor of its own, if that is a note, a comment or a text box.
    pub anchored_in: Option<Story>,
}

impl Visibility {
    /// Prepares to answer for text under these styles. This costs little unless one of them hides text.
    pub fn new(sheet: &StyleSheet) -> Self {
        let hides = |style: &Style| {
            style.character.hidden == Some(true)
                || style.regions.values().any(|region| region.character.hidden == Some(true))
        };
        let any_hides = sheet.default_character.hidden == Some(true) || sheet.styles.iter().any(hides);
        Self { cascade: any_hides.then(|| Cascade::new(sheet)), hidden_by_styles: FxHashMap::default() }
    }

    /// Whether a run is hidden, directly or by its styles, in a paragraph outside any table.
    pub fn is_hidden(&mut self, paragraph: &ParagraphFormat, run: &CharFormat) -> bool {
        self.is_hidden_in(false, paragraph, run)
    }

    fn is_hidden_in(&mut self, table_hides: bool, paragraph: &ParagraphFormat, run: &CharFormat) -> bool {
        let Some(cascade) = self.cascade.as_ref().filter(|_| run.hidden.is_none()) else {
            return run.hidden == Some(true);
        };
        let key = (paragraph.style.clone(), run.style.clone(), table_hides);
        *self.hidden_by_styles.entry(key).or_insert_with(|| {
            let states_it = |name: &Option<Name>, kind| {
                cascade.style(name.as_ref(), kind).is_some_and(|style| style.character.hidden.is_some())
            };
            // A table style lies beneath the other styles.
            let is_left_to_table =
                !states_it(&paragraph.style, StyleKind::Paragraph) && !states_it(&run.style, StyleKind::Character);
            let styled = CharFormat { style: run.style.clone(), ..CharFormat::default() };
            table_hides && is_left_to_table || cascade.character(paragraph.style.as_ref(), &styled).hidden == Some(true)
        })
    }

    fn sight(
        &mut self,
        around: &Surroundings,
        fields: &OpenFields,
        paragraph: &ParagraphFormat,
        run: &CharFormat,
    ) -> Sight {
        Sight {
            is_hidden: around.is_hidden || self.is_hidden_in(around.table_hides, paragraph, run),
            deleted: run.deleted.clone().or_else(|| around.deleted.clone()),
            in_instruction: fields.in_instruction(),
        }
    }

    /// What the blocks of a cell stand in.
    fn in_cell(&self, around: &Surroundings, table: &Table, row: usize, column: usize) -> Surroundings {
        let own = &table.rows[row];
        let style =
            self.cascade.as_ref().and_then(|cascade| cascade.style(table.format.style.as_ref(), StyleKind::Table));
        let table_hides =
            style.is_some_and(|style| table_regions::given(style, table, row, column).character.hidden == Some(true));
        let deleted = own.cells[column].format.deleted.clone().or_else(|| own.format.deleted.clone());
        Surroundings {
            is_hidden: around.is_hidden,
            deleted: deleted.or_else(|| around.deleted.clone()),
            table_hides,
            anchored_in: around.anchored_in,
        }
    }

    /// The text that shows at the start of a block, without its notes and text boxes: about `length` bytes of it.
    pub fn start_of_text(&mut self, block: &Block, length: usize) -> String {
        let mut text = String::new();
        self.append_text(block, &Surroundings::default(), &mut OpenFields::new(), length, &mut text);
        text
    }

    fn append_text(
        &mut self,
        block: &Block,
        around: &Surroundings,
        fields: &mut OpenFields,
        length: usize,
        out: &mut String,
    ) {
        match block {
            Block::Paragraph(paragraph) => {
                for run in &paragraph.runs {
                    if out.len() >= length {
                        return;
                    }
                    if fields.step(&run.content) == Role::Content
                        && self.sight(around, fields, &paragraph.format, &run.format).shows()
                    {
                        let text =
                            if matches!(run.content, Inline::Break(_)) { " " } else { run.text().unwrap_or_default() };
                        out.extend(text.chars().take(length));
                    }
                }
                if !out.is_empty() {
                    out.push(' ');
                }
            }
            Block::Table(table) => {
                for (row, own) in table.rows.iter().enumerate() {
                    for (column, cell) in own.cells.iter().enumerate() {
                        if out.len() >= length {
                            return;
                        }
                        let within = self.in_cell(around, table, row, column);
                        for block in cell.blocks.iter().filter(|_| cell.vertical_merge != VerticalMerge::Continue) {
                            self.append_text(block, &within, fields, length, out);
                        }
                    }
                }
            }
        }
    }

    /// Visits every paragraph with the sight of its runs. `visit` may change formatting, but add or remove no run.
    pub fn walk_mut(&mut self, document: &mut Document, visit: &mut impl FnMut(Seen<'_>)) {
        let outside = Surroundings::default();
        let mut fields = OpenFields::new();
        for section in &mut document.sections {
            self.blocks(&mut section.blocks, Story::Body, &outside, &mut fields, visit);
            for (story, text) in [(Story::Header, &mut section.headers), (Story::Footer, &mut section.footers)] {
                for blocks in [&mut text.odd, &mut text.even, &mut text.first].into_iter().flatten() {
                    self.blocks(blocks, story, &outside, &mut OpenFields::new(), visit);
                }
            }
        }
        for set in [&mut document.footnote_separators, &mut document.endnote_separators] {
            for blocks in
                [&mut set.separator, &mut set.continuation, &mut set.continuation_notice].into_iter().flatten()
            {
                self.blocks(blocks, Story::NoteSeparator, &outside, &mut OpenFields::new(), visit);
            }
        }
    }

    fn blocks(
        &mut self,
        blocks: &mut [Block],
        story: Story,
        around: &Surroundings,
        fields: &mut OpenFields,
        visit: &mut impl FnMut(Seen<'_>),
    ) {
        let mut sights = Vec::new();
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => {
                    sights.clear();
                    for run in &paragraph.runs {
                        fields.step(&run.content);
                        sights.push(self.sight(around, fields, &paragraph.format, &run.format));
                    }
                    let mark = self.sight(around, fields, &paragraph.format, &paragraph.mark);
                    visit(Seen { paragraph, runs: &sights, mark: &mark, story, anchored_in: around.anchored_in });
                    for (run, sight) in paragraph.runs.iter_mut().zip(&sights) {
                        if run.content.has_story() {
                            self.anchored(&mut run.content, sight, story, visit);
                        }
                    }
                }
                Block::Table(table) => {
                    for row in 0..table.rows.len() {
                        for column in 0..table.rows[row].cells.len() {
                            let within = self.in_cell(around, table, row, column);
                            self.blocks(&mut table.rows[row].cells[column].blocks, story, &within, fields, visit);
                        }
                    }
                }
            }
        }
    }

    /// Visits the stories of a note, a comment or a drawing.
    fn anchored(&mut self, content: &mut Inline, anchor: &Sight, story: Story, visit: &mut impl FnMut(Seen<'_>)) {
        let around = Surroundings {
            is_hidden: anchor.is_hidden || anchor.in_instruction,
            deleted: anchor.deleted.clone(),
            table_hides: false,
            anchored_in: Some(story),
        };
        if let Inline::Note(note) = content {
            let story = if note.kind == NoteKind::Endnote { Story::Endnote } else { Story::Footnote };
            self.blocks(&mut note.blocks, story, &around, &mut OpenFields::new(), visit);
        } else if let Inline::Comment(comment) = content {
            // Word lists a comment whatever its anchor is like, and prints it in no page's text.
            let around = Surroundings { anchored_in: Some(story), ..Surroundings::default() };
            self.blocks(&mut comment.blocks, Story::Comment, &around, &mut OpenFields::new(), visit);
        } else if let Inline::Drawing(drawing) = content {
            self.shape(&mut drawing.shape, around, visit);
        }
    }

    fn shape(&mut self, shape: &mut Shape, mut around: Surroundings, visit: &mut impl FnMut(Seen<'_>)) {
        around.is_hidden |= shape.hidden;
        if let Some(text) = &mut shape.text {
            self.blocks(&mut text.blocks, Story::TextBox, &around, &mut OpenFields::new(), visit);
        }
        for member in shape.members_mut() {
            self.shape(member, around.clone(), visit);
        }
    }
}

/// The parts of a construct in an equation that show. A phantom may only take the room of its content, and a sum or a
/// root may hide its limits or its degree.
pub fn shown_parts(construct: &Equation) -> impl Iterator<Item = &Equation> {
    let switch = |name: &str| {
        let properties =
            construct.children.iter().find(|child| child.name.strip_suffix("Pr") == Some(&construct.name))?;
        let switch = properties.children.iter().find(|child| child.name == name)?;
        Some(!matches!(switch.value.as_deref(), Some("0" | "off" | "false")))
    };
    construct.children.iter().filter(move |part| match (construct.name.as_str(), part.name.as_str()) {
        ("phant", "e") => switch("show") != Some(false),
        ("nary", "sub") => switch("subHide") != Some(true),
        ("nary", "sup") => switch("supHide") != Some(true),
        ("rad", "deg") => switch("degHide") != Some(true),
        _ => true,
    })
}

/// The headers and footers that some page can show, each once: by section, the headers before the footers, and those
/// of first, odd and even pages in that order.
///
/// That of a first page shows only if its section has a title page, or a later one that inherits it. That of even pages
/// shows only if the document tells even pages from odd ones.
pub fn shown_page_texts(document: &Document) -> Vec<&[Block]> {
    let mut shown = Vec::new();
    // Whether a later section with a title page inherits the first header, and the first footer.
    let mut is_first_wanted = [false; 2];
    for section in document.sections.iter().rev() {
        for (text, is_wanted) in [&section.footers, &section.headers].into_iter().zip(&mut is_first_wanted) {
            *is_wanted |= section.format.title_page;
            shown.extend(text.even.as_deref().filter(|_| document.settings.even_and_odd_headers));
            shown.extend(text.odd.as_deref());
            if let Some(first) = &text.first
                && std::mem::take(is_wanted)
            {
                shown.push(first);
            }
        }
    }
    shown.reverse();
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hidden(text: &str) -> Run {
        Run::new(text).with(|format| format.hidden = Some(true))
    }

    fn add_hiding_style(document: &mut Document, name: &str, kind: StyleKind) {
        let mut style = Style { name: name.into(), kind, ..Style::default() };
        style.character.hidden = Some(true);
        document.styles.styles.push(style);
    }

    fn shown(mut document: Document) -> String {
        let mut text = String::new();
        Visibility::new(&document.styles).walk_mut(&mut document, &mut |seen| {
            for (run, sight) in seen.paragraph.runs.iter().zip(seen.runs) {
                text.extend(run.text().filter(|_| sight.shows()));
            }
        });
        text.replace(' ', "")
    }

    #[test]
    fn a_character_style_reverses_the_hiding_of_a_paragraph_style() {
        let mut document = Document::new();
        add_hiding_style(&mut document, "P", StyleKind::Paragraph);
        add_hiding_style(&mut document, "C", StyleKind::Character);
        document.push(Paragraph::from("a").run(Run::new("b").style("C")).style("P"));
        document.push(Paragraph::from("c").run(Run::new("d").style("C")).run(hidden("e")));
        assert_eq!(shown(document), "bc");
    }

    #[test]
    fn a_table_style_hides_all_but_what_says_otherwise() {
        let mut document = Document::new();
        add_hiding_style(&mut document, "T", StyleKind::Table);
        let stated = Run::new("b").with(|format| format.hidden = Some(false));
        let mut table = Table::from_rows([[Paragraph::from("a").run(stated).run(Run::footnote("c"))]]);
        table.format.style = Some("T".into());
        document.push(table);
        assert_eq!(shown(document), "b");
    }

    #[test]
    fn a_note_in_an_instruction_or_a_deleted_row_does_not_show() {
        let mut document = Document::new();
        let mut field = Paragraph::new().field("IF", "a").run(Run::footnote("b"));
        field.runs.insert(2, Run::footnote("c"));
        document.push(field);
        let mut table = Table::from_rows([[Paragraph::from("d").run(Run::footnote("e"))]]);
        table.rows[0].format.deleted = Some(Revision::new("Editor", None));
        document.push(table);
        assert_eq!(shown(document), "ab");
    }

    #[test]
    fn a_first_header_shows_only_for_a_title_page_that_has_or_inherits_it() {
        let mut document = Document::new();
        document.section().headers.first = Some(vec!["first".into()]);
        document.section().headers.even = Some(vec!["even".into()]);
        assert!(shown_page_texts(&document).is_empty());
        document.start_section(SectionFormat::default()).format.title_page = true;
        assert_eq!(shown_page_texts(&document), [[Block::from("first")]]);
    }
}
