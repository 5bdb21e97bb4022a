//! What becomes of a sprm that gave the model nothing.

use model::{Cause, LossKind, Place, Report};
use rustc_hash::{FxHashMap, FxHashSet};
use wire::record::Cursor;
use wire::winword::grpprl::Prl;
use wire::winword::sprm::{self, Group, Sprm};

const FEATURE: Cause = Cause::appearance(LossKind::Formatting, "{it} was not read");
const INVALID: Cause = Cause::appearance(LossKind::Formatting, "some formatting was skipped")
    .because("its value or its place in the file is not valid");
const UNKNOWN: Cause = Cause::appearance(LossKind::Formatting, "formatting that Word doesn't document was skipped");
const CHANGE: Cause = Cause::appearance(LossKind::Revision, "a tracked change of {it} was read as if accepted");
pub const DIVISION: Cause = FEATURE.about("the margin or border of a division of a web page");

/// What Word's dialogs call the feature of a sprm that the model has no place for.
fn feature(sprm: Sprm) -> Option<&'static str> {
    Some(match sprm {
        sprm::CHresi => "a word's own rule of hyphenation",
        sprm::CFDiacColor => "the colour of diacritics",
        sprm::CIstdPermute | sprm::PIstdPermute | sprm::PStcPermute => "a change of style",
        sprm::CSizePos | sprm::CHpsInc | sprm::CHpsInc1 | sprm::CHpsMul | sprm::CHpsNew50 | sprm::CHpsPosAdj => {
            "a change of font size"
        }
        sprm::PIncLvl => "a change of outline level",
        sprm::PTtwo => "the tight wrapping of text around the lines of a text box",
        sprm::PFSideBySide => "the placing of paragraphs side by side",
        sprm::PBrcl | sprm::PBrcp => "a paragraph border of Word for DOS",
        sprm::PNfcSeqNumb | sprm::PNoSeqNumb => "the automatic number of a paragraph",
        sprm::TFKeepFollow => "the option to keep a table on one page",
        sprm::TTableHeader => "a table style's option to repeat the header row",
        sprm::TFCantSplit | sprm::TFCantSplit90 => "a table style's option to keep a row on one page",
        sprm::TDefTable10 | sprm::TSetBrc10 | sprm::TSetBrc60 => "the formatting of cells in the form of an older Word",
        sprm::SFAutoPgn | sprm::SDyaPgn | sprm::SDxaPgn => "a page number that Word prints in the margin",
        sprm::SFFacingCol => "the option for facing columns",
        sprm::SBCustomize => "the mark of a custom paper size",
        other if other.group() == Group::Picture && sprm::name(other).is_some() => {
            "a change to a picture's border or size"
        }
        _ => return None,
    })
}

/// Reports a modifier that gave the model nothing, unless it is editing noise or says nothing.
pub fn skip(prl: Prl<'_>, report: &mut Report, place: Option<Place>) {
    /// The operand of sprmCHresi for a hyphen and nothing else.
    const USUAL_HYPHENATION: u32 = 1;
    let is_on = prl.at::<u8>(0).is_some_and(|first| first != 0);
    let cause = match prl.sprm {
        sprm::SPropRMark if is_on => CHANGE.about("a section's formatting"),
        sprm::PNumRM | sprm::CDispFldRMark if is_on => CHANGE.about("the numbering"),
        sprm::SPropRMark | sprm::PNumRM | sprm::CDispFldRMark => return,
        sprm::CHresi if prl.unsigned() == USUAL_HYPHENATION => return,
        // They are read in runs, and mean nothing in a style or the label of a list.
        sprm::CFFldVanish | sprm::CFSdtVanish => return,
        // A value of zero says that the property is off.
        _ if prl.operand.iter().all(|&byte| byte == 0) => return,
        other if sprm::NOISE.contains(&other) || sprm::READ_APART.contains(&other) => return,
        other => match feature(other) {
            Some(feature) => FEATURE.about(feature),
            None if sprm::name(other).is_some() => INVALID,
            None => UNKNOWN,
        },
    };
    report.lose(cause, place);
}

/// The ids of the divisions of a web page that have a margin or border, or are within one that has. [MS-DOC] PGPArray.
pub fn marked_divisions(table: &[u8]) -> FxHashSet<u32> {
    /// The bits that say that a margin or border follows.
    const LOOK: u16 = 0x00FF;
    /// The bit that says that the options end with the name of an HTML element.
    const KIND: u16 = 0x0100;
    let mut cursor = Cursor::at("PGPArray", table, size_of::<u16>());
    let mut children: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    let mut open = Vec::new();
    while let (Ok([id, parent, _depth]), Ok(elements)) = (cursor.read::<[u32; 3]>(), cursor.read::<u16>()) {
        let options = if elements == 0 { &[] } else { cursor.counted::<u16>().unwrap_or_default() };
        let look = &options[..options.len().saturating_sub(if elements & KIND == 0 { 0 } else { 2 })];
        if elements & LOOK != 0 && look.iter().any(|&byte| byte != 0) {
            open.push(id);
        }
        children.entry(parent).or_default().push(id);
    }
    let mut marked = FxHashSet::default();
    while let Some(id) = open.pop() {
        marked.insert(id);
        open.extend(children.remove(&id).unwrap_or_default());
    }
    marked
}
