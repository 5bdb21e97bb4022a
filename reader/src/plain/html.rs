//! Splits the HTML within Markdown into tags and text.

use std::borrow::Cow;

use pulldown_cmark::{Event, Parser};

pub enum Token<'a> {
    Text(Cow<'a, str>),
    /// The name is in lower case.
    Tag {
        name: String,
        closes: bool,
        attributes: &'a str,
    },
}

/// Leaves out comments, and what scripts and style sheets hold.
pub fn tokens(mut html: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut is_code = false;
    while !html.is_empty() {
        if let Some(comment) = html.strip_prefix("<!--") {
            html = comment.split_once("-->").map_or("", |(_, rest)| rest);
        } else if let Some(tag) = html.strip_prefix('<').filter(|tag| tag.starts_with(starts_tag)) {
            let (tag, rest) = tag_end(tag).map_or((tag, ""), |end| (&tag[..end], &tag[end + 1..]));
            let (closes, tag) = tag.strip_prefix('/').map_or((false, tag), |tag| (true, tag));
            let (name, attributes) = tag.split_at(tag.find([' ', '\t', '\n', '/']).unwrap_or(tag.len()));
            let name = name.to_ascii_lowercase();
            if matches!(name.as_str(), "script" | "style") {
                is_code = !closes;
            }
            tokens.push(Token::Tag { name, closes, attributes });
            html = rest;
        } else {
            let end = html.match_indices('<').map(|(at, _)| at).find(|&at| at > 0).unwrap_or(html.len());
            if !is_code {
                tokens.push(Token::Text(unescaped(&html[..end])));
            }
            html = &html[end..];
        }
    }
    tokens
}

/// The first `>` outside the quoted value of an attribute.
fn tag_end(tag: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += tag[at..].find(['>', '='])?;
        let Some(value) = tag[at..].strip_prefix('=').map(str::trim_start) else { return Some(at) };
        let quote = value.chars().next().filter(|first| matches!(first, '"' | '\''));
        at = tag.len() - quote.and_then(|quote| value[1..].split_once(quote)).map_or(value, |(_, rest)| rest).len();
    }
}

fn starts_tag(character: char) -> bool {
    character.is_ascii_alphabetic() || matches!(character, '/' | '!' | '?')
}

pub fn attribute<'a>(mut attributes: &'a str, wanted: &str) -> Option<Cow<'a, str>> {
    loop {
        let (before, after) = attributes.split_once('=')?;
        let after = after.trim_start();
        let (value, rest) = match after.chars().next()? {
            quote @ ('"' | '\'') => after[1..].split_once(quote)?,
            _ => after.split_once(char::is_whitespace).unwrap_or((after, "")),
        };
        if before.split_whitespace().next_back().is_some_and(|name| name.eq_ignore_ascii_case(wanted)) {
            return Some(unescaped(value));
        }
        attributes = rest;
    }
}

/// Resolves references such as `&eacute;`, all of which the Markdown parser knows.
fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((first, others)) = text.split_once('&') else { return text.into() };
    let mut plain = String::from(first);
    for part in others.split('&') {
        let is_name = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'#');
        match part.split_once(';').filter(|(name, _)| is_name(name)) {
            Some((name, rest)) => {
                for event in Parser::new(&format!("&{name};")) {
                    if let Event::Text(character) = event {
                        plain.push_str(&character);
                    }
                }
                plain.push_str(rest);
            }
            None => plain.extend(["&", part]),
        }
    }
    plain.into()
}
