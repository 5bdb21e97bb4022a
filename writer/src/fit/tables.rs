//! Gives tables a complete grid, and every story and cell a paragraph to end with.

use model::rewriter::Rewriter;
use model::sparse::Sparse;
use model::walk::{NodeMut, walk_mut};
use model::*;
use wire::record::fitted;

use super::Fit;
use super::ranges::MOST;
use super::revisions::join_row_changes;
use super::table_styles::TableStyles;

/// What a column gets at least when nothing says how wide it is.
const NARROWEST: Twips = Twips(360);
/// A span or offset beyond this many columns of the grid is taken for a mistake.
const MOST_COLUMNS: usize = 4096;

struct Tables<'a, 'r> {
    fit: &'a mut Fit<'r>,
    sheet: &'a StyleSheet,
    /// Made when the first table needs it.
    styles: Option<TableStyles>,
    normal_gives_way: bool,
    cells: Rewriter<CellFormat, Twips>,
    /// The indent of a table is that of its edge.
    indents_edge: bool,
}

pub fn fit(document: &mut Document, fit: &mut Fit<'_>) {
    let widths: Vec<Twips> = document.sections.iter().map(|section| section.format.text_width()).collect();
    let sheet = std::mem::take(&mut document.styles);
    let mut tables = Tables {
        sheet: &sheet,
        styles: None,
        normal_gives_way: document.settings.compatibility_mode == 12,
        cells: Rewriter::default(),
        indents_edge: document.settings.compatibility_mode >= 15,
        fit,
    };
    // A story fits its tables with all those within them, so cells are passed over.
    let mut in_cell = false;
    walk_mut(document, &mut |node, place| match node {
        NodeMut::CellStart => in_cell = true,
        NodeMut::Blocks(blocks) if !std::mem::take(&mut in_cell) => {
            tables.fit.place = Some(place);
            let counted = !matches!(place.story, Story::Footnote | Story::Endnote);
            tables.blocks(blocks, widths[place.section], false, counted);
        }
        _ => {}
    });
    document.styles = sheet;
}

impl Tables<'_, '_> {
    fn blocks(&mut self, blocks: &mut Vec<Block>, width: Twips, nested: bool, counted: bool) {
        let mut index = 0;
        blocks.retain_mut(|block| {
            index += 1;
            let Block::Table(table) = block else { return true };
            self.fit.place.iter_mut().filter(|_| counted).for_each(|place| place.block = index - 1);
            self.table(table, width, nested);
            !table.rows.is_empty()
        });
        if !self.fit.can.table_grid {
            let count = blocks.len();
            blocks.dedup_by(|next, one| match (one, next) {
                (Block::Table(one), Block::Table(next)) if grid::same_table(&one.format, &next.format) => {
                    one.rows.append(&mut next.rows);
                    true
                }
                _ => false,
            });
            for block in blocks.iter_mut() {
                if let Block::Table(table) = block {
                    self.assemble(table, nested);
                }
            }
            // In a table that was joined, the regions of the style lie elsewhere.
            if blocks.len() < count {
                let indents_edge = std::mem::take(&mut self.indents_edge);
                self.blocks(blocks, width, nested, false);
                self.indents_edge = indents_edge;
            }
        }
        end_with_paragraph(blocks);
    }

    fn table(&mut self, table: &mut Table, available: Twips, nested: bool) {
        table.rows.retain(|row| !row.cells.is_empty());
        if table.rows.is_empty() {
            return self.fit.lose(LossKind::Table, "it has no cells");
        }
        for row in &mut table.rows {
            self.row(row, &table.format);
        }
        complete_grid(table, available);
        if self.fit.can.format == Format::Docx && !nested {
            float_framed(table);
        }
        if !self.fit.can.table_styles_apply {
            self.styles.get_or_insert_with(|| TableStyles::new(self.sheet, self.normal_gives_way)).apply(table);
        }
        let edges = grid::row_edges(table);
        for (row, edges) in table.rows.iter_mut().zip(&edges) {
            for (cell, sides) in row.cells.iter_mut().zip(edges.windows(2)) {
                let width = (sides[1] - sides[0]).min(Twips(MOST));
                // Word lays a table out anew from these, and would shrink a cell that asks for no width.
                let wanted = if cell.format.width.is_some() { Twips::ZERO } else { width };
                let is_binary = !self.fit.can.table_grid;
                self.cells.rewrite(&mut cell.format, wanted, |format| {
                    format.width.get_or_insert(Width::Fixed(wanted));
                    if is_binary {
                        forget_defaults(format);
                    }
                });
                self.blocks(&mut cell.blocks, width - Twips(216), true, false);
                if is_binary && table.format.position.is_some() {
                    grid::forget_frames(&mut cell.blocks);
                }
            }
        }
        if !self.fit.can.table_grid {
            self.spell_out_rows(table, edges, nested);
        }
    }

