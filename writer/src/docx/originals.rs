//! Writes a picture or drawing from the markup that it was read from.
//!
//! Only three things change in it: its boxes get their text, and it gets ids of its own and its place among the others.

use model::kept::KeptXml;
use model::original::Provenance;
use model::{Drawing, Placement};
use rustc_hash::{FxHashMap, FxHashSet};
use wire::docx::package::FIRST_HEIGHT;
use wire::docx::xml::Xml;

use super::story::Stories;

/// What the markup has of each text box.
const EMPTY_BOX: &str = "txbxContent";
/// How the attributes end that give or name the id of a shape.
const SHAPE_ID_ATTRIBUTES: [&str; 6] = [" id=", ":spid=", ":shapeid=", ":shapeId=", " ShapeID=", " idref="];
/// What the ids start with that are only numbers. Any other id is the name of its shape, which a copy keeps.
const NUMBERED_IDS: [&str; 2] = ["_x0000_i", "_x0000_s"];
/// Where the numbers of copies start: far above those of the shapes that are written from the model.
const FIRST_COPY_ID: usize = 100_000;

/// Takes `wanted`, or if that is taken a name of `stem` and a number from `first` on.
fn take_name(taken: &mut FxHashSet<String>, wanted: &str, stem: &str, first: usize) -> String {
    let mut name = wanted.to_owned();
    let mut number = first + taken.len();
    while !taken.insert(name.clone()) {
        name = format!("{stem}{number}");
        number += 1;
    }
    name
}

/// The markup with other ids for its shapes, and another name for its control, where an earlier drawing has the same.
fn with_own_names(markup: &str, taken: &mut FxHashSet<String>) -> String {
    let mut renamed = String::with_capacity(markup.len());
    let mut ids: FxHashMap<&str, String> = FxHashMap::default();
    let mut element = "";
    // Kept markup has quotation marks only around values.
    let mut steps = markup.split('"');
    while let Some(before) = steps.next() {
        renamed.push_str(before);
        let Some(value) = steps.next() else { break };
        if let Some((_, tag)) = before.rsplit_once('<') {
            element = tag.split(' ').next().unwrap_or_default();
        }
        let id = value.trim_start_matches('#');
        let stem = NUMBERED_IDS.into_iter().find(|stem| id.starts_with(stem));
        renamed.push('"');
        if let Some(stem) = stem.filter(|_| SHAPE_ID_ATTRIBUTES.iter().any(|attribute| before.ends_with(attribute))) {
            renamed.push_str(&value[..value.len() - id.len()]);
            renamed.push_str(ids.entry(id).or_insert_with(|| take_name(taken, id, stem, FIRST_COPY_ID)));
        } else if element.ends_with(":control") && before.ends_with(":name=") && !value.is_empty() {
            renamed.push_str(&take_name(taken, value, value, 0));
        } else {
            renamed.push_str(value);
        }
        renamed.push('"');
    }
    renamed
}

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
        if markup.contains("_x0000_") || markup.contains(":control ") {
            markup = with_own_names(&markup, &mut self.kept_names);
        }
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
