//! Rounds formatting to the properties that Write and Word for DOS store, and reports what that leaves out.

use model::neutral::{self, beyond};
use model::rewriter::Rewriter;
use model::sparse::{Shareable, Sparse};
use model::walk::{Node, NodeMut, walk, walk_mut};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use wire::code_page::CodePage;
use wire::font_pages::{marked, unmarked};
use wire::write_dos::character::{Chp, distance};
use wire::write_dos::fonts::{Ffn, general};
use wire::write_dos::paragraph::Pap;
use wire::write_dos::text::{FIELDS, field};
use wire::write_dos::{Dialect, picture};

use crate::fit::Fit;
use crate::fit::alphabet::spelled;

/// Write has nine bits for a font.
const MOST_FONTS: usize = 512;
/// The properties that have given their value to another, or that only matter with one that is reported.
#[rustfmt::skip]
const IMPLIED: [&str; 17] = [
    "font", "font_non_ascii", "font_east_asian", "font_complex", "size_complex", "bold_complex", "italic_complex",
    "script_hint", "complex_script", "language_east_asian", "language_complex", "contextual_spacing",
    "indent_left_chars", "indent_right_chars", "indent_first_line_chars", "space_before_lines", "space_after_lines",
];

pub struct Rounding {
    dialect: Dialect,
    described: FxHashMap<Name, Font>,
    fonts: Vec<Font>,
    /// The index that each font of the document has become.
    indexes: FxHashMap<Name, usize>,
    usual_font: Name,
    /// Some text is struck through without being deleted.
    has_strike: bool,
}

impl Rounding {
    pub fn new(document: &Document, dialect: Dialect) -> Self {
        let described = document.fonts.iter().map(|font| (font.name.clone(), font.clone())).collect();
        let usual_font = document.styles.default_character.font.clone().unwrap_or_else(|| "Times New Roman".into());
        Self {
            dialect,
            described,
            fonts: dialect.pick(Vec::new(), general()),
            indexes: FxHashMap::default(),
            usual_font,
            has_strike: false,
        }
    }

    /// Rounds all formatting, and returns a document without sections that has the fonts and the usual formatting.
    pub fn finish(mut self, document: &mut Document, fit: &mut Fit<'_>) -> Result<Document> {
        if self.dialect == Dialect::Write {
            self.font(&self.usual_font.clone(), fit);
        }
        let mut stored = self.dialect.document(self.fonts.clone());
        let usual = neutral::CHARACTER.overlaid(&stored.styles.default_character);
        let (mut characters, mut paragraphs) = (Rewriter::default(), Rewriter::default());
        walk_mut(document, &mut |node, place| {
            let NodeMut::Paragraph(paragraph) = node else { return };
            fit.place = Some(place);
            paragraphs.rewrite(&mut paragraph.format, (), |format| *format = self.paragraph(format, fit));
            if let [Run { content: Inline::Picture(picture), .. }] = &paragraph.runs[..] {
                let runs = stored_picture(picture, fit).map(Run::from).into_iter().collect();
                *paragraph = make!(Paragraph { runs, format: paragraph.format.clone() });
                paragraph.format.indent_first_line = None;
                return;
            }
            whole_fields(&mut paragraph.runs);
            let is_dark = paragraph
                .format
                .shading
                .is_some_and(|own| distance(own.fill, Color::BLACK) < distance(own.fill, Color::WHITE));
            let runs = paragraph.runs.iter_mut().filter(|run| !run.content.is_marker());
            for format in runs.map(|run| &mut run.format).chain([&mut paragraph.mark]) {
                characters
                    .rewrite(format, is_dark, |format| *format = beyond(self.character(format, is_dark, fit), &usual));
            }
        });
        if self.fonts.len() > MOST_FONTS {
            return Err(Error::TooLarge { format: fit.can.format, what: "more than 512 fonts" });
        }
        // While Word marks revisions, it takes all text that is struck through for deleted.
        if self.has_strike && std::mem::take(&mut document.settings.track_changes) {
            fit.lose(LossKind::Setting, "tracking of changes");
        }
        stored.fonts = self.fonts;
        Ok(stored)
    }

    /// The index of the font that stands for one.
    fn font(&mut self, name: &Name, fit: &mut Fit<'_>) -> usize {
        if let Some(&index) = self.indexes.get(name) {
            return index;
        }
        let mut font = self.described.get(name).cloned().unwrap_or_else(|| Font::new(name.clone()));
        if self.dialect == Dialect::Write {
            let western = spelled(name, CodePage::WESTERN, fit.can.font_name);
            let page = unmarked(name).1.unwrap_or(CodePage::WESTERN);
            let is_marked = unmarked(&western).1.unwrap_or(CodePage::WESTERN) == page && !western.is_empty();
            fit.change(
                &mut font.name,
                if is_marked { western } else { marked("Arial", page, fit.can.font_name) }.into(),
                "name of a font",
            );
            font = Ffn::raise(&font).lower(CodePage::WESTERN);
        }
        let index = self.fonts.iter().position(|known| known.name == font.name).unwrap_or_else(|| {
            if self.dialect == Dialect::Write {
                self.fonts.push(font);
                return self.fonts.len() - 1;
            }
            let family = match font.family {
                _ if font.pitch == FontPitch::Fixed => FontFamily::Monospace,
                FontFamily::Unknown => FontFamily::Serif,
                family => family,
            };
            let index = self.fonts.iter().position(|known| known.family == family).unwrap_or(0);
            fit.report.add_many(
                LossKind::Value,
                "font",
                fit.place,
                (self.fonts[index].alternative.as_ref() != Some(name)).into(),
            );
            index
        });
        *self.indexes.entry(name.clone()).or_insert(index)
    }

