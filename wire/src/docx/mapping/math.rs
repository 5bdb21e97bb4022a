//! What each element of Office Math may hold, and how an equation is brought to that form.
//!
//! Generators put properties in any order and leave out empty arguments, and Word refuses some of that. [`conform`]
//! orders what is there and adds what is missing. It keeps all text: a term in the wrong place joins the last argument.

use model::{Equation, make};

/// The structures, each with its arguments. A last one that ends in `+` may be there many times.
const STRUCTURES: [(&str, &[&str]); 21] = [
    ("acc", &["e"]),
    ("bar", &["e"]),
    ("borderBox", &["e"]),
    ("box", &["e"]),
    ("d", &["e+"]),
    ("eqArr", &["e+"]),
    ("f", &["num", "den"]),
    ("func", &["fName", "e"]),
    ("groupChr", &["e"]),
    ("limLow", &["e", "lim"]),
    ("limUpp", &["e", "lim"]),
    ("m", &["mr+"]),
    ("mr", &["e+"]),
    ("nary", &["sub", "sup", "e"]),
    ("oMathPara", &["oMath+"]),
    ("phant", &["e"]),
    ("rad", &["deg", "e"]),
    ("sPre", &["sub", "sup", "e"]),
    ("sSub", &["e", "sub"]),
    ("sSubSup", &["e", "sub", "sup"]),
    ("sSup", &["e", "sup"]),
];

/// The properties that an element may hold, in their order.
#[rustfmt::skip]
fn properties_of(name: &str) -> &'static [&'static str] {
    match name {
        "rPr" => &["lit", "nor", "scr", "sty", "brk", "aln"],
        "argPr" => &["argSz"],
        "oMathParaPr" => &["jc"],
        "accPr" => &["chr", "ctrlPr"],
        "barPr" => &["pos", "ctrlPr"],
        "boxPr" => &["opEmu", "noBreak", "diff", "brk", "aln", "ctrlPr"],
        "borderBoxPr" => &[
            "hideTop", "hideBot", "hideLeft", "hideRight", "strikeH", "strikeV", "strikeBLTR", "strikeTLBR", "ctrlPr",
        ],
        "dPr" => &["begChr", "sepChr", "endChr", "grow", "shp", "ctrlPr"],
        "eqArrPr" => &["baseJc", "maxDist", "objDist", "rSpRule", "rSp", "ctrlPr"],
        "fPr" => &["type", "ctrlPr"],
        "groupChrPr" => &["chr", "pos", "vertJc", "ctrlPr"],
        "mPr" => &["baseJc", "plcHide", "rSpRule", "cGpRule", "rSp", "cSp", "cGp", "mcs", "ctrlPr"],
        "mcs" => &["mc"],
        "mc" => &["mcPr"],
        "mcPr" => &["count", "mcJc"],
        "naryPr" => &["chr", "limLoc", "grow", "subHide", "supHide", "ctrlPr"],
        "phantPr" => &["show", "zeroWid", "zeroAsc", "zeroDesc", "transp", "ctrlPr"],
        "sSubSupPr" => &["alnScr", "ctrlPr"],
        "radPr" => &["degHide", "ctrlPr"],
        "funcPr" | "limLowPr" | "limUppPr" | "sPrePr" | "sSubPr" | "sSupPr" => &["ctrlPr"],
        _ => &[],
    }
}

/// Whether a property may have this value, or none.
fn is_valid(name: &str, value: Option<&str>) -> bool {
    let is_one_of = |names: &[&str]| value.is_some_and(|value| names.contains(&value));
    let is_within =
        |least: i64, most: i64| value.is_some_and(|value| value.parse().is_ok_and(|n| (least..=most).contains(&n)));
    match name {
        "chr" | "begChr" | "sepChr" | "endChr" => value.is_some_and(|value| value.chars().count() < 2),
        "pos" | "vertJc" => is_one_of(&["top", "bot"]),
        "shp" => is_one_of(&["centered", "match"]),
        "type" => is_one_of(&["bar", "skw", "lin", "noBar"]),
        "limLoc" => is_one_of(&["undOvr", "subSup"]),
        "baseJc" => is_one_of(&["inline", "top", "center", "bottom", "inside", "outside"]),
        "mcJc" => is_one_of(&["left", "center", "right", "inside", "outside"]),
        "count" => is_within(1, 255),
        "argSz" => is_within(-2, 2),
        "rSpRule" | "cGpRule" => is_within(0, 4),
        "rSp" | "cSp" | "cGp" => is_within(0, u32::MAX.into()),
        _ if value.is_none() => true,
        "brk" => is_within(1, 255),
        "scr" => is_one_of(&["roman", "script", "fraktur", "double-struck", "sans-serif", "monospace"]),
        "sty" => is_one_of(&["p", "b", "i", "bi"]),
        "jc" => is_one_of(&["left", "right", "center", "centerGroup"]),
        "ctrlPr" | "mcs" | "mc" | "mcPr" => false,
        _ => is_one_of(&["0", "1", "on", "off", "true", "false"]),
    }
}

/// The attribute that holds the value of an element.
pub fn value_attribute(name: &str) -> &'static str {
    if name == "brk" { "alnAt" } else { "val" }
}

/// Whether an element can stand in an argument.
pub fn is_term(name: &str) -> bool {
    name == "r" || !matches!(name, "mr" | "oMathPara") && arguments_of(name).is_some()
}

fn arguments_of(name: &str) -> Option<&'static [&'static str]> {
    STRUCTURES.iter().find(|(structure, _)| *structure == name).map(|&(_, arguments)| arguments)
}

fn element(name: &str, children: Vec<Equation>) -> Equation {
    make!(Equation { name: name.into(), children })
}

