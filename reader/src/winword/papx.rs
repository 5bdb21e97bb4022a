//! Makes one property set of all that applies to a paragraph.

use model::{LossKind, Report};
use wire::record::{Cursor, Wire, fitted};
use wire::winword::grpprl::{Group, Grpprl, Prl, Prls, Sprm};
use wire::winword::sprm;
use wire::winword::stored::split_papx;

/// What a paragraph keeps when it gets another style, beside the properties of its table row.
#[rustfmt::skip]
const PRESERVED: [Sprm; 14] = [
    sprm::PFInTable, sprm::PFTtp, sprm::PItap, sprm::PDtap, sprm::PFInnerTableCell, sprm::PFInnerTtp, sprm::PFOpenTch,
    sprm::PIpgp, sprm::PRsid, sprm::PWall, sprm::PPropRMark, sprm::PNumRM, sprm::PFNumRMIns, sprm::PTableProps,
];

/// The list of modifiers that a link leads to in the Data stream. [MS-DOC] PrcData.
pub fn linked<'a>(link: Prl<'_>, data: &'a [u8]) -> Option<&'a [u8]> {
    Cursor::at("PrcData", data, fitted(link.unsigned())).counted::<u16>().ok()
}

/// A paragraph's stated properties, fetched from the Data stream if they are there, and then its piece's modifiers.
pub fn fold(papx: &[u8], modifiers: &[u8], data: &[u8], report: &mut Report) -> Vec<u8> {
    let (mut istd, mut grpprl) = split_papx(papx);
    for _ in 0..4 {
        let Some(link) = Prls(grpprl).next().filter(|prl| prl.sprm == sprm::PHugePapx) else { break };
        grpprl = linked(link, data).unwrap_or_else(|| {
            report.add(LossKind::Damage, "paragraph properties in the Data stream", None);
            &[]
        });
    }
    let mut prls: Vec<Prl<'_>> = Vec::new();
    let own = Prls(modifiers).filter(|prl| matches!(prl.sprm.group(), Group::Paragraph | Group::Table));
    for prl in Prls(grpprl).chain(own) {
        let style = match prl.sprm {
            sprm::PIstd => prl.at(0),
            sprm::PIstdPermute => permute(prl, istd),
            sprm::PIncLvl if (1..=9).contains(&istd) => Some(fitted((i32::from(istd) + prl.signed()).clamp(1, 9))),
            // A link counts only as the first modifier.
            sprm::PHugePapx => None,
            _ => {
                prls.push(prl);
                None
            }
        };
        if let Some(style) = style {
            istd = style;
            prls.retain(|prl| prl.sprm.group() == Group::Table || PRESERVED.contains(&prl.sprm));
        }
    }
    let mut out = istd.to_bytes();
    prls.into_iter().for_each(|prl| out.prl(prl.sprm, prl.operand));
    out
}

/// The style that takes the place of another, if the operand covers it. [MS-DOC] SPPOperand.
fn permute(prl: Prl<'_>, istd: u16) -> Option<u16> {
    let [first, last] = prl.at::<[u16; 2]>(1)?;
    (first..=last).contains(&istd).then(|| prl.at(5 + 2 * usize::from(istd - first))).flatten()
}
