//! Reads pictures that stand in the line and the text of shapes, from DrawingML and VML.

use model::*;
use wire::art::EMU_PER_TWIP;
use wire::codes::{HORIZONTAL, VERTICAL};
use wire::docx::values::{self, integer, length, scaled};
use wire::record::fitted;

use super::story::{Cursor, Stories};
use super::xml::{Element, Namespace};

/// What the elements of one drawing say.
#[derive(Default)]
struct Found {
    floats: bool,
    /// The shapes and pictures in it.
    shapes: usize,
    frame: Frame,
    size: Option<[Twips; 2]>,
    /// The id of the image's relationship.
    image: Option<String>,
    crop: Crop,
    border: Option<Border>,
    alt_text: String,
    texts: Vec<Vec<Block>>,
}

fn twips(emu: i64) -> Twips {
    Twips(fitted(emu.saturating_add(EMU_PER_TWIP / 2).div_euclid(EMU_PER_TWIP)))
}

fn anchor(name: &str) -> Anchor {
    match name {
        "page" => Anchor::Page,
        "column" | "character" | "paragraph" | "line" | "text" | "char" | "" => Anchor::Text,
        _ => Anchor::Margin,
    }
}

impl Stories<'_, '_> {
    pub fn drawing<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>) -> Result<Vec<Inline>> {
        let mut found = Found::default();
        while let Some(element) = at.xml.child(parent)? {
            match (element.namespace, element.name) {
                (Namespace::Word, "txbxContent") => {
                    let mut place = self.formatting.place.unwrap_or_default();
                    place.story = Story::TextBox;
                    found.texts.push(self.story(at, &element, place)?);
                }
                (Namespace::WordDrawing, "positionH" | "positionV") => position(at, &element, &mut found.frame)?,
                (Namespace::Drawing, "ln") => found.border = self.line(at, &element)?,
                (Namespace::Vml, "shapetype") | (Namespace::Drawing, "extLst") => {}
                _ => {
                    found.take_in(at, &element);
                    at.xml.enter(&element);
                }
            }
        }
        if parent.name == "object" {
            self.lose(LossKind::Object, "");
        }
        if !found.texts.is_empty() {
            let frame = if found.floats && found.shapes == 1 { found.frame } else { Frame::default() };
            let blocks = found.texts.into_iter().flatten().collect();
            return Ok(vec![Inline::TextBox(Box::new(make!(TextBox { frame, blocks })))]);
        }
        let Some(id) = found.image.filter(|_| !found.floats && found.shapes == 1) else {
            self.lose(LossKind::Drawing, "");
            return Ok(Vec::new());
        };
        let Some(image) = self.image(at, &id)? else {
            self.lose(LossKind::Picture, "it has no image that can be read");
            return Ok(Vec::new());
        };
        let mut picture = Picture::new(image).crop(found.crop).alt_text(found.alt_text);
        [picture.width, picture.height] = found.size.unwrap_or([picture.width, picture.height]);
        picture.border = found.border;
        Ok(vec![Inline::Picture(Box::new(picture))])
    }

    fn image(&mut self, at: &Cursor<'_>, id: &str) -> Result<Option<Image>> {
        let Some(link) = at.relationships.0.get(id).filter(|link| !link.is_external) else { return Ok(None) };
        if !self.images.contains_key(&link.target) {
            let image = self.package.bytes(&link.target)?.and_then(|bytes| Image::new(bytes).ok());
            self.images.insert(link.target.clone(), image);
        }
        Ok(self.images[&link.target].clone())
    }

    fn line<'a>(&mut self, at: &mut Cursor<'a>, line: &Element<'a>) -> Result<Option<Border>> {
        let mut color = None;
        while let Some(element) = at.xml.child(line)? {
            let value = element.value().unwrap_or_default();
            match element.name {
                "solidFill" => {
                    color = Some(Color::BLACK);
                    at.xml.enter(&element);
                }
                "srgbClr" => color = values::color(&value),
                "schemeClr" => color = self.formatting.theme.color(&value).or(color),
                _ => {}
            }
        }
        let emu = line.number("w").unwrap_or(9525).clamp(0, 1 << 30);
        let width = Eighths(fitted((emu * 2 + EMU_PER_TWIP * 5 / 2) / (EMU_PER_TWIP * 5)));
        Ok(color.map(|color| make!(Border { style: BorderStyle::Single, width, color })))
    }
}

