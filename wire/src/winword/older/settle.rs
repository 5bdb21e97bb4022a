//! Works out the modifiers that only a piece may have, so that a page of a full save can hold the result.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Version;
use super::chp::{OF_TEXT, OPPOSITE};
use super::modifiers::MOST_CELLS;
use crate::record::{Cursor, Put, Wire, fitted};
use crate::winword::Cp;
use crate::winword::grpprl::{Group, Grpprl, Prl, Prls, Sprm, find};
use crate::winword::sprm::*;
use crate::winword::stored::{SetId, Span, Stored, extend_to, span_at, split_papx};
use crate::winword::stsh::Stsh;

const TOGGLES: [Sprm; 8] = [CFBold, CFItalic, CFStrike, CFOutline, CFShadow, CFSmallCaps, CFCaps, CFVanish];
/// What characters keep when they get a style's formatting.
#[rustfmt::skip]
const KEPT: [Sprm; 14] = [
    CFSpec, CPicLocation, CFData, CFOle2, CFObj, CSymbol60, CFRMarkDel, CFRMarkIns, CIbstRMark, CDttmRMark, CIdslRMark,
    CFFldVanish, CChs, CHighlight,
];
/// The sprms that no page has.
#[rustfmt::skip]
pub const OF_PIECES: [Sprm; 23] = [
    CPlain, CDefault, CSizePos, CHpsInc, CHpsPosAdj, CHpsInc1, CHpsMul, CMajority20, CMajority50, CMajority60,
    CIstdPermute, PNest80, PChgTabs, TDxaLeft, TInsert, TDelete, TDxaCol, TMerge, TSplit, TSetBrc10, TSetBrc60,
    TSetShd80, PicScale,
];
/// The most styles that one may be based on in Word 2. Word 6 allows one more.
pub const MOST_ANCESTORS: usize = 9;
/// The sizes that Word steps through, in half points.
const SIZES: [i32; 14] = [12, 14, 16, 18, 20, 24, 28, 32, 36, 40, 48, 72, 96, 144];

/// The modifiers of a style and of those that it is based on, from the first: those of paragraphs and of characters.
pub fn chain(sheet: &Stsh, istd: u16) -> [Vec<u8>; 2] {
    let std = |istd: u16| sheet.styles.get(usize::from(istd))?.as_ref();
    let all: Vec<_> = std::iter::successors(std(istd), |style| std(style.base)).take(MOST_ANCESTORS + 3).collect();
    [
        all.iter().rev().flat_map(|std| &std.papx).copied().collect(),
        all.iter().rev().flat_map(|std| &std.chpx).copied().collect(),
    ]
}

/// The value of a property after some modifiers.
pub fn value(grpprl: &[u8], sprm: Sprm) -> i32 {
    let all = Prls(grpprl).filter(|prl| prl.sprm == sprm);
    all.fold(if sprm == CHps { 20 } else { 0 }, |old, prl| match prl.unsigned() {
        relative @ 0x80.. if sprm.0 >> 13 == 0 => old ^ fitted::<i32>(relative & 1),
        _ => prl.signed(),
    })
}

fn stepped(size: i32, steps: i32) -> i32 {
    let index = fitted::<i32>(SIZES.partition_point(|&known| known < size || steps > 0 && known == size))
        - i32::from(steps > 0);
    if steps == 0 { size } else { SIZES[fitted::<usize>(index + steps).min(SIZES.len() - 1)] }
}

