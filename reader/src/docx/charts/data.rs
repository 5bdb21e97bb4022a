//! Reads the series of a chart from the values that it has stored.

use std::collections::BTreeMap;

use model::{Color, Timestamp, nearest};
use wire::art::paint::blend;
use wire::record::fitted;

use crate::docx::theme::Theme;
use crate::docx::tree::Node;

/// More than a page can show of a chart's data.
const MOST_POINTS: usize = 2000;
const MOST_SERIES: usize = 62;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Bars,
    Lines,
    Areas,
    Scatter,
    Pie,
    Radar,
}

/// The series that are drawn in one way, such as those of `barChart`.
pub struct Plot<'n, 'a> {
    pub node: &'n Node<'a>,
    pub kind: Kind,
    pub is_sideways: bool,
    pub is_stacked: bool,
    /// Each stack is a hundred percent.
    pub is_relative: bool,
    /// Each point has a colour of its own.
    is_varied: bool,
    pub categories: Vec<String>,
    pub series: Vec<Series<'n, 'a>>,
}

pub struct Series<'n, 'a> {
    pub node: &'n Node<'a>,
    pub name: String,
    /// One for each category.
    pub values: Vec<Option<f64>>,
    pub number_format: String,
    pub color: Option<Color>,
    /// One for each category.
    pub point_colors: Vec<Option<Color>>,
}

/// The stored values of a series or its categories, by their indexes.
fn stored<'n>(holder: Option<&'n Node<'_>>) -> BTreeMap<usize, &'n str> {
    let points = holder.into_iter().flat_map(|holder| holder.find("pt")).rev();
    let points = points.filter_map(|point| Some((fitted(point.number("idx")?), point.at("v")?.text.as_ref())));
    let literal = holder.and_then(|holder| holder.at("v")).map(|value| (0, value.text.as_ref()));
    points.filter(|point| point.0 < MOST_POINTS).chain(literal).collect()
}

fn number_format(holder: Option<&Node<'_>>) -> String {
    holder.and_then(|holder| Some(holder.find("formatCode").first()?.text.to_string())).unwrap_or_default()
}

/// The stored values as they are shown.
fn texts(holder: Option<&Node<'_>>) -> BTreeMap<usize, String> {
    let code = number_format(holder);
    let text =
        |text: &str| text.parse().ok().filter(|_| !code.is_empty()).map_or(text.into(), |number| shown(number, &code));
    stored(holder).into_iter().map(|(index, value)| (index, text(value))).collect()
}

pub fn numbers(holder: Option<&Node<'_>>, count: usize) -> Vec<Option<f64>> {
    let all = stored(holder);
    (0..count).map(|index| all.get(&index)?.trim().parse().ok().filter(|number: &f64| number.abs() < 1e100)).collect()
}

/// A number in a spreadsheet's format, as far as that is a date, a percentage or a count of decimals.
pub fn shown(number: f64, code: &str) -> String {
    let code = code.split(';').next().unwrap_or_default();
    if code.contains("yy") || code.contains("mmm") {
        // A spreadsheet counts the days from the end of 1899.
        let time = Timestamp::from_unix((i64::from(nearest(number)) - 25_569) * 86_400);
        return time.map_or(number.to_string(), |time| date(&time.to_string()[..10], code));
    }
    let (number, sign) = if code.contains('%') { (number * 100.0, "%") } else { (number, "") };
    if !code.contains('0') || code.contains('E') {
        return format!("{}{sign}", format!("{number:.9e}").parse().unwrap_or(number) + 0.0);
    }
    let decimals = code.split_once('.').map_or(0, |parts| parts.1.bytes().take_while(|&byte| byte == b'0').count());
    let mut digits = format!("{:.*}", decimals.min(15), number.abs());
    let whole = digits.find('.').filter(|_| decimals > 0).unwrap_or(digits.len());
    (3..whole).step_by(3).filter(|_| code.contains("#,#")).for_each(|group| digits.insert(whole - group, ','));
    let currency = code.replace("[$", "").chars().find(|sign| "$£¥€".contains(*sign)).map(String::from);
    format!("{}{}{digits}{sign}", if number < 0.0 { "-" } else { "" }, currency.unwrap_or_default())
}

