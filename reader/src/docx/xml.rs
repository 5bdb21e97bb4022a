//! Walks through XML by namespace, without building a tree.

use std::borrow::Cow;

use model::{Error, Result};
use quick_xml::escape::unescape;
use wire::docx::package;

use super::budget::{self, Budget};
use super::tokens::{self, Token};

/// The namespaces that matter. The strict and the transitional form of each are one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Word,
    Relationship,
    Drawing,
    Picture,
    WordDrawing,
    /// The shapes, groups and canvases of Word 2010.
    Shapes,
    Math,
    Compatibility,
    Vml,
    Other,
}

fn namespace(uri: &str) -> Namespace {
    match uri.strip_prefix("http://purl.oclc.org/ooxml/").unwrap_or(uri) {
        package::WORD | "wordprocessingml/main" => Namespace::Word,
        package::RELATIONSHIP | "officeDocument/relationships" => Namespace::Relationship,
        package::DRAWING | "drawingml/main" => Namespace::Drawing,
        package::PICTURE | "drawingml/picture" => Namespace::Picture,
        package::WORD_DRAWING | "drawingml/wordprocessingDrawing" => Namespace::WordDrawing,
        package::MATH | "officeDocument/math" => Namespace::Math,
        package::COMPATIBILITY => Namespace::Compatibility,
        package::VML => Namespace::Vml,
        package::CHART => Namespace::Drawing,
        other => match other.strip_prefix(package::SHAPES) {
            Some("Shape" | "Group" | "Canvas") => Namespace::Shapes,
            _ => Namespace::Other,
        },
    }
}

/// An element whose start tag has been read.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    pub namespace: Namespace,
    /// Its name without the prefix.
    pub name: &'a str,
    /// How many elements it is in, itself included.
    pub depth: usize,
    attributes: &'a str,
    is_empty: bool,
}

/// An element's attributes, by their names with any prefix.
pub struct Attributes<'a>(Vec<(&'a str, Cow<'a, str>)>);

impl<'a> Attributes<'a> {
    /// The value of an attribute, whatever its prefix.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|attribute| is_named(attribute.0, name)).map(|attribute| attribute.1.as_ref())
    }
}

#[inline]
fn is_named(full: &str, name: &str) -> bool {
    full.strip_suffix(name).is_some_and(|prefix| prefix.is_empty() || prefix.ends_with(':'))
}

/// The value of an attribute. One with a reference that isn't known stays as it is written.
#[inline]
fn unescaped(raw: &str) -> Cow<'_, str> {
    if raw.bytes().any(|byte| byte == b'&') { unescape(raw).unwrap_or(Cow::Borrowed(raw)) } else { Cow::Borrowed(raw) }
}

impl<'a> Element<'a> {
    /// What holds a whole part or fragment.
    pub const TOP: Self = Self { namespace: Namespace::Other, name: "", depth: 0, attributes: "", is_empty: false };

    /// Its name if it is an element of WordprocessingML, and else nothing.
    #[inline]
    pub fn word(&self) -> &'a str {
        if self.namespace == Namespace::Word { self.name } else { "" }
    }

    /// The bytes of its attributes.
    pub fn size(&self) -> usize {
        self.attributes.len()
    }

    pub fn attributes(&self) -> Attributes<'a> {
        Attributes(tokens::attributes(self.attributes).map(|(name, value)| (name, unescaped(value))).collect())
    }

    /// The value of one attribute, whatever its prefix.
    pub fn get(&self, name: &str) -> Option<Cow<'a, str>> {
        tokens::attributes(self.attributes)
            .find(|attribute| is_named(attribute.0, name))
            .map(|found| unescaped(found.1))
    }

    /// The value of `val`.
    pub fn value(&self) -> Option<Cow<'a, str>> {
        self.get("val")
    }

    /// The value of an attribute that is a whole number.
    pub fn number(&self, name: &str) -> Option<i64> {
        wire::docx::values::integer(&self.get(name)?)
    }

    /// Whether an element that is a switch says "on".
    pub fn is_on(&self) -> bool {
        self.value().is_none_or(|value| wire::docx::values::is_on(&value))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Counted,
    /// Its children count as those of its parent.
    Entered,
    /// Like `Entered`, for what stands in for content that we don't understand.
    Fallback,
    /// Alternatives, of which one has or has not been taken.
    Alternatives {
        taken: bool,
    },
}

