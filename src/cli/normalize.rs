//! The command `normalize`.

use serde_json::json;
use wordwright::{Error, Normalized};

use crate::arguments::Normalize;
use crate::failure::{Failure, Outcome};
use crate::reporting::Job;
use crate::streams;

pub fn run(arguments: &Normalize) -> Outcome {
    let Normalize { input, output, json, .. } = arguments;
    if arguments.in_place && streams::is_standard(input) {
        return Err(Failure::usage("standard input can't be normalised in place".into()));
    }
    let outcome = normalize(arguments).map(
        |Normalized { was_fast_saved, pieces_before, pieces_after, dead_bytes, report, .. }| {
            if !json {
                let pieces = if pieces_before == 1 { "piece" } else { "pieces" };
                streams::warn(
                    input,
                    format_args!(
                        "{pieces_before} {pieces} merged into {pieces_after}, {dead_bytes} dead bytes removed"
                    ),
                );
            }
            let facts = json!({
                "was_fast_saved": was_fast_saved,
                "pieces_before": pieces_before,
                "pieces_after": pieces_after,
                "dead_bytes": dead_bytes,
            });
            (report, facts)
        },
    );
    Job { input, output: output.as_ref().unwrap_or(input), json: *json }.finish(outcome)
}

fn normalize(arguments: &Normalize) -> Result<Normalized, Error> {
    let options = arguments.reading.options(&arguments.input)?.scrub(arguments.scrub).strict(arguments.strict);
    let Some(output) = &arguments.output else { return options.normalize_in_place(&arguments.input) };
    let normalized = options.normalize_bytes(&streams::read_for(&arguments.input, output)?)?;
    if streams::is_standard(output) { streams::print(&normalized.bytes) } else { normalized.write_to(output) }?;
    Ok(normalized)
}