    fn row(&mut self, row: &mut Row, table: &TableFormat) {
        if row.cells.len() > self.fit.can.cells_in_row {
            self.fit.lose(LossKind::Table, "the last cells of a row that has too many were joined");
            let rest = row.cells.split_off(self.fit.can.cells_in_row);
            let last = &mut row.cells[self.fit.can.cells_in_row - 1];
            for mut cell in rest {
                last.column_span = last.column_span.saturating_add(cell.column_span);
                last.blocks.append(&mut cell.blocks);
            }
        }
        row.cells.iter_mut().for_each(|cell| end_with_paragraph(&mut cell.blocks));
        for cell in row
            .cells
            .iter_mut()
            .filter(|cell| cell.vertical_merge == VerticalMerge::Continue && self.fit.can.is_binary())
        {
            self.fit.report.add_many(
                LossKind::Table,
                "the hidden content of a merged cell was dropped",
                self.fit.place,
                empty(cell).into(),
            );
        }
        self.fit.clamp([&mut row.columns_before], 0, MOST_COLUMNS, "columns before a row");
        self.fit.clamp(row.cells.iter_mut().map(|cell| &mut cell.column_span), 1, MOST_COLUMNS, "span of a cell");
        if !row.exceptions.is_unset() {
            let mut exceptions = (*row.exceptions).clone();
            keep_exceptions(&mut exceptions);
            exceptions.clear_where_equal(table);
            row.exceptions = exceptions.into();
        }
    }

    /// Makes the rows independent of the table, so that those of a neighbour can join them: each gets the table's
    /// whole formatting with its own left edge as the indent, and each cell its width as its span.
    fn spell_out_rows(&mut self, table: &mut Table, edges: Vec<Vec<Twips>>, nested: bool) {
        let mut shared = (*table.format).clone();
        shared.cell_margins.left.get_or_insert(Twips::ZERO);
        shared.cell_margins.right.get_or_insert(Twips::ZERO);
        let overhang = if self.indents_edge { Twips::ZERO } else { grid::overhang(&shared, nested) };
        let mut last: Option<(Shared<TableFormat>, Twips, Shared<TableFormat>)> = None;
        for (row, edges) in table.rows.iter_mut().zip(edges) {
            let known = last.take().filter(|last| last.0 == row.exceptions && last.1 == edges[0]);
            let whole = known.map(|last| last.2).unwrap_or_else(|| {
                let mut whole = shared.overlaid(&row.exceptions);
                whole.indent = Some(whole.indent.unwrap_or_default() - overhang + edges[0]);
                whole.fixed_layout.take_if(|fixed| !*fixed);
                whole.right_to_left.take_if(|on| !*on);
                (whole.rows_per_band, whole.columns_per_band) = (None, None);
                whole.into()
            });
            last = Some((std::mem::replace(&mut row.exceptions, whole.clone()), edges[0], whole));
            join_row_changes(row);
            for (cell, sides) in row.cells.iter_mut().zip(edges.windows(2)) {
                cell.column_span = fitted((sides[1] - sides[0]).0);
            }
        }
    }

    /// Lays a grid under rows that have been spelled out.
    fn assemble(&mut self, table: &mut Table, nested: bool) {
        let (mut edges, mut formats) = (Vec::new(), Vec::<Shared<TableFormat>>::new());
        let mut without_indent = Rewriter::default();
        for row in &mut table.rows {
            let mut row_edges = vec![row.exceptions.indent.unwrap_or_default()];
            for cell in &row.cells {
                row_edges.push(row_edges[row_edges.len() - 1] + Twips(fitted(cell.column_span)));
            }
            edges.push(row_edges);
            without_indent.rewrite(&mut row.exceptions, (), |format| format.indent = None);
            formats.push(row.exceptions.clone());
        }
        // Cells without a width get a twip each, so some room is left.
        let most = i64::from(MOST) - 64;
        let farthest = edges.iter().flatten().map(|edge| i64::from(edge.0).abs()).max().unwrap_or(0);
        if farthest > MOST.into() {
            self.fit.lose(LossKind::Table, "it was narrowed to 22 inches");
            edges.iter_mut().flatten().for_each(|edge| edge.0 = fitted(i64::from(edge.0) * most / farthest));
        }
        grid::assemble(table, edges, &formats, nested);
    }
}

