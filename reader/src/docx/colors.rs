//! Reads the colours of DrawingML: a base, and the changes that its children make to it, in their order.
//!
//! `<a:schemeClr val="accent1"><a:lumMod val="75000"/><a:alpha val="50000"/></a:schemeClr>` is the theme's first accent
//! at three quarters of its lightness, and half transparent.

use model::{Color, nearest};
use wire::docx::values::{self, integer, scaled};
use wire::docx::vml::named_color;
use wire::record::saturated;

use super::theme::Theme;
use super::tree::Node;

/// The exponent between the value of a channel and the amount of light.
const GAMMA: f64 = 2.2;

/// Red, green and blue, each from 0 to 1.
type Channels = [f64; 3];

#[derive(Clone, Copy)]
pub struct TranslucentColor {
    pub color: Color,
    /// How much shows through, in percent.
    pub transparency: u8,
}

/// A share in thousandths of a percent.
pub fn share(text: &str) -> Option<i64> {
    text.strip_suffix('%').map_or(integer(text), |percent| scaled(percent, 1000.0))
}

/// The share that an attribute states, where 1 is the whole.
pub fn fraction(node: &Node<'_>, attribute: &str) -> f64 {
    f64::from(node.get(attribute).and_then(|text| share(&text)).map_or(0, saturated::<i32>)) / 100_000.0
}

fn channels_of(color: Color) -> Channels {
    match color {
        Color::Rgb(red, green, blue) => [red, green, blue].map(|channel| f64::from(channel) / 255.0),
        Color::Auto => [0.0; 3],
    }
}

fn channel_of_light(light: f64) -> f64 {
    light.max(0.0).powf(1.0 / GAMMA)
}

/// Changes the amount of light in each channel.
fn change_light(channels: Channels, change: impl Fn(f64) -> f64) -> Channels {
    channels.map(|channel| channel_of_light(change(channel.powf(GAMMA))))
}

/// Changes the saturation and the lightness of a colour, and keeps its hue.
fn change_hsl(channels: Channels, change: impl FnOnce(f64, f64) -> [f64; 2]) -> Channels {
    let least = channels.into_iter().fold(1.0, f64::min);
    let most = channels.into_iter().fold(0.0, f64::max);
    let chroma = most - least;
    let lightness = (most + least) / 2.0;
    let greatest_chroma = |lightness: f64| 1.0 - (2.0 * lightness - 1.0).abs();
    let saturation = chroma / greatest_chroma(lightness).max(1e-9);
    let [new_saturation, new_lightness] = change(saturation, lightness).map(|value| value.clamp(0.0, 1.0));
    channels.map(|channel| {
        new_lightness + (channel - lightness) / chroma.max(1e-9) * new_saturation * greatest_chroma(new_lightness)
    })
}

impl Theme {
    /// The colour that the child of an element gives.
    pub fn color_in(&self, holder: &Node<'_>) -> Option<Color> {
        self.translucent_color_in(holder).map(|stated| stated.color)
    }

    /// The colour that the child of an element gives, with its transparency.
    pub fn translucent_color_in(&self, holder: &Node<'_>) -> Option<TranslucentColor> {
        let node = holder.children.iter().find(|child| child.name().ends_with("Clr"))?;
        let mut channels = self.base_color(node);
        let mut opacity = 1.0;
        for change in &node.children {
            let amount = fraction(change, "val");
            match change.name() {
                "alpha" => opacity = amount,
                "alphaMod" => opacity *= amount,
                "shade" => channels = change_light(channels, |light| light * amount),
                "tint" => channels = change_light(channels, |light| 1.0 - (1.0 - light) * amount),
                "lumMod" => channels = change_hsl(channels, |saturation, lightness| [saturation, lightness * amount]),
                "lumOff" => channels = change_hsl(channels, |saturation, lightness| [saturation, lightness + amount]),
                "satMod" => channels = change_hsl(channels, |saturation, lightness| [saturation * amount, lightness]),
                _ => {}
            }
        }
        let [red, green, blue] = channels.map(|channel| saturated(nearest(channel * 255.0)));
        let transparency = saturated(100 - nearest(opacity * 100.0).clamp(0, 100));
        Some(TranslucentColor { color: Color::Rgb(red, green, blue), transparency })
    }

    fn base_color(&self, node: &Node<'_>) -> Channels {
        const GREY: Channels = [0.5; 3];
        match node.name() {
            "scrgbClr" => ["r", "g", "b"].map(|channel| channel_of_light(fraction(node, channel))),
            "schemeClr" => {
                let name = node.string("val");
                let usual = self.usual_colors.get(name.replace("bg", "lt").replace("tx", "dk").as_str());
                channels_of(self.color(&name).or(usual.copied()).unwrap_or(Color::BLACK))
            }
            _ => {
                let text = node.get("lastClr").or(node.get("val"));
                text.and_then(|text| named_color(&text).or(values::color(&text))).map_or(GREY, channels_of)
            }
        }
    }
}
