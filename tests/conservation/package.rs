//! Makes the DOCX package of a path, without the library's writer.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use crate::paths::Path;
use crate::places::{Level, Part, Step};
use crate::sight::{Effect, Sight};

pub const WORD: &str = "ZQMARK";
/// The words before and after all else in the body. They show in every document.
pub const FRAME: [&str; 2] = ["Opening", "Closing"];

const NAMESPACES: &str = "xmlns:w='http://schemas.openxmlformats.org/wordprocessingml/2006/main' \
    xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships' \
    xmlns:m='http://schemas.openxmlformats.org/officeDocument/2006/math' \
    xmlns:a='http://schemas.openxmlformats.org/drawingml/2006/main' \
    xmlns:wp='http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing' \
    xmlns:mc='http://schemas.openxmlformats.org/markup-compatibility/2006' \
    xmlns:w14='http://schemas.microsoft.com/office/word/2010/wordml' \
    xmlns:wps='http://schemas.microsoft.com/office/word/2010/wordprocessingShape' \
    xmlns:wpg='http://schemas.microsoft.com/office/word/2010/wordprocessingGroup' \
    xmlns:wpc='http://schemas.microsoft.com/office/word/2010/wordprocessingCanvas' \
    xmlns:v='urn:schemas-microsoft-com:vml' xmlns:o='urn:schemas-microsoft-com:office:office' \
    xmlns:unknown='urn:unknown'";
const RELATIONSHIP: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const CONTENT_TYPE: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml";
const MAIN: &str = "word/document.xml";
const GLOSSARY: &str = "word/glossary/document.xml";

const NORMAL: &str = "<w:style w:type='paragraph' w:default='1' w:styleId='Normal'><w:name w:val='Normal'/></w:style>";
/// The id, kind and content of each further style. One stands before its base.
const STYLES: [[&str; 3]; 6] = [
    ["Heir", "paragraph", "<w:basedOn w:val='Hiding'/>"],
    ["Undoing", "paragraph", "<w:basedOn w:val='Hiding'/><w:rPr><w:vanish w:val='0'/></w:rPr>"],
    ["Hiding", "paragraph", "<w:rPr><w:vanish/></w:rPr>"],
    ["HidingRun", "character", "<w:rPr><w:vanish/></w:rPr>"],
    ["HidingTable", "table", "<w:rPr><w:vanish/></w:rPr>"],
    ["HidingFirstRow", "table", "<w:tblStylePr w:type='firstRow'><w:rPr><w:vanish/></w:rPr></w:tblStylePr>"],
];
const HIDING_DEFAULTS: &str = "<w:docDefaults><w:rPrDefault><w:rPr><w:vanish/></w:rPr></w:rPrDefault></w:docDefaults>";

/// The parts that a path fills.
#[derive(Default)]
pub struct Package {
    /// What the root of each XML part holds, by the part's name.
    parts: BTreeMap<String, XmlPart>,
    chunks: BTreeMap<String, Vec<u8>>,
    /// The relationships of each part.
    links: BTreeMap<String, BTreeMap<String, Link>>,
    last_id: usize,
    /// The XML of the imported packages, for messages.
    imported: String,
}

struct XmlPart {
    root: &'static str,
    /// The end of its content type.
    kind: &'static str,
    content: String,
}

struct Link {
    kind: &'static str,
    target: String,
}

/// The parts that a step stands in.
#[derive(Clone, Copy)]
struct Position<'a> {
    /// The main part or the glossary, which owns the notes and comments.
    document: &'a str,
    part: &'a str,
    sight: Sight,
}

impl Package {
    pub fn of(path: &Path) -> Self {
        let mut package = Self::default();
        let (root, rest) = path.0.split_first().unwrap();
        let sight = Sight::default().after(root.effect);
        let own = package.step(root, rest, Position { document: MAIN, part: MAIN, sight: Sight::default() });
        let (blocks, section) = if root.part.is_some() { (String::new(), own) } else { (own, String::new()) };
        let [opening, closing] =
            FRAME.map(|word| format!("<w:p><w:r><w:rPr><w:vanish w:val='0'/></w:rPr><w:t>{word}</w:t></w:r></w:p>"));
        package.finish(&format!("{opening}{blocks}{closing}<w:sectPr>{section}</w:sectPr>"), sight);
        if root.effect == Effect::EvenPages {
            package.add_beside(MAIN, "settings", "<w:evenAndOddHeaders/>");
        }
        package
    }

