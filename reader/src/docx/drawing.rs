//! Reads a drawing of DrawingML: where it stands, and what kind of graphic it holds.

use model::*;
use wire::art::paint::twips;
use wire::art::shape::{GAPS, margins};
use wire::codes::{Coded, HORIZONTAL, VERTICAL};
use wire::docx::values::integer;
use wire::record::fitted;

use super::package::Relationships;
use super::story::{Cursor, Stories};
use super::tree::Node;
use super::xml::Element;

impl Stories<'_, '_> {
    /// What `drawing`, `pict` or `object` comes to.
    pub fn drawing<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>) -> Result<Vec<Inline>> {
        if at.xml.is_in_fallback() {
            self.lose(LossKind::Drawing, "a newer kind of chart or ink became the picture that stands in for it");
        }
        let (node, links) = (Node::read(&mut at.xml, element)?, at.relationships);
        // A picture in the line that is only a link is a field, as in the binary formats.
        let image = node.at("inline/graphic/graphicData/pic/blipFill/blip").filter(|blip| blip.link("embed").is_none());
        if let Some(link) = image.and_then(|blip| links.0.get(blip.link("link")?)).filter(|link| link.is_external) {
            let instruction = Inline::Text(format!(" INCLUDEPICTURE {} \\d ", Field::quote(&link.target)));
            at.xml.budget.spend(link.target.len())?;
            self.lose(LossKind::Picture, "it is only a link, which a field keeps");
            return Ok(vec![
                Inline::FieldStart(Field::default()),
                instruction,
                Inline::FieldSeparator,
                Inline::FieldEnd,
            ]);
        }
        self.has_drawings = true;
        let mut drawings = self.vml(&node, links)?;
        for frame in node.children.iter().chain(node.all("drawing").flat_map(|inner| &inner.children)) {
            if matches!(frame.name(), "inline" | "anchor") {
                drawings.extend(self.graphic(frame, links)?);
            }
        }
        if node.name() == "object" || node.at("OLEObject").or(node.at("control")).is_some() {
            let object = self.object(&node, links)?;
            match (drawings.first_mut().map(|drawing| &mut drawing.shape.figure), object) {
                (Some(Figure::Picture(picture)), object @ Some(_)) => picture.object = object,
                (Some(Figure::Picture(_)), None) => {
                    self.lose(LossKind::Object, "it is a link or a control, or its data is missing")
                }
                _ => self.lose(LossKind::Content, "an object without a picture"),
            }
        }
        Ok(drawings.into_iter().map(Drawing::into_inline).collect())
    }

    fn object(&mut self, holder: &Node<'_>, links: &Relationships) -> Result<Option<Object>> {
        let Some(node) = holder.at("OLEObject").or(holder.at("objectEmbed")) else { return Ok(None) };
        let Some(name) = node.link("id").and_then(|id| links.part(id)) else { return Ok(None) };
        let program = node.get("ProgID").or(node.get("progId")).unwrap_or_default();
        let as_icon =
            node.get("DrawAspect").or(node.get("drawAspect")).is_some_and(|aspect| aspect.eq_ignore_ascii_case("icon"));
        Ok(self
            .package
            .bytes(name)?
            .map(|data| make!(Object { program: program.as_ref().into(), data: data.into(), as_icon })))
    }

    fn graphic(&mut self, frame: &Node<'_>, links: &Relationships) -> Result<Option<Drawing>> {
        let size = ["cx", "cy"].map(|side| frame.at("extent").and_then(|extent| extent.number(side)).map(twips));
        let stated = size.map(Option::unwrap_or_default);
        let content = frame.at("graphic/graphicData").and_then(|data| data.children.first());
        let shape = match content {
            Some(chart) if chart.name() == "chart" => {
                self.chart(chart, links, stated)?.map(|chart| Shape::new(Figure::Chart(chart), stated[0], stated[1]))
            }
            Some(ids) if ids.name() == "relIds" => Some(self.diagram(ids, links, stated)?),
            Some(node) => self.shape(
                node,
                links,
                &|own| {
                    size[0].and(size[1]).map_or(own.map(twips), |_| [Twips::ZERO, Twips::ZERO, stated[0], stated[1]])
                },
                None,
            )?,
            None => None,
        };
        let Some(mut shape) = shape else {
            self.lose(LossKind::Drawing, "it holds nothing that can be read");
            return Ok(None);
        };
        (shape.x, shape.y) = (Twips::ZERO, Twips::ZERO);
        frame.at("docPr").into_iter().for_each(|names| describe(&mut shape, names, links));
        self.package.budget.spend(shape.link.len())?;
        let mut drawing = Drawing::from(shape);
        drawing.placement = (frame.name() == "anchor").then(|| placement(frame));
        Ok(Some(drawing))
    }

    /// The image that a relationship leads to. A missing one is reported.
    pub fn image(&mut self, id: Option<&str>, links: &Relationships) -> Result<Option<Image>> {
        let name = id.and_then(|id| links.part(id));
        if let Some(name) = name.filter(|&name| !self.images.contains_key(name)) {
            let image = self.package.bytes(name)?.and_then(|bytes| Image::new(bytes).ok());
            self.images.insert(name.into(), image);
        }
        let image = name.and_then(|name| self.images[name].clone());
        if image.is_none() {
            self.lose(LossKind::Picture, "it is only a link, or has no image that can be read");
        }
        Ok(image)
    }

    /// The blocks of `txbxContent`.
    pub fn text_box(&mut self, content: &Node<'_>, relationships: &Relationships) -> Result<Vec<Block>> {
        let Some(xml) = content.content.as_deref().cloned() else { return Ok(Vec::new()) };
        self.inner_story(&mut Cursor { xml, relationships }, Story::TextBox)
    }
}

