//! Raises what a paragraph holds to characters.

use model::*;
use wire::art::mapping::shape::Art;
use wire::art::options::switch;
use wire::codes::Coded;
use wire::ole;
use wire::record::fitted;
use wire::winword::characters::*;
use wire::winword::fields::{Fld, field_type, flag, keyword};
use wire::winword::grpprl::{Grpprl, find};
use wire::winword::lists::BULLETS;
use wire::winword::mapping::forms;
use wire::winword::mapping::{older, picture};
use wire::winword::stored::{OBJECT_POOL, SetId, Span, extend_to, span_at};
use wire::winword::{Cp, fib, sprm};

use super::drawings::blank_picture;
use super::text::Text;

/// Objects are numbered from here on.
const FIRST_OBJECT: usize = 1_000_000_001;

/// A field that has not ended yet, by the indexes of its characters in [`Text::fields`].
pub struct OpenField {
    /// Where the data of its form is, until the character for that is written.
    form: Option<usize>,
    start: usize,
    separator: Option<usize>,
    locked: bool,
}

impl<'a> Text<'a> {
    pub fn run(&mut self, Run { content, format }: &'a Run) {
        let cp = self.cp();
        let (character, set) = match content {
            Inline::Text(text) => {
                let set = self.chpx(format, false);
                append_text(text, &mut self.stored.text);
                return self.format_new(set);
            }
            Inline::Break(Break::Page) => (PAGE_BREAK, self.chpx(format, false)),
            Inline::Break(Break::Column) => (COLUMN_BREAK, self.chpx(format, false)),
            Inline::Break(Break::Line) => (LINE_BREAK, self.chpx(format, false)),
            Inline::Break(clear) => {
                (LINE_BREAK, self.chpx_with(format, false, |chpx| chpx.number(sprm::CLbcCRJ, clear.code())))
            }
            Inline::Symbol(symbol) => {
                let operand = [self.indexes.ftc(&symbol.font), symbol.code];
                (SYMBOL, self.chpx_with(format, true, |chpx| chpx.record(sprm::CSymbol, operand)))
            }
            Inline::Picture(picture) => return self.picture(picture, format),
            Inline::Drawing(drawing) => return self.drawing(drawing, format),
            Inline::CommentStart(id) => return self.comment_starts.push((cp, *id)),
            Inline::Comment(comment) => {
                self.comments.push((cp, comment));
                (COMMENT, self.chpx(format, true))
            }
            Inline::Note(note) => {
                self.notes.push((cp, note));
                if note.custom_mark {
                    return;
                }
                (NOTE_NUMBER, self.chpx(format, true))
            }
            Inline::NoteNumber => (NOTE_NUMBER, self.chpx(format, true)),
            Inline::NoteSeparator => (NOTE_SEPARATOR, self.chpx(format, true)),
            Inline::NoteContinuation => (NOTE_CONTINUATION, self.chpx(format, true)),
            Inline::FieldStart(field) => return self.start_field(field, format),
            Inline::FieldSeparator => {
                let set = self.chpx(format, true);
                return self.separate_field(set);
            }
            Inline::FieldEnd => return self.end_field(format),
            Inline::BookmarkStart(name) => return self.bookmarks[0].push((cp, name.clone())),
            Inline::BookmarkEnd(name) => return self.bookmarks[1].push((cp, name.clone())),
            _ => return,
        };
        self.character(character, set);
    }

    fn start_field(&mut self, field: &Field, format: &Shared<CharFormat>) {
        let form = field.form.as_ref().map(|form| {
            let location = self.stored.data.len();
            forms::encode(form, &mut self.stored.data);
            location
        });
        self.open_fields.push(OpenField { form, start: self.fields.len(), separator: None, locked: field.locked });
        self.fields.push((self.cp(), None));
        let set = self.chpx(format, true);
        self.character(FIELD_START, set);
    }

