//! The pages that hold the properties of characters or paragraphs. FKP.

use model::{Error, Result};

use super::PAGE;
use crate::record::{Put, Wire, fitted};

const NO_PROPERTIES: u16 = 0xFFFF;
const MOST_RUNS: usize = 20;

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
    pub runs: Vec<(usize, &'a [u8])>,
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
        let start = usize::from(fod.bfprop) + 4;
        let stored =
            || page[..PAGE - 1].get(start + 1..)?.get(..page[start].into()).filter(|_| start >= 4 + count * Fod::SIZE);
        let properties = if fod.bfprop == NO_PROPERTIES { Some(&[][..]) } else { stored() };
        Ok((fitted(fod.fc_lim), properties.ok_or_else(|| damaged("the properties of a run lie outside it"))?))
    };
    Ok(Fkp {
        first: fitted(u32::decode(page)),
        runs: Fod::all(&page[4..]).take(count).map(run).collect::<Result<_>>()?,
    })
}

/// Appends the pages for runs, each of which is given by the offset after it and the start of its properties.
pub fn encode(runs: impl Iterator<Item = (usize, Vec<u8>)>, out: &mut Vec<u8>) {
    let (mut runs, mut first) = (runs.peekable(), PAGE);
    while runs.peek().is_some() {
        let (mut page, mut free, mut count) = (vec![0; PAGE], PAGE - 1, 0_u8);
        let mut placed: Vec<(Vec<u8>, usize)> = Vec::new();
        page.set(0, fitted::<u32>(first));
        while let Some((end, properties)) = runs.peek_mut() {
            let (index, known) = (
                4 + usize::from(count) * Fod::SIZE,
                placed.iter().find(|known| known.0 == *properties).map(|known| known.1),
            );
            let size = if properties.is_empty() || known.is_some() { 0 } else { 1 + properties.len() };
            if index + Fod::SIZE + size > free {
                break;
            }
            free -= size;
            let bfprop = if properties.is_empty() { NO_PROPERTIES } else { fitted(known.unwrap_or(free) - 4) };
            if size > 0 {
                page[free] = fitted(properties.len());
                page[free + 1..free + size].copy_from_slice(properties);
                placed.push((std::mem::take(properties), free));
            }
            page.set(index, Fod { fc_lim: fitted(*end), bfprop });
            (first, count) = (*end, count + 1);
            runs.next();
        }
        page[PAGE - 1] = count;
        out.append(&mut page);
    }
}
