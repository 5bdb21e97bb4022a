//! Raises paragraphs and tables to characters, and to the spans that format them.

use model::cascade::Cascade;
use model::sparse::Sparse;
use model::*;
use rustc_hash::FxHashMap;
use wire::record::Wire;
use wire::winword::characters::*;
use wire::winword::fields::Fld;
use wire::winword::grpprl::Grpprl;
use wire::winword::mapping::row::{Tap, Tc};
use wire::winword::mapping::{Indexes, paragraph};
use wire::winword::stored::{SetId, Span, Stored, extend_to};
use wire::winword::{Cp, sprm};

use super::changes;
use super::runs::OpenField;

/// What the last paragraph of some blocks ends beside itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum End {
    Paragraph,
    Cell,
    Section,
    /// The body.
    Body,
}

/// The text under construction, and what has been met in it.
pub struct Text<'a> {
    pub stored: &'a mut Stored,
    /// The field characters of the present part. Those that no table lists have no record.
    pub fields: Vec<(Cp, Option<Fld>)>,
    pub notes: Vec<(Cp, &'a Note)>,
    /// The starts of the bookmarks in order, and their ends in order.
    pub bookmarks: [Vec<(Cp, Name)>; 2],
    pub comments: Vec<(Cp, &'a Comment)>,
    pub comment_starts: Vec<(Cp, u32)>,
    pub drawings: Vec<(Cp, &'a Drawing)>,
    /// Each outermost table, with the most cells that a row of it has.
    pub tables: Vec<(std::ops::Range<Cp>, usize)>,
    /// The pictures of bullets, until the body's last paragraph has taken them.
    pub bullets: Vec<&'a Picture>,
    /// The next paragraph is the first of a comment.
    pub starts_comment: bool,
    /// The style of the present paragraph.
    style: Option<&'a Name>,
    /// The next characters start a run even if they look like those before. LibreOffice loses formatting that runs on
    /// through the marks of a table, and Word's own runs end there too.
    is_cut: bool,
    pub indexes: &'a Indexes,
    cascade: &'a Cascade,
    pub open_fields: Vec<OpenField>,
    /// By the identity of the formatting, whether the character is special, and the style if that matters.
    chpxs: FxHashMap<(usize, bool, Option<&'a Name>), SetId>,
    /// By the identity of the formatting, the depth in tables, and whether it ends an inner cell.
    papxs: FxHashMap<(usize, usize, bool), SetId>,
    /// The modifiers that put a paragraph into the frame of the floating table that it is in.
    table_frame: Vec<u8>,
    /// Where pictures are in the Data stream, by the size of their image.
    pub pictures: FxHashMap<usize, Vec<(&'a Picture, usize)>>,
    pub picture_count: usize,
}

impl<'a> Text<'a> {
    pub fn new(stored: &'a mut Stored, indexes: &'a Indexes, cascade: &'a Cascade) -> Self {
        let (fields, notes, bookmarks, open_fields, chpxs, papxs, pictures) = Default::default();
        let (comments, comment_starts, drawings, tables, bullets, starts_comment, style, is_cut) = Default::default();
        Self {
            comments,
            comment_starts,
            drawings,
            tables,
            bullets,
            starts_comment,
            style,
            is_cut,
            stored,
            fields,
            notes,
            bookmarks,
            indexes,
            cascade,
            open_fields,
            chpxs,
            papxs,
            pictures,
            table_frame: Vec::new(),
            picture_count: 0,
        }
    }

    /// Where the next character goes.
    pub fn cp(&self) -> Cp {
        Cp(self.stored.text.len())
    }

    pub fn blocks(&mut self, blocks: &'a [Block], depth: usize, end: End) {
        for (index, block) in blocks.iter().enumerate() {
            match block {
                Block::Paragraph(paragraph) => {
                    let precedes_table = matches!(blocks.get(index + 1), Some(Block::Table(_)));
                    self.is_cut |= precedes_table;
                    self.style = paragraph.format.style.as_ref();
                    if std::mem::take(&mut self.starts_comment) {
                        let style = Some(Name::from("Comment Reference"))
                            .filter(|name| self.indexes.istd(Some(name)).is_some());
                        let mut chpx = changes::chpx(&make!(CharFormat { style }), None, self.cascade, self.indexes);
                        chpx.number(sprm::CFSpec, 1);
                        let set = self.stored.pool.add(&chpx);
                        self.character(COMMENT, set);
                    }
                    paragraph.runs.iter().for_each(|run| self.run(run));
                    self.is_cut |= precedes_table;
                    if end == End::Body && index + 1 == blocks.len() {
                        self.hide_bullets();
                    }
                    self.mark(
                        &paragraph.format,
                        &paragraph.mark,
                        depth,
                        if index + 1 == blocks.len() { end } else { End::Paragraph },
                    );
                }
                Block::Table(table) => self.table(table, depth + 1),
                _ => {}
            }
        }
    }

    /// Appends a paragraph mark that closes a story or a part.
    pub fn guard(&mut self) {
        self.mark(&Shared::default(), &Shared::default(), 0, End::Paragraph);
    }

    fn mark(&mut self, format: &Shared<ParagraphFormat>, mark: &Shared<CharFormat>, depth: usize, end: End) {
        let ends_inner_cell = end == End::Cell && depth > 1;
        let set = *self.papxs.entry((format.identity(), depth, ends_inner_cell)).or_insert_with(|| {
            let mut place = Vec::new();
            place_in_table(depth, ends_inner_cell, &mut place);
            self.stored.pool.add(&changes::papx(format, &place, self.cascade, self.indexes))
        });
        let set = self.extended(set, &self.table_frame.clone());
        let character = match end {
            End::Cell if depth == 1 => CELL_MARK,
            End::Section => PAGE_BREAK,
            _ => PARAGRAPH_MARK,
        };
        let chpx = self.chpx(mark, false);
        self.is_cut |= depth > 0;
        self.character(character, chpx);
        self.is_cut = depth > 0;
        self.stored.paragraphs.push(Span { end: Cp(self.stored.text.len()), set });
    }

    fn table(&mut self, table: &'a Table, depth: usize) {
        let left = table.format.indent.unwrap_or_default() - grid::overhang(&table.format, depth > 1);
        let frame = table.format.position.as_ref().map(|position| frame_of(position, self.indexes));
        let outer_frame = std::mem::replace(&mut self.table_frame, frame.unwrap_or_default());
        let (mut last, start): (Option<(&Row, SetId)>, Cp) = (None, self.cp());
        let width: Twips = table.columns.iter().copied().sum();
        self.is_cut = true;
        for (row, edges) in table.rows.iter().zip(grid::row_edges(table)) {
            row.cells.iter().for_each(|cell| self.blocks(&cell.blocks, depth, End::Cell));
            let set = last.filter(|last| is_formatted_alike(last.0, row)).map(|last| last.1).unwrap_or_else(|| {
                let cell = |cell: &Cell| Tc {
                    format: cell.format.clone(),
                    vertical_merge: cell.vertical_merge,
                    horizontal_merge: 0,
                };
                let tap = Tap {
                    table: table.format.overlaid(&row.exceptions),
                    row: row.format.clone(),
                    gaps: [edges[0], width - edges[edges.len() - 1]],
                    edges: edges.into_iter().map(|edge| edge + left).collect(),
                    cells: row.cells.iter().map(cell).collect(),
                    ..Tap::default()
                };
                let mut papx = 0_u16.to_bytes();
                place_in_table(depth, depth > 1, &mut papx);
                papx.number(if depth > 1 { sprm::PFInnerTtp } else { sprm::PFTtp }, 1);
                changes::tapx(&tap, self.indexes, &mut papx);
                self.stored.pool.add(&papx)
            });
            last = Some((row, set));
            let set = self.extended(set, &self.frame_of_row(row));
            let mark = make!(CharFormat { inserted: row.format.inserted.clone(), deleted: row.format.deleted.clone() });
            let chpx = if mark.is_revised() {
                self.stored.pool.add(&changes::chpx(&mark, None, self.cascade, self.indexes))
            } else {
                SetId::default()
            };
            self.character(if depth > 1 { PARAGRAPH_MARK } else { CELL_MARK }, chpx);
            self.is_cut = true;
            self.stored.paragraphs.push(Span { end: Cp(self.stored.text.len()), set });
        }
        self.table_frame = outer_frame;
        let cells = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(1);
        self.tables.extend((depth == 1).then_some((start..Cp(self.stored.text.len()), cells)));
    }

    /// Before Word 97 a table floats in the frame of its paragraphs, which the mark of a row has too if there is room.
    fn frame_of_row(&self, row: &Row) -> Vec<u8> {
        let mut modifiers = Vec::new();
        let first = row
            .cells
            .first()
            .and_then(|cell| cell.blocks.first())
            .filter(|_| self.stored.fib.older.is_some() && row.cells.len() < 30);
        if let Some(Block::Paragraph(first)) = first {
            let framed = make!(ParagraphFormat { frame: first.format.frame.clone() });
            paragraph::encode(&framed, &ParagraphFormat::EMPTY, self.indexes, &mut modifiers);
        }
        modifiers
    }

    /// A property set with more modifiers.
    pub fn extended(&mut self, set: SetId, more: &[u8]) -> SetId {
        if more.is_empty() { set } else { self.stored.pool.add(&[self.stored.pool.get(set), more].concat()) }
    }

    pub fn chpx(&mut self, format: &Shared<CharFormat>, special: bool) -> SetId {
        let style = self.style.filter(|_| format.changed.is_some());
        *self.chpxs.entry((format.identity(), special, style)).or_insert_with(|| {
            let mut chpx = changes::chpx(format, style, self.cascade, self.indexes);
            if special {
                chpx.number(sprm::CFSpec, 1);
            }
            self.stored.pool.add(&chpx)
        })
    }

    /// A run's modifiers with one more.
    pub fn chpx_with(&mut self, format: &Shared<CharFormat>, special: bool, more: impl FnOnce(&mut Vec<u8>)) -> SetId {
        let (usual, mut modifier) = (self.chpx(format, special), Vec::new());
        more(&mut modifier);
        self.extended(usual, &modifier)
    }

    pub fn character(&mut self, character: u16, set: SetId) {
        self.stored.text.push(character);
        self.format_new(set);
    }

    /// Formats the characters that have just been appended.
    pub fn format_new(&mut self, set: SetId) {
        let end = self.cp();
        if std::mem::take(&mut self.is_cut) {
            self.stored.characters.push(Span { end, set });
        } else {
            extend_to(&mut self.stored.characters, end, set);
        }
    }
}

/// Word 97 knows no floating tables, so later versions also put each paragraph of one into a frame.
fn frame_of(position: &TablePosition, indexes: &Indexes) -> Vec<u8> {
    let frame = make!(Frame {
        x: Some(position.x),
        y: Some(position.y),
        x_anchor: Some(position.x_anchor),
        y_anchor: Some(position.y_anchor),
        wrap: Some(Wrap::Around),
        horizontal_gap: position.gaps.left,
        vertical_gap: position.gaps.top,
    });
    let mut modifiers = Vec::new();
    paragraph::encode(&make!(ParagraphFormat { frame }), &ParagraphFormat::EMPTY, indexes, &mut modifiers);
    modifiers
}

fn place_in_table(depth: usize, ends_inner_cell: bool, papx: &mut Vec<u8>) {
    if depth > 0 {
        papx.number(sprm::PFInTable, 1);
        papx.number(sprm::PItap, depth);
    }
    if ends_inner_cell {
        papx.number(sprm::PFInnerTableCell, 1);
    }
}

fn is_formatted_alike(one: &Row, next: &Row) -> bool {
    fn shape(cell: &Cell) -> (usize, VerticalMerge, &Shared<CellFormat>) {
        (cell.column_span, cell.vertical_merge, &cell.format)
    }
    (one.columns_before, &one.format, &one.exceptions) == (next.columns_before, &next.format, &next.exceptions)
        && one.cells.iter().map(shape).eq(next.cells.iter().map(shape))
}