    fn character(&mut self, format: &CharFormat, is_on_dark: bool, fit: &mut Fit<'_>) -> CharFormat {
        let mut wanted = format.clone();
        wanted.color.take_if(|color| *color == Color::BLACK);
        let mut shown = wanted.clone();
        shown.color.take_if(|color| *color == Color::WHITE && !is_on_dark);
        let font = self.font(&format.font.clone().unwrap_or_else(|| self.usual_font.clone()), fit);
        let stored = Chp::raise(&shown, self.dialect, font % MOST_FONTS).lower(self.dialect, &self.fonts);
        self.has_strike |= stored.strike == Some(true);
        report(beyond(beyond(wanted, &neutral::CHARACTER), &stored), fit);
        stored
    }

    fn paragraph(&self, format: &ParagraphFormat, fit: &mut Fit<'_>) -> ParagraphFormat {
        let mut stored = Pap::raise(format, self.dialect).lower(self.dialect);
        // Other formats take an offset of zero for a named position.
        for offset in [&mut stored.frame.x, &mut stored.frame.y]
            .into_iter()
            .filter(|offset| **offset == Some(Position::At(Twips::ZERO)))
        {
            *offset = Some(Position::At(Twips(1)));
        }
        report(beyond(beyond(format.clone(), &neutral::PARAGRAPH), &stored), fit);
        beyond(stored, &neutral::PARAGRAPH)
    }
}

/// Keeps the first font and those that are used. Write's are in the order of their names.
pub fn settle_fonts(document: &mut Document, dialect: Dialect) {
    let mut used: FxHashSet<Name> = document.styles.default_character.font.iter().cloned().collect();
    walk(document, &mut |node, _| {
        if let Node::Paragraph(Paragraph { runs, mark, .. }) = node {
            used.extend(runs.iter().map(|run| &run.format).chain([mark]).filter_map(|format| format.font.clone()));
        }
    });
    document.fonts.retain(|font| used.contains(&font.name));
    if dialect == Dialect::Write {
        document.fonts[1..].sort_by(|one, other| one.name.cmp(&other.name));
    }
}

fn report(lost: impl Shareable, fit: &mut Fit<'_>) {
    for name in lost.stated().into_iter().filter(|name| !IMPLIED.contains(name)) {
        match name {
            "inserted" | "deleted" => fit.lose(LossKind::Revision, "its author and time"),
            _ => fit.lose(LossKind::Formatting, &name.replace('_', " ")),
        }
    }
}

/// Gives all parts of each field the formatting of its start, since it is one character.
fn whole_fields(runs: &mut Vec<Run>) {
    if !runs.iter().any(|run| matches!(run.content, Inline::FieldStart(_))) {
        return;
    }
    let mut rest = std::mem::take(runs).into_iter();
    while let Some(run) = rest.next() {
        if !matches!(run.content, Inline::FieldStart(_)) {
            runs.push(run);
            continue;
        }
        let parts: Vec<Run> = rest.by_ref().take_while(|run| run.content != Inline::FieldEnd).collect();
        let text: String = parts.iter().filter_map(Run::text).collect();
        let known = FIELDS.iter().filter(|known| text.trim_start().starts_with(known.1));
        runs.extend(
            known.flat_map(|known| field(known.1, known.2)).map(|content| Run { content, format: run.format.clone() }),
        );
    }
}

fn stored_picture(picture: &Picture, fit: &mut Fit<'_>) -> Option<Picture> {
    let mut wanted = picture.clone();
    for link in wanted.object.iter_mut().filter_map(|object| object.link.as_mut()) {
        for text in [&mut link.path, &mut link.item] {
            fit.change(text, spelled(text, CodePage::WESTERN, 255), "path of a linked object");
        }
    }
    let stored =
        picture::encode(&wanted, Twips::ZERO, 0).and_then(|bytes| picture::decode(&bytes).ok()).map(|stored| stored.0);
    let lost = [
        (LossKind::Picture, "its object can't be stored", stored.is_none()),
        (LossKind::Formatting, "crop of a picture", picture.crop != Crop::default()),
        (LossKind::Formatting, "border of a picture", picture.border.is_some()),
        (LossKind::Formatting, "tone of a picture", picture.tone != Tone::default()),
        (LossKind::Content, "description of a picture", !picture.alt_text.is_empty()),
    ];
    lost.into_iter().filter(|loss| loss.2).for_each(|loss| fit.lose(loss.0, loss.1));
    stored
}
