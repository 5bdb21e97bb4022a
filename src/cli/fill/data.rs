//! A file of records, which is gone through one record at a time and more than once.

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, Write};
use std::path::{Path, PathBuf};

use model::Cause;
use reader::plain::encoding;
use tempfile::SpooledTempFile;
use wordwright::{Error, LossKind, Record, Report};

use super::warnings::Warnings;
use super::{csv, json};
use crate::failure::{Failure, Outcome};
use crate::{losses, manner, streams};

/// More text than this waits in a temporary file.
const IN_MEMORY: usize = 1 << 16;

/// Where a record stands.
#[derive(Clone, Copy)]
pub enum Origin {
    Line(u32),
    Record(u32),
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(number) => write!(f, "line {number}"),
            Self::Record(number) => write!(f, "record {number}"),
        }
    }
}

pub type Visit<'a> = &'a mut dyn FnMut(Record, Origin) -> Outcome;

/// Why going through the records has stopped.
pub enum Stop {
    /// The data is at fault, in this way.
    Data(String),
    Visit(Failure),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Data(error.to_string())
    }
}

pub struct Data {
    path: PathBuf,
    /// In UTF-8, with line feeds.
    text: SpooledTempFile,
    /// The records have been gone through, and any warnings told.
    is_known: bool,
    /// The names by which the header of a CSV file is found.
    wanted: Record,
}

impl Data {
    pub fn open<'a>(path: &Path, code_page: Option<u16>, wanted: impl Iterator<Item = &'a str>) -> Outcome<Self> {
        let mut text = SpooledTempFile::new(IN_MEMORY);
        let name = PathBuf::from(streams::name(path));
        let keep = |part: &str| text.write_all(part.as_bytes()).map_err(streams::at(&std::env::temp_dir()));
        let guess = if path.is_file() && !streams::is_standard(path) {
            encoding::decode(&mut File::open(path).map_err(streams::at(path))?, code_page, &name, keep)
        } else {
            encoding::decode(&mut spool(path).map_err(streams::at(path))?, code_page, &name, keep)
        };
        let guess = guess.map_err(|error| match error {
            Error::UnsupportedFormat { .. } => {
                Failure::failed(format!("{}: it is neither JSON nor CSV; save a workbook as CSV", name.display()))
            }
            other => Failure::in_file(path)(other),
        })?;
        let wanted = wanted.map(|name| (name, "")).collect();
        let data = Self { path: path.into(), text, is_known: false, wanted };
        if let Some(guess) = guess {
            data.warn(
                LossKind::CodePage,
                &format!("it isn't Unicode, and seems to be {guess}; --data-code-page settles that"),
            )?;
        }
        Ok(data)
    }

    /// Tells of something that may be misread. `--strict` and `--fail-on` take it for a loss of content.
    fn warn(&self, kind: LossKind, warning: &str) -> Outcome {
        let mut report = Report::default();
        report.lose(Cause::content(kind, "{it}").about(warning), None);
        if report.losses().iter().any(manner::forbids) {
            losses::tell_forbidden(&self.path, &report);
            return Err(Failure::in_file(&self.path)(Error::WouldLose(report)));
        }
        streams::warn(&self.path, warning);
        Ok(())
    }

    pub fn no_records(&self) -> Failure {
        Failure::failed(format!("{}: it has no records", streams::name(&self.path)))
    }

    pub fn each(&mut self, visit: Visit<'_>) -> Outcome {
        let mut warnings = Warnings::default();
        self.read(&mut warnings, visit).map_err(|stop| match stop {
            Stop::Data(reason) => Failure::failed(format!("{}: {reason}", streams::name(&self.path))),
            Stop::Visit(failure) => failure,
        })?;
        if std::mem::replace(&mut self.is_known, true) {
            return Ok(());
        }
        for warning in warnings.finish() {
            self.warn(LossKind::Content, &warning)?;
        }
        Ok(())
    }

    fn read(&mut self, warnings: &mut Warnings, visit: Visit<'_>) -> Result<(), Stop> {
        self.text.rewind()?;
        let mut text = BufReader::new(&mut self.text);
        let first = text.fill_buf()?.trim_ascii_start().first().copied();
        let extension = self.path.extension().unwrap_or_default().to_ascii_lowercase();
        let is_json = match extension.to_str() {
            Some("json" | "jsonl" | "ndjson") => true,
            Some("csv" | "tsv") => false,
            _ => matches!(first, Some(b'{' | b'[')),
        };
        if is_json {
            json::read(text, first == Some(b'['), visit)
        } else {
            csv::read(text, &self.wanted, warnings, visit)
        }
    }
}

/// A copy of what can be read only once.
fn spool(path: &Path) -> io::Result<SpooledTempFile> {
    let mut copy = SpooledTempFile::new(IN_MEMORY);
    if streams::is_standard(path) {
        io::copy(&mut io::stdin(), &mut copy)
    } else {
        io::copy(&mut File::open(path)?, &mut copy)
    }?;
    Ok(copy)
}
