//! Takes a story apart into its plan.

use model::editing::OpenFields;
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
    let (mut open, mut fields) = (OpenFields::default(), Fields::default());
    for (index, block) in blocks.into_iter().enumerate() {
        if counted {
            place.block = index;
        }
        let pieces = match block {
            Block::Paragraph(own) => paragraph(own, &mut open, place)?,
            Block::Table(own) => vec![table(own, place)?],
            _ => Vec::new(),
        };
        pieces.into_iter().try_for_each(|piece| fields.push(piece, place))?;
    }
    Ok(fields.finish())
}

fn paragraph(mut paragraph: Paragraph, open: &mut OpenFields, place: Place) -> Result<Vec<Piece>> {
    let pieces = tags::split(std::mem::take(&mut paragraph.runs), open, place)?;
    let mut pieces = pieces.into_iter().map(|piece| with_stories(piece, place)).collect::<Result<Vec<_>>>()?;
    let shows = |piece: &Piece| !matches!(piece, Piece::Tag(_)) && !piece.run().is_some_and(is_blank);
    let first = pieces.iter().position(shows).unwrap_or(pieces.len());
    let after = pieces.iter().rposition(shows).map_or(0, |last| last + 1);

    let (mut unpaired, mut had_tags) = (Vec::<(usize, TagKind)>::new(), false);
    for (index, piece) in pieces.iter_mut().enumerate() {
        let Piece::Tag(tag) = piece else { continue };
        (tag.at_edge, had_tags) = (index < first || index >= after, true);
        if unpaired.pop_if(|last| tag.kind == TagKind::Close && last.1 != TagKind::Close).is_none() {
            unpaired.push((index, tag.kind));
        }
    }
    // A last tag whose partner is in another paragraph stands between the paragraphs, so that they repeat whole.
    let between = unpaired.iter().map(|tag| tag.0).find(|&index| index >= after).unwrap_or(pieces.len());
    let tags: Vec<Piece> = pieces.extract_if(between.., |piece| matches!(piece, Piece::Tag(_))).collect();
    pieces.push(Piece::End { paragraph, had_tags });
    pieces.extend(tags);
    Ok(pieces)
}

fn with_stories(piece: Piece, place: Place) -> Result<Piece> {
    let Piece::Run(mut run) = piece else { return Ok(piece) };
    let mut plans = Vec::new();
    stories::of_run(&mut run, place, &mut |blocks, place| {
        story(std::mem::take(blocks), place).map(|plan| plans.push(plan))
    })?;
    Ok(if plans.is_empty() { Piece::Run(run) } else { Piece::Owner(run, plans) })
}

/// A tag whose partner isn't in its own cell repeats rows.
fn table(mut table: Box<Table>, place: Place) -> Result<Piece> {
    let mut pieces = Vec::new();
    for mut row in std::mem::take(&mut table.rows) {
        let (mut plans, mut tags) = (Vec::new(), Vec::new());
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
        pieces.extend((!holds_only_tags).then(|| Piece::Row(Box::new(row), plans)));
        pieces.extend(tags);
    }
    Ok(Piece::Table(table, nest_all(pieces)?))
}
