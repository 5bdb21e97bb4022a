//! Reads the parts that hold text, block by block: the body, headers, footers and notes.

use model::rewriter::Rewriter;
use model::*;
use rustc_hash::FxHashMap;
use wire::docx::mapping::codecs::Source;

use super::budget;
use super::comments::UnreadComment;
use super::formatting::{CellProperties, Formatting, ParagraphProperties};
use super::package::{Package, Part, Relationships};
use super::section::{self, PageTextReference, SectionProperties};
use super::tree::Node;
use super::xml::{Element, Namespace, Xml};

/// Formatting by its markup. A document repeats the same few over and over.
pub type Known<T> = FxHashMap<Box<str>, T>;

/// A place in a part, with the relationships of that part.
pub struct Cursor<'a> {
    pub xml: Xml<'a>,
    pub relationships: &'a Relationships,
}

impl<'a> Cursor<'a> {
    fn new(part: &'a Part) -> Self {
        Self { xml: part.xml(), relationships: &part.relationships }
    }

    /// What the content of an element comes to: read once for each distinct markup.
    #[inline]
    pub fn read_once<T: Clone>(
        &mut self,
        element: &Element<'a>,
        known: &mut Known<T>,
        read: impl FnOnce(&mut Xml<'a>) -> Result<T>,
    ) -> Result<T> {
        let markup = self.xml.skip(element)?;
        if let Some(value) = known.get(markup) {
            return Ok(value.clone());
        }
        self.xml.budget.spend(budget::FORMATTING)?;
        let value = read(&mut self.xml.fragment(markup))?;
        known.insert(markup.into(), value.clone());
        Ok(value)
    }
}

/// What the reading of one document's text has to remember.
pub struct Stories<'s, 'p> {
    pub package: &'s mut Package<'p>,
    pub formatting: Formatting<'s>,
    pub characters: Known<Shared<CharFormat>>,
    pub cells: Known<CellProperties>,
    paragraphs: Known<ParagraphProperties>,
    /// The notes that have not been referred to yet.
    pub notes: FxHashMap<(NoteKind, i64), Cursor<'s>>,
    /// The comments that have not been referred to yet.
    pub comments: FxHashMap<u32, UnreadComment<'s>>,
    /// The types of shape in VML, by their ids.
    pub shape_types: FxHashMap<String, super::vml::ShapeType>,
    /// The boxes of VML that one before has named as its next.
    pub next_boxes: FxHashMap<String, ChainLink>,
    /// The form field that the next paragraph becomes.
    pub next_form: Option<FormField>,
    pub has_drawings: bool,
    pub revised: Rewriter<CharFormat, (bool, Revision)>,
    /// The names of the open bookmarks by their ids.
    pub bookmarks: FxHashMap<String, Name>,
    /// By the name of their part.
    pub images: FxHashMap<String, Option<Image>>,
    /// Runs that go to the start of the next paragraph.
    pub waiting: Vec<Run>,
    /// How many tables, notes, text boxes and groups of shapes the reader is in.
    pub nesting: usize,
    /// The end of a section that has been met in the present block.
    section_end: Option<Box<SectionProperties>>,
}

impl<'s, 'p> Stories<'s, 'p> {
    pub fn new(package: &'s mut Package<'p>, formatting: Formatting<'s>) -> Self {
        Self {
            package,
            formatting,
            characters: Known::default(),
            cells: Known::default(),
            paragraphs: Known::default(),
            notes: FxHashMap::default(),
            comments: FxHashMap::default(),
            shape_types: FxHashMap::default(),
            next_boxes: FxHashMap::default(),
            next_form: None,
            has_drawings: false,
            revised: Rewriter::default(),
            bookmarks: FxHashMap::default(),
            images: FxHashMap::default(),
            waiting: Vec::new(),
            nesting: 0,
            section_end: None,
        }
    }

    pub fn lose(&mut self, kind: LossKind, detail: &str) {
        self.formatting.lose(kind, detail);
    }