    fn finish(&mut self, body: &str, sight: Sight) {
        let kind = if sight.is_template { "template.main" } else { "document.main" };
        self.add(MAIN, "document", kind, &format!("<w:body>{body}</w:body>"));
        self.link("", "main", "officeDocument", MAIN);
        let defaults = if sight.defaults_hide { HIDING_DEFAULTS } else { "" };
        self.add_beside(MAIN, "styles", &format!("{defaults}{}", self.used_styles()));
    }

    fn used_styles(&self) -> String {
        let mut styles = String::from(NORMAL);
        for [id, kind, content] in STYLES {
            let reference = format!("w:val='{id}'");
            if styles.contains(&reference) || self.parts.values().any(|part| part.content.contains(&reference)) {
                styles +=
                    &format!("<w:style w:type='{kind}' w:styleId='{id}'><w:name w:val='{id}'/>{content}</w:style>");
            }
        }
        styles
    }

    fn add(&mut self, name: &str, root: &'static str, kind: &'static str, content: &str) {
        self.parts.entry(name.into()).or_insert(XmlPart { root, kind, content: String::new() }).content += content;
    }

    /// Adds to the one part of this kind that a document has.
    fn add_beside(&mut self, document: &str, kind: &'static str, content: &str) {
        let name = beside(document, &format!("{kind}.xml"));
        self.add(&name, kind, kind, content);
        self.link(document, kind, kind, &name);
    }

    fn link(&mut self, from: &str, id: &str, kind: &'static str, target: &str) {
        let target = target.strip_prefix(&beside(from, "")).unwrap().into();
        self.links.entry(from.into()).or_default().insert(id.into(), Link { kind, target });
    }

    /// The XML of steps within each other. A story is given its last paragraph.
    fn content(&mut self, outer: &Step, steps: &[&Step], position: Position<'_>) -> String {
        let Some((first, rest)) = steps.split_first() else { return String::new() };
        let xml = self.step(first, rest, position);
        if outer.to == Some(Level::Story) && !xml.ends_with("</w:p>") { xml + "<w:p/>" } else { xml }
    }

    fn step(&mut self, step: &Step, rest: &[&Step], outside: Position<'_>) -> String {
        self.last_id += 1;
        let id = self.last_id;
        let own = spelled(step.xml, id, outside.sight);
        let inside = Position { sight: outside.sight.after(step.effect), ..outside };
        if let Some(part) = step.part {
            self.part(part, id, step, rest, inside);
            return own;
        }
        own.replace('@', &self.content(step, rest, inside))
    }

    /// Puts what a step holds into another part.
    fn part(&mut self, part: Part, id: usize, step: &Step, rest: &[&Step], position: Position<'_>) {
        let Position { document, part: from, sight } = position;
        let link_id = format!("part{id}");
        match part {
            Part::Footnotes | Part::Endnotes | Part::Comments => {
                let (kind, element, author) = match part {
                    Part::Footnotes => ("footnotes", "w:footnote", ""),
                    Part::Endnotes => ("endnotes", "w:endnote", ""),
                    _ => ("comments", "w:comment", " w:author='C'"),
                };
                let name = beside(document, &format!("{kind}.xml"));
                let blocks = self.content(step, rest, Position { part: &name, ..position });
                self.add_beside(document, kind, &format!("<{element} w:id='{id}'{author}>{blocks}</{element}>"));
            }
            Part::Header | Part::Footer => {
                let (kind, root) = if part == Part::Header { ("header", "hdr") } else { ("footer", "ftr") };
                let name = beside(document, &format!("{kind}1.xml"));
                let blocks = self.content(step, rest, Position { part: &name, ..position });
                self.add(&name, root, kind, &blocks);
                self.link(from, &link_id, kind, &name);
            }
            Part::Glossary => {
                let blocks = self.content(step, rest, Position { document: GLOSSARY, part: GLOSSARY, sight });
                let entry = format!(
                    "<w:docParts><w:docPart><w:docPartPr><w:name w:val='Entry'/><w:category><w:name w:val='General'/>\
                     <w:gallery w:val='autoTxt'/></w:category></w:docPartPr><w:docPartBody>{blocks}</w:docPartBody>\
                     </w:docPart></w:docParts>"
                );
                self.add(GLOSSARY, "glossaryDocument", "document.glossary", &entry);
                self.add_beside(GLOSSARY, "styles", &self.used_styles());
                self.link(from, &link_id, "glossaryDocument", GLOSSARY);
            }
            Part::DocxChunk => {
                let mut inner = Self::default();
                let blocks = inner.content(step, rest, Position { document: MAIN, part: MAIN, sight });
                inner.finish(&blocks, Sight::default());
                self.imported += &inner.listing();
                self.chunk(from, &link_id, "docx", inner.bytes());
            }
            Part::TextChunk => self.chunk(from, &link_id, "txt", WORD.into()),
            Part::Numbering => {
                let list = format!(
                    "<w:abstractNum w:abstractNumId='0'><w:lvl w:ilvl='0'><w:start w:val='1'/><w:numFmt w:val='decimal'/>\
                     <w:lvlText w:val='{WORD} %1'/></w:lvl></w:abstractNum>\
                     <w:num w:numId='1'><w:abstractNumId w:val='0'/></w:num>"
                );
                self.add_beside(document, "numbering", &list);
            }
        }
    }

