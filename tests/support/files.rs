//! Small files of our own making.

use std::io::{Cursor, Write};

use wordwright::{Image, Opened, Options};

pub const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
pub const RELATIONSHIP: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

pub fn zip(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn relationships(links: &[(&str, &str)]) -> String {
    let each = links
        .iter()
        .map(|(kind, target)| format!(r#"<Relationship Id="{kind}" Type="{RELATIONSHIP}/{kind}" Target="{target}"/>"#));
    format!("<Relationships>{}</Relationships>", each.collect::<String>())
}

/// A package with this body, and other parts by their kind and what their root holds. Each kind is also its id.
pub fn docx(body: &str, others: &[(&str, &str)]) -> Vec<u8> {
    let namespaces = format!(
        r#"xmlns:w="{WORD}" xmlns:r="{RELATIONSHIP}" xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"
        xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" xmlns:v="urn:schemas-microsoft-com:vml"
        xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" xmlns:new="urn:unknown""#
    );
    let links: Vec<_> = others.iter().map(|(kind, _)| (*kind, *kind)).collect();
    let mut parts = vec![
        ("_rels/.rels".to_owned(), relationships(&[("officeDocument", "text/main.xml")])),
        ("text/_rels/main.xml.rels".into(), relationships(&links)),
        ("text/main.xml".into(), format!("<w:document {namespaces}><w:body>{body}</w:body></w:document>")),
    ];
    parts.extend(
        others
            .iter()
            .map(|(kind, content)| (format!("text/{kind}"), format!("<w:root {namespaces}>{content}</w:root>"))),
    );
    zip(&parts.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect::<Vec<_>>())
}

pub fn nested([open, close]: [&str; 2], depth: usize, inner: &str) -> String {
    [&open.repeat(depth), inner, &close.repeat(depth)].concat()
}

pub const TABLE: [&str; 2] = ["<w:tbl><w:tr><w:tc>", "<w:p/></w:tc></w:tr></w:tbl>"];
pub const TEXT_BOX: [&str; 2] = [
    "<w:p><w:r><w:pict><v:rect><v:textbox><w:txbxContent>",
    "</w:txbxContent></v:textbox></v:rect></w:pict></w:r></w:p>",
];

pub fn open_docx(body: &str, others: &[(&str, &str)]) -> Opened {
    Options::new().from_bytes(&docx(body, others)).unwrap()
}

/// Four by two pixels.
pub fn bitmap(format: image::ImageFormat) -> Image {
    let pixels = image::RgbImage::from_fn(4, 2, |x, _| image::Rgb(if x < 2 { [200, 0, 0] } else { [0, 0, 200] }));
    let mut bytes = Cursor::new(Vec::new());
    pixels.write_to(&mut bytes, format).unwrap();
    Image::new(bytes.into_inner()).unwrap()
}

/// One grey block of eight by eight pixels.
pub fn jpeg() -> Image {
    let quantisation = [&[0xFF, 0xDB, 0, 67, 0][..], &[1; 64]].concat();
    let frame = [0xFF, 0xC0, 0, 11, 8, 0, 8, 0, 8, 1, 1, 0x11, 0];
    let codes = |class: u8| [&[0xFF, 0xC4, 0, 20, class, 1][..], &[0; 16]].concat();
    let scan = [0xFF, 0xDA, 0, 8, 1, 1, 0, 0, 63, 0, 0x3F, 0xFF, 0xD9];
    Image::new([&[0xFF, 0xD8][..], &quantisation, &frame, &codes(0), &codes(0x10), &scan].concat()).unwrap()
}

/// A rectangle in a window of 200 by 100, without a placeable header.
pub fn wmf() -> Image {
    let words: [u16; 24] =
        [1, 9, 0x300, 24, 0, 0, 7, 0, 0, 5, 0, 0x020C, 100, 200, 7, 0, 0x041B, 90, 190, 10, 10, 3, 0, 0];
    Image::new(words.map(u16::to_le_bytes).concat()).unwrap()
}

/// A rectangle in a frame of 20 by 10 millimetres.
pub fn emf() -> Image {
    let header = [1, 88, 0, 0, 75, 37, 0, 0, 2000, 1000, 0x464D_4520, 0x10000, 132, 3, 1, 0, 0, 0, 1024, 768, 270, 203];
    let records: [u32; 11] = [43, 24, 5, 5, 70, 32, 14, 20, 0, 16, 20];
    Image::new(header.into_iter().chain(records).flat_map(u32::to_le_bytes).collect::<Vec<_>>()).unwrap()
}

/// A compound file with one stream.
pub fn compound(name: &str, bytes: &[u8]) -> Vec<u8> {
    wire::compound::Storage { streams: [(name.into(), bytes.into())].into(), ..Default::default() }.encode().unwrap()
}

pub fn object() -> wordwright::Object {
    wordwright::Object::new("Sample.Thing.1", compound("CONTENTS", b"the data of another program"))
}