    /// Ends the instruction of a form field with the character that locates its data.
    fn end_instruction(&mut self, set: SetId) {
        if let Some(location) = self.open_fields.last_mut().and_then(|field| field.form.take()) {
            let mut more = Vec::new();
            more.number(sprm::CFFldVanish, 1);
            more.number(sprm::CPicLocation, location);
            more.number(sprm::CFData, 1);
            let set = self.extended(set, &more);
            self.character(PICTURE, set);
        }
    }

    fn separate_field(&mut self, set: SetId) {
        self.end_instruction(set);
        self.open_fields.last_mut().into_iter().for_each(|field| field.separator = Some(self.fields.len()));
        self.fields.push((self.cp(), None));
        self.character(FIELD_SEPARATOR, set);
    }

    /// Starts a field whose result stands for an object or a shape. Its separator gets these further modifiers.
    fn start_holder(&mut self, instruction: &str, format: &Shared<CharFormat>, more: impl FnOnce(&mut Vec<u8>)) {
        self.start_field(&Field::default(), format);
        append_text(instruction, &mut self.stored.text);
        let (set, separator) = (self.chpx(format, false), self.chpx_with(format, true, more));
        self.format_new(set);
        self.separate_field(separator);
    }

    fn end_field(&mut self, format: &Shared<CharFormat>) {
        let set = self.chpx(format, true);
        self.end_instruction(set);
        let cp = self.cp();
        self.character(FIELD_END, set);
        let Some(field) = self.open_fields.pop() else { return };
        let instruction = self.stored.text[self.fields[field.start].0.0 + 1..].iter().copied();
        let Some(kind) = field_type(&keyword(char::decode_utf16(instruction).map_while(Result::ok))) else {
            return self.hide_field(self.fields[field.start].0);
        };
        let fld = |character: u16, grffld: u8| Some(Fld { ch: fitted(character), grffld });
        self.fields[field.start].1 = fld(FIELD_START, kind);
        field.separator.into_iter().for_each(|separator| self.fields[separator].1 = fld(FIELD_SEPARATOR, 0xFF));
        let flags = [
            (field.locked, flag::LOCKED),
            (!self.open_fields.is_empty(), flag::NESTED),
            (field.separator.is_some(), flag::HAS_SEPARATOR),
        ];
        self.fields.push((cp, fld(FIELD_END, flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1).sum())));
    }

    /// Marks the text from here on as a field that only marks an entry. No table lists it, so it would show otherwise.
    fn hide_field(&mut self, start: Cp) {
        let spans = self.stored.characters.split_off(span_at(&self.stored.characters, start));
        if self.stored.characters.last().map_or(Cp(0), |last| last.end) < start {
            self.stored.characters.extend(spans.first().map(|first| Span { end: start, ..*first }));
        }
        let mut modifier = Vec::new();
        modifier.number(sprm::CFFldVanish, 1);
        for span in spans {
            let is_hidden = find(self.stored.pool.get(span.set), sprm::CFFldVanish).is_some();
            let set = if is_hidden { span.set } else { self.extended(span.set, &modifier) };
            extend_to(&mut self.stored.characters, span.end, set);
        }
    }

    /// Appends a picture, within the field of its object if it has one.
    pub fn picture(&mut self, picture: &'a Picture, format: &Shared<CharFormat>) {
        let object = picture.object.as_ref().and_then(|object| Some((&object.program, ole::to_storage(object)?)));
        let (is_object, older) = (object.is_some(), self.stored.fib.older);
        if let Some(((program, _), _)) = object.as_ref().zip(older.filter(|version| !version.objects_in_storages)) {
            // Word 2 keeps an object where it keeps pictures.
            let location = self.stored.data.len();
            self.stored.data.extend(older::picture::encode_object(picture).unwrap_or_default());
            self.start_holder(&format!(" EMBED {program} "), format, |chpx| {
                chpx.number(sprm::CPicLocation, location);
                chpx.number(sprm::CFObj, 1);
            });
        } else if let Some((program, storage)) = object {
            let pool = &mut self.stored.storage.storages.entry(OBJECT_POOL.into()).or_default().storages;
            let number = FIRST_OBJECT + pool.len();
            pool.insert(format!("_{number}"), storage);
            self.start_holder(&format!(" EMBED {program} "), format, |chpx| {
                chpx.number(sprm::CPicLocation, number);
                chpx.number(sprm::CFOle2, 1);
                chpx.number(sprm::CFObj, 1);
            });
            // Word 6 keeps the picture of an object in its storage.
            if older.is_some() && older::picture::held_picture(picture).is_some() {
                let set = self.chpx_with(format, true, |chpx| {
                    chpx.number(sprm::CPicLocation, number);
                    chpx.number(sprm::CFOle2, 1);
                });
                self.character(PICTURE, set);
                return self.end_field(format);
            }
        }
        // One that is shown again in the same way is stored once.
        let size = picture.image.bytes().len();
        let known = self
            .pictures
            .entry(size)
            .or_default()
            .iter()
            .rev()
            .take(8)
            .find(|known| known.0 == picture)
            .map(|known| known.1);
        let location = known.unwrap_or_else(|| match older {
            Some(version) => {
                let location = self.stored.data.len();
                version.encode_picture(picture, &mut self.stored.data);
                self.stored.fib.base.flags |= fib::flag::HAS_PICTURE;
                location
            }
            None => self.store(picture::art(picture), [picture.width, picture.height], picture.border),
        });
        self.pictures.entry(size).or_default().push((picture, location));
        self.show(location, format);
        if is_object {
            self.end_field(format);
        }
    }

    /// Puts a shape into the Data stream, and returns where.
    fn store(&mut self, art: Art, size: [Twips; 2], border: Option<Border>) -> usize {
        let location = self.stored.data.len();
        picture::encode(art, size, border, self.picture_count, &mut self.stored.data);
        self.picture_count += 1;
        self.stored.fib.base.flags |= fib::flag::HAS_PICTURE;
        location
    }

    fn show(&mut self, location: usize, format: &Shared<CharFormat>) {
        let set = self.chpx_with(format, true, |chpx| chpx.number(sprm::CPicLocation, location));
        self.character(PICTURE, set);
    }

    fn drawing(&mut self, drawing: &'a Drawing, format: &Shared<CharFormat>) {
        let size = [drawing.shape.width, drawing.shape.height].map(|side| side.max(Twips(15)));
        if matches!(drawing.shape.figure, Figure::Rule { .. }) {
            let location = self.store(Art::new(&drawing.shape), size, None);
            return self.show(location, format);
        }
        if drawing.placement.is_none() {
            self.start_holder(" SHAPE  \\* MERGEFORMAT ", format, |_| {});
        }
        self.drawings.push((self.cp(), drawing));
        let set = self.chpx(format, true);
        self.character(SHAPE, set);
        if drawing.placement.is_none() {
            let location = self.store(blank_picture(), size, None);
            self.show(location, format);
            self.end_field(format);
        }
    }

    /// Appends the pictures of the bullets as hidden text, within their bookmark.
    pub fn hide_bullets(&mut self) {
        let (start, mut hidden) = (self.cp(), Vec::new());
        hidden.number(sprm::CFVanish, 1);
        hidden.number(sprm::CFSpec, 1);
        for bullet in std::mem::take(&mut self.bullets) {
            let (mut art, mut chpx) = (picture::art(bullet), hidden.clone());
            art.options.set_switch(switch::IS_BULLET, true);
            chpx.number(sprm::CPicLocation, self.store(art, [bullet.width, bullet.height], None));
            let set = self.stored.pool.add(&chpx);
            self.character(PICTURE, set);
        }
        for (side, cp) in [start, self.cp()].into_iter().enumerate().filter(|_| start.0 < self.stored.text.len()) {
            self.bookmarks[side].push((cp, BULLETS.into()));
        }
    }
}

fn append_text(text: &str, out: &mut Vec<u16>) {
    if text.is_ascii() {
        out.extend(text.bytes().map(u16::from));
    } else {
        out.extend(text.encode_utf16().map(|unit| match unit {
            0x00AD => OPTIONAL_HYPHEN,
            0x2011 => NON_BREAKING_HYPHEN,
            _ => unit,
        }));
    }
}
