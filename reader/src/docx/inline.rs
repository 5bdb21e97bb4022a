//! Reads what a paragraph holds.

use std::borrow::Cow;

use model::*;
use wire::codes::Coded;
use wire::docx::values::is_on;
use wire::record::saturated;

use super::budget;
use super::comments::UnreadComment;
use super::forms::form_field;
use super::story::{Cursor, Stories};
use super::tree::Node;
use super::xml::{Element, Namespace};

impl Stories<'_, '_> {
    /// Takes in a child of a paragraph.
    pub fn inline<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>, runs: &mut Vec<Run>) -> Result<()> {
        match element.word() {
            "r" => self.run(at, element, runs)?,
            "bookmarkStart" => {
                let name = Name::from(element.get("name").unwrap_or_default().as_ref());
                self.bookmarks.insert(element.get("id").unwrap_or_default().into(), name.clone());
                runs.push(Inline::BookmarkStart(name).into());
            }
            "bookmarkEnd" => {
                let name = self.bookmarks.remove(element.get("id").unwrap_or_default().as_ref());
                runs.extend(name.map(|name| Run::from(Inline::BookmarkEnd(name))));
            }
            "hyperlink" => {
                let instruction = link_instruction(at, element);
                self.field(at, element, instruction, runs)?;
            }
            "fldSimple" => self.field(at, element, element.get("instr").map(Cow::into_owned), runs)?,
            "sdtContent" | "dir" | "bdo" => at.xml.enter(element),
            "sdt" => self.control(at, element, runs)?,
            "commentRangeStart" => {
                runs.extend(element.number("id").map(|id| Run::from(Inline::CommentStart(saturated(id)))))
            }
            "moveFromRangeStart" => self.formatting.moves.from = element.get("name").as_deref().map(Name::from),
            "moveToRangeStart" => self.formatting.moves.to = element.get("name").as_deref().map(Name::from),
            "customXml" | "smartTag" => {
                self.lose(LossKind::ContentControl, "");
                at.xml.enter(element);
            }
            "ins" | "moveTo" | "del" | "moveFrom" => self.revised(at, element, runs)?,
            "altChunk" | "subDoc" | "contentPart" => self.lose(LossKind::Content, element.name),
            "permStart" => self.lose(LossKind::Setting, "ranges that may be edited"),
            "br" => runs.push(line_break(element).into()),
            "" if element.namespace == Namespace::Math => match element.name {
                "oMath" | "oMathPara" => {
                    runs.push(Inline::Equation(Box::new(self.equation(&Node::read(&mut at.xml, element)?)?)).into())
                }
                "r" => self.run(at, element, runs)?,
                _ => at.xml.enter(element),
            },
            _ => {}
        }
        Ok(())
    }

    /// The runs within an element.
    pub fn children<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>) -> Result<Vec<Run>> {
        self.descend()?;
        let mut runs = Vec::new();
        while let Some(element) = at.xml.child(parent)? {
            // Some programs put a tracked change around whole paragraphs.
            if matches!(element.word(), "p" | "tbl" | "tr" | "tc") {
                self.lose(LossKind::Damage, "a paragraph or table among runs");
                at.xml.enter(&element);
            } else {
                self.inline(at, &element, &mut runs)?;
            }
        }
        self.nesting -= 1;
        Ok(runs)
    }

    /// Takes in an element whose children are inserted or deleted.
    fn revised<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>, runs: &mut Vec<Run>) -> Result<()> {
        let mut revision = self.formatting.revision(element);
        let is_inserted = matches!(element.name, "ins" | "moveTo");
        revision.moved.take_if(|name| name.is_empty());
        for mut run in self.children(at, element)? {
            if !run.content.is_marker() {
                self.revised.rewrite(&mut run.format, (is_inserted, revision.clone()), |format| {
                    let slot = if is_inserted { &mut format.inserted } else { &mut format.deleted };
                    *slot = Some(revision.clone());
                });
            }
            append_run(runs, run);
        }
        Ok(())
    }

    /// Takes in an element whose children are the result of a field. Without an instruction they stand alone.
    fn field<'a>(
        &mut self,
        at: &mut Cursor<'a>,
        parent: &Element<'a>,
        instruction: Option<String>,
        runs: &mut Vec<Run>,
    ) -> Result<()> {
        let mut result = self.children(at, parent)?;
        let Some(instruction) = instruction else {
            for run in result {
                append_run(runs, run);
            }
            return Ok(());
        };
        at.xml.budget.spend(instruction.len() + 4 * size_of::<Run>())?;
        // A field that is calculated again takes the formatting of its instruction.
        let first = result.iter().find(|run| run.text().is_some()).filter(|_| parent.name != "hyperlink");
        let format = first.map(|run| run.format.clone()).unwrap_or_default();
        let part = |content: Inline| Run { content, format: format.clone() };
        runs.extend([field_start(parent, None), Inline::Text(instruction), Inline::FieldSeparator].map(part));
        runs.append(&mut result);
        runs.push(part(Inline::FieldEnd));
        Ok(())
    }

    fn run<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>, runs: &mut Vec<Run>) -> Result<()> {
        let mut format = Shared::default();
        while let Some(element) = at.xml.child(parent)? {
            let name = if element.namespace == Namespace::Math && element.name == "t" { "t" } else { element.word() };
            let text = match name {
                "rPr" => {
                    format = at.read_once(&element, &mut self.characters, |xml| {
                        Ok(self.formatting.character(xml, &Element::TOP)?.into())
                    })?;
                    continue;
                }
                "ruby" => {
                    runs.push(self.ruby(&Node::read(&mut at.xml, &element)?)?);
                    continue;
                }
                "t" | "instrText" | "delText" | "delInstrText" => {
                    shown(at.xml.text(&element)?, &element, at.xml.preserves_space)
                }
                "tab" => "\t".into(),
                "noBreakHyphen" => "\u{2011}".into(),
                "softHyphen" => "\u{AD}".into(),
                "ptab" => {
                    self.lose(LossKind::Formatting, "a tab to a place that is relative to the page");
                    "\t".into()
                }
                _ => {
                    let content = self.content(at, &element)?;
                    runs.extend(content.into_iter().map(|content| Run { content, format: format.clone() }));
                    continue;
                }
            };
            append_text(runs, &text, &format);
        }
        Ok(())
    }

    /// What a child of a run that isn't text comes to.
    fn content<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>) -> Result<Vec<Inline>> {
        let (kind, detail) = match element.word() {
            "br" | "cr" => return Ok(vec![Inline::Break(line_break(element))]),
            "fldChar" => {
                let form = at
                    .xml
                    .child(element)?
                    .filter(|data| data.name == "ffData")
                    .map(|data| Node::read(&mut at.xml, &data))
                    .transpose()?;
                return Ok(match element.get("fldCharType").as_deref() {
                    Some("begin") => vec![field_start(element, form.as_ref().map(form_field))],
                    Some("separate") => vec![Inline::FieldSeparator],
                    Some("end") => vec![Inline::FieldEnd],
                    _ => Vec::new(),
                });
            }
            "pgNum" => {
                at.xml.budget.spend(5 * budget::ELEMENT)?;
                let instruction = Inline::Text(" PAGE ".into());
                let result = Inline::Text("1".into());
                return Ok(vec![
                    field_start(element, None),
                    instruction,
                    Inline::FieldSeparator,
                    result,
                    Inline::FieldEnd,
                ]);
            }
            "sym" => match element.get("char").and_then(|code| u16::from_str_radix(&code, 16).ok()) {
                Some(code) => {
                    let font = element.get("font").as_deref().unwrap_or("Symbol").into();
                    return Ok(vec![Inline::Symbol(Box::new(Symbol { font, code }))]);
                }
                None => (LossKind::Character, ""),
            },
            "footnoteReference" => return self.note(element, NoteKind::Footnote, Story::Footnote),
            "endnoteReference" => return self.note(element, NoteKind::Endnote, Story::Endnote),
            "footnoteRef" | "endnoteRef" => return Ok(vec![Inline::NoteNumber]),
            "separator" => return Ok(vec![Inline::NoteSeparator]),
            "continuationSeparator" => return Ok(vec![Inline::NoteContinuation]),
            "drawing" | "pict" | "object" => return self.drawing(at, element),
            "commentReference" => match element.number("id").and_then(|id| self.comments.remove(&saturated(id))) {
                Some(UnreadComment { mut comment, mut text }) => {
                    comment.blocks = self.inner_story(&mut text, Story::Comment)?;
                    return Ok(vec![Inline::Comment(Box::new(comment))]);
                }
                None => (LossKind::Comment, "its text is missing or belongs to another"),
            },
            "contentPart" | "dayShort" | "dayLong" | "monthShort" | "monthLong" | "yearShort" | "yearLong" => {
                (LossKind::Content, element.name)
            }
            _ => return Ok(Vec::new()),
        };
        self.lose(kind, detail);
        Ok(Vec::new())
    }

    fn note(&mut self, reference: &Element<'_>, kind: NoteKind, story: Story) -> Result<Vec<Inline>> {
        let Some(mut at) = reference.number("id").and_then(|id| self.notes.remove(&(kind, id))) else {
            self.lose(LossKind::Note, "its text is missing or belongs to another");
            return Ok(Vec::new());
        };
        let blocks = self.inner_story(&mut at, story)?;
        let custom_mark = reference.get("customMarkFollows").is_some_and(|follows| is_on(&follows));
        Ok(vec![Inline::Note(Box::new(make!(Note { kind, custom_mark, blocks })))])
    }
}

