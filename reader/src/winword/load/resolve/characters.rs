//! Resolves the modifiers of characters.
//!
//! The hard one is sprmCMajority, which Word records when a paragraph gets a style: each property that is as its
//! operand says goes back to the style's. In a hidden style, "the opposite of the style" makes text visible. An operand
//! that says nothing of hiding means "visible" too. So the two match, and the text is hidden again, as its style is.

use wire::record::{Cursor, Put, Wire, saturated, utf16};
use wire::winword::grpprl::{Grpprl, Prl, Prls, find};
use wire::winword::links::sized;
use wire::winword::mapping::older::resolve::{resize, value};
use wire::winword::picture::Picf;
use wire::winword::sprm::{self, Group, Sprm};
use wire::winword::stsh::Stsh;

use super::{Set, last_of, permute};

/// Word 97's sprmCDefault, which [MS-DOC] lacks.
const DEFAULT_97: Sprm = Sprm(0x2A32);
/// The index of "Default Paragraph Font", which is no style.
const NO_STYLE: u16 = 10;
const AS_STYLE: u32 = 0x80;
const AUTOMATIC_COLOR: u32 = 0xFF00_0000;
const NO_LANGUAGE: u32 = 0x0400;
const USUAL_SIZE: u32 = 20;

#[rustfmt::skip]
const RELATIVE: [Sprm; 12] = [
    sprm::CMajority, sprm::CMajority50, sprm::CPlain, DEFAULT_97, sprm::CIstdPermute, sprm::CHpsInc, sprm::CHpsInc1,
    sprm::CHpsMul, sprm::CHpsNew50, sprm::CHpsPosAdj, sprm::CSizePos, sprm::PicScale,
];

/// What sprmCPlain and sprmCIstd leave as it is.
#[rustfmt::skip]
const PRESERVED: [Sprm; 29] = [
    sprm::CFRMarkDel, sprm::CFRMarkIns, sprm::CFBiDi, sprm::CFComplexScripts, sprm::CFFldVanish, sprm::CFSpec,
    sprm::CFData, sprm::CFOle2, sprm::CFObj, sprm::CFWebHidden, sprm::CIbstRMark, sprm::CDttmRMark, sprm::CIbstRMarkDel,
    sprm::CDttmRMarkDel, sprm::CPropRMark, sprm::CPropRMark90, sprm::CWall, sprm::CIdslRMark, sprm::CIdslRMarkDel,
    sprm::CSymbol, sprm::CPicLocation, sprm::CIdctHint, sprm::CHighlight, sprm::CNeedFontFixup, sprm::CFSdtVanish,
    sprm::CRsidText, sprm::CRsidProp, sprm::CRsidRMDel, sprm::CFMathPr,
];

/// The properties that sprmCMajority may reset, each with the sprms that state it.
#[rustfmt::skip]
const OF_MAJORITY: [&[Sprm]; 30] = [
    &[sprm::CFBold], &[sprm::CFItalic], &[sprm::CFSmallCaps], &[sprm::CFVanish], &[sprm::CFBoldBi], &[sprm::CFItalicBi],
    &[sprm::CFStrike], &[sprm::CFCaps], &[sprm::CFShadow], &[sprm::CFOutline], &[sprm::CFDStrike], &[sprm::CFEmboss],
    &[sprm::CFImprint], &[sprm::CFNoProof], &[sprm::CRgFtc0], &[sprm::CRgFtc1], &[sprm::CRgFtc2], &[sprm::CFtcBi],
    &[sprm::CHps], &[sprm::CHpsBi], &[sprm::CHpsPos], &[sprm::CIss], &[sprm::CKcd], &[sprm::CKul], &[sprm::CDxaSpace],
    &[sprm::CIco, sprm::CCv], &[sprm::CSfxText], &[sprm::CRgLid0_80, sprm::CRgLid0], &[sprm::CRgLid1_80, sprm::CRgLid1],
    &[sprm::CLidBi],
];

