//! Gives styles valid names, and makes every reference lead to a style of the right kind.

use model::sparse::Sparse;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use wire::built_in_styles;

use crate::fit::Fit;
use crate::fit::losses::Owner;
use crate::fit::round::ranges::LONGEST_LENGTH;

const TWICE: Cause =
    Cause::metadata(LossKind::Style, "{n} second {definition of a style was|definitions of styles were} dropped")
        .because("Word uses only one");
const ALIAS: Cause = Cause::metadata(LossKind::Style, "{n} second {name of a style was|names of styles were} dropped")
    .because("{it is|they are} taken, or {format} doesn't allow {it|them}");
const RENAMED: Cause = Cause::metadata(LossKind::Style, "{n} {style was|styles were} renamed")
    .because("{its name is|their names are} taken, or {format} doesn't allow {it|them}");
const MISSING: Cause =
    Cause::appearance(LossKind::Style, "the style \"{it}\" was not applied").because("the document doesn't define it");
const BEYOND_KIND: Cause = Cause::metadata(
    LossKind::Formatting,
    "{n} {style|styles} lost formatting that Word ignores in a style of that kind",
);
const LOOP: Cause = Cause::metadata(LossKind::Style, "{n} {style is|styles are} no longer based on another")
    .because("that led round in a circle");

const LONGEST_NAME: usize = 240;
const MOST_ALIASES: usize = 16;

/// The styles by the names that the document knows them by.
#[derive(Default)]
pub struct Catalog {
    names: FxHashMap<(Name, StyleKind), Name>,
    /// All names and aliases, in lower case.
    taken: FxHashSet<String>,
    /// The stock styles that references have called for.
    pub added: Vec<Style>,
}

/// The name that a built-in style of this kind has in the model.
fn built_in(name: &str, kind: StyleKind) -> Option<&'static str> {
    built_in_styles::sti(name).filter(|&sti| built_in_styles::kind(sti) == kind).and_then(built_in_styles::name)
}

impl Catalog {
    /// Names the styles so that no two collide, and adds the default ones.
    pub fn new(styles: &mut Vec<Style>, fit: &mut Fit<'_>) -> Self {
        let mut catalog = Self::default();
        styles.retain_mut(|style| {
            let key = (style.name.clone(), style.kind);
            if catalog.names.contains_key(&key) {
                let aside = fit.set_aside();
                fit.lose(TWICE.named(&style.name));
                fit.resume(aside, || Owner::Style(style.name.clone()));
                return false;
            }
            let name = catalog.free_name(&style.name, style.kind, fit);
            catalog.names.insert(key, name.clone());
            catalog.names.entry((name.clone(), style.kind)).or_insert(name.clone());
            style.name = name;
            true
        });
        for kind in [StyleKind::Paragraph, StyleKind::Character, StyleKind::Table, StyleKind::List] {
            catalog.resolve(&mut Some(kind.default_style().into()), kind, fit);
        }
        for style in styles {
            let count = style.aliases.len();
            style.aliases.truncate(MOST_ALIASES);
            style.aliases.retain(|alias| {
                let is_valid = !alias.is_empty() && !alias.contains(',') && *alias == *fit.name(alias, LONGEST_NAME);
                is_valid && built_in_styles::sti(alias).is_none() && catalog.taken.insert(alias.to_lowercase())
            });
            if style.aliases.len() < count {
                let aside = fit.set_aside();
                fit.lose_many(ALIAS.named(&style.name), count - style.aliases.len());
                fit.resume(aside, || Owner::Style(style.name.clone()));
            }
        }
        catalog
    }

    fn free_name(&mut self, wanted: &Name, kind: StyleKind, fit: &mut Fit<'_>) -> Name {
        if let Some(name) = built_in(wanted, kind).filter(|name| self.taken.insert(name.to_lowercase())) {
            return name.into();
        }
        // A comma starts an alias.
        let plain = fit.name(wanted, LONGEST_NAME).replace(',', ";");
        let plain = if plain.is_empty() { "Style" } else { &plain };
        let first_number = self.taken.len();
        let mut candidates =
            std::iter::once(plain.into()).chain((first_number..).map(|number| format!("{plain}_{number}")));
        let name =
            candidates.find(|name| built_in_styles::sti(name).is_none() && self.taken.insert(name.to_lowercase()));
        let name = name.unwrap_or_default();
        if *wanted != *name {
            let aside = fit.set_aside();
            fit.lose(RENAMED.named(wanted));
            fit.resume(aside, || Owner::Style(name.as_str().into()));
        }
        name.into()
    }

    /// Makes a reference lead to a style of this kind: the document's own, or else a stock one, or else none.
    pub fn resolve(&mut self, reference: &mut Option<Name>, kind: StyleKind, fit: &mut Fit<'_>) {
        let Some(wanted) = reference.take() else { return };
        let known = |name: Name| self.names.get(&(name, kind)).cloned();
        *reference = known(wanted.clone()).or_else(|| known(built_in(&wanted, kind)?.into()));
        if reference.is_some() {
            return;
        }
        let stock = stock_style(built_in(&wanted, kind).unwrap_or(&wanted));
        match stock.filter(|style| style.kind == kind && self.taken.insert(style.name.to_lowercase())) {
            Some(style) => {
                self.names.insert((style.name.clone(), kind), style.name.clone());
                *reference = Some(style.name.clone());
                self.added.push(style);
            }
            None => fit.lose(MISSING.about(&wanted)),
        }
    }

