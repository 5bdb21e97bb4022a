//! Leaves tables that are rows of cells with borders and shading: none within another, and no merge across rows.

use model::sparse::Sparse;
use model::walk::{NodeMut, walk_blocks_mut, walk_mut};
use model::*;
use wire::winword::older::Version;
use wire::winword::properties::Indexes;
use wire::winword::properties::row::{Tap, Tc};
use wire::winword::{grpprl::Prls, sprm};

use super::Target;
use super::formats::{nearest_shading, report, through};
use crate::fit::Fit;
use crate::fit::direct::Resolver;
use crate::fit::tabbed::{self, Means};

/// A paragraph has at most 50 tab stops, and its style may have some.
const MEANS: Means = Means { tabs: 32, beside: false };

pub fn fit(document: &mut Document, Target { version, .. }: Target, fit: &mut Fit<'_>) {
    let mut resolver = Resolver::new(&document.styles);
    walk_mut(document, &mut |node, place| {
        fit.place = Some(place);
        let table = match node {
            NodeMut::Blocks(blocks) => return unwrap(blocks, fit),
            NodeMut::Table(table) => table,
            _ => return,
        };
        let edges = grid::row_edges(table);
        for (cell, sides) in
            table.rows.iter_mut().zip(&edges).flat_map(|(row, edges)| row.cells.iter_mut().zip(edges.windows(2)))
        {
            unnest(&mut cell.blocks, sides[1] - sides[0], &mut resolver, fit);
        }
        spread(table, &edges, fit);
        float(table);
        round(table, edges, version, fit);
    });
}

/// Replaces each row that only holds tables and text in one of its cells by those.
fn unwrap(blocks: &mut Vec<Block>, fit: &mut Fit<'_>) {
    let is_filled =
        |cell: &&Cell| cell.blocks.iter().any(|block| !matches!(block, Block::Paragraph(own) if own.runs.is_empty()));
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
            fit.lose(LossKind::Table, "a row that only held other tables gave way to those");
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
        fit.lose(LossKind::Table, "one within another became tabbed lines");
        // The lines of neighbouring cells are interleaved, which would tear a field apart.
        let (mut inner, mut instructions) = (vec![block], Vec::new());
        walk_blocks_mut(&mut inner, Place::default(), false, &mut |node, place| {
            let NodeMut::Paragraph(paragraph) = node else { return };
            if place.story != Story::Body {
                return;
            }

            resolver.paragraph(paragraph);
            (paragraph.format.list, paragraph.format.list_level) = (None, None);
            paragraph
                .runs
                .iter_mut()
                .filter(|run| run.content.is_marker())
                .for_each(|run| run.format = Shared::default());
            paragraph.runs.retain(|run| {
                match run.content {
                    Inline::FieldStart(_) => instructions.push(true),
                    Inline::FieldSeparator => instructions.last_mut().into_iter().for_each(|goes_on| *goes_on = false),
                    Inline::FieldEnd => instructions
                        .pop()
                        .into_iter()
                        .for_each(|_| fit.lose(LossKind::Field, "it is in a table within another")),
                    Inline::Text(_) => return !instructions.contains(&true),
                    _ => return true,
                }
                false
            });
        });
        let room = (width - Twips(216)).max(Twips(360));
        blocks.extend(tabbed::lines(inner, room, MEANS).into_iter().map(|line| line.0.into()));
    }
}

