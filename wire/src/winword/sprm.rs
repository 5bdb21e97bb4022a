//! The table of property modifiers. Each has its name from [MS-DOC], without the leading `sprm`.
//!
//! The last ones of each group are missing from [MS-DOC]. Word keeps them in documents that began in Word 6 or 97.

#![allow(non_upper_case_globals, missing_docs)]

use crate::record::bits;

/// Names a property, and tells the size of its operand. [MS-DOC] Sprm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sprm(pub u16);

/// What a sprm applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Paragraph,
    Character,
    Picture,
    Section,
    Table,
    Unknown,
}

impl Sprm {
    /// What it applies to.
    pub fn group(self) -> Group {
        match bits(self.0, 10, 3) {
            1 => Group::Paragraph,
            2 => Group::Character,
            3 => Group::Picture,
            4 => Group::Section,
            5 => Group::Table,
            _ => Group::Unknown,
        }
    }

    /// The size of its operand, unless the operand states that itself.
    pub fn operand_size(self) -> Option<usize> {
        [Some(1), Some(1), Some(2), Some(4), Some(2), Some(2), None, Some(3)][usize::from(self.0 >> 13)]
    }

    /// Whether its operand is a toggle, which may be relative to the style. [MS-DOC] ToggleOperand.
    pub fn is_toggle(self) -> bool {
        self.0 >> 13 == 0
    }

    /// Whether its operand states its size in two bytes, and one too high.
    pub(super) fn has_long_size(self) -> bool {
        matches!(self, TDefTable | TDefTable10 | TDefTable60)
    }
}

impl std::fmt::Display for Sprm {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match name(*self) {
            Some(name) => f.write_str(name),
            None => write!(f, "sprm{:04X}", self.0),
        }
    }
}

macro_rules! sprms {
    ($($name:ident $code:literal,)*) => {
        $(pub const $name: Sprm = Sprm($code);)*

        /// The name of a sprm, if it is a known one.
        pub fn name(sprm: Sprm) -> Option<&'static str> {
            match sprm {
                $($name => Some(concat!("sprm", stringify!($name))),)*
                _ => None,
            }
        }
    };
}

