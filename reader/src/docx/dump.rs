//! Lists the parts of a package, with the XML of each indented.

use model::{Error, Result};
use quick_xml::Reader;
use quick_xml::events::Event;
use wire::record::saturated;

use super::package::Package;
use crate::listing::Listing;

/// The elements that make one entry with all that they hold.
const COMPACT: [&str; 12] =
    ["r", "pPr", "rPr", "tblPr", "tblGrid", "trPr", "tcPr", "sectPr", "style", "lvl", "num", "font"];

pub fn dump(mut package: Package<'_>) -> Result<String> {
    package.archive.check_directory()?;
    let mut out = Listing::default();
    for name in package.names() {
        out.heading(&name);
        if name.ends_with(".xml") || name.ends_with(".rels") {
            indent(&name, &package.text(&name)?.unwrap_or_default(), &mut out)?;
        } else {
            out.entry(format_args!("{} bytes", package.bytes(&name)?.unwrap_or_default().len()));
        }
    }
    Ok(out.finish())
}

/// Starts an entry at each tag, unless that is within a compact element or follows text.
fn indent(name: &str, text: &str, out: &mut Listing) -> Result<()> {
    let mut reader = Reader::from_str(text);
    let mut depth = 0_usize;
    let mut compact_from = None;
    let mut after_text = false;
    let mut entry_depth = 0;
    let mut entry = String::new();
    loop {
        let start = saturated(reader.buffer_position());
        let event = reader.read_event().map_err(|error| Error::damaged(name, start, error))?;
        let source = &text[start..saturated(reader.buffer_position())];
        match event {
            Event::Eof => break,
            Event::Decl(_) => continue,
            Event::Text(_) if compact_from.is_none() && source.trim().is_empty() => continue,
            Event::End(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_tag = matches!(event, Event::Start(_) | Event::Empty(_) | Event::End(_));
        if is_tag && compact_from.is_none() && !after_text {
            out.nested(1 + entry_depth, std::mem::take(&mut entry));
            entry_depth = depth;
        }
        entry.push_str(source);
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
    out.nested(1 + entry_depth, entry);
    Ok(())
}
