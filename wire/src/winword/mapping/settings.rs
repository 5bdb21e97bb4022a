//! The document's settings.

use model::{Compression, Editing, NumberFormat, Properties, Protection, Restart, SectionFormat, Settings, Twips};

use crate::codes::Coded;
use crate::compatibility::{INVERTED, OPTIONS, WORD_2003, options};
use crate::record::{Put, Wire, narrow};
use crate::winword::dop::*;

/// The fields that protect the document, each with what it allows. The first changes the meaning of the second.
const PROTECTIONS: [(Bits, Editing); 4] = [
    (F_TREAT_LOCK_ATN_AS_READ_ONLY, Editing::None),
    (F_LOCK_ATN, Editing::Comments),
    (F_PROT_ENABLED, Editing::Forms),
    (F_LOCK_REV, Editing::TrackedChanges),
];

/// The bytes of each copy of the compatibility options. A later one is longer, and prevails.
const COPIES_OF_OPTIONS: [std::ops::Range<usize>; 3] =
    [COPTS_60.offset..COPTS_60.offset + 2, COPTS_80.offset..COPTS_80.offset + 4, COPTS..COPTS + 12];
/// The later options that make Word behave as Word 97 did. They are on for a version from before them.
const AS_WORD_97: u128 = 0b111_1111_0111 << 32;

type Switch = fn(&mut Settings) -> &mut bool;

const SWITCHES: [(Bits, Switch); 10] = [
    (F_DISP_BK_SP_SAVED, |settings| &mut settings.show_background),
    (F_FACING_PAGES, |settings| &mut settings.even_and_odd_headers),
    (F_HYPH_CAPITALS, |settings| &mut settings.hyphenate_capitals),
    (F_AUTO_HYPHEN, |settings| &mut settings.hyphenate),
    (F_REV_MARKING, |settings| &mut settings.track_changes),
    (F_MIRROR_MARGINS, |settings| &mut settings.mirror_margins),
    (I_GUTTER_POS, |settings| &mut settings.gutter_at_top),
    (F_KERNING_PUNCT, |settings| &mut settings.kern_punctuation),
    (F_INCLUDE_HEADER, |settings| &mut settings.border_surrounds_header),
    (F_INCLUDE_FOOTER, |settings| &mut settings.border_surrounds_footer),
];

impl Dop {
    /// A Word 2003 Dop. Word 97 and 2000 number all notes as it says, so it gets the numbering of one section.
    pub fn new(settings: &Settings, section: &SectionFormat, properties: &Properties) -> Self {
        let mut dop = Self::word2003();
        let mut settings = settings.clone();
        for (field, switch) in SWITCHES {
            dop.set(field, (*switch(&mut settings)).into());
        }
        dop.set(DXA_TAB, narrow(settings.default_tab.0));
        dop.set(DXA_HOT_Z, narrow(settings.hyphenation_zone.0));
        dop.set(C_CONSEC_HYP_LIM, settings.hyphenation_limit);
        dop.set(EPC, note_position::of_endnotes(settings.endnotes_after_section));
        dop.set(I_JUSTIFICATION, settings.compression.code());
        dop.set(FPC, if section.footnotes_below_text { note_position::BELOW_TEXT } else { note_position::PAGE_BOTTOM });
        for (fields, notes) in [(FOOTNOTES, section.footnotes), (ENDNOTES, section.endnotes)] {
            dop.set(fields.restart, notes.restart.code());
            dop.set(fields.start, notes.start);
            dop.set(fields.format, notes.format.code());
        }
        dop.set_compatibility(&settings);
        if let Some(protection) = &settings.protection {
            dop.set_protection(protection);
        }
        dop.0.set(DTTM_CREATED, [properties.created, properties.last_saved, properties.last_printed].map(dttm));
        dop
    }

    fn set_compatibility(&mut self, settings: &Settings) {
        let on = OPTIONS.iter().filter(|(name, _)| settings.compatibility.contains(*name)).filter_map(|(_, bit)| *bit);
        let copts = on.fold(INVERTED, |copts, bit| copts ^ 1 << bit).to_le_bytes();
        for copy in COPIES_OF_OPTIONS {
            self.0[copy.clone()].copy_from_slice(&copts[..copy.len()]);
        }
    }

    fn set_protection(&mut self, &Protection { allows, short_hash, .. }: &Protection) {
        for (field, other) in PROTECTIONS {
            let is_meant = other == allows || (allows, other) == (Editing::None, Editing::Comments);
            self.set(field, is_meant.into());
        }
        self.set(F_ENFORCE_DOC_PROT, 1);
        self.set(I_DOC_PROT_CUR, allows.code());
        self.0.set(L_KEY_PROT_DOC, short_hash);
    }

    /// The settings that it states.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for (field, switch) in SWITCHES {
            if let Some(value) = self.get(field) {
                *switch(&mut settings) = value == 1;
            }
        }
        let length = |field: Bits| self.get(field).map(|length| Twips(length.into()));
        settings.default_tab = length(DXA_TAB).filter(|tab| tab.0 > 0).unwrap_or(settings.default_tab);
        settings.hyphenation_zone = length(DXA_HOT_Z).unwrap_or(settings.hyphenation_zone);
        settings.hyphenation_limit = self.get(C_CONSEC_HYP_LIM).unwrap_or(0);
        settings.endnotes_after_section = self.get(EPC) == Some(note_position::SECTION_END);
        settings.compression = self.get(I_JUSTIFICATION).and_then(Compression::from_code).unwrap_or(Compression::None);
        settings.protection = self.protection();
        let mut copts = (INVERTED & 0xFFFF_FFFF | AS_WORD_97).to_le_bytes();
        for copy in COPIES_OF_OPTIONS {
            if let Some(bytes) = self.0.get(copy) {
                copts[..bytes.len()].copy_from_slice(bytes);
            }
        }
        settings.compatibility = options((u128::from_le_bytes(copts) ^ INVERTED) | WORD_2003).collect();
        settings
    }

    fn protection(&self) -> Option<Protection> {
        let is_on = |field: Bits| self.get(field) == Some(1);
        let old = PROTECTIONS
            .into_iter()
            .find(|&(field, allows)| is_on(field) && (allows != Editing::None || is_on(F_LOCK_ATN)))
            .map(|(_, allows)| allows);
        let new = self.get(I_DOC_PROT_CUR).filter(|_| is_on(F_ENFORCE_DOC_PROT)).and_then(Editing::from_code);
        let mut protection = Protection::new(old.or(new)?);
        protection.short_hash = u32::at(&self.0, L_KEY_PROT_DOC).unwrap_or(0);
        Some(protection)
    }

    /// Gives a section the numbering of notes that the Dop states.
    pub fn number_notes(&self, section: &mut SectionFormat) {
        section.footnotes_below_text = self.get(FPC) == Some(note_position::BELOW_TEXT);
        for (fields, notes) in [(FOOTNOTES, &mut section.footnotes), (ENDNOTES, &mut section.endnotes)] {
            notes.restart = self.get(fields.restart).and_then(Restart::from_code).unwrap_or_default();
            notes.start = self.get(fields.start).unwrap_or(1).max(1);
            let code = self.get(fields.format).or(self.get(fields.old_format));
            notes.format = code.and_then(NumberFormat::from_code).unwrap_or(notes.format);
        }
    }
}
