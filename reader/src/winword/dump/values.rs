//! The small values that operands are made of, and how each is shown.
//!
//! Numbers are decimal, and ids and sets of bits hexadecimal. A part of a border or shading that is zero is left out.

use wire::record::{Wire, bits};
use wire::winword::grpprl::Prl;
use wire::winword::sprm::Sprm;

use crate::listing::{flags, hex, spaced};

/// A value of a fixed size.
#[derive(Clone, Copy)]
pub enum Value {
    /// A number of so many bytes.
    Unsigned(usize),
    /// The same with a sign.
    Signed(usize),
    /// An id or a set of bits, of so many bytes.
    Hex(usize),
    /// ToggleOperand.
    Toggle,
    /// COLORREF.
    Color,
    /// The number of one of the 16 colours, in so many bytes.
    Ico(usize),
    Dttm,
    Brc,
    Brc80,
    /// The border of Word 2 to 95.
    Brc60,
    /// The border of Word 1.
    Brc10,
    Shd,
    Shd80,
    /// A unit and a number. FtsWWidth.
    Width,
    /// The first cell and the one after the last. ItcFirstLim.
    Cells,
    /// The sides of a cell.
    Sides,
    /// What a position is measured from. PositionCodeOperand.
    Anchors,
}

#[rustfmt::skip]
const ICO: [&str; 17] = [
    "auto", "black", "blue", "cyan", "green", "magenta", "red", "yellow", "white", "darkBlue", "darkCyan", "darkGreen",
    "darkMagenta", "darkRed", "darkYellow", "darkGray", "lightGray",
];
const LINES: [&str; 10] =
    ["none", "single", "thick", "double", "", "hairline", "dotted", "dashed", "dotDash", "dotDotDash"];
const PATTERNS: [&str; 14] =
    ["clear", "solid", "5%", "10%", "20%", "25%", "30%", "40%", "50%", "60%", "70%", "75%", "80%", "90%"];
/// The units of a width. Fts.
pub const UNITS: [&str; 4] = ["nil", "auto", "pct50", "dxa"];
const SIDES: [&str; 6] = ["top", "left", "bottom", "right", "tl2br", "tr2bl"];
const AUTO_COLOR: u32 = 0xFF00_0000;
const NIL_PATTERN: u16 = 0xFFFF;

/// The name of a code, or else its number.
pub fn named(code: impl Into<u32>, names: &[&str]) -> String {
    let code = code.into();
    let name = usize::try_from(code).ok().and_then(|index| names.get(index));
    name.filter(|name| !name.is_empty()).map_or(code.to_string(), |name| name.to_string())
}

/// `name=value`, or nothing if the value is zero.
pub fn unless_zero(name: &str, value: impl Into<u32>) -> Option<String> {
    let value = value.into();
    (value != 0).then(|| format!("{name}={value}"))
}

/// The parts that are there, in brackets.
fn group(parts: impl IntoIterator<Item = Option<String>>) -> String {
    format!("({})", spaced(parts.into_iter().flatten()))
}

pub fn color(cv: u32) -> String {
    match cv.to_le_bytes() {
        [red, green, blue, 0] => format!("#{red:02X}{green:02X}{blue:02X}"),
        _ if cv == AUTO_COLOR => "auto".into(),
        _ => format!("{cv:#010x}"),
    }
}

/// A border from Word 97 on. The width is in eighths of a point, and the space in points.
fn border(width: u8, kind: u8, color: String, space_and_flags: u16) -> String {
    group([
        Some(named(kind, &LINES)),
        unless_zero("width", width),
        Some(color),
        unless_zero("space", bits(space_and_flags, 0, 5)),
        unless_zero("fShadow", bits(space_and_flags, 5, 1)),
        unless_zero("fFrame", bits(space_and_flags, 6, 1)),
        unless_zero("reserved", bits(space_and_flags, 7, 9)),
    ])
}

