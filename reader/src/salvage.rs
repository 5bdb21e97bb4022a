//! Recovers the bare text of a Word 97 file whose structure is too damaged to be read.

use model::{Break, Document, Error, Format, Limit, LossKind, Paragraph, Report, Result, append_text};
use wire::compound::{SIGNATURE, Storage};
use wire::record::{Wire, fitted};
use wire::winword::Fc;
use wire::winword::characters::*;
use wire::winword::fib::{Fib, IDENT, Part, Table, flag};
use wire::winword::piece::{Clx, Pcd, expand};
use wire::winword::stored::MAIN_STREAM;

use crate::{Input, Read};

const SECTOR: usize = 512;
/// What a character may come to in the model: a paragraph of its own.
const COST_OF_A_CHARACTER: usize = 64;

/// The text of a file that reading has refused as damaged. Where there is none to be found, the error stands.
pub fn text(bytes: &[u8], input: &Input<'_>, error: Error) -> Result<Read> {
    if !matches!(error, Error::Damaged { .. }) || !bytes.starts_with(&SIGNATURE) {
        return Err(error);
    }
    let mut report = Report::default();
    let storage = Storage::decode(bytes, &input.limits, &mut report).unwrap_or_default();
    let main = storage.stream(MAIN_STREAM).filter(|main| main.len() > SECTOR).or_else(|| unlisted_stream(bytes));
    let Some((main, fib)) = main.and_then(|main| Some((main, Fib::decode(main).ok()?))) else { return Err(error) };
    if fib.base.ident != IDENT || fib.has(flag::ENCRYPTED) {
        return Err(error);
    }
    let mut units = Vec::new();
    for (piece, length) in listed_pieces(&fib, &storage).or_else(|| only_piece(&fib)).unwrap_or_default() {
        let stored = main.get(piece.start().0..).unwrap_or_default().chunks_exact(piece.width()).take(length);
        input.limits.check(Limit::InflatedSize, (units.len() + stored.len()).saturating_mul(COST_OF_A_CHARACTER))?;
        units.extend(stored.map(|unit| if let [byte] = unit { expand(*byte) } else { u16::decode(unit) }));
    }
    let mut document = Document::new();
    paragraphs(&units).into_iter().for_each(|paragraph| _ = document.push(paragraph));
    if document.section().blocks.is_empty() {
        return Err(error);
    }
    report.add(LossKind::Damage, &format!("only unformatted text was recovered ({error})"), None);
    Ok(Read { document, report, format: Format::Word97, fast_saved: fib.is_fast_saved(), encrypted: false })
}

/// The main stream of a file that has lost its directory. Word writes the directory last, and the stream in one piece.
fn unlisted_stream(bytes: &[u8]) -> Option<&[u8]> {
    let mut sectors = (SECTOR..bytes.len()).step_by(SECTOR).map(|offset| &bytes[offset..]);
    sectors.find(|rest| u16::at(rest, 0) == Some(IDENT))
}

/// The pieces of the piece table, with their lengths.
fn listed_pieces(fib: &Fib, storage: &Storage) -> Option<Vec<(Pcd, usize)>> {
    let offset = fitted::<usize>(fib.pairs.get(Table::Clx.0)?[0]);
    let pieces = Clx::decode(storage.stream(fib.table_stream())?.get(offset..)?).ok()?.pieces;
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
    Some(vec![(Pcd::new(Fc(fitted(fib.base.fc_min)), fitted(width)), fitted(length))])
}

/// The paragraphs that hold any text. Each cell is one, and a field is its result.
fn paragraphs(units: &[u16]) -> Vec<Paragraph> {
    let ends_paragraph = |unit: &u16| matches!(*unit, PARAGRAPH_MARK | CELL_MARK | PAGE_BREAK | COLUMN_BREAK);
    let each = units.split(ends_paragraph).map(|units| {
        let (mut paragraph, mut instructions) = (Paragraph::new(), 0_usize);
        for character in char::decode_utf16(units.iter().copied()).flatten() {
            let shown = match fitted(u32::from(character)) {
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
