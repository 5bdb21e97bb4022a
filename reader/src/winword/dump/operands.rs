//! Shows modifiers with their operands decoded: `sprmPDxaLeft=2880 sprmCCv=#FF0000`.
//!
//! A sprm that [`layout`] doesn't name is shown by what its code says: as a toggle, an unsigned number, or bytes. So
//! a new sprm needs a line there only if its operand has a sign or parts.

use wire::record::{Wire, bits};
use wire::winword::grpprl::{Prl, Prls};
use wire::winword::older::Version;
use wire::winword::sprm::{self as s, Sprm};

use super::values::Value::{self, *};
use super::values::{UNITS, named, unless_zero};
use crate::listing::{flags, hex, spaced};

/// What an operand is made of.
enum Layout {
    One(Value),
    /// Named values, one after another.
    Fields(&'static [(&'static str, Value)]),
    /// The six borders of a table.
    TableBorders(Value),
    /// A value for each cell, from the one of this index on.
    EachCell(usize, Value),
    /// The edges of a row's cells and their definitions, which have this kind of border.
    Row(Value),
    Tabs,
    /// The modifiers that hold for a part of a table, after the mask of that part.
    Conditional,
    Modifiers,
    Bytes,
}

/// The cells that one operand of sprmTDefTableShd covers.
const SHADED_CELLS: usize = 22;
/// The order of the borders of a table. A cell has the first four.
const SIDES: [&str; 6] = ["top", "left", "bottom", "right", "insideH", "insideV"];
/// Modifiers within modifiers are decoded only so deep.
const DEEPEST: usize = 2;