impl Value {
    pub fn size(self) -> usize {
        match self {
            Self::Unsigned(size) | Self::Signed(size) | Self::Hex(size) | Self::Ico(size) => size,
            Self::Toggle | Self::Sides | Self::Anchors => 1,
            Self::Brc60 | Self::Brc10 | Self::Shd80 | Self::Cells => 2,
            Self::Width => 3,
            Self::Color | Self::Dttm | Self::Brc80 => 4,
            Self::Brc => 8,
            Self::Shd => 10,
        }
    }

    /// Shows it. Bytes that are too few or too many are shown as they are.
    pub fn show(self, bytes: &[u8]) -> String {
        if bytes.len() != self.size() {
            return format!("<{}>", hex(bytes));
        }
        let as_operand = Prl { sprm: Sprm(0), operand: bytes };
        let number = as_operand.unsigned();
        let field = |shift: u32, width: u32| bits(number, shift, width);
        let is_all = |byte: u8| bytes.iter().all(|&own| own == byte);
        match self {
            Self::Unsigned(_) => number.to_string(),
            Self::Signed(_) => as_operand.signed().to_string(),
            Self::Hex(_) => format!("{number:#x}"),
            Self::Toggle => match number {
                0x80 => "asStyle".into(),
                0x81 => "notStyle".into(),
                _ => number.to_string(),
            },
            Self::Color => color(number),
            Self::Ico(_) => named(number, &ICO),
            Self::Dttm if number == 0 => "0".into(),
            Self::Dttm => {
                let date = format!("{}-{:02}-{:02}", 1900 + field(20, 9), field(16, 4), field(11, 5));
                format!("({date} {:02}:{:02} wdy={})", field(6, 5), field(0, 6), field(29, 3))
            }
            Self::Brc | Self::Brc80 | Self::Brc60 | Self::Brc10 if is_all(0) => "0".into(),
            Self::Brc | Self::Brc80 | Self::Brc60 | Self::Brc10 | Self::Shd80 if is_all(0xFF) => "nil".into(),
            Self::Brc => border(bytes[4], bytes[5], color(number), u16::decode(&bytes[6..])),
            Self::Brc80 => border(bytes[0], bytes[1], named(bytes[2], &ICO), bytes[3].into()),
            Self::Brc60 => group([
                Some(named(field(3, 2), &LINES)),
                unless_zero("dxpLineWidth", field(0, 3)),
                Some(named(field(6, 5), &ICO)),
                unless_zero("space", field(11, 5)),
                unless_zero("fShadow", field(5, 1)),
            ]),
            Self::Brc10 => group([
                unless_zero("dxpLine1Width", field(6, 3)),
                unless_zero("dxpSpaceBetween", field(3, 3)),
                unless_zero("dxpLine2Width", field(0, 3)),
                unless_zero("space", field(9, 5)),
                unless_zero("fShadow", field(14, 1)),
                unless_zero("fSpare", field(15, 1)),
            ]),
            Self::Shd => {
                let pattern = match u16::decode(&bytes[8..]) {
                    NIL_PATTERN => "nil".into(),
                    ipat => named(ipat, &PATTERNS),
                };
                format!("({pattern} {} on {})", color(number), color(u32::decode(&bytes[4..])))
            }
            Self::Shd80 => {
                let [fore, back] = [field(0, 5), field(5, 5)].map(|ico| named(ico, &ICO));
                format!("({} {fore} on {back})", named(field(10, 6), &PATTERNS))
            }
            Self::Width => format!("{}:{}", named(bytes[0], &UNITS), i16::decode(&bytes[1..])),
            Self::Cells => format!("{}..{}", bytes[0], bytes[1]),
            Self::Sides => flags(number, &SIDES),
            Self::Anchors => group([
                Some(format!("pcVert={}", named(field(4, 2), &["margin", "page", "text", "none"]))),
                Some(format!("pcHorz={}", named(field(6, 2), &["column", "margin", "page", "none"]))),
                unless_zero("padding", field(0, 4)),
            ]),
        }
    }
}
