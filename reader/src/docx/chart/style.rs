//! Resolves the colours, lines and fonts that the elements of a chart state.

use model::plot::TextStyle;
use model::{Color, Line, Name, pt};
use wire::color::blend;
use wire::record::saturated;
use wire::units::twips;

use crate::docx::theme::Theme;
use crate::docx::tree::Node;

/// Where an element states the look of its text, from the weakest to the strongest.
const TEXT_PROPERTIES: [&str; 3] = ["txPr/p/pPr/defRPr", "tx/rich/p/pPr/defRPr", "tx/rich/p/r/rPr"];
/// How many accent colours a theme has.
const ACCENTS: usize = 6;

/// What the elements of a chart get unless they state their own.
pub struct ChartStyle<'t> {
    theme: &'t Theme,
    /// The text of the whole chart.
    pub text: TextStyle,
}

impl<'t> ChartStyle<'t> {
    pub fn new(theme: &'t Theme, space: &Node<'_>) -> Self {
        let text = TextStyle { font: theme.body_font(), size: 10.0, bold: false, color: Color::BLACK };
        let usual = Self { theme, text };
        Self { theme, text: usual.text_of(space) }
    }

    /// The look of an element's text.
    pub fn text_of(&self, owner: &Node<'_>) -> TextStyle {
        self.text_over(self.text.clone(), owner)
    }

    /// A style, changed by what an element states of its text.
    pub fn text_over(&self, mut style: TextStyle, owner: &Node<'_>) -> TextStyle {
        for stated in TEXT_PROPERTIES.into_iter().filter_map(|path| owner.at(path)) {
            // A name such as `+mn-lt` stands for a font of the theme.
            if let Some(font) = stated.at("latin").map(|font| font.string("typeface"))
                && !font.starts_with('+')
            {
                style.font = Some(Name::from(font));
            }
            if let Some(hundredths) = stated.number("sz") {
                let half_points = saturated::<u8>(hundredths / 50).max(2);
                style.size = f64::from(half_points) / 2.0;
            }
            if stated.get("b").is_some() {
                style.bold = stated.has("b");
            }
            if let Some(Some(color)) = self.color_in(stated) {
                style.color = color;
            }
        }
        style
    }

    /// The colour of the fill among some properties, if they state a fill. `noFill` gives `Some(None)`.
    pub fn color_in(&self, properties: &Node<'_>) -> Option<Option<Color>> {
        let fill = properties.children.iter().find(|child| child.name().ends_with("Fill"))?;
        let holder = fill.at("gsLst/gs").or(fill.at("fgClr")).unwrap_or(fill);
        Some(self.theme.color_in(holder))
    }

    /// Like [`Self::color_in`], for the shape properties of an element.
    pub fn fill_of(&self, owner: &Node<'_>) -> Option<Option<Color>> {
        self.color_in(owner.at("spPr")?)
    }

    /// The line that an element states, or else the usual one.
    pub fn line_of(&self, owner: &Node<'_>, usual: Option<Line>) -> Option<Line> {
        let Some(stated) = owner.at("spPr/ln") else { return usual };
        let color = self.color_in(stated).unwrap_or(usual.map(|line| line.color))?;
        let width = stated.number("w").map(twips).or(usual.map(|line| line.width));
        Some(Line::new(color, width.unwrap_or(pt(0.75))))
    }

    /// The colour of a series or point that states none: the theme's accents, then darker, then lighter.
    pub fn automatic_color(&self, index: usize) -> Option<Color> {
        let name = format!("accent{}", index % ACCENTS + 1);
        let accent = self.theme.color(&name).or(self.theme.usual_colors.get(name.as_str()).copied())?;
        let rounds = [accent, blend(accent, Color::BLACK, 100), blend(accent, Color::WHITE, 100)];
        Some(rounds[index / ACCENTS % rounds.len()])
    }
}
