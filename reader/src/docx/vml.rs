//! Reads the shapes of VML.

use model::*;
use wire::art::freeform;
use wire::art::options::{Options, id, switch};
use wire::art::pen::Pen;
use wire::art::presets;
use wire::art::shape::{Art, Rectangle, spt, within};
use wire::codes::Coded;
use wire::docx::package::{FIRST_HEIGHT, VML_WRAPS};
use wire::docx::values::length;
use wire::docx::vml::{self, numbers, rule};
use wire::record::fitted;

use super::package::Relationships;
use super::story::Stories;
use super::tree::Node;
use super::xml::Namespace;

/// What a shape states, or a type of shape for all that name it.
#[derive(Clone, Default)]
pub struct Stated {
    art: Art,
    path: String,
    formulas: Vec<String>,
    /// The corner and size of the shape in the coordinates of its path or members.
    space: [Option<[i64; 2]>; 2],
    /// About how many bytes all this comes to.
    size: usize,
}

impl Stated {
    fn take_in(&mut self, node: &Node<'_>) {
        let attributes = |node: &Node<'_>| node.element.size();
        let formulas = node.at("formulas").into_iter().flat_map(|list| &list.children);
        self.size += 8 * [node].into_iter().chain(&node.children).chain(formulas).map(attributes).sum::<usize>();
        let options = &mut self.art.options;
        vml::read("", &|name| node.get(name).map(Into::into), options);
        node.children
            .iter()
            .for_each(|child| vml::read(child.name(), &|name| child.get(name).map(Into::into), options));
        self.art.kind = node.number("spt").map_or(self.art.kind, fitted);
        node.get("path").or_else(|| node.at("path")?.get("v")).into_iter().for_each(|path| self.path = path.into());
        node.at("formulas")
            .into_iter()
            .for_each(|list| self.formulas = list.all("f").map(|formula| formula.string("eqn")).collect());
        for (slot, name) in self.space.iter_mut().zip(["coordorigin", "coordsize"]) {
            let pair = node.get(name).map(|pair| numbers(&pair));
            *slot = pair
                .map(|pair| [0, 1].map(|axis| pair.get(axis).map_or(0, |&number| fitted::<i32>(number).into())))
                .or(*slot);
        }
    }

    fn space(&self) -> Rectangle {
        let ([x, y], [width, height]) = (self.space[0].unwrap_or_default(), self.space[1].unwrap_or([1000; 2]));
        [x, y, width, height]
    }
}

fn kind(element: &str) -> Option<u16> {
    Some(match element {
        "shape" | "group" | "polyline" | "curve" => spt::FREEFORM,
        "rect" => spt::RECTANGLE,
        "roundrect" => spt::ROUND_RECTANGLE,
        "oval" => spt::ELLIPSE,
        "line" => spt::LINE,
        "arc" => presets::kind("arc")?,
        "image" => spt::PICTURE_FRAME,
        _ => return None,
    })
}

/// A shape's rectangle, and the points that give it if it is a line or curve. Within a group its numbers have no unit.
fn extent(node: &Node<'_>, in_group: bool) -> (Rectangle, Vec<[i64; 2]>) {
    let number =
        |text: &str| length(text.trim(), if in_group { 1.0 } else { 15.0 }).map_or(0, |length| i64::from(length.0));
    let style = node.string("style");
    let of_style = |name: &str| rule(&style, name).map_or(0, number);
    let corner = [of_style("left") + of_style("margin-left"), of_style("top") + of_style("margin-top")];
    let lists: &[&str] = if node.name() == "polyline" { &["points"] } else { &["from", "control1", "control2", "to"] };
    let all: Vec<i64> = lists
        .iter()
        .filter_map(|name| node.get(name))
        .flat_map(|list| list.split([',', ' ']).map(number).collect::<Vec<_>>())
        .collect();
    let points = all.as_chunks::<2>().0;
    if points.len() < 2 {
        return ([corner[0], corner[1], of_style("width"), of_style("height")], Vec::new());
    }
    let [xs, ys] = [0, 1].map(|axis| {
        points.iter().fold([i64::MAX, i64::MIN], |[least, most], point| [least.min(point[axis]), most.max(point[axis])])
    });
    (
        [corner[0] + xs[0], corner[1] + ys[0], xs[1] - xs[0], ys[1] - ys[0]],
        points.iter().map(|point| [point[0] - xs[0], point[1] - ys[0]]).collect(),
    )
}

