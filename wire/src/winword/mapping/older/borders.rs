//! The borders of 16 bits: BRC from Word 2 on, and BRC10 before.

use model::{Border, BorderStyle, Eighths, Twips, make};

use crate::color::{color_from_ico, ico};
use crate::record::{bits, saturated};

/// One of the two kinds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// BRC.
    Colored,
    /// BRC10.
    Plain,
}

/// Both count the width in pixels of three quarters of a point. Two numbers stand for other lines.
const PIXEL: u16 = 6;
const DOTTED: u16 = 6;
const DASHED_OR_HAIR: u16 = 7;

/// The kinds of line.
const NO_LINE: u16 = 0;
const SINGLE: u16 = 1;
const THICK: u16 = 2;
const DOUBLE: u16 = 3;
/// The greatest width that isn't one of those two numbers.
const MOST_PIXELS: u16 = 5;

/// What both records state.
struct Fields {
    pixels: u16,
    kind: u16,
    shadow: u16,
    ico: u16,
    /// In points.
    space: u16,
}

impl Kind {
    fn fields(self, brc: u16) -> Fields {
        match self {
            Self::Colored => Fields {
                pixels: bits(brc, 0, 3),
                kind: bits(brc, 3, 2),
                shadow: bits(brc, 5, 1),
                ico: bits(brc, 6, 5),
                space: bits(brc, 11, 5),
            },
            // It has the widths of two lines.
            Self::Plain => {
                let pixels = bits(brc, 6, 3);
                let kind = if bits(brc, 0, 3) > 0 {
                    DOUBLE
                } else if pixels > 0 {
                    SINGLE
                } else {
                    NO_LINE
                };
                Fields { pixels, kind, shadow: bits(brc, 14, 1), ico: 0, space: bits(brc, 9, 5) }
            }
        }
    }

    /// The border of a record, unless that is blank.
    pub fn decode(self, brc: u16) -> Option<Border> {
        let Fields { pixels, kind, shadow, ico, space } = self.fields(brc);
        let (style, width) = match (pixels, kind) {
            _ if brc == u16::MAX => return None,
            (DOTTED, _) => (BorderStyle::Dotted, PIXEL),
            (DASHED_OR_HAIR, _) if self == Self::Colored => (BorderStyle::Dashed, PIXEL),
            (DASHED_OR_HAIR, _) => (BorderStyle::Single, 2),
            (_, NO_LINE) => return None,
            (_, DOUBLE) => (BorderStyle::Double, PIXEL * pixels.max(1)),
            _ => (BorderStyle::Single, PIXEL * pixels.max(1) * kind),
        };
        let space = Twips(20 * i32::from(space));
        Some(make!(Border {
            style,
            width: Eighths(saturated(width)),
            color: color_from_ico(ico),
            space,
            shadow: shadow == 1
        }))
    }

    /// The nearest record. Word 2 has no broken lines.
    pub fn encode(self, border: Option<Border>, has_dots: bool) -> u16 {
        use BorderStyle::*;
        let Some(border) = border.filter(|border| border.style != None) else { return 0 };
        let pixels = ((u16::from(border.width.0) + PIXEL / 2) / PIXEL).max(1);
        let (pixels, kind) = match border.style {
            Dotted if has_dots => (DOTTED, SINGLE),
            Dashed | DashSmallGap | DotDash | DotDotDash | DashDotStroked if has_dots => {
                (if self == Self::Plain { DOTTED } else { DASHED_OR_HAIR }, SINGLE)
            }
            Double | Triple | DoubleWave => (pixels.min(MOST_PIXELS), DOUBLE),
            style if (ThinThickSmallGap..=ThinThickThinLargeGap).contains(&style) => {
                (pixels.div_ceil(3).min(MOST_PIXELS), DOUBLE)
            }
            _ if self == Self::Plain && border.width.0 <= 2 => (DASHED_OR_HAIR, SINGLE),
            _ if pixels > MOST_PIXELS && self == Self::Colored => ((pixels / 2).min(MOST_PIXELS), THICK),
            _ => (pixels.min(MOST_PIXELS), SINGLE),
        };
        let space = saturated::<u16>(border.space.0 / 20).min(31);
        let shadow = u16::from(border.shadow);
        match self {
            Self::Colored => pixels | kind << 3 | shadow << 5 | u16::from(ico(border.color)) << 6 | space << 11,
            Self::Plain => (u16::from(kind == DOUBLE) * (pixels | 1 << 3)) | pixels << 6 | space << 9 | shadow << 14,
        }
    }
}
