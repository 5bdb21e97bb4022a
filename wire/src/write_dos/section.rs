//! The properties of sections. SEP.

use model::*;

use super::Dialect;
use crate::record::fitted;

record! {
    /// The properties of a section, which Word for DOS calls a division.
    pub struct Sep {
        /// Whether the style gives the properties, and above that bit the style's code.
        style: u8,
        /// Where it starts, the format of its page numbers, and when its line numbers start again.
        codes: u8,
        ya_page: u16,
        xa_page: u16,
        pgn_start: u16,
        ya_top: u16,
        dya_text: u16,
        xa_left: u16,
        /// The width of a column.
        dxa_text: u16,
        flags: u8,
        columns: u8,
        /// The header, from the top of the page.
        ya_rh1: u16,
        /// The footer, from the top of the page.
        ya_rh2: u16,
        dxa_columns: u16,
        dxa_gutter: u16,
        ya_pgn: u16,
        xa_pgn: u16,
        dxa_lnn: u16,
        n_lnn_mod: u8,
        /// Whether the top and the bottom margin stay as they are for a tall running head.
        hard_margins: u8,
    }
}

/// The bits of [`Sep::flags`].
#[allow(missing_docs)]
pub mod flag {
    pub const MIRROR_MARGINS: u8 = 0x10;
    pub const LINE_NUMBERS: u8 = 0x20;
    pub const PAGE_NUMBERS: u8 = 0x40;
    pub const NOTES_AT_END: u8 = 0x80;
}

/// The code of the usual section style.
pub const STANDARD: u8 = 105;

const CONTINUED: u16 = 0xFFFF;
/// The least width and height of the text.
const LEAST: i32 = 72;
const STARTS: [SectionStart; 5] = [
    SectionStart::Continuous,
    SectionStart::NewColumn,
    SectionStart::NewPage,
    SectionStart::OddPage,
    SectionStart::EvenPage,
];
const NUMBERS: [NumberFormat; 5] = [
    NumberFormat::Decimal,
    NumberFormat::UpperRoman,
    NumberFormat::LowerRoman,
    NumberFormat::UpperLetter,
    NumberFormat::LowerLetter,
];
const RESTARTS: [Restart; 3] = [Restart::EachPage, Restart::EachSection, Restart::Never];

impl Sep {
    /// What holds where a file stores nothing.
    pub fn usual(dialect: Dialect) -> Self {
        let head = dialect.pick(1080, 720);
        Self {
            style: dialect.pick(0, 2 * STANDARD),
            codes: 2,
            ya_page: 15840,
            xa_page: 12240,
            pgn_start: CONTINUED,
            ya_top: 1440,
            dya_text: 12960,
            xa_left: 1800,
            dxa_text: 8640,
            columns: 1,
            ya_rh1: head,
            ya_rh2: 15840 - head,
            dxa_columns: 720,
            ya_pgn: 720,
            xa_pgn: 10440,
            ..Self::default()
        }
    }

