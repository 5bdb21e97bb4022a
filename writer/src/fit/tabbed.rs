//! Turns a table into lines with tabs. Its formatting is stated directly.

use model::*;
use wire::record::fitted;
use wire::write_dos::beside::{Line, shift};

use crate::measure::{characters, width, words};

/// The space that is kept free between the texts of two cells.
const GAP: Twips = Twips(140);
/// A word is broken across the lines of a column only if that is as wide as this.
const NARROWEST: Twips = Twips(400);
/// About the height of a line.
const LINE: Twips = Twips(280);
/// The space after each row of a table whose cells take several lines.
const ROW_GAP: Twips = Twips(100);

/// What the lines may use.
#[derive(Clone, Copy)]
pub struct Means {
    pub tabs: usize,
    /// Paragraphs can stand side by side.
    pub beside: bool,
}

/// A cell that shows something.
struct Text {
    left: Twips,
    right: Twips,
    paragraphs: Vec<Paragraph>,
    /// It holds a table, which is laid out for its width.
    is_laid_out: bool,
}

/// The lines of blocks in a column of this width.
pub fn lines(blocks: Vec<Block>, room: Twips, means: Means) -> Vec<Line> {
    let each = blocks.into_iter().flat_map(|block| match block {
        Block::Paragraph(paragraph) => vec![(paragraph, false)],
        Block::Table(table) => self::table(*table, room, means),
        _ => Vec::new(),
    });
    each.collect()
}

fn table(mut table: Table, room: Twips, means: Means) -> Vec<Line> {
    fit_columns(&mut table, room);
    let spare = (room - table.columns.iter().copied().sum()).max(Twips::ZERO);
    let indent = match table.format.alignment {
        Some(Alignment::Center) => spare / 2,
        Some(Alignment::Right) => spare,
        _ => table.format.indent.unwrap_or_default().clamp(Twips::ZERO, spare),
    };
    let edges = grid::row_edges(&table);
    let rows = table.rows.into_iter().zip(edges).map(|(row, edges)| {
        let (mut pictures, count) = (Vec::new(), row.cells.len());
        let cells = row.cells.into_iter().zip(edges.windows(2)).enumerate().map(|(index, (cell, sides))| {
            let right = if index + 1 == count { sides[1] } else { (sides[1] - GAP).max(sides[0] + Twips(1)) };
            text(cell, [indent + sides[0], indent + right], &row.format, means, &mut pictures)
        });
        let cells: Vec<Text> = cells.collect();
        let mut lines = self::row(cells, room, means);
        lines.retain(|line| pictures.is_empty() || !line.0.runs.is_empty());
        // A tall row may be room to write in, or what lays out a title page.
        if let Some(Height::AtLeast(height) | Height::Exact(height)) = row.format.height.filter(|_| pictures.is_empty())
        {
            let count = lines.iter().map(|line| 1 + width(&line.0.runs).0 / room.0.max(1)).sum();
            let rest = Some(height - LINE * count).filter(|&rest| rest > LINE);
            lines
                .last_mut()
                .into_iter()
                .for_each(|(last, _)| last.format.space_after = last.format.space_after.max(rest));
        }
        lines.splice(..0, pictures.into_iter().map(|picture| (picture, false)));
        lines
    });
    let mut rows: Vec<Vec<Line>> = rows.collect();
    let is_long = |row: &Vec<Line>| row.len() > 1 || row.iter().any(|line| width(&line.0.runs) > room);
    if rows.iter().any(is_long) {
        for (last, _) in rows.iter_mut().filter_map(|row| row.last_mut()) {
            last.format.space_after = last.format.space_after.max(Some(ROW_GAP));
        }
    }
    rows.concat()
}

/// The width that blocks need on single lines, and that of their longest word.
fn needs(blocks: &[Block]) -> [Twips; 2] {
    let each = blocks.iter().map(|block| match block {
        Block::Paragraph(paragraph) => {
            let words: Vec<Twips> = words(paragraph.runs.clone()).iter().map(width).collect();
            [words.iter().copied().sum(), words.into_iter().max().unwrap_or_default()]
        }
        Block::Table(table) => [table.columns.iter().copied().sum(), Twips::ZERO],
        _ => Default::default(),
    });
    each.fold(Default::default(), |most, own| [most[0].max(own[0]), most[1].max(own[1])])
}

