//! Splits XML into its tags and its text.
//!
//! With quick-xml in its place, DOCX to Word 97 takes 17% more instructions: that checks every event for UTF-8 anew,
//! and here a part is checked once. `tokens_reference` holds the two to the same results.
//!
//! Tags are short, so their ends are searched for eight bytes at a time in a `u64`, without the cost of a call.

use memchr::{memchr2, memchr3, memmem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
            let length = find_near(rest, *b"><").filter(|&at| rest[at] == b'>');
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
    let rest = &bytes[name_end..];
    let end = name_end + quick_tag_end(rest).or_else(|| thorough_tag_end(rest)).ok_or(UNCLOSED)?;
    if name_end == 1 {
        return Err("a tag has no name");
    }
    let is_empty = bytes[end - 1] == b'/';
    let name = &text[1..name_end];
    let attributes = &text[name_end..end - usize::from(is_empty)];
    Ok((Token::Start { name, attributes, is_empty }, end + 1))
}

/// The top bit of each of eight bytes that is this one.
#[inline(always)]
fn matching_bytes(word: u64, byte: u8) -> u64 {
    const LOW: u64 = u64::from_le_bytes([0x7F; 8]);
    let differences = word ^ u64::from_le_bytes([byte; 8]);
    !(((differences & LOW) + LOW) | differences | LOW)
}

/// Where a tag ends whose values have double quotes and no brackets.
#[inline(always)]
fn quick_tag_end(bytes: &[u8]) -> Option<usize> {
    let mut quotes = 0;
    for (index, word) in bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).enumerate() {
        // `<` and `>` differ in one bit.
        let stops = matching_bytes(word | u64::from_le_bytes([2; 8]), b'>') | matching_bytes(word, b'\'');
        // Only the quotes before the first stop count.
        quotes ^= matching_bytes(word, b'"') & stops.wrapping_sub(1) & !stops;
        if stops != 0 {
            let end = 8 * index + stops.trailing_zeros() as usize / 8;
            // The product has the sum of the eight bits in its top byte.
            let is_even = ((quotes >> 7).wrapping_mul(u64::from_le_bytes([1; 8])) >> 56) & 1 == 0;
            return (is_even && bytes[end] == b'>').then_some(end);
        }
    }
    None
}

#[cold]
fn thorough_tag_end(bytes: &[u8]) -> Option<usize> {
    let mut end = 0;
    loop {
        match *bytes.get(end)? {
            b'>' => return Some(end),
            b'<' => return None,
            // No value may hold `<`, so a lost quote costs one tag.
            quote @ (b'"' | b'\'') => {
                let rest = &bytes[end + 1..];
                end += 2 + memchr2(quote, b'<', rest).filter(|&at| rest[at] == quote)?;
            }
            _ => end += 1,
        }
    }
}

/// Where the first of two bytes is, in a text that has one near its start.
#[inline(always)]
fn find_near(bytes: &[u8], [one, other]: [u8; 2]) -> Option<usize> {
    let (words, rest) = bytes.as_chunks();
    for (index, word) in words.iter().map(|&word| u64::from_le_bytes(word)).enumerate() {
        let found = matching_bytes(word, one) | matching_bytes(word, other);
        if found != 0 {
            return Some(8 * index + found.trailing_zeros() as usize / 8);
        }
    }
    rest.iter().position(|&byte| byte == one || byte == other).map(|at| 8 * words.len() + at)
}

/// Character data, a comment, a declaration or a processing instruction.
#[cold]
fn enclosed(text: &str) -> Scanned<'_> {
    let until =
        |start: usize, end: &str| Ok(start + memmem::find(&text.as_bytes()[start..], end.as_bytes()).ok_or(UNCLOSED)?);
    const CDATA: &str = "<![CDATA[";
    if text.starts_with(CDATA) {
        return until(CDATA.len(), "]]>").map(|end| (Token::Text(&text[CDATA.len()..end]), end + "]]>".len()));
    }
    // The declarations within a document type come as tokens of their own, and what closes it as text before the root.
    let length = match text.as_bytes() {
        [_, b'?', ..] => until("<?".len(), "?>")? + "?>".len(),
        [_, _, b'-', b'-', ..] => until("<!--".len(), "-->")? + "-->".len(),
        bytes => memchr2(b'>', b'[', bytes).ok_or(UNCLOSED)? + 1,
    };
    Ok((Token::Other, length))
}

/// The names and values among the attributes of a start tag as they are written, up to one that has no value.
#[inline]
pub fn attributes(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let open = find_near(text.as_bytes(), *b"\"'")?;
        let close = open + 1 + find_near(&text.as_bytes()[open + 1..], [text.as_bytes()[open]; 2])?;
        let name = text[..open].trim_ascii_end().strip_suffix('=')?.trim_ascii();
        let value = &text[open + 1..close];
        text = &text[close + 1..];
        Some((name, value))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_search_for_the_end_of_a_tag_agrees_with_the_thorough_one() {
        let mut quick = 0;
        for number in 0..5_usize.pow(7) {
            let signs = (0..7).map(|digit| b"a\"'<>"[number / 5_usize.pow(digit) % 5]);
            let bytes: Vec<u8> = b" x=".iter().copied().chain(signs).chain(*b"\">       ").collect();
            let end = quick_tag_end(&bytes);
            assert!(end.is_none() || end == thorough_tag_end(&bytes), "{}", bytes.escape_ascii());
            quick += usize::from(end.is_some());
        }
        assert!(quick > 0);
    }
}
