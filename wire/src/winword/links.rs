//! What refers to bytes elsewhere by their offset, and so has to change when they move.

use super::characters::{FIELD_SEPARATOR, PICTURE};
use super::fib::Table;
use super::grpprl::{Prl, Prls};
use super::older::primitives::Fdoa;
use super::{Cp, sprm};
use crate::art::blip::Fbse;
use crate::art::{self, kind};
use crate::record::{Cursor, Wire, saturated};

/// An offset that leads nowhere.
pub const NOWHERE: u32 = u32::MAX;
/// An offset beyond any Data stream, for what referred to nothing before either.
pub const BEYOND: u32 = 0x7FFF_FFFF;

/// The longest list of modifiers that the Data stream can hold.
pub const LARGEST_GRPPRL: usize = 0x3FA2;

/// The most links that are followed from one paragraph. More are a loop.
pub const MOST_LINKS: usize = 4;

/// Whether a modifier is a link to more of them in the Data stream.
pub fn is_link(prl: &Prl<'_>) -> bool {
    matches!(prl.sprm, sprm::PTableProps | sprm::PHugePapx | sprm::PHugePapx97)
}

/// The list of modifiers that a link leads to. [MS-DOC] PrcData.
pub fn linked<'a>(link: Prl<'_>, data: &'a [u8]) -> Option<&'a [u8]> {
    Cursor::at("PrcData", data, saturated(link.unsigned())).counted::<u16>().ok()
}

/// Where in the Data stream the picture or field data of some characters is, if they have any.
pub fn data_location(text: &[u16], chpx: &[u8]) -> Option<usize> {
    // Nearly all runs have no such modifier, which their bytes tell sooner than a walk through them.
    if !chpx.contains(&sprm::CPicLocation.0.to_le_bytes()[1]) {
        return None;
    }
    let mut location = None;
    let mut is_object = false;
    let mut is_held = false;
    for prl in Prls(chpx) {
        match prl.sprm {
            sprm::CPicLocation => location = Some(saturated(prl.unsigned())),
            sprm::CFOle2 => is_object = prl.unsigned() & 1 == 1,
            // Word 2 keeps an object where it keeps pictures.
            sprm::CFObj => is_held = prl.unsigned() & 0x7F != 0,
            _ => {}
        }
    }
    location.filter(|_| !is_object && (text.contains(&PICTURE) || is_held && text.contains(&FIELD_SEPARATOR)))
}

/// The bytes at an offset that start with their own size, as pictures, field data and embedded fonts do.
pub fn sized(stream: &[u8], offset: usize) -> Option<&[u8]> {
    stream.get(offset..)?.get(..saturated(u32::at(stream, offset).filter(|&size| size >= 8)?))
}

/// Where an [`Fbse`] has the offset of its picture.
const FBSE_DELAY: usize = 28;

/// Something outside the tables that one of them refers to.
#[derive(Clone, Copy, Debug)]
pub enum Attachment {
    /// A picture of the drawings, whose store entry starts at this offset in the table.
    Picture(usize),
    /// An embedded font, whose entry starts at this offset in the table.
    Font(usize),
    /// A drawing object of Word 6, by the offset of its entry.
    Drawing(usize),
    /// A macro of Word 6, by the offset of its field, with its size.
    Macro(usize, usize),
    /// What a service for handwriting or speech has noted, by the offset of its field, with its size. [MS-DOC] UIM.
    InputData(usize, usize),
}

impl Attachment {
    /// Where the table states its offset.
    pub fn field(self) -> usize {
        match self {
            Self::Picture(entry) => entry + FBSE_DELAY,
            Self::Font(entry) | Self::Drawing(entry) | Self::Macro(entry, _) | Self::InputData(entry, _) => entry,
        }
    }

    /// Whether it is in the table stream. Otherwise it is in the main stream.
    pub fn is_among_tables(self) -> bool {
        matches!(self, Self::InputData(..))
    }

    /// Whether something uses it, by the count in this DggInfo.
    pub fn is_used(self, dgg_info: &[u8]) -> bool {
        !matches!(self, Self::Picture(entry) if Fbse::at(dgg_info, entry).is_some_and(|entry| entry.references == 0))
    }

    /// Its bytes, if they are at this offset of its stream.
    pub fn bytes(self, main: &[u8], offset: usize) -> Option<&[u8]> {
        match self {
            Self::Picture(_) => {
                let header = art::Header::at(main, offset).filter(|header| header.kind >= 0xF000)?;
                main[offset..].get(..saturated::<usize>(header.length).checked_add(art::Header::SIZE)?)
            }
            Self::Font(_) => sized(main, offset),
            Self::Drawing(_) => main.get(offset..)?.get(..u16::at(main, offset + 2)?.into()),
            Self::Macro(_, size) | Self::InputData(_, size) => main.get(offset..)?.get(..size),
        }
    }
}

