//! Writes an equation as a line of text, with real superscripts and subscripts for one level.
//!
//! The fraction of `a+b` over `2` becomes `(a+b)/2`. The names that are matched here are those of Office Math.

use model::sparse::Sparse;
use model::visibility::shown_parts;
use model::*;

/// Whether a paragraph is nothing but an equation that is set apart from the text.
pub fn is_displayed(paragraph: &Paragraph) -> bool {
    matches!(&paragraph.runs[..], [Run { content: Inline::Equation(equation), .. }] if equation.name == "oMathPara")
}

/// Appends the text of an equation whose run has this formatting.
pub fn append_as_text(equation: &Equation, format: &CharFormat, runs: &mut Vec<Run>) {
    Linear { runs, format }.term(equation, Baseline::Normal);
}

struct Linear<'a> {
    runs: &'a mut Vec<Run>,
    format: &'a CharFormat,
}

fn part<'e>(equation: &'e Equation, name: &str) -> Option<&'e Equation> {
    shown_parts(equation).find(|child| child.name == name)
}

/// A property of a construct, such as the `chr` of an `nary`.
fn property<'e>(equation: &'e Equation, name: &str) -> Option<&'e str> {
    part(part(equation, &format!("{}Pr", equation.name))?, name)?.value.as_deref()
}

fn plain_text(equation: &Equation) -> String {
    if equation.name == "t" {
        equation.value.clone().unwrap_or_default()
    } else {
        shown_parts(equation).map(plain_text).collect()
    }
}

impl Linear<'_> {
    fn text(&mut self, text: &str, own: &CharFormat, baseline: Baseline) {
        let mut format = own.overlaid(self.format);
        // The font of equations has lines so tall that it would tear the text apart.
        format.font = self.format.font.clone();
        format.font_non_ascii = self.format.font_non_ascii.clone();
        format.baseline = Some(baseline).filter(|&baseline| baseline != Baseline::Normal);
        append_text(self.runs, text, &format.into());
    }

    fn sign(&mut self, sign: &str, baseline: Baseline) {
        self.text(sign, &CharFormat::EMPTY, baseline);
    }

    /// Writes a part, in brackets unless it is one name, number or bracket.
    fn operand(&mut self, operand: Option<&Equation>, baseline: Baseline) {
        let Some(operand) = operand else { return };
        let terms: Vec<&Equation> = operand.children.iter().filter(|child| !child.name.ends_with("Pr")).collect();
        let text = plain_text(operand);
        let is_one = matches!(terms[..], [only] if only.name == "d")
            || terms.len() < 2 && (text.chars().count() < 2 || text.chars().all(|next| next.is_ascii_digit()));
        self.sign(if is_one { "" } else { "(" }, baseline);
        self.term(operand, baseline);
        self.sign(if is_one { "" } else { ")" }, baseline);
    }

    fn script(&mut self, script: Option<&Equation>, to: Baseline, baseline: Baseline) {
        match script.filter(|script| !plain_text(script).is_empty()) {
            Some(script) if baseline == Baseline::Normal => self.term(script, to),
            Some(script) => {
                self.sign(if to == Baseline::Superscript { "^" } else { "_" }, baseline);
                self.operand(Some(script), baseline);
            }
            None => {}
        }
    }

    /// Writes the parts that have this name, with a sign between them.
    fn list(&mut self, equation: &Equation, name: &str, between: &str, baseline: Baseline) {
        for (index, item) in shown_parts(equation).filter(|child| child.name == name).enumerate() {
            if index > 0 {
                self.sign(between, baseline);
            }
            self.term(item, baseline);
        }
    }

    fn scripts(&mut self, lower: Option<&Equation>, upper: Option<&Equation>, baseline: Baseline) {
        self.script(lower, Baseline::Subscript, baseline);
        self.script(upper, Baseline::Superscript, baseline);
    }

    fn term(&mut self, equation: &Equation, baseline: Baseline) {
        let part = |name| part(equation, name);
        let property = |name, usual| property(equation, name).unwrap_or(usual);
        match equation.name.as_str() {
            "r" => self.text(&plain_text(equation), &equation.format, baseline),
            "f" => {
                self.operand(part("num"), baseline);
                self.sign(if property("type", "") == "noBar" { "¦" } else { "/" }, baseline);
                self.operand(part("den"), baseline);
            }
            "rad" => {
                self.script(part("deg"), Baseline::Superscript, baseline);
                self.sign("√", baseline);
                self.operand(part("e"), baseline);
            }
            name @ ("sSub" | "sSup" | "sSubSup" | "limLow" | "limUpp") => {
                if let Some(base) = part("e") {
                    self.term(base, baseline);
                }
                let lower = if name == "limLow" { part("lim") } else { part("sub") };
                let upper = if name == "limUpp" { part("lim") } else { part("sup") };
                self.scripts(lower, upper, baseline);
            }
            "sPre" => {
                self.scripts(part("sub"), part("sup"), baseline);
                self.list(equation, "e", "", baseline);
            }
            "nary" => {
                self.sign(property("chr", "∫"), baseline);
                self.scripts(part("sub"), part("sup"), baseline);
                self.sign(" ", baseline);
                self.list(equation, "e", "", baseline);
            }
            "d" => {
                self.sign(property("begChr", "("), baseline);
                self.list(equation, "e", property("sepChr", "|"), baseline);
                self.sign(property("endChr", ")"), baseline);
            }
            "func" => {
                self.list(equation, "fName", "", baseline);
                self.sign(" ", baseline);
                self.operand(part("e"), baseline);
            }
            "m" => self.list(equation, "mr", "; ", baseline),
            "mr" => self.list(equation, "e", ", ", baseline),
            "eqArr" => self.list(equation, "e", "; ", baseline),
            "oMathPara" => self.list(equation, "oMath", "\n", baseline),
            "acc" | "bar" => {
                self.operand(part("e"), baseline);
                self.sign(property("chr", if equation.name == "acc" { "\u{302}" } else { "\u{305}" }), baseline);
            }
            _ => {
                for child in shown_parts(equation) {
                    self.term(child, baseline);
                }
            }
        }
    }
}
