//! Reads equations. The model keeps the tree of Office Math, with one value or text for each element.
//!
//! An equation holds only text and its structure. A note, comment, picture or field in it comes to stand after it.

use model::field::OpenFields;
use model::sparse::Sparse;
use model::visibility::shown_parts;
use model::*;
use wire::docx::mapping::math::{conform, is_term, value_attribute};

use super::story::{Cursor, Stories};
use super::unexpected::{change_formats, holds_content};
use super::xml::{Element, Namespace};

/// Deeper than any equation, and shallow enough for the stack.
const DEEPEST: usize = 96;

const MOVED_OUT: Cause = Cause::appearance(
    LossKind::Equation,
    "the notes, comments, pictures or fields in {n} {equation|equations} were read as standing after {it|them}",
);
const WRAPPER: Cause = Cause::appearance(
    LossKind::Equation,
    "{n} {link, field or content control|links, fields or content controls} in an equation {was|were} read as plain text",
);
const MOVE: Cause =
    Cause::appearance(LossKind::Revision, "tracked moves in an equation were read as deletions and insertions");
const PROPERTY: Cause =
    Cause::appearance(LossKind::Equation, "{n} {setting|settings} of an equation {was|were} skipped")
        .because("Word doesn't allow {it|them}");

/// What an equation has held that isn't a part of it.
#[derive(Default)]
struct Beside {
    runs: Vec<Run>,
    fields: OpenFields,
}

fn part(name: &str) -> Equation {
    make!(Equation { name: name.into() })
}

fn printable(text: &str) -> String {
    text.replace(|character| matches!(character, ..' ' | '\u{FFFE}' | '\u{FFFF}'), " ")
}

/// Applies a tracked change to the outermost terms among these parts.
fn revise(parts: &mut [Equation], change: &CharFormat) {
    for part in parts {
        if is_term(&part.name) || part.name == "ctrlPr" {
            part.format.overlay(change);
        } else {
            revise(&mut part.children, change);
        }
    }
}

