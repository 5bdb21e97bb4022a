//! Finds the parts of a package through their relationships, and inflates them.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use encoding_rs::{Encoding, UTF_16LE};
use model::{Error, Limit, Limits, OriginalPart, Result};
use rustc_hash::FxHashMap;
use wire::record::fitted;
use zip::ZipArchive;

use super::xml::Xml;

pub struct Package<'a> {
    pub limits: Limits,
    zip: ZipArchive<Cursor<Cow<'a, [u8]>>>,
    /// The index of each part by its name in lower case.
    indexes: FxHashMap<String, usize>,
    inflated: usize,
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
pub struct Relationships(pub std::collections::BTreeMap<String, Relationship>);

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
}

impl Part {
    pub fn xml(&self) -> Xml<'_> {
        Xml::new(&self.name, &self.text)
    }
}

/// The form of a part's name in which equal names are equal strings.
fn key(name: &str) -> String {
    let mut bytes = Vec::with_capacity(name.len());
    let mut rest = name.trim_start_matches('/').as_bytes();
    while let [byte, after @ ..] = rest {
        let escaped = after.get(..2).filter(|_| *byte == b'%');
        let escaped = escaped.and_then(|digits| u8::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok());
        bytes.push(escaped.unwrap_or(if *byte == b'\\' { b'/' } else { *byte }).to_ascii_lowercase());
        rest = &after[if escaped.is_some() { 2 } else { 0 }..];
    }
    String::from_utf8_lossy(&bytes).into()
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
        let size = bytes.len();
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(|error| Error::damaged("ZIP directory", size, error))?;
        let indexes = zip.file_names().zip(0..).filter_map(|(name, index)| Some((key(&name.ok()?), index))).collect();
        Ok(Self { limits, zip, indexes, inflated: 0, content_types: None })
    }

    /// The names of all parts, in the order of the file.
    pub fn names(&self) -> Vec<String> {
        self.zip.file_names().flatten().filter(|name| !name.ends_with('/')).map(Into::into).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        self.indexes.contains_key(&key(name))
    }

    /// The bytes of a part, if it is there.
    pub fn bytes(&mut self, name: &str) -> Result<Option<Vec<u8>>> {
        let Some(&index) = self.indexes.get(&key(name)) else { return Ok(None) };
        let file = self.zip.by_index(index).map_err(|error| Error::damaged(name, 0, error))?;
        let room = self.limits.inflated_size.saturating_sub(self.inflated);
        // Deflate can't do better than about 1032 to 1, so a greater claim is false.
        let expected = file.size().min(file.compressed_size().saturating_mul(1032));
        let mut bytes = Vec::with_capacity(fitted::<usize>(expected).min(room).min(64 << 20) + 1);
        let outcome = file.take(fitted(room.saturating_add(1))).read_to_end(&mut bytes);
        self.inflated += bytes.len();
        self.limits.check(Limit::InflatedSize, self.inflated)?;
        outcome.map_err(|error| Error::damaged(name, bytes.len(), error))?;
        Ok(Some(bytes))
    }

    /// The text of a part that is XML, if it is there.
    pub fn text(&mut self, name: &str) -> Result<Option<String>> {
        let Some(bytes) = self.bytes(name)? else { return Ok(None) };
        let declared = || {
            let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]).into_owned();
            let label = start.split_once("encoding=")?.1.split(['"', '\'']).nth(1)?;
            Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_single_byte())
        };
        let marked = Encoding::for_bom(&bytes).map(|found| found.0).or(bytes.starts_with(b"<\0").then_some(UTF_16LE));
        match marked.or_else(declared) {
            Some(encoding) => Ok(Some(encoding.decode(&bytes).0.into())),
            None => String::from_utf8(bytes)
                .map(Some)
                .map_err(|error| Error::damaged(name, error.utf8_error().valid_up_to(), "it is not UTF-8")),
        }
    }

    /// The relationships of a part. Those of the package itself have the empty name.
    pub fn relationships(&mut self, name: &str) -> Result<Relationships> {
        let (folder, file) = name.rsplit_once('/').unwrap_or(("", name));
        let (list, mut relationships) = (format!("{folder}/_rels/{file}.rels"), Relationships::default());
        let Some(text) = self.text(&list)? else { return Ok(relationships) };
        let mut xml = Xml::new(&list, &text);
        let root = xml.root()?;
        while let Some(element) = xml.child(&root)? {
            let attributes = element.attributes();
            let [id, kind, target, mode] =
                ["Id", "Type", "Target", "TargetMode"].map(|name| attributes.get(name).unwrap_or_default());
            let uri = kind.to_owned();
            let kind = kind.rsplit('/').next().unwrap_or_default().to_owned();
            let is_external = mode == "External" || kind == "hyperlink";
            let target = if is_external { target.into() } else { resolve(folder, target) };
            relationships.0.insert(id.into(), Relationship { kind, uri, target, is_external });
        }
        Ok(relationships)
    }

    /// The content type of a part.
    pub fn content_type(&mut self, name: &str) -> Result<String> {
        const LIST: &str = "[Content_Types].xml";
        if self.content_types.is_none() {
            let (text, mut types) = (self.text(LIST)?.unwrap_or_else(|| "<Types/>".into()), FxHashMap::default());
            let mut xml = Xml::new(LIST, &text);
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
            if part.kind != link.uri
                && let Ok(text) = std::str::from_utf8(&bytes)
            {
                bytes = transitional(text).into();
            }
            // An empty part costs something too, however often it is named.
            self.inflated += 1024;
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
        Ok(Some(Part { name: name.into(), text, relationships: self.relationships(name)? }))
    }
}