sprms! {
    CFRMarkDel 0x0800, CFRMarkIns 0x0801, CFFldVanish 0x0802, CPicLocation 0x6A03, CIbstRMark 0x4804,
    CDttmRMark 0x6805, CFData 0x0806, CIdslRMark 0x4807, CSymbol 0x6A09, CFOle2 0x080A, CHighlight 0x2A0C,
    CFWebHidden 0x0811, CRsidProp 0x6815, CRsidText 0x6816, CRsidRMDel 0x6817, CFSpecVanish 0x0818, CFMathPr 0xC81A,
    CIstd 0x4A30, CIstdPermute 0xCA31, CPlain 0x2A33, CKcd 0x2A34, CFBold 0x0835, CFItalic 0x0836, CFStrike 0x0837,
    CFOutline 0x0838, CFShadow 0x0839, CFSmallCaps 0x083A, CFCaps 0x083B, CFVanish 0x083C, CKul 0x2A3E,
    CDxaSpace 0x8840, CIco 0x2A42, CHps 0x4A43, CHpsPos 0x4845, CMajority 0xCA47, CIss 0x2A48, CHpsKern 0x484B,
    CHresi 0x484E, CRgFtc0 0x4A4F, CRgFtc1 0x4A50, CRgFtc2 0x4A51, CCharScale 0x4852, CFDStrike 0x2A53,
    CFImprint 0x0854, CFSpec 0x0855, CFObj 0x0856, CPropRMark90 0xCA57, CFEmboss 0x0858, CSfxText 0x2859,
    CFBiDi 0x085A, CFBoldBi 0x085C, CFItalicBi 0x085D, CFtcBi 0x4A5E, CLidBi 0x485F, CIcoBi 0x4A60, CHpsBi 0x4A61,
    CDispFldRMark 0xCA62, CIbstRMarkDel 0x4863, CDttmRMarkDel 0x6864, CBrc80 0x6865, CShd80 0x4866,
    CIdslRMarkDel 0x4867, CFUsePgsuSettings 0x0868, CRgLid0_80 0x486D, CRgLid1_80 0x486E, CIdctHint 0x286F,
    CCv 0x6870, CShd 0xCA71, CBrc 0xCA72, CRgLid0 0x4873, CRgLid1 0x4874, CFNoProof 0x0875, CFitText 0xCA76,
    CCvUl 0x6877, CFELayout 0xCA78, CLbcCRJ 0x2879, CFComplexScripts 0x0882, CWall 0x2A83, CCnf 0xCA85,
    CNeedFontFixup 0x2A86, CPbiIBullet 0x6887, CPbiGrf 0x4888, CPropRMark 0xCA89, CFSdtVanish 0x2A90, CCpg 0x486B,

    PIstd 0x4600, PIstdPermute 0xC601, PIncLvl 0x2602, PJc80 0x2403, PFKeep 0x2405, PFKeepFollow 0x2406,
    PFPageBreakBefore 0x2407, PIlvl 0x260A, PIlfo 0x460B, PFNoLineNumb 0x240C, PChgTabsPapx 0xC60D,
    PDxaRight80 0x840E, PDxaLeft80 0x840F, PNest80 0x4610, PDxaLeft180 0x8411, PDyaLine 0x6412, PDyaBefore 0xA413,
    PDyaAfter 0xA414, PChgTabs 0xC615, PFInTable 0x2416, PFTtp 0x2417, PDxaAbs 0x8418, PDyaAbs 0x8419,
    PDxaWidth 0x841A, PPc 0x261B, PWr 0x2423, PBrcTop80 0x6424, PBrcLeft80 0x6425, PBrcBottom80 0x6426,
    PBrcRight80 0x6427, PBrcBetween80 0x6428, PBrcBar80 0x6629, PFNoAutoHyph 0x242A, PWHeightAbs 0x442B,
    PDcs 0x442C, PShd80 0x442D, PDyaFromText 0x842E, PDxaFromText 0x842F, PFLocked 0x2430, PFWidowControl 0x2431,
    PFKinsoku 0x2433, PFWordWrap 0x2434, PFOverflowPunct 0x2435, PFTopLinePunct 0x2436, PFAutoSpaceDE 0x2437,
    PFAutoSpaceDN 0x2438, PWAlignFont 0x4439, PFrameTextFlow 0x443A, POutLvl 0x2640, PFBiDi 0x2441,
    PFNumRMIns 0x2443, PNumRM 0xC645, PHugePapx 0x6646, PFUsePgsuSettings 0x2447, PFAdjustRight 0x2448,
    PItap 0x6649, PDtap 0x664A, PFInnerTableCell 0x244B, PFInnerTtp 0x244C, PShd 0xC64D, PBrcTop 0xC64E,
    PBrcLeft 0xC64F, PBrcBottom 0xC650, PBrcRight 0xC651, PBrcBetween 0xC652, PBrcBar 0xC653, PDxcRight 0x4455,
    PDxcLeft 0x4456, PDxcLeft1 0x4457, PDylBefore 0x4458, PDylAfter 0x4459, PFOpenTch 0x245A,
    PFDyaBeforeAuto 0x245B, PFDyaAfterAuto 0x245C, PDxaRight 0x845D, PDxaLeft 0x845E, PNest 0x465F,
    PDxaLeft1 0x8460, PJc 0x2461, PFNoAllowOverlap 0x2462, PWall 0x2664, PIpgp 0x6465, PCnf 0xC666, PRsid 0x6467,
    PIstdListPermute 0xC669, PTableProps 0x646B, PTIstdInfo 0xC66C, PFContextualSpacing 0x246D, PPropRMark 0xC66F,
    PFMirrorIndents 0x2470, PTtwo 0x2471, PBrcTop10 0x461C, PBrcLeft10 0x461D, PBrcBottom10 0x461E,
    PBrcRight10 0x461F, PBrcBetween10 0x4620, PBrcBar10 0x4621, PPropRMark90 0xC63F, PHugePapx97 0x6645, PAnld80 0xC63E, PAnldCv 0x6654,

    TJc90 0x5400, TDxaLeft 0x9601, TDxaGapHalf 0x9602, TFCantSplit90 0x3403, TTableHeader 0x3404,
    TTableBorders80 0xD605, TDyaRowHeight 0x9407, TDefTable 0xD608, TDefTableShd80 0xD609, TTlp 0x740A,
    TFBiDi 0x560B, TDefTableShd3rd 0xD60C, TPc 0x360D, TDxaAbs 0x940E, TDyaAbs 0x940F, TDxaFromText 0x9410,
    TDyaFromText 0x9411, TDefTableShd 0xD612, TTableBorders 0xD613, TTableWidth 0xF614, TFAutofit 0x3615,
    TDefTableShd2nd 0xD616, TWidthBefore 0xF617, TWidthAfter 0xF618, TFKeepFollow 0x3619, TBrcTopCv 0xD61A,
    TBrcLeftCv 0xD61B, TBrcBottomCv 0xD61C, TBrcRightCv 0xD61D, TDxaFromTextRight 0x941E, TDyaFromTextBottom 0x941F,
    TSetBrc80 0xD620, TInsert 0x7621, TDelete 0x5622, TDxaCol 0x7623, TMerge 0x5624, TSplit 0x5625,
    TTextFlow 0x7629, TVertMerge 0xD62B, TVertAlign 0xD62C, TSetShd 0xD62D, TSetShdOdd 0xD62E, TSetBrc 0xD62F,
    TCellPadding 0xD632, TCellSpacingDefault 0xD633, TCellPaddingDefault 0xD634, TCellWidth 0xD635, TFitText 0xF636,
    TFCellNoWrap 0xD639, TIstd 0x563A, TCellPaddingStyle 0xD63E, TCellFHideMark 0xD642, TSetShdTable 0xD660,
    TWidthIndent 0xF661, TCellBrcType 0xD662, TFBiDi90 0x5664, TFNoAllowOverlap 0x3465, TFCantSplit 0x3466,
    TPropRMark 0xD667, TWall 0x3668, TIpgp 0x7469, TCnf 0xD66A, TDefTableShdRaw 0xD670, TDefTableShdRaw2nd 0xD671,
    TDefTableShdRaw3rd 0xD672, TRsid 0x7479, TCellVertAlignStyle 0x347C, TCellNoWrapStyle 0x347D,
    TCellBrcTopStyle 0xD47F, TCellBrcBottomStyle 0xD680, TCellBrcLeftStyle 0xD681, TCellBrcRightStyle 0xD682,
    TCellBrcInsideHStyle 0xD683, TCellBrcInsideVStyle 0xD684, TCellBrcTL2BRStyle 0xD685, TCellBrcTR2BLStyle 0xD686,
    TCellShdStyle 0xD687, TCHorzBands 0x3488, TCVertBands 0x3489, TJc 0x548A, TDefTable10 0xD606,

    ScnsPgn 0x3000, SiHeadingPgn 0x3001, SDxaColWidth 0xF203, SDxaColSpacing 0xF204, SFEvenlySpaced 0x3005,
    SFProtected 0x3006, SDmBinFirst 0x5007, SDmBinOther 0x5008, SBkc 0x3009, SFTitlePage 0x300A, SCcolumns 0x500B,
    SDxaColumns 0x900C, SNfcPgn 0x300E, SFPgnRestart 0x3011, SFEndnote 0x3012, SLnc 0x3013, SNLnnMod 0x5015,
    SDxaLnn 0x9016, SDyaHdrTop 0xB017, SDyaHdrBottom 0xB018, SLBetween 0x3019, SVjc 0x301A, SLnnMin 0x501B,
    SPgnStart97 0x501C, SBOrientation 0x301D, SXaPage 0xB01F, SYaPage 0xB020, SDxaLeft 0xB021, SDxaRight 0xB022,
    SDyaTop 0x9023, SDyaBottom 0x9024, SDzaGutter 0xB025, SDmPaperReq 0x5026, SFBiDi 0x3228, SFRTLGutter 0x322A,
    SBrcTop80 0x702B, SBrcLeft80 0x702C, SBrcBottom80 0x702D, SBrcRight80 0x702E, SPgbProp 0x522F,
    SDxtCharSpace 0x7030, SDyaLinePitch 0x9031, SClm 0x5032, STextFlow 0x5033, SBrcTop 0xD234, SBrcLeft 0xD235,
    SBrcBottom 0xD236, SBrcRight 0xD237, SWall 0x3239, SRsid 0x703A, SFpc 0x303B, SRncFtn 0x303C, SRncEdn 0x303E,
    SNFtn 0x503F, SNfcFtnRef 0x5040, SNEdn 0x5041, SNfcEdnRef 0x5042, SPropRMark 0xD243, SPgnStart 0x7044,
    SGprfIhdt 0x3014, SOlstAnm80 0xD202, SOlstCv 0xD238,

    PicBrcTop80 0x6C02, PicBrcLeft80 0x6C03, PicBrcBottom80 0x6C04, PicBrcRight80 0x6C05, PicBrcTop 0xCE08,
    PicBrcLeft 0xCE09, PicBrcBottom 0xCE0A, PicBrcRight 0xCE0B,

    // Those of the versions before Word 97. One whose operand is no longer in use has a number that only we know.
    PFSideBySide 0x2404, PBrcl 0x2408, PBrcp 0x2409, PNLvlAnm 0x25FF, PFromText10 0x4622, PRuler 0xC632, PAnld60 0xC5C0,
    PDyaLine20 0x45C1, PBrcTop60 0x45C2, PBrcLeft60 0x45C3, PBrcBottom60 0x45C4, PBrcRight60 0x45C5,
    PBrcBetween60 0x45C6, PBrcBar60 0x45C7, PNfcSeqNumb 0x25C8, PNoSeqNumb 0x25C9, PStcPermute 0xC5CA,
    PFMinHeight20 0x25CB, CChs 0xEA08, CFtc 0x4A3D, CSizePos 0xEA3F, CLid 0x4A41, CHpsInc 0x2A44, CHpsPosAdj 0x2A46,
    CHpsNew50 0xCA49, CHpsInc1 0xCA4A, CMajority50 0xCA4C, CHpsMul 0x4A4D, CFDiacColor 0x085B, CSymbol60 0xC9C0,
    CDefault 0xC9C1, CMajority60 0xC9C2, CQpsSpace 0x49C3, CMajority20 0xC9C4, CIco10 0x29C5, PicBrcl 0x2E00,
    PicScale 0xCE01, PicBrcTop60 0x4DC0, PicBrcLeft60 0x4DC1, PicBrcBottom60 0x4DC2, PicBrcRight60 0x4DC3,
    SFAutoPgn 0x300D, SDyaPgn 0xB00F, SDxaPgn 0xB010, SBCustomize 0x301E, SFFacingCol 0x3229, SOlstAnm60 0xD1C0,
    SBOrientation20 0x31C1, TTableBorders60 0xD5C0, TDefTable60 0xD5C1, TSetBrc60 0xD5C2, TSetBrc10 0xD626,
    TSetShd80 0x7627,
}

