//! Makes broken XML well-formed, keeping all of it that can be told apart from the damage.

use model::Result;
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;
use wire::record::fitted;

use super::budget::Budget;

/// An end tag that matches none of so many open elements is taken for a stray one.
const FARTHEST_MATCH: usize = 16;

/// The mended text with the offset of the first fault, unless there is none.
pub fn mend(text: &str, budget: &Budget) -> Result<Option<(String, usize)>> {
    let (mut out, mut open, mut first_fault) = (String::with_capacity(text.len()), Vec::<&str>::new(), None);
    let mut offset = 0;
    while offset < text.len() {
        let (event, source) = first_event(&text[offset..]);
        let name = |length: usize| &source[1..=length];
        let is_sound = match event {
            Some(Event::Start(tag)) => {
                open.push(name(tag.name().as_ref().len()));
                budget.allow_depth(open.len())?;
                out.push_str(source);
                true
            }
            Some(Event::End(tag)) => {
                let closed = open.iter().rev().take(FARTHEST_MATCH).position(|name| *name == tag.name().into_inner());
                // The root stays open to the end, so that an end tag too many hides nothing.
                let from = closed.map_or(open.len(), |closed| open.len() - 1 - closed);
                close(&mut open, from.max(1), &mut out);
                closed == Some(0)
            }
            Some(Event::GeneralRef(_)) if unescape(source).is_ok() => {
                out.push_str(source);
                true
            }
            Some(Event::GeneralRef(_)) | None if source.starts_with('&') => {
                out.extend(["&amp;", &source[1..]]);
                false
            }
            Some(_) => {
                out.push_str(source);
                true
            }
            None => false,
        };
        first_fault = first_fault.or((!is_sound).then_some(offset));
        offset += source.len();
    }
    first_fault = first_fault.or((open.len() > 1 || !text.trim_end().ends_with('>')).then_some(offset));
    close(&mut open, 0, &mut out);
    budget.spend(out.len())?;
    Ok((first_fault.is_some() || out.len() != text.len()).then(|| (out, first_fault.unwrap_or(offset))))
}

/// The event that a text starts with, if it is a sound one, and its source. No markup reaches past the next `<`, so a
/// lost quote or bracket costs one tag.
fn first_event(text: &str) -> (Option<Event<'_>>, &str) {
    let until = |from: usize, marks: &[char]| text[from..].find(marks).map_or(text, |end| &text[..from + end]);
    let stretch = match text.as_bytes() {
        [b'<', b'!', ..] => text.find('>').map_or(text, |_| enclosed(text)),
        [b'<', ..] => until(1, &['<']),
        [b'&', ..] => until(1, &['<', '&']),
        _ => return (Some(Event::Eof), until(0, &['<', '&'])),
    };
    let mut reader = Reader::from_str(stretch);
    reader.config_mut().allow_unmatched_ends = true;
    match reader.read_event() {
        Ok(event) => (Some(event), &stretch[..fitted(reader.buffer_position())]),
        Err(_) => (None, stretch),
    }
}

/// A comment, a section of character data or a declaration, which may hold `<`.
fn enclosed(text: &str) -> &str {
    let end = if text.starts_with("<!--") {
        "-->"
    } else if text.starts_with("<![") {
        "]]>"
    } else {
        ">"
    };
    text.find(end).map_or(text, |at| &text[..at + end.len()])
}

/// Ends the open elements from this one on.
fn close(open: &mut Vec<&str>, from: usize, out: &mut String) {
    while open.len() > from {
        out.extend(open.pop().into_iter().flat_map(|name| ["</", name, ">"]));
    }
}