impl Stories<'_, '_> {
    /// Takes in an equation, or a part of one that stands alone.
    pub fn equation<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>, runs: &mut Vec<Run>) -> Result<()> {
        let mut beside = Beside::default();
        let mut equation = self.math_part(at, element, &mut beside)?;
        if !matches!(element.name, "oMath" | "oMathPara") {
            equation = make!(Equation { name: "oMath".into(), children: vec![equation] });
        }
        let dropped = conform(&mut equation);
        self.formatting.report.lose_many(PROPERTY, self.formatting.place, dropped);
        if beside.runs.iter().any(|run| !run.content.is_marker()) {
            self.report(MOVED_OUT);
        }
        runs.extend(
            beside.runs.extract_if(.., |run| matches!(run.content, Inline::BookmarkStart(_) | Inline::CommentStart(_))),
        );
        runs.push(Inline::Equation(Box::new(equation)).into());
        runs.append(&mut beside.runs);
        Ok(())
    }

    fn math_part<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>, beside: &mut Beside) -> Result<Equation> {
        let mut own = part(element.name);
        own.value = element.get(value_attribute(element.name)).map(|value| printable(&value));
        self.math_children(at, element, &mut own, beside)?;
        Ok(own)
    }

    fn math_children<'a>(
        &mut self,
        at: &mut Cursor<'a>,
        parent: &Element<'a>,
        own: &mut Equation,
        beside: &mut Beside,
    ) -> Result<()> {
        at.xml.budget.spend(2 * size_of::<Equation>())?;
        self.math_depth += 1;
        if self.math_depth > DEEPEST {
            return Err(at.xml.damaged("its elements are nested too deeply"));
        }
        let is_run = own.name == "r";
        let has_format = is_run || own.name == "ctrlPr";
        while let Some(element) = at.xml.content(parent)? {
            match (element.namespace, element.name) {
                (Namespace::Word, "rPr") if has_format => {
                    let format = self.run_format(at, &element, &mut beside.runs)?;
                    own.format = if own.format.is_unset() { format } else { format.overlaid(&own.format).into() };
                }
                (Namespace::Word, "ins" | "moveTo" | "del" | "moveFrom") => {
                    let change = self.math_change(&element);
                    if has_format {
                        own.format.overlay(&change);
                        at.xml.enter(&element);
                    } else {
                        self.revised_terms(at, &element, &change, own, beside)?;
                    }
                }
                (Namespace::Math, "rPr") => own.children.push(self.math_part(at, &element, beside)?),
                _ if is_run => self.math_text(at, &element, own, beside)?,
                (Namespace::Word | Namespace::Math, "t" | Element::TEXT) => {
                    let mut run = part("r");
                    self.math_text(at, &element, &mut run, beside)?;
                    own.children.push(run);
                }
                (Namespace::Math, _) | (Namespace::Word, "r") => {
                    let start = beside.runs.len();
                    own.children.push(self.math_part(at, &element, beside)?);
                    let shows = || shown_parts(own).any(|shown| shown.name == element.name);
                    if beside.runs.len() > start && is_term(&own.name) && !shows() {
                        change_formats(&mut beside.runs[start..], &mut |format| format.hidden = Some(true));
                    }
                }
                (Namespace::Word, "sdt" | "hyperlink" | "fldSimple" | "smartTag" | "customXml" | "dir" | "bdo") => {
                    self.report(WRAPPER);
                    at.xml.enter(&element);
                }
                (Namespace::Word, "sdtContent") => at.xml.enter(&element),
                (Namespace::Word, "sdtPr" | "sdtEndPr" | "smartTagPr" | "customXmlPr") => {
                    let markup = at.xml.skip(&element)?;
                    if holds_content(markup) {
                        self.rescue(at, markup, &mut beside.runs)?;
                    }
                }
                _ => self.inline(at, &element, &mut beside.runs)?,
            }
        }
        if has_format && own.format.is_revised() {
            let CharFormat { inserted, deleted, .. } = &mut *own.format;
            for revision in [inserted, deleted].into_iter().flatten() {
                revision.moved = None;
            }
        }
        self.math_depth -= 1;
        Ok(())
    }

    /// Formatting that says only that its text is inserted or deleted.
    fn math_change(&mut self, element: &Element<'_>) -> CharFormat {
        let mut revision = self.formatting.revision(element);
        if revision.moved.take().is_some() {
            self.report(MOVE);
        }
        match element.name {
            "ins" | "moveTo" => make!(CharFormat { inserted: Some(revision) }),
            _ => make!(CharFormat { deleted: Some(revision) }),
        }
    }

    fn revised_terms<'a>(
        &mut self,
        at: &mut Cursor<'a>,
        element: &Element<'a>,
        change: &CharFormat,
        own: &mut Equation,
        beside: &mut Beside,
    ) -> Result<()> {
        let first_term = own.children.len();
        let first_run = beside.runs.len();
        self.math_children(at, element, own, beside)?;
        at.xml
            .budget
            .spend((own.children.len() - first_term + beside.runs.len() - first_run) * size_of::<CharFormat>())?;
        revise(&mut own.children[first_term..], change);
        change_formats(&mut beside.runs[first_run..], &mut |format| format.overlay(change));
        Ok(())
    }

    /// Takes in a child of a run.
    fn math_text<'a>(
        &mut self,
        at: &mut Cursor<'a>,
        element: &Element<'a>,
        own: &mut Equation,
        beside: &mut Beside,
    ) -> Result<()> {
        let mut runs = Vec::new();
        self.run_item(at, element, &own.format, &mut runs)?;
        for run in runs {
            beside.fields.step(&run.content);
            let stays = !beside.fields.in_instruction() && run.format == own.format;
            let text = match &run.content {
                Inline::Text(text) if stays => printable(text),
                Inline::Symbol(symbol) if stays => {
                    own.format.set_font(symbol.font.clone());
                    printable(&String::from_utf16_lossy(&[symbol.code]))
                }
                Inline::Break(Break::Line) if stays => {
                    own.children.push(part("br"));
                    continue;
                }
                _ => {
                    beside.runs.push(run);
                    continue;
                }
            };
            match own.children.last_mut().filter(|last| last.name == "t") {
                Some(last) => last.value.get_or_insert_default().push_str(&text),
                None => own.children.push(make!(Equation { name: "t".into(), value: Some(text) })),
            }
        }
        Ok(())
    }
}
