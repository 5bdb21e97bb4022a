//! Reads Windows Write and Word for DOS.

pub mod dump;
mod formats;
pub mod load;
mod marks;
mod sheet;
mod text;

use std::ops::Range;

use model::*;
use wire::code_page::CodePage;
use wire::font_pages::page_of_set;
use wire::record::fitted;
use wire::write_dos::heads::{self, Heads};
use wire::write_dos::paragraph::{self, Pap};
use wire::write_dos::section::{Sep, flag};
use wire::write_dos::text::PAGE_MARK;
use wire::write_dos::{Dialect, Stored, beside, dop, fonts, kind};

use crate::Input;
use crate::detect::unsupported;
use formats::Formats;
use load::File;
use marks::Named;
use text::Text;

pub fn read(file: &File<'_>, input: &Input<'_>, report: &mut Report) -> Result<Document> {
    match file.fib.dty {
        kind::DOCUMENT | kind::GLOSSARY => {}
        kind::STYLE_SHEET => {
            return Err(unsupported("it is a style sheet of Word for DOS, which goes with a document"));
        }
        _ => return Err(unsupported("it is a printer driver of Word for DOS")),
    }
    let (stored, dialect) = (&load::load(file, report)?, file.dialect);
    input.limits.check(Limit::InflatedSize, cost(stored))?;
    let page = code_page(stored, input, report);
    let fonts: Vec<Font> = match dialect {
        Dialect::Dos => fonts::general(),
        Dialect::Write if stored.fonts.is_empty() => vec![Font::new("Arial")],
        Dialect::Write => stored.fonts.iter().map(|font| font.lower(page)).collect(),
    };
    let own_page = |font: &Font| wire::font_pages::unmarked(&font.name).1.or(page_of_set(font.character_set));
    let pages = fonts
        .iter()
        .map(|font| own_page(font).filter(|&own| own == CodePage::SYMBOL || input.code_page.is_none()).unwrap_or(page))
        .collect();
    let sheet =
        if dialect == Dialect::Dos { sheet::find(&stored.fib, input, page, report)? } else { Default::default() };
    let mut document = dialect.document(fonts);
    let (formats, named) = (Formats::new(stored, sheet, &mut document), Named::new(&stored.marks, page));
    let (notes, note_kind, comments, markers, place) = Default::default();
    let mut text =
        Text { stored, formats, pages: (pages, page), named, notes, note_kind, comments, markers, report, place };
    let body = 0..read_notes(&mut text);
    let heads = read_body(&mut text, body, &mut document);
    heads::lower(&mut document, &heads);
    text.report.add_many(LossKind::Damage, "a footnote without a reference", None, text.notes.len());
    if dialect == Dialect::Dos {
        let settings = &mut document.settings;
        (settings.code_page, settings.track_changes) = (Some(page.0), stored.fib.dop & dop::MARK_REVISIONS != 0);
        settings.default_tab = Twips(if stored.fib.dxa_tab == 0 { 720 } else { stored.fib.dxa_tab.into() });
        document.properties = stored.summary.as_ref().map(|summary| summary.lower(page)).unwrap_or_default();
        document.fonts = text.formats.used.iter().filter_map(|&index| document.fonts.get(index).cloned()).collect();
    }
    if !stored.entries.is_empty() {
        let glossary = document.glossary.insert(Box::default());
        (glossary.document.styles, glossary.document.fonts) = (document.styles.clone(), document.fonts.clone());
        let starts = [0].into_iter().chain(stored.entries.iter().map(|entry| entry.0));
        // What is wrong with the entries has been reported for the body.
        let mut again = Report::default();
        let mut text = Text { report: &mut again, ..text };
        starts
            .zip(&stored.entries)
            .for_each(|(start, (end, name))| glossary.push(&*page.decode(name), story(&mut text, start..*end)));
    }
    Ok(document)
}

/// About what a document comes to in the model, where each control character may be a paragraph or a field.
fn cost(stored: &Stored) -> usize {
    const PART: usize = 128;
    let is_picture = |pap: &Pap| stored.dialect == Dialect::Write && pap.rhc & paragraph::PICTURE != 0;
    let starts = [0].into_iter().chain(stored.paragraphs.iter().map(|span| span.0));
    let texts = starts.zip(&stored.paragraphs).filter(|(_, span)| !is_picture(&span.1));
    let texts = texts.filter_map(|(start, span)| stored.text.get(start..span.0.min(stored.text.len())));
    let controls = texts.flatten().filter(|&&byte| byte < b' ' && !matches!(byte, b'\t' | b'\r')).count();
    (controls + stored.characters.len()).saturating_mul(PART).saturating_add(stored.text.len())
}

fn code_page(stored: &Stored, input: &Input<'_>, report: &mut Report) -> CodePage {
    let stated = Some(stored.fib.code_page).filter(|&number| number != 0 && stored.dialect == Dialect::Dos);
    let known = input.code_page.or(stated).map(|number| CodePage::new(number).ok_or(number));
    let known = known.and_then(|known| {
        known.map_err(|number| report.add(LossKind::Damage, &format!("code page {number} is not known"), None)).ok()
    });
    known.unwrap_or(stored.dialect.pick(CodePage::WESTERN, CodePage::DOS))
}

fn story(text: &mut Text<'_>, range: Range<usize>) -> Vec<Block> {
    text.markers = text.named.markers(range.clone());
    let mut paragraphs: Vec<Paragraph> =
        text.paragraphs(range, Default::default()).into_iter().map(|paragraph| paragraph.1).collect();
    paragraphs.last_mut().into_iter().for_each(|last| text.place_markers(usize::MAX, &mut last.runs));
    paragraphs.into_iter().map(Block::from).collect()
}

