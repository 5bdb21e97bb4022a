//! The markup that a picture or drawing was read from, which DOCX gets again as long as nobody changes it.
//!
//! It holds all that the model lacks: effects, an SVG, ink, an ActiveX control, a link. The text in its boxes and its
//! place among the other drawings are not part of it, so they may change.

use std::fmt;
use std::sync::Arc;

use crate::kept::KeptXml;
use crate::{Drawing, Inline, Report};

/// The markup of a picture or drawing, if any was kept. It is only carried, so all are equal.
#[derive(Clone, Default)]
pub struct Original(Option<Arc<Provenance>>);

/// What is known about a drawing that was read.
pub struct Provenance {
    /// Its markup, with the text boxes empty. Without one it is written from the model.
    pub markup: Option<KeptXml>,
    /// The types of shape that the markup names, and that another drawing has declared.
    pub shape_types: Vec<KeptXml>,
    /// What it was read as, in the form of [`outline`].
    pub as_read: Inline,
    /// What the markup has and the model lacks.
    pub omitted: Report,
    /// What the other formats get instead, unless that is the model's own picture or drawing.
    pub substitute: Option<Vec<Inline>>,
}

impl Original {
    /// Remembers where a picture or drawing came from.
    pub fn new(provenance: Provenance) -> Self {
        Self(Some(Arc::new(provenance)))
    }

    /// What is known, if anything.
    pub fn get(&self) -> Option<&Provenance> {
        self.0.as_deref()
    }

    /// Whether anything is known. Within fit that means that it is written from its markup.
    pub fn is_some(&self) -> bool {
        self.0.is_some()
    }

    /// That of a picture or drawing.
    pub fn of(inline: &mut Inline) -> Option<&mut Self> {
        if let Inline::Picture(picture) = inline {
            Some(&mut picture.original)
        } else if let Inline::Drawing(drawing) = inline {
            Some(&mut drawing.original)
        } else {
            None
        }
    }
}

impl PartialEq for Original {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Original {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// A copy of a picture or drawing without what may change while its markup stays true. It leaves the drawing as it was.
pub fn outline(inline: &mut Inline) -> Inline {
    let Inline::Drawing(drawing) = inline else { return inline.clone() };
    let mut texts = Vec::new();
    drawing
        .shape
        .visit_mut(&mut |shape| texts.extend(shape.text.as_mut().map(|text| std::mem::take(&mut text.blocks))));
    let mut copy = Drawing { original: Original::default(), ..(**drawing).clone() };
    let mut texts = texts.into_iter();
    drawing.shape.visit_mut(&mut |shape| {
        if let Some(text) = &mut shape.text {
            text.blocks = texts.next().unwrap_or_default();
        }
    });
    if let Some(placement) = &mut copy.placement {
        placement.order = 0;
    }
    Inline::Drawing(Box::new(copy))
}
