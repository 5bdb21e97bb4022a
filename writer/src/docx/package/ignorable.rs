//! Lists the namespaces that a consumer may ignore on the root of a part, which is where Word and validators look.
//!
//! An element that was kept lists its own, directly after their declarations. Our text and values hold no quotation
//! mark that isn't escaped, so the search can't mistake them for markup.

use std::collections::BTreeMap;

use wire::docx::package::PREFIXES;

const ATTRIBUTE: &str = "\" mc:Ignorable=\"";

/// The markup of a part, with the lists of its elements moved to that of its root.
pub fn move_to_root(markup: String) -> String {
    let mut places = memchr::memmem::find_iter(markup.as_bytes(), ATTRIBUTE).peekable();
    let (Some(root), Some(_)) = (places.next(), places.peek()) else { return markup };
    let mut namespaces = BTreeMap::new();
    let mut content = String::with_capacity(markup.len());
    let mut copied = root + ATTRIBUTE.len();
    for place in places {
        let tag = &markup[markup[..place].rfind('<').unwrap_or(0)..=place];
        let list = markup[place + ATTRIBUTE.len()..].split('"').next().unwrap_or_default();
        let mut are_all_moved = true;
        for prefix in list.split(' ') {
            let is_ours = PREFIXES.iter().any(|&(ours, _)| ours == prefix);
            let uri = tag.split_once(&format!(" xmlns:{prefix}=\"")).and_then(|(_, rest)| rest.split('"').next());
            are_all_moved &= !is_ours && uri.is_some_and(|uri| *namespaces.entry(prefix).or_insert(uri) == uri);
        }
        if are_all_moved && copied <= place {
            content.push_str(&markup[copied..=place]);
            copied = place + ATTRIBUTE.len() + list.len() + 1;
        }
    }
    content.push_str(&markup[copied..]);
    let declarations: String = namespaces.iter().map(|(prefix, uri)| format!("\" xmlns:{prefix}=\"{uri}")).collect();
    let list: String = namespaces.keys().flat_map(|prefix| [*prefix, " "]).collect();
    [&markup[..root], &declarations, ATTRIBUTE, &list, &content].concat()
}

#[cfg(test)]
mod tests {
    use super::move_to_root;

    #[test]
    fn a_prefix_moves_unless_it_has_another_meaning_there() {
        let part = |root: &str, first: &str| {
            format!(r#"<r xmlns:w="W" {root}><a xmlns:n="N"{first}/><b xmlns:n="M" mc:Ignorable="n"/></r>"#)
        };
        assert_eq!(
            move_to_root(part(r#"mc:Ignorable="w14""#, r#" mc:Ignorable="n""#)),
            part(r#"xmlns:n="N" mc:Ignorable="n w14""#, "")
        );
    }
}
