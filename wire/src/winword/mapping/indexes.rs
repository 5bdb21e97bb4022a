//! Between the names that the model uses and the indexes that modifiers use.

use std::cell::RefCell;

use model::{Name, StyleKind};
use rustc_hash::FxHashMap;

use crate::record::saturated;

/// Names in the order of their indexes, with the index of each.
#[derive(Debug, Default)]
struct Authors {
    names: Vec<Name>,
    indexes: FxHashMap<Name, u16>,
}

/// The fonts, styles and lists that modifiers refer to by index.
#[derive(Debug, Default)]
pub struct Indexes {
    fonts: Vec<Name>,
    styles: Vec<Option<(Name, StyleKind)>>,
    font_indexes: FxHashMap<Name, u16>,
    style_indexes: FxHashMap<Name, u16>,
    /// How many lists there are.
    pub lists: usize,
    /// The authors of tracked changes. Writing adds to them.
    authors: RefCell<Authors>,
}

impl Indexes {
    /// Takes the fonts and the slots of the style sheet, in order.
    pub fn new(fonts: Vec<Name>, styles: Vec<Option<(Name, StyleKind)>>, lists: usize) -> Self {
        let font_indexes = fonts.iter().enumerate().rev().map(|(ftc, name)| (name.clone(), saturated(ftc))).collect();
        let slots = styles.iter().enumerate().filter_map(|(istd, style)| Some((style.clone()?.0, saturated(istd))));
        Self { font_indexes, style_indexes: slots.collect(), fonts, styles, lists, authors: RefCell::default() }
    }

    /// Takes the authors of tracked changes, in order.
    pub fn with_authors(self, names: Vec<Name>) -> Self {
        let indexes = names.iter().cloned().zip(0..=u16::MAX).collect();
        Self { authors: RefCell::new(Authors { names, indexes }), ..self }
    }

    /// The authors of tracked changes.
    pub fn authors(&self) -> Vec<Name> {
        self.authors.borrow().names.clone()
    }

    /// The author at an index.
    pub fn author(&self, ibst: u16) -> Name {
        self.authors.borrow().names.get(usize::from(ibst)).cloned().unwrap_or_else(|| "Unknown".into())
    }

    /// The index of an author, who is added if need be.
    pub fn ibst(&self, author: &Name) -> u16 {
        let Authors { names, indexes } = &mut *self.authors.borrow_mut();
        *indexes.entry(author.clone()).or_insert_with(|| {
            names.push(author.clone());
            saturated(names.len() - 1)
        })
    }

    /// The font at an index.
    pub fn font(&self, ftc: u16) -> Option<Name> {
        self.fonts.get(usize::from(ftc)).filter(|name| !name.is_empty()).cloned()
    }

    /// The index of a font.
    pub fn ftc(&self, name: &str) -> u16 {
        self.font_indexes.get(name).copied().unwrap_or(0)
    }

    /// The style at an index, with its kind.
    pub fn slot(&self, istd: u16) -> Option<&(Name, StyleKind)> {
        self.styles.get(usize::from(istd))?.as_ref()
    }

    /// The style at an index, if it is of this kind and not the default one.
    pub fn style(&self, istd: u16, kind: StyleKind) -> Option<Name> {
        self.slot(istd)
            .filter(|(name, own)| *own == kind && *name != kind.default_style())
            .map(|(name, _)| name.clone())
    }

    /// The index of a style.
    pub fn istd(&self, name: Option<&Name>) -> Option<u16> {
        self.style_indexes.get(name?).copied()
    }
}
