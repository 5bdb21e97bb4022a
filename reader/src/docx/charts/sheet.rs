//! Collects the shapes of a chart. All measures are in points.

use model::*;
use wire::record::fitted;

use super::data::{Plot, Series, color_in};
use crate::docx::theme::Theme;
use crate::docx::tree::Node;

pub type Spot = [f64; 2];

/// Longer text is no label.
const LONGEST_LABEL: usize = 255;

#[derive(Clone, Copy)]
pub struct Area {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Area {
    /// The least area that holds some spots.
    pub fn around(spots: &[Spot]) -> Self {
        let ends = |axis: usize| {
            spots.iter().fold([f64::MAX, f64::MIN], |ends, spot| [ends[0].min(spot[axis]), ends[1].max(spot[axis])])
        };
        let [[x, right], [y, bottom]] = [0, 1].map(ends);
        Self { x, y, width: right - x, height: bottom - y }
    }

    pub fn centred([x, y]: Spot, width: f64, height: f64) -> Self {
        Self { x: x - width / 2.0, y: y - height / 2.0, width, height }
    }

    pub fn centre(self) -> Spot {
        [self.x + self.width / 2.0, self.y + self.height / 2.0]
    }

    pub fn inset(self, gap: f64) -> Self {
        Self::centred(self.centre(), self.width - 2.0 * gap, self.height - 2.0 * gap)
    }

    pub fn take_top(&mut self, height: f64) -> Self {
        (self.y, self.height) = (self.y + height, self.height - height);
        Self { y: self.y - height, height, ..*self }
    }

    pub fn take_bottom(&mut self, height: f64) -> Self {
        self.height -= height;
        Self { y: self.y + self.height, height, ..*self }
    }

    pub fn take_left(&mut self, width: f64) -> Self {
        (self.x, self.width) = (self.x + width, self.width - width);
        Self { x: self.x - width, width, ..*self }
    }

    pub fn take_right(&mut self, width: f64) -> Self {
        self.width -= width;
        Self { x: self.x + self.width, width, ..*self }
    }

    fn shape(self, figure: Figure) -> Shape {
        Shape::new(figure, pt(self.width.max(0.0)), pt(self.height.max(0.0))).at(pt(self.x), pt(self.y))
    }
}

#[derive(Clone)]
pub struct Lettering {
    pub font: Option<Name>,
    pub size: f64,
    pub bold: bool,
    pub color: Color,
}

impl Lettering {
    pub fn height(&self) -> f64 {
        self.size * 1.25
    }

    /// About how wide a text is.
    pub fn width(&self, text: &str) -> f64 {
        text.chars().take(LONGEST_LABEL).map(|letter| if letter < '\u{2E80}' { 0.55 } else { 1.0 }).sum::<f64>()
            * self.size
    }
}

pub struct Sheet<'t> {
    theme: &'t Theme,
    /// That of the whole chart.
    pub lettering: Lettering,
    pub states_size: bool,
    pub shapes: Vec<Shape>,
}

impl<'t> Sheet<'t> {
    pub fn new(theme: &'t Theme, space: &Node<'_>) -> Self {
        let lettering = Lettering { font: theme.body_font(), size: 10.0, bold: false, color: Color::BLACK };
        let states_size = space.at("txPr/p/pPr/defRPr").is_some_and(|stated| stated.get("sz").is_some());
        let sheet = Self { theme, lettering, states_size, shapes: Vec::new() };
        Self { lettering: sheet.lettering_of(space), ..sheet }
    }

    pub fn lettering_of(&self, owner: &Node<'_>) -> Lettering {
        self.styled(self.lettering.clone(), owner)
    }

    /// Lettering with what an element states of its text.
    pub fn styled(&self, mut lettering: Lettering, owner: &Node<'_>) -> Lettering {
        let paths = ["txPr/p/pPr/defRPr", "tx/rich/p/pPr/defRPr", "tx/rich/p/r/rPr"];
        for stated in paths.into_iter().filter_map(|path| owner.at(path)) {
            let font = stated.at("latin").map(|font| font.string("typeface")).filter(|name| !name.starts_with('+'));
            lettering.font = font.map(Name::from).or(lettering.font);
            let half_points = stated.number("sz").map(|size| fitted::<u8>(size / 50).max(2));
            lettering.size = half_points.map_or(lettering.size, |size| f64::from(size) / 2.0);
            lettering.bold = stated.get("b").map_or(lettering.bold, |_| stated.has("b"));
            lettering.color = color_in(stated, self.theme).flatten().unwrap_or(lettering.color);
        }
        lettering
    }

    /// The line that an element states, or else the usual one.
    pub fn line_of(&self, owner: &Node<'_>, usual: Option<Line>) -> Option<Line> {
        let Some(stated) = owner.at("spPr/ln") else { return usual };
        let color = color_in(stated, self.theme).unwrap_or(usual.map(|line| line.color))?;
        let width = stated.number("w").map(wire::art::paint::twips).or(usual.map(|line| line.width));
        Some(Line::new(color, width.unwrap_or(pt(0.75))))
    }