/// What sprmCDefault turns off.
const OF_DEFAULT: [Sprm; 10] = [
    sprm::CFBold,
    sprm::CFItalic,
    sprm::CFOutline,
    sprm::CFStrike,
    sprm::CFShadow,
    sprm::CFSmallCaps,
    sprm::CFCaps,
    sprm::CFVanish,
    sprm::CKul,
    sprm::CIco,
];

/// Whether a set has a modifier to resolve.
pub fn is_relative(chpx: &[u8]) -> bool {
    Prls(chpx).any(|prl| RELATIVE.contains(&prl.sprm))
}

/// What the modifiers of some characters are relative to.
pub struct Context<'a> {
    pub sheet: &'a Stsh,
    /// The modifiers of characters in the paragraph's style.
    pub style: &'a [u8],
    /// The font that [`times_new_roman`] finds.
    pub times_new_roman: Option<u32>,
}

/// The index of Times New Roman in an SttbfFfn.
pub fn times_new_roman(fonts: &[u8]) -> Option<u32> {
    const HEADER: usize = 4;
    const NAME_AT: usize = 39;
    let mut cursor = Cursor::at("SttbfFfn", fonts, HEADER);
    let mut records = std::iter::from_fn(|| cursor.counted::<u8>().ok());
    records
        .position(|ffn| utf16(ffn.get(NAME_AT..).unwrap_or_default()).starts_with("Times New Roman\0"))
        .map(saturated)
}

impl Context<'_> {
    /// A set that says the same with results only.
    pub fn resolve(&self, chpx: &[u8]) -> Vec<u8> {
        let mut set = Set::default();
        for prl in Prls(chpx) {
            match prl.sprm {
                sprm::CMajority | sprm::CMajority50 => self.apply_majority(prl.operand, &mut set),
                // After a tracked change, these are what says that the old formatting ends.
                sprm::CPlain | sprm::CIstd if !set.before_change.is_empty() => set.push(prl, sprm::CWall),
                sprm::CPlain => set.remove(is_reset),
                sprm::CIstd => {
                    set.remove(is_reset);
                    set.push(prl, sprm::CWall);
                }
                sprm::CIstdPermute => permute_style(prl, &mut set),
                DEFAULT_97 => {
                    set.remove(|old| old == sprm::CCv);
                    for sprm in OF_DEFAULT {
                        set.set(sprm, 0);
                    }
                }
                sprm::CHpsInc
                | sprm::CHpsInc1
                | sprm::CHpsMul
                | sprm::CHpsNew50
                | sprm::CHpsPosAdj
                | sprm::CSizePos => {
                    let all = set.all();
                    let of_style = self.sheet.inherited(character_style(&all)).chpx;
                    for result in Prls(&resize(prl, &[self.style, &of_style, since_reset(&all)].concat())) {
                        set.set(result.sprm, result.signed());
                    }
                }
                _ => set.push(prl, sprm::CWall),
            }
        }
        set.all()
    }

    /// The value of a property that nothing states.
    fn default(&self, sprm: Sprm) -> u32 {
        let [ascii, east_asian, other, complex] = self.sheet.fonts.map(u32::from);
        match sprm {
            sprm::CRgFtc0 => ascii,
            sprm::CRgFtc1 => east_asian,
            sprm::CRgFtc2 => other,
            sprm::CFtcBi => complex,
            sprm::CHps | sprm::CHpsBi => USUAL_SIZE,
            sprm::CCv => AUTOMATIC_COLOR,
            sprm::CRgLid0_80 | sprm::CRgLid0 | sprm::CRgLid1_80 | sprm::CRgLid1 | sprm::CLidBi => NO_LANGUAGE,
            _ => 0,
        }
    }

    fn of_style(&self, sprm: Sprm) -> u32 {
        if sprm.is_toggle() {
            return value(self.style, sprm).cast_unsigned();
        }
        find(self.style, sprm).map_or(self.default(sprm), Prl::unsigned)
    }

    /// Whether a property that the text states itself has the value that an operand gives it.
    fn is_as_most(&self, sprms: &[Sprm], own: &[u8], most: &[u8]) -> bool {
        let Some(stated) = last_of(own, sprms) else { return false };
        if stated.sprm.is_toggle() {
            let is_relative = stated.unsigned() >= AS_STYLE;
            let on = (stated.unsigned() ^ if is_relative { self.of_style(stated.sprm) } else { 0 }) & 1;
            let stays = stated.sprm == sprm::CFNoProof && on == 1;
            return on == value(most, stated.sprm).cast_unsigned() && !stays;
        }
        if stated.sprm == sprm::CRgFtc1 && Some(self.of_style(sprm::CRgFtc1)) == self.times_new_roman {
            return false;
        }
        match (find(most, stated.sprm), last_of(most, sprms)) {
            (Some(same), _) => same == stated,
            // The operand has only the other form, which the text may have too.
            (None, Some(other)) => find(own, other.sprm) == Some(other),
            (None, None) => stated.unsigned() == self.default(stated.sprm),
        }
    }

    fn apply_majority(&self, most: &[u8], set: &mut Set) {
        let all = set.all();
        if character_style(&all) != NO_STYLE {
            return;
        }
        for sprms in OF_MAJORITY.into_iter().filter(|sprms| self.is_as_most(sprms, since_reset(&all), most)) {
            set.remove(|old| sprms.contains(&old));
            // What is from before a tracked change can't be removed, so the style's value has to overrule it.
            if let Some(old) = last_of(since_reset(&set.all()), sprms) {
                match last_of(self.style, sprms) {
                    _ if old.sprm.is_toggle() => set.own.number(old.sprm, AS_STYLE),
                    Some(of_style) => set.own.prl(of_style.sprm, of_style.operand),
                    None => set.own.number(old.sprm, self.default(old.sprm)),
                }
            }
        }
    }
}

