//! Brings single values into the ranges and steps that Word allows.

use model::sparse::Sparse;
use model::*;
use wire::codes::{Coded, HORIZONTAL, NamedPositions, VERTICAL};

use super::Fit;

/// Twenty-two inches: the greatest length of anything.
pub const MOST: i32 = 31_680;
const MOST_TABS: usize = 64;

/// Whether XML and the binary formats can all hold a character as text.
pub fn is_printable(character: char) -> bool {
    !matches!(character, ..' ' | '\u{FFFE}' | '\u{FFFF}')
}

/// The start of a text that takes at most so many UTF-16 units.
pub fn shortened(text: &str, most: usize) -> &str {
    let mut units = 0;
    let beyond = text.char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > most
    });
    &text[..beyond.map_or(text.len(), |(index, _)| index)]
}

/// A name without the characters that no format holds, of at most so many UTF-16 units.
pub fn plain_name(name: &str, most: usize) -> String {
    shortened(&name.replace(|character| !is_printable(character), ""), most).into()
}

/// Paragraph formatting with other formatting beneath it, whose tab stops are left out if there would be too many.
pub fn underlaid(mut beneath: ParagraphFormat, above: &ParagraphFormat) -> ParagraphFormat {
    beneath.overlay(above);
    if beneath.tabs.as_slice().len() > MOST_TABS {
        beneath.tabs = above.tabs.clone();
    }
    beneath
}

