//! Finds the bound controls whose text is not, or may not be, what Word shows for their data.
//!
//! That matters where the data is left behind, and only the text stays.

use model::Document;
use model::markup::{Binding, Control, ControlInput};
use rustc_hash::FxHashSet;

use super::data::{Data, is_positional};
use super::instances::{Content, contents};
use super::values::{is_markup, text_of};

/// How the text of a control falls short of its data.
#[derive(Clone, Copy)]
pub enum Shortfall {
    /// The data has words or items that the text lacks.
    Words,
    /// The text has all the words of the data, but is another.
    Differs,
    /// The value can't be found out.
    Unknown,
}

/// A control that doesn't show its data.
pub struct Unshown {
    /// Its tag or title.
    pub name: String,
    /// What is amiss.
    pub shortfall: Shortfall,
}

/// The controls that [`show_data`](super::show_data) has left with another text than that of their data.
pub fn unshown_data(document: &mut Document) -> Vec<Unshown> {
    let mut all: Vec<Content> = contents(document).into_values().collect();
    all.sort_unstable_by_key(|content| content.wrapper.number);
    let mut data = Data::new(&document.kept.custom_xml, &document.properties);
    let mut unshown = Vec::new();
    for content in &all {
        if let Some(control) = content.wrapper.control()
            && let Some(binding) = &control.binding
            && let Some(shortfall) = shortfall(control, binding, content, &mut data)
        {
            unshown.push(Unshown { name: control.name.clone(), shortfall });
        }
    }
    unshown
}

fn shortfall(control: &Control, binding: &Binding, content: &Content, data: &mut Data<'_>) -> Option<Shortfall> {
    let shown = content.text.as_str();
    let words: FxHashSet<&str> = shown.split_whitespace().collect();
    let has_more = |text: &str| text.split_whitespace().any(|word| !words.contains(word));
    if control.input == ControlInput::Repeating {
        return match data.count(binding) {
            Some(count) if count > content.repeats.max(1) => Some(Shortfall::Words),
            Some(count) => (count < content.repeats).then_some(Shortfall::Differs),
            None => (!is_positional(&binding.path)).then_some(Shortfall::Unknown),
        };
    }
    let Some(address) = data.find(binding) else {
        // Word leaves the text as it is if there is no such node.
        if is_positional(&binding.path) {
            return None;
        }
        let guesses = data.guess(binding);
        let mut texts = guesses.into_iter().filter_map(|address| text_of(control, data.value(address), shown));
        return Some(if texts.any(|text| has_more(&text)) { Shortfall::Words } else { Shortfall::Unknown });
    };
    let value = data.value(address);
    match text_of(control, value, shown) {
        Some(text) if has_more(&text) => Some(Shortfall::Words),
        Some(text) => (text != shown).then_some(Shortfall::Differs),
        None if is_markup(value) => Some(Shortfall::Unknown),
        None => {
            let shows_a_value = !words.is_empty() && !control.shows_placeholder();
            let is_box = matches!(control.input, ControlInput::CheckBox { .. });
            (value.trim().is_empty() && shows_a_value && !is_box).then_some(Shortfall::Differs)
        }
    }
}
