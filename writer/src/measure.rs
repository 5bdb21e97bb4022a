//! Estimates how wide text is, for layouts that are made of tabs. Its formatting is stated directly.

use model::field::{OpenFields, Role};
use model::*;
use wire::record::saturated;

/// The width of the characters of a typewriter font, in thousandths of the size.
const FIXED_PITCH: i32 = 600;

/// The width of a character in thousandths of the size, in a wide font without serifs. Too much does less harm than
/// too little, which would push the text past its next tab stop.
fn thousandths(character: char) -> i32 {
    match character {
        '\u{AD}' | '\u{300}'..'\u{370}' | '\u{200B}'..='\u{200F}' => 0,
        ' ' | '\u{A0}' | '\t' | 'i' | 'j' | 'l' | 'f' | 't' | 'I' | '.' | ',' | ':' | ';' | '!' | '|' | '\'' | '/' => {
            280
        }
        'r' | '(' | ')' | '[' | ']' | '-' | '"' | '*' => 350,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '—' | '…' => 900,
        '\u{2E80}'.. => 1000,
        _ if character.is_uppercase() => 720,
        _ => 560,
    }
}

pub fn text_width(text: &str, format: &CharFormat) -> Twips {
    if format.hidden == Some(true) {
        return Twips::ZERO;
    }
    let font = format.font.as_deref().unwrap_or_default();
    let is_fixed = ["Courier", "Mono", "Consol", "modern a"].iter().any(|name| font.contains(name));
    let is_caps = [format.caps, format.small_caps].contains(&Some(true));
    let advance = |next: char| {
        let own = thousandths(if is_caps { next.to_ascii_uppercase() } else { next });
        i64::from(if is_fixed && own > 0 { own.max(FIXED_PITCH) } else { own })
    };
    let sum: i64 = text.chars().map(advance).sum();
    let mut percent = if font.starts_with("Times") { 92 } else { 100 };
    if format.bold == Some(true) && !is_fixed {
        percent += 7;
    }
    Twips(saturated(sum * i64::from(format.size.unwrap_or(pt(12)).0) * percent / 100_000))
}

/// The width of runs on one line, without the instructions of their fields.
pub fn width<'a>(runs: impl IntoIterator<Item = &'a Run>) -> Twips {
    let mut fields = OpenFields::new();
    let mut sum = Twips::ZERO;
    for run in runs {
        fields.step(&run.content);
        match &run.content {
            Inline::Text(text) if !fields.in_instruction() => sum += text_width(text, &run.format),
            Inline::Symbol(_) | Inline::Note(_) | Inline::NoteNumber => sum += text_width("M", &run.format),
            // The others take no room, or get a line to themselves.
            _ => {}
        }
    }
    sum
}

/// Cuts runs into words, each with the space after it. A field stays whole, and a break ends a word.
pub fn words(runs: Vec<Run>) -> Vec<Vec<Run>> {
    let ends_word = |next: char| matches!(next, ' ' | '\t' | '-' | '\u{2E80}'..'\u{A000}');
    let mut words = Vec::new();
    let mut word = Vec::new();
    let mut fields = OpenFields::new();
    for run in runs {
        let is_free = fields.step(&run.content) == Role::Content && fields.is_empty();
        if is_free && let Some(text) = run.text() {
            for piece in text.split_inclusive(ends_word) {
                word.push(Run { content: Inline::Text(piece.replace('\t', " ")), format: run.format.clone() });
                if piece.ends_with(ends_word) {
                    words.push(std::mem::take(&mut word));
                }
            }
            continue;
        }
        let is_break = is_free && matches!(run.content, Inline::Break(_));
        word.push(run);
        if is_break {
            words.push(std::mem::take(&mut word));
        }
    }
    if !word.is_empty() {
        words.push(word);
    }
    words
}

/// Cuts a word into its characters, unless it holds a field.
pub fn characters(word: Vec<Run>) -> Vec<Vec<Run>> {
    if word.iter().any(|run| run.content == Inline::FieldEnd) {
        return vec![word];
    }
    let each = word.into_iter().flat_map(|run| match run.text() {
        Some(text) => text
            .chars()
            .map(|next| vec![Run { content: Inline::Text(next.into()), format: run.format.clone() }])
            .collect(),
        None => vec![vec![run]],
    });
    each.collect()
}
