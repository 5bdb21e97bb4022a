//! Writes the style sheet.

use model::cascade::Cascade;
use model::sparse::Sparse;
use model::{Document, ParagraphFormat, Style, StyleKind, StyleSheet};
use wire::built_in_styles;
use wire::winword::mapping::style::STYLE_FLAGS;
use wire::winword::mapping::{Indexes, character, paragraph, table_style};
use wire::winword::older::{
    Version,
    styles::{USER_SLOTS, coded_slot},
};
use wire::winword::stsh::{FIXED_SLOTS, ISTD_NIL, STI_USER, Std, Stsh};

/// The styles by index.
pub fn slots<'a>(sheet: &'a StyleSheet, older: Option<&Version>) -> Vec<Option<&'a Style>> {
    if older.is_some_and(|version| version.styles_by_code) {
        let mut slots = vec![None; 256];
        let mut free = USER_SLOTS;
        for style in &sheet.styles {
            let slot = coded_slot(&style.name).or_else(|| free.next());
            debug_assert!(slot.is_some(), "fit has left more styles than there are codes");
            if let Some(slot) = slot {
                slots[slot] = Some(style);
            }
        }
        return slots;
    }
    let mut slots = vec![None; FIXED_SLOTS];
    for style in &sheet.styles {
        match built_in_styles::fixed_slot(&style.name) {
            Some(slot) => slots[slot] = Some(style),
            None => slots.push(Some(style)),
        }
    }
    slots
}

pub fn indexes(document: &Document, slots: &[Option<&Style>]) -> Indexes {
    let fonts = document.fonts.iter().map(|font| font.name.clone()).collect();
    let styles = slots.iter().map(|slot| slot.map(|style| (style.name.clone(), style.kind))).collect();
    Indexes::new(fonts, styles, document.lists.lists.len())
}

pub fn sheet(slots: &[Option<&Style>], cascade: &Cascade, indexes: &Indexes) -> Stsh {
    let defaults = &cascade.default_character;
    let fonts = [&defaults.font, &defaults.font_east_asian, &defaults.font_non_ascii, &defaults.font_complex];
    let styles = (0..).zip(slots).map(|(istd, slot)| slot.map(|style| std_of(style, istd, cascade, indexes))).collect();
    Stsh { fonts: fonts.map(|font| font.as_ref().map_or(0, |font| indexes.ftc(font))), styles, damaged: 0 }
}

fn std_of(style: &Style, istd: u16, cascade: &Cascade, indexes: &Indexes) -> Std {
    let names: Vec<&str> = [&style.name].into_iter().chain(&style.aliases).map(|name| name.as_str()).collect();
    let mut switches = style.clone();
    let mut std = Std {
        sti: built_in_styles::sti(&style.name).unwrap_or(STI_USER),
        kind: style.kind,
        base: indexes.istd(style.based_on.as_ref()).unwrap_or(ISTD_NIL),
        next: indexes.istd(style.next.as_ref()).unwrap_or(istd),
        link: indexes.istd(style.linked.as_ref()).unwrap_or(0),
        grfstd: STYLE_FLAGS.iter().filter(|(_, switch)| *switch(&mut switches)).map(|(bit, _)| bit).sum(),
        priority: style.priority.into(),
        name: names.join(","),
        ..Std::default()
    };
    let base = style.based_on.as_ref().and_then(|base| cascade.style(Some(base), style.kind));
    paragraph::encode(
        &style.paragraph,
        base.map_or(&ParagraphFormat::EMPTY, |base| &base.paragraph),
        indexes,
        &mut std.papx,
    );
    character::encode(&style.character, Some(style.kind), indexes, &mut std.chpx);
    if style.kind == StyleKind::Table {
        table_style::encode(style, indexes, &mut std);
    }
    std
}
