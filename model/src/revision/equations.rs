//! Accepts or rejects the tracked changes within an equation.

use super::Review;
use crate::Equation;

impl Review {
    pub(super) fn equation(&mut self, equation: &mut Equation) {
        for mut part in std::mem::take(&mut equation.children) {
            let keeps_structure = !self.removes_structure(&part);
            // The change of a structure is noted in its properties, which stay.
            let stays = self.characters(&mut part.format) || part.name == "ctrlPr";
            self.equation(&mut part);
            if stays && keeps_structure {
                equation.children.push(part);
            } else if stays {
                append_terms(part, &mut equation.children);
            }
        }
    }

    /// Whether the signs of a fraction, root or the like go. What it holds has changes of its own.
    fn removes_structure(&self, part: &Equation) -> bool {
        let properties = part.children.iter().filter(|child| child.name.strip_suffix("Pr") == Some(&part.name));
        let mut signs = properties.flat_map(|properties| &properties.children).filter(|child| child.name == "ctrlPr");
        signs.any(|signs| self.verdict.removes(&signs.format.inserted, &signs.format.deleted))
    }
}

/// Appends what the arguments of a structure hold.
fn append_terms(structure: Equation, terms: &mut Vec<Equation>) {
    for argument in structure.children.into_iter().filter(|child| !child.name.ends_with("Pr")) {
        if argument.name == "mr" {
            append_terms(argument, terms);
        } else {
            terms.extend(argument.children.into_iter().filter(|child| !child.name.ends_with("Pr")));
        }
    }
}
