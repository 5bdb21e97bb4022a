//! Reads the shapes, pictures and groups of DrawingML.

use model::*;
use rustc_hash::FxHashMap;
use wire::art::paint::twips;
use wire::art::pen::{Pen, calculate};
use wire::art::shape::{Rectangle, TEXT_MARGINS, margins, turned, within};
use wire::docx::package::{BOX_ANCHORS, BOX_FLOWS};
use wire::record::fitted;

use super::drawing::describe;
use super::package::Relationships;
use super::paint::share;
use super::story::Stories;
use super::tree::Node;

/// Gives the left, top, width and height of a shape from those that it states.
pub type Locate<'a> = &'a dyn Fn(Rectangle) -> [Twips; 4];

fn rectangle(transform: Option<&Node<'_>>, [corner, size]: [&str; 2]) -> Rectangle {
    [(corner, "x"), (corner, "y"), (size, "cx"), (size, "cy")].map(|(element, side)| {
        transform
            .and_then(|transform| transform.at(element)?.number(side))
            .map_or(0, |number| fitted::<i32>(number).into())
    })
}

fn rotation(transform: Option<&Node<'_>>) -> Angle {
    Angle(fitted(transform.and_then(|transform| transform.number("rot")).unwrap_or(0).rem_euclid(Angle::TURN.0.into())))
}

fn properties<'n, 'a>(node: &'n Node<'a>) -> Option<&'n Node<'a>> {
    node.at("spPr").or(node.at("grpSpPr"))
}

impl Stories<'_, '_> {
    /// The shape that an element is, if it is one. A member may take the fill of its group.
    pub fn shape(
        &mut self,
        node: &Node<'_>,
        links: &Relationships,
        locate: Locate<'_>,
        group_fill: Option<&Fill>,
    ) -> Result<Option<Shape>> {
        let is_group = matches!(node.name(), "wgp" | "grpSp" | "wpc" | "lockedCanvas" | "spTree");
        if !is_group && !matches!(node.name(), "wsp" | "sp" | "cxnSp" | "pic") {
            self.formatting.report.add_many(
                LossKind::Drawing,
                "a chart or ink in a group",
                self.formatting.place,
                matches!(node.name(), "graphicFrame" | "contentPart").into(),
            );
            return Ok(None);
        }
        let (stated, style) = (properties(node), node.at("style"));
        let transform = stated.and_then(|stated| stated.at("xfrm"));
        let [x, y, width, height] = locate(rectangle(transform, ["off", "ext"]));
        let fill = self.fill(stated.or(node.at("bg")), style, group_fill, links)?;
        let line = self.line(stated.or(node.at("whole")), style);
        let mut shape = Shape::new(Figure::Preset(Preset::new("rect")), width, height);
        if is_group {
            let mut members = self.members(node, links, [width, height], fill.as_ref())?;
            if node.name() == "wpc" && (fill.is_some() || line.is_some()) {
                members.insert(0, shape.clone().line(line));
                members[0].fill = fill;
            }
            shape.figure = if node.name() == "wpc" { Figure::Canvas(members) } else { Figure::Group(members) };
        } else {
            (shape.fill, shape.line, shape.shadow) = (fill, line, stated.and_then(|stated| self.shadow(stated)));
            if let Some(image) = node.at("blipFill") {
                self.picture(image, links)?
                    .into_iter()
                    .for_each(|picture| shape.figure = Figure::Picture(picture.size(width, height)));
            } else if let Some(stated) = stated {
                shape.figure = geometry(stated, rectangle(transform, ["off", "ext"]));
            }
            shape.text = self.shape_text(node, links)?;
        }
        shape.rotation = rotation(transform);
        [shape.flip_horizontal, shape.flip_vertical] =
            ["flipH", "flipV"].map(|flip| transform.is_some_and(|transform| transform.has(flip)));
        let names = node.at("cNvPr").or_else(|| node.children.first()?.at("cNvPr"));
        names.into_iter().for_each(|names| describe(&mut shape, names, links));
        self.package.budget.spend(2 * size_of::<Shape>() + shape.link.len())?;
        Ok(Some(shape.at(x, y)))
    }

