//! Makes a floating shape one of the drawing objects of Word 6.

use model::*;
use wire::winword::older::primitives::{decode, encode};

use crate::fit::Fit;

/// Fits a drawing, unless its content is better off in the flow of the text or in a frame. Says whether it stays.
pub fn fit(drawing: &mut Drawing, can_frame: bool, page: &SectionFormat, fit: &mut Fit<'_>) -> bool {
    let (mut is_drawn, mut texts) = (true, 0);
    drawing.shape.visit(&mut |shape| {
        let is_empty_group =
            matches!(&shape.figure, Figure::Group(members) | Figure::Canvas(members) if members.is_empty());
        is_drawn &=
            !shape.hidden && !is_empty_group && !matches!(shape.figure, Figure::Picture(_) | Figure::WordArt(_));
        texts += usize::from(shape.text.is_some());
    });
    let Some(placement) = drawing.placement.clone().filter(|_| is_drawn) else { return false };
    // Text flows round a frame, but through a drawing object.
    if can_frame && drawing.shape.text.is_some() && placement.wrap != Wrap::None {
        return false;
    }
    let mut blocks = Vec::new();
    drawing
        .shape
        .visit_mut(&mut |shape| blocks.extend(shape.text.as_mut().map(|text| std::mem::take(&mut text.blocks))));
    let mut placed = drawing.shape.clone().float(by_offsets(placement, &drawing.shape, page));
    placed.shape.visit_mut(&mut |shape| {
        shape
            .fill
            .iter_mut()
            .filter(|fill| fill.paint == Paint::Solid(Color::Auto))
            .for_each(|fill| fill.paint = Paint::Solid(Color::WHITE));
    });
    let round = |drawing: &Drawing| decode(&encode(drawing)?).ok();
    let stored = round(&placed).and_then(|once| round(&once)).filter(|stored| {
        let mut count = 0;
        stored.shape.visit(&mut |shape| count += usize::from(shape.text.is_some()));
        count == texts && round(stored).as_ref() == Some(stored)
    });
    let stays = stored.is_some();
    if let Some(stored) = stored {
        if look(&stored) != look(drawing) {
            fit.lose(LossKind::Drawing, "it became the nearest drawing object");
        }
        *drawing = stored;
    }
    let mut blocks = blocks.into_iter();
    drawing
        .shape
        .visit_mut(&mut |shape| shape.text.iter_mut().for_each(|text| text.blocks = blocks.next().unwrap_or_default()));
    stays
}

/// What a reader would see of a drawing, but for its place.
fn look(drawing: &Drawing) -> (Option<Wrap>, Vec<Shape>) {
    let mut shapes = Vec::new();
    drawing.shape.visit(&mut |shape| {
        if shape.members().is_empty() {
            let mut own = shape.clone().at(Twips::ZERO, Twips::ZERO);
            (own.name, own.text) =
                (String::new(), own.text.filter(|text| text.chain.is_some() || text.flow != TextFlow::Horizontal));
            shapes.push(own);
        }
    });
    (drawing.placement.as_ref().map(|placement| placement.wrap), shapes)
}

/// Works out the offsets of a shape that is aligned, for an odd page.
fn by_offsets(mut placement: Placement, shape: &Shape, page: &SectionFormat) -> Placement {
    let across = [page.page_width, page.margin_left, page.margin_right, shape.width];
    let down = [
        page.page_height,
        page.margin_top.max(-page.margin_top),
        page.margin_bottom.max(-page.margin_bottom),
        shape.height,
    ];
    let Placement { x, y, x_origin, y_origin, .. } = &mut placement;
    for (position, origin, [whole, before, after, own], text) in
        [(x, x_origin, across, page.text_width()), (y, y_origin, down, shape.height)]
    {
        let (new, start, room) = match *origin {
            Origin::Margin => (Origin::Margin, Twips::ZERO, whole - before - after),
            Origin::Text | Origin::Character => (Origin::Text, Twips::ZERO, text),
            Origin::Page => (Origin::Page, Twips::ZERO, whole),
            Origin::StartMargin | Origin::InsideMargin => (Origin::Page, Twips::ZERO, before),
            _ => (Origin::Page, whole - after, after),
        };
        let offset = match *position {
            Position::At(offset) => offset,
            Position::Center => (room - own) / 2,
            Position::End | Position::Outside => room - own,
            _ => Twips::ZERO,
        };
        (*position, *origin) = (Position::At(start + offset), new);
    }
    placement
}
