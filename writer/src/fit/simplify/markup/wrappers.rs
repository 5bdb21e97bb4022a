//! Settles the values of content controls, and takes all wrappers away for a format that has none.

use model::markup::{Control, ControlInput, Import, Wrapped, Wrapper, WrapperKind, Wrappers};
use model::walk::{NodeMut, walk_mut};
use model::*;
use rustc_hash::FxHashSet;
use wire::docx::mapping::controls::{self, Shortfall};

use crate::fit::Fit;
use crate::fit::capabilities::Encoding;

const UNBOUND: Cause = Cause::metadata(
    LossKind::ContentControl,
    "{n} content {control is|controls are} no longer bound to the document's data",
)
.because("Word would replace what was filled in with the old value");
const DATA_MISSING: Cause = Cause::content(
    LossKind::ContentControl,
    "{n} content {control lacks|controls lack} words of the data that {it is|they are} bound to",
)
.because("the text that was saved with {it|them} was kept");
const DATA_DIFFERS: Cause = Cause::appearance(
    LossKind::ContentControl,
    "{n} content {control differs|controls differ} from the data that {it is|they are} bound to",
)
.because("the text that was saved with {it|them} was kept");
const DATA_UNKNOWN: Cause =
    Cause::appearance(LossKind::ContentControl, "{n} content {control|controls} may be out of date")
        .because("the current value of {its|their} data could not be found out");
const REPLACED: Cause =
    Cause::appearance(LossKind::ContentControl, "{n} content {control|controls} became {a form field|form fields}")
        .because("{it was|they were} given settings that only a form field has");
const AS_FORM_FIELD: Cause =
    Cause::appearance(LossKind::ContentControl, "{n} content {control|controls} became {a form field|form fields}")
        .because("{format} has no content controls");
const AS_TEXT: Cause =
    Cause::appearance(LossKind::ContentControl, "{n} content {control|controls} became ordinary text")
        .because("{format} has no content controls");
const NAME: Cause =
    Cause::metadata(LossKind::ContentControl, "the names or locks of {n} content {control|controls} were dropped")
        .because("{format} has no content controls");
const TAG: Cause =
    Cause::metadata(LossKind::ContentControl, "{n} smart {tag or XML tag was|tags or XML tags were} dropped")
        .because("{format} has none");
const DIRECTION: &str = "{n} {stretch|stretches} of text lost {its|their} own direction";
const NO_DIRECTION: &str = "{format} has no characters that set one";
const IMPORTED: Cause = Cause::content(LossKind::Content, "{n} imported {document was|documents were} dropped")
    .because("{it is|they are} in a format that only Word itself reads in, such as HTML or RTF");

/// What Google Docs tags its suggestions with.
const GOOGLE_TAG: &str = "goog_rdk_";
const END_OF_DIRECTION: &str = "\u{202C}";

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    controls::renumber(document);
    let replaced = controls::remove_form_fields(document);
    let unbound = controls::store_changes(document);
    controls::show_data(document, Limits::default().inflated_size);
    fit.place = None;
    if fit.can.kept_markup {
        fit.lose_many(REPLACED, replaced);
        for control in unbound {
            fit.lose(UNBOUND.named(&control.name));
        }
        return;
    }
    fit.lose_many(AS_FORM_FIELD, replaced);
    for control in controls::unshown_data(document) {
        let cause = match control.shortfall {
            Shortfall::Words => DATA_MISSING,
            Shortfall::Differs => DATA_DIFFERS,
            Shortfall::Unknown => DATA_UNKNOWN,
        };
        fit.lose(cause.named(&control.name));
    }
    controls::make_form_fields(document);
    remove_all(document, fit);
}

fn remove_all(document: &mut Document, fit: &mut Fit<'_>) {
    let mut removal = Removal { fit, seen: FxHashSet::default() };
    walk_mut(document, &mut |node, place| {
        removal.fit.place = Some(place);
        match node {
            NodeMut::Paragraph(paragraph) => removal.paragraph(paragraph),
            NodeMut::Table(table) => {
                if !table.format.wrappers.is_empty() {
                    removal.take(&mut table.format.wrappers, false);
                }
                for row in &mut table.rows {
                    removal.take(row.wrappers_mut(), false);
                    for cell in row.cells.iter_mut().filter(|cell| !cell.wrappers().is_empty()) {
                        let is_form = matches!(&cell.blocks[..], [Block::Paragraph(only)] if is_form_field(only));
                        removal.take(cell.wrappers_mut(), is_form);
                    }
                }
            }
            NodeMut::StoryStart | NodeMut::StoryEnd | NodeMut::Blocks(_) | NodeMut::CellStart | NodeMut::CellEnd => {}
        }
    });
}

fn starts_form_field(run: &Run) -> bool {
    matches!(&run.content, Inline::FieldStart(field) if field.control.is_some())
}

/// Whether a paragraph is a form field that stands for a control around the paragraph.
fn is_form_field(paragraph: &Paragraph) -> bool {
    paragraph.runs.iter().any(|run| starts_form_field(run) && run.wrappers().is_empty())
}

