//! The summary streams. [MS-OLEPS].

use model::Result;
use wire::compound::Storage;
use wire::property_set::{DOCUMENT_SUMMARY, SUMMARY, StreamHeader};
use wire::record::{Cursor, Wire, saturated};

use super::{Findings, Rule};

const CODE_PAGE: u32 = 1;
const LITTLE_ENDIAN: u16 = 0xFFFE;
/// The property that names the others, and has no type.
const DICTIONARY: u32 = 0;
const VT_LPSTR: u16 = 30;
const VT_LPWSTR: u16 = 31;
const VT_BLOB: u16 = 65;
const VT_CF: u16 = 71;

/// The bytes of the value at an offset, if it is of a type that starts with its length. Otherwise 0.
fn stated_size(set: &[u8], offset: usize) -> usize {
    let unit = match u16::at(set, offset) {
        Some(VT_LPSTR | VT_BLOB | VT_CF) => 1,
        Some(VT_LPWSTR) => 2,
        _ => return 0,
    };
    let length = u32::at(set, offset + u32::SIZE).map_or(0, saturated::<usize>);
    length.saturating_mul(unit).saturating_add(u32::SIZE)
}

pub fn check(storage: &Storage, findings: &mut Findings) {
    for name in [SUMMARY, DOCUMENT_SUMMARY] {
        if let Some(stream) = storage.stream(name) {
            let outcome = check_stream(&name[1..], stream, findings);
            findings.read(outcome, Rule::PropertySet, (&name[1..], 0));
        }
    }
}

fn check_stream(name: &str, stream: &[u8], findings: &mut Findings) -> Result<()> {
    let mut cursor = Cursor::new("PropertySetStream", stream);
    let header: StreamHeader = cursor.read()?;
    if header.byte_order != LITTLE_ENDIAN || header.version > 1 || !(1..=2).contains(&header.sets) {
        return Err(cursor.damaged("its byte order, version or number of sets is wrong"));
    }
    for _ in 0..header.sets {
        cursor.read::<[u8; 16]>()?;
        let start = saturated::<usize>(cursor.read::<u32>()?);
        let mut rest = Cursor::at("PropertySet", stream, start);
        let [size, count] = rest.read::<[u32; 2]>()?.map(saturated::<usize>);
        let set = Cursor::at("PropertySet", stream, start).take(size)?;
        let entries: Vec<[u32; 2]> = rest.many(count)?;
        let is_usual = start.is_multiple_of(4) && entries.iter().any(|&[id, _]| id == CODE_PAGE);
        findings.expect(
            is_usual,
            Rule::PropertyPadding,
            (name, start),
            "The set is not aligned to 4 bytes, or has no code page.",
        );
        for (id, offset) in entries.into_iter().map(|[id, offset]| (id, saturated::<usize>(offset))) {
            let value = if id == DICTIONARY { 0 } else { stated_size(set, offset) };
            let fits = offset >= 8 + 8 * count && offset.saturating_add(value).saturating_add(4) <= size;
            findings.expect(
                fits,
                Rule::PropertySet,
                (name, start),
                format_args!("Property {id} doesn't lie within its set."),
            );
        }
    }
    Ok(())
}
