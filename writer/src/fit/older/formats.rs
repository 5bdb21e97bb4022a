//! Rounds the formatting of characters and paragraphs, in the styles and in the text.

use model::cascade::{Cascade, TOGGLES};
use model::walk::{NodeMut, walk_mut};
use model::*;
use model::{
    rewriter::Rewriter,
    sparse::{Shareable, Sparse},
};
use rustc_hash::FxHashSet;
use wire::code_page::CodePage;
use wire::languages;
use wire::winword::older::Version;
use wire::winword::older::languages::page_of_language;
use wire::winword::older::modifiers::MOST_TABS;
use wire::winword::older::pages::page_of_font;
use wire::winword::properties::character::{self, Beneath};
use wire::winword::properties::decoration::{color_from_ico, ico};
use wire::winword::properties::revision::{decode_marks, encode_marks};
use wire::winword::properties::{Indexes, paragraph};
use wire::winword::sprm;

use super::Target;
use crate::fit::Fit;
use crate::fit::direct::Resolver;

/// What has gone into other properties, or concerns only scripts that the version lacks.
#[rustfmt::skip]
const IMPLIED: [&str; 22] = [
    "indent_left_chars", "indent_right_chars", "indent_first_line_chars", "space_before_lines", "space_after_lines",
    "font_non_ascii", "font_east_asian", "font_complex", "script_hint", "size_complex", "bold_complex", "italic_complex",
    "complex_script", "language_east_asian", "language_complex", "snap_to_grid", "adjust_right_indent",
    "space_around_latin", "space_around_digits", "contextual_spacing", "auto_space_before", "auto_space_after",
];
/// A colour whose channels differ by less than this counts as a grey.
const MUTED: u8 = 48;
/// The shares of a pattern's colour that Word 2 and 6 can shade with, in thousandths.
const TINTS: [u16; 12] = [50, 100, 200, 250, 300, 400, 500, 600, 700, 750, 800, 900];

struct Rounding<'a, 'r> {
    fit: &'a mut Fit<'r>,
    version: &'static Version,
    indexes: Indexes,
}

/// What some of Word 97's modifiers come to in a version, in Word 97's terms again.
pub fn through(version: &Version, grpprl: &[u8]) -> Vec<u8> {
    let (mut old, mut new) = (Vec::new(), Vec::new());
    version.antiquate(grpprl, &mut old);
    version.modernize(&old, &mut new);
    new
}

/// Reports what formatting stated that it no longer does.
pub fn report<T: Shareable>(mut before: T, after: &T, neutral: &T, fit: &mut Fit<'_>) {
    before.clear_where_equal(after);
    for name in neutral::beyond(before, neutral).stated().into_iter().filter(|name| !IMPLIED.contains(name)) {
        match name {
            "inserted" | "deleted" => fit.lose(LossKind::Revision, "its author or time"),
            _ if after.stated().contains(&name) || name == "baseline" => {
                fit.lose(LossKind::Value, &name.replace('_', " "))
            }
            _ => fit.lose(LossKind::Formatting, &name.replace('_', " ")),
        }
    }
}

/// The colour of the palette that is most like another. Muted colours are nearest to grey, but keep their hue here.
fn nearest_color(color: Color) -> Color {
    let Color::Rgb(red, green, blue) = color else { return color };
    let (least, most) = (red.min(green).min(blue), red.max(green).max(blue));
    if most - least < MUTED {
        return color_from_ico(ico(color));
    }
    let full = if most < 0xE0 { 0x80 } else { 0xFF };
    let [red, green, blue] = [red, green, blue]
        .map(|channel| if 5 * u32::from(channel - least) > 3 * u32::from(most - least) { full } else { 0 });
    Color::Rgb(red, green, blue)
}

/// The shading with the colours and patterns of the version that looks most like another.
pub fn nearest_shading(shading: Shading) -> Shading {
    let is_known = |color: Color| color_from_ico(ico(color)) == color;
    let share = match shading.pattern {
        Pattern::Clear => 0,
        Pattern::Solid => 1000,
        Pattern::Tint(share) => share,
        _ => return shading,
    };
    if is_known(shading.fill) && is_known(shading.pattern_color) && (share % 1000 == 0 || TINTS.contains(&share)) {
        return shading;
    }
    let channels = |color: Color, usual: u8| {
        (if let Color::Rgb(red, green, blue) = color { [red, green, blue] } else { [usual; 3] }).map(i32::from)
    };
    let blend = |fill: Color, pattern: Color, share: u16| {
        let (fill, pattern) = (channels(fill, 255), channels(pattern, 0));
        [0, 1, 2].map(|index| fill[index] + (pattern[index] - fill[index]) * i32::from(share) / 1000)
    };
    let wanted = blend(shading.fill, shading.pattern_color, share);
    let colors = || (1..=16_u8).map(color_from_ico);
    let tints = colors().flat_map(|color| TINTS.map(|share| (Color::WHITE, color, share)));
    let distance = |&(fill, color, share): &(Color, Color, u16)| {
        blend(fill, color, share).into_iter().zip(wanted).map(|(one, other)| (one - other).pow(2)).sum::<i32>()
    };
    let (fill, pattern_color, share) =
        colors().map(|fill| (fill, Color::Auto, 0)).chain(tints).min_by_key(distance).unwrap_or_default();
    make!(Shading { fill, pattern_color, pattern: if share == 0 { Pattern::Clear } else { Pattern::Tint(share) } })
}

