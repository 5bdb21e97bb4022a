//! Writes content controls, tags and stretches with a direction of their own around what stands in them.

use model::markup::{CheckMark, Control, ControlInput, Tag, Wrapper, WrapperKind};
use wire::docx::xml::Xml;

use super::story::Stories;

/// The wrappers that are open around a sequence of runs, blocks, rows or cells, from the outermost.
pub type OpenWrappers<'a> = &'a [Wrapper];

fn tag_element(tag: &Tag) -> &'static str {
    if tag.is_smart { "smartTag" } else { "customXml" }
}

fn direction_element(overrides: bool) -> &'static str {
    if overrides { "bdo" } else { "dir" }
}

/// Closes the open wrappers that the next item isn't in.
#[inline]
pub fn leave(open: &mut OpenWrappers<'_>, next: &[Wrapper], xml: &mut Xml) {
    let shared = open.iter().zip(next).take_while(|(open, next)| open.number == next.number).count();
    for wrapper in open[shared..].iter().rev() {
        match &*wrapper.kind {
            WrapperKind::Control(_) => xml.close("sdtContent").close("sdt"),
            WrapperKind::Tag(tag) => xml.close(tag_element(tag)),
            WrapperKind::Direction { overrides, .. } => xml.close(direction_element(*overrides)),
        };
    }
    *open = &open[..shared];
}

impl<'a> Stories<'a> {
    /// Closes and opens wrappers, so that those of the next item are open.
    #[inline]
    pub fn enter(&self, open: &mut OpenWrappers<'a>, next: &'a [Wrapper], xml: &mut Xml) {
        if open.is_empty() && next.is_empty() {
            return;
        }
        leave(open, next, xml);
        for wrapper in &next[open.len()..] {
            self.open_wrapper(&wrapper.kind, xml);
        }
        *open = next;
    }

    fn open_wrapper(&self, kind: &WrapperKind, xml: &mut Xml) {
        match kind {
            WrapperKind::Control(control) => {
                xml.open("sdt").open("sdtPr");
                self.control_properties(control, xml);
                xml.close("sdtPr").group("sdtEndPr", |xml| self.ids.character(&control.end_format, xml));
                xml.open("sdtContent");
            }
            WrapperKind::Tag(tag) => {
                xml.open(tag_element(tag)).optional("uri", tag.uri.as_ref()).attribute("element", &tag.name);
                if let Some(properties) = &tag.properties {
                    xml.raw(properties.markup());
                }
            }
            WrapperKind::Direction { right_to_left, overrides } => {
                xml.open(direction_element(*overrides)).attribute("val", if *right_to_left { "rtl" } else { "ltr" });
            }
        }
    }

    fn control_properties(&self, control: &Control, xml: &mut Xml) {
        self.ids.character(&control.format, xml);
        let mut id = control.id;
        for property in &control.properties {
            if !matches!(property.name(), "alias" | "tag") {
                xml.optional_value("id", id.take());
            }
            xml.raw(property.markup());
        }
        xml.optional_value("id", id);
        if let ControlInput::CheckBox { checked, on, off } = &control.input {
            xml.open("w14:checkbox").open("w14:checked").attribute("w14:val", u8::from(*checked)).end();
            for (element, CheckMark { character, font }) in [("w14:checkedState", on), ("w14:uncheckedState", off)] {
                xml.open(element).attribute("w14:val", format_args!("{:04X}", u32::from(*character)));
                xml.optional("w14:font", font.as_ref()).end();
            }
            xml.close("w14:checkbox");
        }
    }
}