/// Gives each cell the borders and the shading that its table and its merge give it.
fn spread(table: &mut Table, edges: &[Vec<Twips>], fit: &mut Fit<'_>) {
    let continues = |row: &Row, edges: &[Twips]| -> Vec<Twips> {
        row.cells
            .iter()
            .zip(edges)
            .filter(|cell| cell.0.vertical_merge == VerticalMerge::Continue)
            .map(|cell| *cell.1)
            .collect()
    };
    let merges: Vec<Vec<Twips>> = table.rows.iter().zip(edges).map(|(row, edges)| continues(row, edges)).collect();
    if merges.iter().any(|row| !row.is_empty()) {
        fit.lose(LossKind::Table, "cells that were merged across rows only lack the lines between them");
    }
    let (count, mut above) = (table.rows.len(), Vec::<(Twips, Option<Shading>)>::new());
    for (index, (row, edges)) in table.rows.iter_mut().zip(edges).enumerate() {
        let (whole, last) = (table.format.overlaid(&row.exceptions), row.cells.len() - 1);
        let lines = &whole.borders;
        for (column, (cell, left)) in row.cells.iter_mut().zip(edges).enumerate() {
            let side =
                |is_outer: bool, outer: Option<Border>, inner: Option<Border>| if is_outer { outer } else { inner };
            let mut format = make!(CellFormat {
                shading: whole.shading,
                borders: make!(Borders {
                    top: side(index == 0, lines.top, lines.inside_horizontal),
                    left: side(column == 0, lines.left, lines.inside_vertical),
                    bottom: side(index + 1 == count, lines.bottom, lines.inside_horizontal),
                    right: side(column == last, lines.right, lines.inside_vertical),
                }),
            })
            .overlaid(&cell.format);
            if std::mem::take(&mut cell.vertical_merge) == VerticalMerge::Continue {
                format.borders.top = None;
                format.shading = above.iter().find(|above| above.0 == *left).map_or(format.shading, |above| above.1);
            }
            format.borders.bottom.take_if(|_| merges.get(index + 1).is_some_and(|below| below.contains(left)));
            if format != *cell.format {
                cell.format = format.into();
            }
        }
        above = edges.iter().zip(&row.cells).map(|(&left, cell)| (left, cell.format.shading)).collect();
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

/// Gives the rows the formatting that their marks give back.
fn round(table: &mut Table, mut edges: Vec<Vec<Twips>>, version: &Version, fit: &mut Fit<'_>) {
    let (left, indexes) =
        (table.format.indent.unwrap_or_default() - grid::overhang(&table.format, false), Indexes::default());
    let (mut formats, mut last) = (Vec::new(), None::<[Tap; 2]>);
    for (row, edges) in table.rows.iter_mut().zip(&mut edges) {
        edges.iter_mut().for_each(|edge| *edge += left);
        let mut whole = table.format.overlaid(&row.exceptions);
        (whole.style, whole.look, whole.borders, whole.shading, whole.position, whole.indent) = Default::default();
        let cells = row.cells.iter().map(|cell| Tc { format: cell.format.clone(), ..Tc::default() }).collect();
        let wanted = Tap { table: whole, row: row.format.clone(), edges: edges.clone(), cells, ..Tap::default() };
        let stored = last
            .take()
            .filter(|last| last[0] == wanted)
            .map_or_else(|| stored(&wanted, version, &indexes, fit), |[_, stored]| stored);
        row.format = stored.row.clone();
        row.cells.iter_mut().zip(&stored.cells).for_each(|(cell, own)| cell.format = own.format.clone());
        formats.push(stored.table.clone().into());
        last = Some([wanted, stored]);
    }
    grid::assemble(table, edges, &formats, false);
}

fn stored(wanted: &Tap, version: &Version, indexes: &Indexes, fit: &mut Fit<'_>) -> Tap {
    let (mut near, mut tapx) = (wanted.clone(), Vec::new());
    near.cells
        .iter_mut()
        .filter(|cell| cell.format.shading.is_some())
        .for_each(|cell| cell.format.shading = cell.format.shading.map(nearest_shading));
    near.encode(indexes, &mut tapx);
    let stored = Tap::decode(Prls(&through(version, &tapx)), indexes, drop);
    // The widths are in the edges.
    let (zero, mut table) = (Some(Twips::ZERO), wanted.table.clone());
    (table.width, table.fixed_layout) = (None, None);
    report(
        table,
        &stored.table,
        &make!(TableFormat { cell_margins: Margins::new(Twips::ZERO, Twips::ZERO), cell_spacing: zero }),
        fit,
    );
    let keeps_together = Some(!version.has(sprm::TFCantSplit90));
    report(
        wanted.row.clone(),
        &stored.row,
        &make!(RowFormat { header: Some(false), keep_together: keeps_together, height: Some(Height::Auto) }),
        fit,
    );
    let neutral = make!(CellFormat {
        borders: Borders::around(Border::NONE),
        shading: Some(Shading::default()),
        hide_mark: Some(true)
    });
    for (wanted, stored) in wanted.cells.iter().zip(&stored.cells) {
        let mut before = (*wanted.format).clone();
        before.width = None;
        report(before, &stored.format, &neutral, fit);
    }
    stored
}
