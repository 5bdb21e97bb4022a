//! Pairs the tags that open and close a repeated part.

use model::Result;

use super::bookmarks;
use super::plan::{DEEPEST, Piece, Tag, TagKind, fault};

/// A tag that waits for its partner.
struct Opening {
    tag: Tag,
    /// The index of the first piece after it.
    start: usize,
}

/// Like [`nest`], where every tag must have its partner.
pub fn nest_all(pieces: Vec<Piece>) -> Result<Vec<Piece>> {
    let mut unpaired = Vec::new();
    let nested = nest(pieces, &mut unpaired)?;
    let Some(Tag { kind, name, place, .. }) = unpaired.first() else { return Ok(nested) };
    let missing = if *kind == TagKind::Close { "opened" } else { "closed" };
    Err(fault(*place, format!("{name:?} isn't {missing} in the same section, table, note or text box")))
}

/// Makes a [`Piece::Repeat`] of each pair of tags, and moves the others to `unpaired`.
pub fn nest(pieces: Vec<Piece>, unpaired: &mut Vec<Tag>) -> Result<Vec<Piece>> {
    let mut nested = Vec::with_capacity(pieces.len());
    let mut open = Vec::<Opening>::new();
    for piece in pieces {
        match piece {
            Piece::Tag(tag) if tag.kind == TagKind::Close => match open.pop() {
                Some(Opening { tag: opening, start }) => {
                    let body = nested.split_off(start);
                    check(&opening, &tag, &body)?;
                    nested.push(Piece::Repeat { tag: opening, body: bookmarks::mark(body) });
                }
                None => unpaired.push(tag),
            },
            Piece::Tag(tag) if open.len() == DEEPEST => {
                return Err(fault(tag.place, format!("more than {DEEPEST} parts lie within each other")));
            }
            Piece::Tag(tag) => open.push(Opening { tag, start: nested.len() }),
            other => nested.push(other),
        }
    }
    unpaired.extend(open.into_iter().map(|opening| opening.tag));
    Ok(bookmarks::mark(nested))
}

fn check(opening: &Tag, closing: &Tag, body: &[Piece]) -> Result<()> {
    let name = &opening.name;
    if name.to_lowercase() != closing.name.to_lowercase() {
        return Err(fault(closing.place, format!("{:?} is closed while {name:?} is open", closing.name)));
    }
    let spans_paragraphs = body.iter().any(|piece| matches!(piece, Piece::End { .. }));
    match [opening, closing].into_iter().find(|tag| spans_paragraphs && !tag.at_edge) {
        Some(tag) => Err(fault(tag.place, format!("{name:?} spans paragraphs, so its tags must start or end theirs"))),
        None => Ok(()),
    }
}
