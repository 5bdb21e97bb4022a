//! Writes equations. The model keeps them as the tree of Office Math that they were read from.

use model::Equation;
use wire::docx::mapping::formatting::Elements;
use wire::docx::xml::Xml;

pub fn encode(equation: &Equation, xml: &mut Xml) {
    let element = format!("m:{}", equation.name);
    if equation.name == "t" {
        xml.open(&element)
            .attribute("xml:space", "preserve")
            .text(equation.value.as_deref().unwrap_or_default())
            .close(&element);
        return;
    }
    xml.open(&element).optional("m:val", equation.value.as_ref());
    // The properties of math come before those of the text, and both before the content.
    let count = equation.children.iter().take_while(|child| child.name == "rPr").count();
    let (math_properties, content) = equation.children.split_at(count);
    for child in math_properties {
        encode(child, xml);
    }
    xml.group("rPr", |xml| equation.format.write(xml));
    for child in content {
        encode(child, xml);
    }
    xml.close(&element);
}