pub fn fit(document: &mut Document, Target { version, page, .. }: Target, fit: &mut Fit<'_>) {
    let fonts = document.fonts.iter().map(|font| font.name.clone()).collect();
    let styles = document.styles.styles.iter().map(|style| Some((style.name.clone(), style.kind))).collect();
    let indexes = Indexes::new(fonts, styles, document.lists.lists.len()).with_authors(vec!["Unknown".into()]);
    let with_page: FxHashSet<Name> =
        document.fonts.iter().filter(|font| page_of_font(font).is_some()).map(|font| font.name.clone()).collect();
    let (old, mut resolver) = (Cascade::new(&document.styles), Resolver::new(&document.styles));
    let mut all = Rounding { fit, version, indexes };
    all.styles(&mut document.styles, &old);
    let new = Cascade::new(&document.styles);
    let (mut characters, mut paragraphs) =
        (Rewriter::<CharFormat, (Option<Name>, bool)>::default(), Rewriter::default());
    walk_mut(document, &mut |node, place| match node {
        NodeMut::Blocks(blocks) => resolver.close_up(blocks),
        NodeMut::Paragraph(Paragraph { runs, format, mark, .. }) => {
            all.fit.place = Some(place);
            let texts = runs
                .iter_mut()
                .filter(|run| !run.content.is_marker())
                .map(|Run { content, format }| (format, Some(&*content)));
            for (own, content) in texts.chain([(mark, None)]) {
                let whole = resolver.character(format, own);
                // A font that tells no page leaves that to the language, or else to the file.
                let read_in = || {
                    whole
                        .language
                        .as_deref()
                        .and_then(languages::id)
                        .and_then(page_of_language)
                        .filter(|_| version.has(sprm::CLid))
                        .unwrap_or(page)
                };
                let is_misread = matches!(content, Some(Inline::Text(text)) if !text.is_ascii()
                    && whole.font.as_ref().is_none_or(|font| !with_page.contains(font))
                    && is_other_text(text, read_in()));
                characters.rewrite(own, (format.style.clone(), is_misread), |own| {
                    if is_misread {
                        all.fit.change(&mut own.language, Some("en-US".into()), "language of Western text");
                    }
                    let styled = new.character(format.style.as_ref(), &make!(CharFormat { style: own.style.clone() }));
                    all.of_run(own, &whole, &styled);
                });
            }
            let style = old.style(format.style.as_ref(), StyleKind::Paragraph);
            paragraphs.rewrite(format, (), |own| {
                all.paragraph(own, style.map_or(ParagraphFormat::empty(), |style| &style.paragraph))
            });
        }
        _ => {}
    });
}

/// Whether the Western bytes of a text are another in some page.
fn is_other_text(text: &str, page: CodePage) -> bool {
    let text = text.replace(['\u{AD}', '\u{2011}'], "");
    page != CodePage::WESTERN && page.decode(&CodePage::WESTERN.bytes(&text)) != text
}

impl Rounding<'_, '_> {
    fn styles(&mut self, sheet: &mut StyleSheet, old: &Cascade) {
        // Word 1 and 2 control widows in all paragraphs or in none.
        let allows_widows =
            self.version.chp.is_some() && old.paragraph(ParagraphFormat::empty()).widow_control == Some(false);
        for style in &mut sheet.styles {
            let base = style.based_on.as_ref().and_then(|base| old.style(Some(base), style.kind));
            style.paragraph.widow_control.take_if(|on| allows_widows && !*on);
            if wire::built_in_styles::fixed_slot(&style.name).is_some() {
                style.paragraph.outline_level = None;
            }
            self.paragraph(&mut style.paragraph, base.map_or(ParagraphFormat::empty(), |base| &base.paragraph));
            if allows_widows && base.is_none() {
                style.paragraph.widow_control = Some(false);
            }
            let whole = old.style(Some(&style.name), style.kind).map_or(CharFormat::EMPTY, |own| own.character.clone());
            self.character(&mut style.character, &whole, Some(style.kind));
        }
        let new = Cascade::new(sheet);
        for style in &mut sheet.styles {
            let base = style.based_on.as_ref().and_then(|base| new.style(Some(base), style.kind));
            self.forget_toggles(&mut style.character, base.map_or(CharFormat::empty(), |base| &base.character));
        }
    }

