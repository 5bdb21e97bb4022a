//! Gathers the parts with their types and relationships, and zips them.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use model::{Error, Format, Image, ImageFormat, Result};
use rustc_hash::FxHashMap;
use wire::docx::package::*;
use wire::docx::xml::Xml;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub const MAIN_PART: &str = "document";

/// Starts a part of WordprocessingML with its root element.
pub fn word_root(name: &str) -> Xml {
    let mut xml = Xml::part();
    xml.open(name).attribute("xmlns:w", WORD).attribute("xmlns:r", RELATIONSHIP).attribute("xmlns:wp", WORD_DRAWING);
    xml
}

#[derive(Default)]
pub struct Package {
    /// Each XML part's name, content type and text.
    parts: Vec<(String, String, String)>,
    /// Each image with the name of its part.
    media: Vec<(String, Image)>,
    media_indexes: FxHashMap<Image, usize>,
    /// The type and target of each relationship, by the name of the part that lists them.
    relationships: BTreeMap<String, Vec<(String, String)>>,
    image_ids: FxHashMap<(String, usize), String>,
}

fn media_type(format: ImageFormat) -> (&'static str, &'static str) {
    match format {
        ImageFormat::Jpeg => ("jpeg", "image/jpeg"),
        ImageFormat::Bmp => ("bmp", "image/bmp"),
        ImageFormat::Gif => ("gif", "image/gif"),
        ImageFormat::Tiff => ("tiff", "image/tiff"),
        ImageFormat::Wmf => ("wmf", "image/x-wmf"),
        ImageFormat::Emf => ("emf", "image/x-emf"),
        ImageFormat::Pict => ("pct", "image/pict"),
        _ => ("png", "image/png"),
    }
}

impl Package {
    fn relate(&mut self, list: String, kind: String, target: String) -> String {
        let relationships = self.relationships.entry(list).or_default();
        relationships.push((kind, target));
        format!("rId{}", relationships.len())
    }

    /// Adds a part that the package itself refers to.
    pub fn root_part(&mut self, name: &str, relationship: String, content_type: &str, xml: Xml) {
        self.relate("_rels/.rels".into(), relationship, name.into());
        self.parts.push((name.into(), format!("application/vnd.openxmlformats-{content_type}+xml"), xml.finish()));
    }

    /// Adds the main part.
    pub fn main_part(&mut self, xml: Xml) {
        let content_type = "officedocument.wordprocessingml.document.main";
        self.root_part(&format!("word/{MAIN_PART}.xml"), format!("{RELATIONSHIP}/officeDocument"), content_type, xml);
    }

    /// Adds a part that the main part refers to, and returns the id of that relationship.
    pub fn word_part(&mut self, name: &str, kind: &str, xml: Xml) -> String {
        let content_type = format!("application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}+xml");
        self.parts.push((format!("word/{name}.xml"), content_type, xml.finish()));
        self.relate(format!("word/_rels/{MAIN_PART}.xml.rels"), format!("{RELATIONSHIP}/{kind}"), format!("{name}.xml"))
    }

    /// The id by which a part refers to an image. Each image is stored once.
    pub fn image(&mut self, part: &str, image: &Image) -> String {
        let index = *self.media_indexes.entry(image.clone()).or_insert_with(|| {
            self.media
                .push((format!("media/image{}.{}", self.media.len() + 1, media_type(image.format()).0), image.clone()));
            self.media.len() - 1
        });
        let key = (format!("word/_rels/{part}.xml.rels"), index);
        self.image_ids.get(&key).cloned().unwrap_or_else(|| {
            let id = self.relate(key.0.clone(), format!("{RELATIONSHIP}/image"), self.media[index].0.clone());
            self.image_ids.insert(key, id.clone());
            id
        })
    }

    fn content_types(&self) -> String {
        let mut xml = Xml::part();
        xml.open(":Types").attribute(":xmlns", CONTENT_TYPES_PART);
        let usual = [("rels", "application/vnd.openxmlformats-package.relationships+xml"), ("xml", "application/xml")];
        let defaults: BTreeMap<_, _> =
            self.media.iter().map(|media| media_type(media.1.format())).chain(usual).collect();
        for (extension, content_type) in defaults {
            xml.open(":Default").attribute(":Extension", extension).attribute(":ContentType", content_type).end();
        }
        for (name, content_type, _) in &self.parts {
            xml.open(":Override")
                .attribute(":PartName", format_args!("/{name}"))
                .attribute(":ContentType", content_type)
                .end();
        }
        xml.close(":Types");
        xml.finish()
    }

    pub fn finish(self) -> Result<Vec<u8>> {
        self.zip().map_err(|_| Error::TooLarge { format: Format::Docx, what: "a part of the package" })
    }

    fn zip(self) -> zip::result::ZipResult<Vec<u8>> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let mut add = |name: &str, bytes: &[u8], compress: bool| -> zip::result::ZipResult<()> {
            let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::default());
            let deflated = options.compression_method(CompressionMethod::Deflated).compression_level(Some(2));
            zip.start_file(
                name,
                if compress { deflated } else { options.compression_method(CompressionMethod::Stored) },
            )?;
            Ok(zip.write_all(bytes)?)
        };
        add("[Content_Types].xml", self.content_types().as_bytes(), true)?;
        for (name, relationships) in &self.relationships {
            let mut xml = Xml::part();
            xml.open(":Relationships").attribute(":xmlns", RELATIONSHIPS_PART);
            for (id, (kind, target)) in (1..).zip(relationships) {
                xml.open(":Relationship").attribute(":Id", format_args!("rId{id}"));
                xml.attribute(":Type", kind).attribute(":Target", target).end();
            }
            xml.close(":Relationships");
            add(name, xml.finish().as_bytes(), true)?;
        }
        for (name, _, text) in &self.parts {
            add(name, text.as_bytes(), true)?;
        }
        for (name, image) in &self.media {
            let is_compressed = matches!(image.format(), ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Gif);
            add(&format!("word/{name}"), image.bytes(), !is_compressed)?;
        }
        Ok(zip.finish()?.into_inner())
    }
}