impl Stories<'_, '_> {
    /// The drawings among the children of an element.
    pub fn vml(&mut self, holder: &Node<'_>, links: &Relationships) -> Result<Vec<Drawing>> {
        let mut drawings = Vec::new();
        for node in &holder.children {
            let Some((mut shape, options)) = self.vml_shape(node, links, None)? else { continue };
            let (style, x, y) = (node.string("style"), std::mem::take(&mut shape.x), std::mem::take(&mut shape.y));
            let mut drawing = Drawing::from(shape);
            if rule(&style, "position") == Some("absolute") {
                let wrap = node.at("wrap");
                let stated = |attribute: &str| wrap.map(|wrap| wrap.string(attribute)).unwrap_or_default();
                let mut placement = Placement::at(x, y)
                    .wrap(VML_WRAPS.iter().find(|row| row.1 == stated("type")).map_or(Wrap::None, |row| row.0));
                placement.sides = WrapSides::from_name(&stated("side")).unwrap_or_default();
                [placement.x_origin, placement.y_origin] =
                    ["anchorx", "anchory"].map(|name| Origin::from_name(&stated(name)).unwrap_or_default());
                let height: i64 = rule(&style, "z-index").and_then(|number| number.parse().ok()).unwrap_or(0);
                (placement.behind_text, placement.locked) = (height < 0, node.at("anchorlock").is_some());
                placement.order = fitted(if height < 0 { height + 2 * FIRST_HEIGHT } else { height });
                options.place(&mut placement);
                drawing.placement = Some(placement);
            }
            drawings.push(drawing);
        }
        Ok(drawings)
    }

    /// The shape that an element is, if it is one. A member gets the coordinates and the size of its group.
    fn vml_shape(
        &mut self,
        node: &Node<'_>,
        links: &Relationships,
        group: Option<(Rectangle, [Twips; 2])>,
    ) -> Result<Option<(Shape, Options)>> {
        if node.name() == "shapetype" {
            self.shape_types.entry(node.string("id")).or_default().take_in(node);
        }
        let Some(kind) = kind(node.name()).filter(|_| node.element.namespace == Namespace::Vml) else {
            return Ok(None);
        };
        let named = node.string("type");
        let by_number = Art {
            kind: named.strip_prefix("#_x0000_t").and_then(|number| number.parse().ok()).unwrap_or(kind),
            ..Art::default()
        };
        let mut stated = self
            .shape_types
            .get(named.trim_start_matches('#'))
            .cloned()
            .unwrap_or(Stated { art: by_number, ..Stated::default() });
        stated.take_in(node);
        // Every shape of a type has the type's outline and text anew.
        self.package.budget.spend(2 * size_of::<Shape>() + stated.size)?;
        let (own, points) = extent(node, group.is_some());
        let [x, y, width, height] =
            group.map_or(own, |(space, size)| within(own, space, size)).map(|length| Twips(fitted(length)));
        trace(node, &mut stated, own, &points, [width, height]);
        let mut members = (node.name() == "group").then(Vec::new);
        for child in node.children.iter().filter(|_| node.name() == "group") {
            self.descend()?;
            let member = self.vml_shape(child, links, Some((stated.space(), [width, height])))?;
            self.nesting -= 1;
            members.get_or_insert_default().extend(member.map(|member| member.0));
        }
        let mut art = stated.art;
        for (slot, name) in [(&mut art.image, "imagedata"), (&mut art.fill_image, "fill")] {
            if let Some(holder) = node
                .at(name)
                .filter(|holder| holder.link("id").or(holder.link("href")).or(holder.link("pict")).is_some())
            {
                *slot = self.image(holder.link("id").or(holder.link("pict")), links)?;
            }
        }
        let (options, content) = (art.options.clone(), node.at("textbox/txbxContent"));
        let name = Some(node.string("id"))
            .filter(|name| !name.starts_with("_x0000_"))
            .unwrap_or_default()
            .replace("_x0020_", " ");
        let mut shape = art
            .shape([width, height], members, content.is_some(), &mut |what| self.lose(LossKind::Drawing, what))
            .at(x, y);
        (shape.name, shape.link) = (name, node.string("href"));
        if let (Some(text), Some(content)) = (&mut shape.text, content) {
            text.blocks = self.text_box(content, links)?;
            text.chain = self.chain_link(node);
        }
        Ok(Some((shape, options)))
    }

