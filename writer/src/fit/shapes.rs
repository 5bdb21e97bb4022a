//! Fits a drawing that stays: its figures, its paint and its place.

use model::*;
use wire::art::options::Options;
use wire::art::shape::{Art, GAPS, TEXT_MARGINS, margins, sides};
use wire::art::{freeform, presets};

use super::Fit;
use super::pictures::Pictures;
use super::ranges::{MOST, plain_name};

/// How far a shape may reach. A drawing can be larger than its page.
const FARTHEST: i32 = 4 * MOST;
const MOST_POINTS: usize = 0x4000;

pub struct Shapes<'a, 'r> {
    pub fit: &'a mut Fit<'r>,
    pub pictures: &'a mut Pictures,
    pub page: &'a SectionFormat,
}

fn rectangle() -> Figure {
    Figure::Preset(Preset::new("rect"))
}

fn definite(color: &mut Color, usual: Color) {
    *color = if *color == Color::Auto { usual } else { *color };
}

/// A chart's title, and its data as a table of this width.
fn tabulate(chart: &Chart, width: Twips) -> Vec<Block> {
    let cell = |(index, text): (usize, &String)| {
        let paragraph = Paragraph::from(Run::new(text).size(pt(9)))
            .spacing(Twips::ZERO, Twips::ZERO)
            .line_spacing(LineSpacing::times(1.0));
        paragraph.align(if index == 0 { Alignment::Left } else { Alignment::Right })
    };
    let count = chart.rows.first().map_or(1, Vec::len).max(1);
    let column = (width - TEXT_MARGINS[0] * 2) / wire::record::fitted::<i32>(count);
    let table = Table::from_rows(chart.rows.iter().map(|row| row.iter().enumerate().map(cell)))
        .column_widths(vec![column; count]);
    let title = (!chart.title.is_empty())
        .then(|| Paragraph::from(Run::new(&chart.title).bold()).align(Alignment::Center).into());
    title.into_iter().chain((chart.rows.len() > 1).then(|| table.into())).collect()
}

impl Shapes<'_, '_> {
    /// Replaces the figures that the format lacks, or that no group can hold.
    pub fn simplify(&mut self, shape: &mut Shape, is_top: bool) {
        let (can, fit) = (self.fit.can, &mut *self.fit);
        shape.figure = match std::mem::replace(&mut shape.figure, rectangle()) {
            Figure::Chart(chart) if can.drawings && !can.originals && !chart.shapes.is_empty() => {
                fit.lose(LossKind::Chart, "it is drawn with shapes");
                Figure::Group(chart.shapes)
            }
            Figure::Chart(chart) if !is_top || !can.originals || chart.original.is_empty() => {
                fit.lose(LossKind::Chart, "");
                shape.text = Some(make!(ShapeText { blocks: tabulate(&chart, shape.width), grow: true }));
                rectangle()
            }
            Figure::Diagram(diagram) if !is_top || !can.originals || diagram.original.is_empty() => {
                fit.lose(LossKind::Drawing, "SmartArt became its shapes");
                Figure::Group(diagram.shapes)
            }
            Figure::Canvas(members) if !is_top => Figure::Group(members),
            Figure::Rule { .. } if !is_top => rectangle(),
            Figure::WordArt(art) if !is_top && !can.is_binary() || shape.text.is_some() => {
                fit.lose(LossKind::Drawing, "WordArt became a text box");
                let run = Run::new(art.text).font(art.font).size((shape.height / 2).min(art.size));
                shape
                    .text
                    .get_or_insert_default()
                    .blocks
                    .insert(0, Paragraph::from(run).align(Alignment::Center).into());
                (shape.fill, shape.line) = (None, None);
                rectangle()
            }
            Figure::Picture(mut picture) => {
                if picture.object.take_if(|_| !is_top || shape.text.is_some()).is_some() {
                    fit.lose(LossKind::Object, "it is in a group");
                }
                if shape.text.is_some() {
                    shape.fill = Some(Paint::Image(picture.image).into());
                    rectangle()
                } else {
                    Figure::Picture(picture)
                }
            }
            other => other,
        };
        if let Figure::Group(members) | Figure::Canvas(members) = &mut shape.figure {
            if shape.text.is_some() {
                let mut holder = Shape::new(rectangle(), shape.width, shape.height);
                holder.text = shape.text.take();
                members.push(holder);
            }
            members.iter_mut().for_each(|member| self.simplify(member, false));
        }
    }

