//! Does a command's work on every document in a folder.

mod names;
mod selection;
mod tally;
mod totals;
mod walk;

use std::io::{self, IsTerminal};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;
pub use tally::Tally;
use wordwright::{Error, Format};

use self::selection::Kind;
use self::totals::Reported;
use self::walk::{Entry, Walk};
use crate::failure::{Failure, Outcome};
use crate::{manner, reporting, streams};

/// As much as the main thread has, so that a file is read alike alone and in a folder.
const STACK: usize = 8 << 20;
const EXISTS: &str = "its output is already there";

/// What a command does with one file.
pub trait Task: Sync {
    type Done: Reported;

    /// Why a document in a folder is left alone, if it is.
    fn passes_over(&self, _input: &Path) -> Option<&'static str> {
        None
    }

    /// Whether it was made from a damaged file.
    fn is_damaged(_done: &Self::Done) -> bool {
        false
    }

    /// Prints no message, since several run at once.
    fn work(&self, input: &Path, output: &Path) -> Result<Self::Done, Error>;

    /// Prints what came of it, but for the message of a failure.
    fn tell(&self, input: &Path, output: &Path, done: Result<Self::Done, Error>) -> Outcome;
}

pub fn is_folder(path: &Path) -> bool {
    !streams::is_standard(path) && path.is_dir()
}

/// Does a task on a file that the user has named.
pub fn single(task: &impl Task, input: &Path, output: &Path, skips_existing: bool, json: bool) -> Outcome {
    if skips_existing && !streams::is_standard(output) && output.exists() {
        return tell_skipped(input, Some(output), EXISTS, json);
    }
    task.tell(input, output, task.work(input, output))
}

/// `output` is one that is already there.
fn tell_skipped(input: &Path, output: Option<&Path>, reason: &str, json: bool) -> Outcome {
    if json {
        let facts = json!({ "status": "skipped", "output": output.map(reporting::name), "reason": reason });
        reporting::print(&reporting::line(input, None, [facts]))?;
    }
    Ok(())
}

pub struct Folder<'a> {
    input: &'a Path,
    /// The input again, where there is no other.
    output: &'a Path,
    /// `None` where there is no other output.
    real: Option<RealPaths>,
    from: Option<Format>,
    to: Option<Format>,
    skips_existing: bool,
}

/// The input and output folders, with all links followed.
struct RealPaths {
    input: PathBuf,
    output: PathBuf,
}

impl<'a> Folder<'a> {
    pub fn new(input: &'a Path, output: Option<&'a Path>) -> Outcome<Self> {
        let mut folder = Self { input, output: input, real: None, from: None, to: None, skips_existing: false };
        let Some(output) = output else { return Ok(folder) };
        if streams::is_standard(output) || output.exists() && !output.is_dir() {
            return Err(Failure::usage(format!("{} is a folder, so OUT must be one too", input.display())));
        }
        streams::distinct(input, output)?;
        std::fs::create_dir_all(output).map_err(streams::at(output))?;
        let real = |path: &Path| path.canonicalize().map_err(streams::at(path));
        folder.output = output;
        folder.real = Some(RealPaths { input: real(input)?, output: real(output)? });
        Ok(folder)
    }

    /// Takes only the files of this format.
    pub fn selecting(self, from: Option<Format>) -> Self {
        Self { from, ..self }
    }

    /// Gives the outputs the extension of this format.
    pub fn converting_to(self, to: Format) -> Self {
        Self { to: Some(to), ..self }
    }

    pub fn skipping_existing(self, skips_existing: bool) -> Self {
        Self { skips_existing, ..self }
    }

    /// The output folder, relative to the input, if it lies within that.
    fn inner_output(&self) -> Option<&Path> {
        self.real.as_ref().and_then(|real| real.output.strip_prefix(&real.input).ok())
    }

    fn walk(&self) -> Walk {
        Walk::new(self.input, self.output, self.inner_output(), self.from, self.to)
    }

