//! Writes a picture that stands in the line, as DrawingML.

use model::{Crop, Picture};
use wire::art::EMU_PER_TWIP;
use wire::docx::package::{DRAWING, PICTURE};
use wire::docx::values::Hex;
use wire::docx::xml::Xml;

/// Appends `w:drawing`. The id is one that no other drawing has.
pub fn encode(picture: &Picture, id: usize, relationship: &str, xml: &mut Xml) {
    let [width, height] = [picture.width, picture.height].map(|side| i64::from(side.0) * EMU_PER_TWIP);
    let size =
        |element: &str, xml: &mut Xml| _ = xml.open(element).attribute(":cx", width).attribute(":cy", height).end();
    let name = format!("Picture {id}");
    xml.open("drawing").open("wp:inline");
    [":distT", ":distB", ":distL", ":distR"].into_iter().for_each(|side| _ = xml.attribute(side, 0));
    size("wp:extent", xml);
    xml.open("wp:docPr").attribute(":id", id).attribute(":name", &name);
    xml.optional(":descr", Some(&picture.alt_text).filter(|text| !text.is_empty())).end();
    xml.open("a:graphic").attribute("xmlns:a", DRAWING).open("a:graphicData").attribute(":uri", PICTURE);
    xml.open("pic:pic").attribute("xmlns:pic", PICTURE).open("pic:nvPicPr");
    xml.open("pic:cNvPr").attribute(":id", 0).attribute(":name", &name).end();
    xml.flag("pic:cNvPicPr", true).close("pic:nvPicPr");
    xml.open("pic:blipFill").open("a:blip").attribute("r:embed", relationship).end();
    if picture.crop != Crop::default() {
        let Crop { top, left, bottom, right } = picture.crop;
        xml.open("a:srcRect")
            .attribute(":l", left)
            .attribute(":t", top)
            .attribute(":r", right)
            .attribute(":b", bottom)
            .end();
    }
    xml.raw(r#"<a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/>"#);
    size("a:ext", xml);
    xml.raw(r#"</a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>"#);
    if let Some(border) = picture.border {
        xml.open("a:ln").attribute(":w", i64::from(border.width.0) * EMU_PER_TWIP * 5 / 2);
        xml.open("a:solidFill")
            .open("a:srgbClr")
            .attribute(":val", Hex(border.color))
            .end()
            .close("a:solidFill")
            .close("a:ln");
    }
    xml.raw("</pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline>").close("drawing");
}