    /// Word 1 and 2 store only whether a toggle differs from the style.
    fn forget_toggles(&self, own: &mut CharFormat, styled: &CharFormat) {
        let mut styled = styled.clone();
        for toggle in TOGGLES.into_iter().filter(|_| self.version.chp.is_some()) {
            toggle(own).take_if(|on| *on == (*toggle(&mut styled) == Some(true)));
        }
    }

    /// `whole` is all that holds for the run, and `styled` what its styles come to.
    fn of_run(&mut self, own: &mut CharFormat, whole: &CharFormat, styled: &CharFormat) {
        if [whole.right_to_left, whole.complex_script].contains(&Some(true)) {
            (own.font, own.size) = (whole.font.clone(), whole.size.max(Some(pt(1))));
            (own.bold, own.italic) = (whole.bold.or(Some(false)), whole.italic.or(Some(false)));
        }
        for revision in [&mut own.inserted, &mut own.deleted].into_iter().flatten() {
            let author = self.fit.name(&revision.author, wire::winword::older::strings::LONGEST).into();
            self.fit.change(&mut revision.author, author, "name of an author");
        }
        self.character(own, whole, None);
        self.forget_toggles(own, styled);
    }

    fn character(&mut self, own: &mut CharFormat, whole: &CharFormat, kind: Option<StyleKind>) {
        let (before, version) = (own.clone(), self.version);
        if let (Some(Baseline::Superscript | Baseline::Subscript), false) =
            (own.baseline.or(whole.baseline), version.has(sprm::CIss))
        {
            let third = Twips(whole.size.unwrap_or(pt(10)).0 / 30 * 10);
            let lift = if whole.baseline == Some(Baseline::Superscript) { third } else { Twips(-third.0 / 20 * 10) };
            (own.size, own.raise) = (Some(third * 2), Some(lift));
        }
        // Light text would vanish without the shading behind it.
        let is_bare = !version.has(sprm::PShd80) || whole.shading.is_some_and(|shading| shading != Shading::default());
        own.color = own
            .color
            .map(nearest_color)
            .map(|color| if is_bare && color == Color::WHITE { Color::Auto } else { color });
        // Word 1 has no other way to say that text is deleted.
        if version.chp.is_some_and(|layout| !layout.has(sprm::CFRMarkDel)) {
            let is_both = (own.strike.is_some() || own.double_strike == Some(true)) && own.hidden.is_some();
            if is_both || own.deleted.is_some() {
                (own.strike, own.double_strike) = (None, None);
                own.hidden.take_if(|_| own.deleted.is_some());
            }
        }
        let mut chpx = Vec::new();
        encode_marks(own, &self.indexes, &mut chpx);
        character::encode(own, kind, &self.indexes, &mut chpx);
        let (chpx, unstyled) = (through(version, &chpx), |_: &CharFormat| CharFormat::EMPTY);
        let beneath =
            if kind == Some(StyleKind::Character) { Beneath::CharacterStyle } else { Beneath::Styles(&unstyled) };
        *own = character::decode(&chpx, &self.indexes, beneath, drop);
        [own.inserted, own.deleted] = decode_marks(&chpx, &self.indexes);
        report(before, own, &neutral::CHARACTER, self.fit);
    }

    fn paragraph(&mut self, own: &mut ParagraphFormat, inherited: &ParagraphFormat) {
        for (is_automatic, space) in
            [(own.auto_space_before, &mut own.space_before), (own.auto_space_after, &mut own.space_after)]
        {
            *space = if is_automatic == Some(true) { Some(pt(14)) } else { *space };
        }
        let (before, mut papx) = (own.clone(), Vec::new());
        own.shading = own.shading.map(nearest_shading);
        own.tabs = tabs_with_room(&own.tabs, &inherited.tabs);
        paragraph::encode(own, inherited, &self.indexes, &mut papx);
        *own = paragraph::decode(&through(self.version, &papx), &self.indexes, ParagraphFormat::empty(), drop);
        (own.style, own.list, own.list_level) = (before.style.clone(), before.list, before.list_level);
        report(before, own, &neutral::PARAGRAPH, self.fit);
    }
}

/// Drops the last of a paragraph's new tab stops, until there is room for them beside those that it inherits.
fn tabs_with_room(own: &TabStops, inherited: &TabStops) -> TabStops {
    let is_set = |stop: &&TabStop| stop.kind != TabKind::Clear;
    let is_inherited =
        |stop: &TabStop| inherited.as_slice().iter().filter(is_set).any(|other| other.position == stop.position);
    let cleared = own.as_slice().iter().filter(|stop| !is_set(stop) && is_inherited(stop)).count();
    let room = MOST_TABS.saturating_sub(inherited.as_slice().iter().filter(is_set).count() - cleared);
    let is_new = |stop: &&TabStop| is_set(stop) && !is_inherited(stop);
    let end = own.as_slice().iter().filter(is_new).nth(room).map(|stop| stop.position);
    own.as_slice().iter().filter(|stop| !is_new(stop) || end.is_none_or(|end| stop.position < end)).copied().collect()
}
