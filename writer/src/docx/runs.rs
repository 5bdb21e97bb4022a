//! Writes what a paragraph holds.

use model::kept::KeptXml;
use model::*;
use wire::codes::Coded;
use wire::docx::xml::Xml;

use super::notes::note_element;
use super::ruby;
use super::story::Stories;
use super::wrappers::{OpenWrappers, leave};

const SOFT_HYPHEN: char = '\u{AD}';
const NO_BREAK_HYPHEN: char = '\u{2011}';

impl<'a> Stories<'a> {
    pub fn runs(&mut self, runs: &'a [Run], xml: &mut Xml) {
        let mut runs = runs.iter();
        let mut open = OpenWrappers::default();
        let mut follows_marker = false;
        while let Some(run) = runs.next() {
            if !run.content.is_marker() {
                self.enter(&mut open, &run.format.wrappers, xml);
            } else if !open.is_empty() && !follows_marker {
                // A marker is within the wrappers that the runs on both its sides are in.
                let next = runs.clone().find(|next| !next.content.is_marker());
                leave(&mut open, next.map_or(&[], |next| &next.format.wrappers), xml);
            }
            follows_marker = run.content.is_marker();
            match &run.content {
                // It stands before its paragraph.
                Inline::Import(_) => {}
                // It is all that a wrapper holds.
                Inline::Text(text) if text.is_empty() => {}
                Inline::BookmarkStart(name) => {
                    let id = self.next_id();
                    self.bookmarks.insert(name, id);
                    xml.open("bookmarkStart").attribute("id", id).attribute("name", name).end();
                }
                Inline::BookmarkEnd(name) => {
                    xml.open("bookmarkEnd").optional("id", self.bookmarks.get(name)).end();
                }
                Inline::CommentStart(id) => {
                    self.comment_ranges.insert(*id);
                    xml.open("commentRangeStart").attribute("id", id).end();
                }
                Inline::Comment(comment) if self.comment_ranges.contains(&comment.id) => {
                    xml.open("commentRangeEnd").attribute("id", comment.id).end();
                    self.run(run, None, xml);
                }
                Inline::Equation(equation) => {
                    self.revised(&run.format, xml, |stories, xml| stories.equation(equation, xml))
                }
                Inline::Note(note) if note.custom_mark => self.run(run, runs.next(), xml),
                _ => self.run(run, None, xml),
            }
        }
        leave(&mut open, &[], xml);
    }

    /// Appends `r`. A note's own mark shares the run of its reference.
    fn run(&mut self, run: &'a Run, custom_mark: Option<&'a Run>, xml: &mut Xml) {
        self.revised(&run.format, xml, |stories, xml| {
            xml.raw("<w:r>");
            stories.run_properties(&run.format, false, xml);
            stories.run_content(run, xml);
            if let Some(mark) = custom_mark {
                stories.run_content(mark, xml);
            }
            xml.raw("</w:r>");
            if let Some(mark) = custom_mark {
                stories.start_moves(&mark.format, xml);
                stories.end_moves(&mark.format, xml);
            }
        });
    }

    fn run_content(&mut self, Run { content, format }: &'a Run, xml: &mut Xml) {
        self.fields.step(content);
        match content {
            Inline::Text(text) => {
                let is_deleted = format.deleted.as_ref().is_some_and(|revision| revision.moved.is_none());
                let element = match (self.fields.in_instruction(), is_deleted) {
                    (false, false) => "t",
                    (false, true) => "delText",
                    (true, false) => "instrText",
                    (true, true) => "delInstrText",
                };
                encode_text(text, element, format.alignment_tab.as_ref(), xml);
            }
            Inline::Break(kind) => encode_break(*kind, xml),
            Inline::Symbol(symbol) => {
                let code = format_args!("{:04X}", symbol.code);
                xml.open("sym").attribute("font", &symbol.font).attribute("char", code).end();
            }
            Inline::Picture(picture) => self.picture(picture, xml),
            Inline::Drawing(drawing) => self.drawing(drawing, xml),
            Inline::Comment(comment) => {
                self.comments.push(comment);
                xml.open("commentReference").attribute("id", comment.id).end();
            }
            Inline::Ruby(ruby) => {
                let mut properties = Xml::default();
                self.run_properties(format, false, &mut properties);
                ruby::encode(ruby, &properties.finish(), xml);
            }
            Inline::Note(note) => self.note_reference(note, xml),
            Inline::NoteNumber => {
                xml.empty(&format!("{}Ref", note_element(self.note_kind)));
            }
            Inline::NoteSeparator => {
                xml.empty("separator");
            }
            Inline::NoteContinuation => {
                xml.empty("continuationSeparator");
            }
            Inline::FieldStart(field) => {
                xml.open("fldChar").attribute("fldCharType", "begin").optional("fldLock", field.locked.then_some(1));
                if let Some(form) = &field.form {
                    self.form_field(form, xml);
                }
                xml.close("fldChar");
            }
            Inline::FieldSeparator => {
                xml.open("fldChar").attribute("fldCharType", "separate").end();
            }
            Inline::FieldEnd => {
                xml.open("fldChar").attribute("fldCharType", "end").end();
            }
            _ => self.package.refuse("this kind of content in a run of DOCX"),
        }
    }
}

fn encode_break(kind: Break, xml: &mut Xml) {
    xml.open("br");
    match kind {
        Break::Line => xml.end(),
        Break::Page => xml.attribute("type", "page").end(),
        Break::Column => xml.attribute("type", "column").end(),
        clearing => xml.attribute("clear", clearing.name()).end(),
    };
}

/// Appends text in elements of this name. Tabs and special hyphens are elements of their own.
fn encode_text(text: &str, element: &str, alignment_tab: Option<&KeptXml>, xml: &mut Xml) {
    const SPECIAL: [char; 3] = ['\t', SOFT_HYPHEN, NO_BREAK_HYPHEN];
    for stretch in text.split_inclusive(SPECIAL) {
        let plain = stretch.trim_end_matches(SPECIAL);
        if !plain.is_empty() {
            let has_outer_space = plain.starts_with(' ') || plain.ends_with(' ');
            xml.open(element).optional("xml:space", has_outer_space.then_some("preserve")).text(plain).close(element);
        }
        match (stretch[plain.len()..].chars().next(), alignment_tab) {
            (None, _) => continue,
            (Some('\t'), Some(tab)) => xml.raw(tab.markup()),
            (Some('\t'), None) => xml.empty("tab"),
            (Some(SOFT_HYPHEN), _) => xml.empty("softHyphen"),
            (Some(_), _) => xml.empty("noBreakHyphen"),
        };
    }
}
