//! Shows OfficeArt records, each indented below the one that holds it, and a shape's properties one to a line.

use wire::art::blip::Fbse;
use wire::art::options::{Fopte, Options, Value, id};
use wire::art::{self, Record, kind};
use wire::record::{Wire, utf16};

use super::values::color;
use crate::listing::{Listing, flags, hex, spaced};

/// Records that lie deeper are shown as bytes.
const DEEPEST: usize = 16;
/// How much is shown of an image, or of other long data.
const SHOWN: usize = 256;
#[rustfmt::skip]
const SHAPE_FLAGS: [&str; 12] = [
    "fGroup", "fChild", "fPatriarch", "fDeleted", "fOleShape", "fHaveMaster", "fFlipH", "fFlipV", "fConnector",
    "fHaveAnchor", "fBackground", "fHaveSpt",
];
/// The bits of [`Fopte::opid`] that are the property's id.
const ID: u16 = 0x3FFF;
/// The last id of each group of 64 holds its switches.
const SWITCHES: u16 = 0x3F;
/// The size that an array states for elements of 4 bytes that were cut from 8.
const SHORT_ELEMENTS: u16 = 0xFFF0;

/// Properties whose ids follow each other, from the first one.
const NAMES: &[(u16, &[&str])] = &[
    (id::ROTATION, &["rotation"]),
    (id::TEXT_ID, &["lTxid", "dxTextLeft", "dyTextTop", "dxTextRight", "dyTextBottom", "WrapText"]),
    (id::ANCHOR_TEXT, &["anchorText", "txflTextFlow", "cdirFont", "hspNext"]),
    (id::GTEXT, &["gtextUNICODE", "gtextRTF", "gtextAlign", "gtextSize", "gtextSpacing", "gtextFont"]),
    (
        id::CROP_FROM_TOP,
        &["cropFromTop", "cropFromBottom", "cropFromLeft", "cropFromRight", "pib", "pibName", "pibFlags"],
    ),
    (id::PICTURE_CONTRAST, &["pictureContrast", "pictureBrightness", "pictureGamma", "pictureId"]),
    (id::GEO_LEFT, &["geoLeft", "geoTop", "geoRight", "geoBottom", "shapePath", "pVertices", "pSegmentInfo"]),
    (id::ADJUST, &["adjustValue", "adjust2Value", "adjust3Value", "adjust4Value"]),
    (id::GUIDES, &["pGuides"]),
    (
        id::FILL_TYPE,
        &["fillType", "fillColor", "fillOpacity", "fillBackColor", "fillBackOpacity", "fillCrMod", "fillBlip"],
    ),
    (id::FILL_ANGLE, &["fillAngle", "fillFocus", "fillToLeft", "fillToTop", "fillToRight", "fillToBottom"]),
    (id::FILL_SHADE_COLORS, &["fillShadeColors"]),
    (id::LINE_COLOR, &["lineColor", "lineOpacity", "lineBackColor"]),
    (id::LINE_WIDTH, &["lineWidth", "lineMiterLimit", "lineStyle", "lineDashing"]),
    (
        id::LINE_START_ARROWHEAD,
        &[
            "lineStartArrowhead",
            "lineEndArrowhead",
            "lineStartArrowWidth",
            "lineStartArrowLength",
            "lineEndArrowWidth",
            "lineEndArrowLength",
        ],
    ),
    (
        id::SHADOW_COLOR,
        &["shadowColor", "shadowHighlight", "shadowCrMod", "shadowOpacity", "shadowOffsetX", "shadowOffsetY"],
    ),
    (id::NAME, &["wzName", "wzDescription", "pihlShape", "pWrapPolygonVertices"]),
    (id::WRAP_DISTANCE_LEFT, &["dxWrapDistLeft", "dyWrapDistTop", "dxWrapDistRight", "dyWrapDistBottom"]),
    (id::POS_H, &["posh", "posrelh", "posv", "posrelv", "pctHR", "alignHR", "dxHeightHR"]),
    (id::BORDER_TOP_COLOR, &["borderTopColor", "borderLeftColor", "borderBottomColor", "borderRightColor"]),
];

fn record_name(kind: u16) -> Option<&'static str> {
    Some(match kind {
        kind::DGG_CONTAINER => "DggContainer",
        kind::BSTORE_CONTAINER => "BStoreContainer",
        kind::DG_CONTAINER => "DgContainer",
        kind::SPGR_CONTAINER => "SpgrContainer",
        kind::SP_CONTAINER => "SpContainer",
        kind::FDGG => "FDGG",
        kind::FBSE => "FBSE",
        kind::FDG => "FDG",
        kind::FSPGR => "FSPGR",
        kind::FSP => "FSP",
        kind::FOPT => "FOPT",
        kind::CLIENT_TEXT_BOX => "ClientTextbox",
        kind::CHILD_ANCHOR => "ChildAnchor",
        kind::CLIENT_ANCHOR => "ClientAnchor",
        kind::CLIENT_DATA => "ClientData",
        kind::SECONDARY_FOPT => "SecondaryFOPT",
        kind::TERTIARY_FOPT => "TertiaryFOPT",
        _ => return None,
    })
}

