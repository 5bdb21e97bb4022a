//! Embedded objects in the Data stream, where CryptoAPI encryption keeps them since it leaves storages as they are.

use std::collections::BTreeMap;

use model::{Limits, Report, Result};

use super::grpprl::{find, with_operand};
use super::sprm;
use super::stored::{OBJECT_POOL, Stored};
use crate::art::blip;
use crate::compound::Storage;
use crate::record::{Cursor, Put, Wire, narrow, saturated};

record! {
    /// [MS-DOC] FOBJH.
    pub struct Fobjh { header_size: u16, flags: u16, size: u32, }
}

const COMPRESSED: u16 = 1;

/// The number of the object that some characters stand for, if they do.
pub fn object_number(chpx: &[u8]) -> Option<i32> {
    find(chpx, sprm::CFOle2)
        .filter(|prl| prl.unsigned() & 1 == 1)
        .and(find(chpx, sprm::CPicLocation))
        .map(|prl| prl.signed())
}

/// Moves the objects into the pool, under their offsets as numbers.
pub fn to_pool(stored: &mut Stored, limits: &Limits, report: &mut Report) -> Result<()> {
    let mut inflated = 0;
    for number in stored.characters.iter().filter_map(|span| object_number(stored.pool.get(span.set))) {
        let mut cursor = Cursor::at("FOBJH", &stored.data, saturated(number));
        let name = format!("_{number}");
        let is_pooled = stored.storage.storages.get(OBJECT_POOL).is_some_and(|pool| pool.storages.contains_key(&name));
        let Some(header) = cursor.read::<Fobjh>().ok().filter(|header| header.header_size == 8 && !is_pooled) else {
            continue;
        };
        let bytes = cursor.take(saturated::<usize>(header.size).saturating_sub(Fobjh::SIZE))?;
        let bytes = blip::inflate(bytes, header.flags & COMPRESSED != 0, 0, limits, &mut inflated)?;
        stored
            .storage
            .storages
            .entry(OBJECT_POOL.into())
            .or_default()
            .storages
            .insert(name, Storage::decode(&bytes, limits, report)?);
    }
    Ok(())
}

/// Moves the objects out of the pool, and makes the text refer to their offsets.
pub fn to_data(stored: &mut Stored) -> Result<()> {
    let mut offsets = BTreeMap::new();
    for (name, object) in stored.storage.storages.remove(OBJECT_POOL).unwrap_or_default().storages {
        let bytes = object.encode()?;
        offsets.insert(name, narrow::<u32>(stored.data.len()));
        stored.data.put(Fobjh { header_size: narrow(Fobjh::SIZE), flags: 0, size: narrow(Fobjh::SIZE + bytes.len()) });
        stored.data.extend(bytes);
    }
    let offset = |number: i32| offsets.get(&format!("_{number}")).copied();
    for span in &mut stored.characters {
        let chpx = stored.pool.get(span.set);
        if let Some(offset) = object_number(chpx).and_then(offset) {
            span.set = stored.pool.add(&with_operand(chpx, sprm::CPicLocation, &offset.to_le_bytes()));
        }
    }
    Ok(())
}
