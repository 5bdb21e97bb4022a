//! Raises paragraphs and tables to characters, and to the spans that format them.

use model::cascade::Cascade;
use model::sparse::Sparse;
use model::*;
use rustc_hash::FxHashMap;
use wire::codes::Coded;
use wire::record::{Wire, fitted};
use wire::winword::characters::*;
use wire::winword::fields::{Fld, field_type, flag, keyword};
use wire::winword::grpprl::{Grpprl, find};
use wire::winword::properties::row::{Tap, Tc};
use wire::winword::properties::{Indexes, character, paragraph};
use wire::winword::stored::{SetId, Span, Stored, extend_to, span_at};
use wire::winword::{Cp, fib, picture, sprm};

/// What the last paragraph of some blocks ends beside itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum End {
    Paragraph,
    Cell,
    Section,
}

/// A field that has not ended yet, by the indexes of its characters in [`Text::fields`].
struct OpenField {
    start: usize,
    separator: Option<usize>,
    locked: bool,
}

/// The text under construction, and what has been met in it.
pub struct Text<'a> {
    pub stored: &'a mut Stored,
    /// The field characters of the present part. Those that no table lists have no record.
    pub fields: Vec<(Cp, Option<Fld>)>,
    pub notes: Vec<(Cp, &'a Note)>,
    /// The starts of the bookmarks in order, and their ends in order.
    pub bookmarks: [Vec<(Cp, &'a Name)>; 2],
    indexes: &'a Indexes,
    cascade: &'a Cascade,
    open_fields: Vec<OpenField>,
    /// By the identity of the formatting, and whether the character is special.
    chpxs: FxHashMap<(usize, bool), SetId>,
    /// By the identity of the formatting, the depth in tables, and whether it ends an inner cell.
    papxs: FxHashMap<(usize, usize, bool), SetId>,
    /// The modifiers that put a paragraph into the frame of the floating table that it is in.
    table_frame: Vec<u8>,
    /// Where pictures are in the Data stream, by the address of their image.
    pictures: FxHashMap<usize, Vec<(&'a Picture, usize)>>,
    picture_count: usize,
}

impl<'a> Text<'a> {
    pub fn new(stored: &'a mut Stored, indexes: &'a Indexes, cascade: &'a Cascade) -> Self {
        let (fields, notes, bookmarks, open_fields, chpxs, papxs, pictures) = Default::default();
        Self {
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
                    paragraph.runs.iter().for_each(|run| self.run(run));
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
            let mut papx = self.indexes.istd(format.style.as_ref()).unwrap_or(0).to_bytes();
            let style = self.cascade.style(format.style.as_ref(), StyleKind::Paragraph);
            paragraph::encode(
                format,
                style.map_or(&ParagraphFormat::EMPTY, |style| &style.paragraph),
                self.indexes,
                &mut papx,
            );
            place_in_table(depth, ends_inner_cell, &mut papx);
            self.stored.pool.add(&papx)
        });
        let set = self.extended(set, &self.table_frame.clone());
        let character = match end {
            End::Cell if depth == 1 => CELL_MARK,
            End::Section => PAGE_BREAK,
            _ => PARAGRAPH_MARK,
        };
        let chpx = self.chpx(mark, false);
        self.character(character, chpx);
        self.stored.paragraphs.push(Span { end: Cp(self.stored.text.len()), set });
    }

    fn table(&mut self, table: &'a Table, depth: usize) {
        let left = table.format.indent.unwrap_or_default() - grid::overhang(&table.format, depth > 1);
        let frame = table.format.position.as_ref().map(|position| frame_of(position, self.indexes));
        let outer_frame = std::mem::replace(&mut self.table_frame, frame.unwrap_or_default());
        let mut last: Option<(&Row, SetId)> = None;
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
                    edges: edges.into_iter().map(|edge| edge + left).collect(),
                    cells: row.cells.iter().map(cell).collect(),
                    ..Tap::default()
                };
                let mut papx = 0_u16.to_bytes();
                place_in_table(depth, depth > 1, &mut papx);
                papx.number(if depth > 1 { sprm::PFInnerTtp } else { sprm::PFTtp }, 1);
                tap.encode(self.indexes, &mut papx);
                self.stored.pool.add(&papx)
            });
            last = Some((row, set));
            self.character(if depth > 1 { PARAGRAPH_MARK } else { CELL_MARK }, SetId::default());
            self.stored.paragraphs.push(Span { end: Cp(self.stored.text.len()), set });
        }
        self.table_frame = outer_frame;
    }

    /// A property set with more modifiers.
    fn extended(&mut self, set: SetId, more: &[u8]) -> SetId {
        if more.is_empty() { set } else { self.stored.pool.add(&[self.stored.pool.get(set), more].concat()) }
    }

    fn chpx(&mut self, format: &Shared<CharFormat>, special: bool) -> SetId {
        *self.chpxs.entry((format.identity(), special)).or_insert_with(|| {
            let mut chpx = Vec::new();
            character::encode(format, None, self.indexes, &mut chpx);
            if special {
                chpx.number(sprm::CFSpec, 1);
            }
            self.stored.pool.add(&chpx)
        })
    }

    /// A run's modifiers with one more.
    fn chpx_with(&mut self, format: &Shared<CharFormat>, special: bool, more: impl FnOnce(&mut Vec<u8>)) -> SetId {
        let (usual, mut modifier) = (self.chpx(format, special), Vec::new());
        more(&mut modifier);
        self.extended(usual, &modifier)
    }

    fn character(&mut self, character: u16, set: SetId) {
        self.stored.text.push(character);
        extend_to(&mut self.stored.characters, Cp(self.stored.text.len()), set);
    }

    fn run(&mut self, Run { content, format }: &'a Run) {
        let cp = self.cp();
        let (character, set) = match content {
            Inline::Text(text) => {
                let set = self.chpx(format, false);
                append_text(text, &mut self.stored.text);
                return extend_to(&mut self.stored.characters, Cp(self.stored.text.len()), set);
            }
            Inline::Break(Break::Page) => (PAGE_BREAK, self.chpx(format, false)),
            Inline::Break(Break::Column) => (COLUMN_BREAK, self.chpx(format, false)),
            Inline::Break(Break::Line) => (LINE_BREAK, self.chpx(format, false)),
            Inline::Break(clear) => {
                (LINE_BREAK, self.chpx_with(format, false, |chpx| chpx.number(sprm::CLbcCRJ, clear.code())))
            }
            Inline::Symbol(symbol) => {
                let operand = [self.indexes.ftc(&symbol.font), symbol.code];
                (SYMBOL, self.chpx_with(format, true, |chpx| chpx.record(sprm::CSymbol, operand)))
            }
            Inline::Picture(picture) => {
                let location = self.picture(picture);
                (PICTURE, self.chpx_with(format, true, |chpx| chpx.number(sprm::CPicLocation, location)))
            }
            Inline::Note(note) => {
                self.notes.push((cp, note));
                if note.custom_mark {
                    return;
                }
                (NOTE_NUMBER, self.chpx(format, true))
            }
            Inline::NoteNumber => (NOTE_NUMBER, self.chpx(format, true)),
            Inline::NoteSeparator => (NOTE_SEPARATOR, self.chpx(format, true)),
            Inline::NoteContinuation => (NOTE_CONTINUATION, self.chpx(format, true)),
            Inline::FieldStart(field) => {
                self.open_fields.push(OpenField { start: self.fields.len(), separator: None, locked: field.locked });
                self.fields.push((cp, None));
                (FIELD_START, self.chpx(format, true))
            }
            Inline::FieldSeparator => {
                self.open_fields.last_mut().into_iter().for_each(|field| field.separator = Some(self.fields.len()));
                self.fields.push((cp, None));
                (FIELD_SEPARATOR, self.chpx(format, true))
            }
            Inline::FieldEnd => {
                let set = self.chpx(format, true);
                self.character(FIELD_END, set);
                return self.end_field(cp);
            }
            Inline::BookmarkStart(name) => return self.bookmarks[0].push((cp, name)),
            Inline::BookmarkEnd(name) => return self.bookmarks[1].push((cp, name)),
            _ => return,
        };
        self.character(character, set);
    }

    fn end_field(&mut self, cp: Cp) {
        let Some(field) = self.open_fields.pop() else { return };
        let instruction = self.stored.text[self.fields[field.start].0.0 + 1..].iter().copied();
        let Some(kind) = field_type(&keyword(char::decode_utf16(instruction).map_while(Result::ok))) else {
            return self.hide_field(self.fields[field.start].0);
        };
        let fld = |character: u16, grffld: u8| Some(Fld { ch: fitted(character), grffld });
        self.fields[field.start].1 = fld(FIELD_START, kind);
        field.separator.into_iter().for_each(|separator| self.fields[separator].1 = fld(FIELD_SEPARATOR, 0xFF));
        let flags = [
            (field.locked, flag::LOCKED),
            (!self.open_fields.is_empty(), flag::NESTED),
            (field.separator.is_some(), flag::HAS_SEPARATOR),
        ];
        self.fields.push((cp, fld(FIELD_END, flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1).sum())));
    }

    /// Marks the text from here on as a field that only marks an entry. No table lists it, so it would show otherwise.
    fn hide_field(&mut self, start: Cp) {
        let spans = self.stored.characters.split_off(span_at(&self.stored.characters, start));
        if self.stored.characters.last().map_or(Cp(0), |last| last.end) < start {
            self.stored.characters.extend(spans.first().map(|first| Span { end: start, ..*first }));
        }
        let mut modifier = Vec::new();
        modifier.number(sprm::CFFldVanish, 1);
        for span in spans {
            let is_hidden = find(self.stored.pool.get(span.set), sprm::CFFldVanish).is_some();
            let set = if is_hidden { span.set } else { self.extended(span.set, &modifier) };
            extend_to(&mut self.stored.characters, span.end, set);
        }
    }

    /// Where a picture is in the Data stream. One that is shown again in the same way is stored once.
    fn picture(&mut self, picture: &'a Picture) -> usize {
        let known = self.pictures.entry(picture.image.bytes().as_ptr().addr()).or_default();
        known.iter().rev().take(8).find(|known| known.0 == picture).map(|known| known.1).unwrap_or_else(|| {
            let location = self.stored.data.len();
            picture::encode(picture, self.picture_count, &mut self.stored.data);
            self.picture_count += 1;
            self.stored.fib.base.flags |= fib::flag::HAS_PICTURE;
            known.push((picture, location));
            location
        })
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

fn append_text(text: &str, out: &mut Vec<u16>) {
    if text.is_ascii() {
        out.extend(text.bytes().map(u16::from));
    } else {
        out.extend(text.encode_utf16().map(|unit| match unit {
            0x00AD => OPTIONAL_HYPHEN,
            0x2011 => NON_BREAKING_HYPHEN,
            _ => unit,
        }));
    }
}
