//! Keeps content controls in step with their text, their data and the form fields that stand for them.
//!
//! The reader and fit take the same steps, so that a saved file reads back as it was fitted.
//!
//! | Module | Job |
//! |---|---|
//! | `instances` | Numbers the wrappers, and finds what each control holds |
//! | `forms` | Makes a form field of a control, and the control of that again |
//! | `values` | Shows a bound control's data, and stores what was filled in |
//! | `unshown` | Finds the controls that are left with another text than their data |
//! | `data`, `dates` | Finds a value by its path, and shows a date by its pattern |

mod data;
mod dates;
mod forms;
mod instances;
mod unshown;
mod values;

pub use forms::{make_form_fields, remove_form_fields};
pub use instances::{change_wrappers, has_wrappers, note_texts, renumber};
pub use unshown::{Shortfall, Unshown, unshown_data};
pub use values::{Unbound, show_data, store_changes};
