//! The values and sizes that [MS-DOC] allows for each sprm's operand.

use wire::record::{Wire, bits};
use wire::winword::grpprl::Prl;
use wire::winword::operands::LONGEST_LENGTH;
use wire::winword::sprm::*;

const MOST_TAB_STOPS: u8 = 64;
const MOST_CELLS: u8 = 63;
/// The cells that one operand of sprmTDefTableShd covers.
const SHADED_CELLS: usize = 22;
const SHD_SIZE: usize = 10;
const TC80_SIZE: usize = 20;

fn is_border_type(kind: u8, allows_pictures: bool) -> bool {
    matches!(kind, 0..=0x1B | 0xFF) || allows_pictures && (0x40..=0xE3).contains(&kind)
}

fn is_pattern(ipat: u16) -> bool {
    matches!(ipat, 0..=0x3F | 0xFFFF)
}

fn are_tabs(prl: Prl<'_>) -> Option<bool> {
    let (&deleted, rest) = prl.operand.split_first()?;
    let (positions, rest) = rest.split_at_checked(usize::from(deleted) * if prl.sprm == PChgTabs { 4 } else { 2 })?;
    let (&added, stops) = rest.split_first()?;
    let ascend = |bytes: &[u8], count: u8| i16::all(bytes).take(count.into()).is_sorted();
    Some(
        deleted.max(added) <= MOST_TAB_STOPS
            && stops.len() == 3 * usize::from(added)
            && ascend(positions, deleted)
            && ascend(stops, added),
    )
}

