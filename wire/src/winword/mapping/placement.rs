//! Where a floating shape stands, as far as its anchor says.

use model::{Origin, Placement, Twips, Wrap, WrapSides};

use crate::codes::Coded;
use crate::record::{bits, narrow};
use crate::winword::plc::Spa;

/// What a [`Spa`] measures from, and its ways to wrap text, in the order of their numbers.
const SPA_ORIGINS: [Origin; 3] = [Origin::Margin, Origin::Page, Origin::Text];
const SPA_WRAPS: [Wrap; 6] = [Wrap::Around, Wrap::NotBeside, Wrap::Around, Wrap::None, Wrap::Tight, Wrap::Through];

impl Spa {
    /// The flags that state a placement, as far as they can.
    pub fn flags(placement: &Placement) -> u16 {
        let origin = |origin: Origin| origin.code().min(2);
        let wrap: u16 = narrow(SPA_WRAPS.iter().rposition(|&wrap| wrap == placement.wrap).unwrap_or(2));
        let switches = u16::from(placement.behind_text) << 14 | u16::from(placement.locked) << 15;
        origin(placement.x_origin) << 1
            | origin(placement.y_origin) << 3
            | wrap << 5
            | placement.sides.code() << 9
            | switches
    }

    /// The placement that it states, for a shape at these offsets.
    pub fn placement(&self, x: Twips, y: Twips) -> Placement {
        let field = |shift: u32, width: u32| usize::from(bits(self.flags, shift, width));
        let mut placement = Placement::at(x, y).wrap(SPA_WRAPS.get(field(5, 4)).copied().unwrap_or(Wrap::Around));
        [placement.x_origin, placement.y_origin] = [1, 3].map(|shift| SPA_ORIGINS[field(shift, 2).min(2)]);
        placement.sides = WrapSides::from_code(field(9, 4)).unwrap_or_default();
        placement.behind_text = field(14, 1) == 1 && placement.wrap == Wrap::None;
        placement.locked = field(15, 1) == 1;
        placement
    }
}