    /// What a drawing becomes.
    pub fn drawing(&mut self, mut drawing: Drawing) -> Inline {
        let shape = &mut drawing.shape;
        (shape.x, shape.y) = (Twips::ZERO, Twips::ZERO);
        if matches!(shape.figure, Figure::Rule { .. }) {
            if drawing.placement.is_some() || shape.text.is_some() {
                shape.figure = rectangle();
            } else {
                self.fit.length([&mut shape.width], 0, "size of a rule");
                (shape.width, shape.flip_horizontal, shape.flip_vertical) = (shape.width.max(Twips(15)), false, false);
                shape.fill.take_if(|fill| !matches!(fill.paint, Paint::Solid(_)));
            }
        }
        self.shape(shape);
        drawing.placement.iter_mut().for_each(|placement| self.placement(placement, &drawing.shape));
        match (&drawing.shape.figure, drawing.placement.is_none()) {
            (Figure::Picture(picture @ Picture { object: Some(_), .. }), true) => {
                picture.clone().alt_text(drawing.shape.alt_text.clone()).into_inline(drawing.shape.line)
            }
            _ => drawing.into_inline(),
        }
    }

    fn shape(&mut self, shape: &mut Shape) {
        let fit = &mut *self.fit;
        fit.clamp([&mut shape.width, &mut shape.height], Twips::ZERO, Twips(FARTHEST), "size of a shape");
        fit.clamp([&mut shape.x, &mut shape.y], Twips(-FARTHEST), Twips(FARTHEST), "place of a shape");
        shape.rotation.0 = shape.rotation.0.rem_euclid(Angle::TURN.0);
        [&mut shape.name, &mut shape.link]
            .into_iter()
            .for_each(|text| fit.change(text, plain_name(text, 2048), "name or link of a shape"));
        if super::settings::clean(&mut shape.alt_text) {
            fit.lose(LossKind::Character, "in the description of a picture");
        }
        self.figure(shape);
        if matches!(shape.figure, Figure::Group(_) | Figure::Canvas(_) | Figure::Chart(_) | Figure::Diagram(_)) {
            (shape.fill, shape.line, shape.shadow, shape.text) = (None, None, None, None);
            if !matches!(shape.figure, Figure::Group(_)) {
                (shape.rotation, shape.flip_horizontal, shape.flip_vertical) = Default::default();
            }
        }
        self.paint(shape);
        if let Some(text) = &mut shape.text {
            let mut own = sides(&text.margins, TEXT_MARGINS);
            self.fit.length(&mut own, 0, "margin in a text box");
            text.margins = margins(own.map(Some), TEXT_MARGINS);
            text.vertical_alignment =
                Some(text.vertical_alignment).filter(|&to| to != VerticalAlignment::Justify).unwrap_or_default();
            text.flow = Some(text.flow).filter(|&flow| flow != TextFlow::HorizontalTurned).unwrap_or_default();
            // A box that has text of its own starts a chain.
            text.chain.take_if(|link| {
                link.index > 0
                    && !text
                        .blocks
                        .iter()
                        .all(|block| matches!(block, Block::Paragraph(paragraph) if paragraph.runs.is_empty()))
            });
            text.blocks.retain(|_| text.chain.is_none_or(|link| link.index == 0));
        }
        let is_vml = matches!(
            shape.figure,
            Figure::WordArt(_) | Figure::Rule { .. } | Figure::Picture(Picture { object: Some(_), .. })
        );
        if self.fit.can.is_binary() || is_vml {
            through_office_art(shape);
        }
        if is_vml && !self.fit.can.is_binary() {
            shape.name =
                if shape.name.starts_with("_x0000_") { String::new() } else { shape.name.replace("_x0020_", " ") };
        }
    }

