//! Writes the fills, lines, shadows and images of DrawingML.

use model::*;
use wire::art::paint::emu;
use wire::codes::Coded;
use wire::docx::values::Hex;
use wire::docx::xml::Xml;

fn color(color: Color, transparency: u8, xml: &mut Xml) {
    xml.open("a:srgbClr").attribute(":val", Hex(color));
    xml.group("a:alpha", |xml| {
        _ = xml.optional(":val", (transparency > 0).then(|| 100_000 - 1000 * i32::from(transparency)))
    })
    .close("a:srgbClr");
}

fn solid(fill: Color, transparency: u8, xml: &mut Xml) {
    xml.group("a:solidFill", |xml| color(fill, transparency, xml));
}

/// Appends a fill. `relate` gives the id of an image.
pub fn fill(fill: Option<&Fill>, relate: impl FnOnce(&Image) -> String, xml: &mut Xml) {
    match fill.map(|fill| (&fill.paint, fill.transparency)) {
        Some((Paint::Solid(color), transparency)) => solid(*color, transparency, xml),
        Some((Paint::Gradient { stops, direction }, transparency)) => {
            xml.open("a:gradFill").open("a:gsLst");
            for &(place, stop) in stops {
                xml.group("a:gs", |xml| color(stop, transparency, xml.attribute(":pos", 1000 * u32::from(place))));
            }
            match direction {
                Some(angle) => {
                    xml.close("a:gsLst").open("a:lin").attribute(":ang", angle.0).attribute(":scaled", 1).end()
                }
                None => xml
                    .close("a:gsLst")
                    .raw(r#"<a:path path="shape"><a:fillToRect l="50000" t="50000" r="50000" b="50000"/></a:path>"#),
            };
            xml.close("a:gradFill");
        }
        Some((paint @ (Paint::Image(image) | Paint::Tiles(image)), _)) => {
            xml.open("a:blipFill").open("a:blip").attribute("r:embed", relate(image)).end();
            xml.raw(if matches!(paint, Paint::Tiles(_)) {
                r#"<a:tile sx="100000" sy="100000" algn="tl"/>"#
            } else {
                STRETCH
            })
            .close("a:blipFill");
        }
        _ => _ = xml.flag("a:noFill", true),
    }
}

const STRETCH: &str = "<a:stretch><a:fillRect/></a:stretch>";

pub fn line(line: Option<Line>, xml: &mut Xml) {
    let Some(line) = line else {
        xml.raw("<a:ln><a:noFill/></a:ln>");
        return;
    };
    xml.open("a:ln")
        .attribute(":w", emu(line.width))
        .optional(":cmpd", (line.compound != Compound::Single).then(|| line.compound.name()));
    solid(line.color, line.transparency, xml);
    xml.group("a:prstDash", |xml| _ = xml.optional(":val", (line.dash != Dash::Solid).then(|| line.dash.name())));
    for (element, arrow) in
        [("a:headEnd", line.start), ("a:tailEnd", line.end)].into_iter().filter_map(|end| Some((end.0, end.1?)))
    {
        xml.open(element)
            .attribute(":type", arrow.head.name())
            .attribute(":w", arrow.width.name())
            .attribute(":len", arrow.length.name())
            .end();
    }
    xml.close("a:ln");
}

pub fn shadow(shadow: Shadow, xml: &mut Xml) {
    let (x, y) = (shadow.x.points(), shadow.y.points());
    xml.open("a:effectLst").open("a:outerShdw").attribute(":dist", nearest(x.hypot(y) * 12_700.0));
    color(shadow.color, shadow.transparency, xml.attribute(":dir", Angle::degrees(y.atan2(x).to_degrees()).0));
    xml.close("a:outerShdw").close("a:effectLst");
}

/// Appends `pic:blipFill`.
pub fn picture(&Picture { crop, tone, .. }: &Picture, id: &str, xml: &mut Xml) {
    let stated = |amount: i32| Some(amount).filter(|&amount| amount != 0);
    xml.open("pic:blipFill").open("a:blip").attribute("r:embed", id).flag("a:grayscl", tone.grayscale);
    xml.group("a:lum", |xml| {
        _ = xml
            .optional(":bright", stated(1000 * i32::from(tone.brightness)))
            .optional(":contrast", stated(1000 * i32::from(tone.contrast)))
    });
    xml.close("a:blip").group("a:srcRect", |xml| {
        [(":l", crop.left), (":t", crop.top), (":r", crop.right), (":b", crop.bottom)]
            .into_iter()
            .for_each(|(side, cut)| _ = xml.optional(side, stated(cut)));
    });
    xml.raw(STRETCH).close("pic:blipFill");
}
