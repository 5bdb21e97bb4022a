//! Finds `{{…}}` in a paragraph, however Word has split it into runs.

use std::ops::Range;

use model::editing::{Segment, Stretch};
use model::field::OpenFields;
use model::{Inline, Place, Result, Run};

use super::plan::{Piece, Slot, Tag, TagKind, fault};

/// Stands for two opening braces.
const LITERAL: &str = "{{{{}}";

/// The pieces of a paragraph's runs. Each tag has the formatting of its first brace.
pub fn split(mut runs: Vec<Run>, fields: &mut OpenFields, place: Place) -> Result<Vec<Piece>> {
    let mut shown = Vec::with_capacity(runs.len());
    for run in &mut runs {
        fields.step(&run.content);
        shown.push(!fields.in_instruction());
        if fields.in_instruction()
            && let Inline::Text(text) = &mut run.content
        {
            unescape_braces(text);
        }
    }
    let mut replaced: Vec<Option<Vec<Piece>>> = vec![None; runs.len()];
    for stretch in Stretch::all(&runs, |_| true) {
        let (ranges, unclosed) = find(&stretch.text);
        // An instruction may have braces for its own ends, as that of an equation does.
        if let Some(start) = unclosed.filter(|_| shown[stretch.first_run()]) {
            let excerpt: String = stretch.text[start..].chars().take(30).collect();
            return Err(fault(place, format!("{excerpt:?} is no whole tag; write {LITERAL} for two braces")));
        }
        if ranges.is_empty() {
            continue;
        }
        for (index, segments) in stretch.cut(&ranges) {
            let pieces = segments.into_iter().map(|segment| match segment {
                Segment::Kept(kept) => text(kept, &runs[index]),
                Segment::Match(number) => tag(&stretch.text[ranges[number].clone()], &runs[index], place),
            });
            replaced[index] = Some(pieces.collect());
        }
    }
    let mut pieces = Vec::with_capacity(runs.len());
    for (run, replacement) in runs.into_iter().zip(replaced) {
        match replacement {
            Some(replacement) => pieces.extend(replacement),
            None => pieces.push(Piece::Run(run)),
        }
    }
    Ok(pieces)
}

/// Word escapes the braces of a tag in a link's address.
fn unescape_braces(instruction: &mut String) {
    for (open, close) in [("%7b%7b", "%7d%7d"), ("%7B%7B", "%7D%7D")] {
        let Some((before, rest)) = instruction.split_once(open) else { continue };
        let tags = rest.split(open).map(|part| match part.split_once(close) {
            Some((name, after)) => ["{{", &name.replace("%20", " "), "}}", after].concat(),
            None => [open, part].concat(),
        });
        *instruction = String::from(before) + &tags.collect::<String>();
    }
}

/// The tags, and where the first one starts that has no name or no end.
fn find(text: &str) -> (Vec<Range<usize>>, Option<usize>) {
    let mut ranges = Vec::new();
    let mut unclosed = None;
    let mut at = 0;
    while let Some(start) = text[at..].find("{{").map(|offset| at + offset) {
        let inner = &text[start + 2..];
        let length = inner.find(['{', '}']).unwrap_or(inner.len());
        let has_name = !inner[..length].trim().trim_start_matches(['#', '^', '/']).trim().is_empty();
        at = if text[start..].starts_with(LITERAL) {
            start + LITERAL.len()
        } else if has_name && inner[length..].starts_with("}}") {
            start + length + 4
        } else {
            // Of three braces in a row, the last two open the tag.
            if !inner.starts_with('{') {
                unclosed.get_or_insert(start);
            }
            at = start + 1;
            continue;
        };
        ranges.push(start..at);
    }
    (ranges, unclosed)
}

pub fn text(text: &str, like: &Run) -> Piece {
    Piece::Run(Run { content: Inline::Text(text.into()), format: like.format.clone() })
}

fn tag(source: &str, like: &Run, place: Place) -> Piece {
    let inner = source[2..source.len() - 2].trim();
    let kind = match inner.chars().next() {
        Some('#') => TagKind::Open,
        Some('^') => TagKind::OpenUnless,
        Some('/') => TagKind::Close,
        _ if source == LITERAL => return text("{{", like),
        _ => return Piece::Slot(Slot::new(inner, &like.format, None)),
    };
    Piece::Tag(Tag { kind, name: inner[1..].trim().into(), place, at_edge: false })
}
