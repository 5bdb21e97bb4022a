//! Writes the lists.

use model::sparse::Sparse;
use model::{LabelPart, ListLevel, Lists, ParagraphFormat, Picture};
use wire::codes::Coded;
use wire::record::narrow;
use wire::winword::fib::Table;
use wire::winword::grpprl::Grpprl;
use wire::winword::lists::{Lfo, LfoLvl, Lstf, Lvl, Lvlf, PlfLfo, PlfLst, flag};
use wire::winword::mapping::{Indexes, character, paragraph};
use wire::winword::plc::Sttb;
use wire::winword::sprm;
use wire::winword::stored::Stored;
use wire::winword::stsh::ISTD_NIL;

/// The id of a definition. Word joins lists of the same id when text is pasted, so they are spread as its own are.
fn lsid(index: usize) -> u32 {
    0x0100_0000 + narrow::<u32>(index) * 0x000F_4243
}

/// Stores the lists, and returns the pictures that they have for bullets.
pub fn write<'a>(lists: &'a Lists, indexes: &Indexes, stored: &mut Stored) -> Vec<&'a Picture> {
    let mut bullets = Vec::new();
    let definitions = lists.definitions.iter().enumerate().map(|(index, definition)| {
        let level_style = |level: usize| indexes.istd(definition.levels.get(level)?.style.as_ref());
        let simple = u8::from(definition.levels.len() == 1) * flag::LIST_SIMPLE;
        let lstf = Lstf {
            lsid: lsid(index),
            tplc: lsid(index) << 1,
            istds: std::array::from_fn(|level| level_style(level).unwrap_or(ISTD_NIL)),
            flags: simple | (u8::from(definition.independent_levels) * flag::LIST_HYBRID),
            grfhic: 0,
        };
        (lstf, definition.levels.iter().map(|level| write_level(level, indexes, &mut bullets)).collect())
    });
    stored.set_table(Table::PlfLst, PlfLst(definitions.collect()).encode());

    let uses = lists.lists.iter().map(|list| {
        let overrides = list.overrides.iter().map(|(&index, change)| {
            let start = u32::from(change.start.is_some()) * flag::OVERRIDE_START;
            let flags = u32::from(index) | start | (u32::from(change.level.is_some()) * flag::OVERRIDE_FORMATTING);
            let level = change.level.as_ref().map(|level| write_level(level, indexes, &mut bullets));
            (LfoLvl { start_at: narrow(change.start.unwrap_or(0)), flags }, level)
        });
        (Lfo { lsid: lsid(list.definition), ..Lfo::default() }, overrides.collect())
    });
    stored.set_table(Table::PlfLfo, PlfLfo(uses.collect()).encode());
    let names = lists.definitions.iter().map(|definition| definition.name.as_deref().unwrap_or_default());
    stored.set_table(Table::SttbListNames, Sttb::of(names).encode());
    bullets
}

fn write_level<'a>(level: &'a ListLevel, indexes: &Indexes, bullets: &mut Vec<&'a Picture>) -> Lvl {
    let switches = (u8::from(level.legal) * flag::LEVEL_LEGAL)
        | (u8::from(level.restart_after.is_some()) * flag::LEVEL_NO_RESTART);
    let lvlf = Lvlf {
        start_at: narrow(level.start),
        nfc: narrow(level.format.code()),
        flags: narrow::<u8>(level.alignment.code()) | switches,
        follow: narrow(level.suffix.code()),
        restart_limit: level.restart_after.unwrap_or(0),
        ..Lvlf::default()
    };
    let mut lvl = Lvl { lvlf, ..Lvl::default() };
    let mut placeholders = lvl.lvlf.placeholders.iter_mut();
    for part in &level.label {
        match part {
            LabelPart::Text(text) => lvl.label.extend(text.encode_utf16()),
            LabelPart::Number(index) => {
                lvl.label.push((*index).into());
                if let Some(slot) = placeholders.next() {
                    *slot = narrow(lvl.label.len());
                }
            }
        }
    }
    paragraph::encode(&level.paragraph, &ParagraphFormat::EMPTY, indexes, &mut lvl.papx);
    character::encode(&level.character, None, indexes, &mut lvl.chpx);
    if let Some(picture) = &level.picture {
        let index = bullets.iter().position(|&known| known == picture).unwrap_or(bullets.len());
        if index == bullets.len() {
            bullets.push(picture);
        }
        lvl.chpx.fitted(sprm::CPbiIBullet, index);
        lvl.chpx.number(sprm::CPbiGrf, 1);
    }
    lvl
}