    /// The page set-up.
    pub fn lower(&self, dialect: Dialect) -> SectionFormat {
        let length = |value: u16| Twips(value.into());
        let rest = |whole: u16, used: Twips| (length(whole) - used).max(Twips::ZERO);
        let mut format = make!(SectionFormat {
            page_width: length(self.xa_page),
            page_height: length(self.ya_page),
            landscape: self.xa_page > self.ya_page,
            margin_top: length(self.ya_top),
            margin_bottom: rest(self.ya_page, length(self.ya_top) + length(self.dya_text)),
            margin_left: length(self.xa_left),
            margin_right: rest(self.xa_page, length(self.xa_left) + length(self.dxa_text)),
            header_distance: length(self.ya_rh1),
            footer_distance: rest(self.ya_page, length(self.ya_rh2)),
        });
        format.page_numbers.start = Some(self.pgn_start.into()).filter(|start| (1..=0x7FFF).contains(start));
        if dialect == Dialect::Write {
            return format;
        }
        let (count, gap) = (self.columns.max(1), length(self.dxa_columns));
        (format.columns, format.gutter) = (Columns::Even { count, gap }, length(self.dxa_gutter));
        let [room, others] =
            [format.margin_right - format.gutter, (length(self.dxa_text) + gap) * (i32::from(count) - 1)];
        // A width that leaves no room for the other columns is that of them all.
        format.margin_right = if others <= room { room - others } else { room.max(Twips::ZERO) };
        format.start = STARTS.get(usize::from(self.codes & 7)).copied().unwrap_or(SectionStart::NewPage);
        format.page_numbers.format = NUMBERS.get(usize::from(self.codes >> 3 & 7)).copied().unwrap_or_default();
        format.line_numbers = (self.flags & flag::LINE_NUMBERS != 0).then(|| {
            let restart = RESTARTS[usize::from(self.codes >> 6).min(2)];
            make!(LineNumbers { every: self.n_lnn_mod.max(1).into(), distance: length(self.dxa_lnn), restart })
        });
        for (margin, bit) in [(&mut format.margin_top, 1), (&mut format.margin_bottom, 2)] {
            *margin = if self.hard_margins & bit != 0 { -*margin } else { *margin };
        }
        format.footnotes.restart = Restart::EachSection;
        format.endnotes = format.footnotes;
        format
    }

    /// The nearest properties.
    pub fn raise(format: &SectionFormat, settings: &Settings, dialect: Dialect) -> Self {
        let (width, height) = (format.page_width.0, format.page_height.0);
        let (count, gap) = match &format.columns {
            Columns::Even { count, gap } => (i32::from(*count), gap.0),
            Columns::Uneven(columns) => (fitted(columns.len()), columns.first().map_or(0, |column| column.gap.0)),
        };
        let left = (format.margin_left.0 + dialect.pick(format.gutter.0, 0)).min(width - LEAST);
        let gutter = dialect.pick(0, format.gutter.0).min(width - LEAST - left);
        let text = (width - left - gutter - format.margin_right.0).max(LEAST);
        let count = dialect.pick(1, count).clamp(1, (text + gap) / (LEAST + gap));
        let top = format.margin_top.0.abs().min(height - LEAST);
        let mut sep = Self {
            ya_page: fitted(height),
            xa_page: fitted(width),
            pgn_start: format.page_numbers.start.map_or(CONTINUED, |start| fitted(start.clamp(1, 0x7FFF))),
            ya_top: fitted(top),
            dya_text: fitted((height - top - format.margin_bottom.0.abs()).max(LEAST)),
            xa_left: fitted(left),
            dxa_text: fitted((text + gap) / count - gap),
            ya_rh1: fitted(format.header_distance.0),
            ya_rh2: fitted(height - format.footer_distance.0),
            ..Self::usual(dialect)
        };
        if dialect == Dialect::Dos {
            let code = |found: Option<usize>| fitted::<u8>(found.unwrap_or(0));
            let start = code(STARTS.iter().position(|&start| start == format.start));
            sep.codes = start | code(NUMBERS.iter().position(|&number| number == format.page_numbers.format)) << 3;
            (sep.columns, sep.dxa_columns, sep.dxa_gutter) = (fitted(count), fitted(gap), fitted(gutter));
            if let Some(lines) = format.line_numbers {
                sep.codes |= code(RESTARTS.iter().position(|&restart| restart == lines.restart)) << 6;
                (sep.flags, sep.dxa_lnn, sep.n_lnn_mod) =
                    (flag::LINE_NUMBERS, fitted(lines.distance.0), fitted(lines.every));
            }
            sep.flags |= (u8::from(settings.mirror_margins) * flag::MIRROR_MARGINS)
                | (u8::from(settings.endnotes_after_section) * flag::NOTES_AT_END);
            let has_bottom = top + i32::from(sep.dya_text) < height;
            sep.hard_margins =
                u8::from(format.margin_top.0 < 0) | u8::from(format.margin_bottom.0 < 0 && has_bottom) << 1;
        }
        sep
    }
}
