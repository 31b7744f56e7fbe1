//! The strategy of a dynamic document, which is its own merge patch.

use super::document::{Document, OnNull, compose, diff_member, merge};
use super::map::AnyMap;
use super::newtype::Merged;
use super::selection::Selection;
use super::strategy::{Delta, Differ, Onto, Strategy};
use super::touched::Touched;
use crate::{Error, Field};

/// The [`Strategy`] of a [`Document`]. The patch is a document too, and is merged as RFC 7396 says.
pub struct Dynamic;

impl<D: Document> Strategy<D, D> for Dynamic {
    type Mode = Merged;
    type Leaf = ();
    const MISSING_IS_ABSENT: bool = true;

    fn missing() -> Option<D> {
        D::ABSENT
    }

    fn commit(target: &mut D, patch: D) {
        merge(target, patch, OnNull::Remove);
    }

    fn build(patch: D) -> D {
        let mut built = D::default();
        Self::commit(&mut built, patch);
        built
    }

    fn replaces(patch: &D) -> bool {
        patch.object().is_none() && patch.state().is_present()
    }

    fn state(patch: &D) -> Field<()> {
        patch.state().map(drop)
    }

    fn then(first: D, second: D, onto: Onto) -> Result<D, Error> {
        compose(first, second, onto)
    }

    fn touched(patch: &D, touched: &mut Touched) {
        for (name, change) in patch.object().into_iter().flat_map(AnyMap::entries) {
            touched.member(name, |below| Self::touched(change, below));
        }
    }
}

impl<D: Document> Differ<D, D> for Dynamic {
    fn diff(old: Option<&D>, new: &D) -> Result<Delta<D>, Error> {
        if old != Some(new) && !new.state().is_value() {
            return Ok(Delta::Empty);
        }
        Ok(diff_member(old, Some(new), OnNull::Remove)?.map_or(Delta::Same, Delta::Set))
    }

    fn view(value: Option<&D>, selection: &Selection) -> Result<Field<D>, Error> {
        let state = value.map_or(Field::Absent, D::state);
        let Some(members) = value.and_then(D::object).filter(|_| !selection.is_whole()) else {
            return Ok(if selection.is_whole() || state.is_null() {
                state.cloned()
            } else {
                Field::Absent
            });
        };
        let mut view = D::Object::default();
        for (name, member) in members.entries() {
            let Some(part) = selection.of(name) else { continue };
            Self::view(Some(member), part)?
                .if_present(|seen| view.put(name.clone(), seen.unwrap_or(D::NULL)));
        }
        Ok(Field::Value(view.into()))
    }
}

/// Lets a document be a flattened catch-all. A blanket `impl` would overlap the one for `Box`.
#[doc(hidden)]
#[macro_export]
macro_rules! __flattened_document {
    ($document:ty) => {
        const _: () = {
            use $crate::__internal::{AnyMap, Document};
            use $crate::__private::serde::de::MapAccess;
            use $crate::__private::{Claim, Members, Out, ReadMember, WriteMembers};

            impl Members for $document {
                fn blank() -> Self {
                    <Self as Document>::Object::default().into()
                }

                fn is_blank(&self) -> bool {
                    self.state().is_absent()
                        || self.object().is_some_and(|members| members.entries().next().is_none())
                }

                fn claim(_: &str) -> Claim {
                    Claim::CatchAll
                }

                fn all_names(&self, test: &dyn Fn(&str) -> bool) -> bool {
                    match self.object() {
                        Some(members) => members.entries().all(|(name, _)| test(name)),
                        None => self.state().is_absent(),
                    }
                }
            }

            impl<'de> ReadMember<'de> for $document {
                fn read_member<A: MapAccess<'de>>(
                    &mut self,
                    name: &str,
                    map: &mut A,
                ) -> Result<(), A::Error> {
                    let mut members = core::mem::take(self).into_object().unwrap_or_default();
                    let key = name.into();
                    if members.find(&key).is_some() {
                        return Err($crate::__private::repeated(name));
                    }
                    members.put(key, map.next_value()?);
                    *self = members.into();
                    Ok(())
                }
            }

            impl WriteMembers for $document {
                fn write_members<O: Out>(&self, out: &mut O) -> Result<(), O::Error> {
                    if self.object().is_none() && self.state().is_present() {
                        // With no key of its own, it would be left out and change nothing.
                        return out.entry("", &$crate::__private::Unwritable::NO_OBJECT);
                    }
                    self.object()
                        .into_iter()
                        .flat_map(AnyMap::entries)
                        .try_for_each(|(name, change)| out.entry(name, change))
                }
            }
        };
    };
}
