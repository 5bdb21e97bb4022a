//! Writes plain text, in UTF-8 with a line for each paragraph.

use model::{Block, Document, Error, Result};

/// The text of a document that fit has left only paragraphs of text.
pub fn encode(document: &Document) -> Result<String> {
    let unfitted = || Error::UnsupportedFeature { feature: "anything but paragraphs of text in plain text" };
    let mut out = String::new();
    for block in document.sections.iter().flat_map(|section| &section.blocks) {
        let Block::Paragraph(paragraph) = block else { return Err(unfitted()) };
        for run in &paragraph.runs {
            out.push_str(run.text().ok_or_else(unfitted)?);
        }
        out.push('\n');
    }
    Ok(out)
}
