//! Gives an element's markup as it stands, with the prefixes that it may use.

use model::Result;

use super::{Element, Xml};

/// An element from its start tag to its end tag.
pub struct Source<'a> {
    pub markup: &'a str,
    /// The prefixes in scope with their namespaces, the innermost last.
    pub scope: Vec<(&'a str, &'a str)>,
}

impl<'a> Xml<'a> {
    /// Skips the content of the element that was just given, and returns the whole of it.
    pub fn source(&mut self, element: &Element<'a>) -> Result<Source<'a>> {
        let name = element.name.as_ptr().addr() - self.source.as_ptr().addr();
        let start = self.source[..name].rfind('<').unwrap_or(0);
        let scope = self.prefixes.iter().map(|prefix| (prefix.name, prefix.uri)).collect();
        self.skip(element)?;
        Ok(Source { markup: &self.source[start..self.position], scope })
    }
}
