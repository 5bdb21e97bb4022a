//! The values that formatting has where nothing states one.
//!
//! Fit compares with these, so that stating what holds anyway is no loss in a format that lacks the property. Each
//! property is listed, and a new one doesn't compile until it is.

use std::sync::LazyLock;

use crate::markup::{KeptProperties, Wrappers};
use crate::sparse::Sparse;
use crate::*;

/// What characters look like if nothing is stated, apart from their font, size and language.
pub static CHARACTER: LazyLock<CharFormat> = LazyLock::new(|| CharFormat {
    bold: Some(false),
    bold_complex: Some(false),
    italic: Some(false),
    italic_complex: Some(false),
    caps: Some(false),
    small_caps: Some(false),
    strike: Some(false),
    outline: Some(false),
    shadow: Some(false),
    emboss: Some(false),
    imprint: Some(false),
    hidden: Some(false),
    double_strike: Some(false),
    web_hidden: Some(false),
    style_separator: Some(false),
    no_proofing: Some(false),
    snap_to_grid: Some(true),
    right_to_left: Some(false),
    complex_script: Some(false),
    color: Some(Color::Auto),
    highlight: Some(Highlight::None),
    underline: Some(Underline::None),
    underline_color: Some(Color::Auto),
    baseline: Some(Baseline::Normal),
    raise: Some(Twips::ZERO),
    spacing: Some(Twips::ZERO),
    scale: Some(100),
    kerning: Some(Twips::ZERO),
    emphasis: Some(Emphasis::None),
    animation: Some(Animation::None),
    border: Some(Border::NONE),
    shading: Some(Shading::default()),
    // These come from the document.
    style: None,
    font: None,
    font_non_ascii: None,
    font_east_asian: None,
    font_complex: None,
    size: None,
    size_complex: None,
    language: None,
    language_east_asian: None,
    language_complex: None,
    // These have no value that means "off".
    script_hint: None,
    fit_text: None,
    east_asian_layout: None,
    inserted: None,
    deleted: None,
    changed: None,
    wrappers: Wrappers::EMPTY,
    kept: KeptProperties::EMPTY,
    alignment_tab: None,
});

/// What a paragraph looks like if nothing is stated.
pub static PARAGRAPH: LazyLock<ParagraphFormat> = LazyLock::new(|| ParagraphFormat {
    alignment: Some(Alignment::Left),
    indent_left: Some(Twips::ZERO),
    indent_right: Some(Twips::ZERO),
    indent_first_line: Some(Twips::ZERO),
    indent_left_chars: Some(0),
    indent_right_chars: Some(0),
    indent_first_line_chars: Some(0),
    mirror_indents: Some(false),
    space_before: Some(Twips::ZERO),
    space_after: Some(Twips::ZERO),
    space_before_lines: Some(0),
    space_after_lines: Some(0),
    auto_space_before: Some(false),
    auto_space_after: Some(false),
    contextual_spacing: Some(false),
    line_spacing: Some(LineSpacing::Multiple(240)),
    keep_with_next: Some(false),
    keep_together: Some(false),
    page_break_before: Some(false),
    widow_control: Some(true),
    list: Some(ListId::NONE),
    list_level: Some(0),
    outline_level: Some(9),
    borders: Borders { inside_horizontal: Some(Border::NONE), ..Borders::around(Border::NONE) },
    shading: Some(Shading::default()),
    right_to_left: Some(false),
    no_line_numbers: Some(false),
    no_hyphenation: Some(false),
    snap_to_grid: Some(true),
    adjust_right_indent: Some(true),
    east_asian_line_breaks: Some(true),
    word_wrap: Some(true),
    hanging_punctuation: Some(true),
    compress_initial_punctuation: Some(false),
    space_around_latin: Some(true),
    space_around_digits: Some(true),
    character_alignment: Some(CharacterAlignment::Auto),
    // These have no value that means "off".
    style: None,
    tabs: TabStops::EMPTY,
    frame: Frame::EMPTY,
    changed: None,
    wrappers: Wrappers::EMPTY,
    kept: KeptProperties::EMPTY,
    tight_wrap: None,
    number_changes: None,
});

/// Formatting without what `beneath` states alike.
pub fn beyond<T: Sparse>(mut format: T, beneath: &T) -> T {
    format.clear_where_equal(beneath);
    format
}
