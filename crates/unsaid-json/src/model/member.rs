//! What a setter of a generated struct takes.

use std::fmt::Display;

use unsaid_core::{Field, Nullable, Omittable};

use super::Verbatim;
use crate::{Number, Value};

/// A value that a setter turns into a member of the type `T`.
///
/// Besides a `T` itself, that is whatever `T` only wraps: the value inside a `Field`, an `Omittable`,
/// a `Nullable`, a `Box` or a [`Verbatim`], and a branch of a union. A `&str` makes a `String`, and
/// an array a `Vec`. `Route` tells the compiler which of these applies, and is always inferred.
///
/// ```
/// use unsaid::Field;
/// use unsaid::model::IntoMember;
///
/// let tags: Field<Vec<String>> = ["a", "b"].into_member();
/// assert_eq!(tags, Field::Value(vec!["a".to_owned(), "b".to_owned()]));
/// ```
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be set as a `{T}`",
    note = "give the member's own type, the value inside it, or a branch of its union"
)]
pub trait IntoMember<T, Route> {
    /// Wraps the value.
    fn into_member(self) -> T;
}

/// A union that has a variant for a `V`.
pub trait Branch<V>: From<V> {}

mod route {
    pub struct Same;
    pub struct Converted;
    pub struct Chosen;
    pub struct Inside<R>(R);
}

use self::route::{Chosen, Converted, Inside, Same};

impl<T> IntoMember<T, Same> for T {
    fn into_member(self) -> T {
        self
    }
}

impl<V, U: Branch<V>> IntoMember<U, Chosen> for V {
    fn into_member(self) -> U {
        self.into()
    }
}

macro_rules! inside {
    ($($wrapper:ident: $make:path;)+) => {$(
        impl<V: IntoMember<T, R>, T, R> IntoMember<$wrapper<T>, Inside<R>> for V {
            fn into_member(self) -> $wrapper<T> {
                $make(self.into_member())
            }
        }
    )+};
}

inside! {
    Field: Field::Value;
    Omittable: Omittable::Value;
    Nullable: Nullable::Value;
    Box: Box::new;
}

impl<V: IntoMember<T, R>, T, R, const N: usize> IntoMember<Vec<T>, Inside<R>> for [V; N] {
    fn into_member(self) -> Vec<T> {
        self.into_iter().map(V::into_member).collect()
    }
}

macro_rules! converted {
    ($([$($generics:tt)*] $from:ty => $to:ty;)+) => {$(
        impl<$($generics)*> IntoMember<$to, Converted> for $from {
            fn into_member(self) -> $to {
                self.into()
            }
        }
    )+};
}

converted! {
    [] &str => String;
    [] &String => String;
    [T: Display] T => Verbatim<T>;
    [T] Nullable<T> => Field<T>;
    [T] Omittable<T> => Field<T>;
    [] i64 => Number;
    [] i64 => Value;
    [] bool => Value;
    [] &str => Value;
    [] String => Value;
}

/// A value that a setter of a generated patch turns into a member of the type `T`.
///
/// That is anything that converts with `Into`, as in every patch. It is also a date with no
/// [`Verbatim`] around it, and an array for a list. `Route` is always inferred.
///
/// ```
/// use unsaid::Field;
/// use unsaid::model::IntoPatchMember;
///
/// let tags: Field<Vec<String>> = ["a"].into_patch_member();
/// assert_eq!(tags, Field::Value(vec!["a".to_owned()]));
/// ```
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be set as a `{T}`",
    note = "give `Field::Null`, or the value inside the `Field`, which for a struct or a union is its patch"
)]
pub trait IntoPatchMember<T, Route> {
    /// Wraps the value.
    fn into_patch_member(self) -> T;
}

impl<V: Into<T>, T> IntoPatchMember<T, Same> for V {
    fn into_patch_member(self) -> T {
        self.into()
    }
}

// `Into` covers none of these. If two routes applied, the compiler could not choose.
impl<T: Display> IntoPatchMember<Field<Verbatim<T>>, Converted> for T {
    fn into_patch_member(self) -> Field<Verbatim<T>> {
        Field::Value(self.into())
    }
}

impl<V: IntoMember<T, R>, T, R, const N: usize> IntoPatchMember<Field<Vec<T>>, Inside<R>>
    for [V; N]
{
    fn into_patch_member(self) -> Field<Vec<T>> {
        Field::Value(self.into_iter().map(V::into_member).collect())
    }
}
