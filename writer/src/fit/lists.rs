//! Fits the definitions of lists.

use model::sparse::Sparse;
use model::*;

use super::Fit;
use super::ranges::plain_name;

const LEVELS: u8 = 9;
const GREATEST_START: u32 = 0x7FFF;
/// A label's numbers are located by one byte.
const LONGEST_LABEL: usize = 240;
/// A level's paragraph formatting must fit in 255 bytes.
const MOST_TABS: usize = 4;

/// Every level that the lists define.
pub fn levels(lists: &mut Lists) -> impl Iterator<Item = &mut ListLevel> {
    let overrides = lists.lists.iter_mut().flat_map(|list| list.overrides.values_mut());
    let defined = lists.definitions.iter_mut().flat_map(|definition| &mut definition.levels);
    defined.chain(overrides.filter_map(|change| change.level.as_mut()))
}

/// Fits the lists, and returns what each becomes.
pub fn fit(lists: &mut Lists, fit: &mut Fit<'_>) -> Vec<ListId> {
    let mut names = rustc_hash::FxHashSet::default();
    let mut ids = Vec::new();
    for list in std::mem::take(&mut lists.lists) {
        ids.push(if list.definition >= lists.definitions.len().min(fit.can.lists) {
            fit.lose(LossKind::List, "its definition is missing, or there are too many");
            ListId::NONE
        } else if lists.lists.len() == fit.can.lists {
            fit.lose(LossKind::List, "there are too many, so it continues an earlier one");
            ListId(
                lists.lists.iter().rposition(|other| other.definition == list.definition).map_or(0, |index| index + 1),
            )
        } else {
            lists.lists.push(list);
            ListId(lists.lists.len())
        });
    }
    lists.definitions.truncate(fit.can.lists);
    for definition in &mut lists.definitions {
        if definition.levels.len() > LEVELS.into() {
            fit.lose(LossKind::List, "levels past the ninth");
        }
        let count = if definition.levels.len() == 1 { 1 } else { LEVELS };
        let missing = (0..count).skip(definition.levels.len());
        definition.levels.extend(missing.map(|level| ListLevel::numbered(level, NumberFormat::Decimal)));
        definition.levels.truncate(count.into());
        definition.independent_levels &= count > 1;
        definition.name =
            definition.name.take().map(|name| plain_name(&name, 255).into()).filter(|name: &Name| !name.is_empty());
        if definition.name.take_if(|name| !names.insert(name.clone())).is_some() {
            fit.lose(LossKind::List, "its name is taken");
        }
        (0..).zip(&mut definition.levels).for_each(|(index, level)| fit_level(level, index, fit));
    }
    for list in &mut lists.lists {
        list.overrides.retain(|&index, change| index < LEVELS && (change.start.is_some() || change.level.is_some()));
        for (&index, change) in &mut list.overrides {
            fit.clamp(&mut change.start, 0, GREATEST_START, "first number of a list");
            if let Some(level) = &mut change.level {
                level.start = change.start.unwrap_or(level.start);
                level.style.take_if(|_| fit.can.binary_labels);
                fit_level(level, index, fit);
            }
        }
    }
    ids
}

fn fit_level(level: &mut ListLevel, index: u8, fit: &mut Fit<'_>) {
    fit.clamp([&mut level.start], 0, GREATEST_START, "first number of a list");
    fit.clamp([&mut level.alignment], Alignment::Left, Alignment::Right, "alignment of a label");
    level.restart_after.take_if(|after| *after >= index);
    let paragraph = &mut level.paragraph;
    (paragraph.style, paragraph.list, paragraph.list_level) = (None, None, None);
    fit.tabs(&mut paragraph.tabs, MOST_TABS);
    fit.change(&mut paragraph.frame, Frame::EMPTY, "frame in a list level");

    let mut label: Vec<LabelPart> = Vec::new();
    let (mut numbers, mut room, mut changed) = (0, LONGEST_LABEL, false);
    for part in std::mem::take(&mut level.label) {
        match part {
            LabelPart::Number(number) if number <= index && numbers <= index => {
                numbers += 1;
                label.push(part);
            }
            LabelPart::Number(_) => changed = true,
            LabelPart::Text(text) => {
                let plain = plain_name(&text, room);
                room -= plain.encode_utf16().count();
                changed |= plain != text;
                match label.last_mut() {
                    Some(LabelPart::Text(last)) => last.push_str(&plain),
                    _ if plain.is_empty() => {}
                    _ => label.push(LabelPart::Text(plain)),
                }
            }
        }
    }
    if fit.can.binary_labels {
        use NumberFormat::*;
        let is_one_character = matches!(&label[..], [LabelPart::Text(text)] if text.encode_utf16().count() == 1);
        match level.format {
            Bullet if !is_one_character => level.format = None,
            Hex | Chicago | DecimalHalfWidth | DecimalFullWidth2 => {
                fit.change(&mut level.format, Decimal, "number format")
            }
            _ => {}
        }
    } else {
        // DOCX would take the sign and a digit for a number.
        for text in label.iter_mut().filter_map(|part| if let LabelPart::Text(text) = part { Some(text) } else { None })
        {
            let has_sign = text.contains('%');
            for digit in ('1'..='9').filter(|_| has_sign) {
                fit.change(text, text.replace(&format!("%{digit}"), &format!("％{digit}")), "percent sign in a label");
            }
        }
    }
    if changed {
        fit.lose(LossKind::List, "part of a label");
    }
    level.label = label;
}

/// Gives all nine levels to each definition of one level that is used at another.
pub fn widen(document: &mut Document) {
    if document.lists.definitions.iter().all(|definition| definition.levels.len() != 1) {
        return;
    }
    let mut deep = rustc_hash::FxHashSet::default();
    let sheet = cascade::Cascade::new(&document.styles);
    let mut note = |format: &ParagraphFormat, style: Option<&Name>| {
        let style = sheet.style(style, StyleKind::Paragraph).map_or(format, |style| &style.paragraph);
        deep.extend(format.list.or(style.list).filter(|_| format.list_level.or(style.list_level) > Some(0)));
    };
    document.styles.styles.iter().for_each(|style| note(&style.paragraph, Some(&style.name)));
    walk::walk(document, &mut |node, _| {
        if let walk::Node::Paragraph(paragraph) = node {
            note(&paragraph.format, paragraph.format.style.as_ref())
        }
    });
    let Lists { definitions, lists, .. } = &mut document.lists;
    for (id, list) in (1..).zip(lists) {
        let is_deep = deep.contains(&ListId(id)) || list.overrides.keys().any(|&level| level > 0);
        if let Some(definition) =
            definitions.get_mut(list.definition).filter(|definition| is_deep && definition.levels.len() == 1)
        {
            // Word shows no label at a level that the definition lacks.
            definition.levels.resize(
                LEVELS.into(),
                make!(ListLevel { start: 1, format: NumberFormat::None, suffix: LabelSuffix::Nothing }),
            );
        }
    }
}
