//! Makes every field well formed: it has one start and one end, in one story and one cell.

use std::collections::BTreeSet;
use std::ops::Range;

use model::walk::{Node, NodeMut, walk, walk_mut};
use model::{Document, Field, Inline, LossKind, Place};
use wire::winword::fields::{field_type, keyword};

use super::Fit;
use super::ranges::is_printable;

/// The fields that mean nothing without data. The model has that only for a form, and holds objects without a field.
const NEED_DATA: [&str; 8] =
    ["EMBED", "LINK", "CONTROL", "HTMLCONTROL", "SHAPE", "FORMTEXT", "FORMCHECKBOX", "FORMDROPDOWN"];

/// A field that has not ended yet. Runs are counted through the whole document.
struct Open {
    start: usize,
    separator: Option<usize>,
    locked: bool,
    /// The keyword that its form calls for.
    form: Option<&'static str>,
    /// The start of its instruction.
    words: String,
    place: Place,
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    // The result of a field that goes may become the instruction of the one around it.
    (0..4).take_while(|_| repair(document, fit)).count();
}

/// Returns whether anything had to go.
fn repair(document: &mut Document, fit: &mut Fit<'_>) -> bool {
    let (mut dropped, mut unlocked): (Vec<Range<usize>>, BTreeSet<usize>) = Default::default();
    let mut scopes: Vec<Vec<Open>> = Vec::new();
    let mut count = 0;
    walk(document, &mut |node, place| match node {
        Node::StoryStart | Node::CellStart => scopes.push(Vec::new()),
        Node::StoryEnd | Node::CellEnd => {
            for field in scopes.pop().unwrap_or_default() {
                dropped.push(field.start..field.separator.unwrap_or(field.start) + 1);
                fit.report.add(LossKind::Field, "it doesn't end in its story or cell", field.place);
            }
        }
        Node::Paragraph(paragraph) => {
            let Some(open) = scopes.last_mut() else { return };
            for (index, run) in (count..).zip(&paragraph.runs) {
                match (&run.content, open.last_mut()) {
                    (Inline::FieldStart(Field { locked, form, .. }), _) => {
                        let (locked, form) = (*locked, form.as_ref().map(|form| form.keyword()));
                        open.push(Open { start: index, separator: None, locked, form, words: String::new(), place });
                    }
                    (Inline::Text(text), Some(Open { separator: None, words, .. }))
                        if words.trim_start().len() < 16 =>
                    {
                        words.extend(
                            text.chars().filter(|&next| is_printable(next) || matches!(next, '\t' | '\n')).take(64),
                        );
                    }
                    (Inline::FieldSeparator, Some(Open { separator: separator @ None, .. })) => {
                        *separator = Some(index)
                    }
                    (Inline::FieldEnd, Some(field)) => {
                        let keyword = keyword(field.words.chars());
                        if field.form.map_or(NEED_DATA.contains(&keyword.as_str()), |wanted| wanted != keyword) {
                            dropped.extend([field.start..field.separator.unwrap_or(index) + 1, index..index + 1]);
                            fit.report.add(
                                if keyword.starts_with("FORM") { LossKind::FormField } else { LossKind::Field },
                                &keyword,
                                field.place,
                            );
                        }
                        // A field that marks an entry has no result to lock, and no place for the flag.
                        if field.locked && field_type(&keyword).is_none() {
                            unlocked.insert(field.start);
                        }
                        open.pop();
                    }
                    (Inline::FieldSeparator | Inline::FieldEnd, _) => {
                        dropped.push(index..index + 1);
                        fit.report.add(LossKind::Damage, "a field character without a field", place);
                    }
                    _ => {}
                }
            }
            count += paragraph.runs.len();
        }
        _ => {}
    });
    let changes = !dropped.is_empty() || !unlocked.is_empty();
    if changes {
        remove(document, count, dropped, &unlocked);
    }
    changes
}

/// Empties the runs in these ranges. Markers and what has a story stay, so the runs are counted as before.
fn remove(document: &mut Document, count: usize, mut ranges: Vec<Range<usize>>, unlocked: &BTreeSet<usize>) {
    let (mut dropped, mut reach) = (vec![false; count], 0);
    ranges.sort_by_key(|range| range.start);
    for range in ranges {
        dropped[range.start.max(reach)..range.end.max(reach)].fill(true);
        reach = reach.max(range.end);
    }
    let mut index = 0;
    walk_mut(document, &mut |node, _| {
        if let NodeMut::Paragraph(paragraph) = node {
            for run in &mut paragraph.runs {
                match &mut run.content {
                    Inline::Note(_) | Inline::Comment(_) | Inline::Drawing(_) => {}
                    marker if marker.is_marker() => {}
                    content if dropped[index] => *content = Inline::Text(String::new()),
                    Inline::FieldStart(field) if unlocked.contains(&index) => field.locked = false,
                    _ => {}
                }
                index += 1;
            }
        }
    });
}
