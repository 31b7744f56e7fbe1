use serde::{Deserialize, Serialize};
use unsaid::Field;

#[unsaid::fields]
#[derive(Debug)]
struct NoDerive {
    #[serde(rename = "b")]
    #[unsaid(empty = "null")]
    a: Field<u8>,
}

#[derive(Serialize, Deserialize)]
#[unsaid::fields]
struct BothAbove {
    a: Field<u8>,
}

#[derive(Serialize)]
#[unsaid::fields]
#[derive(Deserialize)]
struct SerializeAbove<T> {
    a: Field<T>,
}

#[derive(Deserialize)]
#[unsaid::fields]
#[derive(Serialize)]
struct DeserializeAbove {
    a: Field<u8>,
}

#[unsaid::fields]
#[derive(Serialize, Deserialize)]
struct Tuple(Field<u8>);

#[unsaid::fields]
#[derive(Serialize, Deserialize)]
struct Unit;

#[unsaid::fields]
#[derive(Serialize)]
union Union {
    a: u8,
}

#[unsaid::fields]
fn function() {}

#[unsaid::fields]
#[derive(Serialize, Deserialize)]
#[serde(from = "u8", try_from = "u8", into = "u8", remote = "Other")]
struct Converted {
    #[serde(getter = "Other::a")]
    a: Field<u8>,
}

// Using the types adds no errors.
fn main() {
    function();
    serde_json::to_string(&(Tuple(Field::Null), Unit)).unwrap();
    serde_json::from_str::<Converted>("{}").unwrap();
}