    /// The line of an axis or a grid.
    pub fn rule_of(&self, owner: &Node<'_>) -> Option<Line> {
        self.line_of(owner, Some(Line::new(Color::hex(0x878787), pt(0.75))))
    }

    /// The line through the points of a series.
    pub fn curve_of(&self, series: &Series<'_, '_>) -> Option<Line> {
        self.line_of(series.node, series.color.map(|color| Line::new(color, pt(2.25))))
    }

    fn add(&mut self, mut shape: Shape, fill: Option<Color>, line: Option<Line>) {
        (shape.fill, shape.line) = (fill.map(Fill::from), line);
        self.shapes.extend(Some(shape).filter(|_| fill.is_some() || line.is_some()));
    }

    pub fn rectangle(&mut self, area: Area, fill: Option<Color>, line: Option<Line>) {
        self.add(area.shape(Figure::Preset(Preset::new("rect"))), fill, line);
    }

    pub fn dot(&mut self, centre: Spot, fill: Option<Color>) {
        self.add(Area::centred(centre, 5.0, 5.0).shape(Figure::Preset(Preset::new("ellipse"))), fill, None);
    }

    /// Straight lines through some spots, which are closed if they are filled.
    pub fn path(&mut self, spots: &[Spot], fill: Option<Color>, line: Option<Line>) {
        if spots.len() < 2 {
            return;
        }
        let area = Area::around(spots);
        let share = |offset: f64, whole: f64| nearest(offset / whole.max(1e-9) * f64::from(Outline::SIZE));
        let points = spots.iter().map(|[x, y]| [share(x - area.x, area.width), share(y - area.y, area.height)]);
        let mut outline = Outline::polygon(points);
        if fill.is_none() {
            outline.strokes.pop();
        }
        let is_straight = spots.len() == 2 && area.width.min(area.height) == 0.0;
        let figure = if is_straight { Figure::Preset(Preset::new("line")) } else { Figure::Freeform(vec![outline]) };
        self.add(area.shape(figure), fill, line);
    }

    /// Text in an area, at a share of the way from its left to its right: 0, a half or 1.
    pub fn text(&mut self, text: &str, lettering: &Lettering, area: Area, place: f64) {
        if text.trim().is_empty() {
            return;
        }
        let mut run = Run::new(text.chars().take(LONGEST_LABEL).collect::<String>()).size(pt(lettering.size));
        run = lettering.font.iter().cloned().fold(run.color(lettering.color), Run::font);
        run.format.bold = lettering.bold.then_some(true);
        let alignment = [Alignment::Left, Alignment::Center, Alignment::Right][fitted::<usize>(nearest(place * 2.0))];
        let mut paragraph =
            Paragraph::new().align(alignment).spacing(Twips::ZERO, Twips::ZERO).line_spacing(LineSpacing::times(1.0));
        (paragraph.format.indent_left, paragraph.format.indent_first_line) = (Some(Twips::ZERO), Some(Twips::ZERO));
        paragraph.mark = run.format.clone();
        // The width of the text is a guess, so one that seems to fit gets more room and stays on its line.
        let spare = if lettering.width(text) <= area.width + 1.0 { lettering.width(text) / 3.0 + 2.0 } else { 0.0 };
        let mut shape = Area { x: area.x - spare * place, width: area.width + spare, ..area }
            .shape(Figure::Preset(Preset::new("rect")));
        let none = Some(Twips::ZERO);
        shape.text = Some(make!(ShapeText {
            blocks: vec![paragraph.run(run).into()],
            margins: make!(Margins { top: none, left: none, bottom: none, right: none }),
            vertical_alignment: VerticalAlignment::Center,
        }));
        self.shapes.push(shape);
    }

    /// A line of text beside a spot. Each part of the direction is from -1 to 1.
    pub fn beside(&mut self, text: &str, lettering: &Lettering, [x, y]: Spot, direction: Spot) {
        let (width, height) = (lettering.width(text), lettering.height());
        let centre = [x + direction[0] * (width / 2.0 + 3.0), y + direction[1] * (height / 2.0 + 2.0)];
        self.text(text, lettering, Area::centred(centre, width, height), 0.5 - direction[0].round() / 2.0);
    }

    /// The label of a point, if it has one.
    pub fn label<'n, 'a>(
        &mut self,
        plot: &Plot<'n, 'a>,
        (series, index): (&Series<'n, 'a>, usize),
        spot: Spot,
        direction: Spot,
    ) {
        if let Some((text, settings)) = plot.label(series, index) {
            self.beside(&text, &self.lettering_of(settings), spot, direction);
        }
    }
}
