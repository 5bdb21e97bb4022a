//! Tells the user what became of a file.

use std::path::Path;

use serde_json::{Value, json};
use wordwright::{Error, LossKind, Report};

use crate::failure::{Failure, Outcome};
use crate::streams;

/// A command's work on one file.
pub struct Job<'a> {
    pub input: &'a Path,
    pub output: &'a Path,
    pub json: bool,
}

impl Job<'_> {
    /// Prints the losses, in JSON with these further facts or as warnings, and makes a failure of an error.
    pub fn finish(&self, outcome: Result<(Report, Value), Error>) -> Outcome {
        let (report, mut facts) = match &outcome {
            Ok(done) => done.clone(),
            Err(Error::WouldLose(report)) => (report.clone(), json!({})),
            Err(_) => (Report::default(), json!({})),
        };
        let outcome = outcome.map(drop).map_err(Failure::in_file(self.input));
        if !self.json {
            report.losses().iter().for_each(|loss| streams::warn(self.input, loss));
            return outcome;
        }
        let mut summary = json!({
            "input": self.input.to_string_lossy(),
            "output": self.output.to_string_lossy(),
            "written": outcome.is_ok(),
            "error": outcome.as_ref().err().map(|failure| &failure.message),
            "losses": losses(&report),
        });
        summary
            .as_object_mut()
            .zip(facts.as_object_mut())
            .into_iter()
            .for_each(|(summary, facts)| summary.append(facts));
        if streams::is_standard(self.output) {
            streams::say(&summary.to_string());
        } else {
            streams::print(format!("{summary}\n").as_bytes())?;
        }
        outcome
    }
}

/// Whether a loss may take words away from the text.
pub fn hides_text(kind: LossKind) -> bool {
    matches!(
        kind,
        LossKind::Comment
            | LossKind::Revision
            | LossKind::Character
            | LossKind::CodePage
            | LossKind::Note
            | LossKind::Content
            | LossKind::Damage
    )
}

pub fn losses(report: &Report) -> Value {
    let losses = report.losses().iter().map(|loss| {
        let first = loss.first.map(|place| place.to_string());
        json!({ "code": loss.kind.code(), "count": loss.count, "detail": loss.detail, "first": first, "message": loss.to_string() })
    });
    losses.collect()
}
