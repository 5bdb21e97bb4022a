//! Reads equations, and text with its reading above it.

use model::*;
use wire::codes::Coded;
use wire::record::fitted;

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
        self.take_terms(node, &mut equation)?;
        Ok(equation)
    }

    fn take_terms(&mut self, node: &Node<'_>, equation: &mut Equation) -> Result<()> {
        for child in &node.children {
            match (child.element.namespace, child.name(), child.content.as_deref()) {
                (Namespace::Math, ..) => equation.children.push(self.equation(child)?),
                (_, "rPr", Some(xml)) => {
                    let mut format = self.formatting.character(&mut xml.clone(), &Element::TOP)?;
                    (format.style, format.inserted, format.deleted, format.changed) = Default::default();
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
                        self.take_terms(child, equation)?;
                    }
                }
                (_, "sdt" | "sdtContent" | "hyperlink" | "smartTag" | "customXml", _) => {
                    self.take_terms(child, equation)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// What `ruby` holds, with the formatting of its base.
    pub fn ruby(&mut self, node: &Node<'_>) -> Result<Run> {
        let mut format = |part: &str| {
            let stated = node.at(part).and_then(|part| part.at("r/rPr")?.content.as_deref());
            stated
                .map(|xml| self.formatting.character(&mut xml.clone(), &Element::TOP))
                .transpose()
                .map(Option::unwrap_or_default)
        };
        let (above, below) = (format("rt")?, format("rubyBase")?);
        let [reading, base] = ["rt", "rubyBase"].map(|part| node.at(part).map(Node::all_text).unwrap_or_default());
        let [size, raise] = ["rubyPr/hps", "rubyPr/hpsRaise"]
            .map(|path| Twips(node.at(path).and_then(|size| size.number("val")).map_or(10, fitted)) * 10);
        let alignment =
            node.value("rubyPr/rubyAlign").and_then(|name| RubyAlignment::from_name(&name)).unwrap_or_default();
        let ruby = make!(Ruby { base, reading, font: above.font_east_asian.or(above.font), size, raise, alignment });
        Ok(Run { content: Inline::Ruby(Box::new(ruby)), format: below.into() })
    }
}
