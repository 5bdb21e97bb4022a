//! Bounds on what a file may demand of the reader.

use std::fmt;

use crate::{Error, Result};

/// Bounds on what a file may demand of the reader. The defaults lie far above real documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes of the file itself. 512 MiB by default.
    pub input_size: usize,
    /// How many parts a package may have, or streams a compound file. 100,000 by default.
    pub parts: usize,
    /// How many pixels a picture may have that must be decoded. 100 million by default.
    pub picture_pixels: usize,
    /// The bytes that a file's compressed or repeated parts, and what is made of them, may grow to. 512 MiB by default.
    pub inflated_size: usize,
    /// How deep tables, notes, text boxes and groups of shapes may lie within each other. 40 by default. Each level
    /// takes room on the stack, so a limit far above that needs a thread with a larger one.
    pub nesting_depth: usize,
    /// How often a password may have to be hashed. A million by default, ten times what Word asks for.
    pub password_rounds: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            input_size: 512 << 20,
            parts: 100_000,
            picture_pixels: 100_000_000,
            inflated_size: 512 << 20,
            nesting_depth: 40,
            password_rounds: 1_000_000,
        }
    }
}

impl Limits {
    /// Passes if `amount` is within the limit.
    #[doc(hidden)]
    pub fn check(&self, limit: Limit, amount: usize) -> Result<()> {
        let allowed = match limit {
            Limit::InputSize => self.input_size,
            Limit::Parts => self.parts,
            Limit::PicturePixels => self.picture_pixels,
            Limit::InflatedSize => self.inflated_size,
            Limit::NestingDepth => self.nesting_depth,
            Limit::PasswordRounds => self.password_rounds,
        };
        if amount > allowed { Err(Error::OverLimit { limit, allowed }) } else { Ok(()) }
    }
}

choice! {
    /// One of the [`Limits`].
    pub enum Limit {
        /// [`Limits::input_size`].
        InputSize,
        /// [`Limits::parts`].
        Parts,
        /// [`Limits::picture_pixels`].
        PicturePixels,
        /// [`Limits::inflated_size`].
        InflatedSize,
        /// [`Limits::nesting_depth`].
        NestingDepth,
        /// [`Limits::password_rounds`].
        PasswordRounds,
    }
}

impl fmt::Display for Limit {
    /// Writes the name of the field in [`Limits`].
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::InputSize => "input_size",
            Self::Parts => "parts",
            Self::PicturePixels => "picture_pixels",
            Self::InflatedSize => "inflated_size",
            Self::NestingDepth => "nesting_depth",
            Self::PasswordRounds => "password_rounds",
        })
    }
}
