//! Finds a few words by which someone can find a place in a document.

use super::{Place, Story};
use crate::visibility::Visibility;
use crate::{Block, Document};

const MOST_WORDS: usize = 6;
const MOST_CHARACTERS: usize = 40;
/// A block without text borrows that of a neighbour which is at most so far away.
const FARTHEST: usize = 3;

/// The first words that show at a place, or near it.
pub fn words_at(document: &Document, visibility: &mut Visibility, place: Place) -> String {
    let Some(section) = document.sections.get(place.section) else { return String::new() };
    let page_text = match place.story {
        Story::Body | Story::Footnote | Story::Endnote | Story::TextBox | Story::Comment => {
            return words_near(&section.blocks, place.block, visibility);
        }
        Story::NoteSeparator => return String::new(),
        Story::Header => &section.headers,
        Story::Footer => &section.footers,
    };
    // A place doesn't say which of the three it is in, so words are only sure if there is one.
    let mut all = [&page_text.odd, &page_text.even, &page_text.first].into_iter().flatten();
    match (all.next(), all.next()) {
        (Some(only), None) => words_near(only, place.block, visibility),
        _ => String::new(),
    }
}

/// The first words of a block, or else of the nearest that has any.
pub fn words_near(blocks: &[Block], index: usize, visibility: &mut Visibility) -> String {
    for distance in 0..=FARTHEST {
        for block in
            [index.checked_sub(distance), Some(index + distance)].into_iter().filter_map(|index| blocks.get(index?))
        {
            let words = first_words(&visibility.start_of_text(block, 2 * MOST_CHARACTERS));
            if !words.is_empty() {
                return words;
            }
        }
    }
    String::new()
}

fn first_words(text: &str) -> String {
    let mut out = String::new();
    let words = text.split(|next: char| next.is_whitespace() || next.is_control()).filter(|word| !word.is_empty());
    for word in words.take(MOST_WORDS) {
        if out.is_empty() {
            out.extend(word.chars().take(MOST_CHARACTERS));
        } else if out.chars().count() + word.chars().count() < MOST_CHARACTERS {
            out.push(' ');
            out.push_str(word);
        } else {
            break;
        }
    }
    out
}
