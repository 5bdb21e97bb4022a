//! The law of conservation: in every format, a visible word is in the output or the report has a loss of content, and
//! an invisible word never shows.
//!
//! Each document holds one marked word, at the end of a path of nested places. With one word, a loss of content can't
//! excuse the loss of another. `WORDWRIGHT_CASES=20000` tries more paths. A failure is cut down to the shortest path
//! that has it, and `WORDWRIGHT_FAILURES=FOLDER` also saves those as files.

mod law;
mod package;
mod paths;
mod places;
mod sight;
mod viewer;

use std::collections::BTreeMap;

use wordwright::Format;

use crate::law::{Fault, Outcome};
use crate::package::{FRAME, Package, WORD};
use crate::paths::Path;
use crate::sight::Seen;
use crate::viewer::View;

const CASES: u64 = 300;
/// Of a hundred words that show on a page, how many a format may report as lost instead of keeping them.
const MOST_REPORTED: usize = 5;

fn random_paths() -> Vec<Path> {
    let count = std::env::var("WORDWRIGHT_CASES").map_or(CASES, |count| count.parse().unwrap());
    (0..count).map(paths::random).collect()
}

fn formats() -> impl Iterator<Item = Format> {
    Format::ALL.iter().copied().filter(|&format| wordwright::formats::describe(format).is_written())
}

/// A shortest path with a fault, and the formats that have it.
struct Failure {
    fault: Fault,
    path: Path,
    formats: Vec<Format>,
    /// The report or error of the first of those.
    said: String,
}

impl Failure {
    fn cut_down(mut path: Path, fault: Fault, format: Format) -> Self {
        let said = |path: &Path, format| match law::judge(&Package::of(path).bytes(), path.sight(), format) {
            Outcome::Broken(own, said) if own == fault => Some(said),
            _ => None,
        };
        while let Some(simpler) = path.simpler().into_iter().find(|simpler| said(simpler, format).is_some()) {
            path = simpler;
        }
        let formats: Vec<Format> = formats().filter(|&format| said(&path, format).is_some()).collect();
        Self { fault, said: said(&path, formats[0]).unwrap(), formats, path }
    }

    fn describe(&self) -> String {
        let Self { fault, path, formats, said } = self;
        let package = Package::of(path);
        if let Some(folder) = std::env::var_os("WORDWRIGHT_FAILURES") {
            let name = format!("{fault:?} {path}.docx").replace(" > ", ".").replace(' ', "-");
            std::fs::write(std::path::Path::new(&folder).join(name), package.bytes()).unwrap();
        }
        let names: Vec<&str> = formats.iter().map(|format| format.name()).collect();
        format!("{fault:?} in {}: {path}\n    said: {said}\n{}", names.join(", "), package.listing())
    }
}

#[track_caller]
fn hold_to_the_law(paths: &[Path]) {
    let mut failures: Vec<Failure> = Vec::new();
    let mut reported = BTreeMap::<&str, Vec<String>>::new();
    for path in paths {
        let docx = Package::of(path).bytes();
        let sight = path.sight();
        for format in formats() {
            match law::judge(&docx, sight, format) {
                // DOCX also has room for what is on no page.
                Outcome::Reported if sight.seen() == Seen::OnPage || format == Format::Docx => {
                    reported.entry(format.name()).or_default().push(path.to_string());
                }
                Outcome::Conserved | Outcome::Reported => {}
                Outcome::Broken(fault, _) => {
                    let explains = |known: &Failure, path: &Path| {
                        known.fault == fault && known.formats.contains(&format) && path.includes(&known.path)
                    };
                    if !failures.iter().any(|known| explains(known, path)) {
                        let failure = Failure::cut_down(path.clone(), fault, format);
                        if !failures.iter().any(|known| explains(known, &failure.path)) {
                            failures.push(failure);
                        }
                    }
                }
            }
        }
    }
    failures.sort_by_key(|failure| (failure.fault, failure.path.0.len()));
    let mut complaints: Vec<String> = failures.iter().map(Failure::describe).collect();
    let visible = paths.iter().filter(|path| path.sight().seen() == Seen::OnPage).count();
    for (format, mut lost) in reported {
        println!("{format}: {} of {visible} words on a page are reported as lost", lost.len());
        if lost.len() * 100 > visible * MOST_REPORTED {
            lost.sort_by_key(String::len);
            let examples = lost[..lost.len().min(5)].join("\n    ");
            complaints
                .push(format!("Too many reported in {format}: {} of {visible}, such as\n    {examples}\n", lost.len()));
        }
    }
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n"));
}

#[test]
fn a_word_in_any_one_place_is_conserved() {
    hold_to_the_law(&paths::each_place());
}

#[test]
fn a_word_in_any_nesting_is_conserved() {
    hold_to_the_law(&random_paths());
}

/// The one goes by the steps and the other by the XML, so each checks the other.
#[test]
fn the_generator_and_the_viewer_agree_on_what_shows() {
    let mut counts = BTreeMap::<Seen, usize>::new();
    let all = [paths::each_place(), random_paths()].concat();
    for path in &all {
        let package = Package::of(path);
        let view = View::of_docx(&package.bytes());
        let sight = path.sight();
        let agrees = view.seen(WORD) == sight.seen() || view.seen(WORD) == Seen::Nowhere && !sight.must_be_kept();
        assert!(agrees, "the viewer says {:?}: {path}\n{}", view.seen(WORD), package.listing());
        assert!(FRAME.iter().all(|word| view.seen(word) == Seen::OnPage), "{path}");
        *counts.entry(view.seen(WORD)).or_default() += 1;
    }
    assert!(counts[&Seen::OnPage] > all.len() / 4 && counts[&Seen::Nowhere] > all.len() / 4, "{counts:?}");
}
