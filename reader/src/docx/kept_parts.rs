//! Keeps parts byte for byte, with all that their relationships lead to.

use std::sync::Arc;

use model::kept::{CustomXml, KeptLink, KeptPart, Target};
use model::{Limit, Result};

use super::archive::key;
use super::package::{Package, Relationship, Relationships, transitional};
use super::xml::Xml;

/// What a part or relationship that is kept counts for beside its bytes.
const COST: usize = 256;

impl Package<'_> {
    /// A relationship with what it leads to, unless that is missing.
    pub fn keep_link(&mut self, link: &Relationship) -> Result<Option<KeptLink>> {
        self.keep_link_from(link, &mut Vec::new())
    }

    /// `way` has the keys of the parts through which the relationship was reached.
    fn keep_link_from(&mut self, link: &Relationship, way: &mut Vec<String>) -> Result<Option<KeptLink>> {
        self.budget.spend(COST + link.uri.len() + link.target.len())?;
        let target_key = key(&link.target);
        let target = if link.is_external {
            Target::Address(link.target.clone())
        } else if target_key == self.main_key {
            Target::Main
        } else if let Some(steps) = way.iter().rev().position(|passed| *passed == target_key) {
            Target::Back(steps)
        } else if let Some(part) = self.keep_part_from(&link.target, way)? {
            Target::Part(part)
        } else {
            return Ok(None);
        };
        Ok(Some(KeptLink { id: String::new(), uri: transitional(&link.uri), target }))
    }

    /// A part, if it is there.
    pub fn keep_part(&mut self, name: &str) -> Result<Option<Arc<KeptPart>>> {
        self.keep_part_from(name, &mut Vec::new())
    }

    fn keep_part_from(&mut self, name: &str, way: &mut Vec<String>) -> Result<Option<Arc<KeptPart>>> {
        let own_key = key(name);
        if let Some(part) = self.kept.get(&own_key) {
            return Ok(Some(part.clone()));
        }
        let Some(mut bytes) = self.sound_bytes(name)? else { return Ok(None) };
        way.push(own_key.clone());
        self.budget.limits.check(Limit::NestingDepth, way.len())?;
        let mut links = Vec::new();
        for (id, link) in self.relationships(name)?.0 {
            links.extend(self.keep_link_from(&link, way)?.map(|link| KeptLink { id, ..link }));
        }
        way.pop();
        let content_type = self.content_type(name)?;
        // A transitional package can't hold Office's own parts in their strict form.
        if self.is_strict
            && content_type.starts_with("application/vnd.")
            && content_type.ends_with("+xml")
            && let Ok(text) = std::str::from_utf8(&bytes)
        {
            bytes = transitional(text).into();
        }
        let part = Arc::new(KeptPart { name: name.into(), content_type, bytes: bytes.into(), links });
        self.kept.insert(own_key, part.clone());
        Ok(Some(part))
    }

    /// Reads the custom XML parts of a main part into [`Self::custom_xml`].
    pub fn read_custom_xml(&mut self, links: &Relationships) -> Result<()> {
        self.custom_xml.clear();
        let mut names: Vec<&str> = links.all("customXml").collect();
        names.sort_unstable();
        names.dedup();
        for name in names {
            // Ink has the same kind of relationship, and belongs to its drawing.
            if self.content_type(name)?.contains("inkml") {
                continue;
            }
            let Some(part) = self.keep_part(name)? else { continue };
            let properties = part.links.iter().find(|link| link.kind() == "customXmlProps").and_then(KeptLink::part);
            let text = properties.map(KeptPart::text).unwrap_or_default();
            self.budget.spend(text.len())?;
            let item_id = Xml::new(name, &text, &self.budget).root().ok().and_then(|root| root.get("itemID"));
            self.custom_xml.push(CustomXml { item_id: item_id.as_deref().unwrap_or_default().into(), part });
        }
        Ok(())
    }
}
