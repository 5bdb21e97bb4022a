//! Counts what reading a package costs against the limits.
//!
//! A few bytes of markup can stand for a kilobyte of the model, so what is made of a part counts like its bytes.

use std::cell::Cell;

use model::{Limit, Limits, Result};

/// About what an element takes in the model, as a paragraph, run or cell.
pub const ELEMENT: usize = 64;
/// About what one distinct set of formatting takes, with its copies in the fit stage.
pub const FORMATTING: usize = 1024;
/// How many levels of elements are allowed for each level of nesting.
const ELEMENTS_IN_A_LEVEL: usize = 100;

pub struct Budget {
    pub limits: Limits,
    spent: Cell<usize>,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { limits, spent: Cell::new(0) }
    }

    /// How many bytes are left.
    pub fn room(&self) -> usize {
        self.limits.inflated_size.saturating_sub(self.spent.get())
    }

    /// Counts bytes that the next [`Self::spend`] answers for.
    #[inline]
    pub fn owe(&self, bytes: usize) {
        self.spent.set(self.spent.get().saturating_add(bytes));
    }

    #[inline]
    pub fn spend(&self, bytes: usize) -> Result<()> {
        self.owe(bytes);
        let spent = self.spent.get();
        if spent > self.limits.inflated_size { self.limits.check(Limit::InflatedSize, spent) } else { Ok(()) }
    }

    /// Passes if elements may lie so deep within each other.
    #[inline]
    pub fn allow_depth(&self, elements: usize) -> Result<()> {
        if elements < ELEMENTS_IN_A_LEVEL {
            return Ok(());
        }
        self.limits.check(Limit::NestingDepth, elements / ELEMENTS_IN_A_LEVEL)
    }
}
