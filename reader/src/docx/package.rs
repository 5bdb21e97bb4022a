//! Finds the parts of a package through their relationships, and inflates them.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::rc::Rc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use model::{Error, Limits, OriginalPart, Result};
use rustc_hash::FxHashMap;

use super::archive::{Archive, key};
use super::budget::Budget;
use super::mend::mend;
use super::xml::Xml;

/// The kinds of part that are both read and kept as they are.
const READ_AS_XML: [&str; 4] = ["chart", "diagramData", "diagramDrawing", "theme"];

pub struct Package<'a> {
    pub archive: Archive<'a>,
    pub budget: Rc<Budget>,
    /// What was wrong with each part that has been mended, once mending has started.
    pub repairs: Option<BTreeMap<String, String>>,
    /// By the name of a part or by an extension, once they are needed.
    content_types: Option<FxHashMap<String, String>>,
}

/// A link from a part to another part, or to something outside.
#[derive(Clone)]
pub struct Relationship {
    /// The last word of its type, such as `styles`.
    pub kind: String,
    /// Its whole type.
    pub uri: String,
    /// The name of the part, or the address as it is written.
    pub target: String,
    pub is_external: bool,
}

/// The relationships of a part, by their ids.
#[derive(Default)]
pub struct Relationships(pub BTreeMap<String, Relationship>);

impl Relationships {
    /// The name of the part that an id leads to.
    pub fn part(&self, id: &str) -> Option<&str> {
        self.0.get(id).filter(|link| !link.is_external).map(|link| link.target.as_str())
    }

    /// The name of the first part of this kind.
    pub fn find(&self, kind: &str) -> Option<&str> {
        self.0.values().find(|link| link.kind == kind && !link.is_external).map(|link| link.target.as_str())
    }
}

/// A part that is XML.
pub struct Part {
    pub name: String,
    pub text: String,
    pub relationships: Relationships,
    budget: Rc<Budget>,
}

impl Part {
    pub fn xml(&self) -> Xml<'_> {
        Xml::new(&self.name, &self.text, &self.budget)
    }
}

/// The encoding that XML shows by its first bytes or declares, unless it is UTF-8 without a mark.
fn other_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declared = || {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
        let label = start.split_once("encoding=")?.1.split(['"', '\'']).nth(1)?;
        Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_single_byte())
    };
    match bytes {
        [b'<', 0, ..] => Some(UTF_16LE),
        [0, b'<', ..] => Some(UTF_16BE),
        _ => Encoding::for_bom(bytes).map(|found| found.0).or_else(declared),
    }
}

/// Text with the transitional namespaces in place of the strict ones.
fn transitional(text: &str) -> String {
    let each = |text: String, area: &str| {
        text.replace(
            &format!("http://purl.oclc.org/ooxml/{area}/"),
            &format!("http://schemas.openxmlformats.org/{area}/2006/"),
        )
    };
    ["drawingml", "officeDocument"].into_iter().fold(text.into(), each)
}

