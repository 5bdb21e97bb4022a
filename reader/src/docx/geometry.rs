//! Reads the form of a shape: a preset with its adjustments, or paths of its own.
//!
//! A number in a path may name a guide, which is a formula over the size of the shape and the guides before it:
//! `<a:gd name="x1" fmla="*/ w 1 3"/>` is a third of the width, as the built-in `wd3` is.

use model::{Angle, Figure, Preset, make};
use rustc_hash::FxHashMap;
use wire::art::mapping::pen::{Pen, calculate};
use wire::art::rectangle::Rectangle;
use wire::record::saturated;

use super::tree::Node;

/// One degree, in the units of DrawingML.
const DEGREE: f64 = 60_000.0;

/// The figure that `spPr` states, for a shape with this rectangle in EMU.
pub fn read(properties: &Node<'_>, [_, _, width, height]: Rectangle) -> Figure {
    let Some(custom) = properties.at("custGeom") else { return preset(properties.at("prstGeom")) };
    let [width, height] = [width, height].map(|side| f64::from(saturated::<i32>(side)));
    let mut guides = Guides { width, height, values: FxHashMap::default() };
    for guide in custom.find("gd") {
        guides.define(guide.string("name"), &guide.string("fmla"));
    }
    let mut pen = Pen::default();
    for path in custom.find("path") {
        trace(path, &guides, &mut pen);
    }
    Figure::Freeform(pen.finish())
}

fn preset(node: Option<&Node<'_>>) -> Figure {
    let Some(node) = node else { return Figure::Preset(Preset::new("rect")) };
    let adjustments = node.find("gd").into_iter().filter_map(|guide| {
        Some((guide.string("name").into(), guide.string("fmla").strip_prefix("val ")?.parse().ok()?))
    });
    let name = node.get("prst").as_deref().unwrap_or("rect").into();
    Figure::Preset(make!(Preset { name, adjustments: adjustments.collect() }))
}

struct Guides {
    width: f64,
    height: f64,
    values: FxHashMap<String, f64>,
}

impl Guides {
    fn define(&mut self, name: String, formula: &str) {
        let mut words = formula.split_whitespace();
        let operation = words.next().unwrap_or_default();
        let operands = std::array::from_fn(|_| self.value(words.next().unwrap_or_default()));
        self.values.insert(name, calculate(operation, operands, DEGREE));
    }

    /// What a number or a name comes to. One that isn't known is 0.
    fn value(&self, word: &str) -> f64 {
        let divided = || {
            let (name, divisor) = word.rsplit_once('d')?;
            Some(self.built_in(name)? / divisor.parse::<f64>().ok()?)
        };
        word.parse()
            .ok()
            .or_else(|| self.values.get(word).copied())
            .or_else(|| self.built_in(word))
            .or_else(divided)
            .unwrap_or(0.0)
    }

    fn built_in(&self, name: &str) -> Option<f64> {
        Some(match name {
            "w" | "r" => self.width,
            "h" | "b" => self.height,
            "ss" => self.width.min(self.height),
            "ls" => self.width.max(self.height),
            "hc" => self.width / 2.0,
            "vc" => self.height / 2.0,
            // So many circles, as in `3cd4`.
            _ => f64::from(Angle::TURN.0) * name.strip_suffix('c')?.parse().unwrap_or(1.0),
        })
    }
}

fn trace(path: &Node<'_>, guides: &Guides, pen: &mut Pen) {
    let number = |node: &Node<'_>, attribute: &str| guides.value(&node.string(attribute));
    let side =
        |attribute: &str, of_shape: f64| Some(number(path, attribute)).filter(|&side| side > 0.0).unwrap_or(of_shape);
    pen.size = [side("w", guides.width), side("h", guides.height)];
    pen.outline.no_fill = path.string("fill") == "none";
    pen.outline.no_line = path.get("stroke").is_some() && !path.has("stroke");
    for step in &path.children {
        let points: Vec<[f64; 2]> = step.all("pt").map(|point| ["x", "y"].map(|axis| number(point, axis))).collect();
        match (step.name(), points.as_slice()) {
            ("moveTo" | "lnTo", &[to]) => pen.go(to, step.name() == "lnTo"),
            ("quadBezTo", &[control, to]) => pen.simple_curve(control, to),
            ("cubicBezTo", &[first, second, to]) => pen.curve([first, second, to]),
            ("arcTo", _) => {
                let radii = ["wR", "hR"].map(|radius| number(step, radius));
                let [start, sweep] = ["stAng", "swAng"].map(|angle| (number(step, angle) / DEGREE).to_radians());
                let from = ellipse_parameter(radii, start);
                pen.arc(radii, from, ellipse_parameter(radii, start + sweep) - from);
            }
            _ => pen.close(),
        }
    }
    pen.end();
}

/// An arc states the angles that are seen from the centre, and the pen takes those of the ellipse's parameter.
fn ellipse_parameter([across, down]: [f64; 2], seen: f64) -> f64 {
    seen + ((across - down) * seen.sin() * seen.cos()).atan2(down * seen.cos().powi(2) + across * seen.sin().powi(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_a_number_a_guide_or_a_part_of_a_built_in_one() {
        let mut guides = Guides { width: 900.0, height: 400.0, values: FxHashMap::default() };
        guides.define("x1".into(), "*/ w 1 3");
        let values = ["7", "x1", "wd3", "ssd2", "3cd4", "unknown"].map(|word| guides.value(word));
        assert_eq!(values, [7.0, 300.0, 300.0, 200.0, 270.0 * DEGREE, 0.0]);
    }
}
