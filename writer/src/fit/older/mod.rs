//! Fits a document that Word 97 could hold to Word 95, 6, 2 or 1.
//!
//! Formatting is rounded by taking it through the version's own records and back.

mod contents;
mod fonts;
mod formats;
mod numbers;
pub mod primitives;
mod settings;
mod styles;
mod tables;

use model::{Document, Format, Result};
use wire::code_page::CodePage;
use wire::winword::older::languages::{language_of_page, page_of_file};
use wire::winword::older::macros::Project;
use wire::winword::older::{self, Version};
use wire::winword::sprm;

use super::alphabet::Alphabet;
use super::capabilities::Encoding;
use super::pictures::Pictures;
use super::{Fit, bookmarks, comments, fields, metafiles, results, runs, spelling, typed_lists, typed_notes};

/// A version, with what is settled before any name is fitted.
#[derive(Clone, Copy)]
pub struct Target {
    pub version: &'static Version,
    /// The code page of the file's tables.
    pub page: CodePage,
    /// The character sets of the fonts are those of a file with code pages. In Unicode they say nothing of the text.
    keeps_sets: bool,
}

impl Target {
    pub fn new(document: &Document, format: Format, named: Option<CodePage>) -> Option<Self> {
        let version = Version::of(format)?;
        // The file states its page by a language.
        let stored = |page: CodePage| page_of_file(&version.fib(language_of_page(page)).base);
        let stated = document.settings.code_page.map(CodePage).filter(|&page| stored(page) == page);
        let page = named
            .or(stated)
            .unwrap_or_else(|| spelling::best_page(document, &mut Alphabet::new(format), Encoding::ByFont));
        Some(Self { version, page: stored(page), keeps_sets: document.settings.code_page.is_some() })
    }

    /// The fonts that a file starts with without stating them.
    pub fn first_fonts(self) -> Option<[&'static str; 3]> {
        (self.version.font == older::fonts::Layout::SetAfterName).then_some(older::fonts::FIRST)
    }

    /// Whether these are the bytes of macros in the version's form.
    pub fn runs(self, project: &[u8]) -> bool {
        Project::decode(project).is_some_and(|project| project.text.is_empty() == self.version.is_compound())
    }
}

pub fn fit(document: &mut Document, target: Target, pictures: &mut Pictures, fit: &mut Fit<'_>) -> Result<()> {
    results::fit(document, fit);
    fonts::settle_sets(document, target);
    if target.version.has(sprm::PAnld60) {
        numbers::fit(document, target, fit)
    } else {
        typed_lists::fit(document, fit)
    }
    typed_notes::fit(document, fit);
    tables::fit(document, target, fit);
    styles::fit(document, target, fit);
    metafiles::fit(document, fit);
    fit.place = None;
    spelling::fit(document, fit);
    fonts::complete(document, target);
    formats::fit(document, target, fit);
    contents::fit(document, target, fit);
    // What has been taken apart and moved is put together again.
    fields::fit(document, fit);
    bookmarks::fit(document, fit);
    runs::fit(document, pictures, fit);
    contents::fit_pictures(document, target, fit);
    comments::number(document, fit)?;
    model::number_drawings(document);
    super::tables::fit(document, fit);
    fit.place = None;
    settings::fit(document, target, fit);
    Ok(())
}
