//! Conversions and comparisons between [`Value`] and other types.

use unsaid_core::{Error, Field, Nullable, Omittable};

use super::{Map, Number, Value};
use crate::Result;

macro_rules! from {
    ($variant:ident: $($ty:ty),+) => {$(
        impl From<$ty> for Value {
            fn from(value: $ty) -> Self {
                Self::$variant(value.into())
            }
        }
    )+};
}

from!(Bool: bool);
from!(Number: Number, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
from!(String: String, &str);
from!(Object: Map);

/// Fails for NaN and the infinities, which JSON does not have.
impl TryFrom<f64> for Value {
    type Error = Error;

    fn try_from(float: f64) -> Result<Self> {
        float.try_into().map(Self::Number)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: Into<Self>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::Array(elements.into_iter().map(Into::into).collect())
    }
}

macro_rules! from_kinds {
    ($($kind:ident)+) => {$(
        impl<T: Into<Self>> From<$kind<T>> for Value {
            fn from(member: $kind<T>) -> Self {
                let empty = if member.is_null() { Self::Null } else { Self::Absent };
                member.map_or(empty, Into::into)
            }
        }
    )+};
}

from_kinds!(Field Omittable Nullable);

impl From<serde_json::Value> for Value {
    fn from(value: serde_json::Value) -> Self {
        match value {
            serde_json::Value::Null => Self::Null,
            serde_json::Value::Bool(value) => Self::Bool(value),
            serde_json::Value::Number(number) => Self::Number(Number::spelled(&number.to_string())),
            serde_json::Value::String(text) => Self::String(text),
            serde_json::Value::Array(elements) => elements.into(),
            serde_json::Value::Object(members) => Self::Object(members.into_iter().collect()),
        }
    }
}

/// Absent members are left out, and an absent element or root becomes null. A number that
/// serde_json cannot hold is an error.
impl TryFrom<Value> for serde_json::Value {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        Ok(match value {
            Value::Absent | Value::Null => Self::Null,
            Value::Bool(value) => Self::Bool(value),
            Value::Number(number) => foreign_number(&number)?,
            Value::String(text) => Self::String(text),
            Value::Array(elements) => {
                let convert = |(index, element): (usize, Value)| {
                    Self::try_from(element).map_err(|e| e.within(index))
                };
                elements.into_iter().enumerate().map(convert).collect::<Result<_>>()?
            }
            Value::Object(members) => {
                let convert = |(name, member): (String, Value)| match Self::try_from(member) {
                    Ok(member) => Ok((name, member)),
                    Err(error) => Err(error.within(name)),
                };
                members.into_iter().map(convert).collect::<Result<_>>()?
            }
        })
    }
}

fn foreign_number(number: &Number) -> Result<serde_json::Value> {
    // Under `arbitrary_precision`, serde_json holds any number exactly.
    if let Ok(foreign) = number.as_str().parse::<serde_json::Number>()
        && foreign.to_string() == number.as_str()
    {
        return Ok(foreign.into());
    }
    serde_json::to_value(number).map_err(|_| super::serde::unholdable(number))
}

macro_rules! compare {
    ($($($ty:ty),+ => |$value:ident, $other:ident| $equal:expr;)+) => {$($(
        impl PartialEq<$ty> for Value {
            fn eq(&self, $other: &$ty) -> bool {
                let $value = self;
                $equal
            }
        }
    )+)+};
}

compare! {
    bool => |value, other| value.as_bool() == Some(*other);
    str, &str, String => |value, other| value.as_str() == Some(other);
    i32, i64, u32, u64, usize => |value, other| value.as_number() == Some(&Number::from(*other));
    f64 => |value, other| Value::try_from(*other).is_ok_and(|other| *value == other);
}
