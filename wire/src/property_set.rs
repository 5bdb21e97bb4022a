//! The summary streams, which hold a document's properties. [MS-OLEPS].

use std::collections::{BTreeMap, BTreeSet};

use encoding_rs::{Encoding, UTF_8, UTF_16LE, WINDOWS_1252};
use model::{Cause, LossKind, Properties, PropertyValue, Report, Result, Timestamp};
use uuid::{Uuid, uuid};

use crate::code_page;
use crate::code_page::CodePage;
use crate::compound::Storage;
use crate::font_pages::EDITIONS;
use crate::record::{Cursor, Put, Wire, narrow, saturated, utf16};

/// The stream with the title, author and times.
pub const SUMMARY: &str = "\u{5}SummaryInformation";
/// The stream with the company and the custom properties.
pub const DOCUMENT_SUMMARY: &str = "\u{5}DocumentSummaryInformation";

const SUMMARY_SET: Uuid = uuid!("F29F85E0-4FF9-1068-AB91-08002B27B3D9");
const DOCUMENT_SET: Uuid = uuid!("D5CDD502-2E9C-101B-9397-08002B2CF9AE");
const CUSTOM_SET: Uuid = uuid!("D5CDD505-2E9C-101B-9397-08002B2CF9AE");

const DICTIONARY: u32 = 0;
const CODE_PAGE: u32 = 1;
const TEMPLATE: u32 = 7;
const APPLICATION: u32 = 18;
/// The ids from this one on describe their set, as its locale does.
const FIRST_RESERVED: u32 = 0x8000_0000;
/// Added to the id of a custom property, gives that of the name of the bookmark whose text it follows.
const LINKED: u32 = 0x0100_0000;

/// The editing noise of the first stream: the editing time, the counts of pages, words and characters, the thumbnail,
/// the program, and a copy of the flags of protection.
const SUMMARY_NOISE: [u32; 7] = [10, 14, 15, 16, 17, APPLICATION, 19];
/// That of the second: more counts, an outline of the headings, the state of links, and the program's version.
const DOCUMENT_NOISE: [u32; 19] = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 16, 17, 18, 19, 20, 21, 22, 23];
/// The custom properties in which Word lists the links, has their base, and has an id that it made up.
const LINKS: &str = "_PID_HLINKS";
const LINK_BASE: &str = "_PID_LINKBASE";
const GUID: &str = "_PID_GUID";

const DAMAGED: Cause = Cause::metadata(LossKind::Damage, "some of the document's properties could not be read")
    .because("the file is damaged there");
const UNREAD: Cause = Cause::metadata(LossKind::Property, "the property \"{it}\" was not read");
const UNKNOWN: Cause =
    Cause::metadata(LossKind::Property, "{n} {property|properties} that Word doesn't document {was|were} not read");
const UNLINKED: Cause = Cause::metadata(
    LossKind::Property,
    "{n} custom {property was|properties were} read without {its link|their links} to the text",
);

const VT_NULL: u16 = 1;
const VT_I2: u16 = 2;
const VT_I4: u16 = 3;
const VT_R8: u16 = 5;
const VT_BOOL: u16 = 11;
const VT_LPSTR: u16 = 30;
const VT_LPWSTR: u16 = 31;
const VT_FILETIME: u16 = 64;

/// The seconds from 1601, where a FILETIME starts, to 1970.
const EPOCH: i64 = 11_644_473_600;
const TICKS_PER_SECOND: i64 = 10_000_000;

type Slot<T> = (Uuid, u32, fn(&mut Properties) -> &mut T);

const TEXTS: [Slot<String>; 11] = [
    (SUMMARY_SET, 2, |properties| &mut properties.title),
    (SUMMARY_SET, 3, |properties| &mut properties.subject),
    (SUMMARY_SET, 4, |properties| &mut properties.author),
    (SUMMARY_SET, 5, |properties| &mut properties.keywords),
    (SUMMARY_SET, 6, |properties| &mut properties.description),
    (SUMMARY_SET, 8, |properties| &mut properties.last_saved_by),
    (SUMMARY_SET, 9, |properties| &mut properties.revision),
    (DOCUMENT_SET, 2, |properties| &mut properties.category),
    (DOCUMENT_SET, 14, |properties| &mut properties.manager),
    (DOCUMENT_SET, 15, |properties| &mut properties.company),
    (DOCUMENT_SET, 27, |properties| &mut properties.status),
];

