//! Accounts for the relationships and parts that reading the text has not used.
//!
//! The package marks each part that is read. Any other is kept, is reported, or is one of these, which go without a
//! word: the editing noise in [`NOISE`], and a picture, object or the like that no markup refers to.

use model::kept::{Kept, KeptLink};
use model::{Cause, LossKind, Report, Result};
use rustc_hash::FxHashSet;

use super::archive::key;
use super::package::{Package, Part, Relationship, Relationships};
use super::xml::Xml;

/// The kinds of part that a program makes anew from the rest.
const NOISE: [&str; 5] = [
    // A preview of the first page, which may show what has since been removed.
    "thumbnail",
    // A copy of the styles.
    "stylesWithEffects",
    // Lasting ids and times for the comments, by ids of paragraphs that saving gives out anew.
    "commentsIds",
    "commentsExtensible",
    // What the proofing tools have looked at.
    "intelligence",
];

/// The kinds of part that are read into the model, and written from it.
#[rustfmt::skip]
const MODELLED: [&str; 17] = [
    "officeDocument", "core-properties", "extended-properties", "extendedProperties", "custom-properties",
    "customProperties", "styles", "settings", "fontTable", "numbering", "footnotes", "endnotes", "comments",
    "commentsExtended", "glossaryDocument", "vbaProject", "customXml",
];

/// The kinds of relationship that mean nothing unless markup names their ids.
#[rustfmt::skip]
const EXPLICIT: [&str; 22] = [
    "header", "footer", "hyperlink", "image", "hdphoto", "oleObject", "package", "control", "chart", "chartEx",
    "diagramData", "diagramLayout", "diagramQuickStyle", "diagramColors", "diagramDrawing", "aFChunk", "subDocument",
    "video", "audio", "media", "font", "recipientData",
];

pub const SIGNATURE: Cause = Cause::metadata(LossKind::Signature, "the digital signature was not read")
    .because("it is only valid for the file as it was signed");
const MISSING: Cause = Cause::metadata(LossKind::Damage, "{n} {part|parts} that the file lists {is|are} missing");
const NAMED: Cause =
    Cause::content(LossKind::Content, "{n} embedded {file|files} that the text refers to {was|were} not read");
const UNUSED_TEXT: Cause =
    Cause::content(LossKind::Header, "{n} {header or footer was|headers or footers were} not read")
        .because("no section uses {it|them}");
const MISPLACED: Cause = Cause::content(LossKind::Content, "{n} {part|parts} of the file {was|were} not read")
    .because("Word has no place for {it|them} there");
const REACTIONS: Cause = Cause::metadata(LossKind::Comment, "the reactions to comments were not read");

/// The ids of these relationships that a text names.
fn named_ids<'l>(text: &str, links: &'l Relationships) -> FxHashSet<&'l str> {
    text.split(['"', '\'']).filter_map(|value| Some(links.0.get_key_value(value)?.0.as_str())).collect()
}

