//! Shows the DOP: the fields that we know by name, and then the bits that are left in each word, after its offset.

use wire::record::Wire;
use wire::winword::dop::{self, Bits, Dop};
use wire::winword::older::Version;

use super::operands::modifiers;
use super::values::unless_zero;
use crate::listing::{Listing, spaced};

const FIELDS: &[(&str, Bits)] = &[
    ("fFacingPages", dop::F_FACING_PAGES),
    ("fWidowControl", dop::F_WIDOW_CONTROL),
    ("fpc", dop::FPC),
    ("grpfIhdt", dop::GRPF_IHDT),
    ("rncFtn", dop::FOOTNOTES.restart),
    ("nFtn", dop::FOOTNOTES.start),
    ("fHyphCapitals", dop::F_HYPH_CAPITALS),
    ("fAutoHyphen", dop::F_AUTO_HYPHEN),
    ("fRevMarking", dop::F_REV_MARKING),
    ("fLockAtn", dop::F_LOCK_ATN),
    ("fMirrorMargins", dop::F_MIRROR_MARGINS),
    ("fProtEnabled", dop::F_PROT_ENABLED),
    ("fLockRev", dop::F_LOCK_REV),
    ("dxaTab", dop::DXA_TAB),
    ("dxaHotZ", dop::DXA_HOT_Z),
    ("cConsecHypLim", dop::C_CONSEC_HYP_LIM),
    ("nRevision", dop::N_REVISION),
    ("rncEdn", dop::ENDNOTES.restart),
    ("nEdn", dop::ENDNOTES.start),
    ("epc", dop::EPC),
    ("nfcFtnRef60", dop::FOOTNOTES.old_format),
    ("nfcEdnRef60", dop::ENDNOTES.old_format),
    ("iGutterPos", dop::I_GUTTER_POS),
    ("fKerningPunct", dop::F_KERNING_PUNCT),
    ("iJustification", dop::I_JUSTIFICATION),
    ("fIncludeHeader", dop::F_INCLUDE_HEADER),
    ("fIncludeFooter", dop::F_INCLUDE_FOOTER),
    ("nfcFtnRef", dop::FOOTNOTES.format),
    ("nfcEdnRef", dop::ENDNOTES.format),
    ("fTreatLockAtnAsReadOnly", dop::F_TREAT_LOCK_ATN_AS_READ_ONLY),
    ("fEnforceDocProt", dop::F_ENFORCE_DOC_PROT),
    ("iDocProtCur", dop::I_DOC_PROT_CUR),
    ("fDispBkSpSaved", dop::F_DISP_BK_SP_SAVED),
];

pub fn show(bytes: &[u8], version: Option<&Version>, out: &mut Listing) {
    // Word 1 and 2 have a layout of their own, which is shorter.
    if let Some(version) = version.filter(|version| version.dop.size < dop::WORD_6_SIZE) {
        let (mut modern, page) = version.dop.modernize(bytes);
        out.entry(format_args!("in Word 97's terms: {} {}", take_fields(&mut modern), modifiers(&page, None)));
        out.entry(format_args!("all words: {}", words(bytes)));
    } else {
        let mut rest = Dop(bytes.into());
        out.entry(take_fields(&mut rest));
        out.entry(format_args!("other bits: {}", words(&rest.0)));
    }
}

/// Shows the named fields that aren't zero, and clears them.
fn take_fields(dop: &mut Dop) -> String {
    let mut shown = Vec::new();
    for &(name, field) in FIELDS {
        shown.extend(unless_zero(name, dop.get(field).unwrap_or(0)));
        dop.set(field, 0);
    }
    shown.join(" ")
}

fn words(bytes: &[u8]) -> String {
    let filled = (0..).step_by(u16::SIZE).zip(u16::all(bytes)).filter(|&(_, word)| word != 0);
    spaced(filled.map(|(offset, word): (usize, u16)| format!("{offset}={word:#x}")))
}
