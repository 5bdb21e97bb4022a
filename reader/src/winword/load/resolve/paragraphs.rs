//! Resolves the modifiers of a paragraph: its depth in tables, its indent, its outline level and its tab stops.

use std::collections::BTreeSet;

use wire::record::{Cursor, Put, saturated};
use wire::winword::grpprl::{Grpprl, Prl, Prls, find};
use wire::winword::sprm;

use super::{Set, last_of, row};

/// The outline level of text that is no heading.
const BODY_TEXT: i32 = 9;
/// The most tab stops that a paragraph has, and so that one modifier deletes.
const MOST_TABS: usize = 64;

/// Whether resolving these modifiers of a piece takes the paragraph's style.
pub fn needs_style(of_piece: &[u8]) -> bool {
    Prls(of_piece).any(|prl| matches!(prl.sprm, sprm::PNest | sprm::PNest80 | sprm::PIncLvl | sprm::PChgTabs))
}

/// Resolves a list that was `merged` from what is `stated` in a page and the modifiers `of_piece`.
pub fn resolve(merged: Vec<u8>, stated: &[u8], of_piece: &[u8], style: &[u8]) -> Vec<u8> {
    let mut grpprl = if needs_style(of_piece) { resolve_with_style(&merged, style) } else { merged };
    if let Some(depth) = depth(stated, of_piece) {
        grpprl = with_depth(&grpprl, depth);
    }
    if Prls(of_piece).any(|prl| row::EDITS.contains(&prl.sprm)) { row::resolve(&grpprl) } else { grpprl }
}

fn resolve_with_style(grpprl: &[u8], style: &[u8]) -> Vec<u8> {
    let has_new_nest = find(grpprl, sprm::PNest).is_some();
    let mut set = Set::default();
    for prl in Prls(grpprl) {
        let so_far = || [style, &set.all()].concat();
        match prl.sprm {
            sprm::PNest80 if has_new_nest => {}
            sprm::PNest | sprm::PNest80 => {
                let before = last_of(&so_far(), &[sprm::PDxaLeft80, sprm::PDxaLeft]).map_or(0, Prl::signed);
                let indent = (before + prl.signed()).clamp(0, i16::MAX.into());
                set.set(sprm::PDxaLeft80, indent);
                set.set(sprm::PDxaLeft, indent);
            }
            // Merging has applied it to a heading, unless that has a tracked change.
            sprm::PIncLvl if set.before_change.is_empty() => {
                if let Some(level) = find(&so_far(), sprm::POutLvl).map(Prl::signed).filter(|&level| level != BODY_TEXT)
                {
                    set.set(sprm::POutLvl, (level + prl.signed()).clamp(0, BODY_TEXT));
                }
            }
            sprm::PChgTabs => match without_tolerances(prl, &so_far()) {
                Some(operands) => {
                    for operand in operands {
                        set.own.prl(sprm::PChgTabsPapx, &operand);
                    }
                }
                None => set.push(prl, sprm::PWall),
            },
            _ => set.push(prl, sprm::PWall),
        }
    }
    set.all()
}

/// What a modifier does to the tab stops.
struct TabChange<'a> {
    /// Each position, with how far from it a stop may be.
    deleted: Vec<(i16, u16)>,
    added: Vec<i16>,
    /// The added stops as they are stored.
    addition: &'a [u8],
}

fn tab_change(prl: Prl<'_>) -> Option<TabChange<'_>> {
    let mut cursor = Cursor::new("PChgTabsOperand", prl.operand);
    let count = usize::from(cursor.read::<u8>().ok()?);
    let positions = cursor.many::<i16>(count).ok()?;
    let tolerances = if prl.sprm == sprm::PChgTabs { cursor.many::<u16>(count).ok()? } else { vec![0; count] };
    let addition = cursor.rest();
    let count = usize::from(cursor.read::<u8>().ok()?);
    let added = cursor.many(count).ok()?;
    Some(TabChange {
        deleted: positions.into_iter().zip(tolerances).collect(),
        added,
        addition: addition.get(..1 + 3 * count)?,
    })
}

impl TabChange<'_> {
    fn deletes(&self, stop: i16) -> bool {
        self.deleted.iter().any(|&(position, tolerance)| position.abs_diff(stop) <= tolerance)
    }
}

/// The operands of sprmPChgTabsPapx that do what one of sprmPChgTabs does after some modifiers.
fn without_tolerances(prl: Prl<'_>, before: &[u8]) -> Option<Vec<Vec<u8>>> {
    let mut stops = BTreeSet::new();
    for change in
        Prls(before).filter(|old| matches!(old.sprm, sprm::PChgTabs | sprm::PChgTabsPapx)).filter_map(tab_change)
    {
        stops.retain(|&stop| !change.deletes(stop));
        stops.extend(change.added);
    }
    let change = tab_change(prl).filter(|change| change.added.len() <= MOST_TABS)?;
    stops.retain(|&stop| change.deletes(stop));
    // A list may have a stop there too.
    stops.extend(change.deleted.iter().map(|&(position, _)| position));
    if stops.len() > MOST_TABS {
        return None;
    }
    let mut deletion = vec![saturated(stops.len())];
    for stop in stops {
        deletion.put(stop);
    }
    if deletion.len() + change.addition.len() < u8::MAX.into() {
        return Some(vec![[&deletion, change.addition].concat()]);
    }
    Some(vec![[deletion.as_slice(), &[0]].concat(), [&[0], change.addition].concat()])
}

/// How deep in tables a piece leaves a paragraph, if its modifiers don't say that in the same way to every reader.
/// Word 97 knows only whether it is in a table, and later versions go by the depth.
fn depth(stated: &[u8], of_piece: &[u8]) -> Option<i32> {
    last_of(of_piece, &[sprm::PFInTable, sprm::PItap, sprm::PDtap])?;
    let apply = |depth: Option<i32>, prl: Prl<'_>| match prl.sprm {
        sprm::PItap => Some(prl.signed()),
        sprm::PDtap => Some(depth.unwrap_or(0).saturating_add(prl.signed())),
        _ => depth,
    };
    let flag = |grpprl| find(grpprl, sprm::PFInTable).map(|prl| prl.unsigned() != 0);
    let has_step = find(of_piece, sprm::PDtap).is_some();
    let implied = (has_step && flag(stated) == Some(true)).then_some(1);
    let depth = Prls(of_piece).fold(Prls(stated).fold(None, apply).or(implied), apply)?.max(0);
    let is_flagged = flag(of_piece).or(flag(stated)) == Some(true);
    if !has_step && is_flagged == (depth > 0) {
        return None;
    }
    Some(match flag(of_piece) {
        Some(false) => 0,
        Some(true) if last_of(of_piece, &[sprm::PItap, sprm::PDtap]).is_none() => depth.max(1),
        _ => depth,
    })
}

fn with_depth(grpprl: &[u8], depth: i32) -> Vec<u8> {
    let mut out = Vec::new();
    let mut is_stated = false;
    for prl in Prls(grpprl) {
        match prl.sprm {
            sprm::PFInTable | sprm::PItap | sprm::PDtap if depth > 0 && !is_stated => {
                out.number(sprm::PFInTable, 1);
                out.number(sprm::PItap, depth);
                is_stated = true;
            }
            sprm::PFInTable | sprm::PItap | sprm::PDtap => {}
            sprm::PFInnerTableCell | sprm::PFInnerTtp if depth < 2 => {}
            sprm::PFTtp if depth == 0 => {}
            _ => out.prl(prl.sprm, prl.operand),
        }
    }
    out
}
