//! How well a value fits the type that it was read as.

use std::collections::BTreeMap;

use unsaid_core::{Field, Nullable, Omittable};

/// Stands for a date or the like that has been parsed from a spelling which its format does not have.
pub(super) const MISSPELLED: usize = usize::MAX - 2;

/// A type that can hold more than its schema names. A [`Union`](super::Union) prefers the variant
/// that holds the least of that.
///
/// ```
/// use unsaid::model::Fit;
///
/// struct Pet { extra: Vec<String> }
///
/// impl Fit for Pet {
///     fn unknown(&self) -> usize {
///         self.extra.len()
///     }
/// }
///
/// assert_eq!(vec![Pet { extra: vec!["wings".into()] }].unknown(), 1);
/// ```
pub trait Fit {
    /// Counts the members or values that the schema does not name.
    ///
    /// `usize::MAX` says that it has no type for the value at all.
    fn unknown(&self) -> usize {
        0
    }
}

impl<T: Fit> Fit for Box<T> {
    fn unknown(&self) -> usize {
        T::unknown(self)
    }
}

macro_rules! kinds {
    ($($kind:ident)+) => {$(
        impl<T: Fit> Fit for $kind<T> {
            fn unknown(&self) -> usize {
                if let Self::Value(value) = self { value.unknown() } else { 0 }
            }
        }
    )+};
}

kinds!(Field Nullable Omittable);

impl<T: Fit> Fit for Vec<T> {
    fn unknown(&self) -> usize {
        total(self.iter())
    }
}

impl<K, T: Fit> Fit for BTreeMap<K, T> {
    fn unknown(&self) -> usize {
        total(self.values())
    }
}

/// A list or a map is still a type for the whole, whatever its items are.
fn total<'a, T: Fit + 'a>(items: impl Iterator<Item = &'a T>) -> usize {
    let add = |sum: usize, count| {
        if sum == MISSPELLED || count == MISSPELLED {
            MISSPELLED
        } else {
            sum.saturating_add(count)
        }
    };
    items.map(T::unknown).fold(0, add).min(usize::MAX - 1)
}