/// A place in a part, or in a fragment of one.
#[derive(Clone)]
pub struct Xml<'a> {
    part: &'a str,
    source: &'a str,
    /// Where `source` starts in the part.
    offset: usize,
    /// How far `source` has been read.
    position: usize,
    /// The elements that are open, with their whole names.
    open: Vec<(Open, &'a str)>,
    /// How many of `open` are counted.
    depth: usize,
    /// The prefixes in scope, each with how many elements were open when it was declared.
    prefixes: Vec<(&'a str, Namespace, usize)>,
    /// The root asks for all white space to be kept.
    pub preserves_space: bool,
    pub budget: &'a Budget,
}

impl<'a> Xml<'a> {
    pub fn new(part: &'a str, source: &'a str, budget: &'a Budget) -> Self {
        Self {
            part,
            source,
            offset: 0,
            position: 0,
            open: Vec::new(),
            depth: 0,
            prefixes: Vec::new(),
            preserves_space: false,
            budget,
        }
    }

    /// How far the part has been read.
    pub fn offset(&self) -> usize {
        self.offset + self.position
    }

    pub fn damaged(&self, reason: impl ToString) -> Error {
        Error::damaged(self.part, self.offset(), reason)
    }

    /// The root element of a part.
    pub fn root(&mut self) -> Result<Element<'a>> {
        let root = self.child(&Element::TOP)?.ok_or_else(|| self.damaged("it has no root element"))?;
        self.preserves_space = root.get("space").is_some_and(|space| space == "preserve");
        Ok(root)
    }

    fn resolve(&self, prefix: &str) -> Namespace {
        // A prefix is too short to be worth a call of memcmp.
        let is_it = |known: &str| known.len() == prefix.len() && known.bytes().eq(prefix.bytes());
        self.prefixes.iter().rev().find(|known| is_it(known.0)).map_or(Namespace::Other, |known| known.1)
    }

    /// Whether the element that was just given stands in for content that we don't understand.
    pub fn is_in_fallback(&self) -> bool {
        self.open.iter().rev().take(2).any(|open| open.0 == Open::Fallback)
    }

    /// The attributes that name relationships, without their prefixes.
    pub fn relationships(&self, element: &Element<'a>) -> Vec<(&'a str, Cow<'a, str>)> {
        let prefixed =
            tokens::attributes(element.attributes).filter_map(|(name, value)| Some((name.split_once(':')?, value)));
        prefixed
            .filter(|(name, _)| self.resolve(name.0) == Namespace::Relationship)
            .map(|(name, value)| (name.1, unescaped(value)))
            .collect()
    }

    /// The value of an attribute that names a relationship.
    pub fn relationship(&self, element: &Element<'a>, name: &str) -> Option<Cow<'a, str>> {
        self.relationships(element).into_iter().find(|link| link.0 == name).map(|link| link.1)
    }

    /// The next token, unless all is read. An end tag closes its element.
    #[inline(always)]
    fn token(&mut self) -> Result<Option<Token<'a>>> {
        let rest = &self.source[self.position..];
        if rest.is_empty() {
            return if self.open.is_empty() { Ok(None) } else { Err(self.damaged("it ends within an element")) };
        }
        let (token, length) = tokens::first(rest).map_err(|reason| self.damaged(reason))?;
        if let Token::End(name) = token {
            match self.open.pop() {
                Some((state, open)) if open == name => self.depth -= usize::from(state == Open::Counted),
                _ => return Err(self.damaged("an end tag closes no element that is open")),
            }
        }
        self.position += length;
        Ok(Some(token))
    }

    #[inline]
    fn open(&mut self, state: Open, name: &'a str) -> Result<()> {
        self.open.push((state, name));
        self.depth += usize::from(state == Open::Counted);
        self.budget.allow_depth(self.open.len())
    }

    #[inline]
    fn element(&mut self, full_name: &'a str, attributes: &'a str, is_empty: bool) -> Element<'a> {
        while self.prefixes.last().is_some_and(|prefix| prefix.2 > self.open.len()) {
            self.prefixes.pop();
        }
        if attributes.len() > 8 && attributes.contains("xmlns") {
            self.declare(attributes);
        }
        let colon = full_name.bytes().position(|byte| byte == b':');
        let name = &full_name[colon.map_or(0, |colon| colon + 1)..];
        let namespace = self.resolve(&full_name[..colon.unwrap_or(0)]);
        Element { namespace, name, depth: self.depth + 1, attributes, is_empty }
    }

    fn declare(&mut self, attributes: &'a str) {
        for (name, uri) in tokens::attributes(attributes) {
            let prefix = name.strip_prefix("xmlns:").or((name == "xmlns").then_some(""));
            self.prefixes.extend(prefix.map(|prefix| (prefix, namespace(uri), self.open.len() + 1)));
        }
        // Nearly every name has this prefix, so it is looked at first.
        let own = self.prefixes.partition_point(|prefix| prefix.2 <= self.open.len());
        self.prefixes[own..].sort_by_key(|prefix| prefix.1 == Namespace::Word);
    }

    /// The next child of an element that is open. Whatever is unread of the child before is skipped. Of alternative
    /// content, the children of the first alternative that we understand are given.
    pub fn child(&mut self, parent: &Element<'a>) -> Result<Option<Element<'a>>> {
        while !parent.is_empty && self.depth >= parent.depth {
            let Some(token) = self.token()? else { break };
            let Token::Start { name, attributes, is_empty } = token else { continue };
            let element = (self.depth == parent.depth).then(|| self.element(name, attributes, is_empty));
            if !is_empty {
                let alternative = element.filter(|element| element.namespace == Namespace::Compatibility);
                let state = alternative.map_or(Open::Counted, |element| self.alternative(&element));
                self.open(state, name)?;
            }
            if let Some(element) = element {
                // Its prefix was looked for among all.
                self.budget.spend(budget::ELEMENT.max(self.prefixes.len()))?;
                if element.namespace != Namespace::Compatibility {
                    return Ok(Some(element));
                }
            }
        }
        Ok(None)
    }

    fn alternative(&mut self, element: &Element<'a>) -> Open {
        if element.name == "AlternateContent" {
            return Open::Alternatives { taken: false };
        }
        let required = element.get("Requires").unwrap_or_default();
        let is_understood = required.split_whitespace().all(|prefix| self.resolve(prefix) != Namespace::Other);
        match self.open.last_mut() {
            Some((Open::Alternatives { taken: taken @ false }, _)) if is_understood => {
                *taken = true;
                if element.name == "Fallback" { Open::Fallback } else { Open::Entered }
            }
            _ => Open::Counted,
        }
    }

    /// Lets the children of the element that was just given count as those of its parent.
    pub fn enter(&mut self, element: &Element<'a>) {
        if let Some((open @ Open::Counted, _)) = self.open.last_mut().filter(|_| !element.is_empty) {
            *open = Open::Entered;
            self.depth -= 1;
        }
    }

    /// The text within the element that was just given.
    pub fn text(&mut self, element: &Element<'a>) -> Result<Cow<'a, str>> {
        let mut text = Cow::Borrowed("");
        while !element.is_empty && self.depth >= element.depth {
            match self.token()? {
                Some(Token::Text(more)) if text.is_empty() => text = Cow::Borrowed(more),
                Some(Token::Text(more)) => text.to_mut().push_str(more),
                Some(Token::Reference(raw)) => {
                    text.to_mut().push_str(&unescape(raw).map_err(|error| self.damaged(error))?)
                }
                Some(Token::Start { name, is_empty: false, .. }) => self.open(Open::Counted, name)?,
                _ => {}
            }
        }
        Ok(text)
    }

    /// Skips the content of the element that was just given, and returns its source.
    pub fn skip(&mut self, element: &Element<'a>) -> Result<&'a str> {
        let (start, mut end, level) = (self.position, self.position, self.open.len());
        while !element.is_empty && self.open.len() >= level.max(1) {
            end = self.position;
            if let Some(Token::Start { name, is_empty: false, .. }) = self.token()? {
                self.open(Open::Counted, name)?;
            }
        }
        Ok(&self.source[start..end])
    }

    /// Passes over the rest of an open element that holds none of its own name, without reading it.
    pub fn leap(&mut self, element: &Element<'a>) {
        let is_own = |open: &(Open, &str)| open.0 == Open::Counted && is_named(open.1, element.name);
        let Some(level) = self.open.iter().rposition(is_own).filter(|_| !element.is_empty) else { return };
        let (rest, name) = (&self.source[self.position..], self.open[level].1);
        let is_end = |&at: &usize| rest[..at].ends_with("</") && rest[at + name.len()..].starts_with('>');
        if let Some(at) = memchr::memmem::find(rest.as_bytes(), name.as_bytes()).filter(is_end) {
            self.position += at + name.len() + 1;
            self.depth -= self.open.drain(level..).filter(|open| open.0 == Open::Counted).count();
        }
    }

    /// Goes back to what [`Self::skip`] has just returned. Its elements are children of [`Element::TOP`].
    pub fn fragment(&self, source: &'a str) -> Self {
        let fragment = Self {
            offset: self.offset + (source.as_ptr().addr() - self.source.as_ptr().addr()),
            prefixes: self
                .prefixes
                .iter()
                .filter(|prefix| prefix.1 != Namespace::Other)
                .map(|prefix| (prefix.0, prefix.1, 0))
                .collect(),
            preserves_space: self.preserves_space,
            ..Self::new(self.part, source, self.budget)
        };
        self.budget.owe(size_of::<Self>() + size_of_val(fragment.prefixes.as_slice()));
        fragment
    }
}
