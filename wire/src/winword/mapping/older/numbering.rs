//! Between the numbered paragraphs of Word 6 and the levels of lists.
//!
//! Word 6 has no lists. Each paragraph states how its own number looks: some text, the number, more text, and whether
//! the label of the level above comes first. That is an [`Item`]. So "1.2)" is an item of the second level with the
//! label `[LABEL_ABOVE, OWN_NUMBER, ")"]`, below one with `[OWN_NUMBER, "."]`. [`super::lists`] makes lists of items.

use model::*;

use crate::code_page::CodePage;
use crate::codes::Coded;
use crate::color::{color_from_ico, ico};
use crate::record::{Wire, bits, saturated};
use crate::winword::mapping::Indexes;
use crate::winword::older::anld::{Anld, Anlv, LONGEST_TEXT, kind};

/// In the label of an item, its own number.
pub const OWN_NUMBER: LabelPart = LabelPart::Number(0);
/// At the start of the label of an item, the whole label of the level above.
pub const LABEL_ABOVE: LabelPart = LabelPart::Number(1);

/// The last format of numbers that Word 6 has: ordinals.
const LAST_FORMAT: u8 = 5;
/// The last kind of underline that it has: dotted.
const LAST_UNDERLINE: u16 = 4;
/// The room for a label that a tab follows in a paragraph that doesn't hang, and the width of a space after one.
const USUAL_INDENT: i32 = 360;
const SPACE: u16 = 144;
const NO_NUMBER: u8 = 0xFF;
const NO_FONT: u16 = 0x8001;
const PREVIOUS: u16 = 0x0004;
const HANGING: u16 = 0x0008;
const SET_UNDERLINE: u16 = 0x0200;
type Switch = fn(&mut CharFormat) -> &mut Option<bool>;
/// Each switch with the bit that says that it is stated. Its value is seven bits higher.
const SWITCHES: [(u16, Switch); 5] = [
    (0x0010, |format| &mut format.bold),
    (0x0020, |format| &mut format.italic),
    (0x0040, |format| &mut format.small_caps),
    (0x0080, |format| &mut format.caps),
    (0x0100, |format| &mut format.strike),
];

/// How a paragraph is numbered.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    /// Its level in an outline from 1 to 9, or another [`kind`].
    pub kind: u8,
    /// How its number looks. The label is made of text, [`OWN_NUMBER`] and [`LABEL_ABOVE`].
    pub level: ListLevel,
}

impl Item {
    /// Whether it is a level of an outline.
    pub fn is_in_outline(&self) -> bool {
        self.kind < kind::NUMBERED
    }
}

impl Anld {
    /// The item of a kind. `page` gives the code page of the text in a font.
    pub fn to_item(&self, kind: u8, width: usize, indexes: &Indexes, page: impl Fn(Option<&Name>) -> CodePage) -> Item {
        let anlv = self.anlv;
        let mut character = CharFormat::default();
        for (bit, switch) in SWITCHES {
            *switch(&mut character) = (anlv.flags & bit != 0).then_some(anlv.flags & bit << 7 != 0);
        }
        character.underline = Underline::from_code(anlv.look & 7).filter(|_| anlv.flags & SET_UNDERLINE != 0);
        character.color = Some(color_from_ico(anlv.look >> 3)).filter(|&color| color != Color::Auto);
        character.size = (anlv.hps > 0).then_some(Twips(10 * i32::from(anlv.hps)));
        if let Some(font) = indexes.font(anlv.ftc) {
            character.set_font(font);
        }
        let mut units = self.text.chunks(width);
        let [before, after] = anlv.text.map(|count| {
            // The high byte of a wide unit is 0x10 for a character of one byte.
            let bytes: Vec<u8> = units
                .by_ref()
                .take(count.into())
                .flat_map(|unit| unit.iter().rev().enumerate().filter(|byte| byte.0 + 1 == width || *byte.1 > 0x80))
                .map(|byte| *byte.1)
                .collect();
            let text = page(character.font.as_ref()).decode(&bytes).replace(char::is_control, "");
            (!text.is_empty()).then_some(LabelPart::Text(text))
        });
        let has_number = anlv.nfc != NO_NUMBER && kind != kind::BULLETED;
        let previous = (anlv.flags & PREVIOUS != 0 && (2..=9).contains(&kind)).then_some(LABEL_ABOVE);
        let level = make!(ListLevel {
            label: [previous, before, has_number.then_some(OWN_NUMBER), after].into_iter().flatten().collect(),
            format: if has_number {
                NumberFormat::from_code(anlv.nfc).unwrap_or_default()
            } else {
                NumberFormat::Bullet
            },
            start: if has_number { anlv.start_at.into() } else { 1 },
            alignment: Alignment::from_code(bits(anlv.flags, 0, 2) % 3).unwrap_or_default(),
            suffix: match (anlv.flags & HANGING != 0 || anlv.dxa_indent > 0, anlv.dxa_space) {
                (true, _) => LabelSuffix::Tab,
                (_, 1..) => LabelSuffix::Space,
                _ => LabelSuffix::Nothing,
            },
            character,
        });
        Item { kind, level }
    }