impl Fit<'_> {
    /// Replaces a value, and reports it if that is a change.
    pub(super) fn change<T: PartialEq>(&mut self, value: &mut T, nearest: T, what: &str) {
        if *value != nearest {
            *value = nearest;
            self.lose(LossKind::Value, what);
        }
    }

    pub(super) fn clamp<'v, T: Ord + Copy + 'v>(
        &mut self,
        values: impl IntoIterator<Item = &'v mut T>,
        least: T,
        most: T,
        what: &str,
    ) {
        for value in values {
            self.change(value, (*value).clamp(least, most), what);
        }
    }

    pub(super) fn length<'v>(&mut self, lengths: impl IntoIterator<Item = &'v mut Twips>, least: i32, what: &str) {
        self.clamp(lengths, Twips(least), Twips(MOST), what);
    }

    fn stepped(&mut self, length: Option<&mut Twips>, step: i32, least: i32, most: i32, what: &str) {
        if let Some(length) = length {
            self.change(length, Twips((length.0.clamp(least, most) + step / 2).div_euclid(step) * step), what);
        }
    }

    /// Forgets a property that has no place here. One that only states the default is no loss.
    pub(super) fn forget<T: PartialEq>(&mut self, value: &mut Option<T>, default: T, what: &str) {
        if value.take().is_some_and(|value| value != default) {
            self.lose(LossKind::Formatting, what);
        }
    }

    pub(super) fn border(&mut self, border: &mut Option<Border>) {
        match border {
            Some(border) if border.style == BorderStyle::None => *border = Border::NONE,
            Some(border) => self.stepped(Some(&mut border.space), 20, 0, 620, "distance of a border"),
            None => {}
        }
    }

    /// Fits borders, of which only the four sides and those that `inner` names have a place: between rows, between
    /// columns, and the diagonals.
    pub(super) fn borders(&mut self, borders: &mut Borders, inner: [bool; 3]) {
        let Borders {
            top, left, bottom, right, inside_horizontal, inside_vertical, diagonal_down, diagonal_up, ..
        } = borders;
        [top, left, bottom, right].into_iter().for_each(|side| self.border(side));
        let others = [inside_horizontal, inside_vertical, diagonal_down, diagonal_up];
        for (side, has_place) in others.into_iter().zip([inner[0], inner[1], inner[2], inner[2]]) {
            self.border(side);
            if !has_place {
                self.forget(side, Border::NONE, "inner border");
            }
        }
    }

    fn shading(&mut self, shading: &mut Option<Shading>) {
        if let Some(Shading { pattern: pattern @ Pattern::Tint(_), .. }) = shading {
            let share = |pattern: Pattern| match pattern {
                Pattern::Clear => Some(0),
                Pattern::Tint(share) => Some(share),
                Pattern::Solid => Some(1000),
                _ => None,
            };
            let known = Pattern::CODES.iter().filter(|row| self.can.fine_tints || !row.2.is_empty()).map(|row| row.0);
            let nearest = known.filter_map(|known| Some((share(known)?.abs_diff(share(*pattern)?), known)));
            let nearest = nearest.min_by_key(|candidate| candidate.0).map_or(Pattern::Clear, |candidate| candidate.1);
            self.change(pattern, nearest, "shading pattern");
        }
    }

    fn margins(&mut self, Margins { top, left, bottom, right, .. }: &mut Margins) {
        self.length([top, left, bottom, right].into_iter().flatten(), 0, "margin in a table");
    }

    fn height(&mut self, height: &mut Option<Height>) {
        match height {
            Some(Height::AtLeast(Twips(..=0)) | Height::Exact(Twips(..=0))) => *height = Some(Height::Auto),
            Some(Height::AtLeast(length) | Height::Exact(length)) => self.length([length], 1, "height"),
            _ => {}
        }
    }

    fn width(&mut self, width: &mut Option<Width>, most_share: u16) {
        match width {
            Some(Width::Fixed(length)) => self.length([length], 0, "width in a table"),
            Some(Width::Share(share)) => self.clamp([share], 0, most_share, "width in a table"),
            _ => {}
        }
    }

    /// The binary formats reserve some offsets for the named positions. A twip further no one can tell.
    fn position(&mut self, position: &mut Position, named: &NamedPositions) {
        match position {
            Position::At(offset) => {
                self.length([&mut *offset], 1 - MOST, "position");
                offset.0 += i32::from(named.iter().any(|row| row.1 == offset.0));
            }
            _ if !named.iter().any(|row| row.0 == *position) => *position = named[0].0,
            _ => {}
        }
    }

    /// In the binary formats, embossing and imprinting go with no like effect.
    pub(super) fn exclusive_effects(&mut self, format: &mut CharFormat) {
        let is_drawn = [format.outline, format.shadow].contains(&Some(true));
        for (is_excluded, effect) in
            [(is_drawn || format.imprint == Some(true), &mut format.emboss), (is_drawn, &mut format.imprint)]
        {
            if self.can.is_binary() && effect.take_if(|on| *on && is_excluded).is_some() {
                self.lose(LossKind::Formatting, "embossing or imprinting beside a like effect");
            }
        }
    }

    pub(super) fn character_values(&mut self, format: &mut CharFormat) {
        (format.inserted, format.deleted, format.changed) = (None, None, None);
        self.exclusive_effects(format);
        self.stepped(format.size.as_mut(), 10, 20, 32_760, "font size");
        self.stepped(format.size_complex.as_mut(), 10, 0, 32_760, "font size");
        self.stepped(format.kerning.as_mut(), 10, 0, 32_760, "kerning");
        self.stepped(format.raise.as_mut(), 10, -MOST, MOST, "raised text");
        self.length(&mut format.spacing, -MOST, "character spacing");
        self.length(format.fit_text.as_mut().map(|fit| &mut fit.width), 0, "fitted text");
        // Word takes a scale of zero for the usual one.
        format.scale = format.scale.map(|scale| if scale == 0 { 100 } else { scale });
        self.clamp(&mut format.scale, 1, 600, "character scale");
        self.border(&mut format.border);
        self.shading(&mut format.shading);
        for language in [&mut format.language, &mut format.language_east_asian, &mut format.language_complex] {
            let Some(tag) = language.take() else { continue };
            let known = if self.can.language_ids {
                let general = || wire::languages::id(tag.split(['-', '_']).next()?);
                wire::languages::id(&tag).or_else(general).map(wire::languages::tag)
            } else {
                Some(plain_name(&tag, 84)).filter(|tag| !tag.is_empty())
            };
            if !known.as_ref().is_some_and(|known| known.eq_ignore_ascii_case(&tag)) {
                self.lose(LossKind::Value, "language");
            }
            *language = known.map(|known| if tag == *known { tag } else { known.into() });
        }
    }

    pub(super) fn paragraph_values(&mut self, format: &mut ParagraphFormat) {
        format.changed = None;
        let indents = [&mut format.indent_left, &mut format.indent_right, &mut format.indent_first_line];
        self.length(indents.into_iter().flatten(), -MOST, "indent");
        self.clamp(&mut format.indent_first_line_chars, -i16::MAX, i16::MAX, "indent");
        self.length([&mut format.space_before, &mut format.space_after].into_iter().flatten(), 0, "paragraph spacing");
        let lines = [&mut format.space_before_lines, &mut format.space_after_lines];
        self.clamp(lines.into_iter().flatten(), -20, 31_680, "paragraph spacing");
        match &mut format.line_spacing {
            Some(LineSpacing::Multiple(lines)) => self.clamp([lines], 0, 31_680, "line spacing"),
            Some(LineSpacing::AtLeast(length)) => self.length([length], 0, "line spacing"),
            Some(spacing @ LineSpacing::Exact(Twips::ZERO)) => *spacing = LineSpacing::AtLeast(Twips::ZERO),
            Some(LineSpacing::Exact(length)) => self.length([length], 1, "line spacing"),
            None => {}
        }
        self.clamp(&mut format.list_level, 0, 8, "list level");
        self.clamp(&mut format.outline_level, 0, 9, "outline level");
        self.tabs(&mut format.tabs, MOST_TABS);
        self.borders(&mut format.borders, [true, false, false]);
        self.shading(&mut format.shading);

        let frame = &mut format.frame;
        frame.x.iter_mut().for_each(|x| self.position(x, HORIZONTAL));
        frame.y.iter_mut().for_each(|y| self.position(y, VERTICAL));
        let lengths = [&mut frame.width, &mut frame.horizontal_gap, &mut frame.vertical_gap];
        self.length(lengths.into_iter().flatten(), 0, "frame");
        self.height(&mut frame.height);
        if let Some(DropCap::Dropped(lines) | DropCap::InMargin(lines)) = &mut frame.drop_cap {
            self.clamp([lines], 1, 10, "drop cap");
        }
    }

    pub(super) fn tabs(&mut self, tabs: &mut TabStops, most: usize) {
        let stops = tabs.as_slice().iter().filter(|stop| (-MOST..=MOST).contains(&stop.position.0)).take(most);
        let kept: TabStops =
            stops.map(|&stop| if stop.kind == TabKind::Clear { stop.leader(TabLeader::None) } else { stop }).collect();
        if kept.as_slice().len() < tabs.as_slice().len() {
            self.lose(LossKind::Formatting, "tab stop");
        }
        *tabs = kept;
    }

    pub(super) fn table_values(&mut self, format: &mut TableFormat) {
        format.changed = None;
        self.width(&mut format.width, 30_000);
        format.alignment = format.alignment.map(|to| if to > Alignment::Right { Alignment::Left } else { to });
        // The indent is that of the text, so it may lie a cell's margin beyond the farthest edge.
        self.clamp(&mut format.indent, Twips(-MOST), Twips(2 * MOST), "indent of a table");
        self.borders(&mut format.borders, [true, true, false]);
        self.shading(&mut format.shading);
        self.margins(&mut format.cell_margins);
        self.clamp(&mut format.cell_spacing, Twips::ZERO, Twips(MOST / 2), "cell spacing");
        for band in [&mut format.rows_per_band, &mut format.columns_per_band] {
            band.take_if(|size| *size == 0);
            self.clamp(band, 1, 3, "band");
        }
        if let Some(position) = &mut format.position {
            self.position(&mut position.x, HORIZONTAL);
            self.position(&mut position.y, VERTICAL);
            self.margins(&mut position.gaps);
        }
    }

    pub(super) fn row_values(&mut self, format: &mut RowFormat) {
        (format.inserted, format.deleted, format.changed) = (None, None, None);
        self.height(&mut format.height);
    }

    pub(super) fn cell_values(&mut self, format: &mut CellFormat) {
        format.changed = None;
        self.width(&mut format.width, 5_000);
        self.borders(&mut format.borders, [true; 3]);
        self.shading(&mut format.shading);
        self.margins(&mut format.margins);
        self.clamp(&mut format.vertical_alignment, VerticalAlignment::Top, VerticalAlignment::Bottom, "cell alignment");
    }
}
