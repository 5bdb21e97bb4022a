//! The piece table, which says where each stretch of the text is stored.

use model::Result;

use super::Fc;
use super::fib::Fib;
use super::grpprl::Grpprl;
use super::older::Version;
use super::plc::{Plc, is_whole};
use super::sprm::Sprm;
use super::sprm::*;
use crate::record::{Cursor, Wire, narrow, saturated};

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

    /// The formatting that a fast save applied to the piece.
    pub fn prm(self) -> Prm {
        let [low, value] = self.prm.to_le_bytes();
        if low & 1 == 1 { Prm::List(usize::from(self.prm >> 1)) } else { Prm::Single { code: low >> 1, value } }
    }

    /// Where the piece starts in a file of any version, and the bytes of a character.
    pub fn place(self, older: Option<&Version>) -> (Fc, usize) {
        older.map_or((self.start(), self.width()), |version| (Fc(saturated(self.fc)), version.width))
    }
}

/// The modifiers of a piece. [MS-DOC] Prm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prm {
    /// The list at this index of [`Clx::grpprls`].
    List(usize),
    /// One modifier, or none if both bytes are zero.
    Single {
        /// Its index in [`PRM0`], and before Word 97 its opcode.
        code: u8,
        /// Its operand.
        value: u8,
    },
}

/// The modifier of a [`Prm::Single`] from Word 97 on. It is empty if there is none.
pub fn single_modifier(code: u8, value: u8) -> Vec<u8> {
    let mut grpprl = Vec::new();
    if (code, value) != (0, 0)
        && let Some(&(_, sprm)) = PRM0.iter().find(|&&(known, _)| known == u16::from(code))
    {
        grpprl.number(sprm, value);
    }
    grpprl
}

/// [MS-DOC] Clx.
#[derive(Debug, Default)]
pub struct Clx<'a> {
    /// The lists of modifiers that pieces refer to.
    pub grpprls: Vec<&'a [u8]>,
    /// The pieces.
    pub pieces: Plc<Pcd>,
    /// Their table has bytes that make no whole entry.
    pub has_stray_bytes: bool,
}

impl<'a> Clx<'a> {
    /// Reads one. Before Word 97 a full save has none, and its text is one piece.
    pub fn decode(bytes: &'a [u8], fib: &Fib) -> Result<Self> {
        if let Some(version) = fib.older.filter(|_| !fib.is_fast_saved() || bytes.is_empty()) {
            let length = saturated::<usize>(fib.base.fc_mac.saturating_sub(fib.base.fc_min)) / version.width;
            let items = vec![Pcd { fc: fib.base.fc_min, ..Pcd::default() }];
            return Ok(Self {
                grpprls: Vec::new(),
                has_stray_bytes: false,
                pieces: Plc { positions: vec![super::Cp(0), super::Cp(length)], items },
            });
        }
        let is_short = fib.older.is_some_and(|version| version.piece_table_size_bytes == 2);
        let mut cursor = Cursor::new("Clx", bytes);
        let mut grpprls = Vec::new();
        loop {
            match cursor.read::<u8>()? {
                CLXT_PRC => grpprls.push(cursor.counted::<u16>()?),
                CLXT_PCDT => {
                    let table = if is_short { cursor.counted::<u16>()? } else { cursor.counted::<u32>()? };
                    let has_stray_bytes = !is_whole(table.len(), Pcd::SIZE);
                    return Ok(Self { grpprls, pieces: Plc::decode(table), has_stray_bytes });
                }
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
        Err(_) => (0x80..).zip(WINDOWS_RANGE).find(|&(_, known)| known == unit).map(|(byte, _)| byte),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::winword::Cp;

    #[test]
    fn the_offset_of_an_8_bit_piece_is_stored_doubled() {
        let piece = Pcd::new(Fc(0x400), 1);
        assert_eq!(piece.fc, 0x4000_0800);
        assert_eq!(piece.place(None), (Fc(0x400), 1));
        assert_eq!(Pcd::new(Fc(0x400), 2).place(None), (Fc(0x400), 2));
    }

    #[test]
    fn a_piece_refers_to_the_list_of_modifiers_before_the_table() {
        let bold = [0x35, 0x08, 1];
        let table = Plc { positions: vec![Cp(0)], items: vec![Pcd { prm: 1, ..Pcd::new(Fc(0x400), 1) }] }.encode(Cp(5));
        let bytes = [&[CLXT_PRC, 3, 0][..], &bold, &[CLXT_PCDT], &16_u32.to_bytes(), &table].concat();
        let clx = Clx::decode(&bytes, &Fib::word2003()).unwrap();
        assert_eq!(clx.pieces.range(0), Some(Cp(0)..Cp(5)));
        assert_eq!(clx.pieces.items[0].prm(), Prm::List(0));
        assert_eq!(clx.grpprls, [bold]);
    }

    #[test]
    fn a_piece_holds_one_modifier_by_itself_and_zero_is_none() {
        assert_eq!(Pcd { prm: 0x01AA, ..Pcd::default() }.prm(), Prm::Single { code: 0x55, value: 1 });
        assert_eq!(single_modifier(0x55, 1), [0x35, 0x08, 1]);
        assert!(single_modifier(0, 0).is_empty());
    }
}
