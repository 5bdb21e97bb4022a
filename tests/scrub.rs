//! Scrubbing a DOCX, and the summary of a binary file.

mod support;

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use wire::docx::package::{
    APP_PROPERTIES, CONTENT_TYPES_PART, CORE_PROPERTIES, RELATIONSHIP, RELATIONSHIPS_PART, WORD,
};
use wire::property_set::SUMMARY;
use wire::record::Wire;
use wordwright::{Document, Error, Format, LossKind, Options};

type Parts = BTreeMap<String, Vec<u8>>;

/// A package whose personal parts and markup are between `[[` and `]]`, and whose authors are `{author}`.
fn package(is_scrubbed: bool) -> Parts {
    let link = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{RELATIONSHIP}/{kind}" Target="{target}"/>"#)
    };
    let links = |all: String| format!(r#"<Relationships xmlns="{RELATIONSHIPS_PART}">{all}</Relationships>"#);
    let template = link("t", "attachedTemplate", r#"file:///C:/Users/someone/memo.dotx" TargetMode="External"#);
    let parts = [
        (
            "[Content_Types].xml",
            format!(
                r#"<Types xmlns="{CONTENT_TYPES_PART}"><Default Extension="xml" ContentType="text/xml"/>[[<Override PartName="/word/People.xml" ContentType="text/xml"/>]]</Types>"#
            ),
        ),
        (
            "_rels/.rels",
            links(format!(
                "{}[[{}]]",
                link("d", "officeDocument", "word/main.xml"),
                link("t", "metadata/thumbnail", "/docProps/t.jpeg")
            )),
        ),
        (
            "word/_rels/main.xml.rels",
            links(format!(
                "{}[[{}{}]]",
                link("s", "settings", "settings.xml"),
                link("p", "people", "people.xml"),
                link("r", "printerSettings", "../word/printer.bin")
            )),
        ),
        ("word/_rels/settings.xml.rels", links(format!("[[{template}]]"))),
        (
            "word/main.xml",
            format!(
                "\u{FEFF}<?xml version='1.0'?>\r\n<x:document xmlns:x='{WORD}' xmlns:r='{RELATIONSHIP}' xmlns:w='urn:own'><x:body>\
                 <x:p[[ x:rsidR = '00A1']] w:author='kept'><!-- x:author='kept' --><x:ins x:id='1'\n x:author='{{author}}'><x:r>\
                 <x:t>é x:author=\"kept\" &amp; a > b</x:t></x:r></x:ins></x:p>\
                 <x:sectPr>[[<x:printerSettings r:id='r'/>]]</x:sectPr></x:body></x:document>"
            ),
        ),
        (
            "word/settings.xml",
            format!(
                r#"<settings xmlns="{WORD}" xmlns:r="{RELATIONSHIP}">[[<attachedTemplate r:id="t"/><rsids><rsid/></rsids>]]<zoom/></settings>"#
            ),
        ),
        (
            "word/comments.xml",
            format!(
                r#"<w:comments xmlns:w="{WORD}"><w:comment w:author="{{author}}" w:initials="{{initials}}"/></w:comments>"#
            ),
        ),
        (
            "docProps/core.xml",
            format!(
                r#"<c:coreProperties xmlns:c="{CORE_PROPERTIES}" xmlns:d="http://purl.org/dc/elements/1.1/"><d:title>Kept</d:title>[[<d:creator>Writer</d:creator><c:lastModifiedBy>Saver</c:lastModifiedBy>]]</c:coreProperties>"#
            ),
        ),
        (
            "docProps/app.xml",
            format!(
                r#"<Properties xmlns="{APP_PROPERTIES}">[[<Template>memo</Template><Manager>Boss</Manager>]]<Pages>1</Pages></Properties>"#
            ),
        ),
        ("customXml/item1.xml", format!(r#"<book xmlns:w="{WORD}" w:author="kept"/>"#)),
        ("word/chunk.html", "<p>no XML<br></P>".into()),
        ("word/people.xml", "[[<people/>]]".into()),
        ("word/printer.bin", "[[printer]]".into()),
        ("docProps/t.jpeg", "[[thumbnail]]".into()),
    ];
    let mut all = Parts::new();
    for (name, text) in parts {
        let (author, initials) = if is_scrubbed { ("Author", "A") } else { ("Some > One", "SO") };
        let text = text.replace("{author}", author).replace("{initials}", initials).replace("]]", "[[");
        let text: String = text.split("[[").step_by(if is_scrubbed { 2 } else { 1 }).collect();
        if name == "word/comments.xml" {
            all.insert(name.into(), format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect());
        } else if !text.is_empty() {
            all.insert(name.into(), text.into());
        }
    }
    all
}

fn zipped(parts: &Parts) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn assert_is_scrubbed(bytes: &[u8]) {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let expected = package(true);
    assert_eq!(zip.len(), expected.len());
    for (name, expected) in expected {
        let mut found = Vec::new();
        zip.by_name(&name).unwrap().read_to_end(&mut found).unwrap();
        assert!(found == expected, "{name}: {}", String::from_utf8_lossy(&found));
    }
}

fn scrubbing() -> Options {
    Options::new().scrub(true)
}

#[test]
fn only_what_is_personal_changes_in_a_docx() {
    let scrubbed = scrubbing().normalize_bytes(&zipped(&package(false))).unwrap();
    assert_is_scrubbed(&scrubbed.bytes);
    assert!(scrubbed.report.is_empty());
    assert!(scrubbing().normalize_bytes(&scrubbed.bytes).unwrap().bytes == scrubbed.bytes);
}

#[test]
fn an_encrypted_docx_stays_encrypted() {
    let locked = writer::encrypt_docx(zipped(&package(false)), Some("secret")).unwrap();
    assert!(matches!(scrubbing().normalize_bytes(&locked), Err(Error::NeedsPassword)));
    let scrubbed = scrubbing().password("secret").normalize_bytes(&locked).unwrap().bytes;
    assert!(matches!(Options::new().from_bytes(&scrubbed), Err(Error::NeedsPassword)));
    let input = reader::Input { password: Some("secret"), ..Default::default() };
    assert_is_scrubbed(&reader::Source::new(&scrubbed, &input).unwrap().into_package(&input).unwrap());
}

#[test]
fn a_password_that_was_not_needed_encrypts_nothing() {
    assert_is_scrubbed(&scrubbing().password("secret").normalize_bytes(&zipped(&package(false))).unwrap().bytes);
}

#[test]
fn a_signature_is_reported_and_a_broken_part_is_refused() {
    let mut parts = package(false);
    parts.insert("_xmlsignatures/sig1.xml".into(), "<Signature/>".into());
    assert_eq!(scrubbing().normalize_bytes(&zipped(&parts)).unwrap().report.count(LossKind::Signature), 1);
    parts.insert("word/footer.xml".into(), format!("<w:ftr xmlns:w='{WORD}'><w:ins w:author=Someone/></w:ftr>").into());
    assert!(matches!(scrubbing().normalize_bytes(&zipped(&parts)), Err(Error::Damaged { .. })));
}

#[test]
fn a_docx_without_scrubbing_gets_a_hint() {
    let error = Options::new().normalize_bytes(&zipped(&package(false))).unwrap_err();
    assert!(matches!(error, Error::WrongFormat { .. }) && error.to_string().contains("--scrub"), "{error}");
}

#[test]
fn the_thumbnail_of_a_binary_file_goes() {
    let mut stored = support::fast_save::load(&support::write(&Document::new(), Format::Word97));
    // A set with the code page, a thumbnail and a title.
    let list = [76_u32, 3, 1, 32, 17, 40, 2, 64].to_bytes();
    let values = [&[2_u32, 1252, 71, 16].to_bytes()[..], b"a name in a page", &[30_u32, 4].to_bytes(), b"Hi\0\0"];
    let summary = stored.storage.streams.get_mut(SUMMARY).unwrap();
    summary.truncate(48);
    summary.extend([list, values.concat()].concat());
    let bytes = writer::save(stored, None).unwrap();
    let has_thumbnail = |bytes: &[u8]| bytes.windows(6).any(|window| window == b"a name");
    assert!(has_thumbnail(&Options::new().normalize_bytes(&bytes).unwrap().bytes));
    let scrubbed = support::checked(scrubbing().normalize_bytes(&bytes).unwrap().bytes);
    assert!(!has_thumbnail(&scrubbed));
    assert_eq!(support::read(&scrubbed).properties.title, "Hi");
}
