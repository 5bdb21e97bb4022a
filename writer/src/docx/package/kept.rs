//! Adds what was kept unread from a DOCX.
//!
//! A kept part gets its name last, when those of our own parts are known: the one that it had, unless that is taken.

use std::sync::Arc;

use model::Image;
use model::kept::{Kept, KeptLink, KeptPart, KeptXml, Target};
use rustc_hash::{FxHashMap, FxHashSet};
use wire::docx::package::RELATIONSHIP;
use wire::docx::xml::Xml;

use super::{MAIN_PART, Package, Part, Relationship, relative_path};

/// The parts that wait for their names.
#[derive(Default)]
pub struct KeptParts {
    waiting: Vec<WaitingLink>,
    loose: Vec<Arc<KeptPart>>,
    /// The names that have been given, by the address of the part. Each part lives until all have theirs.
    names: FxHashMap<usize, String>,
    /// The names of all parts, in lower case.
    taken: FxHashSet<String>,
}

/// A relationship that has its id, and no target yet.
struct WaitingLink {
    owner: String,
    /// Its place among those of its owner.
    index: usize,
    part: Arc<KeptPart>,
}

/// A name with only what every consumer accepts in one, outside the folders of relationships.
fn safe_name(name: &str) -> String {
    let is_safe = |character: char| character.is_ascii_alphanumeric() || "-_.".contains(character);
    let safe_step = |step: &str| {
        let step = step.replace(|character| !is_safe(character), "_");
        let is_reserved = step.is_empty() || step.ends_with('.') || step.eq_ignore_ascii_case("_rels");
        if is_reserved { step + "_" } else { step }
    };
    name.split('/').map(safe_step).collect::<Vec<_>>().join("/")
}

/// A relationship to a copy of its part, which has its own copies of the exclusive parts so many levels below.
fn own_copy(link: &KeptLink, levels: usize) -> KeptLink {
    let Some(mut part) = link.part().cloned() else { return link.clone() };
    for inner in part.links.iter_mut().filter(|inner| levels > 0 && inner.is_exclusive()) {
        *inner = own_copy(inner, levels - 1);
    }
    KeptLink { target: Target::Part(part.into()), ..link.clone() }
}

impl Package {
    /// Appends an element that was kept to the markup of a part, and gives that part its relationships.
    pub fn kept_xml(&mut self, part: &str, kept: &KeptXml, xml: &mut Xml) {
        let mut links = kept.links().iter();
        for stretch in kept.markup().split(KeptXml::LINK) {
            xml.raw(stretch);
            let Some(link) = links.next() else { continue };
            // An image that the model shows too is stored once.
            let image =
                link.part().filter(|_| link.kind() == "image").and_then(|part| Image::new(part.bytes.shared()).ok());
            let id = match image {
                Some(image) => self.image(part, &image),
                None if link.is_exclusive() => self.kept_link(&self.name_of(part), &own_copy(link, 1)),
                None => self.kept_link(&self.name_of(part), link),
            };
            xml.raw(&id);
        }
    }

    /// Adds the parts that belong to a document or glossary as a whole.
    pub fn kept_parts(&mut self, kept: &Kept) {
        let main = self.name_of(MAIN_PART);
        for item in &kept.custom_xml {
            let target = Target::Part(item.part.clone());
            self.kept_link(&main, &KeptLink { id: String::new(), uri: format!("{RELATIONSHIP}/customXml"), target });
        }
        for link in &kept.links {
            self.kept_link(&main, link);
        }
        for link in &kept.package_links {
            self.kept_link("", link);
        }
        self.kept.loose.extend(kept.loose_parts.iter().cloned());
    }

    /// Gives a part of ours, by its whole name, a relationship that was kept. Returns the id.
    pub(super) fn kept_link(&mut self, owner: &str, link: &KeptLink) -> String {
        let uri = link.uri.clone();
        match &link.target {
            Target::Address(address) => self.relate(owner, uri, address, !address.starts_with('#')),
            Target::Back(_) | Target::Main => self.relate(owner, uri, &format!("word/{MAIN_PART}.xml"), false),
            Target::Part(part) => {
                let index = self.relationships.get(owner).map_or(0, Vec::len);
                self.kept.waiting.push(WaitingLink { owner: owner.into(), index, part: part.clone() });
                self.relate(owner, uri, "", true)
            }
        }
    }

    /// Names the kept parts, and completes the relationships that lead to them.
    pub(super) fn place_kept_parts(&mut self) {
        let own = self.parts.iter().map(|part| &part.name).chain(self.media.iter().map(|media| &media.name));
        self.kept.taken = own.map(|name| name.to_ascii_lowercase()).collect();
        let waiting = std::mem::take(&mut self.kept.waiting);
        for WaitingLink { owner, index, part } in &waiting {
            let name = self.place(part, &mut Vec::new());
            if let Some(link) = self.relationships.get_mut(owner).and_then(|links| links.get_mut(*index)) {
                link.target = relative_path(owner, &name);
                link.is_external = false;
            }
        }
        for part in std::mem::take(&mut self.kept.loose) {
            self.place(&part, &mut Vec::new());
        }
    }

    /// Adds a part unless it is there, and returns its name. `way` has the names of the parts that lead to it.
    fn place(&mut self, part: &Arc<KeptPart>, way: &mut Vec<String>) -> String {
        let address = Arc::as_ptr(part).addr();
        if let Some(name) = self.kept.names.get(&address) {
            return name.clone();
        }
        let name = self.free_name(&safe_name(&part.name));
        self.kept.names.insert(address, name.clone());
        self.parts.push(Part {
            name: name.clone(),
            content_type: part.content_type.clone(),
            bytes: part.bytes.to_vec(),
        });
        way.push(name.clone());
        for link in &part.links {
            let target = match &link.target {
                Target::Address(address) => address.clone(),
                Target::Part(inner) => relative_path(&name, &self.place(inner, way)),
                Target::Back(steps) => relative_path(&name, way.iter().rev().nth(*steps).unwrap_or(&name)),
                Target::Main => relative_path(&name, &format!("word/{MAIN_PART}.xml")),
            };
            let is_external = matches!(link.target, Target::Address(_));
            let relationship = Relationship { id: link.id.clone(), kind: link.uri.clone(), target, is_external };
            self.relationships.entry(name.clone()).or_default().push(relationship);
        }
        way.pop();
        name
    }

    fn free_name(&mut self, wish: &str) -> String {
        let file = wish.rfind('/').map_or(0, |slash| slash + 1);
        let (stem, extension) = wish.split_at(wish[file..].rfind('.').map_or(wish.len(), |dot| file + dot));
        let mut name = wish.to_owned();
        let mut number = self.kept.names.len();
        while !self.kept.taken.insert(name.to_ascii_lowercase()) {
            number += 1;
            name = format!("{stem}-{number}{extension}");
        }
        name
    }
}
