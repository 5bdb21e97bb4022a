//! Ticks check boxes, and chooses from drop-down lists.

use model::{Error, FormField, FormInput, Inline, Result, Run};

pub fn form(run: &Run) -> Option<&FormField> {
    if let Inline::FieldStart(field) = &run.content { field.form.as_deref() } else { None }
}

/// Sets the form field that this run starts.
pub fn choose(run: &mut Run, value: &str) -> Result<()> {
    let Inline::FieldStart(field) = &mut run.content else { return Ok(()) };
    let Some(FormField { name, input, .. }) = field.form.as_deref_mut() else { return Ok(()) };
    let refuse = |choices: &str| Error::BadValue { name: name.clone(), reason: format!("{value:?} is not {choices}") };
    let wanted = value.trim().to_lowercase();
    match input {
        FormInput::CheckBox { checked, .. } => {
            *checked = match wanted.as_str() {
                "true" | "yes" | "y" | "x" | "on" | "1" => true,
                "false" | "no" | "n" | "" | "off" | "0" => false,
                _ => return Err(refuse("yes or no, true or false, 1 or 0, or x")),
            }
        }
        FormInput::DropDown { entries, selected, .. } => {
            let exact = entries.iter().position(|entry| entry == value);
            match exact.or_else(|| entries.iter().position(|entry| entry.trim().to_lowercase() == wanted)) {
                Some(index) => *selected = index,
                None if wanted.is_empty() => {}
                None => return Err(refuse(&format!("one of {}", entries.join(", ")))),
            }
        }
        _ => {}
    }
    Ok(())
}
