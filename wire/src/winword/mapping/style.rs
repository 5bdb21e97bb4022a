//! The switches of a style.

use model::Style;

/// A switch of a style.
type Switch = fn(&mut Style) -> &mut bool;

/// The bits of [MS-DOC] GRFSTD.
pub const STYLE_FLAGS: [(u16, Switch); 6] = [
    (0x0001, |style| &mut style.auto_update),
    (0x0002, |style| &mut style.hidden),
    (0x0100, |style| &mut style.semi_hidden),
    (0x0200, |style| &mut style.locked),
    (0x0800, |style| &mut style.unhide_when_used),
    (0x1000, |style| &mut style.in_gallery),
];