#[rustfmt::skip]
fn layout(sprm: Sprm) -> Layout {
    use Layout::*;
    let size = sprm.operand_size().unwrap_or(0);
    match sprm {
        s::CDxaSpace | s::CHpsPos | s::CHpsKern | s::CHpsInc | s::CIbstRMark | s::CIbstRMarkDel | s::CPicLocation
        | s::PIncLvl | s::PIlfo | s::PDxaRight80 | s::PDxaLeft80 | s::PNest80 | s::PDxaLeft180 | s::PDxaRight
        | s::PDxaLeft | s::PNest | s::PDxaLeft1 | s::PDxaAbs | s::PDyaAbs | s::PItap | s::PDtap | s::PDyaLine20
        | s::PDxcRight | s::PDxcLeft | s::PDxcLeft1 | s::PDylBefore | s::PDylAfter
        | s::TDxaLeft | s::TDxaGapHalf | s::TDyaRowHeight | s::TDxaAbs | s::TDyaAbs
        | s::SDyaTop | s::SDyaBottom | s::SDxtCharSpace | s::SDyaLinePitch => One(Signed(size)),
        s::CRsidProp | s::CRsidText | s::CRsidRMDel | s::PRsid | s::TRsid | s::SRsid
        | s::CLid | s::CLidBi | s::CRgLid0 | s::CRgLid1 | s::CRgLid0_80 | s::CRgLid1_80
        | s::PWHeightAbs | s::PDcs | s::PFrameTextFlow | s::SPgbProp | s::SGprfIhdt | s::CPbiGrf => One(Hex(size)),
        s::CCv | s::CCvUl | s::PAnldCv => One(Color),
        s::CIco | s::CIcoBi | s::CHighlight => One(Ico(size)),
        s::CDttmRMark | s::CDttmRMarkDel => One(Dttm),
        s::PPc | s::TPc => One(Anchors),

        s::CBrc | s::PBrcTop | s::PBrcLeft | s::PBrcBottom | s::PBrcRight | s::PBrcBetween | s::PBrcBar
        | s::SBrcTop | s::SBrcLeft | s::SBrcBottom | s::SBrcRight
        | s::PicBrcTop | s::PicBrcLeft | s::PicBrcBottom | s::PicBrcRight
        | s::TCellBrcTopStyle | s::TCellBrcBottomStyle | s::TCellBrcLeftStyle | s::TCellBrcRightStyle
        | s::TCellBrcInsideHStyle | s::TCellBrcInsideVStyle | s::TCellBrcTL2BRStyle | s::TCellBrcTR2BLStyle => One(Brc),
        s::PBrcTop80 | s::PBrcLeft80 | s::PBrcBottom80 | s::PBrcRight80 | s::PBrcBetween80 | s::PBrcBar80
        | s::CBrc80 | s::SBrcTop80 | s::SBrcLeft80 | s::SBrcBottom80 | s::SBrcRight80
        | s::PicBrcTop80 | s::PicBrcLeft80 | s::PicBrcBottom80 | s::PicBrcRight80 => One(Brc80),
        s::PBrcTop60 | s::PBrcLeft60 | s::PBrcBottom60 | s::PBrcRight60 | s::PBrcBetween60 | s::PBrcBar60
        | s::PicBrcTop60 | s::PicBrcLeft60 | s::PicBrcBottom60 | s::PicBrcRight60 => One(Brc60),
        s::PBrcTop10 | s::PBrcLeft10 | s::PBrcBottom10 | s::PBrcRight10 | s::PBrcBetween10 | s::PBrcBar10 => One(Brc10),
        s::CShd | s::PShd | s::TSetShdTable | s::TCellShdStyle => One(Shd),
        s::CShd80 | s::PShd80 => One(Shd80),

        s::CSymbol => Fields(&[("ftc", Unsigned(2)), ("xchar", Hex(2))]),
        s::CSymbol60 => Fields(&[("ftc", Unsigned(2)), ("ch", Hex(1))]),
        s::CFitText => Fields(&[("dxaFitText", Signed(4)), ("FitTextID", Signed(4))]),
        s::CFELayout => Fields(&[("ufel", Hex(2)), ("lFELayoutID", Signed(4))]),
        s::CPropRMark | s::CPropRMark90 | s::PPropRMark | s::PPropRMark90 | s::TPropRMark | s::SPropRMark => {
            Fields(&[("fPropRMark", Unsigned(1)), ("ibstshort", Signed(2)), ("dttm", Dttm)])
        }
        s::PDyaLine => Fields(&[("dyaLine", Signed(2)), ("fMultLinespace", Unsigned(2))]),
        // Its text follows these.
        s::PAnld60 | s::PAnld80 => Fields(&[
            ("nfc", Unsigned(1)), ("cxchTextBefore", Unsigned(1)), ("cxchTextAfter", Unsigned(1)), ("flags", Hex(3)),
            ("ftc", Signed(2)), ("hps", Unsigned(2)), ("iStartAt", Unsigned(2)), ("dxaIndent", Signed(2)),
            ("dxaSpace", Signed(2)), ("fNumber1", Unsigned(1)), ("fNumberAcross", Unsigned(1)),
            ("fRestartHdn", Unsigned(1)), ("fSpareX", Unsigned(1)),
        ]),
        s::SDxaColWidth | s::SDxaColSpacing => Fields(&[("iCol", Unsigned(1)), ("dxaCol", Unsigned(2))]),
        s::PChgTabs | s::PChgTabsPapx => Tabs,
        s::CCnf | s::PCnf | s::TCnf => Conditional,
        s::CMajority | s::CMajority50 => Modifiers,

        s::TDefTable => Row(Brc80),
        s::TDefTable60 => Row(Brc60),
        s::TDefTable10 => Row(Brc10),
        s::TTableBorders => TableBorders(Brc),
        s::TTableBorders80 => TableBorders(Brc80),
        s::TTableBorders60 => TableBorders(Brc60),
        s::TDefTableShd80 => EachCell(0, Shd80),
        s::TDefTableShd | s::TDefTableShdRaw => EachCell(0, Shd),
        s::TDefTableShd2nd | s::TDefTableShdRaw2nd => EachCell(SHADED_CELLS, Shd),
        s::TDefTableShd3rd | s::TDefTableShdRaw3rd => EachCell(2 * SHADED_CELLS, Shd),
        s::TBrcTopCv | s::TBrcLeftCv | s::TBrcBottomCv | s::TBrcRightCv => EachCell(0, Color),
        s::TTableWidth | s::TWidthBefore | s::TWidthAfter | s::TWidthIndent => One(Width),
        s::TDelete | s::TMerge | s::TSplit => One(Cells),
        s::TTlp => Fields(&[("itl", Signed(2)), ("grfatl", Hex(2))]),
        s::TInsert => Fields(&[("itcFirst", Unsigned(1)), ("ctc", Unsigned(1)), ("dxaCol", Signed(2))]),
        s::TDxaCol => Fields(&[("cells", Cells), ("dxaCol", Signed(2))]),
        s::TTextFlow => Fields(&[("cells", Cells), ("tf", Unsigned(2))]),
        s::TVertMerge => Fields(&[("itc", Unsigned(1)), ("vertMergeFlags", Unsigned(1))]),
        s::TVertAlign | s::TFitText | s::TFCellNoWrap | s::TCellFHideMark => {
            Fields(&[("cells", Cells), ("value", Unsigned(1))])
        }
        s::TCellWidth => Fields(&[("cells", Cells), ("width", Width)]),
        s::TCellPadding | s::TCellPaddingDefault | s::TCellPaddingStyle | s::TCellSpacingDefault => {
            Fields(&[("cells", Cells), ("sides", Sides), ("width", Width)])
        }
        s::TSetBrc => Fields(&[("cells", Cells), ("sides", Sides), ("brc", Brc)]),
        s::TSetBrc80 => Fields(&[("cells", Cells), ("sides", Sides), ("brc", Brc80)]),
        s::TSetBrc60 => Fields(&[("cells", Cells), ("sides", Sides), ("brc", Brc60)]),
        s::TSetBrc10 => Fields(&[("cells", Cells), ("sides", Sides), ("brc", Brc10)]),
        s::TSetShd | s::TSetShdOdd => Fields(&[("cells", Cells), ("shd", Shd)]),
        s::TSetShd80 => Fields(&[("cells", Cells), ("shd", Shd80)]),

        // The highest three bits of a sprm give the kind of its operand, and are zero for a toggle.
        _ if sprm.0 >> 13 == 0 => One(Toggle),
        _ if size > 0 => One(Unsigned(size)),
        _ => Bytes,
    }
}