    fn figure(&mut self, shape: &mut Shape) {
        let fit = &mut *self.fit;
        match &mut shape.figure {
            Figure::Preset(preset) => {
                let kind = presets::kind(&preset.name);
                let is_kept = kind.is_some_and(|kind| presets::is_adjustable(kind) || preset.adjustments.is_empty())
                    || preset.name == "trapezoid";
                let is_known = presets::nearest_kind(&preset.name).is_some();
                if !is_known || fit.can.is_binary() && !is_kept {
                    fit.lose(LossKind::Drawing, "the form or proportions of a shape");
                }
                preset.adjustments.retain(|adjustment| {
                    !adjustment.0.is_empty() && adjustment.0.chars().all(|next| next.is_ascii_alphanumeric())
                });
                shape.figure = if is_known { shape.figure.clone() } else { rectangle() };
            }
            Figure::Freeform(outlines) => {
                let count: usize = outlines.iter().map(|outline| outline.strokes.len() + 3).sum();
                let mut options = Options::default();
                if count > MOST_POINTS {
                    fit.lose(LossKind::Drawing, "an outline has too many points")
                } else {
                    freeform::encode(outlines, &mut options)
                }
                shape.figure = Some(freeform::decode(&options))
                    .filter(|outlines| !outlines.is_empty())
                    .map_or_else(rectangle, Figure::Freeform);
            }
            Figure::Picture(picture) => {
                (picture.border, picture.alt_text) = (None, String::new());
                if self.pictures.fit_content(picture, fit) {
                    (picture.width, picture.height) = (shape.width, shape.height);
                } else {
                    shape.figure = rectangle();
                }
            }
            Figure::WordArt(art) => {
                art.text.retain(|character| super::ranges::is_printable(character) || character == '\n');
                art.font = plain_name(&art.font, 31).replace([';', '"', '\''], "").trim().into();
                fit.length([&mut art.size], 0, "font size");
            }
            Figure::Rule { share, alignment } => {
                (*share, *alignment) = ((*share).min(1000), (*alignment).min(Alignment::Right))
            }
            Figure::Group(_) | Figure::Canvas(_) => self.members(shape),
            _ => {}
        }
    }

    fn members(&mut self, group: &mut Shape) {
        // The members are placed by their shares of the group.
        (group.width, group.height) = (group.width.max(Twips(1)), group.height.max(Twips(1)));
        if let Figure::Canvas(members) = &mut group.figure {
            // Word 2002 and later take the first shape of a canvas for its ground.
            let ground = Shape::new(rectangle(), group.width, group.height);
            let is_ground = |first: &Shape| {
                (&first.figure, first.x, first.y, first.text.is_none()) == (&ground.figure, ground.x, ground.y, true)
            };
            if self.fit.can.is_binary() && !members.first().is_some_and(is_ground) {
                members.insert(0, ground);
            }
        }
        group.members_mut().iter_mut().for_each(|member| self.shape(member));
    }

