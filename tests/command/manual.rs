//! Runs the code blocks of the README and of `docs/`.
//!
//! Each block runs in a folder of its own, with the files of [`stage`]. A block marked `text`, `json`, `csv`,
//! `markdown` or `toml` is output or data, and isn't run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::examples::BUILT;
use crate::support::fast_save::fast_save;
use crate::{COMMAND, Folder, PROJECT, SAMPLE};

const DATA: [&str; 5] = ["text", "json", "csv", "markdown", "toml"];

struct Block {
    /// The page and line.
    place: String,
    language: String,
    code: String,
}

fn files(folder: &str) -> Vec<PathBuf> {
    let mut all: Vec<_> =
        fs::read_dir(Path::new(PROJECT).join(folder)).unwrap().map(|own| own.unwrap().path()).collect();
    all.sort();
    all
}

fn blocks() -> Vec<Block> {
    let pages = files("docs").into_iter().filter(|path| path.extension().is_some_and(|own| own == "md"));
    let mut all = Vec::new();
    for page in pages.chain([Path::new(PROJECT).join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let mut lines = (1..).zip(text.lines());
        while let Some((number, language)) =
            lines.find_map(|(number, line)| Some((number, line.trim().strip_prefix("```")?)))
        {
            let code = lines
                .by_ref()
                .take_while(|(_, line)| line.trim() != "```")
                .flat_map(|(_, line)| [line, "\n"])
                .collect();
            all.push(Block { place: format!("{}:{number}", page.display()), language: language.into(), code });
        }
    }
    all
}

/// A folder with the files that the manual takes for granted.
fn stage() -> Folder {
    let folder = Folder::new();
    for path in files("examples") {
        folder.put(Path::new("examples").join(path.file_name().unwrap()), &fs::read(&path).unwrap());
    }
    folder.put("README.md", include_bytes!("../../README.md"));
    folder.run("convert letter.docx letter.doc");
    let old = fast_save(&folder.get("letter.doc").unwrap(), 1);
    for name in ["in.docx", "archive/letter.docx"] {
        folder.put(name, SAMPLE);
    }
    for name in ["old.doc", "archive/1998/old.doc"] {
        folder.put(name, &old);
    }
    folder
}

#[track_caller]
fn succeeds(place: &str, command: &mut Command) {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{place}: {}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn every_block_says_what_it_is() {
    for Block { place, language, .. } in blocks() {
        assert!(DATA.contains(&language.as_str()) || language == "sh" || language == "rust", "{place}: {language:?}");
    }
}

#[test]
fn every_rust_block_compiles_and_runs() {
    let blocks: Vec<Block> = blocks().into_iter().filter(|block| block.language == "rust").collect();
    let arms = blocks.iter().map(|Block { place, code, .. }| format!("{place:?} => {{\n{code}}}\n"));
    let arms: String = arms.collect();
    let build = Folder::new();
    let main = format!(
        "fn main() -> Result<(), Box<dyn std::error::Error>> {{\n\
         match std::env::args().nth(1).unwrap().as_str() {{\n{arms}_ => panic!() }}\nOk(()) }}"
    );
    build.put("manual.rs", main.as_bytes());
    let library = &BUILT["wordwright"];
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2024", "--extern", &format!("wordwright={}", library.display()), "-L"]);
    rustc
        .arg(Path::new(COMMAND).with_file_name("deps"))
        .arg(build.path("manual.rs"))
        .arg("--out-dir")
        .arg(build.path(""));
    succeeds("the Rust blocks", rustc.current_dir(PROJECT));
    assert!(!blocks.is_empty());
    for Block { place, .. } in &blocks {
        let folder = stage();
        succeeds(place, Command::new(build.path("manual")).arg(place).current_dir(folder.path("")));
    }
}

/// `cargo run` starts what is already built. A test can't wait for the whole suite, a benchmark or an installation,
/// so of those it checks that their targets exist.
const CARGO: &str = r#"
cargo() {
  local action=$1 program=wordwright
  shift
  while [ $# -gt 0 ] && [ "$1" != -- ]; do
    case $1 in
      --example) program=$EXAMPLES/$2; shift ;;
      --test) [ -e "$PROJECT/tests/$2.rs" ] || [ -e "$PROJECT/tests/$2/main.rs" ]; shift ;;
      --bench) [ -e "$PROJECT/benches/$2.rs" ] || [ -e "$PROJECT/benches/$2/main.rs" ]; shift ;;
      --path | --manifest-path) [ -e "$PROJECT/$2" ]; shift ;;
      -*) ;;
      *) break ;;
    esac
    shift
  done
  [ "${1-}" != -- ] || shift
  case $action in
    run) "$program" "$@" ;;
    test | bench | install | doc | build | fuzz | +nightly) ;;
    *) echo "the test of the manual doesn't know cargo $action" >&2; return 1 ;;
  esac
}
"#;

#[test]
#[cfg_attr(not(unix), ignore = "needs bash")]
fn every_shell_block_runs() {
    let own = Path::new(COMMAND).parent().unwrap().to_owned();
    let path = std::env::join_paths([own].into_iter().chain(std::env::split_paths(&std::env::var_os("PATH").unwrap())));
    let blocks: Vec<Block> = blocks().into_iter().filter(|block| block.language == "sh").collect();
    assert!(!blocks.is_empty());
    for Block { place, code, .. } in &blocks {
        let folder = stage();
        let mut bash = Command::new("bash");
        bash.args(["-euo", "pipefail", "-c", &format!("{CARGO}set -x\n{code}")]).current_dir(folder.path(""));
        bash.env("PATH", path.as_ref().unwrap()).env("HOME", folder.path("")).env("PROJECT", PROJECT);
        succeeds(place, bash.env("EXAMPLES", BUILT["letter"].parent().unwrap()));
    }
}
