//! Why a command failed, and the exit status that says so.

use std::path::Path;
use std::process::ExitCode;

use wordwright::{Error, Report};

use crate::{losses, manner, streams};

pub type Outcome<T = ()> = Result<T, Failure>;

pub struct Failure {
    status: u8,
    pub message: String,
    /// That of the library's error, if it comes from one.
    pub code: Option<&'static str>,
}

impl Failure {
    pub fn failed(message: String) -> Self {
        Self { status: 1, message, code: None }
    }

    pub fn usage(message: String) -> Self {
        Self { status: 2, message, code: None }
    }

    /// A failure that needs no further words.
    pub fn told() -> Self {
        Self::failed(String::new())
    }

    /// `--strict` or `--fail-on` has kept something from being written.
    pub fn refused(message: String) -> Self {
        Self { status: 3, message, code: None }
    }

    pub fn is_refusal(&self) -> bool {
        self.status == 3
    }

    /// Makes a failure of an error that concerns this input.
    pub fn in_file(path: &Path) -> impl Fn(Error) -> Self {
        Self::at(streams::name(path))
    }

    /// Makes a failure of an error that concerns what has this name.
    pub fn at(name: String) -> impl Fn(Error) -> Self {
        move |error| {
            let code = Some(error.code());
            let failure = match error {
                Error::Io { .. } | Error::SameFile { .. } => Self::failed(error.to_string()),
                Error::UnknownCodePage { .. } => Self::usage(error.to_string()),
                Error::WouldLose(report) => Self::refused(format!("{name}: {}", refusal(&report))),
                Error::MissingValue { .. } => Self::failed(format!("{name}: {error} (--allow-blanks leaves it blank)")),
                Error::NeedsPassword => Self::failed(format!("{name}: {error} (--password)")),
                Error::OverLimit { limit, .. } => {
                    Self::failed(format!("{name}: {error} (--max-{})", limit.to_string().replace('_', "-")))
                }
                _ => Self::failed(format!("{name}: {error}")),
            };
            Self { code, ..failure }
        }
    }

    pub fn tell(&self) {
        if !self.message.is_empty() {
            streams::say(&format!("wordwright: {}", self.message));
        }
    }

    pub fn exit(self) -> ExitCode {
        self.tell();
        ExitCode::from(self.status)
    }
}

/// Says why nothing was written, with the codes that `--allow` would take.
fn refusal(report: &Report) -> String {
    let mut codes = Vec::new();
    for loss in losses::worst_first(report) {
        if manner::forbids(loss) && !codes.contains(&loss.kind.code()) {
            codes.push(loss.kind.code());
        }
    }
    let flag = manner::refusing_flag().unwrap_or_default();
    format!("nothing was written, because of {flag} (--allow {} would let it pass)", codes.join(","))
}

impl From<Error> for Failure {
    /// For an error that names its own file.
    fn from(error: Error) -> Self {
        Self::failed(error.to_string())
    }
}
