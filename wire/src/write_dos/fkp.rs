//! The pages that hold the properties of characters or paragraphs. FKP.
//!
//! A page starts with the offset of its first character and a [`Fod`] for each run. The properties, each after its
//! length, are packed from the end towards them, and the last byte counts the runs.

use model::{Error, Result};

use super::{PAGE, Span};
use crate::record::{Put, Wire, narrow, saturated};

const NO_PROPERTIES: u16 = 0xFFFF;
const MOST_RUNS: usize = 20;
/// The offset of the first [`Fod`] in its page.
const FODS: usize = 4;

record! {
    /// The end of a run, and where its properties are, counted from the first of these.
    pub struct Fod {
        fc_lim: u32,
        bfprop: u16,
    }
}

/// A page as it is read.
pub struct Fkp<'a> {
    /// The offset of the first character that it covers.
    pub first: usize,
    /// The offset after each run, with the start of its properties.
    pub runs: Vec<Span<&'a [u8]>>,
}

/// Reads the page of this number.
pub fn decode(file: &[u8], number: usize) -> Result<Fkp<'_>> {
    let damaged = |reason: &str| Error::damaged("FKP", number * PAGE, reason);
    let page =
        file.get(number * PAGE..(number + 1) * PAGE).ok_or_else(|| damaged("it lies past the end of the file"))?;
    let count = Some(usize::from(page[PAGE - 1]))
        .filter(|&count| count <= MOST_RUNS)
        .ok_or_else(|| damaged("it has too many runs"))?;
    let run = |fod: Fod| {
        let start = usize::from(fod.bfprop) + FODS;
        let stored = || {
            page[..PAGE - 1].get(start + 1..)?.get(..page[start].into()).filter(|_| start >= FODS + count * Fod::SIZE)
        };
        let properties = if fod.bfprop == NO_PROPERTIES { Some(&[][..]) } else { stored() };
        let value = properties.ok_or_else(|| damaged("the properties of a run lie outside it"))?;
        Ok(Span { end: saturated(fod.fc_lim), value })
    };
    Ok(Fkp {
        first: saturated(u32::decode(page)),
        runs: Fod::all(&page[FODS..]).take(count).map(run).collect::<Result<_>>()?,
    })
}

/// Appends the pages for runs, each of which is given by the offset after it and the start of its properties.
pub fn encode(runs: impl Iterator<Item = Span<Vec<u8>>>, out: &mut Vec<u8>) {
    let mut runs = runs.peekable();
    let mut first = PAGE;
    while runs.peek().is_some() {
        let mut page = vec![0; PAGE];
        let mut free = PAGE - 1;
        let mut count = 0_u8;
        // Runs with the same properties share them.
        let mut placed: Vec<(Vec<u8>, usize)> = Vec::new();
        page.set(0, narrow::<u32>(first));
        while let Some(Span { end, value: properties }) = runs.peek_mut() {
            let index = FODS + usize::from(count) * Fod::SIZE;
            let known = placed.iter().find(|(known, _)| known == properties).map(|&(_, offset)| offset);
            let size = if properties.is_empty() || known.is_some() { 0 } else { 1 + properties.len() };
            if index + Fod::SIZE + size > free {
                break;
            }
            free -= size;
            let bfprop = if properties.is_empty() { NO_PROPERTIES } else { narrow(known.unwrap_or(free) - FODS) };
            if size > 0 {
                page[free] = narrow(properties.len());
                page[free + 1..free + size].copy_from_slice(properties);
                placed.push((std::mem::take(properties), free));
            }
            page.set(index, Fod { fc_lim: narrow(*end), bfprop });
            first = *end;
            count += 1;
            runs.next();
        }
        page[PAGE - 1] = count;
        out.append(&mut page);
    }
}
