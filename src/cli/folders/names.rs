//! Names the outputs of one folder so that no two collide, even where case doesn't count.
//!
//! The names depend only on those of the inputs, so a run that is resumed finds its earlier outputs. For Word 97,
//! `a.docx` alone becomes `a.doc`. Beside an `a.wri`, the two become `a.docx.doc` and `a.wri.doc`.

use std::collections::{HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::Path;

use model::Extension;
use wordwright::Format;

use super::selection::Kind;

fn key(name: &OsStr) -> Vec<u8> {
    name.to_str().map_or_else(|| name.as_encoded_bytes().to_ascii_lowercase(), |name| name.to_lowercase().into())
}

/// A template stays one, where the format has an extension for that.
fn extension(name: &OsStr, to: Format) -> &'static str {
    let is_template = Extension::of_path(name).is_some_and(|own| own.is_template);
    let template = to.extensions().iter().find(|other| is_template && other.is_template && !other.allows_macros);
    template.map_or(to.extension(), |template| template.text)
}

/// The name of a file's output.
pub struct Output {
    pub name: OsString,
    /// Another file wants that name too.
    pub is_contested: bool,
}

/// The output for each file. The files are sorted.
pub fn outputs(files: &[(OsString, Kind)], folders: &[OsString], to: Format) -> Vec<Output> {
    let appended = |name: &OsStr, number: usize| {
        let mut longer = name.to_owned();
        longer.push(if number > 1 { format!(".{number}.") } else { ".".into() } + extension(name, to));
        longer
    };
    let plain = |name: &OsStr| Path::new(name).with_extension(extension(name, to)).into_os_string();
    let mut taken: HashSet<Vec<u8>> = folders.iter().map(|name| key(name)).collect();
    let mut wishes = HashMap::<Vec<u8>, usize>::new();
    for (name, _) in files.iter().filter(|(_, kind)| matches!(kind, Kind::Document)) {
        *wishes.entry(key(&plain(name))).or_default() += 1;
    }
    // Of several that want one name, only a file that already has it gets it.
    let first = files.iter().map(|(name, kind)| {
        let wish = matches!(kind, Kind::Document).then(|| plain(name));
        wish.filter(|wish| (wishes[&key(wish)] == 1 || key(wish) == key(name)) && taken.insert(key(wish)))
    });
    let first: Vec<Option<OsString>> = first.collect();
    let all = first.into_iter().zip(files).map(|(first, (name, kind))| match kind {
        Kind::Other(_) => name.clone(),
        _ => {
            let mut others = (1..).map(|number| appended(name, number));
            first.or_else(|| others.find(|other| taken.insert(key(other)))).unwrap_or_default()
        }
    });
    let with_rivals = |name: OsString| {
        let is_contested = wishes.get(&key(&name)).is_some_and(|&count| count > 1);
        Output { name, is_contested }
    };
    all.map(with_rivals).collect()
}
