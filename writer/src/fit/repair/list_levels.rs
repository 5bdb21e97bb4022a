//! Gives all nine levels to each definition of one level that is used at another.

use model::cascade::Cascade;
use model::walk::{Node, walk};
use model::*;
use rustc_hash::FxHashSet;

use super::formatting::lists::LEVELS;
use crate::fit::Fit;

pub fn fit(document: &mut Document, _: &mut Fit<'_>) {
    if document.lists.definitions.iter().all(|definition| definition.levels.len() != 1) {
        return;
    }
    let deep = used_below_the_first_level(document);
    let Lists { definitions, lists, .. } = &mut document.lists;
    for (id, list) in (1..).zip(lists) {
        let is_deep = deep.contains(&ListId(id)) || list.overrides.keys().any(|&level| level > 0);
        if let Some(definition) = definitions.get_mut(list.definition)
            && is_deep
            && definition.levels.len() == 1
        {
            // Word shows no label at a level that the definition lacks.
            let unlabelled = make!(ListLevel { start: 1, format: NumberFormat::None, suffix: LabelSuffix::Nothing });
            definition.levels.resize(LEVELS.into(), unlabelled);
        }
    }
}

fn used_below_the_first_level(document: &Document) -> FxHashSet<ListId> {
    let mut deep = FxHashSet::default();
    let cascade = Cascade::new(&document.styles);
    let mut meet = |own: &ParagraphFormat, style: Option<&Name>| {
        let inherited = cascade.style(style, StyleKind::Paragraph).map_or(own, |style| &style.paragraph);
        if own.list_level.or(inherited.list_level).is_some_and(|level| level > 0) {
            deep.extend(own.list.or(inherited.list));
        }
    };
    for style in &document.styles.styles {
        meet(&style.paragraph, Some(&style.name));
    }
    walk(document, &mut |node, _| {
        if let Node::Paragraph(paragraph) = node {
            meet(&paragraph.format, paragraph.format.style.as_ref());
        }
    });
    deep
}
