//! The style sheets: that of Word 6, and the one by codes of Word 1 and 2.

use model::{Result, StyleKind};

use super::chp::OPPOSITE;
use super::opcodes::istd_of_stc;
use super::{Version, strings};
use crate::built_in_styles;
use crate::code_page::CodePage;
use crate::codes::Coded;
use crate::record::{Cursor, Put, Wire, bits, narrow};
use crate::winword::grpprl::{Grpprl, Prls};
use crate::winword::sprm::*;
use crate::winword::stsh::{FIXED_SLOTS, ISTD_NIL, STI_USER, Std, Stsh, Stshi};

/// How many built-in styles Word 6 has.
const STI_MAX: u16 = 75;
/// The bytes of its header, which is Word 97's up to the first font, and of a style before its name.
const HEADER_SIZE: u16 = 14;
const STD_BASE: u16 = 8;
/// No style needs half of so many bytes for its paragraphs or characters.
const LONGEST_SET: usize = 1024;
/// The code of the style that all others are based on. The built-in ones follow it.
const NULL: u8 = 222;
/// The built-in style of each code after [`NULL`].
#[rustfmt::skip]
const BY_CODE: [u16; 33] = [
    39, 30, 26, 25, 24, 23, 22, 21, 20, 19, 16, 15, 14, 13, 12, 11, 10, 40, 33, 32, 31, 38, 29, 9, 8, 7, 6, 5, 4, 3, 2, 1, 28,
];
/// The most styles that one may be based on in Word 2. Word 6 allows one more.
pub const MOST_ANCESTORS: usize = 9;
/// The slots for the user's styles where styles have codes.
pub const USER_SLOTS: std::ops::Range<usize> = 10..222;

/// The slot of a built-in style where styles have codes.
pub fn coded_slot(name: &str) -> Option<usize> {
    let sti = built_in_styles::sti(name)?;
    let stc = (NULL + 1..=u8::MAX).zip(BY_CODE).find(|&(_, known)| known == sti).map(|(stc, _)| stc);
    stc.or((sti == 0).then_some(0)).map(|stc| istd_of_stc(stc).into())
}

/// What a built-in style of Word 1 and 2 has where the sheet doesn't say.
fn built_in(sti: u16) -> Std {
    const NORMAL: u16 = 0;
    const INDEX_1: u16 = 10;
    const INDEX_7: u16 = 16;
    const TOC_1: u16 = 19;
    const TOC_8: u16 = 26;
    const NORMAL_INDENT: u16 = 28;
    const FOOTNOTE_TEXT: u16 = 29;
    const COMMENT_TEXT: u16 = 30;
    const HEADER: u16 = 31;
    const FOOTER: u16 = 32;
    const FOOTNOTE_REFERENCE: u16 = 38;
    const COMMENT_REFERENCE: u16 = 39;
    const HELV: u16 = 2;

    // A heading has its level for its number.
    let mut papx = Vec::new();
    let mut tabs =
        |stops: [i16; 2], kinds: [u8; 2]| papx.prl(PChgTabsPapx, &[&[0, 2], &stops.to_bytes()[..], &kinds].concat());
    match sti {
        TOC_1..=TOC_8 => tabs([8280, 8640], [8, 2]),
        HEADER | FOOTER => tabs([4320, 8640], [1, 2]),
        _ => {}
    }
    match sti {
        1 | 2 => papx.number(PDyaBefore, 240 / sti),
        3 | 4 => papx.number(PDxaLeft80, 360),
        5..=9 | NORMAL_INDENT => papx.number(PDxaLeft80, 720),
        INDEX_1 | TOC_1 => {}
        INDEX_1..=INDEX_7 => papx.number(PDxaLeft80, 360 * (sti - INDEX_1)),
        TOC_1..=TOC_8 => papx.number(PDxaLeft80, 720 * (sti - TOC_1)),
        _ => {}
    }
    if (TOC_1..=TOC_8).contains(&sti) {
        papx.number(PDxaRight80, 720);
    }

    let mut chpx = Vec::new();
    match sti {
        1..=3 | 5 => chpx.number(CFBold, OPPOSITE),
        7..=9 => chpx.number(CFItalic, OPPOSITE),
        _ => {}
    }
    if matches!(sti, 1 | 2) {
        chpx.number(CFtc, HELV);
    }
    match sti {
        1..=4 => chpx.number(CHps, 24),
        NORMAL | 5..=9 | FOOTNOTE_TEXT | COMMENT_TEXT => chpx.number(CHps, 20),
        FOOTNOTE_REFERENCE | COMMENT_REFERENCE => chpx.number(CHps, 16),
        _ => {}
    }
    match sti {
        1 | 4 | 6 => chpx.number(CKul, 1),
        FOOTNOTE_REFERENCE => chpx.number(CHpsPos, 6),
        _ => {}
    }
    Std { sti, base: if sti == NORMAL { ISTD_NIL } else { 0 }, papx, chpx, ..Std::default() }
}

