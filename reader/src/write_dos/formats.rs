//! Turns properties into formatting, which states only what differs from its style.

use std::collections::{BTreeMap, BTreeSet};

use model::cascade::Cascade;
use model::defaults::{self, beyond};
use model::sparse::Sparse;
use model::*;
use rustc_hash::FxHashMap;
use wire::write_dos::character::{Chp, flag};
use wire::write_dos::paragraph::{self, Pap, rhc};
use wire::write_dos::section::Sep;
use wire::write_dos::style::{self, STANDARD_PARAGRAPH, STANDARD_SECTION};
use wire::write_dos::{Dialect, Stored, completed, dop};

use super::sheet::{Entry, Sheet};

/// The formatting of characters, with the index of their font.
#[derive(Clone)]
pub struct Characters {
    pub format: Shared<CharFormat>,
    pub font: usize,
}

pub struct Formats {
    dialect: Dialect,
    /// Text that is struck through is deleted.
    marks_revisions: bool,
    sheet: Sheet,
    names: BTreeMap<u8, Name>,
    pub cascade: Cascade,
    pub fonts: Vec<Font>,
    /// The indexes of the fonts that have been met.
    pub used_fonts: BTreeSet<usize>,
    characters: FxHashMap<(u8, Chp), Characters>,
    paragraphs: FxHashMap<Pap, Shared<ParagraphFormat>>,
}

/// The name of a style that has a fixed use.
fn built_in(code: u8) -> Option<String> {
    let level = |codes: std::ops::RangeInclusive<u8>| code - codes.start() + 1;
    Some(match code {
        style::FOOTNOTE_REFERENCE => "Footnote Reference".into(),
        style::PAGE_NUMBER => "Page Number".into(),
        style::ANNOTATION_REFERENCE => "Comment Reference".into(),
        style::LINE_NUMBER => "Line Number".into(),
        STANDARD_PARAGRAPH => Style::NORMAL.into(),
        style::FOOTNOTE_TEXT => "Footnote Text".into(),
        style::ANNOTATION_TEXT => "Comment Text".into(),
        style::RUNNING_HEAD => "Header".into(),
        _ if style::HEADINGS.contains(&code) => format!("Heading {}", level(style::HEADINGS)),
        _ if style::INDEX_ENTRIES.contains(&code) => format!("Index {}", level(style::INDEX_ENTRIES)),
        _ if style::CONTENTS_ENTRIES.contains(&code) => format!("TOC {}", level(style::CONTENTS_ENTRIES)),
        _ => return None,
    })
}

/// Any other style is named by its remark, followed by its code if the remark alone would be ambiguous.
fn name_by_remark(code: u8, entry: &Entry, names: &BTreeMap<u8, Name>) -> String {
    let remark = entry.remark.replace(',', ";");
    let is_taken = remark.is_empty()
        || wire::built_in_styles::sti(&remark).is_some()
        || names.values().any(|name| name.eq_ignore_ascii_case(&remark));
    if is_taken { format!("{remark} {code}").trim().into() } else { remark }
}

impl Formats {
    /// Defines the styles of a sheet in a document that has the fonts.
    pub fn new(stored: &Stored, sheet: Sheet, document: &mut Document) -> Self {
        let dialect = stored.dialect;
        let fonts = document.fonts.clone();
        let usual = defaults::CHARACTER.overlaid(&document.styles.default_character);
        let mut names = BTreeMap::new();
        let mut used_fonts = BTreeSet::from([0]);
        for (&code, entry) in sheet.range(style::OF_CHARACTERS.start..style::OF_PARAGRAPHS.end) {
            let kind = if style::OF_CHARACTERS.contains(&code) { StyleKind::Character } else { StyleKind::Paragraph };
            let name = built_in(code).unwrap_or_else(|| name_by_remark(code, entry, &names));
            let character = beyond(entry.chp.lower(dialect, &fonts), &usual);
            let mut style = make!(Style { name: name.into(), kind, character });
            if kind == StyleKind::Paragraph {
                style.paragraph =
                    beyond(completed(&entry.properties, &Pap::usual()).lower(dialect), &defaults::PARAGRAPH);
                style.paragraph.outline_level = style::HEADINGS.contains(&code).then(|| code - style::HEADINGS.start());
            }
            used_fonts.insert(entry.chp.font(dialect));
            names.insert(code, style.name.clone());
            document.styles.define(style);
        }
        Self {
            dialect,
            marks_revisions: dialect.facts().has_settings && stored.fib.dop & dop::MARK_REVISIONS != 0,
            sheet,
            names,
            cascade: Cascade::new(&document.styles),
            fonts,
            used_fonts,
            characters: FxHashMap::default(),
            paragraphs: FxHashMap::default(),
        }
    }

