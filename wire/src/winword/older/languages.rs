//! The code page that a language is written in.

use crate::code_page::CodePage;
use crate::winword::fib::FibBase;

/// The character set of the Macintosh, as a FIB and sprmCChse name it.
pub const MACINTOSH: u16 = 256;
/// Its code page.
pub const MAC_ROMAN: CodePage = CodePage(10_000);

/// Each code page but the Western one with its languages, by their low ten bits or else whole. The first is usual.
#[rustfmt::skip]
const PAGES: [(u16, &[u16]); 13] = [
    (950, &[0x0404, 0x0C04, 0x1404]),
    (936, &[0x0804, 0x04]),
    (1251, &[0x19, 0x0C1A, 0x1C1A, 0x02, 0x22, 0x23, 0x2F, 0x3F, 0x40, 0x44, 0x50]),
    (1250, &[0x05, 0x0E, 0x15, 0x18, 0x1A, 0x1B, 0x1C, 0x24]),
    (1253, &[0x08]),
    (1254, &[0x1F, 0x2C, 0x43]),
    (1255, &[0x0D]),
    (1256, &[0x01, 0x20, 0x29]),
    (1257, &[0x27, 0x25, 0x26]),
    (1258, &[0x2A]),
    (874, &[0x1E]),
    (932, &[0x11]),
    (949, &[0x12]),
];

/// The code page of a language, unless the id names none.
pub fn page_of_language(lid: u16) -> Option<CodePage> {
    let known = PAGES.iter().find(|(_, lids)| lids.contains(&lid) || lids.contains(&(lid & 0x3FF)));
    (lid > 0x400).then(|| known.map_or(CodePage::WESTERN, |&(page, _)| CodePage(page)))
}

/// The usual language of a code page.
pub fn language_of_page(page: CodePage) -> u16 {
    const AMERICAN_ENGLISH: u16 = 0x0409;
    /// The bits that name a language's main country.
    const MAIN_COUNTRY: u16 = 0x0400;
    match PAGES.iter().find(|&&(known, _)| known == page.0) {
        Some((_, lids)) if lids[0] < MAIN_COUNTRY => lids[0] | MAIN_COUNTRY,
        Some((_, lids)) => lids[0],
        None => AMERICAN_ENGLISH,
    }
}

/// The code page of an East Asian edition, which has its text in any font and any language.
pub fn page_of_edition(base: &FibBase) -> Option<CodePage> {
    match base.ident {
        0xA697 => Some(CodePage(932)),
        0xA698 => Some(CodePage(949)),
        0xA699 => Some(CodePage(if base.lid == 0x0804 { 936 } else { 950 })),
        _ => None,
    }
}

/// The code page of a file's tables, and of text that nothing else gives one.
pub fn page_of_file(base: &FibBase) -> CodePage {
    match page_of_edition(base) {
        Some(page) => page,
        _ if base.chs_tables == MACINTOSH => MAC_ROMAN,
        _ => page_of_language(base.lid).unwrap_or(CodePage::WESTERN),
    }
}
