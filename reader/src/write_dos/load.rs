//! Brings a file into its stored form.

use std::ops::Range;

use model::{Cause, Error, Impact, LossKind, Report, Result};
use wire::code_page::until_zero;
use wire::record::{Cursor, Wire, saturated};
use wire::write_dos::bookmarks::Marks;
use wire::write_dos::character::Chp;
use wire::write_dos::paragraph::Pap;
use wire::write_dos::section::Sep;
use wire::write_dos::summary::Summary;
use wire::write_dos::*;

/// The bit of an autosave file, whose text is in pieces. Its layout was never published.
const AUTOSAVE: u8 = 2;
/// The first version whose header has the fields of Word 5.
const WORD_5: u8 = 3;
/// The offset of `fcMac` in the header.
const FC_MAC: usize = 14;

const CUT_OFF: Cause =
    Cause::appearance(LossKind::Damage, "what follows the text, such as its formatting, is incomplete")
        .because("the file is cut off");
const UNFORMATTED: Cause = Cause::appearance(LossKind::Damage, "the end of the text was read without formatting")
    .because("the file has none for it");
const FORMATTING: Cause = damaged(Impact::Appearance, "some of the formatting");
const PAGE_SETUP: Cause = damaged(Impact::Appearance, "the page set-up");
const FONTS: Cause = damaged(Impact::Appearance, "the names of the fonts");
const NOTES: Cause = Cause::appearance(LossKind::Damage, "the footnotes were read as text at the end of the document")
    .because("the file's list of them is damaged");
const MARKS: Cause = damaged(Impact::Appearance, "the bookmarks and numbered series");
const ENTRIES: Cause = damaged(Impact::Content, "the names of the glossary's entries");
const SUMMARY: Cause = damaged(Impact::Metadata, "the summary");

const fn damaged(impact: Impact, what: &'static str) -> Cause<'static> {
    Cause::new(impact, LossKind::Damage, "{it} could not be read").because("the file is damaged there").about(what)
}

/// A file with its header.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub bytes: &'a [u8],
    pub fib: Fib,
    pub dialect: Dialect,
}

impl<'a> File<'a> {
    /// The file, if it is of one of the two formats.
    pub fn open(bytes: &'a [u8]) -> Option<Self> {
        let fib = Fib::at(bytes, 0)?;
        Some(Self { bytes, fib, dialect: fib.dialect(bytes.len())? })
    }

    pub fn text(&self) -> Result<&'a [u8]> {
        if self.dialect.facts().has_settings && self.fib.version >= WORD_5 && self.fib.autosave & AUTOSAVE != 0 {
            return Err(Error::UnsupportedFeature { feature: "an autosave file of Word for DOS" });
        }
        self.bytes
            .get(PAGE..saturated(self.fib.fc_mac))
            .ok_or_else(|| Error::damaged("FIB", FC_MAC, "the text doesn't end within the file"))
    }

    /// The page after the last one in use.
    pub fn end(&self) -> usize {
        let mut fib = self.fib;
        let stated = *fib.page_count(self.dialect);
        if stated == 0 { self.bytes.len().div_ceil(PAGE) } else { stated.into() }
    }

    /// What the file has of the pages from one to before another.
    pub fn pages(&self, first: impl Into<usize>, end: impl Into<usize>) -> &'a [u8] {
        let first = Some(first.into() * PAGE).filter(|&first| first > 0);
        first.and_then(|first| self.bytes.get(first..(end.into() * PAGE).min(self.bytes.len()))).unwrap_or_default()
    }

    /// The pages of the characters' properties, and those of the paragraphs'.
    pub fn property_pages(&self) -> [Range<usize>; 2] {
        let [characters, paragraphs, end, ..] = self.fib.pages();
        [characters..paragraphs, paragraphs..end]
    }

    /// The runs on these pages. They ascend, and cover a text of this length.
    pub fn runs(&self, pages: Range<usize>, length: usize, report: &mut Report) -> Vec<Span<&'a [u8]>> {
        let mut runs = Vec::new();
        let mut reach = 0;
        for number in pages.start..pages.end.min(self.bytes.len() / PAGE) {
            if reach == length {
                break;
            }
            let Some(page) = repaired(fkp::decode(self.bytes, number), FORMATTING, report) else { continue };
            // Text before the first run of a page has the usual properties.
            let gap = Span { end: page.first, value: &[][..] };
            for Span { end, value } in [gap].into_iter().chain(page.runs) {
                let end = end.saturating_sub(PAGE).min(length);
                if end > reach {
                    runs.push(Span { end, value });
                    reach = end;
                }
            }
        }
        if reach < length {
            report.lose(UNFORMATTED, None);
            runs.push(Span { end: length, value: &[] });
        }
        runs
    }

    pub fn sections(&self) -> Result<Vec<Sed>> {
        decode_table("SETB", self.pages(self.fib.pn_setb, self.fib.pn_bftb))
    }

    pub fn sep(&self, sed: Sed) -> Result<Option<Sep>> {
        let stored =
            (sed.fc_sep != NO_SEP).then(|| Cursor::at("SEP", self.bytes, saturated(sed.fc_sep)).counted::<u8>());
        Ok(stored.transpose()?.map(|stored| completed(stored, &Sep::usual(self.dialect))))
    }

    /// The footnotes of a text of this length.
    pub fn notes(&self, length: usize) -> Result<Vec<Fnd>> {
        let mut notes: Vec<Fnd> = decode_table("FNTB", self.pages(self.fib.pn_fntb, self.fib.pn_bkmk))?;
        notes.pop();
        let positions: Vec<usize> = notes
            .iter()
            .map(|note| note.cp_ref)
            .chain(notes.iter().map(|note| note.cp_ftn))
            .map(saturated)
            .chain([length])
            .collect();
        if !notes.is_empty() && !positions.is_sorted_by(|one, next| one < next) {
            return Err(Error::damaged(
                "FNTB",
                usize::from(self.fib.pn_fntb) * PAGE,
                "its positions don't ascend within the text",
            ));
        }
        Ok(notes)
    }

    pub fn marks(&self) -> Result<Marks> {
        Marks::decode(if self.fib.version >= WORD_5 { self.pages(self.fib.pn_bkmk, self.fib.pn_mac_bkmk) } else { &[] })
    }

    /// A glossary's entries. Real files list each name with the length of its text.
    pub fn entries(&self, length: usize) -> Result<Vec<Span<Vec<u8>>>> {
        let mut cursor = Cursor::new("BFTB", self.pages(self.fib.pn_bftb, self.end()));
        let mut entries = Vec::new();
        let mut end = 0_usize;
        while self.fib.dty == kind::GLOSSARY && end < length {
            let name = until_zero(cursor.rest());
            cursor.take(name.len() + 1)?;
            end = end.saturating_add(saturated(cursor.read::<u32>()?));
            if name.is_empty() || end > length {
                return Err(cursor.damaged("its entries don't add up to the text"));
            }
            entries.push(Span { end, value: name.into() });
        }
        Ok(entries)
    }

    /// The fonts of Write, or the summary of Word for DOS.
    pub fn last_table(&self) -> &'a [u8] {
        self.pages(self.fib.pn_sumd, self.end())
    }
}