/// The sprms that are editing noise. Skipping one loses nothing.
#[rustfmt::skip]
pub const NOISE: &[Sprm] = &[
    // Revision-save ids, and why AutoFormat made a change.
    CRsidProp, CRsidText, CRsidRMDel, PRsid, TRsid, SRsid, CIdslRMark, CIdslRMarkDel,
    // Caches.
    CNeedFontFixup, PFOpenTch, PFNumRMIns,
    // What has no effect in Word. The last is a mark of WPS Office.
    CCpg, CIcoBi, CFMathPr, PIstdListPermute, PTIstdInfo, PBrcBar80, PBrcBar, PBrcBar10, Sprm(0xD1FF),
    // What repeats the lists, the table of headers, the edges and borders of cells, and the division of a row's mark.
    PAnld80, PAnldCv, SOlstAnm80, SOlstCv, SGprfIhdt, TWidthBefore, TWidthAfter, TCellBrcType, TIpgp,
];

/// The sprms that are looked up in a whole list of modifiers, and not read in their turn: those of tracked changes, of
/// pictures for bullets, of the regions of table styles and of the divisions of web pages.
#[rustfmt::skip]
pub const READ_APART: &[Sprm] = &[
    CFRMarkIns, CIbstRMark, CDttmRMark, CFRMarkDel, CIbstRMarkDel, CDttmRMarkDel, CPropRMark, CPropRMark90, PPropRMark,
    PPropRMark90, TPropRMark, CWall, PWall, TWall, SWall, CPbiIBullet, CPbiGrf, CCnf, PCnf, PIpgp,
];
