//! Holds the tokeniser to quick-xml. The tests of `tokens` and the fuzz target `xml_tokens` share this.
//!
//! The two agree on all well-formed XML without a document type. On other text they agree too, errors included, but
//! for these cases:
//!
//! - We refuse a `<` within a tag, so that a lost quote or bracket costs one tag.
//! - We pass over a document type, any other unknown `<!`, and `<?>`, without looking into them.
//! - A name that is empty or holds a quote, a slash or a control character may end elsewhere.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::tokens::{self, Token};

/// Panics where the two differ. Returns how many bytes were compared before an error or one of the known differences.
pub fn compare(text: &str) -> usize {
    // The package takes the byte order mark off.
    let text = text.trim_start_matches('\u{FEFF}');
    let mut reader = Reader::from_str(text);
    reader.config_mut().check_end_names = false;
    reader.config_mut().allow_unmatched_ends = true;
    let mut rest = text;
    while !rest.is_empty() && !is_known_to_differ(rest) {
        let ours = tokens::first(rest);
        let Ok(event) = reader.read_event() else {
            assert!(ours.is_err(), "only quick-xml refuses {rest:?}");
            break;
        };
        let (source, after) = rest.split_at(rest.len() - reader.get_ref().len());
        let expected = match &event {
            Event::Start(_) | Event::Empty(_) | Event::End(_) if source[1..].contains('<') => {
                assert!(ours.is_err(), "a bracket within {source:?} was taken");
                break;
            }
            Event::Start(tag) | Event::Empty(tag) => {
                compare_attributes(tag);
                let is_empty = matches!(event, Event::Empty(_));
                Token::Start { name: tag.name().0, attributes: tag.attributes_raw(), is_empty }
            }
            Event::End(tag) => Token::End(tag.name().0),
            Event::Text(text) => Token::Text(text),
            Event::CData(text) => Token::Text(text),
            Event::GeneralRef(_) => Token::Reference(source),
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) | Event::Eof => Token::Other,
        };
        assert_eq!(ours, Ok((expected, source.len())), "in {rest:?}");
        rest = after;
    }
    text.len() - rest.len()
}

fn is_known_to_differ(text: &str) -> bool {
    const SPACE: [char; 4] = [' ', '\t', '\r', '\n'];
    let Some(tag) = text.strip_prefix('<') else { return false };
    let content = tag.split('>').next().unwrap_or_default();
    match tag.chars().next() {
        Some('!') => !tag.starts_with("!--") && !tag.starts_with("![CDATA["),
        Some('?') => tag.starts_with("?>"),
        Some('/') => is_odd_name(content[1..].trim_end_matches(SPACE)),
        _ => is_odd_name(content.strip_suffix('/').unwrap_or(content).split(SPACE).next().unwrap_or_default()),
    }
}

fn is_odd_name(name: &str) -> bool {
    name.is_empty() || name.contains(|letter| matches!(letter, '\0'..=' ' | '"' | '\'' | '/'))
}

/// Compares the attributes of a tag, up to the first that is broken.
fn compare_attributes(tag: &BytesStart<'_>) {
    let mut ours = tokens::attributes(tag.attributes_raw());
    for attribute in tag.attributes().with_checks(false) {
        match attribute {
            Ok(attribute) if !is_odd_name(attribute.key.0) => {
                assert_eq!(ours.next(), Some((attribute.key.0, attribute.value.as_ref())), "in {tag:?}");
            }
            _ => return,
        }
    }
    assert_eq!(ours.next(), None, "in {tag:?}");
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use super::compare;

    const NAME: &str = "([a-z]{1,3}:)?[a-zA-Zé][a-z0-9._-]{0,18}";
    const ATTRIBUTES: &str =
        r#"([ \t\n]{1,2}([a-z]{1,2}:)?[a-z]{1,9} ?= ?("[a-z '>/=é]{0,20}"|'[a-z ">/=é]{0,20}')){0,4} ?"#;
    const LEAF: &str = r#"[a-z >"'\né漢]{1,20}|&(amp|lt|#10|#x4E2D);|<!--[a-z<>&" ]{0,9}-->|<!\[CDATA\[([a-z<>&" ]|\]x){0,9}\]{0,2}\]\]>|<\?pi [a-z<>" ]{0,9}\?>"#;
    #[rustfmt::skip]
    const PIECES: [&str; 22] = [
        "<", ">", "</", "/>", "<w:p", " w:val=", "\"", "'", " ", "\n", "=", "a", "abcdefg", "é", "&", ";", "<!--", "-->",
        "<![CDATA[", "]]>", "<?", "?>",
    ];

    fn well_formed() -> impl Strategy<Value = String> {
        let empty = (NAME, ATTRIBUTES).prop_map(|(name, attributes)| format!("<{name}{attributes}/>"));
        prop_oneof![LEAF, empty].prop_recursive(4, 32, 6, |inner| {
            (NAME, ATTRIBUTES, vec(inner, 0..6), " ?").prop_map(|(name, attributes, children, space)| {
                format!("<{name}{attributes}>{}</{name}{space}>", children.concat())
            })
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 1000, ..ProptestConfig::default() })]

        #[test]
        fn well_formed_xml_is_split_as_quick_xml_splits_it(text in well_formed()) {
            prop_assert_eq!(compare(&text), text.len());
        }

        #[test]
        fn broken_xml_differs_only_in_the_known_ways(pieces in vec(select(&PIECES[..]), 0..24)) {
            // Each start tries another first fault.
            for start in 0..pieces.len() {
                compare(&pieces[start..].concat());
            }
        }
    }
}