    /// The record of an item, whose text the page holds, in a paragraph that hangs by so much. It is `None` if the
    /// text is too long.
    pub fn from_level(level: &ListLevel, hanging: Twips, indexes: &Indexes, page: CodePage) -> Option<Self> {
        let own = level.label.iter().position(|part| *part == OWN_NUMBER);
        let (before, after) = level.label.split_at(own.unwrap_or(level.label.len()));
        let [before, after] = [before, after].map(|parts| text_of(parts, page));
        let mut character = level.character.clone();
        let is_tab = level.suffix == LabelSuffix::Tab;
        let mut flags = level.alignment.code();
        for (bit, switch) in SWITCHES {
            if let Some(on) = *switch(&mut character) {
                flags |= if on { bit | bit << 7 } else { bit };
            }
        }
        flags |= if level.label.first() == Some(&LABEL_ABOVE) { PREVIOUS } else { 0 };
        flags |= if is_tab && hanging.0 > 0 { HANGING } else { 0 };
        flags |= if character.underline.is_some() { SET_UNDERLINE } else { 0 };
        let underline =
            character.underline.map_or(0, |line| if line.code() > LAST_UNDERLINE { 1 } else { line.code() });
        let indent = if hanging.0 > 0 { hanging.0 } else { USUAL_INDENT };
        let anlv = Anlv {
            nfc: own.map_or(NO_NUMBER, |_| saturated(level.format.code())),
            text: [before.len(), after.len()].map(saturated),
            flags,
            look: saturated::<u8>(underline) | ico(character.color.unwrap_or_default()) << 3,
            ftc: character.font.map_or(NO_FONT, |font| indexes.ftc(&font)),
            hps: saturated(character.size.unwrap_or_default().0 / 10),
            start_at: saturated(level.start),
            dxa_indent: if is_tab { saturated(indent) } else { 0 },
            dxa_space: if level.suffix == LabelSuffix::Space { SPACE } else { 0 },
        };
        let mut text = [before, after].concat();
        let fits = text.len() <= LONGEST_TEXT && (anlv.nfc <= LAST_FORMAT || own.is_none());
        text.resize(LONGEST_TEXT, 0);
        fits.then(|| Self { anlv, flags: [0; 4], text: Wire::decode(&text) })
    }
}

/// The bytes of the text in some parts of a label.
fn text_of(parts: &[LabelPart], page: CodePage) -> Vec<u8> {
    let mut bytes = Vec::new();
    for part in parts {
        if let LabelPart::Text(text) = part {
            bytes.extend(page.bytes(text));
        }
    }
    bytes
}

/// The definition of nine levels that items make, where the first of each kind says how that level looks.
pub fn outline<'a>(items: impl Iterator<Item = &'a Item> + Clone) -> ListDefinition {
    let mut levels: Vec<ListLevel> = Vec::new();
    for index in 0..9 {
        let blank = make!(ListLevel { start: 1, format: NumberFormat::None, suffix: LabelSuffix::Nothing });
        let mut level = items.clone().find(|item| item.kind == index + 1).map_or(blank, |item| item.level.clone());
        let parts = std::mem::take(&mut level.label).into_iter().flat_map(|part| match part {
            LabelPart::Number(0) => vec![LabelPart::Number(index)],
            LabelPart::Number(_) => levels.last().map(|above| above.label.clone()).unwrap_or_default(),
            text => vec![text],
        });
        for part in parts {
            match (level.label.last_mut(), part) {
                (Some(LabelPart::Text(last)), LabelPart::Text(text)) => last.push_str(&text),
                (_, part) => level.label.push(part),
            }
        }
        levels.push(level);
    }
    ListDefinition::new(levels)
}

/// The item of a list's level, if its label is one that Word 6 can make.
pub fn item(lists: &Lists, id: ListId, index: u8) -> Option<Item> {
    let mut level = lists.level(id, index)?.clone();
    let above = index
        .checked_sub(1)
        .and_then(|above| lists.level(id, above))
        .map(|above| above.label.clone())
        .unwrap_or_default();
    let is_other = |part: &LabelPart| matches!(part, LabelPart::Number(number) if *number != index);
    let has_above = level.label.iter().any(is_other);
    // A label with other numbers has to start with the whole label above, which is taken off.
    for part in above.iter().filter(|_| has_above) {
        match (level.label.first_mut()?, part) {
            (LabelPart::Text(own), LabelPart::Text(text)) if own.len() > text.len() => {
                *own = own.strip_prefix(text)?.into()
            }
            (own, part) if own == part => _ = level.label.remove(0),
            _ => return None,
        }
    }
    if level.label.iter().any(is_other)
        || level.label.iter().filter(|&part| *part == LabelPart::Number(index)).count() > 1
    {
        return None;
    }
    for part in &mut level.label {
        if matches!(part, LabelPart::Number(_)) {
            *part = OWN_NUMBER;
        }
    }
    let has_number = level.label.contains(&OWN_NUMBER);
    if has_above {
        level.label.insert(0, LABEL_ABOVE);
    }
    let kind = match lists.definitions.get(lists.get(id)?.definition)?.levels.len() {
        1 if has_number => kind::NUMBERED,
        1 => kind::BULLETED,
        _ => index + 1,
    };
    Some(Item { kind, level })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list_of(labels: [Vec<LabelPart>; 2]) -> (Lists, ListId) {
        let mut lists = Lists::default();
        let id = lists.add(ListDefinition::new(labels.map(|label| make!(ListLevel { label }))));
        (lists, id)
    }

    #[test]
    fn a_label_that_starts_with_the_one_above_makes_the_same_level_again() {
        let dot = || LabelPart::Text(".".into());
        let first = vec![LabelPart::Number(0), dot()];
        let second = vec![LabelPart::Number(0), dot(), LabelPart::Number(1)];
        let (lists, id) = list_of([first, second.clone()]);
        let items = [0, 1].map(|index| item(&lists, id, index).unwrap());
        assert_eq!(items[1].level.label, [LABEL_ABOVE, OWN_NUMBER]);
        assert_eq!(outline(items.iter()).levels[1].label, second);
    }

    #[test]
    fn a_label_with_the_numbers_in_another_order_is_no_item() {
        let (lists, id) = list_of([vec![LabelPart::Number(0)], vec![LabelPart::Number(1), LabelPart::Number(0)]]);
        assert!(item(&lists, id, 1).is_none());
    }
}
