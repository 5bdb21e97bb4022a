//! Resolves the modifiers of a paragraph: its indent and its tab stops.

use std::collections::BTreeMap;

use model::Result;

use super::{value, without};
use crate::record::{Cursor, Put, narrow};
use crate::winword::grpprl::{Grpprl, Prl, Prls};
use crate::winword::older::{MOST_TABS, Version};
use crate::winword::sprm::*;

/// The kind and leader of each tab stop, by its position.
type Stops = BTreeMap<i16, u8>;

impl Version {
    /// The modifiers of a PAPX that a page can hold, for a paragraph whose style has these.
    pub fn resolve_papx(&self, grpprl: &[u8], style: &[u8]) -> Vec<u8> {
        let count = |sprm: Sprm| Prls(grpprl).filter(|prl| prl.sprm == sprm).count();
        let mut out = Vec::new();
        for prl in Prls(grpprl) {
            match prl.sprm {
                PNest80 => out.number(PDxaLeft80, (value(&[style, &out].concat(), PDxaLeft80) + prl.signed()).max(0)),
                _ => out.prl(prl.sprm, prl.operand),
            }
        }
        if count(PChgTabs) > 0 || count(PChgTabsPapx) > 1 {
            out = without(&out, changes_tabs);
            out.prl(PChgTabsPapx, &difference(&stops(style), &stops(&[style, grpprl].concat())));
        }
        if super::row::is_edited(grpprl) { self.resolve_row(&out) } else { out }
    }
}

fn changes_tabs(prl: Prl<'_>) -> bool {
    matches!(prl.sprm, PChgTabs | PChgTabsPapx)
}

/// The operand that turns some tab stops into others.
fn difference(before: &Stops, after: &Stops) -> Vec<u8> {
    let deleted: Vec<i16> = before.keys().copied().filter(|position| !after.contains_key(position)).collect();
    let (added, kinds): (Vec<i16>, Vec<u8>) = after
        .iter()
        .filter(|&(position, kind)| before.get(position) != Some(kind))
        .map(|(&at, &kind)| (at, kind))
        .unzip();
    let mut operand = Vec::new();
    for positions in [deleted, added] {
        operand.push(narrow(positions.len()));
        for position in positions {
            operand.put(position);
        }
    }
    operand.extend(kinds);
    operand
}

/// The tab stops after some modifiers.
fn stops(grpprl: &[u8]) -> Stops {
    let mut all = Stops::new();
    for prl in Prls(grpprl).filter(|&prl| changes_tabs(prl)) {
        // An operand that is cut off counts as far as it goes.
        _ = change_stops(&mut all, prl);
    }
    all.into_iter().take(MOST_TABS).collect()
}

fn change_stops(stops: &mut Stops, prl: Prl<'_>) -> Result<()> {
    let mut cursor = Cursor::new("PChgTabsOperand", prl.operand);
    let count = usize::from(cursor.read::<u8>()?);
    let deleted = cursor.many::<i16>(count)?;
    let tolerances = if prl.sprm == PChgTabs { cursor.many::<u16>(count)? } else { vec![0; count] };
    stops.retain(|&position, _| {
        deleted.iter().zip(&tolerances).all(|(own, &tolerance)| own.abs_diff(position) > tolerance)
    });
    let count = usize::from(cursor.read::<u8>()?);
    stops.extend(cursor.many::<i16>(count)?.into_iter().zip(cursor.take(count)?.iter().copied()));
    Ok(())
}
