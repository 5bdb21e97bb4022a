//! The numbers that drawings have only to tell their order or what belongs together, which no format keeps.

use std::collections::BTreeMap;

use crate::walk::{NodeMut, walk_mut};
use crate::*;

/// Visits every drawing, and tells whether it is in a header or footer.
fn visit_drawings(document: &mut Document, mut visit: impl FnMut(&mut Drawing, bool)) {
    let mut in_header = false;
    walk_mut(document, &mut |node, place| {
        in_header |= matches!(place.story, Story::Header | Story::Footer);
        let NodeMut::Paragraph(paragraph) = node else { return };
        for run in &mut paragraph.runs {
            if let Inline::Drawing(drawing) = &mut run.content {
                visit(drawing, in_header);
            }
        }
    });
}

/// The highest place in a chain that the formats can store, plus one.
const MOST_BOXES: u16 = 0x7FFF;

/// A floating drawing. The order of the fields is that of the drawings from the back.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Floating {
    in_header: bool,
    order: u32,
    /// How many floating drawings are read before it.
    position: usize,
}

/// A box of a chain. The order of the fields is that in which the text flows.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ChainedBox {
    index: u16,
    /// How many chained boxes are read before it.
    position: usize,
}

/// Numbers the floating drawings from the back, those of the headers apart, and the chains of boxes in reading order.
/// A box that is alone in its chain, or whose chain has no first box or lies elsewhere, leaves it.
pub fn number_drawings(document: &mut Document) {
    let mut floating = Vec::new();
    // By whether they are in a header, and by their numbers.
    let mut chains: BTreeMap<(bool, u16), Vec<ChainedBox>> = BTreeMap::new();
    let mut boxes = 0;
    visit_drawings(document, |drawing, in_header| {
        if let Some(placement) = &drawing.placement {
            floating.push(Floating { in_header, order: placement.order, position: floating.len() });
        }
        drawing.shape.visit(&mut |shape| {
            if let Some(link) = shape.text.as_ref().and_then(|text| text.chain) {
                chains
                    .entry((in_header, link.chain))
                    .or_default()
                    .push(ChainedBox { index: link.index, position: boxes });
                boxes += 1;
            }
        });
    });

    let mut orders = new_orders(floating).into_iter();
    let mut links = new_links(chains.into_values().collect(), boxes).into_iter();
    visit_drawings(document, |drawing, _| {
        if let Some(placement) = &mut drawing.placement {
            placement.order = orders.next().unwrap_or(0);
        }
        drawing.shape.visit_mut(&mut |shape| {
            let Some(text) = &mut shape.text else { return };
            if text.chain.is_some() {
                text.chain = links.next().flatten();
            }
            if text.blocks.is_empty() && text.chain.is_none() {
                text.blocks.push(Paragraph::new().into());
            }
        });
    });
}

/// The new order of each floating drawing, by its position.
fn new_orders(mut floating: Vec<Floating>) -> Vec<u32> {
    let mut orders = vec![0; floating.len()];
    floating.sort_unstable();
    for layer in floating.chunk_by(|one, next| one.in_header == next.in_header) {
        for (order, drawing) in (0..).zip(layer) {
            orders[drawing.position] = order;
        }
    }
    orders
}

/// The new link of each of so many boxes, by its position.
fn new_links(mut chains: Vec<Vec<ChainedBox>>, boxes: usize) -> Vec<Option<ChainLink>> {
    for chain in &mut chains {
        chain.sort_unstable();
    }
    chains.retain(|chain| matches!(chain.as_slice(), [first, second, ..] if first.index == 0 && second.index > 0));
    chains.sort_by_key(|chain| chain[0].position);
    let mut links = vec![None; boxes];
    for (chain, members) in (0..u16::MAX).zip(chains) {
        for (index, member) in (0..MOST_BOXES).zip(members) {
            links[member.position] = Some(ChainLink { chain, index });
        }
    }
    links
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_loses_its_gaps_and_one_without_a_first_box_falls_apart() {
        let at = |index: u16, position: usize| ChainedBox { index, position };
        let links = new_links(vec![vec![at(1, 0), at(2, 1)], vec![at(7, 2), at(0, 3)]], 4);
        let link = |index: u16| Some(ChainLink { chain: 0, index });
        assert_eq!(links, [None, None, link(1), link(0)]);
    }
}
