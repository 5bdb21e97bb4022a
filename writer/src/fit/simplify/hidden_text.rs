//! Drops hidden text where the format would show it.

use model::walk::{NodeMut, walk_mut};
use model::*;

use crate::fit::Fit;
use crate::fit::resolver::Resolver;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let mut resolver = Resolver::new(&document.styles);
    walk_mut(document, &mut |node, mut place| {
        let NodeMut::Blocks(blocks) = node else { return };
        // What is left of paragraphs whose marks are hidden joins the next one.
        let mut waiting = Vec::new();
        let mut rest = std::mem::take(blocks).into_iter().enumerate().peekable();
        while let Some((index, mut block)) = rest.next() {
            if let Block::Paragraph(Paragraph { runs, format, mark, .. }) = &mut block {
                let mut is_hidden = |own: &Shared<CharFormat>| resolver.character(format, own).hidden == Some(true);
                let count = runs.extract_if(.., |run| is_hidden(&run.format) && !run.content.is_marker()).count();
                place.block = place.block.max(index);
                fit.report.add_many(LossKind::HiddenText, "", Some(place), count);
                runs.splice(..0, waiting.drain(..));
                if let Some((_, Block::Paragraph(next))) = rest.peek()
                    && is_hidden(mark)
                    && (runs.is_empty() || next.format.style == format.style)
                {
                    waiting.append(runs);
                    continue;
                }
            }
            blocks.push(block);
        }
    });
}
