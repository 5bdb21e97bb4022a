//! Collects the shapes of a chart: rectangles, markers, lines and pieces of text.

use model::plot::TextStyle;
use model::*;

use super::area::{Area, Point};

/// Longer text is no label.
const LONGEST_LABEL: usize = 255;
/// The characters from here on are as wide as they are high.
const FIRST_EAST_ASIAN: char = '\u{2E80}';
const MARKER_SIZE: f64 = 5.0;

pub fn line_height(style: &TextStyle) -> f64 {
    style.size * 1.25
}

/// About how wide a text is.
pub fn text_width(text: &str, style: &TextStyle) -> f64 {
    let ems = text.chars().take(LONGEST_LABEL).map(|letter| if letter < FIRST_EAST_ASIAN { 0.55 } else { 1.0 });
    ems.sum::<f64>() * style.size
}

/// About how wide the widest of some texts is.
pub fn widest<'t>(texts: impl IntoIterator<Item = &'t str>, style: &TextStyle) -> f64 {
    texts.into_iter().map(|text| text_width(text, style)).fold(0.0, f64::max)
}

fn preset(name: &str) -> Figure {
    Figure::Preset(Preset::new(name))
}

fn shape_in(area: Area, figure: Figure) -> Shape {
    Shape::new(figure, pt(area.width.max(0.0)), pt(area.height.max(0.0))).at(pt(area.x), pt(area.y))
}

#[derive(Default)]
pub struct Canvas {
    /// From back to front.
    pub shapes: Vec<Shape>,
}

impl Canvas {
    /// Adds a shape, unless nothing of it would show.
    fn add(&mut self, figure: Figure, area: Area, fill: Option<Color>, line: Option<Line>) {
        if fill.is_some() || line.is_some() {
            let mut shape = shape_in(area, figure).line(line);
            shape.fill = fill.map(Fill::from);
            self.shapes.push(shape);
        }
    }

    pub fn rectangle(&mut self, area: Area, fill: Option<Color>, line: Option<Line>) {
        self.add(preset("rect"), area, fill, line);
    }

    pub fn marker(&mut self, centre: Point, fill: Option<Color>) {
        self.add(preset("ellipse"), Area::centred(centre, MARKER_SIZE, MARKER_SIZE), fill, None);
    }

    /// Straight lines through some points.
    pub fn polyline(&mut self, points: &[Point], line: Option<Line>) {
        self.path(points, None, line);
    }

    /// The area within some points.
    pub fn polygon(&mut self, points: &[Point], fill: Option<Color>) {
        self.path(points, fill, None);
    }

    fn path(&mut self, points: &[Point], fill: Option<Color>, line: Option<Line>) {
        if points.len() < 2 {
            return;
        }
        let area = Area::around(points);
        if points.len() == 2 && area.width.min(area.height) == 0.0 {
            return self.add(preset("line"), area, fill, line);
        }
        let share = |offset: f64, whole: f64| nearest(offset / whole.max(1e-9) * f64::from(Outline::SIZE));
        let corner = |point: &Point| [share(point.x - area.x, area.width), share(point.y - area.y, area.height)];
        let mut outline = Outline::polygon(points.iter().map(corner));
        if fill.is_none() {
            // The last stroke leads back to the start.
            outline.strokes.pop();
        }
        self.add(Figure::Freeform(vec![outline]), area, fill, line);
    }

    /// Text at the left, the centre or the right of an area.
    pub fn text(&mut self, text: &str, style: &TextStyle, mut area: Area, alignment: Alignment) {
        if text.trim().is_empty() {
            return;
        }
        // The width of the text is a guess, so one that seems to fit gets more room and stays on its line.
        let width = text_width(text, style);
        if width <= area.width + 1.0 {
            let spare = width / 3.0 + 2.0;
            area.width += spare;
            area.x -= match alignment {
                Alignment::Center => spare / 2.0,
                Alignment::Right => spare,
                _ => 0.0,
            };
        }
        let none = Some(Twips::ZERO);
        let mut shape = shape_in(area, preset("rect"));
        shape.text = Some(make!(ShapeText {
            blocks: vec![paragraph(text, style, alignment).into()],
            margins: make!(Margins { top: none, left: none, bottom: none, right: none }),
            vertical_alignment: VerticalAlignment::Center,
        }));
        self.shapes.push(shape);
    }

    /// A line of text next to a point, in some direction from it.
    pub fn text_near(&mut self, text: &str, style: &TextStyle, point: Point, direction: Point) {
        let width = text_width(text, style);
        let height = line_height(style);
        let centre =
            Point { x: point.x + direction.x * (width / 2.0 + 3.0), y: point.y + direction.y * (height / 2.0 + 2.0) };
        let alignment = match direction.x {
            0.5.. => Alignment::Left,
            ..=-0.5 => Alignment::Right,
            _ => Alignment::Center,
        };
        self.text(text, style, Area::centred(centre, width, height), alignment);
    }
}

/// A paragraph that takes no spacing or indent from the document's styles.
fn paragraph(text: &str, style: &TextStyle, alignment: Alignment) -> Paragraph {
    let text: String = text.chars().take(LONGEST_LABEL).collect();
    let mut run = Run::new(text).size(pt(style.size)).color(style.color);
    if let Some(font) = &style.font {
        run = run.font(font.clone());
    }
    run.format.bold = style.bold.then_some(true);
    let mut paragraph =
        Paragraph::new().align(alignment).spacing(Twips::ZERO, Twips::ZERO).line_spacing(LineSpacing::times(1.0));
    paragraph.format.indent_left = Some(Twips::ZERO);
    paragraph.format.indent_first_line = Some(Twips::ZERO);
    paragraph.mark = run.format.clone();
    paragraph.run(run)
}
