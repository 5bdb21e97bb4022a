//! Brings the text of each control and the data that it is bound to into agreement.
//!
//! Word shows the data, whatever text the file has. So what was filled in is stored in the data, and where that
//! can't be done, the control is no longer bound.

use std::sync::Arc;

use model::kept::KeptXml;
use model::markup::{Control, ControlInput, Wrapper, only_wrappers};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::data::{Address, Data};
use super::dates;
use super::forms::is_plain;
use super::instances::{Content, Leaf, append_shown, change_controls, contents, for_each_leaf};

/// The style of the prompt in an empty control.
const PLACEHOLDER_STYLE: &str = "Placeholder Text";

/// A control that is no longer bound to data.
pub struct Unbound {
    /// Its tag or title.
    pub name: String,
}

/// A control with the value that its text stands for, if there is one.
struct Bound<'a> {
    wrapper: &'a Wrapper,
    control: &'a Control,
    is_changed: bool,
    value: Option<String>,
}

/// Makes the properties and the data of each control follow the text that was filled in since it was read.
pub fn store_changes(document: &mut Document) -> Vec<Unbound> {
    let all = contents(document);
    let is_changed = |content: &Content| content.wrapper.control().is_some_and(|control| control.text != content.text);
    if !all.values().any(is_changed) {
        return Vec::new();
    }
    let mut data = Data::new(&document.kept.custom_xml, &document.properties);
    let mut groups: FxHashMap<Address, Vec<Bound<'_>>> = FxHashMap::default();
    let mut unbound = FxHashSet::default();
    for (&number, content) in &all {
        let Some(control) = content.wrapper.control() else { continue };
        let Some(binding) = &control.binding else { continue };
        let is_changed = is_changed(content);
        match data.find(binding) {
            Some(address) => {
                // Data can't be hidden, and another control would show it.
                let can_be_stored = !content.has_hidden && !is_markup(data.value(address));
                let value = value_of(control, &content.text).filter(|_| can_be_stored);
                groups.entry(address).or_default().push(Bound {
                    wrapper: &content.wrapper,
                    control,
                    is_changed,
                    value,
                });
            }
            None if is_changed => _ = unbound.insert(number),
            None => {}
        }
    }
    let mut values = Vec::new();
    for (address, group) in &groups {
        let mut changed = group.iter().filter(|bound| bound.is_changed);
        let Some(first) = changed.next() else { continue };
        let agree = changed.all(|other| other.value == first.value) && others_may_follow(group);
        match &first.value {
            Some(value) if agree => values.push((*address, value.clone())),
            _ => unbound.extend(group.iter().filter(|bound| bound.is_changed).map(|bound| bound.wrapper.number)),
        }
    }
    data.into_edits(values).apply(&mut document.kept.custom_xml, &mut document.properties);

    for_each_leaf(document, |Leaf { number, control, runs, .. }| {
        if control.shows_placeholder() && all.get(&number).is_some_and(is_changed) {
            for run in runs.iter_mut().filter(|run| run.format.style.as_deref() == Some(PLACEHOLDER_STYLE)) {
                run.format.style = control.format.style.clone();
            }
        }
    });
    let mut names = Vec::new();
    change_controls(document, |number, control| {
        if let Some(content) = all.get(&number).filter(|content| is_changed(content)) {
            follow_text(control, &content.text, value_of(control, &content.text).as_deref());
        }
        if unbound.contains(&number) {
            control.unbind();
            names.push(Unbound { name: control.name.clone() });
        }
    });
    names
}