    fn members(
        &mut self,
        group: &Node<'_>,
        links: &Relationships,
        size: [Twips; 2],
        fill: Option<&Fill>,
    ) -> Result<Vec<Shape>> {
        let stated = rectangle(group.at("grpSpPr/xfrm"), ["chOff", "chExt"]);
        let space = if stated[2..] == [0, 0] {
            [0, 0, wire::art::paint::emu(size[0]), wire::art::paint::emu(size[1])]
        } else {
            stated
        };
        let mut members = Vec::new();
        self.descend()?;
        for node in &group.children {
            // A member that lies on its side is stretched along its other axis.
            let angle = rotation(properties(node).and_then(|stated| stated.at("xfrm")));
            let is_even = within([0, 0, 1 << 24, 1 << 24], [0, 0, space[2], space[3]], size)
                .windows(2)
                .last()
                .is_some_and(|sides| sides[0] == sides[1]);
            let angle = if is_even { Angle::default() } else { angle };
            let locate = |own: Rectangle| {
                turned(within(turned(own, angle), space, size), angle).map(|length| Twips(fitted(length)))
            };
            members.extend(self.shape(node, links, &locate, fill)?);
        }
        self.nesting -= 1;
        Ok(members)
    }

    fn picture(&mut self, fill: &Node<'_>, links: &Relationships) -> Result<Option<Picture>> {
        let Some(image) = self.image(fill.at("blip").and_then(|blip| blip.link("embed")), links)? else {
            return Ok(None);
        };
        let amount =
            |path: &str, attribute: &str| fill.at(path).and_then(|node| share(&node.get(attribute)?)).unwrap_or(0);
        let [top, left, bottom, right] = ["t", "l", "b", "r"].map(|side| fitted(amount("srcRect", side)));
        let [brightness, contrast] = ["bright", "contrast"].map(|name| fitted(amount("blip/lum", name) / 1000));
        let mut picture = Picture::new(image).crop(Crop { top, left, bottom, right });
        picture.tone = make!(Tone { brightness, contrast, grayscale: fill.at("blip/grayscl").is_some() });
        let effects = fill
            .at("blip")
            .into_iter()
            .flat_map(|blip| &blip.children)
            .filter(|effect| !matches!(effect.name(), "lum" | "grayscl" | "extLst"));
        effects
            .for_each(|effect| self.lose(LossKind::Formatting, &format!("the effect {} of a picture", effect.name())));
        Ok(Some(picture))
    }

    fn shape_text(&mut self, shape: &Node<'_>, links: &Relationships) -> Result<Option<ShapeText>> {
        let link = |node: &Node<'_>| {
            Some(ChainLink { chain: fitted(node.number("id")?), index: node.number("seq").map_or(0, fitted) })
        };
        let font_color =
            shape.at("style/fontRef").and_then(|font| self.formatting.theme.paint(font)).map(|color| color.0);
        let mut text = if let Some(holder) = shape.at("txbx") {
            let mut blocks =
                holder.at("txbxContent").map(|content| self.text_box(content, links)).transpose()?.unwrap_or_default();
            font_color.filter(|&color| color != Color::BLACK).into_iter().for_each(|color| tint(&mut blocks, color));
            make!(ShapeText { blocks, chain: link(holder) })
        } else if let Some(holder) = shape.at("linkedTxbx") {
            make!(ShapeText { chain: link(holder) })
        } else if let Some(body) =
            shape.at("txBody").or(shape.at("txSp/txBody")).filter(|body| !body.all_text().is_empty())
        {
            make!(ShapeText { blocks: self.drawn_text(body, font_color) })
        } else {
            return Ok(None);
        };
        if let Some(body) = shape.at("bodyPr").or(shape.at("txBody/bodyPr")) {
            text.margins =
                margins(["lIns", "tIns", "rIns", "bIns"].map(|side| body.number(side).map(twips)), TEXT_MARGINS);
            text.vertical_alignment =
                BOX_ANCHORS.iter().find(|row| row.1 == body.string("anchor")).map(|row| row.0).unwrap_or_default();
            text.flow = BOX_FLOWS.iter().find(|row| row.1 == body.string("vert")).map(|row| row.0).unwrap_or_default();
            (text.grow, text.no_wrap) = (body.at("spAutoFit").is_some(), body.string("wrap") == "none");
            if body
                .at("prstTxWarp")
                .is_some_and(|warp| !matches!(warp.string("prst").as_str(), "textNoShape" | "textPlain"))
            {
                self.lose(LossKind::Drawing, "bent text became straight");
            }
        }
        Ok(Some(text))
    }
}

