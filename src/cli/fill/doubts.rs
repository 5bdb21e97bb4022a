//! Notices the rows that a spreadsheet has above and below its records. They may be records, so they aren't dropped.

use super::rows::Row;

const TOTALS: [&str; 9] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "totaal", "totale", "итого"];

#[derive(Default)]
pub struct Doubts {
    /// The first two rows below the header.
    first: Vec<Row>,
    last: Option<Row>,
    /// The line that was taken for the header, and another with as many of the template's names.
    pub headers: Option<[u32; 2]>,
    /// The first line with a value past the header's last name.
    pub unnamed: Option<u32>,
}

fn has_digit(cell: &str) -> bool {
    cell.contains(|next: char| next.is_ascii_digit())
}

impl Doubts {
    pub fn see(&mut self, row: &Row) {
        if self.first.len() < 2 {
            self.first.push(row.clone());
        }
        self.last = Some(row.clone());
    }

    /// A sentence for each.
    pub fn finish(self) -> impl Iterator<Item = String> {
        let header = self
            .headers
            .map(|[taken, other]| format!("line {taken} was taken for the header, but line {other} could be it too"));
        let unnamed = self
            .unnamed
            .map(|line| format!("line {line} has a value in a column without a name; does another lack its quotes?"));
        let row = |(line, what)| format!("line {line} looks like a row of {what}; remove it if it is no record");
        header.into_iter().chain(unnamed).chain(self.rows().into_iter().map(row))
    }

    /// The line of each doubtful row, and what it looks like.
    fn rows(self) -> Vec<(u32, &'static str)> {
        let ([first, second], Some(last)) = (self.first.as_slice(), self.last) else { return Vec::new() };
        let mut filled = first.cells.iter().zip(&second.cells).filter(|pair| !pair.0.trim().is_empty());
        let are_units = filled.all(|(unit, below)| !has_digit(unit) && has_digit(below));
        let mut filled = last.cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty());
        let label = filled.next().unwrap_or_default().trim_end_matches(':').to_lowercase();
        let are_totals = TOTALS.contains(&label.as_str()) && filled.all(has_digit);
        let all = [(are_units, first.line, "units"), (are_totals, last.line, "totals")];
        all.into_iter().filter(|doubt| doubt.0).map(|(_, line, what)| (line, what)).collect()
    }
}
