//! Encodes the text, run by run, and gives it the version's marks.

use wire::winword::characters::{CELL_MARK, LINE_FEED, PARAGRAPH_MARK};
use wire::winword::fib::Part;
use wire::winword::mapping::older::code_pages::CodePages;
use wire::winword::older::Version;
use wire::winword::older::positions::Rewritten;
use wire::winword::stored::Stored;

/// `macros` is the text that takes the place of their part.
pub fn downgrade(stored: &mut Stored, version: &Version, pages: &CodePages<'_>, macros: &[u16]) {
    let mut new = Rewritten::default();
    let mut cp = 0;
    let mut bytes = Vec::new();
    let placeholder = stored.part(Part::Macros);
    for (end, _, page) in pages.runs(stored) {
        for character in
            char::decode_utf16(stored.text[cp..end.0].iter().copied()).map(|character| character.unwrap_or('?'))
        {
            match stored.text[cp] {
                _ if (placeholder.start.0..placeholder.end.0).contains(&cp) => new.text.extend(macros),
                PARAGRAPH_MARK if version.has_paired_marks() => new.text.extend([PARAGRAPH_MARK, LINE_FEED]),
                CELL_MARK if version.has_paired_marks() => new.text.extend([PARAGRAPH_MARK, CELL_MARK]),
                unit @ ..0x80 => new.text.push(unit),
                _ => {
                    page.encode(character.encode_utf8(&mut [0; 4]), &mut bytes);
                    new.text.extend(bytes.drain(..).map(u16::from));
                }
            }
            cp += character.len_utf16();
            new.reach(cp);
        }
    }
    new.apply(stored, version.mark);
}