/// A date in a format that has only numbers. Any other leaves it as it is given, with the year first.
fn date(given: &str, code: &str) -> String {
    let fields = code.split_inclusive(['/', '.', '-']).map(|field| {
        let name = field.trim_end_matches(['/', '.', '-']);
        let digits = match name.trim_end_matches('\\') {
            "yyyy" => &given[..4],
            "yy" => &given[2..4],
            "mm" => &given[5..7],
            "m" => given[5..7].trim_start_matches('0'),
            "dd" => &given[8..],
            "d" => given[8..].trim_start_matches('0'),
            _ => return None,
        };
        Some([digits, &field[name.len()..]].concat())
    });
    fields.collect::<Option<_>>().unwrap_or_else(|| given.into())
}

/// The text that `title` states.
pub fn title(node: &Node<'_>) -> String {
    let lines = node.find("p").into_iter().map(Node::all_text).chain(texts(Some(node)).into_values());
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

fn name(series: &Node<'_>) -> String {
    texts(series.at("tx")).into_values().collect::<Vec<_>>().join(" ")
}

/// The colour of the fill among some properties, if they state a fill. It may be none.
pub fn color_in(properties: &Node<'_>, theme: &Theme) -> Option<Option<Color>> {
    let fill = properties.children.iter().find(|child| child.name().ends_with("Fill"))?;
    Some(theme.paint(fill.at("gsLst/gs").or(fill.at("fgClr")).unwrap_or(fill)).map(|paint| paint.0))
}

pub fn fill_of(owner: &Node<'_>, theme: &Theme) -> Option<Option<Color>> {
    color_in(owner.at("spPr")?, theme)
}

/// The colour of a series or point that states none: the theme's six accents, then darker, then lighter.
fn usual_color(index: usize, theme: &Theme) -> Option<Color> {
    let name = format!("accent{}", index % 6 + 1);
    let accent = theme.color(&name).or(theme.usual_colors.get(name.as_str()).copied())?;
    Some([accent, blend(accent, Color::BLACK, 100), blend(accent, Color::WHITE, 100)][index / 6 % 3])
}

impl<'n, 'a> Plot<'n, 'a> {
    /// Reads one, unless it is of a kind that isn't drawn or has no values.
    pub fn read(node: &'n Node<'a>, theme: &Theme) -> Option<Self> {
        let kind = match node.name().replace("3D", "").as_str() {
            "barChart" => Kind::Bars,
            "lineChart" => Kind::Lines,
            "areaChart" => Kind::Areas,
            "scatterChart" => Kind::Scatter,
            "pieChart" | "doughnutChart" => Kind::Pie,
            "radarChart" => Kind::Radar,
            _ => return None,
        };
        let all: Vec<&Node<'_>> = node.all("ser").collect();
        let values_of = |series: &'n Node<'a>| series.at("val").or(series.at("yVal"));
        let last = all.iter().filter_map(|series| stored(values_of(series)).into_keys().next_back()).max();
        let count = last.filter(|&last| last + 1 < MOST_POINTS && all.len() <= MOST_SERIES)? + 1;
        let varies = node.at("varyColors").is_some_and(|varies| varies.element.is_on());
        let is_varied =
            kind == Kind::Pie || kind == Kind::Bars && varies && all.len() == 1 && all[0].at("spPr").is_none();
        let series = all.iter().zip(1..).map(|(&node, number)| {
            let line = || {
                color_in(node.at("spPr/ln")?, theme).filter(|_| !matches!(kind, Kind::Bars | Kind::Areas | Kind::Pie))
            };
            let stated = line().flatten().map(Some).or(fill_of(node, theme));
            let color = stated.unwrap_or_else(|| {
                usual_color(node.at("idx").and_then(|index| index.number("val")).map_or(0, fitted), theme)
            });
            let mut point_colors: Vec<_> = (0..count)
                .map(|index| if is_varied && stated.is_none() { usual_color(index, theme) } else { color })
                .collect();
            for point in node.all("dPt") {
                let slot =
                    point.at("idx").and_then(|index| point_colors.get_mut(fitted::<usize>(index.number("val")?)));
                slot.zip(fill_of(point, theme)).into_iter().for_each(|(slot, color)| *slot = color);
            }
            let name = Some(name(node)).filter(|name| !name.is_empty()).unwrap_or_else(|| format!("Series{number}"));
            let (values, number_format) = (numbers(values_of(node), count), number_format(values_of(node)));
            Series { node, name, values, number_format, color, point_colors }
        });
        let (mut names, grouping) = (texts(all[0].at("cat")), node.value("grouping").unwrap_or_default());
        let is_numbered = names.is_empty();
        let category =
            |index: usize| if is_numbered { (index + 1).to_string() } else { names.remove(&index).unwrap_or_default() };
        Some(Self {
            node,
            kind,
            is_sideways: node.value("barDir").is_some_and(|direction| direction == "bar"),
            is_stacked: grouping.ends_with("tacked"),
            is_relative: grouping == "percentStacked",
            is_varied,
            categories: (0..count).map(category).collect(),
            series: series.collect(),
        })
    }

    /// The names that its legend has, with their colours.
    pub fn legend(&self) -> Vec<(&str, Option<Color>)> {
        if self.is_varied {
            return self
                .categories
                .iter()
                .map(String::as_str)
                .zip(self.series[0].point_colors.iter().copied())
                .collect();
        }
        self.series.iter().map(|series| (series.name.as_str(), series.color)).collect()
    }

    /// For each series and category, where on the axis of values the point starts and ends.
    pub fn spans(&self) -> Vec<Vec<Option<[f64; 2]>>> {
        let total =
            |index: usize| self.series.iter().filter_map(|series| series.values[index]).map(f64::abs).sum::<f64>();
        let totals: Vec<f64> = (0..self.categories.len())
            .map(|index| if self.is_relative { total(index).max(1e-100) } else { 1.0 })
            .collect();
        // Bars below zero have a stack of their own.
        let mut stacks = vec![[0.0; 2]; totals.len()];
        let each = self.series.iter().map(|series| {
            let points = series.values.iter().zip(&totals).zip(&mut stacks).map(|((value, total), stacks)| {
                let value = value.or((self.is_stacked && self.kind != Kind::Bars).then_some(0.0))? / total;
                let top = &mut stacks[usize::from(self.kind == Kind::Bars && value < 0.0)];
                let start = if self.is_stacked { std::mem::replace(top, *top + value) } else { 0.0 };
                Some([start, start + value])
            });
            points.collect()
        });
        each.collect()
    }

    /// The label of a point with the element that formats it, if it has one.
    pub fn label(&self, series: &Series<'n, 'a>, index: usize) -> Option<(String, &'n Node<'a>)> {
        let (settings, value) = (series.node.at("dLbls").or(self.node.at("dLbls"))?, series.values[index]?);
        let shows = |name: &str| settings.at(name).is_some_and(|switch| switch.element.is_on());
        let code = settings
            .at("numFmt")
            .filter(|format| !format.has("sourceLinked"))
            .map(|format| format.string("formatCode"));
        let share = || shown(value.abs() / series.values.iter().flatten().map(|value| value.abs()).sum::<f64>(), "0%");
        let parts = [
            shows("showSerName").then(|| series.name.clone()),
            shows("showCatName").then(|| self.categories[index].clone()),
            shows("showVal").then(|| shown(value, code.as_ref().unwrap_or(&series.number_format))),
            (shows("showPercent") && self.kind == Kind::Pie).then(share),
        ];
        Some((parts.into_iter().flatten().collect::<Vec<_>>().join(", "), settings)).filter(|label| !label.0.is_empty())
    }
}
