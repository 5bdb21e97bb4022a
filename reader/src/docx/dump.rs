//! Lists the parts of a package, with the XML of each indented.

use std::fmt::Write;

use model::{Error, Result};
use quick_xml::Reader;
use quick_xml::events::Event;
use wire::record::fitted;

use super::package::Package;

/// The elements that stay on one line with all that they hold.
const COMPACT: [&str; 12] =
    ["r", "pPr", "rPr", "tblPr", "tblGrid", "trPr", "tcPr", "sectPr", "style", "lvl", "num", "font"];

pub fn dump(mut package: Package<'_>) -> Result<String> {
    package.archive.check_directory()?;
    let mut out = String::new();
    for name in package.names() {
        out.push_str(&name);
        if name.ends_with(".xml") || name.ends_with(".rels") {
            indent(&name, &package.text(&name)?.unwrap_or_default(), &mut out)?;
        } else {
            _ = write!(out, "\n  {} bytes", package.bytes(&name)?.unwrap_or_default().len());
        }
        out.push('\n');
    }
    Ok(out)
}

fn indent(name: &str, text: &str, out: &mut String) -> Result<()> {
    let mut reader = Reader::from_str(text);
    let (mut depth, mut compact_from, mut after_text) = (0_usize, None, false);
    loop {
        let start = fitted(reader.buffer_position());
        let event = reader.read_event().map_err(|error| Error::damaged(name, start, error))?;
        let source = &text[start..fitted(reader.buffer_position())];
        match event {
            Event::Eof => return Ok(()),
            Event::Decl(_) => continue,
            Event::Text(_) if compact_from.is_none() && source.trim().is_empty() => continue,
            Event::End(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_tag = matches!(event, Event::Start(_) | Event::Empty(_) | Event::End(_));
        if is_tag && compact_from.is_none() && !after_text {
            _ = write!(out, "\n{}", "  ".repeat(1 + depth.min(64)));
        }
        out.push_str(source);
        after_text = !is_tag;
        match event {
            Event::Start(tag) => {
                compact_from = compact_from.or(COMPACT.contains(&tag.local_name().as_ref()).then_some(depth));
                depth += 1;
            }
            Event::End(_) => compact_from = compact_from.filter(|&from| from != depth),
            _ => {}
        }
    }
}
