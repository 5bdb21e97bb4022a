//! The properties of paragraphs. PAP.

use model::sparse::Sparse;
use model::*;

use super::Dialect;
use super::character::{COLORS, channels, color_code, distance};
use crate::record::fitted;

record! {
    /// A tab stop.
    #[derive(Hash)]
    pub struct Tbd {
        dxa: u16,
        /// Its kind in three bits, and above them its leader.
        kind: u8,
        ch_align: u8,
    }

    /// The properties of a paragraph.
    #[derive(Hash)]
    pub struct Pap {
        /// Whether the style gives the properties, and above that bit the style's code.
        style: u8,
        /// The alignment in two bits, and above them flags.
        flags: u8,
        /// The style whose characters are the usual ones here.
        stc_norm_chp: u8,
        level: u8,
        dxa_right: i16,
        dxa_left: i16,
        dxa_left1: i16,
        dya_line: i16,
        dya_before: u16,
        dya_after: u16,
        /// The code of a running head in four bits. Above them the kind and style of the border, or Write's flag of
        /// a picture.
        rhc: u8,
        /// The sides that have a line, and above them its colour.
        border: u8,
        shade: u8,
        /// What the position is measured from, down and across, and the colour of the shading.
        pc: u8,
        dxa_from_text: i16,
        tabs: [Tbd; 20],
        dxa_abs: i16,
        dya_abs: i16,
        dxa_width: i16,
    }
}

/// The bits of [`Pap::flags`].
#[allow(missing_docs)]
pub mod flag {
    pub const KEEP: u8 = 0x04;
    pub const KEEP_FOLLOW: u8 = 0x08;
    pub const SIDE_BY_SIDE: u8 = 0x10;
    /// A running head is indented from the margins, not from the edges of the paper.
    pub const FROM_MARGINS: u8 = 0x20;
}

/// The code of the usual paragraph style.
pub const STANDARD: u8 = 30;
/// The bit of [`Pap::rhc`] that marks a picture in Write.
pub const PICTURE: u8 = 0x10;

const AUTO_SPACING: i16 = -80;
const ALIGNMENTS: [Alignment; 4] = [Alignment::Left, Alignment::Center, Alignment::Right, Alignment::Justify];
const TAB_KINDS: [TabKind; 5] = [TabKind::Left, TabKind::Center, TabKind::Right, TabKind::Decimal, TabKind::Bar];
const LEADERS: [TabLeader; 4] = [TabLeader::None, TabLeader::Dot, TabLeader::Hyphen, TabLeader::Underscore];
const LINES: [(BorderStyle, u8); 4] =
    [(BorderStyle::Single, 6), (BorderStyle::Single, 12), (BorderStyle::Double, 6), (BorderStyle::Single, 36)];
/// The named positions. Each code is one less than the one before.
const ACROSS: (i16, &[Position]) =
    (-80, &[Position::Start, Position::Center, Position::End, Position::Inside, Position::Outside]);
const DOWN: (i16, &[Position]) = (-70, &[Position::InLine, Position::Start, Position::Center, Position::End]);
const COLUMN_WIDE: i16 = -90;
const ANCHORS: [Anchor; 3] = [Anchor::Text, Anchor::Margin, Anchor::Page];

fn code<T: PartialEq>(all: &[T], value: T) -> Option<u8> {
    all.iter().position(|known| *known == value).map(fitted)
}

/// So many percent of a colour on white.
fn tinted(color: Color, percent: i32) -> Color {
    let [red, green, blue] = channels(color).map(|channel| fitted(255 - ((255 - channel) * percent + 50) / 100));
    Color::Rgb(red, green, blue)
}

/// The colour that a shading has from afar.
pub fn blended(shading: Shading) -> Color {
    let fill = channels(if shading.fill == Color::Auto { Color::WHITE } else { shading.fill });
    let share = match shading.pattern {
        Pattern::Clear => 0,
        Pattern::Solid => 1000,
        Pattern::Tint(share) => i32::from(share),
        _ => 250,
    };
    let [red, green, blue] = [0, 1, 2]
        .map(|index| fitted((fill[index] * (1000 - share) + channels(shading.pattern_color)[index] * share) / 1000));
    Color::Rgb(red, green, blue)
}