impl Version {
    /// Reads the style sheet. `is_used` says which built-in styles are wanted even if it leaves them out.
    pub fn decode_styles(&self, table: &[u8], page: CodePage, is_used: impl Fn(u16) -> bool) -> Result<Stsh> {
        let mut cursor = Cursor::new("STSH", table);
        if self.styles_by_code {
            return self.decode_coded(&mut cursor, page, is_used);
        }
        let header: Vec<u16> = u16::all(cursor.counted::<u16>()?).collect();
        let word = |index: usize| header.get(index).copied();
        let first = word(6).unwrap_or(0);
        let mut sheet =
            Stsh { fonts: [first, word(7).unwrap_or(first), word(8).unwrap_or(first), first], ..Stsh::default() };
        while sheet.styles.len() < word(0).unwrap_or(0).min(STI_USER).into() && !cursor.rest().is_empty() {
            let bytes = cursor.counted::<u16>().unwrap_or_default();
            let style = self.decode_std(bytes, word(1).unwrap_or(STD_BASE).into(), page).ok();
            sheet.damaged += usize::from(style.is_none() && !bytes.is_empty());
            sheet.styles.push(style);
        }
        Ok(sheet)
    }

    fn decode_std(&self, bytes: &[u8], base_size: usize, page: CodePage) -> Result<Std> {
        let [sti, base, next] = Cursor::new("STD", bytes).read::<[u16; 3]>()?;
        let mut cursor = Cursor::at("STD", bytes, base_size);
        let kind = StyleKind::from_code(base & 0xF)
            .filter(|&kind| kind <= StyleKind::Character)
            .ok_or_else(|| cursor.damaged("unknown kind"))?;
        let name: String = page.decode(cursor.counted::<u8>()?).into();
        cursor.take(1)?;
        let [papx, chpx] = [kind == StyleKind::Paragraph, true].map(|is_there| -> &[u8] {
            cursor.align(2);
            if is_there { cursor.counted::<u16>().unwrap_or_default() } else { &[] }
        });
        if papx.len().max(chpx.len()) > LONGEST_SET {
            return Err(cursor.damaged("it has more formatting than there is"));
        }
        let papx: Vec<u8> = self.widen_papx(papx).0.split_off(2);
        let chpx: Vec<u8> = self.widen_chpx(chpx).0;
        // The East Asian editions give other meanings to the numbers that Word 97 added.
        let sti = Some(bits(sti, 0, 12)).filter(|&sti| sti < STI_MAX).unwrap_or(STI_USER);
        Ok(Std { sti, kind, base: base >> 4, next: next >> 4, name, papx, chpx, ..Std::default() })
    }

