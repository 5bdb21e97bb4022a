//! Reads SmartArt: its parts as they are for DOCX, and the shapes that it was last drawn with for the other formats.

use model::*;
use wire::docx::package::{DIAGRAM_DRAWING, DIAGRAM_LINKS, THEME};
use wire::record::fitted;

use super::package::{Part, Relationships};
use super::story::Stories;
use super::tree::Node;

impl Stories<'_, '_> {
    /// The theme, whose fonts and colours the parts of a chart or diagram name.
    pub fn theme_part(&mut self) -> Result<Option<OriginalPart>> {
        let theme = &mut self.formatting.theme;
        if let Some(link) = theme.link.take() {
            theme.original = self.package.original(Some(&link), THEME, 0)?;
        }
        Ok(theme.original.clone())
    }

    pub fn diagram(&mut self, ids: &Node<'_>, links: &Relationships, [width, height]: [Twips; 2]) -> Result<Shape> {
        let mut diagram = Diagram::default();
        for name in DIAGRAM_LINKS {
            diagram.original.extend(self.package.original(ids.link(name).and_then(|id| links.0.get(id)), name, 0)?);
        }
        let is_whole = diagram.original.len() == DIAGRAM_LINKS.len();
        if let Some(data) = self.package.part(ids.link(DIAGRAM_LINKS[0]).and_then(|id| links.part(id)))? {
            let root = Node::of_part(&data)?;
            let id = root.find("dataModelExt").first().map(|extension| extension.string("relId")).unwrap_or_default();
            if let Some(drawing) = self.package.part(links.part(&id))? {
                let whole = |_| [Twips::ZERO, Twips::ZERO, width, height];
                let group = Node::of_part(&drawing)?
                    .at("spTree")
                    .map(|node| self.shape(node, &drawing.relationships, &whole, None))
                    .transpose()?;
                diagram.shapes = group.flatten().map_or(Vec::new(), |group| group.members().into());
                // The data names the drawing by an id of the part that shows them, which saving gives out anew.
                if let Some(first) = diagram.original.first_mut() {
                    first.bytes = data
                        .text
                        .replace(&format!("relId=\"{id}\""), &format!("relId=\"{DIAGRAM_DRAWING}\""))
                        .into_bytes()
                        .into();
                }
                diagram.original.extend(self.package.original(links.0.get(&id), DIAGRAM_DRAWING, 0)?);
            }
            if diagram.shapes.is_empty() {
                let texts = texts_of(&data)?.into_iter().filter(|text| !text.is_empty());
                diagram.shapes.push(texts.fold(Shape::preset("rect", width, height), Shape::block));
            }
        }
        diagram.original.extend(self.theme_part()?);
        diagram.original.retain(|_| is_whole);
        Ok(Shape::new(Figure::Diagram(diagram), width, height))
    }

    /// The paragraphs of `txBody`.
    pub fn drawn_text(&self, body: &Node<'_>, color: Option<Color>) -> Vec<Block> {
        let theme = &self.formatting.theme;
        let each = body.all("p").map(|node| {
            let alignments = [("ctr", Alignment::Center), ("r", Alignment::Right), ("just", Alignment::Justify)];
            let alignment =
                alignments.into_iter().find(|row| node.at("pPr").is_some_and(|stated| stated.string("algn") == row.0));
            let mut paragraph = Paragraph::new()
                .align(alignment.map_or(Alignment::Left, |row| row.1))
                .spacing(Twips::ZERO, Twips::ZERO)
                .line_spacing(LineSpacing::times(0.9));
            for child in node.children.iter().filter(|child| matches!(child.name(), "r" | "fld" | "br")) {
                let mut run = if child.name() == "br" { Break::Line.into() } else { Run::new(child.all_text()) };
                let stated = child.at("rPr");
                let font = stated
                    .and_then(|stated| stated.at("latin"))
                    .map(|font| font.string("typeface"))
                    .filter(|name| !name.starts_with('+'));
                run = font.map(Name::from).or(theme.body_font()).into_iter().fold(run, Run::font);
                run = run.size(Twips(
                    stated.and_then(|stated| stated.number("sz")).map_or(360, |size| fitted(size / 50 * 10)),
                ));
                run.format.color =
                    stated.and_then(|stated| theme.paint(stated.at("solidFill")?)).map(|own| own.0).or(color);
                [run.format.bold, run.format.italic] =
                    ["b", "i"].map(|name| stated.is_some_and(|stated| stated.has(name)).then_some(true));
                paragraph.mark = run.format.clone();
                paragraph.runs.push(run);
            }
            paragraph.into()
        });
        each.collect()
    }
}

/// The text of each paragraph of DrawingML in a part.
fn texts_of(part: &Part) -> Result<Vec<String>> {
    let (mut xml, mut texts) = (part.xml(), Vec::new());
    let root = xml.root()?;
    while let Some(element) = xml.child(&root)? {
        if element.name == "p" { texts.push(Node::read(&mut xml, &element)?.all_text()) } else { xml.enter(&element) }
    }
    Ok(texts)
}