    /// Like [`Self::resolve`], for text, which names no style to get the default one.
    pub fn apply(&mut self, reference: &mut Option<Name>, kind: StyleKind, fit: &mut Fit<'_>) {
        self.resolve(reference, kind, fit);
        reference.take_if(|name| *name == kind.default_style());
    }

    /// Fits what a style says about other styles, and what it states beyond its kind.
    pub fn fit_style(&mut self, style: &mut Style, fit: &mut Fit<'_>) {
        let kind = style.kind;
        let partner = match kind {
            StyleKind::Paragraph => Some(StyleKind::Character),
            StyleKind::Character => Some(StyleKind::Paragraph),
            _ => None,
        };
        style.based_on.take_if(|_| style.name == kind.default_style());
        self.resolve(&mut style.based_on, kind, fit);
        style.next.take_if(|_| kind != StyleKind::Paragraph);
        self.resolve(&mut style.next, kind, fit);
        style.next.take_if(|next| *next == style.name);
        style.linked.take_if(|_| partner.is_none());
        self.apply(&mut style.linked, partner.unwrap_or(kind), fit);
        // It only orders Word's list of styles.
        style.priority = style.priority.min(99);

        style.character.style = None;
        style.paragraph.style = None;
        style.table.style = None;
        let before = style.clone();
        if kind == StyleKind::List || style.name == Style::DEFAULT_CHARACTER {
            style.character = CharFormat::EMPTY;
        }
        if matches!(kind, StyleKind::Character | StyleKind::List) {
            style.paragraph = make!(ParagraphFormat { list: style.paragraph.list.filter(|_| kind == StyleKind::List) });
        }
        if kind != StyleKind::Table {
            style.table = TableFormat::EMPTY;
            style.row = RowFormat::EMPTY;
            style.cell = CellFormat::EMPTY;
            style.regions.clear();
        }
        if *style != before {
            fit.lose(BEYOND_KIND.named(&style.name));
        }
        if kind == StyleKind::Table {
            fit_table_style(style, fit);
        }
        if fit.can.numbered_styles {
            for region in style.regions.values_mut() {
                forget_preserved(&mut region.character, &mut region.paragraph, fit);
            }
            forget_preserved(&mut style.character, &mut style.paragraph, fit);
        }
    }
}

/// Forgets what Word keeps when it applies a style, and so allows in none.
pub fn forget_preserved(character: &mut CharFormat, paragraph: &mut ParagraphFormat, fit: &mut Fit<'_>) {
    fit.forget_in_style(&mut character.highlight, Highlight::None, "highlight");
    character.script_hint = None;
    let CharFormat { right_to_left, complex_script, web_hidden, style_separator, .. } = character;
    for switch in [right_to_left, complex_script, web_hidden, style_separator, &mut paragraph.frame.no_overlap] {
        fit.forget_in_style(switch, false, "direction, script or overlap");
    }
    fit.forget_in_style(&mut paragraph.frame.drop_cap, DropCap::Dropped(0), "drop cap");
}

/// Keeps what Word lets a table style state.
fn fit_table_style(style: &mut Style, fit: &mut Fit<'_>) {
    let Style { paragraph, table, row, cell, regions, .. } = style;
    table.borders.overlay(&std::mem::take(&mut cell.borders));
    cell.shading = cell.shading.or(table.shading.take());
    table.shading = None;
    fit.forget_in_style(&mut table.width, Width::Auto, "width ");
    fit.forget_in_style(&mut table.fixed_layout, false, "layout ");
    fit.forget_in_style(&mut table.right_to_left, false, "direction ");
    fit.forget_in_style(&mut table.position, TablePosition::default(), "position ");
    fit.forget_in_style(&mut row.height, Height::Auto, "row height ");
    table.look = None;
    fit.length(&mut table.indent, -LONGEST_LENGTH, "indent of a table");
    for region in regions.values_mut() {
        region.character.style = None;
        region.paragraph.style = None;
        fit.tabs(&mut region.paragraph.tabs, 2);
    }
    for paragraph in regions.values_mut().map(|region| &mut region.paragraph).chain([paragraph]) {
        fit.change(&mut paragraph.frame, Frame::EMPTY, "frame ");
    }
    for cell in regions.values_mut().map(|region| &mut region.cell).chain([cell]) {
        fit.forget_in_style(&mut cell.width, Width::Auto, "width ");
        fit.forget_in_style(&mut cell.text_flow, TextFlow::Horizontal, "text direction ");
        fit.forget_in_style(&mut cell.fit_text, false, "fitted text ");
        fit.forget_in_style(&mut cell.hide_mark, false, "hidden mark ");
    }
}

/// Cuts every loop of inheritance, and puts the styles in the order in which the format stores them.
pub fn finish(styles: &mut [Style], fit: &mut Fit<'_>) -> Result<()> {
    if styles.len() > fit.can.most_styles {
        return Err(Error::TooLarge { format: fit.can.format, what: "the number of styles" });
    }
    let indexes: FxHashMap<Name, usize> = styles.iter().map(|style| style.name.clone()).zip(0..).collect();
    let mut visited_from = vec![None; styles.len()];
    for start in 0..styles.len() {
        let mut index = start;
        while visited_from[index].is_none() {
            visited_from[index] = Some(start);
            let Some(&base) = styles[index].based_on.as_ref().and_then(|base| indexes.get(base)) else { break };
            if visited_from[base] == Some(start) {
                styles[index].based_on = None;
                fit.lose(LOOP.named(&styles[index].name));
            }
            index = base;
        }
    }
    if fit.can.numbered_styles {
        styles.sort_by_cached_key(|style| built_in_styles::fixed_slot(&style.name).unwrap_or(usize::MAX));
    }
    Ok(())
}
