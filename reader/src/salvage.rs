//! Recovers the bare text of a file of Word for Windows whose structure is too damaged to be read.

use model::{Break, Cause, Document, Error, Limit, LossKind, Paragraph, Report, Result, append_text};
use wire::code_page::CodePage;
use wire::compound::{SIGNATURE, Storage};
use wire::record::{Wire, saturated};
use wire::winword::Fc;
use wire::winword::characters::*;
use wire::winword::fib::{Fib, FibBase, IDENT, Part, Table, flag};
use wire::winword::older::languages::page_of_file;
use wire::winword::piece::{Clx, Pcd, expand};
use wire::winword::stored::MAIN_STREAM;

use crate::detect::bare_version;
use crate::{Input, Read};

const SECTOR: usize = 512;
/// What a character may come to in the model: a paragraph of its own.
const COST_OF_A_CHARACTER: usize = 64;

const ONLY_TEXT: Cause =
    Cause::content(LossKind::Damage, "only unformatted text was recovered, in which hidden and deleted words show too")
        .because("the file is badly damaged");

/// The text of a file that reading has refused as damaged. Where there is none to be found, the error stands.
pub fn text(bytes: &[u8], input: &Input<'_>, error: Error) -> Result<Read> {
    if !matches!(error, Error::Damaged { .. }) {
        return Err(error);
    }
    let mut report = Report::default();
    let mut storage = Storage::default();
    let mut main = Some(bytes);
    if bytes.starts_with(&SIGNATURE) {
        storage = Storage::decode(bytes, &input.limits, &mut report).unwrap_or(storage);
        main = storage.stream(MAIN_STREAM).filter(|main| main.len() > SECTOR).or_else(|| unlisted_stream(bytes));
    }
    let Some(main) = main.filter(|main| starts_as_word(main)) else { return Err(error) };
    let Some(fib) = Fib::decode(main).ok().filter(|fib| !fib.has(flag::ENCRYPTED)) else { return Err(error) };
    let tables = if fib.older.is_some() { Some(main) } else { storage.stream(fib.table_stream()) };
    let page = fib.older.map(|_| input.code_page.and_then(CodePage::new).unwrap_or(page_of_file(&fib.base)));
    let mut units = Vec::new();
    for (piece, length) in listed_pieces(&fib, tables).or_else(|| only_piece(&fib)).unwrap_or_default() {
        let (start, width) = piece.place(fib.older);
        let stored = main.get(start.0..).unwrap_or_default();
        let stored = &stored[..stored.len().min(length.saturating_mul(width))];
        input.limits.check(Limit::InflatedSize, (units.len() + stored.len()).saturating_mul(COST_OF_A_CHARACTER))?;
        match (page, width) {
            (Some(page), 1) => units.extend(page.decode(stored).encode_utf16()),
            (Some(_), _) => return Err(error),
            (None, 1) => units.extend(stored.iter().map(|&byte| expand(byte))),
            (None, _) => units.extend(u16::all(stored)),
        }
    }
    let mut document = Document::new();
    document.extend(paragraphs(&units));
    if document.section().blocks.is_empty() {
        return Err(error);
    }
    report.lose(ONLY_TEXT.named(&error.to_string()), None);
    Ok(Read { document, report, format: fib.format(), fast_saved: fib.is_fast_saved(), encrypted: false })
}

/// The main stream of a file that has lost its directory. Word writes the directory last, and the stream in one piece.
fn unlisted_stream(bytes: &[u8]) -> Option<&[u8]> {
    let mut sectors = (SECTOR..bytes.len()).step_by(SECTOR).map(|offset| &bytes[offset..]);
    sectors.find(|rest| starts_as_word(rest))
}

fn starts_as_word(stream: &[u8]) -> bool {
    FibBase::at(stream, 0).is_some_and(|base| base.ident == IDENT) || bare_version(stream).is_some()
}

/// The pieces of the piece table, with their lengths.
fn listed_pieces(fib: &Fib, tables: Option<&[u8]>) -> Option<Vec<(Pcd, usize)>> {
    let offset = saturated::<usize>(fib.pairs.get(Table::Clx.0)?[0]);
    let table = tables?.get(offset..).filter(|table| !table.is_empty()).or((!fib.is_fast_saved()).then_some(&[]))?;
    let pieces = Clx::decode(table, fib).ok()?.pieces;
    let lengths = pieces.positions.windows(2).map(|ends| ends[1].0.checked_sub(ends[0].0));
    pieces.items.iter().zip(lengths).map(|(&piece, length)| Some((piece, length?))).collect()
}

/// Where the text of a full save is, if the FIB shows that all its characters have one width. A fast save is in no order
/// and holds deleted text.
fn only_piece(fib: &Fib) -> Option<Vec<(Pcd, usize)>> {
    let length = Part::ALL.iter().map(|part| u64::from(fib.longs[part.length_index()])).sum::<u64>();
    let size = u64::from(fib.base.fc_mac.checked_sub(fib.base.fc_min).filter(|_| !fib.is_fast_saved())?);
    // One more mark follows if there is more than the body.
    let width = [1, 2].into_iter().find(|width| (length..=length + 1).contains(&(size / width)))?;
    Some(vec![(Pcd::new(Fc(saturated(fib.base.fc_min)), saturated(width)), saturated(length))])
}

/// The paragraphs that hold any text. Each cell is one, and a field is its result.
fn paragraphs(units: &[u16]) -> Vec<Paragraph> {
    let ends_paragraph = |unit: &u16| matches!(*unit, PARAGRAPH_MARK | CELL_MARK | PAGE_BREAK | COLUMN_BREAK);
    let each = units.split(ends_paragraph).map(|units| {
        let mut paragraph = Paragraph::new();
        let mut instructions = 0_usize;
        for character in char::decode_utf16(units.iter().copied()).flatten() {
            let shown = match saturated(u32::from(character)) {
                FIELD_START => {
                    instructions += 1;
                    continue;
                }
                FIELD_SEPARATOR | FIELD_END if instructions > 0 => {
                    instructions -= 1;
                    continue;
                }
                _ if instructions > 0 => continue,
                LINE_BREAK => {
                    paragraph.runs.push(Break::Line.into());
                    continue;
                }
                NON_BREAKING_HYPHEN => '\u{2011}',
                unit if unit < 0x20 && unit != TAB => continue,
                _ => character,
            };
            append_text(&mut paragraph.runs, shown.encode_utf8(&mut [0; 4]), &Default::default());
        }
        paragraph
    });
    each.filter(|paragraph| !paragraph.runs.is_empty()).collect()
}