/// Whether an operand is valid, as far as it can be told by itself. `None` if there is no rule for its sprm.
#[allow(non_upper_case_globals)]
pub fn is_valid(prl: Prl<'_>) -> Option<bool> {
    let number = prl.unsigned();
    let signed = prl.signed();
    let size = prl.operand.len();
    let byte = |offset: usize| prl.operand.get(offset).copied().unwrap_or(0);
    let is_cell_range = byte(0) <= byte(1) && byte(1) <= MOST_CELLS;
    Some(match prl.sprm {
        CFBold | CFItalic | CFStrike | CFOutline | CFShadow | CFSmallCaps | CFCaps | CFVanish | CFDStrike
        | CFImprint | CFEmboss | CFBoldBi | CFItalicBi | CFRMarkDel | CFRMarkIns | CFFldVanish | CFWebHidden
        | CFSpecVanish | CFSpec | CFBiDi | CFUsePgsuSettings | CFNoProof | CFComplexScripts => {
            matches!(number, 0 | 1 | 0x80 | 0x81)
        }
        CFData | CFOle2 | CFObj | CWall | PFKeep | PFKeepFollow | PFPageBreakBefore | PFNoLineNumb | PFInTable
        | PFTtp | PFNoAutoHyph | PFLocked | PFWidowControl | PFKinsoku | PFWordWrap | PFOverflowPunct
        | PFTopLinePunct | PFAutoSpaceDE | PFAutoSpaceDN | PFBiDi | PFUsePgsuSettings | PFAdjustRight
        | PFInnerTableCell | PFInnerTtp | PFDyaBeforeAuto | PFDyaAfterAuto | PFNoAllowOverlap | PFContextualSpacing
        | PFMirrorIndents | TFCantSplit90 | TFCantSplit | TTableHeader | TFBiDi | TFBiDi90 | TFAutofit
        | TFNoAllowOverlap | SFEvenlySpaced | SFProtected | SFTitlePage | SFPgnRestart | SFEndnote | SLBetween
        | SFBiDi | SFRTLGutter | SRncEdn => number <= 1,
        CIss | TJc | TJc90 | SLnc | SBOrientation | SRncFtn | SFpc | TCellVertAlignStyle => number <= 2,
        CLbcCRJ | SVjc | SClm | TCHorzBands | TCVertBands => number <= 3,
        CKcd | PWAlignFont | SBkc | ScnsPgn => number <= 4,
        PWr | STextFlow => number <= 5,
        CSfxText => number <= 6,
        PJc | PJc80 | POutLvl | SiHeadingPgn => number <= 9,
        // Levels 10 and 11 are those of Word 6, and 12 skips the paragraph.
        PIlvl => number <= 12,
        CIco | CHighlight => number <= 16,
        SCcolumns => number <= 43,
        SNLnnMod => number <= 100,
        CKul => matches!(number, 0..=4 | 6 | 7 | 9..=11 | 20 | 23 | 25..=27 | 39 | 43 | 55),
        CIdctHint => matches!(number, 0..=2 | 0xFF),
        SNfcPgn | SNfcFtnRef | SNfcEdnRef => matches!(number, 0..=59 | 0xFF),
        CHps => (2..=3276).contains(&number),
        CHpsBi | CHpsKern => number <= 3276,
        CHpsPos => signed.abs() <= 3168,
        CCharScale => (1..=600).contains(&number),
        CDxaSpace | PDxaRight80 | PDxaLeft80 | PDxaLeft180 | PDxaRight | PDxaLeft | PDxaLeft1 | TDxaLeft
        | TDyaRowHeight | SDyaTop | SDyaBottom => signed.abs() <= LONGEST_LENGTH,
        PDxaAbs | PDyaAbs | TDxaAbs | TDyaAbs => (signed - 1).abs() <= LONGEST_LENGTH,
        PDyaBefore | PDyaAfter | PDxaWidth | PDyaFromText | PDxaFromText | TDxaGapHalf | TDxaFromText
        | TDyaFromText | TDxaFromTextRight | TDyaFromTextBottom | SDxaColumns | SDxaLnn | SDyaHdrTop
        | SDyaHdrBottom | SDxaLeft | SDxaRight | SDyaLinePitch => (0..=LONGEST_LENGTH).contains(&signed),
        SXaPage | SYaPage => (144..=LONGEST_LENGTH).contains(&signed),
        PDylBefore | PDylAfter => (-20..=LONGEST_LENGTH).contains(&signed),
        PItap => signed >= 0,
        PDyaLine => prl
            .at::<[i16; 2]>(0)
            .is_some_and(|[line, multiple]| i32::from(line).abs() <= LONGEST_LENGTH && matches!(multiple, 0 | 1)),
        CCv | CCvUl => matches!(byte(3), 0 | 0xFF),
        CDttmRMark | CDttmRMarkDel => bits(number, 0, 6) < 60 && bits(number, 6, 5) < 24 && bits(number, 16, 4) <= 12,
        CShd80 | PShd80 => number == 0xFFFF || bits(number, 0, 5).max(bits(number, 5, 5)) <= 16,
        CShd | PShd | TSetShdTable | TCellShdStyle => size == SHD_SIZE && prl.at(8).is_some_and(is_pattern),
        CBrc80 | PBrcTop80 | PBrcLeft80 | PBrcBottom80 | PBrcRight80 | PBrcBetween80 => is_border_type(byte(1), false),
        SBrcTop80 | SBrcLeft80 | SBrcBottom80 | SBrcRight80 => is_border_type(byte(1), true),
        CBrc | PBrcTop | PBrcLeft | PBrcBottom | PBrcRight | PBrcBetween => size == 8 && is_border_type(byte(5), false),
        SBrcTop | SBrcLeft | SBrcBottom | SBrcRight => size == 8 && is_border_type(byte(5), true),
        PChgTabs | PChgTabsPapx => are_tabs(prl) == Some(true),
        CFitText => size == 8,
        CFELayout => size == 6,
        TTableBorders80 => size == 24,
        TTableBorders => size == 48,
        TTableWidth | TWidthBefore | TWidthAfter | TWidthIndent => {
            byte(0) <= 3 && prl.at::<i16>(1).is_some_and(|width| i32::from(width).abs() <= LONGEST_LENGTH)
        }
        TDefTable => {
            size.checked_sub(3 + 2 * usize::from(byte(0))).is_some_and(|cells| cells.is_multiple_of(TC80_SIZE))
        }
        TDefTableShd80 => size.is_multiple_of(2) && size <= 2 * usize::from(MOST_CELLS),
        TDefTableShd | TDefTableShd2nd | TDefTableShd3rd | TDefTableShdRaw | TDefTableShdRaw2nd
        | TDefTableShdRaw3rd => size.is_multiple_of(SHD_SIZE) && size <= SHD_SIZE * SHADED_CELLS,
        TCellPadding | TCellPaddingDefault | TCellSpacingDefault | TCellPaddingStyle => {
            size == 6 && is_cell_range && byte(2) <= 0xF
        }
        TSetBrc => size == 11 && is_cell_range && is_border_type(byte(8), false),
        TSetBrc80 => size == 7 && is_cell_range,
        TSetShd | TSetShdOdd => size == 12 && is_cell_range,
        TCellWidth => size == 5 && is_cell_range,
        TDelete | TDxaCol | TMerge | TSplit | TTextFlow | TVertAlign | TFitText | TFCellNoWrap | TCellFHideMark => {
            is_cell_range
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sprms whose operands aren't checked here. Some allow any value, some are indexes or links that
    /// `modifiers.rs` checks, and some have limits that `check` leaves alone.
    #[rustfmt::skip]
    const WITHOUT_RULE: &[Sprm] = &[
        CPicLocation, CIbstRMark, CIdslRMark, CSymbol, CRsidProp, CRsidText, CRsidRMDel, CFMathPr, CIstd, CIstdPermute,
        CPlain, CMajority, CHresi, CRgFtc0, CRgFtc1, CRgFtc2, CPropRMark90, CFtcBi, CLidBi, CIcoBi, CDispFldRMark,
        CIbstRMarkDel, CIdslRMarkDel, CRgLid0_80, CRgLid1_80, CRgLid0, CRgLid1, CCnf, CNeedFontFixup, CPbiIBullet,
        CPbiGrf, CPropRMark, CFSdtVanish, CCpg, PIstd, PIstdPermute, PIncLvl, PIlfo, PNest80, PPc, PBrcBar80,
        PWHeightAbs, PDcs, PFrameTextFlow, PFNumRMIns, PNumRM, PHugePapx, PDtap, PBrcBar, PDxcRight, PDxcLeft,
        PDxcLeft1, PFOpenTch, PNest, PWall, PIpgp, PCnf, PRsid, PIstdListPermute, PTableProps, PTIstdInfo, PPropRMark,
        PTtwo, PBrcTop10, PBrcLeft10, PBrcBottom10, PBrcRight10, PBrcBetween10, PBrcBar10, PPropRMark90, PHugePapx97,
        PAnld80, PAnldCv, TTlp, TPc, TFKeepFollow, TBrcTopCv, TBrcLeftCv, TBrcBottomCv, TBrcRightCv, TInsert,
        TVertMerge, TIstd, TCellBrcType, TPropRMark, TWall, TIpgp, TCnf, TRsid, TCellNoWrapStyle, TCellBrcTopStyle,
        TCellBrcBottomStyle, TCellBrcLeftStyle, TCellBrcRightStyle, TCellBrcInsideHStyle, TCellBrcInsideVStyle,
        TCellBrcTL2BRStyle, TCellBrcTR2BLStyle, TDefTable10, SDxaColWidth, SDxaColSpacing, SDmBinFirst, SDmBinOther,
        SLnnMin, SPgnStart97, SDzaGutter, SDmPaperReq, SPgbProp, SDxtCharSpace, SWall, SRsid, SNFtn, SNEdn, SPropRMark,
        SPgnStart, SGprfIhdt, SOlstAnm80, SOlstCv, PicBrcTop80, PicBrcLeft80, PicBrcBottom80, PicBrcRight80, PicBrcTop,
        PicBrcLeft, PicBrcBottom, PicBrcRight,
        // Those of the versions before Word 97, which [MS-DOC] doesn't describe.
        PFSideBySide, PBrcl, PBrcp, PNLvlAnm, PFromText10, PRuler, PAnld60, PDyaLine20, PBrcTop60, PBrcLeft60,
        PBrcBottom60, PBrcRight60, PBrcBetween60, PBrcBar60, PNfcSeqNumb, PNoSeqNumb, PStcPermute, PFMinHeight20, CChs,
        CFtc, CSizePos, CLid, CHpsInc, CHpsPosAdj, CHpsNew50, CHpsInc1, CMajority50, CHpsMul, CFDiacColor, CSymbol60,
        CDefault, CMajority60, CQpsSpace, CMajority20, CIco10, PicBrcl, PicScale, PicBrcTop60, PicBrcLeft60,
        PicBrcBottom60, PicBrcRight60, SFAutoPgn, SDyaPgn, SDxaPgn, SBCustomize, SFFacingCol, SOlstAnm60,
        SBOrientation20, TTableBorders60, TDefTable60, TSetBrc60, TSetBrc10, TSetShd80,
    ];

    #[test]
    fn each_known_sprm_has_a_rule_or_is_listed_without_one() {
        for sprm in (0..=u16::MAX).map(Sprm).filter(|&sprm| name(sprm).is_some()) {
            let has_rule = is_valid(Prl { sprm, operand: &[] }).is_some();
            assert_ne!(has_rule, WITHOUT_RULE.contains(&sprm), "{sprm} needs a rule or else a place in WITHOUT_RULE");
        }
    }

    #[test]
    fn tab_stops_have_to_be_whole_and_to_ascend() {
        let verdict = |operand| is_valid(Prl { sprm: PChgTabsPapx, operand });
        assert_eq!(verdict(&[0, 2, 10, 0, 20, 0, 0, 0]), Some(true));
        assert_eq!(verdict(&[0, 2, 20, 0, 10, 0, 0, 0]), Some(false));
        assert_eq!(verdict(&[0, 2, 10, 0, 20, 0, 0]), Some(false));
    }
}
