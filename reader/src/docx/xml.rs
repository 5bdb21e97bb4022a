//! Walks through XML by namespace, without building a tree.

use std::borrow::Cow;

use model::{Error, Result};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes as RawAttributes;
use wire::docx::package;
use wire::record::fitted;

use super::budget::{self, Budget};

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
        let is_it =
            |full: &str| full.strip_suffix(name).is_some_and(|prefix| prefix.is_empty() || prefix.ends_with(':'));
        self.0.iter().find(|attribute| is_it(attribute.0)).map(|attribute| attribute.1.as_ref())
    }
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

    fn raw_attributes(&self) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> + use<'a> {
        let mut all = RawAttributes::new(self.attributes, 0);
        all.with_checks(false);
        all.map_while(Result::ok).map(|attribute| {
            let value = match attribute.value {
                Cow::Borrowed(raw) => unescape(raw).unwrap_or(Cow::Borrowed(raw)),
                owned => owned,
            };
            (attribute.key.into_inner(), value)
        })
    }

    pub fn attributes(&self) -> Attributes<'a> {
        Attributes(self.raw_attributes().collect())
    }

    /// The value of one attribute, whatever its prefix.
    pub fn get(&self, name: &str) -> Option<Cow<'a, str>> {
        self.raw_attributes()
            .find(|attribute| attribute.0.rsplit(':').next() == Some(name))
            .map(|attribute| attribute.1)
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
    reader: Reader<&'a [u8]>,
    open: Vec<Open>,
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
        let reader = Reader::from_str(source);
        Self {
            part,
            source,
            offset: 0,
            reader,
            open: Vec::new(),
            depth: 0,
            prefixes: Vec::new(),
            preserves_space: false,
            budget,
        }
    }

    fn position(&self) -> usize {
        fitted(self.reader.buffer_position())
    }

    /// How far the part has been read.
    pub fn offset(&self) -> usize {
        self.offset + self.position()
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
        self.prefixes.iter().rev().find(|known| known.0 == prefix).map_or(Namespace::Other, |known| known.1)
    }

    /// Whether the element that was just given stands in for content that we don't understand.
    pub fn is_in_fallback(&self) -> bool {
        self.open.iter().rev().take(2).any(|open| *open == Open::Fallback)
    }

    /// The attributes that name relationships, without their prefixes.
    pub fn relationships(&self, element: &Element<'a>) -> Vec<(&'a str, Cow<'a, str>)> {
        let prefixed = element.raw_attributes().filter_map(|(name, value)| Some((name.split_once(':')?, value)));
        prefixed
            .filter(|(name, _)| self.resolve(name.0) == Namespace::Relationship)
            .map(|(name, value)| (name.1, value))
            .collect()
    }

    /// The value of an attribute that names a relationship.
    pub fn relationship(&self, element: &Element<'a>, name: &str) -> Option<Cow<'a, str>> {
        self.relationships(element).into_iter().find(|link| link.0 == name).map(|link| link.1)
    }

    #[inline]
    fn event(&mut self) -> Result<Event<'a>> {
        match self.reader.read_event() {
            Ok(Event::Eof) if !self.open.is_empty() => Err(self.damaged("it ends within an element")),
            Ok(event) => Ok(event),
            Err(error) => Err(self.damaged(error)),
        }
    }

    #[inline]
    fn close(&mut self) {
        self.depth -= usize::from(self.open.pop() == Some(Open::Counted));
    }

    fn element(&mut self, length: usize, name_length: usize, is_empty: bool) -> Element<'a> {
        let end = self.position() - 1 - usize::from(is_empty);
        let (full_name, attributes) = self.source[end - length..end].split_at(name_length);
        let mut element =
            Element { namespace: Namespace::Other, name: full_name, depth: self.depth + 1, attributes, is_empty };
        while self.prefixes.last().is_some_and(|prefix| prefix.2 > self.open.len()) {
            self.prefixes.pop();
        }
        if attributes.len() > 8 && attributes.contains("xmlns") {
            for (name, uri) in element.raw_attributes() {
                let prefix = name.strip_prefix("xmlns:").or((name == "xmlns").then_some(""));
                self.prefixes.extend(prefix.map(|prefix| (prefix, namespace(&uri), self.open.len() + 1)));
            }
            // Nearly every name has this prefix, so it is looked at first.
            let own = self.prefixes.partition_point(|prefix| prefix.2 <= self.open.len());
            self.prefixes[own..].sort_by_key(|prefix| prefix.1 == Namespace::Word);
        }
        let colon = full_name.bytes().position(|byte| byte == b':');
        element.name = &full_name[colon.map_or(0, |colon| colon + 1)..];
        element.namespace = self.resolve(&full_name[..colon.unwrap_or(0)]);
        element
    }

    /// The next child of an element that is open. Whatever is unread of the child before is skipped. Of alternative
    /// content, the children of the first alternative that we understand are given.
    pub fn child(&mut self, parent: &Element<'a>) -> Result<Option<Element<'a>>> {
        while !parent.is_empty && self.depth >= parent.depth {
            let (tag, is_empty) = match self.event()? {
                Event::Start(tag) => (tag, false),
                Event::Empty(tag) => (tag, true),
                Event::End(_) => {
                    self.close();
                    continue;
                }
                Event::Eof => break,
                _ => continue,
            };
            let element =
                (self.depth == parent.depth).then(|| self.element(tag.len(), tag.name().as_ref().len(), is_empty));
            let state = match element.filter(|element| element.namespace == Namespace::Compatibility && !is_empty) {
                Some(element) => self.alternative(&element),
                None => Open::Counted,
            };
            if !is_empty {
                self.open.push(state);
                self.depth += usize::from(state == Open::Counted);
                self.budget.allow_depth(self.open.len())?;
            }
            if let Some(element) = element.filter(|element| element.namespace != Namespace::Compatibility) {
                // Its prefix was looked for among all.
                self.budget.spend(budget::ELEMENT.max(self.prefixes.len()))?;
                return Ok(Some(element));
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
            Some(Open::Alternatives { taken: taken @ false }) if is_understood => {
                *taken = true;
                if element.name == "Fallback" { Open::Fallback } else { Open::Entered }
            }
            _ => Open::Counted,
        }
    }

    /// Lets the children of the element that was just given count as those of its parent.
    pub fn enter(&mut self, element: &Element<'a>) {
        if let Some(open @ Open::Counted) = self.open.last_mut().filter(|_| !element.is_empty) {
            *open = Open::Entered;
            self.depth -= 1;
        }
    }

    /// The text within the element that was just given.
    pub fn text(&mut self, element: &Element<'a>) -> Result<Cow<'a, str>> {
        let mut text = Cow::Borrowed("");
        while !element.is_empty && self.depth >= element.depth {
            let start = self.position();
            let event = self.event()?;
            let raw = &self.source[start..self.position()];
            match event {
                Event::Text(_) if text.is_empty() => text = Cow::Borrowed(raw),
                Event::Text(_) => text.to_mut().push_str(raw),
                Event::CData(data) => text.to_mut().push_str(&data),
                Event::GeneralRef(_) => text.to_mut().push_str(&unescape(raw).map_err(|error| self.damaged(error))?),
                Event::Start(_) => {
                    self.open.push(Open::Counted);
                    self.depth += 1;
                    self.budget.allow_depth(self.open.len())?;
                }
                Event::End(_) => self.close(),
                _ => {}
            }
        }
        Ok(text)
    }

    /// Skips the content of the element that was just given, and returns its source.
    pub fn skip(&mut self, element: &Element<'a>) -> Result<&'a str> {
        let (start, mut unclosed) = (self.position(), usize::from(!element.is_empty));
        let mut end = start;
        while unclosed > 0 {
            end = self.position();
            match self.event()? {
                Event::Start(_) => {
                    unclosed += 1;
                    self.budget.allow_depth(unclosed)?;
                }
                Event::End(_) => unclosed -= 1,
                _ => {}
            }
        }
        if !element.is_empty {
            self.close();
        }
        Ok(&self.source[start..end])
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
