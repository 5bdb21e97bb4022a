//! Gathers the parts with their types and relationships, and zips them.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use model::{Error, Format, Image, ImageFormat, Macros, Object, OriginalPart, Result};
use rustc_hash::FxHashMap;
use wire::docx::package::*;
use wire::docx::xml::Xml;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub const MAIN_PART: &str = "document";

const SMALLEST_DEFLATED: usize = 1024;
const OFFICE: &str = "application/vnd.openxmlformats-officedocument";
const MICROSOFT: &str = "http://schemas.microsoft.com/office";

/// Starts a part of WordprocessingML with its root element.
pub fn word_root(name: &str) -> Xml {
    let mut xml = Xml::part();
    xml.open(name).attribute("xmlns:w", WORD);
    if !matches!(name, "styles" | "settings" | "fonts") {
        #[rustfmt::skip]
  let namespaces = [
   ("r", RELATIONSHIP), ("wp", WORD_DRAWING), ("a", DRAWING), ("pic", PICTURE), ("m", MATH), ("mc", COMPATIBILITY), ("v", VML),
   ("o", "urn:schemas-microsoft-com:office:office"), ("w10", "urn:schemas-microsoft-com:office:word"),
   ("w14", "http://schemas.microsoft.com/office/word/2010/wordml"),
  ];
        namespaces.into_iter().for_each(|(prefix, uri)| _ = xml.attribute(&format!("xmlns:{prefix}"), uri));
        [("wps", "Shape"), ("wpg", "Group"), ("wpc", "Canvas")]
            .into_iter()
            .for_each(|(prefix, kind)| _ = xml.attribute(&format!("xmlns:{prefix}"), format_args!("{SHAPES}{kind}")));
        xml.attribute("mc:Ignorable", "w14");
    }
    xml
}

struct Relationship {
    id: String,
    kind: String,
    target: String,
    is_external: bool,
}

#[derive(Default)]
pub struct Package {
    /// Where in `word/` the parts go that are being written.
    pub folder: &'static str,
    /// Each part's name, content type and bytes.
    parts: Vec<(String, String, Vec<u8>)>,
    /// Each image with the name of its part.
    media: Vec<(String, Image)>,
    has_theme: bool,
    media_indexes: FxHashMap<Image, usize>,
    /// By the name of the part that has them.
    relationships: BTreeMap<String, Vec<Relationship>>,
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
    /// Relates a part, by its whole name, to another or to an address. Returns the id.
    fn relate(&mut self, owner: &str, kind: String, target: &str, is_external: bool) -> String {
        let list = self.relationships.entry(owner.into()).or_default();
        let (id, folders) = (format!("rId{}", list.len() + 1), owner.split('/').rev().skip(1).collect::<Vec<_>>());
        let shared = folders.iter().rev().zip(target.split('/')).take_while(|(own, other)| *own == other).count();
        let relative =
            || "../".repeat(folders.len() - shared) + &target.split('/').skip(shared).collect::<Vec<_>>().join("/");
        list.push(Relationship {
            id: id.clone(),
            kind,
            target: if is_external || target.starts_with('#') { target.into() } else { relative() },
            is_external,
        });
        id
    }

    /// The whole name of a part of WordprocessingML.
    fn name_of(&self, part: &str) -> String {
        format!("word/{}{part}.xml", self.folder)
    }

    fn add(&mut self, owner: &str, kind: String, name: String, content_type: String, bytes: Vec<u8>) -> String {
        let id = self.relate(owner, kind, &name, false);
        self.parts.push((name, content_type, bytes));
        id
    }

    /// Adds a part that the package itself refers to.
    pub fn root_part(&mut self, name: &str, relationship: String, content_type: &str, xml: Xml) {
        self.add(
            "",
            relationship,
            name.into(),
            format!("application/vnd.openxmlformats-{content_type}+xml"),
            xml.finish().into(),
        );
    }

    /// Adds the main part, and the macros.
    pub fn main_part(&mut self, xml: Xml, is_template: bool, macros: Option<&Macros>) {
        let content_type = match (is_template, macros) {
            (false, None) => format!("{OFFICE}.wordprocessingml.document.main+xml"),
            (true, None) => format!("{OFFICE}.wordprocessingml.template.main+xml"),
            (false, Some(_)) => "application/vnd.ms-word.document.macroEnabled.main+xml".into(),
            (true, Some(_)) => "application/vnd.ms-word.template.macroEnabledTemplate.main+xml".into(),
        };
        let (main, project) = (self.name_of(MAIN_PART), "word/vbaProject.bin");
        self.add("", format!("{RELATIONSHIP}/officeDocument"), main.clone(), content_type, xml.finish().into());
        let Some(macros) = macros else { return };
        self.add(
            &main,
            format!("{MICROSOFT}/2006/relationships/vbaProject"),
            project.into(),
            "application/vnd.ms-office.vbaProject".into(),
            macros.project.to_vec(),
        );
        let mut xml = Xml::part();
        xml.open("wne:vbaSuppData").attribute("xmlns:wne", format_args!("{MICROSOFT}/word/2006/wordml")).group(
            "wne:mcds",
            |xml| {
                for name in &macros.names {
                    xml.open("wne:mcd")
                        .attribute("wne:macroName", name.to_uppercase())
                        .attribute("wne:name", name)
                        .attribute("wne:bEncrypt", "00")
                        .attribute("wne:cmg", "56")
                        .end();
                }
            },
        );
        xml.close("wne:vbaSuppData");
        self.add(
            project,
            format!("{MICROSOFT}/2006/relationships/wordVbaData"),
            self.name_of("vbaData"),
            "application/vnd.ms-word.vbaData+xml".into(),
            xml.finish().into(),
        );
    }

