//! The rules of `Option`, the kinds and `Box`, which pass a patch on to the type inside.

use alloc::boxed::Box;
use core::marker::PhantomData;

use super::Patchable;
use super::newtype::{Lens, Merged, Through};
use super::rule::{Delta, Differ, Identify, Rule, Touched, unreachable_state};
use super::selection::Selection;
use crate::kinds::wrapper::Wrapper;
use crate::wire::with::Probe;
use crate::{Error, Field, Nullable, Omittable};

/// The rule of a wrapper whose value follows `R`.
pub struct Inside<R>(PhantomData<R>);

macro_rules! wrappers {
    ($($wrapper:ident)+) => {$(
        impl<T: Patchable> Patchable for $wrapper<T> {
            type Patch = T::Patch;
            type Rule = Inside<T::Rule>;
        }
    )+};
}

wrappers!(Option Field Omittable Nullable);

impl<W: Wrapper, P, R: Rule<W::Inner, P>> Rule<W, P> for Inside<R> {
    type Mode = Merged;

    #[inline]
    fn null() -> Option<W> {
        W::null().filter(|_| W::KEEPS_NULL)
    }

    #[inline]
    fn missing() -> Option<W> {
        W::absent()
    }

    #[inline]
    fn screen(patch: &mut P, strict: bool) -> Result<(), Error> {
        R::screen(patch, strict)
    }

    #[inline]
    fn check(target: Option<&W>, patch: &P) -> Result<(), Error> {
        R::check(target.and_then(|target| target.state().into_value()), patch)
    }

    #[inline]
    fn commit(target: &mut W, patch: P) {
        match target.inner_mut() {
            Some(inner) => R::commit(inner, patch),
            None => *target = Self::build(patch),
        }
    }

    #[inline]
    fn build(patch: P) -> W {
        W::wrap(R::build(patch))
    }

    fn replaces(patch: &P) -> bool {
        R::replaces(patch)
    }

    fn then(first: P, second: P) -> Result<P, Error> {
        R::then(first, second)
    }

    fn touched(patch: &P, touched: &mut Touched) {
        R::touched(patch, touched);
    }
}

impl<W: Wrapper, P, R: Differ<W::Inner, P>> Differ<W, P> for Inside<R> {
    fn diff(old: Option<&W>, new: &W) -> Result<Delta<P>, Error> {
        match (old.map(W::state), new.state()) {
            (old, Field::Value(new)) => match R::diff(old.and_then(Field::into_value), new)? {
                // A null would clear the wrapper, and not the value inside.
                Delta::Empty => Err(unreachable_state()),
                delta => Ok(delta),
            },
            (Some(Field::Null), Field::Null) | (Some(Field::Absent), Field::Absent) => {
                Ok(Delta::Same)
            }
            _ => Ok(Delta::Empty),
        }
    }

    fn view(value: Option<&W>, selection: &Selection) -> Result<Field<P>, Error> {
        let state = value.map_or(Field::Absent, W::state);
        let view = R::view(state.into_value(), selection)?;
        Ok(if state.is_null() { Field::Null } else { view })
    }
}

impl<W: Wrapper, P, R: Identify<W::Inner, P>> Identify<W, P> for Inside<R> {
    fn is(target: &W, sent: &P) -> bool {
        target.state().is_value_and(|inner| R::is(inner, sent))
    }

    fn agree(first: &P, second: &P) -> bool {
        R::agree(first, second)
    }
}

/// The patch is boxed too, so that the patch of a recursive type has a size.
impl<T: Patchable> Patchable for Box<T> {
    type Patch = Box<T::Patch>;
    type Rule = Through<Self, T::Rule>;
}

impl<T: Patchable> Lens<Self> for Box<T> {
    type Inner = T;
    type InnerPatch = T::Patch;
    type Patch = Box<T::Patch>;

    fn get(outer: &Self) -> Option<&T> {
        Some(outer)
    }

    fn get_mut(outer: &mut Self) -> Option<&mut T> {
        Some(outer)
    }

    fn wrap(inner: T) -> Self {
        Box::new(inner)
    }
}

/// Lets the compiler say whether a member that is replaced whole is a wrapper behind an alias, as
/// in `wire::with`.
pub trait AsWrapper<M> {
    fn null_state(&self) -> Option<M>;
    fn missing_state(&self) -> Option<M>;
}

impl<W: Wrapper> AsWrapper<W> for Probe<W> {
    fn null_state(&self) -> Option<W> {
        W::null().filter(|_| W::KEEPS_NULL)
    }

    fn missing_state(&self) -> Option<W> {
        W::absent()
    }
}

pub trait AsOther<M> {
    fn null_state(&self) -> Option<M> {
        None
    }

    fn missing_state(&self) -> Option<M> {
        None
    }
}

impl<M> AsOther<M> for &Probe<M> {}