const TIMES: [Slot<Option<Timestamp>>; 3] = [
    (SUMMARY_SET, 11, |properties| &mut properties.last_printed),
    (SUMMARY_SET, 12, |properties| &mut properties.created),
    (SUMMARY_SET, 13, |properties| &mut properties.last_saved),
];

record! {
    /// [MS-OLEPS] PropertySetStream, up to its list of sets.
    pub struct StreamHeader { byte_order: u16, version: u16, system: u32, clsid: [u8; 16], sets: u32, }
}

/// One set of properties.
#[derive(Default)]
struct Set {
    values: BTreeMap<u32, PropertyValue>,
    names: BTreeMap<u32, String>,
    /// Where the bytes of each string are in the stream.
    strings: BTreeMap<u32, std::ops::Range<usize>>,
    /// The values that are only bytes.
    blobs: BTreeMap<u32, Vec<u8>>,
    /// The ids of the values that say anything, whatever their type.
    stated: BTreeSet<u32>,
}

/// What the summary streams say.
#[derive(Debug, Default)]
pub struct Summary {
    /// What the model holds.
    pub properties: Properties,
    /// The name of the template.
    pub template: String,
    /// What relative links start from.
    pub link_base: String,
    /// The addresses of the links, as Word lists them for other programs.
    pub links: Vec<String>,
}

/// Reads the properties from the summary streams of a storage. A damaged stream is reported and skipped.
pub fn decode(storage: &Storage, code_page: Option<u16>, report: &mut Report) -> Properties {
    decode_over(Properties::default(), storage, code_page, report).properties
}

/// Reads the summary streams. `properties` hold where those have none. What is neither read nor noise is reported.
pub fn decode_over(properties: Properties, storage: &Storage, code_page: Option<u16>, report: &mut Report) -> Summary {
    let mut sets = BTreeMap::new();
    for stream in [SUMMARY, DOCUMENT_SUMMARY].into_iter().filter_map(|name| storage.stream(name)) {
        if !stream.is_empty() && decode_stream(stream, code_page, &mut sets).is_err() {
            report.lose(DAMAGED, None);
        }
    }
    let mut summary = Summary { properties, ..Summary::default() };
    for (set, id, slot) in TEXTS {
        if let Some(text) = sets.get_mut(&set).and_then(|set| set.take_text(id)) {
            *slot(&mut summary.properties) = text;
        }
    }
    for (set, id, slot) in TIMES {
        if let Some(set) = sets.get_mut(&set)
            && let Some(&PropertyValue::Time(time)) = set.values.get(&id)
        {
            *slot(&mut summary.properties) = Some(time).filter(|time| time.unix() != -EPOCH);
            set.stated.remove(&id);
        }
    }
    summary.template = sets.get_mut(&SUMMARY_SET).and_then(|set| set.take_text(TEMPLATE)).unwrap_or_default();
    if let Some(set) = sets.get_mut(&CUSTOM_SET) {
        set.take_custom(&mut summary, report);
    }
    for (&set_id, set) in &sets {
        for &id in set.stated.iter().filter(|&&id| id != CODE_PAGE && id < FIRST_RESERVED) {
            match (set_id, id) {
                (SUMMARY_SET, _) if SUMMARY_NOISE.contains(&id) => {}
                (DOCUMENT_SET, _) if DOCUMENT_NOISE.contains(&id) => {}
                (DOCUMENT_SET, 24) => report.lose(UNREAD.about("Signature of the macros"), None),
                (DOCUMENT_SET, 26) => report.lose(UNREAD.about("Content type"), None),
                (DOCUMENT_SET, 28) => report.lose(UNREAD.about("Language"), None),
                (DOCUMENT_SET, 29) => report.lose(UNREAD.about("Version"), None),
                (CUSTOM_SET, LINKED..) => report.lose(UNLINKED, None),
                _ => report.lose(UNKNOWN, None),
            }
        }
    }
    summary
}