impl Package<'_> {
    /// Keeps or reports all that is left when a document has been read.
    pub fn settle_accounts(
        &mut self,
        main: &Part,
        roots: &Relationships,
        kept: &mut Kept,
        report: &mut Report,
    ) -> Result<()> {
        kept.links.extend(self.keep_others(&main.relationships, &main.text, report)?);
        kept.package_links = self.keep_others(roots, "", report)?;
        for links in [&mut kept.links, &mut kept.package_links] {
            links.sort_by(|one, other| one.uri.cmp(&other.uri));
        }
        if self.unread().is_empty() {
            return Ok(());
        }
        for owner in std::mem::take(&mut self.owners) {
            self.report_unread_targets(&owner, main, report)?;
        }
        for name in self.unread() {
            // One before it may have led to it.
            if self.is_read(&name) {
                continue;
            } else if self.content_type(&name)?.contains("vbaProject") {
                report.lose(MISPLACED.named(&name), None);
            } else {
                kept.loose_parts.extend(self.keep_part(&name)?);
            }
        }
        Ok(())
    }

    /// The names of the parts that have not been read. `[trash]` is padding that Office leaves.
    fn unread(&self) -> Vec<String> {
        let is_structure =
            |key: &str| key.ends_with(".rels") || key.starts_with("[trash]/") || key == "[content_types].xml";
        self.names().into_iter().filter(|name| !self.is_read(name) && !is_structure(&key(name))).collect()
    }

    /// Keeps the relationships of the package or its main part that nothing else answers for.
    fn keep_others(&mut self, links: &Relationships, text: &str, report: &mut Report) -> Result<Vec<KeptLink>> {
        let mut kept = Vec::new();
        let mut named = None;
        let mut ordered: Vec<(&String, &Relationship)> = links.0.iter().collect();
        ordered.sort_by_key(|&(_, link)| &link.target);
        for (id, link) in ordered {
            let kind = link.kind.as_str();
            if MODELLED.contains(&kind) || EXPLICIT.contains(&kind) || link.uri.is_empty() {
                continue;
            }
            if NOISE.contains(&kind) || kind == "origin" {
                self.pass_over(link, report)?;
                continue;
            }
            // An element that was kept has taken it along.
            let may_be_taken = link.is_external || self.kept.contains_key(&key(&link.target));
            if may_be_taken && named.get_or_insert_with(|| named_ids(text, links)).contains(id.as_str()) {
                continue;
            }
            match self.keep_link(link)? {
                Some(link) => kept.push(link),
                None => report.lose(MISSING.named(&link.target), None),
            }
        }
        Ok(kept)
    }

    /// Passes over noise or a signature.
    fn pass_over(&mut self, link: &Relationship, report: &mut Report) -> Result<()> {
        if link.kind == "origin" && !self.relationships(&link.target)?.0.is_empty() {
            report.lose(SIGNATURE, None);
        } else if link.kind == "commentsExtensible"
            && let Some(bytes) = self.bytes(&link.target)?
            && memchr::memmem::find(&bytes, b":reactionInfo").is_some()
        {
            report.lose(REACTIONS, None);
        }
        self.discard(&link.target)
    }

    /// Marks a part as dealt with, and all that it leads to.
    pub fn discard(&mut self, name: &str) -> Result<()> {
        let mut waiting = vec![name.to_owned()];
        self.mark_read(name);
        while let Some(name) = waiting.pop() {
            for link in self.relationships(&name)?.0.into_values() {
                if !link.is_external && self.has(&link.target) && !self.is_read(&link.target) {
                    self.mark_read(&link.target);
                    waiting.push(link.target);
                }
            }
        }
        Ok(())
    }

    /// Reports the parts that a part which was read leads to, and that weren't.
    fn report_unread_targets(&mut self, owner: &str, main: &Part, report: &mut Report) -> Result<()> {
        let mut links = self.relationships(owner)?;
        links.0.retain(|_, link| !link.is_external && self.has(&link.target) && !self.is_read(&link.target));
        if links.0.is_empty() {
            return Ok(());
        }
        let named = if owner == main.name {
            named_ids(&main.text, &links)
        } else {
            named_ids(&String::from_utf8_lossy(&self.bytes(owner)?.unwrap_or_default()), &links)
        };
        for (id, link) in &links.0 {
            let kind = link.kind.as_str();
            if self.is_read(&link.target) {
                continue;
            } else if matches!(kind, "header" | "footer") {
                report.lose_many(UNUSED_TEXT, None, self.has_words(&link.target)?.into());
            } else if named.contains(id.as_str()) {
                report.lose(NAMED.named(&link.target), None);
            } else if !EXPLICIT.contains(&kind) && !NOISE.contains(&kind) && !is_copy_in_glossary(owner, main, kind) {
                report.lose(MISPLACED.named(&link.target), None);
            }
            self.discard(&link.target)?;
        }
        Ok(())
    }

    fn has_words(&mut self, name: &str) -> Result<bool> {
        let text = self.text(name)?.unwrap_or_default();
        let mut xml = Xml::new(name, &text, &self.budget);
        let Ok(root) = xml.root() else { return Ok(false) };
        while let Some(element) = xml.child(&root)? {
            if element.name != "t" {
                xml.enter(&element);
            } else if !xml.text(&element)?.trim().is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether a part is one that the glossary has a copy of, to be a document of its own.
fn is_copy_in_glossary(owner: &str, main: &Part, kind: &str) -> bool {
    main.relationships.find("glossaryDocument") == Some(owner) && matches!(kind, "webSettings" | "theme" | "people")
}
