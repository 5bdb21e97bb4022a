//! What is known of each table that the FIB locates: whether it holds offsets, and the size of its entries.
//!
//! A full save moves everything, so it may copy a table only if it knows where that has offsets. A table that isn't
//! listed here is [`Offsets::Unknown`].

use super::fib::Table;
use super::older::Version;

/// What a table says about places in the streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offsets {
    /// Nothing: it has only character positions, and offsets within tables.
    None,
    /// It lays out the text, and a full save makes it anew.
    Layout,
    /// A full save leaves it out, with what it refers to. It is a cache, or what to undo.
    Discarded,
    /// It refers to [attachments](super::links::attachments).
    Attachments,
    /// From Word 97 on, the commands. Their changes to toolbars have offsets in the table stream, of their own bytes.
    Commands,
    /// Its form is not documented, but either Word ignores it or no file has shown an offset in it.
    Undocumented,
    /// Nothing is known of it, not even which stream it is in.
    Unknown,
}

/// The tables without offsets, by their first and last index.
#[rustfmt::skip]
const WITHOUT_OFFSETS: [[Table; 2]; 16] = [
    [Table::Stshf, Table::PlcfandTxt], [Table::SttbfGlsy, Table::PlcfHdd], [Table::SttbfFfn, Table::PlcfBkl],
    [Table::PlcMcr, Table::SttbfAssoc], [Table::GrpXstAtnOwners, Table::SttbfAtnBkmk], [Table::PlcSpaMom, Table::PlcfFldEdn],
    [Table::SttbfRMark, Table::StwUser], [Table::CookieData, Table::CookieData], [Table::SttbfIntlFld, Table::PlcfTxbxHdrBkd],
    [Table::SttbGlsyStyle, Table::Plcocx], [Table::PlcfAsumy, Table::PlcfCookieOld], [Table::PlcfPgp, Table::ODSO],
    [Table::Plcffactoid, Table::Plcffactoid], [Table::Hplxsdr, Table::SttbProtUser], [Table::Plcfmthd, Table::PlcfBklMoveTo],
    [Table::SttbfBkmkArto, Table::ArtoData],
];

/// The PLCs of undocumented form, by their first and last index. Most of them are caches.
#[rustfmt::skip]
const UNDOCUMENTED_PLCS: [[Table; 2]; 11] = [
    [Table::PgdMotherOldOld, Table::BkdEdnOldOld], [Table::PlcupcRgbUse, Table::PlcupcUsp],
    [Table::PlcfLvcPre10, Table::PlcfLvcPre10], [Table::PgdMotherOld, Table::BkdEdnOld],
    [Table::PlcfpmiOldXP, Table::PlcfpmiMixedXP], [Table::PlcflvcOldXP, Table::PlcflvcMixedXP],
    [Table::PlcfpmiOld, Table::BkdMother], [Table::Plcfmthd, Table::Plcfmthd],
    [Table::PlcfBkfMoveFrom, Table::PlcfBklMoveFrom], [Table::PlcfBkfMoveTo, Table::PlcfBklMoveTo],
    [Table::PlcfBkfArto, Table::PlcfBklArto],
];

/// The entries that [MS-DOC] calls unused, and tells readers to ignore.
const RESERVED: [usize; 13] = [25, 38, 39, 49, 108, 131, 145, 171, 172, 173, 178, 179, 180];

impl Table {
    /// What it says about places in the streams, in a version.
    pub fn offsets(self, older: Option<&Version>) -> Offsets {
        match self {
            _ if older.is_none() && RESERVED.contains(&self.0) => Offsets::Undocumented,
            _ if self == Self::SaveTime || self.is_cache() || self.is_unused(older.is_some()) => Offsets::Discarded,
            Self::Clx | Self::PlcfBteChpx | Self::PlcfBtePapx | Self::PlcfSed => Offsets::Layout,
            Self::Cmds if older.is_none() => Offsets::Commands,
            Self::Cmds | Self::DggInfo | Self::SttbTtmbd | Self::PlcfDoaMom | Self::PlcfDoaHdr | Self::Plcfuim => {
                Offsets::Attachments
            }
            Self::PlcfSea | Self::PlcPad => Offsets::Undocumented,
            Self::OssTheme | Self::ColorSchemeMapping => Offsets::None,
            _ if WITHOUT_OFFSETS.iter().any(|&[first, last]| (first..=last).contains(&self)) => Offsets::None,
            _ => Offsets::Unknown,
        }
    }

