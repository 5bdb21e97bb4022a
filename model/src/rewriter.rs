//! Changes shared formatting once for all its holders.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::Shared;
use crate::sparse::Shareable;

/// Remembers what each piece of formatting became, in each context `K`.
pub struct Rewriter<T, K = ()> {
    /// The original is kept so that its identity isn't given to another.
    known: FxHashMap<(usize, K), [Shared<T>; 2]>,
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
        let [_, result] = self.known.entry((format.identity(), context)).or_insert_with(|| {
            let mut changed = (**format).clone();
            change(&mut changed);
            [format.clone(), if changed == **format { format.clone() } else { changed.into() }]
        });
        if result.identity() != format.identity() {
            *format = result.clone();
        }
    }
}
