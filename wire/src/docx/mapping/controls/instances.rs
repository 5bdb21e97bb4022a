//! Tells one wrapper from another, and finds what each control holds.

use std::ops::Range;
use std::sync::Arc;

use model::field::OpenFields;
use model::markup::{Control, ControlInput, Wrapped, Wrapper, WrapperKind};
use model::visibility::Visibility;
use model::walk::{Node, NodeMut, walk, walk_mut};
use model::*;
use rustc_hash::FxHashMap;

fn is_wrapped(item: &impl Wrapped) -> bool {
    !item.wrappers().is_empty()
}

/// Whether anything stands in a wrapper.
pub fn has_wrappers(document: &Document) -> bool {
    let mut found = false;
    walk(document, &mut |node, _| match node {
        Node::Paragraph(Paragraph { runs, format, mark, .. }) => {
            found |= !format.wrappers.is_empty() || !mark.wrappers.is_empty() || runs.iter().any(is_wrapped);
        }
        Node::Table(table) => {
            found |= !table.format.wrappers.is_empty();
            found |= table.rows.iter().any(|row| is_wrapped(row) || row.cells.iter().any(is_wrapped));
        }
        Node::StoryStart | Node::StoryEnd | Node::Blocks(_) | Node::CellStart | Node::CellEnd => {}
    });
    found
}

/// Neighbours that a wrapper may hold together.
type Sequence<'a, 'b> = &'a mut dyn Iterator<Item = &'b mut dyn Wrapped>;