/// The text as Word shows it: without white space at its ends unless that is to be kept, and without line ends.
#[inline]
fn shown<'a>(text: Cow<'a, str>, element: &Element<'_>, preserves_space: bool) -> Cow<'a, str> {
    let has_outer_space = text.trim_ascii().len() < text.len();
    let trims = has_outer_space && !preserves_space && element.get("space").is_none_or(|space| space != "preserve");
    let text = if trims { Cow::Owned(text.trim_ascii().into()) } else { text };
    match memchr::memchr2(b'\n', b'\r', text.as_bytes()) {
        Some(_) => text.replace("\r\n", " ").replace(['\n', '\r'], " ").into(),
        None => text,
    }
}

fn line_break(element: &Element<'_>) -> Break {
    match element.get("type").as_deref() {
        Some("page") => Break::Page,
        Some("column") => Break::Column,
        _ => element.get("clear").and_then(|clear| Break::from_name(&clear)).unwrap_or(Break::Line),
    }
}

fn field_start(element: &Element<'_>, form: Option<FormField>) -> Inline {
    Inline::FieldStart(make!(Field {
        form: form.map(Box::new),
        locked: element.get("fldLock").is_some_and(|locked| is_on(&locked))
    }))
}

fn link_instruction<'a>(at: &Cursor<'a>, link: &Element<'a>) -> Option<String> {
    let relationship = at.xml.relationship(link, "id").and_then(|id| at.relationships.get(id.as_ref()));
    let address = relationship.map_or("", |relationship| &relationship.target);
    let (target, fragment) = address.split_once('#').unwrap_or((address, ""));
    let attributes = link.attributes();
    let anchor = attributes.get("anchor").unwrap_or(fragment);
    let mut instruction = format!(" {} ", Field::link_instruction(target, anchor));
    for (attribute, switch) in [("tooltip", 'o'), ("tgtFrame", 't')] {
        instruction.extend(attributes.get(attribute).map(|value| format!("\\{switch} {} ", Field::quote(value))));
    }
    (!target.is_empty() || !anchor.is_empty()).then_some(instruction)
}
