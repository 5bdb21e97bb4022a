//! Checks a Write or Word for DOS file.

use std::ops::Range;

use model::{Report, Result};
use wire::bitmap::is_whole_metafile;
use wire::record::fitted;
use wire::write_dos::character::flag;
use wire::write_dos::paragraph::{PICTURE, Pap, STANDARD};
use wire::write_dos::picture::{self, OBJECT, Pic};
use wire::write_dos::text::{PAGE_MARK, PARAGRAPH_MARK, special};
use wire::write_dos::*;

use super::{Findings, Rule};
use crate::write_dos::load::{File, load};

pub fn check(file: &File<'_>, findings: &mut Findings) -> Result<()> {
    let length = file.text()?.len();
    header(file, findings);
    for (pages, most) in file.property_pages().into_iter().zip(file.dialect.sizes()) {
        runs(file, pages, most, findings);
    }
    if file.fib.dty == kind::STYLE_SHEET {
        let is_whole =
            file.text()?.chunks(32).all(|record| record.len() == 32 && record[0] < 128 && record[31] == b'\n');
        findings.expect(is_whole, Rule::StyleSheet, ("text", 0), "It isn't made of records of 32 bytes.");
        return Ok(());
    }
    let stored = load(file, &mut Report::default())?;
    paragraphs(&stored, findings);
    characters(&stored, findings);
    sections(file, &stored, findings);
    let at = |name: &'static str, page: u16| (name, usize::from(page) * PAGE);
    if file.dialect == Dialect::Write {
        findings.read(
            decode_table::<Pgd>("PGTB", file.pages(file.fib.pn_bftb, file.fib.pn_sumd)),
            Rule::TableForm,
            at("PGTB", file.fib.pn_bftb),
        );
        let at = at("FFNTB", file.fib.pn_sumd);
        findings.read(fonts::decode(file.last_table(), &mut Vec::new()), Rule::FontTable, at);
        findings.expect(!stored.fonts.is_empty(), Rule::FontTable, at, "There is no font.");
        return Ok(());
    }
    for note in findings.read(file.notes(length), Rule::NoteTable, at("FNTB", file.fib.pn_fntb)).unwrap_or_default() {
        let before = &stored.text[..fitted(note.cp_ftn)];
        let starts_paragraph = before.ends_with(PARAGRAPH_MARK) || before.ends_with(&[PAGE_MARK]);
        findings.expect(
            starts_paragraph,
            Rule::FinalMark,
            ("text", before.len()),
            "A footnote starts within a paragraph.",
        );
    }
    for bookmark in findings
        .read(file.marks(), Rule::BookmarkTable, at("bookmarks", file.fib.pn_bkmk))
        .unwrap_or_default()
        .bookmarks
    {
        findings.expect(
            bookmark.end <= length + 2,
            Rule::BookmarkTable,
            ("text", bookmark.start),
            "A bookmark ends past the text.",
        );
    }
    findings.read(file.entries(length), Rule::TableForm, at("BFTB", file.fib.pn_bftb));
    Ok(())
}

fn header(file: &File<'_>, findings: &mut Findings) {
    let (fib, count) = (&file.fib, file.bytes.len().div_ceil(PAGE));
    let pages: Vec<usize> = fib.pages().into_iter().chain([file.end(), count]).collect();
    findings.expect(
        pages.is_sorted(),
        Rule::PageOrder,
        ("FIB", 18),
        format_args!("The tables and the ends are at the pages {pages:?}."),
    );
    let mut usual =
        |holds: bool, offset: usize, message: &str| findings.expect(holds, Rule::BlockHeader, ("FIB", offset), message);
    usual(fib.reserved == [0; 4], 6, "The reserved words aren't zero.");
    usual(file.bytes.len().is_multiple_of(PAGE), 0, "The file is no whole number of pages.");
    if file.dialect == Dialect::Write {
        usual(file.end() == count, 96, "The count of pages isn't that of the file.");
        usual(fib.pn_fntb == fib.pn_bkmk, 20, "A Write file has a table of footnotes.");
    } else {
        usual(fib.code_page == 0 || (437..=950).contains(&fib.code_page), 126, "The code page is none of DOS.");
        usual(fib.sz_ssht.as_flattened().contains(&0), 30, "The path of the style sheet has no end.");
    }
}

fn runs(file: &File<'_>, pages: Range<usize>, most: usize, findings: &mut Findings) {
    let (mut reach, end, first) = (PAGE, fitted::<usize>(file.fib.fc_mac), pages.start * PAGE);
    for number in pages.take(file.bytes.len() / PAGE) {
        let at = ("FKP", number * PAGE);
        let Some(page) = findings.read(fkp::decode(file.bytes, number), Rule::PageRuns, at) else { return };
        findings.expect(
            page.first == reach,
            Rule::PageCoverage,
            at,
            format_args!("It starts at {}, not at {reach}.", page.first),
        );
        for (limit, properties) in page.runs {
            findings.expect(limit > reach || end == PAGE, Rule::PageRuns, at, "Its runs don't ascend.");
            findings.expect(
                properties.len() <= most,
                Rule::PageRuns,
                at,
                format_args!("A run has {} bytes of properties.", properties.len()),
            );
            reach = limit;
        }
    }
    // The mark at the end of the document isn't stored, and may have a run.
    findings.expect(
        (end..=end + 2).contains(&reach),
        Rule::PageCoverage,
        ("FKP", first),
        format_args!("The runs end at {reach}, and the text at {end}."),
    );
}

/// Each span with its start and its text.
fn spans<'a, T>(spans: &'a [Span<T>], text: &'a [u8]) -> impl Iterator<Item = (usize, &'a [u8], &'a T)> {
    let starts = [0].into_iter().chain(spans.iter().map(|span| span.0));
    starts.zip(spans).map(|(start, (end, properties))| (start, &text[start..*end], properties))
}

