//! How a patch `P` works on a `T`.
//!
//! A patch is screened, then checked, and only then committed or built, which cannot fail. Null is
//! not part of a `P`: it belongs to the member or entry that holds one.

use alloc::string::String;
use alloc::vec::Vec;

use super::newtype::{Mode, Whole};
use super::selection::Selection;
use crate::{Error, ErrorKind, Field, pointer};

pub trait Rule<T, P> {
    type Mode: Mode;

    /// The state that null sets, if `T` has one for null alone.
    #[inline]
    fn null() -> Option<T> {
        None
    }

    /// The state that a missing key gives, if that is no error.
    #[inline]
    fn missing() -> Option<T> {
        None
    }

    /// Refuses read-only members, or drops them where the record says so and `strict` is off.
    #[inline]
    fn screen(_patch: &mut P, _strict: bool) -> Result<(), Error> {
        Ok(())
    }

    /// Whether the patch applies to `target`, or builds a value if there is none.
    #[inline]
    fn check(_target: Option<&T>, _patch: &P) -> Result<(), Error> {
        Ok(())
    }

    fn commit(target: &mut T, patch: P);

    fn build(patch: P) -> T;

    /// Whether the result is the same whatever was there.
    #[inline]
    fn replaces(_patch: &P) -> bool {
        false
    }

    fn then(first: P, second: P) -> Result<P, Error>;

    /// Lists what the patch touches below this place.
    #[inline]
    fn touched(_patch: &P, _touched: &mut Touched) {}
}

/// How a new value differs from an old one.
pub enum Delta<P> {
    Same,
    Set(P),
    /// It differs and holds no value, so that at most a null can get there.
    Empty,
}

impl<P> Delta<P> {
    pub fn map<Q>(self, f: impl FnOnce(P) -> Q) -> Delta<Q> {
        match self {
            Self::Same => Delta::Same,
            Self::Set(patch) => Delta::Set(f(patch)),
            Self::Empty => Delta::Empty,
        }
    }
}

/// The part of a rule that compares and copies values.
#[diagnostic::on_unimplemented(
    message = "`{T}` cannot be compared or copied into a patch",
    note = "`diff` and `select` need `Clone` and `PartialEq` on all that is replaced whole"
)]
pub trait Differ<T, P> {
    /// With no `old`, the patch that builds `new`.
    fn diff(old: Option<&T>, new: &T) -> Result<Delta<P>, Error>;

    /// With no `value`, it only checks the selection.
    fn view(value: Option<&T>, selection: &Selection) -> Result<Field<P>, Error>;
}

/// The part of a rule that a key needs.
#[diagnostic::on_unimplemented(
    message = "`{T}` cannot be a key",
    note = "a key is replaced whole and is `PartialEq`; add `#[patch(replace)]` if it is a record"
)]
pub trait Identify<T, P> {
    fn is(target: &T, sent: &P) -> bool;
    fn agree(first: &P, second: &P) -> bool;
}

/// The rule of a type that is its own patch.
pub struct Replace;

impl<T> Rule<T, T> for Replace {
    type Mode = Whole;

    #[inline]
    fn commit(target: &mut T, patch: T) {
        *target = patch;
    }

    #[inline]
    fn build(patch: T) -> T {
        patch
    }

    #[inline]
    fn replaces(_: &T) -> bool {
        true
    }

    fn then(_: T, second: T) -> Result<T, Error> {
        Ok(second)
    }
}

impl<T: Clone + PartialEq> Differ<T, T> for Replace {
    fn diff(old: Option<&T>, new: &T) -> Result<Delta<T>, Error> {
        Ok(if old == Some(new) { Delta::Same } else { Delta::Set(new.clone()) })
    }

    fn view(value: Option<&T>, selection: &Selection) -> Result<Field<T>, Error> {
        selection.refuse_parts()?;
        Ok(Field::value_or_absent(value.cloned()))
    }
}

impl<T: PartialEq> Identify<T, T> for Replace {
    fn is(target: &T, sent: &T) -> bool {
        target == sent
    }

    fn agree(first: &T, second: &T) -> bool {
        first == second
    }
}

/// One member or entry of two patches in a row.
pub(crate) fn then_member<T, P, R: Rule<T, P>>(
    first: Field<P>,
    second: Field<P>,
) -> Result<Field<P>, Error> {
    match (first, second) {
        (first, Field::Absent) => Ok(first),
        (Field::Value(first), Field::Value(second)) => R::then(first, second).map(Field::Value),
        (Field::Null, Field::Value(second)) if !R::replaces(&second) => Err(rebuilt()),
        (_, second) => Ok(second),
    }
}

#[cold]
pub(crate) fn rebuilt() -> Error {
    let message = "one patch clears or replaces this value and the next builds it anew, which a \
                   single patch cannot say; apply them one after the other";
    Error::new(ErrorKind::Inexpressible, message)
}

#[cold]
pub(crate) fn unreachable_state() -> Error {
    let message = "this becomes absent or null, and a null in a patch would leave it in another \
                   state; set it directly";
    Error::new(ErrorKind::Inexpressible, message)
}

/// Collects the pointers that a patch touches.
#[derive(Default)]
pub struct Touched {
    place: String,
    pointers: Vec<String>,
    departs: bool,
    /// Whether only `departs` is asked for.
    is_brief: bool,
}

impl Touched {
    /// Whether RFC 7396 alone does with `patch` what its type would.
    pub fn is_plain_merge<T, P, R: Rule<T, P>>(patch: &P) -> bool {
        let mut touched = Self { is_brief: true, ..Self::default() };
        R::touched(patch, &mut touched);
        !touched.departs
    }

    /// Lists what `below` finds inside the member `name`, or else the member itself.
    pub fn member(&mut self, name: &str, below: impl FnOnce(&mut Self)) {
        if self.is_brief {
            return below(self);
        }
        let (length, count) = (self.place.len(), self.pointers.len());
        pointer::push(&mut self.place, name);
        below(self);
        if self.pointers.len() == count {
            self.here();
        }
        self.place.truncate(length);
    }

    /// Notes that the patch needs its type: RFC 7396 alone could give another result, or one that
    /// does not read.
    pub fn depart(&mut self) {
        self.departs = true;
    }

    pub(super) fn here(&mut self) {
        self.pointers.push(self.place.clone());
    }

    pub(super) fn into_pointers(self) -> Vec<String> {
        self.pointers
    }
}