/// Reads the footnotes, and returns where the body ends.
fn read_notes(text: &mut Text<'_>) -> usize {
    let (stored, mut notes) = (text.stored, std::collections::BTreeMap::new());
    text.place.story = Story::Footnote;
    let body = stored.notes.iter().rev().fold(stored.text.len(), |end, note| {
        notes.insert(fitted(note.cp_ref), story(text, fitted(note.cp_ftn)..end));
        fitted(note.cp_ftn)
    });
    text.notes = notes;
    body
}

/// Reads the sections into a document, and returns their running heads.
fn read_body(text: &mut Text<'_>, body: Range<usize>, document: &mut Document) -> Vec<Heads<Vec<Block>>> {
    let (stored, mut all, mut start) = (text.stored, Vec::new(), 0);
    text.markers = text.named.markers(0..body.end + usize::from(stored.notes.is_empty()));
    let whole = [(body.end, stored.sections.first().and_then(|section| section.1))];
    for &(end, sep) in stored.dialect.pick(&whole[..], &stored.sections).iter().chain(&[(body.end, None)]) {
        let end = end.min(body.end);
        if end <= start && !(body.is_empty() && all.is_empty()) {
            continue;
        }
        let sep = text.formats.section(sep);
        let format = sep.lower(stored.dialect);
        let flags = stored.dialect.pick(0, sep.flags);
        document.settings.mirror_margins |= flags & flag::MIRROR_MARGINS != 0;
        document.settings.endnotes_after_section |= flags & flag::NOTES_AT_END != 0;
        text.note_kind = if flags & flag::NOTES_AT_END != 0 { NoteKind::Endnote } else { NoteKind::Footnote };
        text.place = Place::new(Story::Body, all.len(), 0);
        let has_mark = stored.dialect == Dialect::Dos
            && stored.sections.iter().any(|section| section.0 == end)
            && stored.text[start..end].ends_with(&[PAGE_MARK]);
        // A glossary's entries need not end with a paragraph mark.
        let cuts: Vec<usize> = [start]
            .into_iter()
            .chain(stored.entries.iter().map(|entry| entry.0.clamp(start, end)))
            .chain([end - usize::from(has_mark)])
            .collect();
        let mut paragraphs: Vec<_> = cuts
            .windows(2)
            .flat_map(|cut| text.paragraphs(cut[0]..cut[1], [format.margin_left, format.margin_right]))
            .collect();
        paragraphs
            .last_mut()
            .filter(|_| end == body.end)
            .into_iter()
            .for_each(|last| text.place_markers(usize::MAX, &mut last.1.runs));
        let number = (flags & flag::PAGE_NUMBERS != 0).then(|| page_number(&sep, &format));
        for (index, (mut heads, lines)) in divide(paragraphs, stored.dialect).into_iter().enumerate() {
            heads.extend(number.clone());
            all.push(heads);
            let section = document.start_section(format.clone());
            section.blocks = beside::lower(lines, format.text_width(), |paragraph| {
                text.formats.cascade.paragraph(&paragraph.format)
            });
            if index > 0 {
                (section.format.start, section.format.page_numbers.start) = (SectionStart::Continuous, None);
            }
        }
        start = end;
    }
    all
}

/// The running head that stands for a page number which Word prints by itself.
fn page_number(sep: &Sep, format: &SectionFormat) -> (u8, Vec<Block>) {
    let left = Twips(sep.xa_pgn.into()) - format.margin_left;
    let number = Paragraph::new()
        .page_number()
        .with(|own| (own.indent_left, own.indent_right) = (Some(left), Some(-format.margin_right)));
    (heads::ANY_PAGE | u8::from(sep.ya_pgn > sep.ya_page / 2), vec![number.into()])
}

/// Takes the running heads out of a section's text. Where others take over in Word for DOS, a new part starts.
fn divide(paragraphs: Vec<(Pap, Paragraph)>, dialect: Dialect) -> Vec<(Heads<Vec<Block>>, Vec<beside::Line>)> {
    let (mut parts, mut heads, mut lines) = (Vec::new(), Heads::<Vec<Block>>::new(), Vec::new());
    // The heads before this index are carried over from the part before.
    let mut carried = 0;
    for (pap, paragraph) in paragraphs {
        let Some(code) = heads::code(pap.rhc, dialect).filter(|_| dialect == Dialect::Dos || lines.is_empty()) else {
            lines.push((paragraph, dialect == Dialect::Dos && pap.flags & paragraph::flag::SIDE_BY_SIDE != 0));
            continue;
        };
        if !lines.is_empty() {
            heads.retain(|head| head.0 & heads::ANY_PAGE != 0);
            parts.push((heads.clone(), std::mem::take(&mut lines)));
            // The first page of the section is past.
            heads.iter_mut().for_each(|head| head.0 = head.0 & !heads::PAGES[2] | (head.0 & heads::PAGES[0]) << 2);
            carried = heads.len();
        }
        let code = if parts.is_empty() { code } else { code & !heads::PAGES[2] | (code & heads::PAGES[0]) << 2 };
        heads[..carried]
            .iter_mut()
            .filter(|head| head.0 & heads::BOTTOM == code & heads::BOTTOM)
            .for_each(|head| head.0 &= !code | heads::BOTTOM);
        heads.push((code, vec![paragraph.into()]));
    }
    parts.push((heads, lines));
    parts
}
