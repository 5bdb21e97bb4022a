//! The code page that a font stands for.
//!
//! Before Unicode, Windows offered each font once for each script: `Arial`, `Arial CE`, `Arial Cyr`. Write has only
//! that name to go by. Word 2 and later also store the character set.

use model::Font;

use crate::code_page::CodePage;

/// The character set of symbol fonts.
pub const SYMBOL_SET: u8 = 2;

/// A Windows code page, and the fonts that have it.
pub struct Edition {
    /// The code page.
    pub page: CodePage,
    /// The number of its character set.
    pub character_set: u8,
    /// What Windows adds to the name of a font.
    suffix: &'static str,
    /// Its own fonts, the usual one first, each by its English and its native name.
    fonts: &'static [(&'static str, &'static str)],
}

const fn edition(
    page: u16,
    character_set: u8,
    suffix: &'static str,
    fonts: &'static [(&'static str, &'static str)],
) -> Edition {
    Edition { page: CodePage(page), character_set, suffix, fonts }
}

/// The editions of Windows, in the order in which they are tried for a text.
#[rustfmt::skip]
pub const EDITIONS: [Edition; 14] = [
    edition(1252, 0, "", &[]),
    edition(1250, 238, " CE", &[]),
    edition(1251, 204, " Cyr", &[]),
    edition(1253, 161, " Greek", &[]),
    edition(1254, 162, " Tur", &[]),
    edition(1257, 186, " Baltic", &[]),
    edition(1255, 177, " (Hebrew)", &[]),
    edition(1256, 178, " (Arabic)", &[]),
    edition(1258, 163, " (Vietnamese)", &[]),
    edition(874, 222, "", &[("AngsanaUPC", ""), ("CordiaUPC", ""), ("BrowalliaUPC", ""), ("Angsana New", ""), ("Cordia New", "")]),
    edition(932, 128, "", &[
        ("MS Mincho", "ＭＳ 明朝"), ("MS Gothic", "ＭＳ ゴシック"), ("MS PMincho", "ＭＳ Ｐ明朝"), ("MS PGothic", "ＭＳ Ｐゴシック"),
        ("HyoujunMincho", "標準明朝"), ("HyoujunGothic", "標準ゴシック"),
    ]),
    edition(936, 134, "", &[("SimSun", "宋体"), ("SimHei", "黑体"), ("NSimSun", "新宋体"), ("KaiTi_GB2312", "楷体_GB2312"), ("FangSong_GB2312", "仿宋_GB2312")]),
    edition(950, 136, "", &[("MingLiU", "細明體"), ("PMingLiU", "新細明體"), ("DFKai-SB", "標楷體")]),
    edition(949, 129, "", &[("Batang", "바탕"), ("BatangChe", "바탕체"), ("Gulim", "굴림"), ("GulimChe", "굴림체"), ("Dotum", "돋움"), ("DotumChe", "돋움체")]),
];

/// What is added to the name of a font, before a number, for a code page that Windows has no fonts for.
const NUMBERED: &str = " CP";

/// The code page of a character set, if it has one of its own.
pub fn page_of_set(character_set: u8) -> Option<CodePage> {
    match character_set {
        SYMBOL_SET => Some(CodePage::SYMBOL),
        other => EDITIONS[1..].iter().find(|edition| edition.character_set == other).map(|edition| edition.page),
    }
}

/// The character set of a code page.
pub fn set_of_page(page: CodePage) -> u8 {
    let known = EDITIONS.iter().find(|edition| edition.page == page).map(|edition| edition.character_set);
    known.unwrap_or(if page == CodePage::SYMBOL { SYMBOL_SET } else { 0 })
}

/// A font's name without the mark of a code page, and the page that the name tells.
pub fn unmarked(name: &str) -> (&str, Option<CodePage>) {
    let without = |suffix: &str| {
        let (base, end) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
        (!suffix.is_empty() && !base.is_empty() && end.eq_ignore_ascii_case(suffix)).then_some(base)
    };
    let of_edition = |edition: &Edition| {
        let own = edition.fonts.iter().any(|font| font.0.eq_ignore_ascii_case(name)).then_some(name);
        Some((without(edition.suffix).or(own)?, edition.page))
    };
    let numbered =
        || name.rsplit_once(NUMBERED).and_then(|(base, number)| Some((base, CodePage::new(number.parse().ok()?)?)));
    match EDITIONS.iter().find_map(of_edition).or_else(numbered) {
        Some((base, page)) => (base, Some(page)),
        None => (name, (Font::new(name).character_set == SYMBOL_SET).then_some(CodePage::SYMBOL)),
    }
}

/// The name of the font that is most like another, and tells a code page. It has at most `longest` characters.
pub fn marked(name: &str, page: CodePage, longest: usize) -> String {
    let mut base = name;
    while let (shorter, Some(own)) = unmarked(base) {
        base = match shorter {
            _ if own == page => return base.into(),
            shorter if shorter == base => "Times New Roman",
            shorter => shorter,
        };
    }
    let suffix = match EDITIONS.iter().find(|edition| edition.page == page) {
        Some(Edition { fonts: [usual, ..], .. }) => return usual.0.into(),
        Some(edition) => edition.suffix.into(),
        None if page == CodePage::SYMBOL => return "Symbol".into(),
        None => format!("{NUMBERED}{}", page.0),
    };
    base.chars().take(longest - suffix.len()).chain(suffix.chars()).collect()
}

/// The English name of a font that has a native one.
pub fn english_name(native: &str) -> Option<&'static str> {
    EDITIONS
        .iter()
        .flat_map(|edition| edition.fonts)
        .find(|font| !native.is_empty() && font.1 == native)
        .map(|font| font.0)
}

/// Decodes the name of a font. An East Asian one is known by its bytes.
pub fn decode_name(bytes: &[u8], page: CodePage) -> String {
    let native = |edition: &Edition| english_name(&edition.page.decode(bytes));
    EDITIONS
        .iter()
        .filter(|_| !bytes.is_ascii())
        .find_map(native)
        .map_or_else(|| page.decode(bytes).into(), String::from)
}
