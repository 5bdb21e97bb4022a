//! Reads equations. The model keeps the tree of Office Math as it is, with one `val` or text for each element.

use model::*;

use super::story::Stories;
use super::tree::Node;
use super::xml::{Element, Namespace};

impl Stories<'_, '_> {
    pub fn equation(&mut self, node: &Node<'_>) -> Result<Equation> {
        let value = if node.name() == "t" { Some(node.text.clone()) } else { node.get("val") };
        let mut equation = make!(Equation {
            name: node.name().into(),
            value: value
                .map(|value| value.replace(|character| matches!(character, ..' ' | '\u{FFFE}' | '\u{FFFF}'), " "))
        });
        self.read_terms(node, &mut equation)?;
        Ok(equation)
    }

    fn read_terms(&mut self, node: &Node<'_>, equation: &mut Equation) -> Result<()> {
        for child in &node.children {
            match (child.element.namespace, child.name(), child.content.as_deref()) {
                (Namespace::Math, ..) => equation.children.push(self.equation(child)?),
                (_, "rPr", Some(xml)) => {
                    let mut format = self.formatting.character(&mut xml.clone(), &Element::TOP)?;
                    format.style = None;
                    format.inserted = None;
                    format.deleted = None;
                    format.changed = None;
                    equation.format = format.into();
                }
                (_, "r", _) => {
                    let text = make!(Equation {
                        name: "t".into(),
                        value: Some(child.all_text().replace(char::is_control, " "))
                    });
                    equation.children.push(make!(Equation { name: "r".into(), children: vec![text] }));
                }
                (_, name @ ("ins" | "moveTo" | "del" | "moveFrom"), _) => {
                    self.lose(LossKind::Revision, "in an equation");
                    if matches!(name, "ins" | "moveTo") {
                        self.read_terms(child, equation)?;
                    }
                }
                (_, "sdt" | "sdtContent" | "hyperlink" | "smartTag" | "customXml", _) => {
                    self.read_terms(child, equation)?
                }
                _ => {}
            }
        }
        Ok(())
    }
}
