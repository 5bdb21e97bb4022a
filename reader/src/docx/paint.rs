//! Reads the colours, fills, lines and shadows of DrawingML.

use model::*;
use wire::art::paint::{blend, twips};
use wire::codes::Coded;
use wire::docx::values::{self, integer, scaled};
use wire::docx::vml::named_color;
use wire::record::fitted;

use super::package::Relationships;
use super::story::Stories;
use super::theme::Theme;
use super::tree::Node;

/// A share in thousandths of a percent.
pub fn share(text: &str) -> Option<i64> {
    text.strip_suffix('%').map_or(integer(text), |percent| scaled(percent, 1000.0))
}

fn fraction(node: &Node<'_>, attribute: &str) -> f64 {
    f64::from(node.get(attribute).and_then(|text| share(&text)).map_or(0, fitted::<i32>)) / 100_000.0
}

/// Changes the saturation and lightness of a colour.
fn relit(channels: [f64; 3], change: impl FnOnce(f64, f64) -> [f64; 2]) -> [f64; 3] {
    let (least, most) = (channels.into_iter().fold(1.0, f64::min), channels.into_iter().fold(0.0, f64::max));
    let room = |lightness: f64| 1.0 - (2.0 * lightness - 1.0).abs();
    let (chroma, lightness) = (most - least, (most + least) / 2.0);
    let [saturation, new] = change(chroma / room(lightness).max(1e-9), lightness).map(|value| value.clamp(0.0, 1.0));
    channels.map(|channel| new + (channel - lightness) / chroma.max(1e-9) * saturation * room(new))
}

impl Theme {
    /// The colour that the child of an element gives, with its transparency.
    pub fn paint(&self, holder: &Node<'_>) -> Option<(Color, u8)> {
        let node = holder.children.iter().find(|child| child.name().ends_with("Clr"))?;
        let of = |color: Color| {
            if let Color::Rgb(red, green, blue) = color {
                [red, green, blue].map(|channel| f64::from(channel) / 255.0)
            } else {
                [0.0; 3]
            }
        };
        let (mut channels, mut opacity) = (
            match node.name() {
                "scrgbClr" => ["r", "g", "b"].map(|channel| fraction(node, channel).max(0.0).powf(1.0 / 2.2)),
                "schemeClr" => of(self
                    .color(&node.string("val"))
                    .or(self
                        .usual_colors
                        .get(node.string("val").replace("bg", "lt").replace("tx", "dk").as_str())
                        .copied())
                    .unwrap_or(Color::BLACK)),
                _ => node
                    .get("lastClr")
                    .or(node.get("val"))
                    .and_then(|text| named_color(&text).or(values::color(&text)))
                    .map_or([0.5; 3], of),
            },
            1.0,
        );
        for change in &node.children {
            let amount = fraction(change, "val");
            let in_light = |change: &dyn Fn(f64) -> f64| {
                channels.map(|channel: f64| change(channel.powf(2.2)).max(0.0).powf(1.0 / 2.2))
            };
            match change.name() {
                "alpha" => opacity = amount,
                "alphaMod" => opacity *= amount,
                "shade" => channels = in_light(&|light| light * amount),
                "tint" => channels = in_light(&|light| 1.0 - (1.0 - light) * amount),
                "lumMod" => channels = relit(channels, |saturation, lightness| [saturation, lightness * amount]),
                "lumOff" => channels = relit(channels, |saturation, lightness| [saturation, lightness + amount]),
                "satMod" => channels = relit(channels, |saturation, lightness| [saturation * amount, lightness]),
                _ => {}
            }
        }
        let [red, green, blue] = channels.map(|channel| fitted(nearest(channel * 255.0)));
        Some((Color::Rgb(red, green, blue), fitted(100 - nearest(opacity * 100.0).clamp(0, 100))))
    }
}

/// The element that a style's reference is, unless it refers to nothing.
fn referred<'n, 'a>(style: Option<&'n Node<'a>>, name: &str) -> Option<&'n Node<'a>> {
    style?.at(name).filter(|reference| reference.number("idx").is_some_and(|index| index > 0))
}

fn own_fill<'n, 'a>(stated: Option<&'n Node<'a>>) -> Option<&'n Node<'a>> {
    stated?.children.iter().find(|child| child.name().ends_with("Fill"))
}

