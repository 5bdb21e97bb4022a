//! Writes what a paragraph holds.

use model::*;
use wire::codes::Coded;
use wire::docx::xml::Xml;

use super::phrases;
use super::story::{FIRST_NOTE, Stories, note_element};

impl<'a> Stories<'a> {
    pub fn runs(&mut self, runs: &'a [Run], xml: &mut Xml) {
        let mut runs = runs.iter();
        while let Some(run) = runs.next() {
            match &run.content {
                Inline::BookmarkStart(name) => {
                    let id = self.next_id();
                    self.bookmarks.insert(name, id);
                    xml.open("bookmarkStart").attribute("id", id).attribute("name", name).end();
                }
                Inline::BookmarkEnd(name) => _ = xml.open("bookmarkEnd").optional("id", self.bookmarks.get(name)).end(),
                Inline::CommentStart(id) => {
                    self.ranges.insert(*id);
                    xml.open("commentRangeStart").attribute("id", id).end();
                }
                Inline::Equation(equation) => self.revised(&run.format, xml, |_, xml| phrases::equation(equation, xml)),
                content => {
                    if let Inline::Comment(comment) = content
                        && self.ranges.contains(&comment.id)
                    {
                        xml.open("commentRangeEnd").attribute("id", comment.id).end();
                    }
                    // A note's own mark shares its run.
                    let mark =
                        if matches!(content, Inline::Note(note) if note.custom_mark) { runs.next() } else { None };
                    self.revised(&run.format, xml, |all, xml| {
                        all.run_properties(&run.format, false, xml.raw("<w:r>"));
                        [run].into_iter().chain(mark).for_each(|run| all.inline(run, xml));
                        xml.raw("</w:r>");
                        mark.into_iter().for_each(|mark| all.within_moves(&mark.format, xml, |_, _| {}));
                    });
                }
            }
        }
    }

    fn inline(&mut self, Run { content, format }: &'a Run, xml: &mut Xml) {
        match content {
            Inline::Text(text) => {
                let is_deleted = format.deleted.as_ref().is_some_and(|revision| revision.moved.is_none());
                encode_text(
                    text,
                    [["t", "delText"], ["instrText", "delInstrText"]][usize::from(self.fields.contains(&true))]
                        [usize::from(is_deleted)],
                    xml,
                );
            }
            Inline::Break(Break::Page) => _ = xml.open("br").attribute("type", "page").end(),
            Inline::Break(Break::Column) => _ = xml.open("br").attribute("type", "column").end(),
            Inline::Break(kind) => {
                _ = xml.open("br").optional("clear", (*kind != Break::Line).then(|| kind.name())).end()
            }
            Inline::Symbol(symbol) => {
                xml.open("sym")
                    .attribute("font", &symbol.font)
                    .attribute("char", format_args!("{:04X}", symbol.code))
                    .end();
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
                phrases::ruby(ruby, &properties.finish(), xml);
            }
            Inline::Note(note) => {
                let notes = &mut self.notes[usize::from(note.kind == NoteKind::Endnote)];
                xml.open(&format!("{}Reference", note_element(note.kind)));
                xml.optional("customMarkFollows", note.custom_mark.then_some(1))
                    .attribute("id", FIRST_NOTE + notes.len())
                    .end();
                notes.push(note);
            }
            Inline::NoteNumber => _ = xml.flag(&format!("{}Ref", note_element(self.note_kind)), true),
            Inline::NoteSeparator => _ = xml.flag("separator", true),
            Inline::NoteContinuation => _ = xml.flag("continuationSeparator", true),
            Inline::FieldStart(field) => {
                self.fields.push(true);
                xml.open("fldChar").attribute("fldCharType", "begin").optional("fldLock", field.locked.then_some(1));
                field.form.iter().for_each(|form| phrases::form_field(form, xml));
                xml.close("fldChar");
            }
            Inline::FieldSeparator => {
                self.fields.last_mut().into_iter().for_each(|instruction| *instruction = false);
                xml.open("fldChar").attribute("fldCharType", "separate").end();
            }
            Inline::FieldEnd => {
                self.fields.pop();
                xml.open("fldChar").attribute("fldCharType", "end").end();
            }
            _ => {}
        }
    }
}

fn encode_text(text: &str, element: &str, xml: &mut Xml) {
    const SPECIAL: [char; 3] = ['\t', '\u{AD}', '\u{2011}'];
    for stretch in text.split_inclusive(SPECIAL) {
        let plain = stretch.trim_end_matches(SPECIAL);
        if !plain.is_empty() {
            let has_outer_space = plain.starts_with(' ') || plain.ends_with(' ');
            xml.open(element).optional("xml:space", has_outer_space.then_some("preserve")).text(plain).close(element);
        }
        match &stretch[plain.len()..] {
            "" => {}
            "\t" => _ = xml.flag("tab", true),
            "\u{AD}" => _ = xml.flag("softHyphen", true),
            _ => _ = xml.flag("noBreakHyphen", true),
        }
    }
}
