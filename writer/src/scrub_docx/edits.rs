//! Copies XML byte for byte, but for the elements and attributes that the rules remove or replace.

use std::ops::Range;

use model::{Error, Result};
use quick_xml::Reader;
use quick_xml::events::Event;
use rustc_hash::FxHashMap;
use wire::record::saturated;

use super::rules::{Fate, Rules};

/// The name of an element or attribute, with its prefix looked up.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub namespace: &'a str,
    pub local: &'a str,
}

pub struct Attribute<'a> {
    pub name: &'a str,
    /// As it is written, without its quotes.
    pub value: &'a str,
    /// Where it is in its tag, with the space before it.
    whole: Range<usize>,
}

/// The namespaces that each prefix has been given by the open elements, the innermost last.
#[derive(Default)]
struct Namespaces<'a> {
    by_prefix: FxHashMap<&'a str, Vec<&'a str>>,
    /// Each declaration in force, with the depth of its element.
    declared: Vec<(usize, &'a str)>,
}

impl<'a> Namespaces<'a> {
    fn enter(&mut self, depth: usize, attributes: &[Attribute<'a>]) {
        while let Some((_, prefix)) = self.declared.pop_if(|(own, _)| *own >= depth) {
            self.by_prefix.entry(prefix).or_default().pop();
        }
        for attribute in attributes {
            let prefix = if attribute.name == "xmlns" { Some("") } else { attribute.name.strip_prefix("xmlns:") };
            if let Some(prefix) = prefix {
                self.by_prefix.entry(prefix).or_default().push(attribute.value);
                self.declared.push((depth, prefix));
            }
        }
    }

    /// An attribute without a prefix gets the default namespace too, as lenient readers take it.
    fn look_up(&self, name: &'a str) -> Name<'a> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        Name { namespace: self.by_prefix.get(prefix).and_then(|all| all.last().copied()).unwrap_or_default(), local }
    }
}

/// The name and the attributes of a start tag, unless it is broken. quick-xml doesn't tell where attributes are.
fn split_tag(tag: &str) -> Option<(&str, Vec<Attribute<'_>>)> {
    let mut start = tag.find(|next: char| next.is_ascii_whitespace() || matches!(next, '/' | '>'))?;
    let element = tag.get(1..start)?;
    let mut attributes = Vec::new();
    while let Some((name, rest)) = tag[start..].split_once('=') {
        let rest = rest.trim_start();
        let quote = rest.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        let (value, after) = rest[1..].split_once(quote)?;
        let end = tag.len() - after.len();
        attributes.push(Attribute { name: name.trim(), value, whole: start..end });
        start = end;
    }
    Some((element, attributes))
}

/// A text, and its copy so far.
struct Edited<'a> {
    old: &'a str,
    new: String,
    /// How much of the old text the new one stands for.
    done: usize,
}

impl Edited<'_> {
    fn replace(&mut self, range: Range<usize>, new: &str) {
        self.new.push_str(&self.old[self.done..range.start]);
        self.new.push_str(new);
        self.done = range.end;
    }

    fn finish(mut self) -> String {
        self.new.push_str(&self.old[self.done..]);
        self.new
    }
}

/// The text of a part after the rules.
pub fn apply(part: &str, text: &str, rules: &mut Rules<'_>) -> Result<String> {
    // The reader doesn't count a byte order mark.
    let xml = text.trim_start_matches('\u{FEFF}');
    let position = |reader: &Reader<&[u8]>| text.len() - xml.len() + saturated::<usize>(reader.buffer_position());
    let mut reader = Reader::from_str(xml);
    let mut edited = Edited { old: text, new: String::new(), done: 0 };
    let mut namespaces = Namespaces::default();
    let mut depth = 0_usize;
    loop {
        let start = position(&reader);
        let broken = || Error::damaged(part, start, "its XML is broken");
        let opening = match reader.read_event().map_err(|_| broken())? {
            Event::Start(opening) => Some(opening),
            Event::Empty(_) => None,
            Event::End(_) => {
                depth = depth.saturating_sub(1);
                continue;
            }
            Event::Eof => return Ok(edited.finish()),
            _ => continue,
        };
        let tag = text.get(start..position(&reader)).ok_or_else(broken)?;
        let (element, attributes) = split_tag(tag).ok_or_else(broken)?;
        namespaces.enter(depth, &attributes);
        let element = namespaces.look_up(element);
        if depth == 0 && !rules.concern(element) {
            return Ok(text.into());
        }
        if rules.removes(element, &attributes) {
            if let Some(opening) = opening {
                reader.read_to_end(opening.name()).map_err(|_| broken())?;
            }
            edited.replace(start..position(&reader), "");
            continue;
        }
        for attribute in &attributes {
            let end = start + attribute.whole.end;
            match rules.fate(namespaces.look_up(attribute.name)) {
                Fate::Stays => {}
                Fate::Goes => edited.replace(start + attribute.whole.start..end, ""),
                Fate::Becomes(value) => edited.replace(end - 1 - attribute.value.len()..end - 1, value),
            }
        }
        depth += usize::from(opening.is_some());
    }
}
