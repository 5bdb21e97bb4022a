//! Gives what an element holds where text and elements may be mixed, as they are in the files of careless generators.

use std::borrow::Cow;

use model::Result;
use quick_xml::escape::unescape;

use super::element::is_named;
use super::{Element, Namespace, Role, Xml, namespace};
use crate::docx::tokens::{self, Token};

/// Tells an element that is open from any that is opened after it has closed.
#[derive(Clone, Copy)]
pub struct OpenMark {
    level: usize,
    /// The address of its name.
    address: usize,
}

/// The tokens of some markup, as far as it is sound.
pub fn tokens_of(mut markup: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let (token, length) = Some(markup).filter(|rest| !rest.is_empty()).and_then(|rest| tokens::first(rest).ok())?;
        markup = &markup[length..];
        Some(token)
    })
}

impl<'a> Xml<'a> {
    /// Like [`Self::child`], but text between the children is given too, as an element named [`Element::TEXT`].
    #[inline]
    pub fn content(&mut self, parent: &Element<'a>) -> Result<Option<Element<'a>>> {
        self.next::<true>(parent)
    }

    /// The text that starts at a position, up to the next tag, unless it is white space.
    #[cold]
    pub(super) fn loose_text(&mut self, start: usize) -> Result<Option<Element<'a>>> {
        self.position = start;
        let mut has_words = false;
        loop {
            let position = self.position;
            let rest = &self.source[position..];
            match tokens_of(rest).next() {
                Some(Token::Text(text)) => has_words |= !text.trim().is_empty(),
                Some(Token::Reference(raw)) => has_words |= unescape(raw).is_ok_and(|text| !text.trim().is_empty()),
                Some(Token::Other) => {}
                _ => break,
            }
            self.token()?;
        }
        let attributes = &self.source[start..self.position];
        let text = Element {
            namespace: Namespace::Word,
            name: Element::TEXT,
            depth: self.depth + 1,
            attributes,
            is_empty: true,
        };
        Ok(has_words.then_some(text))
    }

    /// The text in an open element from here to its next child, which stays to be read.
    #[inline]
    pub fn text_before_child(&mut self, element: &Element<'a>) -> Result<Cow<'a, str>> {
        let mut text = Cow::Borrowed("");
        if element.is_empty && element.name == Element::TEXT {
            return self.fragment(element.attributes).text_before_child(&Element::TOP);
        }
        while !element.is_empty && self.depth >= element.depth {
            let position = self.position;
            let is_own = self.depth == element.depth;
            match self.token()? {
                Some(Token::Start { .. }) if is_own => {
                    self.position = position;
                    break;
                }
                Some(Token::Start { name, is_empty: false, .. }) => self.open(Role::Counted, name)?,
                Some(Token::Text(more)) if is_own && text.is_empty() => text = Cow::Borrowed(more),
                Some(Token::Text(more)) if is_own => text.to_mut().push_str(more),
                Some(Token::Reference(raw)) if is_own => {
                    text.to_mut().push_str(&unescape(raw).map_err(|error| self.damaged(error))?)
                }
                Some(_) => {}
                None => break,
            }
        }
        Ok(text)
    }

    /// Marks the element that was just given, unless it is empty.
    pub fn mark(&self, element: &Element<'a>) -> Option<OpenMark> {
        let open = self.open.last().filter(|_| !element.is_empty)?;
        Some(OpenMark { level: self.open.len() - 1, address: open.name.as_ptr().addr() })
    }

    pub fn is_open(&self, mark: OpenMark) -> bool {
        self.open.get(mark.level).is_some_and(|open| open.name.as_ptr().addr() == mark.address)
    }

    /// The name and the whole markup of the part.
    pub fn whole_part(&self) -> (&'a str, &'a str) {
        (self.part, self.whole)
    }

    /// Whether an alternative with content that we understand follows the one whose start tag was just read.
    #[cold]
    pub(super) fn has_better_alternative(&self) -> bool {
        let mut depth = 1;
        let mut is_understood = false;
        for token in tokens_of(&self.source[self.position..]) {
            self.budget.owe(size_of::<Token<'_>>());
            match token {
                Token::Start { .. } if depth == 1 && is_understood => return true,
                Token::Start { is_empty: true, .. } => {}
                Token::Start { attributes, .. } => {
                    if depth == 0 {
                        is_understood = self.meets_requirements(attributes);
                    }
                    depth += 1;
                }
                Token::End(_) if depth == 0 => break,
                Token::End(_) => depth -= 1,
                Token::Text(_) | Token::Reference(_) | Token::Other => {}
            }
        }
        false
    }

    /// Whether we know each namespace that an alternative with these attributes requires.
    pub(super) fn meets_requirements(&self, attributes: &str) -> bool {
        let value = |is_it: &dyn Fn(&str) -> bool| {
            tokens::attributes(attributes).find(|(name, _)| is_it(name)).map(|(_, value)| value)
        };
        let required = value(&|name| is_named(name, "Requires")).unwrap_or_default();
        required.split_whitespace().all(|prefix| {
            let own = value(&|name| name.strip_prefix("xmlns:") == Some(prefix));
            own.map_or_else(|| self.resolve(prefix), namespace) != Namespace::Other
        })
    }
}
