//! Windows code pages.

use encoding_rs::Encoding;

/// The encoding with this Windows number, if it is a known one.
pub fn encoding(code_page: u16) -> Option<&'static Encoding> {
    Some(match code_page {
        866 => encoding_rs::IBM866,
        932 | 10001 => encoding_rs::SHIFT_JIS,
        936 | 10008 => encoding_rs::GBK,
        949 | 10003 => encoding_rs::EUC_KR,
        950 | 10002 => encoding_rs::BIG5,
        1200 => encoding_rs::UTF_16LE,
        874 | 1250..=1258 => return Encoding::for_label(format!("windows-{code_page}").as_bytes()),
        10000 => encoding_rs::MACINTOSH,
        10007 => encoding_rs::X_MAC_CYRILLIC,
        28591..=28606 => return Encoding::for_label(format!("iso-8859-{}", code_page - 28590).as_bytes()),
        65001 => encoding_rs::UTF_8,
        _ => return None,
    })
}
