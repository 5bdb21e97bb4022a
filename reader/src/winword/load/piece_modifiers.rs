//! Merges a piece's modifiers into the property sets that they apply to.
//!
//! A fast save doesn't rewrite the pages of formatting. If the user centres a paragraph, its page still says "left,
//! indented", and the piece that holds its mark says "centred". The stored form has one set for both: "indented,
//! centred". If the piece gives the paragraph another style, what the page says goes, except for its place in a table.

use model::Report;
use wire::record::{Put, Wire, saturated};
use wire::winword::grpprl::{Grpprl, Prl, Prls, find, with_operand};
use wire::winword::links::{LARGEST_GRPPRL, MOST_LINKS, linked};
use wire::winword::sprm;
use wire::winword::sprm::{Group, Sprm};
use wire::winword::stored::split_papx;

use super::resolve::permute;

/// What a paragraph keeps when it gets another style, beside the properties of its table row.
#[rustfmt::skip]
const PRESERVED: [Sprm; 14] = [
    sprm::PFInTable, sprm::PFTtp, sprm::PItap, sprm::PDtap, sprm::PFInnerTableCell, sprm::PFInnerTtp, sprm::PFOpenTch,
    sprm::PIpgp, sprm::PRsid, sprm::PWall, sprm::PPropRMark, sprm::PNumRM, sprm::PFNumRMIns, sprm::PTableProps,
];

/// The sprms whose effect depends on what came before, so that a later one doesn't replace an earlier one.
#[rustfmt::skip]
const CUMULATIVE: [Sprm; 19] = [
    sprm::CHpsInc, sprm::CHpsInc1, sprm::CHpsMul, sprm::CSizePos, sprm::CHpsPosAdj,
    sprm::PChgTabs, sprm::PChgTabsPapx, sprm::PNest, sprm::PNest80, sprm::PDtap, sprm::PIncLvl, sprm::PPc, sprm::CIstd,
    sprm::CPlain, sprm::CIstdPermute, sprm::CMajority, sprm::PTableProps, sprm::SDxaColWidth, sprm::SDxaColSpacing,
];

/// The sprms that work a value out from another property, which therefore has to stay before them.
const STEPS: [Sprm; 5] = [sprm::PNest, sprm::PNest80, sprm::PDtap, sprm::CHpsPosAdj, sprm::CSizePos];

/// Works out a paragraph's modifiers. It gets the style, the merged list, and the two that this was merged from.
pub type Resolve<'a> = dyn FnMut(u16, Vec<u8>, &[u8], &[u8]) -> Vec<u8> + 'a;

/// The sprms before which the properties from before a tracked change end.
const WALLS: [Sprm; 4] = [sprm::CWall, sprm::PWall, sprm::TWall, sprm::SWall];

/// Appends a piece's modifier in place of one that it replaces, so that the set stays short and states it once.
fn apply<'a>(prls: &mut Vec<Prl<'a>>, prl: Prl<'a>) {
    if prl.sprm.group() != Group::Table && !CUMULATIVE.contains(&prl.sprm) && sprm::name(prl.sprm).is_some() {
        let is_barrier = |old: &Prl<'_>| WALLS.contains(&old.sprm) || STEPS.contains(&old.sprm);
        let last = prls.iter().rposition(|old| old.sprm == prl.sprm || is_barrier(old));
        match last.filter(|&last| !is_barrier(&prls[last])) {
            Some(last) if PRESERVED.contains(&prl.sprm) => return prls[last] = prl,
            Some(last) => _ = prls.remove(last),
            None => {}
        }
    }
    prls.push(prl);
}

fn encode(prls: &[Prl<'_>]) -> Vec<u8> {
    let mut out = Vec::with_capacity(prls.iter().map(|prl| prl.operand.len() + 4).sum());
    for prl in prls.iter() {
        out.prl(prl.sprm, prl.operand);
    }
    out
}

/// The properties of characters or a section, followed by those of a piece's modifiers that belong to their group.
pub fn grpprl(stated: &[u8], modifiers: &[u8], group: Group) -> Vec<u8> {
    let mut prls: Vec<Prl<'_>> = Prls(stated).collect();
    let is_own =
        |prl: &Prl<'_>| prl.sprm.group() == group || (group, prl.sprm.group()) == (Group::Character, Group::Picture);
    for prl in Prls(modifiers).filter(is_own) {
        apply(&mut prls, prl);
    }
    encode(&prls)
}

/// A paragraph's style and modifiers, after those of a piece.
fn restyled<'a>(mut istd: u16, stated: &'a [u8], modifiers: &'a [u8]) -> (u16, Vec<Prl<'a>>) {
    let mut prls: Vec<Prl<'_>> = Vec::new();
    // So many at the start have outlasted a change of style, and will outlast the next.
    let mut preserved = 0;
    let mut is_tracked = false;
    let own = Prls(modifiers).filter(|prl| matches!(prl.sprm.group(), Group::Paragraph | Group::Table));
    for (prl, is_stated) in Prls(stated).map(|prl| (prl, true)).chain(own.map(|prl| (prl, false))) {
        let mut style = None;
        is_tracked |= prl.sprm == sprm::PWall && prl.unsigned() != 0;
        match prl.sprm {
            // The style before a tracked change has to stay, so a later one remains a modifier.
            sprm::PIstd | sprm::PIstdPermute | sprm::PIncLvl if is_tracked => prls.push(prl),
            sprm::PIstd => style = prl.at(0),
            sprm::PIstdPermute => style = permute(prl, istd),
            sprm::PIncLvl if (1..=9).contains(&istd) => {
                style = Some(saturated((i32::from(istd) + prl.signed()).clamp(1, 9)))
            }
            // A link counts only as the first modifier.
            sprm::PHugePapx | sprm::PHugePapx97 => {}
            _ if is_stated => prls.push(prl),
            _ => apply(&mut prls, prl),
        }
        if let Some(style) = style {
            istd = style;
            let later = prls.split_off(preserved.min(prls.len()));
            prls.extend(
                later.into_iter().filter(|prl| prl.sprm.group() == Group::Table || PRESERVED.contains(&prl.sprm)),
            );
            preserved = prls.len();
        }
    }
    (istd, prls)
}

