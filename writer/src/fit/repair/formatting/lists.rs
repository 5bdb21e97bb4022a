//! Fits the definitions of lists.

use model::sparse::Sparse;
use model::*;
use rustc_hash::FxHashSet;

use crate::fit::Fit;
use crate::fit::losses::Owner;
use crate::strings::plain_name;

const CONTINUED: Cause = Cause::content(LossKind::List, "{n} {list goes|lists go} on counting from an earlier one")
    .because("{format} has room for no more lists");
const DEEP_LEVELS: Cause =
    Cause::metadata(LossKind::List, "{n} {list|lists} lost {its|their} levels past the ninth").because("Word has nine");
const UNNAMED: Cause = Cause::metadata(LossKind::List, "{n} {list lost its name|lists lost their names}")
    .because("another list has the same");
const CUT_LABEL: Cause =
    Cause::appearance(LossKind::List, "{n} list {level|levels} lost part of {its label|their labels}")
        .because("Word allows neither so long a label nor the number of a deeper level in one");
const DECIMAL: Cause = Cause::appearance(LossKind::Value, "{n} list {level is|levels are} numbered 1, 2, 3")
    .because("{format} doesn't have {its|their} kind of number");

pub const LEVELS: u8 = 9;
const GREATEST_START: u32 = 0x7FFF;
/// A label's numbers are located by one byte.
const LONGEST_LABEL: usize = 240;
/// A level's paragraph formatting must fit in 255 bytes.
const MOST_TABS: usize = 4;

/// Every level that the lists define, with the definition or the list that it belongs to.
pub fn levels(lists: &mut Lists) -> impl Iterator<Item = (Owner, &mut ListLevel)> {
    let defined = lists.definitions.iter_mut().enumerate().flat_map(|(index, definition)| {
        definition.levels.iter_mut().map(move |level| (Owner::Definition(index), level))
    });
    let overriding = (1..).zip(&mut lists.lists).flat_map(|(id, list)| {
        list.overrides.values_mut().filter_map(move |change| Some((Owner::List(ListId(id)), change.level.as_mut()?)))
    });
    defined.chain(overriding)
}

/// Fits the lists, and returns what each becomes.
pub fn fit(lists: &mut Lists, fit: &mut Fit<'_>) -> Vec<ListId> {
    let ids = keep_lists_with_room(lists, fit);
    let mut names = FxHashSet::default();
    for (index, definition) in lists.definitions.iter_mut().enumerate() {
        let aside = fit.set_aside();
        fit_definition(definition, &mut names, fit);
        fit.resume(aside, || Owner::Definition(index));
    }
    for (id, list) in (1..).zip(&mut lists.lists) {
        let aside = fit.set_aside();
        list.overrides.retain(|&index, change| index < LEVELS && (change.start.is_some() || change.level.is_some()));
        for (&index, change) in &mut list.overrides {
            fit.clamp(&mut change.start, 0, GREATEST_START, "first number of a list");
            if let Some(level) = &mut change.level {
                level.start = change.start.unwrap_or(level.start);
                level.style.take_if(|_| fit.can.binary_labels);
                fit_level(level, index, fit);
            }
        }
        fit.resume(aside, || Owner::List(ListId(id)));
    }
    ids
}

/// Keeps as many lists and definitions as the format has room for, and returns what each list becomes.
fn keep_lists_with_room(lists: &mut Lists, fit: &mut Fit<'_>) -> Vec<ListId> {
    lists.definitions.truncate(fit.can.most_lists);
    let mut ids = Vec::new();
    for list in std::mem::take(&mut lists.lists) {
        if list.definition >= lists.definitions.len() {
            // The paragraphs that name it report that.
            ids.push(ListId::NONE);
        } else if lists.lists.len() == fit.can.most_lists {
            fit.lose(CONTINUED);
            let earlier = lists.lists.iter().rposition(|other| other.definition == list.definition);
            ids.push(earlier.map_or(ListId::NONE, |index| ListId(index + 1)));
        } else {
            lists.lists.push(list);
            ids.push(ListId(lists.lists.len()));
        }
    }
    ids
}