struct Removal<'a, 'r> {
    fit: &'a mut Fit<'r>,
    /// The numbers of the wrappers that have been reported.
    seen: FxHashSet<usize>,
}

impl Removal<'_, '_> {
    fn paragraph(&mut self, paragraph: &mut Paragraph) {
        if !paragraph.format.wrappers.is_empty() {
            let is_form = is_form_field(paragraph);
            self.take(&mut paragraph.format.wrappers, is_form);
        }
        if !paragraph.mark.wrappers.is_empty() {
            paragraph.mark.wrappers = Wrappers::default();
        }
        let needs_a_look = |run: &Run| {
            !run.wrappers().is_empty() || starts_form_field(run) || matches!(run.content, Inline::Import(_))
        };
        if !paragraph.runs.iter().any(needs_a_look) {
            return;
        }
        // The wrappers and the formatting of the last run.
        let mut open = Wrappers::default();
        let mut last_format = Shared::default();
        for mut run in std::mem::take(&mut paragraph.runs) {
            if let Inline::Import(import) = &run.content {
                self.fit.lose_if(matches!(**import, Import::File(_)), IMPORTED);
                continue;
            }
            if !run.content.is_marker() {
                let own = if run.wrappers().is_empty() {
                    Wrappers::default()
                } else {
                    let is_form = starts_form_field(&run);
                    self.take(run.wrappers_mut(), is_form)
                };
                let shared = own.shared_with(&open);
                self.end_directions(&open[shared..], &last_format, &mut paragraph.runs);
                self.start_directions(&own[shared..], &run.format, &mut paragraph.runs);
                open = own;
                last_format = run.format.clone();
            }
            if let Inline::FieldStart(field) = &mut run.content {
                field.control = None;
            }
            append_run(&mut paragraph.runs, run);
        }
        self.end_directions(&open, &last_format, &mut paragraph.runs);
    }

    /// Takes wrappers away and reports them. `is_form` says that a form field stands for the innermost.
    fn take(&mut self, wrappers: &mut Wrappers, is_form: bool) -> Wrappers {
        for (index, wrapper) in wrappers.iter().enumerate() {
            if self.seen.insert(wrapper.number)
                && let Some(cause) = self.loss(wrapper, is_form && index + 1 == wrappers.len())
            {
                self.fit.lose(cause);
            }
        }
        std::mem::take(wrappers)
    }

    fn loss<'w>(&self, wrapper: &'w Wrapper, is_form: bool) -> Option<Cause<'w>> {
        match &*wrapper.kind {
            WrapperKind::Control(control) if is_form => Some(AS_FORM_FIELD.named(&control.name)),
            WrapperKind::Control(control) => loss_of_control(control).map(|cause| cause.named(&control.name)),
            WrapperKind::Tag(_) => Some(TAG),
            WrapperKind::Direction { .. } if self.has_direction_characters() => None,
            WrapperKind::Direction { overrides, .. } => {
                // Letters whose order is no longer forced read the other way round.
                let impact = if *overrides { Impact::Content } else { Impact::Appearance };
                Some(Cause::new(impact, LossKind::Formatting, DIRECTION).because(NO_DIRECTION))
            }
        }
    }

    fn has_direction_characters(&self) -> bool {
        self.fit.can.encoding == Encoding::Unicode
    }

    /// Appends the characters by which Unicode embeds or overrides a direction.
    fn start_directions(&self, wrappers: &[Wrapper], format: &Shared<CharFormat>, runs: &mut Vec<Run>) {
        for wrapper in wrappers.iter().filter(|_| self.has_direction_characters()) {
            if let WrapperKind::Direction { right_to_left, overrides } = *wrapper.kind {
                let start = match (overrides, right_to_left) {
                    (false, false) => "\u{202A}",
                    (false, true) => "\u{202B}",
                    (true, false) => "\u{202D}",
                    (true, true) => "\u{202E}",
                };
                append_text(runs, start, format);
            }
        }
    }

    fn end_directions(&self, wrappers: &[Wrapper], format: &Shared<CharFormat>, runs: &mut Vec<Run>) {
        for wrapper in wrappers.iter().filter(|_| self.has_direction_characters()) {
            if matches!(*wrapper.kind, WrapperKind::Direction { .. }) {
                append_text(runs, END_OF_DIRECTION, format);
            }
        }
    }
}

/// What is lost with a control whose content stays. One that only grouped its content is no loss.
fn loss_of_control(control: &Control) -> Option<Cause<'static>> {
    let takes_input =
        !matches!(control.input, ControlInput::RichText | ControlInput::Generated | ControlInput::RepeatedItem);
    let has = |name: &str| control.property(name).is_some();
    if takes_input || control.binding.is_some() || control.shows_placeholder() || has("docPartList") {
        Some(AS_TEXT)
    } else if has("lock") || has("group") || !control.name.is_empty() && !control.name.starts_with(GOOGLE_TAG) {
        Some(NAME)
    } else {
        None
    }
}
