//! Builds the tree of a story from its paragraphs, whose marks say where cells and rows end.

use model::grid::RowGeometry;
use model::*;
use wire::winword::mapping::row::{Tap, Tc};

/// What a cell gets that its row doesn't define.
const UNDEFINED_WIDTH: Twips = Twips(1440);

/// A table that has not ended yet.
#[derive(Default)]
struct Open {
    table: Table,
    edges: Vec<Vec<Twips>>,
    formats: Vec<Shared<TableFormat>>,
    /// The content of the present row's finished cells.
    cells: Vec<Vec<Block>>,
    /// The content of the present cell.
    blocks: Vec<Block>,
}

#[derive(Default)]
pub struct Tree {
    blocks: Vec<Block>,
    /// From the outermost.
    open: Vec<Open>,
    /// How many rows had no end, or cells no definition.
    pub repairs: usize,
}

impl Tree {
    /// How many blocks are finished at the top.
    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    fn innermost(&mut self) -> &mut Vec<Block> {
        self.open.last_mut().map_or(&mut self.blocks, |open| &mut open.blocks)
    }

    fn go_to(&mut self, depth: usize) {
        while self.open.len() > depth {
            let Some(mut open) = self.open.pop() else { break };
            let table = open.take_table(!self.open.is_empty());
            self.innermost().extend(table);
            self.repairs += usize::from(!open.cells.is_empty() || !open.blocks.is_empty());
            self.innermost().extend(open.cells.into_iter().flatten().chain(open.blocks));
        }
        self.open.resize_with(depth, Open::default);
    }

    pub fn paragraph(&mut self, paragraph: Paragraph, depth: usize, ends_cell: bool) {
        self.go_to(depth);
        // Most cells have one paragraph, and need no room for more.
        let blocks = self.innermost();
        blocks.reserve_exact(blocks.is_empty().into());
        blocks.push(paragraph.into());
        if let Some(open) = self.open.last_mut().filter(|_| ends_cell) {
            open.cells.push(std::mem::take(&mut open.blocks));
        }
    }

    pub fn end_row(&mut self, depth: usize, tap: &Tap, format: &Shared<TableFormat>, mark: &CharFormat) {
        self.go_to(depth);
        let Some(mut open) = self.open.pop() else { return };
        if !open.blocks.is_empty() {
            open.cells.push(std::mem::take(&mut open.blocks));
        }
        let contents = std::mem::take(&mut open.cells);
        if !contents.is_empty() {
            if open.formats.last().is_some_and(|last| last != format && !grid::same_table(last, format)) {
                let table = open.take_table(depth > 1);
                self.innermost().extend(table);
            }
            self.repairs += usize::from(contents.len() > tap.cells.len());
            let (mut row, edges) = row(contents, tap);
            row.format.inserted = mark.inserted.clone();
            row.format.deleted = mark.deleted.clone();
            open.table.rows.push(row);
            open.edges.push(edges);
            open.formats.push(format.clone());
        }
        self.open.push(open);
    }

    pub fn finish(&mut self) -> Vec<Block> {
        self.go_to(0);
        if !matches!(self.blocks.last(), Some(Block::Paragraph(_))) {
            self.blocks.push(Paragraph::new().into());
        }
        std::mem::take(&mut self.blocks)
    }
}

impl Open {
    fn take_table(&mut self, nested: bool) -> Option<Block> {
        let mut table = Some(std::mem::take(&mut self.table)).filter(|table| !table.rows.is_empty())?;
        let rows = self.edges.drain(..).map(|edges| RowGeometry { edges }).collect();
        RowGeometry::assemble(&mut table, rows, &std::mem::take(&mut self.formats), nested);
        Some(table.into())
    }
}

fn row(contents: Vec<Vec<Block>>, tap: &Tap) -> (Row, Vec<Twips>) {
    let mut row = make!(Row { format: tap.row.clone(), cells: Vec::with_capacity(contents.len()) });
    let mut edges = vec![tap.edges.first().copied().unwrap_or_default()];
    let undefined = Tc::default();
    let mut in_merge = false;
    for (index, mut blocks) in contents.into_iter().enumerate() {
        let tc = tap.cells.get(index).unwrap_or(&undefined);
        let right = tap.edges.get(index + 1).copied().unwrap_or(edges[edges.len() - 1] + UNDEFINED_WIDTH);
        if tap.table.position.is_some() {
            grid::forget_frames(&mut blocks);
        }
        // Word 97 flags the first cell of a merge with 1 and the others with 2; [MS-DOC] has it the other way round.
        let continues = in_merge && tc.horizontal_merge != 0 && Some(tc.horizontal_merge) != first_flag(tap);
        in_merge = tc.horizontal_merge != 0;
        match row.cells.last_mut().filter(|_| continues) {
            Some(first) => {
                first.format.width = None;
                first.format.borders.right = tc.format.borders.right.or(first.format.borders.right);
                blocks.retain(|block| !matches!(block, Block::Paragraph(paragraph) if paragraph.runs.is_empty()));
                // Word shows only the first of the cells that are merged. [MS-DOC] TCGRF.
                hide(&mut blocks);
                first.blocks.append(&mut blocks);
                edges.pop();
            }
            None => {
                row.cells.push(make!(Cell { blocks, vertical_merge: tc.vertical_merge, format: tc.format.clone() }))
            }
        }
        edges.push(right);
    }
    (row, edges)
}

fn hide(blocks: &mut [Block]) {
    for block in blocks {
        if let Block::Paragraph(paragraph) = block {
            paragraph.mark.hidden = Some(true);
            for run in &mut paragraph.runs {
                run.format.hidden = Some(true);
            }
        } else if let Block::Table(table) = block {
            for cell in table.rows.iter_mut().flat_map(|row| &mut row.cells) {
                hide(&mut cell.blocks);
            }
        }
    }
}

/// The flag that starts a merge in this row.
fn first_flag(tap: &Tap) -> Option<u16> {
    tap.cells.iter().map(|tc| tc.horizontal_merge).find(|&flag| flag != 0)
}