    /// The bytes that each entry has beside its position, if it is a PLC whose form in this version is known.
    pub fn entry_size(self, older: Option<&Version>) -> Option<usize> {
        match self {
            Self::PlcffndTxt
            | Self::PlcfandTxt
            | Self::PlcfendTxt
            | Self::PlcfGlsy
            | Self::PlcfHdd
            | Self::PlcfBkl
            | Self::PlcfAtnBkl => Some(0),
            Self::PlcffndRef
            | Self::PlcfendRef
            | Self::PlcfSpl
            | Self::PlcfFldMom
            | Self::PlcfFldHdr
            | Self::PlcfFldFtn
            | Self::PlcfFldAtn
            | Self::PlcfFldMcr
            | Self::PlcfFldEdn
            | Self::PlcfFldTxbx
            | Self::PlcffldHdrTxbx => Some(2),
            Self::PlcfWkb => Some(12),
            _ => match older {
                Some(version) => self.older_entry_size(version),
                None => self.word97_entry_size(),
            },
        }
    }

    fn older_entry_size(self, version: &Version) -> Option<usize> {
        Some(match self {
            Self::PlcftxbxTxt | Self::PlcfHdrtxbxTxt => 0,
            Self::PlcfBteChpx | Self::PlcfBtePapx => 2,
            Self::PlcMcr if version.macros_in_text => 2,
            Self::PlcfBkf | Self::PlcfAtnBkf if version.bookmarks_have_columns => 4,
            Self::PlcfBkf => 2,
            Self::PlcfDoaMom | Self::PlcfDoaHdr | Self::PlcfPhe | Self::PlcfSea => 6,
            Self::BkdMotherOldOld | Self::BkdFtnOldOld | Self::BkdEdnOldOld => 6,
            Self::PlcfSed => version.sed_size,
            Self::PlcfandRef => version.atrd_size,
            _ => return None,
        })
    }

    fn word97_entry_size(self) -> Option<usize> {
        Some(match self {
            Self::PlcfbklBPRepairs | Self::PlcfBklProt => 0,
            Self::PlcfGram | Self::PlcfLad | Self::Plcffactoid => 2,
            Self::PlcfBteChpx | Self::PlcfBtePapx | Self::PlcfBteLvc | Self::PlcfAsumy | Self::PlcfTch => 4,
            Self::PlcfBkf | Self::PlcfAtnBkf | Self::PlcfbkfBPRepairs | Self::PlcfBklFactoid | Self::PlcfBklFcc => 4,
            Self::PlcfBkfFactoid | Self::PlcfBkfFcc | Self::PlcfBkfProt | Self::PlcfTxbxBkd | Self::PlcfTxbxHdrBkd => 6,
            Self::BkdMotherOldOld | Self::BkdFtnOldOld | Self::BkdEdnOldOld => 6,
            Self::BkdMotherOld | Self::BkdFtnOld | Self::BkdEdnOld | Self::BkdMother | Self::BkdFtn | Self::BkdEdn => 6,
            Self::PlcfBklSdt => 8,
            Self::PlcfBkfSdt | Self::Plcfcookie => 10,
            Self::PlcfSed | Self::PlcfPhe => 12,
            Self::PlcfCookieOld => 16,
            Self::Plcfuim => 20,
            Self::PlcftxbxTxt | Self::PlcfHdrtxbxTxt => 22,
            Self::PlcSpaMom | Self::PlcSpaHdr => 26,
            Self::PlcfandRef => 30,
            _ => return None,
        })
    }

    /// Whether it is a PLC, though no specification gives the size of its entries.
    fn is_undocumented_plc(self, older: Option<&Version>) -> bool {
        let is_of_older = matches!(self, Self::PlcPad | Self::PlcfPgdFtn | Self(49)) && older.is_some();
        is_of_older || UNDOCUMENTED_PLCS.iter().any(|&[first, last]| (first..=last).contains(&self))
    }

    /// Whether it can have this size in bytes. Only a PLC can't have any.
    pub fn has_whole_entries(self, size: usize, older: Option<&Version>) -> bool {
        match self.entry_size(older) {
            Some(entry) => size == 0 || super::plc::is_whole(size, entry),
            // The entries of every known PLC are whole words.
            None => size.is_multiple_of(2) || !self.is_undocumented_plc(older),
        }
    }
}
