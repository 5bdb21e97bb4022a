//! Finds and changes the values that controls are bound to, in custom XML parts and in the document's properties.
//!
//! Word writes only paths such as `/ns0:order[1]/ns0:item[2]/@price`. Any other finds nothing.

use std::ops::Range;

use model::Properties;
use model::kept::CustomXml;
use model::markup::Binding;
use quick_xml::escape::{escape, unescape};
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use crate::docx::mapping::slots::{APP_TEXTS, CORE_TEXTS, Slot};

/// The ids that Word gives the core and the extended properties.
const PROPERTY_STORES: [&str; 2] = ["6C3C8BC8-F283-45AE-878A-BAB7291924A1", "6668398D-A668-4E3E-A5EB-62B293D839F1"];

/// How many nodes are looked at for a path that we can't follow.
const MOST_GUESSES: usize = 256;

fn property_slots() -> impl Iterator<Item = Slot<Properties, String>> {
    CORE_TEXTS.into_iter().chain(APP_TEXTS)
}

/// Where a value is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Address {
    /// The property with this index among the slots.
    Property(usize),
    /// An element or attribute of a custom XML part.
    Node { part: usize, node: usize },
}

/// An element or attribute.
#[derive(Default)]
struct Node {
    value: String,
    /// The source that a new value replaces. An element that holds others has none.
    source: Option<Range<usize>>,
    /// The name of an element that is written as one tag, and so needs an end tag for a value.
    empty_tag: Option<String>,
}

/// The name of a node within its parent. That of an attribute starts with `@`.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    parent: usize,
    /// The index of its namespace.
    namespace: usize,
    name: String,
}

/// A part. Its first node stands for the whole.
#[derive(Default)]
struct Tree {
    text: String,
    nodes: Vec<Node>,
    children: FxHashMap<Key, Vec<usize>>,
    namespaces: FxHashMap<String, usize>,
    /// The nodes of each name, wherever they are.
    by_name: FxHashMap<String, Vec<usize>>,
}

/// The data of a document. A part is parsed when a path first leads into it.
pub struct Data<'a> {
    parts: &'a [CustomXml],
    trees: FxHashMap<usize, Tree>,
    properties: Vec<String>,
}

impl<'a> Data<'a> {
    pub fn new(parts: &'a [CustomXml], properties: &Properties) -> Self {
        let mut copy = properties.clone();
        let properties = property_slots().map(|(_, slot)| std::mem::take(slot(&mut copy))).collect();
        Self { parts, trees: FxHashMap::default(), properties }
    }

    pub fn find(&mut self, binding: &Binding) -> Option<Address> {
        let store = binding.store.trim_matches(['{', '}']);
        if PROPERTY_STORES.iter().any(|id| id.eq_ignore_ascii_case(store)) {
            let name = binding.path.rsplit(['/', ':']).next()?.split('[').next();
            return property_slots().position(|(own, _)| own.rsplit(':').next() == name).map(Address::Property);
        }
        self.parts_of(binding).find_map(|part| Some(Address::Node { part, node: self.tree(part).find(binding)? }))
    }

    /// How many items the data has for a repeating control.
    pub fn count(&mut self, binding: &Binding) -> Option<usize> {
        self.parts_of(binding).find_map(|part| Some(self.tree(part).follow(binding)?.siblings))
    }

    /// The first few nodes that a path may mean which we can't follow: those with the name that it ends in.
    pub fn guess(&mut self, binding: &Binding) -> Vec<Address> {
        let name = last_name(&binding.path);
        let mut found = Vec::new();
        for part in self.parts_of(binding) {
            let nodes = self.tree(part).by_name.get(&name).into_iter().flatten();
            found.extend(nodes.take(MOST_GUESSES - found.len()).map(|&node| Address::Node { part, node }));
        }
        found
    }

    /// Word takes the first part that has the path, if none has the id.
    fn parts_of(&self, binding: &Binding) -> Range<usize> {
        let store = binding.store.trim_matches(['{', '}']);
        let named = self.parts.iter().position(|part| part.has_id(store));
        named.map_or(0..self.parts.len(), |index| index..index + 1)
    }

    fn tree(&mut self, part: usize) -> &Tree {
        self.trees.entry(part).or_insert_with(|| Tree::parse(self.parts[part].text()))
    }

    pub fn value(&self, address: Address) -> &str {
        match address {
            Address::Property(index) => &self.properties[index],
            Address::Node { part, node } => &self.trees[&part].nodes[node].value,
        }
    }

