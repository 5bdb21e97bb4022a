//! Letters from one template and one CSV file, beside converting the template as often.
//!
//! `cargo bench --bench letters` runs the command itself, on one thread. It measures peak memory only on Linux.

use std::error::Error;
use std::fs;
use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wordwright::*;

type Outcome<T> = std::result::Result<T, Box<dyn Error>>;

const LETTERS: u32 = 10_000;
const ROUNDS: usize = 5;
const COLUMNS: [&str; 5] = ["id", "name", "street", "town", "amount"];

fn template() -> Document {
    let mut doc = Document::new();
    doc.section().set_header("Harbour Supplies, account {{id}}");
    doc.section().set_footer(Paragraph::from("Page ").page_number());
    for line in ["{{name}}", "{{street}}", "{{town}}"] {
        doc.push(line);
    }
    doc.push(Paragraph::heading(1, "Your berth for the coming season"));
    doc.push(Paragraph::from("Dear ").field("MERGEFIELD name", "«name»").text(","));
    for _ in 0..5 {
        let text = "The harbour dues for the coming season have been set, and your berth stays as it is. ".repeat(4);
        doc.push(Paragraph::from(text).run(Run::new("Please tell us of any change.").bold()).style("Body Text"));
    }
    let amount = Paragraph::new().field("MERGEFIELD amount \\# \"€#,##0.00\"", "«amount»");
    doc.push(Table::from_rows([["Account".into(), "Amount".into()], ["{{id}}".into(), amount]]).header_row());
    doc.push("Yours sincerely,\nThe harbour office");
    doc
}

fn values(id: u32) -> [String; 5] {
    [id.to_string(), format!("Customer {id}"), format!("{id} Example Road"), "Port Sample".into(), format!("{id}.5")]
}

/// The time that the command takes, and its peak memory in KiB.
fn run(folder: &Path, arguments: &str) -> Outcome<(Duration, Option<u64>)> {
    _ = fs::remove_dir_all(folder.join("out"));
    let mut command = Command::new(env!("CARGO_BIN_EXE_wordwright"));
    let start = Instant::now();
    let mut peak = None;
    let mut child = command.args(arguments.split(' ')).current_dir(folder).stderr(Stdio::null()).spawn()?;
    loop {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        peak = peak.max(status.split_once("VmHWM:").and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok()));
        match child.try_wait()? {
            Some(status) if status.success() => return Ok((start.elapsed(), peak)),
            Some(status) => return Err(format!("{arguments}: {status}").into()),
            None => std::thread::sleep(Duration::from_millis(5)),
        }
    }
}

fn in_memory(work: impl Fn(u32) -> Result<Saved>) -> Outcome<Duration> {
    let start = Instant::now();
    (0..LETTERS).try_for_each(|id| work(id).map(|saved| drop(black_box(saved))))?;
    Ok(start.elapsed())
}

/// Prints the medians of two kinds of work that take turns.
fn compare(name: &str, fill: impl Fn() -> Outcome<Duration>, convert: impl Fn() -> Outcome<Duration>) -> Outcome<()> {
    let rounds = (0..ROUNDS).map(|_| Ok([fill()?, convert()?])).collect::<Outcome<Vec<_>>>()?;
    let [fill, convert] = [0, 1].map(|side| {
        let mut times: Vec<Duration> = rounds.iter().map(|round| round[side] / LETTERS).collect();
        times.sort();
        times[ROUNDS / 2]
    });
    println!("{name}: a letter {fill:.0?}, a conversion {convert:.0?}, ratio {:.2}", fill.div_duration_f64(convert));
    Ok(())
}

fn main() -> Outcome<()> {
    let folder = tempfile::tempdir()?;
    let options = Options::new();
    let folder = folder.path();
    for count in [LETTERS / 10, LETTERS, LETTERS * 10] {
        let rows = (0..count).map(|id| values(id).join(",") + "\n");
        fs::write(folder.join(format!("{count}.csv")), COLUMNS.join(",") + "\n" + &rows.collect::<String>())?;
    }
    for from in [Format::Docx, Format::Word97] {
        let name = from.name();
        let bytes = options.to_bytes(&template(), from)?.bytes;
        fs::create_dir(folder.join(name))?;
        (0..LETTERS).try_for_each(|id| fs::write(folder.join(format!("{name}/{id}.doc")), &bytes))?;
        let template = Template::new(options.from_bytes(&bytes)?.document)?;
        let letter = |id| template.fill(&COLUMNS.into_iter().zip(values(id)).collect());
        compare(
            &format!("{from} to Word 97, in memory"),
            || in_memory(|id| options.to_bytes(&letter(id)?, Format::Word97)),
            || in_memory(|_| options.convert_bytes(&bytes, Format::Word97)),
        )?;
        compare(
            &format!("{from} to Word 97, {LETTERS} files"),
            || Ok(run(folder, &format!("fill {name}/0.doc {LETTERS}.csv out/{{id}}.doc"))?.0),
            || Ok(run(folder, &format!("convert {name} out --to word97 --jobs 1"))?.0),
        )?;
    }
    for count in [LETTERS / 10, LETTERS, LETTERS * 10] {
        let peak = run(folder, &format!("fill docx/0.doc {count}.csv out/{{id}}.doc"))?.1;
        println!("{count} letters: peak memory {}", peak.map_or("not measured".into(), |peak| format!("{peak} KiB")));
    }
    Ok(())
}
