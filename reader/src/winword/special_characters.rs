//! Reads the characters that stand for something: breaks, fields, pictures, objects and comments.

use std::ops::Range;

use model::field::{keyword, words};
use model::*;
use wire::record::saturated;
use wire::winword::characters::*;
use wire::winword::fib::Part;

use wire::winword::grpprl::find;
use wire::winword::mapping::forms;
use wire::winword::mapping::picture;
use wire::winword::objects::object_number;
use wire::winword::stored::OBJECT_POOL;
use wire::winword::{Cp, sprm};

use super::formats::Chp;
use super::text::Text;

/// How far an instruction is looked at.
const LONGEST_INSTRUCTION: usize = 512;
/// The most pictures that are read for bullets.
const MOST_BULLETS: usize = 0x1000;

/// A field that only holds an object or a shape, and of which the model has only that.
#[derive(Default)]
pub struct Holder {
    /// Its result.
    pub result: Range<Cp>,
    object: Option<Object>,
    is_shape: bool,
}

impl Text<'_> {
    /// What the character at a position stands for, and how many characters after it go with it.
    pub fn special(&mut self, unit: u16, cp: Cp, chp: &Chp) -> Result<(Option<Inline>, usize)> {
        let is_held = self.holder.result.contains(&cp);
        let content = match unit {
            LINE_BREAK => Some(Inline::Break(chp.line_break.unwrap_or(Break::Line))),
            PAGE_BREAK => Some(Inline::Break(Break::Page)),
            COLUMN_BREAK => Some(Inline::Break(Break::Column)),
            NOTE_NUMBER => Some(Inline::NoteNumber),
            NOTE_SEPARATOR => Some(Inline::NoteSeparator),
            NOTE_CONTINUATION => Some(Inline::NoteContinuation),
            FIELD_START => return self.field(cp),
            FIELD_SEPARATOR => Some(Inline::FieldSeparator),
            FIELD_END => (cp != self.holder.result.end || cp == Cp(0)).then_some(Inline::FieldEnd),
            // The data of a link repeats its instruction, and a shape in the line has a blank picture to make room.
            PICTURE if chp.data || is_held && self.holder.is_shape || self.anchors.bullets.contains(&cp) => None,
            PICTURE => {
                let mut content = self.picture(chp)?;
                if let Some(Inline::Picture(picture)) = content.as_mut().filter(|_| is_held) {
                    picture.object = self.holder.object.take();
                }
                content
            }
            SHAPE if self.stored.fib.older.is_some() => {
                self.primitive(cp)?.map(|drawing| Inline::Drawing(Box::new(drawing)))
            }
            SHAPE => self.drawing(cp, is_held)?.map(|drawing| Inline::Drawing(Box::new(drawing))),
            // A comment's own text starts with one too.
            COMMENT => match self.anchors.comments.remove(&cp) {
                Some((mut comment, range)) => {
                    comment.blocks = self.inner_story(Part::Comments, range, Story::Comment)?;
                    Some(Inline::Comment(Box::new(comment)))
                }
                None => None,
            },
            0x20.. => chp.symbol.clone().map(|symbol| Inline::Symbol(Box::new(symbol))),
            _ => {
                self.lose(LossKind::Character, "");
                None
            }
        };
        Ok((content, 0))
    }

    /// The plain text that a field's instruction starts with, and where that ends.
    fn instruction(&self, start: Cp) -> (String, Cp) {
        let rest = self.stored.text.get(start.0 + 1..).unwrap_or_default();
        let length = rest.iter().take(LONGEST_INSTRUCTION).take_while(|&&unit| unit >= 0x20).count();
        (String::from_utf16_lossy(&rest[..length]), start + 1 + length)
    }

    fn field(&mut self, cp: Cp) -> Result<(Option<Inline>, usize)> {
        let (instruction, end) = self.instruction(cp);
        let text = &self.stored.text;
        let mut field = make!(Field { locked: self.anchors.locked_fields.contains(&cp) });
        let english = self.anchors.keywords.get(&cp).map(|translation| translation.english);
        let keyword = keyword(english.unwrap_or(&instruction).chars());
        let result = |length: usize| end + 1..end + 1 + length;
        let holder = match text.get(end.0..).unwrap_or_default() {
            [FIELD_SEPARATOR, PICTURE, FIELD_END, ..] if keyword == "EMBED" => {
                let object = self.object(cp, object_number(self.stored.chpx(end)))?;
                Some(Holder { result: result(1), object, is_shape: false })
            }
            [FIELD_SEPARATOR, SHAPE, PICTURE, FIELD_END, ..] if keyword == "SHAPE" => {
                Some(Holder { result: result(2), object: None, is_shape: true })
            }
            _ => None,
        };
        if let Some(holder) = holder {
            self.holder = holder;
            return Ok((None, end - cp));
        }
        match keyword.as_str() {
            "EMBED" | "LINK" | "CONTROL" | "HTMLCONTROL" => self.lose(LossKind::Object, "it is a link or a control"),
            "FORMTEXT" | "FORMCHECKBOX" | "FORMDROPDOWN" => {
                let location =
                    find(self.stored.chpx(end), sprm::CPicLocation).filter(|_| text.get(end.0) == Some(&PICTURE));
                field.form = location
                    .and_then(|location| forms::decode(self.data, saturated(location.unsigned())).ok())
                    .map(Box::new);
                self.made += field.form.as_ref().map_or(0, |form| format!("{form:?}").len());
                self.limits.check(Limit::InflatedSize, self.made)?;
            }
            _ => {}
        }
        Ok((Some(Inline::FieldStart(field)), 0))
    }

    /// The object of this number, whose field starts at a position.
    pub fn object(&mut self, field: Cp, number: Option<i32>) -> Result<Option<Object>> {
        let pool = self.storage.storages.get(OBJECT_POOL);
        let storage = number.and_then(|number| pool?.storages.get(&format!("_{number}")));
        let words = words(&self.instruction(field).0);
        let named = words.get(1).filter(|name| !name.starts_with('\\')).map_or("", String::as_str);
        let is_embedded = words.first().is_some_and(|keyword| keyword.eq_ignore_ascii_case("EMBED"));
        let object = storage.filter(|_| is_embedded).and_then(|storage| wire::ole::from_storage(storage, named).ok());
        match &object {
            Some(object) => self.made += object.data.len(),
            None => self.lose(LossKind::Object, "it is a link or a control, or its data is missing"),
        }
        self.limits.check(Limit::InflatedSize, self.made).map(|()| object)
    }

    fn picture(&mut self, chp: &Chp) -> Result<Option<Inline>> {
        let object = self
            .storage
            .storages
            .get(OBJECT_POOL)
            .and_then(|pool| pool.storages.get(&format!("_{}", saturated::<u32>(chp.location?).cast_signed())));
        let picture = if chp.object {
            object.and_then(wire::ole::stored_picture).map(|picture| Inline::Picture(Box::new(picture)))
        } else {
            self.picture_at(chp.location)?
        };
        if let (true, Some(Inline::Picture(picture))) = (chp.object, &picture) {
            self.made += picture.image.bytes().len();
            self.limits.check(Limit::InflatedSize, self.made)?;
        }
        if picture.is_none() {
            self.lose(LossKind::Picture, "it has no image that can be read");
        }
        Ok(picture)
    }

    /// What stands at an offset of the Data stream.
    pub fn picture_at(&mut self, location: Option<usize>) -> Result<Option<Inline>> {
        let Some(location) = location else { return Ok(None) };
        if !self.pictures.contains_key(&location) {
            let picture = match picture::decode(self.data, location, self.limits, &mut self.made) {
                Err(error @ Error::OverLimit { .. }) => return Err(error),
                other => other.ok().flatten(),
            };
            self.pictures.insert(location, picture);
        }
        Ok(self.pictures[&location].clone())
    }

    /// The pictures that lists may have for bullets.
    pub fn bullets(&mut self) -> Result<Vec<Option<Picture>>> {
        let Range { start, end } = self.anchors.bullets;
        let each = (start.0..end.0.min(self.stored.text.len())).map(|cp| {
            let location = find(self.stored.chpx(Cp(cp)), sprm::CPicLocation).map(|prl| saturated(prl.unsigned()));
            Ok(if let Some(Inline::Picture(picture)) = self.picture_at(location)? { Some(*picture) } else { None })
        });
        each.take(MOST_BULLETS).collect()
    }
}
