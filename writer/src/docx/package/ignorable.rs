//! Lists the namespaces that a consumer may ignore on the root of a part, which is where Word and validators look.
//!
//! An element that was kept lists its own, directly after their declarations. Our text and values hold no quotation
//! mark that isn't escaped, so the search can't mistake them for markup.

use std::collections::{BTreeMap, BTreeSet};

use wire::docx::package::PREFIXES;

const ATTRIBUTE: &str = "\" mc:Ignorable=\"";

/// What the root has to declare.
#[derive(Default)]
struct Namespaces<'a> {
    by_prefix: BTreeMap<String, &'a str>,
    uris: BTreeSet<&'a str>,
}

impl<'a> Namespaces<'a> {
    /// It is the namespace that is ignorable, so any prefix serves where the wanted one is taken.
    fn add(&mut self, wanted: &str, uri: &'a str) {
        if !self.uris.insert(uri) {
            return;
        }
        let mut prefix = wanted.to_owned();
        while self.by_prefix.contains_key(&prefix) || PREFIXES.iter().any(|&(ours, _)| ours == prefix) {
            prefix = format!("{prefix}_{}", self.uris.len());
        }
        self.by_prefix.insert(prefix, uri);
    }
}

/// The markup of a part, with the lists of its elements moved to that of its root.
pub fn move_to_root(markup: String) -> String {
    let mut places = memchr::memmem::find_iter(markup.as_bytes(), ATTRIBUTE).peekable();
    let (Some(root), Some(_)) = (places.next(), places.peek()) else { return markup };
    let mut namespaces = Namespaces::default();
    let mut content = String::with_capacity(markup.len());
    let mut copied = root + ATTRIBUTE.len();
    for place in places {
        let tag = &markup[markup[..place].rfind('<').unwrap_or(0)..=place];
        let list = markup[place + ATTRIBUTE.len()..].split('"').next().unwrap_or_default();
        let mut are_all_moved = true;
        for prefix in list.split(' ') {
            match tag.split_once(&format!(" xmlns:{prefix}=\"")).and_then(|(_, rest)| rest.split('"').next()) {
                Some(uri) => namespaces.add(prefix, uri),
                None => are_all_moved = false,
            }
        }
        if are_all_moved && copied <= place {
            content.push_str(&markup[copied..=place]);
            copied = place + ATTRIBUTE.len() + list.len() + 1;
        }
    }
    content.push_str(&markup[copied..]);
    let declarations: String =
        namespaces.by_prefix.iter().map(|(prefix, uri)| format!("\" xmlns:{prefix}=\"{uri}")).collect();
    let list: String = namespaces.by_prefix.keys().flat_map(|prefix| [prefix.as_str(), " "]).collect();
    [&markup[..root], &declarations, ATTRIBUTE, &list, &content].concat()
}

#[cfg(test)]
mod tests {
    use super::move_to_root;

    #[test]
    fn a_namespace_moves_under_another_prefix_if_its_own_is_taken() {
        let part = r#"<r xmlns:w="W" mc:Ignorable="w14"><a xmlns:n="N" mc:Ignorable="n"/><b xmlns:n="M" mc:Ignorable="n"/></r>"#;
        assert_eq!(
            move_to_root(part.into()),
            r#"<r xmlns:w="W" xmlns:n="N" xmlns:n_2="M" mc:Ignorable="n n_2 w14"><a xmlns:n="N"/><b xmlns:n="M"/></r>"#
        );
    }
}