    fn chunk(&mut self, from: &str, link_id: &str, extension: &str, bytes: Vec<u8>) {
        let name = beside(from, &format!("{link_id}.{extension}"));
        self.link(from, link_id, "aFChunk", &name);
        self.chunks.insert(name, bytes);
    }

    /// The parts that differ from path to path, a line for each.
    pub fn listing(&self) -> String {
        let parts = self.parts.iter().filter(|(_, part)| part.root != "styles");
        let lines: String = parts.map(|(name, part)| format!("    {name}: {}\n", part.content)).collect();
        lines + &self.imported.replace("    word/", "    imported word/")
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let mut put = |name: &str, bytes: &[u8]| {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(bytes).unwrap();
        };
        let mut types = format!(
            "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'>\
             <Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>\
             <Default Extension='txt' ContentType='text/plain'/>\
             <Default Extension='docx' ContentType='{CONTENT_TYPE}.document.main+xml'/>"
        );
        for (name, XmlPart { root, kind, content }) in &self.parts {
            types += &format!("<Override PartName='/{name}' ContentType='{CONTENT_TYPE}.{kind}+xml'/>");
            put(name, format!("<w:{root} {NAMESPACES}>{content}</w:{root}>").as_bytes());
        }
        put("[Content_Types].xml", (types + "</Types>").as_bytes());
        for (from, links) in &self.links {
            let mut xml =
                String::from("<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>");
            for (id, Link { kind, target }) in links {
                xml += &format!("<Relationship Id='{id}' Type='{RELATIONSHIP}/{kind}' Target='{target}'/>");
            }
            put(&relationships_of(from), (xml + "</Relationships>").as_bytes());
        }
        for (name, bytes) in &self.chunks {
            put(name, bytes);
        }
        zip.finish().unwrap().into_inner()
    }
}

/// The name of a part in the folder of another.
pub fn beside(part: &str, name: &str) -> String {
    format!("{}{name}", &part[..part.rfind('/').map_or(0, |slash| slash + 1)])
}

pub fn relationships_of(part: &str) -> String {
    beside(part, &format!("_rels/{}.rels", part.rsplit('/').next().unwrap()))
}

/// The XML of a step, with all filled in but what it holds.
fn spelled(xml: &str, id: usize, sight: Sight) -> String {
    let instruction = if sight.is_deleted { "w:delInstrText" } else { "w:instrText" };
    let text = match (sight.is_instruction, sight.is_deleted) {
        (true, _) => instruction,
        (false, true) => "w:delText",
        (false, false) => "w:t",
    };
    let mut xml = xml.replace("{id}", &id.to_string()).replace("{word}", WORD);
    for character in ["begin", "separate", "end"] {
        xml = xml.replace(&format!("{{{character}}}"), &format!("<w:r><w:fldChar w:fldCharType='{character}'/></w:r>"));
    }
    xml.replace("{t}", text).replace("{instr}", instruction)
}
