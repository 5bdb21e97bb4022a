//! Takes a story apart into its plan.

use model::field::OpenFields;
use model::{Block, Paragraph, Place, Result, Story, Table};

use super::fields::Fields;
use super::nesting::{nest, nest_all};
use super::plan::{Piece, Tag, TagKind, fault, is_blank};
use super::{stories, tags};

pub fn story(blocks: Vec<Block>, place: Place) -> Result<Vec<Piece>> {
    let counted = matches!(place.story, Story::Body | Story::Header | Story::Footer);
    nest_all(flatten(blocks, place, counted)?)
}

/// If `counted`, each block has its own index in the place.
fn flatten(blocks: Vec<Block>, mut place: Place, counted: bool) -> Result<Vec<Piece>> {
    let mut open = OpenFields::default();
    let mut fields = Fields::default();
    for (index, block) in blocks.into_iter().enumerate() {
        if counted {
            place.block = index;
        }
        let pieces = match block {
            Block::Paragraph(own) => paragraph(own, &mut open, place)?,
            Block::Table(own) => vec![table(own, place)?],
            _ => return Err(fault(place, "templates don't know this kind of block")),
        };
        for piece in pieces {
            fields.push(piece, place)?;
        }
    }
    Ok(fields.finish())
}

/// A tag that has no partner in its own paragraph.
struct Unpaired {
    index: usize,
    opens: bool,
}

fn paragraph(mut paragraph: Paragraph, open: &mut OpenFields, place: Place) -> Result<Vec<Piece>> {
    let pieces = tags::split(std::mem::take(&mut paragraph.runs), open, place)?;
    let mut pieces = pieces.into_iter().map(|piece| with_stories(piece, place)).collect::<Result<Vec<_>>>()?;
    let shows = |piece: &Piece| !matches!(piece, Piece::Tag(_)) && !piece.run().is_some_and(is_blank);
    let first = pieces.iter().position(shows).unwrap_or(pieces.len());
    let after = pieces.iter().rposition(shows).map_or(0, |last| last + 1);

    let mut unpaired: Vec<Unpaired> = Vec::new();
    let mut had_tags = false;
    for (index, piece) in pieces.iter_mut().enumerate() {
        let Piece::Tag(tag) = piece else { continue };
        tag.at_edge = index < first || index >= after;
        had_tags = true;
        let opens = tag.kind != TagKind::Close;
        if !opens && unpaired.last().is_some_and(|last| last.opens) {
            unpaired.pop();
        } else {
            unpaired.push(Unpaired { index, opens });
        }
    }
    // A last tag whose partner is in another paragraph stands between the paragraphs, so that they repeat whole.
    let between = unpaired.iter().map(|tag| tag.index).find(|&index| index >= after).unwrap_or(pieces.len());
    let tags: Vec<Piece> = pieces.extract_if(between.., |piece| matches!(piece, Piece::Tag(_))).collect();
    pieces.push(Piece::End { paragraph, had_tags });
    pieces.extend(tags);
    Ok(pieces)
}

fn with_stories(piece: Piece, place: Place) -> Result<Piece> {
    let Piece::Run(mut run) = piece else { return Ok(piece) };
    let mut plans = Vec::new();
    stories::of_run(&mut run, place, &mut |blocks, place| {
        plans.push(story(std::mem::take(blocks), place)?);
        Ok(())
    })?;
    Ok(if plans.is_empty() { Piece::Run(run) } else { Piece::Owner { run, plans } })
}

/// A tag whose partner isn't in its own cell repeats rows.
fn table(mut table: Box<Table>, place: Place) -> Result<Piece> {
    let mut pieces = Vec::new();
    for mut row in std::mem::take(&mut table.rows) {
        let mut plans = Vec::new();
        let mut tags = Vec::new();
        for cell in &mut row.cells {
            plans.push(nest(flatten(std::mem::take(&mut cell.blocks), place, false)?, &mut tags)?);
        }
        let is_empty = |piece: &Piece| matches!(piece, Piece::End { .. }) || piece.run().is_some_and(is_blank);
        let holds_only_tags = !tags.is_empty() && plans.iter().flatten().all(is_empty);
        let opened = tags.iter().take_while(|tag| tag.kind != TagKind::Close).count();
        if let Some(late) = tags[opened..].iter().find(|tag| tag.kind != TagKind::Close && !holds_only_tags) {
            return Err(fault(place, format!("{:?} opens in a row in which another part closes", late.name)));
        }
        let mut tags = tags.into_iter().map(|tag| Piece::Tag(Tag { at_edge: true, ..tag }));
        pieces.extend(tags.by_ref().take(opened));
        if !holds_only_tags {
            pieces.push(Piece::Row { row: Box::new(row), plans });
        }
        pieces.extend(tags);
    }
    Ok(Piece::Table { table, plan: nest_all(pieces)? })
}
