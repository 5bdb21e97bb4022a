//! Files and the standard streams, for which `-` stands.

use std::fmt::Display;
use std::io::{self, Read, Write};
use std::path::Path;

use wordwright::Error;

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call an input.
pub fn name(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = if is_standard(path) { io::stdin().read_to_end(&mut bytes).map(|_| bytes) } else { std::fs::read(path) };
    read.map_err(|source| Error::Io { path: name(path).into(), source })
}

/// Reads an input, unless the output would replace it.
pub fn read_for(input: &Path, output: &Path) -> Result<Vec<u8>, Error> {
    let [one, other] = [input, output].map(|path| path.canonicalize().ok().filter(|_| !is_standard(path)));
    if one.is_some() && one == other { Err(Error::SameFile { path: output.into() }) } else { read(input) }
}

/// Writes to standard output. A reader that has seen enough is no failure.
pub fn print(bytes: &[u8]) -> Result<(), Error> {
    match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Io { path: "standard output".into(), source })
        }
        _ => Ok(()),
    }
}

/// Text from a document, made safe to show on one line of a terminal.
pub fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Writes a line to standard error.
pub fn say(line: &str) {
    _ = writeln!(io::stderr(), "{}", one_line(line));
}

pub fn warn(path: &Path, warning: impl Display) {
    say(&format!("{}: {warning}", name(path)));
}