/// Lists the records in some bytes, the outermost at this depth.
pub fn records(bytes: &[u8], depth: usize, out: &mut Listing) {
    for record in art::records(bytes) {
        let name = record_name(record.kind).map_or(format!("{:#x}", record.kind), String::from);
        let header = format!("{name}, instance {}, {} bytes", record.instance, record.body.len());
        if record.version == art::CONTAINER && depth <= DEEPEST {
            out.nested(depth, header);
            records(record.body, depth + 1, out);
        } else {
            out.nested(depth, format_args!("{header}: {}", atom(record)));
        }
    }
}

fn start_of(bytes: &[u8]) -> String {
    format!("<{}{}>", hex(&bytes[..bytes.len().min(SHOWN)]), if bytes.len() > SHOWN { " …" } else { "" })
}

fn atom(record: Record<'_>) -> String {
    let body = record.body;
    let numbers: Vec<i32> = i32::all(body).take(SHOWN).collect();
    let is_all_numbers = body.len() == numbers.len() * i32::SIZE;
    match (record.kind, &numbers[..]) {
        (kind::FOPT | kind::SECONDARY_FOPT | kind::TERTIARY_FOPT, _) => properties(record),
        (kind::FBSE, _) if body.len() >= Fbse::SIZE => {
            let Fbse { bt_win32, size, references, fo_delay, .. } = Fbse::decode(body);
            format!("btWin32={bt_win32} size={size} cRef={references} foDelay={fo_delay}")
        }
        _ if !is_all_numbers => start_of(body),
        (kind::FSP, [spid, own]) => format!("spid={spid} {}", flags(own.cast_unsigned(), &SHAPE_FLAGS)),
        (kind::FDG, [shapes, last]) => format!("csp={shapes} spidCur={last}"),
        (kind::FDGG, [most, clusters, shapes, drawings, rest @ ..]) => {
            format!("spidMax={most} cidcl={clusters} cspSaved={shapes} cdgSaved={drawings} rgidcl={rest:?}")
        }
        (kind::FSPGR | kind::CHILD_ANCHOR, [left, top, right, bottom]) => {
            format!("left={left} top={top} right={right} bottom={bottom}")
        }
        (kind::CLIENT_TEXT_BOX | kind::CLIENT_ANCHOR | kind::CLIENT_DATA, [value]) => format!("{value:#x}"),
        _ => start_of(body),
    }
}

fn property_name(id: u16) -> Option<&'static str> {
    NAMES.iter().find_map(|(first, names)| names.get(usize::from(id.checked_sub(*first)?)).copied())
}

/// The properties in the order in which they are stored.
fn properties(record: Record<'_>) -> String {
    let mut options = Options::decode(std::iter::once(record));
    let mut text = String::new();
    for Fopte { opid, op } in Fopte::all(record.body).take(record.instance.into()) {
        let id = opid & ID;
        let name = property_name(id).map_or(format!("{id:#x}"), String::from);
        let value = match options.0.remove(&id) {
            Some(Value::Complex(bytes)) if name.starts_with("wz") || matches!(id, id::GTEXT | id::GTEXT_FONT) => {
                format!("{:?}", utf16(&bytes))
            }
            Some(Value::Complex(bytes)) if matches!(id, id::VERTICES | id::WRAP_POLYGON) => {
                points(&bytes).unwrap_or_else(|| start_of(&bytes))
            }
            Some(Value::Complex(bytes)) => start_of(&bytes),
            Some(Value::Blip(_)) => format!("picture {op}"),
            _ if name.ends_with("Color") => color(op),
            _ if id & SWITCHES == SWITCHES || id == id::TEXT_ID => format!("{op:#010x}"),
            _ => op.cast_signed().to_string(),
        };
        text += &format!("\n{name}={value}");
    }
    text
}

/// An array of points, if it is whole. IMsoArray.
fn points(array: &[u8]) -> Option<String> {
    let [count, _, size] = <[u16; 3]>::at(array, 0)?;
    let elements = &array[<[u16; 3]>::SIZE..];
    let all: Vec<[i32; 2]> = match size {
        4 | SHORT_ELEMENTS => <[i16; 2]>::all(elements).map(|point| point.map(i32::from)).collect(),
        8 => <[i32; 2]>::all(elements).collect(),
        _ => return None,
    };
    let shown = spaced(all.iter().map(|[x, y]| format!("{x},{y}")));
    (all.len() == usize::from(count)).then(|| format!("(cbElem={size:#x} {shown})"))
}
