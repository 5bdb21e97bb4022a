//! Cuts names and other strings to what the formats can hold.

/// Whether XML and the binary formats can all hold a character as text.
pub fn is_printable(character: char) -> bool {
    !matches!(character, ..' ' | '\u{FFFE}' | '\u{FFFF}')
}

/// The start of a text that takes at most so many UTF-16 units.
pub fn shortened(text: &str, longest: usize) -> &str {
    let mut units = 0;
    for (index, character) in text.char_indices() {
        units += character.len_utf16();
        if units > longest {
            return &text[..index];
        }
    }
    text
}

/// A name without the characters that no format holds, of at most so many UTF-16 units.
pub fn plain_name(name: &str, longest: usize) -> String {
    shortened(&name.replace(|character| !is_printable(character), ""), longest).into()
}

/// Drops the characters that no format holds in a string of several lines, and says whether there were any.
pub fn drop_unprintable(text: &mut String) -> bool {
    let length = text.len();
    text.retain(|character| is_printable(character) || matches!(character, '\t' | '\n' | '\r'));
    text.len() < length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_never_cut_within_a_surrogate_pair() {
        assert_eq!(plain_name("a\u{1}b😀", 3), "ab");
        assert_eq!(plain_name("a\u{1}b😀", 4), "ab😀");
    }
}
