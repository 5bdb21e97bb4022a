//! Turns what a paragraph holds into simpler runs, where the format lacks it: equations, readings and form fields.

use model::sparse::Sparse;
use model::walk::{NodeMut, walk_mut};
use model::*;
use wire::codes::Coded;

use super::ranges::plain_name;
use super::{Fit, forms};

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    walk_mut(document, &mut |node, place| {
        let NodeMut::Paragraph(paragraph) = node else { return };
        if !paragraph.runs.iter().any(|run| {
            matches!(
                run.content,
                Inline::Equation(_) | Inline::Ruby(_) | Inline::FieldStart(Field { form: Some(_), .. })
            )
        }) {
            return;
        }
        fit.place = Some(place);
        let is_displayed = matches!(&paragraph.runs[..], [Run { content: Inline::Equation(equation), .. }] if equation.name == "oMathPara");
        if is_displayed && !fit.can.originals {
            paragraph.format.alignment = Some(Alignment::Center);
        }
        for mut run in std::mem::take(&mut paragraph.runs) {
            let runs = &mut paragraph.runs;
            match &mut run.content {
                Inline::Equation(equation) if fit.can.originals && !equation.name.is_empty() => {
                    run.format = make!(CharFormat {
                        inserted: run.format.inserted.clone(),
                        deleted: run.format.deleted.clone()
                    })
                    .into();
                }
                Inline::Equation(equation) => {
                    fit.lose(LossKind::Equation, "");
                    Linear { runs, format: &run.format }.term(equation, Baseline::Normal);
                    continue;
                }
                Inline::Ruby(ruby) => {
                    fit_ruby(ruby, fit);
                    if !fit.can.originals {
                        runs.extend(
                            spelled_ruby(ruby, fit)
                                .into_iter()
                                .map(|content| Run { content, format: run.format.clone() }),
                        );
                        continue;
                    }
                }
                Inline::FieldStart(Field { form: Some(form), .. }) if fit.can.forms => forms::fit(form, fit),
                Inline::FieldStart(Field { form, .. }) => {
                    runs.extend(
                        form.take()
                            .map(|form| Run { content: Inline::Text(forms::shown(&form)), format: run.format.clone() }),
                    );
                }
                _ => {}
            }
            runs.push(run);
        }
    });
}

fn fit_ruby(ruby: &mut Ruby, fit: &mut Fit<'_>) {
    let before = ruby.clone();
    [&mut ruby.base, &mut ruby.reading].into_iter().for_each(|text| *text = plain_name(text, usize::MAX));
    [&mut ruby.size, &mut ruby.raise]
        .into_iter()
        .for_each(|length| *length = Twips(length.0.clamp(20, 31_680) / 10 * 10));
    ruby.font = ruby
        .font
        .take()
        .map(|font| plain_name(&font, 31).replace('"', "").into())
        .filter(|font: &Name| !font.is_empty());
    if *ruby != before {
        fit.lose(LossKind::Value, "reading above text");
    }
}

/// The field by which Word 97 puts a reading above text, or else the reading in brackets.
fn spelled_ruby(ruby: &Ruby, fit: &mut Fit<'_>) -> Vec<Inline> {
    if !fit.can.fields {
        fit.lose(LossKind::Formatting, "a reading follows its text in brackets");
        return vec![Inline::Text(format!("{}({})", ruby.base, ruby.reading))];
    }
    let [reading, base] = [&ruby.reading, &ruby.base]
        .map(|text| text.replace('\\', "\\\\").replace(',', "\\,").replace('(', "\\(").replace(')', "\\)"));
    let (code, font) = (ruby.alignment.code(), ruby.font.as_deref().unwrap_or("MS Mincho"));
    let switch = ["", "\\ad", "\\ad", "\\al", "\\ar", "\\ar"][usize::from(code)];
    let instruction = format!(
        "EQ \\* jc{code} \\* \"Font:{font}\" \\* hps{} \\o{switch}(\\s\\up {}({reading}),{base})",
        ruby.size.0 / 10,
        ruby.raise.0 / 20
    );
    vec![Inline::FieldStart(Field::default()), Inline::Text(instruction), Inline::FieldEnd]
}

/// Writes an equation as a line of text, with real superscripts and subscripts for one level.
struct Linear<'a> {
    runs: &'a mut Vec<Run>,
    format: &'a CharFormat,
}

fn part<'e>(equation: &'e Equation, name: &str) -> Option<&'e Equation> {
    equation.children.iter().find(|child| child.name == name)
}

/// A property of a construct, such as the `chr` of an `nary`.
fn property<'e>(equation: &'e Equation, name: &str) -> Option<&'e str> {
    part(part(equation, &format!("{}Pr", equation.name))?, name)?.value.as_deref()
}

fn plain_text(equation: &Equation) -> String {
    if equation.name == "t" {
        equation.value.clone().unwrap_or_default()
    } else {
        equation.children.iter().map(plain_text).collect()
    }
}

impl Linear<'_> {
    fn text(&mut self, text: &str, own: &CharFormat, baseline: Baseline) {
        let mut format = own.overlaid(self.format);
        // The font of equations has lines so tall that it would tear the text apart.
        (format.font, format.font_non_ascii) = (self.format.font.clone(), self.format.font_non_ascii.clone());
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

    fn list(&mut self, equation: &Equation, name: &str, [open, between, close]: [&str; 3], baseline: Baseline) {
        self.sign(open, baseline);
        for (index, item) in equation.children.iter().filter(|child| child.name == name).enumerate() {
            self.sign(if index == 0 { "" } else { between }, baseline);
            self.term(item, baseline);
        }
        self.sign(close, baseline);
    }

    fn term(&mut self, equation: &Equation, baseline: Baseline) {
        let (part, property) = (|name| part(equation, name), |name, usual| property(equation, name).unwrap_or(usual));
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
            "sSub" | "sSup" | "sSubSup" | "sPre" | "nary" | "limLow" | "limUpp" => {
                let is_first = !matches!(equation.name.as_str(), "sPre" | "nary");
                self.sign(if equation.name == "nary" { property("chr", "∫") } else { "" }, baseline);
                part("e").filter(|_| is_first).into_iter().for_each(|base| self.term(base, baseline));
                self.script(
                    part("sub").or(part("lim").filter(|_| equation.name == "limLow")),
                    Baseline::Subscript,
                    baseline,
                );
                self.script(
                    part("sup").or(part("lim").filter(|_| equation.name == "limUpp")),
                    Baseline::Superscript,
                    baseline,
                );
                self.list(
                    equation,
                    if is_first { "" } else { "e" },
                    [if equation.name == "nary" { " " } else { "" }, "", ""],
                    baseline,
                );
            }
            "d" => self.list(
                equation,
                "e",
                [property("begChr", "("), property("sepChr", "|"), property("endChr", ")")],
                baseline,
            ),
            "func" => {
                self.list(equation, "fName", ["", "", " "], baseline);
                self.operand(part("e"), baseline);
            }
            "m" => self.list(equation, "mr", ["", "; ", ""], baseline),
            "mr" => self.list(equation, "e", ["", ", ", ""], baseline),
            "eqArr" => self.list(equation, "e", ["", "; ", ""], baseline),
            "oMathPara" => self.list(equation, "oMath", ["", "\n", ""], baseline),
            "acc" | "bar" => {
                self.operand(part("e"), baseline);
                self.sign(property("chr", if equation.name == "acc" { "\u{302}" } else { "\u{305}" }), baseline);
            }
            _ => equation.children.iter().for_each(|child| self.term(child, baseline)),
        }
    }
}
