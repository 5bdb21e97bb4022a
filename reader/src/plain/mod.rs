//! Reads plain text and Markdown.

mod anchors;
pub mod encoding;
mod front_matter;
mod html;
mod inlines;
mod lists;
mod markdown;
mod notes;
mod pictures;
mod spans;
mod styles;
mod tables;

use std::io::Cursor;

use model::{Break, Document, Format, Limit, LossKind, Paragraph, Report, Result};

use crate::{Input, Read};

/// Whether files of this format have no signature, and are known by their names.
pub fn is_plain(format: Format) -> bool {
    matches!(format, Format::Text | Format::Markdown)
}

/// Whether the bytes may be text in some encoding.
pub fn is_text(bytes: &[u8]) -> bool {
    !encoding::is_binary(bytes)
}

/// Whether the bytes are those of another format that is made of text.
pub fn is_disguised(bytes: &[u8]) -> bool {
    bytes.starts_with(b"{\\rtf") || bytes.starts_with(b"%PDF-")
}

/// Reads text or Markdown into a document with the look of another, or else the stock look.
pub fn read(bytes: &[u8], format: Format, like: Option<&Document>, input: &Input<'_>) -> Result<Read> {
    input.limits.check(Limit::InputSize, bytes.len())?;
    let (mut text, mut report) = (String::with_capacity(bytes.len()), Report::default());
    let guessed = encoding::decode(&mut Cursor::new(bytes), input.code_page, "".as_ref(), |part| {
        text.push_str(part);
        Ok(())
    })?;
    if let Some(guessed) = guessed {
        report.add(LossKind::CodePage, &format!("the text isn't Unicode, and was read as {guessed}"), None);
    }
    let mut document = if format == Format::Markdown { styles::for_markdown() } else { styles::for_text() };
    like.into_iter().for_each(|like| document.restyle(like));
    if format == Format::Markdown {
        markdown::read(&text, &mut document, input, &mut report)?;
    } else {
        // A paragraph costs far more than the line feed that makes it.
        input.limits.check(Limit::InflatedSize, text.lines().count().saturating_mul(size_of::<Paragraph>()))?;
        let empty = Paragraph::new().style(styles::PLAIN_TEXT);
        document.section().blocks.extend(text.lines().map(|line| paragraph(line, empty.clone()).into()));
    }
    Ok(Read { document, report, format, fast_saved: false, encrypted: false })
}

fn paragraph(line: &str, mut paragraph: Paragraph) -> Paragraph {
    for (index, page) in line.split('\u{C}').enumerate() {
        paragraph.runs.extend((index > 0).then(|| Break::Page.into()));
        paragraph.runs.extend((!page.is_empty()).then(|| page.into()));
    }
    paragraph
}
