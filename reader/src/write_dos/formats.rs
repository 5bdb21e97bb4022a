//! Turns properties into formatting, which states only what differs from its style.

use std::collections::{BTreeMap, BTreeSet};

use model::cascade::Cascade;
use model::neutral::{self, beyond};
use model::sparse::Sparse;
use model::*;
use rustc_hash::FxHashMap;
use wire::write_dos::character::{Chp, flag};
use wire::write_dos::paragraph::{self, Pap, STANDARD};
use wire::write_dos::section::{self, Sep};
use wire::write_dos::{Dialect, Stored, completed, dop};

use super::sheet::Sheet;

pub struct Formats {
    dialect: Dialect,
    /// Text that is struck through is deleted.
    marks_revisions: bool,
    sheet: Sheet,
    names: BTreeMap<u8, Name>,
    pub cascade: Cascade,
    pub fonts: Vec<Font>,
    /// The indexes of the fonts that have been met.
    pub used: BTreeSet<usize>,
    characters: FxHashMap<(u8, Chp), (Shared<CharFormat>, usize)>,
    paragraphs: FxHashMap<Pap, Shared<ParagraphFormat>>,
}

/// The name of a style that has a fixed use.
fn built_in(code: u8) -> Option<String> {
    Some(match code {
        13 => "Footnote Reference".into(),
        19 => "Page Number".into(),
        26 => "Comment Reference".into(),
        29 => "Line Number".into(),
        STANDARD => Style::NORMAL.into(),
        39 => "Footnote Text".into(),
        87 => "Comment Text".into(),
        88..=94 => format!("Heading {}", code - 87),
        95..=98 => format!("Index {}", code - 94),
        99..=102 => format!("TOC {}", code - 98),
        103 => "Header".into(),
        _ => return None,
    })
}

impl Formats {
    /// Defines the styles of a sheet in a document that has the fonts.
    pub fn new(stored: &Stored, sheet: Sheet, document: &mut Document) -> Self {
        let (dialect, fonts, mut names) = (stored.dialect, document.fonts.clone(), BTreeMap::<u8, Name>::new());
        let (usual, mut used) = (neutral::CHARACTER.overlaid(&document.styles.default_character), BTreeSet::from([0]));
        for (&code, entry) in sheet.range(1..section::STANDARD) {
            let kind = if code < STANDARD { StyleKind::Character } else { StyleKind::Paragraph };
            let remark = entry.remark.replace(',', ";");
            let is_taken = remark.is_empty()
                || wire::built_in_styles::sti(&remark).is_some()
                || names.values().any(|name| name.eq_ignore_ascii_case(&remark));
            let name = built_in(code)
                .unwrap_or_else(|| if is_taken { format!("{remark} {code}").trim().into() } else { remark });
            let mut style =
                make!(Style { name: name.into(), kind, character: beyond(entry.chp.lower(dialect, &fonts), &usual) });
            if kind == StyleKind::Paragraph {
                style.paragraph =
                    beyond(completed(&entry.properties, &Pap::usual()).lower(dialect), &neutral::PARAGRAPH);
                style.paragraph.outline_level = (88..=94).contains(&code).then(|| code - 88);
            }
            used.insert(entry.chp.font(dialect));
            names.insert(code, style.name.clone());
            document.styles.define(style);
        }
        let marks_revisions = dialect == Dialect::Dos && stored.fib.dop & dop::MARK_REVISIONS != 0;
        let (characters, paragraphs) = Default::default();
        Self {
            dialect,
            marks_revisions,
            sheet,
            names,
            cascade: Cascade::new(&document.styles),
            fonts,
            used,
            characters,
            paragraphs,
        }
    }

    /// The code of the style that a paragraph has, or had before it was formatted directly.
    pub fn code(&self, pap: &Pap) -> u8 {
        let code = if pap.style & 1 != 0 { pap.style >> 1 } else { pap.stc_norm_chp & 0x7F };
        Some(code)
            .filter(|code| (STANDARD..section::STANDARD).contains(code) && self.sheet.contains_key(code))
            .unwrap_or(STANDARD)
    }

    fn name(&self, code: u8) -> Option<Name> {
        self.names.get(&code).filter(|_| code != STANDARD).cloned()
    }

    /// The properties that hold for a paragraph.
    pub fn resolve(&self, pap: &Pap) -> Pap {
        let Some(entry) = self.sheet.get(&self.code(pap)).filter(|_| pap.style & 1 != 0) else { return *pap };
        let given = completed(&entry.properties, &Pap::usual());
        let own = paragraph::flag::FROM_MARGINS;
        Pap {
            style: pap.style,
            level: pap.level,
            rhc: given.rhc & !15 | pap.rhc & 15,
            flags: given.flags & !own | pap.flags & own,
            ..given
        }
    }

    /// The properties that hold for a section.
    pub fn section(&self, sep: Option<Sep>) -> Sep {
        let usual = Sep::usual(self.dialect);
        let code = sep.map_or(Some(section::STANDARD), |sep| (sep.style & 1 != 0).then_some(sep.style >> 1));
        let entry = code.filter(|&code| code >= section::STANDARD).and_then(|code| self.sheet.get(&code));
        entry.map(|entry| completed(&entry.properties, &usual)).or(sep).unwrap_or(usual)
    }

    /// The formatting of a paragraph whose properties are resolved.
    pub fn paragraph(&mut self, pap: &Pap) -> Shared<ParagraphFormat> {
        if let Some(known) = self.paragraphs.get(pap) {
            return known.clone();
        }
        let (style, mut format) = (self.name(self.code(pap)), pap.lower(self.dialect));
        let beneath =
            neutral::PARAGRAPH.overlaid(&self.cascade.paragraph(&make!(ParagraphFormat { style: style.clone() })));
        let cleared = beneath.tabs.as_slice().iter().map(|stop| TabStop::new(stop.position, TabKind::Clear));
        format.tabs = cleared.chain(format.tabs.as_slice().iter().copied()).collect();
        format = beyond(format, &beneath);
        format.style = style;
        self.paragraphs.entry(*pap).or_insert(format.into()).clone()
    }

    /// The formatting of characters in a paragraph of the style with this code, and the index of their font.
    pub fn character(&mut self, code: u8, stored: Chp) -> (Shared<CharFormat>, usize) {
        if let Some(known) = self.characters.get(&(code, stored)) {
            return known.clone();
        }
        let own = Some(stored.style >> 1)
            .filter(|own| stored.style & 1 != 0 && (1..STANDARD).contains(own) && self.sheet.contains_key(own));
        let given = self.sheet.get(&own.unwrap_or(code)).filter(|_| stored.style & 1 != 0);
        let mut chp =
            given.map_or(stored, |entry| Chp { flags: entry.chp.flags | stored.flags & flag::NEW, ..entry.chp });
        chp.flags |= if self.marks_revisions && chp.has(flag::STRIKE) { flag::HIDDEN } else { 0 };
        let style = own.and_then(|own| self.name(own));
        let beneath = self.cascade.character(self.name(code).as_ref(), &make!(CharFormat { style: style.clone() }));
        let mut format = beyond(chp.lower(self.dialect, &self.fonts), &neutral::CHARACTER.overlaid(&beneath));
        format.style = style;
        self.used.insert(chp.font(self.dialect));
        self.characters.entry((code, stored)).or_insert((format.into(), chp.font(self.dialect))).clone()
    }
}
