//! What models that `unsaid generate` writes need at run time. Your own types may use it too.

mod fit;
pub(crate) mod member;
mod operation;
mod spelling;
mod union;
mod verbatim;
pub(crate) mod wire;

use unsaid_core::{Field, Nullable, Omittable};

pub use self::fit::Fit;
pub use self::member::{IntoMember, IntoPatchMember};
pub use self::operation::Operation;
pub use self::union::Union;
pub use self::verbatim::Verbatim;
#[doc(hidden)]
pub use self::wire::write_floats;

/// A copy of `member`, with `default` in the place of absent: a `T` for an `Omittable<T>`, and a
/// `Nullable<T>` for a `Field<T>`, whose null stays.
///
/// ```
/// use unsaid::model::or_default;
/// use unsaid::{Field, Nullable, Omittable};
///
/// assert_eq!(or_default(&Omittable::Absent, 80), 80);
/// assert_eq!(or_default(&Field::Null, 80), Nullable::Null);
/// ```
pub fn or_default<K: Optional>(member: &K, default: K::Inner) -> K::Present {
    member.or_default(default)
}

use self::sealed::Optional;

mod sealed {
    pub trait Optional {
        type Inner;
        type Present;

        fn or_default(&self, default: Self::Inner) -> Self::Present;
    }
}

impl<T: Clone> Optional for Omittable<T> {
    type Inner = T;
    type Present = T;

    fn or_default(&self, default: T) -> T {
        self.clone().unwrap_or(default)
    }
}

impl<T: Clone> Optional for Field<T> {
    type Inner = T;
    type Present = Nullable<T>;

    fn or_default(&self, default: T) -> Nullable<T> {
        self.clone().try_into().unwrap_or(Nullable::Value(default))
    }
}
