//! Lists the records of a Write or Word for DOS file.

use std::fmt::Write;

use model::Result;
use wire::code_page::until_zero;
use wire::write_dos::paragraph::PICTURE;
use wire::write_dos::picture::Pic;
use wire::write_dos::summary::Summary;
use wire::write_dos::{Dialect, PAGE, Pgd, decode_table, fkp, fonts, kind};

use super::load::File;

/// How much of a run's text is shown.
const SHOWN: usize = 60;

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn dump(file: &File<'_>) -> Result<String> {
    let (fib, text, mut out) = (&file.fib, file.text()?, String::new());
    let mut table = |name: &str, lines: Result<Vec<String>>| {
        let lines = lines.unwrap_or_else(|error| vec![error.to_string()]);
        if !lines.is_empty() {
            _ = writeln!(out, "{name}\n  {}", lines.join("\n  "));
        }
    };
    let mut header = vec![
        format!(
            "{} wIdent={:#06x} dty={} fcMac={} pnMac={}",
            file.dialect.format(),
            fib.ident,
            fib.dty,
            fib.fc_mac,
            file.end()
        ),
        format!("pnChar, pnPara, pnFntb, pnBkmk, pnSetb, pnBftb, pnSumd={:?}", fib.pages()),
    ];
    if file.dialect == Dialect::Dos {
        header.push(format!(
            "version={} codepage={} dop={:#06x} dxaTab={}",
            fib.version, fib.code_page, fib.dop, fib.dxa_tab
        ));
        header.push(format!("szSsht=\"{}\"", until_zero(fib.sz_ssht.as_flattened()).escape_ascii()));
    }
    table("Fib", Ok(header));
    for (name, pages) in ["CHP", "PAP"].into_iter().zip(file.property_pages()) {
        let mut lines = Vec::new();
        for number in pages.take(file.bytes.len() / PAGE) {
            let page = fkp::decode(file.bytes, number).map_err(|error| lines.push(error.to_string()));
            let Ok(page) = page else { continue };
            page.runs.iter().fold(page.first, |start, &(end, properties)| {
                let own =
                    text.get(start.saturating_sub(PAGE)..end.saturating_sub(PAGE).min(text.len())).unwrap_or_default();
                let is_picture =
                    file.dialect == Dialect::Write && properties.get(16).is_some_and(|rhc| rhc & PICTURE != 0);
                let shown = match Pic::split(own) {
                    Ok((pic, data)) if is_picture => {
                        format!("mm={:#x} size={:?} scale={:?} and {} bytes", pic.mm, pic.size, pic.scale, data.len())
                    }
                    _ => format!("\"{}\"", own[..own.len().min(SHOWN)].escape_ascii()),
                };
                lines.push(format!("{start}..{end} {shown} {}", hex(properties)).trim_end().into());
                end
            });
        }
        table(name, Ok(lines));
    }
    table(
        "SETB",
        file.sections()
            .and_then(|all| all.into_iter().map(|sed| Ok(format!("..{} {:?}", sed.cp, file.sep(sed)?))).collect()),
    );
    if file.dialect == Dialect::Write {
        let (pages, mut all) = (decode_table::<Pgd>("PGTB", file.pages(fib.pn_bftb, fib.pn_sumd)), Vec::new());
        table("PGTB", pages.map(|pages| pages.iter().map(|page| format!("{page:?}")).collect()));
        let whole = fonts::decode(file.last_table(), &mut all);
        table(
            "FFNTB",
            whole.map(|()| all.iter().map(|font| format!("{:#04x} {}", font.ffid, font.name.escape_ascii())).collect()),
        );
        return Ok(out);
    }
    table("FNTB", file.notes(text.len()).map(|all| all.iter().map(|note| format!("{note:?}")).collect()));
    table(
        "Bookmarks",
        file.marks().map(|marks| {
            let bookmarks =
                marks.bookmarks.iter().map(|own| format!("{}..{} {}", own.start, own.end, own.name.escape_ascii()));
            let sequences =
                marks.sequences.iter().map(|(cp, name, step)| format!("{cp} {} {step:?}", name.escape_ascii()));
            let references = marks
                .references
                .iter()
                .map(|(cp, [one, other])| format!("{cp} {}:{}", one.escape_ascii(), other.escape_ascii()));
            bookmarks.chain(sequences).chain(references).collect()
        }),
    );
    table(
        "BFTB",
        file.entries(text.len())
            .map(|all| all.iter().map(|(end, name)| format!("..{end} {}", name.escape_ascii())).collect()),
    );
    let summary = Summary::decode(if fib.dty == kind::GLOSSARY { &[] } else { file.last_table() });
    table(
        "Summary",
        summary.map(|summary| {
            let parts = summary.iter().flat_map(|summary| {
                summary.texts.iter().map(Vec::as_slice).chain(summary.dates.iter().map(|date| &date[..]))
            });
            parts.map(|part| format!("\"{}\"", part.escape_ascii())).collect()
        }),
    );
    Ok(out)
}
