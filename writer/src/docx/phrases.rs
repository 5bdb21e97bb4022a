//! Writes equations, text with its reading, and the data of form fields.

use model::sparse::Sparse;
use model::*;
use wire::codes::Coded;
use wire::docx::properties::Elements;
use wire::docx::xml::Xml;

pub fn equation(equation: &Equation, xml: &mut Xml) {
    let element = format!("m:{}", equation.name);
    if equation.name == "t" {
        xml.open(&element)
            .attribute("xml:space", "preserve")
            .text(equation.value.as_deref().unwrap_or_default())
            .close(&element);
        return;
    }
    xml.open(&element).optional("m:val", equation.value.as_ref());
    let (own, others) =
        equation.children.split_at(equation.children.iter().take_while(|child| child.name == "rPr").count());
    own.iter().for_each(|child| self::equation(child, xml));
    xml.group("rPr", |xml| equation.format.write(xml));
    others.iter().for_each(|child| self::equation(child, xml));
    xml.close(&element);
}

/// Appends `ruby`, whose base has these properties.
pub fn ruby(ruby: &Ruby, properties: &str, xml: &mut Xml) {
    xml.open("ruby").open("rubyPr").value("rubyAlign", ruby.alignment.name()).value("hps", ruby.size.0 / 10);
    xml.value("hpsRaise", ruby.raise.0 / 10)
        .value("hpsBaseText", ruby.size.0 / 5)
        .value("lid", "ja-JP")
        .close("rubyPr");
    let mut above = CharFormat::EMPTY;
    (above.font, above.font_east_asian, above.size) = (ruby.font.clone(), ruby.font.clone(), Some(ruby.size));
    xml.open("rt").open("r").group("rPr", |xml| above.write(xml));
    xml.open("t").attribute("xml:space", "preserve").text(&ruby.reading).close("t").close("r").close("rt");
    xml.open("rubyBase").open("r").raw(properties);
    xml.open("t")
        .attribute("xml:space", "preserve")
        .text(&ruby.base)
        .close("t")
        .close("r")
        .close("rubyBase")
        .close("ruby");
}

/// Appends `ffData`.
pub fn form_field(form: &FormField, xml: &mut Xml) {
    let text = |element: &str, text: &str, xml: &mut Xml| _ = (!text.is_empty()).then(|| xml.value(element, text));
    xml.open("ffData")
        .value("name", &form.name)
        .value("enabled", u8::from(!form.disabled))
        .value("calcOnExit", u8::from(form.recalculate));
    text("entryMacro", &form.entry_macro, xml);
    text("exitMacro", &form.exit_macro, xml);
    for (element, help) in
        [("helpText", &form.help), ("statusText", &form.status)].into_iter().filter(|help| !help.1.is_empty())
    {
        xml.open(element).attribute("type", "text").attribute("val", help).end();
    }
    match &form.input {
        FormInput::CheckBox { checked, default, size } => {
            xml.open("checkBox")
                .flag("sizeAuto", size.is_none())
                .group("size", |xml| _ = xml.optional("val", size.map(|size| size.0 / 10)));
            xml.value("default", u8::from(*default)).value("checked", u8::from(*checked)).close("checkBox");
        }
        FormInput::DropDown { entries, selected, default } => {
            xml.open("ddList").value("result", selected).value("default", default);
            entries.iter().for_each(|entry| _ = xml.value("listEntry", entry));
            xml.close("ddList");
        }
        FormInput::Text { kind, default, format, max_length } => {
            text("default", default, xml.open("textInput").value("type", kind.name()));
            text(
                "format",
                format,
                xml.group("maxLength", |xml| _ = xml.optional("val", Some(max_length).filter(|&&most| most > 0))),
            );
            xml.close("textInput");
        }
        _ => {}
    }
    xml.close("ffData");
}
