//! The patch of an enum with data.

use std::fmt;
use std::marker::PhantomData;

use serde_core::de::{Deserialize, Deserializer, MapAccess};
use serde_core::{Serialize, Serializer};
use unsaid_core::__private::{Claim, Members, Out, ReadMember, WriteMembers};
use unsaid_core::{Patch, Patchable};

use super::variants::Variants;
use crate::Value;

/// The patch of an enum `E` with data: a merge patch of the enum's JSON.
///
/// Which members it may have depends on the variant that it meets, so it is checked when it is
/// applied. Build one from a [`Value`], or with `diff`.
pub struct EnumPatch<E>(pub(super) Value, PhantomData<fn() -> E>);

impl<E> EnumPatch<E> {
    /// The merge patch.
    pub fn as_value(&self) -> &Value {
        &self.0
    }
}

impl<E> From<Value> for EnumPatch<E> {
    fn from(patch: Value) -> Self {
        Self(patch, PhantomData)
    }
}

impl<E: Patchable<Patch = Self>> Patch for EnumPatch<E> {
    type Target = E;
}

impl<E> Default for EnumPatch<E> {
    fn default() -> Self {
        Value::blank().into()
    }
}

impl<E> Clone for EnumPatch<E> {
    fn clone(&self) -> Self {
        self.0.clone().into()
    }
}

impl<E> PartialEq for EnumPatch<E> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<E> Eq for EnumPatch<E> {}

impl<E> fmt::Debug for EnumPatch<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<E> Serialize for EnumPatch<E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, E> Deserialize<'de> for EnumPatch<E> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        crate::value::read_patch(deserializer).map(Self::from)
    }
}

impl<E: Variants> Members for EnumPatch<E> {
    fn blank() -> Self {
        Self::default()
    }

    fn is_blank(&self) -> bool {
        self.0.is_blank()
    }

    fn claim(name: &str) -> Claim {
        E::claim(name)
    }
}

impl<'de, E: Variants> ReadMember<'de> for EnumPatch<E> {
    fn read_member<A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error> {
        self.0.read_member(name, map)
    }
}

impl<E> WriteMembers for EnumPatch<E> {
    fn write_members<O: Out>(&self, out: &mut O) -> Result<(), O::Error> {
        self.0.write_members(out)
    }
}