impl Set {
    fn take_text(&mut self, id: u32) -> Option<String> {
        let Some(PropertyValue::Text(text)) = self.values.get_mut(&id) else { return None };
        self.stated.remove(&id);
        Some(std::mem::take(text))
    }

    fn take_custom(&mut self, summary: &mut Summary, report: &mut Report) {
        for (id, name) in &self.names {
            let is_stated = self.stated.remove(id);
            match (name.as_str(), self.values.remove(id), self.blobs.get(id)) {
                (_, Some(value), _) => summary.properties.custom.push((name.clone(), value)),
                (LINKS, _, Some(blob)) => summary.links = listed_links(blob),
                (LINK_BASE, _, Some(blob)) => summary.link_base = utf16(blob).trim_matches(['\0', ' ']).into(),
                (GUID, ..) => {}
                _ if is_stated => report.lose(UNREAD.about(name), None),
                _ => {}
            }
        }
    }
}

/// The addresses in a [MS-OSHARED] VecVtHyperlink. Each link is four numbers, its address, and a place within that.
fn listed_links(blob: &[u8]) -> Vec<String> {
    /// What the last number starts with, from here on, for a link that a user follows. The others name the file that a
    /// picture came from, also after that picture is gone.
    const FIRST_HYPERLINK: u32 = 4;
    fn string(cursor: &mut Cursor<'_>) -> Result<String> {
        let [_kind, length] = cursor.read::<[u32; 2]>()?;
        let text = utf16(cursor.take(saturated::<usize>(length).saturating_mul(2))?);
        cursor.align(4);
        Ok(text.trim_end_matches('\0').into())
    }
    let mut cursor = Cursor::at("VecVtHyperlink", blob, u32::SIZE);
    let mut links = Vec::new();
    while let Ok([.., info]) = cursor.read::<[u32; 8]>()
        && let (Ok(address), Ok(_place)) = (string(&mut cursor), string(&mut cursor))
    {
        if info & 0xFFFF >= FIRST_HYPERLINK {
            links.push(address);
        }
    }
    links
}

fn decode_stream(stream: &[u8], code_page: Option<u16>, sets: &mut BTreeMap<Uuid, Set>) -> Result<()> {
    let mut cursor = Cursor::new("PropertySetStream", stream);
    for _ in 0..cursor.read::<StreamHeader>()?.sets.min(2) {
        let bytes = cursor.read()?;
        // Word 6 for the Macintosh has the id in its own order of bytes.
        let id = if Uuid::from_bytes(bytes) == SUMMARY_SET { SUMMARY_SET } else { Uuid::from_bytes_le(bytes) };
        let offset = cursor.read::<u32>()?;
        let bytes = stream.get(saturated(offset)..).unwrap_or_default();
        decode_set(bytes, saturated(offset), code_page, sets.entry(id).or_default())?;
    }
    Ok(())
}

