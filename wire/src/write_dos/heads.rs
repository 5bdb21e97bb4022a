//! Running heads: paragraphs in the text whose code says on which pages of their section they are printed.

use model::{Block, Document, PageText, Paragraph};

use super::Dialect;

/// The bit of a running head's code that puts it at the bottom.
pub const BOTTOM: u8 = 1;
/// The bits for odd pages, even pages and the first page.
pub const PAGES: [u8; 3] = [2, 4, 8];
/// The bits for any page.
pub const ANY_PAGE: u8 = 14;

/// The running heads of a section, each with its code.
pub type Heads<B> = Vec<(u8, B)>;

/// The code of a paragraph that is a running head. Write doesn't tell odd from even pages.
pub fn code(rhc: u8, dialect: Dialect) -> Option<u8> {
    let both = PAGES[0] | PAGES[1];
    dialect.pick((rhc & both != 0).then_some(rhc | both), (rhc & ANY_PAGE != 0).then_some(rhc)).map(|rhc| rhc & 15)
}

fn is_blank(blocks: &[Block]) -> bool {
    matches!(blocks, [Block::Paragraph(paragraph)] if *paragraph == Paragraph::new())
}

/// The running heads of each section. No section inherits any.
pub fn raise(document: &Document) -> Vec<Heads<&[Block]>> {
    let mut inherited: [[&[Block]; 3]; 2] = Default::default();
    let each = document.sections.iter().map(|section| {
        let mut heads: Heads<&[Block]> = Vec::new();
        for ((text, inherited), bottom) in
            [&section.headers, &section.footers].into_iter().zip(&mut inherited).zip([0, BOTTOM])
        {
            for (own, inherited) in [&text.odd, &text.even, &text.first].into_iter().zip(inherited.iter_mut()) {
                *inherited = own.as_deref().unwrap_or(inherited);
            }
            let shown =
                [0, usize::from(document.settings.even_and_odd_headers), 2 * usize::from(section.format.title_page)];
            for (blocks, page) in shown.map(|kind| inherited[kind]).into_iter().zip(PAGES) {
                match heads.iter_mut().find(|head| head.0 & BOTTOM == bottom && head.1 == blocks) {
                    Some(head) => head.0 |= page,
                    None if blocks.is_empty() || is_blank(blocks) => {}
                    None => heads.push((bottom | page, blocks)),
                }
            }
        }
        heads
    });
    each.collect()
}

/// Gives each section the headers and footers of its running heads.
pub fn lower(document: &mut Document, heads: &[Heads<Vec<Block>>]) {
    let on_page = |heads: &Heads<Vec<Block>>, bottom: u8, page: u8| {
        let shown = heads.iter().filter(|head| head.0 & BOTTOM == bottom && head.0 & page != 0);
        Some(shown.flat_map(|head| head.1.iter().cloned()).collect::<Vec<_>>())
            .filter(|blocks| !is_blank(blocks))
            .unwrap_or_default()
    };
    let all: Vec<[[Vec<Block>; 3]; 2]> =
        heads.iter().map(|heads| [0, BOTTOM].map(|bottom| PAGES.map(|page| on_page(heads, bottom, page)))).collect();
    let has_even = all.iter().flatten().any(|[odd, even, _]| odd != even);
    document.settings.even_and_odd_headers = has_even;
    let mut inherited: [[&[Block]; 3]; 2] = Default::default();
    for (section, own) in document.sections.iter_mut().zip(&all) {
        section.format.title_page = own.iter().any(|[odd, _, first]| odd != first);
        let is_shown = [true, has_even, section.format.title_page];
        for ((text, own), inherited) in
            [&mut section.headers, &mut section.footers].into_iter().zip(own).zip(&mut inherited)
        {
            let [odd, even, first] = [0, 1, 2].map(|kind| {
                let is_new = is_shown[kind] && std::mem::replace(&mut inherited[kind], &own[kind]) != own[kind];
                is_new.then(|| if own[kind].is_empty() { vec![Paragraph::new().into()] } else { own[kind].clone() })
            });
            *text = PageText { odd, even, first };
        }
    }
}
