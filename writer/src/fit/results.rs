//! Leaves only the result of each field that the format lacks. A link keeps its address.

use model::walk::{Node, NodeMut, walk, walk_mut};
use model::*;
use wire::winword::fields::{keyword, words};
use wire::write_dos::Dialect;
use wire::write_dos::text::{FIELDS, field};

use super::Fit;

/// What becomes of a field.
enum Fate {
    Stays,
    /// Only its result stays, and then this address unless the result shows it.
    Result(Option<String>),
    /// All of it gives way to something else.
    Replaced,
}

struct Open {
    fate: Fate,
    is_in_result: bool,
    shown: String,
    /// The formatting of the end of its result.
    last: Option<Shared<CharFormat>>,
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let Some(has_field) = fit.can.only_fields else { return };
    let mut instructions = instructions(document).into_iter();
    let (mut stories, mut room) = (Vec::<Vec<Open>>::new(), fit.can.most_fields);
    walk_mut(document, &mut |node, place| match (node, stories.last_mut()) {
        (NodeMut::StoryStart, _) => stories.push(Vec::new()),
        (NodeMut::StoryEnd, _) => _ = stories.pop(),
        (NodeMut::Paragraph(Paragraph { runs, .. }), Some(open)) => {
            if open.is_empty() && !runs.iter().any(|run| matches!(run.content, Inline::FieldStart(_))) {
                return;
            }
            fit.place = Some(place);
            for run in std::mem::take(runs) {
                let mut own = match run.content {
                    Inline::FieldStart(_) => {
                        let (instruction, has_result) = instructions.next().unwrap_or_default();
                        let is_known = has_field(&keyword(instruction.chars()), place.story) && room > 0;
                        room -= usize::from(is_known);
                        let (fate, instead) = fate(&instruction, is_known, has_result, fit);
                        let instead = instead.into_iter().map(|content| Run { content, format: run.format.clone() });
                        runs.extend(instead.filter(|_| is_shown(open)));
                        Open { fate, is_in_result: false, shown: String::new(), last: None }
                    }
                    Inline::FieldSeparator | Inline::FieldEnd => match open.pop() {
                        Some(own) => own,
                        None => continue,
                    },
                    _ => {
                        content(run, open, runs);
                        continue;
                    }
                };
                own.is_in_result |= run.content == Inline::FieldSeparator;
                let is_end = run.content == Inline::FieldEnd;
                match (&own.fate, &own.last) {
                    _ if !is_shown(open) => {}
                    (Fate::Stays, _) => runs.push(run),
                    (Fate::Result(Some(address)), Some(format)) if is_end && !own.shown.contains(bare(address)) => {
                        // Word for Windows keeps the layout, which a visible address would upset.
                        let mut format = format.clone();
                        if fit.older.is_some() {
                            format.hidden = Some(true);
                        }
                        append_text(runs, &format!(" <{address}>"), &format);
                    }
                    _ => {}
                }
                open.extend((!is_end).then_some(own));
            }
        }
        _ => {}
    });
}

/// Whether what stands within these fields stays.
fn is_shown(open: &[Open]) -> bool {
    open.iter().all(|field| matches!((&field.fate, field.is_in_result), (Fate::Stays, _) | (Fate::Result(_), true)))
}

fn content(run: Run, open: &mut [Open], runs: &mut Vec<Run>) {
    let has_story = matches!(run.content, Inline::Note(_) | Inline::Comment(_) | Inline::Drawing(_));
    if is_shown(open) && !run.content.is_marker() {
        for link in open.iter_mut().filter(|field| matches!(field.fate, Fate::Result(Some(_)))) {
            link.shown.extend(run.text());
            link.last = Some(run.format.clone());
        }
    }
    if is_shown(open) || has_story || run.content.is_marker() {
        append_run(runs, run);
    }
}

/// An address as people write it.
fn bare(address: &str) -> &str {
    let rest = address.split_once("://").map_or(address.trim_start_matches("mailto:"), |parts| parts.1);
    rest.trim_end_matches('/')
}

/// The instruction of each field in the order of the walk, and whether it has a result.
fn instructions(document: &Document) -> Vec<(String, bool)> {
    let (mut all, mut stories) = (Vec::<(String, bool)>::new(), Vec::<Vec<usize>>::new());
    walk(document, &mut |node, _| match (node, stories.last_mut()) {
        (Node::StoryStart, _) => stories.push(Vec::new()),
        (Node::StoryEnd, _) => _ = stories.pop(),
        (Node::Paragraph(paragraph), Some(open)) => {
            for run in &paragraph.runs {
                match (&run.content, open.last().map(|&index| &mut all[index])) {
                    (Inline::FieldStart(_), _) => {
                        open.push(all.len());
                        all.push(Default::default());
                    }
                    (Inline::Text(text), Some((instruction, false))) => instruction.push_str(text),
                    (Inline::FieldSeparator, Some(field)) => field.1 = true,
                    (Inline::FieldEnd, _) => _ = open.pop(),
                    _ => {}
                }
            }
        }
        _ => {}
    });
    all
}

fn fate(instruction: &str, is_known: bool, has_result: bool, fit: &mut Fit<'_>) -> (Fate, Vec<Inline>) {
    let (keyword, words) = (keyword(instruction.chars()), words(instruction));
    let switch = |name: &str| words.iter().skip_while(|word| !word.eq_ignore_ascii_case(name)).nth(1);
    let character = FIELDS.iter().find(|known| known.1 == keyword);
    match character.filter(|_| is_known) {
        _ if is_known && Dialect::of(fit.can.format).is_none() => return (Fate::Stays, Vec::new()),
        // A character can't say in what form it shows the date.
        Some(known) if switch("\\@").is_none() => return (Fate::Replaced, field(known.1, known.2).collect()),
        _ => fit.lose(LossKind::Field, &keyword),
    }
    let after = |count: usize| instruction.trim().splitn(count + 1, ' ').nth(count).unwrap_or_default().into();
    let instead = match keyword.as_str() {
        "HYPERLINK" => {
            let target = words.get(1).filter(|word| !word.starts_with('\\') && !word.is_empty());
            let address = target.map(|target| switch("\\l").map_or(target.clone(), |part| format!("{target}#{part}")));
            return (Fate::Result(address), Vec::new());
        }
        "SYMBOL" => words.get(1).and_then(|code| symbol(code, switch("\\f"))),
        "MACROBUTTON" | "GOTOBUTTON" if !has_result => Some(Inline::Text(after(2))),
        "EQ" if !has_result => Some(Inline::Text(after(1))),
        _ => None,
    };
    instead.map_or((Fate::Result(None), Vec::new()), |instead| (Fate::Replaced, vec![instead]))
}

fn symbol(code: &str, font: Option<&String>) -> Option<Inline> {
    let code = code.strip_prefix("0x").map_or(code.parse(), |digits| u16::from_str_radix(digits, 16)).ok()?;
    Some(match font {
        Some(font) => {
            let is_private = code < 0x100 && Font::new(font.as_str()).character_set == wire::font_pages::SYMBOL_SET;
            Inline::Symbol(Box::new(Symbol {
                font: font.as_str().into(),
                code: if is_private { code | 0xF000 } else { code },
            }))
        }
        None => Inline::Text(char::from_u32(code.into()).filter(|code| !code.is_control())?.into()),
    })
}