/// Shows a list of modifiers. One that needs several lines starts a line, and so does the one after it.
pub fn modifiers(grpprl: &[u8], version: Option<&Version>) -> String {
    modifiers_within(grpprl, version, 0)
}

fn modifiers_within(grpprl: &[u8], version: Option<&Version>, depth: usize) -> String {
    let mut text = String::new();
    let mut after_lines = false;
    for prl in Prls(grpprl) {
        let shown = operand(prl, version, depth);
        let has_lines = shown.contains('\n');
        if has_lines || after_lines {
            text.push('\n');
        } else if !text.is_empty() {
            text.push(' ');
        }
        text += &format!("{}={shown}", prl.sprm);
        after_lines = has_lines;
    }
    text
}

fn operand(prl: Prl<'_>, version: Option<&Version>, depth: usize) -> String {
    let bytes = prl.operand;
    let decoded = match layout(prl.sprm) {
        Layout::One(value) => Some(value.show(bytes)),
        Layout::Fields(all) => Some(fields(all, bytes)),
        Layout::TableBorders(brc) => {
            (bytes.len() == SIDES.len() * brc.size()).then(|| format!("({})", borders(bytes, brc).join(" ")))
        }
        Layout::EachCell(first, value) => {
            let cells = (first..).zip(bytes.chunks(value.size()));
            Some(format!("[{}]", spaced(cells.map(|(index, own)| format!("{index}:{}", value.show(own))))))
        }
        Layout::Row(brc) => row(bytes, brc, version),
        Layout::Tabs => tabs(prl),
        Layout::Conditional if depth < DEEPEST => bytes.split_first_chunk().map(|(cnfc, grpprl)| {
            format!("(cnfc={:#x} {})", u16::from_le_bytes(*cnfc), modifiers_within(grpprl, version, depth + 1))
        }),
        Layout::Modifiers if depth < DEEPEST => Some(format!("({})", modifiers_within(bytes, version, depth + 1))),
        Layout::Conditional | Layout::Modifiers | Layout::Bytes => None,
    };
    decoded.unwrap_or_else(|| format!("<{}>", hex(bytes)))
}

