//! The command line.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use wordwright::{Error, Format, Limits, Options, Verdict};

use crate::streams;

/// Reads and writes Microsoft's word-processor formats.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 done, 1 failed or check found errors, 2 wrong usage, 3 --strict and something would be lost."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Convert a document to another format
    Convert(Convert),
    /// Rewrite a file as a full save, without the deleted text that a fast save leaves in it
    Normalize(Normalize),
    /// Check the structure of files against their specification
    Check(Check),
    /// Print a document's format, properties and size
    Info {
        #[command(flatten)]
        input: Input,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print a document's text
    Text {
        #[command(flatten)]
        input: Input,
        /// Print the deleted text that the file still holds instead
        #[arg(long)]
        deleted: bool,
    },
    /// List a file's records in the terms of its specification
    Dump {
        #[command(flatten)]
        input: Input,
    },
}

#[derive(Args)]
pub struct Convert {
    /// The document to read, or - for standard input
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT")]
    pub output: PathBuf,
    /// The format to write [default: from the extension of OUT]
    #[arg(long, value_name = "FORMAT", value_parser = format())]
    pub to: Option<Format>,
    /// Fail unless IN is of this format [default: any, told from its bytes]
    #[arg(long, value_name = "FORMAT", value_parser = format())]
    pub from: Option<Format>,
    /// Encrypt OUT with this password
    #[arg(long, value_name = "PASSWORD", env = "WORDWRIGHT_OUTPUT_PASSWORD", hide_env_values = true)]
    pub output_password: Option<String>,
    /// The code page of OUT, in a format from before Unicode [default: what fits the text]
    #[arg(long, value_name = "NUMBER")]
    pub output_code_page: Option<u16>,
    /// Accept or reject all tracked changes [default: keep them where the format can]
    #[arg(long, value_name = "VERDICT", value_parser = verdict())]
    pub revisions: Option<Verdict>,
    /// Write nothing if anything would be lost
    #[arg(long)]
    pub strict: bool,
    /// Print the report as JSON: to standard output, or to standard error if OUT is -
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Normalize {
    /// The document to read, or - for standard input
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT", required_unless_present = "in_place")]
    pub output: Option<PathBuf>,
    /// Replace IN
    #[arg(long, conflicts_with = "output")]
    pub in_place: bool,
    /// Also remove author names, the save history, routing slips, the template's path and printer data
    #[arg(long)]
    pub scrub: bool,
    /// Write nothing if the input is damaged or its signature would no longer be valid
    #[arg(long)]
    pub strict: bool,
    /// Print the report as JSON: to standard output, or to standard error if OUT is -
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Check {
    /// The documents to check, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Print a line of JSON for each file
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Input {
    /// The document to read, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The password of the input
    #[arg(long, env = "WORDWRIGHT_PASSWORD", hide_env_values = true)]
    password: Option<String>,
    /// The code page of input text that isn't Unicode, such as 1251 or 850
    #[arg(long, value_name = "NUMBER")]
    code_page: Option<u16>,
    /// The style sheet of a Word for DOS document [default: the one that it names, from its own folder]
    #[arg(long, value_name = "FILE")]
    style_sheet: Option<PathBuf>,
    /// The bytes that the input may grow to
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().inflated_size)]
    max_inflated_size: usize,
    /// How deep tables, notes and text boxes may lie within each other
    #[arg(long, value_name = "DEPTH", default_value_t = Limits::default().nesting_depth)]
    max_nesting_depth: usize,
    /// How often a password may have to be hashed
    #[arg(long, value_name = "COUNT", default_value_t = Limits::default().password_rounds)]
    max_password_rounds: usize,
}

impl Reading {
    /// The options for reading this file.
    pub fn options(&self, input: &Path) -> Result<Options, Error> {
        let mut limits = Limits::default();
        (limits.inflated_size, limits.nesting_depth) = (self.max_inflated_size, self.max_nesting_depth);
        limits.password_rounds = self.max_password_rounds;
        let options =
            self.password.iter().fold(Options::new().limits(limits), |options, password| options.password(password));
        let options = self.code_page.into_iter().fold(options, Options::code_page);
        let sheet = self.style_sheet.as_deref().map(streams::read).transpose()?;
        let options = sheet.into_iter().fold(options, Options::style_sheet);
        Ok(if streams::is_standard(input) { options } else { options.for_input(input) })
    }
}

fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name())).try_map(|name| name.parse::<Format>())
}

fn verdict() -> impl TypedValueParser<Value = Verdict> {
    PossibleValuesParser::new(["accept", "reject"])
        .map(|name| if name == "accept" { Verdict::Accept } else { Verdict::Reject })
}
