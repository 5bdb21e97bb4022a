//! The command `convert`.

use serde_json::{Value, json};
use wordwright::{Error, Format, LossKind, Report};

use crate::arguments::Convert;
use crate::failure::{Failure, Outcome};
use crate::streams::{self, is_standard};

pub fn run(arguments: &Convert) -> Outcome {
    let Convert { input, output, .. } = arguments;
    let unknown =
        || Failure::usage(format!("the name {} doesn't tell the format to write: give --to", output.display()));
    let format = arguments.to.or(Format::for_path(output)).ok_or_else(unknown)?;
    let mut report = Report::default();
    let outcome = convert(arguments, format, &mut report);
    if !arguments.json {
        report.losses().iter().for_each(|loss| streams::warn(input, loss));
        return outcome;
    }
    let summary = json!({
        "input": input.to_string_lossy(),
        "output": output.to_string_lossy(),
        "format": format.name(),
        "written": outcome.is_ok(),
        "error": outcome.as_ref().err().map(|failure| &failure.message),
        "losses": losses(&report),
    });
    if is_standard(output) {
        streams::say(&summary.to_string());
    } else {
        streams::print(format!("{summary}\n").as_bytes())?;
    }
    outcome
}

fn convert(arguments: &Convert, format: Format, report: &mut Report) -> Outcome {
    let Convert { input, output, .. } = arguments;
    let (options, failure) = (arguments.reading.options(), Failure::in_file(input));
    let converted = if is_standard(input) || is_standard(output) || arguments.from.is_some() {
        let bytes = streams::read(input)?;
        if let Some(expected) = arguments.from {
            let found = options.from_bytes(&bytes).map_err(&failure)?.format;
            if found != expected {
                return Err(Failure::failed(format!("{}: it is {found}, not {expected}", streams::name(input))));
            }
        }
        let options = options.strict(arguments.strict);
        match options.convert_bytes(&bytes, format) {
            Ok(saved) if is_standard(output) => Ok(streams::print(&saved.bytes).map(|()| saved.report)?),
            Ok(saved) if is_standard(input) => saved.write_to(output).map(|()| saved.report),
            Ok(_) => options.convert(input, output, format),
            Err(error) => Err(error),
        }
    } else {
        options.strict(arguments.strict).convert(input, output, format)
    };
    if let Ok(losses) | Err(Error::WouldLose(losses)) = &converted {
        report.clone_from(losses);
    }
    converted.map(drop).map_err(failure)
}

/// Whether a loss may take words away from the text.
pub fn hides_text(kind: LossKind) -> bool {
    matches!(
        kind,
        LossKind::Comment
            | LossKind::Revision
            | LossKind::Character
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
