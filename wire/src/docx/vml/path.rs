//! The paths of VML: commands of one or two letters, each followed by its numbers.
//!
//! `m,l@0,21600xe` moves to 0,0 (a number that is left out is 0), draws a line to a point whose `x` is the result of the
//! first formula, closes the figure and ends. `#0` would be the shape's first adjusting value.

use model::{Outline, Stroke, Twips};

use crate::art::mapping::pen::{FIXED, Pen, calculate};
use crate::art::options::{Options, id};
use crate::record::saturated;
use crate::units::emu;

/// What the commands of two letters start with.
const LONG_COMMANDS: &str = "nqawh";

/// The path for some outlines.
pub fn encode_path(outlines: &[Outline]) -> String {
    let mut path = String::new();
    for outline in outlines {
        for stroke in &outline.strokes {
            path.push(match stroke {
                Stroke::Move(_) => 'm',
                Stroke::Line(_) => 'l',
                Stroke::Curve(_) => 'c',
                Stroke::Close => 'x',
            });
            path += &stroke.points().iter().map(|[x, y]| format!("{x},{y}")).collect::<Vec<_>>().join(",");
        }
        if outline.no_fill {
            path += "nf";
        }
        if outline.no_line {
            path += "ns";
        }
        path.push('e');
    }
    path
}

/// What the words of a path or formula may name.
struct Scope<'a> {
    options: &'a Options,
    /// The corner and the size of the shape in the coordinates of its path.
    origin: [f64; 2],
    extent: [f64; 2],
    size: [Twips; 2],
    /// Those of the formulas so far.
    results: Vec<f64>,
}

impl Scope<'_> {
    fn value(&self, word: &str) -> f64 {
        if let Some(index) = word.strip_prefix('@') {
            return index.parse::<usize>().ok().and_then(|index| self.results.get(index)).copied().unwrap_or(0.0);
        }
        if let Some(index) = word.strip_prefix('#') {
            return self.options.signed(id::ADJUST + index.parse::<u8>().map_or(0, u16::from)).unwrap_or(0).into();
        }
        let [left, top] = self.origin;
        let [width, height] = self.extent;
        match word {
            "width" => width,
            "height" => height,
            "xcenter" => left + width / 2.0,
            "ycenter" => top + height / 2.0,
            "emuWidth" => saturated::<i32>(emu(self.size[0])).into(),
            "emuHeight" => saturated::<i32>(emu(self.size[1])).into(),
            _ => word.parse().unwrap_or(0.0),
        }
    }

    /// The numbers after a command.
    fn values(&self, list: &str) -> Vec<f64> {
        let mut values = Vec::new();
        // A reference needs no comma before it.
        for item in list.replace('@', " @").replace('#', " #").split(',') {
            if item.trim().is_empty() {
                values.push(0.0);
            }
            values.extend(item.split_whitespace().map(|word| self.value(word)));
        }
        values
    }
}

/// Traces a path, whose numbers may name these formulas and the shape's adjusting values.
pub fn trace(path: &str, formulas: &[String], options: &Options, size: [Twips; 2], mut pen: Pen) -> Vec<Outline> {
    let mut scope = Scope { options, origin: pen.origin, extent: pen.size, size, results: Vec::new() };
    for formula in formulas {
        let mut words = formula.split_whitespace();
        let operation = words.next().unwrap_or_default();
        let operands = std::array::from_fn(|_| scope.value(words.next().unwrap_or_default()));
        scope.results.push(calculate(operation, operands, FIXED));
    }
    let mut rest = path.trim();
    while let Some(first) = rest.chars().next() {
        let letters = if LONG_COMMANDS.contains(first) { 2 } else { 1 };
        let (command, after) = rest.split_at(rest.chars().take(letters).map(char::len_utf8).sum());
        let end = after.find(|next: char| next.is_ascii_alphabetic()).unwrap_or(after.len());
        pen.command(command, &scope.values(&after[..end]));
        rest = &after[end..];
    }
    pen.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_takes_missing_numbers_for_zero_and_calculates_its_formulas() {
        let pen = Pen::new([0.0; 2], [21_600.0; 2]);
        let formulas = ["prod width 1 2".to_owned()];
        let outlines = trace("m,l@0,21600xe", &formulas, &Options::default(), [Twips(100); 2], pen);
        assert_eq!(encode_path(&outlines), "m0,0l10800,21600xe");
    }
}