fn decode_set(bytes: &[u8], start: usize, chosen: Option<u16>, set: &mut Set) -> Result<()> {
    let mut cursor = Cursor::at("PropertySet", bytes, 4);
    let count = cursor.read::<u32>()?;
    let entries: Vec<[u32; 2]> = cursor.many(saturated(count))?;
    let stated = entries.iter().find(|entry| entry[0] == CODE_PAGE);
    let stated = stated.and_then(|entry| u16::at(bytes, saturated::<usize>(entry[1]).saturating_add(4)));
    let page = if matches!(stated, Some(1200 | 65001)) { stated } else { chosen.or(stated) };
    let encoding = page.and_then(code_page::encoding).unwrap_or(WINDOWS_1252);
    let until_nul = |text: &str| text.split('\0').next().unwrap_or_default().to_owned();
    let text = |bytes: &[u8]| until_nul(&encoding.decode_without_bom_handling(bytes).0);
    let mut unread = bytes.len();
    for [id, offset] in entries {
        let mut cursor = Cursor::at("PropertySet", bytes, saturated(offset));
        if id == DICTIONARY {
            for _ in 0..cursor.read::<u32>()? {
                let id = cursor.read::<u32>()?;
                let length = saturated::<usize>(cursor.read::<u32>()?);
                let size = if encoding == UTF_16LE { length.div_ceil(2).saturating_mul(4) } else { length };
                set.names.insert(id, text(cursor.take(size)?));
            }
        } else {
            let kind = cursor.read::<[u16; 2]>()?[0];
            let starts_with_zero = u32::at(cursor.rest(), 0).is_none_or(|first| first == 0);
            let value = match kind {
                BLOB => {
                    set.blobs.insert(id, cursor.counted::<u32>().unwrap_or_default().into());
                    None
                }
                VT_I2 => Some(PropertyValue::Integer(cursor.read::<i16>()?.into())),
                VT_I4 => Some(PropertyValue::Integer(cursor.read()?)),
                VT_R8 => Some(PropertyValue::Number(f64::from_bits(cursor.read()?))),
                VT_BOOL => Some(PropertyValue::Boolean(cursor.read::<u16>()? != 0)),
                VT_LPSTR => Some(PropertyValue::Text(text(cursor.counted::<u32>()?))),
                VT_LPWSTR => {
                    let length = saturated::<usize>(cursor.read::<u32>()?);
                    Some(PropertyValue::Text(until_nul(&utf16(cursor.take(length.saturating_mul(2))?))))
                }
                VT_FILETIME => {
                    Timestamp::from_unix(cursor.read::<i64>()? / TICKS_PER_SECOND - EPOCH).map(PropertyValue::Time)
                }
                _ => None,
            };
            if matches!(value, Some(PropertyValue::Text(_)))
                || kind == BLOB && cursor.offset() >= saturated::<usize>(offset) + 8
            {
                set.strings.insert(id, start + saturated::<usize>(offset) + 8..start + cursor.offset());
            }
            let is_empty = match &value {
                Some(PropertyValue::Text(text)) => text.is_empty(),
                // Word 6 leaves any bytes for the time of a document that was never printed.
                None if kind == VT_FILETIME => true,
                _ => kind <= VT_NULL || starts_with_zero,
            };
            if !is_empty {
                set.stated.insert(id);
            }
            set.values.extend(value.map(|value| (id, value)));
        }
        let size = cursor.offset() - saturated::<usize>(offset);
        unread = unread.checked_sub(size).ok_or_else(|| cursor.damaged("its values overlap"))?;
    }
    Ok(())
}

/// The type of a value that is only bytes.
const BLOB: u16 = 0x41;

/// Blanks the author, the template, the last to save, the manager, the sender for review and the id that holds the
/// address of a network card, and leaves all else.
pub fn scrub(storage: &mut Storage) -> Result<()> {
    const PERSONAL: [(Uuid, u32); 4] = [(SUMMARY_SET, 4), (SUMMARY_SET, 7), (SUMMARY_SET, 8), (DOCUMENT_SET, 14)];
    for (_, stream) in storage
        .streams
        .iter_mut()
        .filter(|(name, stream)| [SUMMARY, DOCUMENT_SUMMARY].contains(&name.as_str()) && !stream.is_empty())
    {
        let mut sets = BTreeMap::new();
        decode_stream(stream, None, &mut sets)?;
        for (set_id, set) in sets {
            let is_sender =
                |id: &u32| set.names.get(id).is_some_and(|name| name.starts_with("_AuthorEmail") || name == GUID);
            let personal = set.strings.iter().filter(|(id, _)| PERSONAL.contains(&(set_id, **id)) || is_sender(id));
            for (_, bytes) in personal {
                stream[bytes.clone()].fill(0);
            }
        }
    }
    Ok(())
}

/// The code page for a summary where UTF-8 is unknown: that of the file, unless only another holds all of its text.
pub fn page_for(properties: &Properties, own: CodePage) -> CodePage {
    let mut properties = properties.clone();
    let mut all: String = TEXTS.iter().map(|(.., slot)| std::mem::take(slot(&mut properties))).collect();
    for (name, value) in &properties.custom {
        all.push_str(name);
        if let PropertyValue::Text(text) = value {
            all.push_str(text);
        }
    }
    let mut pages = [own].into_iter().chain(EDITIONS.iter().map(|edition| edition.page));
    pages.find(|page| all.chars().all(|next| next.is_ascii() || page.holds(next))).unwrap_or(own)
}

