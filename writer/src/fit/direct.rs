//! Works out what styles give to text, and states it directly.

use model::cascade::Cascade;
use model::rewriter::Rewriter;
use model::walk::{NodeMut, walk_mut};
use model::*;

use super::Fit;

/// Gives all the formatting that holds for text.
pub struct Resolver {
    cascade: Cascade,
    characters: Rewriter<CharFormat, Option<Name>>,
    paragraphs: Rewriter<ParagraphFormat>,
}

impl Resolver {
    pub fn new(styles: &StyleSheet) -> Self {
        Self { cascade: Cascade::new(styles), characters: Rewriter::default(), paragraphs: Rewriter::default() }
    }

    /// The formatting of a run in a paragraph. A run of complex script has the font, size and weight of that.
    pub fn character(&mut self, paragraph: &ParagraphFormat, own: &Shared<CharFormat>) -> Shared<CharFormat> {
        let mut whole = own.clone();
        self.characters.rewrite(&mut whole, paragraph.style.clone(), |format| {
            *format = self.cascade.character(paragraph.style.as_ref(), format);
            format.style = None;
            // Word's size where nothing states one.
            format.size.get_or_insert(pt(10));
            if [format.right_to_left, format.complex_script].contains(&Some(true)) {
                (format.bold, format.italic) = (format.bold_complex, format.italic_complex);
                format.size = format.size_complex.filter(|size| size.0 > 0).or(format.size);
                format.font = format.font_complex.clone().or(format.font.take());
            }
        });
        whole
    }

    /// States all formatting of a paragraph directly.
    pub fn paragraph(&mut self, Paragraph { runs, format, mark, .. }: &mut Paragraph) {
        for own in runs.iter_mut().map(|run| &mut run.format).chain([mark]) {
            *own = self.character(format, own);
        }
        self.paragraphs.rewrite(format, (), |format| {
            *format = self.cascade.paragraph(format);
            format.style = None;
            format.tabs = format.tabs.as_slice().iter().filter(|stop| stop.kind != TabKind::Clear).copied().collect();
            for (is_automatic, space) in [
                (format.auto_space_before.take(), &mut format.space_before),
                (format.auto_space_after.take(), &mut format.space_after),
            ] {
                *space = if is_automatic == Some(true) { Some(pt(14)) } else { *space };
            }
        });
    }

    /// Takes the space out from between paragraphs of one style that ask for that.
    pub fn close_up(&self, blocks: &mut [Block]) {
        for index in 1..blocks.len() {
            let [Block::Paragraph(one), Block::Paragraph(next)] = &mut blocks[index - 1..=index] else { continue };
            let style = self.cascade.style(one.format.style.as_ref(), StyleKind::Paragraph);
            let inherited = style.and_then(|style| style.paragraph.contextual_spacing);
            let [before, after] = [&one, &next].map(|own| own.format.contextual_spacing.or(inherited) == Some(true));
            if one.format.style == next.format.style && before {
                one.format.space_after = Some(Twips::ZERO);
            }
            if one.format.style == next.format.style && after {
                next.format.space_before = Some(Twips::ZERO);
            }
        }
    }
}

/// Leaves a document without styles.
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
