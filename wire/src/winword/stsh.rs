//! The style sheet. [MS-DOC] STSH.

use model::{Result, StyleKind};

use crate::built_in_styles;
use crate::codes::Coded;
use crate::record::{Cursor, Put, Wire, bits, narrow};

/// The index that stands for no style.
pub const ISTD_NIL: u16 = 0x0FFF;
/// The `sti` of a style that is not built in.
pub const STI_USER: u16 = 0x0FFE;
/// The slots that are reserved for certain styles.
pub const FIXED_SLOTS: usize = 15;

record! {
    /// [MS-DOC] Stshif, and the font that follows it.
    pub struct Stshi {
        cstd: u16,
        cb_std_base: u16,
        flags: u16,
        sti_max: u16,
        istd_max_fixed: u16,
        n_ver_built_in_names: u16,
        /// The default fonts: ASCII, East Asian, other, and complex script.
        fonts: [u16; 4],
    }

    /// [MS-DOC] StdfBase and StdfPost2000.
    pub struct Stdf {
        sti_and_flags: u16,
        stk_and_base: u16,
        cupx_and_next: u16,
        bch_upe: u16,
        grfstd: u16,
        link_and_flags: u16,
        rsid: u32,
        priority: u16,
    }
}

/// A style. [MS-DOC] STD.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Std {
    /// Which built-in style it is.
    pub sti: u16,
    /// What it applies to.
    pub kind: StyleKind,
    /// The index of the style that it is based on.
    pub base: u16,
    /// The index of the style that follows it.
    pub next: u16,
    /// The index of the style that it is linked to, or 0.
    pub link: u16,
    /// Its switches. [MS-DOC] GRFSTD.
    pub grfstd: u16,
    /// Its rank in the list of styles.
    pub priority: u16,
    /// Its name and aliases, with commas between them.
    pub name: String,
    /// Its table modifiers.
    pub tapx: Vec<u8>,
    /// Its paragraph modifiers.
    pub papx: Vec<u8>,
    /// Its character modifiers.
    pub chpx: Vec<u8>,
}

/// Which property sets a style has: table, paragraph and character.
fn sets_of(kind: StyleKind) -> [bool; 3] {
    [kind == StyleKind::Table, kind != StyleKind::Character, kind != StyleKind::List]
}

impl Std {
    fn decode(bytes: &[u8], base_size: usize) -> Result<Self> {
        let mut cursor = Cursor::new("STD", bytes);
        let mut base = cursor.take(base_size)?.to_vec();
        base.resize(Stdf::SIZE, 0);
        let stdf = Stdf::decode(&base);
        let kind = StyleKind::from_code(stdf.stk_and_base & 0xF).ok_or_else(|| cursor.damaged("unknown kind"))?;
        let name = cursor.xst()?;
        cursor.take(2)?;
        let [tapx, papx, chpx] = sets_of(kind).map(|present| {
            cursor.align(2);
            if present { cursor.counted::<u16>().unwrap_or_default() } else { &[] }
        });
        Ok(Self {
            sti: bits(stdf.sti_and_flags, 0, 12),
            kind,
            base: stdf.stk_and_base >> 4,
            next: stdf.cupx_and_next >> 4,
            link: bits(stdf.link_and_flags, 0, 12),
            grfstd: stdf.grfstd,
            priority: stdf.priority >> 4,
            name,
            tapx: tapx.into(),
            papx: papx.get(2..).unwrap_or_default().into(),
            chpx: chpx.into(),
        })
    }

    fn encode(&self, istd: u16) -> Vec<u8> {
        let mut out = vec![0; Stdf::SIZE];
        out.put_xst(&self.name);
        out.put(0_u16);
        let papx = [&istd.to_le_bytes()[..], &self.papx].concat();
        let mut count = 0;
        for (set, _) in [&self.tapx, &papx, &self.chpx].into_iter().zip(sets_of(self.kind)).filter(|set| set.1) {
            out.put(narrow::<u16>(set.len()));
            out.extend(set);
            out.pad_to(2);
            count += 1;
        }
        let stdf = Stdf {
            sti_and_flags: self.sti,
            stk_and_base: self.base << 4 | self.kind.code(),
            cupx_and_next: self.next << 4 | count,
            bch_upe: narrow(out.len()),
            grfstd: self.grfstd,
            link_and_flags: self.link,
            rsid: 0,
            priority: self.priority << 4,
        };
        out.set(0, stdf);
        out
    }
}

/// The style sheet.
#[derive(Clone, Debug, Default)]
pub struct Stsh {
    /// See [`Stshi::fonts`].
    pub fonts: [u16; 4],
    /// The styles by index. A slot may be empty.
    pub styles: Vec<Option<Std>>,
    /// How many styles could not be read.
    pub damaged: usize,
}

/// The modifiers of a style, after those of the styles that it is based on.
#[derive(Default)]
pub struct Inherited {
    /// Those of paragraphs.
    pub papx: Vec<u8>,
    /// Those of characters.
    pub chpx: Vec<u8>,
}

impl Stsh {
    /// All that a style gives. The chain is cut at a length that no version before Word 97 allows, which ends loops.
    pub fn inherited(&self, istd: u16) -> Inherited {
        const LONGEST_CHAIN: usize = 12;
        let std = |istd: u16| self.styles.get(usize::from(istd))?.as_ref();
        let chain: Vec<&Std> = std::iter::successors(std(istd), |style| std(style.base)).take(LONGEST_CHAIN).collect();
        let mut all = Inherited::default();
        for style in chain.into_iter().rev() {
            all.papx.extend(&style.papx);
            all.chpx.extend(&style.chpx);
        }
        all
    }

    /// Reads one.
    pub fn decode(table: &[u8]) -> Result<Self> {
        let mut cursor = Cursor::new("STSH", table);
        let mut header = cursor.counted::<u16>()?.to_vec();
        header.resize(Stshi::SIZE, 0);
        let header = Stshi::decode(&header);
        let mut sheet = Self { fonts: header.fonts, ..Self::default() };
        while sheet.styles.len() < header.cstd.min(STI_USER).into() && !cursor.rest().is_empty() {
            let bytes = cursor.counted::<u16>().unwrap_or_default();
            let style = Std::decode(bytes, header.cb_std_base.into()).ok();
            sheet.damaged += usize::from(style.is_none() && !bytes.is_empty());
            sheet.styles.push(style);
        }
        Ok(sheet)
    }

    /// Its bytes, in the form of Word 2003.
    pub fn encode(&self) -> Vec<u8> {
        const LSD_SIZE: u16 = 4;
        let built_in = built_in_styles::NAMES.len();
        let latent = built_in * usize::from(LSD_SIZE);
        let mut out = narrow::<u16>(Stshi::SIZE + 2 + latent).to_bytes();
        out.put(Stshi {
            cstd: narrow(self.styles.len()),
            cb_std_base: narrow(Stdf::SIZE),
            flags: 1,
            sti_max: narrow(built_in),
            istd_max_fixed: narrow(FIXED_SLOTS),
            n_ver_built_in_names: 4,
            fonts: self.fonts,
        });
        out.put(LSD_SIZE);
        out.resize(out.len() + latent, 0);
        for (istd, style) in (0..).zip(&self.styles) {
            let bytes = style.as_ref().map(|style| style.encode(istd)).unwrap_or_default();
            out.put(narrow::<u16>(bytes.len()));
            out.extend(bytes);
        }
        out
    }
}
