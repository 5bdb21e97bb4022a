//! Estimates how wide text is, for layouts that are made of tabs. Its formatting is stated directly.

use model::*;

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
    let own = |next: char| thousandths(if is_caps { next.to_ascii_uppercase() } else { next });
    let sum: i64 = text
        .chars()
        .map(|next| i64::from(if is_fixed { own(next).max(600).min(600 * own(next)) } else { own(next) }))
        .sum();
    let percent =
        if font.starts_with("Times") { 92 } else { 100 } + if format.bold == Some(true) && !is_fixed { 7 } else { 0 };
    Twips(wire::record::fitted(sum * i64::from(format.size.unwrap_or(pt(12)).0) * percent / 100_000))
}

/// The width of runs on one line, without the instructions of their fields.
pub fn width<'a>(runs: impl IntoIterator<Item = &'a Run>) -> Twips {
    let mut is_instruction = false;
    let each = runs.into_iter().map(|run| match &run.content {
        Inline::FieldStart(_) | Inline::FieldSeparator | Inline::FieldEnd => {
            is_instruction = matches!(run.content, Inline::FieldStart(_));
            Twips::ZERO
        }
        Inline::Text(text) if !is_instruction => text_width(text, &run.format),
        Inline::Symbol(_) | Inline::Note(_) | Inline::NoteNumber => text_width("M", &run.format),
        _ => Twips::ZERO,
    });
    each.sum()
}

/// Cuts runs into words, each with the space after it. A field stays whole, and a break ends a word.
pub fn words(runs: Vec<Run>) -> Vec<Vec<Run>> {
    let (mut words, mut fields) = (vec![Vec::new()], 0_usize);
    let mut put = |run: Run, ends_word: bool| {
        words.last_mut().into_iter().for_each(|word| word.push(run.clone()));
        words.extend(ends_word.then(Vec::new));
    };
    for run in runs {
        fields += usize::from(matches!(run.content, Inline::FieldStart(_)));
        fields = fields.saturating_sub(usize::from(run.content == Inline::FieldEnd));
        let is_end = |next: char| matches!(next, ' ' | '\t' | '-' | '\u{2E80}'..'\u{A000}');
        match &run.content {
            Inline::Text(text) if fields == 0 => text.split_inclusive(is_end).for_each(|word| {
                put(
                    Run { content: Inline::Text(word.replace('\t', " ")), format: run.format.clone() },
                    word.ends_with(is_end),
                );
            }),
            Inline::Break(_) if fields == 0 => put(run, true),
            _ => put(run, false),
        }
    }
    words.retain(|word| !word.is_empty());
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
