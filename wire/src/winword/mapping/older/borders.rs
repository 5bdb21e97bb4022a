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

impl Kind {
    /// The border of a record, unless that is blank.
    pub fn decode(self, brc: u16) -> Option<Border> {
        let (pixels, kind, shadow, ico, space) = match self {
            Self::Colored => (bits(brc, 0, 3), bits(brc, 3, 2), bits(brc, 5, 1), bits(brc, 6, 5), bits(brc, 11, 5)),
            Self::Plain => {
                let kind = if bits(brc, 0, 3) > 0 { 3 } else { (bits(brc, 6, 3) > 0).into() };
                (bits(brc, 6, 3), kind, bits(brc, 14, 1), 0, bits(brc, 9, 5))
            }
        };
        let (style, width) = match (pixels, kind) {
            _ if brc == u16::MAX => return None,
            (DOTTED, _) => (BorderStyle::Dotted, PIXEL),
            (DASHED_OR_HAIR, _) if self == Self::Colored => (BorderStyle::Dashed, PIXEL),
            (DASHED_OR_HAIR, _) => (BorderStyle::Single, 2),
            (_, 0) => return None,
            (_, 3) => (BorderStyle::Double, PIXEL * pixels.max(1)),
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
            Dotted if has_dots => (DOTTED, 1),
            Dashed | DashSmallGap | DotDash | DotDotDash | DashDotStroked if has_dots => {
                (if self == Self::Plain { DOTTED } else { DASHED_OR_HAIR }, 1)
            }
            Double | Triple | DoubleWave => (pixels.min(5), 3),
            style if (ThinThickSmallGap..=ThinThickThinLargeGap).contains(&style) => (pixels.div_ceil(3).min(5), 3),
            _ if self == Self::Plain && border.width.0 <= 2 => (DASHED_OR_HAIR, 1),
            _ if pixels > 5 && self == Self::Colored => ((pixels / 2).min(5), 2),
            _ => (pixels.min(5), 1),
        };
        let space = saturated::<u16>(border.space.0 / 20).min(31);
        let shadow = u16::from(border.shadow);
        match self {
            Self::Colored => pixels | kind << 3 | shadow << 5 | u16::from(ico(border.color)) << 6 | space << 11,
            Self::Plain => (u16::from(kind == 3) * (pixels | 1 << 3)) | pixels << 6 | space << 9 | shadow << 14,
        }
    }
}
