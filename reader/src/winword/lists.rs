//! Reads the lists.

use model::sparse::Sparse;
use model::*;
use rustc_hash::FxHashMap;
use wire::codes::Coded;
use wire::record::saturated;
use wire::winword::fib::Table;
use wire::winword::grpprl::find;
use wire::winword::lists::{Lvl, PlfLfo, PlfLst, flag};
use wire::winword::mapping::character;
use wire::winword::mapping::character::Beneath;
use wire::winword::mapping::{Indexes, paragraph};
use wire::winword::plc::Sttb;
use wire::winword::sprm;
use wire::winword::stored::Stored;

use super::{or_report, skip};

/// In a label, a character below this one stands for the number of that level.
const LEVELS: u16 = 9;

const UNKNOWN_FORMAT: Cause =
    Cause::appearance(LossKind::List, "{n} list {level was|levels were} read as numbered 1, 2, 3")
        .because("Word doesn't document {its|their} style of number");

pub fn read(
    stored: &Stored,
    uses: &PlfLfo,
    bullets: &[Option<Picture>],
    indexes: &Indexes,
    report: &mut Report,
) -> Lists {
    let (definitions, _) = or_report(PlfLst::decode(stored.table(Table::PlfLst)), Table::PlfLst, report);
    let names =
        or_report(Sttb::decode("SttbListNames", stored.table(Table::SttbListNames)), Table::SttbListNames, report);
    let mut lists = Lists::default();
    let mut by_id = FxHashMap::default();
    for (index, (lstf, levels)) in definitions.0.iter().enumerate() {
        by_id.entry(lstf.lsid).or_insert(index);
        let mut definition = ListDefinition::new(levels.iter().zip(lstf.istds).map(|(lvl, istd)| {
            let mut level = read_level(lvl, bullets, indexes, report);
            level.style =
                indexes.slot(istd).filter(|(_, kind)| *kind == StyleKind::Paragraph).map(|(name, _)| name.clone());
            level
        }));
        definition.name = names.get(index).filter(|name| !name.is_empty()).map(Name::from);
        definition.independent_levels = lstf.flags & flag::LIST_HYBRID != 0 && levels.len() > 1;
        lists.definitions.push(definition);
    }
    for (lfo, overrides) in &uses.0 {
        let mut list = make!(List { definition: by_id.get(&lfo.lsid).copied().unwrap_or(usize::MAX) });
        for (change, lvl) in overrides {
            let level = lvl.as_ref().map(|lvl| read_level(lvl, bullets, indexes, report));
            let start = level.as_ref().map_or(saturated(change.start_at), |level| level.start);
            let start = (change.flags & flag::OVERRIDE_START != 0).then_some(start);
            if start.is_some() || level.is_some() {
                list.overrides
                    .insert(saturated(change.flags & flag::OVERRIDE_LEVEL), make!(LevelOverride { start, level }));
            }
        }
        lists.lists.push(list);
    }
    lists
}

fn read_level(lvl: &Lvl, bullets: &[Option<Picture>], indexes: &Indexes, report: &mut Report) -> ListLevel {
    let lvlf = &lvl.lvlf;
    let mut label = Vec::new();
    for stretch in lvl.label.split_inclusive(|&unit| unit < LEVELS) {
        let number = stretch.last().filter(|&&unit| unit < LEVELS);
        let text = &stretch[..stretch.len() - usize::from(number.is_some())];
        if !text.is_empty() {
            label.push(LabelPart::Text(String::from_utf16_lossy(text)));
        }
        if let Some(&level) = number {
            label.push(LabelPart::Number(saturated(level)));
        }
    }
    let format = NumberFormat::from_code(lvlf.nfc);
    if format.is_none() && label.iter().any(|part| matches!(part, LabelPart::Number(_))) {
        report.lose(UNKNOWN_FORMAT, None);
    }
    let unstyled = |_: &CharFormat| CharFormat::EMPTY;
    let number = |sprm| find(&lvl.chpx, sprm).map(|prl| saturated::<usize>(prl.unsigned()));
    let bullet = number(sprm::CPbiIBullet).filter(|_| number(sprm::CPbiGrf).is_some_and(|flags| flags & 1 == 1));
    make!(ListLevel {
        label,
        picture: bullet.and_then(|index| bullets.get(index)?.clone()),
        format: format.unwrap_or_default(),
        start: saturated(lvlf.start_at),
        restart_after: (lvlf.flags & flag::LEVEL_NO_RESTART != 0).then_some(lvlf.restart_limit),
        legal: lvlf.flags & flag::LEVEL_LEGAL != 0,
        alignment: Alignment::from_code(lvlf.flags & flag::LEVEL_ALIGNMENT).unwrap_or_default(),
        suffix: LabelSuffix::from_code(lvlf.follow).unwrap_or_default(),
        paragraph: paragraph::decode(&lvl.papx, indexes, &ParagraphFormat::EMPTY, |prl| skip(prl, report, None)),
        character: character::decode(&lvl.chpx, indexes, Beneath::Styles(&unstyled), |prl| skip(prl, report, None)),
    })
}
