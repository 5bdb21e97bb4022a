//! Small documents for the tests of passes, written as text.
//!
//! A line is a paragraph. `{`, `|` and `}` are the field characters, `[name:` and `:name]` the start and end of a
//! bookmark, and `¶` is a page break.

use model::walk::{Node, walk};
use model::*;

use super::{Capabilities, Fit};

pub fn paragraph(mut sketch: &str) -> Paragraph {
    let mut runs = Vec::new();
    while let Some(next) = sketch.chars().next() {
        sketch = &sketch[next.len_utf8()..];
        let mut name_before = |end: char| {
            let (name, rest) = sketch.split_once(end).unwrap();
            sketch = rest;
            Name::from(name)
        };
        let content = match next {
            '{' => Inline::FieldStart(Field::default()),
            '|' => Inline::FieldSeparator,
            '}' => Inline::FieldEnd,
            '¶' => Inline::Break(Break::Page),
            '[' => Inline::BookmarkStart(name_before(':')),
            ':' => Inline::BookmarkEnd(name_before(']')),
            other => Inline::Text(other.into()),
        };
        append_run(&mut runs, content.into());
    }
    make!(Paragraph { runs })
}

pub fn document(sketch: &str) -> Document {
    let mut document = Document::new();
    for line in sketch.lines() {
        document.push(paragraph(line));
    }
    document
}

/// The sketch of all paragraphs, in the order of the walk. What has no sketch is `?`.
pub fn of(document: &Document) -> String {
    let mut lines = Vec::new();
    walk(document, &mut |node, _| {
        let Node::Paragraph(paragraph) = node else { return };
        let each = paragraph.runs.iter().map(|run| match &run.content {
            Inline::Text(text) => text.clone(),
            Inline::FieldStart(_) => "{".into(),
            Inline::FieldSeparator => "|".into(),
            Inline::FieldEnd => "}".into(),
            Inline::Break(Break::Page) => "¶".into(),
            Inline::BookmarkStart(name) => format!("[{name}:"),
            Inline::BookmarkEnd(name) => format!(":{name}]"),
            _ => "?".into(),
        });
        lines.push(each.collect::<String>());
    });
    lines.join("\n")
}

/// Runs one pass for a format, and gives what it reported.
pub fn run(pass: fn(&mut Document, &mut Fit<'_>), document: &mut Document, can: &'static Capabilities) -> Report {
    let mut report = Report::default();
    let mut fit = Fit::new(document, can, None, Limits::default(), &mut report);
    pass(document, &mut fit);
    fit.complete_losses(document);
    report
}

/// The sketch of a document after one pass, and what that reported.
pub fn after(
    pass: fn(&mut Document, &mut Fit<'_>),
    mut document: Document,
    can: &'static Capabilities,
) -> (String, Report) {
    let report = run(pass, &mut document, can);
    (of(&document), report)
}
