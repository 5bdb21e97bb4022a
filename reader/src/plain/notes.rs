//! Joins Markdown's footnotes, which may be defined anywhere, with their references.

use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::styles::{NOTE, NOTE_MARK};

const SKIPPED: Cause = Cause::content(LossKind::Note, "the text of {n} {footnote|footnotes} was skipped");

#[derive(Default)]
pub struct Notes {
    /// The number of each label that has been referred to, from 1.
    numbers: FxHashMap<String, usize>,
    /// The numbers that have been referred to more than once.
    repeated: FxHashSet<usize>,
    definitions: Vec<(String, Vec<Block>)>,
}

fn bookmark(number: usize) -> Name {
    format!("_RefNote{number}").into()
}

impl Notes {
    /// An empty note the first time, and afterwards its number as a link to it.
    pub fn reference(&mut self, label: &str) -> Vec<Run> {
        let next = self.numbers.len() + 1;
        let number = *self.numbers.entry(folded(label)).or_insert(next);
        if number == next {
            return vec![Run::from(Inline::Note(Box::default())).style(NOTE_MARK)];
        }
        self.repeated.insert(number);
        // Word would use NOTEREF, for which LibreOffice shows an error in a binary file.
        let instruction = Field::link_instruction("", &bookmark(number));
        Paragraph::new().field(&instruction, Run::new(number.to_string()).style(NOTE_MARK).superscript()).runs
    }

    pub fn define(&mut self, label: &str, blocks: Vec<Block>) {
        self.definitions.push((folded(label), blocks));
    }

    /// Gives each note of the body its text.
    pub fn resolve(self, body: &mut Vec<Block>, report: &mut Report) {
        let mut texts = vec![None; self.numbers.len()];
        for (label, blocks) in self.definitions {
            match self.numbers.get(&label).map(|number| &mut texts[number - 1]) {
                Some(text @ None) => *text = Some(blocks),
                _ if blocks.is_empty() => {}
                Some(_) => report.lose(SKIPPED.because("an earlier one has the same label").named(&label), None),
                None => report
                    .lose(SKIPPED.because("nothing in the text refers to {that footnote|those}").named(&label), None),
            }
        }
        let mut texts = (1..).zip(texts);
        walk::walk_blocks_mut(body, Place::default(), false, &mut |node, _| {
            let walk::NodeMut::Paragraph(paragraph) = node else { return };
            for mut run in std::mem::take(&mut paragraph.runs) {
                let mut name = None;
                if let Inline::Note(note) = &mut run.content
                    && let Some((number, text)) = texts.next()
                {
                    note.blocks = numbered(text.unwrap_or_default());
                    name = self.repeated.contains(&number).then(|| bookmark(number));
                }
                match name {
                    Some(name) => paragraph.runs.extend(Paragraph::new().bookmark(name, run).runs),
                    None => paragraph.runs.push(run),
                }
            }
        });
    }
}

fn numbered(mut blocks: Vec<Block>) -> Vec<Block> {
    let number = [Run::from(Inline::NoteNumber).style(NOTE_MARK), Run::new(" ")];
    match blocks.first_mut() {
        Some(Block::Paragraph(first)) if first.format.style.as_deref() == Some(NOTE) => {
            first.runs.splice(..0, number);
        }
        _ => blocks.insert(0, number.into_iter().fold(Paragraph::new().style(NOTE), Paragraph::run).into()),
    }
    blocks
}

/// Labels match as the parser has them: `ß` is `SS`.
fn folded(label: &str) -> String {
    label.to_uppercase().to_lowercase()
}