    /// What has to change so that these addresses have these values.
    pub fn into_edits(self, values: Vec<(Address, String)>) -> Edits {
        let mut edits = Edits { properties: Vec::new(), parts: Vec::new() };
        let mut by_part: FxHashMap<usize, Vec<(usize, String)>> = FxHashMap::default();
        for (address, value) in values {
            match address {
                Address::Property(index) => edits.properties.push((index, value)),
                Address::Node { part, node } => by_part.entry(part).or_default().push((node, value)),
            }
        }
        edits.parts = by_part.into_iter().map(|(part, values)| (part, self.trees[&part].text_with(values))).collect();
        edits
    }
}

/// New values of properties and new texts of parts, each by its index.
pub struct Edits {
    properties: Vec<(usize, String)>,
    parts: Vec<(usize, String)>,
}

impl Edits {
    pub fn apply(self, parts: &mut [CustomXml], properties: &mut Properties) {
        for (index, value) in self.properties {
            if let Some((_, slot)) = property_slots().nth(index) {
                *slot(properties) = value;
            }
        }
        for (index, text) in self.parts {
            parts[index].set_text(&text);
        }
    }
}

/// The prefixes in scope, each with the indexes of its namespaces, the innermost last.
type Scope = FxHashMap<String, Vec<usize>>;

/// Where a path ends.
struct PathEnd {
    node: usize,
    /// How many nodes of its name its parent has.
    siblings: usize,
}

struct OpenElement {
    node: usize,
    /// Where its content starts, as long as that holds no element.
    start: Option<usize>,
    declared: Vec<String>,
}

impl Tree {
    /// A part that isn't well-formed has no nodes.
    fn parse(text: String) -> Self {
        let mut tree = Self::default();
        tree.namespace("");
        tree.nodes.push(Node::default());
        if tree.read(&text).is_none() {
            tree.children.clear();
        }
        Self { text, ..tree }
    }

    fn namespace(&mut self, uri: &str) -> usize {
        let count = self.namespaces.len();
        *self.namespaces.entry(uri.into()).or_insert(count)
    }

    fn read(&mut self, text: &str) -> Option<()> {
        let mut reader = quick_xml::Reader::from_str(text);
        let mut scope = Scope::default();
        let mut open = vec![OpenElement { node: 0, start: None, declared: Vec::new() }];
        loop {
            let start = usize::try_from(reader.buffer_position()).ok()?;
            let event = reader.read_event().ok()?;
            let end = usize::try_from(reader.buffer_position()).ok()?;
            let source = text.get(start..end)?;
            let parent = open.last_mut()?;
            let closed = match event {
                Event::Start(tag) => {
                    parent.start = None;
                    let element = self.element(&tag, text, parent.node, &mut scope)?;
                    open.push(OpenElement { start: Some(end), ..element });
                    continue;
                }
                Event::Empty(tag) => {
                    parent.start = None;
                    let element = self.element(&tag, text, parent.node, &mut scope)?;
                    let node = &mut self.nodes[element.node];
                    node.source = Some(end - "/>".len()..end);
                    node.empty_tag = Some(source_of(text, tag.name().as_ref())?.1.into());
                    element
                }
                Event::End(_) => {
                    let element = open.pop()?;
                    self.nodes[element.node].source = element.start.map(|content| content..start);
                    element
                }
                Event::Text(_) | Event::GeneralRef(_) => {
                    self.nodes[parent.node].value += &unescape(source).ok()?;
                    continue;
                }
                Event::CData(_) => {
                    self.nodes[parent.node].value += source.strip_prefix("<![CDATA[")?.strip_suffix("]]>")?;
                    continue;
                }
                Event::Eof => return Some(()),
                _ => continue,
            };
            for prefix in closed.declared {
                scope.get_mut(&prefix)?.pop();
            }
        }
    }