    /// Fails if a link, or an input folder within the output, would put an output among the originals.
    fn guard(&self, output: &Path) -> Result<(), Error> {
        let Some(RealPaths { input: originals, output: outputs }) = &self.real else { return Ok(()) };
        let real = output.ancestors().find_map(|path| path.canonicalize().ok()).unwrap_or_default();
        if real.starts_with(originals) && !(self.inner_output().is_some() && real.starts_with(outputs)) {
            return Err(streams::at(output)(io::Error::other("it would lie among the originals")));
        }
        Ok(())
    }

    pub fn run(&self, task: &impl Task, jobs: usize, json: bool) -> Outcome<Tally> {
        let shows_bar = io::stderr().is_terminal() && !manner::is_quiet();
        let bar = if shows_bar { ProgressBar::no_length() } else { ProgressBar::hidden() };
        let style = ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len} files, {eta} left");
        if let Ok(style) = style {
            bar.set_style(style);
        }
        let walk = Mutex::new(self.walk());
        let next = || walk.lock().unwrap_or_else(PoisonError::into_inner).next();
        let worker = || {
            let mut tally = Tally::default();
            while let Some(entry) = next() {
                if streams::is_closed() {
                    return None;
                }
                self.file(task, entry, &bar, json, &mut tally);
                bar.inc(1);
            }
            Some(tally)
        };
        let tally = thread::scope(|scope| {
            if !bar.is_hidden() {
                // The work doesn't wait for a million files to be counted.
                let count = || bar.set_length(self.walk().take_while(|_| !bar.is_finished()).map(|_| 1).sum());
                _ = thread::Builder::new().spawn_scoped(scope, count);
            }
            let spawn = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker).ok();
            let others: Vec<_> = (1..jobs).map_while(spawn).collect();
            let mut tally = worker();
            for other in others {
                let own = other.join().ok().flatten();
                tally = tally.zip(own).map(|(mut tally, own)| {
                    tally += own;
                    tally
                });
            }
            bar.finish_and_clear();
            tally
        });
        let tally = tally.ok_or_else(Failure::told)?;
        if manner::wants_totals() {
            reporting::print(&reporting::line(self.input, None, [tally.as_json()]))?;
        }
        Ok(tally)
    }

    fn file<T: Task>(&self, task: &T, entry: Entry, bar: &ProgressBar, json: bool, tally: &mut Tally) {
        let Entry { input, output, kind, is_contested } = entry;
        let is_candidate = matches!(kind, Ok(Kind::Candidate));
        let passed_over = match kind {
            Ok(Kind::Other(reason)) => Some(reason),
            Ok(Kind::Candidate) if !selection::may_be_document(&input) => Some(selection::NO_DOCUMENT),
            // An earlier run may have given a contested name to another file, before this one was there.
            Ok(_) if self.skips_existing && !is_contested && output.exists() => Some(EXISTS),
            Ok(_) => task.passes_over(&input),
            Err(_) => None,
        };
        let work = || {
            kind.map_err(streams::at(&input))?;
            self.guard(&output)?;
            let fault =
                |_| Err(streams::at(&input)(io::Error::other("wordwright has failed on it; please report this")));
            catch_unwind(AssertUnwindSafe(|| task.work(&input, &output))).unwrap_or_else(fault)
        };
        // An error of this outer result is the reason why the file is skipped.
        let done: Result<Result<T::Done, Error>, String> = match passed_over {
            Some(reason) => Err(reason.into()),
            None => match work() {
                Err(error @ Error::WrongFormat { .. }) => Err(error.to_string()),
                Err(Error::UnsupportedFormat { .. }) if is_candidate => Err(selection::NO_DOCUMENT.into()),
                done => Ok(done),
            },
        };
        let existing = (passed_over == Some(EXISTS)).then_some(output.as_path());
        tally.damaged += usize::from(matches!(&done, Ok(Ok(done)) if T::is_damaged(done)));
        let report = match &done {
            Ok(Ok(done)) => done.report(),
            Ok(Err(Error::WouldLose(report))) => Some(report),
            _ => None,
        };
        if let Some(report) = report {
            tally.losses.add(report);
        }
        // This also keeps the lines of two files apart.
        bar.suspend(|| match done {
            Ok(done) => tally.count(task.tell(&input, &output, done), json),
            Err(reason) => match tell_skipped(&input, existing, &reason, json) {
                Ok(()) => tally.skip(),
                failure => tally.count(failure, false),
            },
        });
    }
}
