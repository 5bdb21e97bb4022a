//! The numbers that drawings have only to tell their order or what belongs together, which no format keeps.

use std::collections::BTreeMap;

use crate::walk::{NodeMut, walk_mut};
use crate::*;

/// Visits every drawing, and tells whether it is in a header or footer.
fn each(document: &mut Document, mut visit: impl FnMut(&mut Drawing, bool)) {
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

/// Numbers the floating drawings from the back, those of the headers apart, and the chains of boxes in reading order.
/// A box that is alone in its chain, or whose chain has no first box or lies elsewhere, leaves it.
pub fn number_drawings(document: &mut Document) {
    let mut orders = Vec::new();
    let mut chains: BTreeMap<(bool, u16), Vec<(u16, usize)>> = BTreeMap::new();
    let mut boxes = 0;
    each(document, |drawing, in_header| {
        orders.extend(drawing.placement.as_ref().map(|placement| (in_header, placement.order, orders.len())));
        drawing.shape.visit(&mut |shape| {
            if let Some(link) = shape.text.as_ref().and_then(|text| text.chain) {
                chains.entry((in_header, link.chain)).or_default().push((link.index, boxes));
                boxes += 1;
            }
        });
    });
    let mut ranks = vec![0; orders.len()];
    orders.sort_unstable();
    for alike in orders.chunk_by(|one, next| one.0 == next.0) {
        (0..).zip(alike).for_each(|(rank, drawing)| ranks[drawing.2] = rank);
    }
    let mut chains: Vec<_> = chains.into_values().collect();
    chains.iter_mut().for_each(|chain| chain.sort_unstable());
    chains.retain(|chain| chain.len() > 1 && chain[0].0 == 0 && chain[1].0 > 0);
    chains.sort_by_key(|chain| chain[0].1);
    let mut links = vec![None; boxes];
    for (chain, members) in (0..u16::MAX).zip(chains) {
        (0..0x7FFF).zip(members).for_each(|(index, member)| links[member.1] = Some(ChainLink { chain, index }));
    }
    let (mut ranks, mut links) = (ranks.into_iter(), links.into_iter());
    each(document, |drawing, _| {
        drawing.placement.iter_mut().for_each(|placement| placement.order = ranks.next().unwrap_or(0));
        drawing.shape.visit_mut(&mut |shape| {
            if let Some(text) = &mut shape.text {
                text.chain = text.chain.and_then(|_| links.next().flatten());
                if text.blocks.is_empty() && text.chain.is_none() {
                    text.blocks.push(Paragraph::new().into());
                }
            }
        });
    });
}
