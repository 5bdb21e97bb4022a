//! Reads the `name: value` lines between two `---` lines at the start of a Markdown file.

use model::{Cause, LossKind, Properties, PropertyValue, Report};

const SEVERAL_LINES: Cause = Cause::metadata(LossKind::Property, "the entry \"{it}\" of the front matter was skipped")
    .because("its value has several lines");

/// Takes the front matter into the properties, and returns the text that follows it.
pub fn take<'a>(text: &'a str, properties: &mut Properties, report: &mut Report) -> &'a str {
    let Some((entries, rest)) = split(text) else { return text };
    for Entry { name, value } in entries {
        let Some(value) = value else {
            report.lose(SEVERAL_LINES.about(name), None);
            continue;
        };
        let unquoted = ['"', '\''].iter().find_map(|&quote| value.strip_prefix(quote)?.strip_suffix(quote));
        let value = String::from(unquoted.unwrap_or(value));
        match name.to_ascii_lowercase().as_str() {
            "title" => properties.title = value,
            "author" => properties.author = value,
            "subject" => properties.subject = value,
            "description" => properties.description = value,
            "keywords" => properties.keywords = value.trim_matches(['[', ']']).into(),
            _ => properties.custom.push((name.into(), PropertyValue::Text(value))),
        }
    }
    rest
}

struct Entry<'a> {
    name: &'a str,
    /// `None` if it has several lines.
    value: Option<&'a str>,
}

/// `None` if the text starts otherwise: `---` may be a rule.
fn split(text: &str) -> Option<(Vec<Entry<'_>>, &str)> {
    let (first, mut rest) = text.split_once('\n')?;
    let mut entries: Vec<Entry<'_>> = Vec::new();
    while first.trim_end() == "---" && !rest.is_empty() {
        let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
        let line = line.trim_end();
        rest = after;
        if matches!(line, "---" | "...") {
            return (!entries.is_empty()).then_some((entries, rest));
        } else if line.is_empty() || line.starts_with('#') {
            entries.last()?;
        } else if line.starts_with([' ', '\t', '-']) {
            entries.last_mut()?.value = None;
        } else {
            let is_name = |name: &str| name.chars().all(|next| next.is_alphanumeric() || matches!(next, '_' | '-'));
            let (name, value) = line.split_once(':').filter(|(name, _)| is_name(name))?;
            entries.push(Entry { name, value: Some(value.trim()) });
        }
    }
    None
}