/// Whether the unchanged controls of one node may take the value of the changed ones.
///
/// They may not if they could have been filled with the very text that they had: the copies that a template has made of
/// a control, and a control that takes its value by another name.
fn others_may_follow(group: &[Bound<'_>]) -> bool {
    let mut ids = FxHashSet::default();
    // Copies share their description, which tells them where there is no id.
    let mut descriptions = FxHashSet::default();
    let has_copies = group.iter().any(|bound| match bound.control.id {
        Some(id) => !ids.insert(id),
        None => !descriptions.insert(Arc::as_ptr(&bound.wrapper.kind)),
    });
    let changed_names: FxHashSet<&str> =
        group.iter().filter(|bound| bound.is_changed).map(|bound| bound.control.name.as_str()).collect();
    group.iter().filter(|bound| !bound.is_changed).all(|Bound { control, .. }| {
        let has_own_name = !control.name.is_empty() && !changed_names.contains(control.name.as_str());
        !has_copies && (!has_own_name || control.shows_placeholder())
    })
}

/// Whether a text has a tag that a template fills.
fn has_template_tag(text: &str) -> bool {
    text.split_once("{{").is_some_and(|(_, rest)| rest.contains("}}"))
}

/// Gives each bound control the text of its data. Returns how many bytes that added, and stops once they pass `room`.
///
/// Empty data leaves the text as it is, since Word then shows the control's prompt, which that usually is. A control
/// also keeps a text that has a template's tag, or of which a part is hidden: the data doesn't say which part.
pub fn show_data(document: &mut Document, room: usize) -> usize {
    let all = contents(document);
    let mut data = Data::new(&document.kept.custom_xml, &document.properties);
    let mut numbers: Vec<usize> = all.keys().copied().collect();
    numbers.sort_unstable();
    let mut stale = FxHashMap::default();
    let mut size = 0;
    for number in numbers {
        let content = &all[&number];
        let Some(control) = content.wrapper.control() else { continue };
        let Some(address) = control.binding.as_ref().and_then(|binding| data.find(binding)) else { continue };
        let value = data.value(address);
        size += value.len();
        if size > room {
            break;
        }
        if has_template_tag(&content.text) || content.has_hidden && content.has_visible {
            continue;
        }
        if let Some(text) = text_of(control, value, &content.text).filter(|text| *text != content.text) {
            let is_hidden = content.has_hidden;
            stale.insert(number, Update { old: &content.text, text, value: value.into(), is_hidden, is_made: false });
        }
    }
    if stale.is_empty() {
        return size;
    }
    for_each_leaf(document, |Leaf { number, control, runs, .. }| {
        if let Some(update) = stale.get_mut(&number) {
            update.is_made = replace_text(control, runs, update);
        }
    });
    change_controls(document, |number, control| {
        if let Some(update) = stale.get(&number).filter(|update| update.is_made) {
            follow_text(control, &update.text, Some(&update.value));
        }
    });
    size
}

struct Update<'a> {
    old: &'a str,
    text: String,
    value: String,
    /// The old text is hidden.
    is_hidden: bool,
    is_made: bool,
}

/// Replaces the runs of a control, unless it holds more than their text. Says whether it did.
fn replace_text(control: &Control, runs: &mut Vec<Run>, update: &Update<'_>) -> bool {
    let mut old = String::new();
    for run in runs.iter() {
        append_shown(&run.content, &mut old);
    }
    if old != update.old || !runs.iter().all(|run| is_plain(run) || run.content.is_marker()) {
        return false;
    }
    let first_text = runs.iter().find(|run| is_plain(run) && run.text() != Some(""));
    let mut format = first_text.or(runs.first()).map(|run| run.format.clone()).unwrap_or_default();
    if control.shows_placeholder() {
        let prompt = std::mem::replace(&mut format, control.format.clone());
        format = sparse::Sparse::overlaid(&*format, &only_wrappers(&prompt.wrappers)).into();
        format.hidden = if update.is_hidden { Some(true) } else { format.hidden.or(prompt.hidden) };
    }
    let markers: Vec<Run> = runs.drain(..).filter(|run| run.content.is_marker()).collect();
    for (index, line) in update.text.split('\n').enumerate() {
        if index > 0 {
            runs.push(Run { content: Inline::Break(Break::Line), format: format.clone() });
        }
        if !line.is_empty() {
            append_text(runs, line, &format);
        }
    }
    runs.extend(markers);
    true
}

/// Whether a value is a whole document, as that of a control for rich text is.
pub(super) fn is_markup(value: &str) -> bool {
    value.starts_with("<?xml") || value.starts_with("<pkg:package")
}

