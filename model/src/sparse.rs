//! Formatting that states only some properties, and how two such statements combine.

/// A set of properties of which each is either stated or left to inheritance.
#[doc(hidden)]
pub trait Sparse: Clone + PartialEq + 'static {
    /// States nothing.
    const EMPTY: Self;

    /// Whether nothing is stated.
    fn is_unset(&self) -> bool;
    /// Takes over every property that `above` states.
    fn overlay(&mut self, above: &Self);
    /// Forgets every property that `other` states.
    fn clear_where_set(&mut self, other: &Self);
    /// Forgets every property that `other` doesn't state.
    fn keep_where_set(&mut self, other: &Self);
    /// Forgets every property that `other` states alike.
    fn clear_where_equal(&mut self, other: &Self);

    /// A copy with `above` laid over it.
    fn overlaid(&self, above: &Self) -> Self {
        let mut both = self.clone();
        both.overlay(above);
        both
    }
}

/// A sparse type whose empty value can be borrowed, so that [`Shared`](crate::Shared) need not allocate it.
#[doc(hidden)]
pub trait Shareable: Sparse {
    /// The empty value.
    fn empty() -> &'static Self;

    /// The names of the properties that are stated.
    fn stated(&self) -> Vec<&'static str>;
}

impl<T: Clone + PartialEq + 'static> Sparse for Option<T> {
    const EMPTY: Self = None;

    fn is_unset(&self) -> bool {
        self.is_none()
    }

    fn overlay(&mut self, above: &Self) {
        if above.is_some() {
            self.clone_from(above);
        }
    }

    fn clear_where_set(&mut self, other: &Self) {
        self.take_if(|_| other.is_some());
    }

    fn keep_where_set(&mut self, other: &Self) {
        self.take_if(|_| other.is_none());
    }

    fn clear_where_equal(&mut self, other: &Self) {
        if self == other {
            *self = None;
        }
    }
}

/// Declares a struct whose fields are all [`Sparse`]. Its `Debug` shows only what is stated.
macro_rules! sparse {
    ($(#[$meta:meta])* pub struct $name:ident { $($(#[$doc:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$doc])* pub $field: $type,)*
        }

        impl $crate::sparse::Sparse for $name {
            const EMPTY: Self = Self { $($field: $crate::sparse::Sparse::EMPTY,)* };

            fn is_unset(&self) -> bool {
                $($crate::sparse::Sparse::is_unset(&self.$field))&&*
            }

            fn overlay(&mut self, above: &Self) {
                $($crate::sparse::Sparse::overlay(&mut self.$field, &above.$field);)*
            }

            fn clear_where_set(&mut self, other: &Self) {
                $($crate::sparse::Sparse::clear_where_set(&mut self.$field, &other.$field);)*
            }

            fn keep_where_set(&mut self, other: &Self) {
                $($crate::sparse::Sparse::keep_where_set(&mut self.$field, &other.$field);)*
            }

            fn clear_where_equal(&mut self, other: &Self) {
                $($crate::sparse::Sparse::clear_where_equal(&mut self.$field, &other.$field);)*
            }
        }

        impl $crate::sparse::Shareable for $name {
            fn empty() -> &'static Self {
                static EMPTY: $name = <$name as $crate::sparse::Sparse>::EMPTY;
                &EMPTY
            }

            fn stated(&self) -> Vec<&'static str> {
                let all = [$((stringify!($field), $crate::sparse::Sparse::is_unset(&self.$field))),*];
                all.into_iter().filter(|(_, is_unset)| !is_unset).map(|(name, _)| name).collect()
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let mut map = f.debug_map();
                $(if !$crate::sparse::Sparse::is_unset(&self.$field) {
                    map.entry(&format_args!(stringify!($field)), &self.$field);
                })*
                map.finish()
            }
        }
    };
}

/// Declares a fieldless enum that may grow.
macro_rules! choice {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$doc:meta])* $variant:ident,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* $variant,)*
        }
    };
}
