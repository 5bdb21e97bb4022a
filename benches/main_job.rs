//! DOCX to Word 97 in memory, beside its floor: only inflating the DOCX and tokenising its XML.
//!
//! `cargo bench --bench main_job` measures a document of 1000 chapters. Files that follow `--` are measured instead.

#[path = "support/chapters.rs"]
mod chapters;
#[path = "support/timing.rs"]
mod timing;

use std::hint::black_box;
use std::io::{Cursor, Read};

use quick_xml::events::Event;
use timing::{Outcome, race};
use wordwright::{Format, Options};

fn floor(docx: &[u8]) -> Outcome<usize> {
    let mut zip = zip::ZipArchive::new(Cursor::new(docx))?;
    let mut events = 0;
    for index in 0..zip.len() {
        let mut part = zip.by_index(index)?;
        let mut bytes = Vec::with_capacity(part.size().try_into()?);
        part.read_to_end(&mut bytes)?;
        if part.name()?.ends_with(".xml") {
            let mut reader = quick_xml::Reader::from_reader(bytes.as_slice());
            while black_box(reader.read_event()?) != Event::Eof {
                events += 1;
            }
        }
    }
    Ok(events)
}

fn main() -> Outcome<()> {
    let paths = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let mut inputs = paths.map(|path| Ok((std::fs::read(&path)?, path))).collect::<Outcome<Vec<_>>>()?;
    if inputs.is_empty() {
        inputs.push((Options::new().to_bytes(&chapters::chapters(1000), Format::Docx)?.bytes, "1000 chapters".into()));
    }
    for (docx, name) in inputs {
        let convert = || Ok(Options::new().convert_bytes(&docx, Format::Word97)?.bytes.len());
        let [floor, job] = race(25, [&|| floor(&docx), &convert])?;
        println!("{name}: floor {floor:.1?}, DOCX to Word 97 {job:.1?}, ratio {:.2}", job.div_duration_f64(floor));
    }
    Ok(())
}
