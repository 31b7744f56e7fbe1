//! Holds a map key back until its value is known not to be absent.

use alloc::boxed::Box;
use alloc::string::{String, ToString};

use serde_core::ser::{Impossible, Serialize, Serializer};

use super::survey::{Stop, stop};

macro_rules! held_key {
    ($($variant:ident($ty:ty) $method:ident)+) => {
        /// A copy of a simple key, which writes itself as the original would.
        pub(super) enum HeldKey {
            $($variant($ty),)+
            Text(String),
            Variant(&'static str, u32, &'static str),
            Newtype(&'static str, Box<HeldKey>),
        }

        impl Serialize for HeldKey {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match self {
                    $(Self::$variant(key) => serializer.$method(*key),)+
                    Self::Text(key) => serializer.serialize_str(key),
                    Self::Variant(name, index, variant) => {
                        serializer.serialize_unit_variant(name, *index, variant)
                    }
                    Self::Newtype(name, key) => serializer.serialize_newtype_struct(name, key),
                }
            }
        }

        impl HeldKey {
            fn into_text(self) -> String {
                match self {
                    $(Self::$variant(key) => key.to_string(),)+
                    Self::Text(key) => key,
                    Self::Variant(.., variant) => variant.into(),
                    Self::Newtype(_, key) => key.into_text(),
                }
            }
        }

        macro_rules! hold_scalars {
            () => {$(
                fn $method(self, key: $ty) -> Result<HeldKey, Stop> {
                    Ok(HeldKey::$variant(key))
                }
            )+};
        }
    };
}

held_key! {
    Bool(bool) serialize_bool Char(char) serialize_char
    I8(i8) serialize_i8 I16(i16) serialize_i16 I32(i32) serialize_i32 I64(i64) serialize_i64
    U8(u8) serialize_u8 U16(u16) serialize_u16 U32(u32) serialize_u32 U64(u64) serialize_u64
    I128(i128) serialize_i128 U128(u128) serialize_u128 F32(f32) serialize_f32 F64(f64) serialize_f64
}

/// A map's key as a JSON name, for a pointer. JSON has no name for a compound key.
pub(crate) fn name_of(key: &impl Serialize) -> String {
    key.serialize(Hold { human_readable: true }).map_or_else(|Stop| "?".into(), HeldKey::into_text)
}

/// Copies a key, or stops if it is not a simple one.
pub(super) struct Hold {
    pub(super) human_readable: bool,
}

impl Serializer for Hold {
    type Ok = HeldKey;
    type Error = Stop;
    type SerializeMap = Impossible<HeldKey, Stop>;
    type SerializeStruct = Impossible<HeldKey, Stop>;
    type SerializeStructVariant = Impossible<HeldKey, Stop>;

    hold_scalars!();
    stop!(sequences);
    stop! {
        serialize_bytes(&[u8]) -> HeldKey;
        serialize_none() -> HeldKey;
        serialize_some<T>(&T) -> HeldKey;
        serialize_unit() -> HeldKey;
        serialize_unit_struct(&'static str) -> HeldKey;
        serialize_map(Option<usize>) -> Self::SerializeMap;
        serialize_struct(&'static str, usize) -> Self::SerializeStruct;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Self::SerializeStructVariant;
    }

    fn serialize_str(self, key: &str) -> Result<HeldKey, Stop> {
        Ok(HeldKey::Text(key.into()))
    }

    fn serialize_unit_variant(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
    ) -> Result<HeldKey, Stop> {
        Ok(HeldKey::Variant(name, index, variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        key: &T,
    ) -> Result<HeldKey, Stop> {
        Ok(HeldKey::Newtype(name, Box::new(key.serialize(self)?)))
    }

    fn is_human_readable(&self) -> bool {
        self.human_readable
    }
}
