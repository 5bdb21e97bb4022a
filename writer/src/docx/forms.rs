//! Writes the data of form fields.

use model::{FormField, FormInput};
use wire::codes::Coded;
use wire::docx::xml::Xml;

use super::story::Stories;

fn unless_empty(text: &str) -> Option<&str> {
    (!text.is_empty()).then_some(text)
}

impl Stories<'_> {
    /// Appends `ffData`.
    pub fn form_field(&mut self, form: &FormField, xml: &mut Xml) {
        xml.open("ffData").value("name", &form.name);
        xml.value("enabled", u8::from(!form.disabled)).value("calcOnExit", u8::from(form.recalculate));
        xml.optional_value("entryMacro", unless_empty(&form.entry_macro));
        xml.optional_value("exitMacro", unless_empty(&form.exit_macro));
        for (element, text) in [("helpText", &form.help), ("statusText", &form.status)] {
            if !text.is_empty() {
                xml.open(element).attribute("type", "text").attribute("val", text).end();
            }
        }
        match &form.input {
            FormInput::CheckBox { checked, default, size } => {
                let half_points = size.map(|size| size.0 / 10);
                xml.open("checkBox").flag("sizeAuto", size.is_none()).optional_value("size", half_points);
                xml.value("default", u8::from(*default)).value("checked", u8::from(*checked)).close("checkBox");
            }
            FormInput::DropDown { entries, selected, default } => {
                xml.open("ddList").value("result", selected).value("default", default);
                for entry in entries {
                    xml.value("listEntry", entry);
                }
                xml.close("ddList");
            }
            FormInput::Text { kind, default, format, max_length } => {
                xml.open("textInput").value("type", kind.name()).optional_value("default", unless_empty(default));
                xml.optional_value("maxLength", (*max_length > 0).then_some(max_length));
                xml.optional_value("format", unless_empty(format)).close("textInput");
            }
            _ => self.package.refuse("this kind of form field in DOCX"),
        }
        xml.close("ffData");
    }
}
