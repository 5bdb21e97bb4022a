//! Shapes a Markdown table, which says nothing about the widths of its columns.

use model::*;

use super::styles;

/// A generous width for a character of a table's text, and the margins of a cell.
const CHARACTER: f64 = 5.8;
const MARGINS: f64 = 12.0;
/// A longer word may be broken.
const LONGEST_WORD: usize = 24;

pub fn finish(rows: Vec<Row>, indent: Twips, width: Twips) -> Table {
    let mut table = Table::new().style(styles::TABLE).with(|format| {
        format.look = Some(TableLook { first_row: true, ..TableLook::default() });
        // A cell's margin would otherwise stand out to the left of the text.
        format.indent = Some(indent + Twips(108));
    });
    let columns = widths(&rows, width.points());
    table.rows = rows;
    for row in &mut table.rows {
        row.format.keep_together = Some(true);
    }
    table.header_row().column_widths(columns.into_iter().map(pt))
}

/// The width that a column needs.
#[derive(Clone, Copy)]
struct Need<T> {
    /// For its longest word.
    least: T,
    /// For its longest line.
    most: T,
}

/// Each column gets room for its longest word, and a share of the rest by how much more it could use.
fn widths(rows: &[Row], available: f64) -> Vec<f64> {
    let mut needs = vec![Need { least: 1, most: 1 }; rows.first().map_or(0, |row| row.cells.len())];
    for row in rows {
        for (cell, Need { least, most }) in row.cells.iter().zip(&mut needs) {
            let Some(Block::Paragraph(paragraph)) = cell.blocks.first() else { continue };
            let text = paragraph.plain_text();
            let longest = text.split_whitespace().map(|word| word.chars().count()).max().unwrap_or(0);
            let pictures = paragraph.runs.iter().any(|run| matches!(run.content, Inline::Picture(_)));
            *least = if pictures { LONGEST_WORD } else { longest.min(LONGEST_WORD).max(*least) };
            *most = text.lines().map(|line| line.chars().count()).fold((*most).max(*least), usize::max);
        }
    }
    let points = |characters: usize| f64::from(u16::try_from(characters).unwrap_or(u16::MAX)) * CHARACTER + MARGINS;
    let needs: Vec<_> = needs.iter().map(|need| Need { least: points(need.least), most: points(need.most) }).collect();
    let least: f64 = needs.iter().map(|need| need.least).sum();
    let most: f64 = needs.iter().map(|need| need.most).sum();
    let count: f64 = needs.iter().map(|_| 1.0).sum();
    let width = |need: &Need<f64>| {
        if most <= available {
            need.most + (available - most) / count
        } else if least >= available {
            need.least * available / least
        } else {
            need.least + (need.most - need.least) * (available - least) / (most - least)
        }
    };
    needs.iter().map(width).collect()
}