fn sequence<'a, T: Wrapped + 'a>(items: impl Iterator<Item = &'a mut T>) -> impl Iterator<Item = &'a mut dyn Wrapped> {
    items.map(|item| item as &mut dyn Wrapped)
}

/// Visits the blocks of the body, and then those of each other story or cell, the rows of each table, the cells of each
/// row and the runs of each paragraph. `visit` is told whether they are runs.
fn for_each_sequence(document: &mut Document, mut visit: impl FnMut(Sequence<'_, '_>, bool)) {
    visit(&mut sequence(document.sections.iter_mut().flat_map(|section| &mut section.blocks)), false);
    let mut is_cell = false;
    walk_mut(document, &mut |node, place| match node {
        NodeMut::CellStart => is_cell = true,
        NodeMut::Blocks(blocks) => {
            if std::mem::take(&mut is_cell) || place.story != Story::Body {
                visit(&mut sequence(blocks.iter_mut()), false);
            }
        }
        NodeMut::Table(table) => {
            visit(&mut sequence(table.rows.iter_mut()), false);
            for row in &mut table.rows {
                visit(&mut sequence(row.cells.iter_mut()), false);
            }
        }
        NodeMut::Paragraph(paragraph) => {
            visit(&mut sequence(paragraph.runs.iter_mut().filter(|run| !run.content.is_marker())), true);
        }
        NodeMut::StoryStart | NodeMut::StoryEnd | NodeMut::CellEnd => {}
    });
}

fn set_wrappers(item: &mut dyn Wrapped, wrappers: &[Wrapper]) {
    if **item.wrappers() != *wrappers {
        *item.wrappers_mut() = wrappers.to_vec().into();
    }
}

/// Gives each wrapper a number of its own. One that edits have torn apart or copied becomes several.
pub fn renumber(document: &mut Document) {
    let mut count = 0;
    for_each_sequence(document, |items, are_runs| {
        let mut before = markup::Wrappers::default();
        let mut numbered: Vec<Wrapper> = Vec::new();
        for item in items {
            let own = item.wrappers().clone();
            let is_copy = |wrapper: &Wrapper| !are_runs && wrapper.control().is_some_and(|control| control.holds_one);
            let shared = own[..own.shared_with(&before)].iter().take_while(|wrapper| !is_copy(wrapper)).count();
            numbered.truncate(shared);
            for wrapper in &own[shared..] {
                count += 1;
                numbered.push(Wrapper { number: count, kind: wrapper.kind.clone() });
            }
            set_wrappers(item, &numbered);
            before = own;
        }
    });
}

/// Asks once for each wrapper what it becomes. One for which `change` has no answer goes.
pub fn change_wrappers(document: &mut Document, mut change: impl FnMut(&Wrapper) -> Option<Arc<WrapperKind>>) {
    let mut known = FxHashMap::default();
    for_each_sequence(document, |items, _| {
        for item in items.filter(|item| !item.wrappers().is_empty()) {
            let mut changed = Vec::new();
            for wrapper in item.wrappers().iter() {
                let kind = known.entry(wrapper.number).or_insert_with(|| change(wrapper)).clone();
                changed.extend(kind.map(|kind| Wrapper { number: wrapper.number, kind }));
            }
            set_wrappers(item, &changed);
        }
    });
}

/// Changes each control in place.
pub(super) fn change_controls(document: &mut Document, mut change: impl FnMut(usize, &mut Control)) {
    change_wrappers(document, |wrapper| {
        let Some(before) = wrapper.control() else { return Some(wrapper.kind.clone()) };
        let mut control = before.clone();
        change(wrapper.number, &mut control);
        Some(if control == *before { wrapper.kind.clone() } else { Arc::new(WrapperKind::Control(control.into())) })
    });
}

/// What a control holds.
pub(super) struct Content {
    pub wrapper: Wrapper,
    /// The text that is in no further control, if its properties depend on that. For a repeating control, its length.
    pub text: String,
    /// Some of that text is hidden.
    pub has_hidden: bool,
    /// Some of that text isn't hidden.
    pub has_visible: bool,
    /// How many repeated items are directly in it.
    pub repeats: usize,
    /// How many runs, blocks, rows or cells are directly in it.
    items: usize,
    paragraphs: usize,
}

impl Content {
    fn new(wrapper: &Wrapper) -> Self {
        let wrapper = wrapper.clone();
        Self {
            wrapper,
            text: String::new(),
            has_hidden: false,
            has_visible: false,
            repeats: 0,
            items: 0,
            paragraphs: 0,
        }
    }
}

/// What each control holds, by its number.
pub(super) fn contents(document: &mut Document) -> FxHashMap<usize, Content> {
    let mut all = FxHashMap::<usize, Content>::default();
    for_each_sequence(document, |items, _| {
        for item in items {
            let mut outer = None;
            for wrapper in item.wrappers().iter() {
                let Some(control) = wrapper.control() else { continue };
                let content = all.entry(wrapper.number).or_insert_with(|| Content::new(wrapper));
                content.items += 1;
                let starts_item = content.items == 1 && control.input == ControlInput::RepeatedItem;
                if starts_item && let Some(section) = outer.and_then(|number| all.get_mut(&number)) {
                    section.repeats += 1;
                }
                outer = Some(wrapper.number);
            }
        }
    });
    let mut visibility = Visibility::new(&document.styles);
    let mut is_cell = false;
    walk(document, &mut |node, _| match node {
        Node::CellStart => is_cell = true,
        Node::Blocks(blocks) if !std::mem::take(&mut is_cell) => gather_text(blocks, None, &mut visibility, &mut all),
        _ => {}
    });
    for content in all.values_mut() {
        if content.wrapper.control().is_some_and(|control| control.input == ControlInput::Repeating) {
            content.text = content.items.to_string();
        }
    }
    all
}

/// The number of the innermost control of an item whose properties depend on its text.
fn watching(item: &impl Wrapped) -> Option<usize> {
    let watches = |control: &Control| match control.input {
        ControlInput::Date { .. } | ControlInput::List(_) | ControlInput::CheckBox { .. } => true,
        _ => control.binding.is_some() || control.shows_placeholder(),
    };
    item.wrappers().iter().rfind(|wrapper| wrapper.control().is_some_and(watches)).map(|wrapper| wrapper.number)
}

fn gather_text(
    blocks: &[Block],
    outer: Option<usize>,
    visibility: &mut Visibility,
    all: &mut FxHashMap<usize, Content>,
) {
    for block in blocks {
        let around = watching(block).or(outer);
        if let Block::Table(table) = block {
            for row in &table.rows {
                for cell in &row.cells {
                    gather_text(&cell.blocks, watching(cell).or(watching(row)).or(around), visibility, all);
                }
            }
        } else if let Block::Paragraph(paragraph) = block {
            if let Some(content) = around.and_then(|number| all.get_mut(&number)) {
                content.text.extend((content.paragraphs > 0).then_some('\n'));
                content.paragraphs += 1;
            }
            let mut fields = OpenFields::new();
            for run in &paragraph.runs {
                fields.step(&run.content);
                if let Some(content) = watching(run).or(around).and_then(|number| all.get_mut(&number))
                    && !fields.in_instruction()
                    && run.format.deleted.is_none()
                {
                    let length = content.text.len();
                    append_shown(&run.content, &mut content.text);
                    if content.text.len() > length {
                        let is_hidden = visibility.is_hidden(&paragraph.format, &run.format);
                        content.has_hidden |= is_hidden;
                        content.has_visible |= !is_hidden;
                    }
                }
            }
        }
    }
}

/// Appends the characters of an inline that a value can hold.
pub(super) fn append_shown(inline: &Inline, text: &mut String) {
    match inline {
        Inline::Text(own) => text.push_str(own),
        Inline::Break(_) => text.push('\n'),
        Inline::Symbol(symbol) => text.extend(char::from_u32(symbol.code.into())),
        _ => {}
    }
}

/// Notes in each control what it holds, so that a later change can be told.
pub fn note_texts(document: &mut Document) {
    let mut all = contents(document);
    change_controls(document, |number, control| {
        let Some(content) = all.remove(&number) else { return };
        control.text = content.text;
        let takes_many =
            matches!(control.input, ControlInput::RichText | ControlInput::Repeating | ControlInput::Generated);
        control.holds_one = content.items == 1 && !takes_many;
    });
}

/// The runs of a control that holds nothing else.
pub(super) struct Leaf<'a> {
    pub number: usize,
    pub control: &'a Control,
    pub runs: &'a mut Vec<Run>,
    pub story: Story,
    /// It holds a whole paragraph, which accepting or rejecting a tracked change joins with the next.
    pub may_be_joined: bool,
}

