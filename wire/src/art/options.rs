//! The properties of a shape. [MS-ODRAW] OfficeArtFOPT.

use std::collections::BTreeMap;

use super::{Record, kind};
use crate::record::{Put, Wire, fitted, utf16};

/// The ids of properties.
#[allow(missing_docs)]
pub mod id {
    pub const CROP_FROM_TOP: u16 = 0x100;
    pub const CROP_FROM_BOTTOM: u16 = 0x101;
    pub const CROP_FROM_LEFT: u16 = 0x102;
    pub const CROP_FROM_RIGHT: u16 = 0x103;
    pub const PIB: u16 = 0x104;
    /// The number of the object whose picture the shape is.
    pub const PICTURE_ID: u16 = 0x10B;
    /// The properties that name a picture: the shape's own, its printed one, its fill and its line's.
    pub const PICTURES: [u16; 4] = [PIB, 0x10F, 0x186, 0x1C5];
    pub const LINE_BOOLEANS: u16 = 0x1FF;
    pub const DESCRIPTION: u16 = 0x381;
    pub const BORDER_TOP_COLOR: u16 = 0x39B;
    pub const BORDER_RIGHT_COLOR: u16 = 0x39E;
}

const ID: u16 = 0x3FFF;
const IS_BLIP: u16 = 0x4000;
const IS_COMPLEX: u16 = 0x8000;

record! {
    /// [MS-ODRAW] OfficeArtFOPTE.
    pub struct Fopte { opid: u16, op: u32, }
}

/// The value of a property.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A number, colour or set of flags.
    Simple(u32),
    /// The number of a picture in the store, from 1.
    Blip(u32),
    /// A string or an array.
    Complex(Vec<u8>),
}

/// A shape's properties by id.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options(pub BTreeMap<u16, Value>);

impl Options {
    /// Gathers the properties from the records of a shape.
    pub fn decode<'a>(records: impl Iterator<Item = Record<'a>>) -> Self {
        let mut options = Self::default();
        for record in
            records.filter(|record| matches!(record.kind, kind::FOPT | kind::SECONDARY_FOPT | kind::TERTIARY_FOPT))
        {
            let size = usize::from(record.instance) * Fopte::SIZE;
            let (table, mut complex) = record.body.split_at(size.min(record.body.len()));
            for Fopte { opid, op } in Fopte::all(table) {
                let value = if opid & IS_COMPLEX != 0 {
                    let bytes;
                    (bytes, complex) = complex.split_at(complex.len().min(fitted(op)));
                    Value::Complex(bytes.into())
                } else if opid & IS_BLIP != 0 {
                    Value::Blip(op)
                } else {
                    Value::Simple(op)
                };
                options.0.insert(opid & ID, value);
            }
        }
        options
    }

    /// Appends them as a record of this type, unless there are none.
    pub fn encode(&self, kind: u16, out: &mut Vec<u8>) {
        let (mut table, mut complex) = (Vec::new(), Vec::new());
        for (&id, value) in &self.0 {
            table.put(match value {
                &Value::Simple(op) => Fopte { opid: id, op },
                &Value::Blip(op) => Fopte { opid: id | IS_BLIP, op },
                Value::Complex(bytes) => {
                    complex.extend(bytes);
                    Fopte { opid: id | IS_BLIP | IS_COMPLEX, op: fitted(bytes.len()) }
                }
            });
        }
        if !table.is_empty() {
            table.append(&mut complex);
            Record { kind, version: 3, instance: fitted(self.0.len()), body: &table }.encode(out);
        }
    }

    /// The value of a property that is a number.
    pub fn number(&self, id: u16) -> Option<u32> {
        match self.0.get(&id)? {
            Value::Simple(number) | Value::Blip(number) => Some(*number),
            Value::Complex(_) => None,
        }
    }

    /// Sets a property that is a number.
    pub fn set(&mut self, id: u16, number: u32) {
        self.0.insert(id, Value::Simple(number));
    }

    /// The value of a property that is a string. It is empty if there is none.
    pub fn text(&self, id: u16) -> String {
        match self.0.get(&id) {
            Some(Value::Complex(bytes)) => utf16(bytes).trim_end_matches('\0').into(),
            _ => String::new(),
        }
    }

    /// Sets a property that is a string, unless that is empty.
    pub fn set_text(&mut self, id: u16, text: &str) {
        if !text.is_empty() {
            let mut bytes = Vec::new();
            bytes.put_utf16(text);
            bytes.put(0_u16);
            self.0.insert(id, Value::Complex(bytes));
        }
    }
}