/// Gives a colour to the text that has none of its own.
fn tint(blocks: &mut Vec<Block>, color: Color) {
    walk::walk_blocks_mut(blocks, Place::default(), false, &mut |node, _| {
        if let walk::NodeMut::Paragraph(paragraph) = node {
            let plain = paragraph
                .runs
                .iter_mut()
                .filter(|run| run.text().is_some() && run.format.style.is_none() && run.format.color.is_none());
            plain.for_each(|run| run.format.color = Some(color));
        }
    });
}

fn geometry(stated: &Node<'_>, [_, _, width, height]: Rectangle) -> Figure {
    let Some(custom) = stated.at("custGeom") else {
        let preset = stated.at("prstGeom");
        let guides = preset.into_iter().flat_map(|preset| preset.find("gd"));
        let adjustments = guides.filter_map(|guide| {
            Some((guide.string("name").into(), guide.string("fmla").strip_prefix("val ")?.parse().ok()?))
        });
        let name = preset.and_then(|preset| preset.get("prst")).as_deref().unwrap_or("rect").into();
        return Figure::Preset(make!(Preset { name, adjustments: adjustments.collect() }));
    };
    let [width, height] = [width, height].map(|side| f64::from(fitted::<i32>(side)));
    let (turn, mut guides) = (f64::from(Angle::TURN.0), FxHashMap::<String, f64>::default());
    let value = |word: &str, guides: &FxHashMap<String, f64>| {
        let whole = |name: &str| match name {
            "w" | "r" => Some(width),
            "h" | "b" => Some(height),
            "ss" => Some(width.min(height)),
            "ls" => Some(width.max(height)),
            "hc" => Some(width / 2.0),
            "vc" => Some(height / 2.0),
            _ => Some(turn * name.strip_suffix('c').map(|times| times.parse().unwrap_or(1.0))?),
        };
        let part =
            || word.rsplit_once('d').and_then(|(name, divisor)| Some(whole(name)? / divisor.parse::<f64>().ok()?));
        word.parse().ok().or_else(|| guides.get(word).copied()).or_else(|| whole(word)).or_else(part).unwrap_or(0.0)
    };
    for guide in custom.find("gd") {
        let formula = guide.string("fmla");
        let mut words = formula.split_whitespace();
        let operation = words.next().unwrap_or_default();
        guides.insert(
            guide.string("name"),
            calculate(operation, [(); 3].map(|()| value(words.next().unwrap_or_default(), &guides)), 60_000.0),
        );
    }
    let mut pen = Pen::default();
    for path in custom.find("path") {
        let number = |node: &Node<'_>, attribute: &str| value(&node.string(attribute), &guides);
        pen.size = [("w", width), ("h", height)]
            .map(|(side, whole)| Some(number(path, side)).filter(|&side| side > 0.0).unwrap_or(whole));
        (pen.outline.no_fill, pen.outline.no_line) =
            (path.string("fill") == "none", path.get("stroke").is_some() && !path.has("stroke"));
        for step in &path.children {
            let spots: Vec<[f64; 2]> = step.all("pt").map(|point| ["x", "y"].map(|axis| number(point, axis))).collect();
            match (step.name(), spots.as_slice()) {
                ("moveTo" | "lnTo", &[to]) => pen.go(to, step.name() == "lnTo"),
                ("quadBezTo", &[control, to]) => pen.simple_curve(control, to),
                ("cubicBezTo", &[first, second, to]) => pen.curve([first, second, to]),
                ("arcTo", _) => {
                    // The angles are those that are seen, and the pen takes those of the ellipse's parameter.
                    let (radii, [start, sweep]) = (
                        ["wR", "hR"].map(|radius| number(step, radius)),
                        ["stAng", "swAng"].map(|angle| (number(step, angle) / 60_000.0).to_radians()),
                    );
                    let parameter = |seen: f64| {
                        seen + ((radii[0] - radii[1]) * seen.sin() * seen.cos())
                            .atan2(radii[1] * seen.cos().powi(2) + radii[0] * seen.sin().powi(2))
                    };
                    pen.arc(radii, parameter(start), parameter(start + sweep) - parameter(start));
                }
                _ => pen.close(),
            }
        }
        pen.end();
    }
    Figure::Freeform(pen.finish())
}
