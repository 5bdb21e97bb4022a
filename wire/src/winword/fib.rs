//! The File Information Block, which starts the file and locates everything else.

use model::Result;

use super::older::Version;
use crate::record::{Cursor, Put, Wire, narrow};

record! {
    /// [MS-DOC] FibBase.
    pub struct FibBase {
        ident: u16,
        n_fib: u16,
/// Before Word 97, the version of the program.
        unused: u16,
        lid: u16,
        /// The page of a template's AutoText document.
        pn_next: u16,
        flags: u16,
        n_fib_back: u16,
        key: u32,
        envr: u8,
        more_flags: u8,
        chs: u16,
        chs_tables: u16,
        /// Where the text starts. Word still fills this in, and older readers rely on it.
        fc_min: u32,
        fc_mac: u32,
    }
}

/// The bits of [`FibBase::flags`].
#[allow(missing_docs)]
pub mod flag {
    pub const TEMPLATE: u16 = 0x0001;
    pub const GLOSSARY: u16 = 0x0002;
    /// The last save was a fast one.
    pub const COMPLEX: u16 = 0x0004;
    pub const HAS_PICTURE: u16 = 0x0008;
    pub const QUICK_SAVES: u16 = 0x00F0;
    pub const ENCRYPTED: u16 = 0x0100;
    pub const TABLE_1: u16 = 0x0200;
    pub const EXTENDED_CHARACTERS: u16 = 0x1000;
    pub const OBFUSCATED: u16 = 0x8000;
}

/// The indexes in [`Fib::longs`] of the numbers that are not lengths of parts.
pub mod long {
    /// How much of the main stream is in use.
    pub const CB_MAC: usize = 0;
    /// Word 97's first pages of an incomplete bin table. Each is followed by a page and a count.
    pub const PN_FBP: [usize; 3] = [11, 14, 17];
    /// The first page of character and of paragraph formatting, and their counts.
    pub const PAGES: [usize; 4] = [12, 15, 13, 16];
    /// What they hold when the bin table is complete.
    pub const NO_PAGE: u32 = 0x000F_FFFF;
}

/// The value of [`FibBase::ident`] from Word 97 on.
pub const IDENT: u16 = 0xA5EC;

/// The version that Word 2000 writes.
pub const WORD_2000: u16 = 0xD9;

/// A part of the text. They follow each other in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Part {
    Main,
    Footnotes,
    Headers,
    Macros,
    Comments,
    Endnotes,
    TextBoxes,
    HeaderTextBoxes,
}

impl Part {
    /// All, in order.
    pub const ALL: [Self; 8] = [
        Self::Main,
        Self::Footnotes,
        Self::Headers,
        Self::Macros,
        Self::Comments,
        Self::Endnotes,
        Self::TextBoxes,
        Self::HeaderTextBoxes,
    ];

    /// The index of its length in [`Fib::longs`].
    pub fn length_index(self) -> usize {
        3 + self as usize
    }

    /// The table of its fields.
    pub fn fields(self) -> Table {
        match self {
            Self::Main => Table::PlcfFldMom,
            Self::Footnotes => Table::PlcfFldFtn,
            Self::Headers => Table::PlcfFldHdr,
            Self::Macros => Table::PlcfFldMcr,
            Self::Comments => Table::PlcfFldAtn,
            Self::Endnotes => Table::PlcfFldEdn,
            Self::TextBoxes => Table::PlcfFldTxbx,
            Self::HeaderTextBoxes => Table::PlcffldHdrTxbx,
        }
    }
}

/// A structure that the FIB locates, by its index in [MS-DOC] FibRgFcLcb.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Table(pub usize);

macro_rules! tables {
    ($($name:ident $index:literal,)*) => {
        #[allow(non_upper_case_globals, missing_docs)]
        impl Table {
            $(pub const $name: Self = Self($index);)*

            pub fn name(self) -> &'static str {
                match self.0 {
                    $($index => stringify!($name),)*
                    _ => "unused table",
                }
            }
        }
    };
}