/// The list of modifiers that is stated in a page, or in the Data stream if the page has only a link to it.
fn fetched<'a>(mut grpprl: &'a [u8], data: &'a [u8], report: &mut Report) -> &'a [u8] {
    for _ in 0..MOST_LINKS {
        let Some(link) = Prls(grpprl).next().filter(|prl| matches!(prl.sprm, sprm::PHugePapx | sprm::PHugePapx97))
        else {
            break;
        };
        grpprl = linked(link, data).unwrap_or_else(|| {
            report.lose(super::losses::PARAGRAPH_FORMATTING, None);
            &[]
        });
    }
    grpprl
}

/// A paragraph's stated properties, and then its piece's modifiers.
pub fn papx(
    stated: &[u8],
    modifiers: &[u8],
    data: &mut Vec<u8>,
    resolve: &mut Resolve<'_>,
    report: &mut Report,
) -> Vec<u8> {
    let (istd, grpprl) = split_papx(stated);
    let grpprl = fetched(grpprl, data, report);
    let modifiers = if grpprl.is_empty() { fetched(modifiers, data, report) } else { modifiers };
    let (new_istd, prls) = restyled(istd, grpprl, modifiers);
    let own = resolve(new_istd, encode(&prls), grpprl, modifiers);
    // Word 2002 and later read what a link leads to in place of what follows it, so that gets the modifiers too.
    let link = find(grpprl, sprm::PTableProps).filter(|_| !modifiers.is_empty());
    let behind = link.and_then(|link| linked(link, data)).map(|behind| fetched(behind, data, report));
    let behind =
        behind.map(|behind| resolve(new_istd, encode(&restyled(istd, behind, modifiers).1), behind, modifiers));
    let Some(behind) = behind.filter(|behind| behind.len() <= LARGEST_GRPPRL) else {
        return [new_istd.to_bytes(), own].concat();
    };
    let location = saturated::<u32>(data.len()).to_le_bytes();
    let papx = [new_istd.to_bytes(), with_operand(&own, sprm::PTableProps, &location)].concat();
    data.put(saturated::<u16>(behind.len()));
    data.extend(behind);
    papx
}

#[cfg(test)]
mod tests {
    use super::*;

    fn modifiers(all: &[(Sprm, i32)]) -> Vec<u8> {
        let mut out = Vec::new();
        for &(sprm, value) in all {
            out.number(sprm, value);
        }
        out
    }

    /// The style and the modifiers of a paragraph in style 1 after those of a piece.
    fn merged(stated: &[(Sprm, i32)], of_piece: &[(Sprm, i32)]) -> (u16, Vec<u8>) {
        let stated = [1_u16.to_bytes(), modifiers(stated)].concat();
        let set =
            papx(&stated, &modifiers(of_piece), &mut Vec::new(), &mut |_, merged, _, _| merged, &mut Report::default());
        let (istd, grpprl) = split_papx(&set);
        (istd, grpprl.to_vec())
    }

    #[test]
    fn a_modifier_of_a_piece_replaces_that_of_the_page() {
        let result = merged(&[(sprm::PJc80, 0), (sprm::PDxaLeft80, 720)], &[(sprm::PJc80, 1), (sprm::CFBold, 1)]);
        assert_eq!(result, (1, modifiers(&[(sprm::PDxaLeft80, 720), (sprm::PJc80, 1)])));
    }

    #[test]
    fn a_new_style_resets_a_paragraph_but_leaves_it_in_its_table() {
        let result = merged(&[(sprm::PJc80, 2), (sprm::PFInTable, 1)], &[(sprm::PIstd, 5)]);
        assert_eq!(result, (5, modifiers(&[(sprm::PFInTable, 1)])));
    }

    #[test]
    fn steps_in_size_add_up() {
        let step = modifiers(&[(sprm::CHpsInc, 1)]);
        assert_eq!(grpprl(&step, &step, Group::Character), step.repeat(2));
    }
}
