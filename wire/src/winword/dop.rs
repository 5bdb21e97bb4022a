//! The document's settings. [MS-DOC] Dop.

use model::{
    Compression, Editing, NoteNumbers, NumberFormat, Properties, Protection, Restart, SectionFormat, Settings,
    Timestamp, Twips,
};

use crate::codes::Coded;
use crate::compatibility::{INVERTED, OPTIONS, WORD_2003, options};
use crate::record::{Put, Wire, bits, fitted};

/// A field: the offset of its 16-bit word, its first bit and its width.
#[derive(Clone, Copy)]
pub struct Bits(pub usize, pub u32, pub u32);

const FPC: Bits = Bits(0, 5, 2);
const DXA_TAB: Bits = Bits(10, 0, 16);
const DXA_HOT_Z: Bits = Bits(14, 0, 16);
const C_CONSEC_HYP_LIM: Bits = Bits(16, 0, 16);
const EPC: Bits = Bits(54, 0, 2);
const I_JUSTIFICATION: Bits = Bits(90, 1, 2);
/// How footnotes and endnotes restart, their first number, and their number format now and in Word 6.
const NOTES: [[Bits; 4]; 2] = [
    [Bits(2, 0, 2), Bits(2, 2, 14), Bits(492, 0, 16), Bits(54, 2, 4)],
    [Bits(52, 0, 2), Bits(52, 2, 14), Bits(494, 0, 16), Bits(54, 6, 4)],
];
/// The fields that protect the document, each with what it allows. The first changes the meaning of the second.
const PROTECTIONS: [(Bits, Editing); 4] = [
    (Bits(594, 0, 1), Editing::None),
    (Bits(6, 4, 1), Editing::Comments),
    (Bits(6, 9, 1), Editing::Forms),
    (Bits(6, 14, 1), Editing::TrackedChanges),
];
const F_ENFORCE_DOC_PROT: Bits = Bits(598, 3, 1);
const I_DOC_PROT_CUR: Bits = Bits(598, 4, 3);
const L_KEY_PROT_DOC: usize = 78;

const DTTM_CREATED: usize = 20;
/// The offset and size of each copy of the compatibility options. A later one is longer, and prevails.
const COPTS: [(usize, usize); 3] = [(8, 2), (84, 4), (508, 12)];

type Switch = fn(&mut Settings) -> &mut bool;

const SWITCHES: [(Bits, Switch); 10] = [
    (Bits(598, 7, 1), |settings| &mut settings.show_background),
    (Bits(0, 0, 1), |settings| &mut settings.even_and_odd_headers),
    (Bits(4, 11, 1), |settings| &mut settings.hyphenate_capitals),
    (Bits(4, 12, 1), |settings| &mut settings.hyphenate),
    (Bits(4, 15, 1), |settings| &mut settings.track_changes),
    (Bits(6, 5, 1), |settings| &mut settings.mirror_margins),
    (Bits(82, 15, 1), |settings| &mut settings.gutter_at_top),
    (Bits(90, 0, 1), |settings| &mut settings.kern_punctuation),
    (Bits(410, 12, 1), |settings| &mut settings.border_surrounds_header),
    (Bits(410, 13, 1), |settings| &mut settings.border_surrounds_footer),
];

/// The words that are not zero in a new Word 2003 document, and that the model has no say in: the view, the drawing
/// grid, the web options and what revision marks show.
#[rustfmt::skip]
const USUAL: [(usize, u16); 18] = [
    (0, 0x0002), (6, 0x1888), (54, 0x1000), (82, 0x0321), (400, 1440), (402, 1440), (404, 180), (406, 180),
    (408, 0x8181), (410, 0x0412), (504, 0x320C), (506, 0x5183), (542, 0x0808), (548, 0xF008), (550, 0x0FFF),
    (554, 0x5024), (594, 0x0400), (598, 0x0032),
];
/// The seven positions from here on are the greatest there is when the text has no such range.
const CP_MIN_RM: usize = 562;
const WORD_2003_SIZE: usize = 616;

/// The bytes of a Dop of any version.
#[derive(Clone, Debug, Default)]
pub struct Dop(pub Vec<u8>);

impl Dop {
    /// The value of a field, unless this version lacks it.
    pub fn get(&self, Bits(offset, shift, width): Bits) -> Option<u16> {
        u16::at(&self.0, offset).map(|word| bits(word, shift, width))
    }

    /// Sets a field, if this version has it.
    pub fn set(&mut self, Bits(offset, shift, width): Bits, value: u16) {
        if let Some(word) = u16::at(&self.0, offset) {
            let mask = bits(u16::MAX, 0, width) << shift;
            self.0.set(offset, word & !mask | value << shift & mask);
        }
    }

