//! Reads ruby: text with its reading above it.

use model::*;
use wire::codes::Coded;
use wire::record::saturated;

use super::story::Stories;
use super::tree::Node;
use super::xml::Element;

impl Stories<'_, '_> {
    /// What `ruby` holds, with the formatting of its base.
    pub fn ruby(&mut self, node: &Node<'_>) -> Result<Run> {
        let above = self.first_run_format(node.at("rt"))?;
        let below = self.first_run_format(node.at("rubyBase"))?;
        let text = |path: &str| node.at(path).map(Node::all_text).unwrap_or_default();
        let half_points =
            |path: &str| Twips(node.at(path).and_then(|size| size.number("val")).map_or(10, saturated)) * 10;
        let ruby = make!(Ruby {
            base: text("rubyBase"),
            reading: text("rt"),
            font: above.font_east_asian.or(above.font),
            size: half_points("rubyPr/hps"),
            raise: half_points("rubyPr/hpsRaise"),
            alignment: node
                .value("rubyPr/rubyAlign")
                .and_then(|name| RubyAlignment::from_name(&name))
                .unwrap_or_default(),
        });
        Ok(Run { content: Inline::Ruby(Box::new(ruby)), format: below.into() })
    }

    fn first_run_format(&mut self, holder: Option<&Node<'_>>) -> Result<CharFormat> {
        match holder.and_then(|holder| holder.at("r/rPr")?.content.as_deref()) {
            Some(xml) => self.formatting.character(&mut xml.clone(), &Element::TOP),
            None => Ok(CharFormat::default()),
        }
    }
}
