//! The attributes by which VML spells out the properties of OfficeArt. Each is declared once, for both directions.

use model::{Color, Outline, Stroke, Twips};

use super::values::{self, Hex, is_on, scaled};
use super::xml::Xml;
use crate::art::options::{Options, Switch, id, switch};
use crate::art::paint::{emu, from_fixed};
use crate::art::pen::{FIXED, Pen, calculate};
use crate::record::{Wire, fitted};
use crate::winword::properties::decoration::colorref;

/// How a value is spelled.
#[derive(Clone, Copy)]
enum Form {
    Color(u16),
    /// So many lengths, of properties that follow each other.
    Lengths(u16, u16),
    /// So many whole numbers.
    Numbers(u16, u16),
    /// A number with 16 binary places, or a whole one before this suffix.
    Fixed(u16, &'static str),
    Points(u16),
    FontSize(u16),
    Text(u16),
    /// The names of the values from 0.
    Names(u16, &'static str),
    On(Switch),
    /// A switch that this word turns on.
    Word(Switch, &'static str),
}

const ARROWS: &str = "none block classic diamond oval open";
const WIDTHS: &str = "narrow medium wide";
const LENGTHS: &str = "short medium long";
const DASHES: &str =
    "solid shortdash shortdot shortdashdot shortdashdotdot dot dash longdash dashdot longdashdot longdashdotdot";
const X_ORIGINS: &str = "margin page text char left-margin-area right-margin-area inner-margin-area outer-margin-area";
const Y_ORIGINS: &str = "margin page text line top-margin-area bottom-margin-area inner-margin-area outer-margin-area";

/// The element (none for the shape itself), the attribute or, after a dot, the rule in its style, and the property.
#[rustfmt::skip]
const ATTRIBUTES: &[(&str, &str, Form)] = {
    use Form::*;
    &[
        ("", "alt", Text(id::DESCRIPTION)), ("", "adj", Numbers(id::ADJUST, 8)), ("", "wrapcoords", Points(id::WRAP_POLYGON)),
        ("", "filled", On(switch::FILLED)), ("", "fillcolor", Color(id::FILL_COLOR)), ("", "stroked", On(switch::LINE)),
        ("", "strokecolor", Color(id::LINE_COLOR)), ("", "strokeweight", Lengths(id::LINE_WIDTH, 1)),
        ("", "o:allowincell", On(switch::LAYOUT_IN_CELL)), ("", "o:allowoverlap", On(switch::ALLOW_OVERLAP)),
        ("", "o:hr", On(switch::HORIZONTAL_RULE)), ("", "o:hrnoshade", On(switch::NO_SHADE_RULE)),
        ("", "o:hrpct", Numbers(id::RULE_SHARE, 1)), ("", "o:hralign", Names(id::RULE_ALIGNMENT, "left center right")),
        ("", "o:bullet", On(switch::IS_BULLET)), ("", "editas", Names(id::DIAGRAM_TYPE, "canvas")),
        ("", ".rotation", Fixed(id::ROTATION, "fd")), ("", ".visibility", Word(switch::HIDDEN, "hidden")),
        ("", ".mso-wrap-style", Names(id::WRAP_TEXT, "square tight none")),
        ("", ".mso-wrap-distance-left", Lengths(id::WRAP_DISTANCE_LEFT, 1)),
        ("", ".mso-wrap-distance-top", Lengths(id::WRAP_DISTANCE_LEFT + 1, 1)),
        ("", ".mso-wrap-distance-right", Lengths(id::WRAP_DISTANCE_LEFT + 2, 1)),
        ("", ".mso-wrap-distance-bottom", Lengths(id::WRAP_DISTANCE_LEFT + 3, 1)),
        ("", ".mso-position-horizontal", Names(id::POS_H, "absolute left center right inside outside")),
        ("", ".mso-position-horizontal-relative", Names(id::POS_H + 1, X_ORIGINS)),
        ("", ".mso-position-vertical", Names(id::POS_V, "absolute top center bottom inside outside")),
        ("", ".mso-position-vertical-relative", Names(id::POS_V + 1, Y_ORIGINS)),
        ("", ".v-text-anchor", Names(id::ANCHOR_TEXT, "top middle bottom top-center middle-center bottom-center")),
        ("fill", "type", Names(id::FILL_TYPE, "solid pattern tile frame - - gradientRadial gradient")),
        ("fill", "opacity", Fixed(id::FILL_OPACITY, "f")), ("fill", "color2", Color(id::FILL_BACK_COLOR)),
        ("fill", "angle", Fixed(id::FILL_ANGLE, "fd")), ("fill", "focus", Numbers(id::FILL_FOCUS, 1)),
        ("stroke", "opacity", Fixed(id::LINE_OPACITY, "f")), ("stroke", "dashstyle", Names(id::LINE_DASHING, DASHES)),
        ("stroke", "linestyle", Names(id::LINE_STYLE, "single thinThin thickThin thinThick thickBetweenThin")),
        ("stroke", "startarrow", Names(id::LINE_START_ARROWHEAD, ARROWS)), ("stroke", "endarrow", Names(id::LINE_START_ARROWHEAD + 1, ARROWS)),
        ("stroke", "startarrowwidth", Names(id::LINE_START_ARROW_WIDTH, WIDTHS)),
        ("stroke", "startarrowlength", Names(id::LINE_START_ARROW_WIDTH + 1, LENGTHS)),
        ("stroke", "endarrowwidth", Names(id::LINE_START_ARROW_WIDTH + 2, WIDTHS)),
        ("stroke", "endarrowlength", Names(id::LINE_START_ARROW_WIDTH + 3, LENGTHS)),
        ("shadow", "on", On(switch::SHADOW)), ("shadow", "color", Color(id::SHADOW_COLOR)),
        ("shadow", "opacity", Fixed(id::SHADOW_OPACITY, "f")), ("shadow", "offset", Lengths(id::SHADOW_OFFSET_X, 2)),
        ("extrusion", "on", On(switch::THREE_D)),
        ("imagedata", "croptop", Fixed(id::CROP_FROM_TOP, "f")), ("imagedata", "cropbottom", Fixed(id::CROP_FROM_BOTTOM, "f")),
        ("imagedata", "cropleft", Fixed(id::CROP_FROM_LEFT, "f")), ("imagedata", "cropright", Fixed(id::CROP_FROM_RIGHT, "f")),
        ("imagedata", "gain", Fixed(id::PICTURE_CONTRAST, "f")), ("imagedata", "blacklevel", Fixed(id::PICTURE_BRIGHTNESS, "f")),
        ("imagedata", "grayscale", On(switch::PICTURE_GRAY)),
        ("textpath", "on", On(switch::GTEXT)), ("textpath", "fitshape", On(switch::GTEXT_STRETCH)), ("textpath", "string", Text(id::GTEXT)),
        ("textpath", ".font-family", Text(id::GTEXT_FONT)), ("textpath", ".font-size", FontSize(id::GTEXT_SIZE)),
        ("textpath", ".font-weight", Word(switch::GTEXT_BOLD, "bold")), ("textpath", ".font-style", Word(switch::GTEXT_ITALIC, "italic")),
        ("textbox", "inset", Lengths(id::TEXT_LEFT, 4)), ("textbox", ".mso-fit-shape-to-text", On(switch::FIT_SHAPE_TO_TEXT)),
        ("textbox", ".layout-flow", Names(id::TEXT_FLOW, "horizontal vertical-ideographic vertical vertical horizontal-ideographic")),
        ("textbox", ".mso-layout-flow-alt", Names(id::TEXT_FLOW, "- - bottom-to-top top-to-bottom")),
    ]
};
/// Attributes of other elements that say the same as one of the shape.
const ALIASES: [[&str; 3]; 5] = [
    ["fill", "on", "filled"],
    ["fill", "color", "fillcolor"],
    ["stroke", "on", "stroked"],
    ["stroke", "color", "strokecolor"],
    ["stroke", "weight", "strokeweight"],
];

#[rustfmt::skip]
const COLORS: [(&str, u32); 21] = [
    ("black", 0), ("silver", 0xC0C0C0), ("gray", 0x808080), ("white", 0xFFFFFF), ("maroon", 0x800000), ("red", 0xFF0000),
    ("purple", 0x800080), ("fuchsia", 0xFF00FF), ("green", 0x008000), ("lime", 0x00FF00), ("olive", 0x808000),
    ("yellow", 0xFFFF00), ("navy", 0x000080), ("blue", 0x0000FF), ("teal", 0x008080), ("aqua", 0x00FFFF),
    ("cyan", 0x00FFFF), ("magenta", 0xFF00FF), ("orange", 0xFFA500), ("window", 0xFFFFFF), ("windowText", 0),
];

/// The colour of one of the basic names.
pub fn named_color(name: &str) -> Option<Color> {
    COLORS.iter().find(|known| known.0.eq_ignore_ascii_case(name)).map(|known| Color::hex(known.1))
}

fn color(text: &str) -> Option<u32> {
    let (first, rest) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
    if let Some(base) = [("fill", 0xF0), ("line", 0xF2)].into_iter().find(|base| base.0 == first) {
        let (change, share) = rest.trim_end_matches(')').split_once('(').unwrap_or_default();
        let change =
            ["darken", "lighten"].iter().position(|&known| known == change).map_or(0, |index| fitted(index + 1));
        return Some(u32::from_le_bytes([base.1, change, share.parse().unwrap_or(0), 0x10]));
    }
    let short = first
        .strip_prefix('#')
        .filter(|digits| digits.len() == 3)
        .map(|digits| digits.chars().flat_map(|digit| [digit; 2]).collect::<String>());
    named_color(first).or_else(|| values::color(short.as_deref().unwrap_or(first))).map(colorref)
}

fn fixed(text: &str) -> Option<i64> {
    let by_suffix = [("fd", 1.0), ("f", 1.0), ("%", FIXED / 100.0), ("", FIXED)];
    by_suffix.into_iter().find_map(|(suffix, factor)| scaled(text.trim().strip_suffix(suffix)?, factor))
}

/// The value of a rule in a style.
pub fn rule<'a>(style: &'a str, name: &str) -> Option<&'a str> {
    style
        .split(';')
        .filter_map(|rule| rule.split_once(':'))
        .rfind(|rule| rule.0.trim() == name)
        .map(|rule| rule.1.trim())
}

/// The numbers in a list. One that is missing is 0.
pub fn numbers(text: &str) -> Vec<i64> {
    text.split([',', ' ']).map(|number| values::integer(number).unwrap_or(0)).collect()
}

/// Takes in the attributes of an element.
pub fn read(element: &str, get: &dyn Fn(&str) -> Option<String>, options: &mut Options) {
    let style = get("style").unwrap_or_default();
    for &(owner, attribute, form) in ATTRIBUTES {
        let value = match attribute.strip_prefix('.') {
            Some(name) if owner == element => {
                rule(&style, name).map(|value| value.trim_matches(['"', '\'']).to_owned())
            }
            None if owner == element => get(attribute.trim_start_matches("o:")),
            _ => ALIASES
                .iter()
                .find(|alias| alias[0] == element && alias[2] == attribute)
                .and_then(|alias| get(alias[1])),
        };
        value.into_iter().for_each(|value| _ = read_value(form, &value, options));
    }
    if let Some(stops) = get("colors").filter(|_| element == "fill") {
        let stop = |stop: &str| {
            stop.trim().split_once(' ').and_then(|(place, name)| Some([color(name)?, fitted(fixed(place)?)]))
        };
        options
            .set_array(id::FILL_SHADE_COLORS, &stops.split(';').filter_map(stop).take(256).collect::<Vec<[u32; 2]>>());
    }
}

fn read_value(form: Form, value: &str, options: &mut Options) -> Option<()> {
    match form {
        Form::Color(id) => options.set(id, color(value)?),
        Form::Lengths(first, count) => {
            let lengths = (first..first + count)
                .zip(value.split(','))
                .filter_map(|(id, text)| Some((id, values::length(text.trim(), 1.0 / 635.0)?)));
            lengths.for_each(|(id, length)| options.set_length(id, length));
        }
        Form::Numbers(first, count) => {
            let numbers = (first..first + count)
                .zip(value.split(','))
                .filter_map(|(id, text)| Some((id, values::integer(text.trim_end_matches('%'))?)));
            numbers.for_each(|(id, number)| options.set_signed(id, fitted(number)));
        }
        Form::Fixed(id, _) => options.set_signed(id, fitted(fixed(value)?)),
        Form::Points(id) => {
            let numbers: Vec<i32> = numbers(value).into_iter().map(fitted).take(0x8000).collect();
            options.set_array(id, numbers.as_chunks::<2>().0);
        }
        Form::FontSize(id) => options.set_signed(id, crate::art::paint::to_fixed(values::length(value, 20.0)?.0, 20)),
        Form::Text(id) => options.set_text(id, value),
        Form::Names(id, names) => {
            // Word writes the short dashes as their lengths.
            let value = [("3 1", "shortdash"), ("1 1", "shortdot")]
                .into_iter()
                .find(|row| row.0 == value)
                .map_or(value, |row| row.1);
            let known = (0..).zip(names.split(' ')).filter(|name| name.1.eq_ignore_ascii_case(value));
            options.set(id, known.last()?.0);
        }
        Form::On(switch) => options.set_switch(switch, is_on(value)),
        Form::Word(switch, word) => options.set_switch(switch, value == word),
    }
    Some(())
}

/// A length as VML has it.
pub fn points(length: Twips) -> String {
    format!("{}pt", length.points())
}

fn spell(form: Form, options: &Options) -> Option<String> {
    let list = |first: u16, count: u16, one: &dyn Fn(u16) -> Option<String>| {
        let all = (first..first + count).map(|id| one(id).unwrap_or_default()).collect::<Vec<_>>().join(",");
        Some(all.trim_end_matches(',').to_owned()).filter(|all| !all.is_empty())
    };
    match form {
        Form::Color(id) => options.number(id).map(|_| format!("#{}", Hex(options.color(id, Color::BLACK)))),
        Form::Lengths(first, count) => list(first, count, &|id| options.length(id).map(points)),
        Form::Numbers(id::FILL_FOCUS, _) => options.signed(id::FILL_FOCUS).map(|focus| format!("{focus}%")),
        Form::Numbers(first, count) => list(first, count, &|id| options.signed(id).map(|number| number.to_string())),
        Form::Fixed(id, "fd") if options.signed(id)? % (1 << 16) == 0 => {
            options.signed(id).map(|angle| (angle >> 16).to_string())
        }
        Form::Fixed(id, suffix) => options.signed(id).map(|number| format!("{number}{suffix}")),
        Form::Points(id) => options
            .0
            .get(&id)
            .map(|_| options.points(id).iter().map(|[x, y]| format!("{x} {y}")).collect::<Vec<_>>().join(" ")),
        Form::FontSize(id) => options.signed(id).map(|size| points(Twips(from_fixed(size, 20)))),
        Form::Text(id::GTEXT_FONT) => {
            Some(format!("\"{}\"", options.text(id::GTEXT_FONT))).filter(|name| name.len() > 2)
        }
        Form::Text(id) => Some(options.text(id)).filter(|text| !text.is_empty()),
        Form::Names(id, names) => {
            names.split(' ').nth(fitted(options.number(id)?)).filter(|&name| name != "-").map(Into::into)
        }
        Form::On(switch) => options.switch(switch).map(|on| if on { "t" } else { "f" }.into()),
        Form::Word(switch, word) => (options.switch(switch) == Some(true)).then(|| word.into()),
    }
}

/// Gives the element that was just opened its attributes. Its style starts with these rules.
pub fn write(element: &str, mut rules: Vec<String>, options: &Options, xml: &mut Xml) {
    for (attribute, value) in
        ATTRIBUTES.iter().filter(|row| row.0 == element).filter_map(|row| Some((row.1, spell(row.2, options)?)))
    {
        match attribute.strip_prefix('.') {
            Some(name) => rules.push(format!("{name}:{value}")),
            None if attribute.contains(':') => _ = xml.attribute(attribute, value),
            None => _ = xml.attribute(&format!(":{attribute}"), value),
        }
    }
    let stops = options.array(id::FILL_SHADE_COLORS).filter(|_| element == "fill").map(<[u32; 2]>::decode);
    let stops: Vec<String> = stops.map(|[color, place]| format!("{place}f #{:06X}", color.swap_bytes() >> 8)).collect();
    xml.optional(":colors", (!stops.is_empty()).then(|| stops.join(";")))
        .optional(":style", (!rules.is_empty()).then(|| rules.join(";")));
}

/// The path for some outlines.
pub fn encode_path(outlines: &[Outline]) -> String {
    let mut path = String::new();
    for outline in outlines {
        for stroke in &outline.strokes {
            path.push(match stroke {
                Stroke::Move(_) => 'm',
                Stroke::Line(_) => 'l',
                Stroke::Curve(_) => 'c',
                Stroke::Close => 'x',
            });
            path += &stroke.points().iter().map(|[x, y]| format!("{x},{y}")).collect::<Vec<_>>().join(",");
        }
        path.extend(
            [(outline.no_fill, "nf"), (outline.no_line, "ns"), (true, "e")]
                .into_iter()
                .filter(|end| end.0)
                .map(|end| end.1),
        );
    }
    path
}

/// Traces a path, whose numbers may name these formulas and the shape's adjusting values.
pub fn trace(path: &str, formulas: &[String], options: &Options, size: [Twips; 2], mut pen: Pen) -> Vec<Outline> {
    let (origin, extent, mut results) = (pen.origin, pen.size, Vec::new());
    let value = |word: &str, results: &[f64]| match (word.split_at_checked(1), word) {
        (Some(("@", index)), _) => {
            index.parse::<usize>().ok().and_then(|index| results.get(index)).copied().unwrap_or(0.0)
        }
        (Some(("#", index)), _) => {
            options.signed(id::ADJUST + index.parse::<u8>().map_or(0, u16::from)).unwrap_or(0).into()
        }
        (_, "width" | "height") => extent[usize::from(word == "height")],
        (_, "xcenter" | "ycenter") => {
            origin[usize::from(word == "ycenter")] + extent[usize::from(word == "ycenter")] / 2.0
        }
        (_, "emuWidth" | "emuHeight") => fitted::<i32>(emu(size[usize::from(word == "emuHeight")])).into(),
        _ => word.parse().unwrap_or(0.0),
    };
    for formula in formulas {
        let mut words = formula.split_whitespace();
        let operation = words.next().unwrap_or_default();
        results.push(calculate(operation, [(); 3].map(|()| value(words.next().unwrap_or_default(), &results)), FIXED));
    }
    let mut rest = path.trim();
    while let Some(first) = rest.chars().next() {
        let length =
            if "nqawh".contains(first) { rest.chars().take(2).map(char::len_utf8).sum() } else { first.len_utf8() };
        let (name, after) = rest.split_at(length);
        let list;
        (list, rest) = after.split_at(after.find(|next: char| next.is_ascii_alphabetic()).unwrap_or(after.len()));
        let list = list.replace('@', " @").replace('#', " #");
        let words =
            list.split(',').flat_map(|item| item.split_whitespace().chain(item.trim().is_empty().then_some("0")));
        pen.command(name, &words.map(|word| value(word, &results)).collect::<Vec<_>>());
    }
    pen.finish()
}
