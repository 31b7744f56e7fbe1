//! RFC 7396 on a dynamic document: merge, diff and compose, for `unsaid::Value` and for
//! `serde_json::Value`, alone or as the member of a record.

use alloc::string::String;
use alloc::vec::Vec;

use super::map::AnyMap;
use super::strategy::{Onto, rebuilt};
use crate::error::Problems;
use crate::{Error, ErrorKind, Field};

/// What a null member of a merge patch does. Users choose it with `unsaid::Nulls`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnNull {
    /// The member is removed, as RFC 7396 says.
    Remove,
    /// The member is set to null.
    Keep,
}

/// A JSON value of any shape, as the merge patch functions see it. `unsaid::Value` and
/// `serde_json::Value` implement it.
pub trait Document: Clone + Default + PartialEq {
    /// The map that holds the members of an object.
    type Object: AnyMap<Key = String, Value = Self>
        + IntoIterator<Item = (String, Self)>
        + Into<Self>;
    /// The value `null`.
    const NULL: Self;
    /// The value that stands for a missing key, if the type has one.
    const ABSENT: Option<Self>;

    /// Borrows the members, if this is an object.
    fn object(&self) -> Option<&Self::Object>;
    /// Borrows the members mutably, if this is an object.
    fn object_mut(&mut self) -> Option<&mut Self::Object>;
    /// Returns the members if this is an object, and gives the value back as the error otherwise.
    fn into_object(self) -> Result<Self::Object, Self>;
    /// Says whether this is absent, null or any other value.
    fn state(&self) -> Field<&Self>;
}

/// Applies a merge patch (RFC 7396) to `target`. `nulls` says what a null member of the patch does.
/// An absent patch changes nothing.
pub fn merge<D: Document>(target: &mut D, patch: D, nulls: OnNull) {
    let changes = match patch.into_object() {
        Ok(changes) => changes,
        Err(absent) if absent.state().is_absent() => return,
        Err(whole) => return *target = whole,
    };
    let mut members = core::mem::take(target).into_object().unwrap_or_default();
    let mut removed = Vec::new();
    for (name, change) in changes {
        match members.find_mut(&name) {
            Some(_) if change.state().is_null() && nulls == OnNull::Remove => removed.push(name),
            None if change.state().is_null() && nulls == OnNull::Remove => {}
            Some(member) => merge(member, change, nulls),
            None => {
                let mut member = D::default();
                merge(&mut member, change, nulls);
                members.put(name, member);
            }
        }
    }
    if !removed.is_empty() {
        members.remove_all(removed);
    }
    *target = members.into();
}

/// Combines two merge patches into one that has the effect of `first` followed by `second`.
///
/// # Errors
///
/// It fails where `first` removes or replaces a value and `second` puts an object there, because a
/// single patch would merge that object into the old value. With [`Onto::Nothing`] there is no old
/// value, so it does not fail.
pub fn compose<D: Document>(first: D, second: D, onto: Onto) -> Result<D, Error> {
    if first.state().is_absent() {
        return Ok(second);
    }
    let later = match second.into_object() {
        Ok(later) => later,
        Err(absent) if absent.state().is_absent() => return Ok(first),
        Err(whole) => return Ok(whole),
    };
    let mut members = match first.into_object() {
        Ok(members) => members,
        Err(_) if onto == Onto::Nothing => return Ok(later.into()),
        Err(_) => return Err(rebuilt()),
    };
    let mut problems = Problems::default();
    for (name, change) in later {
        let Some(earlier) = members.find_mut(&name) else {
            members.put(name, change);
            continue;
        };
        let both =
            compose(core::mem::take(earlier), change, onto).map_err(|error| error.within(name));
        *earlier = problems.note(both).unwrap_or_default();
    }
    problems.or(members.into())
}

/// Returns the merge patch that turns `old` into the object `new`. It has no members if the two are
/// equal.
///
/// # Errors
///
/// It fails where a member becomes null under [`OnNull::Remove`], or is removed under
/// [`OnNull::Keep`].
pub fn diff_members<D: Document>(
    old: Option<&D>,
    new: &D::Object,
    nulls: OnNull,
) -> Result<D::Object, Error> {
    let old = old.and_then(D::object);
    let (mut patch, mut problems) = (D::Object::default(), Problems::default());
    let kept = new.entries().map(|(name, member)| (name, Some(member)));
    let gone =
        old.into_iter().flat_map(AnyMap::entries).filter(|(name, _)| new.find(name).is_none());
    for (name, member) in kept.chain(gone.map(|(name, _)| (name, None))) {
        let change = diff_member(old.and_then(|old| old.find(name)), member, nulls);
        if let Some(Some(change)) = problems.note(change.map_err(|error| error.within(name))) {
            patch.put(name.clone(), change);
        }
    }
    problems.or(patch)
}

/// What a patch says of one member, if it has to say anything.
pub(super) fn diff_member<D: Document>(
    old: Option<&D>,
    new: Option<&D>,
    nulls: OnNull,
) -> Result<Option<D>, Error> {
    if let Some(members) = new.and_then(D::object) {
        let patch = diff_members(old, members, nulls)?;
        let is_same = old.and_then(D::object).is_some() && patch.entries().next().is_none();
        return Ok((!is_same).then(|| patch.into()));
    }
    let message = match (new.map_or(Field::Absent, D::state), nulls) {
        _ if old == new => return Ok(None),
        (Field::Absent, OnNull::Remove) | (Field::Null, OnNull::Keep) => return Ok(Some(D::NULL)),
        (Field::Value(new), _) => return Ok(Some(new.clone())),
        (Field::Absent, OnNull::Keep) => {
            "this member is removed, which a patch that keeps nulls cannot say; use a JSON Patch"
        }
        (Field::Null, OnNull::Remove) => {
            "this member becomes null, but null in a merge patch removes it; \
             keep nulls, or use a JSON Patch, or set it directly"
        }
    };
    Err(Error::new(ErrorKind::Inexpressible, message))
}
