//! Other crates, from memory to memory. Each race is over the files that both sides can do.

use std::io::{self, Cursor};
use std::path::Path;

use office_oxide::DocumentFormat;
use wordwright::{Format, Options};

use crate::timing::{Outcome, race};
use crate::{File, print};

type Job<'a> = &'a dyn Fn(&[u8]) -> Outcome<usize>;

fn compare(work: &str, files: &[&File], ours: Job<'_>, rival: &str, theirs: Job<'_>) -> Outcome<()> {
    let files: Vec<_> = files.iter().filter(|file| ours(&file.bytes).is_ok() && theirs(&file.bytes).is_ok()).collect();
    let all = |job: Job<'_>| files.iter().map(|file| job(&file.bytes)).sum();
    let [our_time, their_time] = race(15, [&|| all(ours), &|| all(theirs)])?;
    print(work, files.len(), our_time, rival, their_time);
    Ok(())
}

fn convert(bytes: &[u8], format: Format) -> Outcome<usize> {
    Ok(Options::new().convert_bytes(bytes, format)?.bytes.len())
}

/// Its reader must own the bytes, so this includes a copy of them.
fn open_with_oxide(bytes: &[u8]) -> Outcome<office_oxide::Document> {
    Ok(office_oxide::Document::from_reader(Cursor::new(bytes.to_vec()), DocumentFormat::Doc)?)
}

pub fn docx(_: &Path, files: &[&File]) -> Outcome<()> {
    let ours = |bytes: &[u8]| convert(bytes, Format::Docx);
    compare("Word 97 to DOCX", files, &ours, "office_oxide", &|bytes| {
        let mut out = Cursor::new(Vec::new());
        office_oxide::create::create_from_ir_to_writer(
            &open_with_oxide(bytes)?.to_ir(),
            DocumentFormat::Docx,
            &mut out,
        )?;
        Ok(out.into_inner().len())
    })?;
    compare("Word 97 to DOCX", files, &ours, "rwml", &|bytes| Ok(rwml::Document::open(bytes)?.to_docx().len()))
}

pub fn text(_: &Path, files: &[&File]) -> Outcome<()> {
    let theirs = |bytes: &[u8]| Ok(open_with_oxide(bytes)?.plain_text().len());
    compare("Word 97 to text", files, &|bytes| convert(bytes, Format::Text), "office_oxide", &theirs)
}

pub fn normalize(_: &Path, files: &[&File]) -> Outcome<()> {
    let ours = |bytes: &[u8]| Ok(Options::new().normalize_bytes(bytes)?.bytes.len());
    compare("Normalising Word 97", files, &ours, "copying through cfb", &copy_streams)
}

fn copy_streams(bytes: &[u8]) -> Outcome<usize> {
    let mut old = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let mut new =
        cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::with_capacity(bytes.len())))?;
    for entry in old.walk().filter(|entry| !entry.is_root()).collect::<Vec<_>>() {
        if entry.is_storage() {
            new.create_storage(entry.path())?;
        } else {
            io::copy(&mut old.open_stream(entry.path())?, &mut new.create_stream(entry.path())?)?;
        }
    }
    new.flush()?;
    Ok(new.into_inner().into_inner().len())
}
