//! The names that DrawingML and VML have for the choices of a drawing.

use model::{TextFlow, VerticalAlignment, Wrap};

/// The values of `anchor` in `bodyPr`.
pub const BOX_ANCHORS: [(VerticalAlignment, &str); 3] =
    [(VerticalAlignment::Top, "t"), (VerticalAlignment::Center, "ctr"), (VerticalAlignment::Bottom, "b")];
/// The values of `vert` in `bodyPr`.
pub const BOX_FLOWS: [(TextFlow, &str); 4] = [
    (TextFlow::Horizontal, "horz"),
    (TextFlow::Down, "vert"),
    (TextFlow::Up, "vert270"),
    (TextFlow::DownUpright, "eaVert"),
];
/// The values of `type` in `w10:wrap`.
pub const VML_WRAPS: [(Wrap, &str); 4] =
    [(Wrap::Around, "square"), (Wrap::Tight, "tight"), (Wrap::Through, "through"), (Wrap::NotBeside, "topAndBottom")];

/// The name of a choice in one of these tables.
pub fn name_in<T: PartialEq>(table: &[(T, &'static str)], choice: T) -> Option<&'static str> {
    table.iter().find(|(known, _)| *known == choice).map(|&(_, name)| name)
}

/// The choice of a name in one of these tables.
pub fn choice_in<T: Copy>(table: &[(T, &str)], name: &str) -> Option<T> {
    table.iter().find(|(_, known)| *known == name).map(|&(choice, _)| choice)
}
