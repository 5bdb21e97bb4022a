//! Keeps each drawing where the format can have it. Elsewhere its pictures and its text join the flow.

use model::walk::{NodeMut, walk_mut};
use model::*;

use super::Fit;
use super::older::primitives;
use super::pictures::Pictures;
use super::shapes::Shapes;

fn has_drawing(block: &Block) -> bool {
    matches!(block, Block::Paragraph(paragraph) if paragraph.runs.iter().any(|run| matches!(run.content, Inline::Drawing(_))))
}

struct Drawings<'a, 'r> {
    shapes: Shapes<'a, 'r>,
    story: Story,
    /// Frames have no place in cells and notes.
    can_frame: bool,
    /// The paragraph has no other drawing, which could cover a frame.
    is_alone: bool,
}

/// Returns whether there were any.
pub fn fit(document: &mut Document, pictures: &mut Pictures, fit: &mut Fit<'_>) -> bool {
    let pages: Vec<SectionFormat> = document.sections.iter().map(|section| section.format.clone()).collect();
    let (mut open_cells, mut found) = (0_usize, false);
    walk_mut(document, &mut |node, place| match node {
        NodeMut::CellStart => open_cells += 1,
        NodeMut::CellEnd => open_cells -= 1,
        NodeMut::Blocks(blocks) if blocks.iter().any(has_drawing) => {
            let is_top = open_cells == 0 && matches!(place.story, Story::Body | Story::Header | Story::Footer);
            let can_frame = is_top && fit.can.frames;
            let mut drawings = Drawings {
                shapes: Shapes { fit, pictures, page: &pages[place.section] },
                story: place.story,
                can_frame,
                is_alone: true,
            };
            for (index, block) in std::mem::take(blocks).into_iter().enumerate() {
                drawings.shapes.fit.place =
                    Some(if is_top { Place::new(place.story, place.section, index) } else { place });
                drawings.block(block, blocks);
            }
            found = true;
        }
        _ => {}
    });
    found
}

impl Drawings<'_, '_> {
    /// Appends a block, after the text of those of its drawings that can't stay.
    fn block(&mut self, mut block: Block, out: &mut Vec<Block>) {
        if has_drawing(&block)
            && let Block::Paragraph(Paragraph { runs, format, .. }) = &mut block
        {
            let Shapes { fit, page, .. } = &mut self.shapes;
            if fit.can.primitives && self.can_frame {
                primitives::make_room(runs, format, page, fit);
            }
            self.is_alone = runs.iter().filter(|run| matches!(run.content, Inline::Drawing(_))).count() == 1;
            for run in std::mem::take(runs) {
                let Inline::Drawing(drawing) = run.content else {
                    runs.push(run);
                    continue;
                };
                let contents = self.drawing(*drawing, &run.format, out);
                runs.extend(contents.into_iter().map(|content| Run { content, format: run.format.clone() }));
            }
        }
        out.push(block);
    }

