//! Form fields, and the protection that makes a document a form.

use crate::{Field, Inline, Name, Paragraph, Twips};

/// A place that a user fills in.
///
/// ```
/// # use wordwright_model::*;
/// let mut doc = Document::new();
/// doc.push(Paragraph::from("Name: ").form_field(FormField::text("Name", "")));
/// doc.push(Paragraph::new().form_field(FormField::check_box("Agreed", false)).text(" I agree"));
/// doc.settings.protection = Some(Protection::new(Editing::Forms));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FormField {
    /// The name by which macros and other fields know it.
    pub name: String,
    /// What kind of input it takes.
    pub input: FormInput,
    /// A user can't change it.
    pub disabled: bool,
    /// Other fields are calculated again when a user leaves it.
    pub recalculate: bool,
    /// What the help key shows.
    pub help: String,
    /// What the status bar shows.
    pub status: String,
    /// The macro that runs when a user enters it.
    pub entry_macro: String,
    /// The macro that runs when a user leaves it.
    pub exit_macro: String,
}

/// What a form field takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum FormInput {
    /// Text. What a user typed is the result of the field.
    Text {
        /// What the text means.
        kind: TextInput,
        /// What it holds when the form is reset, or the formula that it calculates.
        default: String,
        /// How the text is formatted, such as `0.00` or `UPPERCASE`.
        format: String,
        /// The most characters, or 0 for any number.
        max_length: u16,
    },
    /// A box to tick.
    CheckBox {
        /// It is ticked.
        checked: bool,
        /// It is ticked when the form is reset.
        default: bool,
        /// Its size, unless that follows the text.
        size: Option<Twips>,
    },
    /// One of a list.
    DropDown {
        /// The entries.
        entries: Vec<String>,
        /// The index of the chosen one.
        selected: usize,
        /// The index of the one that is chosen when the form is reset.
        default: usize,
    },
}

choice! {
    /// What the text of a form field means.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum TextInput { #[default] Regular, Number, Date, CurrentDate, CurrentTime, Calculation, }
}

impl FormField {
    /// A field with this input.
    pub fn new(name: impl Into<String>, input: FormInput) -> Self {
        Self {
            name: name.into(),
            input,
            disabled: false,
            recalculate: false,
            help: String::new(),
            status: String::new(),
            entry_macro: String::new(),
            exit_macro: String::new(),
        }
    }

    /// A field for text, which holds this at first.
    pub fn text(name: impl Into<String>, default: impl Into<String>) -> Self {
        Self::new(
            name,
            FormInput::Text { kind: TextInput::Regular, default: default.into(), format: String::new(), max_length: 0 },
        )
    }

    /// A box to tick.
    pub fn check_box(name: impl Into<String>, checked: bool) -> Self {
        Self::new(name, FormInput::CheckBox { checked, default: checked, size: None })
    }

    /// A list to choose from, with its first entry chosen.
    pub fn drop_down(name: impl Into<String>, entries: impl IntoIterator<Item: Into<String>>) -> Self {
        Self::new(
            name,
            FormInput::DropDown { entries: entries.into_iter().map(Into::into).collect(), selected: 0, default: 0 },
        )
    }

    /// The instruction of the field that it belongs to.
    pub fn keyword(&self) -> &'static str {
        match self.input {
            FormInput::Text { .. } => "FORMTEXT",
            FormInput::CheckBox { .. } => "FORMCHECKBOX",
            FormInput::DropDown { .. } => "FORMDROPDOWN",
        }
    }
}

impl Paragraph {
    /// Appends a form field, within a bookmark of its name.
    pub fn form_field(mut self, form: FormField) -> Self {
        let name = Name::from(form.name.as_str());
        let instruction = format!(" {} ", form.keyword());
        let result = match &form.input {
            // Word shows an empty field as five en spaces.
            FormInput::Text { default, .. } if default.is_empty() => Some("\u{2002}".repeat(5)),
            FormInput::Text { default, .. } => Some(default.clone()),
            FormInput::CheckBox { .. } | FormInput::DropDown { .. } => None,
        };
        let mut parts = vec![
            Inline::FieldStart(Field { form: Some(Box::new(form)), ..Field::default() }),
            Inline::Text(instruction),
        ];
        if let Some(result) = result {
            parts.extend([Inline::FieldSeparator, Inline::Text(result)]);
        }
        parts.push(Inline::FieldEnd);
        if !name.is_empty() {
            parts.insert(0, Inline::BookmarkStart(name.clone()));
            parts.push(Inline::BookmarkEnd(name));
        }
        self.runs.extend(parts.into_iter().map(Into::into));
        self
    }
}

/// A limit on what a user may change. It guards against mistakes, and is no encryption.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Protection {
    /// What a user may still do.
    pub allows: Editing,
    /// The hash of the password that lifts it, as the binary formats have it, or 0.
    #[doc(hidden)]
    pub short_hash: u32,
    /// The hash and its parameters as DOCX has them.
    #[doc(hidden)]
    pub long_hash: Vec<(Name, Name)>,
}

impl Protection {
    /// A protection that a user can lift without a password.
    pub fn new(allows: Editing) -> Self {
        Self { allows, short_hash: 0, long_hash: Vec::new() }
    }
}

choice! {
    /// What a user may do in a protected document.
    pub enum Editing {
        /// Nothing.
        None,
        /// Add comments.
        Comments,
        /// Fill in form fields, and edit the sections that are [`unprotected`](crate::SectionFormat::unprotected).
        Forms,
        /// Make changes, all of which are tracked.
        TrackedChanges,
    }
}
