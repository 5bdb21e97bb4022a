//! The command `convert`.

use serde_json::json;
use wordwright::{Error, Format, Options, Report};

use crate::arguments::Convert;
use crate::failure::{Failure, Outcome};
use crate::reporting::Job;
use crate::streams;

pub fn run(arguments: &Convert) -> Outcome {
    let Convert { input, output, json, .. } = arguments;
    let unknown =
        || Failure::usage(format!("the name {} doesn't tell the format to write: give --to", output.display()));
    let format = arguments.to.or(Format::for_path(output)).ok_or_else(unknown)?;
    let outcome = convert(arguments, format).map(|report| (report, json!({ "format": format.name() })));
    Job { input, output, json: *json }.finish(outcome)
}

fn convert(arguments: &Convert, format: Format) -> Result<Report, Error> {
    let (options, bytes) =
        (arguments.reading.options(&arguments.input)?, streams::read_for(&arguments.input, &arguments.output)?);
    if let Some(expected) = arguments.from {
        let found = options.from_bytes(&bytes)?.format;
        if found != expected {
            return Err(Error::UnsupportedFormat { found: format!("it is {found}, and --from asks for {expected}") });
        }
    }
    let options = options.output_password(arguments.output_password.as_deref().unwrap_or_default());
    let options = arguments.revisions.into_iter().fold(options.for_output(&arguments.output), Options::revisions);
    let options = arguments.output_code_page.into_iter().fold(options, Options::output_code_page);
    let saved = options.strict(arguments.strict).convert_bytes(&bytes, format)?;
    if streams::is_standard(&arguments.output) {
        streams::print(&saved.bytes)
    } else {
        saved.write_to(&arguments.output)
    }?;
    Ok(saved.report)
}
