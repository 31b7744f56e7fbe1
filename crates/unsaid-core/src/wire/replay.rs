//! Hands a value that a visitor already received on to the type that should read it.

use alloc::string::String;

use serde_core::de::{self, Deserializer, Visitor};

use super::names;

/// A deserializer over one received value. Unlike those of `serde::de::value`, which it wraps, it
/// reads newtypes and options, and remembers whether the format was human-readable.
pub(super) struct Replay<D> {
    pub(super) inner: D,
    pub(super) human_readable: bool,
    pub(super) is_map: bool,
}

/// Visitor methods that pass all but strings and null on to `self.replay(deserializer, is_map)`.
macro_rules! replay_all_but_strings {
    () => {
        replay_all_but_strings! {
            visit_bool(bool) visit_i64(i64) visit_i128(i128) visit_u64(u64) visit_u128(u128)
            visit_f32(f32) visit_f64(f64) visit_char(char) visit_bytes(&[u8])
        }

        fn visit_borrowed_bytes<E: de::Error>(self, bytes: &'de [u8]) -> Result<Self::Value, E> {
            self.replay(de::value::BorrowedBytesDeserializer::new(bytes), false)
        }

        fn visit_seq<A: de::SeqAccess<'de>>(self, seq: A) -> Result<Self::Value, A::Error> {
            self.replay(de::value::SeqAccessDeserializer::new(seq), false)
        }

        fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
            self.replay(de::value::MapAccessDeserializer::new(map), true)
        }

        fn visit_enum<A: de::EnumAccess<'de>>(self, data: A) -> Result<Self::Value, A::Error> {
            self.replay(de::value::EnumAccessDeserializer::new(data), false)
        }
    };
    ($($method:ident($ty:ty))+) => {$(
        fn $method<E: de::Error>(self, value: $ty) -> Result<Self::Value, E> {
            self.replay(de::IntoDeserializer::into_deserializer(value), false)
        }
    )+};
}

/// Under `arbitrary_precision`, serde_json shows a visitor that takes anything a map where the
/// text has a number that is no 64-bit integer.
macro_rules! wide_numbers {
    ($($method:ident $visit:ident)+) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            if !self.is_map {
                return self.inner.$method(visitor);
            }
            let text = self.inner.deserialize_map(NumberText(&visitor))?;
            match text.parse() {
                Ok(number) => visitor.$visit(number),
                Err(_) => Err(de::Error::invalid_value(de::Unexpected::Other(&text), &visitor)),
            }
        }
    )+};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Replay<D> {
    type Error = D::Error;

    forward_to_inner!(scalars);
    forward_to_inner!(sequences);
    forward_to_inner!(objects);
    forward_to_inner!(deserialize_identifier());
    wide_numbers! {
        deserialize_i128 visit_i128 deserialize_u128 visit_u128
        deserialize_f32 visit_f32 deserialize_f64 visit_f64
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        visitor.visit_newtype_struct(self)
    }

    fn is_human_readable(&self) -> bool {
        self.human_readable
    }
}

struct NumberText<'a>(&'a dyn de::Expected);

impl<'de> Visitor<'de> for NumberText<'_> {
    type Value = String;

    fn expecting(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.0.fmt(f)
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<String, A::Error> {
        match map.next_key::<String>()? {
            Some(key) if key == names::SERDE_JSON_NUMBER => map.next_value(),
            _ => Err(de::Error::invalid_type(de::Unexpected::Map, &self)),
        }
    }
}
