//! Accounts for the elements that are not where the schema has them, or that no schema we know has.
//!
//! Each element of the text is read, is on the list of [`NOISE`], or is reported here. Whatever element holds text of
//! WordprocessingML gives it up, even if that is a list of properties.

use model::markup::Import;
use model::sparse::Sparse;
use model::walk::{NodeMut, walk_blocks_mut};
use model::*;

use super::story::{Cursor, Stories};
use super::tokens::Token;
use super::xml::{Element, Namespace, tokens_of};

/// What is skipped without a word among runs and blocks.
const NOISE: [&str; 12] = [
    // What the spelling checker and the last layout have noted.
    "proofErr",
    "lastRenderedPageBreak",
    // The mark at the start of a comment, which a writer makes anew.
    "annotationRef",
    // The ends of ranges whose starts are read or reported.
    "moveFromRangeEnd",
    "moveToRangeEnd",
    "permEnd",
    "customXmlInsRangeEnd",
    "customXmlDelRangeEnd",
    "customXmlMoveFromRangeEnd",
    "customXmlMoveToRangeEnd",
    "customXmlConflictInsRangeEnd",
    "customXmlConflictDelRangeEnd",
];

/// The elements that show something, or hold what does.
const CONTENT: [&str; 24] = [
    Element::TEXT,
    "p",
    "tbl",
    "tr",
    "tc",
    "r",
    "t",
    "delText",
    "br",
    "sym",
    "ruby",
    "hyperlink",
    "fldSimple",
    "sdt",
    "oMath",
    "oMathPara",
    "drawing",
    "pict",
    "object",
    "altChunk",
    "footnoteReference",
    "endnoteReference",
    "commentReference",
    "bookmarkStart",
];

const UNKNOWN: Cause =
    Cause::metadata(LossKind::Damage, "{n} {piece|pieces} of markup without text {was|were} skipped")
        .because("Word doesn't define {it|them} in that place");
const UNKNOWN_CONTENT: Cause = Cause::content(LossKind::Content, "{n} {piece|pieces} of content {was|were} skipped")
    .because("{it is|they are} in the markup of another program");

/// Whether an element is content, and so no property.
pub fn is_content(element: &Element<'_>) -> bool {
    matches!(element.namespace, Namespace::Word | Namespace::Math)
        && CONTENT.contains(&element.name)
        // This is also a switch of a run.
        && element.word() != "oMath"
}

fn is_blank_reference(raw: &str) -> bool {
    quick_xml::escape::unescape(raw).is_ok_and(|text| text.trim().is_empty())
}

/// Whether markup may hold something that shows.
pub fn holds_content(markup: &str) -> bool {
    tokens_of(markup).any(|token| match token {
        Token::Start { name, .. } => CONTENT.contains(&name.split_once(':').map_or(name, |(_, name)| name)),
        Token::Text(text) => !text.trim().is_empty(),
        Token::Reference(raw) => !is_blank_reference(raw),
        Token::End(_) | Token::Other => false,
    })
}

/// Whether markup holds words, a picture or an object.
pub fn holds_words(markup: &str) -> bool {
    tokens_of(markup).any(|token| match token {
        Token::Start { name, .. } => {
            matches!(name.rsplit(':').next(), Some("drawing" | "pict" | "object" | "sym" | "altChunk"))
        }
        Token::Text(text) => !text.trim().is_empty(),
        Token::Reference(raw) => !is_blank_reference(raw),
        Token::End(_) | Token::Other => false,
    })
}

/// Changes the formatting of runs, and of all text in the blocks that stand among them.
pub fn change_formats(runs: &mut [Run], change: &mut impl FnMut(&mut Shared<CharFormat>)) {
    for run in runs {
        if let Inline::Import(import) = &mut run.content
            && let Import::Blocks(blocks) = &mut **import
        {
            walk_blocks_mut(blocks, Place::default(), false, &mut |node, place| {
                if let (NodeMut::Paragraph(paragraph), Story::Body) = (node, place.story) {
                    let runs = paragraph.runs.iter_mut().filter(|run| !run.content.is_marker());
                    for format in runs.map(|run| &mut run.format).chain([&mut paragraph.mark]) {
                        change(format);
                    }
                }
            });
        } else if !run.content.is_marker() {
            change(&mut run.format);
        }
    }
}

/// Appends runs that were found within a run of this formatting. They show only if that does.
pub fn append_nested(runs: &mut Vec<Run>, mut nested: Vec<Run>, outer: &Shared<CharFormat>) {
    change_formats(&mut nested, &mut |format| {
        if format.is_unset() {
            *format = outer.clone();
        } else {
            format.hidden = format.hidden.or(outer.hidden);
            format.style = format.style.take().or_else(|| outer.style.clone());
        }
    });
    for run in nested {
        append_run(runs, run);
    }
}