    fn paint(&mut self, Shape { fill, line, shadow, .. }: &mut Shape) {
        let stays = fill.as_mut().is_none_or(|Fill { paint, transparency, .. }| {
            *transparency = (*transparency).min(100);
            match paint {
                Paint::Image(image) | Paint::Tiles(image) => {
                    self.fit.change(transparency, 0, "transparency of an image");
                    return self.pictures.fit_image(image, self.fit);
                }
                Paint::Gradient { stops, direction } if stops.len() > 1 => {
                    stops.truncate(255);
                    stops.iter_mut().for_each(|stop| {
                        *stop = (stop.0.min(100), if stop.1 == Color::Auto { Color::WHITE } else { stop.1 })
                    });
                    stops.sort_by_key(|stop| stop.0);
                    direction.iter_mut().for_each(|angle| angle.0 = angle.0.rem_euclid(Angle::TURN.0));
                    return true;
                }
                Paint::Gradient { stops, .. } => {
                    *paint = Paint::Solid(stops.first().map_or(Color::Auto, |stop| stop.1))
                }
                _ => {}
            }
            if let Paint::Solid(color) = paint {
                definite(color, Color::WHITE);
            }
            true
        });
        fill.take_if(|_| !stays);
        if let Some(line) = line {
            definite(&mut line.color, Color::BLACK);
            line.transparency = line.transparency.min(100);
            self.fit.length([&mut line.width], 0, "width of a line");
        }
        if let Some(shadow) = shadow {
            definite(&mut shadow.color, Color::BLACK);
            shadow.transparency = shadow.transparency.min(100);
            self.fit.length([&mut shadow.x, &mut shadow.y], -MOST, "shadow");
        }
    }

    fn placement(&mut self, placement: &mut Placement, shape: &Shape) {
        let (page, Placement { x, y, x_origin, y_origin, .. }) = (self.page, &mut *placement);
        let across = [page.page_width, page.margin_left, page.margin_right, shape.width];
        let down = [
            page.page_height,
            page.margin_top.max(-page.margin_top),
            page.margin_bottom.max(-page.margin_bottom),
            shape.height,
        ];
        for (position, origin, [whole, before, after, own]) in [(x, x_origin, across), (y, y_origin, down)] {
            *position = if *position == Position::InLine { Position::At(Twips::ZERO) } else { *position };
            // Word 2003 measures from no margin itself, so the place is worked out for an odd page.
            if self.fit.can.is_binary() && *origin > Origin::Character {
                let (start, room) = if matches!(origin, Origin::StartMargin | Origin::InsideMargin) {
                    (Twips::ZERO, before)
                } else {
                    (whole - after, after)
                };
                let offset = match *position {
                    Position::At(offset) => offset,
                    Position::Center => (room - own) / 2,
                    Position::End | Position::Outside => room - own,
                    _ => Twips::ZERO,
                };
                (*position, *origin) = (Position::At(start + offset), Origin::Page);
            }
            if let Position::At(offset) = position {
                self.fit.clamp([offset], Twips(-FARTHEST), Twips(FARTHEST), "place of a drawing");
            }
        }
        placement.wrap = if placement.wrap == Wrap::Auto { Wrap::Around } else { placement.wrap };
        if matches!(placement.wrap, Wrap::None | Wrap::NotBeside) {
            placement.sides = WrapSides::Both;
        }
        let (contour, end) = (&mut placement.contour, Outline::SIZE);
        if !matches!(placement.wrap, Wrap::Tight | Wrap::Through) {
            contour.clear();
        } else if !(3..MOST_POINTS).contains(&contour.len()) {
            *contour = vec![[0, 0], [0, end], [end, end], [end, 0], [0, 0]];
        }
        let mut gaps = sides(&placement.gaps, GAPS);
        self.fit.length(&mut gaps, 0, "distance of a drawing");
        placement.gaps = margins(gaps.map(Some), GAPS);
    }
}

/// Gives a shape the form that its properties in OfficeArt give back.
fn through_office_art(shape: &mut Shape) {
    let (art, size) = (Art::new(shape), [shape.width, shape.height]);
    let (members, object) = match std::mem::replace(&mut shape.figure, rectangle()) {
        Figure::Group(members) | Figure::Canvas(members) => (Some(members), None),
        Figure::Picture(picture) => (None, picture.object),
        _ => (None, None),
    };
    let text = shape.text.take();
    *shape = art.shape(size, members, false, &mut |_| {}).at(shape.x, shape.y);
    shape.text = text;
    if let Figure::Picture(picture) = &mut shape.figure {
        picture.object = object;
    }
}
