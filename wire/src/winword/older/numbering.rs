//! The numbered paragraphs of Word 6, and the lists that they make.
//!
//! A paragraph states how its own number looks, and counts on from the one before. Only headings count through the
//! whole document.

use model::walk::{NodeMut, walk_mut};
use model::*;
use rustc_hash::FxHashMap;

use crate::code_page::CodePage;
use crate::codes::Coded;
use crate::record::{Wire, bits, fitted};
use crate::winword::properties::Indexes;
use crate::winword::properties::decoration::{color_from_ico, ico};

record! {
    /// How a number looks.
    pub struct Anlv {
        nfc: u8,
        /// How many characters come before it, and after it.
        text: [u8; 2],
        /// The alignment in two bits, and above them flags.
        flags: u16,
        /// The underline in three bits, and above them the colour.
        look: u8,
        ftc: u16,
        hps: u16,
        start_at: u16,
        dxa_indent: i16,
        dxa_space: u16,
    }

    /// How the number of a paragraph looks, with its text.
    pub struct Anld {
        anlv: Anlv,
        flags: [u8; 4],
        text: [u8; 32],
    }
}

/// The kinds of paragraph beside the levels 1 to 9. `nLvlAnm`.
#[allow(missing_docs)]
pub mod kind {
    pub const NUMBERED: u8 = 10;
    pub const BULLETED: u8 = 11;
    /// It has no number, and the count goes on after it.
    pub const PAUSE: u8 = 12;
}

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

/// A numbered paragraph: its kind, and a level whose label has its own number as `Number(0)`, and starts with
/// `Number(1)` if it starts with the label of the level above.
pub type Item = (u8, ListLevel);

impl Anld {
    /// The record of one of the nine levels that a section states. OLST.
    pub fn of_outline(olst: &[u8], kind: u8, width: usize) -> Option<Self> {
        let (levels, index) = (<[Anlv; 9]>::at(olst, 0)?, usize::from(kind).checked_sub(1)?);
        let before: usize = levels.get(..index)?.iter().flat_map(|level| level.text).map(usize::from).sum();
        let text = [olst.get(9 * Anlv::SIZE + 4 + width * before..)?, &[0; 32]].concat();
        Some(Self { anlv: *levels.get(index)?, flags: [0; 4], text: Wire::decode(&text) })
    }