tables! {
    StshfOrig 0, Stshf 1, PlcffndRef 2, PlcffndTxt 3, PlcfandRef 4, PlcfandTxt 5, PlcfSed 6, PlcPad 7, PlcfPhe 8,
    SttbfGlsy 9, PlcfGlsy 10, PlcfHdd 11, PlcfBteChpx 12, PlcfBtePapx 13, PlcfSea 14, SttbfFfn 15, PlcfFldMom 16,
    PlcfFldHdr 17, PlcfFldFtn 18, PlcfFldAtn 19, PlcfFldMcr 20, SttbfBkmk 21, PlcfBkf 22, PlcfBkl 23, Cmds 24,
    PlcMcr 25, SttbfMcr 26, PrDrvr 27, PrEnvPort 28, PrEnvLand 29, Wss 30, Dop 31, SttbfAssoc 32, Clx 33, PlcfPgdFtn 34,
    AutosaveSource 35, GrpXstAtnOwners 36, SttbfAtnBkmk 37, PlcfDoaMom 38, PlcfDoaHdr 39, PlcSpaMom 40, PlcSpaHdr 41, PlcfAtnBkf 42,
    PlcfAtnBkl 43, Pms 44, FormFldSttbs 45, PlcfendRef 46, PlcfendTxt 47, PlcfFldEdn 48, DggInfo 50, SttbfRMark 51,
    SttbfCaption 52, SttbfAutoCaption 53, PlcfWkb 54, PlcfSpl 55, PlcftxbxTxt 56, PlcfFldTxbx 57, PlcfHdrtxbxTxt 58,
    PlcffldHdrTxbx 59, StwUser 60, SttbTtmbd 61, CookieData 62, PgdMotherOldOld 63, BkdMotherOldOld 64,
    PgdFtnOldOld 65, BkdFtnOldOld 66, PgdEdnOldOld 67, BkdEdnOldOld 68, SttbfIntlFld 69, RouteSlip 70,
    SttbSavedBy 71, SttbFnm 72, PlfLst 73, PlfLfo 74, PlcfTxbxBkd 75, PlcfTxbxHdrBkd 76, DocUndoWord9 77, RgbUse 78,
    Usp 79, Uskf 80, PlcupcRgbUse 81, PlcupcUsp 82, SttbGlsyStyle 83, Plgosl 84, Plcocx 85, PlcfBteLvc 86,
    SaveTime 87, PlcfLvcPre10 88, PlcfAsumy 89, PlcfGram 90, SttbListNames 91, SttbfUssr 92, PlcfTch 93,
    RmdThreading 94, Mid 95, SttbRgtplc 96, MsoEnvelope 97, PlcfLad 98, RgDofr 99, Plcosl 100, PlcfCookieOld 101,
    PgdMotherOld 102, BkdMotherOld 103, PgdFtnOld 104, BkdFtnOld 105, PgdEdnOld 106, BkdEdnOld 107, PlcfPgp 109,
    Plcfuim 110, PlfguidUim 111, AtrdExtra 112, Plrsid 113, SttbfBkmkFactoid 114, PlcfBkfFactoid 115,
    Plcfcookie 116, PlcfBklFactoid 117, FactoidData 118, DocUndo 119, SttbfBkmkFcc 120, PlcfBkfFcc 121,
    PlcfBklFcc 122, SttbfbkmkBPRepairs 123, PlcfbkfBPRepairs 124, PlcfbklBPRepairs 125, PmsNew 126, ODSO 127,
    PlcfpmiOldXP 128, PlcfpmiNewXP 129, PlcfpmiMixedXP 130, Plcffactoid 132, PlcflvcOldXP 133, PlcflvcNewXP 134,
    PlcflvcMixedXP 135, Hplxsdr 136, SttbfBkmkSdt 137, PlcfBkfSdt 138, PlcfBklSdt 139, CustomXForm 140,
    SttbfBkmkProt 141, PlcfBkfProt 142, PlcfBklProt 143, SttbProtUser 144, PlcfpmiOld 146, PlcfpmiOldInline 147,
    PlcfpmiNew 148, PlcfpmiNewInline 149, PlcflvcOld 150, PlcflvcOldInline 151, PlcflvcNew 152,
    PlcflvcNewInline 153, PgdMother 154, BkdMother 155, AfdMother 156, PgdFtn 157, BkdFtn 158, AfdFtn 159,
    PgdEdn 160, BkdEdn 161, AfdEdn 162, Afd 163, Plcfmthd 164, SttbfBkmkMoveFrom 165, PlcfBkfMoveFrom 166,
    PlcfBklMoveFrom 167, SttbfBkmkMoveTo 168, PlcfBkfMoveTo 169, PlcfBklMoveTo 170, SttbfBkmkArto 174,
    PlcfBkfArto 175, PlcfBklArto 176, ArtoData 177, OssTheme 181, ColorSchemeMapping 182,
}

impl Table {
    /// Whether a full save has no use for it, before Word 97 or from then on.
    pub fn is_unused(self, is_older: bool) -> bool {
        let is_old = matches!(self, Self::PlcMcr | Self::PlcfDoaMom | Self::PlcfDoaHdr);
        matches!(self, Self::AutosaveSource | Self(49)) || if is_older { self == Self::PlcPad } else { is_old }
    }