impl Stories<'_, '_> {
    pub fn fill(
        &mut self,
        stated: Option<&Node<'_>>,
        style: Option<&Node<'_>>,
        group: Option<&Fill>,
        links: &Relationships,
    ) -> Result<Option<Fill>> {
        let Some(node) = own_fill(stated).or(referred(style, "fillRef")) else { return Ok(None) };
        let theme = &self.formatting.theme;
        Ok(match node.name() {
            "grpFill" => group.cloned(),
            "blipFill" => {
                let paint = if node.at("tile").is_some() { Paint::Tiles } else { Paint::Image };
                self.image(node.at("blip").and_then(|blip| blip.link("embed")), links)?.map(|image| paint(image).into())
            }
            "pattFill" => {
                let [front, back] = ["fgClr", "bgClr"].map(|name| {
                    node.at(name).and_then(|color| theme.paint(color)).map_or(Color::WHITE, |color| color.0)
                });
                self.lose(LossKind::Drawing, "a pattern became a plain colour");
                Some(blend(front, back, 128).into())
            }
            "gradFill" => {
                let mut stops: Vec<(u8, (Color, u8))> = node
                    .find("gs")
                    .iter()
                    .filter_map(|stop| Some((fitted(nearest(fraction(stop, "pos") * 100.0)), theme.paint(stop)?)))
                    .collect();
                stops.sort_by_key(|stop| stop.0);
                let direction = node
                    .at("path")
                    .is_none()
                    .then(|| Angle(node.at("lin").and_then(|line| line.number("ang")).map_or(0, fitted)));
                let paint = Paint::Gradient { stops: stops.iter().map(|stop| (stop.0, stop.1.0)).collect(), direction };
                stops.iter().map(|stop| stop.1.1).min().map(|transparency| Fill::from(paint).transparency(transparency))
            }
            _ => theme.paint(node).map(|(color, transparency)| Fill::from(color).transparency(transparency)),
        })
    }

    pub fn line(&self, stated: Option<&Node<'_>>, style: Option<&Node<'_>>) -> Option<Line> {
        let (node, reference, theme) =
            (stated.and_then(|stated| stated.at("ln")), referred(style, "lnRef"), &self.formatting.theme);
        let fill = own_fill(node).or(reference)?;
        let (color, transparency) = theme.paint(fill.at("gsLst/gs").or(fill.at("fgClr")).unwrap_or(fill))?;
        let of_style = reference
            .and_then(|reference| theme.line_widths.get(fitted::<usize>(reference.number("idx")? - 1)).copied());
        let width = node.and_then(|node| node.number("w")).map(twips).or(of_style).unwrap_or(Twips(15));
        let [start, end] = ["headEnd", "tailEnd"].map(|name| {
            let end = node?.at(name)?;
            let [width, length] = ["w", "len"].map(|side| ArrowSize::from_name(&end.string(side)).unwrap_or_default());
            Some(Arrow { head: ArrowHead::from_name(&end.string("type"))?, width, length })
        });
        let dash = node.and_then(|node| {
            node.at("custDash").map(|_| Dash::Dash).or_else(|| Dash::from_name(&node.value("prstDash")?))
        });
        let compound = node.and_then(|node| Compound::from_name(&node.string("cmpd")));
        Some(make!(Line {
            color,
            width,
            transparency,
            dash: dash.unwrap_or_default(),
            compound: compound.unwrap_or_default(),
            start,
            end
        }))
    }

    /// The shadow among a shape's effects. The others are reported.
    pub fn shadow(&mut self, stated: &Node<'_>) -> Option<Shadow> {
        let effects = stated.at("effectLst").into_iter().flat_map(|list| &list.children).chain(stated.at("sp3d"));
        effects
            .filter(|effect| effect.name() != "outerShdw")
            .for_each(|effect| self.lose(LossKind::Formatting, &format!("the effect {} of a shape", effect.name())));
        let node = stated.at("effectLst/outerShdw")?;
        let [distance, direction] = ["dist", "dir"].map(|name| f64::from(node.number(name).map_or(0, fitted::<i32>)));
        let (down, right) = (direction / 60_000.0).to_radians().sin_cos();
        let [x, y] = [right, down].map(|share| twips(nearest(distance * share)));
        self.formatting.theme.paint(node).map(|(color, transparency)| make!(Shadow { color, x, y, transparency }))
    }
}
