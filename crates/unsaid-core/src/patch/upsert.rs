//! Create or update, by whether a patch has a key.

use super::Patchable;
use crate::{Error, ErrorKind, Field};

/// A record with a `#[patch(key)]` member. The derive implements it.
pub trait Upsert: Patchable {
    /// The key's type, without an `Option` or kind around it.
    type Key;
    #[doc(hidden)]
    const KEY: &'static str;

    /// The key, as the patch has it.
    fn key(patch: &Self::Patch) -> Field<&Self::Key>;

    /// Updates the record that `find` gives for the patch's key. If the patch has no key, creates
    /// one, with the key and read-only values that `supply` gives.
    ///
    /// A key that is null, or that `find` does not know, is an error.
    fn upsert<'a>(
        patch: Self::Patch,
        find: impl FnOnce(&Self::Key) -> Option<&'a mut Self>,
        supply: impl FnOnce() -> Self::Patch,
    ) -> Result<Upserted<'a, Self>, Error> {
        let (kind, cause) = match Self::key(&patch).map(find) {
            Field::Absent => return Self::create_with(patch, supply()).map(Upserted::Created),
            Field::Value(Some(record)) => {
                return record.apply(patch).map(|()| Upserted::Updated(record));
            }
            Field::Value(None) => (ErrorKind::NotFound, "no record has this key"),
            Field::Null => (ErrorKind::Null, "a key cannot be null"),
        };
        Err(Error::new(kind, format_args!("{cause}; leave it out to create a record"))
            .within(Self::KEY))
    }
}

/// What [`Upsert::upsert`] did.
#[derive(Debug, PartialEq, Eq)]
#[must_use = "a created record has to be stored"]
pub enum Upserted<'a, T> {
    /// The patch had no key. The caller stores this new record.
    Created(T),
    /// The record with the patch's key was changed in place.
    Updated(&'a mut T),
}
