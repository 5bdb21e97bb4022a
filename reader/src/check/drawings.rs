//! Pictures, embedded objects and drawings. [MS-ODRAW].

use model::{Error, Result};
use rustc_hash::FxHashSet;
use wire::art::blip::{self, Fbse};
use wire::art::options::{Options, id};
use wire::art::{self, Header, Record, kind};
use wire::record::{Wire, saturated};
use wire::winword::characters::{FIELD_SEPARATOR, PICTURE, SHAPE};
use wire::winword::fib::{Part, Table};
use wire::winword::grpprl::find;
use wire::winword::links::{self, data_location, sized};
use wire::winword::mapping::picture;
use wire::winword::picture::Picf;
use wire::winword::plc::Spa;
use wire::winword::stored::OBJECT_POOL;
use wire::winword::{Cp, sprm};

use super::{At, File, Findings, Rule};

pub fn check(file: &File<'_>, findings: &mut Findings) -> Result<()> {
    let mut inflated = 0;
    let mut start = Cp(0);
    let mut seen = FxHashSet::default();
    for span in &file.stored.characters {
        let text = &file.stored.text[start.0..span.end.0];
        let chpx = file.stored.pool.get(span.set);
        let at = ("text", start.0);
        start = span.end;
        let is_on = |sprm| find(chpx, sprm).is_some_and(|prl| prl.unsigned() & 1 == 1);
        if is_on(sprm::CFOle2) && text.contains(&FIELD_SEPARATOR) {
            let name = format!("_{}", find(chpx, sprm::CPicLocation).map_or(0, |prl| prl.signed()));
            let is_there =
                file.whole.storage.storages.get(OBJECT_POOL).is_some_and(|pool| pool.storages.contains_key(&name));
            findings.expect(is_there, Rule::ObjectStorage, at, format_args!("The object here has no storage {name}."));
        }
        match data_location(text, chpx) {
            Some(location) if seen.insert(location) => {
                inline(file, location, is_on(sprm::CFData), &mut inflated, findings)?
            }
            None if text.contains(&PICTURE) && !is_on(sprm::CFOle2) => {
                findings.add(Rule::PictureLocation, at, "The picture here has no location.")
            }
            _ => {}
        }
    }
    let pictures = store(file, &mut inflated, findings)?;
    shapes(file, &pictures, findings);
    Ok(())
}

/// Passes on a limit that a picture is over. Any other error breaks a rule.
fn expect_picture<T>(decoded: Result<T>, at: At<'_>, findings: &mut Findings) -> Result<()> {
    match decoded {
        Err(error @ Error::OverLimit { .. }) => return Err(error),
        other => findings.read(other, Rule::PictureData, at),
    };
    Ok(())
}

fn inline(
    file: &File<'_>,
    location: usize,
    is_field_data: bool,
    inflated: &mut usize,
    findings: &mut Findings,
) -> Result<()> {
    let data = &file.whole.data;
    let at = ("PICF", location);
    let is_whole = sized(data, location)
        .and_then(|block| Picf::at(block, 0))
        .is_some_and(|picf| usize::from(picf.cb_header) == Picf::SIZE);
    if findings.expect(is_whole, Rule::PictureLocation, at, "The Data stream has no whole record here.")
        && !is_field_data
    {
        expect_picture(picture::decode(data, location, &file.input.limits, inflated), at, findings)?;
    }
    Ok(())
}

/// Checks the pictures of the drawings, and tells for each entry whether it holds one.
fn store(file: &File<'_>, inflated: &mut usize, findings: &mut Findings) -> Result<Vec<bool>> {
    let at = file.at(Table::DggInfo);
    let mut held = Vec::new();
    for entry in links::picture_store(file.stored.table(Table::DggInfo)) {
        let fbse = Fbse::at(entry.body, 0).unwrap_or_default();
        let is_within = entry.kind != kind::FBSE || entry.body.len() > Fbse::SIZE + usize::from(fbse.name_size);
        let delayed = file.stored.attachments.get(saturated::<usize>(fbse.fo_delay)).filter(|_| fbse.size > 0);
        let record = if is_within { Some(entry) } else { delayed.and_then(|bytes| art::records(bytes).next()) };
        held.push(record.is_some());
        match record {
            Some(record) => expect_picture(blip::decode(record, &file.input.limits, inflated), at, findings)?,
            None if fbse.size > 0 && fbse.references > 0 => {
                findings.add(Rule::PictureData, at, format_args!("Picture {} is not in the main stream.", held.len()))
            }
            None => {}
        }
    }
    Ok(held)
}

/// The shapes within a record, however deep. Records that don't fill what holds them are reported.
fn shapes_in<'a>(outer: Record<'a>, at: At<'_>, findings: &mut Findings) -> Vec<Record<'a>> {
    let mut containers = vec![outer];
    let mut shapes = Vec::new();
    while let Some(container) = containers.pop() {
        let stated = |record: Record<'_>| {
            Header::decode(&container.body[record.offset_in(container.body) - Header::SIZE..]).length
        };
        let size: u64 =
            art::records(container.body).map(|record| u64::from(stated(record)) + saturated::<u64>(Header::SIZE)).sum();
        let message = format_args!(
            "The records within one of type {:#x} take {size} of its {} bytes.",
            container.kind,
            container.body.len()
        );
        findings.expect(size == saturated(container.body.len()), Rule::DrawingRecord, at, message);
        if container.kind == kind::SP_CONTAINER {
            shapes.push(container);
        }
        containers.extend(art::records(container.body).filter(|record| record.version == art::CONTAINER));
    }
    shapes
}

fn shapes(file: &File<'_>, pictures: &[bool], findings: &mut Findings) {
    let table = file.stored.table(Table::DggInfo);
    let at = file.at(Table::DggInfo);
    let group = art::records(table).next().filter(|group| group.kind == kind::DGG_CONTAINER);
    findings.expect(
        group.is_some() || table.is_empty(),
        Rule::DrawingRecord,
        at,
        "It doesn't start with the group of the drawings.",
    );
    let mut ids = FxHashSet::default();
    for container in group.into_iter().chain(links::drawings(table).map(|(_, drawing)| drawing)) {
        for shape in shapes_in(container, at, findings) {
            let id =
                art::records(shape.body).find(|record| record.kind == kind::FSP).and_then(|fsp| u32::at(fsp.body, 0));
            findings.expect(
                id.is_some_and(|id| ids.insert(id)),
                Rule::ShapeId,
                at,
                format_args!("The shape id {} is missing or taken.", id.unwrap_or(0)),
            );
            let options = Options::decode(art::records(shape.body));
            for number in id::PICTURES.into_iter().filter_map(|id| options.number(id)).filter(|&number| number > 0) {
                let is_there = pictures.get(saturated::<usize>(number) - 1) == Some(&true);
                findings.expect(
                    is_there,
                    Rule::ShapePicture,
                    at,
                    format_args!("A shape names picture {number}, which is missing."),
                );
            }
        }
    }
    for (part, table) in [(Part::Main, Table::PlcSpaMom), (Part::Headers, Table::PlcSpaHdr)] {
        let start = file.stored.part(part).start;
        for (cp, spa) in file.plc::<Spa>(table, findings).entries().map(|(cp, spa)| (start + cp.0, spa)) {
            let is_tied = file.character(cp) == Some(SHAPE) && ids.contains(&spa.lid);
            findings.expect(
                is_tied,
                Rule::ShapeAnchor,
                ("text", cp.0),
                format_args!("Shape {} or its anchor character is missing.", spa.lid),
            );
        }
    }
}
