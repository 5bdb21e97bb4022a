//! Drops hidden text where the format would show it.

use model::walk::{NodeMut, walk_mut};
use model::*;

use super::Fit;
use super::direct::Resolver;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    if fit.can.hidden_text {
        return;
    }
    let mut resolver = Resolver::new(&document.styles);
    walk_mut(document, &mut |node, mut place| {
        let NodeMut::Blocks(blocks) = node else { return };
        // What is left of paragraphs whose marks are hidden joins the next one.
        let (mut waiting, mut rest) = (Vec::new(), std::mem::take(blocks).into_iter().enumerate().peekable());
        while let Some((index, mut block)) = rest.next() {
            if let Block::Paragraph(Paragraph { runs, format, mark, .. }) = &mut block {
                let mut is_hidden = |own: &Shared<CharFormat>| resolver.character(format, own).hidden == Some(true);
                let count = runs.extract_if(.., |run| is_hidden(&run.format) && !run.content.is_marker()).count();
                place.block = place.block.max(index);
                fit.report.add_many(LossKind::HiddenText, "", Some(place), count);
                let next =
                    rest.peek().and_then(|next| if let Block::Paragraph(next) = &next.1 { Some(next) } else { None });
                runs.splice(..0, waiting.drain(..));
                if is_hidden(mark) && next.is_some_and(|next| runs.is_empty() || next.format.style == format.style) {
                    waiting.append(runs);
                    continue;
                }
            }
            blocks.push(block);
        }
    });
}