    /// The code of the style that a paragraph has, or had before it was formatted directly.
    pub fn code(&self, pap: &Pap) -> u8 {
        let code = style::applied(pap.style).unwrap_or(pap.stc_norm_chp & 0x7F);
        if style::OF_PARAGRAPHS.contains(&code) && self.sheet.contains_key(&code) { code } else { STANDARD_PARAGRAPH }
    }

    fn name(&self, code: u8) -> Option<Name> {
        self.names.get(&code).filter(|_| code != STANDARD_PARAGRAPH).cloned()
    }

    /// The properties that hold for a paragraph.
    pub fn resolve(&self, pap: &Pap) -> Pap {
        let Some(entry) = self.sheet.get(&self.code(pap)).filter(|_| pap.style & style::STYLED != 0) else {
            return *pap;
        };
        let given = completed(&entry.properties, &Pap::usual());
        let own = paragraph::flag::FROM_MARGINS;
        Pap {
            style: pap.style,
            level: pap.level,
            rhc: given.rhc & !rhc::RUNNING_HEAD | pap.rhc & rhc::RUNNING_HEAD,
            flags: given.flags & !own | pap.flags & own,
            ..given
        }
    }

    /// The properties that hold for a section.
    pub fn section(&self, sep: Option<Sep>) -> Sep {
        let usual = Sep::usual(self.dialect);
        let code = sep.map_or(Some(STANDARD_SECTION), |sep| style::applied(sep.style));
        let entry = code.filter(|&code| code >= STANDARD_SECTION).and_then(|code| self.sheet.get(&code));
        entry.map(|entry| completed(&entry.properties, &usual)).or(sep).unwrap_or(usual)
    }

    /// The formatting of a paragraph whose properties are resolved.
    pub fn paragraph(&mut self, pap: &Pap) -> Shared<ParagraphFormat> {
        if let Some(known) = self.paragraphs.get(pap) {
            return known.clone();
        }
        let style = self.name(self.code(pap));
        let mut format = pap.lower(self.dialect);
        let beneath =
            defaults::PARAGRAPH.overlaid(&self.cascade.paragraph(&make!(ParagraphFormat { style: style.clone() })));
        let cleared = beneath.tabs.as_slice().iter().map(|stop| TabStop::new(stop.position, TabKind::Clear));
        format.tabs = cleared.chain(format.tabs.as_slice().iter().copied()).collect();
        format = beyond(format, &beneath);
        format.style = style;
        self.paragraphs.entry(*pap).or_insert(format.into()).clone()
    }

    /// The formatting of characters in a paragraph of the style with this code.
    pub fn character(&mut self, code: u8, stored: Chp) -> Characters {
        if let Some(known) = self.characters.get(&(code, stored)) {
            return known.clone();
        }
        let own = style::applied(stored.style)
            .filter(|own| style::OF_CHARACTERS.contains(own) && self.sheet.contains_key(own));
        let given = self.sheet.get(&own.unwrap_or(code)).filter(|_| stored.style & style::STYLED != 0);
        let mut chp =
            given.map_or(stored, |entry| Chp { flags: entry.chp.flags | stored.flags & flag::NEW, ..entry.chp });
        if self.marks_revisions && chp.has(flag::STRIKE) {
            chp.flags |= flag::HIDDEN;
        }
        let style = own.and_then(|own| self.name(own));
        let beneath = self.cascade.character(self.name(code).as_ref(), &make!(CharFormat { style: style.clone() }));
        let mut format = beyond(chp.lower(self.dialect, &self.fonts), &defaults::CHARACTER.overlaid(&beneath));
        format.style = style;
        let font = chp.font(self.dialect);
        self.used_fonts.insert(font);
        self.characters.entry((code, stored)).or_insert(Characters { format: format.into(), font }).clone()
    }
}
