//! Fits the data of form fields, or shows it as text.

use model::*;
use wire::winword::forms::MOST_ENTRIES;

use super::Fit;
use super::ranges::plain_name;

/// What a box or list shows. A text field has that as its result.
pub fn shown(form: &FormField) -> String {
    match &form.input {
        FormInput::CheckBox { checked, .. } => if *checked { "[x]" } else { "[ ]" }.into(),
        FormInput::DropDown { entries, selected, .. } => entries.get(*selected).cloned().unwrap_or_default(),
        _ => String::new(),
    }
}

pub fn fit(form: &mut FormField, fit: &mut Fit<'_>) {
    let before = form.clone();
    let FormField { name, help, status, entry_macro, exit_macro, input, .. } = form;
    let mut texts = vec![(name, 20), (help, 255), (status, 138), (entry_macro, 32), (exit_macro, 32)];
    match input {
        FormInput::Text { default, format, max_length, .. } => {
            *max_length = (*max_length).min(0x7FFF);
            texts.extend([(default, 255), (format, 64)]);
        }
        FormInput::CheckBox { size, .. } => *size = size.map(|size| Twips(size.0.clamp(20, 31_680) / 10 * 10)),
        FormInput::DropDown { entries, selected, default } => {
            // The chosen entry stays, whatever its place.
            if (MOST_ENTRIES..entries.len()).contains(selected) {
                entries.swap(MOST_ENTRIES - 1, *selected);
            }
            entries.truncate(MOST_ENTRIES);
            [selected, default].into_iter().for_each(|index| *index = (*index).min(entries.len().saturating_sub(1)));
            texts.extend(entries.iter_mut().map(|entry| (entry, 255)));
        }
        _ => {}
    }
    texts.into_iter().for_each(|(text, longest)| *text = plain_name(text, longest));
    if *form != before {
        fit.lose(LossKind::FormField, "a text or list was too long");
    }
}
