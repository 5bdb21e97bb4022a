//! Notices the rows that a spreadsheet has above and below its records. They may be records, so they aren't dropped.

use super::rows::Row;

const TOTALS: [&str; 9] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "totaal", "totale", "итого"];

#[derive(Default)]
pub struct Warnings {
    /// The first two rows below the header.
    first: Vec<Row>,
    last: Option<Row>,
    pub rival_header: Option<RivalHeader>,
    /// The first line with a value past the header's last name.
    pub unnamed: Option<u32>,
}

/// Two lines that have equally many of the template's names.
pub struct RivalHeader {
    /// The line that was taken for the header.
    pub taken: u32,
    pub other: u32,
}

fn has_digit(cell: &str) -> bool {
    cell.contains(|next: char| next.is_ascii_digit())
}

impl Warnings {
    pub fn see(&mut self, row: &Row) {
        if self.first.len() < 2 {
            self.first.push(row.clone());
        }
        self.last = Some(row.clone());
    }

    /// A sentence for each.
    pub fn finish(self) -> Vec<String> {
        let mut all = Vec::new();
        if let Some(RivalHeader { taken, other }) = self.rival_header {
            all.push(format!("line {taken} was taken for the header, but line {other} could be it too"));
        }
        if let Some(line) = self.unnamed {
            all.push(format!("line {line} has a value in a column without a name; does another lack its quotes?"));
        }
        let no_record = |row: &Row, what: &str| {
            format!("line {} looks like a row of {what}; remove it if it is no record", row.line)
        };
        if let ([first, second], Some(last)) = (self.first.as_slice(), &self.last) {
            if holds_units(first, second) {
                all.push(no_record(first, "units"));
            }
            if holds_totals(last) {
                all.push(no_record(last, "totals"));
            }
        }
        all
    }
}

/// Whether a row has only words, each above a number.
fn holds_units(row: &Row, below: &Row) -> bool {
    let mut filled = row.cells.iter().zip(&below.cells).filter(|(unit, _)| !unit.trim().is_empty());
    filled.all(|(unit, value)| !has_digit(unit) && has_digit(value))
}

/// Whether a row has a word such as "Total", and then only numbers.
fn holds_totals(row: &Row) -> bool {
    let mut filled = row.cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty());
    let label = filled.next().unwrap_or_default().trim_end_matches(':').to_lowercase();
    TOTALS.contains(&label.as_str()) && filled.all(has_digit)
}
