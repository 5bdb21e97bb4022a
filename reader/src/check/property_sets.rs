//! The summary streams. [MS-OLEPS].

use model::Result;
use wire::compound::Storage;
use wire::property_set::{DOCUMENT_SUMMARY, SUMMARY, StreamHeader};
use wire::record::{Cursor, Wire, fitted};

use super::{Findings, Rule};

const CODE_PAGE: u32 = 1;
/// The types whose value starts with its size, each with the bytes that this counts.
const SIZED: [(u16, usize); 4] = [(30, 1), (31, 2), (65, 1), (71, 1)];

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
    if header.byte_order != 0xFFFE || header.version > 1 || !(1..=2).contains(&header.sets) {
        return Err(cursor.damaged("its byte order, version or number of sets is wrong"));
    }
    for _ in 0..header.sets {
        cursor.read::<[u8; 16]>()?;
        let start = fitted::<usize>(cursor.read::<u32>()?);
        let mut rest = Cursor::at("PropertySet", stream, start);
        let [size, count] = rest.read::<[u32; 2]>()?.map(fitted::<usize>);
        let set = Cursor::at("PropertySet", stream, start).take(size)?;
        let entries: Vec<[u32; 2]> = rest.many(count)?;
        let is_usual = start.is_multiple_of(4) && entries.iter().any(|entry| entry[0] == CODE_PAGE);
        findings.expect(
            is_usual,
            Rule::PropertyPadding,
            (name, start),
            "The set is not aligned to 4 bytes, or has no code page.",
        );
        for (id, offset) in entries.into_iter().map(|[id, offset]| (id, fitted::<usize>(offset))) {
            let unit =
                SIZED.into_iter().find(|sized| id != 0 && Some(sized.0) == u16::at(set, offset)).map(|sized| sized.1);
            let value = unit.map_or(0, |unit| {
                u32::at(set, offset + 4).map_or(0, fitted::<usize>).saturating_mul(unit).saturating_add(4)
            });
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
