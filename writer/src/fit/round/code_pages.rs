//! Chooses the code page for a document's text.

use std::collections::BTreeMap;

use model::walk::{Node, walk};
use model::{Document, Run};
use wire::code_page::CodePage;
use wire::font_pages::EDITIONS;

use crate::alphabet::Alphabet;
use crate::fit::capabilities::Encoding;

/// The code pages of DOS, in the order in which they are tried.
const DOS_PAGES: [u16; 21] =
    [437, 850, 852, 866, 857, 737, 775, 860, 863, 865, 861, 855, 869, 862, 720, 864, 874, 932, 936, 950, 949];
/// So many of them are on every machine.
const USUAL_DOS_PAGES: usize = 2;
/// From here on, code pages are those of Windows and the Macintosh.
const FIRST_WINDOWS_PAGE: u16 = 1000;
/// Where the East Asian scripts start.
pub const EAST_ASIAN: char = '\u{2E80}';

/// How many characters of a text a page lacks. Letters count before all others.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Missing {
    letters: usize,
    others: usize,
}

/// How often each character beyond ASCII occurs.
fn count_characters(document: &Document) -> BTreeMap<char, usize> {
    let mut counts = BTreeMap::new();
    walk(document, &mut |node, _| {
        let Node::Paragraph(paragraph) = node else { return };
        for text in paragraph.runs.iter().filter_map(Run::text).filter(|text| !text.is_ascii()) {
            for character in text.chars().filter(|next| !next.is_ascii()) {
                *counts.entry(character).or_default() += 1;
            }
        }
    });
    counts
}

/// The page that lacks the fewest letters of the text.
pub fn best_page(document: &Document, alphabet: &mut Alphabet, encoding: Encoding) -> CodePage {
    let mut counts = count_characters(document);
    let is_east_asian = counts.range(EAST_ASIAN..'\u{E000}').next().is_some();
    if is_east_asian && encoding != Encoding::OnePage {
        // Other scripts can have fonts of their own.
        counts.retain(|&character, _| character >= EAST_ASIAN);
    }
    // The candidates, of which the recipient surely has the first `usual`.
    let mut pages = Vec::new();
    let mut usual = 1;
    if encoding == Encoding::OnePage {
        pages.extend(document.settings.code_page.and_then(CodePage::new).filter(|page| page.0 < FIRST_WINDOWS_PAGE));
        usual = pages.len() + USUAL_DOS_PAGES;
        pages.extend(DOS_PAGES.map(CodePage));
    } else {
        pages.extend(EDITIONS.iter().map(|edition| edition.page));
    }
    let missing = |&(index, page): &(usize, CodePage)| {
        let mut missing = Missing::default();
        for (&character, count) in &counts {
            if alphabet.shows(page, character) {
                continue;
            }
            if character.is_alphabetic() { missing.letters += count } else { missing.others += count }
        }
        // Only letters are worth a page that the recipient may not have.
        if index >= usual {
            missing.others = usize::MAX;
        }
        missing
    };
    let candidates =
        pages.into_iter().enumerate().filter(|&(index, page)| index == 0 || is_east_asian || !page.is_double_byte());
    candidates.min_by_key(missing).map_or(CodePage::WESTERN, |(_, page)| page)
}

#[cfg(test)]
mod tests {
    use wire::write_dos::Dialect;

    use super::*;
    use crate::fit::sketch::document;

    #[test]
    fn only_letters_are_worth_an_unusual_page() {
        let best = |text| best_page(&document(text), &mut Alphabet::new(Some(Dialect::Dos)), Encoding::OnePage).0;
        assert_eq!(best("Søren"), 850);
        assert_eq!(best("Привет"), 866);
        assert_eq!(best("№ 5"), 437);
    }
}
