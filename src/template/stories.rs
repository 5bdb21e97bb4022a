//! Lists the stories of a document or run, in an order that doesn't depend on what they hold.

use model::{Block, Document, Figure, Inline, NoteKind, PageText, Place, PropertyValue, Result, Run, Story};

type Visit<'a> = &'a mut dyn FnMut(&mut Vec<Block>, Place) -> Result<()>;

/// Visits each section, header and footer, and the properties that are text.
pub fn of_document(document: &mut Document, visit: Visit<'_>) -> Result<()> {
    for (index, section) in document.sections.iter_mut().enumerate() {
        visit(&mut section.blocks, Place::new(Story::Body, index, 0))?;
        for (story, text) in [(Story::Header, &mut section.headers), (Story::Footer, &mut section.footers)] {
            let PageText { odd, even, first } = text;
            for blocks in [odd, even, first].into_iter().flatten() {
                visit(blocks, Place::new(story, index, 0))?;
            }
        }
    }
    let own = &mut document.properties;
    let texts = [&mut own.title, &mut own.subject, &mut own.author, &mut own.keywords, &mut own.description];
    let custom = own
        .custom
        .iter_mut()
        .filter_map(|(_, value)| if let PropertyValue::Text(text) = value { Some(text) } else { None });
    for text in texts.into_iter().chain(custom) {
        of_text(text, Place::default(), visit)?;
    }
    Ok(())
}

/// Visits the text of a note, a comment or the shapes of a drawing, and the description of a picture.
pub fn of_run(run: &mut Run, place: Place, visit: Visit<'_>) -> Result<()> {
    let within = |story: Story| Place::new(story, place.section, place.block);
    let mut outcome = Ok(());
    match &mut run.content {
        Inline::Note(note) if note.kind == NoteKind::Endnote => {
            outcome = visit(&mut note.blocks, within(Story::Endnote))
        }
        Inline::Note(note) => outcome = visit(&mut note.blocks, within(Story::Footnote)),
        Inline::Comment(comment) => outcome = visit(&mut comment.blocks, within(Story::Comment)),
        Inline::Picture(picture) => outcome = of_text(&mut picture.alt_text, place, visit),
        // The shapes of a diagram only picture what its own parts hold.
        Inline::Drawing(drawing) if !matches!(drawing.shape.figure, Figure::Diagram(_)) => {
            drawing.shape.visit_mut(&mut |shape| {
                if let (Some(text), Ok(())) = (&mut shape.text, &outcome) {
                    outcome = visit(&mut text.blocks, within(Story::TextBox));
                }
                if let (Figure::WordArt(art), Ok(())) = (&mut shape.figure, &outcome) {
                    outcome = of_text(&mut art.text, within(Story::TextBox), visit);
                }
            });
        }
        other => debug_assert!(!other.has_story() || matches!(other, Inline::Drawing(_)), "no plan for {other:?}"),
    }
    outcome
}

/// Visits a string as a story of one paragraph.
fn of_text(text: &mut String, place: Place, visit: Visit<'_>) -> Result<()> {
    let mut blocks = if text.is_empty() { Vec::new() } else { vec![std::mem::take(text).into()] };
    visit(&mut blocks, place)?;
    if let [Block::Paragraph(paragraph)] = blocks.as_slice() {
        *text = paragraph.plain_text();
    }
    Ok(())
}
