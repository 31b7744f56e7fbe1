//! The rule of a dynamic document, which is its own merge patch.

use alloc::string::String;
use alloc::vec::Vec;

use super::map::Table;
use super::newtype::Merged;
use super::rule::{Delta, Differ, Rule, Touched, rebuilt, unreachable_state};
use super::selection::Selection;
use crate::error::Problems;
use crate::{Error, Field};

/// `unsaid::Value` or `serde_json::Value`.
pub trait Document: Clone + Default + PartialEq {
    type Object: Table<Key = String, Value = Self>
        + IntoIterator<Item = (String, Self)>
        + Into<Self>;
    const NULL: Self;
    const ABSENT: Option<Self>;

    fn object(&self) -> Option<&Self::Object>;
    fn object_mut(&mut self) -> Option<&mut Self::Object>;

    /// Takes the members, if this is an object.
    fn take_object(&mut self) -> Option<Self::Object> {
        self.object_mut().map(core::mem::take)
    }

    fn state(&self) -> Field<&Self> {
        match Self::ABSENT {
            Some(absent) if *self == absent => Field::Absent,
            _ if *self == Self::NULL => Field::Null,
            _ => Field::Value(self),
        }
    }
}

pub struct Dynamic;

impl<D: Document> Rule<D, D> for Dynamic {
    type Mode = Merged;

    fn missing() -> Option<D> {
        D::ABSENT
    }

    fn commit(target: &mut D, mut patch: D) {
        let Some(changes) = patch.take_object() else {
            if patch.state().is_present() {
                *target = patch;
            }
            return;
        };
        let (mut members, mut removed) = (target.take_object().unwrap_or_default(), Vec::new());
        for (name, change) in changes {
            match members.find_mut(&name) {
                _ if change.state().is_null() => removed.push(name),
                Some(member) => Self::commit(member, change),
                None => members.put(name, Self::build(change)),
            }
        }
        if !removed.is_empty() {
            members.remove_all(removed);
        }
        *target = members.into();
    }

    fn build(patch: D) -> D {
        let mut built = D::default();
        Self::commit(&mut built, patch);
        built
    }

    fn replaces(patch: &D) -> bool {
        patch.object().is_none() && patch.state().is_present()
    }

    fn then(mut first: D, mut second: D) -> Result<D, Error> {
        match (first.state().is_absent(), second.state().is_absent()) {
            (true, _) => return Ok(second),
            (_, true) => return Ok(first),
            _ => {}
        }
        let Some(later) = second.take_object() else { return Ok(second) };
        let (mut members, mut problems) =
            (first.take_object().ok_or_else(rebuilt)?, Problems::default());
        for (name, change) in later {
            let Some(earlier) = members.find_mut(&name) else {
                members.put(name, change);
                continue;
            };
            let both =
                Self::then(core::mem::take(earlier), change).map_err(|error| error.within(name));
            *earlier = problems.note(both).unwrap_or_default();
        }
        problems.or(members.into())
    }

    fn touched(patch: &D, touched: &mut Touched) {
        for (name, change) in patch.object().into_iter().flat_map(Table::entries) {
            touched.member(name, |below| Self::touched(change, below));
        }
    }
}

impl<D: Document> Differ<D, D> for Dynamic {
    fn diff(old: Option<&D>, new: &D) -> Result<Delta<D>, Error> {
        let Some(members) = new.object() else {
            return Ok(match new.state() {
                _ if old == Some(new) => Delta::Same,
                Field::Value(_) => Delta::Set(new.clone()),
                _ => Delta::Empty,
            });
        };
        let old = old.and_then(D::object);
        let (mut patch, mut problems) = (D::Object::default(), Problems::default());
        for (name, member) in members.entries() {
            match Self::diff(old.and_then(|old| old.find(name)), member) {
                Ok(Delta::Same) => {}
                Ok(Delta::Set(change)) => patch.put(name.clone(), change),
                Ok(Delta::Empty) => problems.add(unreachable_state().within(name)),
                Err(error) => problems.add(error.within(name)),
            }
        }
        for (name, _) in old
            .into_iter()
            .flat_map(Table::entries)
            .filter(|(name, _)| members.find(name).is_none())
        {
            patch.put(name.clone(), D::NULL);
        }
        let same = old.is_some() && patch.entries().next().is_none();
        problems.or(if same { Delta::Same } else { Delta::Set(patch.into()) })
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
            use $crate::__private::serde::de::MapAccess;
            use $crate::__private::{
                Claim, Document, Members, Out, ReadMember, Table, WriteMembers,
            };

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
            }

            impl<'de> ReadMember<'de> for $document {
                fn read_member<A: MapAccess<'de>>(
                    &mut self,
                    name: &str,
                    map: &mut A,
                ) -> Result<(), A::Error> {
                    let (mut members, key) = (self.take_object().unwrap_or_default(), name.into());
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
                    self.object()
                        .into_iter()
                        .flat_map(Table::entries)
                        .try_for_each(|(name, change)| out.entry(name, change))
                }
            }
        };
    };
}
