//! DOCX to Word 97 in memory, beside its floor: only inflating the DOCX and tokenising its XML.
//!
//! `cargo bench --bench main_job` measures a document of 1000 chapters. Files that follow `--` are measured instead.

use std::error::Error;
use std::hint::black_box;
use std::io::{Cursor, Read};
use std::time::{Duration, Instant};

use quick_xml::events::Event;
use wordwright::{Color, Document, Format, Options, Paragraph, Run, Table};

type Outcome<T> = Result<T, Box<dyn Error>>;

const ROUNDS: usize = 15;

fn long_document() -> Outcome<Vec<u8>> {
    const WORDS: [&str; 11] =
        ["account", "balance", "carrier", "débit", "freight", "größe", "harbour", "keel", "ledger", "tariff", "voyage"];
    let mut state = 1_usize;
    let mut words = |count: usize| -> String {
        let mut word = || {
            state = state.wrapping_mul(1_103_515_245).wrapping_add(12_345);
            format!("{} ", WORDS[(state >> 16) % WORDS.len()])
        };
        (0..count).map(|_| word()).collect()
    };
    let looks: [fn(Run) -> Run; 4] = [|run| run, Run::bold, Run::italic, |run| run.color(Color::hex(0xFF0000))];
    let mut document = Document::new();
    for chapter in 0..1000 {
        document.push(Paragraph::new().style("Heading 1").bookmark(format!("c{chapter}"), words(4)));
        for _ in 0..6 {
            document.push(
                looks.iter().cycle().take(8).fold(Paragraph::new(), |text, look| text.run(look(words(6).into()))),
            );
        }
        document.push(Table::from_rows([(); 5].map(|()| [(); 4].map(|()| words(2)))));
        document.push(Paragraph::from(words(18)).run(Run::footnote(words(8))));
    }
    Ok(Options::new().to_bytes(&document, Format::Docx)?.bytes)
}

fn floor(docx: &[u8]) -> Outcome<usize> {
    let (mut zip, mut events) = (zip::ZipArchive::new(Cursor::new(docx))?, 0);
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

fn time<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<Duration> {
    let start = Instant::now();
    black_box(work()?);
    Ok(start.elapsed())
}

fn main() -> Outcome<()> {
    let paths = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let mut inputs = paths.map(|path| Ok((std::fs::read(&path)?, path))).collect::<Outcome<Vec<_>>>()?;
    if inputs.is_empty() {
        inputs.push((long_document()?, "1000 chapters".into()));
    }
    for (docx, name) in inputs {
        let (mut floors, mut jobs) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            floors.push(time(|| floor(&docx))?);
            jobs.push(time(|| Ok(Options::new().convert_bytes(&docx, Format::Word97)?))?);
        }
        let [floor, job] = [floors, jobs].map(|mut times| {
            times.sort();
            times[ROUNDS / 2]
        });
        println!("{name}: floor {floor:.1?}, DOCX to Word 97 {job:.1?}, ratio {:.2}", job.div_duration_f64(floor));
    }
    Ok(())
}
