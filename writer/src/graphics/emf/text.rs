//! Redraws text. A Windows metafile has no Unicode, so each piece gets the first code page that holds it.

use wire::code_page::CodePage;
use wire::font_pages::{EDITIONS, SYMBOL_SET};
use wire::record::{Wire, saturated};

use super::Player;
use super::records::{Record, text};
use super::wmf::{function, short};
use crate::alphabet::spelled;

const LONGEST_TEXT: usize = 0x3FFF;
/// The option which says that the text is indexes of glyphs, and not characters.
const GLYPH_INDEXES: u32 = 0x10;

impl Player<'_> {
    /// Draws `EXTTEXTOUTW`, unless it has no characters or no font.
    pub fn text(&mut self, record: Record<'_>) {
        let count = record.count(text::COUNT).min(LONGEST_TEXT);
        if count == 0 || record.unsigned(text::OPTIONS) & GLYPH_INDEXES != 0 {
            return;
        }
        let Some(font) = &self.state.font else { return };
        let Some(units) = record.0.get(record.count(text::STRING_OFFSET)..).and_then(|rest| rest.get(..2 * count))
        else {
            return;
        };
        let characters = String::from_utf16_lossy(&units.chunks(2).map(u16::decode).collect::<Vec<_>>());

        let matrix = self.matrix();
        // A symbol font has its characters below 256, or from U+F000 on.
        let is_symbols =
            font.character_set == SYMBOL_SET && characters.chars().all(|next| !('\u{100}'..'\u{F000}').contains(&next));
        let mut data = if is_symbols {
            self.out.select_font(font, SYMBOL_SET, matrix);
            CodePage::SYMBOL.bytes(&characters)
        } else {
            let holding = EDITIONS.iter().find(|edition| characters.chars().all(|next| edition.page.holds(next)));
            let edition = holding.unwrap_or(&EDITIONS[0]);
            self.out.select_font(font, edition.character_set, matrix);
            edition.page.bytes(&spelled(&characters, edition.page, LONGEST_TEXT))
        };
        let length = data.len();
        data.resize(length.next_multiple_of(2), 0);

        // The advances are for characters, so they serve only where each became one byte.
        let advances = record.count(text::ADVANCES_OFFSET);
        if advances > 0 && length == count {
            let [across, _] = matrix.scale();
            for index in 0..count {
                data.extend(short(record.number(advances + 4 * index) * across).to_le_bytes());
            }
        }
        let [x, y] = if self.state.text_follows_position() {
            self.state.position
        } else {
            matrix.apply(record.point(text::REFERENCE))
        };
        let options = 0;
        self.out.draw(
            &self.state.modes,
            function::EXTTEXTOUT,
            &[short(y), short(x), saturated(length), options],
            &data,
        );
    }
}