/// Visits each control that holds part or all of one paragraph, and no wrapper within that.
pub(super) fn for_each_leaf(document: &mut Document, mut visit: impl FnMut(Leaf<'_>)) {
    walk_mut(document, &mut |node, place| {
        let mut visit = |wrapper: &Wrapper, runs: &mut Vec<Run>, may_be_joined: bool| {
            if let Some(control) = wrapper.control() {
                visit(Leaf { number: wrapper.number, control, runs, story: place.story, may_be_joined });
            }
        };
        match node {
            NodeMut::Blocks(blocks) => {
                for (range, wrapper) in leaves(blocks.iter().enumerate()) {
                    if let [Block::Paragraph(paragraph)] = &mut blocks[range] {
                        visit_paragraph(&wrapper, paragraph, &mut visit);
                    }
                }
            }
            NodeMut::Table(table) => {
                for row in &mut table.rows {
                    for (range, wrapper) in leaves(row.cells.iter().enumerate()) {
                        if let [Cell { blocks, .. }] = &mut row.cells[range]
                            && let [Block::Paragraph(paragraph)] = &mut blocks[..]
                            && paragraph.format.wrappers.is_empty()
                        {
                            visit_paragraph(&wrapper, paragraph, &mut visit);
                        }
                    }
                }
            }
            NodeMut::Paragraph(Paragraph { runs, .. }) => {
                let spans = leaves(runs.iter().enumerate().filter(|(_, run)| !run.content.is_marker()));
                visit_spans(runs, spans, &mut |wrapper, runs| visit(wrapper, runs, false));
            }
            NodeMut::StoryStart | NodeMut::StoryEnd | NodeMut::CellStart | NodeMut::CellEnd => {}
        }
    });
}

/// Visits the runs of a paragraph without the markers at its ends.
fn visit_paragraph(
    wrapper: &Wrapper,
    paragraph: &mut Paragraph,
    visit: &mut impl FnMut(&Wrapper, &mut Vec<Run>, bool),
) {
    let may_be_joined = paragraph.mark.inserted.is_some() || paragraph.mark.deleted.is_some();
    let runs = &mut paragraph.runs;
    if !runs.iter().any(is_wrapped) {
        let start = runs.iter().position(|run| !run.content.is_marker()).unwrap_or(runs.len());
        let end = runs.iter().rposition(|run| !run.content.is_marker()).map_or(start, |last| last + 1);
        visit_spans(runs, vec![(start..end, wrapper.clone())], &mut |wrapper, runs| {
            visit(wrapper, runs, may_be_joined)
        });
    }
}

fn visit_spans(
    runs: &mut Vec<Run>,
    spans: Vec<(Range<usize>, Wrapper)>,
    visit: &mut impl FnMut(&Wrapper, &mut Vec<Run>),
) {
    if spans.is_empty() {
        return;
    }
    let mut rest = std::mem::take(runs).into_iter();
    let mut passed = 0;
    for (range, wrapper) in spans {
        runs.extend(rest.by_ref().take(range.start - passed));
        let mut own = rest.by_ref().take(range.len()).collect();
        visit(&wrapper, &mut own);
        runs.append(&mut own);
        passed = range.end;
    }
    runs.extend(rest);
}

/// The wrappers that hold no others, each with the indexes of its items.
fn leaves<'a, T: Wrapped + 'a>(items: impl Iterator<Item = (usize, &'a T)>) -> Vec<(Range<usize>, Wrapper)> {
    let mut spans: Vec<(Range<usize>, Wrapper)> = Vec::new();
    let mut outer = rustc_hash::FxHashSet::default();
    for (index, item) in items {
        let Some((innermost, others)) = item.wrappers().split_last() else { continue };
        outer.extend(others.iter().map(|wrapper| wrapper.number));
        match spans.last_mut() {
            Some((range, wrapper)) if wrapper.number == innermost.number => range.end = index + 1,
            _ => spans.push((index..index + 1, innermost.clone())),
        }
    }
    spans.retain(|(_, wrapper)| !outer.contains(&wrapper.number));
    spans
}