impl Stories<'_, '_> {
    /// Takes in an element that nothing else has.
    pub fn unexpected<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>, runs: &mut Vec<Run>) -> Result<()> {
        let is_noise = NOISE.contains(&element.name);
        if is_noise || matches!(element.namespace, Namespace::Word | Namespace::Math) {
            let markup = at.xml.skip(element)?;
            // A run of mathematics outside an equation is plain text.
            let is_math_format = element.namespace == Namespace::Math && element.name == "rPr";
            if !is_noise && !is_math_format {
                self.report(UNKNOWN);
            }
            if holds_content(markup) {
                self.rescue(at, markup, runs)?;
            }
        } else {
            // Word shows nothing of what is in a namespace that it doesn't know.
            self.skip_unexpected(at, element)?;
        }
        Ok(())
    }

    /// Reports an element, and reads nothing of it.
    pub fn skip_unexpected<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>) -> Result<()> {
        let has_words = holds_words(at.xml.skip(element)?);
        self.report(if has_words { UNKNOWN_CONTENT } else { UNKNOWN });
        Ok(())
    }

    /// Appends the content that stands, however deep, in markup that was just skipped.
    pub fn rescue<'a>(&mut self, at: &Cursor<'a>, markup: &'a str, runs: &mut Vec<Run>) -> Result<()> {
        self.descend()?;
        let mut inner = Cursor { xml: at.xml.fragment(markup), relationships: at.relationships };
        while let Some(element) = inner.xml.content(&Element::TOP)? {
            let is_change = matches!(element.word(), "ins" | "del" | "moveFrom" | "moveTo");
            if is_content(&element) || is_change || matches!(element.word(), "fldChar" | "instrText" | "bookmarkEnd") {
                self.inline(&mut inner, &element, runs)?;
            } else if matches!(element.namespace, Namespace::Word | Namespace::Math) {
                inner.xml.enter(&element);
            } else {
                // It is kept or reported as a property.
                inner.xml.skip(&element)?;
            }
        }
        self.nesting -= 1;
        Ok(())
    }

    /// Reads a list of properties. What shows in it waits for the next paragraph.
    pub fn properties_between_blocks<'a, T>(
        &mut self,
        at: &mut Cursor<'a>,
        element: &Element<'a>,
        read: impl FnOnce(&mut Self, &mut super::xml::Xml<'a>) -> Result<T>,
    ) -> Result<T> {
        let markup = at.xml.skip(element)?;
        let value = read(self, &mut at.xml.fragment(markup))?;
        self.rescue_between_blocks(at, Some(markup).filter(|markup| holds_content(markup)))?;
        Ok(value)
    }

    pub fn rescue_between_blocks<'a>(&mut self, at: &Cursor<'a>, markup: Option<&'a str>) -> Result<()> {
        if let Some(markup) = markup {
            let mut runs = std::mem::take(&mut self.waiting);
            self.rescue(at, markup, &mut runs)?;
            self.waiting = runs;
        }
        Ok(())
    }

    /// Reads a paragraph, table, row or cell that stands among runs.
    pub fn block_among_runs<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>) -> Result<Run> {
        self.descend()?;
        let outer_waiting = std::mem::take(&mut self.waiting);
        let mut blocks = Vec::new();
        let mut table = Table::new();
        match element.word() {
            "tr" => table.rows.extend(self.row(at, element, &TableFormat::EMPTY)?),
            "tc" => {
                let mut row = Row::default();
                self.cell(at, element, &mut row.cells)?;
                table.rows.push(row);
            }
            _ => self.block(at, element, &mut blocks)?,
        }
        if !table.rows.is_empty() {
            blocks.push(table.into());
        }
        if !self.waiting.is_empty() {
            self.end_with_paragraph(&mut blocks);
        }
        self.waiting = outer_waiting;
        self.nesting -= 1;
        Ok(self.among_runs(Import::Blocks(blocks)))
    }

    /// A run that carries what belongs between paragraphs.
    pub fn among_runs(&mut self, import: Import) -> Run {
        self.has_imports = true;
        Inline::Import(Box::new(import)).into()
    }
}

/// Appends a paragraph. Where blocks or an imported file stand among its runs, they part it in two.
pub fn append_parted(blocks: &mut Vec<Block>, mut paragraph: Paragraph) {
    let mut is_parted = false;
    // What the runs since the last parting hold.
    let mut has_text = false;
    let mut has_file = false;
    for run in std::mem::take(&mut paragraph.runs) {
        let Inline::Import(import) = run.content else {
            has_text |= !run.content.is_marker();
            paragraph.runs.push(run);
            continue;
        };
        let is_file = matches!(*import, Import::File(_));
        if has_text || has_file && !is_file {
            let runs = std::mem::take(&mut paragraph.runs);
            blocks
                .push(make!(Paragraph { runs, format: paragraph.format.clone(), mark: paragraph.mark.clone() }).into());
        }
        has_text = false;
        has_file = is_file;
        match *import {
            Import::Blocks(mut inner) => {
                if let Some(Block::Paragraph(first)) = inner.first_mut() {
                    first.runs.splice(..0, paragraph.runs.drain(..));
                }
                is_parted = true;
                blocks.append(&mut inner);
            }
            Import::File(_) => paragraph.runs.push(Inline::Import(import).into()),
        }
    }
    match blocks.last_mut() {
        Some(Block::Paragraph(last)) if is_parted && !has_text && !has_file => last.runs.append(&mut paragraph.runs),
        _ if is_parted && paragraph.runs.is_empty() => {}
        _ => blocks.push(paragraph.into()),
    }
}
