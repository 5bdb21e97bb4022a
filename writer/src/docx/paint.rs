//! Writes the fills, lines, shadows and images of DrawingML.

use model::*;
use wire::codes::Coded;
use wire::docx::values::Hex;
use wire::docx::xml::Xml;
use wire::units::emu;

use super::story::Stories;

/// One percent, in the units of DrawingML.
const PERCENT: i32 = 1000;
const EMU_IN_A_POINT: f64 = 12_700.0;
const STRETCH: &str = "<a:stretch><a:fillRect/></a:stretch>";
const TILE: &str = r#"<a:tile sx="100000" sy="100000" algn="tl"/>"#;
const FROM_THE_CENTRE: &str =
    r#"<a:path path="shape"><a:fillToRect l="50000" t="50000" r="50000" b="50000"/></a:path>"#;

fn color(color: Color, transparency: u8, xml: &mut Xml) {
    xml.open("a:srgbClr").attribute(":val", Hex(color));
    if transparency > 0 {
        xml.open("a:alpha").attribute(":val", (100 - i32::from(transparency)) * PERCENT).end();
    }
    xml.close("a:srgbClr");
}

fn solid(fill: Color, transparency: u8, xml: &mut Xml) {
    xml.group("a:solidFill", |xml| color(fill, transparency, xml));
}

impl Stories<'_> {
    pub fn fill(&mut self, fill: Option<&Fill>, xml: &mut Xml) {
        let Some(fill) = fill else {
            xml.empty("a:noFill");
            return;
        };
        match &fill.paint {
            Paint::Solid(color) => solid(*color, fill.transparency, xml),
            Paint::Gradient { stops, direction } => {
                xml.open("a:gradFill").open("a:gsLst");
                for &(place, stop) in stops {
                    xml.open("a:gs").attribute(":pos", i32::from(place) * PERCENT);
                    color(stop, fill.transparency, xml);
                    xml.close("a:gs");
                }
                xml.close("a:gsLst");
                match direction {
                    Some(angle) => xml.open("a:lin").attribute(":ang", angle.0).attribute(":scaled", 1).end(),
                    None => xml.raw(FROM_THE_CENTRE),
                };
                xml.close("a:gradFill");
            }
            Paint::Image(image) => self.image_fill(image, STRETCH, xml),
            Paint::Tiles(image) => self.image_fill(image, TILE, xml),
            _ => self.package.refuse("this kind of fill in DOCX"),
        }
    }

    fn image_fill(&mut self, image: &Image, mode: &str, xml: &mut Xml) {
        xml.open("a:blipFill").open("a:blip").attribute("r:embed", self.package.image(&self.part, image)).end();
        xml.raw(mode).close("a:blipFill");
    }
}

pub fn line(line: Option<Line>, xml: &mut Xml) {
    let Some(line) = line else {
        xml.raw("<a:ln><a:noFill/></a:ln>");
        return;
    };
    xml.open("a:ln")
        .attribute(":w", emu(line.width))
        .optional(":cmpd", (line.compound != Compound::Single).then(|| line.compound.name()));
    solid(line.color, line.transparency, xml);
    if line.dash != Dash::Solid {
        xml.open("a:prstDash").attribute(":val", line.dash.name()).end();
    }
    for (element, arrow) in [("a:headEnd", line.start), ("a:tailEnd", line.end)] {
        let Some(arrow) = arrow else { continue };
        xml.open(element)
            .attribute(":type", arrow.head.name())
            .attribute(":w", arrow.width.name())
            .attribute(":len", arrow.length.name())
            .end();
    }
    xml.close("a:ln");
}

pub fn shadow(shadow: Shadow, xml: &mut Xml) {
    let x = shadow.x.points();
    let y = shadow.y.points();
    xml.open("a:effectLst").open("a:outerShdw").attribute(":dist", nearest(x.hypot(y) * EMU_IN_A_POINT));
    color(shadow.color, shadow.transparency, xml.attribute(":dir", Angle::degrees(y.atan2(x).to_degrees()).0));
    xml.close("a:outerShdw").close("a:effectLst");
}

/// Appends `pic:blipFill`.
pub fn picture(&Picture { crop, tone, .. }: &Picture, id: &str, xml: &mut Xml) {
    let stated = |amount: i32| Some(amount).filter(|&amount| amount != 0);
    xml.open("pic:blipFill").open("a:blip").attribute("r:embed", id).flag("a:grayscl", tone.grayscale);
    xml.group("a:lum", |xml| {
        xml.optional(":bright", stated(i32::from(tone.brightness) * PERCENT));
        xml.optional(":contrast", stated(i32::from(tone.contrast) * PERCENT));
    });
    xml.close("a:blip").group("a:srcRect", |xml| {
        for (side, cut) in [(":l", crop.left), (":t", crop.top), (":r", crop.right), (":b", crop.bottom)] {
            xml.optional(side, stated(cut));
        }
    });
    xml.raw(STRETCH).close("pic:blipFill");
}
