//! Lists the files of a tree, one folder at a time and in the order of their names.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::{fs, io};

use wordwright::Format;

use super::names;
use super::selection::{self, Kind};

pub struct Entry {
    pub input: PathBuf,
    pub output: PathBuf,
    /// An error stands for a folder that can't be listed.
    pub kind: io::Result<Kind>,
    /// Another file wants the name of its output too.
    pub is_contested: bool,
}

pub struct Walk {
    /// The folders still to list, each with its mirror. The next is last.
    folders: Vec<(PathBuf, PathBuf)>,
    files: VecDeque<Entry>,
    /// The output folder, if it lies within the input.
    excluded: Option<PathBuf>,
    from: Option<Format>,
    to: Option<Format>,
}

impl Walk {
    pub fn new(input: &Path, output: &Path, excluded: Option<&Path>, from: Option<Format>, to: Option<Format>) -> Self {
        let excluded = excluded.map(|relative| input.join(relative));
        Self { folders: vec![(input.into(), output.into())], files: VecDeque::new(), excluded, from, to }
    }

    fn list(&mut self, input: &Path, output: &Path) -> io::Result<()> {
        let (mut files, mut folders) = (Vec::new(), Vec::new());
        for entry in fs::read_dir(input)? {
            let entry = entry?;
            let (name, own) = (entry.file_name(), entry.file_type()?);
            // A link to a folder isn't followed, so there is no loop and nothing is met twice.
            let kind = match if own.is_symlink() {
                fs::metadata(entry.path()).map(|file| file.file_type())
            } else {
                Ok(own)
            } {
                _ if own.is_dir() => {
                    folders.push(name);
                    continue;
                }
                Ok(target) if target.is_file() => selection::of_name(&name, self.from),
                Ok(target) if target.is_dir() => Kind::Other("it is a link to a folder"),
                Ok(_) => Kind::Other("it is no ordinary file"),
                Err(_) => Kind::Other("it is a link that leads nowhere"),
            };
            files.push((name, kind));
        }
        files.sort_unstable_by(|one, other| one.0.cmp(&other.0));
        folders.sort_unstable();
        let renamed = self.to.map(|to| names::outputs(&files, &folders, to));
        self.files.extend(files.iter().enumerate().map(|(index, (name, kind))| {
            let (own, is_contested) = renamed.as_ref().map_or((name, false), |names| (&names[index].0, names[index].1));
            Entry { input: input.join(name), output: output.join(own), kind: Ok(*kind), is_contested }
        }));
        let inner = folders.iter().rev().map(|name| (input.join(name), output.join(name)));
        self.folders.extend(inner.filter(|folder| Some(&folder.0) != self.excluded.as_ref()));
        Ok(())
    }
}

impl Iterator for Walk {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        while self.files.is_empty() {
            let (input, output) = self.folders.pop()?;
            if let Err(error) = self.list(&input, &output) {
                return Some(Entry { input, output, kind: Err(error), is_contested: false });
            }
        }
        self.files.pop_front()
    }
}