/// Takes in `docPr` or `cNvPr`.
pub fn describe(shape: &mut Shape, names: &Node<'_>, links: &Relationships) {
    (shape.name, shape.alt_text, shape.hidden) = (names.string("name"), names.string("descr"), names.has("hidden"));
    let link = names.at("hlinkClick").and_then(|click| links.0.get(click.link("id")?));
    link.into_iter().for_each(|link| shape.link.clone_from(&link.target));
}

fn placement(anchor: &Node<'_>) -> Placement {
    let mut placement = Placement::default().wrap(Wrap::None);
    let Placement { x, y, x_origin, y_origin, .. } = &mut placement;
    for (name, axis, names, position, origin) in
        [("positionH", "x", HORIZONTAL, x, x_origin), ("positionV", "y", VERTICAL, y, y_origin)]
    {
        if let Some(offset) =
            anchor.at("simplePos").filter(|_| anchor.has("simplePos")).and_then(|point| point.number(axis))
        {
            (*position, *origin) = (Position::At(twips(offset)), Origin::Page);
        } else if let Some(node) = anchor.at(name) {
            *origin = Origin::from_name(&node.string("relativeFrom")).unwrap_or_default();
            let named =
                node.at("align").and_then(|align| names.iter().find(|row| row.2 == align.text.trim())).map(|row| row.0);
            *position = named
                .or(node.at("posOffset").and_then(|offset| integer(&offset.text)).map(|emu| Position::At(twips(emu))))
                .unwrap_or(*position);
        }
    }
    let wraps = [
        ("wrapSquare", Wrap::Around),
        ("wrapTight", Wrap::Tight),
        ("wrapThrough", Wrap::Through),
        ("wrapTopAndBottom", Wrap::NotBeside),
    ];
    if let Some((node, wrap)) = wraps.into_iter().find_map(|(name, wrap)| Some((anchor.at(name)?, wrap))) {
        (placement.wrap, placement.sides) = (wrap, WrapSides::from_name(&node.string("wrapText")).unwrap_or_default());
        let points = node.at("wrapPolygon").into_iter().flat_map(|polygon| &polygon.children);
        placement.contour = points.map(|point| ["x", "y"].map(|axis| point.number(axis).map_or(0, fitted))).collect();
    }
    placement.gaps =
        margins(["distL", "distT", "distR", "distB"].map(|side| Some(twips(anchor.number(side).unwrap_or(0)))), GAPS);
    (placement.behind_text, placement.locked) = (anchor.has("behindDoc"), anchor.has("locked"));
    (placement.outside_cell, placement.no_overlap) = (!anchor.has("layoutInCell"), !anchor.has("allowOverlap"));
    placement.order = anchor.number("relativeHeight").map_or(0, fitted);
    placement
}
