//! Keeps the styles that the version has kinds and slots for. The others become direct formatting.

use model::cascade::Cascade;
use model::rewriter::Rewriter;
use model::sparse::Sparse;
use model::walk::{Node, NodeMut, walk, walk_mut};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use wire::built_in_styles::fixed_slot;
use wire::winword::older::strings::LONGEST;
use wire::winword::older::styles::MOST_ANCESTORS;
use wire::winword::older::styles::{USER_SLOTS, coded_slot};
use wire::winword::stsh::{FIXED_SLOTS, STI_USER};

use crate::fit::Fit;
use crate::fit::round::ranges::underlaid;
use crate::fit::round::winword::Target;

const DIRECT: Cause =
    Cause::metadata(LossKind::Style, "a style was applied as direct formatting in {n} {place|places}")
        .because("{format} has no room for it, or no styles of its kind");
const ALIAS: Cause = Cause::metadata(LossKind::Style, "{n} second {name of a style was|names of styles were} dropped")
    .because("{format} has no room for {it|them}");

pub fn fit(document: &mut Document, target: Target, fit: &mut Fit<'_>) {
    let kept = choose(document, target, fit.can.character_styles);
    state_directly(document, &kept, fit);
    fit.place = None;
    keep_only(&mut document.styles.styles, &kept, target, fit);
}

/// Gives text the formatting of its styles that aren't kept, as far as that differs from what it then inherits.
fn state_directly(document: &mut Document, kept: &FxHashSet<Name>, fit: &mut Fit<'_>) {
    let cascade = Cascade::new(&document.styles);
    let is_gone = |name: &Option<Name>| name.as_ref().is_some_and(|name| !kept.contains(name));
    let mut characters = Rewriter::<CharFormat, Option<Name>>::default();
    let mut paragraphs = Rewriter::<ParagraphFormat>::default();
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(Paragraph { runs, format, mark, .. }) = node else { return };
        let style = format.style.clone();
        let mut count = usize::from(is_gone(&style));
        for own in runs.iter_mut().filter(|run| !run.content.is_marker()).map(|run| &mut run.format).chain([mark]) {
            if is_gone(&style) || is_gone(&own.style) {
                count += usize::from(is_gone(&own.style));
                characters.rewrite(own, style.clone(), |own| {
                    let beneath = cascade.character(style.as_ref().filter(|_| !is_gone(&style)), &CharFormat::EMPTY);
                    let whole = defaults::CHARACTER.overlaid(&cascade.character(style.as_ref(), own));
                    *own = defaults::beyond(whole, &defaults::CHARACTER.overlaid(&beneath)).overlaid(own);
                    own.style = None;
                });
            }
        }
        if is_gone(&style) {
            paragraphs.rewrite(format, (), |own| {
                let of_style = cascade.paragraph(&make!(ParagraphFormat { style: own.style.take() }));
                let normal = defaults::PARAGRAPH.overlaid(&cascade.paragraph(&ParagraphFormat::EMPTY));
                let beyond = defaults::beyond(defaults::PARAGRAPH.overlaid(&of_style), &normal);
                *own = underlaid(beyond, own);
                own.style = None;
                own.list.take_if(|list| *list == ListId::NONE);
                own.list_level = own.list_level.filter(|_| own.list.is_some());
            });
        }
        fit.place = Some(place);
        fit.lose_many(DIRECT, count);
    });
}

/// Leaves these styles, with no more than the version's sheet says about each, in its order.
fn keep_only(styles: &mut Vec<Style>, kept: &FxHashSet<Name>, target: Target, fit: &mut Fit<'_>) {
    styles.retain(|style| kept.contains(&style.name));
    for style in styles.iter_mut() {
        let Style { name, mut aliases, kind, based_on, next, character, paragraph, .. } = std::mem::take(style);
        let mut length = target.page.bytes(&name).len();
        let too_long = aliases.extract_if(.., |alias| {
            length += 1 + target.page.bytes(alias).len();
            length > LONGEST
        });
        fit.lose_many(ALIAS.named(&name), too_long.count());
        *style = make!(Style {
            name,
            aliases,
            kind,
            based_on,
            next: next.filter(|next| kept.contains(next)),
            character,
            paragraph
        });
    }
    if target.version.styles_by_code {
        styles.sort_by_cached_key(|style| coded_slot(&style.name).unwrap_or(USER_SLOTS.start));
    }
}

/// The styles that stay: first those that the text uses. None stays without those that it is based on, or with too
/// many of them.
fn choose(document: &Document, Target { version, .. }: Target, character_styles: bool) -> FxHashSet<Name> {
    let is_coded = version.styles_by_code;
    let has_kind =
        |style: &&Style| style.kind == StyleKind::Paragraph || style.kind == StyleKind::Character && character_styles;
    let styles: FxHashMap<&Name, &Style> =
        document.styles.styles.iter().filter(has_kind).map(|style| (&style.name, style)).collect();
    let mut used = Vec::new();
    let mut seen = FxHashSet::default();
    walk(document, &mut |node, _| {
        let Node::Paragraph(paragraph) = node else { return };
        let names =
            paragraph.runs.iter().map(|run| &run.format.style).chain([&paragraph.format.style, &paragraph.mark.style]);
        used.extend(names.flatten().filter(|&name| !seen.contains(name) && seen.insert(name.clone())).cloned());
    });
    let needs_slot =
        |style: &&&Style| if is_coded { coded_slot(&style.name) } else { fixed_slot(&style.name) }.is_none();
    let mut kept = FxHashSet::default();
    let mut room = if is_coded { USER_SLOTS.len() } else { usize::from(STI_USER) - 1 - FIXED_SLOTS };
    for name in used.iter().chain(document.styles.styles.iter().map(|style| &style.name)) {
        let chain =
            std::iter::successors(styles.get(name).copied(), |style| styles.get(style.based_on.as_ref()?).copied());
        if chain.clone().nth(MOST_ANCESTORS + 1).is_some() {
            continue;
        }
        let missing: Vec<&Style> = chain.take_while(|style| !kept.contains(&style.name)).collect();
        if let Some(left) = room.checked_sub(missing.iter().filter(needs_slot).count()) {
            kept.extend(missing.into_iter().map(|style| style.name.clone()));
            room = left;
        }
    }
    kept
}
