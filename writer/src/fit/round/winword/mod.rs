//! Rounds a document to Word 95, 6, 2 or 1, by taking its values through the version's own records and back.

pub mod contents;
pub mod fonts;
pub mod formatting;
pub mod rows;
pub mod settings;

use model::Document;
use wire::code_page::CodePage;
use wire::winword::older::Version;
use wire::winword::older::languages::{language_of_page, page_of_file};

use super::code_pages::best_page;
use crate::alphabet::Alphabet;
use crate::fit::Capabilities;

/// A version, with the code page of the file's tables. That is chosen before any pass, since each fits some names.
#[derive(Clone, Copy)]
pub struct Target {
    pub version: &'static Version,
    pub page: CodePage,
}

impl Target {
    /// The target, if the format is one of these versions. `named` is the code page that the user asks for.
    pub fn new(document: &Document, can: &Capabilities, named: Option<CodePage>) -> Option<Self> {
        let version = can.older_version()?;
        // The file states its page by a language.
        let stored = |page: CodePage| page_of_file(&version.fib(language_of_page(page)).base);
        let stated = document.settings.code_page.map(CodePage).filter(|&page| stored(page) == page);
        let page = named.or(stated).unwrap_or_else(|| best_page(document, &mut Alphabet::new(None), can.encoding));
        Some(Self { version, page: stored(page) })
    }
}

/// What some of Word 97's modifiers come to in a version, in Word 97's terms again.
fn through(version: &Version, grpprl: &[u8]) -> Vec<u8> {
    let mut old = Vec::new();
    let mut new = Vec::new();
    version.antiquate(grpprl, &mut old);
    version.modernize(&old, &mut new);
    new
}
