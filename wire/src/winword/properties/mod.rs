//! Between the model's formatting and lists of modifiers. Each property is declared once, for both directions.
//!
//! Where an old and a new sprm say the same thing both are written, the old one first: Word 97 knows only the old
//! one, and later versions let the new one overrule it.

/// Declares the properties that are one sprm each: `apply_plain` reads one, and `encode_plain` writes them all.
macro_rules! properties {
    ($type:ty { $($sprm:ident $codec:ident $($field:ident).+,)* }) => {
        fn apply_plain(format: &mut $type, prl: Prl<'_>, indexes: &Indexes) -> bool {
            match prl.sprm {
                $(sprm::$sprm => {
                    let value = <operand::$codec as operand::Codec<_>>::decode(prl, indexes);
                    value.map(|value| operand::Slot::fill(&mut format.$($field).+, value)).is_some()
                })*
                _ => false,
            }
        }

        fn encode_plain(format: &$type, indexes: &Indexes, out: &mut Vec<u8>) {
            $(if let Some(value) = operand::Slot::stated(&format.$($field).+) {
                <operand::$codec as operand::Codec<_>>::encode(value, sprm::$sprm, indexes, out);
            })*
        }
    };
}

pub mod character;
pub mod decoration;
mod operand;
pub mod paragraph;
pub mod revision;
pub mod row;
pub mod section;
mod settings;
pub mod table_style;

use std::cell::RefCell;

use model::{Name, StyleKind};
use rustc_hash::FxHashMap;

use crate::record::fitted;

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
    authors: RefCell<(Vec<Name>, FxHashMap<Name, u16>)>,
}

impl Indexes {
    /// Takes the fonts and the slots of the style sheet, in order.
    pub fn new(fonts: Vec<Name>, styles: Vec<Option<(Name, StyleKind)>>, lists: usize) -> Self {
        let font_indexes = fonts.iter().enumerate().rev().map(|(ftc, name)| (name.clone(), fitted(ftc))).collect();
        let slots = styles.iter().enumerate().filter_map(|(istd, style)| Some((style.clone()?.0, fitted(istd))));
        Self { font_indexes, style_indexes: slots.collect(), fonts, styles, lists, authors: RefCell::default() }
    }

    /// Takes the authors of tracked changes, in order.
    pub fn with_authors(self, names: Vec<Name>) -> Self {
        let indexes = names.iter().cloned().zip(0..=u16::MAX).collect();
        Self { authors: RefCell::new((names, indexes)), ..self }
    }

    /// The authors of tracked changes.
    pub fn authors(&self) -> Vec<Name> {
        self.authors.borrow().0.clone()
    }

    /// The author at an index.
    pub fn author(&self, ibst: u16) -> Name {
        self.authors.borrow().0.get(usize::from(ibst)).cloned().unwrap_or_else(|| "Unknown".into())
    }

    /// The index of an author, who is added if need be.
    pub fn ibst(&self, author: &Name) -> u16 {
        let (names, indexes) = &mut *self.authors.borrow_mut();
        *indexes.entry(author.clone()).or_insert_with(|| {
            names.push(author.clone());
            fitted(names.len() - 1)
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
        self.slot(istd).filter(|style| style.1 == kind && style.0 != kind.default_style()).map(|style| style.0.clone())
    }

    /// The index of a style.
    pub fn istd(&self, name: Option<&Name>) -> Option<u16> {
        self.style_indexes.get(name?).copied()
    }
}