    /// Adds an element with its attributes.
    fn element(&mut self, tag: &BytesStart<'_>, text: &str, parent: usize, scope: &mut Scope) -> Option<OpenElement> {
        let mut declared = Vec::new();
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.ok()?;
            let (_, name) = source_of(text, attribute.key.as_ref())?;
            let (source, value) = source_of(text, &*attribute.value)?;
            let value = unescape(value).ok()?;
            match name.strip_prefix("xmlns:").or((name == "xmlns").then_some("")) {
                Some(prefix) => {
                    scope.entry(prefix.into()).or_default().push(self.namespace(&value));
                    declared.push(prefix.into());
                }
                None => attributes.push((name, Node { value: value.into(), source: Some(source), empty_tag: None })),
            }
        }
        let resolve = |prefix: &str| scope.get(prefix).and_then(|declared| declared.last()).copied().unwrap_or(0);
        let (_, name) = source_of(text, tag.name().as_ref())?;
        let (prefix, name) = name.split_once(':').unwrap_or(("", name));
        let node = self.add(Key { parent, namespace: resolve(prefix), name: name.into() }, Node::default());
        for (name, attribute) in attributes {
            let (namespace, name) = name.split_once(':').map_or((0, name), |(prefix, name)| (resolve(prefix), name));
            self.add(Key { parent: node, namespace, name: format!("@{name}") }, attribute);
        }
        Some(OpenElement { node, start: None, declared })
    }

    fn add(&mut self, key: Key, node: Node) -> usize {
        self.by_name.entry(key.name.trim_start_matches('@').into()).or_default().push(self.nodes.len());
        self.children.entry(key).or_default().push(self.nodes.len());
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The node at the end of a path, if it can have a value.
    fn find(&self, binding: &Binding) -> Option<usize> {
        self.follow(binding).map(|end| end.node).filter(|&node| self.nodes[node].source.is_some())
    }

    fn follow(&self, binding: &Binding) -> Option<PathEnd> {
        let mut end = PathEnd { node: 0, siblings: 1 };
        for step in binding.path.trim().strip_prefix('/')?.split('/').take_while(|step| !step.starts_with("text()")) {
            let (step, position) = match step.split_once('[') {
                Some((step, position)) => (step, position.strip_suffix(']')?.parse::<usize>().ok()?),
                None => (step, 1),
            };
            let (sign, step) = step.strip_prefix('@').map_or(("", step), |step| ("@", step));
            let (uri, name) = match step.split_once(':') {
                Some((prefix, name)) => (declared_namespace(&binding.prefixes, prefix)?, name),
                None => ("", step),
            };
            let key = Key { parent: end.node, namespace: *self.namespaces.get(uri)?, name: format!("{sign}{name}") };
            let named = self.children.get(&key)?;
            end = PathEnd { node: *named.get(position.checked_sub(1)?)?, siblings: named.len() };
        }
        Some(end)
    }

    /// The part with new values for some nodes.
    fn text_with(&self, mut values: Vec<(usize, String)>) -> String {
        values.sort_by_key(|(node, _)| self.nodes[*node].source.as_ref().map(|source| source.start));
        let mut text = String::new();
        let mut copied = 0;
        for (node, value) in values {
            let Node { source: Some(source), empty_tag, .. } = &self.nodes[node] else { continue };
            let value = escape(&value).replace('\n', "&#10;").replace('\t', "&#9;");
            text += &self.text[copied..source.start];
            text += &match empty_tag {
                Some(name) => format!(">{value}</{name}>"),
                None => value,
            };
            copied = source.end;
        }
        text + &self.text[copied..]
    }
}

/// Where in a text a piece is that was borrowed from it, and that piece.
fn source_of<'a>(text: &'a str, piece: &(impl AsRef<[u8]> + ?Sized)) -> Option<(Range<usize>, &'a str)> {
    let piece = piece.as_ref();
    let start = piece.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
    let range = start..start + piece.len();
    Some((range.clone(), text.get(range)?))
}

/// The namespace of a prefix among declarations such as `xmlns:ns0='urn:order'`.
fn declared_namespace<'a>(declarations: &'a str, prefix: &str) -> Option<&'a str> {
    let (_, rest) = declarations.split_once(&format!("xmlns:{prefix}="))?;
    rest.split(['\'', '"']).nth(1)
}

/// Whether a path has only names and positions, so that we can follow it.
pub fn is_positional(path: &str) -> bool {
    let is_step = |step: &str| {
        let (name, position) = step.split_once('[').unwrap_or((step, "1]"));
        let is_name =
            !name.is_empty() && !name.starts_with('.') && !name.contains(['*', '(', '|']) && !name.contains("::");
        let is_number = position.strip_suffix(']').is_some_and(|number| number.parse::<usize>().is_ok());
        (is_name || name == "text()") && is_number
    };
    path.trim().strip_prefix('/').is_some_and(|steps| steps.split('/').all(is_step))
}

/// The name of the last element or attribute of any path, without its prefix.
fn last_name(path: &str) -> String {
    let mut bare = String::new();
    let mut depth = 0_usize;
    for character in path.trim().chars() {
        match character {
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            _ if depth == 0 => bare.push(character),
            _ => {}
        }
    }
    bare.trim_end_matches("/text()").rsplit(['/', ':', '@']).next().unwrap_or_default().into()
}