/// Text with line feeds for its line ends, and without the characters that XML forbids.
fn storable(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    text.replace(|character| matches!(character, ..'\t' | '\u{B}'..' ' | '\u{FFFE}' | '\u{FFFF}'), "")
}

/// What a control shows for a value, unless it goes on showing what it does.
pub(super) fn text_of(control: &Control, value: &str, shown: &str) -> Option<String> {
    if value.trim().is_empty() || is_markup(value) {
        return None;
    }
    let text = match &control.input {
        ControlInput::RichText | ControlInput::Text => value.into(),
        ControlInput::List(entries) => {
            entries.iter().find(|entry| entry.value == value).map_or(value, |entry| &entry.text).into()
        }
        ControlInput::CheckBox { checked, on, off } => {
            let is_on = matches!(value.trim(), "true" | "1");
            if is_on == *checked {
                return None;
            }
            let (old, new) = if is_on { (off, on) } else { (on, off) };
            // Words beside the box stay.
            match shown.split_once([old.character, new.character]) {
                Some((before, after)) => format!("{before}{}{after}", new.character),
                None => new.character.into(),
            }
        }
        ControlInput::Date { pattern, language } => match dates::parse(value) {
            Some(date) => {
                // Word has written the text for this very date, with its own calendars and names.
                let known = control.property("date").and_then(|date| dates::parse(date.attribute("fullDate")?));
                (known != Some(date) || control.shows_placeholder()).then(|| dates::show(date, pattern, language))?
            }
            None => value.into(),
        },
        ControlInput::Picture | ControlInput::Repeating | ControlInput::RepeatedItem | ControlInput::Generated => {
            return None;
        }
    };
    Some(storable(&text))
}

/// The value for which a control shows this text, if there is one.
fn value_of(control: &Control, text: &str) -> Option<String> {
    match &control.input {
        ControlInput::RichText | ControlInput::Text => Some(storable(text)),
        ControlInput::List(entries) => {
            Some(storable(entries.iter().find(|entry| entry.text == text).map_or(text, |entry| &entry.value)))
        }
        ControlInput::CheckBox { on, off, .. } => {
            let is_on = text.chars().eq([on.character]);
            (is_on || text.chars().eq([off.character])).then(|| is_on.to_string())
        }
        // Word would show a date by the control's pattern, and so not as it was filled in.
        ControlInput::Date { .. } => None,
        ControlInput::Picture | ControlInput::Repeating | ControlInput::RepeatedItem | ControlInput::Generated => None,
    }
}

/// Makes the properties of a control go with a new text.
fn follow_text(control: &mut Control, text: &str, value: Option<&str>) {
    control.text = text.into();
    control.properties.retain(|property| property.name() != "showingPlcHdr");
    if let (ControlInput::CheckBox { checked, .. }, Some(value)) = (&mut control.input, value) {
        *checked = matches!(value.trim(), "true" | "1");
    }
    let full_date = value.and_then(dates::parse).map(|date| date.to_string());
    for property in &mut control.properties {
        match property.name() {
            "date" => *property = with_attribute(property, "fullDate", full_date.as_deref()),
            "dropDownList" | "comboBox" => *property = with_attribute(property, "lastValue", None),
            _ => {}
        }
    }
}

/// An element with another value for an attribute of its own prefix, or without that. The value needs no escapes.
fn with_attribute(element: &KeptXml, name: &str, value: Option<&str>) -> KeptXml {
    let mut markup = element.markup().to_owned();
    let tag_end = markup.find('>').unwrap_or(0);
    let mut at = markup[..tag_end].trim_end_matches('/').len();
    let prefix =
        markup[1..].split([' ', '/', '>']).next().and_then(|own| own.split_once(':')).map_or("w", |(prefix, _)| prefix);
    let start = format!(" {prefix}:{name}=\"");
    if let Some(found) = markup[..tag_end].find(&start)
        && let Some(length) = markup[found + start.len()..].find('"')
    {
        markup.replace_range(found..=found + start.len() + length, "");
        at = found;
    }
    if let Some(value) = value {
        markup.insert_str(at, &format!("{start}{value}\""));
    }
    KeptXml::new(markup, element.links().to_vec())
}
