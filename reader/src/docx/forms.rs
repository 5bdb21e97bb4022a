//! Reads form fields, and the content controls that become such.

use model::*;
use wire::codes::Coded;
use wire::record::saturated;
use wire::winword::mapping::forms::MOST_ENTRIES;

use super::story::{Cursor, Stories};
use super::tree::Node;
use super::xml::Element;

/// The most characters in the name of a form field.
const LONGEST_NAME: usize = 20;

/// The form field of `ffData`.
pub fn form_field(data: &Node<'_>) -> FormField {
    let text = |path: &str| String::from(data.value(path).unwrap_or_default());
    let number = |path: &str| data.at(path).and_then(|node| node.number("val"));
    let switch = |path: &str| data.at(path).map(|node| node.element.is_on());
    let input = if data.at("checkBox").is_some() {
        let default = switch("checkBox/default") == Some(true);
        FormInput::CheckBox {
            checked: switch("checkBox/checked").unwrap_or(default),
            default,
            size: number("checkBox/size").map(|size| Twips(saturated(size)) * 10),
        }
    } else if let Some(list) = data.at("ddList") {
        let default = number("ddList/default").map_or(0, saturated);
        FormInput::DropDown {
            entries: list.all("listEntry").map(|entry| entry.string("val")).collect(),
            selected: number("ddList/result").map_or(default, saturated),
            default,
        }
    } else {
        FormInput::Text {
            kind: TextInput::from_name(&text("textInput/type")).unwrap_or_default(),
            default: text("textInput/default"),
            format: text("textInput/format"),
            max_length: number("textInput/maxLength").map_or(0, saturated),
        }
    };
    let mut form = FormField::new(text("name"), input);
    form.disabled = switch("enabled") == Some(false);
    form.recalculate = switch("calcOnExit") == Some(true);
    form.help = text("helpText");
    form.status = text("statusText");
    form.entry_macro = text("entryMacro");
    form.exit_macro = text("exitMacro");
    form
}

/// The form field that is like the content control with these properties.
fn form_field_of_control(properties: &Node<'_>) -> Option<FormField> {
    let name = properties.value("tag").filter(|tag| !tag.is_empty()).or(properties.value("alias")).unwrap_or_default();
    let name: String =
        name.chars().filter(|character| character.is_alphanumeric() || *character == '_').take(LONGEST_NAME).collect();
    let mut form = if let Some(check_box) = properties.at("checkbox") {
        FormField::check_box(name, check_box.is_on("checked"))
    } else if let Some(list) = properties.at("dropDownList").or(properties.at("comboBox")) {
        FormField::drop_down(
            name,
            list.all("listItem").map(|item| item.get("displayText").or(item.get("value")).unwrap_or_default()),
        )
    } else {
        properties.at("text").map(|_| FormField::text(name, ""))?
    };
    form.disabled = properties.value("lock").is_some_and(|lock| lock.ends_with("ontentLocked"));
    Some(form)
}

/// Makes a form field of the runs from an index on, unless they hold more than text. Says whether it did.
fn wrap_in_field(mut form: FormField, runs: &mut Vec<Run>, start: usize) -> bool {
    let own = &runs[start..];
    let is_plain = own.iter().all(|run| {
        matches!(run.content, Inline::Text(_) | Inline::Symbol(_) | Inline::Break(Break::Line))
            && !run.format.is_revised()
    });
    let Some(format) = own.first().map(|run| run.format.clone()).filter(|_| is_plain) else { return false };
    let shown: String = own.iter().filter_map(Run::text).collect();
    if let FormInput::DropDown { entries, selected, default } = &mut form.input {
        if !entries.contains(&shown) {
            entries.insert(0, shown.clone());
        }
        *selected = entries.iter().position(|entry| *entry == shown).unwrap_or(0);
        *default = *selected;
        if entries.len() > MOST_ENTRIES {
            form.input = FormField::text("", "").input;
        }
    }
    // A check box or list shows its own state, so it replaces the runs.
    let has_result = matches!(form.input, FormInput::Text { .. });
    let instruction = format!(" {} ", form.keyword());
    let opening = [Inline::FieldStart(make!(Field { form: Some(Box::new(form)) })), Inline::Text(instruction)]
        .into_iter()
        .chain(has_result.then_some(Inline::FieldSeparator));
    let part = |content: Inline| Run { content, format: format.clone() };
    runs.splice(start..if has_result { start } else { runs.len() }, opening.map(part));
    runs.push(part(Inline::FieldEnd));
    true
}

impl Stories<'_, '_> {
    /// Takes in `sdt`. One of a kind that a form field has becomes that, if it is in the body and within one paragraph.
    pub fn control<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>, runs: &mut Vec<Run>) -> Result<()> {
        let mut ahead = at.xml.clone();
        let mut form = None;
        let mut paragraphs = 0;
        let is_in_body = self.formatting.place.is_some_and(|place| place.story == Story::Body);
        while let Some(child) = ahead.child(element)?.filter(|_| is_in_body && paragraphs < 2) {
            match child.word() {
                "sdtPr" => form = form_field_of_control(&Node::read(&mut ahead, &child)?),
                _ if form.is_none() => break,
                "sdtContent" | "tc" => ahead.enter(&child),
                "p" => paragraphs += 1,
                "tbl" | "tr" | "sdt" => paragraphs = 2,
                _ => {}
            }
        }
        match form.filter(|_| paragraphs < 2) {
            Some(form) if paragraphs == 0 => {
                let start = runs.len();
                runs.append(&mut self.children(at, element)?);
                self.make_form(form, runs, start);
            }
            form => {
                if form.is_some() {
                    self.next_form = form;
                } else {
                    self.lose(LossKind::ContentControl, "");
                }
                at.xml.enter(element);
            }
        }
        Ok(())
    }

    /// Makes a form field of the runs from an index on, if it can.
    pub fn make_form(&mut self, form: FormField, runs: &mut Vec<Run>, start: usize) {
        let is_made = wrap_in_field(form, runs, start);
        self.lose(LossKind::ContentControl, if is_made { "it became a form field" } else { "" });
    }
}
