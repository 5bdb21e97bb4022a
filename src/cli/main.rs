//! The `wordwright` command.

mod arguments;
mod check;
mod convert;
mod failure;
mod info;
mod normalize;
mod reporting;
mod streams;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use failure::{Failure, Outcome};
use wordwright::Format;

fn main() -> ExitCode {
    match run(Arguments::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.exit(),
    }
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Info { input, json } => info::run(&input, json),
        Command::Normalize(arguments) => normalize::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Text { input, deleted: true } => {
            let stretches = input
                .reading
                .options(&input.file)?
                .deleted_text(&streams::read(&input.file)?)
                .map_err(Failure::in_file(&input.file))?;
            Ok(streams::print(
                stretches
                    .iter()
                    .flat_map(|stretch| [stretch.trim_end_matches('\n'), "\n"])
                    .collect::<String>()
                    .as_bytes(),
            )?)
        }
        Command::Text { input, deleted: false } => {
            let text = input.reading.options(&input.file)?.convert_bytes(&streams::read(&input.file)?, Format::Text);
            let text = text.map_err(Failure::in_file(&input.file))?;
            let hides_text = |loss: &&wordwright::Loss| reporting::hides_text(loss.kind);
            text.report.losses().iter().filter(hides_text).for_each(|loss| streams::warn(&input.file, loss));
            Ok(streams::print(&text.bytes)?)
        }
        Command::Dump { input } => {
            let dump = input.reading.options(&input.file)?.dump(&streams::read(&input.file)?);
            Ok(streams::print(dump.map_err(Failure::in_file(&input.file))?.as_bytes())?)
        }
    }
}