/// Brings the columns within the room, and widens them so that each text, or else each word, has a line to itself.
fn fit_columns(table: &mut Table, room: Twips) {
    let mut wanted = [vec![Twips::ZERO; table.columns.len()], vec![Twips::ZERO; table.columns.len()]];
    for row in &table.rows {
        let mut first = row.columns_before;
        for cell in &row.cells {
            for (wanted, need) in wanted.iter_mut().zip(needs(&cell.blocks)).filter(|_| cell.column_span == 1) {
                wanted.get_mut(first).into_iter().for_each(|wanted| *wanted = (need + GAP).max(*wanted));
            }
            first += cell.column_span;
        }
    }
    let sum = |widths: &[Twips]| i64::from(widths.iter().copied().sum::<Twips>().0);
    let least = wanted
        .into_iter()
        .find(|wanted| sum(wanted) <= room.0.into())
        .unwrap_or(vec![Twips::ZERO; table.columns.len()]);
    table.columns.iter_mut().zip(&least).for_each(|(column, &least)| *column = least.max(*column));
    let (excess, slack) =
        ((sum(&table.columns) - i64::from(room.0)).max(0), (sum(&table.columns) - sum(&least)).max(1));
    for (column, least) in table.columns.iter_mut().zip(least) {
        column.0 -= fitted::<i32>((i64::from((*column - least).0) * excess + slack - 1) / slack);
    }
}

/// The paragraphs of a cell. Its pictures are taken out, since each needs a line to itself.
fn text(cell: Cell, [left, right]: [Twips; 2], row: &RowFormat, means: Means, pictures: &mut Vec<Paragraph>) -> Text {
    let is_laid_out = cell.blocks.iter().any(|block| matches!(block, Block::Table(_)));
    let blocks = if cell.vertical_merge == VerticalMerge::Continue { Vec::new() } else { cell.blocks };
    let mut paragraphs: Vec<Paragraph> =
        lines(blocks, right - left, Means { beside: false, ..means }).into_iter().map(|line| line.0).collect();
    for Paragraph { runs, format, .. } in &mut paragraphs {
        let own = runs.extract_if(.., |run| matches!(run.content, Inline::Picture(_)));
        pictures.extend(own.map(|picture| Paragraph::from(picture).indent(left, Twips::ZERO)));
        runs.retain(|run| !matches!(run.content, Inline::Break(Break::Page | Break::Column)));
        runs.iter_mut()
            .filter(|run| row.deleted.is_some() && !run.content.is_marker())
            .for_each(|run| run.format.deleted.clone_from(&row.deleted));
        if format.frame != Frame::default() {
            format.frame = Frame::default();
        }
    }
    while paragraphs.len() > 1 && paragraphs.pop_if(|last| last.runs.is_empty()).is_some() {}
    Text { left, right, paragraphs, is_laid_out }
}

impl Text {
    fn is_empty(&self) -> bool {
        self.paragraphs.iter().all(|paragraph| paragraph.runs.is_empty())
    }

    /// Its paragraphs at its place in a column of this width.
    fn placed(self, room: Twips) -> impl Iterator<Item = Paragraph> {
        self.paragraphs.into_iter().map(move |mut paragraph| {
            let format = &mut *paragraph.format;
            let left = format.indent_left.unwrap_or_default().clamp(Twips::ZERO, (self.right - self.left) / 2);
            (format.indent_left, format.indent_right) = (Some(left), None);
            format.indent_first_line = format.indent_first_line.map(|first| first.max(-left));
            shift(&mut paragraph, self.left, room - self.right);
            paragraph
        })
    }

    /// Its lines, each with the tab stop that leads to it.
    fn wrapped(&self) -> Vec<(TabStop, Vec<Run>)> {
        let mut lines: Vec<(TabStop, Vec<Run>)> = Vec::new();
        for paragraph in &self.paragraphs {
            let stop = match paragraph.format.alignment {
                Some(Alignment::Center) => TabStop::new((self.left + self.right) / 2, TabKind::Center),
                Some(Alignment::Right) => TabStop::new(self.right, TabKind::Right),
                _ => TabStop::new(self.left, TabKind::Left),
            };
            let (mut line, mut used) = (Vec::new(), Twips::ZERO);
            let room = self.right - self.left + GAP / 2;
            let fitting = |word: Vec<Run>| {
                if room >= NARROWEST && width(&word) > room + GAP / 2 { characters(word) } else { vec![word] }
            };
            for mut word in words(paragraph.runs.clone()).into_iter().flat_map(fitting) {
                let (own, is_last) =
                    (width(&word), word.pop_if(|last| matches!(last.content, Inline::Break(_))).is_some());
                if used > Twips::ZERO && used + own > room {
                    lines.push((stop, std::mem::take(&mut line)));
                    used = Twips::ZERO;
                }
                word.into_iter().for_each(|run| append_run(&mut line, run));
                used = if is_last { self.right + GAP } else { used + own };
            }
            lines.push((stop, line));
        }
        lines
    }
}

