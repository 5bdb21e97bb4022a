//! Reads a drawing of DrawingML: where it stands, and what kind of graphic it holds.

use model::*;
use wire::art::mapping::layout::{GAPS, margins};
use wire::art::rectangle::Rectangle;
use wire::codes::{Coded, HORIZONTAL, NamedPositions, VERTICAL};
use wire::docx::values::integer;
use wire::record::saturated;
use wire::units::twips;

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
        let node = Node::read(&mut at.xml, element)?;
        let links = at.relationships;
        // A picture in the line that is only a link is a field, as in the binary formats.
        let image = node.at("inline/graphic/graphicData/pic/blipFill/blip").filter(|blip| blip.link("embed").is_none());
        if let Some(link) = image.and_then(|blip| links.get(blip.link("link")?)).filter(|link| link.is_external) {
            at.xml.budget.spend(link.target.len())?;
            self.lose(LossKind::Picture, "it is only a link, which a field keeps");
            let instruction = format!("INCLUDEPICTURE {} \\d", Field::quote(&link.target));
            return Ok(field::opening(&instruction).into_iter().chain([Inline::FieldEnd]).collect());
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
        let [width, height] =
            ["cx", "cy"].map(|side| frame.at("extent").and_then(|extent| extent.number(side)).map(twips));
        let has_size = width.is_some() && height.is_some();
        let [width, height] = [width, height].map(Option::unwrap_or_default);
        let content = frame.at("graphic/graphicData").and_then(|data| data.children.first());
        let shape = match content {
            Some(chart) if chart.name() == "chart" => {
                self.chart(chart, links, [width, height])?.map(|chart| Shape::new(Figure::Chart(chart), width, height))
            }
            Some(ids) if ids.name() == "relIds" => Some(self.diagram(ids, links, [width, height])?),
            Some(node) => {
                let locate =
                    |own: Rectangle| if has_size { [Twips::ZERO, Twips::ZERO, width, height] } else { own.map(twips) };
                self.shape(node, links, &locate, None)?
            }
            None => None,
        };
        let Some(mut shape) = shape else {
            self.lose(LossKind::Drawing, "it holds nothing that can be read");
            return Ok(None);
        };
        shape.x = Twips::ZERO;
        shape.y = Twips::ZERO;
        if let Some(names) = frame.at("docPr") {
            describe(&mut shape, names, links);
        }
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
    shape.name = names.string("name");
    shape.alt_text = names.string("descr");
    shape.hidden = names.has("hidden");
    if let Some(link) = names.at("hlinkClick").and_then(|click| links.get(click.link("id")?)) {
        shape.link.clone_from(&link.target);
    }
}

/// The position that `positionH` or `positionV` states, by a name or as an offset.
fn position(node: &Node<'_>, names: &NamedPositions) -> Option<Position> {
    if let Some(align) = node.at("align")
        && let Some(&(position, ..)) = names.iter().find(|&&(_, _, name)| name == align.text.trim())
    {
        return Some(position);
    }
    integer(&node.at("posOffset")?.text).map(|emu| Position::At(twips(emu)))
}

fn placement(anchor: &Node<'_>) -> Placement {
    let mut placement = Placement::default().wrap(Wrap::None);
    let simple = anchor.at("simplePos").filter(|_| anchor.has("simplePos"));
    let read_axis = |element: &str, axis: &str, names: &NamedPositions, place: &mut Position, origin: &mut Origin| {
        if let Some(offset) = simple.and_then(|point| point.number(axis)) {
            *place = Position::At(twips(offset));
            *origin = Origin::Page;
        } else if let Some(node) = anchor.at(element) {
            *place = position(node, names).unwrap_or(*place);
            *origin = Origin::from_name(&node.string("relativeFrom")).unwrap_or_default();
        }
    };
    read_axis("positionH", "x", HORIZONTAL, &mut placement.x, &mut placement.x_origin);
    read_axis("positionV", "y", VERTICAL, &mut placement.y, &mut placement.y_origin);
    let wraps = [
        ("wrapSquare", Wrap::Around),
        ("wrapTight", Wrap::Tight),
        ("wrapThrough", Wrap::Through),
        ("wrapTopAndBottom", Wrap::NotBeside),
    ];
    if let Some((node, wrap)) = wraps.into_iter().find_map(|(name, wrap)| Some((anchor.at(name)?, wrap))) {
        placement.wrap = wrap;
        placement.sides = WrapSides::from_name(&node.string("wrapText")).unwrap_or_default();
        let points = node.at("wrapPolygon").into_iter().flat_map(|polygon| &polygon.children);
        placement.contour =
            points.map(|point| ["x", "y"].map(|axis| point.number(axis).map_or(0, saturated))).collect();
    }
    placement.gaps =
        margins(["distL", "distT", "distR", "distB"].map(|side| Some(twips(anchor.number(side).unwrap_or(0)))), GAPS);
    placement.behind_text = anchor.has("behindDoc");
    placement.locked = anchor.has("locked");
    placement.outside_cell = !anchor.has("layoutInCell");
    placement.no_overlap = !anchor.has("allowOverlap");
    placement.order = anchor.number("relativeHeight").map_or(0, saturated);
    placement
}
