//! Decides whether the texts of a drawing are sure to get back into the right boxes of its kept markup.
//!
//! Saving fills the places for text in their order, and starts over when the texts run out. That is right if the
//! markup has each box once, or has all of them a second time, in the same order, as an alternative.

use model::{Figure, Inline};
use wire::docx::package::PREFIXES;

use super::tokens::{self, Token};
use super::tree::Node;
use super::xml::Source;

/// The element that holds the text of a box.
const BOX: &str = "txbxContent";

/// A place for text in the source of a drawing.
struct BoxPlace {
    /// The [`address`] of its name.
    address: usize,
    /// The text that it holds, without white space.
    words: String,
}

/// Whether `markup`, which was kept from `source`, has the right place for each text of a drawing that was read from
/// `node`.
pub fn can_be_filled(markup: &str, source: &Source<'_>, node: &Node<'_>, inline: &Inline) -> bool {
    let mut texts = 0;
    let mut is_chained = false;
    // The text of a group may stand before or after those of its members.
    let mut has_text_on_group = false;
    if let Inline::Drawing(drawing) = inline {
        drawing.shape.visit(&mut |shape| {
            let Some(text) = &shape.text else { return };
            texts += 1;
            is_chained |= text.chain.is_some_and(|link| link.index > 0);
            has_text_on_group |= matches!(shape.figure, Figure::Group(_) | Figure::Canvas(_));
        });
    }
    // Saving numbers the chains of boxes anew.
    is_chained |= ["txbx id=", "mso-next-textbox"].iter().any(|sign| markup.contains(sign));
    if is_chained || has_text_on_group {
        return false;
    }
    let mentions = markup.matches(BOX).count();
    if texts == 0 {
        return mentions == 0;
    }

    let read = node.find(BOX);
    // A shape of a canvas may have its text in another way, which would then take the place of a box's.
    let has_other_text = node.find("txBody").iter().any(|body| !body.all_text().is_empty());
    if read.len() != texts || read.iter().any(|content| content.content.is_none()) || has_other_text {
        return false;
    }
    let places = places(source.markup);
    places.len() == mentions && !redefines_prefix(markup) && are_in_order(&places, &read)
}

/// Whether the places are those that were read, alone or with one copy of them all before or after.
fn are_in_order(places: &[BoxPlace], read: &[&Node<'_>]) -> bool {
    let was_read =
        |places: &[BoxPlace]| places.iter().map(|place| place.address).eq(read.iter().map(|node| address(node.name())));
    if places.len() != 2 * read.len() {
        return was_read(places);
    }
    let (first, second) = places.split_at(read.len());
    let is_copy = read.len() == 1 || first.iter().zip(second).all(|(one, other)| one.words == other.words);
    is_copy && (was_read(first) || was_read(second))
}

/// Where in memory a name ends, which tells one element from another with or without its prefix.
fn address(name: &str) -> usize {
    name.as_ptr().addr() + name.len()
}

/// The places for text in all alternatives of a drawing, but not those within another.
fn places(source: &str) -> Vec<BoxPlace> {
    let mut places: Vec<BoxPlace> = Vec::new();
    // How many elements are open in a box, with the box itself.
    let mut depth = 0;
    let mut is_in_text = false;
    let mut rest = source;
    while !rest.is_empty()
        && let Ok((token, length)) = tokens::first(rest)
    {
        rest = &rest[length..];
        match token {
            Token::Start { name, is_empty, .. } => {
                let local = name.rsplit(':').next().unwrap_or(name);
                if depth == 0 && local != BOX {
                    continue;
                } else if depth == 0 {
                    places.push(BoxPlace { address: address(name), words: String::new() });
                }
                depth += usize::from(!is_empty);
                is_in_text = local == "t" && !is_empty;
            }
            Token::End(_) if depth > 0 => {
                depth -= 1;
                is_in_text = false;
            }
            Token::Text(text) | Token::Reference(text) if is_in_text => {
                if let Some(place) = places.last_mut() {
                    place.words.extend(text.split_whitespace());
                }
            }
            _ => {}
        }
    }
    places
}

/// Whether markup gives another meaning to a prefix that the text of a box is written with.
fn redefines_prefix(markup: &str) -> bool {
    markup.split(" xmlns:").skip(1).any(|declaration| {
        let Some((prefix, rest)) = declaration.split_once("=\"") else { return false };
        let uri = rest.split('"').next().unwrap_or_default();
        PREFIXES.iter().any(|&(own_prefix, own_uri)| own_prefix == prefix && own_uri != uri)
    })
}