    fn drawing(&mut self, mut drawing: Drawing, format: &CharFormat, out: &mut Vec<Block>) -> Vec<Inline> {
        let (can, is_on_page) =
            (self.shapes.fit.can, matches!(self.story, Story::Body | Story::Header | Story::Footer));
        self.shapes.simplify(&mut drawing.shape, true);
        let (shape, mut has_text) = (&mut drawing.shape, false);
        shape.visit(&mut |shape| has_text |= shape.text.is_some());
        // A picture in the line has its link as a field, which every reader follows.
        let is_picture = matches!(shape.figure, Figure::Picture(_));
        let link = Some(&mut shape.link)
            .filter(|link| is_picture && drawing.placement.is_none() && !link.is_empty())
            .map(std::mem::take);
        let has_place = match shape.figure {
            Figure::Rule { .. } if drawing.placement.is_none() && !has_text => true,
            Figure::Diagram(_) => true,
            _ if can.is_binary() => is_on_page,
            _ => is_on_page || !has_text && drawing.placement.is_none(),
        };
        let mut contents = Vec::new();
        if can.drawings && has_place {
            contents.push(self.shapes.drawing(drawing));
        } else if can.primitives
            && has_place
            && primitives::fit(&mut drawing, self.can_frame && self.is_alone, self.shapes.page, self.shapes.fit)
        {
            contents.push(Inline::Drawing(Box::new(drawing)));
        } else {
            self.flatten(drawing, format, &mut contents, out);
        }
        if let Some(link) = link {
            let (target, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let instruction = Inline::Text(format!(" {} ", Field::link_instruction(target, anchor)));
            contents.splice(..0, [Inline::FieldStart(Field::default()), instruction, Inline::FieldSeparator]);
            contents.push(Inline::FieldEnd);
        }
        contents
    }

    fn flatten(&mut self, mut drawing: Drawing, format: &CharFormat, contents: &mut Vec<Inline>, out: &mut Vec<Block>) {
        let is_one = drawing.shape.members().is_empty();
        let frame = drawing
            .placement
            .as_ref()
            .filter(|_| self.can_frame && is_one)
            .map(|placement| frame(placement, &drawing.shape));
        let (mut blocks, is_seen) = (Vec::new(), format.deleted.is_none() && format.hidden != Some(true));
        // A watermark would be in the way.
        let is_behind = drawing.placement.as_ref().is_some_and(|placement| placement.behind_text)
            && matches!(self.story, Story::Header | Story::Footer);
        let mut is_whole = is_one && drawing.placement.is_none() && matches!(drawing.shape.figure, Figure::Picture(_));
        drawing.shape.visit_mut(&mut |shape| match (&mut shape.figure, shape.text.take()) {
            (Figure::Group(members) | Figure::Canvas(members), _) if shape.hidden => members.clear(),
            _ if shape.hidden => {}
            (Figure::Picture(picture), _) if !is_behind => {
                let content = picture
                    .clone()
                    .size(shape.width, shape.height)
                    .alt_text(shape.alt_text.clone())
                    .into_inline(shape.line);
                match frame.is_some() && is_seen && self.shapes.fit.can.is_binary() {
                    true => blocks.push(
                        Paragraph::from(content)
                            .spacing(Twips::ZERO, Twips::ZERO)
                            .line_spacing(LineSpacing::times(1.0))
                            .into(),
                    ),
                    false => contents.push(content),
                }
            }
            (Figure::WordArt(art), _) if is_seen && !is_behind => {
                blocks.push(Run::new(art.text.clone()).font(art.font.clone()).into())
            }
            (_, Some(mut text)) if is_seen => {
                self.shapes.fit.lose(LossKind::TextBox, "");
                is_whole = is_one;
                blocks.append(&mut text.blocks);
            }
            _ => {}
        });
        if !is_whole {
            let is_framed = frame.is_some() && !blocks.is_empty() && self.shapes.fit.can.is_binary();
            let fate = if !contents.is_empty() {
                "its picture stands in the line"
            } else if is_framed {
                "it stands in a frame"
            } else {
                ""
            };
            self.shapes.fit.lose(LossKind::Drawing, fate);
        }
        for mut block in blocks {
            frame.iter().for_each(|frame| put_in_frame(&mut block, frame));
            self.block(block, out);
        }
    }
}

fn frame(placement: &Placement, shape: &Shape) -> Frame {
    let anchor = |origin: Origin| match origin {
        Origin::Margin => Anchor::Margin,
        Origin::Text | Origin::Character => Anchor::Text,
        _ => Anchor::Page,
    };
    make!(Frame {
        x: Some(placement.x),
        y: Some(placement.y),
        x_anchor: Some(anchor(placement.x_origin)),
        y_anchor: Some(anchor(placement.y_origin)),
        width: Some(shape.width),
        height: Some(Height::AtLeast(shape.height)),
        wrap: Some(if placement.wrap == Wrap::NotBeside { Wrap::NotBeside } else { Wrap::Around }),
    })
}

fn put_in_frame(block: &mut Block, frame: &Frame) {
    match block {
        Block::Paragraph(paragraph) => paragraph.format.frame = frame.clone(),
        Block::Table(table) => {
            table.format.position = Some(make!(TablePosition {
                x: frame.x.unwrap_or_default(),
                y: frame.y.unwrap_or_default(),
                x_anchor: frame.x_anchor.unwrap_or_default(),
                y_anchor: frame.y_anchor.unwrap_or_default(),
            }));
        }
        _ => {}
    }
}