    /// The item of a kind. `page` gives the code page of the text in a font.
    pub fn lower(&self, kind: u8, width: usize, indexes: &Indexes, page: impl Fn(Option<&Name>) -> CodePage) -> Item {
        let (anlv, mut character) = (self.anlv, CharFormat::default());
        SWITCHES.into_iter().for_each(|(bit, switch)| {
            *switch(&mut character) = (anlv.flags & bit != 0).then_some(anlv.flags & bit << 7 != 0)
        });
        character.underline = Underline::from_code(anlv.look & 7).filter(|_| anlv.flags & SET_UNDERLINE != 0);
        character.color = Some(color_from_ico(anlv.look >> 3)).filter(|&color| color != Color::Auto);
        character.size = (anlv.hps > 0).then_some(Twips(10 * i32::from(anlv.hps)));
        indexes.font(anlv.ftc).into_iter().for_each(|font| character.set_font(font));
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
        let previous = (anlv.flags & PREVIOUS != 0 && (2..=9).contains(&kind)).then_some(LabelPart::Number(1));
        let level = make!(ListLevel {
            label: [previous, before, has_number.then_some(LabelPart::Number(0)), after]
                .into_iter()
                .flatten()
                .collect(),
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
        (kind, level)
    }

    /// The record of an item, whose text the page holds, in a paragraph that hangs by so much. It is `None` if the
    /// text is too long.
    pub fn raise(level: &ListLevel, hanging: Twips, indexes: &Indexes, page: CodePage) -> Option<Self> {
        let own = level.label.iter().position(|part| *part == LabelPart::Number(0));
        let text = |parts: &[LabelPart]| {
            parts
                .iter()
                .flat_map(|part| if let LabelPart::Text(text) = part { page.bytes(text) } else { Vec::new() })
                .collect::<Vec<u8>>()
        };
        let parts = level.label.split_at(own.unwrap_or(level.label.len()));
        let (before, after, mut character) = (text(parts.0), text(parts.1), level.character.clone());
        let switches = SWITCHES
            .into_iter()
            .filter_map(|(bit, switch)| switch(&mut character).map(|on| bit | (u16::from(on) * (bit << 7))))
            .sum::<u16>();
        let is_tab = level.suffix == LabelSuffix::Tab;
        let flags = [
            (level.label.first() == Some(&LabelPart::Number(1)), PREVIOUS),
            (is_tab && hanging.0 > 0, HANGING),
            (character.underline.is_some(), SET_UNDERLINE),
        ];
        let anlv = Anlv {
            nfc: own.map_or(NO_NUMBER, |_| fitted(level.format.code())),
            text: [before.len(), after.len()].map(fitted),
            flags: level.alignment.code()
                | switches
                | flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1).sum::<u16>(),
            look: fitted::<u8>(character.underline.map_or(0, |line| if line.code() > 4 { 1 } else { line.code() }))
                | ico(character.color.unwrap_or_default()) << 3,
            ftc: character.font.map_or(NO_FONT, |font| indexes.ftc(&font)),
            hps: fitted(character.size.unwrap_or_default().0 / 10),
            start_at: fitted(level.start),
            dxa_indent: fitted(if !is_tab {
                0
            } else if hanging.0 > 0 {
                hanging.0
            } else {
                360
            }),
            dxa_space: if level.suffix == LabelSuffix::Space { 144 } else { 0 },
        };
        let mut text = [before, after].concat();
        let fits = text.len() <= 32 && (anlv.nfc <= 5 || own.is_none());
        text.resize(32, 0);
        fits.then(|| Self { anlv, flags: [0; 4], text: Wire::decode(&text) })
    }
}

/// The definition of nine levels that items make, where the first of each kind says how that level looks.
pub fn outline<'a>(items: impl Iterator<Item = &'a Item> + Clone) -> ListDefinition {
    let mut levels: Vec<ListLevel> = Vec::new();
    for index in 0..9 {
        let blank = make!(ListLevel { start: 1, format: NumberFormat::None, suffix: LabelSuffix::Nothing });
        let mut level = items.clone().find(|item| item.0 == index + 1).map_or(blank, |item| item.1.clone());
        for part in std::mem::take(&mut level.label).into_iter().flat_map(|part| match part {
            LabelPart::Number(0) => vec![LabelPart::Number(index)],
            LabelPart::Number(_) => levels.last().map(|above| above.label.clone()).unwrap_or_default(),
            text => vec![text],
        }) {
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
    level
        .label
        .iter_mut()
        .filter(|part| matches!(part, LabelPart::Number(_)))
        .for_each(|own| *own = LabelPart::Number(0));
    let has_number = level.label.contains(&LabelPart::Number(0));
    level.label.splice(..0, has_above.then_some(LabelPart::Number(1)));
    let is_single = lists.definitions.get(lists.get(id)?.definition)?.levels.len() == 1;
    Some((
        if !is_single {
            index + 1
        } else if has_number {
            kind::NUMBERED
        } else {
            kind::BULLETED
        },
        level,
    ))
}

/// The list that the next paragraph may continue, with the item that began it.
type Open = Option<(usize, ListId)>;

struct Gathering<'a> {
    items: &'a [Item],
    lists: Lists,
    bullets: FxHashMap<usize, ListId>,
    /// The items of the list of levels that is open.
    levels: Vec<usize>,
}

/// Gives a document its lists. Its paragraphs and styles name items in their place, counting from 1, and equal items
/// are one. A style that isn't a heading gives its item to its paragraphs.
pub fn gather(document: &mut Document, items: &[Item]) {
    let index_of = |list: Option<ListId>| list?.0.checked_sub(1).filter(|&index| index < items.len());
    let is_heading = |name: &str| crate::built_in_styles::sti(name).is_some_and(|sti| (1..=9).contains(&sti));
    let of_heading =
        |style: &Style| index_of(style.paragraph.list).filter(|&index| is_heading(&style.name) && items[index].0 <= 9);
    let mut all = Gathering { items, lists: Lists::default(), bullets: FxHashMap::default(), levels: Vec::new() };
    let headings: Vec<usize> = document.styles.styles.iter().filter_map(of_heading).collect();
    let of_headings =
        (!headings.is_empty()).then(|| all.lists.add(outline(headings.iter().map(|&index| &items[index]))));
    let before = cascade::Cascade::new(&document.styles);
    for style in document.styles.styles.iter_mut() {
        let level = of_heading(style).map(|index| items[index].0 - 1);
        let stated = style.paragraph.list.map(|_| level.and(of_headings).unwrap_or(ListId::NONE));
        (style.paragraph.list, style.paragraph.list_level) = (stated.filter(|_| of_headings.is_some()), level);
        level
            .into_iter()
            .for_each(|level| all.lists.definitions[0].levels[usize::from(level)].style = Some(style.name.clone()));
    }
    let after = cascade::Cascade::new(&document.styles);
    // Numbers in a table count down its columns. For each cell that is to come, its column.
    let (mut columns, mut down, mut is_cell) = (Vec::new(), Vec::<Open>::new(), false);
    walk_mut(document, &mut |node, _| match node {
        NodeMut::Table(table) => {
            (columns, down) = (table.rows.iter().flat_map(|row| 0..row.cells.len()).rev().collect(), vec![None; 64])
        }
        NodeMut::CellStart => is_cell = true,
        NodeMut::Blocks(blocks) => {
            let column =
                std::mem::take(&mut is_cell).then(|| columns.pop()).flatten().filter(|&column| column < down.len());
            let mut open = column.and_then(|column| down[column]);
            for block in blocks {
                let Block::Paragraph(Paragraph { format, .. }) = block else {
                    open = None;
                    continue;
                };
                let inherited = |cascade: &cascade::Cascade| {
                    cascade.style(format.style.as_ref(), StyleKind::Paragraph).and_then(|style| style.paragraph.list)
                };
                let (index, is_counted) = (
                    index_of(format.list.or(inherited(&before))),
                    inherited(&after).is_some_and(|list| list != ListId::NONE),
                );
                let stated = match index {
                    Some(index) if is_counted && items[index].0 <= 9 => open.take().and(None),
                    Some(index) if items[index].0 < kind::PAUSE => Some(all.next(index, &mut open)),
                    _ => {
                        open.take_if(|_| index.is_none());
                        is_counted.then_some((ListId::NONE, 0))
                    }
                };
                let stated = (stated.map(|own| own.0), stated.filter(|own| own.0 != ListId::NONE).map(|own| own.1));
                if (format.list, format.list_level) != stated {
                    (format.list, format.list_level) = stated;
                }
            }
            column.into_iter().for_each(|column| down[column] = open);
        }
        _ => {}
    });
    document.lists = all.lists;
}

impl Gathering<'_> {
    /// The list and the level of a paragraph.
    fn next(&mut self, index: usize, open: &mut Open) -> (ListId, u8) {
        let (kind, level) = &self.items[index];
        let continued =
            open.filter(|open| open.0 == index || *kind <= 9 && self.items[open.0].0 <= 9).map(|open| open.1);
        let mut single = || self.lists.add(ListDefinition::new([level.clone()]));
        let id = match *kind {
            kind::BULLETED => *self.bullets.entry(index).or_insert_with(single),
            kind::NUMBERED => continued.unwrap_or_else(&mut single),
            _ => {
                self.levels.retain(|_| continued.is_some());
                let id = continued.unwrap_or_else(&mut single);
                if self.levels.iter().all(|&known| self.items[known].0 != *kind) {
                    self.levels.push(index);
                    self.lists.definitions[id.0 - 1] = outline(self.levels.iter().map(|&index| &self.items[index]));
                }
                id
            }
        };
        *open = Some((index, id));
        (id, if *kind <= 9 { kind - 1 } else { 0 })
    }
}
