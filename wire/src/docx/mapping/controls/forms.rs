//! Lets a form field stand for a content control, so that programs, templates and Word 97 can fill it.
//!
//! The field's runs stay within the control, and its start says that it stands for that. For DOCX the field goes
//! again, and what it was filled with stays.

use model::markup::{Control, ControlInput};
use model::*;
use rustc_hash::FxHashSet;

use super::instances::{Leaf, change_wrappers, for_each_leaf};
use crate::winword::mapping::forms::MOST_ENTRIES;

/// The most characters in the name of a form field.
const LONGEST_NAME: usize = 20;

/// The form field that is like a control which shows this text.
fn form_of(control: &Control, shown: &str) -> Option<FormField> {
    let is_allowed = |character: &char| character.is_alphanumeric() || *character == '_';
    let name: String = control.name.chars().filter(is_allowed).take(LONGEST_NAME).collect();
    let mut form = match &control.input {
        ControlInput::Text => FormField::text(name, ""),
        ControlInput::CheckBox { checked, .. } => FormField::check_box(name, *checked),
        ControlInput::List(list) => {
            let mut entries: Vec<String> = list.iter().take(MOST_ENTRIES + 1).map(|entry| entry.text.clone()).collect();
            let found = entries.iter().position(|entry| entry == shown);
            if found.is_none() {
                entries.insert(0, shown.into());
            }
            let selected = found.unwrap_or(0);
            if entries.len() > MOST_ENTRIES {
                FormField::text(name, "")
            } else {
                FormField::new(name, FormInput::DropDown { entries, selected, default: selected })
            }
        }
        _ => return None,
    };
    form.disabled = control.is_locked;
    Some(form)
}

/// Whether a run holds what a user could type into a form field, and no tracked change.
pub(super) fn is_plain(run: &Run) -> bool {
    matches!(run.content, Inline::Text(_) | Inline::Symbol(_) | Inline::Break(Break::Line)) && !run.format.is_revised()
}

/// Makes a form field of each control of the body that is of a kind that those have, and holds only text.
pub fn make_form_fields(document: &mut Document) {
    for_each_leaf(document, |Leaf { control, runs, story, may_be_joined, .. }| {
        // Its field would come to stand outside it.
        if may_be_joined {
            return;
        }
        let Some(first) = runs.first().cloned().filter(|_| story == Story::Body && runs.iter().all(is_plain)) else {
            return;
        };
        let text: String = runs.iter().filter_map(Run::text).collect();
        let Some(form) = form_of(control, &text) else { return };
        let has_result = matches!(form.input, FormInput::Text { .. });
        // The field of a check box shows the box alone, and no words beside it.
        if matches!(form.input, FormInput::CheckBox { .. }) && text.trim().chars().count() > 1 {
            return;
        }
        // A check box or list shows its own state in one formatting. Only a prompt may be evened out for that, and
        // only if no hidden text comes to show.
        let is_alike = |run: &Run| {
            let shows_alike = run.format.hidden == first.format.hidden && run.format.style == first.format.style;
            run.format == first.format || control.shows_placeholder() && shows_alike
        };
        if !has_result && runs.len() > 1 && !runs.iter().all(|run| run.text().is_some() && is_alike(run)) {
            return;
        }
        let shown = match first.content {
            _ if has_result => Inline::Text(String::new()),
            Inline::Text(_) => Inline::Text(text),
            other => other,
        };
        let instruction = Inline::Text(format!(" {} ", form.keyword()));
        let start = Inline::FieldStart(make!(Field { form: Some(form.into()), control: Some(shown.into()) }));
        let part = |content: Inline| Run { content, format: first.format.clone() };
        let mut result = std::mem::replace(runs, vec![part(start), part(instruction)]);
        if has_result {
            runs.push(part(Inline::FieldSeparator));
            runs.append(&mut result);
        }
        runs.push(part(Inline::FieldEnd));
    });
}

/// Replaces each form field that stands for a control by what it shows.
///
/// A field that a program has changed in more than its value stays, and its control goes. Returns how many did.
pub fn remove_form_fields(document: &mut Document) -> usize {
    let mut replaced = FxHashSet::default();
    for_each_leaf(document, |Leaf { number, control, runs, .. }| {
        let Some(start) = runs.iter().position(stands_for_control) else { return };
        if !unwrap_field(control, runs, start) {
            replaced.insert(number);
        }
    });
    // These have been moved out of their controls, or are what is left of one.
    document.for_each_paragraph_mut(|paragraph, _| {
        for run in &mut paragraph.runs {
            if let Inline::FieldStart(field) = &mut run.content {
                field.control = None;
            }
        }
    });
    if !replaced.is_empty() {
        change_wrappers(document, |wrapper| (!replaced.contains(&wrapper.number)).then(|| wrapper.kind.clone()));
    }
    replaced.len()
}

fn stands_for_control(run: &Run) -> bool {
    matches!(&run.content, Inline::FieldStart(field) if field.control.is_some())
}

/// Replaces the fields from an index on by what they show, and says whether it could. A template may have made several.
fn unwrap_field(control: &Control, runs: &mut Vec<Run>, start: usize) -> bool {
    let mut kept = runs[..start].to_vec();
    // For each open field, whether it stands for the control.
    let mut fields = field::OpenFields::<bool>::default();
    for run in &runs[start..] {
        let role = fields.step_with(&run.content, |field| field.control.is_some());
        let is_own = fields.innermost().is_some_and(|field| field.value);
        match (role, &run.content) {
            (field::Role::Start, Inline::FieldStart(field)) if is_own => match shown_run(control, field, &run.format) {
                Some(shown) if shown.text() == Some("") => {}
                Some(shown) => append_run(&mut kept, shown),
                None => return false,
            },
            (field::Role::Separator, _) if is_own => {}
            (field::Role::End(field), _) if field.value => {}
            (_, Inline::Text(_)) if fields.instruction_mut().is_some_and(|is_own| *is_own) => {}
            _ => append_run(&mut kept, run.clone()),
        }
    }
    if !fields.is_empty() {
        return false;
    }
    if kept.is_empty() {
        append_text(&mut kept, "", &markup::only_wrappers(&runs[start].format.wrappers));
    }
    *runs = kept;
    true
}

/// What a control shows for the state of its field, unless the field has been changed in another way.
fn shown_run(control: &Control, field: &Field, format: &Shared<CharFormat>) -> Option<Run> {
    let form = field.form.as_deref()?;
    let mut run = Run { content: field.control.as_deref()?.clone(), format: format.clone() };
    let mut expected = form_of(control, run.text().unwrap_or_default())?;
    match (&mut expected.input, &form.input, &control.input) {
        (
            FormInput::CheckBox { checked: before, .. },
            FormInput::CheckBox { checked, .. },
            ControlInput::CheckBox { on, off, .. },
        ) if before != checked => {
            *before = *checked;
            let mark = if *checked { on } else { off };
            run.content = Inline::Text(mark.character.into());
            if let Some(font) = &mark.font {
                run.format.set_font(font.clone());
            }
        }
        (FormInput::DropDown { selected: before, .. }, FormInput::DropDown { entries, selected, .. }, _)
            if before != selected =>
        {
            *before = *selected;
            run.content = Inline::Text(entries.get(*selected)?.clone());
        }
        // Whether a list has too many entries depends on the text that it showed.
        (FormInput::DropDown { .. }, FormInput::Text { .. }, _) => expected.input = FormField::text("", "").input,
        _ => {}
    }
    (expected == *form).then_some(run)
}