fn paragraphs(stored: &Stored, findings: &mut Findings) {
    let (dialect, mut has_body) = (stored.dialect, false);
    for (start, text, pap) in spans(&stored.paragraphs, &stored.text) {
        let at = ("Papx", start);
        values(pap, dialect, at, findings);
        let is_head = heads::code(pap.rhc, dialect).is_some();
        findings.expect(!(is_head && has_body), Rule::HeaderPlace, at, "A header or footer follows the body.");
        has_body |= !is_head && dialect == Dialect::Write;
        if dialect == Dialect::Write && pap.rhc & PICTURE != 0 {
            one_picture(text, stored.fib.ident, ("text", start), findings);
            continue;
        }
        let inner = text.strip_suffix(PARAGRAPH_MARK).or(text.strip_suffix(&[PAGE_MARK]));
        let is_one = inner
            .or((start + text.len() == stored.text.len()).then_some(text))
            .is_some_and(|inner| memchr::memchr2(b'\r', b'\n', inner).is_none());
        findings.expect(is_one, Rule::ParagraphRun, at, "A run of paragraph properties isn't one paragraph.");
    }
}

fn values(pap: &Pap, dialect: Dialect, at: super::At<'_>, findings: &mut Findings) {
    let tabs: Vec<_> = pap.tabs.iter().take(dialect.tabs()).take_while(|tab| tab.dxa != 0).collect();
    let mut valid = |holds: bool, message: &str| findings.expect(holds, Rule::PropertyValue, at, message);
    valid(tabs.is_sorted_by_key(|tab| tab.dxa), "Its tab stops don't ascend.");
    valid(
        tabs.iter().all(|tab| dialect.pick(matches!(tab.kind & 7, 0 | 3), tab.kind & 7 <= 4)),
        "A tab stop is of no known kind.",
    );
    valid(pap.shade & 0x7F <= 100, "It is shaded by more than 100 percent.");
    let has_style = pap.style & 1 == 0 || (STANDARD..section::STANDARD).contains(&(pap.style >> 1));
    valid(dialect.pick(pap.flags <= 3 && pap.rhc < 0x20, has_style), "Its style or its reserved bits are wrong.");
}

fn one_picture(bytes: &[u8], ident: u16, at: super::At<'_>, findings: &mut Findings) {
    let Some((pic, data)) = findings.read(Pic::split(bytes), Rule::PictureData, at) else { return };
    findings.read(picture::decode(bytes), Rule::PictureData, at);
    findings.expect(
        pic.mm != OBJECT || ident == IDENT_OBJECTS,
        Rule::ObjectStorage,
        at,
        "The header doesn't announce objects.",
    );
    findings.expect(
        pic.mm >= picture::BITMAP || is_whole_metafile(data),
        Rule::PictureData,
        at,
        "The metafile isn't whole.",
    );
}

fn characters(stored: &Stored, findings: &mut Findings) {
    let (dialect, body) = (stored.dialect, stored.notes.first().map_or(stored.text.len(), |note| fitted(note.cp_ftn)));
    for (start, text, chp) in spans(&stored.characters, &stored.text) {
        let at = ("Chpx", start);
        let has_font = dialect == Dialect::Dos || chp.font(dialect) < stored.fonts.len().max(1);
        findings.expect(has_font, Rule::ModifierIndex, at, format_args!("There is no font {}.", chp.font(dialect)));
        findings.expect(chp.hps > 0, Rule::PropertyValue, at, "The font has no size.");
        for (position, code) in (start..).zip(text).filter(|_| chp.has(flag::SPECIAL)) {
            findings.expect(
                (1..=dialect.pick(1, special::NEXT_PAGE)).contains(code),
                Rule::PropertyValue,
                at,
                "Ordinary text is marked as special.",
            );
            let is_listed = || stored.notes.binary_search_by_key(&position, |note| fitted(note.cp_ref)).is_ok();
            let is_reference =
                position < body && dialect == Dialect::Dos && [special::FOOTNOTE, special::ANNOTATION].contains(code);
            findings.expect(!is_reference || is_listed(), Rule::NoteTable, at, "A reference has no footnote.");
        }
    }
}

fn sections(file: &File<'_>, stored: &Stored, findings: &mut Findings) {
    let (at, length) = (("SETB", usize::from(file.fib.pn_setb) * PAGE), stored.text.len());
    let all = findings.read(file.sections(), Rule::SectionTable, at).unwrap_or_default();
    let covers = all.is_sorted_by(|one, next| one.cp < next.cp)
        && all.last().is_none_or(|last| (length..=length + 2).contains(&fitted(last.cp)));
    findings.expect(covers, Rule::SectionTable, at, "The sections don't cover the text in order.");
    for sed in all {
        let is_marked = file.dialect == Dialect::Write
            || fitted::<usize>(sed.cp) >= length
            || stored.text[..fitted(sed.cp)].ends_with(&[PAGE_MARK]);
        findings.expect(
            is_marked,
            Rule::SectionTable,
            at,
            format_args!("The section that ends at {} has no mark.", sed.cp),
        );
        let Some(Some(sep)) = findings.read(file.sep(sed), Rule::SectionTable, at) else { continue };
        let fits =
            |start: u16, size: u16, whole: u16| size > 0 && start.checked_add(size).is_some_and(|end| end <= whole);
        let is_on_page = fits(sep.ya_top, sep.dya_text, sep.ya_page) && fits(sep.xa_left, sep.dxa_text, sep.xa_page);
        findings.expect(is_on_page, Rule::PropertyValue, ("Sepx", fitted(sed.cp)), "The text doesn't lie on the page.");
    }
}
