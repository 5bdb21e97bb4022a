//! Writes a picture or drawing from the markup that it was read from.
//!
//! Only three things change in it: its boxes get their text, and it gets an id and its place among the others.

use model::kept::KeptXml;
use model::original::Provenance;
use model::{Drawing, Placement};
use wire::docx::package::FIRST_HEIGHT;
use wire::docx::xml::Xml;

use super::story::Stories;

/// What the markup has of each text box.
const EMPTY_BOX: &str = "txbxContent";

/// Replaces the number that follows the first `start` in a text.
fn replace_number(markup: &mut String, from: usize, start: &str, number: impl ToString) {
    let Some(at) = markup[from..].find(start).map(|at| from + at + start.len()) else { return };
    let length = markup[at..].bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'-').count();
    markup.replace_range(at..at + length, &number.to_string());
}

fn set_order(markup: &mut String, placement: &Placement) {
    let order = i64::from(placement.order);
    replace_number(markup, 0, " relativeHeight=\"", FIRST_HEIGHT + order);
    let Some(style) = markup.find("position:absolute").and_then(|at| markup[..at].rfind('"')) else { return };
    let end = style + 1 + markup[style + 1..].find('"').unwrap_or(0);
    if !markup[style..end].contains("z-index:") {
        markup.insert_str(style + 1, "z-index:;");
    }
    replace_number(markup, style, "z-index:", order + if placement.behind_text { -FIRST_HEIGHT } else { FIRST_HEIGHT });
}

impl<'a> Stories<'a> {
    pub fn original(&mut self, provenance: &Provenance, drawing: Option<&'a Drawing>, xml: &mut Xml) {
        let Some(kept) = &provenance.markup else { return self.package.refuse("a drawing without its markup") };
        let mut texts = Vec::new();
        if let Some(drawing) = drawing {
            drawing.shape.visit(&mut |shape| texts.extend(&shape.text));
        }
        for text in &texts {
            self.prepare_text(text);
        }
        let mut linked = Xml::default();
        self.package.kept_xml(&self.part, kept, &mut linked);
        let mut markup = linked.finish();
        self.declare_shape_types(&mut markup, &provenance.shape_types);
        let frames: Vec<usize> = markup.match_indices("docPr ").map(|(at, _)| at).collect();
        for frame in frames.into_iter().rev() {
            self.drawings += 1;
            replace_number(&mut markup, frame, " id=\"", self.drawings);
        }
        if let Some(placement) = drawing.and_then(|drawing| drawing.placement.as_ref()) {
            set_order(&mut markup, placement);
        }

        let mut rest = markup.as_str();
        for text in texts.iter().cycle() {
            let Some((before, after)) = rest.split_once(EMPTY_BOX) else { break };
            xml.raw(&before[..before.rfind('<').unwrap_or(0)]).raw(self.prepared(text));
            rest = after.split_once('>').map_or("", |(_, after)| after);
        }
        xml.raw(rest);
    }

    /// Notes the types of shape that markup declares, and puts in those that it needs and its part lacks.
    fn declare_shape_types(&mut self, markup: &mut String, needed: &[KeptXml]) {
        let mut is_new = |id: &str| match id.strip_prefix("_x0000_t").and_then(|number| number.parse().ok()) {
            Some(kind) => self.shape_types.insert((self.part.clone(), kind)),
            None => true,
        };
        for declaration in markup.split("<v:shapetype").skip(1) {
            is_new(declaration.split(" id=\"").nth(1).and_then(|rest| rest.split('"').next()).unwrap_or_default());
        }
        let Some(first_shape) = markup.find("<v:") else { return };
        for declaration in needed {
            if declaration.attribute("id").is_some_and(&mut is_new) {
                markup.insert_str(first_shape, declaration.markup());
            }
        }
    }
}
