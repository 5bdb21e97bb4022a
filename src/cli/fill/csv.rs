//! Reads records from CSV as spreadsheets save it.
//!
//! The header is the row that has most of the template's names, and the delimiter the one that splits it so.

use std::cmp::Reverse;
use std::io::{self, BufRead, Seek};

use wordwright::{Name, Record};

use super::data::{Origin, Stop, Visit};
use super::doubts::Doubts;
use super::rows::{Dialect, Row, Rows};

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// How many rows are searched for the header.
const SEARCHED: usize = 100;
/// How much of the text that may take.
const SAMPLE: u64 = 1 << 20;

pub fn read(mut text: impl BufRead + Seek, wanted: &Record, doubts: &mut Doubts, visit: Visit<'_>) -> Result<(), Stop> {
    let Some((dialect, line)) = find_header(&mut text, wanted, doubts)? else { return Ok(()) };
    text.rewind()?;
    let mut rows = Rows::new(text, dialect).skip_while(|row| row.as_ref().is_ok_and(|row| row.line < line));
    let Some(header) = rows.next().transpose()? else { return Ok(()) };
    let refuse = |row: &Row, reason: &str| Stop::Data(format!("{}: {reason}", Origin::Line(row.line)));
    header.fault.map_or(Ok(()), |fault| Err(refuse(&header, fault)))?;
    let names: Vec<Name> = header.cells.iter().map(|cell| cell.trim().into()).collect();
    let named = names.iter().filter(|name| !name.is_empty()).count();
    let last_named = names.iter().rposition(|name| !name.is_empty()).unwrap_or(0);
    let mut first: Option<Row> = None;
    for row in rows {
        let row = row?;
        let (count, columns) = (row.cells.len(), names.len());
        // Some programs end every row with a delimiter. In only some rows, an extra one is part of a value.
        let first = &*first.get_or_insert_with(|| row.clone());
        let long = match first.cells.len() {
            usual if count > usual.max(columns) || overflows(&row, columns) => Some(&row),
            usual if usual > count.max(columns) && row.cells != header.cells => Some(first),
            _ => None,
        };
        if let Some(fault) = row.fault {
            return Err(refuse(&row, fault));
        } else if let Some(row) = long {
            let count = row.cells.len();
            let advice = format!("put a value that holds {:?} in quotes", dialect.delimiter);
            return Err(refuse(row, &format!("it has {count} cells and the header {columns}; {advice}")));
        } else if count == 1 && named > 1 {
            return Err(refuse(
                &row,
                &format!("it has one cell and the header {columns}; remove it if it is no record"),
            ));
        } else if row.cells != header.cells {
            doubts.see(&row);
            if overflows(&row, last_named + 1) {
                doubts.unnamed.get_or_insert(row.line);
            }
            let cells = row.cells.into_iter().chain(std::iter::repeat_with(String::new));
            let record = names.iter().cloned().zip(cells).filter(|entry| !entry.0.is_empty()).collect();
            visit(record, Origin::Line(row.line)).map_err(Stop::Visit)?;
        }
    }
    Ok(())
}

fn overflows(row: &Row, columns: usize) -> bool {
    row.cells.iter().skip(columns).any(|cell| !cell.trim().is_empty())
}

/// The dialect, and the line that the header starts on. `None` if there are no rows.
fn find_header(
    text: &mut (impl BufRead + Seek),
    wanted: &Record,
    doubts: &mut Doubts,
) -> io::Result<Option<(Dialect, u32)>> {
    let mut sample = Vec::new();
    io::copy(&mut io::Read::take(text, SAMPLE), &mut sample)?;
    let sample = String::from_utf8_lossy(&sample);
    // Excel takes the delimiter from a first line such as `sep=;`.
    let stated =
        sample.lines().next().and_then(|first| first.trim_matches('"').strip_prefix("sep=")?.parse::<char>().ok());
    let mut candidates = Vec::new();
    for delimiter in stated.map_or(DELIMITERS.into(), |stated| vec![stated]) {
        let rows = Rows::new(sample.as_bytes(), Dialect { delimiter, is_padded: false });
        let rows = rows.skip(stated.is_some().into()).take(SEARCHED).collect::<io::Result<Vec<Row>>>()?;
        for (index, row) in rows.iter().enumerate() {
            let names = row.cells.iter().map(|cell| cell.trim().trim_matches('"')).filter(|name| !name.is_empty());
            let known = names.clone().filter(|name| !matches!(wanted.get(name), Ok(None))).count();
            let holds_all =
                !rows[index..].iter().any(|later| later.fault.is_some() || overflows(later, row.cells.len()));
            let rank = (known, names.count(), holds_all, Reverse(row.line));
            let is_padded = row.cells.len() > 1 && row.cells[1..].iter().all(|cell| cell.starts_with(' '));
            candidates.push((rank, Dialect { delimiter, is_padded }, row.clone()));
        }
    }
    let Some((rank, dialect, header)) = candidates.iter().min_by_key(|own| Reverse(own.0)) else { return Ok(None) };
    let mut equals =
        candidates.iter().filter(|own| rank.0 > 0 && own.0.0 == rank.0 && own.1.delimiter == dialect.delimiter);
    doubts.headers = equals.find(|own| own.2.cells != header.cells).map(|own| [header.line, own.2.line]);
    Ok(Some((*dialect, header.line)))
}
