//! Splits XML into its tags and its text.
//!
//! quick-xml checks every event for UTF-8 anew, which took a third of the time of reading. A part is checked once.

use memchr::{memchr, memchr2, memchr3, memmem};

#[derive(Clone, Copy)]
pub enum Token<'a> {
    Start {
        name: &'a str,
        attributes: &'a str,
        is_empty: bool,
    },
    End(&'a str),
    /// Text as it stands, or a section of character data without its brackets.
    Text(&'a str),
    /// A character or entity, from `&` to `;`.
    Reference(&'a str),
    /// A comment, a declaration or a processing instruction.
    Other,
}

/// A token and its length, or what is wrong with it.
pub type Scanned<'a> = Result<(Token<'a>, usize), &'static str>;

const UNCLOSED: &str = "a tag is not closed";

/// The token that a text starts with. The text is not empty.
#[inline]
pub fn first(text: &str) -> Scanned<'_> {
    match text.as_bytes() {
        [b'<', b'/', rest @ ..] => {
            let length = rest.iter().position(|&byte| matches!(byte, b'>' | b'<')).filter(|&at| rest[at] == b'>');
            length.map(|length| (Token::End(text[2..2 + length].trim_ascii_end()), length + 3)).ok_or(UNCLOSED)
        }
        [b'<', b'!' | b'?', ..] => enclosed(text),
        [b'<', ..] => start_tag(text),
        [b'&', rest @ ..] => match memchr3(b';', b'<', b'&', rest).filter(|&at| rest[at] == b';') {
            Some(at) => Ok((Token::Reference(&text[..at + 2]), at + 2)),
            None => Err("an ampersand starts no reference"),
        },
        bytes => {
            let length = memchr2(b'<', b'&', bytes).unwrap_or(bytes.len());
            Ok((Token::Text(&text[..length]), length))
        }
    }
}

#[inline]
fn start_tag(text: &str) -> Scanned<'_> {
    let bytes = text.as_bytes();
    let name_end =
        1 + bytes[1..].iter().position(|&byte| matches!(byte, 0..=b' ' | b'/' | b'>' | b'<')).ok_or(UNCLOSED)?;
    let mut end = name_end;
    loop {
        match *bytes.get(end).ok_or(UNCLOSED)? {
            b'>' => break,
            b'<' => return Err(UNCLOSED),
            // No value may hold `<`, so a lost quote costs one tag.
            quote @ (b'"' | b'\'') => {
                let rest = &bytes[end + 1..];
                end += 2 + memchr2(quote, b'<', rest).filter(|&at| rest[at] == quote).ok_or(UNCLOSED)?;
            }
            _ => end += 1,
        }
    }
    if name_end == 1 {
        return Err("a tag has no name");
    }
    let is_empty = bytes[end - 1] == b'/';
    let (name, attributes) = (&text[1..name_end], &text[name_end..end - usize::from(is_empty)]);
    Ok((Token::Start { name, attributes, is_empty }, end + 1))
}

#[cold]
fn enclosed(text: &str) -> Scanned<'_> {
    let until =
        |start: usize, end: &str| Ok(start + memmem::find(&text.as_bytes()[start..], end.as_bytes()).ok_or(UNCLOSED)?);
    if text.starts_with("<![CDATA[") {
        return until(9, "]]>").map(|end| (Token::Text(&text[9..end]), end + 3));
    }
    // The declarations within a document type come as tokens of their own, and what closes it as text before the root.
    let length = match text.as_bytes() {
        [_, b'?', ..] => until(2, "?>")? + 2,
        [_, _, b'-', b'-', ..] => until(4, "-->")? + 3,
        bytes => memchr2(b'>', b'[', bytes).ok_or(UNCLOSED)? + 1,
    };
    Ok((Token::Other, length))
}

/// The names and values among the attributes of a start tag as they are written, up to one that has no value.
#[inline]
pub fn attributes(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let open = text.bytes().position(|byte| matches!(byte, b'"' | b'\''))?;
        let close = open + 1 + memchr(text.as_bytes()[open], &text.as_bytes()[open + 1..])?;
        let (name, value) = (text[..open].trim_ascii_end().strip_suffix('=')?.trim_ascii(), &text[open + 1..close]);
        text = &text[close + 1..];
        Some((name, value))
    })
}
