//! Reads ruby: text with its reading above it.
//!
//! The model's ruby is two strings that show, hide and change as one. What doesn't go with them stands beside it, in runs
//! of its own: a note, or a part of the text that alone is hidden or deleted.

use model::field::OpenFields;
use model::sparse::Sparse;
use model::*;
use wire::codes::Coded;
use wire::record::saturated;

use super::story::{Cursor, Stories};
use super::tree::Node;
use super::unexpected::change_formats;
use super::xml::Element;

const PARTED: Cause = Cause::appearance(
    LossKind::Formatting,
    "parts of {n} phonetic {guide|guides} were read as standing beside {it|them}",
)
.because("they are not text, or are hidden or tracked on their own");

/// What decides whether a run of text shows.
#[derive(Clone, Copy, Default, PartialEq)]
struct State {
    is_deleted: bool,
    is_hidden: bool,
    is_inserted: bool,
}

/// A run, with its state if it is text outside any instruction.
type Piece = (Run, Option<State>);

fn text_of<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> String {
    pieces.into_iter().filter_map(|(run, _)| run.text()).collect()
}

impl Stories<'_, '_> {
    /// Takes in `ruby`, which stands in a run of this formatting.
    pub fn ruby<'a>(
        &mut self,
        at: &mut Cursor<'a>,
        parent: &Element<'a>,
        outer: &Shared<CharFormat>,
        runs: &mut Vec<Run>,
    ) -> Result<()> {
        let mut ruby = make!(Ruby { size: Twips(100), raise: Twips(100) });
        let mut above = Vec::new();
        let mut below = Vec::new();
        self.descend()?;
        while let Some(element) = at.xml.content(parent)? {
            match element.word() {
                "rubyPr" => {
                    describe(&mut ruby, &Node::read(&mut at.xml.clone(), &element)?);
                    let markup = at.xml.skip(&element)?;
                    self.rescue(at, markup, &mut below)?;
                }
                "rt" => above.append(&mut self.children(at, &element)?),
                "rubyBase" => below.append(&mut self.children(at, &element)?),
                _ => self.inline(at, &element, &mut below)?,
            }
        }
        self.nesting -= 1;
        let above = self.pieces(above, outer);
        let mut below = self.pieces(below, outer);

        // The base is the first stretch of the text that is most sure to show.
        let rank = |state: &State| (state.is_deleted, state.is_hidden, state.is_inserted);
        let states = |pieces: &[Piece]| pieces.iter().filter_map(|(_, state)| *state).min_by_key(rank);
        let state = states(&below).or(states(&above)).unwrap_or_default();
        let start = below.iter().position(|(_, own)| *own == Some(state)).unwrap_or(below.len());
        let length =
            below[start..].iter().take_while(|(run, own)| *own == Some(state) || run.content.is_marker()).count();
        let mut after = below.split_off(start + length);
        let mut base = below.split_off(start);
        after.splice(..0, base.extract_if(.., |(run, _)| run.content.is_marker()));

        let is_tracked = state.is_deleted || state.is_inserted;
        let (reading, others): (Vec<Piece>, Vec<Piece>) = above.into_iter().partition(|(_, own)| {
            own.is_some_and(|own| {
                let hides_alone = own.is_hidden && !state.is_hidden;
                let changes_alone = own.is_deleted && !state.is_deleted || own.is_inserted && !state.is_inserted;
                !hides_alone && !(changes_alone && (is_tracked || own.is_deleted && own.is_inserted))
            })
        });
        after.extend(others);
        if below.iter().chain(&after).any(|(run, _)| !run.content.is_marker()) {
            self.report(PARTED);
        }
        ruby.base = text_of(&base);
        ruby.font = reading.first().and_then(|(run, _)| run.format.font_east_asian.clone().or(run.format.font.clone()));
        let mut format = base.first().map_or(outer, |(run, _)| &run.format).clone();
        if let (true, Some((run, _))) = (base.is_empty(), reading.first()) {
            // A reading that stands alone decides whether its ruby shows.
            let hidden = (state.is_hidden && !self.is_hidden(outer)).then_some(true);
            let own = make!(CharFormat {
                hidden,
                inserted: run.format.inserted.clone().filter(|_| state.is_inserted),
                deleted: run.format.deleted.clone().filter(|_| state.is_deleted)
            });
            format = format.overlaid(&own).into();
        }
        runs.extend(below.into_iter().map(|(run, _)| run));
        append_versions(ruby, &format, &reading, is_tracked, runs);
        runs.extend(after.into_iter().map(|(run, _)| run));
        Ok(())
    }

    fn pieces(&mut self, mut runs: Vec<Run>, outer: &Shared<CharFormat>) -> Vec<Piece> {
        if self.is_hidden(outer) {
            change_formats(&mut runs, &mut |format| {
                if format.hidden.is_none() && !self.is_hidden(format) {
                    format.hidden = Some(true);
                }
            });
        }
        let mut fields = OpenFields::new();
        let mut pieces = Vec::new();
        for run in runs {
            fields.step(&run.content);
            let state = State {
                is_deleted: run.format.deleted.is_some(),
                is_hidden: self.is_hidden(&run.format),
                is_inserted: run.format.inserted.is_some(),
            };
            let is_text = run.text().is_some() && !fields.in_instruction();
            pieces.push((run, is_text.then_some(state)));
        }
        pieces
    }

    fn is_hidden(&mut self, format: &CharFormat) -> bool {
        match &mut self.visibility {
            Some(visibility) => visibility.is_hidden(&ParagraphFormat::default(), format),
            None => format.hidden == Some(true),
        }
    }
}

/// Appends ruby. If only its reading has tracked changes, that is the old ruby deleted and the new one inserted.
fn append_versions(ruby: Ruby, format: &Shared<CharFormat>, reading: &[Piece], is_tracked: bool, runs: &mut Vec<Run>) {
    let version = |is_part: fn(&CharFormat) -> bool| {
        let mut ruby = ruby.clone();
        ruby.reading = text_of(reading.iter().filter(|(run, _)| is_part(&run.format)));
        Run { content: Inline::Ruby(Box::new(ruby)), format: format.clone() }
    };
    let change = reading.iter().find_map(|(run, _)| run.format.deleted.as_ref().or(run.format.inserted.as_ref()));
    match change.filter(|_| !is_tracked) {
        Some(change) => {
            let change = Revision::new(change.author.clone(), change.time);
            runs.push(version(|format| format.inserted.is_none()).deleted(change.clone()));
            runs.push(version(|format| format.deleted.is_none()).inserted(change));
        }
        None => runs.push(version(|_| true)),
    }
}

fn describe(ruby: &mut Ruby, properties: &Node<'_>) {
    for (name, length) in [("hps", &mut ruby.size), ("hpsRaise", &mut ruby.raise)] {
        if let Some(half_points) = properties.at(name).and_then(|size| size.number("val")) {
            *length = Twips(saturated(half_points)) * 10;
        }
    }
    ruby.alignment = properties.value("rubyAlign").and_then(|name| RubyAlignment::from_name(&name)).unwrap_or_default();
}
