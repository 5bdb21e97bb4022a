//! Makes broken XML well-formed, keeping all of it that can be told apart from the damage.
//!
//! `<a><b>R&D</a></c><d x="` becomes `<a><b>R&amp;D</b></a>`: an ampersand that starts no reference is text, an end
//! tag also closes what is open within its element, and one that closes nothing is dropped, like a tag that is cut off.

use model::Result;
use quick_xml::escape::unescape;

use super::budget::Budget;
use super::tokens::{self, Token};

/// An end tag that matches none of so many open elements is taken for a stray one.
const FARTHEST_MATCH: usize = 16;

pub struct Repaired {
    pub text: String,
    /// Its offset in the broken text.
    pub first_fault: usize,
}

/// The repaired text, unless it has no fault.
pub fn repair(text: &str, budget: &Budget) -> Result<Option<Repaired>> {
    let mut out = String::with_capacity(text.len());
    let mut open: Vec<&str> = Vec::new();
    let mut first_fault = None;
    let mut offset = 0;
    while offset < text.len() {
        let start = offset;
        let rest = &text[start..];
        let (token, length) = match tokens::first(rest) {
            Ok((token, length)) => (Some(token), length),
            Err(_) => (None, broken_length(rest)),
        };
        let source = &rest[..length];
        offset += length;
        // What is sound goes on with the next token, and a fault reaches the end of the loop.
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
        first_fault.get_or_insert(start);
    }
    if !open.is_empty() {
        first_fault.get_or_insert(offset);
    }
    close(&mut open, 0, &mut out);
    budget.spend(out.len())?;
    Ok(first_fault.map(|first_fault| Repaired { text: out, first_fault }))
}

/// The length of the broken token that a text starts with. A comment or the like that has no end takes all the rest.
fn broken_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'&', ..] => 1,
        [b'<', b'!' | b'?', ..] => text.len(),
        _ => text[1..].find('<').map_or(text.len(), |next| next + 1),
    }
}

/// Ends the open elements from this one on.
fn close(open: &mut Vec<&str>, from: usize, out: &mut String) {
    for name in open.drain(from.min(open.len())..).rev() {
        out.extend(["</", name, ">"]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn repaired(text: &str) -> Option<Repaired> {
        repair(text, &Budget::new(model::Limits::default())).unwrap()
    }

    #[test]
    fn sound_xml_is_left_alone() {
        assert!(repaired("<?xml version='1.0'?><a><b/>R&amp;D</a>\n").is_none());
    }

    #[test]
    fn each_fault_costs_no_more_than_its_own_token() {
        let result = repaired(r#"<a><b>R&D</a></c><d x=""#).unwrap();
        assert_eq!(result.text, "<a><b>R&amp;D</b></a>");
        assert_eq!(result.first_fault, "<a><b>R".len());
    }

    #[test]
    fn text_after_an_early_end_of_the_root_stays_within_it() {
        assert_eq!(repaired("<a></a><b/>").unwrap().text, "<a><b/></a>");
    }
}