/// Named values, and then any bytes that are left, of which the closing zeros are only counted.
fn fields(all: &[(&str, Value)], mut bytes: &[u8]) -> String {
    let mut parts = Vec::new();
    for (name, value) in all {
        let Some((own, rest)) = bytes.split_at_checked(value.size()) else { break };
        parts.push(format!("{name}={}", value.show(own)));
        bytes = rest;
    }
    let filled = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    if filled > 0 {
        parts.push(format!("\"{}\"", bytes[..filled].escape_ascii()));
    }
    if filled < bytes.len() {
        parts.push(format!("and {} zeros", bytes.len() - filled));
    }
    format!("({})", parts.join(" "))
}

/// The stops that are deleted and those that are added, such as `(delete 720 add 1440:right:dot)`.
fn tabs(prl: Prl<'_>) -> Option<String> {
    let (&deleted, rest) = prl.operand.split_first()?;
    let (positions, rest) = rest.split_at_checked(2 * usize::from(deleted))?;
    // Only sprmPChgTabs says how close to each position a stop has to be.
    let (tolerances, rest) = rest.split_at_checked(if prl.sprm == s::PChgTabs { positions.len() } else { 0 })?;
    let (&added, rest) = rest.split_first()?;
    let (stops, tbds) = rest.split_at_checked(2 * usize::from(added)).filter(|(_, tbds)| tbds.len() == added.into())?;
    let mut parts = Vec::new();
    if deleted > 0 {
        parts.push(format!("delete {}", spaced(i16::all(positions))));
    }
    if !tolerances.is_empty() {
        parts.push(format!("within {}", spaced(i16::all(tolerances))));
    }
    if added > 0 {
        parts.push("add".into());
    }
    for (position, &tbd) in i16::all(stops).zip(tbds) {
        let kind = named(tbd & 7, &["left", "center", "right", "decimal", "bar", "", "list"]);
        parts.push(match tbd >> 3 {
            0 => format!("{position}:{kind}"),
            tlc => {
                format!("{position}:{kind}:{}", named(tlc, &["", "dot", "hyphen", "underscore", "heavy", "middleDot"]))
            }
        });
    }
    Some(format!("({})", parts.join(" ")))
}

/// The borders that aren't zero. Sides that follow each other and are alike are shown together.
fn borders(bytes: &[u8], brc: Value) -> Vec<String> {
    let sides: Vec<(&str, &[u8])> = SIDES.into_iter().zip(bytes.chunks(brc.size())).collect();
    let mut parts = Vec::new();
    for alike in sides.chunk_by(|(_, one), (_, next)| one == next) {
        let (_, border) = alike[0];
        if border.iter().any(|&byte| byte != 0) {
            let names: Vec<&str> = alike.iter().map(|&(name, _)| name).collect();
            parts.push(format!("{}={}", names.join("|"), brc.show(border)));
        }
    }
    parts
}

