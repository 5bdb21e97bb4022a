//! The `wordwright` command.

mod arguments;
mod convert;
mod failure;
mod info;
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
        Command::Text { input } => {
            let text = input.reading.options().convert_bytes(&streams::read(&input.file)?, Format::Text);
            let text = text.map_err(Failure::in_file(&input.file))?;
            let hides_text = |loss: &&wordwright::Loss| convert::hides_text(loss.kind);
            text.report.losses().iter().filter(hides_text).for_each(|loss| streams::warn(&input.file, loss));
            streams::print(&text.bytes)
        }
        Command::Dump { input } => {
            let dump = input.reading.options().dump(&streams::read(&input.file)?);
            streams::print(dump.map_err(Failure::in_file(&input.file))?.as_bytes())
        }
    }
}
