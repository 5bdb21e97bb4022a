//! Changes shared formatting once for all its holders.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::Shared;
use crate::sparse::Shareable;

/// Remembers what each piece of formatting became, in each context `K`.
pub struct Rewriter<T, K = ()> {
    /// By the identity of the original, and the context.
    known: FxHashMap<(usize, K), Rewritten<T>>,
}

struct Rewritten<T> {
    /// It is kept so that its identity isn't given to another.
    _original: Shared<T>,
    result: Shared<T>,
}

impl<T, K> Default for Rewriter<T, K> {
    fn default() -> Self {
        Self { known: FxHashMap::default() }
    }
}

impl<T: Shareable, K: Hash + Eq> Rewriter<T, K> {
    /// Applies `change`, unless the result is known. Formatting that stays as it was stays shared.
    #[inline]
    pub fn rewrite(&mut self, format: &mut Shared<T>, context: K, change: impl FnOnce(&mut T)) {
        let Rewritten { result, .. } = self.known.entry((format.identity(), context)).or_insert_with(|| {
            let mut changed = (**format).clone();
            change(&mut changed);
            let result = if changed == **format { format.clone() } else { changed.into() };
            Rewritten { _original: format.clone(), result }
        });
        if result.identity() != format.identity() {
            *format = result.clone();
        }
    }
}
