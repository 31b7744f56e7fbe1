//! The text of a scalar, for use as a member's name.

use compact_str::{CompactString, ToCompactString};
use serde_core::ser::{Error as _, Impossible, Serialize, Serializer};
use unsaid_core::Error;

use crate::{Number, Result};

pub(crate) struct TextOf;

type Never = Impossible<CompactString, Error>;

macro_rules! displayed {
    ($($method:ident($ty:ty))+) => {$(
        fn $method(self, value: $ty) -> Result<CompactString> {
            Ok(value.to_compact_string())
        }
    )+};
}

macro_rules! refused {
    ($($method:ident $(<$t:ident>)? ($($ty:ty),*) -> $ok:ty;)+) => {$(
        fn $method $(<$t: Serialize + ?Sized>)? (self, $(_: $ty),*) -> Result<$ok> {
            Err(Error::custom(
                "a key of this map cannot be a JSON name; use a string, a number, a boolean or a unit variant",
            ))
        }
    )+};
}

impl Serializer for TextOf {
    type Ok = CompactString;
    type Error = Error;
    type SerializeSeq = Never;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeMap = Never;
    type SerializeStruct = Never;
    type SerializeStructVariant = Never;

    displayed! {
        serialize_bool(bool) serialize_char(char)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }

    refused! {
        serialize_bytes(&[u8]) -> CompactString;
        serialize_none() -> CompactString;
        serialize_unit() -> CompactString;
        serialize_unit_struct(&'static str) -> CompactString;
        serialize_newtype_variant<T>(&'static str, u32, &'static str, &T) -> CompactString;
        serialize_seq(Option<usize>) -> Never;
        serialize_tuple(usize) -> Never;
        serialize_tuple_struct(&'static str, usize) -> Never;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Never;
        serialize_map(Option<usize>) -> Never;
        serialize_struct(&'static str, usize) -> Never;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Never;
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<CompactString> {
        Ok(text.into())
    }

    fn serialize_f32(self, float: f32) -> Result<CompactString> {
        Ok(Number::try_from(float)?.as_str().into())
    }

    fn serialize_f64(self, float: f64) -> Result<CompactString> {
        Ok(Number::try_from(float)?.as_str().into())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<CompactString> {
        value.serialize(self)
    }

    fn serialize_unit_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
    ) -> Result<CompactString> {
        Ok(variant.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Result<CompactString> {
        value.serialize(self)
    }
}
