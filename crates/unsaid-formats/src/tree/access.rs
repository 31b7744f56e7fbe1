//! Hands the parts of a list, an object or a variant to a visitor, and gives errors their place.

use alloc::format;
use alloc::vec::{self, Vec};

use serde_core::de::{self, DeserializeSeed, Error as _, Visitor};
use unsaid_core::Error;

use super::read::{Dialect, Reader};
use super::{Member, Node};
use crate::Result;

pub(super) fn visit_list<'de, V: Visitor<'de>>(
    nodes: Vec<Node>,
    dialect: Dialect,
    visitor: V,
) -> Result<V::Value> {
    let (count, mut elements) =
        (nodes.len(), Elements { rest: nodes.into_iter(), index: 0, dialect });
    let value = visitor.visit_seq(&mut elements)?;
    if elements.index < count {
        return Err(Error::invalid_length(count, &&*format!("{} elements", elements.index)));
    }
    Ok(value)
}

pub(super) fn visit_object<'de, V: Visitor<'de>>(
    members: Vec<Member>,
    dialect: Dialect,
    visitor: V,
) -> Result<V::Value> {
    visitor.visit_map(Entries { rest: members.into_iter(), current: None, dialect })
}

/// The value of `variant` is absent if only its name came.
pub(super) fn visit_variant<'de, V: Visitor<'de>>(
    variant: Member,
    dialect: Dialect,
    visitor: V,
) -> Result<V::Value> {
    visitor.visit_enum(Variant { variant, dialect })
}

struct Elements {
    rest: vec::IntoIter<Node>,
    index: usize,
    dialect: Dialect,
}

impl<'de> de::SeqAccess<'de> for Elements {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(node) = self.rest.next() else { return Ok(None) };
        self.index += 1;
        let element = seed.deserialize(Reader { node, dialect: self.dialect });
        element.map(Some).map_err(|error| error.within(self.index - 1))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

struct Entries {
    rest: vec::IntoIter<Member>,
    /// The member whose name has been read.
    current: Option<Member>,
    dialect: Dialect,
}

fn read_name<'de, S: DeserializeSeed<'de>>(name: &str, seed: S) -> Result<S::Value> {
    seed.deserialize(Reader { node: Node::Text(name.into()), dialect: Dialect::Exact })
}

impl<'de> de::MapAccess<'de> for Entries {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.current = self.rest.next();
        let Some(Member { name, .. }) = &self.current else { return Ok(None) };
        read_name(name, seed).map(Some).map_err(|error| error.within(name))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let missing = || Error::custom("a value was asked for before its name");
        let Member { name, value, .. } = self.current.take().ok_or_else(missing)?;
        let value = seed.deserialize(Reader { node: value, dialect: self.dialect });
        value.map_err(|error| error.within(name))
    }
}

struct Variant {
    variant: Member,
    dialect: Dialect,
}

impl Variant {
    fn content<T>(self, read: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        let Member { name, value, .. } = self.variant;
        if matches!(value, Node::Absent) {
            let message = "this variant has content; send it as a member with the variant's name";
            return Err(Error::custom(message));
        }
        read(Reader { node: value, dialect: self.dialect }).map_err(|error| error.within(name))
    }
}

impl<'de> de::EnumAccess<'de> for Variant {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((read_name(&self.variant.name, seed)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        match self.variant.value {
            Node::Absent => Ok(()),
            _ => self.content(de::Deserialize::deserialize),
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.content(|reader| seed.deserialize(reader))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.content(|reader| de::Deserializer::deserialize_seq(reader, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        names: &'static [&str],
        visitor: V,
    ) -> Result<V::Value> {
        self.content(|reader| de::Deserializer::deserialize_struct(reader, "", names, visitor))
    }
}
