//! Reports the loss of a property of formatting, under the name that Word's dialogs give it.

use model::{Cause, Impact, LossKind};

use crate::fit::Fit;

/// The properties whose names in the model aren't plain enough, or whose loss is no matter of appearance.
#[rustfmt::skip]
const NAMES: [(&str, &str, Impact); 43] = [
    // Struck words that look like any other are misread.
    ("strike", "strikethrough", Impact::Content),
    ("double_strike", "double strikethrough", Impact::Appearance),
    ("caps", "all capitals", Impact::Appearance),
    ("small_caps", "small capitals", Impact::Appearance),
    ("emboss", "embossing", Impact::Appearance),
    ("imprint", "engraving", Impact::Appearance),
    ("size", "font size", Impact::Appearance),
    ("color", "text colour", Impact::Appearance),
    ("underline_color", "underline colour", Impact::Appearance),
    ("baseline", "superscript or subscript", Impact::Appearance),
    ("raise", "raised or lowered text", Impact::Appearance),
    ("spacing", "character spacing", Impact::Appearance),
    ("scale", "character scale", Impact::Appearance),
    ("emphasis", "emphasis marks", Impact::Appearance),
    ("fit_text", "fitted text", Impact::Appearance),
    ("east_asian_layout", "Asian layout", Impact::Appearance),
    ("right_to_left", "right-to-left direction", Impact::Appearance),
    ("web_hidden", "hidden in web view", Impact::Metadata),
    ("no_proofing", "do not check spelling", Impact::Metadata),
    ("language", "language", Impact::Metadata),
    ("indent_left", "left indent", Impact::Appearance),
    ("indent_right", "right indent", Impact::Appearance),
    ("indent_first_line", "first line indent", Impact::Appearance),
    ("keep_together", "keep lines together", Impact::Appearance),
    ("outline_level", "outline level", Impact::Metadata),
    ("tabs", "tab stops", Impact::Appearance),
    ("no_line_numbers", "suppress line numbers", Impact::Appearance),
    ("no_hyphenation", "don't hyphenate", Impact::Appearance),
    ("east_asian_line_breaks", "Asian rules for line breaks", Impact::Appearance),
    ("word_wrap", "wrapping within words", Impact::Appearance),
    ("space_around_latin", "space between Asian and Latin text", Impact::Appearance),
    ("space_around_digits", "space between Asian text and numbers", Impact::Appearance),
    ("character_alignment", "alignment of text on the line", Impact::Appearance),
    ("auto_space_before", "automatic space before", Impact::Appearance),
    ("auto_space_after", "automatic space after", Impact::Appearance),
    ("header", "repeat as header row", Impact::Appearance),
    ("height", "row height", Impact::Appearance),
    ("margins", "cell margins", Impact::Appearance),
    ("text_flow", "text direction", Impact::Appearance),
    ("no_wrap", "no wrapping in a cell", Impact::Appearance),
    ("hide_mark", "ignore the end of a cell", Impact::Appearance),
    ("rows_per_band", "banded rows", Impact::Appearance),
    ("columns_per_band", "banded columns", Impact::Appearance),
];

/// Reports that the property with this name in the model became another value, or else was dropped.
pub fn report(name: &str, is_rounded: bool, fit: &mut Fit<'_>) {
    if matches!(name, "inserted" | "deleted") {
        let cause = Cause::metadata(LossKind::Revision, "tracked changes lost their author or time");
        return fit.lose(cause.because("{format} doesn't record that"));
    }
    let (words, impact) = match NAMES.iter().find(|(known, ..)| *known == name) {
        Some(&(_, words, impact)) => (words.into(), impact),
        None => (name.replace('_', " "), Impact::Appearance),
    };
    let cause = if is_rounded {
        Cause::new(
            impact.min(Impact::Appearance),
            LossKind::Value,
            "the formatting \"{it}\" got the nearest value that {format} has",
        )
    } else {
        Cause::new(impact, LossKind::Formatting, "the formatting \"{it}\" was dropped")
            .because("{format} doesn't have it")
    };
    fit.lose(cause.about(&words));
}
