//! Leaves tables that are rows of cells with borders and shading: none within another, and no merge across rows.

use model::field::{OpenFields, Role};
use model::grid::RowGeometry;
use model::sparse::Sparse;
use model::walk::{NodeMut, walk_blocks_mut, walk_mut};
use model::*;

use super::tabbed_tables::{self, Means};
use crate::fit::Fit;
use crate::fit::repair::tables::{is_empty_paragraph, widths};
use crate::fit::resolver::Resolver;
use crate::fit::round::winword::{Target, rows};

const UNWRAPPED: Cause = Cause::appearance(
    LossKind::Table,
    "in {n} {table|tables}, a row that held only other tables was replaced by those",
)
.because("{format} can't nest tables");
const TABBED: Cause = Cause::appearance(LossKind::Table, "{n} {table|tables} within a cell became lines with tabs")
    .because("{format} can't nest tables");
const UNLINKED: Cause = Cause::appearance(LossKind::Field, "{n} {field became its|fields became their} last result")
    .because("{its|their} table became lines with tabs");
const UNMERGED: Cause = Cause::appearance(
    LossKind::Table,
    "in {n} {table|tables}, cells that were merged across rows became cells with no line between them",
)
.because("{format} can't merge rows");

/// The least room that the lines of a table within a cell are laid out for.
const LEAST_ROOM: Twips = Twips(360);
/// A paragraph has at most 50 tab stops, and its style may have some.
const MEANS: Means = Means { tabs: 32, side_by_side: false };

pub fn fit(document: &mut Document, Target { version, .. }: Target, fit: &mut Fit<'_>) {
    let mut resolver = Resolver::new(&document.styles);
    walk_mut(document, &mut |node, place| {
        fit.place = Some(place);
        let table = match node {
            NodeMut::Blocks(blocks) => return unwrap(blocks, fit),
            NodeMut::Table(table) => table,
            _ => return,
        };
        let geometry = RowGeometry::from_margin(table, false);
        for (row, geometry) in table.rows.iter_mut().zip(&geometry) {
            for (cell, sides) in row.cells.iter_mut().zip(geometry.cells()) {
                unnest(&mut cell.blocks, sides.width(), &mut resolver, fit);
            }
        }
        format_each_cell(table, &geometry, fit);
        float(table);
        rows::round(table, geometry, version, fit);
    });
}

/// If a row has only one filled cell, and that holds tables, the content of that cell replaces the row.
fn unwrap(blocks: &mut Vec<Block>, fit: &mut Fit<'_>) {
    let is_filled = |cell: &&Cell| !cell.blocks.iter().all(is_empty_paragraph);
    let has_table = |cell: &Cell| cell.blocks.iter().any(|block| matches!(block, Block::Table(_)));
    let is_wrapper = |row: &Row| row.cells.iter().filter(is_filled).count() == 1 && row.cells.iter().any(has_table);
    let is_split = |table: &Table| table.format.position.is_none() && table.rows.iter().any(is_wrapper);
    while blocks.iter().any(|block| matches!(block, Block::Table(table) if is_split(table))) {
        for block in std::mem::take(blocks) {
            let table = match block {
                Block::Table(table) if is_split(&table) => table,
                other => {
                    blocks.push(other);
                    continue;
                }
            };
            fit.lose(UNWRAPPED);
            for rows in table.rows.chunk_by(|one, next| !is_wrapper(one) && !is_wrapper(next)) {
                match rows[0].cells.iter().find(|cell| is_wrapper(&rows[0]) && has_table(cell)) {
                    Some(cell) => blocks.extend_from_slice(&cell.blocks),
                    None => blocks.push(
                        make!(Table {
                            rows: rows.into(),
                            columns: table.columns.clone(),
                            format: table.format.clone()
                        })
                        .into(),
                    ),
                }
            }
        }
    }
}

