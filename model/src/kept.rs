//! What a DOCX holds and the model doesn't describe. It is carried unread, so that saving to DOCX gives it back.
//!
//! | Type | What it is |
//! |---|---|
//! | [`KeptXml`] | One element, which can be written into any part |
//! | [`KeptPart`], [`KeptLink`] | A part of the package, and a relationship |
//! | [`CustomXml`] | A part with data that content controls may be bound to |
//! | [`Kept`] | All that belongs to the document as a whole |
//!
//! Names of parts are only wishes: saving changes one that is taken. So equality ignores them.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::{Bytes, Name};

/// An element with all that is in it. Clones share it.
///
/// Its markup is well-formed, and declares every prefix that the roots of our parts don't.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct KeptXml(Arc<Piece>);

#[derive(PartialEq, Eq, Hash)]
struct Piece {
    markup: String,
    links: Vec<KeptLink>,
}

impl KeptXml {
    /// Stands in the markup for the id of each relationship. No XML can hold this character.
    pub const LINK: char = '\0';

    /// An element whose markup has a [`Self::LINK`] for each of these relationships, in their order.
    pub fn new(markup: String, links: Vec<KeptLink>) -> Self {
        Self(Arc::new(Piece { markup, links }))
    }

    /// Its markup. Without [links](Self::links) it can be written as it is.
    pub fn markup(&self) -> &str {
        &self.0.markup
    }

    /// The relationships that it names.
    pub fn links(&self) -> &[KeptLink] {
        &self.0.links
    }

    /// The name of the element, without its prefix.
    pub fn name(&self) -> &str {
        let full = self.markup().trim_start_matches('<').split([' ', '/', '>']).next().unwrap_or_default();
        full.rsplit(':').next().unwrap_or_default()
    }

    /// The first attribute of this name in it, whatever its prefix, with its escapes.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let markup = self.markup();
        let start = format!("{name}=\"");
        let (at, _) = markup.match_indices(&start).find(|&(at, _)| markup[..at].ends_with([' ', ':']))?;
        markup[at + start.len()..].split('"').next()
    }
}

impl fmt::Debug for KeptXml {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.markup().replace(Self::LINK, "…"))
    }
}

/// A relationship.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct KeptLink {
    /// The id by which a [`KeptPart`] names it. It is empty where saving gives out the id.
    pub id: String,
    /// Its type.
    pub uri: String,
    /// What it leads to.
    pub target: Target,
}

impl KeptLink {
    /// The last word of its type, such as `theme`.
    pub fn kind(&self) -> &str {
        self.uri.rsplit('/').next().unwrap_or_default()
    }

    /// The part that it leads to, unless that is outside or is held elsewhere.
    pub fn part(&self) -> Option<&KeptPart> {
        match &self.target {
            Target::Part(part) => Some(part),
            Target::Address(_) | Target::Back(_) | Target::Main => None,
        }
    }
}

/// What a relationship leads to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// A part, which several relationships may share.
    Part(Arc<KeptPart>),
    /// Something outside the package. It is never opened.
    Address(String),
    /// A part on the way to this relationship: 0 is the one that has it, and 1 the one that leads to that.
    Back(usize),
    /// The part with the document's text.
    Main,
}

/// A part, byte for byte.
#[derive(Clone)]
pub struct KeptPart {
    /// Its name, without a slash in front.
    pub name: String,
    /// Its content type.
    pub content_type: String,
    /// What it holds.
    pub bytes: Bytes,
    /// Its relationships.
    pub links: Vec<KeptLink>,
}

impl KeptPart {
    /// What it holds, read as UTF-8 or UTF-16.
    pub fn text(&self) -> String {
        let wide = |unit: fn([u8; 2]) -> u16| {
            let units: Vec<u16> = self.bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
            String::from_utf16_lossy(&units)
        };
        let text = match *self.bytes {
            [0xFF, 0xFE, ..] | [b'<', 0, ..] => wide(u16::from_le_bytes),
            [0xFE, 0xFF, ..] | [0, b'<', ..] => wide(u16::from_be_bytes),
            _ => String::from_utf8_lossy(&self.bytes).into(),
        };
        text.trim_start_matches('\u{FEFF}').into()
    }
}

impl PartialEq for KeptPart {
    /// Looks one relationship far, since very many ways can lead through a few parts.
    fn eq(&self, other: &Self) -> bool {
        let is_alike = |(own, other): (&KeptLink, &KeptLink)| {
            let has_same_target = match (own.part(), other.part()) {
                (Some(own), Some(other)) => own.bytes == other.bytes,
                _ => own.target == other.target,
            };
            own.id == other.id && own.uri == other.uri && has_same_target
        };
        self.bytes == other.bytes
            && self.links.len() == other.links.len()
            && self.links.iter().zip(&other.links).all(is_alike)
    }
}

impl Eq for KeptPart {}

impl Hash for KeptPart {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bytes.len().hash(state);
    }
}

impl fmt::Debug for KeptPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Part({} bytes, {} links)", self.bytes.len(), self.links.len())
    }
}

/// A part with data of the author's own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CustomXml {
    /// The id by which a binding names it, in braces. It may be empty.
    pub item_id: Name,
    /// The part.
    pub part: Arc<KeptPart>,
}

impl CustomXml {
    /// Whether a binding with this id means it.
    pub fn has_id(&self, item_id: &str) -> bool {
        let braces = ['{', '}'];
        self.item_id.trim_matches(braces).eq_ignore_ascii_case(item_id.trim_matches(braces))
    }

    /// Its XML.
    pub fn text(&self) -> String {
        self.part.text()
    }

    /// Replaces its XML. It is stored as UTF-8, whatever encoding it declares.
    pub fn set_text(&mut self, text: &str) {
        let declaration = text.strip_prefix("<?xml ").and_then(|rest| rest.split_once("?>"));
        let content = declaration.map_or(text, |(_, content)| content);
        let whole = format!(r#"<?xml version="1.0" encoding="UTF-8"?>{content}"#);
        Arc::make_mut(&mut self.part).bytes = whole.into_bytes().into();
    }
}

/// What is kept of a package beside its text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Kept {
    /// The custom XML parts.
    pub custom_xml: Vec<CustomXml>,
    /// The other relationships of the main part, such as that to the theme.
    pub links: Vec<KeptLink>,
    /// The relationships of the package itself, such as that to a ribbon.
    pub package_links: Vec<KeptLink>,
    /// The parts that no relationship reaches.
    pub loose_parts: Vec<Arc<KeptPart>>,
    /// The children of the settings that [`Settings`](crate::Settings) has no field for.
    pub settings: Vec<KeptXml>,
    /// The same for the layout options.
    pub compatibility: Vec<KeptXml>,
    /// How a program lists the built-in styles that the document doesn't define.
    pub latent_styles: Option<KeptXml>,
}
