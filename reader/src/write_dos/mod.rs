//! Reads Windows Write and Word for DOS.
//!
//! `load` makes the stored form. The footnotes, which end its text, are read first, so that the body finds each one
//! at its reference. `text` cuts any story into paragraphs, and `sections` sorts those of the body.
//!
//! Every table of a file is read, apart from editing noise: the caches of page breaks and of running heads, the name of
//! the printer, the checksum of the style sheet, and the copy of the program's options that dates the caches.

pub mod dump;
mod formats;
pub mod load;
mod marks;
mod sections;
mod sheet;
mod text;

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use model::*;
use wire::code_page::CodePage;
use wire::font_pages::{page_of_set, unmarked};
use wire::record::saturated;
use wire::write_dos::mapping::fonts;
use wire::write_dos::summary::Summary;
use wire::write_dos::{Stored, dop, kind, ranges};

use crate::Input;
use crate::detect::unsupported;
use formats::Formats;
use load::File;
use marks::Named;
use text::Text;

/// The distance of the default tab stops in a file that states none.
const USUAL_TAB: Twips = Twips(720);

const UNREFERRED: Cause = Cause::content(LossKind::Damage, "{n} {footnote was|footnotes were} not read")
    .because("nothing in the text refers to {it|them}");
const UNKNOWN_PAGE: Cause =
    Cause::content(LossKind::Damage, "accented letters may have been misread").because("code page {it} is not known");
const UNREAD_DATE: Cause = Cause::metadata(LossKind::Property, "{n} {date|dates} of the summary {was|were} not read")
    .because("{it is|they are} in no known form");

pub fn read(file: &File<'_>, input: &Input<'_>, report: &mut Report) -> Result<Document> {
    match file.fib.dty {
        kind::DOCUMENT | kind::GLOSSARY => {}
        kind::STYLE_SHEET => {
            return Err(unsupported("it is a style sheet of Word for DOS, which goes with a document"));
        }
        _ => return Err(unsupported("it is a printer driver of Word for DOS")),
    }
    let stored = &load::load(file, report)?;
    let facts = file.dialect.facts();
    input.limits.check(Limit::InflatedSize, cost(stored))?;
    let page = code_page(stored, input, report);
    let fonts = all_fonts(stored, page);
    let font_pages = fonts.iter().map(|font| font_page(font, input).unwrap_or(page)).collect();
    let sheet = if facts.has_styles { sheet::find(&stored.fib, input, page, report)? } else { Default::default() };
    let mut document = file.dialect.document(fonts);
    let mut text = Text {
        stored,
        formats: Formats::new(stored, sheet, &mut document),
        font_pages,
        page,
        named: Named::new(&stored.marks, page),
        notes: BTreeMap::new(),
        note_kind: NoteKind::default(),
        comments: 0,
        markers: VecDeque::new(),
        report,
        place: Place::default(),
    };
    let body_end = read_notes(&mut text);
    sections::read(&mut text, body_end, &mut document);
    text.report.lose_many(UNREFERRED, None, text.notes.len());
    if facts.has_settings {
        let settings = &mut document.settings;
        settings.code_page = Some(page.0);
        settings.track_changes = stored.fib.dop & dop::MARK_REVISIONS != 0;
        settings.default_tab = if stored.fib.dxa_tab == 0 { USUAL_TAB } else { Twips(stored.fib.dxa_tab.into()) };
        document.properties = stored.summary.as_ref().map(|summary| summary.lower(page)).unwrap_or_default();
        text.report.lose_many(UNREAD_DATE, None, stored.summary.as_ref().map_or(0, Summary::unknown_dates));
    }
    if !facts.has_font_table {
        document.fonts =
            text.formats.used_fonts.iter().filter_map(|&index| document.fonts.get(index).cloned()).collect();
    }
    if !stored.entries.is_empty() {
        let glossary = document.glossary.insert(Box::default());
        glossary.document.styles = document.styles.clone();
        glossary.document.fonts = document.fonts.clone();
        // What is wrong with the entries has been reported for the body.
        let mut again = Report::default();
        let mut text = Text { report: &mut again, ..text };
        for (range, name) in ranges(&stored.entries) {
            glossary.push(&*page.decode(name), story(&mut text, range));
        }
    }
    Ok(document)
}

/// About what a document comes to in the model, where each control character may be a paragraph or a field.
fn cost(stored: &Stored) -> usize {
    const PART: usize = 128;
    let texts = ranges(&stored.paragraphs).filter(|(_, pap)| !pap.is_picture(stored.dialect));
    let bytes = texts.filter_map(|(range, _)| stored.text.get(range)).flatten();
    let controls = bytes.filter(|&&byte| byte < b' ' && !matches!(byte, b'\t' | b'\r')).count();
    (controls + stored.characters.len()).saturating_mul(PART).saturating_add(stored.text.len())
}

/// The code page that the user names, or else the file, or else the format.
fn code_page(stored: &Stored, input: &Input<'_>, report: &mut Report) -> CodePage {
    let facts = stored.dialect.facts();
    let stated = Some(stored.fib.code_page).filter(|&number| number != 0 && facts.has_settings);
    if let Some(number) = input.code_page.or(stated) {
        match CodePage::new(number) {
            Some(page) => return page,
            None => report.lose(UNKNOWN_PAGE.about(&number.to_string()), None),
        }
    }
    facts.code_page
}

/// The fonts that characters refer to by index.
fn all_fonts(stored: &Stored, page: CodePage) -> Vec<Font> {
    if !stored.dialect.facts().has_font_table {
        fonts::general()
    } else if stored.fonts.is_empty() {
        vec![Font::new("Arial")]
    } else {
        stored.fonts.iter().map(|font| font.lower(page)).collect()
    }
}

/// A font's own code page. One that the user names overrules all but that of symbols.
fn font_page(font: &Font, input: &Input<'_>) -> Option<CodePage> {
    let (_, named) = unmarked(&font.name);
    named.or(page_of_set(font.character_set)).filter(|&own| own == CodePage::SYMBOL || input.code_page.is_none())
}

/// Reads a footnote or a glossary's entry.
fn story(text: &mut Text<'_>, range: Range<usize>) -> Vec<Block> {
    text.markers = text.named.markers(range.clone());
    let mut paragraphs = text.paragraphs(range, Default::default());
    if let Some(last) = paragraphs.last_mut() {
        text.place_markers(usize::MAX, &mut last.paragraph.runs);
    }
    paragraphs.into_iter().map(|read| read.paragraph.into()).collect()
}

/// Reads the footnotes, and returns where the body ends.
fn read_notes(text: &mut Text<'_>) -> usize {
    let stored = text.stored;
    let mut notes = BTreeMap::new();
    let mut end = stored.text.len();
    text.place.story = Story::Footnote;
    for note in stored.notes.iter().rev() {
        let start = saturated(note.cp_ftn);
        notes.insert(saturated(note.cp_ref), story(text, start..end));
        end = start;
    }
    text.notes = notes;
    end
}