    /// Goes one level of nesting deeper.
    pub fn descend(&mut self) -> Result<()> {
        self.nesting += 1;
        self.package.budget.limits.check(Limit::NestingDepth, self.nesting)
    }

    pub fn body(&mut self, main: &Part, document: &mut Document) -> Result<()> {
        let mut at = Cursor::new(main);
        let root = at.xml.root()?;
        let mut blocks = Vec::new();
        let mut last = SectionProperties::default();
        document.sections.clear();
        while let Some(element) = at.xml.child(&root)? {
            self.formatting.place = Some(Place::new(Story::Body, document.sections.len(), blocks.len()));
            match element.word() {
                "body" => at.xml.enter(&element),
                "background" => {
                    document.background =
                        self.formatting.source(&element).color("color").filter(|&color| color != Color::Auto);
                    if !Node::read(&mut at.xml, &element)?.find("fill").is_empty() {
                        self.lose(LossKind::Formatting, "the pattern or picture of the background");
                    }
                }
                "sectPr" => last = section::read(&mut at.xml, &element, &mut self.formatting)?,
                _ => self.block(&mut at, &element, &mut blocks)?,
            }
            if let Some(properties) = self.section_end.take() {
                let section = self.section(*properties, std::mem::take(&mut blocks), main, document.sections.len())?;
                document.sections.push(section);
            }
        }
        if !blocks.is_empty() || document.sections.is_empty() {
            let section = self.section(last, blocks, main, document.sections.len())?;
            document.sections.push(section);
        }
        self.end_with_paragraph(&mut document.section().blocks);
        Ok(())
    }

    /// Reads a fragment that is a story within the present one.
    pub fn inner_story(&mut self, at: &mut Cursor<'_>, story: Story) -> Result<Vec<Block>> {
        let mut place = self.formatting.place.unwrap_or_default();
        place.story = story;
        self.story(at, &Element::TOP, place)
    }

    /// Reads the separators, and finds where each note is.
    pub fn list_notes(&mut self, part: &'s Part, kind: NoteKind, separators: &mut NoteSeparators) -> Result<()> {
        let mut at = Cursor::new(part);
        let root = at.xml.root()?;
        while let Some(note) = at.xml.child(&root)? {
            let slot = match note.get("type").as_deref() {
                Some("separator") => &mut separators.separator,
                Some("continuationSeparator") => &mut separators.continuation,
                Some("continuationNotice") => &mut separators.continuation_notice,
                _ => {
                    let markup = at.xml.skip(&note)?;
                    let cursor = Cursor { xml: at.xml.fragment(markup), relationships: at.relationships };
                    self.notes.extend(note.number("id").map(|id| ((kind, id), cursor)));
                    continue;
                }
            };
            *slot = Some(self.story(&mut at, &note, Place::new(Story::NoteSeparator, 0, 0))?);
        }
        Ok(())
    }

    fn section(
        &mut self,
        properties: SectionProperties,
        blocks: Vec<Block>,
        main: &Part,
        index: usize,
    ) -> Result<Section> {
        self.package.budget.spend(2 * size_of::<Section>())?;
        let mut section = make!(Section { blocks, format: properties.format });
        for PageTextReference { story, pages, id } in properties.page_texts {
            let name = main.relationships.get(&id).map(|link| link.target.as_str());
            let Some(part) = self.package.part(name)? else {
                self.lose(LossKind::Damage, "a header or footer is missing");
                continue;
            };
            let texts = if story == Story::Header { &mut section.headers } else { &mut section.footers };
            let slot = match pages.as_str() {
                "even" => &mut texts.even,
                "first" => &mut texts.first,
                _ => &mut texts.odd,
            };
            let mut at = Cursor::new(&part);
            let root = at.xml.root()?;
            *slot = Some(self.story(&mut at, &root, Place::new(story, index, 0))?);
        }
        Ok(section)
    }