/// The name of the part that a target in a folder leads to.
fn resolve(folder: &str, target: &str) -> String {
    let start = if target.starts_with(['/', '\\']) { "" } else { folder };
    let mut steps = Vec::new();
    for step in start.split('/').chain(target.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

impl<'a> Package<'a> {
    pub fn open(bytes: Cow<'a, [u8]>, limits: Limits) -> Result<Self> {
        let (archive, budget) = (Archive::open(bytes, &limits)?, Budget::new(limits).into());
        Ok(Self { archive, budget, repairs: None, content_types: None })
    }

    /// Starts anew. From here on a damaged part gives what it can, and is listed in the repairs.
    pub fn start_mending(&mut self) {
        (self.budget, self.content_types) = (Budget::new(self.budget.limits).into(), None);
        self.repairs = Some(BTreeMap::new());
    }

    /// Fails with a fault of a part, unless parts are being mended.
    fn fault(&mut self, name: &str, offset: usize, reason: &str) -> Result<()> {
        let Some(repairs) = &mut self.repairs else { return Err(Error::damaged(name, offset, reason)) };
        repairs.entry(name.into()).or_insert_with(|| format!("{name} at offset {offset}: {reason}"));
        Ok(())
    }

    /// The names of all parts, in the order of the file.
    pub fn names(&self) -> Vec<String> {
        self.archive.names().into_iter().filter(|name| !name.ends_with('/')).map(Into::into).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        self.archive.index(name).is_some()
    }

    /// The bytes of a part, if it is there.
    pub fn bytes(&mut self, name: &str) -> Result<Option<Vec<u8>>> {
        let Some(index) = self.archive.index(name) else { return Ok(None) };
        let (bytes, fault) = self.archive.inflate(index, &self.budget)?;
        fault.into_iter().try_for_each(|reason| self.fault(name, bytes.len(), &reason))?;
        Ok(Some(bytes))
    }

    /// The text of a part that is XML, if it is there.
    pub fn text(&mut self, name: &str) -> Result<Option<String>> {
        let Some(mut bytes) = self.bytes(name)? else { return Ok(None) };
        let encoding = other_encoding(&bytes);
        bytes.drain(..if encoding == Some(UTF_8) { "\u{FEFF}".len() } else { 0 });
        let text = match encoding.filter(|&encoding| encoding != UTF_8) {
            Some(encoding) => self.decoded(&bytes, encoding)?,
            None => String::from_utf8(bytes).or_else(|other| {
                self.fault(name, other.utf8_error().valid_up_to(), "it is not UTF-8")?;
                self.decoded(other.as_bytes(), UTF_8)
            })?,
        };
        if self.repairs.is_none() {
            return Ok(Some(text));
        }
        let mended = mend(&text, &self.budget)?;
        mended.iter().try_for_each(|mended| self.fault(name, mended.1, "its XML is broken"))?;
        let text = mended.map_or(text, |mended| mended.0);
        if Xml::new(name, &text, &self.budget).root().is_err() {
            return self.fault(name, 0, "it holds no XML").map(|()| None);
        }
        Ok(Some(text))
    }

    fn decoded(&self, bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
        self.budget.spend(bytes.len().saturating_mul(if encoding == UTF_8 || encoding.is_single_byte() {
            3
        } else {
            1
        }))?;
        Ok(encoding.decode(bytes).0.into())
    }

    /// The relationships of a part. Those of the package itself have the empty name.
    pub fn relationships(&mut self, name: &str) -> Result<Relationships> {
        let (folder, file) = name.rsplit_once('/').unwrap_or(("", name));
        let (list, mut relationships) = (format!("{folder}/_rels/{file}.rels"), Relationships::default());
        let Some(text) = self.text(&list)? else { return Ok(relationships) };
        let mut xml = Xml::new(&list, &text, &self.budget);
        let root = xml.root()?;
        while let Some(element) = xml.child(&root)? {
            let attributes = element.attributes();
            let [id, kind, target, mode] =
                ["Id", "Type", "Target", "TargetMode"].map(|name| attributes.get(name).unwrap_or_default());
            let uri = kind.to_owned();
            let kind = kind.rsplit('/').next().unwrap_or_default().to_owned();
            let is_external = mode == "External" || kind == "hyperlink";
            let target = if is_external { target.into() } else { resolve(folder, target) };
            self.budget.spend(size_of::<Relationship>() + target.len())?;
            relationships.0.insert(id.into(), Relationship { kind, uri, target, is_external });
        }
        Ok(relationships)
    }

    /// The content type of a part.
    pub fn content_type(&mut self, name: &str) -> Result<String> {
        const LIST: &str = "[Content_Types].xml";
        if self.content_types.is_none() {
            let (text, mut types) = (self.text(LIST)?.unwrap_or_else(|| "<Types/>".into()), FxHashMap::default());
            let mut xml = Xml::new(LIST, &text, &self.budget);
            let root = xml.root()?;
            while let Some(element) = xml.child(&root)? {
                types.extend(
                    element
                        .get("PartName")
                        .or(element.get("Extension"))
                        .map(|name| key(&name))
                        .zip(element.get("ContentType").map(String::from)),
                );
            }
            self.content_types = Some(types);
        }
        let of = |name: &str| self.content_types.as_ref()?.get(&key(name)).cloned();
        Ok(of(name).or_else(|| of(name.rsplit('.').next()?)).unwrap_or_else(|| "application/octet-stream".into()))
    }

    /// What a relationship leads to, with all that it refers to.
    pub fn original(&mut self, link: Option<&Relationship>, id: &str, depth: usize) -> Result<Option<OriginalPart>> {
        let Some(link) = link.filter(|_| depth < 4) else { return Ok(None) };
        let mut part = OriginalPart {
            id: id.into(),
            kind: transitional(&link.uri),
            name: link.target.clone(),
            ..OriginalPart::default()
        };
        if !link.is_external {
            let Some(mut bytes) = self.bytes(&link.target)? else { return Ok(None) };
            // What was broken is handed on as it was mended.
            if self.repairs.is_some() && (link.target.ends_with(".xml") || READ_AS_XML.contains(&link.kind.as_str())) {
                let Some(text) = self.text(&link.target)? else { return Ok(None) };
                if self.repairs.as_ref().is_some_and(|repairs| repairs.contains_key(&link.target)) {
                    bytes = text.into();
                }
            }
            if part.kind != link.uri
                && let Ok(text) = std::str::from_utf8(&bytes)
            {
                bytes = transitional(text).into();
            }
            // An empty part costs something too, however often it is named.
            self.budget.spend(1024)?;
            let (stem, extension) = link.target.rsplit_once('.').unwrap_or((&link.target, "bin"));
            let letters = |text: &str| text.chars().filter(char::is_ascii_alphabetic).take(40).collect::<String>();
            let mut steps = stem.rsplit('/').map(letters);
            let (file, folder) = (
                steps.next().unwrap_or_default(),
                steps.next().filter(|folder| !folder.is_empty()).unwrap_or_else(|| "parts".into()),
            );
            (part.name, part.content_type, part.bytes) =
                (format!("{folder}/{file}.{}", letters(extension)), self.content_type(&link.target)?, bytes.into());
            for (id, inner) in &self.relationships(&link.target)?.0 {
                part.parts.extend(self.original(Some(inner), id, depth + 1)?);
            }
        }
        Ok(Some(part))
    }

    /// A part with its relationships, if it has a name and is there.
    pub fn part(&mut self, name: Option<&str>) -> Result<Option<Part>> {
        let Some(name) = name else { return Ok(None) };
        let Some(text) = self.text(name)? else { return Ok(None) };
        Ok(Some(Part {
            name: name.into(),
            text,
            relationships: self.relationships(name)?,
            budget: self.budget.clone(),
        }))
    }
}