impl Found {
    fn take_in<'a>(&mut self, at: &Cursor<'a>, element: &Element<'a>) {
        match (element.namespace, element.name) {
            (Namespace::WordDrawing, "anchor") => (self.floats, self.frame.wrap) = (true, Some(Wrap::Around)),
            (Namespace::WordDrawing, "wrapTopAndBottom") => self.frame.wrap = Some(Wrap::NotBeside),
            (Namespace::WordDrawing, "extent") => {
                self.set_size(["cx", "cy"].map(|side| element.number(side).map(twips)))
            }
            (Namespace::WordDrawing, "docPr") => self.alt_text = element.get("descr").unwrap_or_default().into(),
            (Namespace::Picture, "pic") | (Namespace::Shapes, "wsp") => self.shapes += 1,
            (Namespace::Drawing, "blip") => {
                self.image =
                    at.xml.relationship(element, "embed").or(at.xml.relationship(element, "link")).map(Into::into);
            }
            (Namespace::Drawing, "srcRect") => {
                let share =
                    |text: &str| text.strip_suffix('%').map_or(integer(text), |percent| scaled(percent, 1000.0));
                self.set_crop(["t", "l", "b", "r"].map(|side| share(&element.get(side)?)));
            }
            (Namespace::Vml, "imagedata") => {
                self.image = at.xml.relationship(element, "id").map(Into::into);
                let share = |text: &str| {
                    text.strip_suffix('f').map_or(scaled(text, 1e5), |fixed| scaled(fixed, 1e5 / 65_536.0))
                };
                self.set_crop(
                    ["croptop", "cropleft", "cropbottom", "cropright"].map(|side| share(&element.get(side)?)),
                );
            }
            (
                Namespace::Vml,
                "shape" | "rect" | "roundrect" | "oval" | "line" | "polyline" | "arc" | "curve" | "image" | "group",
            ) => {
                self.shapes += 1;
                if self.shapes == 1 {
                    self.take_style(&element.get("style").unwrap_or_default());
                    self.alt_text = element.get("alt").unwrap_or_default().into();
                }
            }
            _ => {}
        }
    }

    fn set_size(&mut self, [width, height]: [Option<Twips>; 2]) {
        self.size = width.zip(height).map(Into::into);
        (self.frame.width, self.frame.height) = (width, height.map(Height::AtLeast));
    }

    fn set_crop(&mut self, sides: [Option<i64>; 4]) {
        let [top, left, bottom, right] = sides.map(|side| side.map_or(0, fitted));
        self.crop = Crop { top, left, bottom, right };
    }

    fn take_style(&mut self, style: &str) {
        let get = |name: &str| {
            style
                .split(';')
                .filter_map(|rule| rule.split_once(':'))
                .find(|rule| rule.0.trim() == name)
                .map(|rule| rule.1.trim())
        };
        let distance = |name: &str| get(name).and_then(|text| length(text, 15.0));
        self.floats = get("position") == Some("absolute");
        self.set_size(["width", "height"].map(distance));
        let [x, y] = [("horizontal", "margin-left", HORIZONTAL), ("vertical", "margin-top", VERTICAL)].map(
            |(axis, offset, names)| {
                let named =
                    get(&format!("mso-position-{axis}")).and_then(|name| names.iter().find(|row| row.2 == name));
                let position = named.map_or(Position::At(distance(offset).unwrap_or_default()), |row| row.0);
                (Some(position), Some(anchor(get(&format!("mso-position-{axis}-relative")).unwrap_or_default())))
            },
        );
        ((self.frame.x, self.frame.x_anchor), (self.frame.y, self.frame.y_anchor)) = (x, y);
        self.frame.wrap = Some(Wrap::Around);
    }
}

fn position<'a>(at: &mut Cursor<'a>, axis: &Element<'a>, frame: &mut Frame) -> Result<()> {
    let (position, from, names) = match axis.name {
        "positionH" => (&mut frame.x, &mut frame.x_anchor, HORIZONTAL),
        _ => (&mut frame.y, &mut frame.y_anchor, VERTICAL),
    };
    *from = axis.get("relativeFrom").map(|name| anchor(&name));
    while let Some(element) = at.xml.child(axis)? {
        let text = at.xml.text(&element)?;
        let named = names.iter().find(|row| row.2 == text).map(|row| row.0);
        *position = named.or(integer(&text).map(|emu| Position::At(twips(emu))));
    }
    Ok(())
}
