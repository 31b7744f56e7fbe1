//! Boilerplate for deserializers that wrap another.

/// Passes the named methods on to the deserializer in `self.inner`.
macro_rules! forward_to_inner {
    (scalars) => {
        forward_to_inner! {
            deserialize_bool() deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
            deserialize_char() deserialize_str() deserialize_string() deserialize_bytes()
            deserialize_byte_buf() deserialize_unit() deserialize_unit_struct(name: &'static str)
            deserialize_ignored_any()
        }
    };
    (wide_numbers) => {
        forward_to_inner! {
            deserialize_i128() deserialize_u128() deserialize_f32() deserialize_f64()
        }
    };
    (sequences) => {
        forward_to_inner! {
            deserialize_seq() deserialize_tuple(len: usize)
            deserialize_tuple_struct(name: &'static str, len: usize)
        }
    };
    (objects) => {
        forward_to_inner! {
            deserialize_any() deserialize_map()
            deserialize_struct(name: &'static str, members: &'static [&'static str])
            deserialize_enum(name: &'static str, variants: &'static [&'static str])
        }
    };
    ($($method:ident($($arg:ident: $ty:ty),*))+) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $($arg: $ty,)* visitor: V) -> Result<V::Value, Self::Error> {
            self.inner.$method($($arg,)* visitor)
        }
    )+};
}