impl Pap {
    /// What holds where a file stores nothing.
    pub fn usual() -> Self {
        let (dxa_abs, dya_abs) = (ACROSS.0, DOWN.0);
        Self {
            style: 2 * STANDARD + 1,
            stc_norm_chp: STANDARD,
            dya_line: 240,
            dxa_abs,
            dya_abs,
            dxa_width: COLUMN_WIDE,
            ..Self::default()
        }
    }

    /// The formatting, with every property stated.
    pub fn lower(&self, dialect: Dialect) -> ParagraphFormat {
        let length = |value: i16| Some(Twips(value.into()));
        let stop = |tab: &Tbd| {
            let kind = TAB_KINDS
                .get(usize::from(tab.kind & 7))
                .copied()
                .filter(|&kind| dialect == Dialect::Dos || kind == TabKind::Decimal);
            TabStop::new(Twips(tab.dxa.into()), kind.unwrap_or_default())
                .leader(LEADERS[dialect.pick(0, usize::from(tab.kind >> 3 & 3))])
        };
        let mut format = make!(ParagraphFormat {
            alignment: Some(ALIGNMENTS[usize::from(self.flags & 3)]),
            indent_left: length(self.dxa_left),
            indent_right: length(self.dxa_right),
            indent_first_line: length(self.dxa_left1),
            line_spacing: Some(match self.dya_line {
                ..=0 => LineSpacing::Multiple(240),
                line =>
                    dialect.pick(LineSpacing::Multiple(line.unsigned_abs()), LineSpacing::AtLeast(Twips(line.into()))),
            }),
            tabs: self.tabs.iter().take(dialect.tabs()).take_while(|tab| tab.dxa != 0).map(stop).collect(),
        });
        if dialect == Dialect::Dos {
            (format.space_before, format.space_after) =
                (Some(Twips(self.dya_before.into())), Some(Twips(self.dya_after.into())));
            (format.keep_together, format.keep_with_next) =
                (Some(self.flags & flag::KEEP != 0), Some(self.flags & flag::KEEP_FOLLOW != 0));
            format.outline_level = Some((self.level & 0x7F).checked_sub(1).map_or(9, |level| level.min(8)));
            let fill = tinted(COLORS[usize::from(self.pc >> 4 & 7)], (self.shade & 0x7F).min(100).into());
            format.shading = Some(if fill == Color::WHITE { Shading::default() } else { fill.into() });
            (format.borders, format.frame) = (self.borders(), self.frame());
        }
        format
    }

    fn borders(&self) -> Borders {
        let (style, width) = LINES[usize::from(self.rhc >> 6)];
        let line = make!(Border {
            style,
            width: Eighths(width),
            color: COLORS[usize::from(self.border >> 4 & 7)],
            space: pt(4)
        });
        let sides = [0, 15, self.border & 15, 0][usize::from(self.rhc >> 4 & 3)];
        let [left, right, top, bottom] =
            [1, 2, 4, 8].map(|side| Some(if sides & side != 0 { line } else { Border::NONE }));
        make!(Borders { top, left, bottom, right })
    }

    fn frame(&self) -> Frame {
        if (self.dxa_abs, self.dya_abs, self.dxa_width) == (ACROSS.0, DOWN.0, COLUMN_WIDE) {
            return Frame::EMPTY;
        }
        let position = |value: i16, (first, named): (i16, &[Position])| {
            let named = usize::try_from(i32::from(first) - i32::from(value)).ok().and_then(|index| named.get(index));
            Some(named.copied().unwrap_or(Position::At(Twips(value.into()))))
        };
        make!(Frame {
            x: position(self.dxa_abs, ACROSS),
            y: position(self.dya_abs, DOWN),
            x_anchor: Some(ANCHORS[usize::from(self.pc >> 2 & 3).min(2)]),
            y_anchor: Some(if self.dya_abs == DOWN.0 { Anchor::Text } else { ANCHORS[usize::from(self.pc & 1) + 1] }),
            width: (self.dxa_width > 0).then_some(Twips(self.dxa_width.into())),
            wrap: Some(Wrap::Around),
            horizontal_gap: Some(Twips(self.dxa_from_text.max(0).into())),
        })
    }