    /// A Word 2003 Dop. Word 97 and 2000 number all notes as it says, so it gets the numbering of one section.
    pub fn new(settings: &Settings, section: &SectionFormat, properties: &Properties) -> Self {
        let mut dop = Self(vec![0; WORD_2003_SIZE]);
        USUAL.into_iter().for_each(|(offset, word)| dop.0.set(offset, word));
        dop.0.set(CP_MIN_RM, [i32::MAX; 7]);
        let mut settings = settings.clone();
        SWITCHES.into_iter().for_each(|(field, switch)| dop.set(field, (*switch(&mut settings)).into()));
        dop.set(DXA_TAB, fitted(settings.default_tab.0));
        dop.set(DXA_HOT_Z, fitted(settings.hyphenation_zone.0));
        dop.set(C_CONSEC_HYP_LIM, settings.hyphenation_limit);
        dop.set(EPC, if settings.endnotes_after_section { 0 } else { 3 });
        dop.set(I_JUSTIFICATION, settings.compression.code());
        dop.set(FPC, if section.footnotes_below_text { 2 } else { 1 });
        for ([restart, start, format, _], notes) in NOTES.into_iter().zip([section.footnotes, section.endnotes]) {
            dop.set(restart, notes.restart.code());
            dop.set(start, notes.start);
            dop.set(format, notes.format.code());
        }
        let on =
            OPTIONS.iter().filter(|option| settings.compatibility.contains(option.0)).filter_map(|option| option.1);
        let copts = on.fold(INVERTED, |copts, bit| copts ^ 1 << bit).to_le_bytes();
        COPTS.into_iter().for_each(|(offset, size)| dop.0[offset..][..size].copy_from_slice(&copts[..size]));
        if let Some(Protection { allows, short_hash, .. }) = settings.protection {
            let is_meant = |other: Editing| other == allows || (allows, other) == (Editing::None, Editing::Comments);
            PROTECTIONS.into_iter().for_each(|(field, other)| dop.set(field, is_meant(other).into()));
            dop.set(F_ENFORCE_DOC_PROT, 1);
            dop.set(I_DOC_PROT_CUR, allows.code());
            dop.0.set(L_KEY_PROT_DOC, short_hash);
        }
        dop.0.set(DTTM_CREATED, [properties.created, properties.last_saved, properties.last_printed].map(dttm));
        dop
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
        settings.endnotes_after_section = self.get(EPC) == Some(0);
        settings.compression = self.get(I_JUSTIFICATION).and_then(Compression::from_code).unwrap_or(Compression::None);
        let is_on = |field: Bits| self.get(field) == Some(1);
        let old = PROTECTIONS
            .into_iter()
            .find(|row| is_on(row.0) && (row.1 != Editing::None || is_on(PROTECTIONS[1].0)))
            .map(|row| row.1);
        let new = self.get(I_DOC_PROT_CUR).filter(|_| is_on(F_ENFORCE_DOC_PROT)).and_then(Editing::from_code);
        settings.protection = old.or(new).map(Protection::new);
        settings
            .protection
            .iter_mut()
            .for_each(|protection| protection.short_hash = u32::at(&self.0, L_KEY_PROT_DOC).unwrap_or(0));
        // A version from before an option behaves as Word 97 did.
        const WORD_97: u128 = 0b111_1111_0111 << 32;
        let mut copts = (INVERTED & 0xFFFF_FFFF | WORD_97).to_le_bytes();
        for (offset, size) in COPTS {
            if let Some(bytes) = self.0.get(offset..offset + size) {
                copts[..size].copy_from_slice(bytes);
            }
        }
        settings.compatibility = options((u128::from_le_bytes(copts) ^ INVERTED) | WORD_2003).collect();
        settings
    }

    /// Gives a section the numbering of notes that the Dop states.
    pub fn number_notes(&self, section: &mut SectionFormat) {
        section.footnotes_below_text = self.get(FPC) == Some(2);
        let notes: [&mut NoteNumbers; 2] = [&mut section.footnotes, &mut section.endnotes];
        for ([restart, start, format, old_format], notes) in NOTES.into_iter().zip(notes) {
            notes.restart = self.get(restart).and_then(Restart::from_code).unwrap_or_default();
            notes.start = self.get(start).unwrap_or(1).max(1);
            let code = self.get(format).or(self.get(old_format));
            notes.format = code.and_then(NumberFormat::from_code).unwrap_or(notes.format);
        }
    }
}

/// A moment to the minute, or zero for none and for years that it can't hold. [MS-DOC] DTTM.
pub fn dttm(time: Option<Timestamp>) -> u32 {
    let Some(time) = time.filter(|time| (1900..=2411).contains(&time.date().0)) else { return 0 };
    let ((year, month, day), (hour, minute, _)) = (time.date(), time.time());
    // The first day of 1970 was a Thursday.
    let weekday: u32 = fitted((time.unix().div_euclid(86_400) + 4).rem_euclid(7));
    let [minute, hour, day, month] = [minute, hour, day, month].map(u32::from);
    minute | hour << 6 | day << 11 | month << 16 | u32::from(year - 1900) << 20 | weekday << 29
}

/// The inverse of [`dttm`].
pub fn from_dttm(dttm: u32) -> Option<Timestamp> {
    let field = |shift: u32, width: u32| fitted(bits(dttm, shift, width));
    Timestamp::new(1900 + bits(dttm, 20, 9), field(16, 4), field(11, 5), field(6, 5), field(0, 6), 0)
}