    /// Adds a part that the main part refers to, and returns the id of that relationship.
    pub fn word_part(&mut self, name: &str, kind: &str, xml: Xml) -> String {
        let content_type = format!(
            "{OFFICE}.wordprocessingml.{}+xml",
            if kind == "glossaryDocument" { "document.glossary" } else { kind }
        );
        let kind = if kind == "commentsExtended" {
            format!("{MICROSOFT}/2011/relationships/{kind}")
        } else {
            format!("{RELATIONSHIP}/{kind}")
        };
        self.add(&self.name_of(MAIN_PART), kind, self.name_of(name), content_type, xml.finish().into())
    }

    /// The id by which a part refers to an image. Each image is stored once.
    pub fn image(&mut self, part: &str, image: &Image) -> String {
        let index = *self.media_indexes.entry(image.clone()).or_insert_with(|| {
            self.media.push((
                format!("word/media/image{}.{}", self.media.len() + 1, media_type(image.format()).0),
                image.clone(),
            ));
            self.media.len() - 1
        });
        let key = (self.name_of(part), index);
        self.image_ids.get(&key).cloned().unwrap_or_else(|| {
            let id = self.relate(&key.0, format!("{RELATIONSHIP}/image"), &self.media[index].0.clone(), false);
            self.image_ids.insert(key, id.clone());
            id
        })
    }

    /// The id by which a part refers to an address.
    pub fn link(&mut self, part: &str, address: &str) -> String {
        self.relate(&self.name_of(part), format!("{RELATIONSHIP}/hyperlink"), address, !address.starts_with('#'))
    }

    /// Adds the data of an object, and returns the id by which a part refers to it.
    pub fn object(&mut self, part: &str, object: &Object) -> String {
        let (kind, extension, content_type) =
            match wire::ole::packaged(&object.program).filter(|_| object.data.starts_with(b"PK")) {
                Some(known) => ("package", known.extension, format!("application/vnd.{}", known.content_type)),
                None => ("oleObject", "bin", format!("{OFFICE}.oleObject")),
            };
        let name = format!("word/embeddings/{kind}{}.{extension}", self.parts.len() + 1);
        self.add(&self.name_of(part), format!("{RELATIONSHIP}/{kind}"), name, content_type, object.data.to_vec())
    }

    /// Adds the parts of a chart or diagram. Returns each attribute that names one, with its id.
    pub fn originals<'p>(&mut self, part: &str, originals: &'p [OriginalPart]) -> Vec<(&'p str, String)> {
        let (owner, first) = (self.name_of(part), self.parts.len());
        let (own, theme) =
            originals.split_at(originals.iter().position(|original| original.id == THEME).unwrap_or(originals.len()));
        let mut ids: Vec<(&str, String)> =
            own.iter().map(|original| (original.id.as_str(), self.original(&owner, original))).collect();
        if let Some((_, id)) = ids.pop_if(|last| last.0 == DIAGRAM_DRAWING) {
            let data = &mut self.parts[first].2;
            *data = String::from_utf8_lossy(data)
                .replace(&format!("relId=\"{DIAGRAM_DRAWING}\""), &format!("relId=\"{id}\""))
                .into();
        }
        if let Some(theme) = theme.first().filter(|_| !std::mem::replace(&mut self.has_theme, true)) {
            self.original(&format!("word/{MAIN_PART}.xml"), theme);
        }
        ids
    }

    fn original(&mut self, owner: &str, part: &OriginalPart) -> String {
        if part.content_type.is_empty() {
            return self.relate(owner, part.kind.clone(), &part.name, true);
        }
        // Those of our own images have no zero in front.
        let name = format!("word/{}", part.name.replacen('.', &format!("0{}.", self.parts.len() + 1), 1));
        let id = self.add(owner, part.kind.clone(), name.clone(), part.content_type.clone(), part.bytes.to_vec());
        for inner in &part.parts {
            self.original(&name, inner);
            self.relationships
                .get_mut(&name)
                .and_then(|list| list.last_mut())
                .into_iter()
                .for_each(|link| link.id.clone_from(&inner.id));
        }
        id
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
            // Setting up deflate takes longer than a small part is worth, and a package within is compressed already.
            let is_worth_it = bytes.len() >= SMALLEST_DEFLATED && !bytes.starts_with(b"PK");
            zip.start_file(
                name,
                if compress && is_worth_it { deflated } else { options.compression_method(CompressionMethod::Stored) },
            )?;
            Ok(zip.write_all(bytes)?)
        };
        add("[Content_Types].xml", self.content_types().as_bytes(), true)?;
        for (owner, relationships) in &self.relationships {
            let mut xml = Xml::part();
            xml.open(":Relationships").attribute(":xmlns", RELATIONSHIPS_PART);
            for Relationship { id, kind, target, is_external } in relationships {
                xml.open(":Relationship").attribute(":Id", id).attribute(":Type", kind).attribute(":Target", target);
                xml.optional(":TargetMode", is_external.then_some("External")).end();
            }
            xml.close(":Relationships");
            let (folder, file) = owner.split_at(owner.rfind('/').map_or(0, |slash| slash + 1));
            add(&format!("{folder}_rels/{file}.rels"), xml.finish().as_bytes(), true)?;
        }
        for (name, _, bytes) in &self.parts {
            add(name, bytes, true)?;
        }
        for (name, image) in &self.media {
            let is_compressed = matches!(image.format(), ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Gif);
            add(name, image.bytes(), !is_compressed)?;
        }
        Ok(zip.finish()?.into_inner())
    }
}