    /// A box's place in its chain, as far as the boxes before it have named it.
    fn chain_link(&mut self, node: &Node<'_>) -> Option<ChainLink> {
        let own = ["id", "spid"].into_iter().find_map(|name| self.next_boxes.get(&node.string(name)).copied());
        let style = node.at("textbox")?.string("style");
        let Some(next) = rule(&style, "mso-next-textbox")
            .map(|next| next.trim_start_matches('#'))
            .filter(|&next| ["id", "spid"].iter().all(|name| node.string(name) != next))
        else {
            return own;
        };
        let link = own.unwrap_or(ChainLink { chain: u16::MAX - fitted::<u16>(self.next_boxes.len()), index: 0 });
        self.next_boxes.insert(next.into(), ChainLink { index: link.index.saturating_add(1), ..link });
        Some(link)
    }
}

/// Puts a shape's flips and path into its properties.
fn trace(node: &Node<'_>, stated: &mut Stated, own: Rectangle, points: &[[i64; 2]], size: [Twips; 2]) {
    let (style, float) = (node.string("style"), |number: i64| f64::from(fitted::<i32>(number)));
    let (space, art) = (stated.space().map(float), &mut stated.art);
    art.flips = ['x', 'y'].map(|axis| rule(&style, "flip").is_some_and(|axes| axes.contains(axis)));
    match (node.name(), points) {
        ("line", &[from, to]) => art.flips = [0, 1].map(|axis| art.flips[axis] != (from[axis] > to[axis])),
        ("polyline" | "curve", [_, _, ..]) => {
            let (mut pen, numbers) = (
                Pen::new([0.0; 2], [float(own[2]), float(own[3])]),
                points.as_flattened().iter().map(|&number| float(number)).collect::<Vec<_>>(),
            );
            pen.command("m", &numbers[..2]);
            pen.command(if node.name() == "curve" { "c" } else { "l" }, &numbers[2..]);
            freeform::encode(&pen.finish(), &mut art.options);
        }
        ("roundrect", _) => {
            let mut share = Options::default();
            vml::read("fill", &|name| node.get("arcsize").filter(|_| name == "opacity").map(Into::into), &mut share);
            art.options.set_signed(
                id::ADJUST,
                wire::art::paint::from_fixed(share.signed(id::FILL_OPACITY).unwrap_or(13_107), Outline::SIZE.into()),
            );
        }
        _ if !stated.path.is_empty()
            && art.kind != spt::PICTURE_FRAME
            && art.options.switch(switch::GTEXT) != Some(true) =>
        {
            let outlines = vml::trace(
                &stated.path,
                &stated.formulas,
                &art.options,
                size,
                Pen::new([space[0], space[1]], [space[2], space[3]]),
            );
            freeform::encode(&outlines, &mut art.options);
        }
        _ => {}
    }
}
