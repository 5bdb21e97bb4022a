//! The records of the Word for Windows family. [MS-DOC].
//!
//! The modules here state how things are stored. [`mapping`] translates between them and the model.

pub mod characters;
pub mod dop;
pub mod fib;
pub mod fields;
pub mod fkp;
pub mod fonts;

pub mod grpprl;
pub mod links;
pub mod lists;
pub mod macros;
pub mod mapping;
pub mod objects;
pub mod older;
pub mod operands;
pub mod picture;
pub mod piece;
pub mod plc;

pub mod sprm;
pub mod stored;
pub mod stsh;
pub mod tables;

use std::ops::{Add, Sub};

use crate::record::{Put, Wire, saturated};

macro_rules! positions {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub usize);

        impl Wire for $name {
            const SIZE: usize = 4;

            fn decode(bytes: &[u8]) -> Self {
                Self(saturated(u32::decode(bytes)))
            }

            fn encode(&self, out: &mut Vec<u8>) {
                out.put(saturated::<u32>(self.0));
            }
        }

        impl Add<usize> for $name {
            type Output = Self;

            fn add(self, count: usize) -> Self {
                Self(self.0.saturating_add(count))
            }
        }

        impl Sub for $name {
            type Output = usize;

            /// The distance from an earlier position, or 0 from a later one.
            fn sub(self, earlier: Self) -> usize {
                self.0.saturating_sub(earlier.0)
            }
        }
    )*};
}

positions! {
    /// The position of a character in the text.
    Cp
    /// The offset of a byte in a stream.
    Fc
}
