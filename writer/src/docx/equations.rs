//! Writes equations. The model keeps them as the tree of Office Math that they were read from.

use model::Equation;
use wire::docx::mapping::math::value_attribute;
use wire::docx::xml::Xml;

use super::story::Stories;

impl Stories<'_> {
    pub fn equation(&mut self, part: &Equation, xml: &mut Xml) {
        match part.name.as_str() {
            "t" => {
                let text = part.value.as_deref().unwrap_or_default();
                xml.open("m:t").attribute("xml:space", "preserve").text(text).close("m:t");
            }
            "br" => _ = xml.empty("br"),
            // The change of a structure stands around the formatting of its signs.
            "ctrlPr" => {
                xml.open("m:ctrlPr");
                self.revised(&part.format, xml, |stories, xml| stories.run_properties(&part.format, false, xml));
                xml.close("m:ctrlPr");
            }
            _ => self.revised(&part.format, xml, |stories, xml| stories.math_element(part, xml)),
        }
    }

    fn math_element(&mut self, part: &Equation, xml: &mut Xml) {
        let element = format!("m:{}", part.name);
        xml.open(&element);
        if let Some(value) = &part.value {
            xml.attribute(&format!("m:{}", value_attribute(&part.name)), value);
        }
        // The properties of math come before those of the text, and both before the content.
        let count = part.children.iter().take_while(|child| child.name == "rPr").count();
        let (math_properties, content) = part.children.split_at(count);
        for child in math_properties {
            self.equation(child, xml);
        }
        if part.name == "r" {
            self.run_properties(&part.format, false, xml);
        }
        for child in content {
            self.equation(child, xml);
        }
        xml.close(&element);
    }
}
