//! The commands `text` and `dump`.

use wordwright::{Error, Impact};

use crate::arguments::{Dump, Text};
use crate::failure::{Failure, Outcome};
use crate::{losses, settings, streams, terminal};

pub fn run(Text { file, deleted, source, .. }: &Text) -> Outcome {
    let options = settings::for_input(&source.options()?, file);
    let text = || -> Result<Vec<u8>, Error> {
        let bytes = source.reading.read(file)?;
        if *deleted {
            let stretches = options.deleted_text(&bytes)?;
            let lines = stretches.iter().flat_map(|stretch| [stretch.trim_end_matches('\n'), "\n"]);
            return Ok(lines.collect::<String>().into());
        }
        let text = options.text_of(&bytes)?;
        for loss in text.report.losses() {
            if loss.impact == Impact::Content {
                streams::warn(file, losses::line(loss));
            }
        }
        Ok(text.bytes)
    };
    Ok(streams::print(&text().map_err(Failure::in_file(file))?)?)
}

pub fn dump(Dump { file, reading }: &Dump) -> Outcome {
    let options = settings::for_input(&reading.options()?, file);
    let dump = reading.read(file).and_then(|bytes| options.dump(&bytes));
    Ok(streams::print(terminal::listing(&dump.map_err(Failure::in_file(file))?).as_bytes())?)
}