/// Leaves a definition one level or nine, and a name that isn't among `names` or none.
fn fit_definition(definition: &mut ListDefinition, names: &mut FxHashSet<Name>, fit: &mut Fit<'_>) {
    if definition.levels.len() > LEVELS.into() {
        fit.lose(DEEP_LEVELS);
    }
    let count = if definition.levels.len() == 1 { 1 } else { LEVELS };
    let missing = (0..count).skip(definition.levels.len());
    definition.levels.extend(missing.map(|level| ListLevel::numbered(level, NumberFormat::Decimal)));
    definition.levels.truncate(count.into());
    definition.independent_levels &= count > 1;
    definition.name =
        definition.name.take().map(|name| plain_name(&name, 255).into()).filter(|name: &Name| !name.is_empty());
    if definition.name.take_if(|name| !names.insert(name.clone())).is_some() {
        fit.lose(UNNAMED);
    }
    for (index, level) in (0..).zip(&mut definition.levels) {
        fit_level(level, index, fit);
    }
}

fn fit_level(level: &mut ListLevel, index: u8, fit: &mut Fit<'_>) {
    fit.clamp([&mut level.start], 0, GREATEST_START, "first number of a list");
    fit.clamp([&mut level.alignment], Alignment::Left, Alignment::Right, "alignment of a label");
    level.restart_after.take_if(|after| *after >= index);
    level.paragraph.style = None;
    level.paragraph.list = None;
    level.paragraph.list_level = None;
    fit.tabs(&mut level.paragraph.tabs, MOST_TABS);
    fit.change(&mut level.paragraph.frame, Frame::EMPTY, "frame in a list level");

    let is_cut = cut_label(&mut level.label, index);
    if fit.can.binary_labels {
        fit_binary_format(level, fit);
    } else {
        escape_percent_signs(&mut level.label, fit);
    }
    if is_cut {
        fit.lose(CUT_LABEL);
    }
}

/// Leaves the label of a level only numbers of that level and those above, and text that can be stored. Says whether
/// anything had to go.
fn cut_label(label: &mut Vec<LabelPart>, index: u8) -> bool {
    let mut numbers = 0;
    let mut room = LONGEST_LABEL;
    let mut is_cut = false;
    for part in std::mem::take(label) {
        match part {
            LabelPart::Number(number) if number <= index && numbers <= index => {
                numbers += 1;
                label.push(part);
            }
            LabelPart::Number(_) => is_cut = true,
            LabelPart::Text(text) => {
                let plain = plain_name(&text, room);
                room -= plain.encode_utf16().count();
                is_cut |= plain != text;
                if let Some(LabelPart::Text(last)) = label.last_mut() {
                    last.push_str(&plain);
                } else if !plain.is_empty() {
                    label.push(LabelPart::Text(plain));
                }
            }
        }
    }
    is_cut
}

/// Leaves a level only a number format that [MS-DOC] LVLF allows.
fn fit_binary_format(level: &mut ListLevel, fit: &mut Fit<'_>) {
    use NumberFormat::{Bullet, Chicago, Decimal, DecimalFullWidth2, DecimalHalfWidth, Hex};
    let is_one_character = matches!(&level.label[..], [LabelPart::Text(text)] if text.encode_utf16().count() == 1);
    if level.format == Bullet && !is_one_character {
        level.format = NumberFormat::None;
    } else if matches!(level.format, Hex | Chicago | DecimalHalfWidth | DecimalFullWidth2) {
        level.format = Decimal;
        fit.lose(DECIMAL);
    }
}

/// DOCX would take a percent sign and a digit for the number of a level.
fn escape_percent_signs(label: &mut [LabelPart], fit: &mut Fit<'_>) {
    for part in label {
        if let LabelPart::Text(text) = part
            && text.contains('%')
        {
            for digit in '1'..='9' {
                fit.change(text, text.replace(&format!("%{digit}"), &format!("％{digit}")), "percent sign in a label");
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_loses_the_number_of_a_deeper_level_and_its_texts_join() {
        let text = |text: &str| LabelPart::Text(text.into());
        let mut label = vec![LabelPart::Number(0), text("."), LabelPart::Number(3), text(")")];
        assert!(cut_label(&mut label, 1));
        assert_eq!(label, [LabelPart::Number(0), text(".)")]);
        assert!(!cut_label(&mut label, 1));
    }
}
