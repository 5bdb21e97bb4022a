//! Keeps what a document or a file's name holds from giving orders to a terminal.
//!
//! Terminals obey the C0 controls, such as escape, and the C1 controls, of which U+009B starts a command by itself.

use std::fmt::Write;

use serde_json::Value;

/// Whether a character can reorder or break the rest of a line, and so make a message say something else.
fn rearranges(character: char) -> bool {
    matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

pub fn is_unsafe(character: char) -> bool {
    character.is_control() || rearranges(character)
}

/// A message, made safe to show on one line.
pub fn one_line(text: &str) -> String {
    text.replace(is_unsafe, " ")
}

/// A listing, in which each unsafe character but for line ends and tabs is spelled like `\u{9b}`.
pub fn listing(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unsafe(character) && !matches!(character, '\n' | '\t') {
            safe.extend(character.escape_unicode());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// A document's text, in which each control but for line ends and tabs is U+FFFD. Its own directions stay.
pub fn text(text: &str) -> String {
    text.replace("\r\n", "\n").replace(|next: char| next.is_control() && !matches!(next, '\n' | '\t'), "\u{FFFD}")
}

/// A line of JSON in which every unsafe character is escaped. It has the same value.
pub fn json(value: &Value) -> String {
    let mut safe = String::new();
    for character in value.to_string().chars() {
        if is_unsafe(character) {
            // Writing to a string can't fail.
            _ = write!(safe, "\\u{:04x}", u32::from(character));
        } else {
            safe.push(character);
        }
    }
    safe
}