    /// Whether it only caches the layout or holds what to undo. Word builds these anew, and some of them hold offsets
    /// into the main stream. StshfOrig is the style sheet as it was before a fast save.
    pub fn is_cache(self) -> bool {
        const SINGLE: [Table; 7] = [
            Table::StshfOrig,
            Table::PlcfPhe,
            Table::PlcfPgdFtn,
            Table::PlcfBteLvc,
            Table::PlcfLvcPre10,
            Table::SttbfUssr,
            Table::DocUndo,
        ];
        const RANGES: [[Table; 2]; 6] = [
            [Table::PgdMotherOldOld, Table::BkdEdnOldOld],
            [Table::DocUndoWord9, Table::PlcupcUsp],
            [Table::PgdMotherOld, Table::BkdEdnOld],
            [Table::PlcfpmiOldXP, Table::PlcfpmiMixedXP],
            [Table::PlcflvcOldXP, Table::PlcflvcMixedXP],
            [Table::PlcfpmiOld, Table::Afd],
        ];
        SINGLE.contains(&self) || RANGES.iter().any(|[first, last]| (first..=last).contains(&&self))
    }
}

/// [MS-DOC] Fib.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fib {
    /// The part that all versions share.
    pub base: FibBase,
    /// FibRgW97.
    pub words: [u16; 14],
    /// FibRgLw97.
    pub longs: [u32; 22],
    /// The offset and size of each [`Table`].
    pub pairs: Vec<[u32; 2]>,
    /// FibRgCswNew.
    pub new_words: Vec<u16>,
    /// The version, if it is one before Word 97.
    pub older: Option<&'static Version>,
}

impl Fib {
    /// The FIB of an empty Word 2003 document.
    pub fn word2003() -> Self {
        // The language is that of the program, and many must be recorded as American English.
        let lid = 0x0409;
        let flags = flag::EXTENDED_CHARACTERS | flag::TABLE_1 | flag::QUICK_SAVES;
        let base =
            FibBase { ident: IDENT, n_fib: 0xC1, lid, flags, n_fib_back: 0xBF, more_flags: 0x10, ..FibBase::default() };
        let mut fib = Self { base, pairs: vec![[0, 0]; 0xA4], new_words: vec![0x10C, 0], ..Self::default() };
        fib.words[13] = lid;
        fib
    }

    /// Reads it from the start of the main stream.
    pub fn decode(main: &[u8]) -> Result<Self> {
        fn counted<T: Wire>(cursor: &mut Cursor<'_>) -> Result<Vec<T>> {
            let count = cursor.read::<u16>()?;
            cursor.many(count.into())
        }
        if let Some(version) = FibBase::at(main, 0).as_ref().and_then(Version::detect) {
            return version.decode_fib(main);
        }
        let mut cursor = Cursor::new("Fib", main);
        let mut fib = Self { base: cursor.read()?, ..Self::default() };
        for (slot, word) in fib.words.iter_mut().zip(counted(&mut cursor)?) {
            *slot = word;
        }
        for (slot, long) in fib.longs.iter_mut().zip(counted(&mut cursor)?) {
            *slot = long;
        }
        fib.pairs = counted(&mut cursor)?;
        // Word 97 itself ends the FIB here, and what follows may be anything.
        if fib.pairs.len() > 0x5D {
            fib.new_words = counted(&mut cursor).ok().filter(|words| words.len() < 16).unwrap_or_default();
        }
        Ok(fib)
    }

    /// Its bytes.
    pub fn encode(&self) -> Vec<u8> {
        fn counted<T: Wire>(values: &[T], out: &mut Vec<u8>) {
            out.put(narrow::<u16>(values.len()));
            for value in values.iter() {
                value.encode(out);
            }
        }
        if let Some(version) = self.older {
            return version.encode_fib(self);
        }
        let mut out = self.base.to_bytes();
        counted(&self.words, &mut out);
        counted(&self.longs, &mut out);
        counted(&self.pairs, &mut out);
        counted(&self.new_words, &mut out);
        out
    }

    /// The format.
    pub fn format(&self) -> model::Format {
        self.older.map_or(model::Format::Word97, |version| version.format)
    }

    /// The version of the format.
    pub fn n_fib(&self) -> u16 {
        self.new_words.first().copied().unwrap_or(self.base.n_fib)
    }

    /// Whether a [`flag`] is set.
    pub fn has(&self, flag: u16) -> bool {
        self.base.flags & flag != 0
    }

    /// Whether the last save was a fast one.
    pub fn is_fast_saved(&self) -> bool {
        self.has(flag::COMPLEX)
    }

    /// The name of the stream that holds the tables.
    pub fn table_stream(&self) -> &'static str {
        if self.older.is_some() {
            super::stored::MAIN_STREAM
        } else if self.has(flag::TABLE_1) {
            "1Table"
        } else {
            "0Table"
        }
    }
}
