//! The passes that say with simpler means what a format lacks, or else drop it.

pub mod comments;
pub mod default_formatting;
pub mod direct_formatting;
mod drawing_objects;
pub mod drawings;
mod equations;
mod figures;
mod forms;
pub mod glossary;
pub mod hidden_text;
pub mod inlines;
pub mod lines;
pub mod macros;
pub mod numbered_paragraphs;
pub mod page_breaks;
pub mod plain_tables;
pub mod plain_text;
mod ruby;
pub mod running_heads;
pub mod surplus_styles;
mod tab_stops;
mod tabbed_tables;
pub mod tracked_changes;
pub mod typed_lists;
pub mod typed_notes;
pub mod unlink_fields;
pub mod variables;
