//! Cleans an upload without touching the disk: `cargo run --example normalize_in_memory <old.doc >clean.doc`.

use std::io::{Read, Write, stdin, stdout};

use wordwright::Options;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut upload = Vec::new();
    stdin().read_to_end(&mut upload)?;

    let options = Options::new().scrub(true);
    let deleted = options.deleted_text(&upload)?;
    let clean = options.normalize_bytes(&upload)?;

    eprintln!("{} stretches of deleted text and {} dead bytes are gone", deleted.len(), clean.dead_bytes);
    for loss in clean.report.losses() {
        eprintln!("{loss}");
    }
    Ok(stdout().write_all(&clean.bytes)?)
}