    /// Reads a story other than the body.
    pub fn story<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>, mut place: Place) -> Result<Vec<Block>> {
        self.descend()?;
        let outer_place = self.formatting.place;
        let outer_moves = self.formatting.moves.clone();
        let outer_waiting = std::mem::take(&mut self.waiting);
        let outer_section_end = self.section_end.take();
        let mut blocks = Vec::new();
        while let Some(element) = at.xml.child(parent)? {
            if matches!(place.story, Story::Header | Story::Footer) {
                place.block = blocks.len();
            }
            self.formatting.place = Some(place);
            self.block(at, &element, &mut blocks)?;
        }
        self.end_with_paragraph(&mut blocks);
        self.formatting.place = outer_place;
        self.formatting.moves = outer_moves;
        self.waiting = outer_waiting;
        self.section_end = outer_section_end;
        self.nesting -= 1;
        Ok(blocks)
    }

    /// Ends a story or cell with a paragraph, which gets the runs that still wait.
    pub fn end_with_paragraph(&mut self, blocks: &mut Vec<Block>) {
        match blocks.last_mut() {
            Some(Block::Paragraph(last)) => last.runs.append(&mut self.waiting),
            _ => blocks.push(make!(Paragraph { runs: self.waiting.split_off(0) }).into()),
        }
    }

    pub fn block<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>, blocks: &mut Vec<Block>) -> Result<()> {
        match element.word() {
            "p" => self.paragraph(at, element, blocks)?,
            "tbl" => blocks.extend(self.table(at, element)?.map(Block::from)),
            _ => self.between_blocks(at, element)?,
        }
        Ok(())
    }

    /// Takes in what may stand among blocks, rows or cells as well as among runs.
    pub fn between_blocks<'a>(&mut self, at: &mut Cursor<'a>, element: &Element<'a>) -> Result<()> {
        let mut runs = std::mem::take(&mut self.waiting);
        self.inline(at, element, &mut runs)?;
        self.waiting = runs;
        Ok(())
    }

    fn paragraph<'a>(&mut self, at: &mut Cursor<'a>, parent: &Element<'a>, blocks: &mut Vec<Block>) -> Result<()> {
        let mut runs = std::mem::take(&mut self.waiting);
        let start = runs.len();
        let form = self.next_form.take();
        let mut properties = ParagraphProperties::default();
        while let Some(element) = at.xml.child(parent)? {
            match (element.namespace, element.name) {
                (Namespace::Word, "pPr") => {
                    properties = at.read_once(&element, &mut self.paragraphs, |xml| {
                        self.formatting.paragraph(xml, &Element::TOP)
                    })?;
                }
                _ => self.inline(at, &element, &mut runs)?,
            }
        }
        let ParagraphProperties { mut format, mut mark, section } = properties;
        if let Some(form) = form {
            self.make_form(form, &mut runs, start);
        }
        // A move may start within the paragraph whose mark is a part of it.
        if mark.is_revised() {
            let CharFormat { deleted, inserted, .. } = &mut *mark;
            let moves = &self.formatting.moves;
            for (revision, name) in [(deleted, &moves.from), (inserted, &moves.to)] {
                if let Some(revision) = revision
                    && revision.moved.is_some()
                {
                    revision.moved = name.clone().filter(|name| !name.is_empty());
                }
            }
        }
        if let Some(default) =
            self.formatting.default_styles.get(&StyleKind::Paragraph).filter(|_| format.style.is_none())
        {
            format.style = Some(default.clone());
        }
        self.section_end = section.or(self.section_end.take());
        // Paragraphs and cells are the bulk of a document, so they get no room to spare.
        if blocks.is_empty() {
            blocks.reserve_exact(1);
        }
        blocks.push(make!(Paragraph { runs: runs.split_off(0), format, mark }).into());
        if self.waiting.is_empty() {
            self.waiting = runs;
        }
        Ok(())
    }
}