    /// The nearest properties.
    pub fn raise(format: &ParagraphFormat, dialect: Dialect) -> Self {
        let length = |value: Option<Twips>| fitted(value.unwrap_or_default().0);
        let mut pap = Self {
            style: 2 * STANDARD,
            flags: code(&ALIGNMENTS, format.alignment.unwrap_or_default()).unwrap_or(3),
            dxa_right: length(format.indent_right),
            dxa_left: length(format.indent_left),
            dxa_left1: length(format.indent_first_line),
            dya_line: match (format.line_spacing, dialect) {
                (Some(LineSpacing::Multiple(lines @ 1..)), Dialect::Write) => fitted(lines),
                (Some(LineSpacing::AtLeast(line @ Twips(1..))), Dialect::Dos) => fitted(line.0),
                _ => dialect.pick(240, AUTO_SPACING),
            },
            ..Self::usual()
        };
        let stops =
            format.tabs.as_slice().iter().filter(|stop| stop.position > Twips::ZERO && stop.kind != TabKind::Clear);
        for (tab, stop) in pap.tabs.iter_mut().zip(stops).take(dialect.tabs()) {
            let leader = code(&LEADERS, stop.leader).unwrap_or(if stop.leader == TabLeader::Heavy { 3 } else { 1 });
            let kind = code(&TAB_KINDS, stop.kind).unwrap_or(0);
            (tab.dxa, tab.kind) =
                (fitted(stop.position.0), dialect.pick(if kind == 3 { 3 } else { 0 }, kind | leader << 3));
        }
        if dialect == Dialect::Dos {
            let flag = |switch: Option<bool>, flag: u8| if switch == Some(true) { flag } else { 0 };
            pap.flags |= flag(format.keep_together, flag::KEEP) | flag(format.keep_with_next, flag::KEEP_FOLLOW);
            [pap.dya_before, pap.dya_after] =
                [format.space_before, format.space_after].map(|space| fitted(space.unwrap_or_default().0));
            pap.level = format.outline_level.filter(|&level| level < 9).map_or(0, |level| level + 1);
            pap.set_borders(&format.borders);
            format.shading.into_iter().for_each(|shading| pap.set_shading(blended(shading)));
            pap.set_frame(&format.frame);
        }
        pap
    }

    fn set_borders(&mut self, borders: &Borders) {
        let sides = [borders.left, borders.right, borders.top, borders.bottom]
            .map(|side| side.filter(|line| line.style != BorderStyle::None));
        let Some(line) = sides.into_iter().flatten().next() else { return };
        let mask: u8 = sides.iter().zip([1, 2, 4, 8]).filter(|side| side.0.is_some()).map(|side| side.1).sum();
        let style = match (line.style, line.width.0) {
            (BorderStyle::Double | BorderStyle::Triple, _) => 2,
            (_, ..10) => 0,
            (_, 10..24) => 1,
            _ => 3,
        };
        self.rhc |= style << 6 | if mask == 15 { 0x10 } else { 0x20 };
        self.border = color_code(line.color) << 4 | if mask == 15 { 0 } else { mask };
    }

    fn set_shading(&mut self, fill: Color) {
        let all = (0..=100_u8)
            .flat_map(|percent| (0..7_u8).map(move |color| (percent, color)))
            .filter(|_| fill != Color::WHITE);
        let nearest =
            all.min_by_key(|&(percent, color)| distance(tinted(COLORS[usize::from(color)], percent.into()), fill));
        (self.shade, self.pc) = nearest.map_or((0, 0), |(percent, color)| (percent, color << 4));
    }

    fn set_frame(&mut self, frame: &Frame) {
        let position = |position: Option<Position>, (first, named): (i16, &[Position])| match position {
            Some(Position::At(offset)) => fitted(offset.0.max(0)),
            other => first - i16::from(other.and_then(|other| code(named, other)).unwrap_or(0)),
        };
        // Nothing can be placed at a distance from the paragraph that follows it.
        let y = frame.y.filter(|_| frame.y_anchor != Some(Anchor::Text));
        (self.dxa_abs, self.dya_abs) = (position(frame.x, ACROSS), position(y, DOWN));
        self.dxa_width = frame.width.filter(|width| width.0 > 0).map_or(COLUMN_WIDE, |width| fitted(width.0));
        if !self.frame().is_unset() {
            let is_from_page = frame.y_anchor == Some(Anchor::Page) && self.dya_abs != DOWN.0;
            self.pc |= code(&ANCHORS, frame.x_anchor.unwrap_or_default()).unwrap_or(0) << 2 | u8::from(is_from_page);
            self.dxa_from_text = fitted(frame.horizontal_gap.unwrap_or_default().0);
        }
    }
}
