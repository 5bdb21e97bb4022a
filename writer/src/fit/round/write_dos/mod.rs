//! Rounds a document to Windows Write or Word for DOS, by taking its values through their records and back.

pub mod document;
pub mod formatting;
