//! Leaves a document without styles: what they gave to the text is stated directly.

use model::walk::{NodeMut, walk_mut};
use model::*;

use crate::fit::Fit;
use crate::fit::resolver::Resolver;

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let mut resolver = Resolver::new(&document.styles);
    walk_mut(document, &mut |node, place| match node {
        NodeMut::Blocks(blocks) => resolver.close_up(blocks),
        NodeMut::Paragraph(paragraph) => {
            let styled = paragraph.runs.iter().filter(|run| run.format.style.is_some()).count();
            let count = styled + usize::from(paragraph.format.style.is_some());
            fit.report.add_many(LossKind::Style, "it became direct formatting", Some(place), count);
            resolver.paragraph(paragraph);
        }
        _ => {}
    });
    let usual = resolver.character(&ParagraphFormat::default(), &Shared::default());
    document.styles = make!(StyleSheet { default_character: make!(CharFormat { font: usual.font.clone() }) });
}
