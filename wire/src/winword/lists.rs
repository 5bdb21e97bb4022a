//! The tables of lists. [MS-DOC] PlfLst and PlfLfo.

use model::Result;

use crate::record::{Cursor, Put, Wire, narrow, saturated};

record! {
    /// [MS-DOC] LSTF.
    pub struct Lstf {
        lsid: u32,
        tplc: u32,
        /// The paragraph style of each level.
        istds: [u16; 9],
        flags: u8,
        grfhic: u8,
    }

    /// [MS-DOC] LVLF.
    pub struct Lvlf {
        start_at: i32,
        nfc: u8,
        flags: u8,
        /// Where the numbers stand in the label, from 1.
        placeholders: [u8; 9],
        follow: u8,
        indent_sav: i32,
        unused: u32,
        chpx_size: u8,
        papx_size: u8,
        restart_limit: u8,
        grfhic: u8,
    }

    /// [MS-DOC] LFO.
    pub struct Lfo { lsid: u32, unused1: [u32; 2], levels: u8, auto_num: u8, grfhic: u8, unused2: u8, }

    /// [MS-DOC] LFOLVL, up to its level.
    pub struct LfoLvl { start_at: i32, flags: u32, }
}

/// The bits of the records' flags.
#[allow(missing_docs)]
pub mod flag {
    pub const LIST_SIMPLE: u8 = 0x01;
    pub const LIST_HYBRID: u8 = 0x10;
    pub const LEVEL_ALIGNMENT: u8 = 0x03;
    pub const LEVEL_LEGAL: u8 = 0x04;
    pub const LEVEL_NO_RESTART: u8 = 0x08;
    pub const OVERRIDE_LEVEL: u32 = 0x0F;
    pub const OVERRIDE_START: u32 = 0x10;
    pub const OVERRIDE_FORMATTING: u32 = 0x20;
}

/// A level of a list. [MS-DOC] LVL.
#[derive(Clone, Debug, Default)]
pub struct Lvl {
    /// Its fixed part. The sizes are set on writing.
    pub lvlf: Lvlf,
    /// The modifiers of its paragraphs.
    pub papx: Vec<u8>,
    /// The modifiers of its label.
    pub chpx: Vec<u8>,
    /// The label, in which each number is the index of its level.
    pub label: Vec<u16>,
}

impl Lvl {
    fn decode(cursor: &mut Cursor<'_>) -> Result<Self> {
        let lvlf: Lvlf = cursor.read()?;
        let papx = cursor.take(lvlf.papx_size.into())?.into();
        let chpx = cursor.take(lvlf.chpx_size.into())?.into();
        let length = cursor.read::<u16>()?;
        Ok(Self { lvlf, papx, chpx, label: cursor.many(length.into())? })
    }

    fn encode(&self, out: &mut Vec<u8>) {
        out.put(Lvlf { papx_size: narrow(self.papx.len()), chpx_size: narrow(self.chpx.len()), ..self.lvlf });
        out.extend(self.papx.iter().chain(&self.chpx));
        out.put(narrow::<u16>(self.label.len()));
        for &unit in &self.label {
            out.put(unit);
        }
    }
}

/// The definitions of lists, each with its levels.
#[derive(Clone, Debug, Default)]
pub struct PlfLst(pub Vec<(Lstf, Vec<Lvl>)>);

impl PlfLst {
    /// Reads the definitions and the levels after them, and returns how many bytes they take.
    pub fn decode(bytes: &[u8]) -> Result<(Self, usize)> {
        let mut cursor = Cursor::new("PlfLst", bytes);
        let count = if bytes.is_empty() { 0 } else { cursor.read::<u16>()? };
        let lists = cursor.many::<Lstf>(count.into())?.into_iter().map(|lstf| {
            let levels = if lstf.flags & flag::LIST_SIMPLE == 0 { 9 } else { 1 };
            Ok((lstf, (0..levels).map(|_| Lvl::decode(&mut cursor)).collect::<Result<_>>()?))
        });
        Ok((Self(lists.collect::<Result<_>>()?), cursor.offset()))
    }

    /// The size that the FIB states for these bytes, which leaves the levels out.
    pub fn stated_size(bytes: &[u8]) -> usize {
        u16::at(bytes, 0).map_or(0, |count| 2 + usize::from(count) * Lstf::SIZE).min(bytes.len())
    }

    /// Its bytes, with the levels. A table without lists has none.
    pub fn encode(&self) -> Vec<u8> {
        let mut out = Vec::new();
        if !self.0.is_empty() {
            out.put(narrow::<u16>(self.0.len()));
            for list in &self.0 {
                out.put(list.0);
            }
            for level in self.0.iter().flat_map(|list| &list.1) {
                level.encode(&mut out);
            }
        }
        out
    }
}

/// What a list changes in one level.
pub type Override = (LfoLvl, Option<Lvl>);

/// The lists that paragraphs refer to, each with its overrides.
#[derive(Clone, Debug, Default)]
pub struct PlfLfo(pub Vec<(Lfo, Vec<Override>)>);

impl PlfLfo {
    /// Reads one.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let mut cursor = Cursor::new("PlfLfo", bytes);
        let count = if bytes.is_empty() { 0 } else { cursor.read::<u32>()? };
        let lists = cursor.many::<Lfo>(saturated(count))?.into_iter().map(|lfo| {
            // The position of the first paragraph is a cache, and some programs leave the last ones out.
            _ = cursor.read::<u32>();
            let overrides = (0..lfo.levels).map(|_| {
                let change: LfoLvl = cursor.read()?;
                let has_level = change.flags & flag::OVERRIDE_FORMATTING != 0;
                Ok((change, has_level.then(|| Lvl::decode(&mut cursor)).transpose()?))
            });
            Ok((lfo, overrides.collect::<Result<_>>()?))
        });
        lists.collect::<Result<_>>().map(Self)
    }

    /// Its bytes. A table without lists has none.
    pub fn encode(&self) -> Vec<u8> {
        let mut out = Vec::new();
        if !self.0.is_empty() {
            out.put(narrow::<u32>(self.0.len()));
            for (lfo, overrides) in &self.0 {
                out.put(Lfo { levels: narrow(overrides.len()), ..*lfo });
            }
        }
        for (_, overrides) in &self.0 {
            out.put(u32::MAX);
            for (change, level) in overrides {
                out.put(*change);
                for level in level.iter() {
                    level.encode(&mut out);
                }
            }
        }
        out
    }
}

/// The name of the bookmark around the hidden pictures that lists have for bullets.
pub const BULLETS: &str = "_PictureBullets";