/// A line for each cell, with its edges and its definition. A row may leave out the last definitions.
fn row(operand: &[u8], brc: Value, version: Option<&Version>) -> Option<String> {
    let (&count, rest) = operand.split_first()?;
    let (edges, definitions) = rest.split_at_checked(2 * (usize::from(count) + 1))?;
    let edges: Vec<i16> = i16::all(edges).collect();
    // A TC80 has a width between its flags and its four borders.
    let header = if matches!(brc, Brc80) { 4 } else { 2 };
    let known = header + 4 * brc.size();
    // That of the East Asian editions of Word 6 is longer.
    let size = version.map_or(known, |version| version.cell_size.max(known));
    let mut cells = definitions.chunks(size);
    let mut text = format!("(itcMac={count} cb={})", operand.len());
    for (index, sides) in edges.windows(2).enumerate() {
        text += &format!("\n  cell {index}: {}..{}", sides[0], sides[1]);
        let mut tc = cells.next().unwrap_or_default().to_vec();
        tc.resize(size, 0);
        let mut parts = cell_header(&tc[..header]);
        parts.extend(borders(&tc[header..known], brc));
        if size > known {
            parts.push(format!("<{}>", hex(&tc[known..])));
        }
        text += &format!(" {}", parts.join(" "));
    }
    for surplus in cells {
        text += &format!("\n  surplus: <{}>", hex(surplus));
    }
    Some(text)
}

/// The flags of a cell, and from Word 97 on its width. TCGRF.
fn cell_header(header: &[u8]) -> Vec<String> {
    let tcgrf = u16::decode(header);
    let Some(width) = u16::at(header, 2) else {
        return if tcgrf == 0 { Vec::new() } else { vec![flags(tcgrf, &["fFirstMerged", "fMerged"])] };
    };
    let mut parts = vec![format!("width={}:{width}", named(bits(tcgrf, 9, 3), &UNITS))];
    let others = [
        unless_zero("horzMerge", bits(tcgrf, 0, 2)),
        unless_zero("textFlow", bits(tcgrf, 2, 3)),
        unless_zero("vertMerge", bits(tcgrf, 5, 2)),
        unless_zero("vertAlign", bits(tcgrf, 7, 2)),
        unless_zero("fFitText", bits(tcgrf, 12, 1)),
        unless_zero("fNoWrap", bits(tcgrf, 13, 1)),
        unless_zero("fHideMark", bits(tcgrf, 14, 1)),
        unless_zero("fUnused", bits(tcgrf, 15, 1)),
    ];
    parts.extend(others.into_iter().flatten());
    parts
}

#[cfg(test)]
mod tests {
    use wire::winword::grpprl::Grpprl;

    use super::*;

    fn shown(sprm: Sprm, operand: &[u8]) -> String {
        let mut grpprl = Vec::new();
        grpprl.prl(sprm, operand);
        modifiers(&grpprl, None)
    }

    #[test]
    fn operands_are_decoded() {
        assert_eq!(shown(s::PDxaLeft1, &[0x98, 0xFE]), "sprmPDxaLeft1=-360");
        assert_eq!(shown(s::CFBold, &[0x81]), "sprmCFBold=notStyle");
        assert_eq!(shown(s::CCv, &[0xFF, 0x80, 0, 0]), "sprmCCv=#FF8000");
        assert_eq!(shown(s::PBrcTop80, &[4, 3, 6, 0x21]), "sprmPBrcTop80=(double width=4 red space=1 fShadow=1)");
        assert_eq!(
            shown(s::PChgTabsPapx, &[1, 10, 0, 1, 20, 0, 0x0A]),
            "sprmPChgTabsPapx=(delete 10 add 20:right:dot)"
        );
    }

    #[test]
    fn an_operand_that_is_cut_off_is_shown_as_bytes() {
        assert_eq!(shown(s::PChgTabsPapx, &[9, 1]), "sprmPChgTabsPapx=<0901>");
        assert_eq!(shown(s::TDefTable, &[2, 0, 0]), "sprmTDefTable=<020000>");
        assert_eq!(shown(s::PShd, &[1]), "sprmPShd=<01>");
    }

    #[test]
    fn each_layout_has_the_size_that_its_sprm_states() {
        for sprm in (0..=u16::MAX).map(Sprm) {
            let size = match layout(sprm) {
                Layout::One(value) => value.size(),
                Layout::Fields(all) => all.iter().map(|(_, value)| value.size()).sum(),
                _ => continue,
            };
            assert!(size > 0 && sprm.operand_size().is_none_or(|stated| stated == size), "{sprm}");
        }
    }
}
