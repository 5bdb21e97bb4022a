//! Reads form fields, and the content controls that become such.

use model::*;
use wire::codes::Coded;
use wire::record::fitted;
use wire::winword::forms::MOST_ENTRIES;

use super::story::{Cursor, Stories};
use super::tree::Node;
use super::xml::Element;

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
            size: number("checkBox/size").map(|size| Twips(fitted(size)) * 10),
        }
    } else if let Some(list) = data.at("ddList") {
        let default = number("ddList/default").map_or(0, fitted);
        FormInput::DropDown {
            entries: list.all("listEntry").map(|entry| entry.string("val")).collect(),
            selected: number("ddList/result").map_or(default, fitted),
            default,
        }
    } else {
        let (kind, max_length) = (
            TextInput::from_name(&text("textInput/type")).unwrap_or_default(),
            number("textInput/maxLength").map_or(0, fitted),
        );
        FormInput::Text { kind, default: text("textInput/default"), format: text("textInput/format"), max_length }
    };
    let mut form = FormField::new(text("name"), input);
    (form.disabled, form.recalculate) = (switch("enabled") == Some(false), switch("calcOnExit") == Some(true));
    [form.help, form.status, form.entry_macro, form.exit_macro] =
        ["helpText", "statusText", "entryMacro", "exitMacro"].map(text);
    form
}

/// The form field that is like the content control with these properties.
fn like_control(properties: &Node<'_>) -> Option<FormField> {
    let name = properties.value("tag").filter(|tag| !tag.is_empty()).or(properties.value("alias")).unwrap_or_default();
    let name: String =
        name.chars().filter(|character| character.is_alphanumeric() || *character == '_').take(20).collect();
    let mut form = if let Some(check_box) = properties.at("checkbox") {
        FormField::check_box(name, check_box.at("checked").is_some_and(|checked| checked.element.is_on()))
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
pub fn wrap(mut form: FormField, runs: &mut Vec<Run>, start: usize) -> bool {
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
    let (has_result, instruction) = (matches!(form.input, FormInput::Text { .. }), format!(" {} ", form.keyword()));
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
        let (mut ahead, mut form, mut paragraphs) = (at.xml.clone(), None, 0);
        let is_in_body = self.formatting.place.is_some_and(|place| place.story == Story::Body);
        while let Some(child) = ahead.child(element)?.filter(|_| is_in_body && paragraphs < 2) {
            match child.word() {
                "sdtPr" => form = like_control(&Node::read(&mut ahead, &child)?),
                _ if form.is_none() => break,
                "sdtContent" | "tc" => ahead.enter(&child),
                "p" => paragraphs += 1,
                "tbl" | "tr" | "sdt" => paragraphs = 2,
                _ => {}
            }
        }
        match form.filter(|_| paragraphs < 2) {
            Some(form) if paragraphs == 0 => {
                let (start, mut content) = (runs.len(), self.children(at, element)?);
                runs.append(&mut content);
                self.make_form(form, runs, start);
            }
            form => {
                self.formatting.report.add_many(
                    LossKind::ContentControl,
                    "",
                    self.formatting.place,
                    form.is_none().into(),
                );
                self.next_form = form.or(self.next_form.take());
                at.xml.enter(element);
            }
        }
        Ok(())
    }

    /// Makes a form field of the runs from an index on, if it can.
    pub fn make_form(&mut self, form: FormField, runs: &mut Vec<Run>, start: usize) {
        let is_made = wrap(form, runs, start);
        self.lose(LossKind::ContentControl, if is_made { "it became a form field" } else { "" });
    }
}
