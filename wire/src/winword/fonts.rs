//! The records of the font table. [MS-DOC] SttbfFfn.

record! {
    /// [MS-DOC] FFN, up to its names.
    pub struct Ffn {
        /// The pitch, whether it is TrueType, and the family.
        ffid: u8,
        weight: u16,
        chs: u8,
        /// Where the alternative name starts, or 0.
        ixch_sz_alt: u8,
        panose: [u8; 10],
        signature: [u32; 6],
    }
}

/// The most characters of a name, such that a record holds two.
pub const LONGEST_NAME: usize = 50;