/// Before Word 2000, a table floats because its paragraphs are in a frame.
fn float_framed(table: &mut Table) {
    let frame_of = |cell: &Cell| {
        if let Some(Block::Paragraph(first)) = cell.blocks.first() { Some(first.format.frame.clone()) } else { None }
    };
    let mut cells = table.rows.iter().flat_map(|row| &row.cells);
    let first = cells
        .next()
        .and_then(frame_of)
        .filter(|frame| frame.x.or(frame.y).is_some() && table.format.position.is_none());
    let Some(frame) = first.filter(|first| cells.all(|cell| frame_of(cell).as_ref() == Some(first))) else { return };
    let (across, down) = (frame.horizontal_gap, frame.vertical_gap);
    table.format.position = Some(make!(TablePosition {
        x: frame.x.unwrap_or(Position::Start),
        y: frame.y.unwrap_or_default(),
        x_anchor: frame.x_anchor.unwrap_or_default(),
        y_anchor: frame.y_anchor.unwrap_or(Anchor::Margin),
        gaps: make!(Margins { top: down, left: across, bottom: down, right: across }),
    }));
    table.rows.iter_mut().flat_map(|row| &mut row.cells).for_each(|cell| grid::forget_frames(&mut cell.blocks));
}

/// Forgets what no row can state apart from its table.
pub fn keep_exceptions(format: &mut TableFormat) {
    let TableFormat { style, right_to_left, position, rows_per_band, columns_per_band, .. } = format;
    (*style, *right_to_left, *position, *rows_per_band, *columns_per_band) = Default::default();
}

/// Empties a cell that continues the one above, and says whether it held anything. No program shows that.
fn empty(cell: &mut Cell) -> bool {
    let Some(Block::Paragraph(mut last)) = cell.blocks.pop() else { return false };
    let count = last.runs.len();
    last.runs.retain(|run| run.content.is_marker());
    let is_filled = last.runs.len() < count
        || cell.blocks.iter().any(|block| !matches!(block, Block::Paragraph(paragraph) if paragraph.runs.is_empty()));
    cell.blocks = vec![last.into()];
    is_filled
}

fn end_with_paragraph(blocks: &mut Vec<Block>) {
    if !matches!(blocks.last(), Some(Block::Paragraph(_))) {
        blocks.push(Paragraph::new().into());
    }
}

/// Forgets what a row's definition can't tell from nothing stated.
pub fn forget_defaults(format: &mut CellFormat) {
    format.vertical_alignment.take_if(|alignment| *alignment == VerticalAlignment::Top);
    format.text_flow.take_if(|flow| *flow == TextFlow::Horizontal);
    for switch in [&mut format.no_wrap, &mut format.fit_text, &mut format.hide_mark] {
        switch.take_if(|on| !*on);
    }
    (format.borders.inside_horizontal, format.borders.inside_vertical) = (None, None);
}

/// Gives a width to each column that the cells need and the grid lacks.
fn complete_grid(table: &mut Table, available: Twips) {
    let end = |row: &Row| row.columns_before + row.cells.iter().map(|cell| cell.column_span).sum::<usize>();
    let count = table.rows.iter().map(end).max().unwrap_or(0);
    table.columns.resize(count.max(table.columns.len()), Twips::ZERO);
    table.columns.iter_mut().for_each(|width| *width = (*width).clamp(Twips::ZERO, Twips(2 * MOST)));
    if !table.columns.contains(&Twips::ZERO) {
        return;
    }
    let share_of = |whole: Twips, share: u16| Twips(fitted(i64::from(whole.0) * i64::from(share) / 5000));
    let whole = match table.format.width {
        Some(Width::Fixed(width)) if width > Twips::ZERO => width,
        Some(Width::Share(share @ 1..)) => share_of(available, share),
        _ => available,
    };
    // Cells of one column say most about it, so they come first.
    for single in [true, false] {
        for row in &table.rows {
            let mut first = row.columns_before;
            for cell in &row.cells {
                let columns = &mut table.columns[first..first + cell.column_span];
                first += cell.column_span;
                match cell.format.width.filter(|_| single == (cell.column_span == 1)) {
                    Some(Width::Fixed(width)) if width > Twips::ZERO => share_out(columns, width, Twips(1)),
                    Some(Width::Share(share @ 1..)) => share_out(columns, share_of(whole, share), Twips(1)),
                    _ => {}
                }
            }
        }
    }
    share_out(&mut table.columns, whole, NARROWEST);
}

/// Shares what is left of a width among the columns that have none.
fn share_out(columns: &mut [Twips], width: Twips, least: Twips) {
    let missing = columns.iter().filter(|&&column| column == Twips::ZERO).count();
    let each = (width - columns.iter().copied().sum()) / fitted::<i32>(missing).max(1);
    columns
        .iter_mut()
        .filter(|column| **column == Twips::ZERO)
        .for_each(|column| *column = each.clamp(least, Twips(MOST)));
}
