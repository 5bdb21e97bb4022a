//! Makes broken XML well-formed, keeping all of it that can be told apart from the damage.

use model::Result;
use quick_xml::escape::unescape;

use super::budget::Budget;
use super::tokens::{self, Token};

/// An end tag that matches none of so many open elements is taken for a stray one.
const FARTHEST_MATCH: usize = 16;

/// The mended text with the offset of the first fault, unless there is none.
pub fn mend(text: &str, budget: &Budget) -> Result<Option<(String, usize)>> {
    let (mut out, mut open, mut first_fault) = (String::with_capacity(text.len()), Vec::<&str>::new(), None);
    let mut offset = 0;
    while offset < text.len() {
        let (rest, start) = (&text[offset..], offset);
        let (token, length) =
            tokens::first(rest).map_or_else(|_| (None, broken(rest)), |(token, length)| (Some(token), length));
        let source = &rest[..length];
        offset += length;
        match token {
            Some(Token::End(name)) if open.len() == 1 && open[0] == name && text[offset..].trim_start().is_empty() => {
                close(&mut open, 0, &mut out);
                continue;
            }
            Some(Token::End(name)) => {
                let closed = open.iter().rev().take(FARTHEST_MATCH).position(|open| *open == name);
                // The root stays open to the end, so that an end tag too many hides nothing.
                let from = closed.map_or(open.len(), |closed| open.len() - 1 - closed);
                close(&mut open, from.max(1), &mut out);
                if closed == Some(0) && from > 0 {
                    continue;
                }
            }
            Some(Token::Reference(_)) | None if source.starts_with('&') && unescape(source).is_err() => {
                out.extend(["&amp;", &source[1..]]);
            }
            Some(token) => {
                if let Token::Start { name, is_empty: false, .. } = token {
                    open.push(name);
                    budget.allow_depth(open.len())?;
                }
                out.push_str(source);
                continue;
            }
            None => {}
        }
        first_fault = first_fault.or(Some(start));
    }
    first_fault = first_fault.or((!open.is_empty()).then_some(offset));
    close(&mut open, 0, &mut out);
    budget.spend(out.len())?;
    Ok(first_fault.map(|fault| (out, fault)))
}

/// The length of the broken token that a text starts with. A comment or the like that has no end takes all the rest.
fn broken(text: &str) -> usize {
    match text.as_bytes() {
        [b'&', ..] => 1,
        [b'<', b'!' | b'?', ..] => text.len(),
        _ => text[1..].find('<').map_or(text.len(), |next| next + 1),
    }
}

/// Ends the open elements from this one on.
fn close(open: &mut Vec<&str>, from: usize, out: &mut String) {
    while open.len() > from {
        out.extend(open.pop().into_iter().flat_map(|name| ["</", name, ">"]));
    }
}
