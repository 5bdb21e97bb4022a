//! Finds text that no story has reached, such as a footnote that has lost its reference.

use std::ops::Range;

use model::{Cause, LossKind, Report};
use wire::record::gaps;
use wire::winword::Cp;
use wire::winword::characters::{PICTURE, SHAPE};
use wire::winword::fib::Part;
use wire::winword::stored::Stored;

const fn unreached(kind: LossKind, what: &'static str) -> Cause<'static> {
    Cause::content(kind, what).because("nothing in the document refers to it")
}

const ELSEWHERE: Cause = unreached(LossKind::Damage, "text outside the document's sections was not read");

fn cause(part: Part) -> Cause<'static> {
    match part {
        Part::Main | Part::Macros => ELSEWHERE,
        Part::Footnotes => unreached(LossKind::Note, "the text of a footnote was not read"),
        Part::Endnotes => unreached(LossKind::Note, "the text of an endnote was not read"),
        Part::Headers => unreached(LossKind::Header, "the text of a header or footer was not read"),
        Part::Comments => unreached(LossKind::Comment, "the text of a comment was not read"),
        Part::TextBoxes | Part::HeaderTextBoxes => unreached(LossKind::TextBox, "the text of a text box was not read"),
    }
}

/// Reports each stretch with words or pictures that lies outside the ranges which have been read.
pub fn report(stored: &Stored, read: Vec<Range<usize>>, report: &mut Report) {
    let has_content = |range: Range<usize>| {
        let text = stored.text.get(range).unwrap_or_default();
        text.iter().any(|&unit| unit > u16::from(b' ') || matches!(unit, PICTURE | SHAPE))
    };
    let mut parts: Vec<_> = Part::ALL.into_iter().map(|part| (stored.part(part), cause(part))).collect();
    parts.push((stored.part(Part::HeaderTextBoxes).end..Cp(stored.text.len()), ELSEWHERE));
    for gap in gaps(read, stored.text.len()) {
        for (part, cause) in &parts {
            if has_content(gap.start.max(part.start.0)..gap.end.min(part.end.0)) {
                report.lose(*cause, None);
            }
        }
    }
}
