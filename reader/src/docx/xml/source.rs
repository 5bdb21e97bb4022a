//! Gives an element's markup as it stands, with the prefixes that it may use.

use model::Result;

use super::element::is_named;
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
        self.skip(element)?;
        Ok(self.source_from(element.name))
    }

    /// Like [`Self::source`], for an element that holds none of its own name. What it returns may be any text.
    pub fn source_at_a_glance(&mut self, element: &Element<'a>) -> Source<'a> {
        self.jump_to_end(element);
        self.source_from(element.name)
    }

    /// Like [`Self::source`] without moving on. If the element is all of one alternative, it gives all of them.
    pub fn source_with_alternatives(&self, element: &Element<'a>) -> Result<Source<'a>> {
        let mut ahead = self.clone();
        let own = ahead.source(element)?;
        let [.., alternatives, branch] = ahead.open[..] else { return Ok(own) };
        let before = &self.source[self.start_of(branch.name)..self.start_of(element.name)];
        let is_alone = is_named(alternatives.name, "AlternateContent")
            && before.matches('<').nth(1).is_none()
            && self.source[ahead.position..].trim_ascii_start().starts_with("</");
        if !is_alone {
            return Ok(own);
        }
        // Skipping closes the innermost open element: first the alternative, and then what holds them all.
        let open = Element { is_empty: false, ..*element };
        ahead.skip(&open)?;
        ahead.skip(&open)?;
        Ok(ahead.source_from(alternatives.name))
    }

    /// Where the tag starts that this name was read from.
    fn start_of(&self, name: &'a str) -> usize {
        self.source[..name.as_ptr().addr() - self.source.as_ptr().addr()].rfind('<').unwrap_or(0)
    }

    /// All that has been read since the tag with this name.
    fn source_from(&self, name: &'a str) -> Source<'a> {
        let scope = self.prefixes.iter().map(|prefix| (prefix.name, prefix.uri)).collect();
        Source { markup: &self.source[self.start_of(name)..self.position], scope }
    }
}
