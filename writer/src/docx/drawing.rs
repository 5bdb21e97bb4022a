//! Writes pictures and drawings as DrawingML. A shape also gets its VML, for programs from before Word 2010.

use model::*;
use wire::art::paint::emu;
use wire::art::shape::{GAPS, TEXT_MARGINS, sides};
use wire::codes::{Coded, HORIZONTAL, VERTICAL};
use wire::docx::package::*;
use wire::docx::xml::Xml;

use super::paint;
use super::story::Stories;

fn size(element: &str, shape: &Shape, xml: &mut Xml) {
    xml.open(element).attribute(":cx", emu(shape.width)).attribute(":cy", emu(shape.height)).end();
}

fn transform(shape: &Shape, xml: &mut Xml) {
    xml.open("a:xfrm").optional(":rot", Some(shape.rotation.0).filter(|&angle| angle != 0));
    xml.optional(":flipH", shape.flip_horizontal.then_some(1)).optional(":flipV", shape.flip_vertical.then_some(1));
    xml.open("a:off").attribute(":x", emu(shape.x)).attribute(":y", emu(shape.y)).end();
    size("a:ext", shape, xml);
    if matches!(shape.figure, Figure::Group(_)) {
        size("a:chExt", shape, xml.raw(r#"<a:chOff x="0" y="0"/>"#));
    }
    xml.close("a:xfrm");
}

/// Appends how far a shape that is turned reaches beyond its rectangle. One that lies on its side has that turned too.
fn overhang(shape: &Shape, xml: &mut Xml) {
    let ((sin, cos), width, height) =
        (shape.rotation.to_degrees().to_radians().sin_cos(), shape.width.points(), shape.height.points());
    let reach = [width * cos.abs() + height * sin.abs(), width * sin.abs() + height * cos.abs()];
    let own = if sin.abs() >= cos.abs() { [height, width] } else { [width, height] };
    let [across, down] = [0, 1].map(|axis| emu(pt((reach[axis] - own[axis]).max(0.0) / 2.0)));
    xml.open("wp:effectExtent")
        .attribute(":l", across)
        .attribute(":t", down)
        .attribute(":r", across)
        .attribute(":b", down)
        .end();
}

fn open_anchor(placement: &Placement, xml: &mut Xml) {
    let [left, top, right, bottom] = sides(&placement.gaps, GAPS).map(emu);
    xml.open("wp:anchor")
        .attribute(":distT", top)
        .attribute(":distB", bottom)
        .attribute(":distL", left)
        .attribute(":distR", right);
    xml.attribute(":simplePos", 0).attribute(":relativeHeight", FIRST_HEIGHT + i64::from(placement.order));
    let switches = [
        (":behindDoc", placement.behind_text),
        (":locked", placement.locked),
        (":layoutInCell", !placement.outside_cell),
        (":allowOverlap", !placement.no_overlap),
    ];
    switches.into_iter().for_each(|(name, on)| _ = xml.attribute(name, u8::from(on)));
    xml.raw(r#"<wp:simplePos x="0" y="0"/>"#);
    let vertical = Origin::CODES.iter().rfind(|row| row.0 == placement.y_origin).map_or("", |row| row.2);
    for (element, position, origin, names) in [
        ("wp:positionH", placement.x, placement.x_origin.name(), HORIZONTAL),
        ("wp:positionV", placement.y, vertical, VERTICAL),
    ] {
        xml.open(element).attribute(":relativeFrom", origin);
        match position {
            Position::At(offset) => xml.open("wp:posOffset").text(&emu(offset).to_string()).close("wp:posOffset"),
            _ => xml
                .open("wp:align")
                .text(names.iter().find(|row| row.0 == position).map_or("center", |row| row.2))
                .close("wp:align"),
        };
        xml.close(element);
    }
}

fn wrap(placement: &Placement, xml: &mut Xml) {
    let element = match placement.wrap {
        Wrap::None => {
            xml.flag("wp:wrapNone", true);
            return;
        }
        Wrap::NotBeside => {
            xml.flag("wp:wrapTopAndBottom", true);
            return;
        }
        Wrap::Tight => "wp:wrapTight",
        Wrap::Through => "wp:wrapThrough",
        _ => "wp:wrapSquare",
    };
    xml.open(element).attribute(":wrapText", placement.sides.name()).group("wp:wrapPolygon", |xml| {
        for (index, [x, y]) in placement.contour.iter().enumerate() {
            xml.open(if index == 0 { "wp:start" } else { "wp:lineTo" }).attribute(":x", x).attribute(":y", y).end();
        }
    });
    xml.close(element);
}

fn geometry(figure: &Figure, xml: &mut Xml) {
    let Figure::Freeform(outlines) = figure else {
        let preset = if let Figure::Preset(preset) = figure { preset } else { &Preset::new("rect") };
        xml.open("a:prstGeom").attribute(":prst", &preset.name).open("a:avLst");
        preset.adjustments.iter().for_each(|(name, value)| {
            _ = xml.open("a:gd").attribute(":name", name).attribute(":fmla", format_args!("val {value}")).end()
        });
        xml.close("a:avLst").close("a:prstGeom");
        return;
    };
    xml.raw(r#"<a:custGeom><a:avLst/><a:gdLst/><a:ahLst/><a:cxnLst/><a:rect l="l" t="t" r="r" b="b"/><a:pathLst>"#);
    for outline in outlines {
        xml.open("a:path").attribute(":w", Outline::SIZE).attribute(":h", Outline::SIZE);
        xml.optional(":fill", outline.no_fill.then_some("none")).optional(":stroke", outline.no_line.then_some(0));
        for stroke in &outline.strokes {
            let element = match stroke {
                Stroke::Move(_) => "a:moveTo",
                Stroke::Line(_) => "a:lnTo",
                Stroke::Curve(_) => "a:cubicBezTo",
                Stroke::Close => "a:close",
            };
            xml.open(element);
            stroke.points().iter().for_each(|[x, y]| _ = xml.open("a:pt").attribute(":x", x).attribute(":y", y).end());
            xml.close(element);
        }
        xml.close("a:path");
    }
    xml.raw("</a:pathLst></a:custGeom>");
}

impl<'a> Stories<'a> {
    /// Appends a picture that stands in the line.
    pub fn picture(&mut self, picture: &Picture, xml: &mut Xml) {
        let shape = Shape::from(picture.clone());
        if picture.object.is_some() { self.vml(&shape, None, xml) } else { self.frame(&shape, None, xml) }
    }

    pub fn drawing(&mut self, Drawing { shape, placement, .. }: &'a Drawing, xml: &mut Xml) {
        let required = match &shape.figure {
            Figure::WordArt(_) | Figure::Rule { .. } => return self.vml(shape, placement.as_ref(), xml),
            Figure::Picture(picture) if picture.object.is_some() => return self.vml(shape, placement.as_ref(), xml),
            Figure::Picture(_) | Figure::Chart(_) | Figure::Diagram(_) => {
                return self.frame(shape, placement.as_ref(), xml);
            }
            Figure::Group(_) => "wpg",
            Figure::Canvas(_) => "wpc",
            _ => "wps",
        };
        shape.visit(&mut |shape| shape.text.iter().for_each(|text| self.prepare_text(text)));
        xml.open("mc:AlternateContent").open("mc:Choice").attribute(":Requires", required);
        self.frame(shape, placement.as_ref(), xml);
        self.vml(shape, placement.as_ref(), xml.close("mc:Choice").open("mc:Fallback"));
        xml.close("mc:Fallback").close("mc:AlternateContent");
    }

    fn frame(&mut self, shape: &Shape, placement: Option<&Placement>, xml: &mut Xml) {
        match placement {
            Some(placement) => open_anchor(placement, xml.open("drawing")),
            None => _ = xml.raw(r#"<w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">"#),
        }
        size("wp:extent", shape, xml);
        overhang(shape, xml);
        placement.into_iter().for_each(|placement| wrap(placement, xml));
        self.names("wp:docPr", shape, xml);
        xml.open("a:graphic").open("a:graphicData");
        match &shape.figure {
            Figure::Chart(Chart { original, .. }) => self.graph(CHART, "c", "c:chart", original, xml),
            Figure::Diagram(Diagram { original, .. }) => self.graph(DIAGRAM, "dgm", "dgm:relIds", original, xml),
            Figure::Picture(_) => self.member(shape, None, xml.attribute(":uri", PICTURE)),
            Figure::Group(_) => self.member(shape, None, xml.attribute(":uri", format_args!("{SHAPES}Group"))),
            Figure::Canvas(_) => self.member(shape, None, xml.attribute(":uri", format_args!("{SHAPES}Canvas"))),
            _ => self.member(shape, None, xml.attribute(":uri", format_args!("{SHAPES}Shape"))),
        }
        xml.close("a:graphicData")
            .close("a:graphic")
            .close(if placement.is_some() { "wp:anchor" } else { "wp:inline" })
            .close("drawing");
    }

    fn graph(&mut self, namespace: &str, prefix: &str, element: &str, parts: &[OriginalPart], xml: &mut Xml) {
        xml.attribute(":uri", namespace).open(element).attribute(&format!("xmlns:{prefix}"), namespace);
        self.package
            .originals(&self.part, parts)
            .into_iter()
            .for_each(|(attribute, id)| _ = xml.attribute(&format!("r:{attribute}"), id));
        xml.end();
    }

    /// Appends an element that names a shape, with an id that no other has.
    fn names(&mut self, element: &str, shape: &Shape, xml: &mut Xml) {
        self.drawings += 1;
        xml.open(element).attribute(":id", self.drawings).attribute(":name", &shape.name);
        xml.optional(":descr", Some(&shape.alt_text).filter(|text| !text.is_empty()))
            .optional(":hidden", shape.hidden.then_some(1));
        if !shape.link.is_empty() {
            xml.open("a:hlinkClick").attribute("r:id", self.package.link(&self.part, &shape.link)).end();
        }
        xml.close(element);
    }

    fn member(&mut self, shape: &Shape, group: Option<&Figure>, xml: &mut Xml) {
        match &shape.figure {
            Figure::Canvas(members) => {
                xml.raw("<wpc:wpc><wpc:bg/><wpc:whole/>");
                members.iter().for_each(|member| self.member(member, Some(&shape.figure), xml));
                xml.raw("</wpc:wpc>");
            }
            Figure::Group(members) => {
                let element = if matches!(group, Some(Figure::Group(_))) { "wpg:grpSp" } else { "wpg:wgp" };
                xml.open(element);
                group.into_iter().for_each(|_| self.names("wpg:cNvPr", shape, xml));
                transform(shape, xml.raw("<wpg:cNvGrpSpPr/><wpg:grpSpPr>"));
                xml.raw("</wpg:grpSpPr>");
                members.iter().for_each(|member| self.member(member, Some(&shape.figure), xml));
                xml.close(element);
            }
            Figure::Picture(picture) => {
                self.names("pic:cNvPr", shape, xml.raw("<pic:pic><pic:nvPicPr>"));
                paint::picture(
                    picture,
                    &self.package.image(&self.part, &picture.image),
                    xml.raw("<pic:cNvPicPr/></pic:nvPicPr>"),
                );
                self.properties("pic:spPr", shape, xml);
                xml.raw("</pic:pic>");
            }
            _ => {
                xml.open("wps:wsp");
                group.into_iter().for_each(|_| self.names("wps:cNvPr", shape, xml));
                let is_box =
                    shape.text.is_some() && matches!(&shape.figure, Figure::Preset(preset) if preset.name == "rect");
                self.properties(
                    "wps:spPr",
                    shape,
                    xml.open("wps:cNvSpPr").optional(":txBox", is_box.then_some(1)).end(),
                );
                self.body_of(shape.text.as_ref(), xml);
                xml.close("wps:wsp");
            }
        }
    }

    fn properties(&mut self, element: &str, shape: &Shape, xml: &mut Xml) {
        transform(shape, xml.open(element));
        geometry(&shape.figure, xml);
        paint::fill(shape.fill.as_ref(), |image| self.package.image(&self.part, image), xml);
        paint::line(shape.line, xml);
        shape.shadow.into_iter().for_each(|shadow| paint::shadow(shadow, xml));
        xml.close(element);
    }

    fn body_of(&mut self, text: Option<&ShapeText>, xml: &mut Xml) {
        let Some(text) = text else {
            xml.flag("wps:bodyPr", true);
            return;
        };
        let id = text.chain.map(|link| u32::from(link.chain) + 1);
        match text.chain {
            Some(ChainLink { index: index @ 1.., .. }) => {
                xml.open("wps:linkedTxbx").optional(":id", id).attribute(":seq", index).end()
            }
            _ => xml.open("wps:txbx").optional(":id", id).raw(self.prepared(text)).close("wps:txbx"),
        };
        xml.open("wps:bodyPr").optional(":vert", BOX_FLOWS.iter().find(|row| row.0 == text.flow).map(|row| row.1));
        xml.attribute(":wrap", if text.no_wrap { "none" } else { "square" });
        [":lIns", ":tIns", ":rIns", ":bIns"]
            .into_iter()
            .zip(sides(&text.margins, TEXT_MARGINS))
            .for_each(|(name, side)| _ = xml.attribute(name, emu(side)));
        xml.optional(":anchor", BOX_ANCHORS.iter().find(|row| row.0 == text.vertical_alignment).map(|row| row.1));
        xml.flag(if text.grow { "a:spAutoFit" } else { "a:noAutofit" }, true).close("wps:bodyPr");
    }
}