/// Turns the tables within a cell into tabbed lines.
fn unnest(blocks: &mut Vec<Block>, width: Twips, resolver: &mut Resolver, fit: &mut Fit<'_>) {
    if blocks.iter().all(|block| matches!(block, Block::Paragraph(_))) {
        return;
    }
    for block in std::mem::take(blocks) {
        if matches!(block, Block::Paragraph(_)) {
            blocks.push(block);
            continue;
        }
        fit.lose(TABBED);
        // The lines of neighbouring cells are interleaved, which would tear a field apart.
        let mut inner = vec![block];
        let mut fields = OpenFields::new();
        walk_blocks_mut(&mut inner, Place::default(), false, &mut |node, place| {
            let NodeMut::Paragraph(paragraph) = node else { return };
            if place.story != Story::Body {
                return;
            }

            resolver.paragraph(paragraph);
            paragraph.format.list = None;
            paragraph.format.list_level = None;
            paragraph.runs.retain_mut(|run| {
                if run.content.is_marker() {
                    run.format = Shared::default();
                }
                match fields.step(&run.content) {
                    Role::Content => {
                        return !fields.in_instruction() || run.content.is_marker() || run.content.has_story();
                    }
                    Role::End(_) => fit.lose(UNLINKED),
                    Role::Start | Role::Separator | Role::Stray => {}
                }
                false
            });
        });
        let room = widths::room_in_cell(width).max(LEAST_ROOM);
        blocks.extend(tabbed_tables::lines(inner, room, MEANS).into_iter().map(|line| line.paragraph.into()));
    }
}

/// The left edges of the cells that continue the one above.
fn continued(row: &Row, geometry: &RowGeometry) -> Vec<Twips> {
    let cells = row.cells.iter().zip(geometry.cells());
    cells.filter(|(cell, _)| cell.vertical_merge == VerticalMerge::Continue).map(|(_, sides)| sides.left).collect()
}

/// Gives each cell the borders and the shading that its table and its merge give it, and ends the merges.
fn format_each_cell(table: &mut Table, geometry: &[RowGeometry], fit: &mut Fit<'_>) {
    let merges: Vec<Vec<Twips>> = table.rows.iter().zip(geometry).map(|(row, own)| continued(row, own)).collect();
    if merges.iter().any(|row| !row.is_empty()) {
        fit.lose(UNMERGED);
    }
    let last_row = table.rows.len() - 1;
    // The left edge and the shading of each cell in the row above.
    let mut above: Vec<(Twips, Option<Shading>)> = Vec::new();
    for (index, (row, geometry)) in table.rows.iter_mut().zip(geometry).enumerate() {
        let whole = table.format.overlaid(&row.exceptions);
        let lines = &whole.borders;
        let last_column = row.cells.len() - 1;
        for (column, (cell, sides)) in row.cells.iter_mut().zip(geometry.cells()).enumerate() {
            let borders = make!(Borders {
                top: if index == 0 { lines.top } else { lines.inside_horizontal },
                left: if column == 0 { lines.left } else { lines.inside_vertical },
                bottom: if index == last_row { lines.bottom } else { lines.inside_horizontal },
                right: if column == last_column { lines.right } else { lines.inside_vertical },
            });
            let mut format = make!(CellFormat { shading: whole.shading, borders }).overlaid(&cell.format);
            if std::mem::take(&mut cell.vertical_merge) == VerticalMerge::Continue {
                format.borders.top = None;
                if let Some(&(_, shading)) = above.iter().find(|(left, _)| *left == sides.left) {
                    format.shading = shading;
                }
            }
            if merges.get(index + 1).is_some_and(|below| below.contains(&sides.left)) {
                format.borders.bottom = None;
            }
            if format != *cell.format {
                cell.format = format.into();
            }
        }
        above = geometry.cells().zip(&row.cells).map(|(sides, cell)| (sides.left, cell.format.shading)).collect();
    }
}

/// Puts the paragraphs of a floating table into a frame.
fn float(table: &mut Table) {
    let Some(TablePosition { x, y, x_anchor, y_anchor, gaps, .. }) = table.format.position.clone() else { return };
    let frame = make!(Frame {
        x: Some(x),
        y: Some(y),
        x_anchor: Some(x_anchor),
        y_anchor: Some(y_anchor),
        wrap: Some(Wrap::Around),
        horizontal_gap: gaps.left,
        vertical_gap: gaps.top,
    });
    for block in table.rows.iter_mut().flat_map(|row| &mut row.cells).flat_map(|cell| &mut cell.blocks) {
        if let Block::Paragraph(paragraph) = block {
            paragraph.format.frame = frame.clone();
        }
    }
}
