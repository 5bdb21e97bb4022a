//! Fits text with its reading above it, or spells it out for a format that lacks that.

use model::*;
use wire::codes::Coded;

use crate::fit::Fit;
use crate::fit::round::ranges::in_half_points;
use crate::strings::{is_printable, plain_name};

const ROUNDED: Cause = Cause::appearance(
    LossKind::Value,
    "{n} phonetic {guide|guides} got the nearest size, place and font that Word allows",
);
const IN_BRACKETS: Cause =
    Cause::appearance(LossKind::Formatting, "{n} phonetic {guide follows its|guides follow their} text in brackets")
        .because("{format} can't put text above other text");

pub fn fit_values(ruby: &mut Ruby, fit: &mut Fit<'_>) {
    // A reading without text has no font.
    ruby.font.take_if(|_| !ruby.reading.contains(is_printable));
    let before = ruby.clone();
    ruby.base = plain_name(&ruby.base, usize::MAX);
    ruby.reading = plain_name(&ruby.reading, usize::MAX);
    ruby.size = in_half_points(ruby.size);
    ruby.raise = in_half_points(ruby.raise);
    ruby.font = ruby
        .font
        .take()
        .map(|font| plain_name(&font, 31).replace('"', "").into())
        .filter(|font: &Name| !font.is_empty());
    if *ruby != before {
        fit.lose(ROUNDED);
    }
}

/// The field by which Word 97 puts a reading above text, or else the reading in brackets.
pub fn spell_out(ruby: &Ruby, fit: &mut Fit<'_>) -> Vec<Inline> {
    if !fit.can.fields {
        fit.lose(IN_BRACKETS);
        return vec![Inline::Text(format!("{}({})", ruby.base, ruby.reading))];
    }
    let escaped = |text: &str| text.replace('\\', "\\\\").replace(',', "\\,").replace('(', "\\(").replace(')', "\\)");
    let reading = escaped(&ruby.reading);
    let base = escaped(&ruby.base);
    let code = ruby.alignment.code();
    let font = ruby.font.as_deref().unwrap_or("MS Mincho");
    let switch = ["", "\\ad", "\\ad", "\\al", "\\ar", "\\ar"][usize::from(code)];
    let half_points = ruby.size.0 / 10;
    let points_up = ruby.raise.0 / 20;
    let instruction = format!(
        "EQ \\* jc{code} \\* \"Font:{font}\" \\* hps{half_points} \\o{switch}(\\s\\up {points_up}({reading}),{base})"
    );
    vec![Inline::FieldStart(Field::default()), Inline::Text(instruction), Inline::FieldEnd]
}
