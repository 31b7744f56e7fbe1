//! The `json!` literal.

/// Builds a [`Value`](crate::Value) from JSON-like syntax.
///
/// Besides `null`, there is the word `absent`. Any expression whose type is `Serialize` can stand
/// as a value, and a name is a string literal, a variable or an expression in parentheses.
///
/// # Panics
///
/// If an expression is something that JSON cannot hold, such as NaN. [`to_value`](crate::to_value)
/// returns that as an error.
#[macro_export]
macro_rules! json {
    (null) => { $crate::Value::Null };
    (absent) => { $crate::Value::Absent };
    ([$($elements:tt)*]) => { $crate::__json_parts!(array [] $($elements)*) };
    ({$($members:tt)*}) => { $crate::__json_parts!(object [] $($members)*) };
    ($other:expr) => { $crate::to_value(&$other).expect("a value that JSON can hold") };
}

/// Splits at commas. Where every part is one token tree, one step does it; else each takes a step.
#[doc(hidden)]
#[macro_export]
macro_rules! __json_parts {
    (array [$($done:expr,)*] $($element:tt),* $(,)?) => {
        $crate::Value::Array(::std::vec![$($done,)* $($crate::json!($element),)*])
    };
    (array [$($done:expr,)*] $element:tt, $($rest:tt)*) => {
        $crate::__json_parts!(array [$($done,)* $crate::json!($element),] $($rest)*)
    };
    (array [$($done:expr,)*] $element:expr $(, $($rest:tt)*)?) => {
        $crate::__json_parts!(array [$($done,)* $crate::json!($element),] $($($rest)*)?)
    };
    (object []) => { $crate::Value::Object($crate::Map::new()) };
    (object [$($done:expr,)*] $($name:tt: $member:tt),* $(,)?) => {
        $crate::Value::Object(::std::iter::FromIterator::from_iter([
            $($done,)* $($crate::__json_parts!(member $name $member),)*
        ]))
    };
    (object [$($done:expr,)*] $name:tt: $member:tt, $($rest:tt)*) => {
        $crate::__json_parts!(object [$($done,)* $crate::__json_parts!(member $name $member),] $($rest)*)
    };
    (object [$($done:expr,)*] $name:tt: $member:expr $(, $($rest:tt)*)?) => {
        $crate::__json_parts!(object [$($done,)* $crate::__json_parts!(member $name $member),] $($($rest)*)?)
    };
    (member $name:tt $member:tt) => {
        (::std::string::ToString::to_string(&$name), $crate::json!($member))
    };
}