fn row(mut cells: Vec<Text>, room: Twips, means: Means) -> Vec<Line> {
    let alone = |paragraph: Paragraph| (paragraph, false);
    let Some(last) = cells.iter().rposition(|cell| !cell.is_empty()) else {
        return cells.into_iter().flat_map(|cell| cell.paragraphs).take(1).map(alone).collect();
    };
    let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
    if filled == 1 {
        // Text that is set flush left may run on into the empty cells.
        let is_flush =
            cells[last].paragraphs.iter().all(|own| own.format.alignment.unwrap_or_default() == Alignment::Left);
        cells[last].right = cells[if is_flush { cells.len() - 1 } else { last }].right;
        return cells.swap_remove(last).placed(room).map(alone).collect();
    }
    let mut wrapped: Vec<_> = cells.iter().map(Text::wrapped).collect();
    let overflows = |(cell, lines): (&Text, &Vec<(TabStop, Vec<Run>)>)| {
        lines.iter().any(|line| width(&line.1) > cell.right - cell.left + GAP)
    };
    if cells.iter().any(|cell| cell.is_laid_out) && !means.beside {
        return cells
            .into_iter()
            .filter(|cell| !cell.is_empty())
            .flat_map(|cell| cell.placed(room))
            .map(alone)
            .collect();
    }
    if filled > means.tabs || cells[..last].iter().zip(&wrapped).any(overflows) {
        return vec![alone(run_on(cells))];
    }
    let is_short = wrapped[..last].iter().all(|lines| lines.len() < 2);
    if means.beside && !is_short {
        return cells.into_iter().flat_map(|cell| cell.placed(room)).map(|paragraph| (paragraph, true)).collect();
    }
    let model =
        cells.iter().find(|cell| !cell.is_empty()).map_or_else(Paragraph::new, |cell| cell.paragraphs[0].clone());
    let mut rest = Vec::new();
    // The last cell can wrap by itself, under a hanging indent.
    let hanging = (is_short && wrapped[last].len() > 1).then(|| {
        let mut cell = cells.swap_remove(last);
        let (left, right, first) = (cell.left, cell.right, cell.paragraphs.remove(0));
        wrapped[last] = vec![(TabStop::new(left, TabKind::Left), first.runs)];
        rest.extend(cell.placed(room));
        [left, room - right]
    });
    let (count, mut wrapped) =
        (wrapped.iter().map(Vec::len).max().unwrap_or(0), wrapped.into_iter().map(Vec::into_iter).collect::<Vec<_>>());
    let mut lines: Vec<Paragraph> =
        (0..count).map(|_| line(wrapped.iter_mut().filter_map(Iterator::next), &model, hanging)).collect();
    lines.first_mut().into_iter().for_each(|first| first.format.space_before = model.format.space_before);
    lines
        .last_mut()
        .filter(|_| rest.is_empty())
        .into_iter()
        .for_each(|last| last.format.space_after = model.format.space_after);
    lines.into_iter().chain(rest).map(alone).collect()
}

/// Text that isn't underlined or hidden for the sake of a cell's text.
fn separator(text: &str, like: &CharFormat) -> Run {
    Run {
        content: Inline::Text(text.into()),
        format: make!(CharFormat { font: like.font.clone(), size: like.size }).into(),
    }
}

/// One line of each cell. `hanging` has the indents of the lines that follow, if the last text is to wrap.
fn line(parts: impl Iterator<Item = (TabStop, Vec<Run>)>, model: &Paragraph, hanging: Option<[Twips; 2]>) -> Paragraph {
    let (mut line, mut start) = (make!(Paragraph { mark: model.mark.clone() }), Twips::ZERO);
    for (stop, runs) in parts.filter(|part| !part.1.is_empty()) {
        if line.runs.is_empty() && stop.kind == TabKind::Left {
            start = stop.position;
        } else {
            line.format.tabs.set(stop);
            line.runs.push(separator("\t", &model.mark));
        }
        line.runs.extend(runs);
    }
    let [left, right] = hanging.unwrap_or([start, Twips::ZERO]);
    line.indent(left, start - left).with(|format| format.indent_right = Some(right))
}

/// A row that is too crowded for columns, as one paragraph with bars between its cells.
fn run_on(cells: Vec<Text>) -> Paragraph {
    let mut line = Paragraph::new().indent(Twips(360), Twips(-360));
    for (index, cell) in cells.into_iter().enumerate() {
        for (number, paragraph) in cell.paragraphs.into_iter().enumerate() {
            line.runs.push(separator(
                if number > 0 {
                    " "
                } else if index > 0 {
                    " | "
                } else {
                    ""
                },
                &paragraph.mark,
            ));
            line.runs.extend(paragraph.runs);
            line.mark = paragraph.mark;
        }
    }
    line
}