/// What was read, or nothing if it is damaged, which is reported.
fn repaired<T>(outcome: Result<T>, cause: Cause<'_>, report: &mut Report) -> Option<T> {
    if outcome.is_err() {
        report.lose(cause, None);
    }
    outcome.ok()
}

/// Runs with their whole properties, of which the file has only the start.
fn completed_runs<T: Wire>(runs: Vec<Span<&[u8]>>, usual: &T) -> Vec<Span<T>> {
    runs.into_iter().map(|run| Span { end: run.end, value: completed(run.value, usual) }).collect()
}

pub fn load(file: &File<'_>, report: &mut Report) -> Result<Stored> {
    let mut stored = Stored::new(file.dialect, file.fib);
    stored.text = file.text()?.into();
    let length = stored.text.len();
    if file.end().max(file.fib.pn_sumd.into()) > file.bytes.len().div_ceil(PAGE)
        || !file.bytes.len().is_multiple_of(PAGE) && file.end() * PAGE > file.bytes.len()
    {
        report.lose(CUT_OFF, None);
    }
    let [characters, paragraphs] = file.property_pages().map(|pages| file.runs(pages, length, report));
    stored.characters = completed_runs(characters, &Chp::USUAL);
    stored.paragraphs = completed_runs(paragraphs, &Pap::usual());
    let mut sections = repaired(file.sections(), PAGE_SETUP, report).unwrap_or_default();
    sections.pop_if(|last| last.fc_sep == NO_SEP && saturated::<usize>(last.cp) > length);
    for sed in sections {
        stored
            .sections
            .push(Span { end: saturated(sed.cp), value: repaired(file.sep(sed), PAGE_SETUP, report).flatten() });
    }
    let facts = file.dialect.facts();
    if facts.has_font_table {
        repaired(fonts::decode(file.last_table(), &mut stored.fonts), FONTS, report);
    }
    if facts.has_notes_and_bookmarks {
        stored.notes = repaired(file.notes(length), NOTES, report).unwrap_or_default();
        stored.marks = repaired(file.marks(), MARKS, report).unwrap_or_default();
        stored.entries = repaired(file.entries(length), ENTRIES, report).unwrap_or_default();
    }
    if facts.has_settings && file.fib.dty == kind::DOCUMENT {
        stored.summary = repaired(Summary::decode(file.last_table()), SUMMARY, report).flatten();
    }
    Ok(stored)
}
