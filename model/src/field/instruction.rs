//! Reads and writes the instruction of a field, such as `HYPERLINK "https://example.org" \l "top"`.

use crate::Field;

/// An instruction, cut into words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    keyword: String,
    /// All words, from the keyword on.
    words: Vec<String>,
}

impl Instruction {
    /// Reads the text between a field's start and its separator or end. Any text is some instruction.
    pub fn parse(text: &str) -> Self {
        Self { keyword: keyword(text.chars()), words: words(text) }
    }

    /// Puts in the keyword that was left out: `{ Total }` means `{ REF Total }`.
    pub fn with_keyword(mut self, keyword: &str) -> Self {
        self.words.insert(0, keyword.into());
        self.keyword = keyword.into();
        self
    }

    /// The word that it starts with, in capitals.
    pub fn keyword(&self) -> &str {
        &self.keyword
    }

    /// The words after the keyword, without their quotes: the arguments, and the switches with theirs.
    pub fn arguments(&self) -> &[String] {
        self.words.get(1..).unwrap_or_default()
    }

    /// The first argument, unless it is empty or a switch: the bookmark of a `REF`, or the address of a `HYPERLINK`.
    pub fn target(&self) -> Option<&str> {
        let first = self.arguments().first()?;
        (!first.is_empty() && !first.starts_with('\\')).then_some(first)
    }

    /// The word after a switch, which is named with its backslash and in any case.
    pub fn switch(&self, name: &str) -> Option<&str> {
        let index = self.words.iter().position(|word| word.eq_ignore_ascii_case(name))?;
        self.words.get(index + 1).map(String::as_str)
    }
}

/// The word that an instruction starts with, in capitals. That of a formula is `=`.
///
/// It reads no further than that word, and so costs less than [`Instruction::parse`].
pub fn keyword(instruction: impl Iterator<Item = char>) -> String {
    let mut characters = instruction.skip_while(|character| character.is_whitespace()).peekable();
    if characters.peek() == Some(&'=') {
        return "=".into();
    }
    characters.take_while(|&next| next.is_alphanumeric() || next == '_').map(|next| next.to_ascii_uppercase()).collect()
}

/// The words of an instruction. One in quotes may hold spaces, and punctuation after a backslash.
pub fn words(instruction: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut characters = instruction.chars().peekable();
    while let Some(first) = characters.find(|character| !character.is_whitespace()) {
        let mut word = String::new();
        if matches!(first, '"' | '“' | '„') {
            while let Some(next) = characters.next().filter(|next| !matches!(next, '"' | '”' | '“')) {
                // Before a letter or digit a backslash stands for itself, as in a path.
                let escaped = characters.next_if(|after| next == '\\' && !after.is_alphanumeric());
                word.push(escaped.unwrap_or(next));
            }
        } else {
            word.push(first);
            while let Some(next) = characters.next_if(|next| !next.is_whitespace() && *next != '"') {
                word.push(next);
            }
        }
        words.push(word);
    }
    words
}

/// Whether a character can begin or end an argument. Word takes typographic quotation marks too.
pub fn is_quote(character: char) -> bool {
    matches!(character, '"' | '“' | '”' | '„')
}

impl Field {
    /// An argument of an instruction, in quotes, such that nothing in it can end it.
    ///
    /// ```
    /// # use wordwright_model::*;
    /// let name = r#"Say "cheese""#;
    /// let paragraph = Paragraph::new().field(&format!("DOCPROPERTY {}", Field::quote(name)), "?");
    /// assert_eq!(paragraph.runs[1].text(), Some(r#" DOCPROPERTY "Say \"cheese\"" "#));
    /// ```
    pub fn quote(argument: &str) -> String {
        let mut quoted = String::from('"');
        for character in argument.chars().filter(|character| !character.is_control()) {
            if is_quote(character) || character == '\\' {
                quoted.push('\\');
            }
            quoted.push(character);
        }
        quoted + "\""
    }

    /// The instruction of a link to an anchor within a target. Either may be empty.
    #[doc(hidden)]
    pub fn link_instruction(target: &str, anchor: &str) -> String {
        match (target, anchor) {
            (_, "") => format!("HYPERLINK {}", Self::quote(target)),
            ("", _) => format!("HYPERLINK \\l {}", Self::quote(anchor)),
            _ => format!("HYPERLINK {} \\l {}", Self::quote(target), Self::quote(anchor)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keyword_ends_at_the_first_other_character() {
        for (text, expected) in [(r" page\* Arabic", "PAGE"), ("=SUM(ABOVE)", "="), (" my_mark ", "MY_MARK"), (" ", "")]
        {
            assert_eq!(Instruction::parse(text).keyword(), expected);
        }
    }

    #[test]
    fn quotes_keep_spaces_and_the_backslashes_of_a_path() {
        assert_eq!(
            words(r#"INCLUDETEXT "C:\My files\\a" „b c“ d"e""#),
            ["INCLUDETEXT", r"C:\My files\a", "b c", "d", "e"]
        );
    }

    #[test]
    fn a_quoted_argument_is_read_back_as_one_word() {
        let argument = r#"a "b" \l „c“ \"#;
        assert_eq!(words(&Field::quote(argument)), [argument]);
    }

    #[test]
    fn a_switch_is_no_target() {
        let link = Instruction::parse(r#"HYPERLINK \L "top" \h"#);
        assert_eq!(link.target(), None);
        assert_eq!(link.switch(r"\l"), Some("top"));
        assert_eq!(link.switch(r"\h"), None);
    }

    #[test]
    fn a_keyword_that_is_put_in_makes_the_first_word_the_target() {
        let reference = Instruction::parse(r" Total \h ").with_keyword("REF");
        assert_eq!(reference.keyword(), "REF");
        assert_eq!(reference.target(), Some("Total"));
        assert_eq!(reference.arguments(), ["Total", r"\h"]);
    }
}
