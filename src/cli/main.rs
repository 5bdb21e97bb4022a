//! The `wordwright` command.

mod arguments;
mod check;
mod convert;
mod failure;
mod fill;
mod folders;
mod info;
mod manual;
mod normalize;
mod reporting;
mod settings;
mod streams;
mod text;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Fill(arguments) => fill::run(&arguments),
        Command::Normalize(arguments) => normalize::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Text(arguments) => text::run(&arguments),
        Command::Dump(arguments) => text::dump(&arguments),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::page(),
    };
    outcome.map_or_else(failure::Failure::exit, |()| ExitCode::SUCCESS)
}
