//! JSON Schema has one kind of number, where Rust has integers and floats.

use serde_core::de::{self, Deserialize, DeserializeOwned, Deserializer};
use serde_core::ser::{self, Serialize, Serializer};
use unsaid_core::__internal::write_null;

use crate::value::read_patch;
use crate::{Number, Value, to_value};

/// Up to here, an `f64` has every integer.
const EXACT: i128 = 1 << 53;

/// Respells each number that is whole, and within `limit`, as an integer.
fn drop_fractions(value: &mut Value, limit: i128) {
    match value {
        // Only a float can keep the sign of zero.
        Value::Number(number) if limit == EXACT && number.as_str() == "-0.0" => {}
        Value::Number(number) => {
            if let Some(whole) = number.to_whole().filter(|it| (-limit..=limit).contains(it)) {
                *number = Number::from(whole);
            }
        }
        Value::Array(elements) => elements.iter_mut().for_each(|it| drop_fractions(it, limit)),
        Value::Object(members) => members.iter_mut().for_each(|(_, it)| drop_fractions(it, limit)),
        _ => {}
    }
}

/// Writes a value whose `f64`s go out as `1`, and not as `1.0`, where they are whole.
pub struct Floats<'a, T>(pub &'a T);

impl<T: Serialize> Serialize for Floats<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_floats(self.0, serializer)
    }
}

/// Writes a value whose whole `f64`s have no fraction. Generated models name it in
/// `serialize_with`.
///
/// It fails where writing the value itself would.
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Parcel {
///     #[serde(serialize_with = "unsaid::model::write_floats")]
///     sides: Vec<f64>,
/// }
///
/// assert_eq!(unsaid::to_string(&Parcel { sides: vec![1.0, 2.5] })?, r#"{"sides":[1,2.5]}"#);
/// # Ok::<(), unsaid::Error>(())
/// ```
pub fn write_floats<T: Serialize, S: Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    // A format that has infinity takes it, and the value's own writer knows what others would lose.
    let is_json = unsaid_core::__internal::is_type::<S::Error>("serde_json::");
    match to_value(value) {
        Ok(Value::Null) => write_null(serializer),
        Ok(mut tree)
            if serializer.is_human_readable()
                && tree.as_array().is_none_or(|it| !it.is_empty()) =>
        {
            drop_fractions(&mut tree, EXACT);
            tree.serialize(serializer)
        }
        Err(error) if is_json => Err(ser::Error::custom(error)),
        _ => value.serialize(serializer),
    }
}

/// Reads a value whose integers may come as `1.0`.
pub struct Integers<T>(pub T);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Integers<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // XML and forms have only text, and have to be asked for the very type.
        if !is_typed::<D>() {
            return T::deserialize(deserializer).map(Self);
        }
        let mut tree = read_patch(deserializer)?.0;
        // Another reader has rounded a large float before it gets here.
        let is_exact = std::any::type_name::<D>().contains("unsaid_json::");
        drop_fractions(&mut tree, if is_exact { i128::MAX } else { EXACT - 1 });
        tree.get().map(Self).map_err(de::Error::custom)
    }
}

fn is_typed<D>() -> bool {
    let name = std::any::type_name::<D>();
    ["unsaid_json::", "serde_json::", "serde_yaml"].iter().any(|it| name.contains(it))
}