/// Puts both summary streams into a storage: in a code page if that holds their text, and otherwise in UTF-8.
pub fn encode(properties: &Properties, page: CodePage, storage: &mut Storage) {
    let mut properties = properties.clone();
    let mut sets: BTreeMap<Uuid, Set> = BTreeMap::new();
    let mut add = |set: Uuid, id: u32, value: Option<PropertyValue>| {
        sets.entry(set).or_default().values.extend(value.map(|value| (id, value)));
    };
    add(SUMMARY_SET, APPLICATION, Some(PropertyValue::Text("wordwright".into())));
    for (set, id, slot) in TEXTS {
        let text = std::mem::take(slot(&mut properties));
        add(set, id, (!text.is_empty()).then_some(PropertyValue::Text(text)));
    }
    for (set, id, slot) in TIMES {
        add(set, id, slot(&mut properties).map(PropertyValue::Time));
    }
    for (id, (name, value)) in (2..).zip(properties.custom) {
        let set = sets.entry(CUSTOM_SET).or_default();
        set.names.insert(id, name);
        set.values.insert(id, value);
    }
    for (name, ids) in [(SUMMARY, &[SUMMARY_SET][..]), (DOCUMENT_SUMMARY, &[DOCUMENT_SET, CUSTOM_SET])] {
        let bodies: Vec<_> = ids.iter().filter_map(|id| Some((id, encode_set(sets.get(id)?, page)))).collect();
        let header =
            StreamHeader { byte_order: 0xFFFE, system: 0x0002_0105, sets: narrow(bodies.len()), ..Default::default() };
        let mut stream = header.to_bytes();
        let mut offset = stream.len() + 20 * bodies.len();
        for (id, body) in &bodies {
            stream.put(id.to_bytes_le());
            stream.put(narrow::<u32>(offset));
            offset += body.len();
        }
        for (_, body) in bodies.iter() {
            stream.extend(body);
        }
        storage.streams.insert(name.into(), stream);
    }
}

fn encode_set(set: &Set, page: CodePage) -> Vec<u8> {
    let values = set.values.values().filter_map(|value| match value {
        PropertyValue::Text(text) => Some(text),
        _ => None,
    });
    let own = crate::code_page::encoding(page.0)
        .filter(|own| values.chain(set.names.values()).all(|text| !own.encode(text).2));
    let (page, encoding) = own.map_or((65001, UTF_8), |own| (page.0, own));
    let mut entries = Vec::new();
    if !set.names.is_empty() {
        let mut dictionary = narrow::<u32>(set.names.len()).to_bytes();
        for (&id, name) in &set.names {
            dictionary.put(id);
            dictionary.extend(encode_string(name, encoding));
        }
        entries.push((DICTIONARY, dictionary));
    }
    let typed = |kind: u16, value: Vec<u8>| [u32::from(kind).to_bytes(), value].concat();
    entries.push((CODE_PAGE, typed(VT_I2, page.to_bytes())));
    for (&id, value) in &set.values {
        let value = match value {
            PropertyValue::Text(text) => typed(VT_LPSTR, encode_string(text, encoding)),
            PropertyValue::Integer(number) => typed(VT_I4, number.to_bytes()),
            PropertyValue::Number(number) => typed(VT_R8, number.to_bits().to_bytes()),
            PropertyValue::Boolean(on) => typed(VT_BOOL, (-i16::from(*on)).to_bytes()),
            PropertyValue::Time(time) => typed(VT_FILETIME, ((time.unix() + EPOCH) * TICKS_PER_SECOND).to_bytes()),
            _ => continue,
        };
        entries.push((id, value));
    }
    let mut out = vec![0; 8 + 8 * entries.len()];
    for (index, (id, value)) in entries.iter().enumerate() {
        out.set(8 + 8 * index, [*id, narrow(out.len())]);
        out.extend(value);
        out.pad_to(4);
    }
    out.set(0, [narrow::<u32>(out.len()), narrow(entries.len())]);
    out
}

fn encode_string(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    let bytes = encoding.encode(text).0;
    [&narrow::<u32>(bytes.len() + 1).to_bytes()[..], &bytes, &[0]].concat()
}