/// The entries of the store of pictures in a DggInfo, in order.
pub fn picture_store(dgg_info: &[u8]) -> impl Iterator<Item = art::Record<'_>> {
    let group = art::records(dgg_info).take(1).flat_map(|group| art::records(group.body));
    group.filter(|record| record.kind == kind::BSTORE_CONTAINER).flat_map(|store| art::records(store.body))
}

/// The drawings in a DggInfo, each with the byte that says whether it is that of the headers.
pub fn drawings(dgg_info: &[u8]) -> impl Iterator<Item = (u8, art::Record<'_>)> {
    let size = |record: art::Record<'_>| art::Header::SIZE + record.body.len();
    let mut rest = &dgg_info[art::records(dgg_info).next().map_or(dgg_info.len(), size)..];
    std::iter::from_fn(move || {
        let (&label, after) = rest.split_first()?;
        let drawing = art::records(after).next()?;
        rest = &after[size(drawing)..];
        Some((label, drawing))
    })
}

/// How many bytes before the offset of a macro its size is.
pub const MACRO_SIZE_BEFORE: usize = 8;

/// How many macros the commands of Word 6 claim to list.
pub fn macro_count(commands: &[u8]) -> usize {
    /// What the commands start with if they list macros. Their count follows.
    const LISTED: [u8; 2] = [0xFF, 0x01];
    u16::at(commands, LISTED.len()).filter(|_| commands.starts_with(&LISTED)).map_or(0, usize::from)
}

/// Where the commands of Word 6 have the offset of each macro.
pub fn macro_entries(commands: &[u8]) -> impl Iterator<Item = usize> + use<> {
    const FIRST_OFFSET: usize = 24;
    const ENTRY: usize = 24;
    let count = macro_count(commands);
    let length = commands.len();
    (FIRST_OFFSET..).step_by(ENTRY).take(count).take_while(move |field| field + u32::SIZE <= length)
}

/// Where the entries of an SttbTtmbd start. Its header says so too, but Word 97 and 2000 write 26 there.
pub const FIRST_FONT: usize = 10;
/// The bytes of such an entry. [MS-DOC] Ttmbd.
pub const FONT_SIZE: usize = 12;

/// How many embedded fonts an SttbTtmbd claims to list, unless its header is cut off or has them start elsewhere.
pub fn font_count(table: &[u8]) -> Option<usize> {
    const AS_WORD_97_STATES_IT: usize = 26;
    let [_, count, _, _, first] = <[u16; 5]>::at(table, 0)?.map(usize::from);
    (count == 0 || first == FIRST_FONT || first == AS_WORD_97_STATES_IT).then_some(count)
}

/// The tables that refer to attachments.
pub const WITH_ATTACHMENTS: [Table; 6] =
    [Table::Plcfuim, Table::DggInfo, Table::SttbTtmbd, Table::PlcfDoaMom, Table::PlcfDoaHdr, Table::Cmds];

/// What a table refers to.
pub fn attachments(table: Table, bytes: &[u8]) -> Vec<Attachment> {
    if table == Table::Cmds {
        return macro_entries(bytes)
            .map(|field| Attachment::Macro(field, saturated(u32::decode(&bytes[field - MACRO_SIZE_BEFORE..]))))
            .collect();
    }
    if matches!(table, Table::PlcfDoaMom | Table::PlcfDoaHdr) {
        let count = bytes.len().saturating_sub(Cp::SIZE) / (Cp::SIZE + Fdoa::SIZE);
        return (Cp::SIZE * (count + 1)..).step_by(Fdoa::SIZE).take(count).map(Attachment::Drawing).collect();
    }
    if table == Table::SttbTtmbd {
        let entries = (FIRST_FONT..).step_by(FONT_SIZE).take(u16::at(bytes, 2).map_or(0, usize::from));
        return entries.take_while(|entry| entry + FONT_SIZE <= bytes.len()).map(Attachment::Font).collect();
    }
    if table == Table::Plcfuim {
        const ENTRY: usize = 20;
        const OFFSET_AT: usize = 4;
        const SIZE_AT: usize = 12;
        let count = bytes.len().saturating_sub(Cp::SIZE) / (Cp::SIZE + ENTRY);
        let data =
            |entry: usize| Attachment::InputData(entry + OFFSET_AT, saturated(u32::decode(&bytes[entry + SIZE_AT..])));
        return (Cp::SIZE * (count + 1)..).step_by(ENTRY).take(count).map(data).collect();
    }
    let is_delayed = |record: &art::Record<'_>| {
        let entry = Fbse::at(record.body, 0).filter(|entry| record.kind == kind::FBSE && entry.size > 0);
        entry.is_some_and(|entry| record.body.len() <= Fbse::SIZE + usize::from(entry.name_size))
    };
    picture_store(bytes).filter(is_delayed).map(|record| Attachment::Picture(record.offset_in(bytes))).collect()
}