    fn decode_coded(&self, cursor: &mut Cursor<'_>, page: CodePage, is_used: impl Fn(u16) -> bool) -> Result<Stsh> {
        let standard = if cursor.rest().is_empty() { 0 } else { cursor.read::<[u8; 2]>()?[0] };
        let [names, chpxs, papxs]: [Vec<strings::Entry<'_>>; 3] =
            [strings::read(cursor, 0)?, strings::read(cursor, 0)?, strings::read(cursor, 0)?];
        let links: Vec<[u8; 2]> = <[u8; 2]>::all(cursor.rest().get(2..).unwrap_or_default()).collect();
        let is_base = |stc: u8| links.iter().zip(&names).any(|(link, name)| name.0.is_some() && link[1] == stc);
        let style = |istd: u8| {
            let stc = istd_of_stc(istd);
            let slot = |stc: u8| if stc == NULL { ISTD_NIL } else { istd_of_stc(stc).into() };
            let index = usize::from(stc.wrapping_add(standard));
            let [name, chpx, papx] = [&names, &chpxs, &papxs].map(|all| all.get(index).and_then(|entry| entry.0));
            let sti = stc.checked_sub(NULL + 1).map(|index| BY_CODE[usize::from(index)]).or((stc == 0).then_some(0));
            if stc == NULL || name.is_none() && !(sti.is_some() && (stc == 0 || is_used(istd.into()) || is_base(stc))) {
                return None;
            }
            let mut std = Std { next: istd.into(), ..sti.map_or(Std { sti: STI_USER, ..Std::default() }, built_in) };
            // A built-in style has only its aliases here.
            let own = page.decode(name.unwrap_or_default());
            let first = sti.and_then(built_in_styles::name).unwrap_or_default();
            let aliases = own.split(',').filter(|alias| !alias.is_empty() && !alias.eq_ignore_ascii_case(first));
            std.name =
                [first].into_iter().filter(|first| !first.is_empty()).chain(aliases).collect::<Vec<_>>().join(",");
            if let Some(chpx) = chpx {
                std.chpx = self.widen_chpx(chpx).0;
            }
            if let Some(papx) = papx {
                std.papx = self.widen_papx(papx).0.split_off(2);
            }
            if let Some(&[next, base]) = links.get(index).filter(|_| name.is_some()) {
                std.next = slot(next);
                std.base = if stc == 0 { ISTD_NIL } else { slot(base) };
            }
            // The marks of notes are formatted as these say when they are made.
            std.kind = sti.map_or(StyleKind::Paragraph, built_in_styles::kind);
            Some(std)
        };
        Ok(Stsh { styles: (0..=u8::MAX).map(style).collect(), ..Stsh::default() })
    }

    /// The bytes of a style sheet, whose modifiers are the version's.
    pub fn encode_styles(&self, sheet: &Stsh, page: CodePage) -> Vec<u8> {
        if self.styles_by_code {
            return self.encode_coded(sheet, page);
        }
        let header = Stshi {
            cstd: narrow(sheet.styles.len()),
            cb_std_base: STD_BASE,
            flags: 1,
            sti_max: STI_MAX,
            istd_max_fixed: narrow(FIXED_SLOTS),
            n_ver_built_in_names: 0,
            fonts: sheet.fonts,
        };
        let mut out = HEADER_SIZE.to_bytes();
        out.extend(&header.to_bytes()[..HEADER_SIZE.into()]);
        for (istd, std) in (0_u16..).zip(&sheet.styles) {
            let bytes = std.as_ref().map(|std| self.encode_std(std, istd, page)).unwrap_or_default();
            out.put(narrow::<u16>(bytes.len()));
            out.extend(bytes);
        }
        out
    }

    fn encode_std(&self, std: &Std, istd: u16, page: CodePage) -> Vec<u8> {
        let name = page.bytes(&std.name);
        let mut out = [&[0; 8][..], &[narrow(name.len())], &name, &[0]].concat();
        let papx = (std.kind == StyleKind::Paragraph)
            .then(|| self.narrow_papx(&[&istd.to_le_bytes()[..], &std.papx].concat()));
        let count = 1 + u16::from(papx.is_some());
        // Word merges the modifiers of character styles as lists in the order of their opcodes.
        let mut prls: Vec<_> = Prls(&std.chpx).collect();
        let mut chpx = Vec::new();
        prls.sort_by_key(|prl| self.opcode_of(prl.sprm).map(|opcode| opcode.code));
        for prl in prls {
            chpx.prl(prl.sprm, prl.operand);
        }
        for set in papx.into_iter().chain([self.narrow_chpx(&chpx)]) {
            out.pad_to(2);
            out.put(narrow::<u16>(set.len()));
            out.extend(set);
        }
        out.pad_to(2);
        let sti = if std.sti < STI_MAX { std.sti } else { STI_USER };
        out.set(0, [sti, std.base << 4 | std.kind.code(), std.next << 4 | count, narrow(out.len())]);
        out
    }

    fn encode_coded(&self, sheet: &Stsh, page: CodePage) -> Vec<u8> {
        let std = |stc: u8| sheet.styles.get(usize::from(istd_of_stc(stc)))?.as_ref();
        let first = (NULL + 1..=u8::MAX).find(|&stc| std(stc).is_some());
        let last = (0..NULL).rfind(|&stc| std(stc).is_some()).unwrap_or(0);
        let codes: Vec<u8> = first.into_iter().flat_map(|first| first..=u8::MAX).chain(0..=last).collect();
        let mut out = first.map_or(0, |first| 256 - u16::from(first)).to_bytes();
        let name = |stc: u8, std: &Std| {
            page.bytes(if (1..NULL).contains(&stc) {
                &std.name
            } else {
                std.name.split_once(',').unwrap_or_default().1
            })
        };
        let chpx = |_: u8, std: &Std| self.narrow_chpx(&std.chpx);
        let papx = |stc: u8, std: &Std| self.narrow_papx(&[&[istd_of_stc(stc), 0], &std.papx[..]].concat());
        for column in [&name as &dyn Fn(u8, &Std) -> Vec<u8>, &chpx, &papx] {
            let all: Vec<Option<Vec<u8>>> = codes.iter().map(|&stc| Some(column(stc, std(stc)?))).collect();
            out.extend(strings::write(all.iter().map(|entry| (entry.as_deref(), &[][..]))));
        }
        out.put(narrow::<u16>(codes.len()));
        let code = |istd: u16| u8::try_from(istd).map_or(NULL, istd_of_stc);
        for stc in codes {
            out.put(std(stc).map_or([0; 2], |std| [std.next, std.base].map(code)));
        }
        out
    }
}
