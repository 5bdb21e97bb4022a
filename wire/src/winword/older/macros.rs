//! The WordBasic macros of a template, as opaque data that only their own version runs.

use std::ops::Range;

use crate::record::{Cursor, Put, Wire, narrow, saturated};
use crate::winword::fib::{Part, Table};
use crate::winword::links::{MACRO_SIZE_BEFORE, macro_entries};
use crate::winword::stored::Stored;

const TABLES: [Table; 3] = [Table::Cmds, Table::PlcMcr, Table::SttbfMcr];

/// The tables, the text and the attachments that make up a document's macros.
#[derive(Default)]
pub struct Project {
    tables: [Vec<u8>; 3],
    /// The part of the text.
    pub text: Vec<u16>,
    bodies: Vec<Vec<u8>>,
}

impl Project {
    /// Takes them out of a document, if it has any. The text stays where it is.
    pub fn take(stored: &mut Stored) -> Option<Self> {
        let Range { start, end } = stored.part(Part::Macros);
        let mut tables = TABLES.map(|table| stored.tables.remove(&table).unwrap_or_default());
        let mut bodies = Vec::new();
        for field in macro_entries(&tables[0]) {
            bodies.push(
                stored
                    .attachments
                    .get(saturated::<usize>(u32::decode(&tables[0][field..])))
                    .cloned()
                    .unwrap_or_default(),
            );
            tables[0].set(field, 0_u32);
        }
        (!bodies.is_empty() || end - start > 2).then(|| Self {
            tables,
            text: stored.text[start.0..end.0].into(),
            bodies,
        })
    }

    /// Gives a document all but the text.
    pub fn put(mut self, stored: &mut Stored) {
        for (field, body) in macro_entries(&self.tables[0]).zip(self.bodies) {
            self.tables[0].set(field - MACRO_SIZE_BEFORE, narrow::<u32>(body.len()));
            self.tables[0].set(field, narrow::<u32>(stored.attachments.len()));
            stored.attachments.push(body);
        }
        for (table, bytes) in TABLES.into_iter().zip(self.tables) {
            stored.set_table(table, bytes);
        }
    }

    /// Its bytes: each part after its size.
    pub fn encode(&self) -> Vec<u8> {
        let text: Vec<u8> = self.text.iter().map(|&unit| saturated(unit)).collect();
        let parts = self.tables.iter().chain([&text]).chain(&self.bodies);
        parts.flat_map(|part| [saturated::<u32>(part.len()).to_bytes(), part.clone()]).flatten().collect()
    }

    /// The inverse of [`Self::encode`].
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let mut cursor = Cursor::new("macros", bytes);
        let mut parts = std::iter::from_fn(|| cursor.counted::<u32>().ok().map(Vec::from));
        let tables = [parts.next()?, parts.next()?, parts.next()?];
        let text = parts.next()?;
        let project = Self { tables, text: text.into_iter().map(u16::from).collect(), bodies: parts.collect() };
        let has_text = project.text.len() > 2 && project.text.ends_with(&[13, 10]);
        (macro_entries(&project.tables[0]).count() == project.bodies.len() && has_text == project.bodies.is_empty())
            .then_some(project)
    }
}
