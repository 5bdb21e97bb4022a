//! The vocabulary of DOCX. [ECMA-376].

pub mod local_headers;
pub mod package;
pub mod properties;
pub mod values;
pub mod vml;
pub mod xml;
