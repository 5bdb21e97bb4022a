//! The piece table, which says where each stretch of the text is stored.

use model::Result;

use super::Fc;
use super::fib::Fib;
use super::older::Version;
use super::plc::Plc;
use super::sprm::Sprm;
use super::sprm::*;
use crate::record::{Cursor, narrow, saturated};

record! {
    /// Locates one piece of the text. [MS-DOC] Pcd.
    pub struct Pcd {
        flags: u16,
        /// Where the piece starts, and whether it is 8-bit. [MS-DOC] FcCompressed.
        fc: u32,
        /// Formatting that a fast save applied to the whole piece.
        prm: u16,
    }
}

const COMPRESSED: u32 = 0x4000_0000;
/// Marks a list of modifiers in a Clx.
const CLXT_PRC: u8 = 1;
/// Marks the piece table in a Clx.
pub const CLXT_PCDT: u8 = 2;

impl Pcd {
    /// A piece at this offset whose characters take one byte or two.
    pub fn new(start: Fc, width: usize) -> Self {
        let fc = if width == 1 { narrow::<u32>(start.0 * 2) | COMPRESSED } else { narrow(start.0) };
        Self { flags: 0, fc, prm: 0 }
    }

    /// The bytes that each character takes.
    pub fn width(self) -> usize {
        if self.fc & COMPRESSED == 0 { 2 } else { 1 }
    }

    /// Where the piece starts.
    pub fn start(self) -> Fc {
        Fc(saturated::<usize>(self.fc & (COMPRESSED - 1)) * self.width() / 2)
    }

    /// Where the piece starts in a file of any version, and the bytes of a character.
    pub fn place(self, older: Option<&Version>) -> (Fc, usize) {
        older.map_or((self.start(), self.width()), |version| (Fc(saturated(self.fc)), version.width))
    }
}

/// [MS-DOC] Clx.
#[derive(Debug, Default)]
pub struct Clx<'a> {
    /// The lists of modifiers that pieces refer to.
    pub grpprls: Vec<&'a [u8]>,
    /// The pieces.
    pub pieces: Plc<Pcd>,
}

impl<'a> Clx<'a> {
    /// Reads one. Before Word 97 a full save has none, and its text is one piece.
    pub fn decode(bytes: &'a [u8], fib: &Fib) -> Result<Self> {
        if let Some(version) = fib.older.filter(|_| !fib.is_fast_saved() || bytes.is_empty()) {
            let length = saturated::<usize>(fib.base.fc_mac.saturating_sub(fib.base.fc_min)) / version.width;
            let items = vec![Pcd { fc: fib.base.fc_min, ..Pcd::default() }];
            return Ok(Self {
                grpprls: Vec::new(),
                pieces: Plc { positions: vec![super::Cp(0), super::Cp(length)], items },
            });
        }
        let is_short = fib.older.is_some_and(|version| version.piece_table_size_bytes == 2);
        let mut cursor = Cursor::new("Clx", bytes);
        let mut grpprls = Vec::new();
        loop {
            match cursor.read::<u8>()? {
                CLXT_PRC => grpprls.push(cursor.counted::<u16>()?),
                CLXT_PCDT if is_short => return Ok(Self { grpprls, pieces: Plc::decode(cursor.counted::<u16>()?) }),
                CLXT_PCDT => return Ok(Self { grpprls, pieces: Plc::decode(cursor.counted::<u32>()?) }),
                _ => return Err(cursor.damaged("it holds no piece table")),
            }
        }
    }
}

/// The sprms that a Prm can hold by itself, by their index. [MS-DOC] Prm0.
#[rustfmt::skip]
pub const PRM0: [(u16, Sprm); 53] = [
    (0x00, CLbcCRJ), (0x04, PIncLvl), (0x05, PJc), (0x07, PFKeep), (0x08, PFKeepFollow), (0x09, PFPageBreakBefore),
    (0x0C, PIlvl), (0x0D, PFMirrorIndents), (0x0E, PFNoLineNumb), (0x0F, PTtwo), (0x18, PFInTable), (0x19, PFTtp),
    (0x1D, PPc), (0x25, PWr), (0x2C, PFNoAutoHyph), (0x32, PFLocked), (0x33, PFWidowControl), (0x35, PFKinsoku),
    (0x36, PFWordWrap), (0x37, PFOverflowPunct), (0x38, PFTopLinePunct), (0x39, PFAutoSpaceDE), (0x3A, PFAutoSpaceDN),
    (0x41, CFRMarkDel), (0x42, CFRMarkIns), (0x43, CFFldVanish), (0x47, CFData), (0x4B, CFOle2), (0x4D, CHighlight),
    (0x4E, CFEmboss), (0x4F, CSfxText), (0x50, CFWebHidden), (0x51, CFSpecVanish), (0x53, CPlain), (0x55, CFBold),
    (0x56, CFItalic), (0x57, CFStrike), (0x58, CFOutline), (0x59, CFShadow), (0x5A, CFSmallCaps), (0x5B, CFCaps),
    (0x5C, CFVanish), (0x5E, CKul), (0x62, CIco), (0x68, CIss), (0x73, CFDStrike), (0x74, CFImprint), (0x75, CFSpec),
    (0x76, CFObj), (0x78, POutLvl), (0x7B, CFSdtVanish), (0x7C, CNeedFontFixup), (0x7E, PFNumRMIns),
];

/// What the bytes 0x80 to 0x9F of an 8-bit piece stand for. All others are their own code points.
#[rustfmt::skip]
const WINDOWS_RANGE: [u16; 32] = [
    0x0080, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D,
    0x008E, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A,
    0x0153, 0x009D, 0x009E, 0x0178,
];

/// The character that a byte of an 8-bit piece stands for.
#[inline]
pub fn expand(byte: u8) -> u16 {
    if byte & 0xE0 == 0x80 { WINDOWS_RANGE[usize::from(byte & 0x1F)] } else { byte.into() }
}

/// The byte of a character in an 8-bit piece, if it has one on which all readers agree.
#[inline]
pub fn compress(unit: u16) -> Option<u8> {
    match u8::try_from(unit) {
        Ok(byte) => Some(byte).filter(|byte| byte & 0xE0 != 0x80),
        Err(_) => (0x80..).zip(WINDOWS_RANGE).find(|entry| entry.1 == unit).map(|entry| entry.0),
    }
}