/// Makes an `oMath` or `oMathPara` valid. Returns how many properties had to go.
pub fn conform(equation: &mut Equation) -> usize {
    let mut repair = Repair { dropped: 0 };
    repair.part(equation);
    repair.dropped
}

struct Repair {
    dropped: usize,
}

impl Repair {
    /// Conforms a run, a structure or an argument.
    fn part(&mut self, part: &mut Equation) {
        part.value = None;
        let children = std::mem::take(&mut part.children);
        if !is_term(&part.name) {
            part.format = model::Shared::default();
        }
        part.children = match arguments_of(&part.name) {
            Some(arguments) => self.structure(&part.name, arguments, children),
            None if part.name == "r" => self.run(children),
            None => self.argument(part.name != "oMath", children),
        };
    }

    fn run(&mut self, mut children: Vec<Equation>) -> Vec<Equation> {
        let properties =
            take_first(&mut children, "rPr").map(|properties| self.properties(properties, &mut Vec::new()));
        children.retain(|child| child.name != "rPr");
        properties.into_iter().chain(children).collect()
    }

    fn argument(&mut self, has_properties: bool, mut children: Vec<Equation>) -> Vec<Equation> {
        let mut ends = [None, None];
        for (end, name) in ends.iter_mut().zip(["argPr", "ctrlPr"]).filter(|_| has_properties) {
            *end = take_first(&mut children, name).map(|properties| self.properties(properties, &mut children));
        }
        let [first, last] = ends;
        let mut terms = Vec::from_iter(first);
        self.append_terms(children, &mut terms);
        terms.extend(last);
        terms
    }

    /// Appends the terms among these elements and within them.
    fn append_terms(&mut self, children: Vec<Equation>, terms: &mut Vec<Equation>) {
        for mut child in children {
            if is_term(&child.name) {
                self.part(&mut child);
                terms.push(child);
            } else {
                self.dropped += usize::from(child.value.is_some());
                self.append_terms(child.children, terms);
            }
        }
    }

    fn structure(&mut self, name: &str, arguments: &[&str], mut rest: Vec<Equation>) -> Vec<Equation> {
        let own_properties = format!("{name}Pr");
        let properties = take_first(&mut rest, &own_properties).filter(|_| name != "mr");
        let properties = properties.map(|properties| self.properties(properties, &mut rest));
        let mut parts = Vec::new();
        for argument in arguments {
            let count = parts.len();
            match argument.strip_suffix('+') {
                Some(repeated) => parts.extend(rest.extract_if(.., |child| child.name == repeated)),
                None => parts.extend(take_first(&mut rest, argument)),
            }
            if parts.len() == count {
                parts.push(element(argument.trim_end_matches('+'), Vec::new()));
            }
        }
        if let Some(last) = parts.last_mut() {
            last.children.append(&mut rest);
        }
        for part in &mut parts {
            self.part(part);
        }
        properties.into_iter().chain(parts).collect()
    }

    /// Orders the properties in an element. What is none of them goes to `others`.
    fn properties(&mut self, mut holder: Equation, others: &mut Vec<Equation>) -> Equation {
        let mut rest = std::mem::take(&mut holder.children);
        for &name in properties_of(&holder.name) {
            let mut found: Vec<Equation> = rest.extract_if(.., |child| child.name == name).collect();
            if name != "mc" && found.len() > 1 {
                others.extend(found.drain(1..));
            }
            for property in found {
                let property = self.properties(property, others);
                if !is_valid(name, property.value.as_deref()) {
                    self.dropped += 1;
                } else if name != "mcs" || !property.children.is_empty() {
                    holder.children.push(property);
                }
            }
        }
        // Ordinary text has no alphabet or style of mathematics, and a run may state only one of the two.
        if let Some(index) = holder.children.iter().position(|child| child.name == "nor") {
            if holder.children[index].value.as_deref().is_none_or(crate::docx::values::is_on) {
                holder.children.retain(|child| child.name != "scr" && child.name != "sty");
            } else {
                holder.children.remove(index);
            }
        }
        if holder.name != "ctrlPr" {
            holder.format = model::Shared::default();
        }
        if holder.name.ends_with("Pr") {
            holder.value = None;
        }
        others.append(&mut rest);
        holder
    }
}

fn take_first(children: &mut Vec<Equation>, name: &str) -> Option<Equation> {
    let index = children.iter().position(|child| child.name == name)?;
    Some(children.remove(index))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(part: &Equation) -> String {
        let children: Vec<String> = part.children.iter().map(outline).collect();
        if children.is_empty() { part.name.to_string() } else { format!("{}({})", part.name, children.join(" ")) }
    }

    #[test]
    fn arguments_are_ordered_and_completed_and_stray_terms_stay() {
        let run = || element("r", Vec::new());
        let root = element("rad", vec![run(), element("e", vec![run()]), element("radPr", Vec::new())]);
        let mut equation = element("oMath", vec![element("e", vec![root])]);
        assert_eq!(conform(&mut equation), 0);
        assert_eq!(outline(&equation), "oMath(rad(radPr deg e(r r)))");
    }

    #[test]
    fn properties_are_ordered_and_a_wrong_value_is_counted() {
        let property = |name: &str, value: &str| make!(Equation { name: name.into(), value: Some(value.into()) });
        let properties = vec![property("endChr", "]"), property("shp", "round"), property("begChr", "[")];
        let mut equation = element("oMath", vec![element("d", vec![element("dPr", properties)])]);
        assert_eq!(conform(&mut equation), 1);
        assert_eq!(outline(&equation), "oMath(d(dPr(begChr endChr) e))");
    }
}
