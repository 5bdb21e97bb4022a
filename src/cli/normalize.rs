//! The command `normalize`.

use std::path::Path;

use serde_json::json;
use wordwright::{Error, Format, LossKind, Normalized, Options};

use crate::arguments::Normalize;
use crate::failure::{Failure, Outcome};
use crate::folders::{self, Folder, Task};
use crate::reporting::Job;
use crate::{settings, streams};

struct Normalizing<'a> {
    arguments: &'a Normalize,
    options: Options,
    is_folder: bool,
}

pub fn run(arguments: &Normalize) -> Outcome {
    let Normalize { input, output, json, skip_existing, .. } = arguments;
    if arguments.in_place && streams::is_standard(input) {
        return Err(Failure::usage("standard input can't be normalised in place".into()));
    }
    let options = arguments.reading.options()?.scrub(arguments.scrub).strict(arguments.strict);
    let task = Normalizing { arguments, options, is_folder: folders::is_folder(input) };
    if !task.is_folder {
        return folders::single(&task, input, output.as_ref().unwrap_or(input), *skip_existing, *json);
    }
    if let Some(output) = output {
        Options::check_distinct(input, output)?;
    }
    let folder = Folder::new(input, output.as_deref())?.skipping_existing(*skip_existing);
    folder.run(&task, arguments.jobs.count(), *json)?.close("normalised")
}

impl Task for Normalizing<'_> {
    type Done = Normalized;

    fn passes_over(&self, input: &Path) -> Option<&'static str> {
        // The file that a link leads to is either met under its own name, or isn't part of the folder.
        (self.arguments.in_place && input.is_symlink()).then_some("it is a link")
    }

    fn is_damaged(done: &Normalized) -> bool {
        done.report.count(LossKind::Damage) > 0
    }

    fn work(&self, input: &Path, output: &Path) -> Result<Normalized, Error> {
        let options = settings::for_input(&self.options, input);
        if self.arguments.in_place {
            return options.normalize_in_place(input);
        }
        if !streams::is_standard(input) && !streams::is_standard(output) {
            Options::check_distinct(input, output)?;
        }
        let normalized = options.normalize_bytes(&self.arguments.reading.read(input)?)?;
        if self.is_folder {
            streams::make_parent(output)?;
        }
        if streams::is_standard(output) {
            streams::print(&normalized.bytes)?;
        } else if streams::is_standard(input) {
            normalized.write_to(output)?;
        } else {
            normalized.write_like(output, input)?;
        }
        Ok(normalized)
    }

    fn tell(&self, input: &Path, output: &Path, done: Result<Normalized, Error>) -> Outcome {
        let json = self.arguments.json;
        let outcome = done.map(
            |Normalized {
                 fast_saved, pieces_before, pieces_after, dead_bytes, report, other_links, format, ..
             }| {
                if format == Format::Docx {
                    if !json && !self.is_folder {
                        streams::warn(input, "scrubbed");
                    }
                } else if !json && (!self.is_folder || fast_saved || dead_bytes > 0) {
                    let pieces = if pieces_before == 1 { "piece" } else { "pieces" };
                    let said =
                        format!("{pieces_before} {pieces} merged into {pieces_after}, {dead_bytes} dead bytes removed");
                    streams::warn(input, said);
                }
                if !json && other_links > 0 {
                    let links = if other_links == 1 { "hard link still holds" } else { "hard links still hold" };
                    streams::warn(input, format!("{other_links} other {links} the old file, with any deleted text"));
                }
                let facts = json!({
                    "fast_saved": fast_saved,
                    "pieces_before": pieces_before,
                    "pieces_after": pieces_after,
                    "dead_bytes": dead_bytes,
                    "other_links": other_links,
                });
                (report, facts)
            },
        );
        Job { input, output, json }.finish(outcome)
    }
}
