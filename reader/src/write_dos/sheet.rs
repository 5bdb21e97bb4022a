//! The style sheets of Word for DOS, which are files of their own.

use std::collections::BTreeMap;

use model::{Cause, LossKind, Report, Result};
use wire::code_page::{CodePage, until_zero};
use wire::write_dos::character::Chp;
use wire::write_dos::style::RECORD_SIZE;
use wire::write_dos::{Fib, completed, kind, span_at};

use super::load::File;
use crate::Input;
use crate::detect::unsupported;

/// Where a record has its remark: after the code and the key, and before the line feed.
const REMARK: std::ops::Range<usize> = 3..RECORD_SIZE - 1;

const MISSING: Cause = Cause::appearance(
    LossKind::StyleSheet,
    "the text lacks the formatting of its styles, and shows even where they would hide it",
)
.because("their file, {it}, is not beside the document or can't be read");

/// A style. Its properties are the formatting of its record.
pub struct Entry {
    pub remark: String,
    pub chp: Chp,
    /// The start of its PAP, or of its SEP.
    pub properties: Vec<u8>,
}

/// The styles, by their codes.
pub type Sheet = BTreeMap<u8, Entry>;

fn decode(bytes: &[u8], page: CodePage, report: &mut Report) -> Result<Sheet> {
    let file = File::open(bytes).filter(|file| file.fib.dty == kind::STYLE_SHEET && file.dialect.facts().has_styles);
    let file = file.ok_or_else(|| unsupported("the style sheet is none of Word for DOS"))?;
    let text = file.text()?;
    let [characters, paragraphs] = file.property_pages().map(|pages| file.runs(pages, text.len(), report));
    let entry = |(index, record): (usize, &[u8])| {
        let [chp, properties] = [&characters, &paragraphs].map(|runs| runs[span_at(runs, index * RECORD_SIZE)].value);
        let remark = page.decode(until_zero(&record[REMARK])).trim().into();
        (record[0], Entry { remark, chp: completed(chp, &Chp::USUAL), properties: properties.into() })
    };
    Ok(text.chunks_exact(RECORD_SIZE).enumerate().map(entry).collect())
}

/// The sheet that the user names, or else the one of the recorded name that lies beside the document.
pub fn find(fib: &Fib, input: &Input<'_>, page: CodePage, report: &mut Report) -> Result<Sheet> {
    if let Some(bytes) = input.style_sheet {
        return decode(bytes, page, report);
    }
    let path = page.decode(until_zero(fib.sz_ssht.as_flattened()));
    let Some(name) = path.trim().rsplit(['\\', '/', ':']).next().filter(|name| !name.is_empty()) else {
        return Ok(Sheet::new());
    };
    let name = if name.contains('.') { name.into() } else { format!("{name}.STY") };
    let found = input
        .folder
        .and_then(|folder| crate::neighbours::read(folder, &name))
        .and_then(|bytes| decode(&bytes, page, report).ok());
    if found.is_none() {
        report.lose(MISSING.about(&name), None);
    }
    Ok(found.unwrap_or_default())
}