/// Whether sprmCPlain and sprmCIstd undo a modifier.
fn is_reset(sprm: Sprm) -> bool {
    sprm.group() == Group::Character && !PRESERVED.contains(&sprm)
}

/// The modifiers after the last that resets the formatting.
fn since_reset(chpx: &[u8]) -> &[u8] {
    let mut rest = chpx;
    let mut prls = Prls(chpx);
    while let Some(prl) = prls.next() {
        if matches!(prl.sprm, sprm::CPlain | sprm::CIstd) {
            rest = prls.0;
        }
    }
    rest
}

fn character_style(chpx: &[u8]) -> u16 {
    last_of(chpx, &[sprm::CPlain, sprm::CIstd])
        .filter(|prl| prl.sprm == sprm::CIstd)
        .and_then(|prl| prl.at(0))
        .unwrap_or(NO_STYLE)
}

/// Replaces the character style, and keeps what the text states beside it.
fn permute_style(prl: Prl<'_>, set: &mut Set) {
    let all = set.all();
    let Some(new) = permute(prl, character_style(&all)) else { return };
    set.remove(is_reset);
    set.own.number(sprm::CIstd, new);
    for kept in Prls(since_reset(&all)).filter(|old| is_reset(old.sprm)) {
        set.own.prl(kept.sprm, kept.operand);
    }
}

/// Applies sprmPicScale to a copy of the picture, which is appended to the Data stream. Returns the set without it.
pub fn scale_picture(chpx: &[u8], location: Option<usize>, data: &mut Vec<u8>) -> Option<Vec<u8>> {
    let [width, height, left, top, right, bottom] = find(chpx, sprm::PicScale)?.at::<[i16; 6]>(0).unwrap_or_default();
    let mut set = Set { own: chpx.into(), ..Set::default() };
    set.remove(|old| old == sprm::PicScale);
    let is_picture = find(chpx, sprm::CFData).is_none_or(|prl| prl.unsigned() & 1 == 0) && width != 0;
    if let Some(block) = location.and_then(|location| sized(data, location))
        && let Some(header) = Picf::at(block, 0).filter(|_| is_picture)
    {
        let mut copy = block.to_vec();
        copy.set(
            0,
            Picf { scale: [width, height].map(i16::cast_unsigned), crop: [left, top, right, bottom], ..header },
        );
        set.set(sprm::CPicLocation, saturated(data.len()));
        data.extend(copy);
    }
    Some(set.own)
}