fn without(grpprl: &[u8], goes: impl Fn(Prl<'_>) -> bool) -> Vec<u8> {
    let mut out = Vec::new();
    Prls(grpprl).filter(|&prl| !goes(prl)).for_each(|prl| out.prl(prl.sprm, prl.operand));
    out
}

impl Version {
    /// A CHPX that a page can hold, for characters whose style has these modifiers.
    pub fn settle_chpx(&self, chpx: &[u8], style: &[u8]) -> Vec<u8> {
        let mut out = Vec::new();
        for prl in Prls(chpx) {
            let now = |sprm: Sprm| {
                find(&out, sprm).filter(|own| sprm.0 >> 13 != 0 || own.unsigned() < 0x80).map_or_else(
                    || value(style, sprm) ^ i32::from(find(&out, sprm).is_some_and(|own| own.unsigned() == OPPOSITE)),
                    Prl::signed,
                )
            };
            let is_relative = [CHpsInc, CHpsInc1, CHpsMul, CHpsPosAdj, CSizePos].contains(&prl.sprm);
            let (size, lift) = if is_relative { (now(CHps), now(CHpsPos)) } else { (0, 0) };
            let adjusted = |size: i32, new: i32| stepped(size, i32::from(lift != 0) - i32::from(new != 0));
            let changes: Vec<(Sprm, i32)> = match prl.sprm {
                CDefault => TOGGLES
                    .into_iter()
                    .chain([CKul, CIco, CIco10])
                    .filter(|&sprm| self.has(sprm) && now(sprm) != 0)
                    .map(|sprm| (sprm, 0))
                    .collect(),
                CHpsInc => vec![(CHps, stepped(size, prl.signed()))],
                CHpsInc1 => vec![(CHps, size + prl.signed())],
                CHpsMul => vec![(CHps, size + size * prl.signed() / 100)],
                CHpsNew50 => vec![(CHps, prl.signed())],
                CHpsPosAdj => vec![(CHps, adjusted(size, prl.signed())), (CHpsPos, prl.signed())],
                CSizePos => {
                    let [new, steps, raised] = prl.at::<[u8; 3]>(0).unwrap_or_default();
                    let size = stepped(if new == 0 { size } else { new.into() }, (steps.cast_signed() >> 1).into());
                    let raised = if raised == 0x80 { lift } else { raised.cast_signed().into() };
                    vec![(CHps, if steps & 1 == 1 { adjusted(size, raised) } else { size }), (CHpsPos, raised)]
                }
                CIstdPermute => {
                    let ([first, last], own) = (prl.at::<[u16; 2]>(2).unwrap_or_default().map(i32::from), now(CIstd));
                    let new = prl
                        .at::<u16>(fitted(6 + 2 * (own - first)))
                        .filter(|_| own > 0 && (first..=last).contains(&own));
                    new.into_iter().for_each(|new| {
                        out = [CIstd.0.to_bytes(), new.to_bytes(), without(&out, |old| old.sprm == CIstd)].concat()
                    });
                    continue;
                }
                CMajority20 | CMajority50 | CMajority60 => {
                    let most = self.most(prl);
                    out = without(&out, |old| {
                        !KEPT.contains(&old.sprm) && old.sprm != CIstd && now(old.sprm) == value(&most, old.sprm)
                    });
                    continue;
                }
                CPlain | CIstd => {
                    out = without(&out, |old| !KEPT.contains(&old.sprm));
                    (prl.sprm == CIstd).then(|| out.prl(CIstd, prl.operand));
                    continue;
                }
                other => {
                    (other.group() == Group::Character).then(|| out.prl(other, prl.operand));
                    continue;
                }
            };
            for (sprm, new) in changes {
                out = without(&out, |old| old.sprm == sprm);
                out.number(sprm, if sprm == CHps { new.clamp(2, 3276) } else { new });
            }
        }
        let Some(layout) = self.chp else { return out };
        for &toggle in layout.toggles.iter().filter(|toggle| !OF_TEXT.contains(toggle)) {
            let stated = find(&out, toggle).map(Prl::signed).filter(|stated| matches!(stated, 0 | 1));
            stated.into_iter().for_each(|stated| out.number(toggle, stated ^ value(style, toggle)));
        }
        self.widen_chpx(&layout.narrow(&out)).0
    }

    /// The formatting that most of a paragraph had. Word 1 and 2 store the start of a whole CHP, without flags.
    fn most(&self, prl: Prl<'_>) -> Vec<u8> {
        let mut out = Vec::new();
        match self.chp {
            Some(layout) => layout.widen_majority(prl.operand, &mut out),
            None => _ = self.widen(prl.operand, &mut out),
        }
        out
    }

    /// The modifiers of a PAPX that a page can hold, for a paragraph whose style has these.
    pub fn settle_papx(&self, grpprl: &[u8], style: &[u8]) -> Vec<u8> {
        let count = |sprms: &[Sprm]| Prls(grpprl).filter(|prl| sprms.contains(&prl.sprm)).count();
        let mut out = Vec::new();
        for prl in Prls(grpprl) {
            match prl.sprm {
                PNest80 => out.number(PDxaLeft80, (value(&[style, &out].concat(), PDxaLeft80) + prl.signed()).max(0)),
                _ => out.prl(prl.sprm, prl.operand),
            }
        }
        if count(&[PChgTabs]) > 0 || count(&[PChgTabsPapx]) > 1 {
            out = without(&out, |prl| [PChgTabs, PChgTabsPapx].contains(&prl.sprm));
            let (before, after) = (stops(style), stops(&[style, grpprl].concat()));
            let deleted: Vec<i16> = before.keys().copied().filter(|position| !after.contains_key(position)).collect();
            let (added, kinds): (Vec<i16>, Vec<u8>) =
                after.into_iter().filter(|stop| before.get(&stop.0) != Some(&stop.1)).unzip();
            let mut operand = Vec::new();
            for positions in [deleted, added] {
                operand.push(fitted(positions.len()));
                positions.into_iter().for_each(|position| operand.put(position));
            }
            out.prl(PChgTabsPapx, &[operand, kinds].concat());
        }
        let after_cells = Prls(grpprl).skip_while(|prl| ![TDefTable10, TDefTable60].contains(&prl.sprm));
        let is_changed = after_cells.skip(1).any(|prl| prl.sprm == TDxaGapHalf) || count(&OF_PIECES[13..22]) > 0;
        if is_changed { self.settle_row(&out) } else { out }
    }

    fn settle_row(&self, grpprl: &[u8]) -> Vec<u8> {
        let (mut out, mut left, mut gap) = (Vec::new(), 0, 0);
        // Each cell with its width and its shading.
        let (mut cells, mut definition): (Vec<(i32, Vec<u8>, u16)>, _) =
            (Vec::new(), if self.has(TDefTable60) { TDefTable60 } else { TDefTable10 });
        for prl in Prls(grpprl) {
            let [first, second] = prl.at::<[u8; 2]>(0).unwrap_or_default().map(usize::from);
            let (range, word) =
                (first.min(cells.len())..second.max(first).min(cells.len()), prl.at::<i16>(2).unwrap_or(0));
            match prl.sprm {
                TDefTable10 | TDefTable60 => {
                    let (edges, records) = self.cells(prl.operand);
                    cells = records
                        .into_iter()
                        .zip(edges.windows(2))
                        .map(|(record, sides)| (i32::from(sides[1]) - i32::from(sides[0]), record, 0))
                        .collect();
                    (left, definition) = (edges[0].into(), prl.sprm);
                }
                TDefTableShd80 => cells.iter_mut().zip(u16::all(prl.operand)).for_each(|(cell, shd)| cell.2 = shd),
                TDxaGapHalf => (left, gap) = (left + gap - prl.signed(), prl.signed()),
                TDxaLeft => left = prl.signed() - gap,
                TInsert => {
                    let count = (second + first - range.start).min(MOST_CELLS.saturating_sub(cells.len()));
                    cells.splice(range.start..range.start, vec![(word.into(), vec![0; self.cell_size], 0); count]);
                }
                TDelete => _ = cells.drain(range),
                TDxaCol => cells[range].iter_mut().for_each(|cell| cell.0 = word.into()),
                TMerge => cells[range]
                    .iter_mut()
                    .enumerate()
                    .for_each(|(index, cell)| cell.1[0] = if index == 0 { 1 } else { 2 }),
                TSplit => cells[range].iter_mut().for_each(|cell| cell.1[0] = 0),
                TSetShd80 => cells[range].iter_mut().for_each(|cell| cell.2 = word.cast_unsigned()),
                TSetBrc10 | TSetBrc60 => {
                    let (sides, brc) = (prl.at::<u8>(2).unwrap_or(0), prl.at::<u16>(3).unwrap_or(0));
                    for cell in &mut cells[range] {
                        (0..4).filter(|side| sides >> side & 1 == 1).for_each(|side| cell.1.set(2 + 2 * side, brc));
                    }
                }
                _ => out.prl(prl.sprm, prl.operand),
            }
        }
        // A piece gives its modifiers to the paragraphs of the cells too.
        if value(grpprl, PFTtp) == 0 || cells.is_empty() {
            return out;
        }
        let mut operand = vec![fitted(cells.len())];
        for width in [0].into_iter().chain(cells.iter().map(|cell| cell.0)) {
            left += width;
            operand.put(fitted::<i16>(left));
        }
        operand.extend(cells.iter().flat_map(|cell| &cell.1));
        out.number(TDxaGapHalf, gap);
        out.prl(definition, &operand);
        if cells.iter().any(|cell| cell.2 != 0) {
            out.prl(TDefTableShd80, &cells.iter().flat_map(|cell| cell.2.to_le_bytes()).collect::<Vec<_>>());
        }
        out
    }

    /// Settles the formatting of all text.
    pub fn settle(&self, stored: &mut Stored, sheet: &Stsh) {
        let mut chains = FxHashMap::default();
        let mut known = FxHashMap::default();
        for span in &mut stored.paragraphs {
            span.set = *known.entry(span.set).or_insert_with(|| {
                let (istd, grpprl) = split_papx(stored.pool.get(span.set));
                let style = &chains.entry(istd).or_insert_with(|| chain(sheet, istd))[0];
                stored.pool.add(&[istd.to_bytes(), self.settle_papx(grpprl, style)].concat())
            });
        }
        let (mut known, mut start) = (FxHashMap::<(SetId, u16), SetId>::default(), Cp(0));
        for span in std::mem::take(&mut stored.characters) {
            let mut is_first = true;
            while start < span.end {
                let paragraph = stored.paragraphs.get(span_at(&stored.paragraphs, start));
                let istd = paragraph.map_or(0, |paragraph| split_papx(stored.pool.get(paragraph.set)).0);
                let set = *known.entry((span.set, istd)).or_insert_with(|| {
                    let style = &chains.entry(istd).or_insert_with(|| chain(sheet, istd))[1];
                    stored.pool.add(&self.settle_chpx(stored.pool.get(span.set), style))
                });
                start = paragraph.map_or(span.end, |paragraph| paragraph.end.min(span.end));
                if std::mem::take(&mut is_first) {
                    stored.characters.push(Span { end: start, set })
                } else {
                    extend_to(&mut stored.characters, start, set)
                }
            }
        }
    }
}

/// The tab stops after some modifiers, with the kind of each.
fn stops(grpprl: &[u8]) -> BTreeMap<i16, u8> {
    let mut all = BTreeMap::new();
    let mut apply = |prl: Prl<'_>| -> model::Result<()> {
        let mut cursor = Cursor::new("PChgTabsOperand", prl.operand);
        let count = usize::from(cursor.read::<u8>()?);
        let deleted = cursor.many::<i16>(count)?;
        let tolerances = if prl.sprm == PChgTabs { cursor.many::<u16>(count)? } else { vec![0; count] };
        all.retain(|position: &i16, _| {
            deleted.iter().zip(&tolerances).all(|(own, &tolerance)| own.abs_diff(*position) > tolerance)
        });
        let count = usize::from(cursor.read::<u8>()?);
        all.extend(cursor.many::<i16>(count)?.into_iter().zip(cursor.take(count)?.iter().copied()));
        Ok(())
    };
    Prls(grpprl).filter(|prl| [PChgTabs, PChgTabsPapx].contains(&prl.sprm)).for_each(|prl| _ = apply(prl));
    all.into_iter().take(50).collect()
}
